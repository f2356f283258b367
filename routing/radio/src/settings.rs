//! The `radio` section of a study.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Radio")]
pub struct RadioSettings {
    pub access: Access,
    /// `None` here and in the next is what is usual for the access.
    pub rate_mbps: Option<f64>,
    pub frequency_ghz: Option<f64>,
    pub tx_power_dbm: f64,
    pub sensitivity_dbm: f64,
    pub noise_dbm: f64,
    /// `None` is 3 dB under the sensitivity.
    #[doc(alias = "CCA")]
    pub carrier_sense_dbm: Option<f64>,
    pub propagation: Propagation,
    pub fading: Fading,
    pub obstacles: Obstacles,
    pub wall_loss_db: f64,
    pub inside_loss_db_per_m: f64,
    pub queue_frames: u32,
}

impl Default for RadioSettings {
    fn default() -> Self {
        Self {
            access: Access::Ieee80211p,
            rate_mbps: None,
            frequency_ghz: None,
            tx_power_dbm: 20.0,
            sensitivity_dbm: -82.0,
            noise_dbm: -97.0,
            carrier_sense_dbm: None,
            propagation: Propagation::LogDistance { exponent: 2.2 },
            fading: Fading::Off,
            obstacles: Obstacles::Buildings,
            wall_loss_db: 9.0,
            inside_loss_db_per_m: 0.4,
            queue_frames: 64,
        }
    }
}

impl RadioSettings {
    pub fn data_rate_mbps(&self) -> f64 {
        self.rate_mbps.unwrap_or(if self.access == Access::Ieee80211b { 2.0 } else { 6.0 })
    }

    pub fn carrier_ghz(&self) -> f64 {
        self.frequency_ghz.unwrap_or(if self.access == Access::Ieee80211b { 2.4 } else { 5.9 })
    }

    /// The summed power at which the channel counts as busy.
    pub fn busy_dbm(&self) -> f64 {
        self.carrier_sense_dbm.unwrap_or(self.sensitivity_dbm - 3.0)
    }
}

/// The access technology.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[doc(alias = "MAC", alias = "PHY")]
pub enum Access {
    /// The distributed coordination function (DCF) on a 10 MHz channel.
    #[doc(alias = "DCF", alias = "DSRC", alias = "ITS-G5")]
    Ieee80211p,
    Ieee80211b,
    /// Frames take their airtime, but never wait for each other or collide.
    Ideal,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[doc(alias = "path loss")]
pub enum Propagation {
    /// Linked out to `range_m` exactly, and not through any wall.
    Disk {
        range_m: f64,
    },
    FreeSpace,
    TwoRay,
    LogDistance {
        exponent: f64,
    },
    /// 3GPP TR 37.885. A link that buildings block follows another formula, whatever the number of walls.
    Urban3gpp,
    Highway3gpp,
}

/// The standard deviations of log-normal shadowing, with and without line of sight.
#[derive(Clone, Copy)]
pub(crate) struct ShadowingModel {
    pub(crate) los_db: f64,
    pub(crate) nlos_db: f64,
    /// How far a vehicle moves before its shadowing changes: the decorrelation distance.
    pub(crate) square_m: f64,
}

impl Propagation {
    pub(crate) fn shadowing(self) -> Option<ShadowingModel> {
        match self {
            Self::Urban3gpp => Some(ShadowingModel { los_db: 3.0, nlos_db: 4.0, square_m: 10.0 }),
            Self::Highway3gpp => Some(ShadowingModel { los_db: 3.0, nlos_db: 4.0, square_m: 25.0 }),
            Self::Disk { .. } | Self::FreeSpace | Self::TwoRay | Self::LogDistance { .. } => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Fading {
    Off,
    Nakagami { m: f64 },
}

/// What takes a link out of line of sight, which makes it NLOS.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[doc(alias = "LOS", alias = "NLOS")]
pub enum Obstacles {
    Buildings,
    /// Blocks every link that leaves the streets, for maps without buildings.
    Corridors {
        width_m: f64,
    },
    Off,
}
