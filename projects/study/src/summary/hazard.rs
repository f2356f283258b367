//! The figures of a hazard's warnings.

use serde::{Deserialize, Serialize};
use streetlink_mapdata::Remedy;
use streetlink_protocols::geocast::Scheme;
use streetlink_sim::{Miss, WarningTally};

use super::Summary;
use crate::Estimate;
use crate::results::statistics::{percentile, ratio};
use crate::results::{HazardResult, SchemeResult, WarnedBy};

/// The times of the curve in each decade from 0.1 ms on, in tenths.
const STEPS: [u32; 10] = [10, 12, 15, 20, 25, 30, 40, 50, 60, 80];

/// The warnings of one seed. Counts of vehicles are sums over them.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct HazardOutcome {
    pub(crate) sent: usize,
    pub(crate) audience: u64,
    pub(crate) reachable: u64,
    pub(crate) unequipped: u64,
    pub(crate) schemes: Vec<WarningTally>,
}

impl Summary<'_> {
    pub(super) fn hazard(&self, warnings: &mut Vec<String>) -> Option<HazardResult> {
        let (hazard, (zone, position)) = self.inputs.study.hazard.as_ref().zip(self.inputs.hazard.as_ref())?;
        let seeds: Vec<&HazardOutcome> = self.seeds.iter().map(|seed| &seed.hazard).collect();
        let (sent, wanted) =
            (seeds.iter().map(|seed| seed.sent).sum::<usize>(), hazard.warnings as usize * seeds.len());
        if sent < wanted {
            let upshot = if sent == 0 {
                Remedy::MoveHazard.wording()
            } else {
                "Only the rest count, so the figures make the area look better warned than it is"
            };
            warnings.push(format!(
                "{} of {wanted} hazard warnings are not sent, because no equipped vehicle is within {} m of the hazard. {upshot}.",
                wanted - sent,
                hazard.sender_within_m
            ));
        }
        if sent > 0 && seeds.iter().all(|seed| seed.audience == 0) {
            warnings.push("No equipped vehicle is in the hazard's area to be warned.".to_owned());
        }
        let scheme = |(index, scheme)| scheme_result(&seeds, index, (Scheme::name(scheme), hazard.label_of(scheme)));
        Some(HazardResult {
            outline: zone.outline().iter().map(|corner| (*corner * 10.0).round() / 10.0).collect(),
            position: (*position * 10.0).round() / 10.0,
            warnings_sent: sent as u64,
            audience: Estimate::of(seeds.iter().map(|seed| ratio(seed.audience as f64, seed.sent as f64))),
            reachable_ratio: Estimate::of(seeds.iter().map(|seed| ratio(seed.reachable as f64, seed.audience as f64))),
            schemes: hazard.schemes.iter().enumerate().map(scheme).collect(),
        })
    }
}

fn scheme_result(seeds: &[&HazardOutcome], index: usize, (name, label): (&str, String)) -> SchemeResult {
    let estimate = |figure: &dyn Fn(&HazardOutcome, &WarningTally) -> Option<f64>| {
        Estimate::of(seeds.iter().map(|seed| figure(seed, &seed.schemes[index])))
    };
    let tallies = || seeds.iter().map(|seed| &seed.schemes[index]);
    let warned_by = |time_ms: f64| {
        estimate(&|seed, tally| {
            ratio(tally.delays_ms.partition_point(|&delay_ms| delay_ms <= time_ms) as f64, seed.audience as f64)
        })
    };
    let times_ms: Vec<f64> =
        (0..6).flat_map(|decade| STEPS.map(|step| f64::from(step * 10u32.pow(decade)) / 100.0)).collect();
    let last_ms = tallies().filter_map(|tally| tally.delays_ms.last().copied()).fold(0.0, f64::max);
    let times_ms = times_ms.iter().take(1 + times_ms.partition_point(|&time_ms| time_ms < last_ms));
    SchemeResult {
        name: name.to_owned(),
        label,
        warned_ratio: warned_by(f64::INFINITY),
        warned_of_reachable: estimate(&|seed, tally| ratio(tally.warned_reachable as f64, seed.reachable as f64)),
        warned_of_all_vehicles: estimate(&|seed, tally| {
            ratio(tally.delays_ms.len() as f64, (seed.audience + seed.unequipped) as f64)
        }),
        delay_p50_ms: estimate(&|_, tally| percentile(&tally.delays_ms, 0.5)),
        delay_p95_ms: estimate(&|_, tally| percentile(&tally.delays_ms, 0.95)),
        frames_per_warning: estimate(&|seed, tally| ratio(tally.frames as f64, seed.sent as f64)),
        bytes_per_warning: estimate(&|seed, tally| ratio(tally.bytes as f64, seed.sent as f64)),
        warned: tallies().map(|tally| tally.delays_ms.len() as u64).sum(),
        misses: Miss::ALL.map(|miss| (miss, tallies().map(|tally| tally.misses[miss as usize]).sum())).into(),
        by_time: times_ms.map(|&time_ms| WarnedBy { time_ms, ratio: warned_by(time_ms) }).collect(),
    }
}
