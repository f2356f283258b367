//! The route table (Martin 2005, §3.2.2).

use std::time::Duration;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use streetlink_mapdata::NodeId;

#[derive(Clone, Debug)]
pub(super) struct Route {
    pub(super) next: NodeId,
    pub(super) hops: u32,
    pub(super) sequence: Option<u32>,
    /// Whether the sequence number came with this very route, so that others may be offered both.
    pub(super) is_vouched: bool,
    /// Afterwards it is invalid, and kept for the delete period for its sequence number and its hops.
    pub(super) valid_until: Duration,
    /// The neighbours that send along it.
    pub(super) precursors: SmallVec<[NodeId; 4]>,
}

#[derive(Default)]
pub(super) struct Routes {
    entries: FxHashMap<NodeId, Route>,
    now: Duration,
    /// Entries that were last valid before this time count as deleted.
    deleted_before: Duration,
    swept: Duration,
}

impl Routes {
    /// Before anything else is asked.
    pub(super) fn age(&mut self, now: Duration, delete_period: Duration) {
        (self.now, self.deleted_before) = (now, now.saturating_sub(delete_period));
        if self.swept < self.deleted_before {
            self.swept = now;
            self.entries.retain(|_, route| route.valid_until >= self.deleted_before);
        }
    }

    /// Valid or not. A route that has ended, for whatever reason, has a sequence number one higher: otherwise a node
    /// behind this one could offer it back.
    pub(super) fn known(&mut self, destination: NodeId) -> Option<&mut Route> {
        let route = self.entries.get_mut(&destination).filter(|route| route.valid_until >= self.deleted_before)?;
        if route.valid_until <= self.now && std::mem::take(&mut route.is_vouched) {
            route.sequence = route.sequence.map(|sequence| sequence + 1);
        }
        Some(route)
    }

    /// Ends a route now, and gives its sequence number. That is raised to `at_least`.
    pub(super) fn invalidate(&mut self, destination: NodeId, at_least: Option<u32>) -> Option<u32> {
        self.known(destination)?.valid_until = self.now;
        let route = self.known(destination)?;
        route.sequence = route.sequence.max(at_least);
        route.sequence
    }

    pub(super) fn valid(&mut self, destination: NodeId, now: Duration) -> Option<&mut Route> {
        self.entries.get_mut(&destination).filter(|route| route.valid_until > now)
    }

    /// Takes a route if it is fresher than the known one, or as fresh and shorter, or as fresh and that one is invalid
    /// (RFC 3561, 6.2). This rule is what keeps routes free of loops.
    pub(super) fn offer(
        &mut self,
        destination: NodeId,
        (next, hops, sequence): (NodeId, u32, u32),
        now: Duration,
        until: Duration,
    ) {
        let offered = Route {
            next,
            hops,
            sequence: Some(sequence),
            is_vouched: true,
            valid_until: until,
            precursors: SmallVec::new(),
        };
        let Some(route) = self.known(destination) else {
            self.entries.insert(destination, offered);
            return;
        };
        let is_better =
            hops < route.hops || route.valid_until <= now || (route.next, route.hops) == (offered.next, hops);
        if offered.sequence > route.sequence || offered.sequence == route.sequence && is_better {
            *route = Route {
                precursors: std::mem::take(&mut route.precursors),
                valid_until: if next == route.next { until.max(route.valid_until) } else { until },
                ..offered
            };
        }
    }

    /// A neighbour that has been heard is one hop away, whatever its sequence number.
    pub(super) fn meet(&mut self, neighbour: NodeId, until: Duration) -> &mut Route {
        let unknown = || Route {
            next: neighbour,
            hops: 1,
            sequence: None,
            is_vouched: false,
            valid_until: until,
            precursors: SmallVec::new(),
        };
        if self.known(neighbour).is_none() {
            self.entries.remove(&neighbour);
        }
        let route = self.entries.entry(neighbour).or_insert_with(unknown);
        (route.next, route.hops, route.valid_until) = (neighbour, 1, route.valid_until.max(until));
        route
    }

    /// Prolongs a route that is valid.
    pub(super) fn refresh(&mut self, destination: NodeId, now: Duration, until: Duration) {
        if let Some(route) = self.valid(destination, now) {
            route.valid_until = route.valid_until.max(until);
        }
    }

    pub(super) fn add_precursor(&mut self, destination: NodeId, precursor: NodeId) {
        if let Some(route) = self.known(destination).filter(|route| !route.precursors.contains(&precursor)) {
            route.precursors.push(precursor);
        }
    }

    /// The destinations of the valid routes through a neighbour.
    pub(super) fn through(&self, neighbour: NodeId, now: Duration) -> Vec<NodeId> {
        let routes = self.entries.iter().filter(|(_, route)| route.next == neighbour && route.valid_until > now);
        let mut destinations: Vec<NodeId> = routes.map(|(destination, _)| *destination).collect();
        destinations.sort_unstable();
        destinations
    }
}
