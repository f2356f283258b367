//! Keeps count of what it costs to leave the far field out of carrier sense.

/// One frame in so many is checked.
const CHECK_EVERY: u32 = 4;
/// The share of frames that may start on a channel that is really busy.
const TOLERATED: f32 = 0.01;
/// So many more than that share are no chance.
const PROOF: f32 = 10.0;

/// A cumulative-sum test on the senders that would have waited, had they sensed every signal.
#[derive(Default)]
pub(super) struct Watch {
    frames: u32,
    excess: f32,
}

impl Watch {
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
        let is_alarmed = self.excess >= PROOF;
        if is_alarmed {
            self.excess = 0.0;
        }
        is_alarmed
    }
}
