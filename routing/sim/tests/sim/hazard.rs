//! Warnings to an area, held against breadth-first search and closed forms.

use streetlink_protocols::geocast::{HopFlooding, Scheme, Zone};
use streetlink_radio::airtime_ns;

use super::*;

/// One warning from the first node.
fn warn(points: &[Point], access: Access, zone: Zone, scheme: Scheme) -> (WarningTally, [u64; 2]) {
    let (links, tracks) = (open_plane(disk(access)), parked(points));
    let scenario = scenario(&links, &tracks);
    let alerts = Alerts::new(&scenario, zone, (points[0], 1.0), 1, 100);
    let tally = run_geocast(&scenario, &alerts, scheme, true, &|| true).unwrap();
    assert_eq!(tally.delays_ms.len() as u64 + tally.misses.iter().sum::<u64>(), alerts.audience()[0]);
    (tally, alerts.audience())
}

/// The nodes within so many hops of the first, by way of the `relays` alone.
fn reached(points: &[Point], hops: usize, relays: impl Fn(Point) -> bool) -> Vec<Point> {
    let grow = |near: Vec<Point>, _| {
        points
            .iter()
            .copied()
            .filter(|other| near.iter().any(|&own| own == *other || relays(own) && own.distance(*other) <= 250.0))
            .collect()
    };
    (0..hops).fold(vec![points[0]], grow)
}

#[test]
fn floods_warn_exactly_those_that_a_search_within_the_area_or_the_hops_finds() {
    let mut misses = [0; 4];
    for seed in 0..12 {
        let points = scattered(seed, 50 + 5 * seed as usize, 1500.0);
        let zone = Zone::Circle { centre: points[0], radius_m: 650.0 };
        let audience = |found: Vec<Point>| found.iter().filter(|at| zone.contains(**at)).count() - 1;
        let (flooded, [_, reachable]) = warn(&points, Access::Ideal, zone.clone(), Scheme::all()[0]);
        let within = audience(reached(&points, 30, |at| zone.contains(at)));
        assert_eq!((flooded.delays_ms.len(), flooded.frames as usize), (within, within + 1));
        assert_eq!(reachable as usize, audience(reached(&points, 40, |_| true)));
        let (scoped, _) =
            warn(&points, Access::Ideal, zone.clone(), Scheme::HopScoped(HopFlooding { hops: 2, jitter_ms: 0.0 }));
        assert_eq!(scoped.delays_ms.len(), audience(reached(&points, 2, |_| true)));
        misses.iter_mut().zip(scoped.misses).for_each(|(sum, count)| *sum += count);
    }
    assert!(misses.map(|count| count > 0) == [true, true, false, false], "{misses:?}");
}

#[test]
fn etsi_contention_along_a_road_takes_the_longest_hops_and_waits_as_its_timer_says() {
    let points: Vec<Point> = (0..=16).map(|step| Point::X * 60.0 * f64::from(step)).collect();
    let (tally, _) = warn(&points, Access::Ideal, Zone::Circle { centre: Point::ZERO, radius_m: 1000.0 }, Scheme::Etsi);
    let (frame_bytes, wait_ms) = (36 + 28 + 100, 100.0 - 99.0 * 240.0 / 1000.0);
    let expected_ms = 4.0 * airtime_ns(frame_bytes, 6.0) as f64 / 1e6 + 3.0 * wait_ms;
    assert!(tally.delays_ms.len() == 16 && (tally.delays_ms[15] - expected_ms).abs() < 1e-3, "{:?}", tally.delays_ms);
    assert_eq!((tally.frames, tally.bytes), (5, 5 * u64::from(frame_bytes)));
    let repeaters: Vec<f64> = tally.spreads[0]
        .receipts
        .iter()
        .filter(|receipt| receipt.has_repeated)
        .map(|receipt| receipt.position.x)
        .collect();
    assert_eq!(repeaters, [240.0, 480.0, 720.0, 960.0]);
}

#[test]
fn warning_from_outside_is_carried_to_the_area_by_few() {
    let points: Vec<Point> = (0..=40).map(|step| Point::X * 60.0 * f64::from(step)).collect();
    let zone = Zone::polygon(&[(1900.0, -50.0), (2500.0, -50.0), (2500.0, 50.0), (1900.0, 50.0)].map(Point::from));
    for scheme in &Scheme::all()[..3] {
        let (tally, audience) = warn(&points, Access::Ieee80211p, zone.clone(), *scheme);
        assert!(audience == [9, 9] && tally.delays_ms.len() == 9 && tally.frames <= 18, "{scheme:?}: {tally:?}");
    }
}
