//! One station's side of the distributed coordination function (DCF), which is 802.11's CSMA/CA: when it may send next.
//!
//! Under enhanced distributed channel access (EDCA), each of a node's access categories is a station with timings of its own.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::channel::Sensed;
use super::phy::DETECTION_NS;
use crate::{Access, Category, Nanos};

/// The first transmission and the retries together.
pub(crate) const MAX_TRIES: u8 = 7;

#[derive(Clone, Copy)]
pub(crate) struct Timing {
    pub(crate) slot_ns: Nanos,
    /// The short interframe space (SIFS), which comes before an acknowledgement.
    pub(crate) sifs_ns: Nanos,
    /// The DCF interframe space (DIFS), which comes before a backoff.
    pub(crate) difs_ns: Nanos,
    /// CWmin and CWmax, the bounds of the contention window, in slots.
    min_window: u32,
    max_window: u32,
    /// Under EDCA, how much longer than DIFS the arbitration interframe space (AIFS) is.
    beyond_difs_ns: Option<Nanos>,
}

impl Timing {
    const IDEAL: Self = Self { slot_ns: 0, sifs_ns: 0, difs_ns: 0, min_window: 0, max_window: 0, beyond_difs_ns: None };

    /// The defaults of EDCA outside a BSS. SAE J2945/1 has its own for video.
    pub(crate) fn of_category(category: Category, is_sae: bool) -> Self {
        let (min_window, max_window, aifsn) = match category {
            Category::Voice => (3, 7, 2),
            Category::Video if is_sae => (15, 1023, 4),
            Category::Video => (7, 15, 3),
            Category::BestEffort => (15, 1023, 6),
            Category::Background => (15, 1023, 9),
        };
        let plain = Self::of(Access::Ieee80211p);
        Self { min_window, max_window, beyond_difs_ns: Some((aifsn - 2) * plain.slot_ns), ..plain }
    }

    pub(crate) fn of(access: Access) -> Self {
        match access {
            Access::Ieee80211b => Self {
                slot_ns: 20_000,
                sifs_ns: 10_000,
                difs_ns: 50_000,
                min_window: 31,
                max_window: 1023,
                ..Self::IDEAL
            },
            Access::Ideal => Self::IDEAL,
            // 802.11p. Other access technologies never come here.
            _ => Self {
                slot_ns: 13_000,
                sifs_ns: 32_000,
                difs_ns: 58_000,
                min_window: 15,
                max_window: 1023,
                ..Self::IDEAL
            },
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Phase {
    /// Nothing to send.
    #[default]
    Empty,
    /// A frame waits for the channel to go idle.
    Frozen,
    /// A frame goes out at this time, unless the channel turns busy first.
    Due(Nanos),
    Sending,
    /// The acknowledgement must have come by this time.
    AwaitingAck(Nanos),
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Station {
    pub(crate) phase: Phase,
    is_busy: bool,
    /// When backoff slots start to count, once the channel is idle.
    count_from: Nanos,
    backoff_slots: u32,
    /// Transmissions of the first frame in the queue.
    pub(crate) tries: u8,
    /// Whether its addressee has that frame already, so that only the acknowledgement was lost.
    pub(crate) addressee_has_it: bool,
}

impl Station {
    /// A frame has come to an empty queue. It needs a backoff unless the channel has been idle for long enough.
    pub(crate) fn on_first_frame(&mut self, now: Nanos, timing: &Timing, rng: &mut Xoshiro256PlusPlus) {
        if self.backoff_slots == 0 && (self.is_busy || now < self.count_from) {
            self.draw_backoff(timing, rng);
        }
        self.phase = Phase::Frozen;
    }

    /// A try has ended. Every transmission is followed by a backoff, even if nothing more is queued.
    pub(crate) fn on_try_over(&mut self, now: Nanos, has_frame: bool, timing: &Timing, rng: &mut Xoshiro256PlusPlus) {
        self.draw_backoff(timing, rng);
        self.count_from = self.count_from.max(now);
        self.phase = if has_frame { Phase::Frozen } else { Phase::Empty };
    }

    /// The first frame has left the queue, so the next starts with the smallest window.
    pub(crate) fn on_frame_gone(&mut self) {
        (self.tries, self.addressee_has_it) = (0, false);
    }

    #[inline]
    pub(crate) fn on_busy(&mut self, now: Nanos, timing: &Timing) {
        match self.phase {
            // It cannot notice the other signal in time: this is how two stations collide in one slot.
            Phase::Due(at) if at <= now + DETECTION_NS => return,
            Phase::Due(_) => self.phase = Phase::Frozen,
            _ => {}
        }
        if self.backoff_slots > 0 {
            let counted = (now + DETECTION_NS).saturating_sub(self.count_from) / timing.slot_ns.max(1);
            // EDCA counts a slot at its start, and DCF at its end.
            let counted = counted + u64::from(timing.beyond_difs_ns.is_some() && now + DETECTION_NS >= self.count_from);
            self.backoff_slots -= counted.min(self.backoff_slots.into()) as u32;
        }
    }

    /// Takes in whether the channel is busy, and until when the last frames on it ask for quiet.
    #[inline]
    pub(crate) fn sense(&mut self, Sensed { is_busy, quiet_until }: Sensed, timing: &Timing) {
        (self.is_busy, self.count_from) =
            (is_busy, self.count_from.max(quiet_until + timing.beyond_difs_ns.unwrap_or(0)));
    }

    /// Whether it has a frame or a backoff, and so must hear of every change of the channel.
    #[inline]
    pub(crate) fn is_contending(&self) -> bool {
        self.phase != Phase::Empty || self.backoff_slots > 0
    }

    /// Starts the countdown of a waiting frame if the channel is idle, and says when it ends.
    #[inline]
    pub(crate) fn resume(&mut self, now: Nanos, timing: &Timing) -> Option<Nanos> {
        (self.phase == Phase::Frozen && !self.is_busy).then(|| {
            let at = now.max(self.count_from + Nanos::from(self.backoff_slots) * timing.slot_ns);
            self.phase = Phase::Due(at);
            at
        })
    }

    /// Its turn has come while its node is sending. Under EDCA that is an internal collision, which costs a new backoff.
    pub(crate) fn on_node_busy(&mut self, timing: &Timing, rng: &mut Xoshiro256PlusPlus) {
        if timing.beyond_difs_ns.is_some() {
            self.draw_backoff(timing, rng);
        }
        self.phase = Phase::Frozen;
    }

    pub(crate) fn on_sending(&mut self) {
        (self.phase, self.backoff_slots) = (Phase::Sending, 0);
        self.tries += 1;
    }

    fn draw_backoff(&mut self, timing: &Timing, rng: &mut Xoshiro256PlusPlus) {
        let window = (((timing.min_window + 1) << self.tries) - 1).min(timing.max_window);
        self.backoff_slots = rng.random_range(0..=window);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn backoff_freezes_while_the_channel_is_busy_and_goes_on_after_difs() {
        let timing = Timing::of(Access::Ieee80211p);
        let mut station = Station { phase: Phase::Frozen, backoff_slots: 10, ..Station::default() };
        assert_eq!(station.resume(0, &timing), Some(130_000));
        station.sense(Sensed { is_busy: true, quiet_until: 0 }, &timing);
        station.on_busy(40_000, &timing);
        assert_eq!(station.resume(500_000, &timing), None);
        station.sense(Sensed { is_busy: false, quiet_until: 1_058_000 }, &timing);
        assert_eq!(station.resume(1_000_000, &timing), Some(1_000_000 + 58_000 + 7 * 13_000));
    }
}
