//! The figures of each protocol, and the differences between protocols.

use std::collections::BTreeMap;

use streetlink_protocols::{Parameters, ProtocolSpec};
use streetlink_sim::{Books, Fate, PacketRecord};

use super::figures::figures;
use super::{beliefs, services, spread};
use crate::results::statistics::{p_value, ratio, significant};
use crate::results::{Difference, DistanceBin, JunctionDetection, ProtocolResult};
use crate::{Estimate, Study};

/// Distance bins are this wide, or a multiple of it that keeps them within `MAX_BINS`.
const BIN_M: f64 = 250.0;
const MAX_BINS: f64 = 16.0;

fn delivered(seed: &Books) -> usize {
    seed.packets.iter().filter(|record| matches!(record.fate, Fate::Delivered { .. })).count()
}

pub(super) fn delivery_ratio(seed: &Books) -> Option<f64> {
    ratio(delivered(seed) as f64, seed.packets.len() as f64)
}

/// `tallies` holds, for each protocol, the books of each seed, and `waits_s` each seed's waits for a chain of contacts.
pub(super) fn results(study: &Study, tallies: &[Vec<&Books>], waits_s: &[&[Option<f64>]]) -> Vec<ProtocolResult> {
    study.protocols.iter().zip(tallies).map(|(protocol, seeds)| result(protocol, (seeds, waits_s), study)).collect()
}

fn result(protocol: &ProtocolSpec, (seeds, waits_s): (&[&Books], &[&[Option<f64>]]), study: &Study) -> ProtocolResult {
    let mut bytes_on_air = BTreeMap::new();
    for (kind, bytes) in seeds.iter().flat_map(|seed| &seed.bytes_on_air) {
        *bytes_on_air.entry(kind.to_lowercase().replace(' ', "_")).or_default() += bytes;
    }
    let bytes_per = |packets: fn(&Books) -> usize| {
        Estimate::of(
            seeds.iter().map(|seed| ratio(seed.bytes_on_air.values().sum::<u64>() as f64, packets(seed) as f64)),
        )
    };
    let by_distance = by_distance(seeds);
    ProtocolResult {
        name: protocol.name().to_owned(),
        label: study.label_of(protocol),
        extensions: protocol.extensions().into_iter().map(str::to_owned).collect(),
        figures: figures(seeds, |_| true),
        delivery_by_seed: seeds.iter().map(|seed| delivery_ratio(seed)).collect(),
        bytes_on_air,
        bytes_per_packet: bytes_per(|seed| seed.packets.len()),
        bytes_per_delivered: Some(bytes_per(delivered)),
        by_time_allowed: spread::by_time_allowed(seeds, waits_s, study),
        by_time: spread::by_time(seeds, study),
        delay_percentiles_ms: spread::delay_percentiles_ms(seeds),
        junction_detection: junction_detection(seeds),
        beliefs: beliefs::beliefs(seeds),
        masters: beliefs::masters(seeds),
        control_rate_hz: Some(services::control_rate_hz(seeds)),
        next_hops: services::next_hops(seeds),
        location: services::location(seeds, study),
        replies: study.replies.then(|| services::replies(seeds, &by_distance)),
        by_distance,
    }
}

fn by_distance(seeds: &[&Books]) -> Vec<DistanceBin> {
    let distances_m = seeds.iter().flat_map(|seed| &seed.packets).filter_map(|record| record.planned.distance_m);
    let Some(farthest_m) = distances_m.reduce(f64::max) else { return Vec::new() };
    let width_m = BIN_M * ((farthest_m / BIN_M / MAX_BINS).floor() + 1.0);
    let bin = |index: u32| {
        let (from_m, to_m) = (f64::from(index) * width_m, f64::from(index + 1) * width_m);
        let is_inside = |record: &PacketRecord| {
            record.planned.distance_m.is_some_and(|distance_m| (from_m..to_m).contains(&distance_m))
        };
        DistanceBin { from_m, to_m, figures: figures(seeds, is_inside) }
    };
    (0..=(farthest_m / width_m) as u32).map(bin).collect()
}

fn junction_detection(seeds: &[&Books]) -> Option<JunctionDetection> {
    let count = |truth: usize, belief: usize| {
        seeds.iter().map(|seed| seed.junction_judgements[truth][belief] as f64).sum::<f64>()
    };
    let (correct, missed, imagined) = (count(0, 0) + count(1, 1), count(1, 0), count(0, 1));
    let all = correct + missed + imagined;
    let right = |seed: &&Books| {
        let [[right_street, imagined], [missed, right_junction]] = seed.junction_judgements;
        ratio((right_street + right_junction) as f64, (right_street + imagined + missed + right_junction) as f64)
    };
    let correct_ci95 = Estimate::of(seeds.iter().map(right)).ci95;
    Some(JunctionDetection {
        correct: ratio(correct, all)?,
        correct_ci95,
        missed: missed / all,
        imagined: imagined / all,
    })
}

/// `tallies` holds, for each protocol, the delivery ratio of each seed.
pub(super) fn differences(tallies: &[Vec<Option<f64>>]) -> Vec<Difference> {
    let gaps = |one: usize, other: usize| -> Vec<f64> {
        let seeds = tallies[one].iter().zip(&tallies[other]);
        seeds.filter_map(|(one, other)| Some((*one)? - (*other)?)).collect()
    };
    let mut differences = Vec::new();
    for (one, other) in (0..tallies.len()).flat_map(|one| (one + 1..tallies.len()).map(move |other| (one, other))) {
        let (higher, lower) = if gaps(one, other).iter().sum::<f64>() >= 0.0 { (one, other) } else { (other, one) };
        let gaps = gaps(higher, lower);
        let delivery_ratio = Estimate::of(gaps.iter().copied().map(Some));
        differences.push(Difference { higher, lower, delivery_ratio, p_value: p_value(&gaps), significant: false });
    }
    let verdicts = significant(&differences.iter().map(|pair| pair.p_value).collect::<Vec<_>>());
    differences.into_iter().zip(verdicts).map(|(pair, significant)| Difference { significant, ..pair }).collect()
}
