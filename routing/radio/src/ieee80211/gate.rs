//! The gatekeeper of ETSI's congestion control: it lets a node's frames into the MAC one at a time, the most urgent first.

use std::collections::VecDeque;

use crate::congestion::Dcc;
use crate::{Frame, Handling, Nanos};

#[derive(Clone)]
pub(super) struct Gate<P> {
    pub(super) dcc: Dcc,
    pub(super) waiting: VecDeque<(Frame<P>, Handling)>,
    pub(super) opens: Nanos,
    /// Of the frame that passed last.
    airtime_ns: Nanos,
}

impl<P> Gate<P> {
    pub(super) fn new(dcc: Dcc) -> Self {
        Self { dcc, waiting: VecDeque::new(), opens: 0, airtime_ns: 0 }
    }

    pub(super) fn gap(&self) -> Nanos {
        self.dcc.gap(self.airtime_ns)
    }

    /// Gives the next frame if the gate is open, and closes it.
    pub(super) fn pass(&mut self, now: Nanos, airtime_ns: impl Fn(u32) -> Nanos) -> Option<(Frame<P>, Handling)> {
        let next = (0..self.waiting.len()).min_by_key(|&index| self.waiting[index].1.category);
        let (frame, handling) = self.waiting.remove(next.filter(|_| now >= self.opens)?)?;
        self.airtime_ns = airtime_ns(frame.bytes);
        self.opens = now + self.gap();
        Some((frame, handling))
    }
}
