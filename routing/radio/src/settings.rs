//! The `radio` section of a study.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Radio")]
pub struct RadioSettings {
    pub access: Access,
    pub rate_mbps: f64,
    pub frequency_ghz: f64,
    pub tx_power_dbm: f64,
    pub sensitivity_dbm: f64,
    pub noise_dbm: f64,
    /// `None` is 3 dB under the sensitivity.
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
            rate_mbps: 6.0,
            frequency_ghz: 5.9,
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
    /// The summed power at which the channel counts as busy.
    pub fn busy_dbm(&self) -> f64 {
        self.carrier_sense_dbm.unwrap_or(self.sensitivity_dbm - 3.0)
    }

    /// The distance in the open at which the mean power falls to the sensitivity.
    pub fn range_m(&self) -> f64 {
        crate::path_loss::PathLoss::new(self).distance_at(crate::linear(self.sensitivity_dbm))
    }

    /// The chance that a frame of `bytes` is decoded at the edge of the range, on a quiet channel.
    pub fn edge_reception(&self, bytes: u32) -> f64 {
        let snr = crate::linear(self.sensitivity_dbm - self.noise_dbm);
        match self.access {
            Access::Ideal => 1.0,
            Access::Ieee80211p if snr < crate::channel::LOCK_SINR => 0.0,
            Access::Ieee80211p => {
                crate::ofdm::Decoder::new(self.rate_mbps).chance(snr, bytes + crate::MAC_FRAMING_BYTES)
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Access {
    Ieee80211p,
    /// Frames take their airtime, but never wait for each other or collide.
    Ideal,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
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
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Fading {
    Off,
    Nakagami { m: f64 },
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Obstacles {
    Buildings,
    /// Blocks every link that leaves the streets, for maps without buildings.
    Corridors {
        width_m: f64,
    },
    Off,
}
