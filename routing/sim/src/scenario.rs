//! What all runs of one seed have in common.

use std::ops::Range;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use streetlink_mapdata::{NodeId, Place};
use streetlink_radio::{Links, Nanos};
use streetlink_traffic::{Motion, Stretch, Track};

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
}

/// Follows all nodes forward in time, without searching their tracks at every tick.
pub(crate) struct Follower<'a> {
    tracks: &'a [&'a Track],
    stretches: Vec<Stretch>,
}

impl<'a> Follower<'a> {
    pub(crate) fn new(scenario: &'a Scenario<'_>) -> Self {
        Self { tracks: &scenario.nodes, stretches: vec![Stretch::default(); scenario.nodes.len()] }
    }

    /// Every node during the tick that holds `time`, which must not be earlier than at the last call.
    pub(crate) fn motions(&mut self, time: Nanos) -> impl Iterator<Item = Option<Motion>> {
        let time_s = tick_start_s(time);
        self.stretches.iter_mut().zip(self.tracks).map(move |(stretch, track)| {
            if time_s >= stretch.until_s {
                *stretch = track.stretch_at(time_s);
            }
            stretch.at(time_s)
        })
    }

    pub(crate) fn places(&mut self, time: Nanos) -> impl Iterator<Item = Option<Place>> {
        self.motions(time).map(|motion| Some(motion?.place))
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
