//! How far off a study's assumptions may be. Its main figures are worked out again at both ends of each margin.

use serde::{Deserialize, Serialize};
use streetlink_radio::RadioSettings;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Sensitivity")]
#[doc(alias = "sensitivity analysis")]
pub struct Margins {
    /// Every link may lose this much more or less. 0 leaves the radio as it is.
    pub radio_db: f64,
    /// Traffic that is not from a trace may be so many times heavier or lighter. 1 leaves it as it is. Counts narrow the default.
    pub traffic_factor: f64,
    /// Whether the protocols are run at both ends too, and not only the ground truth.
    pub each_protocol: bool,
    /// The drive test that the radio was fitted to, and whose error `radio_db` is. Empty if there was none.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub calibrated_on: String,
}

impl Margins {
    /// For a study that is only a part of another.
    pub const NONE: Self =
        Self { radio_db: 0.0, traffic_factor: 1.0, each_protocol: false, calibrated_on: String::new() };

    /// Drops a calibration if the radio has changed in what that fitted or rested on. Another power or antenna keeps it.
    pub fn follow(&mut self, before: &RadioSettings, after: &RadioSettings) {
        let fitted = |radio: &RadioSettings| {
            let losses_db =
                [radio.extra_loss_db, radio.extra_loss_db_per_decade, radio.wall_loss_db, radio.inside_loss_db_per_m];
            (
                radio.propagation,
                radio.shadowing,
                radio.vehicle_blocking,
                radio.obstacles,
                radio.carrier_ghz(),
                losses_db,
            )
        };
        if fitted(before) != fitted(after) && !std::mem::take(&mut self.calibrated_on).is_empty() {
            self.radio_db = Self::default().radio_db;
        }
    }
}

impl Default for Margins {
    fn default() -> Self {
        Self { radio_db: 5.0, traffic_factor: 2.0, ..Self::NONE }
    }
}
