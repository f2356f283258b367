//! The settings of LTE-V2X and NR-V2X: the resource pool, and how a node uses it.

use serde::{Deserialize, Serialize};

use super::capacity::{LTE_SCHEMES, NR_SCHEMES};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[doc(alias = "PC5", alias = "C-V2X", alias = "resource pool")]
pub struct Sidelink {
    pub bandwidth_mhz: f64,
    /// Between subcarriers. Twice the spacing halves a slot. LTE has only 15.
    pub spacing_khz: f64,
    /// The resource blocks of a subchannel.
    pub subchannel_rb: u32,
    /// The modulation and coding scheme. A message that is too large for it takes the next that holds it.
    pub mcs: u32,
    /// Of each message.
    pub least_subchannels: u32,
    /// Of each message. The second is a blind retransmission.
    pub transmissions: u32,
    /// The chance that a node keeps its reservation when its counter runs out.
    pub keep_probability: f64,
    /// A reservation that is heard with more power per subcarrier is respected.
    pub rsrp_threshold_dbm: f64,
    /// The time within which a message without a reservation is sent (T2).
    pub one_off_window_ms: f64,
    /// Whether every second to sixth periodic message leaves its reservation, as in SAE J3161/1.
    pub one_shots: bool,
    /// Without it, resources are chosen at random.
    pub sensing: bool,
    pub in_band_emission: bool,
}

/// The limits of a study admit only finite numbers.
impl Eq for Sidelink {}

impl Default for Sidelink {
    fn default() -> Self {
        Self::USUAL
    }
}

impl Sidelink {
    /// The pool of ETSI EN 303 613. The MCS, the keep probability and the threshold are those that studies commonly use.
    pub const USUAL: Self = Self {
        bandwidth_mhz: 10.0,
        spacing_khz: 15.0,
        subchannel_rb: 10,
        mcs: 7,
        least_subchannels: 1,
        transmissions: 1,
        keep_probability: 0.0,
        rsrp_threshold_dbm: -110.0,
        one_off_window_ms: 20.0,
        one_shots: false,
        sensing: true,
        in_band_emission: true,
    };
    /// Of the Cohda MK6C, by a second-hand report of its data sheet.
    pub const SENSITIVITY_DBM: f64 = -93.4;
    /// The headers of MAC, RLC and PDCP. The figure is from memory.
    pub const FRAMING_BYTES: u32 = 15;
    pub const BANDWIDTHS_MHZ: [f64; 2] = [10.0, 20.0];

    pub fn spacings_khz(is_nr: bool) -> &'static [f64] {
        if is_nr { &[15.0, 30.0, 60.0] } else { &[15.0] }
    }

    /// The MCSs that have an error curve.
    pub fn schemes(is_nr: bool) -> &'static [u32] {
        if is_nr { &NR_SCHEMES } else { &LTE_SCHEMES }
    }

    /// The slots in a millisecond.
    pub(super) fn slots_per_ms(&self, is_nr: bool) -> u32 {
        match self.spacing_khz {
            60.0.. if is_nr => 4,
            30.0.. if is_nr => 2,
            _ => 1,
        }
    }

    /// The resource blocks of the whole channel (TS 36.101 and TS 38.101-1).
    pub fn channel_rb(&self, is_nr: bool) -> u32 {
        let counts = match self.slots_per_ms(is_nr) {
            _ if !is_nr => [50, 100],
            1 => [52, 106],
            2 => [24, 51],
            _ => [11, 24],
        };
        counts[usize::from(self.bandwidth_mhz >= 20.0)]
    }

    pub fn subchannel_sizes_rb(&self, is_nr: bool) -> std::ops::RangeInclusive<u32> {
        (if is_nr { 10 } else { 5 })..=self.channel_rb(is_nr).min(100)
    }

    pub(super) fn usable_subchannel_rb(&self, is_nr: bool) -> u32 {
        let (least, most) = self.subchannel_sizes_rb(is_nr).into_inner();
        self.subchannel_rb.clamp(least, most)
    }

    /// How many the channel has.
    pub fn subchannels(&self, is_nr: bool) -> u32 {
        self.channel_rb(is_nr) / self.usable_subchannel_rb(is_nr)
    }
}
