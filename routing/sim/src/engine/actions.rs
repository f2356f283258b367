//! Carries out what a node's protocol asks for.

use streetlink_mapdata::NodeId;
use streetlink_protocols::{Action, Decision, DropReason, Message, Packet, Protocol, Tag};
use streetlink_radio::{Category, Frame, Handling, Nanos};

use super::services::{Handoff, is_parcel};
use super::{Engine, NodeTimer, Payload};
use crate::Event;

impl<P: Protocol> Engine<'_, P> {
    pub(super) fn carry_out(&mut self, id: NodeId) {
        loop {
            let mut actions = std::mem::take(&mut self.actions);
            actions.drain(..).for_each(|action| self.act(id, action));
            self.actions = actions;
            let Some((neighbour, message)) = self.reclaimed.pop_front() else { return };
            self.enter(id, |protocol, node| protocol.link_failed(node, neighbour, message));
        }
    }

    fn act(&mut self, node: NodeId, action: Action<P::Message, P::Timer>) {
        match action {
            Action::Send { to, message } => self.send(node, to, message),
            Action::Withdraw(tag) => {
                let is_about = |frame: &Frame<Payload<P::Message>>| matches!(&frame.payload, Payload::Routing(message) if message.tag() == Some(tag));
                while self.medium.withdraw(node, &is_about, self.now).is_some() {}
                if let Tag::Packet(id) = tag {
                    self.ledger.stood_down(node, self.booked_id(id));
                }
            }
            Action::Reclaim(neighbour) => {
                while let Some(Frame { payload: Payload::Routing(message), .. }) = self.medium.withdraw(
                    node,
                    &|frame| frame.to == Some(neighbour) && matches!(frame.payload, Payload::Routing(_)),
                    self.now,
                ) {
                    self.reclaimed.push_back((neighbour, message));
                }
            }
            Action::SetTimer(delay, timer) => {
                self.timers.set(self.now + delay.as_nanos() as Nanos, (node, self.now, NodeTimer::Protocol(timer)));
            }
            Action::Deliver(packet) | Action::Drop(packet, _) if is_parcel(packet.id) => {
                self.handoffs.push_back((node, Handoff::Parcel(packet.id)));
            }
            Action::Deliver(packet) if packet.ends_at(node, self.first_unit) => {
                if self.end_leg(node, &packet).is_some() {
                    return;
                }
                let packet = self.booked(&packet);
                if self.is_late(packet.id) {
                    return self.give_up(node, &packet, DropReason::OutOfTime);
                } else if self.ledger.delivered(&packet, self.now) {
                    self.handoffs.push_back((node, Handoff::Delivered(packet.id)));
                }
                self.record_step(node, &packet, Event::Delivered);
            }
            Action::Drop(packet, reason) => self.drop_packet(node, &packet, reason),
            Action::Hold(packet) => self.hold(node, &packet),
            Action::Expect { neighbour, position } if self.measured.contains(&self.now) => {
                self.ledger.chose(self.medium.positions(), node, neighbour, position);
            }
            Action::JudgeJunction(belief) => {
                self.recorder.iter_mut().for_each(|recorder| recorder.coordinators.set(node.index(), belief));
                if let Some(place) = self.medium.positions().place(node).filter(|_| self.measured.contains(&self.now)) {
                    self.ledger.judged_junction(place.position, belief);
                }
            }
            Action::BecomeMaster { junction, by_handover } if self.measured.contains(&self.now) => {
                self.auditor.iter_mut().for_each(|auditor| auditor.new_master(junction, by_handover));
            }
            Action::Deliver(_) | Action::BecomeMaster { .. } | Action::Expect { .. } | Action::Errand(_) => {}
        }
    }

    fn send(&mut self, node: NodeId, to: Option<NodeId>, message: P::Message) {
        let packet = message.packet().copied();
        if let Some(packet) = packet.filter(|_| message.carries_payload() && !P::FLOODS)
            && !self.loop_guard.allows(self.now, (node, self.motions[node.index()][0]), to, &packet)
        {
            return self.act(node, Action::Drop(packet.unhopped(), DropReason::Loop));
        }
        let has_payload = message.carries_payload();
        let frame = Frame { to, bytes: message.bytes(), payload: Payload::Routing(message) };
        // As in ETSI's profiles, a warning is urgent at its source, and what is forwarded gives way to all else.
        let category = match packet.filter(|_| has_payload) {
            Some(packet) if self.warning_tracker.is_some() && packet.hops <= 1 => Category::Video,
            Some(_) => Category::Background,
            None => Category::BestEffort,
        };
        let was_refused = self.medium.send_with(node, frame, Handling::once(category), self.now).is_err();
        let Some((copy, packet)) = packet.map(|copy| (copy, self.booked(&copy))) else { return };
        self.ledger.queued(self.medium.positions(), node, &packet, was_refused);
        if !was_refused {
            self.recorder
                .iter_mut()
                .for_each(|recorder| recorder.journey_recorder.queued(node, &packet, self.decision.get()));
        } else if has_payload.then(|| self.carry(node, &copy.unhopped())).flatten().is_none() {
            self.record_step(node, &packet.unhopped(), Event::QueueFull);
        }
    }

    /// The node's protocol or locator cannot go on with a packet.
    pub(super) fn drop_packet(&mut self, node: NodeId, packet: &Packet, reason: DropReason) {
        let has_circled = reason == DropReason::HopLimit && self.loop_guard.has_circled(packet.id);
        if self.turn(node, packet).or_else(|| self.return_or_carry(node, packet)).is_none() {
            self.give_up(node, &self.booked(packet), if has_circled { DropReason::Loop } else { reason });
        }
    }

    /// `packet` is a booked copy.
    pub(super) fn give_up(&mut self, node: NodeId, packet: &Packet, reason: DropReason) {
        self.ledger.dropped(self.medium.positions(), node, packet, reason);
        self.record_step(node, packet, Event::Dropped(reason));
    }

    pub(super) fn hold(&mut self, node: NodeId, packet: &Packet) {
        let packet = self.booked(packet);
        self.ledger.held(self.medium.positions(), node, &packet);
        self.record_step(node, &packet, Event::Held(self.decision.get().unwrap_or(Decision::UNEXPLAINED)));
    }
}
