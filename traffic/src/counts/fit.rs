//! How well generated traffic meets its counts. This is `counts` in the JSON of a run.

use serde::{Deserialize, Serialize};
use streetlink_mapdata::Point;

/// The GEH statistic of two hourly flows. Traffic models are usually accepted if it is under 5 at 85% of the counts.
pub fn geh(counted_vph: f64, modelled_vph: f64) -> f64 {
    (2.0 * (modelled_vph - counted_vph).powi(2) / (modelled_vph + counted_vph).max(f64::MIN_POSITIVE)).sqrt()
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CountFit {
    pub file: String,
    /// The hour that starts at this o'clock. `None` if the file does not say.
    pub hour: Option<u32>,
    /// The share of a daily count that is taken to pass in it. `None` for hourly counts.
    pub hour_share: Option<f64>,
    /// On the road at once.
    pub vehicles: usize,
    /// As many as the road classes alone suggest.
    pub guessed_vehicles: usize,
    /// The share of the counts at which GEH is under 5.
    pub geh_under_5: f64,
    /// The same when each count is left out of the fit. `None` if all lie at one place.
    pub left_out_geh_under_5: Option<f64>,
    /// The share of all the distance that is driven on trips that pass a count.
    pub observed_ratio: f64,
    /// Trips take so many times as long as at the speed limits, by the times that came with the counts. `None` without those.
    pub delay: Option<f64>,
    /// The factor by which the number of vehicles may be off. It is at most 2.
    pub margin: f64,
    /// The time over which the flows of the generated traffic were measured.
    pub simulated_s: f64,
    pub counts: Vec<FittedCount>,
    pub missed: Vec<MissedCount>,
}

/// Flows are in vehicles per hour.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FittedCount {
    pub name: String,
    /// Of the road that it was matched to.
    pub street: Option<String>,
    /// On that road, in metres on the map.
    pub position: Point,
    /// Clockwise from north. `None` for both directions together.
    pub heading_deg: Option<f64>,
    pub counted_vph: f64,
    /// In the generated traffic, as it is driven.
    pub simulated_vph: f64,
    pub geh: f64,
    /// On the routes of a fit without the counts at this place.
    pub left_out_vph: Option<f64>,
    pub left_out_geh: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MissedCount {
    pub name: String,
    /// If so, it has no road that fits it.
    pub is_on_the_map: bool,
}

impl CountFit {
    pub const GOOD_GEH: f64 = 5.0;
    pub const GOOD_SHARE: f64 = 0.85;
}
