use std::sync::Arc;

use streetlink_mapdata::Point;

use super::*;
use crate::api::test_bench::{Actions, Bench, OWN, PACKET, all_sent, map_of, next_hop, sent, street_at};
use crate::{Action, DropReason, Message as _};

type Xy = (f64, f64);

/// Straight to the destination in two streets, or round by the north in three.
const TWO_WAYS: [&[Xy]; 5] = [
    &[(0.0, 0.0), (500.0, 0.0)],
    &[(500.0, 0.0), (1000.0, 0.0)],
    &[(0.0, 0.0), (0.0, 400.0)],
    &[(0.0, 400.0), (1000.0, 400.0)],
    &[(1000.0, 400.0), (1000.0, 0.0)],
];

/// Neighbours are numbered from 1, and are never forgotten.
fn node_at(params: Params, own: Xy, neighbours: &[Xy]) -> Bench<Star> {
    let mut bench = Bench::new(Params { expiry_intervals: 1000.0, ..params }, own.0, own.1);
    bench.map = map_of(&TWO_WAYS);
    for (&position, id) in neighbours.iter().zip(1..) {
        bench.hear(id, None, Message::Beacon { position: position.into(), reports: [].into() });
    }
    bench
}

/// A neighbour in the south reports on the street at a place.
fn tell(bench: &mut Bench<Star>, (x, y): Xy, density: Density, hops_left: u32) {
    let reports = [Report { street: street_at(&bench.map, x, y), density, time: bench.now, hops_left }].into();
    bench.hear(77, None, Message::Beacon { position: Point::new(0.0, -200.0), reports });
}

fn beacons(bench: &mut Bench<Star>, seconds: f64) -> Vec<Arc<[Report]>> {
    bench.call(Star::start);
    let reports = |(_, message)| if let Message::Beacon { reports, .. } = message { Some(reports) } else { None };
    all_sent(&bench.pass(seconds)).into_iter().filter_map(reports).collect()
}

fn anchors(actions: &Actions<Star>) -> Vec<Xy> {
    let Some((_, Message::Data { route, .. })) = sent(actions) else { panic!("{actions:?}") };
    route.path.anchors[route.path.pointer..].iter().map(|anchor| anchor.position.into()).collect()
}

#[test]
fn direction_that_stays_sparse_or_dense_for_three_beacons_is_reported_for_its_street() {
    let north = [60.0, 90.0, 120.0, 150.0].map(|y| (0.0, y));
    let mut bench = node_at(Params::default(), (0.0, 0.0), &north);
    let beacons = beacons(&mut bench, 5.0);
    let mut third: Vec<_> = beacons[2].iter().map(|report| (report.density, report.street, report.hops_left)).collect();
    third.sort();
    assert!(beacons[..2].iter().all(|reports| reports.is_empty()));
    let street = |x, y| street_at(&bench.map, x, y);
    assert_eq!(third, [(Density::Dense, street(0.0, 200.0), 4), (Density::Sparse, street(200.0, 0.0), 4)]);
}

#[test]
fn ordinary_traffic_is_not_reported() {
    let mut bench = node_at(Params::default(), (0.0, 0.0), &[(0.0, 100.0), (100.0, 0.0)]);
    assert!(beacons(&mut bench, 20.0).iter().all(|reports| reports.is_empty()));
}

#[test]
fn report_spreads_while_it_has_hops_left_and_expires_after_ten_seconds() {
    let mut bench = node_at(Params::default(), (0.0, 0.0), &[(0.0, 100.0), (100.0, 0.0)]);
    tell(&mut bench, (700.0, 0.0), Density::Sparse, 1);
    tell(&mut bench, (500.0, 400.0), Density::Dense, 0);
    assert_eq!(bench.beliefs().len(), 2);
    let beacons = beacons(&mut bench, 12.0);
    assert_eq!(
        beacons[0].iter().map(|report| (report.density, report.hops_left)).collect::<Vec<_>>(),
        [(Density::Sparse, 0)]
    );
    assert!(beacons[beacons.len() - 1].is_empty() && bench.beliefs().is_empty());
}

#[test]
fn source_goes_round_a_sparse_street_and_prefers_dense_ones() {
    let first_hop = |reports: &[(Xy, Density)]| {
        let mut bench = node_at(Params::default(), (0.0, 0.0), &[(200.0, 0.0), (0.0, 200.0)]);
        reports.iter().for_each(|&(at, density)| tell(&mut bench, at, density, 0));
        next_hop(&bench.originate(PACKET))
    };
    let north = [(0.0, 200.0), (500.0, 400.0), (1000.0, 200.0)].map(|at| (at, Density::Dense));
    assert_eq!(
        [first_hop(&[]), first_hop(&[((700.0, 0.0), Density::Sparse)]), first_hop(&north)],
        [Some(1), Some(2), Some(2)]
    );
}

#[test]
fn header_has_a_fixed_length_and_the_node_at_the_end_of_a_partial_route_works_out_the_next() {
    let params = Params { route_anchors: 1, ..Params::default() };
    let first = node_at(params.clone(), (0.0, 0.0), &[(200.0, 0.0)]).originate(PACKET);
    let arriving = sent(&first).unwrap().1;
    let between = node_at(params.clone(), (300.0, 0.0), &[(490.0, 0.0)]).hear(9, Some(OWN), arriving.clone());
    let at_its_end = node_at(params, (490.0, 0.0), &[(700.0, 0.0)]).hear(9, Some(OWN), arriving.clone());
    assert_eq!([&first, &between, &at_its_end].map(anchors), [[(500.0, 0.0)], [(500.0, 0.0)], [(1000.0, 0.0)]]);
    assert_eq!(sent(&at_its_end).unwrap().1.bytes(), arriving.bytes());
}

#[test]
fn route_that_fails_is_worked_out_again_and_a_packet_with_no_way_left_is_dropped() {
    let arriving = sent(&node_at(Params::default(), (0.0, 0.0), &[(200.0, 0.0)]).originate(PACKET)).unwrap().1;
    let mut bench = node_at(Params::default(), (200.0, 0.0), &[]);
    let back = bench.hear(9, Some(OWN), arriving);
    assert_eq!((next_hop(&back), anchors(&back)[..2].to_vec()), (Some(9), vec![(0.0, 0.0), (0.0, 400.0)]));
    assert_eq!(bench.fail(&back).last(), Some(&Action::Drop(PACKET.hopped(), DropReason::RouteBroken)));
}
