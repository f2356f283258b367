//! The `radio` section of a study.

use serde::{Deserialize, Serialize};

use crate::{CongestionControl, ErrorTable, Sidelink};

pub(crate) const LIGHT_MPS: f64 = 299_792_458.0;

/// The default is the radio of a version 1 study. That of version 2 is [`Self::standard`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Radio")]
pub struct RadioSettings {
    pub access: Access,
    /// Whether 802.11p has a queue for each access category, as real devices do.
    pub edca: bool,
    pub congestion_control: CongestionControl,
    /// `None` here and in the next is what is usual for the access.
    pub rate_mbps: Option<f64>,
    pub frequency_ghz: Option<f64>,
    /// This and the sensitivity are at the radio's socket, as data sheets give them.
    pub tx_power_dbm: f64,
    pub sensitivity_dbm: f64,
    /// These three are of a vehicle.
    pub antenna_height_m: f64,
    pub antenna_gain_dbi: f64,
    pub cable_loss_db: f64,
    /// Over 10 MHz.
    pub noise_dbm: f64,
    /// `None` is 3 dB under the sensitivity.
    #[doc(alias = "CCA")]
    pub carrier_sense_dbm: Option<f64>,
    pub propagation: Propagation,
    pub shadowing: Shadowing,
    pub vehicle_blocking: VehicleBlocking,
    pub fading: Fading,
    pub obstacles: Obstacles,
    pub wall_loss_db: f64,
    pub inside_loss_db_per_m: f64,
    /// What every link loses besides at 100 m, as a calibration finds it.
    pub extra_loss_db: f64,
    /// How much that grows with each tenfold of the distance.
    pub extra_loss_db_per_decade: f64,
    /// If it is not empty, it replaces the built-in error model.
    pub error_table: ErrorTable,
    pub queue_frames: u32,
}

impl Default for RadioSettings {
    fn default() -> Self {
        Self {
            access: Access::Ieee80211p,
            edca: false,
            congestion_control: CongestionControl::Off,
            rate_mbps: None,
            frequency_ghz: None,
            tx_power_dbm: 20.0,
            sensitivity_dbm: -82.0,
            antenna_height_m: 1.5,
            antenna_gain_dbi: 0.0,
            cable_loss_db: 0.0,
            noise_dbm: -97.0,
            carrier_sense_dbm: None,
            propagation: Propagation::LogDistance { exponent: 2.2 },
            shadowing: Shadowing::PacketsOnly,
            vehicle_blocking: VehicleBlocking::Usual,
            fading: Fading::Off,
            obstacles: Obstacles::Buildings,
            wall_loss_db: 9.0,
            inside_loss_db_per_m: 0.4,
            extra_loss_db: 0.0,
            extra_loss_db_per_decade: 0.0,
            error_table: ErrorTable::default(),
            queue_frames: 64,
        }
    }
}

impl RadioSettings {
    /// The u-blox VERA-P1 in the street. Its data sheet (UBX-17004377) gives 20 dBm, and a sensitivity of -88 dBm under
    /// multipath at 6 Mbit/s. The antenna's gain is that of 3GPP TR 37.885, and the cable is taken to be 3 m of thin coax.
    pub fn standard() -> Self {
        Self {
            edca: true,
            sensitivity_dbm: -88.0,
            antenna_gain_dbi: 3.0,
            cable_loss_db: 3.0,
            propagation: Propagation::Street,
            shadowing: Shadowing::Usual,
            ..Self::default()
        }
    }

    /// That of a vehicle.
    pub fn antenna(&self) -> Antenna {
        Antenna { height_m: self.antenna_height_m, gain_db: self.antenna_gain_dbi - self.cable_loss_db }
    }

    pub fn wavelength_m(&self) -> f64 {
        LIGHT_MPS / (self.carrier_ghz() * 1e9)
    }

    /// The deviations that apply, whoever sees them.
    pub(crate) fn shadowing_model(&self) -> Option<ShadowingModel> {
        let model = |los_db, nlos_db, decorrelation_m| Some(ShadowingModel { los_db, nlos_db, decorrelation_m });
        match (self.shadowing, self.propagation) {
            (Shadowing::Off, _) => None,
            (Shadowing::LogNormal { deviation_db, decorrelation_m }, _) => {
                model(deviation_db, deviation_db, decorrelation_m).filter(|_| deviation_db > 0.0)
            }
            // Abbas et al. 2015 measured about 4 dB in line of sight, and Mangel et al. 2011 4.1 dB round corners.
            (_, Propagation::Street) => model(4.0, 4.0, Shadowing::TOWN_DECORRELATION_M),
            // TR 37.885, table 6.2.1-1.
            (_, Propagation::Urban3gpp) => model(3.0, 4.0, Shadowing::TOWN_DECORRELATION_M),
            (_, Propagation::Highway3gpp) => model(3.0, 4.0, 25.0),
            _ => None,
        }
    }

    /// The deviation of shadowing in line of sight, and its decorrelation distance.
    pub fn shadowing_db_and_m(&self) -> Option<[f64; 2]> {
        self.shadowing_model().map(|model| [model.los_db, model.decorrelation_m])
    }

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

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Antenna {
    /// Above the road.
    pub height_m: f64,
    /// Its gain less the loss of its cable, for sending and for receiving.
    pub gain_db: f64,
}

/// The access technology.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[doc(alias = "MAC", alias = "PHY")]
pub enum Access {
    /// Carrier sense on a 10 MHz channel.
    #[doc(alias = "DCF", alias = "DSRC", alias = "ITS-G5")]
    Ieee80211p,
    Ieee80211b,
    /// Frames take their airtime, but never wait for each other or collide.
    Ideal,
    /// Cellular sidelink, in mode 4 of LTE.
    #[doc(alias = "C-V2X")]
    LteV2x(Sidelink),
    /// The same in mode 2 of 5G NR.
    NrV2x(Sidelink),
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
    /// The strongest of the ways along the straight line and round one corner, with the heights of antennas and buildings.
    #[doc(alias = "P.1411", alias = "VirtualSource11p")]
    Street,
    /// Log-distance, with a larger exponent beyond `break_m`.
    DualSlope {
        exponent: f64,
        break_m: f64,
        far_exponent: f64,
    },
    /// WINNER+ B1 in line of sight. An antenna counts with its height above `road_height_m`.
    WinnerB1 {
        #[serde(default = "winner_road_height_m")]
        road_height_m: f64,
    },
}

fn winner_road_height_m() -> f64 {
    1.0
}

impl Propagation {
    /// Whether a blocked link follows a formula of its own, instead of losing something for each wall.
    pub fn has_nlos_formula(self) -> bool {
        matches!(self, Self::Urban3gpp | Self::Highway3gpp)
    }
}

/// Slow fading: what a link gains or loses by its exact place.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Shadowing {
    /// That of the propagation model. Only `Street` and the 3GPP models have any.
    Usual,
    /// As `Usual`, but the ground truth leaves out that of the 3GPP models, as in version 1.
    PacketsOnly,
    Off,
    LogNormal {
        deviation_db: f64,
        #[serde(default = "town_decorrelation_m")]
        decorrelation_m: f64,
    },
}

impl Shadowing {
    /// How far a vehicle moves in town before its shadowing has mostly changed (3GPP TR 37.885).
    pub const TOWN_DECORRELATION_M: f64 = 10.0;
}

fn town_decorrelation_m() -> f64 {
    Shadowing::TOWN_DECORRELATION_M
}

/// The standard deviations of log-normal shadowing, with and without line of sight.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ShadowingModel {
    pub(crate) los_db: f64,
    pub(crate) nlos_db: f64,
    /// How far a vehicle moves before its shadowing changes.
    pub(crate) decorrelation_m: f64,
}

/// How often other vehicles stand in the line of sight, by 3GPP TR 37.885.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[doc(alias = "NLOSv")]
pub enum VehicleBlocking {
    /// Under `Street`, that of a highway on a map that is mostly motorway or has no streets, and else that of a town.
    /// Under the other models, none.
    Usual,
    Town,
    Highway,
    Off,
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
