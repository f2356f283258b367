//! Contention-based forwarding confined to a route's streets, and the one-hop retry (§3.1.1, §3.1.2).

use std::time::Duration;

use streetlink_mapdata::NodeId;

use super::roles::Role;
use super::{Cargo, Flight, Message, Mirp, Timer};
use crate::shared::contention;
use crate::{DropReason, Node, Tag};

/// A node's part in one flight.
#[derive(Clone, Debug)]
pub(super) struct Part {
    /// Of the newest copy that it has dealt with.
    revision: u8,
    /// As it would hold the flight.
    hops: u32,
    /// The node that it had the flight from.
    from: Option<NodeId>,
    stage: Stage,
}

#[derive(Clone, Debug)]
enum Stage {
    /// With the flight as this node would hold it.
    Contending(Box<Flight>),
    Offering {
        flight: Box<Flight>,
        queued: Duration,
        has_offered: bool,
        retries: u32,
    },
    /// It has passed the flight on, or it was the end of it.
    Carried,
    Suppressed,
}

impl Flight {
    /// A reply is a second journey under the request's tag.
    fn revision(&self) -> u8 {
        match &self.cargo {
            Cargo::Data(_, plan) => plan.revision,
            Cargo::Request => 0,
            Cargo::Reply(_) => 1,
        }
    }

    fn remaining_m(&self) -> f64 {
        self.legs.iter().map(|leg| leg.length_m()).sum::<f64>() - self.at_m
    }

    fn is_data(&self) -> bool {
        matches!(self.cargo, Cargo::Data(..))
    }
}

impl Mirp {
    fn set_part(&mut self, node: &Node<'_, Self>, flight: &Flight, stage: Stage) {
        let from = self.parts.get(flight.tag).and_then(|part| part.from);
        self.parts.set(flight.tag, Part { revision: flight.revision(), hops: flight.hops, from, stage }, node.now);
    }

    pub(super) fn on_flight(&mut self, node: &mut Node<'_, Self>, from: NodeId, flight: &Flight) {
        if let Cargo::Data(packet, _) = flight.cargo
            && node.ends_at(&packet, node.id)
        {
            node.deliver(packet);
            return node.broadcast(Message::Received { tag: flight.tag, copy: None });
        }
        let is_for_own_junction = flight.next_junction.is_some() && flight.next_junction == self.role.junction();
        let is_in_charge = is_for_own_junction && matches!(self.role, Role::Master(_));
        if let Some(part) = self.parts.get(flight.tag).filter(|part| part.revision <= flight.revision()) {
            let is_overtaken = match &part.stage {
                // A relay on its way to this master does not replace what the master has decided.
                _ if is_in_charge => false,
                Stage::Contending(_) | Stage::Offering { has_offered: false, .. } => flight.hops > part.hops,
                // A copy that lags behind can have more hops too, and would leave nobody responsible.
                Stage::Offering { flight: own, .. } => {
                    flight.hops > part.hops + 1
                        && (flight.revision() > part.revision || flight.remaining_m() < own.remaining_m())
                }
                Stage::Carried | Stage::Suppressed => false,
            };
            if is_overtaken {
                self.stand_down(node, flight.tag);
            }
        }
        if let Some(part) = self.parts.get(flight.tag).filter(|part| part.revision >= flight.revision()) {
            let is_retry = part.from == Some(from) && part.hops == flight.hops;
            match part.stage {
                // A master can overtake a node that is farther along, which must then be free to contend again.
                Stage::Suppressed | Stage::Contending(_)
                    if part.hops < flight.hops && part.revision == flight.revision() => {}
                Stage::Offering { has_offered: true, .. } if flight.is_data() && is_retry => {
                    return self.acknowledge(node, flight.tag);
                }
                Stage::Carried if flight.is_data() && (is_retry || is_in_charge) => {
                    return node.broadcast(Message::Received { tag: flight.tag, copy: Some((from, flight.hops)) });
                }
                _ => return,
            }
        }

        let part = |stage| Part { revision: flight.revision(), hops: flight.hops, from: Some(from), stage };
        if is_in_charge {
            self.parts.set(flight.tag, part(Stage::Carried), node.now);
            return if flight.is_data() { self.direct(node, flight.clone()) } else { self.on_link_state(node, flight) };
        }
        if let Some((held, progress)) = self.bid(node, flight, is_for_own_junction) {
            self.parts.set(flight.tag, part(Stage::Contending(Box::new(held))), node.now);
            node.set_timer(
                contention::delay(node.params.max_delay_ms, progress),
                Timer::Contention(flight.tag, flight.hops),
            );
        }
    }

    /// Tells the node that a flight came from, and its other contenders, that this node has taken it on.
    pub(super) fn acknowledge(&self, node: &mut Node<'_, Self>, tag: Tag) {
        if let Some(Part { from: Some(from), hops, .. }) = self.parts.get(tag) {
            node.broadcast(Message::Received { tag, copy: Some((*from, *hops)) });
        }
    }

    pub(super) fn on_received(&mut self, node: &mut Node<'_, Self>, tag: Tag, copy: Option<(NodeId, u32)>) {
        let is_concerned = |part: &Part| match (copy, &part.stage) {
            (None, _) => true,
            (Some((sender, hops)), Stage::Offering { has_offered: true, .. }) => {
                sender == node.id && hops == part.hops + 1
            }
            (Some((sender, hops)), _) => part.from == Some(sender) && hops == part.hops,
        };
        if self.parts.get(tag).is_some_and(is_concerned) {
            self.stand_down(node, tag);
        }
    }

    /// Leaves a flight to another node, even if a message for it is already in the queue.
    fn stand_down(&mut self, node: &mut Node<'_, Self>, tag: Tag) {
        let Some(part) = self.parts.get(tag) else { return };
        let stage = match part.stage {
            Stage::Contending(_) | Stage::Offering { has_offered: false, .. } => Stage::Suppressed,
            Stage::Offering { .. } => Stage::Carried,
            Stage::Carried | Stage::Suppressed => return,
        };
        self.parts.set(tag, Part { stage, ..*part }, node.now);
        node.withdraw(tag);
    }

    /// The flight as this node would hold it, and its progress as a share of the range. `None` if it cannot help.
    fn bid(&self, node: &Node<'_, Self>, flight: &Flight, is_for_own_junction: bool) -> Option<(Flight, f64)> {
        let (graph, params) = (&node.map.graph, node.params);
        let passes_junctions = flight.is_data() && params.passes_empty_junctions();
        if self.role.junction().is_some() && !is_for_own_junction && !passes_junctions {
            return None;
        }
        // Each leg that the sender may reach, with how far ahead of the sender it starts.
        let legs = flight
            .legs
            .iter()
            .scan(-flight.at_m, |start_m, leg| Some((*leg, std::mem::replace(start_m, *start_m + leg.length_m()))));
        let in_reach = legs.take_while(|(_, start_m)| *start_m <= 2.0 * node.range_m).take(if passes_junctions {
            usize::MAX
        } else {
            1
        });
        let mut best = None;
        for (index, (leg, start_m)) in in_reach.enumerate() {
            let (along_m, aside_m) = leg.project(graph, node.position);
            let is_at_its_end = self.role.junction().is_some() && leg.end(graph) == self.role.junction();
            if aside_m <= params.street_width_m / 2.0 && (along_m > 0.0 || index == 0) || is_at_its_end {
                let along_m = if aside_m <= params.street_width_m / 2.0 { along_m } else { leg.length_m() };
                best = Some((index, along_m, start_m + along_m));
            }
        }
        let (index, at_m, progress_m) = best.filter(|(.., progress_m)| *progress_m > 0.0)?;

        let mut held = Flight { legs: flight.legs[index..].into(), at_m, is_from_master: false, ..flight.clone() };
        held.next_junction = match &self.role {
            // Its master has had its say already.
            Role::Slave(slave) if flight.last_junction == Some(slave.junction) => flight.next_junction,
            Role::Slave(slave) if slave.has_heard_master || !passes_junctions => Some(slave.junction),
            _ => held.legs[0].end(graph),
        };
        // The master of the next junction answers at once. Its slaves, and anyone beyond it, leave it the time to.
        let slaves_progress = 1.0 - 2.0 * params.junction_radius_m / node.range_m;
        let progress = progress_m / node.range_m;
        let progress = match (is_for_own_junction, passes_junctions) {
            (true, false) => slaves_progress,
            (false, _) if index == 0 => progress,
            _ => progress.min(1.0) * slaves_progress,
        };
        Some((held, progress))
    }

    pub(super) fn on_contention_timer(&mut self, node: &mut Node<'_, Self>, tag: Tag, hops: u32) {
        if let Some(Part { stage: Stage::Contending(flight), .. }) =
            self.parts.get(tag).filter(|part| part.hops == hops).cloned()
        {
            self.set_part(node, &flight, Stage::Carried);
            if flight.is_data() && matches!(self.role, Role::Master(_)) {
                self.direct(node, *flight)
            } else {
                node.explain("Relay", "Its timer ran out first: the farther along the route, the shorter the wait.");
                self.offer(node, *flight, 0)
            }
        }
    }

    /// Broadcasts a flight that this node holds. `retries` is how often it has done so before.
    pub(super) fn offer(&mut self, node: &mut Node<'_, Self>, mut flight: Flight, retries: u32) {
        flight.is_from_master &=
            matches!(&self.role, Role::Master(master) if Some(master.junction) == flight.last_junction);
        let mut copy = Flight { hops: flight.hops + 1, ..flight.clone() };
        let may_go_on = match &mut copy.cargo {
            Cargo::Data(packet, _) => node.must_forward(std::mem::replace(packet, packet.hopped())),
            _ => flight.hops < 2 * node.hop_limit,
        };
        if !may_go_on {
            if matches!(flight.cargo, Cargo::Data(packet, _) if packet.covers(node.position)) {
                node.broadcast(Message::Received { tag: flight.tag, copy: None });
            }
            return self.set_part(node, &flight, Stage::Carried);
        }
        if let Role::Master(master) = &mut self.role
            && flight.is_from_master
        {
            master.shown = Some(node.now);
        }
        self.set_part(
            node,
            &flight,
            Stage::Offering { flight: Box::new(flight.clone()), queued: node.now, has_offered: retries > 0, retries },
        );
        node.broadcast(Message::Travelling(copy));
    }

    pub(super) fn on_offered(&mut self, node: &mut Node<'_, Self>, tag: Tag) {
        let Some(Part { stage: Stage::Offering { flight, queued, retries, .. }, .. }) = self.parts.get(tag).cloned()
        else {
            return;
        };
        // A request is not retried: the master asks again when its timer next runs out.
        if !flight.is_data() {
            return self.set_part(node, &flight, Stage::Carried);
        }
        let wait = contention::patience(node.params.max_delay_ms + node.params.answer_margin_ms, node.now - queued);
        node.set_timer(wait, Timer::Retry(tag, flight.hops));
        self.set_part(node, &flight, Stage::Offering { flight: flight.clone(), queued, has_offered: true, retries });
    }

    pub(super) fn on_retry_timer(&mut self, node: &mut Node<'_, Self>, tag: Tag, hops: u32) {
        let Some(Part { stage: Stage::Offering { flight, retries, .. }, .. }) =
            self.parts.get(tag).filter(|part| part.hops == hops).cloned()
        else {
            return;
        };
        let Cargo::Data(packet, _) = flight.cargo else { return };
        // The last retry goes another way, if this node has one. Updates for empty cells would try every street.
        let is_last = retries + 1 == node.params.retries && !packet.is_expendable;
        match is_last.then(|| self.other_way(node, &flight)).flatten() {
            Some(rerouted) => {
                node.explain("Detour", "Nobody was heard to take it on, so that street is given up for another.");
                self.offer(node, rerouted, 0)
            }
            None if retries < node.params.retries => {
                node.explain("Retry", "Nobody was heard to take it on, so it is offered again.");
                self.offer(node, *flight, retries + 1)
            }
            None => {
                self.set_part(node, &flight, Stage::Carried);
                node.drop_packet(packet, DropReason::NoAnswer);
            }
        }
    }
}
