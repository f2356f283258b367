//! Profiles: the radio, the messages and the congestion control of a region's deployments, as one choice.

use serde::{Deserialize, Serialize};
use streetlink_radio::{Access, CongestionControl, RadioSettings, Sidelink};
use streetlink_sim::Awareness;

use crate::Study;

/// That of the sidelink standards. ITS-G5 gets the same, so that a comparison is not one of powers.
const POWER_DBM: f64 = 23.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Profile {
    EuropeItsG5,
    EuropeLteV2x,
    UsLteV2x,
    NrV2x,
}

impl Profile {
    pub const ALL: [Self; 4] = [Self::EuropeItsG5, Self::EuropeLteV2x, Self::UsLteV2x, Self::NrV2x];
    /// These two are in the same order. The names are those of the command line.
    pub const NAMES: [&'static str; 4] = ["europe-its-g5", "europe-lte-v2x", "us-lte-v2x", "nr-v2x"];
    pub const TITLES: [&'static str; 4] = ["Europe ITS-G5", "Europe LTE-V2X", "US LTE-V2X", "NR-V2X"];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|profile| Self::NAMES[*profile as usize].eq_ignore_ascii_case(name))
    }

    pub fn title(self) -> &'static str {
        Self::TITLES[self as usize]
    }

    pub fn help(self) -> &'static str {
        match self {
            Self::EuropeItsG5 => "802.11p with EDCA, CAMs and adaptive congestion control.",
            Self::EuropeLteV2x => "LTE-V2X on 10 MHz, with CAMs and ETSI's occupancy limits.",
            Self::UsLteV2x => "LTE-V2X on 20 MHz by SAE J3161/1, with BSMs that are sent twice.",
            Self::NrV2x => {
                "NR-V2X on 20 MHz, with CAMs that are sent twice. No region has a profile for it, so this one is ours."
            }
        }
    }

    pub(super) fn awareness(self) -> Awareness {
        if self == Self::UsLteV2x { Awareness::Bsm } else { Awareness::Cam }
    }

    /// It leaves the antennas and the propagation as they are.
    pub(super) fn radio(self, radio: RadioSettings) -> RadioSettings {
        let wide = Sidelink { bandwidth_mhz: 20.0, transmissions: 2, ..Sidelink::USUAL };
        let access = match self {
            Self::EuropeItsG5 => Access::Ieee80211p,
            Self::EuropeLteV2x => Access::LteV2x(Sidelink::USUAL),
            Self::UsLteV2x => {
                Access::LteV2x(Sidelink { least_subchannels: 2, keep_probability: 0.8, one_shots: true, ..wide })
            }
            Self::NrV2x => Access::NrV2x(Sidelink { spacing_khz: 30.0, ..wide }),
        };
        RadioSettings {
            access,
            edca: true,
            congestion_control: if self == Self::UsLteV2x {
                CongestionControl::Sae
            } else {
                CongestionControl::Adaptive
            },
            rate_mbps: None,
            tx_power_dbm: POWER_DBM,
            sensitivity_dbm: access.usual_sensitivity_dbm(),
            ..radio
        }
    }
}

impl Study {
    /// What the study has changed from its defaults stays: a power, periodic messages, and a sensitivity if the radio is of the same kind.
    pub fn with_profile(&self, profile: Profile) -> Self {
        let (own, mut radio) = (&self.radio, profile.radio(self.radio));
        let usual = if self.version == 1 && self.profile.is_none() {
            RadioSettings::default()
        } else {
            RadioSettings::standard()
        };
        if self.profile.is_some() || own.tx_power_dbm != usual.tx_power_dbm {
            radio.tx_power_dbm = own.tx_power_dbm;
        }
        if own.access.sidelink().is_some() == radio.access.sidelink().is_some()
            && (own.access.sidelink().is_some() || own.sensitivity_dbm != usual.sensitivity_dbm)
        {
            radio.sensitivity_dbm = own.sensitivity_dbm;
        }
        let awareness =
            if let Awareness::Periodic { .. } = self.awareness { self.awareness } else { profile.awareness() };
        let mut study = Self { profile: Some(profile), radio, awareness, ..self.clone() };
        study.follow(self);
        study
    }

    /// With the defaults of version 2 for all that a profile sets.
    pub fn without_profile(&self) -> Self {
        let radio = Profile::EuropeItsG5.radio(self.radio);
        let RadioSettings { congestion_control, tx_power_dbm, .. } = RadioSettings::standard();
        let radio = RadioSettings { congestion_control, tx_power_dbm, ..radio };
        let mut study = Self { profile: None, radio, awareness: Awareness::Off, ..self.clone() };
        study.follow(self);
        study
    }

    /// The profile whose access, congestion control and messages it has, whatever its key `profile` says.
    pub fn matching_profile(&self) -> Option<Profile> {
        let matches = |profile: &Profile| {
            let (own, other) = (&self.radio, profile.radio(self.radio));
            (own.access, own.edca, own.congestion_control) == (other.access, other.edca, other.congestion_control)
                && (matches!(self.awareness, Awareness::Periodic { .. }) || self.awareness == profile.awareness())
        };
        Profile::ALL.into_iter().find(matches)
    }
}
