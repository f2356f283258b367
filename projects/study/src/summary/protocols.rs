//! The figures of each protocol, and the differences between protocols.

use std::collections::BTreeMap;

use streetlink_protocols::ProtocolSpec;
use streetlink_sim::{Books, Fate, LossCause, PacketRecord};

use super::{beliefs, services, spread};
use crate::results::statistics::{p_value, percentile, ratio, significant};
use crate::results::{Difference, DistanceBin, Figures, JunctionDetection, ProtocolResult};
use crate::{Estimate, Study};

/// Distance bins are this wide, or a multiple of it that keeps them within `MAX_BINS`.
const BIN_M: f64 = 250.0;
const MAX_BINS: f64 = 16.0;

/// Some packets of one seed, summed up.
#[derive(Default)]
struct Tally {
    sent: f64,
    reachable: f64,
    delivered_reachable: f64,
    losses: BTreeMap<LossCause, u64>,
    hops: f64,
    /// Of each delivered packet, sorted.
    delays_ms: Vec<f64>,
    duplicates: u64,
    bytes: f64,
}

impl Tally {
    fn of<'a>(records: impl IntoIterator<Item = &'a PacketRecord>) -> Self {
        let mut tally = Self::default();
        for record in records {
            tally.sent += 1.0;
            tally.reachable += f64::from(record.planned.reachable);
            tally.duplicates += u64::from(record.duplicates);
            tally.bytes += record.bytes_on_air as f64;
            match record.fate {
                Fate::Delivered { delay_ns, hops } => {
                    tally.delivered_reachable += f64::from(record.planned.reachable);
                    tally.hops += f64::from(hops);
                    tally.delays_ms.push(delay_ns as f64 / 1e6);
                }
                Fate::Lost { cause, .. } => *tally.losses.entry(cause).or_default() += 1,
            }
        }
        tally.delays_ms.sort_by(f64::total_cmp);
        tally
    }

    fn delivered(&self) -> f64 {
        self.delays_ms.len() as f64
    }
}

/// Of the packets that are `wanted`.
pub(super) fn figures(seeds: &[&Books], wanted: impl Fn(&PacketRecord) -> bool) -> Figures {
    figures_of(seeds.iter().map(|seed| seed.packets.iter().filter(|record| wanted(record))))
}

/// Of some packets of each seed.
pub(super) fn figures_of<'a>(seeds: impl Iterator<Item: Iterator<Item = &'a PacketRecord>>) -> Figures {
    let tallies: Vec<Tally> = seeds.map(Tally::of).collect();
    let estimate = |figure: fn(&Tally) -> Option<f64>| Estimate::of(tallies.iter().map(figure));
    Figures {
        sent: tallies.iter().map(|seed| seed.sent as u64).sum(),
        delivered: tallies.iter().map(|seed| seed.delivered() as u64).sum(),
        losses: LossCause::ALL
            .map(|cause| (cause, tallies.iter().filter_map(|seed| seed.losses.get(&cause)).sum()))
            .into(),
        delivery_ratio: estimate(|seed| ratio(seed.delivered(), seed.sent)),
        reachable_ratio: estimate(|seed| ratio(seed.reachable, seed.sent)),
        delivered_of_reachable: estimate(|seed| ratio(seed.delivered_reachable, seed.reachable)),
        hops: estimate(|seed| ratio(seed.hops, seed.delivered())),
        delay_ms: estimate(|seed| ratio(seed.delays_ms.iter().sum(), seed.delivered())),
        delay_p50_ms: estimate(|seed| percentile(&seed.delays_ms, 0.5)),
        delay_p95_ms: estimate(|seed| percentile(&seed.delays_ms, 0.95)),
        duplicates: tallies.iter().map(|seed| seed.duplicates).sum(),
        own_bytes_per_packet: estimate(|seed| ratio(seed.bytes, seed.sent)),
    }
}

fn delivery_ratio(seed: &Books) -> Option<f64> {
    let delivered = seed.packets.iter().filter(|record| matches!(record.fate, Fate::Delivered { .. }));
    ratio(delivered.count() as f64, seed.packets.len() as f64)
}

/// `tallies` holds, for each protocol, the books of each seed.
pub(super) fn results(study: &Study, tallies: &[Vec<&Books>]) -> Vec<ProtocolResult> {
    study.protocols.iter().zip(tallies).map(|(protocol, seeds)| result(protocol, seeds, study)).collect()
}

fn result(protocol: &ProtocolSpec, seeds: &[&Books], study: &Study) -> ProtocolResult {
    let mut bytes_on_air = BTreeMap::new();
    for (kind, bytes) in seeds.iter().flat_map(|seed| &seed.bytes_on_air) {
        *bytes_on_air.entry(kind.to_lowercase().replace(' ', "_")).or_default() += bytes;
    }
    let bytes_per_packet =
        |seed: &&Books| ratio(seed.bytes_on_air.values().sum::<u64>() as f64, seed.packets.len() as f64);
    ProtocolResult {
        name: protocol.name().to_owned(),
        label: study.label_of(protocol),
        figures: figures(seeds, |_| true),
        delivery_by_seed: seeds.iter().map(|seed| delivery_ratio(seed)).collect(),
        bytes_on_air,
        bytes_per_packet: Estimate::of(seeds.iter().map(bytes_per_packet)),
        by_distance: by_distance(seeds),
        by_time: spread::by_time(seeds, study),
        delay_percentiles_ms: spread::delay_percentiles_ms(seeds),
        junction_detection: junction_detection(seeds),
        beliefs: beliefs::beliefs(seeds),
        masters: beliefs::masters(seeds),
        control_rate_hz: Some(services::control_rate_hz(seeds)),
        next_hops: services::next_hops(seeds),
        location: services::location(seeds, study),
        replies: study.replies.then(|| services::replies(seeds)),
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
    Some(JunctionDetection { correct: ratio(correct, all)?, missed: missed / all, imagined: imagined / all })
}

pub(super) fn differences(tallies: &[Vec<&Books>]) -> Vec<Difference> {
    let gaps = |one: usize, other: usize| -> Vec<f64> {
        let seeds = tallies[one].iter().zip(&tallies[other]);
        seeds.filter_map(|(one, other)| Some(delivery_ratio(one)? - delivery_ratio(other)?)).collect()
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
