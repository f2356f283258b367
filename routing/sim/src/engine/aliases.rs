//! Ids under which a protocol carries something other than a packet of the books: a parcel, or an offer.

use std::collections::VecDeque;

use streetlink_protocols::PacketId;
use streetlink_radio::Nanos;

use crate::scenario::SECOND;

/// What is still under way after this long is lost.
const LIFETIME: Nanos = 30 * SECOND;

/// Hands out the ids from `base` to twice that in turn, and keeps what each stands for.
pub(super) struct Aliases<T> {
    /// A power of two.
    base: u32,
    /// From number `first` on, each with the time of its making.
    entries: VecDeque<(Nanos, T)>,
    first: u32,
}

impl<T> Aliases<T> {
    pub(super) fn new(base: u32) -> Self {
        Self { base, entries: VecDeque::new(), first: 0 }
    }

    pub(super) fn add(&mut self, now: Nanos, entry: T) -> PacketId {
        while self.entries.pop_front_if(|(made, _)| *made + LIFETIME < now).is_some() {
            self.first = self.first.wrapping_add(1);
        }
        self.entries.push_back((now, entry));
        PacketId(self.base + self.first.wrapping_add(self.entries.len() as u32 - 1) % self.base)
    }

    #[inline]
    pub(super) fn get(&self, id: PacketId) -> Option<&T> {
        let number = id.0.checked_sub(self.base).filter(|number| *number < self.base)?;
        self.entries.get((number.wrapping_sub(self.first) % self.base) as usize).map(|(_, entry)| entry)
    }
}
