//! Contention-based distance vector routing (Füßler 2007, §3.4).
//!
//! It is CBF. A forwarder that nobody answers is a local maximum, and searches for an exit. Replies, packets and failure notices
//! then travel by a contention in which the fewest hops win.

mod detours;
mod message;
#[cfg(test)]
mod tests;

use std::time::Duration;

use serde::{Deserialize, Serialize};
use streetlink_mapdata::{NodeId, Point};

use self::detours::{Kept, Part};
pub use self::message::{Failure, Leg, Message};
use crate::api::protocol::parts;
use crate::shared::flooding::{self, Floods};
use crate::shared::memory::PacketMemory;
use crate::shared::recovery::{self, Recovery, Request, Rules};
use crate::shared::{contention, send_buffer};
use crate::unicast::cbf::{self, Cbf, Suppression};
use crate::{Action, DropReason, Field, Heard, Node, Packet, PacketId, Parameters, Protocol, Tag};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Cbdv")]
pub struct Params {
    pub suppression: Suppression,
    pub max_delay_ms: f64,
    pub answer_margin_ms: f64,
    pub first_ttl: u32,
    pub max_ttl: u32,
    pub jitter_ms: f64,
    pub route_lifetime_s: f64,
    pub buffer_packets: u32,
    pub rediscoveries: u32,
}

impl Default for Params {
    fn default() -> Self {
        let cbf::Params { suppression, max_delay_ms, answer_margin_ms } = cbf::Params::default();
        Self {
            suppression,
            max_delay_ms,
            answer_margin_ms,
            first_ttl: 2,
            max_ttl: 32,
            jitter_ms: flooding::DEFAULT_JITTER_MS,
            route_lifetime_s: 3.0,
            buffer_packets: send_buffer::DEFAULT_PACKETS,
            rediscoveries: 2,
        }
    }
}

impl Parameters for Params {
    fn fields(&mut self) -> Vec<Field<'_>> {
        let mut fields = cbf::fields(&mut self.suppression, &mut self.max_delay_ms, &mut self.answer_margin_ms);
        let counts = [&mut self.first_ttl, &mut self.max_ttl, &mut self.buffer_packets];
        fields.extend(recovery::fields(counts, [&mut self.jitter_ms, &mut self.route_lifetime_s]));
        let help = "How often a local maximum searches anew for one packet whose way out has broken.";
        fields.push(Field::count("rediscoveries", &mut self.rediscoveries, 0..=10, help));
        fields
    }
}

impl Params {
    fn rules(&self) -> Rules {
        let Self { first_ttl, max_ttl, jitter_ms, route_lifetime_s, buffer_packets, .. } = *self;
        let reply_hop_ms = self.max_delay_ms + self.answer_margin_ms;
        Rules { first_ttl, max_ttl, jitter_ms, route_lifetime_s, buffer_packets, reply_hop_ms }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Timer {
    Greedy(cbf::Timer),
    Recovery(recovery::Timer),
    /// This node's turn has come, for a packet in the detour of this search.
    Contention(PacketId, Tag),
    /// Every contender has had time to take it on.
    Answer(PacketId, Tag),
    Failure(Tag),
    Notice(PacketId, NodeId),
}

parts!(Message { Greedy(cbf::Message), Request(Request), });
parts!(Timer { Greedy(cbf::Timer), Recovery(recovery::Timer), });

#[derive(Default)]
pub struct Cbdv {
    cbf: Cbf,
    recovery: Recovery,
    /// The packets that it has offered in greedy mode, each with where it was then.
    offered: PacketMemory<Point>,
    /// Those that it has heard the destination acknowledge.
    arrived: PacketMemory<()>,
    parts: PacketMemory<Part>,
    /// The packets for which it is the local maximum.
    kept: PacketMemory<Kept>,
    failures: Floods<Failure>,
    /// The duplicate notices that wait for their turn.
    notices: Vec<(PacketId, NodeId)>,
}

/// The fewer hops are left, the sooner. Among nodes with as many, `progress` from 0 to 1 decides.
fn turn(node: &Node<'_, Cbdv>, hops_gained: u32, progress: f64) -> Duration {
    let slot = f64::from(hops_gained.clamp(1, 2) - 1);
    contention::delay(node.params.max_delay_ms, (slot + progress.clamp(0.0, 1.0)) / 2.0)
}

impl Cbdv {
    fn greedily(&mut self, node: &mut Node<'_, Self>, call: impl FnOnce(&mut Cbf, &mut Node<'_, Cbf>)) {
        let Params { suppression, max_delay_ms, answer_margin_ms, .. } = *node.params;
        let (params, before) = (cbf::Params { suppression, max_delay_ms, answer_margin_ms }, node.actions.len());
        let stuck = node.lend(&params, DropReason::NoAnswer, |node| call(&mut self.cbf, node));
        for action in &node.actions[before..] {
            if let Action::Send { message: Message::Greedy(message), .. } = action
                && let Some((packet, _)) = offer_in(message)
            {
                self.offered.set(packet.id, node.position, node.now);
            }
        }
        stuck
            .into_iter()
            .for_each(|packet| self.escape(node, Kept { packet, stuck: node.position, searches: 0, search: None }));
    }

    fn on_greedy(&mut self, node: &mut Node<'_, Self>, heard: Heard<'_, cbf::Message>) {
        if let cbf::Message::Ack { packet } = heard.message {
            self.arrived.set(packet.id, (), node.now);
            self.relieve(node, packet.id, |_| true);
            self.recovery.abandon(packet.id);
        }
        if let Some((packet, forwarder)) = offer_in(heard.message) {
            self.relieve(node, packet.id, |leg| packet.progress_m(leg.detour.stuck, forwarder) > 0.0);
            if self.arrived.get(packet.id).is_some() {
                return self.give_late_notice(node, (packet.id, heard.from));
            } else if self.has_offered_beyond(&packet, forwarder) {
                let progress_m = packet.progress_m(forwarder, node.position);
                let delay = contention::delay(node.params.max_delay_ms, progress_m / node.range_m);
                return self.give_notice(node, (packet.id, heard.from), delay);
            }
        }
        self.greedily(node, |cbf, node| cbf.receive(node, heard));
    }

    /// Whether a copy has been nearer to the destination than a place, in this node's hands.
    fn has_offered_beyond(&self, packet: &Packet, place: Point) -> bool {
        self.offered.get(packet.id).is_some_and(|&then| packet.progress_m(place, then) > 0.0)
    }

    /// For a copy of a packet that has arrived.
    fn give_late_notice(&mut self, node: &mut Node<'_, Self>, notice: (PacketId, NodeId)) {
        let delay = flooding::jitter(node, node.params.max_delay_ms / 4.0);
        self.give_notice(node, notice, delay);
    }

    /// Otherwise the sender of a duplicate would hear nothing, and take itself for a local maximum.
    fn give_notice(&mut self, node: &mut Node<'_, Self>, (packet, of): (PacketId, NodeId), delay: Duration) {
        self.notices.push((packet, of));
        node.set_timer(delay, Timer::Notice(packet, of));
    }

    fn on_notice(&mut self, node: &mut Node<'_, Self>, packet: PacketId, of: NodeId) {
        self.notices.retain(|notice| *notice != (packet, of));
        if of == node.id {
            self.relieve(node, packet, |_| true);
            self.recovery.abandon(packet);
            self.greedily(node, |cbf, node| cbf.stand_down(node, packet));
        }
    }
}

/// The packet that a forwarder offers, and where that forwarder is.
fn offer_in(message: &cbf::Message) -> Option<(Packet, Point)> {
    match *message {
        cbf::Message::Offer { packet, forwarder, .. } | cbf::Message::Request { packet, forwarder } => {
            Some((packet, forwarder))
        }
        _ => None,
    }
}

impl Protocol for Cbdv {
    type Params = Params;
    type Message = Message;
    type Timer = Timer;

    fn originate(&mut self, node: &mut Node<'_, Self>, packet: Packet) {
        self.greedily(node, |cbf, node| cbf.originate(node, packet));
    }

    fn receive(&mut self, node: &mut Node<'_, Self>, Heard { from, to, message }: Heard<'_, Message>) {
        match *message {
            Message::Greedy(ref message) => self.on_greedy(node, Heard { from, to, message }),
            Message::Request(ref request) => self.recovery.on_request(node, node.params.rules(), from, request),
            Message::Reply(reply) => {
                let turn = self.turn_back(node, reply.search, reply.hops_back);
                for (packet, detour) in self.recovery.on_reply(node, node.params.rules(), (from, reply), turn) {
                    self.set_off(node, packet, detour);
                }
            }
            Message::Detour(leg) => self.on_leg(node, from, leg),
            Message::Failure(failure) => self.on_failure(node, failure),
            Message::Duplicate { packet, of } => self.on_notice(node, packet, of),
        }
    }

    fn timer(&mut self, node: &mut Node<'_, Self>, timer: Timer) {
        match timer {
            Timer::Greedy(timer) => self.greedily(node, |cbf, node| cbf.timer(node, timer)),
            Timer::Recovery(timer) => {
                if let Some((_, reply)) = self.recovery.timer(node, node.params.rules(), timer) {
                    node.broadcast(Message::Reply(reply));
                }
            }
            Timer::Contention(packet, search) => self.on_turn(node, packet, search),
            Timer::Answer(packet, search) => self.on_no_answer(node, packet, search),
            Timer::Failure(tag) => {
                self.failures.take(tag).into_iter().for_each(|failure| node.broadcast(Message::Failure(failure)))
            }
            Timer::Notice(packet, of) if self.notices.contains(&(packet, of)) => {
                self.notices.retain(|notice| *notice != (packet, of));
                node.broadcast(Message::Duplicate { packet, of });
            }
            Timer::Notice(..) => {}
        }
    }

    fn broadcast_done(&mut self, node: &mut Node<'_, Self>, message: &Message) {
        match message {
            Message::Greedy(message) => self.greedily(node, |cbf, node| cbf.broadcast_done(node, message)),
            Message::Detour(leg) => self.on_offered(node, leg),
            _ => {}
        }
    }

    fn link_failed(&mut self, node: &mut Node<'_, Self>, neighbour: NodeId, message: Message) {
        if let Message::Greedy(message) = message {
            self.greedily(node, |cbf, node| cbf.link_failed(node, neighbour, message));
        }
    }
}
