//! The experiments on highways.

use streetlink_radio::{Fading, Propagation};

use super::claim::Test;
use super::series::{BYTES, DELAY_MS, HOPS, Measure, OF_REACHABLE, Series, lead, rise};
use super::{Claim, ExperimentRunner, Figure};
use crate::results::{DistanceBin, NextHops};
use crate::{Estimate, Flows, MapSource, Results};

pub(super) fn fading(runner: &ExperimentRunner<'_>) -> Option<Vec<Claim>> {
    /// In the order of the study's protocols.
    const NAMES: [&str; 3] = ["CBF", "greedy", "AODV"];
    let [cbf, greedy, aodv] = [0, 1, 2];
    let (steady, faded) = (runner.run(|study| study.radio.fading = Fading::Off)?, runner.run(|_| {})?);
    let runs = [("without fading", &steady), ("with fading", &faded)];
    let round_trips = |protocol: usize, (name, run): (&str, &Results)| {
        let result = &run.protocols[protocol];
        let shares = result.replies.iter().flat_map(|replies| &replies.round_trips_by_distance);
        let figure = |(bin, share): (&DistanceBin, &Estimate)| {
            Figure::share(format!("round trips at {} to {} m {name}", bin.from_m, bin.to_m), *share)
        };
        // A few pairs drift out of the distances at which they were drawn.
        let drawn = result.by_distance.iter().zip(shares).filter(|(bin, _)| bin.from_m >= 500.0 && bin.to_m <= 4500.0);
        drawn.map(figure).collect::<Vec<_>>()
    };
    let nearly_all = |published, protocol, run| Claim::new(published, Test::AtLeast(0.997), round_trips(protocol, run));
    let gaps = |(quantity, measure): (&str, Measure), pairs: [[usize; 2]; 2]| {
        let gap = |(name, run): (&str, &Results), pair: [usize; 2]| {
            let [more, less] = pair.map(|protocol| NAMES[protocol]);
            Figure::new(format!("{quantity}, {more} less {less} {name}"), lead(run, pair, measure).estimate())
        };
        runs.into_iter().flat_map(|run| pairs.map(|pair| gap(run, pair))).collect::<Vec<_>>()
    };
    let change = |label: &str, pair, protocol, measure| [Figure::new(label, rise(pair, protocol, measure).estimate())];
    Some(vec![
        nearly_all(
            "Without fading, CBF delivers over 99.7% there and back, at every distance out to 4.5 km",
            cbf,
            runs[0],
        ),
        nearly_all("So it does with Nakagami fading", cbf, runs[1]),
        nearly_all("Without fading, so does greedy forwarding", greedy, runs[0]),
        nearly_all("So it does with fading too", greedy, runs[1]),
        Claim::new(
            "AODV delivers the least",
            Test::Positive,
            gaps(("delivery", OF_REACHABLE), [[cbf, aodv], [greedy, aodv]]),
        ),
        Claim::new(
            "AODV delivers less still with fading",
            Test::Positive,
            change("delivery, without fading less with", [&steady, &faded], aodv, OF_REACHABLE),
        ),
        Claim::new(
            "CBF puts the least load on the channel",
            Test::Positive,
            gaps(("bytes per packet", BYTES), [[greedy, cbf], [aodv, cbf]]),
        ),
        Claim::new(
            "Fading raises the load of greedy forwarding",
            Test::Positive,
            change("bytes per packet, with fading less without", [&faded, &steady], greedy, BYTES),
        ),
        Claim::new(
            "Fading lets CBF take fewer hops",
            Test::Positive,
            change("hops, without fading less with", [&steady, &faded], cbf, HOPS),
        ),
        Claim::new(
            "AODV takes the longest",
            Test::Positive,
            gaps(("ms one way", DELAY_MS), [[aodv, cbf], [aodv, greedy]]),
        ),
        Claim::new(
            "Fading makes CBF faster",
            Test::Positive,
            change("ms one way, without fading less with", [&steady, &faded], cbf, DELAY_MS),
        ),
        Claim::new(
            "It makes greedy forwarding slower",
            Test::Positive,
            change("ms one way, with fading less without", [&faded, &steady], greedy, DELAY_MS),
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
        Claim::new("At 250 m, one direction falls into about 7 partitions", Test::About(7.0), count(false, 250.0)?),
        Claim::new("With oncoming traffic, about 2", Test::About(2.0), count(true, 250.0)?),
        Claim::new("At 400 m, both directions together are not partitioned", Test::About(1.0), count(true, 400.0)?),
    ])
}

pub(super) fn anticipation(runner: &ExperimentRunner<'_>) -> Option<Vec<Claim>> {
    /// In the order of the study's protocols.
    const NAMES: [&str; 4] = ["plain", "passive", "active", "defensive"];
    let [plain, passive, active, defensive] = [0, 1, 2, 3];
    let run = runner.run(|_| {})?;
    let next_hops: Vec<NextHops> = run.protocols.iter().map(|result| result.next_hops).collect::<Option<_>>()?;
    let error = |protocol: usize| [Figure::new("position error, m", next_hops[protocol].error_m)];
    let misses =
        |protocol: usize| Figure::share(format!("out of reach, {}", NAMES[protocol]), next_hops[protocol].out_of_reach);
    let delivery = |protocol: usize| {
        Figure::share(
            format!("delivered of reachable, {}", NAMES[protocol]),
            Series::of(&run, protocol, OF_REACHABLE).estimate(),
        )
    };
    let more_hops = |protocol: usize| {
        let gap = Series::hops_per_km(&run, protocol).minus(&Series::hops_per_km(&run, active));
        Figure::new(format!("hops per km, {} less active", NAMES[protocol]), gap.estimate())
    };
    let far = runner.run(|study| {
        study.protocols = vec![study.protocols[plain].clone(), study.protocols[active].clone()];
        if let Flows::Random(flows) = &mut study.flows {
            flows.min_distance_m = 6750.0;
        }
    })?;
    let more_bytes = Series::of(&far, 0, BYTES).gain_over(&Series::of(&far, 1, BYTES));
    Some(vec![
        Claim::new(
            "At 6 s beacons, plain greedy forwarding is about 100 m wrong about its next hop",
            Test::About(100.0),
            error(plain),
        ),
        Claim::new("With passive anticipation, 5 m", Test::About(5.0), error(passive)),
        Claim::new("With active anticipation, under 0.5 m", Test::AtMost(0.5), error(active)),
        Claim::new("With defensive selection, 4.5 to 5 m", Test::About(4.75), error(defensive)),
        Claim::new(
            "Passive anticipation chooses a hop that is out of reach at most 2% of the time",
            Test::AtMost(0.02),
            [misses(passive)],
        )
        .beside([misses(plain)]),
        // One in a thousand would not show in the published graphs.
        Claim::new(
            "Active anticipation and defensive selection never do",
            Test::AtMost(0.001),
            [active, defensive].map(misses),
        ),
        Claim::new("All three deliver every packet", Test::AtLeast(0.997), [passive, active, defensive].map(delivery)),
        Claim::new(
            "Active anticipation takes the fewest hops for each kilometre",
            Test::Positive,
            [plain, passive, defensive].map(more_hops),
        ),
        Claim::new(
            "Over 7 km, plain greedy forwarding sends nearly 20 MB where active anticipation sends 4.5",
            Test::About(15.5 / 4.5),
            [Figure::new("further bytes, as a share", more_bytes.estimate())],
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
    // The study's protocols, in its order.
    let [greedy, dsr] = [0, 1];
    let distances = || runs.iter().zip(DISTANCES_M);
    let delivery = |protocol: usize| {
        distances().map(move |(run, distance_m)| {
            Figure::share(
                format!("delivered of reachable within {distance_m} m"),
                Series::of(run, protocol, OF_REACHABLE).estimate(),
            )
        })
    };
    let falls = distances().zip(distances().skip(1)).map(|((near, near_m), (far, far_m))| {
        Figure::new(format!("delivery, {near_m} m less {far_m} m"), rise([near, far], dsr, OF_REACHABLE).estimate())
    });
    let more_bytes = distances().map(|(run, distance_m)| {
        Figure::new(
            format!("bytes per packet, DSR less greedy within {distance_m} m"),
            lead(run, [dsr, greedy], BYTES).estimate(),
        )
    });
    Some(vec![
        Claim::new("Greedy forwarding with RLS stays near 100% out to 4.5 km", Test::AtLeast(0.98), delivery(greedy)),
        Claim::new("DSR's delivery falls with the distance", Test::Positive, falls).beside(delivery(dsr)),
        Claim::new("DSR sends more bytes at every distance", Test::Positive, more_bytes),
    ])
}
