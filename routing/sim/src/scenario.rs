//! What all runs of one seed have in common.

use std::ops::Range;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use streetlink_mapdata::{NodeId, Place};
use streetlink_radio::{Links, Nanos};
use streetlink_traffic::{Motion, Track};

use crate::Awareness;

pub(crate) const SECOND: Nanos = 1_000_000_000;
pub(crate) const TICK: Nanos = SECOND / 10;

/// Each use of chance has its own stream, so that changing one part of a study leaves the others as they were.
#[derive(Clone, Copy)]
pub enum Stream {
    Traffic,
    Equipment,
    Flows,
    Fading,
    Backoff,
    Protocol,
    Awareness,
}

impl Stream {
    pub fn rng(self, seed: u32) -> Xoshiro256PlusPlus {
        Xoshiro256PlusPlus::seed_from_u64(u64::from(seed) << 8 | self as u64)
    }
}

/// Whether each vehicle has a radio. Each draws one number, so those equipped at a rate are equipped at any higher one.
pub fn equip(vehicles: usize, rate: f64, seed: u32) -> Vec<bool> {
    let mut rng = Stream::Equipment.rng(seed);
    (0..vehicles).map(|_| rng.random::<f64>() < rate).collect()
}

pub struct Scenario<'a> {
    pub links: &'a Links,
    /// The track of each node, by [`NodeId`].
    pub nodes: Vec<&'a Track>,
    pub warmup_s: f64,
    pub duration_s: f64,
    pub hop_limit: u32,
    pub awareness: Awareness,
    pub seed: u32,
}

impl Scenario<'_> {
    /// After the measured time, a run goes on for at most this long while packets are still under way.
    pub const DRAIN_S: f64 = 10.0;

    pub(crate) fn measured(&self) -> Range<Nanos> {
        nanos(self.warmup_s)..nanos(self.warmup_s + self.duration_s)
    }

    pub(crate) fn motion(&self, node: NodeId, time: Nanos) -> Option<Motion> {
        self.nodes[node.index()].at(tick_start_s(time))
    }

    /// The place of every node during the tick that holds `time`.
    pub(crate) fn places(&self, time: Nanos) -> impl Iterator<Item = Option<Place>> {
        self.nodes.iter().map(move |track| Some(track.at(tick_start_s(time))?.place))
    }
}

pub(crate) fn nanos(seconds: f64) -> Nanos {
    (seconds * 1e9).round() as Nanos
}

pub(crate) fn tick_start_s(time: Nanos) -> f64 {
    (time / TICK) as f64 / (SECOND / TICK) as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn vehicles_equipped_at_a_low_rate_are_equipped_at_a_higher_one() {
        let (few, many) = (equip(10_000, 0.3, 1), equip(10_000, 0.5, 1));
        assert!(few.iter().zip(&many).all(|(few, many)| few <= many));
        assert!((2850..3150).contains(&few.iter().filter(|&&equipped| equipped).count()));
    }
}
