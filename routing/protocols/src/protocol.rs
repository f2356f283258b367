//! What every protocol implements.

use std::fmt::Debug;

use streetlink_mapdata::NodeId;

use crate::{Node, Packet, Parameters};

pub trait Protocol: Default {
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

    fn timer(&mut self, node: &mut Node<'_, Self>, timer: Self::Timer);

    /// A broadcast of this node's has left the queue and been on the air.
    fn broadcast_done(&mut self, _node: &mut Node<'_, Self>, _message: &Self::Message) {}

    /// A unicast message did not get through to `neighbour`, or was taken back with [`Node::reclaim`].
    fn link_failed(&mut self, node: &mut Node<'_, Self>, neighbour: NodeId, message: Self::Message);
}

/// What the simulation needs to know of a message to charge its airtime and keep the books.
pub trait Message: Clone + Debug {
    /// Headers and payload, without the MAC's framing.
    fn bytes(&self) -> u32;

    /// Its type, as reports name it. Messages that carry a packet's payload are `"data"`.
    fn kind(&self) -> &'static str;

    /// The packet that it carries, or for which it arranges the next hop.
    fn packet(&self) -> Option<&Packet>;
}

pub struct Heard<'a, M> {
    pub from: NodeId,
    /// `None` for a broadcast.
    pub to: Option<NodeId>,
    pub message: &'a M,
}
