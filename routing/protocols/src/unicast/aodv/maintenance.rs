//! Route maintenance: noticing broken links, and sending route errors (RERR) to their precursors
//! (Martin 2005, §3.3.3 and §3.4).

use std::time::Duration;

use streetlink_mapdata::NodeId;

use super::discovery::jitter;
use super::{Aodv, LinkCheck, Message, Timer};
use crate::{DropReason, Node, Packet};

/// What the node waits for from a neighbour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Awaited {
    ReplyAck,
    /// Any frame, as a passive acknowledgement.
    SignOfLife,
    /// Any frame, after a request to the neighbour itself.
    Answer,
}

/// The most destinations that the count in one error can hold.
const MOST_UNREACHABLE: usize = 255;
/// RFC 3561, 6.12: a route is repaired up to this share of the network's diameter, with so many hops to spare.
const MAX_REPAIR_SHARE: f64 = 0.3;
const LOCAL_ADD_TTL: u32 = 2;

impl Aodv {
    pub(super) fn on_sign_of_life(&mut self, neighbour: NodeId, now: Duration) {
        self.awaited.retain(|&(other, what, _)| other != neighbour || what == Awaited::ReplyAck);
        self.watched.iter_mut().filter(|(other, _)| *other == neighbour).for_each(|(_, heard)| *heard = now);
    }

    pub(super) fn await_ack(&mut self, node: &mut Node<'_, Self>, neighbour: NodeId) {
        self.wait_for(node, neighbour, Awaited::ReplyAck, node.params.next_hop_wait());
    }

    /// After a packet has been sent to it.
    pub(super) fn check_link(&mut self, node: &mut Node<'_, Self>, neighbour: NodeId) {
        // A neighbour that broadcasts often never says hello.
        if node.params.hello {
            self.watch(neighbour, node.now);
        }
        if node.params.link_check == LinkCheck::Passive && self.awaited.iter().all(|(other, ..)| *other != neighbour) {
            self.wait_for(node, neighbour, Awaited::SignOfLife, node.params.next_hop_wait());
        }
    }

    fn wait_for(&mut self, node: &mut Node<'_, Self>, neighbour: NodeId, what: Awaited, wait: Duration) {
        self.awaited.push((neighbour, what, node.now + wait));
        node.set_timer(wait, Timer::Silence);
    }

    pub(super) fn on_silence(&mut self, node: &mut Node<'_, Self>) {
        while let Some(index) = self.awaited.iter().position(|(.., due)| *due <= node.now) {
            match self.awaited.remove(index) {
                (neighbour, Awaited::SignOfLife, _) => {
                    let request = self.new_request(node, neighbour, 1);
                    node.unicast(neighbour, Message::Request(request));
                    self.wait_for(node, neighbour, Awaited::Answer, node.params.ring_traversal(1));
                }
                (neighbour, Awaited::ReplyAck | Awaited::Answer, _) => self.break_link(node, neighbour, None),
            }
        }
    }

    pub(super) fn on_hello(&mut self, node: &Node<'_, Self>, from: NodeId, sequence: u32) {
        let route = self.routes.meet(from, node.now + node.params.hello_lifetime());
        if Some(sequence) >= route.sequence {
            (route.sequence, route.is_vouched) = (Some(sequence), true);
        }
        self.watch(from, node.now);
    }

    fn watch(&mut self, neighbour: NodeId, now: Duration) {
        if self.watched.iter().all(|(other, _)| *other != neighbour) {
            self.watched.push((neighbour, now));
        }
    }

    pub(super) fn on_hello_timer(&mut self, node: &mut Node<'_, Self>) {
        let is_lost = |(_, heard): &mut (NodeId, Duration)| *heard + node.params.hello_lifetime() < node.now;
        for (neighbour, _) in self.watched.extract_if(.., is_lost).collect::<Vec<_>>() {
            self.break_link(node, neighbour, None);
        }
        let interval = Duration::from_secs_f64(node.params.hello_interval_s);
        let due = self.last_broadcast.map_or(node.now, |time| time + interval);
        // Early rather than late, so that the allowed loss is not used up by the jitter.
        let early = jitter(node).min(interval / 4);
        if due <= node.now + interval / 4 {
            self.broadcast(node, Message::Hello { sequence: self.sequence });
            node.set_timer(interval - early, Timer::Hello);
        } else {
            node.set_timer(due - node.now - early, Timer::Hello);
        }
    }

    /// The MAC has given up on a packet.
    pub(super) fn on_lost_packet(
        &mut self,
        node: &mut Node<'_, Self>,
        neighbour: NodeId,
        packet: Packet,
        source: NodeId,
    ) {
        let (destination, most_hops) = (packet.destination, MAX_REPAIR_SHARE * f64::from(node.params.net_diameter));
        let broken = self.routes.valid(destination, node.now).filter(|route| route.next == neighbour);
        let repairable =
            broken.filter(|route| node.params.local_repair && source != node.id && f64::from(route.hops) <= most_hops);
        let repair_ttl = repairable.map(|route| route.hops.max(packet.hops / 2) + LOCAL_ADD_TTL);
        self.break_link(node, neighbour, repair_ttl.map(|_| destination));
        if repair_ttl.is_some() {
            self.discover(node, packet, source, repair_ttl);
        } else if source == node.id
            || self.is_repairing(destination)
            || self.routes.valid(destination, node.now).is_some()
        {
            self.forward(node, packet, source, None);
        } else {
            node.drop_packet(packet, DropReason::LinkFailed);
        }
    }

    /// Invalidates every route through a neighbour, and reports all but the one that is being `repaired`.
    pub(super) fn break_link(&mut self, node: &mut Node<'_, Self>, neighbour: NodeId, repaired: Option<NodeId>) {
        let mut unreachable = self.routes.through(neighbour, node.now);
        for &destination in &unreachable {
            self.routes.invalidate(destination, None);
        }
        unreachable.retain(|&destination| Some(destination) != repaired);
        self.report(node, unreachable, false);
    }

    pub(super) fn on_error(
        &mut self,
        node: &mut Node<'_, Self>,
        from: NodeId,
        listed: &[(NodeId, Option<u32>)],
        is_repaired: bool,
    ) {
        let mut unreachable = Vec::new();
        for &(destination, sequence) in listed {
            if self.routes.valid(destination, node.now).is_none_or(|route| route.next != from) {
                continue;
            }
            if !is_repaired {
                self.routes.invalidate(destination, sequence);
            }
            unreachable.push(destination);
        }
        self.report(node, unreachable, is_repaired);
    }

    /// Tells the precursors of these destinations: by unicast if there is only one.
    pub(super) fn report(&mut self, node: &mut Node<'_, Self>, destinations: Vec<NodeId>, is_repaired: bool) {
        let (mut unreachable, mut precursors) = (Vec::new(), Vec::new());
        for destination in destinations {
            if let Some(route) = self.routes.known(destination).filter(|route| !route.precursors.is_empty()) {
                unreachable.push((destination, route.sequence));
                precursors.extend(if is_repaired {
                    route.precursors.clone()
                } else {
                    std::mem::take(&mut route.precursors)
                });
            }
        }
        let only = precursors.first().copied().filter(|first| precursors.iter().all(|other| other == first));
        unreachable.chunks(MOST_UNREACHABLE).for_each(|part| self.send_error(node, only, part.to_vec(), is_repaired));
    }

    pub(super) fn send_error(
        &mut self,
        node: &mut Node<'_, Self>,
        to: Option<NodeId>,
        unreachable: Vec<(NodeId, Option<u32>)>,
        is_repaired: bool,
    ) {
        if self.error_limit.allows(node.now) {
            let error = Message::Error { unreachable, is_repaired };
            match to {
                Some(to) => node.unicast(to, error),
                None => self.broadcast(node, error),
            }
        }
    }
}
