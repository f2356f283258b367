//! The one place that knows every access technology, and asks the one that the settings name.

use crate::ieee80211::{Ieee80211, phy};
use crate::sidelink::{errors, grid::Grid};
use crate::{Access, CongestionControl, FarField, MediumAccess, MediumSetup, RadioSettings, Sidelink, SidelinkMedium};

impl<'a> MediumSetup<'a> {
    /// The medium of the access technology that the links' settings name.
    pub fn open<P: Clone + 'a>(self) -> Box<dyn MediumAccess<P> + 'a> {
        if let Some(sidelink) = SidelinkMedium::new(&self, false) {
            return Box::new(sidelink);
        }
        let far_field = FarField::suited_to(self.load, self.links);
        Box::new(Ieee80211::new(self, far_field))
    }
}

impl Access {
    /// Sidelink has none: its MCS decides.
    pub fn rates_mbps(self) -> &'static [f64] {
        match self {
            Self::Ieee80211p => &phy::RATES_MBPS[phy::DSSS_RATES..],
            Self::Ieee80211b => &phy::RATES_MBPS[..phy::DSSS_RATES],
            Self::Ideal => &phy::RATES_MBPS,
            Self::LteV2x(_) | Self::NrV2x(_) => &[],
        }
    }

    pub fn sidelink(self) -> Option<Sidelink> {
        if let Self::LteV2x(sidelink) | Self::NrV2x(sidelink) = self { Some(sidelink) } else { None }
    }

    pub fn is_nr(self) -> bool {
        matches!(self, Self::NrV2x(_))
    }

    /// As the study file names it, without its settings.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ieee80211p => "Ieee80211p",
            Self::Ieee80211b => "Ieee80211b",
            Self::Ideal => "Ideal",
            Self::LteV2x(_) => "LteV2x",
            Self::NrV2x(_) => "NrV2x",
        }
    }

    /// The sensitivity of a real device, which is the default of a version 2 study.
    pub fn usual_sensitivity_dbm(self) -> f64 {
        self.sidelink().map_or(RadioSettings::standard().sensitivity_dbm, |_| Sidelink::SENSITIVITY_DBM)
    }

    /// The longest that a frame without a reservation waits for a quiet channel, where that is long enough to matter to a protocol.
    pub fn delay_ms(self) -> Option<f64> {
        self.sidelink().map(|sidelink| sidelink.one_off_window_ms + 1.0)
    }
}

impl RadioSettings {
    pub fn uses_edca(&self) -> bool {
        self.edca && self.access == Access::Ieee80211p
    }

    /// That which applies. 802.11b and ideal access have none.
    pub fn control(&self) -> CongestionControl {
        match self.access {
            Access::Ieee80211b | Access::Ideal => CongestionControl::Off,
            _ => self.congestion_control,
        }
    }

    /// On sidelink, the largest payload that fits one slot at the chosen MCS, and at any.
    pub fn slot_capacities(&self) -> Option<[u32; 2]> {
        Grid::of(self).map(|grid| grid.most_bytes())
    }

    /// The chance that a frame of `bytes` is decoded at the sensitivity, on a quiet channel.
    pub fn edge_reception(&self, bytes: u32) -> f64 {
        self.decoded_at(self.sensitivity_dbm, bytes)
    }

    /// The same for a frame that arrives with any power, and that the receiver is sensitive enough for.
    pub(crate) fn decoded_at(&self, power_dbm: f64, bytes: u32) -> f64 {
        match Grid::of(self) {
            Some(grid) => errors::quiet_reception(&grid, &self.error_table, power_dbm, bytes),
            None if self.access == Access::Ideal => 1.0,
            None => phy::quiet_reception(self, power_dbm - self.noise_dbm, bytes),
        }
    }
}
