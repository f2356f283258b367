//! What a sweep found.

use serde::{Deserialize, Serialize};

use super::AwarenessResult;
use crate::{Change, Estimate, Swept};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SweepResult {
    pub over: Swept,
    /// The name of each value, if the setting is a switch or a choice.
    pub options: Vec<String>,
    pub target: f64,
    /// If so, the study has not set that target.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_target_default: bool,
    pub within_m: Option<f64>,
    /// The labels of those that take part.
    pub protocols: Vec<String>,
    /// The study with its units, and then perhaps without them.
    pub series: Vec<SweepSeries>,
    /// With two series, for each protocol: its delivery over all values, without the units and with them.
    pub unit_gains: Vec<Change>,
    /// In a sweep over profiles, for each pair of them: the reception of awareness messages under the one with less, and with more.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub reception_gains: Vec<ReceptionGain>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ReceptionGain {
    /// Indices into the points of the first series.
    pub lower: usize,
    pub higher: usize,
    #[serde(flatten)]
    pub change: Change,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SweepSeries {
    pub units: usize,
    pub points: Vec<SweepPoint>,
    /// By protocol.
    pub answers: Vec<Answer>,
    /// For the share of the packets that have a path at all.
    pub reachable: Answer,
}

/// Ratios are of the packets within the sweep's distance.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SweepPoint {
    pub value: f64,
    /// Over all seeds, by each protocol.
    pub sent: u64,
    pub reachable_ratio: Estimate,
    /// By protocol.
    pub delivery_ratio: Vec<Estimate>,
    /// By protocol, over the packets of all distances: the mean delay, and the bytes on air for each packet.
    pub delay_ms: Vec<Estimate>,
    pub bytes_per_packet: Vec<Estimate>,
    pub reliability: Estimate,
    /// In a sweep over profiles.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sensitivity_dbm: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub awareness: Option<AwarenessResult>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Answer {
    /// Where the straight lines between the means first reach the target. The first value if that is enough.
    pub need: Option<f64>,
    /// Likewise for the upper ends of the intervals, and for the lower ends.
    pub need_low: Option<f64>,
    pub need_high: Option<f64>,
    /// The first value beyond the need at which the mean is under the target again.
    pub falls_at: Option<f64>,
    /// The index of the point with the highest mean, and of those that it exceeds significantly.
    pub best: Option<usize>,
    pub beats: Vec<usize>,
}
