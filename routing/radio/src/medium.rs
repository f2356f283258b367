//! The shared medium as the simulation sees it: what it needs of any access technology.
//!
//! An access technology is a medium access control (MAC) with its physical layer (PHY). How it takes turns on the channel
//! is its own business: the simulation hands it frames, and is told who received them.

use std::ops::Range;

use rand_xoshiro::Xoshiro256PlusPlus;
use streetlink_mapdata::{NodeId, Place};

use crate::{DistanceTally, Links, Nanos, Positions, Reception};

/// Carries frames with payloads of type `P`. Its owner asks for [`Self::next_event`] and then calls [`Self::step`].
#[doc(alias = "MAC", alias = "access layer", alias = "access technology")]
pub trait MediumAccess<P> {
    /// Sets the place of every node that exists. An absent node's frames reach nobody.
    fn move_nodes(&mut self, places: &mut dyn Iterator<Item = (NodeId, Place)>);

    /// The places that [`Self::move_nodes`] was last given.
    fn positions(&self) -> &Positions;

    /// Says which nodes will probably send before the next move, so that their footprints can be worked out together. It
    /// may reorder them, and changes no result.
    fn expect(&mut self, _senders: &mut [NodeId]) {}

    /// Queues a frame, or gives it back if the queue is full.
    fn send(&mut self, node: NodeId, frame: Frame<P>, now: Nanos) -> Result<(), Frame<P>>;

    /// Takes the first frame that matches out of a queue, unless it is on the air or awaits its acknowledgement.
    fn withdraw(&mut self, node: NodeId, matches: &dyn Fn(&Frame<P>) -> bool) -> Option<Frame<P>>;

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

    /// The nodes that send, receive or sense the channel busy now.
    fn busy_nodes(&self) -> Box<dyn Iterator<Item = NodeId> + '_>;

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
