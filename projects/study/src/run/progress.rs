//! Lets another thread watch a piece of work and cancel it.

use std::collections::VecDeque;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Mutex, PoisonError};

use crate::results::interim::{Interim, SeedFigures};

#[derive(Debug, Default)]
pub struct Progress {
    done: AtomicU64,
    total: AtomicU64,
    /// The stages that have begun, and those that are expected.
    stages: [AtomicU64; 2],
    /// The parts of a larger work that these stages stand for: the first, the one after the last, and the number of all.
    parts: [AtomicU64; 3],
    cancelled: AtomicBool,
    /// The share that was done after so many seconds.
    history: Mutex<VecDeque<[f64; 2]>>,
    /// Sorted by their run.
    finished: Mutex<Vec<SeedFigures>>,
}

impl Progress {
    /// From 0 to 1.
    pub fn share(&self) -> f64 {
        let of_stage = (self.done.load(Relaxed) as f64 / self.total.load(Relaxed).max(1) as f64).min(1.0);
        let [first, end, parts] = self.parts.each_ref().map(|count| count.load(Relaxed) as f64);
        let of_part = match self.stages.each_ref().map(|count| count.load(Relaxed)) {
            [begun, expected] if expected >= begun && begun > 0 => ((begun - 1) as f64 + of_stage) / expected as f64,
            _ => of_stage,
        };
        if parts > 0.0 { (first + of_part * (end - first)) / parts } else { of_part }
    }

    /// At the pace of the later half of the time so far, since traffic and warm-up go far quicker than what follows. Call it again
    /// and again. `None` while it is too early to tell.
    pub fn left_s(&self, elapsed_s: f64) -> Option<f64> {
        let (share, mut history) = (self.share(), self.history.lock().unwrap_or_else(PoisonError::into_inner));
        if history.back().is_none_or(|[time_s, _]| elapsed_s > 1.02 * time_s) {
            history.push_back([elapsed_s, share]);
        }
        while history.get(1).is_some_and(|[time_s, _]| *time_s <= elapsed_s / 2.0) {
            history.pop_front();
        }
        let [since_s, before] = *history.front()?;
        (elapsed_s > 3.0 && share > before).then(|| (1.0 - share) * (elapsed_s - since_s) / (share - before))
    }

    /// The figures so far of a run that is [recorded](crate::run_recorded).
    pub fn interim(&self) -> Vec<Interim> {
        Interim::of(&self.finished.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub(crate) fn finish_seed(&self, seed: SeedFigures) {
        let mut finished = self.finished.lock().unwrap_or_else(PoisonError::into_inner);
        let place = finished.partition_point(|other| other.run <= seed.run);
        finished.insert(place, seed);
    }

    /// What follows is `some` of so many `parts` of the work.
    pub fn begin_parts(&self, some: std::ops::Range<usize>, parts: usize) {
        self.expect_stages(0);
        self.done.store(0, Relaxed);
        self.parts
            .iter()
            .zip([some.start, some.end, parts])
            .for_each(|(count, value)| count.store(value as u64, Relaxed));
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// For work that will call [`Self::begin`] so many times. Otherwise each of them starts from 0.
    pub fn expect_stages(&self, stages: u64) {
        self.stages[0].store(0, Relaxed);
        self.stages[1].store(stages, Relaxed);
    }

    pub fn begin(&self, work: u64) {
        self.done.store(0, Relaxed);
        self.total.store(work, Relaxed);
        self.stages[0].fetch_add(1, Relaxed);
    }

    /// Takes work that was done earlier off the total, so that it does not make the rest look quick. Says whether to go on.
    pub(crate) fn skip(&self, work: u64) -> bool {
        self.total.update(Relaxed, Relaxed, |total| total.saturating_sub(work));
        self.advance(0)
    }

    /// Says whether to go on.
    pub fn advance(&self, work: u64) -> bool {
        self.done.fetch_add(work, Relaxed);
        !self.cancelled.load(Relaxed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quick_start_does_not_make_the_rest_look_quick() {
        let progress = Progress::default();
        progress.begin(1000);
        let mut left_s = Vec::new();
        for second in 1..=10 {
            progress.advance(if second <= 2 { 300 } else { 2 });
            left_s.push(progress.left_s(second.into()));
        }
        assert_eq!((left_s[0], left_s[9].map(f64::round)), (None, Some(192.0)));
    }
}
