//! What every protocol implements.

use std::fmt::Debug;
use std::time::Duration;

use smallvec::SmallVec;
use streetlink_mapdata::{JunctionId, NodeId, Point, StreetId, StreetMap};

use crate::{Node, Packet, Parameters, Tag};

pub trait Protocol: Default {
    /// Whether it is lost without a street map.
    const NEEDS_STREETS: bool = false;
    /// Whether [`Self::report_beliefs`] has anything to say.
    const HAS_BELIEFS: bool = false;
    /// Whether it reads [`Packet::target`], and so needs a location service.
    const USES_POSITIONS: bool = true;
    /// Whether every node passes every packet on, so that the books cannot follow the copy with the most hops.
    const FLOODS: bool = false;

    type Params: Parameters + Sync;
    type Message: Message;
    /// Timers cannot be cancelled: a protocol ignores one that it no longer needs.
    type Timer: Copy + Debug;

    /// The node has appeared, knowing nothing.
    fn start(&mut self, _node: &mut Node<'_, Self>) {}

    /// The node's application has a packet to send.
    fn originate(&mut self, node: &mut Node<'_, Self>, packet: Packet);

    /// A message has been decoded. It may be addressed to another node.
    fn receive(&mut self, node: &mut Node<'_, Self>, heard: Heard<'_, Self::Message>);

    /// For speed alone: whether all that [`Self::receive`] would do with a message is [`Self::take_note`]. The simulation
    /// may then call that in its place, later, but before it calls anything else.
    fn only_takes_note(_listener: &Listener<'_, Self>, _heard: Heard<'_, Self::Message>) -> bool {
        false
    }

    /// Remembers what a message that was heard at `time` says.
    fn take_note(&mut self, _time: Duration, _from: NodeId, _message: &Self::Message) {}

    /// A neighbour has told its position in a message of the location service.
    fn take_beacon(&mut self, _node: &Node<'_, Self>, _from: NodeId, _position: Point) {}

    /// A neighbour is weak if its last frame arrived less than this far above the sensitivity. With 0, none is, and
    /// [`Self::take_signal`] is never called.
    fn link_margin_db(_params: &Self::Params) -> f64 {
        0.0
    }

    /// The radio has measured the received signal strength (RSSI) of a message that the node has just dealt with.
    #[doc(alias = "RSSI")]
    fn take_signal(&mut self, _from: NodeId, _is_weak: bool) {}

    /// For speed alone: whether a timer mostly leads to a frame, whose signals can then be worked out ahead.
    fn mostly_sends(_timer: Self::Timer) -> bool {
        false
    }

    fn timer(&mut self, node: &mut Node<'_, Self>, timer: Self::Timer);

    /// A broadcast of this node's has left the queue and been on the air.
    fn broadcast_done(&mut self, _node: &mut Node<'_, Self>, _message: &Self::Message) {}

    /// Says what the node believes, so that it can be held against the truth. Nothing depends on the answer.
    fn report_beliefs(&self, _node: &Node<'_, Self>, _tell: &mut dyn FnMut(Belief)) {}

    /// What the node holds as the master of a junction, if it is one. Only shown.
    fn mastership(&self, _node: &Node<'_, Self>) -> Option<Mastership> {
        None
    }

    /// The node's place in a backbone and its clusters, if the protocol builds them. Only shown.
    fn backbone_role(&self, _node: &Node<'_, Self>) -> Option<BackboneRole> {
        None
    }

    #[deprecated = "renamed to `report_beliefs`"]
    fn confide(&self, node: &Node<'_, Self>, tell: &mut dyn FnMut(Belief)) {
        self.report_beliefs(node, tell);
    }

    #[deprecated = "renamed to `backbone_role`"]
    fn standing(&self, node: &Node<'_, Self>) -> Option<BackboneRole> {
        self.backbone_role(node)
    }

    /// A unicast message did not get through to `neighbour`, or was taken back with [`Node::reclaim`].
    fn link_failed(&mut self, node: &mut Node<'_, Self>, neighbour: NodeId, message: Self::Message);
}

/// What the simulation needs to know of a message to charge its airtime and keep the books.
pub trait Message: Clone + Debug {
    /// Headers and payload, without the MAC's framing.
    fn bytes(&self) -> u32;

    /// Its type, as reports name it. One that [carries a payload](Self::carries_payload) is reported as data, whatever it
    /// says here.
    fn kind(&self) -> &'static str;

    /// The packet that it carries, or for which it arranges the next hop.
    fn packet(&self) -> Option<&Packet>;

    /// Whether it is a data message. One that only arranges the next hop for its packet must say that it is not.
    fn carries_payload(&self) -> bool {
        self.packet().is_some()
    }

    /// Whether it is sent because a packet waits, although it is not for one packet alone, as a route request is. One that a
    /// carried packet causes after the measured time still counts in the bytes on air.
    fn is_on_demand(&self) -> bool {
        false
    }

    /// What [`Node::withdraw`] finds it by.
    fn tag(&self) -> Option<Tag> {
        self.packet().map(|packet| packet.id.into())
    }
}

/// Lets the messages or the timers of a protocol's parts become its own, each as one variant.
macro_rules! parts {
    ($whole:ident { $($variant:ident($part:ty),)* }) => {$(
        impl From<$part> for $whole {
            fn from(part: $part) -> Self {
                Self::$variant(part)
            }
        }
    )*};
}
pub(crate) use parts;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Belief {
    Street {
        street: StreetId,
        is_up: bool,
    },
    /// The node counts itself as a member of this junction.
    Junction {
        junction: JunctionId,
        is_master: bool,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Mastership {
    pub junction: JunctionId,
    pub table: Box<[KnownPath]>,
}

/// A valid entry of a master's table.
#[derive(Clone, Debug, PartialEq)]
pub struct KnownPath {
    pub to: JunctionId,
    pub streets: SmallVec<[StreetId; 4]>,
    /// Since its last street was seen to work.
    pub age_s: f32,
}

/// A node's place in a backbone, which is a connected dominating set, and in its clusters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BackboneRole {
    pub rank: Rank,
    /// A dominator's neighbour toward the leader, or a dominatee's dominator.
    pub parent: Option<NodeId>,
    /// The head of its cluster.
    pub head: Option<NodeId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    /// No dominator is near.
    Outside,
    Dominatee,
    Dominator,
    /// The dominator at the root of the backbone.
    Leader,
}

/// What decides whether a message needs a node's attention at once.
pub struct Listener<'a, P: Protocol> {
    pub id: NodeId,
    pub position: &'a Point,
    pub map: &'a StreetMap,
    pub params: &'a P::Params,
}

pub struct Heard<'a, M> {
    pub from: NodeId,
    /// `None` for a broadcast.
    pub to: Option<NodeId>,
    pub message: &'a M,
}
