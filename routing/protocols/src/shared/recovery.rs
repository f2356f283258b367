//! The search for a way round a local maximum, which PBR-DV and CBDV share (Füßler 2007, §3.4.3 and §4.4.2).
//!
//! The stuck node floods a request in rings that double. Each exit that hears it replies, and the reply goes back. Both leave
//! hop counts behind, which lead to the stuck node and to an exit. These are kept for each search apart, so a count only
//! ever falls, and a packet that always moves to a lower one cannot loop.

use std::time::Duration;

use streetlink_mapdata::{NodeId, Point};

use crate::api::packet::Goal;
use crate::shared::contention;
use crate::shared::flooding::{self, Floods};
use crate::shared::memory::{Expiring, PacketMemory};
use crate::shared::send_buffer::{self, SendBuffer};
use crate::{DropReason, Field, Node, Packet, PacketId, Protocol, Tag};

/// Otherwise each update of a location service for an empty square would flood the whole network.
const MOST_HOPS_IF_EXPENDABLE: u32 = 4;
/// How long the hop counts of a search are kept.
const MEMORY_S: u64 = 15;

/// The parameters of a search.
#[derive(Clone, Copy)]
pub(crate) struct Rules {
    pub(crate) first_ttl: u32,
    pub(crate) max_ttl: u32,
    pub(crate) jitter_ms: f64,
    pub(crate) route_lifetime_s: f64,
    pub(crate) buffer_packets: u32,
    /// The time that a reply is allowed for each hop.
    pub(crate) reply_hop_ms: f64,
}

pub(crate) fn fields<'a>(
    [first_ttl, max_ttl, buffer_packets]: [&'a mut u32; 3],
    [jitter_ms, route_lifetime_s]: [&'a mut f64; 2],
) -> [Field<'a>; 5] {
    [
        Field::count(
            "first_ttl",
            first_ttl,
            1..=64,
            "The hops of the first search. Each further one has twice as many.",
        ),
        Field::count("max_ttl", max_ttl, 1..=64, "The hops of the widest search."),
        flooding::jitter_field(jitter_ms),
        Field::number(
            "route_lifetime_s",
            route_lifetime_s,
            0.0..=10.0,
            "A way round a local maximum is used again for so long.",
        ),
        send_buffer::field(buffer_packets),
    ]
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Request {
    pub search: Tag,
    /// An exit must be nearer to the target than this, where the packet got stuck.
    pub stuck: Point,
    /// Only its destination and its target go on the air.
    pub sought: Packet,
    pub hops: u32,
    pub ttl: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reply {
    pub search: Tag,
    pub exit: NodeId,
    pub exit_at: Point,
    /// From its sender to an exit, and to the local maximum.
    pub hops_out: u32,
    pub hops_back: u32,
}

/// Tables 3.5 and 3.6, with positions of 8 bytes and the common header.
pub(crate) const REQUEST_BYTES: u32 = 38;
pub(crate) const REPLY_BYTES: u32 = 38;

/// The header of a packet on its way from a local maximum to an exit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Detour {
    pub search: Tag,
    pub stuck: Point,
    pub exit_at: Point,
}

impl Detour {
    /// Table 3.4, with positions of 8 bytes.
    pub(crate) const BYTES: u32 = 30;
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Timer {
    Request(Tag),
    Reply(Tag),
    NoReply(Tag),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Hop {
    pub(crate) next: NodeId,
    pub(crate) hops: u32,
}

/// What a node has learnt from one search.
#[derive(Clone, Copy, Default)]
pub(crate) struct Way {
    pub(crate) back: Option<Hop>,
    pub(crate) out: Option<Hop>,
    pub(crate) stuck: Point,
    /// It has sent a reply, or has one waiting, or has left that to another.
    is_done: bool,
}

#[derive(Clone, Copy)]
struct Ring {
    search: Tag,
    ttl: u32,
}

#[derive(Default)]
pub(crate) struct Recovery {
    count: u32,
    requests: Floods<Request>,
    replies: Floods<Reply>,
    ways: PacketMemory<Way, MEMORY_S>,
    /// The dissertation's next greedy table: for each destination, the last way to an exit, which spares later packets a search.
    exits: Expiring<Goal, Reply>,
    /// Each packet with the place where it got stuck.
    buffer: SendBuffer<Ring, Point>,
}

pub(crate) fn is_exit<P: Protocol>(node: &Node<'_, P>, packet: &Packet, stuck: Point) -> bool {
    node.is_end_of(packet) || packet.progress_m(stuck, node.position) > 0.0
}

fn improve(known: &mut Option<Hop>, next: NodeId, hops: u32) {
    if known.is_none_or(|known| hops < known.hops) {
        *known = Some(Hop { next, hops });
    }
}

impl Recovery {
    pub(crate) fn way(&self, search: Tag) -> Way {
        self.ways.get(search).copied().unwrap_or_default()
    }

    /// A packet's way out has broken. Any older way that is kept for its goal may lead into the same break.
    pub(crate) fn forget(&mut self, search: Tag, packet: &Packet) {
        self.ways.get_mut(search).into_iter().for_each(|way| way.out = None);
        self.exits.remove(&packet.goal());
    }

    /// Another copy of a waiting packet has made this one needless.
    pub(crate) fn abandon(&mut self, packet: PacketId) {
        self.buffer.remove(packet);
    }

    /// The header for a way that is known. If there is none, the packet waits until [`Self::on_reply`] gives it back.
    pub(crate) fn escape<P>(
        &mut self,
        node: &mut Node<'_, P>,
        rules: Rules,
        packet: Packet,
        stuck: Point,
    ) -> Option<Detour>
    where
        P: Protocol<Message: From<Request>, Timer: From<Timer>>,
    {
        let helps = |known: &&Reply| node.ends_at(&packet, known.exit) || packet.progress_m(stuck, known.exit_at) > 0.0;
        let known = self.exits.get(&packet.goal(), node.now).filter(helps);
        if let Some(known) = known.filter(|known| self.way(known.search).out.is_some()) {
            return Some(Detour { search: known.search, stuck, exit_at: known.exit_at });
        }
        let ring = self.next_ring(node, rules.first_ttl.min(widest(node, rules, &packet)));
        node.explain(
            "Search",
            "The packet is stuck, so requests look for a vehicle that is nearer to the destination.",
        );
        if self.buffer.hold(node, (packet, stuck), rules.buffer_packets, ring).is_some() {
            self.ask(node, rules, ring, (packet, stuck));
        }
        None
    }

    fn next_ring<P: Protocol>(&mut self, node: &Node<'_, P>, ttl: u32) -> Ring {
        Ring { search: self.next_tag(node), ttl }
    }

    pub(crate) fn next_tag<P: Protocol>(&mut self, node: &Node<'_, P>) -> Tag {
        node.next_tag(&mut self.count)
    }

    fn ask<P>(
        &mut self,
        node: &mut Node<'_, P>,
        rules: Rules,
        Ring { search, ttl }: Ring,
        (sought, stuck): (Packet, Point),
    ) where
        P: Protocol<Message: From<Request>, Timer: From<Timer>>,
    {
        let way = Way { back: Some(Hop { next: node.id, hops: 0 }), out: None, stuck, is_done: true };
        self.ways.set(search, way, node.now);
        self.requests.hear(node, search, 0);
        node.broadcast(Request { search, stuck, sought, hops: 1, ttl }.into());
        let wait_s = 1e-3 * f64::from(ttl + 1) * (rules.jitter_ms + rules.reply_hop_ms);
        node.set_timer(Duration::from_secs_f64(wait_s), Timer::NoReply(search).into());
    }

    pub(crate) fn on_request<P>(&mut self, node: &mut Node<'_, P>, rules: Rules, from: NodeId, request: &Request)
    where
        P: Protocol<Timer: From<Timer>>,
    {
        let Request { search, stuck, ref sought, hops, ttl } = *request;
        if !self.requests.hear(node, search, 0) {
            return self.ways.get_mut(search).into_iter().for_each(|way| improve(&mut way.back, from, hops));
        }
        let mut way = Way { back: Some(Hop { next: from, hops }), stuck, ..self.way(search) };
        if is_exit(node, sought, stuck) {
            // The best exit answers first, and so spares the others the trouble.
            let progress =
                if node.is_end_of(sought) { 1.0 } else { sought.progress_m(stuck, node.position) / node.range_m };
            let reply = Reply { search, exit: node.id, exit_at: node.position, hops_out: 0, hops_back: hops };
            let delay = contention::delay(rules.jitter_ms, progress);
            self.replies.relay(node, (search, reply), delay, Timer::Reply(search).into());
            (way.out, way.is_done) = (Some(Hop { next: node.id, hops: 0 }), true);
        } else if hops < ttl {
            let delay = flooding::jitter(node, rules.jitter_ms);
            self.requests.relay(node, (search, *request), delay, Timer::Request(search).into());
        }
        self.ways.set(search, way, node.now);
    }

    /// Learns from a reply, whoever it is for. If the node is nearer to the local maximum than the sender, it passes the reply on
    /// after `turn`, unless that is `None`. The local maximum gets its packets back.
    pub(crate) fn on_reply<P>(
        &mut self,
        node: &mut Node<'_, P>,
        rules: Rules,
        (from, reply): (NodeId, Reply),
        turn: Option<Duration>,
    ) -> Vec<(Packet, Detour)>
    where
        P: Protocol<Timer: From<Timer>>,
    {
        let (search, mut way) = (reply.search, self.way(reply.search));
        improve(&mut way.out, from, reply.hops_out + 1);
        match (way.back, turn) {
            (Some(back), _) if back.hops >= reply.hops_back => {
                way.is_done = true;
                self.replies.silence(node, search);
            }
            (Some(_), Some(turn)) if !way.is_done => {
                way.is_done = true;
                self.replies.relay(node, (search, reply), turn, Timer::Reply(search).into());
            }
            _ => {}
        }
        self.ways.set(search, way, node.now);
        let Some(ended) = self.buffer.take(|waiting| waiting.state.search == search) else { return Vec::new() };
        let until = node.now + Duration::from_secs_f64(rules.route_lifetime_s);
        self.exits.set(ended.packet().goal(), reply, node.now, until);
        let detour = |(packet, stuck)| (packet, Detour { search, stuck, exit_at: reply.exit_at });
        ended.waiting.into_iter().map(detour).collect()
    }

    /// Gives a reply that is to be sent now, with the next node toward the local maximum.
    pub(crate) fn timer<P>(&mut self, node: &mut Node<'_, P>, rules: Rules, timer: Timer) -> Option<(NodeId, Reply)>
    where
        P: Protocol<Message: From<Request>, Timer: From<Timer>>,
    {
        match timer {
            Timer::Request(search) => {
                let (request, back) = (self.requests.take(search)?, self.way(search).back?);
                node.broadcast(Request { hops: back.hops + 1, ..request }.into());
            }
            Timer::Reply(search) => {
                let (reply, way) = (self.replies.take(search)?, self.way(search));
                return Some((way.back?.next, Reply { hops_out: way.out?.hops, hops_back: way.back?.hops, ..reply }));
            }
            Timer::NoReply(search) => {
                let waiting = self.buffer.find(|waiting| waiting.state.search == search)?;
                let (ttl, latest) =
                    (waiting.state.ttl, *waiting.waiting.iter().max_by_key(|(packet, _)| !packet.is_expendable)?);
                if ttl >= widest(node, rules, &latest.0) {
                    self.buffer.take(|waiting| waiting.state.search == search)?.give_up(node, DropReason::NoRoute);
                } else {
                    let ring = self.next_ring(node, (2 * ttl).min(widest(node, rules, &latest.0)));
                    self.buffer.find(|waiting| waiting.state.search == search)?.state = ring;
                    self.ask(node, rules, ring, latest);
                }
            }
        }
        None
    }
}

fn widest<P: Protocol>(node: &Node<'_, P>, rules: Rules, packet: &Packet) -> u32 {
    let most = if packet.is_expendable { MOST_HOPS_IF_EXPENDABLE } else { node.hop_limit };
    rules.max_ttl.min(most)
}
