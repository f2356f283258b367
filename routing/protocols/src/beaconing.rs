//! What the beacon-based protocols share: when to beacon, and the table of neighbours.

use std::time::Duration;

use rand::RngExt;
use streetlink_mapdata::{NodeId, Point};

use crate::{Field, Node, Packet, Protocol};

pub(crate) const DEFAULT_INTERVAL_S: f64 = 1.0;
/// Füßler et al. 2003, footnote 11.
pub(crate) const DEFAULT_EXPIRY_INTERVALS: f64 = 3.5;

/// The parameters that every beacon-based protocol has.
pub(crate) fn fields<'a>(
    interval_s: &'a mut f64,
    expiry_intervals: &'a mut f64,
    callback: &'a mut bool,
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
    ]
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
pub(crate) struct Neighbour<T> {
    pub(crate) id: NodeId,
    pub(crate) position: Point,
    heard: Duration,
    /// Whatever else the protocol's beacons say.
    pub(crate) extra: T,
}

/// In the order of their ids.
#[derive(Default)]
pub(crate) struct Neighbours<T>(Vec<Neighbour<T>>);

impl<T: Default> Neighbours<T> {
    pub(crate) fn hear(&mut self, id: NodeId, position: Point, now: Duration) -> &mut T {
        let index = self.find(id).unwrap_or_else(|index| {
            self.0.insert(index, Neighbour { id, position, heard: now, extra: T::default() });
            index
        });
        let neighbour = &mut self.0[index];
        (neighbour.position, neighbour.heard) = (position, now);
        &mut neighbour.extra
    }
}

impl<T> Neighbours<T> {
    pub(crate) fn all(&self) -> &[Neighbour<T>] {
        &self.0
    }

    pub(crate) fn expire(&mut self, now: Duration, lifetime_s: f64) {
        let oldest = now.saturating_sub(Duration::from_secs_f64(lifetime_s));
        self.0.retain(|neighbour| neighbour.heard >= oldest);
    }

    pub(crate) fn forget(&mut self, id: NodeId) {
        if let Ok(index) = self.find(id) {
            self.0.remove(index);
        }
    }

    pub(crate) fn get(&self, id: NodeId) -> Option<&Neighbour<T>> {
        self.find(id).ok().map(|index| &self.0[index])
    }

    /// The neighbour with the most progress from `own`, if any has some.
    pub(crate) fn greediest(&self, own: Point, packet: &Packet) -> Option<&Neighbour<T>> {
        let remaining = |neighbour: &Neighbour<T>| neighbour.position.distance_squared(packet.target);
        let best = self.0.iter().min_by(|one, other| remaining(one).total_cmp(&remaining(other)))?;
        (packet.progress_m(own, best.position) > 0.0).then_some(best)
    }

    fn find(&self, id: NodeId) -> Result<usize, usize> {
        self.0.binary_search_by_key(&id, |neighbour| neighbour.id)
    }
}
