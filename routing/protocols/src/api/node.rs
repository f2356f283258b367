//! A protocol's whole view of the world, and all that it can do to it.

use std::cell::Cell;
use std::time::Duration;

use rand_xoshiro::Xoshiro256PlusPlus;
use streetlink_mapdata::{JunctionId, NodeId, Point, StreetMap};

use super::errand::Errand;
use crate::{Packet, Protocol, Tag};

/// A node's position and velocity are those of its last fix, and all nodes take their fixes at multiples of this.
pub const FIX_INTERVAL: Duration = Duration::from_millis(100);

/// When the fix was taken that holds at a time.
pub(crate) fn fix_time(time: Duration) -> Duration {
    time - Duration::from_nanos(time.as_nanos() as u64 % FIX_INTERVAL.as_nanos() as u64)
}

/// One node at one instant.
pub struct Node<'a, P: Protocol> {
    pub id: NodeId,
    /// Since the run began.
    pub now: Duration,
    pub position: Point,
    pub velocity: Point,
    pub map: &'a StreetMap,
    /// The radio's nominal range in the open.
    pub range_m: f64,
    pub hop_limit: u32,
    /// Roadside units have the ids from this one on, as gateways have addresses of their own kind.
    pub first_unit: NodeId,
    pub params: &'a P::Params,
    pub rng: &'a mut Xoshiro256PlusPlus,
    /// Carried out in order when the protocol returns.
    pub actions: &'a mut Vec<Action<P::Message, P::Timer>>,
    /// The last that [`Self::explain`] was told.
    pub decision: &'a Cell<Option<Decision>>,
}

/// How and why a node sends a packet on, for whoever replays it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decision {
    pub mode: &'static str,
    pub reason: &'static str,
}

impl Decision {
    pub const UNEXPLAINED: Self = Self { mode: "Forward", reason: "" };
}

#[derive(Clone, Debug, PartialEq)]
pub enum Action<M, T> {
    Send {
        to: Option<NodeId>,
        message: M,
    },
    Withdraw(Tag),
    Reclaim(NodeId),
    SetTimer(Duration, T),
    Deliver(Packet),
    Drop(Packet, DropReason),
    /// Whether the node believes that it is at a junction. Only scored against the map; nothing depends on it.
    JudgeJunction(bool),
    /// The node has become the master of a junction. Only counted.
    BecomeMaster {
        junction: JunctionId,
        by_handover: bool,
    },
    /// The packet waits here for a route or a location.
    Hold(Packet),
    /// Where the node takes the next hop of a packet to be. Only scored against the truth.
    Expect {
        neighbour: NodeId,
        position: Point,
    },
    /// Only a location service asks for these.
    Errand(Box<Errand>),
}

impl<M, T> Action<M, T> {
    fn map<N, U>(self, wrap_message: impl Fn(M) -> N, wrap_timer: impl Fn(T) -> U) -> Action<N, U> {
        match self {
            Self::Send { to, message } => Action::Send { to, message: wrap_message(message) },
            Self::SetTimer(delay, timer) => Action::SetTimer(delay, wrap_timer(timer)),
            Self::Withdraw(tag) => Action::Withdraw(tag),
            Self::Reclaim(neighbour) => Action::Reclaim(neighbour),
            Self::Deliver(packet) => Action::Deliver(packet),
            Self::Drop(packet, reason) => Action::Drop(packet, reason),
            Self::JudgeJunction(belief) => Action::JudgeJunction(belief),
            Self::BecomeMaster { junction, by_handover } => Action::BecomeMaster { junction, by_handover },
            Self::Hold(packet) => Action::Hold(packet),
            Self::Expect { neighbour, position } => Action::Expect { neighbour, position },
            Self::Errand(errand) => Action::Errand(errand),
        }
    }
}

/// Why a node gives a packet up, as far as it can tell. The simulation, which knows more, names the cause.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DropReason {
    /// Its table lists no neighbour with progress.
    NoCloserNeighbour,
    /// It broadcast the packet and heard nobody take it on.
    NoAnswer,
    /// The search for a way round a local maximum came back on itself. The packet first got stuck at this position.
    RepairFailed(Point),
    /// Its table lists no neighbour farther along the packet's route, and there is no other route to try.
    RouteBroken,
    /// The chosen neighbour did not acknowledge.
    LinkFailed,
    HopLimit,
    NoRoute,
    /// The location service got no answer.
    NoLocation,
    /// Too many packets are waiting for searches, or are being carried.
    BufferFull,
    /// The packet keeps taking the same hop.
    Loop,
    /// Its deadline has passed.
    OutOfTime,
    /// The vehicle that carries it has ended its trip.
    TripEnded,
}

impl<P: Protocol> Node<'_, P> {
    /// Labels the packet that this call sends. `reason` is a sentence. Nothing depends on it.
    pub fn explain(&self, mode: &'static str, reason: &'static str) {
        self.decision.set(Some(Decision { mode, reason }));
    }

    /// The hop that every protocol with a table of neighbours takes first.
    pub(crate) fn explain_last_hop(&self) {
        self.explain("Direct", "The destination is in the table of neighbours.");
    }

    pub(crate) fn explain_greedy(&self) {
        self.explain("Greedy", "To the known neighbour that is nearest to the destination.");
    }

    /// Has a next hop's position in the table scored against the truth.
    pub(crate) fn expect(&mut self, neighbour: NodeId, position: Option<Point>) {
        self.actions.extend(position.map(|position| Action::Expect { neighbour, position }));
    }

    pub fn broadcast(&mut self, message: P::Message) {
        self.actions.push(Action::Send { to: None, message });
    }

    pub fn unicast(&mut self, to: NodeId, message: P::Message) {
        self.actions.push(Action::Send { to: Some(to), message });
    }

    /// Takes every waiting message with a tag out of the queue.
    pub fn withdraw(&mut self, tag: impl Into<Tag>) {
        self.actions.push(Action::Withdraw(tag.into()));
    }

    /// Has every waiting message for a neighbour handed back through [`Protocol::link_failed`].
    pub fn reclaim(&mut self, neighbour: NodeId) {
        self.actions.push(Action::Reclaim(neighbour));
    }

    pub fn set_timer(&mut self, delay: Duration, timer: P::Timer) {
        self.actions.push(Action::SetTimer(delay, timer));
    }

    pub fn deliver(&mut self, packet: Packet) {
        self.actions.push(Action::Deliver(packet));
    }

    pub fn drop_packet(&mut self, packet: Packet, reason: DropReason) {
        self.actions.push(Action::Drop(packet, reason));
    }

    pub(crate) fn ends_at(&self, packet: &Packet, node: NodeId) -> bool {
        packet.ends_at(node, self.first_unit)
    }

    pub(crate) fn is_end_of(&self, packet: &Packet) -> bool {
        self.ends_at(packet, self.id) || packet.covers(self.position)
    }

    /// The first sequence number of a node, which is the time in milliseconds. A node that returns has forgotten its count,
    /// but it cannot have used more than one number each millisecond, so it repeats none.
    pub(crate) fn first_number(&self) -> u32 {
        self.now.as_millis() as u32
    }

    /// A name for this node's next control message.
    pub(crate) fn next_tag(&self, count: &mut u32) -> Tag {
        *count = self.first_number().max(*count + 1);
        Tag::Control(self.id, *count)
    }

    /// Lets a protocol that this one builds on act for the node. Gives back the packets that it drops for being `stuck`.
    pub(crate) fn lend<Q: Protocol>(
        &mut self,
        params: &Q::Params,
        stuck: DropReason,
        call: impl FnOnce(&mut Node<'_, Q>),
    ) -> Vec<Packet>
    where
        P::Message: From<Q::Message>,
        P::Timer: From<Q::Timer>,
    {
        let (mut actions, mut left) = (Vec::new(), Vec::new());
        let Self { id, now, position, velocity, map, range_m, hop_limit, first_unit, decision, .. } = *self;
        let (rng, lent) = (&mut *self.rng, &mut actions);
        call(&mut Node {
            id,
            now,
            position,
            velocity,
            map,
            range_m,
            hop_limit,
            first_unit,
            params,
            rng,
            actions: lent,
            decision,
        });
        for action in actions {
            match action {
                Action::Drop(packet, reason) if reason == stuck => left.push(packet),
                action => self.actions.push(action.map(Into::into, Into::into)),
            }
        }
        left
    }

    /// Delivers a packet that has arrived and drops one that has used up its hops. Says whether it is to go on.
    pub fn must_forward(&mut self, packet: Packet) -> bool {
        if self.is_end_of(&packet) {
            self.deliver(packet);
        } else if packet.hops >= self.hop_limit {
            self.drop_packet(packet, DropReason::HopLimit);
        } else {
            return true;
        }
        false
    }
}
