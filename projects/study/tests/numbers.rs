//! No number of a study may be anything but a number in its range.

#![cfg(test)]

use streetlink_protocols::ProtocolSpec;
use streetlink_protocols::location::Service;
use streetlink_study::{Inputs, Study};

const GRID: &str = r#"Study(version: 1, map: Grid(columns: 2, rows: 2), traffic: Generated(vehicles: 10),
    radio: (rate_mbps: 6.0, frequency_ghz: 5.9, carrier_sense_dbm: -90.0, propagation: LogDistance(exponent: 2.5),
        fading: Nakagami(m: 3.0), obstacles: Corridors(width_m: 30.0)),
    awareness: Periodic(), flows: Between(places: [(from: Xy(0, 0), to: Xy(400, 0))]),
    roadside: (tx_power_dbm: 20.0, units: [(at: Xy(0, 0), tx_power_dbm: 20.0)]),
    plan: (goal: Budget(5.0), signalised_cost: 2.0),
    hazard: (area: Circle(centre: Xy(0, 0), radius_m: 100.0), at: Xy(0, 0), schemes: [Flooding(), Contention(), HopScoped()]),
    sweep: (values: [0.5, 1.0], within_m: 100.0))"#;
const HIGHWAY: &str = "Study(version: 1, map: Highway(length_km: 1.0), radio: (propagation: Disk(range_m: 250.0)),
    hazard: (area: Polygon([Xy(0, -50), Xy(500, -50), Xy(500, 50)])))";
const PLANE: &str =
    "Study(version: 1, map: Plane, traffic: RandomWaypoint(), flows: ToRoadside(), plan: (goal: Target(0.9)))";

#[test]
fn every_number_is_refused_as_nan_as_infinite_and_as_hugely_negative() {
    let (mut tried, mut accepted) = (0, Vec::new());
    for (text, location) in [GRID, HIGHWAY, PLANE].into_iter().zip(Service::all().into_iter().skip(1)) {
        let protocols = if text == PLANE { ProtocolSpec::all().to_vec() } else { ProtocolSpec::all()[..1].to_vec() };
        let text = Study { location, protocols, ..Study::parse(text, "").unwrap() }.to_ron();
        let loads = |text: &str| Study::parse(text, "").and_then(|study| Inputs::load(study, "")).is_ok();
        assert!(loads(&text));
        for word in text.split(|letter: char| letter.is_whitespace() || "()[],".contains(letter)) {
            let start = word.as_ptr().addr() - text.as_ptr().addr();
            for wrong in ["NaN", "inf", "-inf", "-1e30"].into_iter().filter(|_| word.parse::<f64>().is_ok()) {
                tried += 1;
                if loads(&[&text[..start], wrong, &text[start + word.len()..]].concat()) {
                    accepted.push(format!("{}{wrong}", &text[start.saturating_sub(40)..start]));
                }
            }
        }
    }
    assert!(tried > 900 && accepted.is_empty(), "{tried}: {accepted:#?}");
}
