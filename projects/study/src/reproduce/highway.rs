//! The experiments on highways.

use streetlink_radio::{Fading, Propagation};

use super::{Claim, Figure, Lab};
use crate::results::ProtocolResult;
use crate::{Estimate, MapSource};

/// In the order of the study's protocols.
const PROTOCOLS: [&str; 3] = ["CBF", "greedy", "AODV"];

pub(super) fn fading(lab: &Lab<'_>) -> Option<Vec<Claim>> {
    let runs =
        [("without fading", lab.run(|study| study.radio.fading = Fading::Off)?), ("with fading", lab.run(|_| {})?)];
    // For each run in turn, a figure of each of the protocols.
    let each = |protocols: &[usize], unit: &str, figure: fn(&ProtocolResult) -> Estimate| -> Vec<Figure> {
        let pairs = runs.iter().flat_map(|run| protocols.iter().map(move |&protocol| (run, protocol)));
        pairs
            .map(|((name, run), index)| {
                Figure::new(format!("{unit}, {} {name}", PROTOCOLS[index]), figure(&run.protocols[index]))
            })
            .collect()
    };
    let delivery =
        |protocols: &[usize]| each(protocols, "delivered of reachable", |result| result.figures.delivered_of_reachable);
    let nearly_all = |published, protocol| {
        Claim::new(published, delivery(&[protocol]), "both intervals reach 0.997", |ours| {
            ours.iter().all(|figure| figure.high() >= 0.997)
        })
    };
    Some(vec![
        nearly_all("CBF delivers over 99.7% out to 4.5 km, with and without Nakagami fading", 0),
        nearly_all("So does greedy forwarding", 1),
        Claim::new(
            "AODV delivers the least, and less still with fading",
            delivery(&[0, 1, 2]),
            "the means rank so",
            |ours| {
                ours.chunks(3).all(|run| run[2].mean() < run[0].mean().min(run[1].mean()))
                    && ours[5].mean() < ours[2].mean()
            },
        ),
        Claim::new(
            "CBF puts the least load on the channel",
            each(&[0, 1, 2], "bytes per packet", |result| result.bytes_per_packet),
            "its interval lies under both others, with and without fading",
            |ours| ours.chunks(3).all(|run| run[0].high() < run[1].low().min(run[2].low())),
        ),
    ])
}

pub(super) fn partitions(lab: &Lab<'_>) -> Option<Vec<Claim>> {
    let count = |oncoming: bool, range_m: f64| {
        let results = lab.run(|study| {
            if let MapSource::Highway(highway) = &mut study.map {
                highway.oncoming = oncoming;
            }
            study.radio.propagation = Propagation::Disk { range_m };
        });
        Some([Figure::new("partitions", results?.connectivity.partitions)])
    };
    Some(vec![
        Claim::new(
            "At 250 m, one direction falls into about 7 partitions",
            count(false, 250.0)?,
            "the interval meets 6 to 8",
            |ours| ours[0].meets(6.0, 8.0),
        ),
        Claim::new("With oncoming traffic, about 2", count(true, 250.0)?, "the interval meets 1.5 to 2.5", |ours| {
            ours[0].meets(1.5, 2.5)
        }),
        Claim::new(
            "At 400 m, both directions together are not partitioned",
            count(true, 400.0)?,
            "the mean is under 1.25",
            |ours| ours[0].mean() < 1.25,
        ),
    ])
}
