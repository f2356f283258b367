//! What was read from a trace, for `inspect`, the import preview and the report.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use streetlink_mapdata::{Area, Skipped};

use super::Columns;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TraceSummary {
    /// In words.
    pub format: String,
    /// In words, in the order of the file.
    pub coordinates: String,
    /// Whether the file holds longitudes and latitudes, as opposed to x and y in metres.
    pub geographic: bool,
    /// The columns of a table that were used.
    #[serde(default, skip_serializing_if = "Columns::is_empty")]
    pub columns: Columns,
    pub vehicles: usize,
    /// How many there are of each type, as far as the trace names one.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub vehicle_types: BTreeMap<String, usize>,
    /// Those that were kept.
    pub fixes: u64,
    pub skipped: Skipped,
    pub duration_s: f64,
    /// These three are on the file's own clock, written as `from` and `to` take them.
    pub start: String,
    pub end: String,
    pub peak_at: String,
    /// The most vehicles that exist at once.
    pub peak_vehicles: usize,
    pub vehicle_km: f64,
    pub width_km: f64,
    pub height_km: f64,
    /// `None` for a trace with no place on Earth.
    pub extent: Option<Area>,
    /// The share of fixes within 15 m of a street. `None` on a map without streets.
    pub on_street_ratio: Option<f64>,
    /// Silences in which a vehicle is absent.
    pub gaps: u64,
    /// Steps between sparse fixes that follow the streets.
    pub routed_steps: u64,
    pub moved_out_of_buildings: u64,
}
