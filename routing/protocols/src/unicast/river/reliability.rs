//! What one node knows of the streets, and the rating that it draws from that (Bernsen 2011, §3.3).
//!
//! Only streets that the node has heard of are stored. Times and ratings are whole milliseconds.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use streetlink_mapdata::StreetId;

use super::Params;

pub(super) type Millis = u32;

/// The rating of a street that is known to have a gap: the largest that the 16-bit field holds.
pub(super) const UNRELIABLE: Millis = u16::MAX as Millis;
/// Table 3.3, case 6.
const NEVER_RECEIVED_MULTIPLIER: f64 = 2.0;
/// When a list is full, what the node saw itself ranks with hearsay that is this much newer.
const FIRST_HAND_BONUS: Millis = 2000;
/// A street with no news for this many times the reliability default is forgotten, which bounds the memory.
const FORGOTTEN_AFTER_DEFAULTS: Millis = 10;

/// A street's rating as a message states it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Declared {
    pub street: StreetId,
    pub rating: Millis,
    /// When its first holder last had news of the street.
    pub time: Millis,
}

/// Table 3.1 has three kinds of news of a street. Only the latest is ever used, so only that is kept.
#[derive(Clone, Copy)]
struct Observation {
    time: Millis,
    /// That of hearsay.
    rating: u16,
    kind: Kind,
    is_unshared: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Received,
    Marked,
    Declared,
}

/// The rest of table 3.1, for the few streets that the node has dealt with itself.
#[derive(Clone, Copy, Default)]
struct History {
    received: Option<Millis>,
    /// The first and the last.
    probes: Option<(Millis, Millis)>,
}

#[derive(Default)]
pub(super) struct Knowledge {
    observations: FxHashMap<StreetId, Observation>,
    histories: FxHashMap<StreetId, History>,
    /// The streets with news that has not been shared.
    unshared: Vec<StreetId>,
}

impl Observation {
    /// The first cases of table 3.3. `None` once it has expired.
    #[inline]
    fn rating(&self, now: Millis, default: Millis) -> Option<Millis> {
        (now - self.time < default).then(|| match self.kind {
            Kind::Marked => UNRELIABLE,
            Kind::Declared => self.rating.into(),
            Kind::Received => now - self.time,
        })
    }
}

impl History {
    /// The other cases, for a street without fresh news.
    fn rating(&self, params: &Params) -> Millis {
        let waited = |elapsed: Millis, multiplier: f64| {
            (f64::from(params.default_ms()) + f64::from(elapsed) * params.waiting_multiplier * multiplier)
                .min(f64::from(UNRELIABLE - 1)) as Millis
        };
        match (self.received, self.probes) {
            (_, None) => params.default_ms(),
            (Some(received), Some((_, last))) => waited(last.saturating_sub(received), 1.0),
            (None, Some((first, last))) => waited(last - first, NEVER_RECEIVED_MULTIPLIER),
        }
    }
}

impl Knowledge {
    /// From 0 for a street that has just carried a packet, through the default, to [`UNRELIABLE`].
    pub(super) fn rating(&self, street: StreetId, now: Millis, params: &Params) -> Millis {
        let fresh = self.declaration(street, now, params).map(|declared| declared.rating);
        fresh.or_else(|| Some(self.histories.get(&street)?.rating(params))).unwrap_or(params.default_ms())
    }

    /// Of every street that has fresh news or a history.
    pub(super) fn ratings(&self, now: Millis, params: &Params) -> impl Iterator<Item = (StreetId, Millis)> {
        let default = params.default_ms();
        let fresh =
            self.observations.iter().filter_map(move |(street, seen)| Some((*street, seen.rating(now, default)?)));
        let others = self.histories.iter().filter(move |(street, _)| self.declaration(**street, now, params).is_none());
        fresh.chain(others.map(|(street, history)| (*street, history.rating(params))))
    }

    pub(super) fn last_updated(&self, street: StreetId) -> Option<Millis> {
        Some(self.observations.get(&street)?.time)
    }

    pub(super) fn last_probed(&self, street: StreetId) -> Option<Millis> {
        Some(self.histories.get(&street)?.probes?.1)
    }

    /// What the node can say of a street. `None` unless it has news that has not expired.
    pub(super) fn declaration(&self, street: StreetId, now: Millis, params: &Params) -> Option<Declared> {
        let seen = self.observations.get(&street)?;
        Some(Declared { street, rating: seen.rating(now, params.default_ms())?, time: seen.time })
    }

    pub(super) fn packet_received(&mut self, street: StreetId, now: Millis) {
        self.update(street, Observation { time: now, rating: 0, kind: Kind::Received, is_unshared: true });
        self.histories.entry(street).or_default().received = Some(now);
    }

    pub(super) fn mark_unreliable(&mut self, street: StreetId, now: Millis) {
        self.update(street, Observation { time: now, rating: 0, kind: Kind::Marked, is_unshared: true });
    }

    pub(super) fn probe_sent(&mut self, street: StreetId, now: Millis) {
        self.histories.entry(street).or_default().probes.get_or_insert((now, now)).1 = now;
    }

    /// Accepts another node's rating if it is newer than the node's own news.
    #[inline]
    pub(super) fn consider(&mut self, Declared { street, rating, time }: Declared) {
        if self.last_updated(street) < Some(time) {
            self.update(street, Observation { time, rating: rating as u16, kind: Kind::Declared, is_unshared: true });
        }
    }

    /// Up to `most` streets for a known-edge list: those with news since they were last shared, the newest first.
    pub(super) fn share(&mut self, most: usize, now: Millis, params: &Params) -> Vec<Declared> {
        if most == 0 {
            return Vec::new();
        }
        let mut ranked: SmallVec<[(Reverse<Millis>, StreetId); 64]> = SmallVec::new();
        self.drop_stale_unshared(now, params, |street, seen| {
            ranked.push((Reverse(seen.time + if seen.kind == Kind::Declared { 0 } else { FIRST_HAND_BONUS }), street));
        });
        let count = most.min(ranked.len());
        if count < ranked.len() {
            ranked.select_nth_unstable(count);
        }
        ranked[..count].sort_unstable();
        self.unshared.clear();
        self.unshared.extend(ranked[count..].iter().map(|(_, street)| street));
        let declare = |&(_, street): &(_, StreetId)| {
            let seen = self.observations.get_mut(&street)?;
            seen.is_unshared = false;
            Some(Declared { street, rating: seen.rating(now, params.default_ms())?, time: seen.time })
        };
        ranked[..count].iter().filter_map(declare).collect()
    }

    /// Drops what no longer changes any rating, and very old probes.
    pub(super) fn tidy(&mut self, now: Millis, params: &Params) {
        self.drop_stale_unshared(now, params, |_, _| {});
        let (default, observations) = (params.default_ms(), &self.observations);
        self.histories.retain(|street, history| {
            let latest = observations.get(street).map(|seen| seen.time).max(history.probes.map(|(_, last)| last));
            latest.is_some_and(|time| now - time < FORGOTTEN_AFTER_DEFAULTS * default)
        });
        self.observations.retain(|street, seen| now - seen.time < default || self.histories.contains_key(street));
    }

    /// Stops offering the observations that have expired unshared, and calls `visit` with each one that is still on offer.
    #[inline]
    fn drop_stale_unshared(&mut self, now: Millis, params: &Params, mut visit: impl FnMut(StreetId, Observation)) {
        let default = params.default_ms();
        self.unshared.retain(|street| {
            self.observations.get_mut(street).is_some_and(|seen| {
                seen.is_unshared = now - seen.time < default;
                if seen.is_unshared {
                    visit(*street, *seen);
                }
                seen.is_unshared
            })
        });
    }

    #[inline]
    fn update(&mut self, street: StreetId, seen: Observation) {
        if self.observations.insert(street, seen).is_none_or(|old| !old.is_unshared) {
            self.unshared.push(street);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const STREET: StreetId = StreetId(4);

    /// With a default of 10 s and a waiting multiplier of 3.
    fn params() -> Params {
        Params { reliability_default_s: 10.0, waiting_multiplier: 3.0, ..Params::default() }
    }

    fn rating_at(now: Millis, history: impl FnOnce(&mut Knowledge)) -> Millis {
        let mut knowledge = Knowledge::default();
        history(&mut knowledge);
        knowledge.tidy(now, &params());
        knowledge.rating(STREET, now, &params())
    }

    fn declared(rating: Millis, time: Millis) -> Declared {
        Declared { street: STREET, rating, time }
    }

    #[test]
    fn case_x_marked_street_is_unreliable_until_newer_news_or_the_default_has_passed() {
        assert_eq!(
            [10_999, 11_000].map(|now| rating_at(now, |own| own.mark_unreliable(STREET, 1000))),
            [UNRELIABLE, 10_000]
        );
        let mended = |own: &mut Knowledge| {
            own.mark_unreliable(STREET, 1000);
            own.packet_received(STREET, 2000);
        };
        assert_eq!(rating_at(2500, mended), 500);
    }

    #[test]
    fn case_0_declared_rating_stands_while_it_is_the_newest_and_fresh() {
        assert_eq!([5000, 11_000].map(|now| rating_at(now, |own| own.consider(declared(700, 1000)))), [700, 10_000]);
        for (time, expected) in [(1999, 3000), (2001, 700)] {
            let history = |own: &mut Knowledge| {
                own.packet_received(STREET, 2000);
                own.consider(declared(700, time));
            };
            assert_eq!(rating_at(5000, history), expected);
        }
    }

    #[test]
    fn case_1_traversed_street_rates_the_time_since() {
        assert_eq!(rating_at(4200, |own| own.packet_received(STREET, 1000)), 3200);
    }

    #[test]
    fn case_2_unknown_street_has_the_default() {
        assert_eq!(rating_at(4200, |_| {}), 10_000);
    }

    #[test]
    fn case_3_old_traversal_without_a_probe_has_the_default() {
        assert_eq!(rating_at(30_000, |own| own.packet_received(STREET, 1000)), 10_000);
    }

    #[test]
    fn cases_4_and_5_old_traversal_is_penalised_only_for_a_probe_after_it() {
        for (probe, expected) in [(500, 10_000), (5000, 10_000 + 4000 * 3)] {
            let history = |own: &mut Knowledge| {
                own.packet_received(STREET, 1000);
                own.probe_sent(STREET, probe);
            };
            assert_eq!(rating_at(30_000, history), expected);
        }
    }

    #[test]
    fn case_6_probes_that_never_came_back_count_double_and_then_stabilise() {
        let history =
            |own: &mut Knowledge| [1000, 2000, 5000].into_iter().for_each(|time| own.probe_sent(STREET, time));
        assert_eq!([5000, 60_000].map(|now| rating_at(now, history)), [10_000 + 4000 * 3 * 2; 2]);
    }

    #[test]
    fn news_is_shared_once_the_newest_and_first_hand_first() {
        let mut knowledge = Knowledge::default();
        knowledge.packet_received(StreetId(1), 4000);
        knowledge.probe_sent(StreetId(9), 4000);
        for (street, time) in [(2, 3000), (3, 5000)] {
            knowledge.consider(Declared { street: StreetId(street), rating: 50, time });
        }
        let mut share = || {
            knowledge
                .share(2, 5500, &params())
                .iter()
                .map(|declared| (declared.street.0, declared.rating))
                .collect::<Vec<_>>()
        };
        assert_eq!([share(), share(), share()], [vec![(1, 1500), (3, 50)], vec![(2, 50)], vec![]]);
    }
}
