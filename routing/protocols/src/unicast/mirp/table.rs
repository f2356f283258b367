//! A master's junction database: the junctions that it has lately heard from, and the streets that lead to them.

use std::time::Duration;

use smallvec::SmallVec;
use streetlink_mapdata::{JunctionId, StreetId};

use super::Params;

/// As many as fit in one frame.
const MOST_SHARED_ENTRIES: usize = 64;

#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub junction: JunctionId,
    pub path: SmallVec<[StreetId; 4]>,
    /// When the last street of the path was last seen to work.
    pub time: Duration,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Table {
    entries: Vec<Entry>,
    /// When each street of the junction itself last worked. Two streets can lead to the same junction.
    links: Vec<(StreetId, Duration)>,
}

/// The earliest time that is still valid.
pub(super) fn horizon(now: Duration, params: &Params) -> Duration {
    now.saturating_sub(Duration::from_secs_f64(params.link_lifetime_s))
}

impl Table {
    /// The rules of §3.1.3: a newer entry wins, unless its path is longer than that of one that is still valid.
    pub(super) fn learn(&mut self, entry: Entry, horizon: Duration) {
        if let [street] = entry.path[..] {
            let time = self.confirmed(street).map_or(entry.time, |time| time.max(entry.time));
            self.links.retain(|(other, _)| *other != street);
            self.links.push((street, time));
        }
        match self.entries.iter().position(|old| old.junction == entry.junction) {
            None => self.entries.push(entry),
            Some(index) => {
                let old = &self.entries[index];
                if entry.time >= old.time && (entry.path.len() <= old.path.len() || !self.is_valid(old, horizon)) {
                    self.entries[index] = entry;
                }
            }
        }
    }

    pub(super) fn is_up(&self, street: StreetId, horizon: Duration) -> bool {
        self.confirmed(street).is_some_and(|time| time >= horizon)
    }

    /// A street of the junction has failed a packet, and with it every path that starts there.
    pub(super) fn break_link(&mut self, street: StreetId) {
        self.links.retain(|(other, _)| *other != street);
    }

    pub(super) fn valid(&self, horizon: Duration) -> impl Iterator<Item = &Entry> {
        self.entries.iter().filter(move |entry| self.is_valid(entry, horizon))
    }

    /// The valid entries that pass a test, the shortest paths first.
    pub(super) fn shared(&self, horizon: Duration, wanted: impl Fn(&Entry) -> bool) -> std::sync::Arc<[Entry]> {
        let mut entries: Vec<Entry> = self.valid(horizon).filter(|entry| wanted(entry)).cloned().collect();
        entries.sort_by_key(|entry| entry.path.len());
        entries.truncate(MOST_SHARED_ENTRIES);
        entries.into()
    }

    pub(super) fn drop_expired(&mut self, horizon: Duration) {
        self.entries.retain(|entry| entry.time >= horizon);
    }

    fn is_valid(&self, entry: &Entry, horizon: Duration) -> bool {
        entry.time >= horizon && entry.path.first().is_some_and(|&street| self.is_up(street, horizon))
    }

    fn confirmed(&self, street: StreetId) -> Option<Duration> {
        Some(self.links.iter().find(|(other, _)| *other == street)?.1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn entry(junction: u32, path: &[u32], time_s: u64) -> Entry {
        Entry {
            junction: JunctionId(junction),
            path: path.iter().map(|&street| StreetId(street)).collect(),
            time: Duration::from_secs(time_s),
        }
    }

    #[test]
    fn newer_entry_replaces_one_that_is_no_shorter_or_has_expired() {
        let old = entry(7, &[1, 2, 3], 10);
        for (new, horizon_s, replaces) in [
            (entry(7, &[1, 4], 9), 5, false),
            (entry(7, &[1, 4], 11), 5, true),
            (entry(7, &[1, 4, 5], 11), 5, true),
            (entry(7, &[1, 4, 5, 6], 12), 5, false),
            (entry(7, &[1, 4, 5, 6], 12), 11, true),
        ] {
            let (mut table, horizon) = (Table::default(), Duration::from_secs(horizon_s));
            [entry(1, &[1], 20), old.clone(), new.clone()].into_iter().for_each(|entry| table.learn(entry, horizon));
            assert_eq!(table.valid(horizon).last(), Some(if replaces { &new } else { &old }));
        }
    }

    #[test]
    fn broken_street_takes_the_paths_through_it_along() {
        let mut table = Table::default();
        [entry(1, &[1], 1), entry(2, &[1, 2], 1), entry(3, &[3], 1)]
            .into_iter()
            .for_each(|entry| table.learn(entry, Duration::ZERO));
        table.break_link(StreetId(1));
        assert_eq!(table.valid(Duration::ZERO).collect::<Vec<_>>(), [&entry(3, &[3], 1)]);
    }
}
