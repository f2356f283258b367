use super::*;
use crate::api::test_bench::{Actions, Bench, OWN, PACKET, all_sent, kinds, next_hop};
use crate::{Action, DropReason};

const LEADER: Leader = Leader { is_vehicle: true, since: Duration::ZERO, id: NodeId(50) };

fn ids(list: &[u32]) -> Nodes {
    list.iter().copied().map(NodeId).collect()
}

fn state(role: Role, head: u32) -> State {
    State { role, leader: Some(LEADER), head: Some(NodeId(head)) }
}

fn under(dominator: u32, hops: u32) -> Role {
    Role::Dominatee { dominator: NodeId(dominator), hops }
}

/// With the intervals of the thesis.
fn started(params: Params) -> Bench<Vsr> {
    let mut bench = Bench::new(Params { hello_interval_s: 4.0, leader_interval_s: 2.0, ..params }, 0.0, 0.0);
    bench.call(Vsr::start);
    bench
}

/// From a node so many hops away, by way of neighbour 1 if that is more than one.
fn hello(bench: &mut Bench<Vsr>, (origin, hops): (u32, u32), state: State, [neighbours, clusters]: [&[u32]; 2]) {
    let (number, lists) =
        (bench.now.as_millis() as u32 + 1, Some(Lists { neighbours: ids(neighbours), clusters: ids(clusters) }));
    let hello = Hello { origin: NodeId(origin), number, hops, reach: 2, state, weight: 0.5, lists };
    bench.hear(if hops == 1 { origin } else { 1 }, None, Message::Hello(hello));
}

fn role(bench: &mut Bench<Vsr>) -> BackboneRole {
    let mut role = None;
    bench.call(|vsr, node| role = vsr.backbone_role(node));
    role.unwrap()
}

fn count(actions: &Actions<Vsr>, is_it: fn(&Message) -> bool) -> usize {
    all_sent(actions).iter().filter(|(_, message)| is_it(message)).count()
}

fn ap_hello(bench: &mut Bench<Vsr>, parent: Option<NodeId>) {
    let beat = Beat { leader: LEADER, time: bench.now, depth: 1 };
    bench.hear(1, None, Message::ApHello { beat, parent });
}

/// A dominator behind dominator 1.
fn dominator() -> Bench<Vsr> {
    let mut bench = started(Params::default());
    hello(&mut bench, (1, 1), state(Role::Dominator, 1), [&[0], &[]]);
    let beat = Beat { leader: LEADER, time: bench.now, depth: 1 };
    let onward = bench.hear(2, Some(OWN), Message::Connect(Bridge { beat, path: ids(&[1, 0]) }));
    assert_eq!((next_hop(&onward), role(&mut bench).rank), (Some(1), Rank::Dominator));
    bench
}

/// In cluster 1, where 1 leads on to 3, which is a gateway to cluster 30. Neighbour 2 is in cluster 20.
fn member(params: Params) -> Bench<Vsr> {
    let mut bench = started(params);
    hello(&mut bench, (1, 1), state(Role::Dominator, 1), [&[0, 3], &[]]);
    hello(&mut bench, (2, 1), state(under(20, 2), 20), [&[0], &[1]]);
    hello(&mut bench, (3, 2), state(under(1, 1), 1), [&[1], &[30]]);
    bench
}

fn data(clusters: &[u32]) -> Message {
    Message::Routed(Routed {
        cargo: Cargo::Data(PACKET),
        source: NodeId(9),
        clusters: ids(clusters),
        trail: ids(&[9]),
        passed: ids(&[]),
    })
}

#[test]
fn lone_node_leads_after_a_while_and_an_access_point_at_once() {
    let (mut vehicle, mut unit) = (started(Params::default()), started(Params::default()));
    unit.first_unit = OWN;
    assert_eq!(
        [&mut vehicle, &mut unit].map(|bench| (bench.pass(0.3), role(bench).rank).1),
        [Rank::Outside, Rank::Leader]
    );
    vehicle.pass(2.0);
    assert_eq!(role(&mut vehicle), BackboneRole { rank: Rank::Leader, parent: None, head: Some(OWN) });
}

#[test]
fn node_beside_a_dominatee_is_elected_unless_a_dominator_turns_up_within_two_hops() {
    for (hops, rank) in [(3, Rank::Dominator), (2, Rank::Dominatee)] {
        let mut bench = started(Params::default());
        hello(&mut bench, (1, 1), state(under(7, 2), 7), [&[0], &[]]);
        hello(&mut bench, (8, hops), state(Role::Dominator, 8), [&[], &[]]);
        bench.pass(0.6);
        assert_eq!(role(&mut bench).rank, rank);
    }
}

#[test]
fn dominator_that_is_cut_off_asks_three_times_and_then_breaks_up() {
    let sent = all_sent(&dominator().pass(6.0));
    let before = sent.iter().position(|(_, message)| *message == Message::Break).unwrap();
    let asked = sent[..before].iter().filter(|(_, message)| matches!(message, Message::ReconnectRequest { .. }));
    assert_eq!(asked.count(), 3);
}

#[test]
fn dominator_that_is_cut_off_takes_the_bridge_that_a_reply_offers() {
    let mut bench = dominator();
    bench.pass(4.95);
    let beat = Beat { leader: LEADER, time: bench.now, depth: 0 };
    bench.hear(4, Some(OWN), Message::ReconnectReply(Bridge { beat, path: ids(&[50, 4, 0]) }));
    assert!(
        all_sent(&bench.pass(0.3)).contains(&(Some(NodeId(4)), Message::Connect(Bridge { beat, path: ids(&[50, 4]) })))
    );
    assert_eq!(role(&mut bench).parent, Some(NodeId(4)));
}

#[test]
fn leaf_resigns_unless_it_has_a_child_or_a_dominatee_at_full_reach() {
    for (has_child, hops, rank) in
        [(false, 1, Rank::Dominatee), (true, 1, Rank::Dominator), (false, 2, Rank::Dominator)]
    {
        let mut bench = dominator();
        hello(&mut bench, (5, hops), state(under(0, hops), 1), [&[], &[]]);
        for _ in 0..3 {
            bench.pass(2.0);
            ap_hello(&mut bench, has_child.then_some(OWN));
        }
        assert_eq!(role(&mut bench).rank, rank);
    }
}

#[test]
fn packet_heads_for_the_farthest_cluster_of_its_route_that_is_in_reach() {
    let hop = |clusters| next_hop(&member(Params::default()).hear(9, Some(OWN), data(clusters)));
    assert_eq!([hop(&[1, 20, 30, 40]), hop(&[1, 30, 20, 40]), hop(&[20, 1, 40])], [Some(1), Some(2), None]);
}

#[test]
fn dominatee_sends_its_request_to_its_dominator_and_needs_none_within_its_cluster() {
    let mut bench = member(Params::default());
    assert_eq!(kinds(&bench.originate(PACKET)), [(Some(1), "route request")]);
    assert_eq!(kinds(&bench.originate(Packet { destination: NodeId(3), ..PACKET })), [(Some(1), "data")]);
}

#[test]
fn unacknowledged_packet_is_sent_twice_more_then_another_way_and_then_dropped() {
    let mut bench = member(Params { acknowledgement: Acknowledgement::Passive, ..Params::default() });
    let mut actions = bench.hear(9, Some(OWN), data(&[1, 20, 30]));
    actions.extend(bench.pass(0.4));
    let hops: Vec<_> =
        kinds(&actions).into_iter().filter(|(_, kind)| *kind == "data").filter_map(|(to, _)| to).collect();
    assert_eq!(hops, [1, 1, 1, 2, 2, 2]);
    assert!(actions.contains(&Action::Drop(PACKET, DropReason::LinkFailed)));
}

#[test]
fn overhearing_the_next_hop_is_an_acknowledgement() {
    let mut bench = member(Params { acknowledgement: Acknowledgement::Passive, ..Params::default() });
    bench.hear(9, Some(OWN), data(&[1, 30]));
    bench.hear(1, Some(NodeId(3)), data(&[1, 30]));
    assert_eq!(count(&bench.pass(0.2), |message| matches!(message, Message::Routed(_))), 0);
}
