//! Recovery forwarding and failure notices (Füßler 2007, §3.4.3).

use std::time::Duration;

use streetlink_mapdata::{NodeId, Point};

use super::{Cbdv, Failure, Leg, Message, Timer, turn};
use crate::shared::contention;
use crate::shared::recovery::{self, Detour};
use crate::unicast::cbf;
use crate::{DropReason, Node, Packet, PacketId, Protocol, Tag};

/// A node's part in one packet's detour.
#[derive(Clone, Copy)]
pub(super) struct Part {
    /// As this node holds it.
    leg: Leg,
    stage: Stage,
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Contending,
    Queued(Duration),
    Offered,
    /// It or another node with no more hops left has passed the packet on.
    Passed,
    /// Nobody took the packet on.
    Failed,
}

/// The local maximum's copy of a packet, for when its way out breaks.
#[derive(Clone, Copy)]
pub(super) struct Kept {
    pub(super) packet: Packet,
    pub(super) stuck: Point,
    /// Those after the first.
    pub(super) searches: u32,
    /// The one whose way the packet is on.
    pub(super) search: Option<Tag>,
}

impl Cbdv {
    pub(super) fn escape(&mut self, node: &mut Node<'_, Self>, kept: Kept) {
        self.kept.set(kept.packet.id, kept, node.now);
        if let Some(detour) = self.recovery.escape(node, node.params.rules(), kept.packet, kept.stuck) {
            self.set_off(node, kept.packet, detour);
        }
    }

    pub(super) fn set_off(&mut self, node: &mut Node<'_, Self>, packet: Packet, detour: Detour) {
        self.kept.get_mut(packet.id).into_iter().for_each(|kept| kept.search = Some(detour.search));
        let hops_out = self.recovery.way(detour.search).out.map_or(1, |out| out.hops);
        self.offer(node, Leg { packet, detour, sender: node.position, hops_out });
    }

    fn offer(&mut self, node: &mut Node<'_, Self>, leg: Leg) {
        let goes_on = node.must_forward(leg.packet);
        let stage = if goes_on { Stage::Queued(node.now) } else { Stage::Passed };
        self.parts.set(leg.packet.id, Part { leg, stage }, node.now);
        if goes_on {
            node.explain(
                "Recovery",
                "Offered to those with fewer hops to a vehicle beyond the local maximum. The fewest wait least.",
            );
            node.broadcast(Message::Detour(Leg { packet: leg.packet.hopped(), sender: node.position, ..leg }));
        }
    }

    fn part(&mut self, packet: PacketId, search: Tag) -> Option<&mut Part> {
        self.parts.get_mut(packet).filter(|part| part.leg.detour.search == search)
    }

    /// Leaves a packet to another node, if the leg that this one holds `is_overtaken`.
    pub(super) fn relieve(&mut self, node: &mut Node<'_, Self>, packet: PacketId, is_overtaken: impl Fn(&Leg) -> bool) {
        if let Some(part) =
            self.parts.get_mut(packet).filter(|part| part.stage != Stage::Passed && is_overtaken(&part.leg))
        {
            part.stage = Stage::Passed;
            node.withdraw(packet);
        }
    }

    pub(super) fn on_leg(&mut self, node: &mut Node<'_, Self>, from: NodeId, leg: Leg) {
        let Leg { packet, detour, .. } = leg;
        if node.ends_at(&packet, node.id) {
            node.deliver(packet);
            return node.broadcast(cbf::Message::Ack { packet }.into());
        } else if self.arrived.get(packet.id).is_some() {
            return self.give_late_notice(node, (packet.id, from));
        }
        let is_exit = recovery::is_exit(node, &packet, detour.stuck);
        let (stage, held) = self.part(packet.id, detour.search).map(|part| (part.stage, part.leg.hops_out)).unzip();
        // A node that has a part keeps its count, even if it has driven past the local maximum or fallen back since.
        let known = self.recovery.way(detour.search).out.map(|out| out.hops).filter(|&hops| hops > 0);
        let Some(hops_out) = held.or(is_exit.then_some(0)).or(known) else { return };
        if hops_out >= leg.hops_out {
            // Two nodes with as many hops left must not each leave it to the other.
            let margin = u32::from(stage == Some(Stage::Offered));
            return self.relieve(node, packet.id, |own| {
                own.detour.search == detour.search && leg.hops_out + margin <= own.hops_out
            });
        }
        let progress_m = leg.sender.distance(detour.exit_at) - node.position.distance(detour.exit_at);
        let delay = turn(node, leg.hops_out - hops_out, 0.5 + 0.5 * progress_m / node.range_m);
        let has_gone_on = matches!(stage, Some(Stage::Offered | Stage::Passed));
        if has_gone_on || self.has_offered_beyond(&packet, detour.stuck) {
            self.give_notice(node, (packet.id, from), delay);
        } else if stage.is_none() {
            self.parts.set(packet.id, Part { leg: Leg { hops_out, ..leg }, stage: Stage::Contending }, node.now);
            node.set_timer(delay, Timer::Contention(packet.id, detour.search));
        }
    }

    pub(super) fn on_turn(&mut self, node: &mut Node<'_, Self>, packet: PacketId, search: Tag) {
        let Some(part) = self.part(packet, search).filter(|part| part.stage == Stage::Contending) else { return };
        let leg = part.leg;
        if leg.hops_out == 0 {
            part.stage = Stage::Passed;
            self.originate(node, leg.packet);
        } else {
            self.offer(node, leg);
        }
    }

    pub(super) fn on_offered(&mut self, node: &mut Node<'_, Self>, leg: &Leg) {
        if let Some(part) = self.part(leg.packet.id, leg.detour.search)
            && let Stage::Queued(queued) = part.stage
        {
            part.stage = Stage::Offered;
            let wait = contention::patience(node.params.max_delay_ms + node.params.answer_margin_ms, node.now - queued);
            node.set_timer(wait, Timer::Answer(leg.packet.id, leg.detour.search));
        }
    }

    pub(super) fn on_no_answer(&mut self, node: &mut Node<'_, Self>, packet: PacketId, search: Tag) {
        let Some(part) = self.part(packet, search).filter(|part| part.stage == Stage::Offered) else { return };
        part.stage = Stage::Failed;
        let held = part.leg.packet;
        node.drop_packet(held, DropReason::NoAnswer);
        self.recovery.forget(search, &held);
        // A node that heard only the reply does not know its hops to the local maximum, and leaves the notice to any that does.
        match self.recovery.way(search).back.map_or(u32::MAX, |back| back.hops) {
            0 => self.search_again(node, packet, search),
            hops_back => {
                let failure = Failure { tag: self.recovery.next_tag(node), search, packet, hops_back };
                self.failures.hear(node, failure.tag, 0);
                node.broadcast(Message::Failure(failure));
            }
        }
    }

    fn search_again(&mut self, node: &mut Node<'_, Self>, packet: PacketId, search: Tag) {
        let Some(&kept) = self.kept.get(packet).filter(|kept| kept.search == Some(search)) else { return };
        self.recovery.forget(search, &kept.packet);
        if kept.searches < node.params.rediscoveries && !kept.packet.is_expendable && self.arrived.get(packet).is_none()
        {
            self.relieve(node, packet, |_| true);
            self.escape(node, Kept { searches: kept.searches + 1, search: None, ..kept });
        }
    }

    /// When this node would pass on a message for the local maximum whose sender is so many hops from there, if at all.
    pub(super) fn turn_back(&self, node: &Node<'_, Self>, search: Tag, hops_back: u32) -> Option<Duration> {
        let way = self.recovery.way(search);
        let own = way.back.filter(|back| back.hops < hops_back)?.hops;
        let nearness = 1.0 - node.position.distance(way.stuck) / (f64::from(own.max(1)) * node.range_m);
        Some(turn(node, hops_back - own, nearness))
    }

    pub(super) fn on_failure(&mut self, node: &mut Node<'_, Self>, failure: Failure) {
        let Some(own) = self.recovery.way(failure.search).back.map(|back| back.hops) else { return };
        let is_new = self.failures.hear(node, failure.tag, 0);
        match self.turn_back(node, failure.search, failure.hops_back) {
            None => self.failures.silence(node, failure.tag),
            Some(_) if own == 0 => self.search_again(node, failure.packet, failure.search),
            Some(turn) if is_new => {
                let onward = Failure { hops_back: own, ..failure };
                self.failures.relay(node, (failure.tag, onward), turn, Timer::Failure(failure.tag));
            }
            Some(_) => {}
        }
    }
}
