//! The safety services on built junctions, whose answers follow from geometry, and against packet-level runs.

#![cfg(test)]

use streetlink_mapdata::Point;
use streetlink_study::results::{ApproachResult, Hindrance};
use streetlink_study::{Inputs, Progress, Results, Study, run};

const QUIET: &str =
    "version: 2, flows: Off, protocols: [], warmup_s: 1.0, sensitivity: (radio_db: 0.0, traffic_factor: 1.0)";
const DISK: &str = "radio: (propagation: Disk(range_m: 100.0))";

fn results(keys: &str) -> Results {
    let study = Study::parse(&format!("Study({QUIET}, {keys})"), "test").unwrap();
    run(&Inputs::load(study, "test").unwrap(), None, &Progress::default()).unwrap()
}

/// Of a place in metres from a point on the equator.
fn degrees([x, y]: [f64; 2]) -> [f64; 2] {
    [30.0 + x / 111_319.5, y / 110_574.3]
}

fn unit(at: [f64; 2], height_m: f64) -> String {
    let [lon, lat] = degrees(at);
    format!("roadside: (units: [(at: LonLat({lon}, {lat}), name: \"Mast\", height_m: {height_m})])")
}

/// Main Street runs east at 50 km/h and Side Street north at 30 km/h, through traffic lights at the origin. Each building is 5 m high,
/// and is given by two of its corners.
fn junction(buildings: &[[f64; 4]], keys: &str) -> Results {
    let corners = buildings
        .iter()
        .flat_map(|&[west, south, east, north]| [[west, south], [east, south], [east, north], [west, north]]);
    let places =
        [[0.0, 0.0], [-400.0, 0.0], [400.0, 0.0], [0.0, -400.0], [0.0, 400.0]].into_iter().chain(corners).map(degrees);
    let tag = |key: &str, value: &str| format!(r#"<tag k="{key}" v="{value}"/>"#);
    let node = |([lon, lat], id): ([f64; 2], usize)| {
        format!(
            r#"<node id="{id}" lon="{lon:.8}" lat="{lat:.8}">{}</node>"#,
            if id == 1 { tag("highway", "traffic_signals") } else { String::new() }
        )
    };
    let way = |nodes: &[usize], tags: String| {
        format!(
            r#"<way id="{}">{}{tags}</way>"#,
            nodes[0],
            nodes.iter().map(|id| format!(r#"<nd ref="{id}"/>"#)).collect::<String>()
        )
    };
    let streets = [([2, 1, 3], "Main Street", "50"), ([4, 1, 5], "Side Street", "30")].map(|(nodes, name, limit)| {
        way(&nodes, tag("highway", "secondary") + &tag("name", name) + &tag("maxspeed", limit))
    });
    let houses = (0..buildings.len()).map(|index| {
        way(&[0, 1, 2, 3, 0].map(|corner| 6 + 4 * index + corner), tag("building", "yes") + &tag("height", "5"))
    });
    let (folder, osm) =
        (tempfile::tempdir().unwrap(), places.zip(1..).map(node).chain(streets).chain(houses).collect::<String>());
    let file = folder.path().join("junction.osm");
    std::fs::write(&file, format!("<osm>{osm}</osm>")).unwrap();
    results(&format!("map: File({file:?}), traffic: Generated(vehicles: 6), duration_s: 5.0, seeds: 1, {keys}"))
}

fn from<'a>(results: &'a Results, compass: &str) -> &'a ApproachResult {
    results.approaches.iter().find(|approach| approach.from == compass).unwrap()
}

#[test]
fn approach_passes_if_the_range_covers_the_way_in_its_lead_time() {
    let with = |service: &str| junction(&[], &format!("{DISK}, {}, services: [{service}]", unit([0.0, 0.0], 1.5)));
    let results = with("SignalInformation()");
    assert_eq!((results.services[0].passed, results.services[0].checked), (2, 4));
    for (compass, street, needed_m, passes) in [
        ("west", "Main Street", 138.9, false),
        ("east", "Main Street", 138.9, false),
        ("north", "Side Street", 83.3, true),
    ] {
        let approach = from(&results, compass);
        assert_eq!(
            (approach.unit.as_str(), approach.street.as_str(), approach.needed_m, approach.passes),
            ("Mast", street, needed_m, passes)
        );
        // The stop line is 5 m from the unit, and the check takes steps of 2 m.
        assert!(
            if passes { approach.reached_m == needed_m } else { (93.0..=95.0).contains(&approach.reached_m) },
            "{approach:?}"
        );
        assert_eq!((approach.blocked_by, approach.cure_height_m), ((!passes).then_some(Hindrance::Distance), None));
    }
    assert_eq!(
        ["6.8", "6.9", "11.5"].map(|lead_s| with(&format!("SignalInformation(lead_s: {lead_s})")).services[0].passed),
        [4, 2, 0]
    );
}

#[test]
fn lowest_mast_that_cures_an_approach_is_no_higher_than_the_one_that_sees_over_the_building() {
    let with = |height_m: f64| {
        let radio = "radio: (tx_power_dbm: 14.0, shadowing: Off, vehicle_blocking: Off)";
        let results = junction(
            &[[-300.0, -25.0, -2.0, -10.0]],
            &format!("{radio}, {}, services: [SignalInformation()]", unit([-20.0, -30.0], height_m)),
        );
        from(&results, "west").clone()
    };
    let low = with(2.0);
    assert_eq!((low.passes, low.blocked_by), (false, Some(Hindrance::Buildings)));
    // The far wall stands two thirds of the way to each vehicle, so 12 m see over it to an antenna at 1.5 m.
    let cure_m = low.cure_height_m.unwrap();
    assert!((5.0..=13.0).contains(&cure_m) && with(cure_m).passes && !with(cure_m - 1.0).passes, "{cure_m}");
}

#[test]
fn junction_is_blind_if_a_corner_reaches_the_line_between_the_vehicles_and_a_relay_cures_it() {
    let with = |back_m: f64, keys: &str| {
        junction(&[[-200.0, back_m, -back_m, 200.0]], &format!("{DISK}, services: [CrossingWarning()], {keys}"))
    };
    // After 3 s the two are 41.7 m and 25 m from the middle, and their line crosses the corner's diagonal at 15.6 m.
    assert!(with(16.5, "").blind_crossings.is_empty());
    let results = with(14.5, "");
    let [blind] = &results.blind_crossings[..] else { panic!("{:?}", results.blind_crossings) };
    assert!(
        blind.name.contains("Main Street")
            && blind.name.contains("Side Street")
            && ["west", "north"].iter().all(|own| blind.from.contains(&own.to_string()))
    );
    assert_eq!(
        (blind.reception, blind.blocked_by, blind.relay_helps, results.services[0].passed),
        (0.0, Hindrance::Buildings, true, 0)
    );
    // The second unit stands behind the same corner.
    let relayed = [[0.0, 0.0], [-60.0, 0.0]].map(|at| with(14.5, &unit(at, 1.5)).services[0].passed);
    assert_eq!(relayed, [1, 0]);
}

#[test]
fn crossing_check_gives_the_reception_of_two_vehicles_that_broadcast_from_those_places() {
    let (folder, mut receptions) = (tempfile::tempdir().unwrap(), Vec::new());
    for power_dbm in [12.0, 17.0, 22.0] {
        let town = format!(
            "map: Grid(columns: 2, rows: 2, block_m: 400.0, stub_m: 200.0), radio: (tx_power_dbm: {power_dbm})"
        );
        let checked = results(&format!(
            "{town}, traffic: Generated(vehicles: 4), duration_s: 1.0, seeds: 1, services: [CrossingWarning(reception: 1.0)]"
        ));
        let blind = &checked.blind_crossings[0];
        let vehicles = [Point::X, Point::Y]
            .map(|way| blind.position + way * 3.0 * 50.0 / 3.6)
            .map(|at| format!(r#"<vehicle id="{}" x="{}" y="{}"/>"#, at.x, at.x, at.y));
        let (file, steps) = (
            folder.path().join("two.xml"),
            (0..4).map(|time| format!(r#"<timestep time="{time}">{}</timestep>"#, vehicles.concat())),
        );
        std::fs::write(&file, format!("<fcd-export>{}</fcd-export>", steps.collect::<String>())).unwrap();
        let ran = results(&format!(
            "{town}, traffic: Trace(file: {file:?}), duration_s: 1.0, seeds: 300, awareness: Periodic()"
        ));
        let heard = ran.awareness.unwrap().vehicles.unwrap().reception;
        assert!(
            (heard.mean.unwrap() - blind.reception).abs() <= 1.5 * heard.ci95.unwrap() + 0.01,
            "{heard:?} {}",
            blind.reception
        );
        receptions.push(blind.reception);
    }
    assert!(receptions[2] - receptions[0] > 0.3, "{receptions:?}");
}

#[test]
fn signal_check_expects_what_driving_vehicles_receive_and_blames_a_crowded_channel() {
    let with = |keys: &str| {
        let town = "map: Grid(columns: 3, rows: 3, block_m: 200.0, signals: true), traffic: Generated(vehicles: 120), duration_s: 6.0";
        results(&format!("{town}, roadside: (units: [(at: Xy(200, 200))]), services: [SignalInformation()], {keys}"))
            .approaches
    };
    let weak = with("radio: (tx_power_dbm: 2.0), seeds: 12");
    let mean = |share: fn(&ApproachResult) -> Option<f64>| {
        weak.iter().map(|own| share(own).unwrap() * own.offered as f64).sum::<f64>()
            / weak.iter().map(|own| own.offered as f64).sum::<f64>()
    };
    let (simulated, expected) = (mean(|own| own.simulated), mean(|own| own.expected));
    assert!(expected < 0.9 && (simulated - expected).abs() < 0.03, "{simulated} {expected}");

    let disk = "radio: (propagation: Disk(range_m: 200.0), edca: false), seeds: 1";
    assert!(with(disk).iter().all(|own| own.passes && own.simulated != Some(0.0)));
    let crowded = with(&format!("{disk}, awareness: Periodic(rate_hz: 50.0, bytes: 800)"));
    assert!(
        crowded.len() == 4 && crowded.iter().all(|own| own.blocked_by == Some(Hindrance::ChannelLoad)),
        "{crowded:?}"
    );
}
