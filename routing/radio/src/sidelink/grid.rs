//! The grid of slots and subchannels, what a message takes of it, and what it leaks into the rest.

use super::Sidelink;
use super::capacity::{is_qpsk, lte_bytes, nr_bytes};
use crate::{Nanos, RadioSettings, linear};

/// A slot's number from the start of the run, or a count of slots. In LTE a slot is a subframe.
pub(super) type Slot = u32;

/// The study's `noise_dbm` is over this bandwidth.
const NOISE_BANDWIDTH_KHZ: f64 = 10_000.0;
const SUBCARRIERS_PER_RB: u32 = 12;

/// Adjacent subchannels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Span {
    pub(super) first: u8,
    pub(super) count: u8,
}

/// What one transmission takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Resource {
    pub(super) slot: Slot,
    pub(super) span: Span,
}

/// How a message is sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Format {
    pub(super) mcs: u32,
    pub(super) subchannels: u8,
    /// More than one if it fits no slot.
    pub(super) segments: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct Grid {
    pub(super) settings: Sidelink,
    pub(super) is_nr: bool,
    pub(super) slots_per_ms: Slot,
    pub(super) subchannels: u8,
    subchannel_rb: u32,
    /// In one subchannel.
    pub(super) noise_mw: f64,
}

impl Span {
    pub(super) fn range(self) -> std::ops::Range<usize> {
        usize::from(self.first)..usize::from(self.first + self.count)
    }
}

impl Grid {
    /// `None` unless the radio is sidelink.
    pub(crate) fn of(radio: &RadioSettings) -> Option<Self> {
        let (settings, is_nr) = (radio.access.sidelink()?, radio.access.is_nr());
        let (slots_per_ms, subchannel_rb) = (settings.slots_per_ms(is_nr), settings.usable_subchannel_rb(is_nr));
        let subchannel_khz = f64::from(15 * slots_per_ms * SUBCARRIERS_PER_RB * subchannel_rb);
        let noise_mw = linear(radio.noise_dbm) * subchannel_khz / NOISE_BANDWIDTH_KHZ;
        Some(Self {
            settings,
            is_nr,
            slots_per_ms,
            subchannels: settings.subchannels(is_nr) as u8,
            subchannel_rb,
            noise_mw,
        })
    }

    pub(super) fn slot_ns(&self) -> Nanos {
        1_000_000 / Nanos::from(self.slots_per_ms)
    }

    pub(super) fn slot_at(&self, time: Nanos) -> Slot {
        (time / self.slot_ns()) as Slot
    }

    pub(super) fn start_of(&self, slot: Slot) -> Nanos {
        Nanos::from(slot) * self.slot_ns()
    }

    pub(super) fn slots(&self, ms: u32) -> Slot {
        ms * self.slots_per_ms
    }

    /// T1, the slots from a choice to the first that it may take. It is the most that the standards allow a device.
    pub(super) fn lead(&self) -> Slot {
        if self.is_nr { 1 + 2 * self.slots_per_ms } else { 4 }
    }

    pub(super) fn one_off_window(&self) -> Slot {
        self.slots(self.settings.one_off_window_ms.clamp(5.0, 100.0) as u32)
    }

    pub(super) fn sensing_window(&self) -> Slot {
        self.slots(if self.is_nr { 1100 } else { 1000 })
    }

    /// The reference signal's received power (RSRP) is per subcarrier.
    pub(super) fn rsrp_mw(&self, power_mw: f32, span: Span) -> f32 {
        power_mw / (SUBCARRIERS_PER_RB * self.subchannel_rb * u32::from(span.count)) as f32
    }

    fn capacity(&self, mcs: u32, subchannels: u8) -> u32 {
        (if self.is_nr { nr_bytes } else { lte_bytes })(mcs, self.subchannel_rb * u32::from(subchannels))
    }

    /// Its own MCS, and then those that hold more. LTE's MCS 9 holds less than 11 and needs a stronger signal.
    fn schemes(&self) -> impl Iterator<Item = u32> {
        let is_higher = |mcs: &u32| *mcs > self.settings.mcs && (self.is_nr || *mcs != 9);
        [self.settings.mcs].into_iter().chain(Sidelink::schemes(self.is_nr).iter().copied().filter(is_higher))
    }

    /// The largest payload that fits one slot at its own MCS, and at any.
    pub(crate) fn most_bytes(&self) -> [u32; 2] {
        [self.schemes().next(), self.schemes().last()]
            .map(|mcs| self.capacity(mcs.unwrap_or(0), self.subchannels).saturating_sub(Sidelink::FRAMING_BYTES))
    }

    /// For a payload of so many bytes.
    pub(super) fn format(&self, bytes: u32) -> Format {
        let segments = bytes.div_ceil(self.most_bytes()[1].max(1)).max(1);
        let bytes = bytes.div_ceil(segments) + Sidelink::FRAMING_BYTES;
        let mcs =
            self.schemes().find(|&mcs| self.capacity(mcs, self.subchannels) >= bytes).unwrap_or(self.settings.mcs);
        let least = self.settings.least_subchannels.clamp(1, self.subchannels.into()) as u8;
        let subchannels = (least..self.subchannels).find(|&count| self.capacity(mcs, count) >= bytes);
        Format { mcs, subchannels: subchannels.unwrap_or(self.subchannels), segments }
    }

    /// The share of a transmission's power that falls into one resource block outside its own: the in-band emission of
    /// TS 36.101 §6.5.2A.3, with the allowances that 3GPP's evaluations of LTE take off it.
    fn leak(&self, span: Span, rb: u32) -> f64 {
        let (first, count) = (u32::from(span.first) * self.subchannel_rb, u32::from(span.count) * self.subchannel_rb);
        let (channel, used) = (self.settings.channel_rb(self.is_nr), f64::from(count));
        let [w_db, x_db, y_db, z_db] = if self.is_nr { [0.0; 4] } else { [3.0, 6.0, 3.0, 3.0] };
        let error_vector: f64 = if is_qpsk(self.settings.mcs, self.is_nr) { 0.175 } else { 0.125 };
        let apart = if rb < first { first - rb } else { rb + 1 - first - count };
        let floor_db = -25.0 - 10.0 * (f64::from(channel) / used).log10() - x_db;
        let skirt_db = 20.0 * error_vector.log10() - 3.0 - 5.0 * f64::from(apart - 1) / used - w_db;
        let mirror = channel - 1 - rb;
        let image = if (first..first + count).contains(&mirror) { linear(-25.0 - y_db) } else { 0.0 };
        let carrier = if rb.abs_diff(mirror) <= 1 { linear(-25.0 - z_db) } else { 0.0 };
        (linear(floor_db.max(skirt_db)) + image + carrier) / used
    }
}

/// For every span, the share of a transmission's power that falls into each subchannel.
pub(super) struct Spectra {
    subchannels: usize,
    shares: Vec<f32>,
}

impl Spectra {
    pub(super) fn new(grid: &Grid) -> Self {
        let share = |span: Span, subchannel: u8| match u32::from(subchannel) * grid.subchannel_rb {
            _ if span.range().contains(&subchannel.into()) => 1.0 / f32::from(span.count),
            _ if !grid.settings.in_band_emission || span.first + span.count > grid.subchannels => 0.0,
            first => (first..first + grid.subchannel_rb).map(|rb| grid.leak(span, rb)).sum::<f64>() as f32,
        };
        let all = || 0..grid.subchannels;
        let spans = all().flat_map(|first| all().map(move |more| Span { first, count: 1 + more }));
        let shares = spans.flat_map(|span| all().map(move |subchannel| share(span, subchannel))).collect();
        Self { subchannels: grid.subchannels.into(), shares }
    }

    #[inline]
    pub(super) fn of(&self, span: Span) -> &[f32] {
        let row = usize::from(span.first) * self.subchannels + usize::from(span.count) - 1;
        &self.shares[row * self.subchannels..][..self.subchannels]
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;
    use crate::{Access, decibels};

    pub(in crate::sidelink) fn grid(access: Access) -> Grid {
        Grid::of(&RadioSettings { access, ..RadioSettings::default() }).unwrap()
    }

    #[test]
    fn message_takes_the_fewest_subchannels_then_a_higher_mcs_and_then_segments() {
        let lte = grid(Access::LteV2x(Sidelink::USUAL));
        let formats = [106, 107, 734, 735, 1048, 1049].map(|bytes| lte.format(bytes));
        let expected = [(7, 1, 1), (7, 2, 1), (7, 5, 1), (11, 4, 1), (11, 5, 1), (7, 4, 2)];
        assert_eq!(formats.map(|format| (format.mcs, format.subchannels, format.segments)), expected);
        assert_eq!(lte.most_bytes(), [734, 1048]);
    }

    #[test]
    fn leak_equals_the_formula_next_to_a_message_far_from_it_and_on_its_mirror_image() {
        let (lte, span) = (grid(Access::LteV2x(Sidelink::USUAL)), Span { first: 0, count: 1 });
        let floor_db = -25.0 - decibels(5.0) - 6.0;
        let skirt_db = |apart: f64| 20.0 * 0.175_f64.log10() - 6.0 - 0.5 * (apart - 1.0);
        for (rb, exact) in [
            (10, linear(skirt_db(1.0))),
            (25, linear(skirt_db(16.0)) + linear(-28.0)),
            (39, linear(skirt_db(30.0))),
            (49, linear(floor_db) + linear(-28.0)),
        ] {
            assert!((10.0 * lte.leak(span, rb) / exact - 1.0).abs() < 1e-9, "{rb}");
        }
    }
}
