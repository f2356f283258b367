//! Radios to start from.

use crate::{Access, Fading, Propagation, RadioSettings};

pub struct Preset {
    pub name: &'static str,
    pub help: &'static str,
    pub settings: RadioSettings,
}

impl RadioSettings {
    /// Each keeps these settings' obstacles, which belong to the map more than to the radio.
    pub fn presets(&self) -> [Preset; 7] {
        let usual = Self { obstacles: self.obstacles, ..Self::default() };
        let disk = Self { propagation: Propagation::Disk { range_m: 250.0 }, ..usual };
        [
            ("Standard", "802.11p at 20 dBm and 6 Mbit/s, with a loss for each wall.", usual),
            ("Low power", "The standard radio at 13 dBm.", Self { tx_power_dbm: 13.0, ..usual }),
            ("High power", "The standard radio at 30 dBm.", Self { tx_power_dbm: 30.0, ..usual }),
            ("Fading", "The standard radio, with mild fading.", Self { fading: Fading::Nakagami { m: 3.0 }, ..usual }),
            (
                "3GPP city",
                "The standard radio under TR 37.885's urban model, in which signals bend round corners.",
                Self { propagation: Propagation::Urban3gpp, ..usual },
            ),
            (
                "3GPP highway",
                "The standard radio under TR 37.885's highway model.",
                Self { propagation: Propagation::Highway3gpp, ..usual },
            ),
            (
                "802.11b disk",
                "As in the protocols' papers: all or nothing, and sensed out to about twice the range.",
                Self { access: Access::Ieee80211b, carrier_sense_dbm: Some(-95.7), ..disk },
            ),
        ]
        .map(|(name, help, settings)| Preset { name, help, settings })
    }
}
