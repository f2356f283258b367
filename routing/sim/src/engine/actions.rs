//! Carries out what a node's protocol asks for.

use streetlink_mapdata::NodeId;
use streetlink_protocols::{Action, Decision, DropReason, Message, Packet, Protocol};
use streetlink_radio::{Frame, Nanos};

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
            Action::Send { to, message } => {
                let packet = message.packet().copied();
                let frame = Frame { to, bytes: message.bytes(), payload: Payload::Routing(message) };
                let was_refused = self.medium.send(node, frame, self.now).is_err();
                if let Some(packet) = packet {
                    self.ledger.queued(self.medium.positions(), node, &packet, was_refused);
                    if was_refused {
                        self.record_step(node, &packet.unhopped(), Event::QueueFull);
                    } else if let Some(recorder) = &mut self.recorder {
                        recorder.journey_recorder.queued(node, &packet, self.decision.get());
                    }
                }
            }
            Action::Withdraw(tag) => {
                let is_about = |frame: &Frame<Payload<P::Message>>| matches!(&frame.payload, Payload::Routing(message) if message.tag() == Some(tag));
                while let Some(Frame { payload: Payload::Routing(message), .. }) = self.medium.withdraw(node, &is_about)
                {
                    if let Some(packet) = message.packet().filter(|_| P::FLOODS) {
                        self.ledger.suppressed(self.medium.positions(), node, packet);
                    }
                }
            }
            Action::Reclaim(neighbour) => {
                while let Some(Frame { payload: Payload::Routing(message), .. }) =
                    self.medium.withdraw(node, &|frame| frame.to == Some(neighbour))
                {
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
                if self.ledger.delivered(&packet, self.now) {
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

    pub(super) fn drop_packet(&mut self, node: NodeId, packet: &Packet, reason: DropReason) {
        self.ledger.dropped(self.medium.positions(), node, packet, reason);
        self.record_step(node, packet, Event::Dropped(reason));
    }

    pub(super) fn hold(&mut self, node: NodeId, packet: &Packet) {
        self.ledger.held(self.medium.positions(), node, packet);
        self.record_step(node, packet, Event::Held(self.decision.get().unwrap_or(Decision::UNEXPLAINED)));
    }
}
