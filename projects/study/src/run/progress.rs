//! Lets another thread watch a piece of work and cancel it.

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

    /// At the pace so far. `None` while too little is done to tell.
    pub fn left_s(&self, elapsed_s: f64) -> Option<f64> {
        let share = self.share();
        (elapsed_s > 3.0 && share > 0.02 || elapsed_s > 10.0 && share > 0.0).then(|| elapsed_s * (1.0 - share) / share)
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
