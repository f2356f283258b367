//! From the seeds' tallies of awareness messages to their figures.

use std::collections::BTreeMap;

use streetlink_radio::Hearing;
use streetlink_sim::{AwarenessTally, BIN_M, FINE_BIN_M, Histogram, LOAD_CELL_M, MessageTally, ReceptionCell};

use super::Summary;
use crate::Estimate;
use crate::results::statistics::ratio;
use crate::results::{AwarenessResult, Durations, MessageBin, MessageLosses, Messages, ReceptionBin};

const GOOD_RECEPTION: f64 = 0.9;

impl Summary<'_> {
    pub(super) fn awareness(&self) -> Option<AwarenessResult> {
        let tallies: Vec<&AwarenessTally> = self.seeds.iter().filter_map(|seed| seed.awareness.as_ref()).collect();
        let busy = Estimate::of(tallies.iter().map(|tally| ratio(tally.busy_s, tally.node_s)));
        let bin = |bin: usize| ReceptionBin {
            from_m: bin as f64 * BIN_M,
            to_m: (bin + 1) as f64 * BIN_M,
            ratio: ratio(
                tallies.iter().map(|tally| tally.received[bin] as f64).sum(),
                tallies.iter().map(|tally| tally.offered[bin] as f64).sum(),
            ),
        };
        let of = |senders: fn(&AwarenessTally) -> Option<&MessageTally>| {
            let seeds: Vec<&MessageTally> = tallies.iter().map(|tally| senders(tally)).collect::<Option<_>>()?;
            Some(messages(&seeds, self.inputs.study.measuring.within_m))
        };
        Some(AwarenessResult {
            busy_ratio: busy.mean,
            busy_ratio_ci95: busy.ci95,
            controlled_busy_ratio: Some(Estimate::of(tallies.iter().map(|tally| tally.controlled_busy_ratio)))
                .filter(|ratio| ratio.mean.is_some()),
            reception_by_distance: (0..tallies.first()?.offered.len()).map(bin).collect(),
            vehicles: of(|tally| tally.of_vehicles.as_ref()),
            units: of(|tally| tally.of_units.as_ref()),
        })
    }

    /// If the margin leaves no message.
    pub(super) fn awareness_warning(&self) -> Option<String> {
        let tallies = self.seeds.iter().filter_map(|seed| seed.awareness.as_ref());
        let counts: Vec<u64> = tallies
            .flat_map(|tally| tally.of_vehicles.iter().chain(&tally.of_units))
            .map(|tally| tally.messages)
            .collect();
        let margin_m = self.inputs.study.measuring.margin_m;
        (margin_m > 0.0 && counts.iter().max() == Some(&0))
            .then(|| format!("No awareness message is sent more than {margin_m} m from the edge of the map, so none is measured. Lower `margin_m`."))
    }
}

fn share(counts: &[u64; 5], hearing: Hearing) -> Option<f64> {
    ratio(counts[hearing as usize] as f64, counts.iter().sum::<u64>() as f64)
}

/// The reception and the losses, from the counts of each seed.
fn fates(seeds: &[[u64; 5]]) -> (Estimate, MessageLosses) {
    let [too_weak, reception, collision, half_duplex, held_back] =
        Hearing::ALL.map(|hearing| Estimate::of(seeds.iter().map(|counts| share(counts, hearing))));
    (reception, MessageLosses { too_weak, collision, half_duplex, held_back })
}

fn messages(seeds: &[&MessageTally], within_m: f64) -> Messages {
    let bin = |bin: usize| {
        let counts: Vec<[u64; 5]> = seeds.iter().filter_map(|seed| seed.by_distance.get(bin).copied()).collect();
        let ((reception, losses), from_m) = (fates(&counts), bin as f64 * FINE_BIN_M);
        MessageBin { from_m, to_m: from_m + FINE_BIN_M, offered: counts.iter().flatten().sum(), reception, losses }
    };
    let by_distance: Vec<MessageBin> = (0..seeds.first().map_or(0, |seed| seed.by_distance.len())).map(bin).collect();
    let reached =
        by_distance.iter().filter(|bin| bin.offered > 0).take_while(|bin| bin.reception.mean >= Some(GOOD_RECEPTION));
    let near: Vec<[u64; 5]> = seeds.iter().map(|seed| seed.near).collect();
    let (reception, losses) = fates(&near);
    Messages {
        rate_hz: Estimate::of(seeds.iter().map(|seed| ratio(seed.messages as f64, seed.sender_s))),
        bytes: Estimate::of(seeds.iter().map(|seed| ratio(seed.bytes as f64, seed.messages as f64))),
        reach_m: reached.last().map_or(0.0, |bin| bin.to_m),
        by_distance,
        within_m,
        reception,
        reception_by_seed: near.iter().map(|counts| share(counts, Hearing::Received)).collect(),
        losses,
        gap_ms: durations(seeds.iter().map(|seed| &seed.gaps)),
        latency_ms: durations(seeds.iter().map(|seed| &seed.latencies)),
        cells: cells(seeds),
    }
}

fn durations<'a>(seeds: impl Iterator<Item = &'a Histogram> + Clone) -> Durations {
    let [p50, p95, p99] =
        [0.5, 0.95, 0.99].map(|share| Estimate::of(seeds.clone().map(|seed| seed.percentile_ms(share))));
    let mut all = Histogram::default();
    seeds.for_each(|seed| all.add(seed));
    Durations { p50, p95, p99, percentiles: all.percentiles_ms() }
}

fn cells(seeds: &[&MessageTally]) -> Vec<ReceptionCell> {
    let mut sums: BTreeMap<[i32; 2], ReceptionCell> = BTreeMap::new();
    for cell in seeds.iter().flat_map(|seed| &seed.cells) {
        let sum = sums.entry((cell.centre / LOAD_CELL_M).floor().to_array().map(|index| index as i32)).or_default();
        sum.centre += cell.centre * cell.offered as f64;
        (sum.offered, sum.received) = (sum.offered + cell.offered, sum.received + cell.received);
    }
    sums.into_values().map(|sum| ReceptionCell { centre: (sum.centre / sum.offered as f64).round(), ..sum }).collect()
}
