//! Route discovery: route requests (RREQ) in an expanding ring search, and route replies (RREP) along the reverse route
//! (Martin 2005, §3.3.1 and §3.3.2).

use streetlink_mapdata::NodeId;

use super::{Aodv, Message, Reply, Request, Timer};
use crate::shared::flooding;
use crate::shared::send_buffer::Search;
use crate::{DropReason, Node, Packet, Tag};

/// How far a search for a destination has come.
#[derive(Clone, Copy)]
pub(super) struct Discovery {
    /// The id of its latest request, or of none yet.
    request: u32,
    ttl: u32,
    widest_searches: u32,
    /// For a local repair, the hops of the route that broke.
    repaired_hops: Option<u32>,
}

impl Aodv {
    /// Holds a packet until there is a route. `repair_ttl` makes the search a local repair.
    pub(super) fn discover(
        &mut self,
        node: &mut Node<'_, Self>,
        packet: Packet,
        source: NodeId,
        repair_ttl: Option<u32>,
    ) {
        let last_hops = self.routes.known(packet.destination).map(|route| route.hops);
        let ttl = repair_ttl.unwrap_or_else(|| {
            ring(node, last_hops.map_or(node.params.ttl_start, |hops| hops + node.params.ttl_increment))
        });
        let repaired_hops = last_hops.filter(|_| repair_ttl.is_some());
        let discovery = Discovery { request: 0, ttl, widest_searches: 0, repaired_hops };
        node.explain("Search", "It has no route, so it floods requests in growing rings.");
        if self.discoveries.hold(node, (packet, source), node.params.buffer_packets, discovery).is_some() {
            self.search(node, packet.destination, discovery);
        }
    }

    fn discovery(&mut self, destination: NodeId) -> Option<&mut Discovery> {
        self.discoveries.find(|search| search.packet().destination == destination).map(|search| &mut search.state)
    }

    pub(super) fn is_repairing(&mut self, destination: NodeId) -> bool {
        self.discovery(destination).is_some_and(|discovery| discovery.repaired_hops.is_some())
    }

    fn search(&mut self, node: &mut Node<'_, Self>, destination: NodeId, discovery: Discovery) {
        let Discovery { ttl, widest_searches, repaired_hops, .. } = discovery;
        let request = self.new_request(node, destination, ttl);
        let is_widest = ttl >= node.params.net_diameter && repaired_hops.is_none();
        let wait = if is_widest {
            node.params.round_trip(ttl) * (1 << widest_searches)
        } else {
            node.params.ring_traversal(ttl)
        };
        let delay = self.request_limit.delay(node.now) + jitter(node);
        if let Some(kept) = self.discovery(destination) {
            *kept =
                Discovery { request: request.id, widest_searches: widest_searches + u32::from(is_widest), ..discovery };
        }
        node.set_timer(delay, Timer::Broadcast(request));
        node.set_timer(delay + wait, Timer::NoReply { request: request.id });
    }

    pub(super) fn new_request(&mut self, node: &Node<'_, Self>, destination: NodeId, ttl: u32) -> Request {
        (self.sequence, self.requests) = (self.sequence + 1, self.requests + 1);
        Request {
            originator: node.id,
            originator_sequence: self.sequence,
            id: self.requests,
            destination,
            destination_sequence: self.routes.known(destination).and_then(|route| route.sequence),
            hops: 0,
            ttl: ttl.min(node.hop_limit),
            is_destination_only: node.params.destination_only,
            wants_gratuitous_reply: node.params.gratuitous_reply,
        }
    }

    pub(super) fn on_no_reply(&mut self, node: &mut Node<'_, Self>, request: u32) {
        let Some(search) = self.discoveries.find(|search| search.state.request == request) else { return };
        let (destination, discovery @ Discovery { repaired_hops, .. }) = (search.packet().destination, search.state);
        if repaired_hops.is_none() && discovery.widest_searches <= node.params.request_retries {
            let ttl = ring(node, discovery.ttl + node.params.ttl_increment);
            return self.search(node, destination, Discovery { ttl, ..discovery });
        }
        let Some(Search { waiting, .. }) = self.discoveries.take(|search| search.state.request == request) else {
            return;
        };
        if repaired_hops.is_some() {
            self.report(node, vec![destination], false);
        }
        for (packet, source) in waiting {
            if repaired_hops.is_some() && source == node.id {
                self.discover(node, packet, source, None);
            } else {
                node.drop_packet(packet, DropReason::NoRoute);
            }
        }
    }

    /// Sends the packets of every search that has a route now, however it was learnt.
    pub(super) fn release(&mut self, node: &mut Node<'_, Self>) {
        while let Some(search) =
            self.discoveries.take(|search| self.routes.valid(search.packet().destination, node.now).is_some())
        {
            let (destination, repaired_hops) = (search.packet().destination, search.state.repaired_hops);
            if repaired_hops.is_some() && self.routes.known(destination).map(|route| route.hops) > repaired_hops {
                self.report(node, vec![destination], true);
            }
            search.waiting.into_iter().for_each(|(packet, source)| self.forward(node, packet, source, None));
        }
    }

    pub(super) fn on_request(&mut self, node: &mut Node<'_, Self>, from: NodeId, request: Request) {
        let (now, params, tag) = (node.now, node.params, Tag::Control(request.originator, request.id));
        self.routes.meet(from, now + params.active_route_timeout());
        if request.originator == node.id || !self.seen.hear(node, tag, 0) {
            return;
        }
        let hops = request.hops + 1;
        let lifetime = params.round_trip((2 * params.net_diameter).saturating_sub(hops));
        self.routes.offer(request.originator, (from, hops, request.originator_sequence), now, now + lifetime);
        self.routes.refresh(request.originator, now, now + lifetime);

        let Request { originator, destination, .. } = request;
        let reply = |destination, originator, sequence, hops, lifetime| Reply {
            originator,
            destination,
            sequence,
            hops,
            relays: 0,
            lifetime,
            wants_ack: false,
        };
        if destination == node.id {
            self.sequence = self.sequence.max(request.destination_sequence.unwrap_or(0));
            return self
                .send_reply(node, reply(destination, originator, self.sequence, 0, 2 * params.active_route_timeout()));
        }
        // A route through the node that is asking is of no use to it.
        let fresh = self
            .routes
            .valid(destination, now)
            .filter(|route| route.is_vouched && route.sequence >= request.destination_sequence && route.next != from);
        if let Some((sequence, route)) =
            fresh.filter(|_| !request.is_destination_only).and_then(|route| Some((route.sequence?, route)))
        {
            let answer = reply(destination, originator, sequence, route.hops, route.valid_until - now);
            self.send_reply(node, answer);
            if request.wants_gratuitous_reply {
                self.send_reply(node, reply(originator, destination, request.originator_sequence, hops, lifetime));
            }
        } else if request.ttl > 1 {
            let known = self.routes.known(destination).and_then(|route| route.sequence);
            let relayed = Request {
                hops,
                ttl: request.ttl - 1,
                destination_sequence: known.max(request.destination_sequence),
                ..request
            };
            let delay = jitter(node);
            node.set_timer(delay, Timer::Broadcast(relayed));
        }
    }

    pub(super) fn on_reply(&mut self, node: &mut Node<'_, Self>, from: NodeId, reply: Reply) {
        if reply.wants_ack {
            node.unicast(from, Message::ReplyAck);
        }
        if reply.destination != node.id {
            self.routes.offer(
                reply.destination,
                (from, reply.hops + 1, reply.sequence),
                node.now,
                node.now + reply.lifetime,
            );
        }
        self.routes.meet(from, node.now + node.params.active_route_timeout());
        // What goes on is the best route that this node has, so a reply that brings it nothing new is not lost.
        let goes_on = reply.originator != node.id && reply.hops.max(reply.relays) < node.hop_limit;
        if let Some(route) = self.routes.valid(reply.destination, node.now).filter(|_| goes_on) {
            let sequence = route.sequence.filter(|_| route.is_vouched).unwrap_or(reply.sequence);
            let (hops, relays, lifetime) = (route.hops, reply.relays + 1, route.valid_until - node.now);
            let onward = Reply { sequence, hops, relays, lifetime, ..reply };
            self.send_reply(node, onward);
        }
    }

    /// One hop along the reverse route. The next hops on either side become precursors of the route to the other.
    fn send_reply(&mut self, node: &mut Node<'_, Self>, reply: Reply) {
        let Some(back) = self.routes.valid(reply.originator, node.now).map(|route| route.next) else { return };
        self.routes.refresh(reply.originator, node.now, node.now + node.params.active_route_timeout());
        if let Some(onward) = self.routes.valid(reply.destination, node.now).map(|route| route.next) {
            if onward == back {
                return;
            }
            self.routes.add_precursor(reply.destination, back);
            self.routes.add_precursor(onward, back);
            self.routes.add_precursor(reply.originator, onward);
        }
        node.unicast(back, Message::Reply(Reply { wants_ack: node.params.reply_ack, ..reply }));
        if node.params.reply_ack {
            self.await_ack(node, back);
        }
    }
}

/// Beyond the threshold, a search covers the whole network.
fn ring(node: &Node<'_, Aodv>, ttl: u32) -> u32 {
    if ttl > node.params.ttl_threshold { node.params.net_diameter } else { ttl.min(node.params.net_diameter) }
}

pub(super) fn jitter(node: &mut Node<'_, Aodv>) -> std::time::Duration {
    flooding::jitter(node, node.params.jitter_ms)
}
