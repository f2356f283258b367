//! Greedy forwarding with beacons: GPSR without its perimeter mode (Füßler et al. 2003, §5.1).

use serde::{Deserialize, Serialize};
use streetlink_mapdata::{NodeId, Point};

use crate::beaconing::{self, BeaconClock, Neighbours};
use crate::{DropReason, Field, Heard, Node, Packet, Parameters, Protocol, wire};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Greedy")]
pub struct Params {
    pub beacon_interval_s: f64,
    pub expiry_intervals: f64,
    pub mac_callback: bool,
    pub implicit_beacons: bool,
}

impl Default for Params {
    fn default() -> Self {
        Self {
            beacon_interval_s: beaconing::DEFAULT_INTERVAL_S,
            expiry_intervals: beaconing::DEFAULT_EXPIRY_INTERVALS,
            mac_callback: true,
            implicit_beacons: true,
        }
    }
}

impl Parameters for Params {
    fn fields(&mut self) -> Vec<Field<'_>> {
        let mut fields =
            beaconing::fields(&mut self.beacon_interval_s, &mut self.expiry_intervals, &mut self.mac_callback);
        fields.push(Field::switch(
            "implicit_beacons",
            &mut self.implicit_beacons,
            "Data carries its sender's position and stands in for a beacon.",
        ));
        fields
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Message {
    Beacon {
        position: Point,
    },
    /// With the sender's position if it is also a beacon.
    Data {
        packet: Packet,
        position: Option<Point>,
    },
}

impl crate::Message for Message {
    fn bytes(&self) -> u32 {
        match self {
            Self::Beacon { .. } => wire::COMMON + wire::ADDRESS + wire::POSITION,
            Self::Data { packet, position } => {
                wire::DATA_HEADER + position.map_or(0, |_| wire::POSITION) + packet.bytes
            }
        }
    }

    fn kind(&self) -> &'static str {
        if self.packet().is_some() { "data" } else { "beacon" }
    }

    fn packet(&self) -> Option<&Packet> {
        if let Self::Data { packet, .. } = self { Some(packet) } else { None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BeaconTimer;

#[derive(Default)]
pub struct Greedy {
    neighbours: Neighbours<()>,
    clock: BeaconClock,
}

impl Greedy {
    fn expire(&mut self, node: &Node<'_, Self>) {
        self.neighbours.expire(node.now, node.params.beacon_interval_s * node.params.expiry_intervals);
    }

    fn forward(&mut self, node: &mut Node<'_, Self>, packet: Packet) {
        if !node.must_forward(packet) {
            return;
        }
        self.expire(node);
        let Some(next) =
            self.neighbours.get(packet.destination).or_else(|| self.neighbours.greediest(node.position, &packet))
        else {
            return node.drop_packet(packet, DropReason::NoCloserNeighbour);
        };
        let position = node.params.implicit_beacons.then_some(node.position);
        node.unicast(next.id, Message::Data { packet: packet.hopped(), position });
        if position.is_some() {
            self.clock.postpone(node, node.params.beacon_interval_s);
        }
    }
}

impl Protocol for Greedy {
    type Params = Params;
    type Message = Message;
    type Timer = BeaconTimer;

    fn start(&mut self, node: &mut Node<'_, Self>) {
        self.clock.start(node, node.params.beacon_interval_s, BeaconTimer);
    }

    fn originate(&mut self, node: &mut Node<'_, Self>, packet: Packet) {
        self.forward(node, packet);
    }

    fn receive(&mut self, node: &mut Node<'_, Self>, heard: Heard<'_, Message>) {
        if let Message::Beacon { position } | Message::Data { position: Some(position), .. } = *heard.message {
            self.neighbours.hear(heard.from, position, node.now);
        }
        if let Message::Data { packet, .. } = *heard.message
            && heard.to == Some(node.id)
        {
            self.forward(node, packet);
        }
    }

    fn timer(&mut self, node: &mut Node<'_, Self>, timer: BeaconTimer) {
        self.expire(node);
        if self.clock.ring(node, node.params.beacon_interval_s, timer) {
            node.broadcast(Message::Beacon { position: node.position });
        }
    }

    fn link_failed(&mut self, node: &mut Node<'_, Self>, neighbour: NodeId, message: Message) {
        let Message::Data { packet, .. } = message else { return };
        if node.params.mac_callback {
            self.neighbours.forget(neighbour);
            node.reclaim(neighbour);
            self.forward(node, packet.unhopped());
        } else {
            node.drop_packet(packet.unhopped(), DropReason::LinkFailed);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::Action;
    use crate::bench::{Bench, OWN, PACKET, next_hop, sent};

    /// At the origin, with neighbours 1, 2 and 3 at x = -50, 100 and 200.
    fn bench(params: Params) -> Bench<Greedy> {
        let mut bench = Bench::new(params, 0.0, 0.0);
        for (id, x) in [(1, -50.0), (2, 100.0), (3, 200.0)] {
            bench.hear(id, None, Message::Beacon { position: Point::new(x, 0.0) });
        }
        bench
    }

    #[test]
    fn packet_goes_to_the_most_progress_or_straight_to_its_destination() {
        let mut bench = bench(Params::default());
        assert_eq!(next_hop(&bench.originate(PACKET)), Some(3));
        assert_eq!(next_hop(&bench.originate(Packet { destination: NodeId(1), ..PACKET })), Some(1));
    }

    #[test]
    fn neighbours_expire_after_three_and_a_half_intervals() {
        let mut bench = bench(Params::default());
        bench.now = Duration::from_millis(3500);
        assert_eq!(next_hop(&bench.originate(PACKET)), Some(3));
        bench.now = Duration::from_millis(3501);
        assert_eq!(bench.originate(PACKET), [Action::Drop(PACKET, DropReason::NoCloserNeighbour)]);
    }

    #[test]
    fn failed_link_with_callback_reroutes_and_reclaims_the_queue() {
        let mut bench = bench(Params::default());
        let first = bench.originate(PACKET);
        let second = bench.fail(&first);
        assert_eq!((&second[0], next_hop(&second)), (&Action::Reclaim(NodeId(3)), Some(2)));
        assert_eq!(sent(&second).unwrap().1, sent(&first).unwrap().1, "a failed hop is not counted");
    }

    #[test]
    fn failed_link_without_callback_loses_the_packet_and_keeps_the_neighbour() {
        let mut bench = bench(Params { mac_callback: false, ..Params::default() });
        let first = bench.originate(PACKET);
        assert_eq!(bench.fail(&first), [Action::Drop(PACKET, DropReason::LinkFailed)]);
        assert_eq!(next_hop(&bench.originate(PACKET)), Some(3));
    }

    #[test]
    fn overheard_data_is_a_beacon_and_is_not_forwarded() {
        let mut bench = bench(Params::default());
        let data = Message::Data { packet: PACKET, position: Some(Point::new(240.0, 0.0)) };
        assert_eq!(bench.hear(4, Some(NodeId(5)), data), []);
        assert_eq!(next_hop(&bench.originate(PACKET)), Some(4));
    }

    #[test]
    fn sending_data_postpones_the_beacon_only_with_implicit_beacons() {
        for implicit_beacons in [true, false] {
            let mut bench = bench(Params { implicit_beacons, ..Params::default() });
            let started = bench.call(Greedy::start);
            let Action::SetTimer(delay, _) = started[0] else { panic!() };
            bench.now = delay;
            bench.originate(PACKET);
            assert_eq!(sent(&bench.call(|greedy, node| greedy.timer(node, BeaconTimer))).is_none(), implicit_beacons);
        }
    }

    #[test]
    fn packet_at_the_hop_limit_is_dropped_unless_it_has_arrived() {
        let mut bench = bench(Params::default());
        let (spent, arrived) = (Packet { hops: 64, ..PACKET }, Packet { hops: 64, destination: OWN, ..PACKET });
        let mut hear = |packet| bench.hear(1, Some(OWN), Message::Data { packet, position: None });
        assert_eq!(
            (hear(spent), hear(arrived)),
            (vec![Action::Drop(spent, DropReason::HopLimit)], vec![Action::Deliver(arrived)])
        );
    }
}
