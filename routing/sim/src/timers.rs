//! A queue of things to do later: a calendar with a page for each tick, of which only the present one is kept in order.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use streetlink_radio::Nanos;

use crate::scenario::TICK;

/// Entries that are due at the same time come out in the order in which they went in.
pub(crate) struct Timers<T> {
    /// The number of the present page.
    page: u64,
    /// Its entries in the order of their setting. Each is taken when it is due.
    values: Vec<Option<T>>,
    /// The keys of those that were set before it was opened, the latest first, and of those that were set since.
    sorted: Vec<u64>,
    added: BinaryHeap<Reverse<u64>>,
    later: BTreeMap<u64, Vec<(Nanos, T)>>,
}

/// The time within the page, and then the index of the value.
fn key(time: Nanos, index: usize) -> u64 {
    (time % TICK) << 32 | index as u64
}

impl<T> Timers<T> {
    pub(crate) fn new() -> Self {
        Self { page: 0, values: Vec::new(), sorted: Vec::new(), added: BinaryHeap::new(), later: BTreeMap::new() }
    }

    /// `time` is not before the present page.
    #[inline]
    pub(crate) fn set(&mut self, time: Nanos, value: T) {
        if time / TICK == self.page {
            self.added.push(Reverse(key(time, self.values.len())));
            self.values.push(Some(value));
        } else {
            self.later.entry(time / TICK).or_default().push((time, value));
        }
    }

    /// Turns to the page of the next tick, once the present one is empty.
    pub(crate) fn turn_to(&mut self, tick: Nanos) {
        self.page = tick / TICK;
        self.values.clear();
        for (time, value) in self.later.remove(&self.page).unwrap_or_default() {
            self.sorted.push(key(time, self.values.len()));
            self.values.push(Some(value));
        }
        self.sorted.sort_unstable_by(|one, other| other.cmp(one));
    }

    /// What is left on the present page, in no order.
    pub(crate) fn due(&self) -> impl Iterator<Item = &T> {
        self.values.iter().flatten()
    }

    /// Of the present page.
    #[inline]
    pub(crate) fn next_time(&self) -> Option<Nanos> {
        let key = self.next_keys().into_iter().min().filter(|&key| key != u64::MAX)?;
        Some(self.page * TICK + (key >> 32))
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<T> {
        let [sorted, added] = self.next_keys();
        let key = if sorted < added { self.sorted.pop()? } else { self.added.pop()?.0 };
        self.values[key as u32 as usize].take()
    }

    #[inline]
    fn next_keys(&self) -> [u64; 2] {
        [self.sorted.last().copied().unwrap_or(u64::MAX), self.added.peek().map_or(u64::MAX, |key| key.0)]
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn timers_ring_in_the_order_of_a_stable_sort_by_time() {
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
        let (mut timers, mut set, mut rung) = (Timers::new(), Vec::new(), Vec::new());
        for tick in (0..60).map(|page| page * TICK) {
            timers.turn_to(tick);
            let mut now = Some(tick);
            while let Some(time) = now {
                for _ in 0..if set.len() < 2000 { 2 } else { 0 } {
                    set.push((time + rng.random_range(0..12) * TICK / 4, set.len()));
                    timers.set(set[set.len() - 1].0, set.len() - 1);
                }
                now = timers.next_time();
                rung.extend(now.zip(timers.pop()));
            }
        }
        set.sort();
        assert_eq!(rung, set);
    }
}
