//! Radios to start from.

use crate::{Access, Propagation, RadioSettings, Sidelink};

pub struct Preset {
    pub name: &'static str,
    pub help: &'static str,
    pub settings: RadioSettings,
}

impl RadioSettings {
    /// Real devices, and the radios of standards and papers. Each keeps these settings' obstacles, which belong to the map
    /// more than to the radio.
    pub fn device_presets(&self) -> Vec<Preset> {
        let [standard, first] =
            [Self::standard(), Self::default()].map(|radio| Self { obstacles: self.obstacles, ..radio });
        let of_3gpp = Self { tx_power_dbm: 23.0, cable_loss_db: 0.0, noise_dbm: -95.0, ..standard };
        let disk = Self { propagation: Propagation::Disk { range_m: 250.0 }, ..first };
        let presets = [
            (
                "u-blox VERA-P1",
                "The default. By its data sheet: 20 dBm, and a sensitivity of −88 dBm under multipath.",
                standard,
            ),
            (
                "Cohda MK5",
                "22 dBm, and −95 dBm less 5 dB for multipath. These figures are second-hand: check your own data sheet.",
                Self { tx_power_dbm: 22.0, sensitivity_dbm: -90.0, ..standard },
            ),
            (
                "Cohda MK6C",
                "LTE-V2X with 21.5 dBm and −93.4 dBm. These figures are second-hand: check your own data sheet.",
                Self {
                    access: Access::LteV2x(Sidelink::USUAL),
                    tx_power_dbm: 21.5,
                    sensitivity_dbm: Sidelink::SENSITIVITY_DBM,
                    ..standard
                },
            ),
            (
                "ETSI minimum",
                "20 dBm, and the −85 dBm that EN 302 663 demands of a receiver in its dynamic test.",
                Self { sensitivity_dbm: -85.0, ..standard },
            ),
            (
                "3GPP city",
                "TR 37.885's urban model and assumptions: 23 dBm, 3 dBi and a noise figure of 9 dB.",
                Self { propagation: Propagation::Urban3gpp, ..of_3gpp },
            ),
            (
                "3GPP highway",
                "The same under its highway model.",
                Self { propagation: Propagation::Highway3gpp, ..of_3gpp },
            ),
            (
                "Log-distance",
                "The default of version 1, for comparing with ns-3: a hard edge, and no way round corners.",
                first,
            ),
            (
                "802.11b disk",
                "As in the protocols' papers: all or nothing, and sensed out to about twice the range.",
                Self { access: Access::Ieee80211b, carrier_sense_dbm: Some(-95.7), ..disk },
            ),
        ];
        presets.into_iter().map(|(name, help, settings)| Preset { name, help, settings }).collect()
    }
}
