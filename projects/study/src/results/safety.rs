//! Where the safety services pass and fail.

use serde::{Deserialize, Serialize};
use streetlink_mapdata::Point;

use crate::SafetyService;

/// Signal information counts approaches, and the crossing warning junctions.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ServiceResult {
    pub name: String,
    pub lead_s: f64,
    pub reception: f64,
    /// On the whole map.
    pub all: usize,
    /// For signal information, those at a junction that has a unit.
    pub checked: usize,
    pub passed: usize,
    /// With the cautious and the favourable radio. `None` if the study has no such margin.
    pub passed_range: Option<[usize; 2]>,
}

impl ServiceResult {
    pub fn service(&self) -> SafetyService {
        let Self { lead_s, reception, .. } = *self;
        match self.name == SafetyService::SIGNAL.name() {
            true => SafetyService::SignalInformation { lead_s, reception },
            false => SafetyService::CrossingWarning { lead_s, reception },
        }
    }
}

/// What keeps too many messages from a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Hindrance {
    Distance,
    Buildings,
    Terrain,
    Woods,
    Tunnel,
    ChannelLoad,
}

impl Hindrance {
    pub fn title(self) -> &'static str {
        ["Distance", "Buildings", "Terrain", "Woods", "A tunnel", "Channel load"][self as usize]
    }
}

/// Distances are along the road, back from the stop line.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ApproachResult {
    /// Of the junction's units, the one that serves it best.
    pub unit: String,
    pub junction: String,
    pub street: String,
    /// The point of the compass that its vehicles come from.
    pub from: String,
    pub needed_m: f64,
    /// Whether the road starts, or is turned into, within the lead time, which makes `needed_m` shorter.
    pub is_short: bool,
    /// How far enough broadcasts arrive without a break, up to `needed_m`.
    pub reached_m: f64,
    pub passes: bool,
    /// At its worst place, under the channel's load.
    pub reception: f64,
    /// At the place where it first fails.
    pub blocked_by: Option<Hindrance>,
    /// The lowest mast with which it would pass. `None` if it passes, or no mast would do.
    pub cure_height_m: Option<f64>,
    /// The broadcasts that met a simulated vehicle on it, the share of them that arrived, and the share that this check expects there.
    pub offered: u64,
    pub simulated: Option<f64>,
    pub expected: Option<f64>,
    /// From the stop line back, in metres on the map.
    pub line: Vec<Point>,
}

/// A junction at which two vehicles do not hear each other directly in time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BlindCrossing {
    pub name: String,
    pub position: Point,
    /// With a radio or without.
    pub vehicles_per_hour: f64,
    /// These three are of the two approaches that hear each other worst. Each is named by the point of the compass that it comes from.
    pub from: [String; 2],
    pub reception: f64,
    pub blocked_by: Hindrance,
    /// Whether a unit in its middle that repeats the messages would make it pass.
    pub relay_helps: bool,
    /// The unit of the study with which it passes already.
    pub relayed_by: Option<String>,
}
