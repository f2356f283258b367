use std::sync::Arc;

use streetlink_mapdata::{Grid, Source, StreetMap};
use streetlink_protocols::location::Service;
use streetlink_protocols::{ProtocolSpec, ProtocolVisitor};
use streetlink_radio::{Access, Links, Obstacles, RadioSettings};
use streetlink_traffic::{Generator, Track};

use super::*;
use crate::{Awareness, Books, RandomFlows, Schedule};

#[test]
fn work_that_is_put_off_or_done_ahead_changes_no_result_of_any_protocol() {
    struct Run<'a>(&'a Scenario<'a>, &'a [PlannedPacket], bool);

    impl ProtocolVisitor for Run<'_> {
        type Output = Books;

        fn visit<P: Protocol>(self, params: &P::Params) -> Books {
            let engine = Engine::<P> { reorders_work: self.2, ..Engine::new(self.0, params) };
            engine.run(self.1, &|| true).unwrap().ledger.close()
        }
    }

    let source = Source::from_bytes("sample", streetlink_resources::SAMPLE_MAPS[0].pbf).unwrap();
    let map = Arc::new(StreetMap::read(source, &Default::default()).unwrap());
    let tracks = Generator::new(&map).generate(250, 30.0, Stream::Traffic.rng(1), &|| true).unwrap().tracks;
    let links = Links::new(map, RadioSettings::default());
    let scenario = Scenario {
        links: &links,
        nodes: tracks.iter().collect(),
        unit_gains_db: &[],
        warmup_s: 5.0,
        duration_s: 10.0,
        hop_limit: 64,
        awareness: Awareness::Off,
        seed: 1,
    };
    let packets =
        Schedule::new(&scenario, &RandomFlows { pairs: 20, ..RandomFlows::default() }.draw(&scenario)).packets;
    for protocol in ProtocolSpec::all() {
        let [reordered, plain] =
            [true, false].map(|reorders_work| protocol.accept(Run(&scenario, &packets, reorders_work)));
        assert!(reordered.packets.len() == 200 && reordered == plain, "{}", protocol.name());
    }
}

/// A table that kept every vehicle or packet that it ever met would be four times as large after four times as long. The
/// state is weighed by freeing it, so no protocol can leave a table out of the count.
#[test]
fn state_of_every_protocol_and_location_service_stays_bounded_while_vehicles_come_and_go() {
    const STAYING: usize = 16;
    struct Weigh<'a>(&'a Scenario<'a>, &'a [PlannedPacket], Service, f64);

    impl ProtocolVisitor for Weigh<'_> {
        type Output = i64;

        fn visit<P: Protocol>(self, params: &P::Params) -> i64 {
            let engine = Engine::<P>::new(self.0, params).with_services(Services { location: self.2, replies: true });
            let carrying = Carrying { deadline_s: self.3, buffer_kb: 3.0 };
            let mut engine = engine.with_carrying(carrying).run(self.1, &|| true).unwrap();
            let free = || {
                engine.residents[..STAYING].fill_with(|| None);
                engine.locating.iter_mut().for_each(|locating| locating.locators[..STAYING].fill_with(|| None));
                engine.carriers.iter_mut().for_each(|carriers| carriers.of_node[..STAYING].fill_with(|| None));
            };
            -allocation_counter::measure(free).bytes_current
        }
    }

    let map = Arc::new(Grid { columns: 4, rows: 4, block_m: 200.0, ..Grid::default() }.map());
    let mut tracks: Vec<Track> =
        map.graph.junctions.iter().take(STAYING).map(|at| Track::parked("", at.position)).collect();
    tracks.extend(Generator::new(&map).generate(25, 300.0, Stream::Traffic.rng(1), &|| true).unwrap().tracks);
    assert!(tracks.len() > STAYING + 80);
    let links =
        Links::new(map, RadioSettings { access: Access::Ideal, obstacles: Obstacles::Off, ..Default::default() });
    let [early, late] = [60.0, 240.0].map(|duration_s| {
        let (nodes, awareness) = (tracks.iter().collect(), Awareness::Off);
        let scenario = Scenario {
            links: &links,
            nodes,
            unit_gains_db: &[],
            warmup_s: 5.0,
            duration_s,
            hop_limit: 64,
            awareness,
            seed: 1,
        };
        let flows = RandomFlows { pairs: duration_s as u32, packets: 3, ..RandomFlows::default() }.draw(&scenario);
        (Schedule::new(&scenario, &flows).packets, scenario)
    });
    let alone = ProtocolSpec::all().into_iter().map(|protocol| (protocol, Service::Omniscient));
    let served = Service::all().into_iter().skip(1).map(|service| (ProtocolSpec::named("greedy").unwrap(), service));
    let carried = ["cbf", "star"].map(|name| ((ProtocolSpec::named(name).unwrap(), Service::Omniscient), 5.0));
    for ((protocol, service), deadline_s) in alone.chain(served).map(|stack| (stack, 0.0)).chain(carried) {
        let [early, late] =
            [&early, &late].map(|(packets, scenario)| protocol.accept(Weigh(scenario, packets, service, deadline_s)));
        assert!(
            early > 0 && 2 * late < 3 * early,
            "{} with {}: {early} and then {late} bytes",
            protocol.name(),
            service.name()
        );
    }
}
