//! Spatial and traffic aware routing (Giudici and Pagani 2005, as Bernsen 2011, §2.3.4 summarises it).
//!
//! Every node counts its neighbours in each cardinal direction. A direction that stays sparse or dense becomes a *report* in
//! its traffic table, which beacons spread. A packet holds only the first few anchors of the way that this table rates best.
//! The node at which they end, or fail, works out the next few.

mod message;
mod params;
mod routing;
#[cfg(test)]
mod tests;
mod traffic;

use std::time::Duration;

use streetlink_mapdata::NodeId;

pub use self::message::Message;
pub use self::params::Params;
pub use self::routing::Route;
use self::traffic::Traffic;
pub use self::traffic::{Density, Report};
use crate::shared::beaconed::BeaconTimer;
use crate::shared::beaconing::{BeaconClock, Neighbours};
use crate::{Belief, Heard, Listener, Node, Packet, Protocol};

#[derive(Default)]
pub struct Star {
    neighbours: Neighbours<()>,
    clock: BeaconClock,
    traffic: Traffic,
}

impl Star {
    fn expire(&mut self, node: &Node<'_, Self>) {
        self.neighbours.expire(node.now, node.params.beacon_interval_s * node.params.expiry_intervals);
        self.traffic.expire(node);
    }

    fn forward(&mut self, node: &mut Node<'_, Self>, packet: Packet, arrival: Option<Route>) {
        if !node.must_forward(packet) {
            return;
        }
        self.expire(node);
        let choice = match self.neighbours.end_of(node, &packet) {
            Some(destination) => {
                node.explain_last_hop();
                Ok((destination.id, arrival.clone().unwrap_or_default()))
            }
            None => self.choose(node, &packet, arrival.clone()),
        };
        match choice {
            Ok((next, route)) => {
                let (packet, position, anchor_slots) = (packet.hopped(), node.position, node.params.route_anchors);
                node.unicast(next, Message::Data { packet, position, route, anchor_slots, arrival });
                node.expect(next, self.neighbours.position(next));
            }
            Err(reason) => node.drop_packet(packet, reason),
        }
    }
}

impl Protocol for Star {
    const NEEDS_STREETS: bool = true;
    const HAS_BELIEFS: bool = true;

    type Params = Params;
    type Message = Message;
    type Timer = BeaconTimer;

    fn start(&mut self, node: &mut Node<'_, Self>) {
        self.clock.start(node, node.params.beacon_interval_s, BeaconTimer);
    }

    fn originate(&mut self, node: &mut Node<'_, Self>, packet: Packet) {
        self.forward(node, packet, None);
    }

    fn receive(&mut self, node: &mut Node<'_, Self>, heard: Heard<'_, Message>) {
        self.take_note(node.now, heard.from, heard.message);
        if let Message::Data { packet, route, .. } = heard.message
            && heard.to == Some(node.id)
        {
            self.forward(node, *packet, Some(route.clone()));
        }
    }

    #[inline]
    fn only_takes_note(listener: &Listener<'_, Self>, heard: Heard<'_, Message>) -> bool {
        heard.to != Some(listener.id)
    }

    #[inline]
    fn take_note(&mut self, time: Duration, from: NodeId, message: &Message) {
        let (Message::Beacon { position, .. } | Message::Data { position, .. }) = *message;
        self.neighbours.hear(from, position, time);
        if let Message::Beacon { reports, .. } = message {
            reports.iter().for_each(|&report| self.traffic.learn(report));
        }
    }

    fn link_margin_db(params: &Params) -> f64 {
        params.link_margin_db
    }

    fn take_signal(&mut self, from: NodeId, is_weak: bool) {
        self.neighbours.rate(from, is_weak);
    }

    fn mostly_sends(_: BeaconTimer) -> bool {
        true
    }

    fn timer(&mut self, node: &mut Node<'_, Self>, timer: BeaconTimer) {
        if self.clock.ring(node, node.params.beacon_interval_s, timer) {
            self.expire(node);
            self.traffic.observe(node, &self.neighbours);
            let reports = self.traffic.for_beacon(node.params.beacon_reports).into();
            node.broadcast(Message::Beacon { position: node.position, reports });
        }
    }

    /// A street is believed up if it is reported dense, and down if sparse.
    fn report_beliefs(&self, _: &Node<'_, Self>, tell: &mut dyn FnMut(Belief)) {
        for report in self.traffic.reports() {
            tell(Belief::Street { street: report.street, is_up: report.density == Density::Dense });
        }
    }

    fn link_failed(&mut self, node: &mut Node<'_, Self>, neighbour: NodeId, message: Message) {
        let Message::Data { packet, arrival, .. } = message else { return };
        if self.neighbours.on_link_failure(node, neighbour, node.params.mac_callback, packet) {
            self.forward(node, packet.unhopped(), arrival);
        }
    }
}
