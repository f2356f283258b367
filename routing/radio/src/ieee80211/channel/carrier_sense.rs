//! Which signals carrier sense takes in, and a check that leaving out the weak ones does no harm.

use crate::propagation::fading::Fades;
use crate::propagation::footprints::FieldLimits;
use crate::{Access, Links, OfferedLoad, RadioSettings, linear};

/// Signals are followed down to this far under the noise: -104 dBm by default, as in ns-3.
const CUT_OFF_UNDER_NOISE_DB: f64 = 7.0;
/// Two signals this far under the carrier-sense threshold sum to it.
const NEAR_UNDER_BUSY_DB: f64 = 3.0;
/// One frame in so many is checked.
const CHECK_EVERY: u32 = 4;
/// The share of frames that may start on a channel that is really busy.
const TOLERATED: f32 = 0.01;
/// The alarm is raised once so many frames more than that share have started on one.
const ALARM_THRESHOLD: f32 = 10.0;

/// Which signals count toward carrier sense at first. The others are the far field, and only spoil frames. The near field
/// widens by itself if senders would often have sensed them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FarField {
    /// All of them: the near field reaches to the cut-off.
    Sensed,
    /// Those of which two are enough to be sensed. For a loaded channel among buildings.
    Interferes,
    /// Those that are sensed alone. For a channel on which frames seldom overlap.
    Sparse,
}

impl FarField {
    /// Far signals sum to a busy channel only when many send at once and nothing stands in the way.
    pub(crate) fn suited_to(load: OfferedLoad, links: &Links) -> Self {
        match load {
            OfferedLoad::Light => Self::Sparse,
            OfferedLoad::Heavy if links.is_obstructed() => Self::Interferes,
            OfferedLoad::Heavy => Self::Sensed,
        }
    }

    pub(crate) fn limits(self, settings: &RadioSettings) -> FieldLimits {
        let heard_mw = linear(settings.sensitivity_dbm) / Fades::strongest(settings.fading);
        let sensed_mw = |under_db: f64| heard_mw.min(linear(settings.busy_dbm() - under_db));
        let cut_off_mw = sensed_mw(NEAR_UNDER_BUSY_DB).min(linear(settings.noise_dbm - CUT_OFF_UNDER_NOISE_DB));
        match (settings.access, self) {
            (Access::Ideal, _) => FieldLimits { near_mw: heard_mw, cut_off_mw: heard_mw },
            (_, Self::Sensed) => FieldLimits { near_mw: cut_off_mw, cut_off_mw },
            (_, Self::Interferes) => FieldLimits { near_mw: sensed_mw(NEAR_UNDER_BUSY_DB), cut_off_mw },
            (_, Self::Sparse) => FieldLimits { near_mw: sensed_mw(0.0), cut_off_mw },
        }
    }
}

/// A cumulative-sum (CUSUM) test on the senders that would have waited, had they sensed every signal.
#[derive(Default)]
pub(super) struct FarFieldMonitor {
    frames: u32,
    excess: f32,
}

impl FarFieldMonitor {
    /// Whether to check the frame that starts now.
    #[inline]
    pub(super) fn is_due(&mut self) -> bool {
        self.frames = (self.frames + 1) % CHECK_EVERY;
        self.frames == 0
    }

    #[inline]
    pub(super) fn count(&mut self, would_have_waited: bool) {
        self.excess = (self.excess + f32::from(would_have_waited) - TOLERATED).max(0.0);
    }

    /// Whether too many would have. If so, the count starts afresh.
    pub(super) fn take_alarm(&mut self) -> bool {
        let is_alarmed = self.excess >= ALARM_THRESHOLD;
        if is_alarmed {
            self.excess = 0.0;
        }
        is_alarmed
    }
}
