//! A figure of each seed, so that two of them can be compared seed by seed.

use crate::results::statistics::ratio;
use crate::results::{PacketFate, Run, SentPacket};
use crate::{Estimate, Results};

#[derive(Clone)]
pub(super) struct Series(Vec<Option<f64>>);

/// What is measured of one protocol in one seed.
pub(super) type Measure = fn(&Run) -> Option<f64>;

pub(super) const DELIVERY: Measure = |run| ratio(run.delivered as f64, run.sent as f64);
/// A packet that arrives although it was not reachable does not count.
pub(super) const OF_REACHABLE: Measure = |run| run.delivered_of_reachable;
pub(super) const BYTES: Measure = |run| ratio(run.bytes_on_air as f64, run.sent as f64);
pub(super) const HOPS: Measure = |run| run.hops;
pub(super) const DELAY_MS: Measure = |run| run.delay_ms;
pub(super) const HOP_DELAY_MS: Measure = |run| ratio(run.delay_ms?, run.hops?);

impl Series {
    pub(super) fn of(results: &Results, protocol: usize, measure: Measure) -> Self {
        results.runs_of(protocol).iter().map(measure).collect()
    }

    /// The hops of the delivered packets, for each kilometre between their ends.
    pub(super) fn hops_per_km(results: &Results, protocol: usize) -> Self {
        let of_seed = |packets: &[SentPacket]| {
            let (mut hops, mut km) = (0.0, 0.0);
            for packet in packets {
                if let (PacketFate::Delivered(own, _), Some(metres)) = (packet.fates[protocol], packet.distance_m) {
                    (hops, km) = (hops + f64::from(own), km + metres / 1000.0);
                }
            }
            ratio(hops, km)
        };
        results.records.packets.chunk_by(|one, next| one.seed == next.seed).map(of_seed).collect()
    }

    /// Seed by seed, the mean of several.
    pub(super) fn mean_of(all: impl IntoIterator<Item = Self>) -> Self {
        let all: Vec<Self> = all.into_iter().collect();
        let mean = |seed: usize| Some(all.iter().map(|one| *one.0.get(seed)?).sum::<Option<f64>>()? / all.len() as f64);
        (0..all.first().map_or(0, |first| first.0.len())).map(mean).collect()
    }

    pub(super) fn estimate(&self) -> Estimate {
        Estimate::of(self.0.iter().copied())
    }

    pub(super) fn minus(&self, other: &Self) -> Self {
        self.0.iter().zip(&other.0).map(|(one, other)| Some((*one)? - (*other)?)).collect()
    }

    /// How much more it is than another, as a share of that one's mean.
    pub(super) fn gain_over(&self, other: &Self) -> Self {
        let base = other.estimate().mean;
        self.minus(other).0.into_iter().map(|gap| ratio(gap?, base?)).collect()
    }
}

impl FromIterator<Option<f64>> for Series {
    fn from_iter<I: IntoIterator<Item = Option<f64>>>(seeds: I) -> Self {
        Self(seeds.into_iter().collect())
    }
}

/// Within each seed, a measure of protocol `one` less that of protocol `other`.
pub(super) fn lead(results: &Results, [one, other]: [usize; 2], measure: Measure) -> Series {
    Series::of(results, one, measure).minus(&Series::of(results, other, measure))
}

/// Within each seed, a measure of one protocol in one set-up less that in another.
pub(super) fn rise([to, from]: [&Results; 2], protocol: usize, measure: Measure) -> Series {
    Series::of(to, protocol, measure).minus(&Series::of(from, protocol, measure))
}
