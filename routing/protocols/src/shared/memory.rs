//! What a node remembers, for a bounded time.

use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;

use rustc_hash::FxHashMap;

use crate::Tag;

/// Keeps an entry for `SECONDS` from its making. The default is longer than any packet travels, so that a late copy is
/// still known.
pub(crate) struct PacketMemory<T, const SECONDS: u64 = 30> {
    entries: FxHashMap<Tag, T>,
    /// When each entry was made, the oldest first.
    births: VecDeque<(Duration, Tag)>,
}

impl<T, const SECONDS: u64> Default for PacketMemory<T, SECONDS> {
    fn default() -> Self {
        Self { entries: FxHashMap::default(), births: VecDeque::new() }
    }
}

impl<T, const SECONDS: u64> PacketMemory<T, SECONDS> {
    pub(crate) fn get(&self, tag: impl Into<Tag>) -> Option<&T> {
        self.entries.get(&tag.into())
    }

    pub(crate) fn get_mut(&mut self, tag: impl Into<Tag>) -> Option<&mut T> {
        self.entries.get_mut(&tag.into())
    }

    pub(crate) fn set(&mut self, tag: impl Into<Tag>, value: T, now: Duration) {
        while let Some((_, expired)) = self.births.pop_front_if(|(born, _)| *born + Duration::from_secs(SECONDS) < now)
        {
            self.entries.remove(&expired);
        }
        let tag = tag.into();
        if self.entries.insert(tag, value).is_none() {
            self.births.push_back((now, tag));
        }
    }
}

/// A table in which each entry holds until a time of its own.
pub(crate) struct Expiring<K, V> {
    entries: BTreeMap<K, (V, Duration)>,
    next_sweep: Duration,
}

impl<K, V> Default for Expiring<K, V> {
    fn default() -> Self {
        Self { entries: BTreeMap::new(), next_sweep: Duration::ZERO }
    }
}

impl<K: Ord, V> Expiring<K, V> {
    const SWEEP_INTERVAL: Duration = Duration::from_secs(5);

    pub(crate) fn get(&self, key: &K, now: Duration) -> Option<&V> {
        self.entries.get(key).filter(|(_, until)| *until > now).map(|(value, _)| value)
    }

    pub(crate) fn set(&mut self, key: K, value: V, now: Duration, until: Duration) {
        if now >= self.next_sweep {
            self.next_sweep = now + Self::SWEEP_INTERVAL;
            self.entries.retain(|_, (_, until)| *until > now);
        }
        self.entries.insert(key, (value, until));
    }

    pub(crate) fn remove(&mut self, key: &K) {
        self.entries.remove(key);
    }

    /// In the order of the keys.
    pub(crate) fn values(&self, now: Duration) -> impl Iterator<Item = &V> {
        self.entries.values().filter(move |(_, until)| *until > now).map(|(value, _)| value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::PacketId;

    #[test]
    fn memory_holds_only_the_last_thirty_seconds() {
        let mut memory = PacketMemory::<()>::default();
        for second in 0..100 {
            memory.set(PacketId(second), (), Duration::from_secs(second.into()));
        }
        assert_eq!((memory.entries.len(), memory.get(PacketId(68)), memory.get(PacketId(69))), (31, None, Some(&())));
    }
}
