//! Acknowledgements and retransmissions above the MAC (Martin 2005, §4.2.2.4).

use std::time::Duration;

use streetlink_mapdata::NodeId;

use super::{Acknowledgement, Cargo, Message, Routed, Timer, Vsr};
use crate::{Node, PacketId, Tag};

pub(super) struct Unacknowledged {
    number: u32,
    packet: PacketId,
    next: NodeId,
    routed: Routed,
    retransmissions: u32,
}

/// Tells the node before that a packet has come, unless the MAC or its being `passed_on` does that.
pub(super) fn acknowledge(node: &mut Node<'_, Vsr>, from: NodeId, packet: PacketId, passed_on: bool) {
    match node.params.acknowledgement {
        Acknowledgement::Mac => {}
        Acknowledgement::Passive if passed_on => {}
        Acknowledgement::Passive | Acknowledgement::Active => node.unicast(from, Message::Ack(packet)),
    }
}

impl Vsr {
    pub(super) fn transmit(&mut self, node: &mut Node<'_, Self>, next: NodeId, routed: Routed, retransmissions: u32) {
        node.unicast(next, Message::Routed(routed.clone()));
        if let Cargo::Data(packet) = routed.cargo
            && node.params.acknowledgement != Acknowledgement::Mac
            && let Tag::Control(_, number) = node.next_tag(&mut self.count)
        {
            self.unacknowledged.push(Unacknowledged { number, packet: packet.id, next, routed, retransmissions });
            node.set_timer(Duration::from_secs_f64(1e-3 * node.params.ack_timeout_ms), Timer::NoAck(number));
        }
    }

    pub(super) fn on_ack(&mut self, node: &mut Node<'_, Self>, from: NodeId, packet: PacketId) {
        if self.unacknowledged.extract_if(.., |sent| (sent.next, sent.packet) == (from, packet)).count() > 0 {
            node.withdraw(packet);
        }
    }

    pub(super) fn on_no_ack(&mut self, node: &mut Node<'_, Self>, number: u32) {
        let Some(index) = self.unacknowledged.iter().position(|sent| sent.number == number) else { return };
        let Unacknowledged { packet, next, routed, retransmissions, .. } = self.unacknowledged.swap_remove(index);
        node.withdraw(packet);
        if retransmissions < node.params.retransmissions {
            node.explain("Retry", "No acknowledgement has come, so it is sent again.");
            self.transmit(node, next, routed, retransmissions + 1);
        } else {
            self.around.lose(next);
            self.repair(node, routed);
        }
    }
}
