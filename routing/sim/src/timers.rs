//! A queue of things to do later.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use streetlink_radio::Nanos;

/// Entries that are due at the same time come out in the order in which they went in.
pub(crate) struct Timers<T> {
    heap: BinaryHeap<Entry<T>>,
    count: u64,
}

struct Entry<T> {
    due: (Nanos, u64),
    value: T,
}

impl<T> Timers<T> {
    pub(crate) fn new() -> Self {
        Self { heap: BinaryHeap::new(), count: 0 }
    }

    pub(crate) fn set(&mut self, time: Nanos, value: T) {
        self.count += 1;
        self.heap.push(Entry { due: (time, self.count), value });
    }

    pub(crate) fn next_time(&self) -> Option<Nanos> {
        self.heap.peek().map(|entry| entry.due.0)
    }

    pub(crate) fn pop(&mut self) -> Option<T> {
        self.heap.pop().map(|entry| entry.value)
    }
}

impl<T> Ord for Entry<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.due.cmp(&self.due)
    }
}

impl<T> PartialOrd for Entry<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> PartialEq for Entry<T> {
    fn eq(&self, other: &Self) -> bool {
        self.due == other.due
    }
}

impl<T> Eq for Entry<T> {}
