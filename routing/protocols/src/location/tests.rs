use streetlink_mapdata::Point;

use super::*;
use crate::api::test_bench::{Actions, Bench, OWN, PACKET, all_sent, kinds};

const ASKER: Fix = Fix { node: NodeId(5), position: Point::new(-900.0, 0.0), time: Duration::ZERO };

/// On a square of 1,600 m, with cells of 177 m on four levels.
fn bench(service: Service, x: f64, y: f64) -> Bench<Locator> {
    let area = Bounds { min: Point::ZERO, max: Point::splat(1600.0) };
    Bench::new(Setup::new(service, &StreetMap::default(), area, 250.0), x, y)
}

fn errands(actions: &Actions<Locator>) -> Vec<Errand> {
    actions
        .iter()
        .filter_map(|action| if let Action::Errand(errand) = action { Some((**errand).clone()) } else { None })
        .collect()
}

/// Each with where it goes.
fn parcels(actions: &Actions<Locator>) -> Vec<(Point, Parcel)> {
    let parcel = |errand| if let Errand::Post { target, parcel, .. } = errand { Some((target, parcel)) } else { None };
    errands(actions).into_iter().filter_map(parcel).collect()
}

fn query(sought: NodeId, sender_x: f64) -> Message {
    Message::Query(rls::Query {
        tag: Tag::Control(ASKER.node, 1),
        asker: ASKER,
        sought,
        ttl: 5,
        sender: Point::X * sender_x,
    })
}

#[test]
fn rls_widens_its_queries_by_each_scheme_and_then_gives_the_packet_up() {
    use rls::Flooding::*;
    for (flooding, expected) in
        [(Linear, &[2, 4, 6, 8, 10, 10][..]), (Exponential, &[2, 4, 8, 10, 10]), (Binary, &[2, 10, 10])]
    {
        let mut bench = bench(Service::Rls(rls::Params { flooding, max_ttl: 10, ..Default::default() }), 0.0, 0.0);
        let mut actions = bench.originate(PACKET);
        actions.extend(bench.pass(10.0));
        let ttl = |(_, message)| if let Message::Query(query) = message { query.ttl } else { panic!() };
        assert_eq!(all_sent(&actions).into_iter().map(ttl).collect::<Vec<_>>(), expected);
        assert_eq!(actions.last(), Some(&Action::Drop(PACKET, DropReason::NoLocation)));
    }
}

#[test]
fn radial_timer_follows_equation_3_1() {
    let wait = |x| bench(Service::all()[1], 0.0, 0.0).hear(1, None, query(NodeId(9), x));
    for (x, micros) in [(0.0, 20_000), (125.0, 15_000), (250.0, 0)] {
        assert!(matches!(wait(x)[..], [Action::SetTimer(delay, _)] if delay == Duration::from_micros(micros)));
    }
}

#[test]
fn suppression_silences_a_node_that_is_close_to_a_sender_or_hears_too_many() {
    let relays = |suppression, senders: &[f64]| {
        let mut bench = bench(Service::Rls(rls::Params { suppression, ..Default::default() }), 0.0, 0.0);
        senders.iter().for_each(|&x| _ = bench.hear(1, None, query(NodeId(9), x)));
        kinds(&bench.pass(1.0)).len()
    };
    assert_eq!(
        [relays(true, &[100.0; 4]), relays(true, &[100.0; 5]), relays(true, &[100.0, 40.0]), relays(true, &[40.0])],
        [1, 0, 0, 0]
    );
    assert_eq!(relays(false, &[40.0; 9]), 1);
}

#[test]
fn passing_query_saves_a_lookup_until_its_position_is_five_seconds_old() {
    let packet = Packet { destination: ASKER.node, ..PACKET };
    for (caching, after_s, is_known) in [(true, 4.9, true), (true, 5.1, false), (false, 0.0, false)] {
        let mut bench = bench(Service::Rls(rls::Params { caching, ..Default::default() }), 0.0, 0.0);
        bench.hear(1, None, query(NodeId(9), 100.0));
        bench.pass(after_s);
        let expected =
            if is_known { Errand::Route(Packet { target: ASKER.position, ..packet }) } else { Errand::LookupStarted };
        assert_eq!(errands(&bench.originate(packet)), [expected]);
    }
}

#[test]
fn sought_node_answers_to_where_the_asker_was() {
    let own = Fix { node: OWN, position: Point::new(7.0, 8.0), time: Duration::ZERO };
    assert_eq!(
        parcels(&bench(Service::all()[1], 7.0, 8.0).hear(1, None, query(OWN, 100.0))),
        [(ASKER.position, Parcel::Answer(own))]
    );
}

#[test]
fn move_within_a_region_updates_every_level_directly_but_only_the_first_indirectly() {
    for (updates, expected) in [(hls::Updates::Direct, &[1, 2, 3, 4][..]), (hls::Updates::Indirect, &[1])] {
        let mut bench =
            bench(Service::Hls(hls::Params { updates, handovers: false, ..Default::default() }), 10.0, 10.0);
        bench.call(Locator::start);
        bench.pass(5.0);
        bench.position.y += 120.0;
        let level =
            |(_, parcel)| if let Parcel::Records { records, .. } = parcel { records[0].level } else { panic!() };
        assert_eq!(parcels(&bench.pass(2.0)).into_iter().map(level).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn server_hands_over_on_leaving_its_cell_and_a_temporary_one_keeps_trying() {
    let mut client = bench(Service::all()[2], 10.0, 10.0);
    client.call(Locator::start);
    let (centre, update) = parcels(&client.pass(3.0)).pop().unwrap();
    let handovers = |bench: &mut Bench<Locator>, seconds| {
        parcels(&bench.pass(seconds))
            .iter()
            .filter(|(to, parcel)| *to == centre && parcel.kind() == "location handover")
            .count()
    };
    let Parcel::Records { mut records, .. } = update else { panic!() };
    records[0].fix.node = NodeId(3);
    let update = Parcel::Records { records, is_handover: false };
    let mut server = bench(Service::all()[2], centre.x, centre.y);
    server.call(Locator::start);
    server.call(|locator, node| locator.take_parcel(node, update.clone()));
    assert_eq!(handovers(&mut server, 4.0), 0);
    server.position.x -= 200.0;
    assert_eq!(handovers(&mut server, 1.2), 1);
    server.call(|locator, node| locator.take_parcel(node, update));
    assert_eq!([handovers(&mut server, 4.9), handovers(&mut server, 1.3)], [0, 1]);
}

#[test]
fn request_that_finds_no_server_climbs_each_level_and_then_searches_round_the_top_cell() {
    let mut bench = bench(Service::Hls(hls::Params { timeout_s: 30.0, ..Default::default() }), -5000.0, 900.0);
    let (mut actions, mut cells) = (bench.originate(PACKET), Vec::new());
    for _ in 0..20 {
        for (centre, parcel) in parcels(&actions) {
            cells.push(centre);
            assert_eq!(
                kinds(&bench.call(|locator, node| locator.take_parcel(node, parcel))),
                [(None, "location query")]
            );
        }
        actions = bench.pass(0.061);
    }
    // The top cell lies at the western edge, so it has five cells round it.
    let (top, round) = (cells[3], &cells[4..]);
    assert!(top.x < 177.0 && round.len() == 5, "{cells:?}");
    assert!(round.iter().all(|cell| (170.0..260.0).contains(&cell.distance(top))), "{cells:?}");
}
