//! What became of the awareness messages, and of the roadside units' broadcasts.

use serde::{Deserialize, Serialize};
use streetlink_sim::ReceptionCell;

use crate::Estimate;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AwarenessResult {
    /// The channel busy ratio (CBR): the share of the time that a node sends, receives or senses the channel busy. On sidelink it
    /// is the share of the subchannels that are busy.
    #[doc(alias = "CBR")]
    pub busy_ratio: Option<f64>,
    pub busy_ratio_ci95: Option<f64>,
    /// Under 802.11p with congestion control, the share of the time at −85 dBm or more, which is what the control steers by.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub controlled_busy_ratio: Option<Estimate>,
    /// Of the vehicles' messages, in bins of 50 m.
    pub reception_by_distance: Vec<ReceptionBin>,
    /// Each is `None` if there are no such messages, and in results of Streetlink 0.1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub vehicles: Option<Messages>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub units: Option<Messages>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[doc(alias = "PRR")]
pub struct ReceptionBin {
    pub from_m: f64,
    pub to_m: f64,
    /// The packet reception ratio (PRR): frames received over equipped vehicles at that distance, all seeds together.
    pub ratio: Option<f64>,
}

/// The messages of one kind of sender. Those that congestion control holds back count as lost.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Messages {
    /// What a sender generates.
    pub rate_hz: Estimate,
    pub bytes: Estimate,
    /// In bins of 25 m.
    pub by_distance: Vec<MessageBin>,
    /// Every bin up to this distance has a reception of 90% or more.
    pub reach_m: f64,
    /// The rest is of the receivers within this distance.
    pub within_m: f64,
    pub reception: Estimate,
    pub reception_by_seed: Vec<Option<f64>>,
    pub losses: MessageLosses,
    /// Between two messages of one sender that one receiver gets: the inter-packet gap (IPG).
    #[doc(alias = "IPG")]
    pub gap_ms: Durations,
    /// From generating a message to receiving it.
    pub latency_ms: Durations,
    /// By the place of the sender, over all seeds. Empty in a sweep and in the output of `--json`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub cells: Vec<ReceptionCell>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MessageBin {
    pub from_m: f64,
    pub to_m: f64,
    /// The pairs of a message and a node at that distance, over all seeds.
    pub offered: u64,
    pub reception: Estimate,
    pub losses: MessageLosses,
}

/// Shares of the pairs of a message and a node. With the reception they add up to 1.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct MessageLosses {
    /// It would have been lost on a quiet channel too.
    pub too_weak: Estimate,
    pub collision: Estimate,
    /// The receiver was sending.
    pub half_duplex: Estimate,
    /// Congestion control or a full queue dropped it.
    pub held_back: Estimate,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Durations {
    pub p50: Estimate,
    pub p95: Estimate,
    pub p99: Estimate,
    /// From the 0th to the 100th, of all seeds together.
    pub percentiles: Vec<f64>,
}

impl AwarenessResult {
    /// Without what only a map needs.
    pub fn without_cells(mut self) -> Self {
        self.vehicles.iter_mut().chain(&mut self.units).for_each(|messages| messages.cells.clear());
        self
    }
}
