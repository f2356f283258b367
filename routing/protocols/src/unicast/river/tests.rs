use std::time::Duration;

use streetlink_mapdata::{StreetId, StreetMap};

use super::*;
use crate::api::test_bench::{Actions, Bench, OWN, PACKET, map_of, next_hop, sent, street_at};
use crate::{Action, Message as _};

type Xy = (f64, f64);

const NOW: Millis = 20_000;
const SOURCE: Xy = (0.0, 0.0);
const DESTINATION: Xy = (1000.0, 0.0);

fn map(streets: &[[Xy; 2]]) -> StreetMap {
    map_of(&streets.iter().map(|street| &street[..]).collect::<Vec<_>>())
}

/// Straight to the destination in two streets, or round by the north in three.
const TWO_WAYS: [[Xy; 2]; 5] = [
    [SOURCE, (500.0, 0.0)],
    [(500.0, 0.0), DESTINATION],
    [SOURCE, (0.0, 400.0)],
    [(0.0, 400.0), (1000.0, 400.0)],
    [(1000.0, 400.0), DESTINATION],
];

/// Neighbours are numbered from 1.
fn node_at(params: Params, streets: &[[Xy; 2]], own: Xy, neighbours: &[Xy]) -> Bench<River> {
    let mut bench = Bench::new(params, own.0, own.1);
    (bench.map, bench.now) = (map(streets), Duration::from_millis(NOW.into()));
    for (&position, id) in neighbours.iter().zip(1..) {
        bench.hear(
            id,
            None,
            Message { position: Some(position.into()), known_edges: KnownEdges::default(), body: Body::Beacon },
        );
    }
    bench
}

fn street(bench: &Bench<River>, [from, to]: [Xy; 2]) -> StreetId {
    street_at(&bench.map, from.0.midpoint(to.0), from.1.midpoint(to.1))
}

/// A far neighbour's beacon declares ratings that are a second old.
fn tell(bench: &mut Bench<River>, ratings: &[([Xy; 2], Millis)]) {
    let edges =
        ratings.iter().map(|&(ends, rating)| Declared { street: street(bench, ends), rating, time: NOW - 1000 });
    let known_edges = KnownEdges::new(edges.collect(), &bench.map.graph);
    bench.hear(77, None, Message { position: None, known_edges, body: Body::Beacon });
}

fn belief(bench: &mut Bench<River>, ends: [Xy; 2]) -> Option<bool> {
    let wanted = street(bench, ends);
    bench.beliefs().into_iter().find_map(|belief| match belief {
        Belief::Street { street, is_up } if street == wanted => Some(is_up),
        _ => None,
    })
}

fn message(actions: &Actions<River>) -> Message {
    sent(actions).unwrap().1
}

/// The anchors that the packet still has to pass.
fn anchors(actions: &Actions<River>) -> Vec<Xy> {
    let Body::Data { route, .. } = message(actions).body else { panic!() };
    route.path.anchors[route.path.pointer..].iter().map(|anchor| anchor.position.into()).collect()
}

/// The packet as the source sends it along the straight way.
fn straight_packet(params: Params) -> Message {
    message(&node_at(params, &TWO_WAYS, SOURCE, &[(200.0, 0.0)]).originate(PACKET))
}

#[test]
fn source_takes_the_shorter_way_unless_the_longer_is_known_to_be_more_reliable() {
    let mut bench = node_at(Params::default(), &TWO_WAYS, SOURCE, &[(200.0, 0.0), (0.0, 200.0)]);
    assert_eq!(next_hop(&bench.originate(PACKET)), Some(1));
    tell(&mut bench, &[(TWO_WAYS[2], 500), (TWO_WAYS[3], 500), (TWO_WAYS[4], 500)]);
    assert_eq!(next_hop(&bench.originate(PACKET)), Some(2));
}

#[test]
fn bends_and_extra_junctions_do_not_make_a_way_dearer() {
    let zigzag: Vec<Xy> = (0..=20).map(|step| (50.0 * f64::from(step), 25.0 * f64::from(step % 2))).collect();
    let mut pieces: Vec<&[Xy]> = zigzag.windows(2).collect();
    pieces.push(&[SOURCE, (500.0, -400.0), DESTINATION]);
    let mut bench = node_at(Params::default(), &[], SOURCE, &[(50.0, 25.0), (100.0, -80.0)]);
    bench.map = map_of(&pieces);
    assert_eq!(next_hop(&bench.originate(PACKET)), Some(1));

    let mut bench =
        node_at(Params { weigh_by_length: false, ..Params::default() }, &[], SOURCE, &[(50.0, 25.0), (0.0, -200.0)]);
    bench.map = map_of(&[&zigzag, &[SOURCE, (0.0, -400.0)], &[(0.0, -400.0), DESTINATION]]);
    assert_eq!(next_hop(&bench.originate(PACKET)), Some(1));
}

#[test]
fn probe_goes_to_the_far_junction_and_back_and_both_ends_learn() {
    let mut prober = node_at(Params::default(), &TWO_WAYS[..1], SOURCE, &[(250.0, 0.0)]);
    let departing = message(&prober.ring(Timer::Probe));
    let mut relay = node_at(Params::default(), &TWO_WAYS[..1], (250.0, 0.0), &[(490.0, 0.0)]);
    let relayed = message(&relay.hear(0, Some(OWN), departing.clone()));
    let mut far = node_at(Params::default(), &TWO_WAYS[..1], (490.0, 0.0), &[]);
    let returning = far.hear(5, Some(OWN), relayed);
    assert_eq!(
        (departing.kind(), message(&returning).kind(), next_hop(&returning)),
        ("departing probe", "returning probe", Some(5))
    );
    assert_eq!([&mut prober, &mut relay, &mut far].map(|bench| belief(bench, TWO_WAYS[0])), [None, None, Some(true)]);

    let bare = Message { known_edges: KnownEdges::default(), ..message(&returning) };
    assert!(sent(&prober.hear(1, Some(OWN), bare)).is_none() && belief(&mut prober, TWO_WAYS[0]) == Some(true));
    assert!(sent(&prober.ring(Timer::Probe)).is_none(), "fresh news needs no probe");
}

#[test]
fn probes_take_turns_over_the_streets_and_unanswered_ones_spoil_the_rating() {
    let mut bench = node_at(Params::default(), &TWO_WAYS, SOURCE, &[(200.0, 0.0), (0.0, 200.0)]);
    let hops = [(); 3].map(|()| {
        bench.now += Duration::from_secs(1);
        next_hop(&bench.ring(Timer::Probe))
    });
    assert_eq!((hops, belief(&mut bench, TWO_WAYS[0])), ([Some(1), Some(2), Some(1)], Some(false)));
    assert!(sent(&node_at(Params::default(), &TWO_WAYS, (100.0, 0.0), &[(200.0, 0.0)]).ring(Timer::Probe)).is_none());
    assert_eq!(node_at(Params { probes: false, ..Params::default() }, &[], SOURCE, &[]).call(River::start).len(), 1);
}

#[test]
fn overheard_packet_teaches_its_street_and_its_route_only_with_eavesdropping() {
    let mut source = node_at(Params { data_edges: 0, ..Params::default() }, &TWO_WAYS, SOURCE, &[(200.0, 0.0)]);
    tell(&mut source, &[(TWO_WAYS[1], 300)]);
    let data = message(&source.originate(PACKET));
    for eavesdropping in [true, false] {
        let mut bench = node_at(Params { eavesdropping, ..Params::default() }, &TWO_WAYS, (495.0, 0.0), &[]);
        assert_eq!(bench.hear(1, Some(NodeId(9)), data.clone()), []);
        assert_eq!([0, 1].map(|index| belief(&mut bench, TWO_WAYS[index])), [eavesdropping.then_some(true); 2]);
    }
}

#[test]
fn messages_have_the_sizes_of_their_fields() {
    let mut bench = node_at(Params::default(), &TWO_WAYS, SOURCE, &[(200.0, 0.0)]);
    // The first and the last of these share a junction, so the second of them in the list needs one position only.
    tell(&mut bench, &[(TWO_WAYS[0], 1), (TWO_WAYS[3], 1), (TWO_WAYS[1], 1)]);
    let beacon = message(&bench.ring(Timer::Beacon));
    assert_eq!((beacon.kind(), beacon.bytes()), ("beacon", 24 + 3 * 4 + 5 * 8));
    // Two anchors with one rating between them, and 100 bytes of payload.
    assert_eq!(straight_packet(Params::default()).bytes(), 24 + 20 + 2 * 8 + 4 + 100);
    assert_eq!(
        straight_packet(Params { weighted_routes: false, implicit_beacons: false, ..Params::default() }).bytes(),
        12 + 20 + 2 * 8 + 100
    );
}

#[test]
fn gap_is_marked_and_recovered_from_only_by_the_strategies_that_recover() {
    for (rerouting, recovers) in [
        (Rerouting::Recovery, true),
        (Rerouting::Both, true),
        (Rerouting::Recalculation, false),
        (Rerouting::Neither, false),
    ] {
        let mut bench = node_at(Params { rerouting, ..Params::default() }, &TWO_WAYS, (200.0, 0.0), &[]);
        let actions = bench.hear(1, Some(OWN), straight_packet(Params::default()));
        assert_eq!(belief(&mut bench, TWO_WAYS[0]), Some(false));
        if recovers {
            assert_eq!(anchors(&actions), [SOURCE, (0.0, 400.0), (1000.0, 400.0), DESTINATION]);
            assert_eq!(gaps_in(&message(&actions).known_edges).len(), 1);
        } else {
            assert_eq!(actions, [Action::Drop(PACKET.hopped(), DropReason::RouteBroken)]);
        }
    }
}

#[test]
fn recalculation_at_a_junction_takes_only_a_route_that_is_better_by_half_the_default() {
    // The route's mean is 9 s: the street behind has just carried the packet, and the one ahead is rated 18 s.
    for (rerouting, rating, changes) in [
        (Rerouting::Recalculation, 3800, true),
        (Rerouting::Recalculation, 4200, false),
        (Rerouting::Recovery, 1000, false),
    ] {
        let side = [[(500.0, 0.0), (750.0, -200.0)], [(750.0, -200.0), DESTINATION]];
        let mut bench = node_at(
            Params { rerouting, ..Params::default() },
            &[&TWO_WAYS[..], &side].concat(),
            (500.0, 0.0),
            &[(700.0, 0.0), (650.0, -120.0)],
        );
        tell(&mut bench, &[(side[0], rating), (side[1], rating), (TWO_WAYS[1], 18_000)]);
        assert_eq!(
            next_hop(&bench.hear(9, Some(OWN), straight_packet(Params::default()))),
            Some(if changes { 2 } else { 1 })
        );
    }
}

#[test]
fn recalculation_keeps_the_route_at_a_node_that_is_past_the_junction() {
    for (own, next) in [((520.0, 0.0), 9), ((600.0, 0.0), 1)] {
        let params = Params { rerouting: Rerouting::Recalculation, ..Params::default() };
        let mut bench = node_at(params, &TWO_WAYS, own, &[(750.0, 0.0)]);
        tell(
            &mut bench,
            &[(TWO_WAYS[0], 100), (TWO_WAYS[1], 60_000), (TWO_WAYS[2], 100), (TWO_WAYS[3], 100), (TWO_WAYS[4], 100)],
        );
        assert_eq!(next_hop(&bench.hear(9, Some(OWN), straight_packet(Params::default()))), Some(next));
    }
}

#[test]
fn forwarder_that_has_heard_the_destination_sends_the_packet_to_where_that_was() {
    let mut bench = node_at(Params::default(), &TWO_WAYS, SOURCE, &[(200.0, 0.0), (0.0, 240.0), (0.0, 120.0)]);
    let direct = bench.originate(Packet { destination: NodeId(2), ..PACKET });
    assert_eq!(message(&direct).packet().unwrap().target, (0.0, 240.0).into());
    assert_eq!([next_hop(&direct), next_hop(&bench.fail(&direct))], [Some(2), Some(3)]);
}

#[test]
fn failed_link_is_replaced_by_the_next_best_neighbour() {
    let mut bench = node_at(Params::default(), &TWO_WAYS, SOURCE, &[(100.0, 0.0), (200.0, 0.0)]);
    let first = bench.originate(PACKET);
    assert_eq!([next_hop(&first), next_hop(&bench.fail(&first))], [Some(2), Some(1)]);
}

/// Carries the packet between one node at each vertex, each of which starts with the same `ratings`. At each step of the
/// `script`, the packet must be at that vertex, whose node then has only the neighbours given. Vertex 0 is the source.
fn walk(vertices: &[Xy], ratings: &[(usize, usize, Millis)], script: &[(usize, &[usize])]) -> usize {
    let streets: Vec<[Xy; 2]> = ratings.iter().map(|&(from, to, _)| [vertices[from], vertices[to]]).collect();
    let (mut carried, mut at) = (None, 0);
    for &(vertex, neighbours) in script {
        assert_eq!(at, vertex);
        let positions: Vec<Xy> = neighbours.iter().map(|&neighbour| vertices[neighbour]).collect();
        let mut bench = node_at(
            Params { weigh_by_length: false, beyond_anchor: false, ..Params::default() },
            &streets,
            vertices[vertex],
            &positions,
        );
        tell(
            &mut bench,
            &streets.iter().zip(ratings).map(|(street, (.., rating))| (*street, *rating)).collect::<Vec<_>>(),
        );
        let actions = match carried {
            None => bench.originate(PACKET),
            Some(message) => bench.hear(50, Some(OWN), Message { position: None, ..message }),
        };
        (carried, at) = (Some(message(&actions)), neighbours[next_hop(&actions).unwrap() as usize - 1]);
    }
    at
}

#[test]
fn repeat_vertex_loop_backs_out_of_a_gap_and_does_not_try_it_again() {
    // §3.4.5: the route s, 2, 1, d fails after 1, and the packet goes on by 2 and 3.
    let (s, d) = (0, 4);
    let vertices = [SOURCE, (700.0, 400.0), (400.0, 0.0), (700.0, -400.0), DESTINATION];
    let ratings = [(s, 2, 1000), (2, 1, 1000), (1, d, 1000), (2, 3, 2000), (3, d, 2000)];
    assert_eq!(walk(&vertices, &ratings, &[(s, &[2]), (2, &[s, 1, 3]), (1, &[2]), (2, &[s, 1, 3]), (3, &[2, d])]), d);
}

#[test]
fn repeat_edge_loop_passes_a_street_twice_and_still_arrives() {
    // §3.4.6: s, 4, 2, 3 fails before d; the way back from 2 to 4 has then gone too; so on by 1, s and 4 again.
    let (s, d) = (0, 5);
    let vertices = [SOURCE, (0.0, 600.0), (500.0, 600.0), (1000.0, 600.0), (500.0, 0.0), DESTINATION];
    let ratings = [(s, 4, 500), (4, 2, 500), (2, 3, 500), (3, d, 500), (4, d, 8000), (2, 1, 1000), (1, s, 1000)];
    let script: [(usize, &[usize]); 8] = [
        (s, &[1, 4]),
        (4, &[s, 2, d]),
        (2, &[1, 3, 4]),
        (3, &[2]),
        (2, &[1, 3]),
        (1, &[s, 2]),
        (s, &[1, 4]),
        (4, &[s, d]),
    ];
    assert_eq!(walk(&vertices, &ratings, &script), d);
}

#[test]
fn every_packet_of_a_flow_backs_out_of_a_gap_but_one_that_is_shut_in_is_dropped() {
    let mut source = node_at(Params::default(), &TWO_WAYS, (300.0, 0.0), &[(150.0, 0.0)]);
    let packets = [(); 2].map(|()| source.originate(PACKET));
    assert_eq!(packets.each_ref().map(|actions| next_hop(actions)), [Some(1); 2]);
    let actions = node_at(Params::default(), &TWO_WAYS, (150.0, 0.0), &[]).hear(9, Some(OWN), message(&packets[1]));
    assert_eq!(actions, [Action::Drop(PACKET.hopped(), DropReason::RouteBroken)]);
}
