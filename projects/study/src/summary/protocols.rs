//! The figures of each protocol, and the differences between protocols.

use std::collections::BTreeMap;

use streetlink_protocols::{Parameters, ProtocolSpec};
use streetlink_sim::{Books, Fate, LossCause};

use crate::Estimate;
use crate::results::{Difference, DistanceBin, JunctionDetection, ProtocolResult};
use crate::statistics::{p_value, percentile, ratio, significant};

/// Distance bins are this wide, or a multiple of it that keeps them within `MAX_BINS`.
const BIN_M: f64 = 250.0;
const MAX_BINS: u32 = 16;

#[derive(Clone, Copy, Default)]
struct Counts {
    sent: f64,
    delivered: f64,
    reachable: f64,
    delivered_reachable: f64,
}

impl Counts {
    fn plus(self, other: &Self) -> Self {
        Self {
            sent: self.sent + other.sent,
            delivered: self.delivered + other.delivered,
            reachable: self.reachable + other.reachable,
            delivered_reachable: self.delivered_reachable + other.delivered_reachable,
        }
    }

    fn delivery_ratio(self) -> Option<f64> {
        ratio(self.delivered, self.sent)
    }

    fn reachable_ratio(self) -> Option<f64> {
        ratio(self.reachable, self.sent)
    }
}

/// One protocol in one seed, boiled down so that its packets need not be kept.
#[derive(Default)]
pub(crate) struct ProtocolTally {
    all: Counts,
    by_bin: BTreeMap<u32, Counts>,
    losses: BTreeMap<LossCause, u64>,
    hops: f64,
    /// The mean, the median and the 95th percentile.
    delays_ms: [Option<f64>; 3],
    duplicates: u64,
    bytes_on_air: BTreeMap<&'static str, u64>,
    junction_judgements: [[u64; 2]; 2],
}

impl ProtocolTally {
    pub(crate) fn of(books: Books) -> Self {
        let mut tally = Self {
            bytes_on_air: books.bytes_on_air,
            junction_judgements: books.junction_judgements,
            ..Self::default()
        };
        let mut delays_ms = Vec::new();
        for record in &books.packets {
            let mut counts = Counts { sent: 1.0, reachable: record.planned.reachable.into(), ..Counts::default() };
            match record.fate {
                Fate::Delivered { delay_ns, hops } => {
                    (counts.delivered, counts.delivered_reachable) = (1.0, counts.reachable);
                    tally.hops += f64::from(hops);
                    delays_ms.push(delay_ns as f64 / 1e6);
                }
                Fate::Lost { cause, .. } => *tally.losses.entry(cause).or_default() += 1,
            }
            tally.duplicates += u64::from(record.duplicates);
            tally.all = tally.all.plus(&counts);
            if let Some(distance_m) = record.planned.distance_m {
                let bin = tally.by_bin.entry((distance_m / BIN_M) as u32).or_default();
                *bin = bin.plus(&counts);
            }
        }
        delays_ms.sort_by(f64::total_cmp);
        let mean_ms = ratio(delays_ms.iter().sum(), tally.all.delivered);
        Self { delays_ms: [mean_ms, percentile(&delays_ms, 0.5), percentile(&delays_ms, 0.95)], ..tally }
    }
}

/// `tallies` holds, for each protocol, the tally of each seed.
pub(super) fn results(protocols: &[ProtocolSpec], tallies: &[Vec<&ProtocolTally>]) -> Vec<ProtocolResult> {
    protocols
        .iter()
        .zip(tallies)
        .map(|(protocol, seeds)| result(protocol.name(), label(protocol, protocols), seeds))
        .collect()
}

fn result(name: &str, label: String, seeds: &[&ProtocolTally]) -> ProtocolResult {
    let estimate = |figure: fn(&ProtocolTally) -> Option<f64>| Estimate::of(seeds.iter().map(|seed| figure(seed)));
    let all = seeds.iter().fold(Counts::default(), |sum, seed| sum.plus(&seed.all));
    let mut bytes_on_air = BTreeMap::new();
    for (kind, bytes) in seeds.iter().flat_map(|seed| &seed.bytes_on_air) {
        *bytes_on_air.entry(kind.to_lowercase().replace(' ', "_")).or_default() += bytes;
    }
    ProtocolResult {
        name: name.to_owned(),
        label,
        sent: all.sent as u64,
        delivered: all.delivered as u64,
        losses: LossCause::ALL
            .map(|cause| (cause, seeds.iter().filter_map(|seed| seed.losses.get(&cause)).sum()))
            .into(),
        delivery_ratio: estimate(|seed| seed.all.delivery_ratio()),
        reachable_ratio: estimate(|seed| seed.all.reachable_ratio()),
        delivered_of_reachable: estimate(|seed| ratio(seed.all.delivered_reachable, seed.all.reachable)),
        hops: estimate(|seed| ratio(seed.hops, seed.all.delivered)),
        delay_ms: estimate(|seed| seed.delays_ms[0]),
        delay_p50_ms: estimate(|seed| seed.delays_ms[1]),
        delay_p95_ms: estimate(|seed| seed.delays_ms[2]),
        duplicates: seeds.iter().map(|seed| seed.duplicates).sum(),
        bytes_on_air,
        bytes_per_packet: estimate(|seed| ratio(seed.bytes_on_air.values().sum::<u64>() as f64, seed.all.sent)),
        by_distance: by_distance(seeds),
        junction_detection: junction_detection(seeds),
    }
}

fn by_distance(seeds: &[&ProtocolTally]) -> Vec<DistanceBin> {
    let Some(&last) = seeds.iter().flat_map(|seed| seed.by_bin.keys()).max() else { return Vec::new() };
    let merged = last / MAX_BINS + 1;
    let bin = |first: u32| {
        let sum = |seed: &&ProtocolTally| {
            seed.by_bin.range(first..first + merged).fold(Counts::default(), |sum, (_, counts)| sum.plus(counts))
        };
        let counts: Vec<Counts> = seeds.iter().map(sum).collect();
        DistanceBin {
            from_m: f64::from(first) * BIN_M,
            to_m: f64::from(first + merged) * BIN_M,
            sent: counts.iter().map(|counts| counts.sent as u64).sum(),
            delivery_ratio: Estimate::of(counts.iter().map(|counts| counts.delivery_ratio())),
            reachable_ratio: Estimate::of(counts.iter().map(|counts| counts.reachable_ratio())),
        }
    };
    (0..=last).step_by(merged as usize).map(bin).collect()
}

fn junction_detection(seeds: &[&ProtocolTally]) -> Option<JunctionDetection> {
    let count = |truth: usize, belief: usize| {
        seeds.iter().map(|seed| seed.junction_judgements[truth][belief] as f64).sum::<f64>()
    };
    let (correct, missed, imagined) = (count(0, 0) + count(1, 1), count(1, 0), count(0, 1));
    let all = correct + missed + imagined;
    Some(JunctionDetection { correct: ratio(correct, all)?, missed: missed / all, imagined: imagined / all })
}

/// The title, with the parameters in which the study's other entries of the same protocol differ.
fn label(protocol: &ProtocolSpec, all: &[ProtocolSpec]) -> String {
    let values = |spec: &ProtocolSpec| {
        spec.clone().fields().iter().map(|field| (field.key, field.value.text())).collect::<Vec<_>>()
    };
    let twins: Vec<_> = all.iter().filter(|other| other.name() == protocol.name()).map(values).collect();
    let distinct = values(protocol).into_iter().filter(|own| twins.iter().any(|twin| !twin.contains(own)));
    let is_name = |value: &str| value.starts_with(char::is_uppercase);
    let words: Vec<String> =
        distinct.map(|(key, value)| if is_name(&value) { value } else { format!("{key} {value}") }).collect();
    if words.is_empty() { protocol.title().to_owned() } else { format!("{} ({})", protocol.title(), words.join(", ")) }
}

pub(super) fn differences(tallies: &[Vec<&ProtocolTally>]) -> Vec<Difference> {
    let gaps = |one: usize, other: usize| -> Vec<f64> {
        let seeds = tallies[one].iter().zip(&tallies[other]);
        seeds.filter_map(|(one, other)| ratio(one.all.delivered - other.all.delivered, one.all.sent)).collect()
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
