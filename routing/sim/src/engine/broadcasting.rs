//! The event loop's part in awareness messages: it rings each node's timer, sends what is due and has it measured.

use streetlink_mapdata::NodeId;
use streetlink_protocols::Protocol;
use streetlink_radio::{CongestionControl, Frame, Nanos, Reception};

use super::{Engine, NodeTimer, Payload};
use crate::awareness::Moment;

/// An awareness message on its way.
#[derive(Clone, Copy)]
pub(super) struct Stamp {
    generated: Nanos,
    is_measured: bool,
}

impl<P: Protocol> Engine<'_, P> {
    pub(super) fn start_awareness(&mut self, node: NodeId) {
        if let Some(delay) = self.broadcasters.start(node) {
            self.timers.set(self.now + delay, (node, self.now, NodeTimer::Awareness));
        }
    }

    #[inline(never)]
    pub(super) fn ring_awareness(&mut self, node: NodeId) -> Option<()> {
        let ([position, velocity], now) = (self.motions[node.index()], self.now);
        let (busy_ratio, least_interval) = (self.medium.busy_ratio(node), self.medium.least_interval(node));
        let (message, delay) =
            self.broadcasters.ring(node, &Moment { now, position, velocity, busy_ratio, least_interval })?;
        self.timers.set(now + delay, (node, now, NodeTimer::Awareness));
        let (bytes, handling) = message.map(|message| (message.bytes, message.handling))?;
        let is_measured =
            self.measured.contains(&now) && self.meter.as_mut().is_some_and(|meter| meter.admit(position));
        let stamp = Stamp { generated: now, is_measured };
        // Under congestion control, a message that is still waiting gives way to the newer one.
        let radio = self.scenario.links.settings();
        if radio.control() != CongestionControl::Off
            && radio.access.sidelink().is_none()
            && let Some(Frame { bytes, payload: Payload::Awareness(old), .. }) =
                self.medium.withdraw(node, &|frame| matches!(frame.payload, Payload::Awareness(_)), now)
        {
            self.measure_awareness((node, bytes), old, &Reception::default());
        }
        let frame = Frame { to: None, bytes, payload: Payload::Awareness(stamp) };
        if self.medium.send_with(node, frame, handling, now).is_err() {
            self.measure_awareness((node, bytes), stamp, &Reception::default());
        }
        Some(())
    }

    #[inline(never)]
    pub(super) fn on_awareness_aired(&mut self, (sender, bytes): (NodeId, u32), stamp: Stamp, reception: &Reception) {
        if !reception.is_repeated() {
            self.broadcasters.heard(sender, reception.decoded_ever(), &self.motions, self.now);
            self.measure_awareness((sender, bytes), stamp, reception);
        }
    }

    fn measure_awareness(&mut self, (sender, bytes): (NodeId, u32), stamp: Stamp, reception: &Reception) {
        if let Some(meter) = self.meter.as_mut().filter(|_| stamp.is_measured) {
            meter.measure((sender, &self.motions), [stamp.generated, self.now], bytes, |tally| {
                self.medium.count(sender, reception, tally)
            });
        }
    }
}
