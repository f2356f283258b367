//! The protocol of a run in which only awareness messages are sent.

use streetlink_mapdata::NodeId;
use streetlink_protocols::{DropReason, Field, Heard, Message, Node, Packet, Parameters, Protocol};

#[derive(Default)]
pub(crate) struct Silent;

#[derive(Clone, Debug)]
pub(crate) enum NoMessage {}

impl Protocol for Silent {
    type Params = Self;
    type Message = NoMessage;
    type Timer = ();

    fn originate(&mut self, node: &mut Node<'_, Self>, packet: Packet) {
        node.drop_packet(packet, DropReason::NoRoute);
    }

    fn receive(&mut self, _: &mut Node<'_, Self>, _: Heard<'_, NoMessage>) {}

    fn timer(&mut self, _: &mut Node<'_, Self>, (): ()) {}

    fn link_failed(&mut self, _: &mut Node<'_, Self>, _: NodeId, _: NoMessage) {}
}

impl Parameters for Silent {
    fn fields(&mut self) -> Vec<Field<'_>> {
        Vec::new()
    }
}

impl Message for NoMessage {
    fn bytes(&self) -> u32 {
        match *self {}
    }

    fn kind(&self) -> &'static str {
        match *self {}
    }

    fn packet(&self) -> Option<&Packet> {
        match *self {}
    }
}
