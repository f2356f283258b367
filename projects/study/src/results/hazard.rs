//! How the warnings of a hazard spread.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use streetlink_mapdata::Point;

use super::Miss;
use crate::Estimate;

/// Shares are of the audiences: the equipped vehicles in the area when each warning is sent, apart from its sender.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct HazardResult {
    /// The edge of the area and the place of the hazard, in the metres of the layers.
    pub outline: Vec<Point>,
    pub position: Point,
    /// Over all seeds.
    pub warnings_sent: u64,
    /// The mean size of an audience.
    pub audience: Estimate,
    /// The share that a chain of equipped vehicles joins to the sender.
    pub reachable_ratio: Estimate,
    pub schemes: Vec<SchemeResult>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SchemeResult {
    pub name: String,
    pub label: String,
    pub warned_ratio: Estimate,
    pub warned_of_reachable: Estimate,
    /// Of all vehicles in the area, with a radio or without.
    pub warned_of_all_vehicles: Estimate,
    /// Of those that are warned.
    pub delay_p50_ms: Estimate,
    pub delay_p95_ms: Estimate,
    pub frames_per_warning: Estimate,
    pub bytes_per_warning: Estimate,
    /// Over all seeds. With those of `misses` they are the whole of the audiences.
    pub warned: u64,
    pub misses: BTreeMap<Miss, u64>,
    /// In rising order, up to the first time by which all that are ever warned have been.
    pub by_time: Vec<WarnedBy>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct WarnedBy {
    pub time_ms: f64,
    pub ratio: Estimate,
}
