use streetlink_mapdata::{Point, RoadTraits, StreetMap, Way};

use super::*;
use crate::Message as _;
use crate::api::test_bench::{Actions, Bench, OWN, PACKET, next_hop, sent};

/// A node at the origin, at a crossing of its map or not, with neighbours (x, y, is a coordinator) numbered from 1.
fn bench(at_junction: bool, neighbours: &[(f64, f64, bool)]) -> Bench<Gpcr> {
    let mut bench = Bench::new(Params { detection: Detection::Map, ..Params::default() }, 0.0, 0.0);
    let way = |axis: Point| Way::through(&[axis * -99.0, Point::ZERO, axis * 99.0], RoadTraits::default());
    bench.map = StreetMap::new(&[way(Point::X), way(Point::Y)][..1 + usize::from(at_junction)], &[], Vec::new());
    for (&(x, y, is_coordinator), id) in neighbours.iter().zip(1..) {
        bench.hear(id, None, Message::Beacon { position: Point::new(x, y), is_coordinator, table: None });
    }
    bench
}

/// Hands the node a packet from node 50.
fn arrive(bench: &mut Bench<Gpcr>, from: (f64, f64), repair: Option<Repair>) -> Actions<Gpcr> {
    let data = Message::Data {
        packet: PACKET,
        position: from.into(),
        is_coordinator: false,
        repair,
        arrival: Arrival::default(),
    };
    bench.hear(50, Some(OWN), data)
}

fn repair_of(actions: &Actions<Gpcr>) -> Option<Repair> {
    let Some((_, Message::Data { repair, .. })) = sent(actions) else { panic!("{actions:?}") };
    repair
}

/// Heading north, and no nearer to the target than where it got stuck.
const REPAIR: Repair =
    Repair { stuck: Point::new(500.0, 0.0), back: Point::new(0.0, -100.0), hops: 2, checkpoint: None };
const REPAIRING: Option<Repair> = Some(REPAIR);

#[test]
fn coordinator_is_preferred_to_a_node_with_more_progress() {
    let neighbours = [(100.0, 0.0, true), (200.0, 0.0, false)];
    assert_eq!(next_hop(&bench(false, &neighbours).originate(PACKET)), Some(1));
    assert_eq!(next_hop(&arrive(&mut bench(false, &neighbours), (-100.0, 0.0), None)), Some(1));
}

#[test]
fn one_of_several_coordinators_is_drawn_at_random() {
    let mut bench = bench(false, &[(100.0, 0.0, true), (200.0, 0.0, true)]);
    let nearer = (0..100).filter(|_| next_hop(&arrive(&mut bench, (-100.0, 0.0), None)) == Some(1)).count();
    assert!((30..70).contains(&nearer));
}

#[test]
fn street_node_keeps_to_the_line_and_a_coordinator_turns_toward_the_destination() {
    let neighbours = [(50.0, 50.0, false), (100.0, 100.0, false), (150.0, -50.0, false)];
    assert_eq!(next_hop(&arrive(&mut bench(false, &neighbours), (-70.0, -70.0), None)), Some(2));
    assert_eq!(next_hop(&arrive(&mut bench(true, &neighbours), (-70.0, -70.0), None)), Some(3));
}

#[test]
fn local_maximum_starts_a_repair_anticlockwise_from_the_destination() {
    let actions = bench(true, &[(0.0, -100.0, false), (0.0, 100.0, false), (-100.0, 0.0, false)]).originate(PACKET);
    assert_eq!((next_hop(&actions), repair_of(&actions).unwrap().stuck), (Some(2), Point::ZERO));
}

#[test]
fn repairing_coordinator_turns_right_and_stops_at_the_next_junction() {
    // Heading north, with one more car on the street behind, which lies anticlockwise of the sender.
    let neighbours =
        [(0.0, 100.0, true), (-90.0, 0.0, true), (80.0, 0.0, true), (160.0, 0.0, true), (3.0, -50.0, false)];
    assert_eq!(next_hop(&arrive(&mut bench(true, &neighbours), (0.0, -100.0), REPAIRING)), Some(3));
    assert_eq!(next_hop(&arrive(&mut bench(false, &neighbours), (0.0, -100.0), REPAIRING)), Some(1));
}

#[test]
fn repair_turns_back_at_a_dead_end() {
    assert_eq!(next_hop(&arrive(&mut bench(false, &[]), (0.0, -100.0), REPAIRING)), Some(50));
}

#[test]
fn repair_at_a_stop_line_steps_into_the_junction_before_it_turns_back() {
    let actions = arrive(&mut bench(true, &[(0.0, -6.0, false), (1.0, 14.0, true)]), (0.0, -100.0), REPAIRING);
    assert_eq!((next_hop(&actions), repair_of(&actions).unwrap().back), (Some(2), REPAIR.back));
}

#[test]
fn repair_ends_nearer_than_it_began() {
    let repair = Some(Repair { stuck: Point::NEG_X, ..REPAIR });
    assert_eq!(repair_of(&arrive(&mut bench(true, &[(100.0, 0.0, false)]), (0.0, -100.0), repair)), None);
}

#[test]
fn repair_that_would_repeat_its_checkpoint_drops_the_packet() {
    let repair = Some(Repair { checkpoint: Some((OWN, NodeId(50))), ..REPAIR });
    assert_eq!(
        arrive(&mut bench(false, &[]), (0.0, -100.0), repair),
        [Action::Drop(PACKET, DropReason::RepairFailed(REPAIR.stuck))]
    );
}

#[test]
fn failed_link_is_replaced_on_the_same_street() {
    let mut bench = bench(false, &[(50.0, 50.0, false), (100.0, 100.0, false), (150.0, -50.0, false)]);
    let first = arrive(&mut bench, (-70.0, -70.0), None);
    assert_eq!(next_hop(&bench.fail(&first)), Some(1));
}

#[test]
fn each_detection_method_combines_the_two_tests_as_named() {
    // Two neighbours, on a line with this node or not, that list each other or not.
    for (bent, hidden) in [(false, false), (false, true), (true, false), (true, true)] {
        for (detection, expected) in [
            (Detection::Correlation, bent),
            (Detection::NeighbourTable, hidden),
            (Detection::Both, bent && hidden),
            (Detection::Either, bent || hidden),
        ] {
            let mut bench = Bench::<Gpcr>::new(Params { detection, ..Params::default() }, 0.0, 0.0);
            for (id, position) in
                [(1, Point::new(0.0, 100.0)), (2, if bent { Point::new(100.0, 0.0) } else { Point::new(2.0, -100.0) })]
            {
                let table = Some([OWN, NodeId(3 - id)][..if hidden { 1 } else { 2 }].into());
                bench.hear(id, None, Message::Beacon { position, is_coordinator: false, table });
            }
            let started = bench.call(Gpcr::start);
            let beacon = sent(&bench.wait(&started)).unwrap().1;
            assert!(
                matches!(beacon, Message::Beacon { is_coordinator, .. } if is_coordinator == expected),
                "{detection:?}"
            );
            assert_eq!(beacon.bytes(), if detection == Detection::Correlation { 16 } else { 40 });
        }
    }
}
