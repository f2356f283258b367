//! The one place that knows every access technology, and asks the one that the settings name.

use crate::ieee80211::{Ieee80211, phy};
use crate::{Access, FarField, MediumAccess, MediumSetup, RadioSettings};

impl<'a> MediumSetup<'a> {
    /// The medium of the access technology that the links' settings name.
    pub fn open<P: Clone + 'a>(self) -> Box<dyn MediumAccess<P> + 'a> {
        match self.links.settings().access {
            Access::Ieee80211p | Access::Ieee80211b | Access::Ideal => {
                let far_field = FarField::suited_to(self.load, self.links);
                Box::new(Ieee80211::new(self, far_field))
            }
        }
    }
}

impl Access {
    pub fn rates_mbps(self) -> &'static [f64] {
        match self {
            Self::Ieee80211p => &phy::RATES_MBPS[phy::DSSS_RATES..],
            Self::Ieee80211b => &phy::RATES_MBPS[..phy::DSSS_RATES],
            Self::Ideal => &phy::RATES_MBPS,
        }
    }
}

impl RadioSettings {
    /// The chance that a frame of `bytes` is decoded at the sensitivity, on a quiet channel.
    pub fn edge_reception(&self, bytes: u32) -> f64 {
        self.decoded_at(self.sensitivity_dbm, bytes)
    }

    /// The same for a frame that arrives with any power, and that the receiver is sensitive enough for.
    pub(crate) fn decoded_at(&self, power_dbm: f64, bytes: u32) -> f64 {
        match self.access {
            Access::Ieee80211p | Access::Ieee80211b => phy::quiet_reception(self, power_dbm - self.noise_dbm, bytes),
            Access::Ideal => 1.0,
        }
    }
}
