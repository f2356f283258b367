//! The experiments on highways.

use streetlink_radio::{Fading, Propagation};

use super::{Claim, ExperimentRunner, Figure};
use crate::results::{NextHops, ProtocolResult};
use crate::{Estimate, Flows, MapSource, Results};

/// In the order of the study's protocols.
const PROTOCOLS: [&str; 3] = ["CBF", "greedy", "AODV"];

pub(super) fn fading(runner: &ExperimentRunner<'_>) -> Option<Vec<Claim>> {
    let runs = [
        ("without fading", runner.run(|study| study.radio.fading = Fading::Off)?),
        ("with fading", runner.run(|_| {})?),
    ];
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

pub(super) fn partitions(runner: &ExperimentRunner<'_>) -> Option<Vec<Claim>> {
    let count = |oncoming: bool, range_m: f64| {
        let results = runner.run(|study| {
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

pub(super) fn anticipation(runner: &ExperimentRunner<'_>) -> Option<Vec<Claim>> {
    let results = runner.run(|_| {})?;
    // The study's protocols, in its order.
    let [plain, passive, active, defensive] = [0, 1, 2, 3].map(|index| results.protocols[index].next_hops);
    let error = |hops: Option<NextHops>| Some([Figure::new("position error, m", hops?.error_m)]);
    let misses = [("plain", plain?), ("passive", passive?), ("active", active?), ("defensive", defensive?)];
    Some(vec![
        Claim::new(
            "At 6 s beacons, plain greedy forwarding is about 100 m wrong about its next hop",
            error(plain)?,
            "the interval meets 75 to 125",
            |ours| ours[0].meets(75.0, 125.0),
        ),
        Claim::new("With passive anticipation, 5 m", error(passive)?, "the interval meets 3.75 to 6.25", |ours| {
            ours[0].meets(3.75, 6.25)
        }),
        Claim::new("With active anticipation, under 0.5 m", error(active)?, "the interval reaches below 0.5", |ours| {
            ours[0].low() < 0.5
        }),
        Claim::new(
            "With defensive selection, 4.5 to 5 m",
            error(defensive)?,
            "the interval meets 3.4 to 6.25",
            |ours| ours[0].meets(3.4, 6.25),
        ),
        Claim::new(
            "Passive anticipation chooses a hop that is out of reach 2% of the time, and the active and the defensive never",
            misses.map(|(name, hops)| Figure::new(format!("out of reach, {name}"), hops.out_of_reach)),
            "the passive interval reaches below 0.025, and the other two below 0.005",
            |ours| ours[1].low() < 0.025 && ours[2..].iter().all(|share| share.low() < 0.005),
        ),
    ])
}

pub(super) fn dsr(runner: &ExperimentRunner<'_>) -> Option<Vec<Claim>> {
    const DISTANCES_M: [f64; 3] = [500.0, 2500.0, 4500.0];
    let within = |distance_m: f64| {
        runner.run(|study| {
            if let Flows::Random(flows) = &mut study.flows {
                flows.max_distance_m = distance_m;
            }
        })
    };
    let runs: Vec<Results> = DISTANCES_M.into_iter().map(within).collect::<Option<_>>()?;
    let each = |protocol: usize, label: &str, figure: fn(&ProtocolResult) -> Estimate| -> Vec<Figure> {
        let at = |(run, distance_m): (&Results, f64)| {
            Figure::new(format!("{label} within {distance_m} m"), figure(&run.protocols[protocol]))
        };
        runs.iter().zip(DISTANCES_M).map(at).collect()
    };
    let delivery = |protocol| each(protocol, "delivered of reachable", |result| result.figures.delivered_of_reachable);
    let bytes = [(0, "greedy"), (1, "DSR")]
        .map(|(protocol, name)| each(protocol, &format!("bytes per packet, {name}"), |result| result.bytes_per_packet));
    Some(vec![
        Claim::new(
            "Greedy forwarding with RLS stays near 100% out to 4.5 km",
            delivery(0),
            "every interval reaches 0.98",
            |ours| ours.iter().all(|delivery| delivery.high() >= 0.98),
        ),
        Claim::new(
            "DSR's delivery falls with the distance",
            delivery(1),
            "the means fall, and the last interval lies under the first",
            |ours| ours.is_sorted_by(|near, far| near.mean() > far.mean()) && ours[2].high() < ours[0].low(),
        ),
        Claim::new(
            "DSR sends more bytes at every distance",
            bytes.concat(),
            "its mean is the higher at each",
            |ours| ours.iter().zip(&ours[DISTANCES_M.len()..]).all(|(greedy, dsr)| greedy.mean() < dsr.mean()),
        ),
    ])
}
