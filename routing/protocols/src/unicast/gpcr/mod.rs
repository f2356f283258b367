//! Greedy perimeter coordinator routing (Füßler 2007, §4.4.2; Bernsen 2011, §2.3.5).
//!
//! Packets follow a street to a *coordinator*, a node at a junction, which chooses the next street: the one with the
//! most progress, or by the right-hand rule while the packet goes round a local maximum.

mod detection;
mod message;
mod streets;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use streetlink_mapdata::NodeId;

pub use self::detection::Detection;
pub use self::message::{Arrival, Message, Repair};
use self::streets::View;
use crate::api::parameters::in_use;
use crate::shared::beaconing::{self, BeaconClock, Neighbours};
use crate::{Action, DropReason, Field, Heard, Listener, Node, Packet, Parameters, Protocol};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Gpcr")]
pub struct Params {
    pub detection: Detection,
    pub correlation_threshold: f64,
    pub street_angle_deg: f64,
    pub junction_radius_m: f64,
    pub beacon_interval_s: f64,
    pub expiry_intervals: f64,
    pub mac_callback: bool,
    pub link_margin_db: f64,
}

impl Default for Params {
    fn default() -> Self {
        Self {
            detection: Detection::Correlation,
            correlation_threshold: 0.9,
            street_angle_deg: 30.0,
            junction_radius_m: 20.0,
            beacon_interval_s: beaconing::DEFAULT_INTERVAL_S,
            expiry_intervals: beaconing::DEFAULT_EXPIRY_INTERVALS,
            mac_callback: true,
            link_margin_db: 0.0,
        }
    }
}

impl Parameters for Params {
    fn fields(&mut self) -> Vec<Field<'_>> {
        let mut fields = vec![
            Field::choice("detection", &mut self.detection, "How a vehicle tells that it is at a junction."),
            Field::number(
                "correlation_threshold",
                &mut self.correlation_threshold,
                0.0..=1.0,
                "Neighbours less linear than this mean a junction.",
            ),
            Field::number(
                "street_angle_deg",
                &mut self.street_angle_deg,
                1.0..=89.0,
                "Neighbours within this angle of a direction are on the same street.",
            ),
            Field::number(
                "junction_radius_m",
                &mut self.junction_radius_m,
                0.0..=100.0,
                "Nearer neighbours are at the same spot and show no street.",
            ),
        ];
        fields.extend(beaconing::fields(
            &mut self.beacon_interval_s,
            &mut self.expiry_intervals,
            &mut self.mac_callback,
            &mut self.link_margin_db,
        ));
        fields
    }

    fn extensions(&self) -> Vec<&'static str> {
        in_use([
            (self.detection == Detection::Map, "it finds junctions on the map"),
            beaconing::link_rule(self.link_margin_db),
        ])
    }
}

/// What a neighbour has said of itself.
#[derive(Clone, Debug, Default)]
struct Announced {
    is_coordinator: bool,
    table: Option<Arc<[NodeId]>>,
}

type Neighbour = beaconing::Neighbour<Announced>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BeaconTimer;

#[derive(Default)]
pub struct Gpcr {
    neighbours: Neighbours<Announced>,
    clock: BeaconClock,
}

impl Gpcr {
    /// Drops silent neighbours, and says whether the rest make this node a coordinator.
    fn update_coordinator_role(&mut self, node: &Node<'_, Self>) -> bool {
        self.neighbours.expire(node.now, node.params.beacon_interval_s * node.params.expiry_intervals);
        detection::is_at_junction(node, self.neighbours.all())
    }

    fn forward(&mut self, node: &mut Node<'_, Self>, packet: Packet, arrival: Arrival) {
        if !node.must_forward(packet) {
            return;
        }
        let is_coordinator = self.update_coordinator_role(node);
        match self.choose(node, &packet, arrival, is_coordinator) {
            Ok((next, repair)) => {
                node.unicast(
                    next,
                    Message::Data { packet: packet.hopped(), position: node.position, is_coordinator, repair, arrival },
                );
                node.expect(next, self.neighbours.position(next));
            }
            Err(reason) => node.drop_packet(packet, reason),
        }
    }

    /// The next hop, and the repair header that goes with the packet.
    fn choose(
        &self,
        node: &mut Node<'_, Self>,
        packet: &Packet,
        arrival: Arrival,
        is_coordinator: bool,
    ) -> Result<(NodeId, Option<Repair>), DropReason> {
        let own = node.position;
        let repair = arrival.repair.filter(|repair| packet.progress_m(repair.stuck, own) <= 0.0);
        if let Some(end) = self.neighbours.end_of(node, packet) {
            node.explain_last_hop();
            return Ok((end.id, repair));
        }
        let view = View { own, neighbours: self.neighbours.all(), params: node.params };
        let back = repair.map(|repair| repair.back).or(arrival.from).map(|position| position - own);
        // Between junctions a packet keeps to its street, as long as that goes on.
        let onward = back.filter(|_| !is_coordinator).map(|back| -back);

        if repair.is_none() {
            let has_progress = |neighbour: &Neighbour| packet.progress_m(own, neighbour.position) > 0.0;
            let straight = onward.and_then(|onward| view.restricted_greedy(onward, has_progress, node.rng));
            let next = straight.or_else(|| {
                let best = self.neighbours.greediest(own, packet.target)?;
                let junction = view.restricted_greedy(best.position - own, has_progress, node.rng);
                junction.filter(|neighbour| neighbour.extra.is_coordinator).or(Some(best))
            });
            if let Some(next) = next {
                let reason = match (next.extra.is_coordinator, straight.is_some(), is_coordinator) {
                    (true, _, true) => {
                        "A coordinator picks the street with most progress, and the next coordinator on it."
                    }
                    (false, _, true) => "A coordinator picks the street with the most progress.",
                    (true, _, false) => "To a coordinator, which is preferred to vehicles beyond its junction.",
                    (false, true, false) => "To the farthest neighbour along the same street.",
                    (false, false, false) => "To the known neighbour that is nearest to the destination.",
                };
                node.explain("Greedy", reason);
                return Ok((next.id, None));
            }
        }

        let reason = match (repair, onward) {
            (None, _) => "No known neighbour is nearer to the destination: the way round the local maximum starts.",
            (Some(_), None) => "A coordinator picks the next street by the right-hand rule.",
            (Some(_), Some(_)) => "On along the street, or by the right-hand rule where that ends.",
        };
        node.explain("Repair", reason);
        let (next, back) = match repair {
            None => (view.turn_right(packet.target - own, |_| true), own),
            Some(Repair { back, .. }) => {
                let straight = onward.and_then(|onward| view.next_junction(onward));
                let next =
                    straight.or_else(|| view.turn_right(back - own, |street| !view.is_along(street, back - own)));
                match (next, view.step_forward(back)) {
                    (None, Some(near)) => (Some(near), back),
                    // Only a dead end sends the packet back.
                    _ => (next.or_else(|| view.next_junction(back - own)), own),
                }
            }
        };
        let next = next.or_else(|| view.farthest(view.neighbours.iter())).ok_or(DropReason::NoCloserNeighbour)?;
        let mut repair = Repair { back, ..repair.unwrap_or(Repair { stuck: own, back, hops: 0, checkpoint: None }) };
        if repair.checkpoint == Some((node.id, next.id)) {
            return Err(DropReason::RepairFailed(repair.stuck));
        }
        repair.hops += 1;
        if repair.hops.is_power_of_two() {
            repair.checkpoint = Some((node.id, next.id));
        }
        Ok((next.id, Some(repair)))
    }
}

impl Protocol for Gpcr {
    type Params = Params;
    type Message = Message;
    type Timer = BeaconTimer;

    fn start(&mut self, node: &mut Node<'_, Self>) {
        self.clock.start(node, node.params.beacon_interval_s, BeaconTimer);
    }

    fn originate(&mut self, node: &mut Node<'_, Self>, packet: Packet) {
        self.forward(node, packet, Arrival::default());
    }

    fn receive(&mut self, node: &mut Node<'_, Self>, heard: Heard<'_, Message>) {
        self.take_note(node.now, heard.from, heard.message);
        if let Message::Data { packet, position, repair, .. } = *heard.message
            && heard.to == Some(node.id)
        {
            self.forward(node, packet, Arrival { from: Some(position), repair });
        }
    }

    #[inline]
    fn only_takes_note(listener: &Listener<'_, Self>, heard: Heard<'_, Message>) -> bool {
        heard.to != Some(listener.id)
    }

    #[inline]
    fn take_note(&mut self, time: Duration, from: NodeId, message: &Message) {
        match *message {
            Message::Beacon { position, is_coordinator, ref table } => {
                *self.neighbours.hear(from, position, time) = Announced { is_coordinator, table: table.clone() };
            }
            Message::Data { position, is_coordinator, .. } => {
                self.neighbours.hear(from, position, time).is_coordinator = is_coordinator;
            }
        }
    }

    fn link_margin_db(params: &Self::Params) -> f64 {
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
            let is_coordinator = self.update_coordinator_role(node);
            let table = node.params.detection.needs_tables().then(|| {
                let mut ids: Vec<NodeId> = self.neighbours.all().iter().map(|neighbour| neighbour.id).collect();
                ids.sort_unstable();
                ids.into()
            });
            node.actions.push(Action::JudgeJunction(is_coordinator));
            node.broadcast(Message::Beacon { position: node.position, is_coordinator, table });
        }
    }

    fn link_failed(&mut self, node: &mut Node<'_, Self>, neighbour: NodeId, message: Message) {
        let Message::Data { packet, arrival, .. } = message else { return };
        if self.neighbours.on_link_failure(node, neighbour, node.params.mac_callback, packet) {
            self.forward(node, packet.unhopped(), arrival);
        }
    }
}
