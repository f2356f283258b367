//! The channel busy ratio (CBR) that each node measures for its congestion control.

use streetlink_mapdata::NodeId;

use super::receivers::{Receivers, SENDING};
use crate::spatial::lanes::{LANES, Lanes, Mask, set_in};
use crate::{Nanos, linear};

/// The channel counts as loaded from this power on, whatever the receiver's sensitivity. The figure is from memory of ETSI EN 302 571.
const LOADED_DBM: f64 = -85.0;

#[derive(Clone, Default)]
struct BlockLoad {
    loaded: Mask,
    /// The times at which each node's load has ended, less those at which it has begun.
    loaded_ns: Lanes<i64>,
}

pub(super) struct LoadMeters {
    loaded_mw: f32,
    blocks: Vec<BlockLoad>,
    /// The start of the interval, from which times are counted.
    since: Nanos,
}

impl LoadMeters {
    pub(super) fn new() -> Self {
        Self { loaded_mw: linear(LOADED_DBM) as f32, blocks: Vec::new(), since: 0 }
    }

    /// The signals at a block have changed.
    pub(super) fn update(&mut self, block: usize, receivers: &Receivers, now: Nanos) {
        let is_loaded = |lane: usize| receivers.total_mw(lane) >= self.loaded_mw || receivers.activity[lane] == SENDING;
        let (loaded, own) =
            ((0..LANES).map(|lane| Mask::from(is_loaded(lane)) << lane).sum::<Mask>(), &mut self.blocks[block]);
        let time = now.saturating_sub(self.since) as i64;
        for lane in set_in(loaded ^ std::mem::replace(&mut own.loaded, loaded)) {
            own.loaded_ns[lane] += if loaded >> lane & 1 == 1 { -time } else { time };
        }
    }

    /// The nodes have been sorted into new blocks, at the start of an interval.
    pub(super) fn start_afresh(&mut self, receivers: &[Receivers]) {
        self.blocks = vec![BlockLoad::default(); receivers.len()];
        receivers.iter().enumerate().for_each(|(block, receivers)| self.update(block, receivers, self.since));
    }

    /// Ends an interval, and tells of the busy ratio of each node, which are in the `order` of their slots.
    pub(super) fn close(&mut self, now: Nanos, order: &[NodeId], mut tell: impl FnMut(NodeId, f32)) {
        let length_ns = now.saturating_sub(std::mem::replace(&mut self.since, now)).max(1) as i64;
        for (block, nodes) in self.blocks.iter_mut().zip(order.chunks(LANES)) {
            for (lane, &node) in nodes.iter().enumerate() {
                let loaded_ns =
                    std::mem::take(&mut block.loaded_ns[lane]) + length_ns * i64::from(block.loaded >> lane & 1);
                tell(node, loaded_ns as f32 / length_ns as f32);
            }
        }
    }
}
