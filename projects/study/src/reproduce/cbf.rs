//! CBF against greedy forwarding as nodes move faster.

use super::{Claim, ExperimentRunner, Figure};
use crate::{Results, Traffic};

const SPEEDS_MPS: [f64; 4] = [0.0, 10.0, 30.0, 50.0];
/// In the order of the study's protocols, which ends with greedy forwarding.
const SCHEMES: [&str; 3] = ["area", "active", "basic"];

pub(super) fn mobility(runner: &ExperimentRunner<'_>) -> Option<Vec<Claim>> {
    let at_speed = |speed_mps: f64| {
        runner.run(|study| {
            if let Traffic::RandomWaypoint(waypoint) = &mut study.traffic {
                waypoint.max_speed_mps = speed_mps;
            }
            study.protocols.truncate(SCHEMES.len() + usize::from(speed_mps == 50.0));
        })
    };
    let runs: Vec<Results> = SPEEDS_MPS.into_iter().map(at_speed).collect::<Option<_>>()?;
    let each = |unit: &str, figure: fn(&crate::results::ProtocolResult) -> crate::Estimate| -> Vec<Figure> {
        let pairs = (0..SCHEMES.len()).flat_map(|scheme| runs.iter().zip(SPEEDS_MPS).map(move |run| (scheme, run)));
        pairs
            .map(|(scheme, (run, speed))| {
                Figure::new(format!("{unit}, {} at {speed} m/s", SCHEMES[scheme]), figure(&run.protocols[scheme]))
            })
            .collect()
    };
    let bytes = each("bytes per packet", |result| result.bytes_per_packet);
    let speeds = SPEEDS_MPS.len();
    Some(vec![
        Claim::new(
            "CBF delivers nearly all packets at up to 50 m/s",
            each("delivery", |result| result.figures.delivery_ratio),
            "every interval reaches 0.95",
            |ours| ours.iter().all(|delivery| delivery.high() >= 0.95),
        ),
        Claim::new(
            "Greedy forwarding without the callback and with 2 s beacons falls to 0.2 at 50 m/s",
            [Figure::new("delivery", runs[speeds - 1].protocols[SCHEMES.len()].figures.delivery_ratio)],
            "the interval meets 0.15 to 0.25",
            |ours| ours[0].meets(0.15, 0.25),
        ),
        Claim::new(
            "Bytes on air rank area < active < basic",
            bytes.clone(),
            "the means rank so at every speed",
            |ours| ours.iter().zip(&ours[speeds..]).all(|(less, more)| less.mean() < more.mean()),
        ),
        Claim::new(
            "Bytes on air are nearly flat in speed",
            bytes.chunks(speeds).flat_map(|scheme| [scheme[0].clone(), scheme[speeds - 1].clone()]).collect::<Vec<_>>(),
            "at 50 m/s each is within 25% of its figure at rest",
            |ours| ours.chunks(2).all(|pair| (pair[1].mean() / pair[0].mean() - 1.0).abs() <= 0.25),
        ),
    ])
}
