use std::sync::Arc;

use streetlink_mapdata::{Source, StreetMap};
use streetlink_radio::{Links, RadioSettings};
use streetlink_traffic::Generator;

use super::*;
use crate::{RandomFlows, Schedule};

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
