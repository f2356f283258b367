//! The figures of any set of packets: the packet delivery ratio (PDR), hops, delays and losses.

use std::collections::BTreeMap;

use streetlink_sim::{Books, Fate, LossCause, PacketRecord};

use crate::Estimate;
use crate::results::Figures;
use crate::results::statistics::{percentile, ratio};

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
        losses: LossCause::LIST
            .iter()
            .map(|cause| (*cause, tallies.iter().filter_map(|seed| seed.losses.get(cause)).sum()))
            .collect(),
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
