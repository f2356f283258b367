//! Awareness broadcasts: the safety messages that every vehicle sends, and how far they get. They stand for ETSI's
//! cooperative awareness messages (CAMs) and SAE's basic safety messages (BSMs), at a fixed rate and size.

use serde::{Deserialize, Serialize};
use streetlink_radio::DistanceTally;

use crate::LoadCell;

/// The width of a distance bin.
pub const BIN_M: f64 = 50.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[doc(alias = "CAM", alias = "BSM")]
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

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct AwarenessTally {
    /// By distance bin: the nodes that were that far from the sender of a message.
    pub offered: Vec<u64>,
    /// By distance bin: those of them that received it.
    pub received: Vec<u64>,
    pub busy_s: f64,
    /// The time that nodes existed, summed over them.
    pub node_s: f64,
    /// Empty unless the run is recorded.
    #[serde(skip)]
    pub load: Vec<LoadCell>,
}

impl AwarenessTally {
    /// Bins reach half as far again as the range, to show what fading carries beyond it, and at least to 500 m.
    pub(crate) fn bins(range_m: f64) -> DistanceTally {
        DistanceTally::new(BIN_M, ((1.5 * range_m / BIN_M).ceil() as usize).clamp(10, 100))
    }

    pub(crate) fn new(bins: &DistanceTally, busy_s: f64, node_s: f64, load: Vec<LoadCell>) -> Self {
        let (offered, received) = bins.bins().map(<(u64, u64)>::from).unzip();
        Self { offered, received, busy_s, node_s, load }
    }
}
