//! The protocols that learn the state of streets, in a built city.

use streetlink_protocols::mirp;
use streetlink_traffic::Fix;

use super::*;

/// Vehicles every 50 m along lines, two metres off their middle.
fn along(lines: &[[(f64, f64); 2]]) -> Vec<Point> {
    let mut points: Vec<Point> = Vec::new();
    for [from, to] in lines.iter().map(|line| line.map(Point::from)) {
        let steps = (from.distance(to) / 50.0) as u32;
        let line = (0..=steps).map(|step| from.lerp(to, f64::from(step) / f64::from(steps)).round() + 2.0);
        points.extend(line.filter(|point| !points.contains(point)).collect::<Vec<_>>());
    }
    points
}

/// Both ends stand on the street y = 200, which is empty from x = 200 to 600. The way round is by y = 400.
fn detour() -> Vec<Point> {
    let mut points = along(&[
        [(100.0, 200.0), (200.0, 200.0)],
        [(200.0, 200.0), (200.0, 400.0)],
        [(200.0, 400.0), (600.0, 400.0)],
        [(600.0, 400.0), (600.0, 200.0)],
        [(600.0, 200.0), (700.0, 200.0)],
    ]);
    let last = points.len() - 1;
    points.swap(1, last);
    points
}

fn as_published() -> ProtocolSpec {
    ProtocolSpec::Mirp(mirp::Params { pass_empty_junctions: false, ..mirp::Params::default() })
}

#[test]
fn mirp_and_river_go_round_an_empty_street_that_the_shortest_way_runs_into() {
    for degrees in [0.0, 33.0f64] {
        let turn = Point::from_angle(degrees.to_radians());
        let links = Links::new(city(turn), RadioSettings::default());
        let tracks = parked(&detour().into_iter().map(|point| turn.rotate(point)).collect::<Vec<_>>());
        let scenario = Scenario { warmup_s: 15.0, ..scenario(&links, &tracks) };
        for (protocol, delivers) in
            [(as_published(), true), (named("mirp"), true), (named("river"), true), (named("gsr"), false)]
        {
            let fates = fates(&run(&scenario, &[flow(0, 1, 10)], &protocol));
            assert!(fates.iter().all(|fate| fate.is_ok() == delivers), "{protocol:?}: {fates:?}");
        }
    }
}

#[test]
fn beliefs_that_a_street_is_up_are_right_on_a_still_network_and_each_occupied_crossing_has_one_master() {
    let links = Links::new(city(Point::X), RadioSettings::default());
    // A second vehicle at two of the crossings.
    let tracks = parked(&[detour(), vec![Point::new(195.0, 200.0), Point::new(400.0, 395.0)]].concat());
    let scenario = Scenario { warmup_s: 15.0, ..scenario(&links, &tracks) };
    let [mirp, river] = ["mirp", "river"].map(|name| run(&scenario, &[], &named(name)).beliefs.unwrap());
    for tally in [&mirp, &river] {
        assert!(tally.held[1] > 0 && tally.right[1] == tally.held[1]);
        assert_eq!(tally.snapshots[9].up.count_ones(..), 4, "the four streets with vehicles at both ends");
    }
    assert_eq!(
        (mirp.crossing_s - mirp.masterless_s, mirp.masterless_s, mirp.contested_s, mirp.new_masters),
        (5 * 10, mirp.empty_s, 0, 0)
    );
    assert_eq!(run(&scenario, &[], &named("gpcr")).beliefs, None);
}

#[test]
fn street_whose_relay_leaves_is_believed_down_once_its_news_expires() {
    let map = StreetMap::new(&[Way::through(&[Point::ZERO, Point::X * 400.0], RoadTraits::default())], &[], Vec::new());
    let links = Links::new(Arc::new(map), disk(Access::Ieee80211p));
    let mut tracks = parked(&[Point::ZERO, Point::X * 400.0]);
    tracks.push(Track {
        name: String::new(),
        legs: vec![[0.0, 12.5].map(|time_s| Fix::surface(time_s, Point::X * 200.0)).into()],
    });
    let scenario = Scenario { warmup_s: 10.0, duration_s: 20.0, ..scenario(&links, &tracks) };
    let truth = Truth::survey(&scenario, 20, &|| true).unwrap();
    for (name, lifetime_s) in [("mirp", 5), ("river", 10)] {
        let tally = run_protocol(&scenario, &[], &truth, &named(name), &|| true).unwrap().beliefs.unwrap();
        let believed = |second: usize| (tally.snapshots[second].known[0], tally.snapshots[second].up[0]);
        assert_eq!(
            [believed(2), believed(3), believed(3 + lifetime_s)],
            [(true, true), (true, true), (true, false)],
            "{name}"
        );
        assert!(!truth.up[3][0] && tally.right[1] < tally.held[1]);
    }
}
