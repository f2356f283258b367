//! The rate control of SAE J2945/1: the more vehicles a vehicle hears round it, the less often it sends.

use streetlink_mapdata::{NodeId, Point};
use streetlink_radio::Nanos;

use crate::scenario::{SECOND, TICK};

/// A neighbour is a vehicle that has been heard from within this distance, and within this time.
const NEIGHBOUR_M: f64 = 100.0;
const NEIGHBOUR_NS: Nanos = SECOND;
const SMOOTHING: f32 = 0.05;
/// With more neighbours than this, the interval grows in proportion, up to six times the usual one.
const FREE_NEIGHBOURS: f32 = 25.0;
const MOST_FACTOR: f32 = 6.0;

pub(super) struct Density {
    /// By sender: who has heard it from near by, and when.
    heard_by: Vec<Vec<(NodeId, Nanos)>>,
    /// By node: the smoothed number of its neighbours, and a count that is 0 between calls.
    smoothed: Vec<f32>,
    counts: Vec<u32>,
}

impl Density {
    pub(super) fn new(node_count: usize) -> Self {
        Self { heard_by: vec![Vec::new(); node_count], smoothed: vec![0.0; node_count], counts: vec![0; node_count] }
    }

    /// `motions` has every node's position first.
    pub(super) fn heard(
        &mut self,
        sender: NodeId,
        receivers: impl Iterator<Item = NodeId>,
        motions: &[[Point; 2]],
        now: Nanos,
    ) {
        let (from, list) = (motions[sender.index()][0], &mut self.heard_by[sender.index()]);
        let is_near = |node: &NodeId| motions[node.index()][0].distance_squared(from) <= NEIGHBOUR_M * NEIGHBOUR_M;
        let old = list.len();
        list.extend(receivers.filter(is_near).map(|node| (node, now)));
        list[old..].iter().for_each(|(node, _)| self.counts[node.index()] = 1);
        list.retain(|&(node, time)| time == now || self.counts[node.index()] == 0 && time + NEIGHBOUR_NS > now);
        list.iter().for_each(|(node, _)| self.counts[node.index()] = 0);
    }

    /// Every 100 ms.
    pub(super) fn count(&mut self, present: impl Iterator<Item = NodeId> + Clone, gone: &[NodeId], now: Nanos) {
        for node in gone {
            (self.heard_by[node.index()], self.smoothed[node.index()]) = (Vec::new(), 0.0);
        }
        let recent = || {
            present
                .clone()
                .flat_map(|sender| &self.heard_by[sender.index()])
                .filter(|(_, time)| time + NEIGHBOUR_NS > now)
        };
        recent().for_each(|(node, _)| self.counts[node.index()] += 1);
        for node in present.clone() {
            self.smoothed[node.index()] += SMOOTHING * (self.counts[node.index()] as f32 - self.smoothed[node.index()]);
        }
        recent().for_each(|(node, _)| self.counts[node.index()] = 0);
    }

    /// The time between a node's messages, if there are so many neighbours that it is longer than usual.
    pub(super) fn interval(&self, node: NodeId) -> Option<Nanos> {
        let factor = (self.smoothed[node.index()] / FREE_NEIGHBOURS).min(MOST_FACTOR);
        (factor > 1.0).then_some((f64::from(factor) * TICK as f64) as Nanos)
    }
}
