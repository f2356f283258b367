//! What a node remembers of each packet, for a bounded time.

use std::collections::VecDeque;
use std::time::Duration;

use rustc_hash::FxHashMap;

use crate::Tag;

/// Longer than any packet travels, so that a late copy is still known.
const LIFETIME: Duration = Duration::from_secs(30);

pub(crate) struct PacketMemory<T> {
    entries: FxHashMap<Tag, T>,
    /// When each entry was made, the oldest first.
    births: VecDeque<(Duration, Tag)>,
}

impl<T> Default for PacketMemory<T> {
    fn default() -> Self {
        Self { entries: FxHashMap::default(), births: VecDeque::new() }
    }
}

impl<T> PacketMemory<T> {
    pub(crate) fn get(&self, tag: impl Into<Tag>) -> Option<&T> {
        self.entries.get(&tag.into())
    }

    pub(crate) fn set(&mut self, tag: impl Into<Tag>, value: T, now: Duration) {
        while let Some((_, expired)) = self.births.pop_front_if(|(born, _)| *born + LIFETIME < now) {
            self.entries.remove(&expired);
        }
        let tag = tag.into();
        if self.entries.insert(tag, value).is_none() {
            self.births.push_back((now, tag));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::PacketId;

    #[test]
    fn memory_holds_only_the_last_thirty_seconds() {
        let mut memory = PacketMemory::default();
        for second in 0..100 {
            memory.set(PacketId(second), (), Duration::from_secs(second.into()));
        }
        assert_eq!((memory.entries.len(), memory.get(PacketId(68)), memory.get(PacketId(69))), (31, None, Some(&())));
    }
}
