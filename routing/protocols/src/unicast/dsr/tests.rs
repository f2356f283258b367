use super::*;
use crate::Action;
use crate::api::test_bench::{Actions, Bench, OWN, PACKET, all_sent, kinds};

fn ids(route: &[u32]) -> Arc<[NodeId]> {
    route.iter().copied().map(NodeId).collect()
}

fn data(route: &[u32], at: usize) -> Message {
    Message::Routed { route: ids(route), at, cargo: Cargo::Data(PACKET, 0) }
}

fn request(record: &[u32], destination: u32) -> Message {
    let tag = Tag::Control(NodeId(record[0]), 1);
    Message::Request(Request { tag, record: ids(record), destination: NodeId(destination), ttl: 32, broken: None })
}

/// The route of each routed message, or that which a reply has found, or the record of a request.
fn routes(actions: &Actions<Dsr>) -> Vec<Vec<u32>> {
    let route = |(_, message)| match message {
        Message::Routed { cargo: Cargo::Reply { found: route, .. }, .. }
        | Message::Routed { route, .. }
        | Message::Request(Request { record: route, .. }) => route.iter().map(|node| node.0).collect(),
    };
    all_sent(actions).into_iter().map(route).collect()
}

/// It has overheard node 3 send to 99 by way of 4.
fn eavesdropper(params: Params) -> Bench<Dsr> {
    let mut bench = Bench::new(params, 0.0, 0.0);
    bench.hear(3, Some(NodeId(4)), data(&[2, 3, 4, 99], 1));
    bench
}

#[test]
fn source_asks_its_neighbours_then_floods_with_doubling_waits_and_gives_up() {
    let mut bench = Bench::<Dsr>::new(Params::default(), 0.0, 0.0);
    let mut actions = bench.originate(PACKET);
    actions.extend(bench.pass(10.0));
    let wait =
        |action: &Action<_, _>| if let Action::SetTimer(wait, _) = action { Some(wait.as_millis()) } else { None };
    assert_eq!(actions.iter().filter_map(wait).collect::<Vec<_>>(), [30, 500, 1000, 2000, 4000]);
    assert_eq!(actions.last(), Some(&Action::Drop(PACKET, DropReason::NoRoute)));
}

#[test]
fn request_gathers_its_route_and_the_destination_answers_three_copies() {
    let mut bench = Bench::<Dsr>::new(Params::default(), 0.0, 0.0);
    (2..4).for_each(|from| _ = bench.hear(from, None, request(&[1, from], 99)));
    assert_eq!(routes(&bench.pass(0.1)), [[1, 2, 0]]);
    let replies: Vec<_> = (2..7).flat_map(|from| kinds(&bench.hear(from, None, request(&[8, from], 0)))).collect();
    assert_eq!(replies, [2, 3, 4].map(|to| (Some(to), "route reply")));
}

#[test]
fn overheard_route_is_used_until_it_times_out_and_only_with_overhearing() {
    let mut bench = eavesdropper(Params::default());
    assert_eq!(routes(&bench.originate(PACKET)), [[0, 3, 4, 99]]);
    bench.pass(3.0);
    for mut bench in [bench, eavesdropper(Params { overhearing: false, ..Params::default() })] {
        assert_eq!(kinds(&bench.originate(PACKET)), [(None, "route request")]);
    }
}

#[test]
fn cache_answers_a_request_unless_that_makes_a_loop_or_uses_the_link_that_it_reports_broken() {
    let answer = |message| {
        let mut bench = eavesdropper(Params::default());
        bench.hear(1, None, message);
        routes(&bench.pass(0.1))
    };
    assert_eq!(answer(request(&[1], 99)), [[1, 0, 3, 4, 99]]);
    assert_eq!(answer(request(&[4, 1], 99)), [[4, 1, 0]]);
    let Message::Request(plain) = request(&[1], 99) else { panic!() };
    assert_eq!(answer(Message::Request(Request { broken: Some([NodeId(4), NodeId(3)]), ..plain })), [[1, 0]]);
}

#[test]
fn broken_link_is_reported_to_the_source_and_the_packet_is_salvaged_if_it_can_be() {
    let mut bench = eavesdropper(Params::default());
    let onward = bench.hear(6, Some(OWN), data(&[5, 6, 0, 7, 99], 1));
    let salvage = bench.fail(&onward);
    assert_eq!(kinds(&salvage), [(Some(6), "route error"), (Some(3), "data")]);
    assert_eq!(routes(&salvage), [vec![0, 6, 5], vec![0, 3, 4, 99]]);
    let (_, message) = all_sent(&salvage).remove(1);
    let last = bench.call(|dsr, node| dsr.link_failed(node, NodeId(3), message));
    assert_eq!(last.last(), Some(&Action::Drop(PACKET, DropReason::LinkFailed)));
}

#[test]
fn node_that_hears_a_packet_early_offers_the_short_cut_once_a_second() {
    let mut bench = Bench::<Dsr>::new(Params::default(), 0.0, 0.0);
    let mut overhear = || routes(&bench.hear(2, Some(NodeId(3)), data(&[1, 2, 3, 0, 99], 1)));
    assert_eq!([overhear(), overhear()], [vec![vec![1, 2, 0, 99]], vec![]]);
}
