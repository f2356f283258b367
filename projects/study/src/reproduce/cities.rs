//! The experiments on streets.

use streetlink_radio::Access;

use super::{Claim, ExperimentRunner, Figure, gap, lead, mean_over};
use crate::{Results, Traffic};

fn delivery(label: &str, results: &Results, protocol: usize) -> Figure {
    Figure::new(label, results.protocols[protocol].figures.delivery_ratio)
}

pub(super) fn gpcr(runner: &ExperimentRunner<'_>) -> Option<Vec<Claim>> {
    let runs = [runner.run(|_| {})?];
    let hops = |label, protocol: usize| Figure::new(label, runs[0].protocols[protocol].figures.hops);
    Some(vec![
        Claim::new(
            "GPCR delivers more than GPSR",
            [
                delivery("GPCR", &runs[0], 0),
                delivery("GPSR", &runs[0], 1),
                Figure::new("paired difference", lead(&runs, 0, 1)),
            ],
            "the difference is significantly above 0",
            |ours| ours[2].low() > 0.0,
        ),
        Claim::new("GPCR's packets take more hops", [hops("GPCR", 0), hops("GPSR", 1)], "the mean is higher", |ours| {
            ours[0].mean() > ours[1].mean()
        }),
    ])
}

pub(super) fn river(runner: &ExperimentRunner<'_>) -> Option<Vec<Claim>> {
    const VEHICLES: [u32; 3] = [100, 200, 300];
    // The study's protocols, in its order.
    let [recovery, recalculation, both, neither, strict_river, short_path, strict_short_path, gpsr] =
        std::array::from_fn(|index| index);
    let with = |count| runner.run(|study| study.traffic = Traffic::Generated { vehicles: Some(count), roaming: true });
    let runs: Vec<Results> = VEHICLES.into_iter().map(with).collect::<Option<_>>()?;

    // At each density, the paired difference as a share of the baseline's delivery; then the mean of those.
    let gain = |name: &str, baseline: usize| {
        let share = mean_over(&runs, |run, seed| {
            Some(gap(run, seed, recovery, baseline)? / run.protocols[baseline].figures.delivery_ratio.mean?)
        });
        let mut figures = vec![Figure::new("gain, as a share", share)];
        for (run, count) in runs.iter().zip(VEHICLES) {
            figures.extend(
                [("RIVER", recovery), (name, baseline)]
                    .map(|(name, protocol)| delivery(&format!("{name} with {count} vehicles"), run, protocol)),
            );
        }
        figures
    };
    let strategies = [("recalculation", recalculation), ("both", both), ("neither", neither)];
    let optimised = [("RIVER", recovery, strict_river), ("Short-Path", short_path, strict_short_path)]
        .into_iter()
        .flat_map(|(name, with, without)| {
            runs.chunks(1).zip(VEHICLES).map(move |(run, count)| {
                Figure::new(format!("gain of {name} with {count} vehicles"), lead(run, with, without))
            })
        });
    Some(vec![
        Claim::new(
            "RIVER delivers on average 45% more than Short-Path",
            gain("Short-Path", short_path),
            "the interval meets 0.34 to 0.56",
            |ours| ours[0].meets(0.34, 0.56),
        ),
        Claim::new(
            "RIVER delivers on average 103% more than GPSR",
            gain("GPSR", gpsr),
            "the interval meets 0.77 to 1.29",
            |ours| ours[0].meets(0.77, 1.29),
        ),
        Claim::new(
            "Recovery is RIVER's best strategy",
            strategies.map(|(name, other)| Figure::new(format!("lead over {name}"), lead(&runs, recovery, other))),
            "no other is significantly better",
            |ours| ours.iter().all(|lead| lead.high() >= 0.0),
        ),
        Claim::new(
            "The anchor optimisations always help",
            optimised.collect::<Vec<_>>(),
            "every mean gain is above 0",
            |ours| ours.iter().all(|gain| gain.mean() > 0.0),
        ),
    ])
}

pub(super) fn mirp(runner: &ExperimentRunner<'_>) -> Option<Vec<Claim>> {
    let real = delivery("delivery with 802.11b", &runner.run(|_| {})?, 0);
    let ideal = delivery("delivery with ideal access", &runner.run(|study| study.radio.access = Access::Ideal)?, 0);
    Some(vec![
        Claim::new(
            "MIRP without retries delivers 35 to 60%",
            [real.clone()],
            "the interval meets 0.35 to 0.60",
            |ours| ours[0].meets(0.35, 0.6),
        ),
        Claim::new("It does far better with an ideal MAC", [real, ideal], "the mean is at least 0.2 higher", |ours| {
            ours[1].mean() >= ours[0].mean() + 0.2
        }),
    ])
}
