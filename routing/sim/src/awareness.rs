//! Awareness broadcasts: the safety messages that every node sends, and how far they get.

use serde::{Deserialize, Serialize};
use streetlink_mapdata::NodeId;
use streetlink_radio::Positions;

/// The width of a distance bin.
pub const BIN_M: f64 = 50.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Awareness {
    Off,
    Periodic {
        #[serde(default = "usual_rate_hz")]
        rate_hz: f64,
        #[serde(default = "usual_bytes")]
        bytes: u32,
    },
}

fn usual_rate_hz() -> f64 {
    10.0
}

fn usual_bytes() -> u32 {
    300
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct AwarenessTally {
    /// By distance bin: the nodes that were that far from the sender of a message.
    pub offered: Vec<u64>,
    /// By distance bin: those of them that received it.
    pub received: Vec<u64>,
    pub busy_s: f64,
    /// The time that nodes existed, summed over them.
    pub node_s: f64,
}

impl AwarenessTally {
    /// Bins reach half as far again as the range, to show what fading carries beyond it, and at least to 500 m.
    pub(crate) fn new(range_m: f64) -> Self {
        let bins = ((1.5 * range_m / BIN_M).ceil() as usize).clamp(10, 100);
        Self { offered: vec![0; bins], received: vec![0; bins], ..Self::default() }
    }

    /// A message has been on the air, or has found its queue full and has no `receivers`.
    pub(crate) fn count(&mut self, positions: &Positions, sender: NodeId, receivers: &[NodeId]) {
        let Some(from) = positions.place(sender) else { return };
        let reach_m = self.offered.len() as f64 * BIN_M;
        let add = |counts: &mut [u64], squared_m2: f64| {
            if let Some(count) = counts.get_mut((squared_m2.sqrt() * (1.0 / BIN_M)) as u32 as usize) {
                *count += 1;
            }
        };
        let others = positions.within(from.position, reach_m).filter(|(node, _)| *node != sender);
        others.for_each(|(_, squared_m2)| add(&mut self.offered, squared_m2));
        for to in receivers.iter().filter_map(|&node| positions.place(node)) {
            add(&mut self.received, to.position.distance_squared(from.position));
        }
    }
}
