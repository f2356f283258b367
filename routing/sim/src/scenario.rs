//! What all runs of one seed have in common.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use streetlink_mapdata::{Bounds, NodeId, Place, Point};
use streetlink_radio::{Links, Nanos};
use streetlink_traffic::{Cursor, Motion, Track};

use crate::Awareness;

pub(crate) const SECOND: Nanos = 1_000_000_000;
pub(crate) const TICK: Nanos = streetlink_protocols::FIX_INTERVAL.as_nanos() as Nanos;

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
    Location,
}

impl Stream {
    pub fn rng(self, seed: u32) -> Xoshiro256PlusPlus {
        Xoshiro256PlusPlus::seed_from_u64(u64::from(seed) << 8 | self as u64)
    }
}

/// Whether each vehicle has a radio. Each draws one number, so those equipped at a rate are equipped at any higher one.
#[doc(alias = "penetration")]
pub fn equip(vehicles: usize, rate: f64, seed: u32) -> Vec<bool> {
    equip_each(std::iter::repeat_n(rate, vehicles), seed)
}

/// The same with a rate for each vehicle.
pub fn equip_each(rates: impl Iterator<Item = f64>, seed: u32) -> Vec<bool> {
    let mut rng = Stream::Equipment.rng(seed);
    rates.map(|rate| rng.random::<f64>() < rate).collect()
}

#[derive(Clone)]
pub struct Scenario<'a> {
    /// It has the units' antennas, and should be [for the seed](Links::for_seed).
    pub links: &'a Links,
    /// The track of each node, by [`NodeId`].
    pub nodes: Vec<&'a Track>,
    /// The last nodes are roadside units. Each sends this much more than a vehicle.
    pub unit_gains_db: &'a [f64],
    pub warmup_s: f64,
    pub duration_s: f64,
    pub hop_limit: u32,
    pub awareness: Awareness,
    pub seed: u32,
}

impl Scenario<'_> {
    /// After the measured time, a run goes on for at most this long while packets are still under way.
    pub const DRAIN_S: f64 = 10.0;

    pub fn first_unit(&self) -> NodeId {
        NodeId::new(self.nodes.len() - self.unit_gains_db.len())
    }

    /// Whether its vehicles send awareness messages, or its units broadcast.
    pub fn has_broadcasts(&self) -> bool {
        self.awareness != Awareness::Off || self.has_unit_broadcasts()
    }

    pub(crate) fn has_unit_broadcasts(&self) -> bool {
        self.links.unit_broadcast().is_some() && !self.unit_gains_db.is_empty()
    }

    pub(crate) fn vehicles(&self) -> &[&Track] {
        &self.nodes[..self.first_unit().index()]
    }

    pub(crate) fn without_units(&self) -> Self {
        Self { nodes: self.nodes[..self.first_unit().index()].to_vec(), unit_gains_db: &[], ..self.clone() }
    }

    pub(crate) fn measured(&self) -> Range<Nanos> {
        nanos(self.warmup_s)..nanos(self.warmup_s + self.duration_s)
    }

    /// The streets, or without any, all the places that nodes come to.
    pub(crate) fn bounds(&self) -> Bounds {
        let visited = || Bounds::of(self.nodes.iter().flat_map(|track| track.fixes()).map(|fix| fix.place.position));
        self.links.map().bounds().or_else(visited).unwrap_or(Bounds { min: Point::ZERO, max: Point::ZERO })
    }

    pub(crate) fn motion(&self, node: NodeId, time: Nanos) -> Option<Motion> {
        self.nodes[node.index()].at(tick_start_s(time))
    }
}

/// Follows the nodes forward in time, at a cost that depends on those that exist and not on all.
pub(crate) struct Mobility<'a> {
    cursors: Vec<Cursor<'a>>,
    /// The absent nodes by the time of their next arrival. That is held as `f64::to_bits`, which keeps its order.
    coming: BinaryHeap<Reverse<(u64, NodeId)>>,
    /// In the order of their ids.
    pub(crate) present: Vec<(NodeId, Motion)>,
    /// Includes every node that the last `advance` found to have left.
    pub(crate) gone: Vec<NodeId>,
}

impl<'a> Mobility<'a> {
    pub(crate) fn new(scenario: &'a Scenario<'_>) -> Self {
        Self {
            cursors: scenario.nodes.iter().map(|track| track.cursor()).collect(),
            coming: (0..scenario.nodes.len()).map(|index| Reverse((0, NodeId::new(index)))).collect(),
            present: Vec::new(),
            gone: Vec::new(),
        }
    }

    /// To the tick that holds `time`, which must not be earlier than at the last call.
    pub(crate) fn advance(&mut self, time: Nanos) {
        let (time_s, before) = (tick_start_s(time), self.present.len());
        while let Some(Reverse((_, node))) = self.coming.peek().copied().filter(|next| next.0.0 <= time_s.to_bits()) {
            self.coming.pop();
            self.present.push((node, Motion::default()));
        }
        if self.present.len() > before {
            self.present.sort_by_key(|(node, _)| *node);
        }
        self.gone.clear();
        self.present.retain_mut(|(node, motion)| match self.cursors[node.index()].at(time_s) {
            Ok(now) => {
                *motion = now;
                true
            }
            Err(returns_s) => {
                self.gone.push(*node);
                self.coming.extend(returns_s.is_finite().then_some(Reverse((returns_s.to_bits(), *node))));
                false
            }
        });
    }

    pub(crate) fn places(&mut self, time: Nanos) -> impl Iterator<Item = (NodeId, Place)> {
        self.advance(time);
        self.present.iter().map(|(node, motion)| (*node, motion.place))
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
