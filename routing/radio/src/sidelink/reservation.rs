//! Semi-persistent scheduling (SPS): a node keeps the resources of a periodic message for a number of turns (TS 36.321 §5.14.1.1).

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::grid::{Grid, Resource, Slot};
use crate::Nanos;

/// The periods that a reservation can have in LTE, in milliseconds. NR is held to the same.
const PERIODS_MS: [u32; 12] = [20, 50, 100, 200, 300, 400, 500, 600, 700, 800, 900, 1000];
/// A reservation is given up when it has not been used for this long.
const UNUSED_MS: u32 = 1000;
/// From one one-shot message to the next. The figures are from memory of SAE J3161/1.
const ONE_SHOT_SPACING: std::ops::RangeInclusive<u32> = 2..=6;

/// The resource of a message's first transmission, and that of its blind retransmission.
pub(super) type Resources = (Resource, Option<Resource>);

#[derive(Clone, Copy)]
#[doc(alias = "SPS", alias = "grant")]
pub(super) struct Reservation {
    /// Of the turn that was last used.
    pub(super) resources: Resources,
    pub(super) period: Slot,
    /// The reselection counter: the messages that it is still good for.
    counter: u32,
    until_one_shot: u32,
}

/// The period for messages that come at this interval: the longest that keeps step with them, or else one that has a turn
/// within their time. `None` if they come faster than any.
pub(super) fn period_for(grid: &Grid, interval: Nanos) -> Option<Slot> {
    let periods = || PERIODS_MS.into_iter().filter(|&ms| Nanos::from(ms) * 1_000_000 <= interval);
    let in_step = periods().rfind(|&ms| ms >= 100 && interval.is_multiple_of(Nanos::from(ms) * 1_000_000));
    Some(grid.slots(in_step.or_else(|| periods().rfind(|&ms| ms <= 100))?))
}

/// From 5 to 15, and more for a short period.
pub(super) fn draw_counter(grid: &Grid, period: Slot, rng: &mut Xoshiro256PlusPlus) -> u32 {
    let scale = grid.slots(100).div_ceil(period);
    rng.random_range(5 * scale..=15 * scale)
}

impl Reservation {
    pub(super) fn new(resources: Resources, period: Slot, counter: u32, rng: &mut Xoshiro256PlusPlus) -> Self {
        Self { resources, period, counter, until_one_shot: rng.random_range(ONE_SHOT_SPACING) }
    }

    /// The first turn after `now` that has not been used.
    pub(super) fn next_turn(&self, now: Slot) -> Resources {
        let (first, second) = self.resources;
        let shift = (now.saturating_sub(first.slot) / self.period + 1) * self.period;
        let shifted = |resource: Resource| Resource { slot: resource.slot + shift, ..resource };
        (shifted(first), second.map(shifted))
    }

    /// Whether a message that comes now, with this period and size, fits its next turn and is not late in it.
    pub(super) fn serves(&self, grid: &Grid, now: Slot, period: Slot, subchannels: u8) -> bool {
        let (last, next) = (self.resources.0, self.next_turn(now).0);
        period == self.period
            && subchannels <= last.span.count
            && next.slot <= now + grid.slots(100)
            && next.slot <= last.slot + grid.slots(UNUSED_MS)
    }

    /// Whether this message leaves the reservation.
    pub(super) fn takes_one_shot(&mut self, rng: &mut Xoshiro256PlusPlus) -> bool {
        self.until_one_shot -= 1;
        let is_due = self.until_one_shot == 0;
        if is_due {
            self.until_one_shot = rng.random_range(ONE_SHOT_SPACING);
        }
        is_due
    }

    /// A message uses a turn. `None` if it is the last, and so reserves nothing.
    pub(super) fn used(self, grid: &Grid, resources: Resources, rng: &mut Xoshiro256PlusPlus) -> Option<Self> {
        let counter = match self.counter {
            2.. => self.counter - 1,
            _ if rng.random::<f64>() < grid.settings.keep_probability => draw_counter(grid, self.period, rng),
            _ => return None,
        };
        Some(Self { resources, counter, ..self })
    }
}

#[cfg(test)]
mod tests {
    use super::super::grid::tests::grid;
    use super::*;
    use crate::{Access, Sidelink};

    #[test]
    fn period_keeps_step_with_the_messages_or_has_a_turn_within_their_time() {
        let grid = grid(Access::LteV2x(Sidelink::USUAL));
        let periods = [10, 40, 50, 100, 333, 500, 1400].map(|ms| period_for(&grid, ms * 1_000_000));
        assert_eq!(periods, [None, Some(20), Some(50), Some(100), Some(100), Some(500), Some(700)]);
    }
}
