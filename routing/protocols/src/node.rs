//! A protocol's whole view of the world, and all that it can do to it.

use std::cell::Cell;
use std::time::Duration;

use rand_xoshiro::Xoshiro256PlusPlus;
use streetlink_mapdata::{JunctionId, NodeId, Point, StreetMap};

use crate::{Packet, Protocol, Tag};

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
}

/// Why a node gives a packet up, as far as it can tell. The simulation, which knows more, names the cause.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DropReason {
    /// Its table lists no neighbour with progress.
    NoCloserNeighbour,
    /// It broadcast the packet and heard nobody take it on.
    NoAnswer,
    /// The search for a way round a void came back on itself. The packet first got stuck at this position.
    RepairFailed(Point),
    /// Its table lists no neighbour farther along the packet's route, and there is no other route to try.
    RouteBroken,
    /// The chosen neighbour did not acknowledge.
    LinkFailed,
    HopLimit,
    NoRoute,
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

    /// Delivers a packet that has arrived and drops one that has used up its hops. Says whether it is to go on.
    pub fn must_forward(&mut self, packet: Packet) -> bool {
        if self.ends_at(&packet, self.id) {
            self.deliver(packet);
        } else if packet.hops >= self.hop_limit {
            self.drop_packet(packet, DropReason::HopLimit);
        } else {
            return true;
        }
        false
    }
}
