//! What the beacon-based protocols share: when to beacon, and the table of neighbours.

use std::time::Duration;

use rand::RngExt;
use rustc_hash::FxHashMap;
use streetlink_mapdata::{NodeId, Point};

use crate::{DropReason, Field, Node, Packet, Protocol};

pub(crate) const DEFAULT_INTERVAL_S: f64 = 1.0;
/// Füßler et al. 2003, footnote 11.
pub(crate) const DEFAULT_EXPIRY_INTERVALS: f64 = 3.5;

/// How long a table is taken to stay in the processor's cache.
const FETCH_NS: u64 = 400_000_000;

/// The parameters that every beacon-based protocol has.
pub(crate) fn fields<'a>(
    interval_s: &'a mut f64,
    expiry_intervals: &'a mut f64,
    callback: &'a mut bool,
    link_margin_db: &'a mut f64,
) -> Vec<Field<'a>> {
    vec![
        Field::number("beacon_interval_s", interval_s, 0.05..=60.0, "The mean time between a vehicle's beacons."),
        Field::number(
            "expiry_intervals",
            expiry_intervals,
            1.5..=20.0,
            "A neighbour is forgotten after this many beacon intervals of silence.",
        ),
        Field::switch("mac_callback", callback, "When a neighbour does not acknowledge, forget it and try another."),
        Field::number(
            "link_margin_db",
            link_margin_db,
            0.0..=40.0,
            "An extension: prefer the neighbours that are heard this far above the sensitivity. 0 turns it off.",
        ),
    ]
}

/// The rule for weak links, as one of a protocol's extensions.
pub(crate) fn link_rule(link_margin_db: f64) -> (bool, &'static str) {
    (link_margin_db > 0.0, "it prefers next hops with a strong signal")
}

pub(crate) fn implicit_field(implicit: &mut bool) -> Field<'_> {
    Field::switch(
        "implicit_beacons",
        implicit,
        "Other messages carry their sender's position and stand in for a beacon.",
    )
}

/// Spaces beacons from half to one and a half intervals apart, so that neighbours do not fall into step.
#[derive(Default)]
pub(crate) struct BeaconClock {
    due: Duration,
    /// When the timer that is running will fire.
    alarm: Duration,
}

impl BeaconClock {
    pub(crate) fn start<P: Protocol>(&mut self, node: &mut Node<'_, P>, interval_s: f64, timer: P::Timer) {
        self.due = node.now + Duration::from_secs_f64(interval_s * node.rng.random::<f64>());
        self.arm(node, timer);
    }

    /// A data message has just told the neighbours all that a beacon would.
    pub(crate) fn postpone<P: Protocol>(&mut self, node: &mut Node<'_, P>, interval_s: f64) {
        self.due = self.alarm.max(node.now + Duration::from_secs_f64(interval_s * node.rng.random_range(0.5..1.5)));
    }

    /// Handles the timer, and says whether to send a beacon now.
    pub(crate) fn ring<P: Protocol>(&mut self, node: &mut Node<'_, P>, interval_s: f64, timer: P::Timer) -> bool {
        let is_due = node.now >= self.due;
        if is_due {
            self.postpone(node, interval_s);
        }
        self.arm(node, timer);
        is_due
    }

    fn arm<P: Protocol>(&mut self, node: &mut Node<'_, P>, timer: P::Timer) {
        self.alarm = self.due;
        node.set_timer(self.due - node.now, timer);
    }
}

#[derive(Clone, Debug)]
pub struct Neighbour<T> {
    pub(crate) id: NodeId,
    pub(crate) position: Point,
    heard_ns: u64,
    /// Whether its last frame was under the link margin. It is then chosen only if no other neighbour will do.
    pub(crate) is_weak: bool,
    /// Whatever else the protocol's beacons say.
    pub(crate) extra: T,
}

impl<T> Neighbour<T> {
    pub(crate) fn heard(&self) -> Duration {
        Duration::from_nanos(self.heard_ns)
    }
}

/// The candidate with the least cost. Any strong one goes before any weak one.
pub(crate) fn best<'a, T>(
    candidates: impl Iterator<Item = &'a Neighbour<T>>,
    cost: impl Fn(&Neighbour<T>) -> f64,
) -> Option<&'a Neighbour<T>> {
    candidates.min_by(|one, other| one.is_weak.cmp(&other.is_weak).then_with(|| cost(one).total_cmp(&cost(other))))
}

#[derive(Default)]
pub struct Neighbours<T> {
    entries: Vec<Neighbour<T>>,
    indices: FxHashMap<NodeId, u32>,
    /// No entry was last heard before this.
    oldest_ns: u64,
    fetched_ns: u64,
}

impl<T: Default> Neighbours<T> {
    #[inline]
    pub(crate) fn hear(&mut self, id: NodeId, position: Point, now: Duration) -> &mut T {
        let heard_ns = now.as_nanos() as u64;
        // Beacons are noted in bursts, and a table comes from memory far sooner in order than entry by entry.
        if heard_ns > self.fetched_ns + FETCH_NS {
            self.fetched_ns = heard_ns;
            std::hint::black_box(self.entries.iter().fold(0, |any, entry| any ^ entry.heard_ns));
        }
        let index = self.find(id).unwrap_or_else(|| {
            self.indices.insert(id, self.entries.len() as u32);
            self.entries.push(Neighbour { id, position, heard_ns, is_weak: false, extra: T::default() });
            self.entries.len() - 1
        });
        let neighbour = &mut self.entries[index];
        (neighbour.position, neighbour.heard_ns) = (position, heard_ns);
        &mut neighbour.extra
    }

    /// For a protocol that knows no positions.
    pub(crate) fn hear_of(&mut self, id: NodeId, now: Duration) -> &mut T {
        self.hear(id, Point::ZERO, now)
    }
}

impl<T> Neighbours<T> {
    pub(crate) fn all(&self) -> &[Neighbour<T>] {
        &self.entries
    }

    pub(crate) fn expire(&mut self, now: Duration, lifetime_s: f64) {
        let limit_ns = now.saturating_sub(Duration::from_secs_f64(lifetime_s)).as_nanos() as u64;
        if self.oldest_ns >= limit_ns {
            return;
        }
        self.oldest_ns = now.as_nanos() as u64;
        for index in (0..self.entries.len()).rev() {
            match self.entries[index].heard_ns {
                heard_ns if heard_ns < limit_ns => self.remove(index),
                heard_ns => self.oldest_ns = self.oldest_ns.min(heard_ns),
            }
        }
    }

    pub(crate) fn forget(&mut self, id: NodeId) {
        if let Some(index) = self.find(id) {
            self.remove(index);
        }
    }

    /// Says whether the packet of a message that did not get through is to be sent another way. Without the MAC's
    /// `callback`, it is dropped.
    pub(crate) fn on_link_failure<P: Protocol>(
        &mut self,
        node: &mut Node<'_, P>,
        neighbour: NodeId,
        callback: bool,
        packet: Packet,
    ) -> bool {
        if callback {
            self.forget(neighbour);
            node.reclaim(neighbour);
        } else {
            node.drop_packet(packet.unhopped(), DropReason::LinkFailed);
        }
        callback
    }

    pub(crate) fn rate(&mut self, id: NodeId, is_weak: bool) {
        if let Some(index) = self.find(id) {
            self.entries[index].is_weak = is_weak;
        }
    }

    pub(crate) fn position(&self, id: NodeId) -> Option<Point> {
        self.get(id).map(|neighbour| neighbour.position)
    }

    /// The one that a packet would arrive at.
    pub(crate) fn end_of<P: Protocol>(&self, node: &Node<'_, P>, packet: &Packet) -> Option<&Neighbour<T>> {
        let other_unit = || self.entries.iter().find(|entry| node.ends_at(packet, entry.id));
        self.get(packet.destination).or_else(|| (packet.destination >= node.first_unit).then(other_unit)?)
    }

    pub(crate) fn get(&self, id: NodeId) -> Option<&Neighbour<T>> {
        self.find(id).map(|index| &self.entries[index])
    }

    pub(crate) fn extra_mut(&mut self, id: NodeId) -> Option<&mut T> {
        self.find(id).map(|index| &mut self.entries[index].extra)
    }

    pub(crate) fn extras_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.entries.iter_mut().map(|entry| &mut entry.extra)
    }

    /// The neighbour that is nearest to `target`, of those that are nearer than `own`.
    pub(crate) fn greediest(&self, own: Point, target: Point) -> Option<&Neighbour<T>> {
        let own_m = own.distance(target);
        let nearer = self.entries.iter().filter(|neighbour| neighbour.position.distance(target) < own_m);
        best(nearer, |neighbour| neighbour.position.distance_squared(target))
    }

    fn remove(&mut self, index: usize) {
        self.indices.remove(&self.entries.swap_remove(index).id);
        self.indices.extend(self.entries.get(index).map(|moved| (moved.id, index as u32)));
    }

    #[inline]
    fn find(&self, id: NodeId) -> Option<usize> {
        self.indices.get(&id).map(|&index| index as usize)
    }
}
