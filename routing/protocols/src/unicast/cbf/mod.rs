//! Contention-based forwarding (Füßler et al. 2003, §3).
//!
//! A forwarder offers a packet to all its neighbours. Those with progress wait, the better placed the shorter, and the
//! first to answer suppresses the rest.

mod area;
mod message;
#[cfg(test)]
mod tests;

use std::time::Duration;

use rand::RngExt;
use serde::{Deserialize, Serialize};
use streetlink_mapdata::{NodeId, Point};

pub use self::area::Area;
pub use self::message::Message;
use crate::api::parameters::choice;
use crate::shared::contention;
use crate::shared::memory::PacketMemory;
use crate::{DropReason, Field, Heard, Node, Packet, PacketId, Parameters, Protocol};

choice! {
    Suppression {
        /// All nodes with progress contend; those out of each other's range forward duplicates.
        Basic,
        /// Only one area contends at a time.
        Area,
        /// The forwarder asks first, and chooses among the answers.
        Active,
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Cbf")]
pub struct Params {
    pub suppression: Suppression,
    pub max_delay_ms: f64,
    pub answer_margin_ms: f64,
}

impl Default for Params {
    fn default() -> Self {
        Self { suppression: Suppression::Area, max_delay_ms: 45.0, answer_margin_ms: 2.0 }
    }
}

impl Parameters for Params {
    fn fields(&mut self) -> Vec<Field<'_>> {
        fields(&mut self.suppression, &mut self.max_delay_ms, &mut self.answer_margin_ms)
    }
}

pub(crate) fn fields<'a>(
    suppression: &'a mut Suppression,
    max_delay_ms: &'a mut f64,
    answer_margin_ms: &'a mut f64,
) -> Vec<Field<'a>> {
    let margin = "Extra time that a forwarder allows an answer for getting on the air.";
    vec![
        Field::choice("suppression", suppression, "How the winner keeps the other contenders quiet."),
        Field::number(
            "max_delay_ms",
            max_delay_ms,
            0.1..=200.0,
            "How long a neighbour with no progress would wait (T).",
        ),
        Field::number("answer_margin_ms", answer_margin_ms, 0.0..=100.0, margin),
    ]
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Timer {
    /// This node's turn has come, in the contention for the copy with this many hops.
    Contention(PacketId, u32),
    /// Every contender has had time to answer.
    Answer(PacketId),
}

/// A node's part in one packet. Having any keeps it from contending again: this is the duplicate cache (§5.1).
#[derive(Clone, Copy, Debug)]
enum Role {
    Contending(Packet),
    /// It has answered a request, and the answer may still be in its queue.
    Answered(Packet),
    Forwarding(Forwarding),
    /// It has forwarded the packet, given it up or been suppressed.
    Finished,
}

#[derive(Clone, Copy, Debug)]
struct Forwarding {
    /// As it is held, without the hop being tried.
    packet: Packet,
    queued: Duration,
    /// Whether an offer of this node's has been on the air.
    has_offered: bool,
    /// The areas still to try, the next one first.
    untried: [Option<Area>; 2],
    /// The best answer to a request so far, and that node's distance from the target.
    best: Option<(NodeId, f64)>,
}

#[derive(Default)]
pub struct Cbf {
    roles: PacketMemory<Role>,
}

fn contention_delay(node: &Node<'_, Cbf>, progress_m: f64) -> Duration {
    contention::delay(node.params.max_delay_ms, progress_m / node.range_m)
}

impl Cbf {
    fn role(&self, packet: PacketId) -> Option<Role> {
        self.roles.get(packet).copied()
    }

    fn forward(&mut self, node: &mut Node<'_, Self>, packet: Packet) {
        if !node.must_forward(packet) {
            // It has won a contention, and the others must hear of that.
            if packet.covers(node.position) && node.params.suppression != Suppression::Active {
                node.broadcast(Message::Ack { packet });
            }
            return self.roles.set(packet.id, Role::Finished, node.now);
        }
        let mut forwarding =
            Forwarding { packet, queued: node.now, has_offered: false, untried: [None; 2], best: None };
        let mut area = None;
        if node.params.suppression == Suppression::Area {
            let sides = if node.rng.random() { [Area::Left, Area::Right] } else { [Area::Right, Area::Left] };
            (area, forwarding.untried) = (Some(Area::Reuleaux), sides.map(Some));
        }
        self.offer(node, forwarding, area);
    }

    fn offer(&mut self, node: &mut Node<'_, Self>, forwarding: Forwarding, area: Option<Area>) {
        let (packet, forwarder) = (forwarding.packet.hopped(), node.position);
        self.roles.set(packet.id, Role::Forwarding(Forwarding { queued: node.now, ..forwarding }), node.now);
        let (mode, reason) = match (node.params.suppression, area) {
            (Suppression::Active, _) => ("Request", "It asks who is nearer to the destination, and waits for answers."),
            (_, None) => ("Contention", "Offered to all that are nearer to the destination. The nearest waits least."),
            (_, Some(Area::Reuleaux)) => ("Contention", "Offered to those straight ahead. The farthest waits least."),
            (_, Some(Area::Left)) => ("Side area", "Nobody was heard to take it on, so it is offered to the left."),
            (_, Some(Area::Right)) => ("Side area", "Nobody was heard to take it on, so it is offered to the right."),
        };
        node.explain(mode, reason);
        node.broadcast(match node.params.suppression {
            Suppression::Active => Message::Request { packet, forwarder },
            Suppression::Basic | Suppression::Area => Message::Offer { packet, forwarder, area },
        });
    }

    fn contend(&mut self, node: &mut Node<'_, Self>, packet: Packet, delay: Duration) {
        self.roles.set(packet.id, Role::Contending(packet), node.now);
        node.set_timer(delay, Timer::Contention(packet.id, packet.hops));
    }

    /// Leaves the packet to another node, even if a message for it is already in the queue.
    pub(crate) fn stand_down(&mut self, node: &mut Node<'_, Self>, packet: PacketId) {
        self.roles.set(packet, Role::Finished, node.now);
        node.withdraw(packet);
    }

    fn on_offer(&mut self, node: &mut Node<'_, Self>, packet: Packet, forwarder: Point, area: Option<Area>) {
        if node.ends_at(&packet, node.id) {
            node.deliver(packet);
            return node.broadcast(Message::Ack { packet });
        }
        match self.role(packet.id) {
            // A copy with no more hops than ours is the forwarder's own next try, or its twin: not a winner.
            Some(Role::Contending(held)) if packet.hops > held.hops => self.stand_down(node, packet.id),
            // Once our own offer is out, only a copy that has gone beyond it relieves us.
            Some(Role::Forwarding(own)) if packet.hops > own.packet.hops + u32::from(own.has_offered) => {
                self.stand_down(node, packet.id);
            }
            Some(_) => {}
            None => {
                let progress_m = packet.progress_m(forwarder, node.position);
                if progress_m > 0.0
                    && area.is_none_or(|area| area == Area::of(node.position, forwarder, packet.target, node.range_m))
                {
                    self.contend(node, packet, contention_delay(node, progress_m));
                }
            }
        }
    }

    fn on_request(&mut self, node: &mut Node<'_, Self>, packet: Packet, forwarder: Point) {
        let progress_m = packet.progress_m(forwarder, node.position);
        let was_passed_over = |role| matches!(role, Role::Answered(held) if held.hops < packet.hops);
        if node.ends_at(&packet, node.id) {
            self.contend(node, packet, Duration::ZERO);
        } else if progress_m > 0.0 && self.role(packet.id).is_none_or(was_passed_over) {
            self.contend(node, packet, contention_delay(node, progress_m));
        }
    }

    fn on_clear(&mut self, node: &mut Node<'_, Self>, from: NodeId, packet: Packet, contender: Point) {
        match self.role(packet.id) {
            Some(Role::Forwarding(mut forwarding)) if packet.hops == forwarding.packet.hops + 1 => {
                let remaining_m = if node.ends_at(&packet, from) { -1.0 } else { contender.distance(packet.target) };
                if forwarding.best.is_none_or(|(_, best_m)| remaining_m < best_m) {
                    forwarding.best = Some((from, remaining_m));
                    self.roles.set(packet.id, Role::Forwarding(forwarding), node.now);
                }
            }
            Some(Role::Contending(held) | Role::Answered(held))
                if packet.hops >= held.hops && !node.ends_at(&packet, node.id) =>
            {
                self.stand_down(node, packet.id);
            }
            _ => {}
        }
    }

    fn on_answer_time(&mut self, node: &mut Node<'_, Self>, forwarding: Forwarding) {
        let packet = forwarding.packet;
        if let [Some(area), later] = forwarding.untried {
            return self.offer(node, Forwarding { untried: [later, None], ..forwarding }, Some(area));
        }
        self.roles.set(packet.id, Role::Finished, node.now);
        node.explain("Handover", "To the one that answered from nearest to the destination.");
        match forwarding.best {
            Some((next, _)) => node.unicast(next, Message::Handover { packet: packet.hopped() }),
            None => node.drop_packet(packet, DropReason::NoAnswer),
        }
    }
}

impl Protocol for Cbf {
    type Params = Params;
    type Message = Message;
    type Timer = Timer;

    fn originate(&mut self, node: &mut Node<'_, Self>, packet: Packet) {
        self.forward(node, packet);
    }

    fn receive(&mut self, node: &mut Node<'_, Self>, heard: Heard<'_, Message>) {
        match *heard.message {
            Message::Offer { packet, forwarder, area } => self.on_offer(node, packet, forwarder, area),
            Message::Request { packet, forwarder } => self.on_request(node, packet, forwarder),
            Message::Clear { packet, contender } => self.on_clear(node, heard.from, packet, contender),
            Message::Handover { packet } if heard.to == Some(node.id) => self.forward(node, packet),
            Message::Handover { .. } => {}
            Message::Ack { packet } => self.stand_down(node, packet.id),
        }
    }

    fn timer(&mut self, node: &mut Node<'_, Self>, timer: Timer) {
        let (Timer::Contention(id, _) | Timer::Answer(id)) = timer;
        match (timer, self.role(id)) {
            (Timer::Contention(_, hops), Some(Role::Contending(packet))) if hops == packet.hops => {
                if node.params.suppression == Suppression::Active {
                    self.roles.set(id, Role::Answered(packet), node.now);
                    node.broadcast(Message::Clear { packet, contender: node.position });
                } else {
                    self.forward(node, packet);
                }
            }
            (Timer::Answer(_), Some(Role::Forwarding(forwarding))) => self.on_answer_time(node, forwarding),
            _ => {}
        }
    }

    fn broadcast_done(&mut self, node: &mut Node<'_, Self>, message: &Message) {
        if let Message::Offer { packet, .. } | Message::Request { packet, .. } = message
            && let Some(Role::Forwarding(forwarding)) = self.role(packet.id)
        {
            self.roles.set(packet.id, Role::Forwarding(Forwarding { has_offered: true, ..forwarding }), node.now);
            let wait = contention::patience(
                node.params.max_delay_ms + node.params.answer_margin_ms,
                node.now - forwarding.queued,
            );
            node.set_timer(wait, Timer::Answer(packet.id));
        }
    }

    fn link_failed(&mut self, node: &mut Node<'_, Self>, _neighbour: NodeId, message: Message) {
        if let Message::Handover { packet } = message {
            node.drop_packet(packet.unhopped(), DropReason::LinkFailed);
        }
    }
}
