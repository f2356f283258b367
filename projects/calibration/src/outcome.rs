//! What a calibration has found.

use std::sync::Arc;

use serde::Serialize;
use streetlink_mapdata::{Point, StreetMap};
use streetlink_radio::{RadioSettings, ReceptionDistances};
use streetlink_study::{PlacedUnit, Study};

#[derive(Clone, Debug, Serialize)]
pub struct Calibration {
    /// Fitted to all drives.
    pub radio: RadioSettings,
    pub fitted: Vec<Fitted>,
    /// The share of the strong messages that arrived. The predictions allow for it, but it is no part of the radio.
    pub ceiling: f64,
    /// How far the groups lie from the fits that left them out, as a root mean square. It becomes the radio's margin.
    pub error_db: f64,
    /// The drive test in a few words.
    pub title: String,
    /// Those that were counted.
    pub sent: u64,
    pub received: u64,
    pub rate_hz: f64,
    /// From a unit on an open road, before and after.
    pub distances: [ReceptionDistances; 2],
    pub by_distance: Vec<Bin>,
    /// The root mean square of the errors of those bins that hold enough messages.
    pub error_before: f64,
    pub error_after: f64,
    pub grouping: Grouping,
    pub groups: Vec<Group>,
    /// What the counts and the fit rest on, in sentences.
    pub assumptions: Vec<String>,
    pub warnings: Vec<String>,
    /// Those that were heard.
    #[serde(skip)]
    pub units: Vec<PlacedUnit>,
    #[serde(skip)]
    pub spots: Vec<Spot>,
    /// The study's, or open ground. The units and the spots are on its plane.
    #[serde(skip)]
    pub map: Arc<StreetMap>,
}

/// A setting that was fitted.
#[derive(Clone, Debug, Serialize)]
pub struct Fitted {
    /// As the study file names it.
    pub key: &'static str,
    pub before: f64,
    pub after: f64,
}

/// Shares of the messages that arrive. `after` is what fits predict that have not seen the group of each message.
#[derive(Clone, Debug, Serialize)]
pub struct Bin {
    pub from_m: f64,
    pub to_m: f64,
    pub sent: u64,
    /// Those of them that count as lost beyond the known track.
    pub assumed: u64,
    pub measured: f64,
    pub before: f64,
    pub after: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Grouping {
    Units,
    Drives,
    /// Of the only drive.
    Halves,
}

#[derive(Clone, Debug, Serialize)]
pub struct Group {
    pub name: String,
    pub received: u64,
    pub farthest_m: f64,
    /// As those of the whole calibration.
    pub error_before: f64,
    pub error_after: f64,
    /// How much more it loses than the fit to the others predicts.
    pub offset_db: f64,
}

/// Reception from the nearest unit in a small square.
#[derive(Clone, Copy, Debug)]
pub struct Spot {
    pub position: Point,
    pub measured: f64,
    pub predicted: f64,
    /// Whether the vehicle is only taken to have been there.
    pub is_assumed: bool,
}

impl Bin {
    /// With fewer messages, it says little.
    pub fn is_telling(&self) -> bool {
        self.sent >= 20
    }
}

impl Calibration {
    /// Gives a study the fitted radio, and its error as the margin.
    pub fn apply_to(&self, study: &mut Study) {
        study.radio = self.radio;
        study.sensitivity.radio_db = self.error_db;
        study.sensitivity.calibrated_on.clone_from(&self.title);
    }
}
