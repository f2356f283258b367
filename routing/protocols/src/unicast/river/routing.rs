//! Carrying data: the most reliable route, recalculation and recovery (Bernsen 2011, §3.4, algorithms 3 to 5).

use streetlink_mapdata::NodeId;

use super::reliability::{Declared, UNRELIABLE};
use super::{Body, Rerouting, River, Route, millis, rules, vertex};
use crate::shared::anchors::AnchorPath;
use crate::shared::route::{self, Leg, Spot};
use crate::{DropReason, Node, Packet};

/// The length of every edge in the paper's evaluation. A street this long weighs its rating.
const UNIT_LENGTH_M: f64 = 400.0;
/// The least weight of such a street, so that the shorter of two fresh routes wins.
const LEAST_WEIGHT: f64 = 100.0;
/// More than any detour, however short the street with the gap.
const GAP_WEIGHT: f64 = 1e7;
/// A recalculated route must lower the mean rating by this share of the default (§3.4.2).
const SIGNIFICANT_SHARE: f64 = 0.5;
/// One node tries at most this many routes for one packet.
const MOST_RECOVERIES: usize = 8;

impl River {
    /// `arrival` is `None` at the source. `gaps` are the streets on which this packet is known to have failed.
    pub(super) fn forward(
        &mut self,
        node: &mut Node<'_, Self>,
        mut packet: Packet,
        arrival: Option<Route>,
        mut gaps: Vec<Declared>,
    ) {
        if !node.must_forward(packet) {
            return;
        }
        self.expire_neighbours(node);
        let mut route = arrival.clone().unwrap_or_default();
        let next = match self.neighbours.end_of(node, &packet) {
            Some(destination) => {
                node.explain_last_hop();
                // Algorithm 4, line 17. If this hop fails, the packet heads for where the destination was last heard.
                packet.target = destination.position;
                Ok(destination.id)
            }
            None => {
                node.explain("Route", "Toward the next anchor of the packet's route.");
                if arrival.is_none() {
                    node.explain("New route", "The source picks the streets that it rates most reliable.");
                    route = self.most_reliable(node, &packet, &[]).unwrap_or_default();
                }
                self.next_hop(node, &packet, &mut route, &mut gaps)
            }
        };
        let declarations = || {
            route
                .legs
                .iter()
                .filter_map(|leg| self.knowledge.declaration(leg.street, millis(node), node.params))
                .collect()
        };
        route.weights = node.params.weighted_routes.then(declarations);
        match next {
            Ok(next) => {
                self.send(node, next, Body::Data { packet: packet.hopped(), route, arrival }, gaps);
                node.expect(next, self.neighbours.position(next));
            }
            Err(reason) => node.drop_packet(packet, reason),
        }
    }

    /// Passive monitoring: at a junction, a packet that came along a whole street shows that street to be connected.
    pub(super) fn on_route(&mut self, node: &Node<'_, Self>, route: &Route) {
        route.weights.iter().flat_map(|weights| weights.iter()).for_each(|&declared| self.knowledge.consider(declared));
        let heading_for = route.path.anchors[route.path.pointer..].iter().find(|anchor| anchor.junction.is_some());
        if let Some(anchor) =
            heading_for.filter(|anchor| anchor.position.distance(node.position) <= node.params.vertex_range_m)
            && route.legs[anchor.leg].is_whole(&node.map.graph)
            && vertex(node) == anchor.junction
        {
            self.knowledge.packet_received(route.legs[anchor.leg].street, millis(node));
        }
    }

    fn next_hop(
        &mut self,
        node: &Node<'_, Self>,
        packet: &Packet,
        route: &mut Route,
        gaps: &mut Vec<Declared>,
    ) -> Result<NodeId, DropReason> {
        let (own, rules, now) = (node.position, rules(node), millis(node));
        let before = route.path.pointer;
        route.path.advance(own, packet.target, rules);
        let has_passed_junction =
            route.path.anchors[before..route.path.pointer].iter().any(|anchor| anchor.junction.is_some());
        // Algorithm 5 and §3.5.3: a node that is past the junction, and out of its range, keeps the route.
        if has_passed_junction
            && matches!(node.params.rerouting, Rerouting::Recalculation | Rerouting::Both)
            && vertex(node).is_some()
        {
            self.recalculate(node, packet, route);
        }

        let mut failed = Vec::new();
        while failed.len() < MOST_RECOVERIES {
            if let Some(next) = route.path.next_hop(&self.neighbours, own, packet.target, rules) {
                return Ok(next);
            }
            let Some(leg) = route.path.current().map(|anchor| route.legs[anchor.leg]) else {
                return Err(DropReason::NoCloserNeighbour);
            };
            self.knowledge.mark_unreliable(leg.street, now);
            gaps.retain(|gap| gap.street != leg.street);
            gaps.push(Declared { street: leg.street, rating: UNRELIABLE, time: now });
            // A packet that meets a gap on its way back from another on the same street is shut in.
            if route.is_retreat && leg == route.legs[0]
                || !matches!(node.params.rerouting, Rerouting::Recovery | Rerouting::Both)
            {
                break;
            }
            failed.push(leg);
            let Some(proposed) = self.most_reliable(node, packet, &failed) else { break };
            if proposed.legs.first().is_some_and(|&leg| self.weight(node, leg) >= GAP_WEIGHT) {
                break;
            }
            node.explain("Recovery", "No neighbour lies along the route: the street is marked unreliable and avoided.");
            *route = proposed;
        }
        Err(DropReason::RouteBroken)
    }

    fn recalculate(&self, node: &Node<'_, Self>, packet: &Packet, route: &mut Route) {
        let mean_rating = |legs: &[Leg]| {
            let rated =
                |leg: &Leg| f64::from(self.knowledge.rating(leg.street, millis(node), node.params)) * units(node, *leg);
            legs.iter().map(rated).sum::<f64>() / legs.iter().map(|leg| units(node, *leg)).sum::<f64>()
        };
        if route.path.current().is_none() {
            return;
        }
        // The whole route counts (§3.4.2). The streets that the packet has just come by have the best ratings, so against
        // the rest alone, any way back over them would look better.
        let threshold = mean_rating(&route.legs) - SIGNIFICANT_SHARE * f64::from(node.params.default_ms());
        if let Some(proposed) =
            self.most_reliable(node, packet, &[]).filter(|proposed| mean_rating(&proposed.legs) < threshold)
        {
            node.explain("Recalculation", "This vehicle knows of a much more reliable route.");
            *route = proposed;
        }
    }

    /// The route of least weight that does not go on in the direction of any `failed` leg.
    fn most_reliable(&self, node: &Node<'_, Self>, packet: &Packet, failed: &[Leg]) -> Option<Route> {
        let graph = &node.map.graph;
        let spot = |point| Spot::near(graph, point, node.params.vertex_range_m);
        let least_per_m = if node.params.weigh_by_length { LEAST_WEIGHT / UNIT_LENGTH_M } else { 0.0 };
        let weight = |leg: Leg| (!leg.follows_any(failed)).then(|| self.weight(node, leg));
        let legs = route::cheapest(graph, spot(node.position)?, spot(packet.target)?, least_per_m, weight)?;
        let mut path = AnchorPath::along(graph, &legs);
        path.advance(node.position, packet.target, rules(node));
        let is_retreat = legs.first().is_some_and(|first| failed.iter().any(|leg| leg.street == first.street));
        Some(Route { legs: legs.into(), path, weights: None, is_retreat })
    }

    fn weight(&self, node: &Node<'_, Self>, leg: Leg) -> f64 {
        match self.knowledge.rating(leg.street, millis(node), node.params) {
            UNRELIABLE if leg.is_whole(&node.map.graph) => GAP_WEIGHT,
            // The gap may well lie in the part of the street that the leg leaves out.
            UNRELIABLE => f64::from(node.params.default_ms()) * units(node, leg),
            rating => f64::from(rating).max(LEAST_WEIGHT) * units(node, leg),
        }
    }
}

/// How many times a leg's rating counts. Bends never add to it.
fn units(node: &Node<'_, River>, leg: Leg) -> f64 {
    leg.length_m()
        / if node.params.weigh_by_length {
            UNIT_LENGTH_M
        } else {
            node.map.graph.street(leg.street).line.length_m().max(1.0)
        }
}
