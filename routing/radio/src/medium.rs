//! The shared medium as the simulation sees it: what it needs of any access technology.
//!
//! An access technology is a medium access control (MAC) with its physical layer (PHY). How it takes turns on the channel
//! is its own business: the simulation hands it frames, and is told who received them.

use std::ops::Range;

use rand_xoshiro::Xoshiro256PlusPlus;
use serde::{Deserialize, Serialize};
use streetlink_mapdata::{NodeId, Place};

use crate::{DistanceTally, Links, Nanos, Positions, Reception};

/// Carries frames with payloads of type `P`. Its owner asks for [`Self::next_event`] and then calls [`Self::step`].
#[doc(alias = "MAC", alias = "access layer", alias = "access technology")]
pub trait MediumAccess<P> {
    /// Ends the interval over which each node measures its [load](Self::busy_ratio) for congestion control. It is due every 100 ms,
    /// just before the nodes move.
    fn close_interval(&mut self, now: Nanos);

    /// Sets the place of every node that exists. An absent node's frames reach nobody.
    fn move_nodes(&mut self, places: &mut dyn Iterator<Item = (NodeId, Place)>);

    /// The places that [`Self::move_nodes`] was last given.
    fn positions(&self) -> &Positions;

    /// Says which nodes will probably send before the next move, so that their footprints can be worked out together. It
    /// changes no result. It calls `meanwhile` once with those nodes in any order, while other threads may be at that work.
    fn expect(&mut self, senders: &mut [NodeId], meanwhile: &mut dyn FnMut(&[NodeId])) {
        meanwhile(senders);
    }

    /// Queues a frame, or gives it back if the queue is full or congestion control drops it.
    fn send_with(&mut self, node: NodeId, frame: Frame<P>, handling: Handling, now: Nanos) -> Result<(), Frame<P>>;

    /// The same for a single frame of best effort.
    fn send(&mut self, node: NodeId, frame: Frame<P>, now: Nanos) -> Result<(), Frame<P>> {
        self.send_with(node, frame, Handling::once(Category::BestEffort), now)
    }

    /// Takes the first frame that matches out of a queue, unless it is on the air, is about to be, or awaits its acknowledgement.
    fn withdraw(&mut self, node: NodeId, matches: &dyn Fn(&Frame<P>) -> bool, now: Nanos) -> Option<Frame<P>>;

    /// The time at which [`Self::step`] is next due, if anything is under way.
    fn next_event(&self) -> Option<Nanos>;

    /// Runs the next event. Most have no outcome that the owner needs to know of.
    fn step(&mut self, reception: &mut Reception) -> Option<Outcome<P>>;

    /// The power with which a node received the frame that the last step aired: its received signal strength (RSSI). `None` if the
    /// access technology does not tell.
    #[doc(alias = "RSSI")]
    fn signal_dbm(&self, _node: NodeId) -> Option<f64> {
        None
    }

    /// The bytes that the link layer adds to every frame.
    fn framing_bytes(&self) -> u32;

    /// The measured time that nodes have spent sending, receiving or sensing the channel busy, summed over them. Divided
    /// by the time that they have existed, it is the channel busy ratio (CBR).
    #[doc(alias = "CBR")]
    fn busy_s(&self) -> f64;

    /// The nodes whose channel is busy now, each with the share of the channel that is.
    fn busy_shares(&self) -> Box<dyn Iterator<Item = (NodeId, f32)> + '_>;

    /// What a node measured in the last interval. It may be 0 if there is no congestion control.
    fn busy_ratio(&self, node: NodeId) -> f32;

    /// The time that congestion control keeps between two frames of a node.
    fn least_interval(&self, _node: NodeId) -> Nanos {
        0
    }

    /// Adds the frame that the last step aired to a tally. With an empty `reception`, adds one that was never sent.
    fn count(&self, sender: NodeId, reception: &Reception, tally: &mut DistanceTally);
}

/// What every access technology is built from.
pub struct MediumSetup<'a> {
    pub links: &'a Links,
    pub node_count: usize,
    /// How much more than the settings say each of the last nodes sends. Those are the roadside units.
    pub last_gains_db: &'a [f64],
    /// The time in which [`MediumAccess::busy_s`] is counted.
    pub measured: Range<Nanos>,
    pub load: OfferedLoad,
    /// Draws shadowing, fading and bit errors.
    pub channel_rng: Xoshiro256PlusPlus,
    /// Draws the choices of the MAC, such as backoffs.
    pub access_rng: Xoshiro256PlusPlus,
}

/// How much the nodes are going to send, which tells an access technology what it may neglect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OfferedLoad {
    /// Only the protocols send, so frames seldom overlap.
    Light,
    /// Every vehicle also broadcasts awareness messages.
    Heavy,
}

/// The access categories of EDCA, the most urgent first. On sidelink they stand for the priorities 2, 4, 5 and 7.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[doc(alias = "AC", alias = "traffic class", alias = "PPPP")]
pub enum Category {
    Voice,
    Video,
    BestEffort,
    Background,
}

/// How a frame is to be sent. An access technology heeds what it can.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Handling {
    pub category: Category,
    /// If it is one of a series, the shortest time to the next. Sidelink reserves resources for that.
    pub interval: Option<Nanos>,
    /// The share of the node's power that 802.11 sends it with.
    pub power_share: f32,
}

impl Handling {
    pub const fn once(category: Category) -> Self {
        Self { category, interval: None, power_share: 1.0 }
    }
}

/// What every roadside unit sends to all around it, such as the phases of its traffic lights (SPaT).
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Broadcast {
    pub rate_hz: f64,
    pub bytes: u32,
}

impl Default for Broadcast {
    fn default() -> Self {
        Self { rate_hz: 10.0, bytes: 400 }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Frame<P> {
    /// `None` is a broadcast.
    pub to: Option<NodeId>,
    /// Without the MAC's framing.
    pub bytes: u32,
    pub payload: P,
}

#[derive(Debug, PartialEq)]
pub enum Outcome<P> {
    /// A frame has been on the air, and the [`Reception`] says who got it. A retry does not reach its addressee twice.
    Aired { sender: NodeId, frame: Frame<P> },
    /// An acknowledgement of this many bytes has been on the air.
    AckAired { bytes: u32 },
    /// The last try of a unicast frame went unacknowledged.
    LinkFailed { sender: NodeId, frame: Frame<P> },
}
