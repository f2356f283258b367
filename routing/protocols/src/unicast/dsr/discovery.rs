//! Route discovery: a request gathers its route, and the reply takes that back (Füßler 2007, §2.5.4).

use std::sync::Arc;
use std::time::Duration;

use streetlink_mapdata::NodeId;

use super::{Cargo, Dsr, Message, Request, Timer};
use crate::api::packet::stands_for;
use crate::shared::flooding;
use crate::{DropReason, Node, Packet, Tag};

/// NonpropRequestTimeout, RequestPeriod and MaxRequestPeriod of RFC 4728, section 9.
const NEIGHBOURS_WAIT: Duration = Duration::from_millis(30);
const FIRST_WAIT: Duration = Duration::from_millis(500);
const LONGEST_WAIT: Duration = Duration::from_secs(10);
/// The destination answers so many copies of a request, which gives the source routes to spare.
const MOST_REPLIES: u32 = 3;
/// A reply from the cache waits this long for each hop of its route, so that the shortest is heard first.
const WAIT_PER_HOP_MS: f64 = 1.0;

#[derive(Clone, Copy)]
pub(super) struct Discovery {
    request: Tag,
    floods: u32,
}

impl Dsr {
    pub(super) fn discover(&mut self, node: &mut Node<'_, Self>, packet: Packet) {
        node.explain("Search", "It has no route in its cache, so it floods a request.");
        let discovery =
            Discovery { request: node.next_tag(&mut self.requests), floods: u32::from(!node.params.neighbours_first) };
        if self.discoveries.hold(node, (packet, ()), node.params.buffer_packets, discovery).is_some() {
            self.ask(node, packet.destination, discovery);
        }
    }

    fn ask(&mut self, node: &mut Node<'_, Self>, destination: NodeId, Discovery { request: tag, floods }: Discovery) {
        let (ttl, wait) = match floods {
            0 => (1, NEIGHBOURS_WAIT),
            _ => (node.params.max_hops.min(node.hop_limit), LONGEST_WAIT.min(FIRST_WAIT * (1 << (floods - 1)))),
        };
        let broken = if floods == 0 { self.last_error } else { self.last_error.take() };
        self.floods.hear(node, tag, 0);
        node.broadcast(Message::Request(Request { tag, record: [node.id].into(), destination, ttl, broken }));
        node.set_timer(wait, Timer::NoReply(tag));
    }

    pub(super) fn on_no_reply(&mut self, node: &mut Node<'_, Self>, request: Tag) -> Option<()> {
        let floods = self.discoveries.find(|search| search.state.request == request)?.state.floods;
        if floods > node.params.request_retries {
            self.discoveries.take(|search| search.state.request == request)?.give_up(node, DropReason::NoRoute);
            return None;
        }
        let next = Discovery { request: node.next_tag(&mut self.requests), floods: floods + 1 };
        let search = self.discoveries.find(|search| search.state.request == request)?;
        let destination = search.packet().destination;
        search.state = next;
        self.ask(node, destination, next);
        Some(())
    }

    /// Sends the packets of every search that has a route now, however it was learnt.
    pub(super) fn release(&mut self, node: &mut Node<'_, Self>) {
        while let Some(search) = self
            .discoveries
            .take(|search| self.cache.find(node.now, |other| node.ends_at(search.packet(), other), &[]).is_some())
        {
            search.waiting.into_iter().for_each(|(packet, ())| self.send(node, packet, 0));
        }
    }

    pub(super) fn on_request(&mut self, node: &mut Node<'_, Self>, request: &Request) {
        let (tag, first_unit) = (request.tag, node.first_unit);
        let is_end = |other: NodeId| stands_for(other, request.destination, first_unit);
        let (is_first, replies) = (self.floods.hear(node, tag, 0), self.replies.get(tag).copied().unwrap_or(0));
        if !(is_first || is_end(node.id) && replies < MOST_REPLIES) || request.record.contains(&node.id) {
            return;
        }
        request.broken.into_iter().for_each(|link| self.cache.cut(node.id, link));
        let record: Arc<[NodeId]> = request.record.iter().copied().chain([node.id]).collect();
        self.cache.learn(node, &record, record.len() - 1);
        let reply = |rest: &[NodeId]| Message::Routed {
            route: record.iter().rev().copied().collect(),
            at: 0,
            cargo: Cargo::Reply { request: Some(tag), found: record.iter().chain(rest).copied().collect() },
        };
        let cached = self.cache.find(node.now, is_end, &record).filter(|rest| {
            node.params.cached_replies
                && record.len() + rest.len() <= node.params.max_hops.min(node.hop_limit) as usize + 1
        });
        if is_end(node.id) {
            self.replies.set(tag, replies + 1, node.now);
            super::pass_on(node, reply(&[]));
        } else if let Some(rest) = cached {
            let delay = Duration::from_secs_f64(1e-3 * WAIT_PER_HOP_MS * (rest.len() - 1) as f64);
            let delay = delay + flooding::jitter(node, WAIT_PER_HOP_MS);
            self.floods.relay(node, (tag, reply(rest)), delay, Timer::Send(tag));
        } else if (record.len() as u32) <= request.ttl {
            let delay = flooding::jitter(node, node.params.jitter_ms);
            self.floods.relay(
                node,
                (tag, Message::Request(Request { record, ..request.clone() })),
                delay,
                Timer::Send(tag),
            );
        }
    }

    /// A reply from the cache is not sent once one with as short a route has been heard.
    pub(super) fn on_rival_reply(&mut self, request: Tag, found: &[NodeId]) {
        if let Some(Message::Routed { cargo: Cargo::Reply { found: own, .. }, .. }) = self.floods.waiting(request)
            && found.len() <= own.len()
        {
            self.floods.take(request);
        }
    }
}
