//! Partial routes over the weighted street graph (Bernsen 2011, §2.3.4).

use streetlink_mapdata::{NodeId, Point};

use super::{Density, Star};
use crate::shared::anchors::{AnchorPath, Rules};
use crate::shared::route::{self, Leg, Spot};
use crate::{DropReason, Node, Packet};

/// What a metre of street weighs.
const DENSE_WEIGHT: f64 = 1.0;
const PLAIN_WEIGHT: f64 = 2.0;
const SPARSE_WEIGHT: f64 = 20.0;
/// One node tries at most this many routes for one packet.
const MOST_ROUTES: usize = 8;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Route {
    pub path: AnchorPath,
    /// Whether it stops short of the destination.
    pub is_partial: bool,
}

impl Star {
    /// The next hop, and the route that goes with the packet. The `arrival` route is `None` at the source.
    pub(super) fn choose(
        &self,
        node: &Node<'_, Self>,
        packet: &Packet,
        arrival: Option<Route>,
    ) -> Result<(NodeId, Route), DropReason> {
        if let Some(mut route) = arrival
            && let Some(next) = self.follow(node, &mut route, packet.target)
        {
            node.explain("Route", "Toward the next anchor of the packet's partial route.");
            return Ok((next, route));
        }
        node.explain("New route", "The next few anchors, over the streets that the traffic table rates best.");
        let mut failed = Vec::new();
        while failed.len() < MOST_ROUTES {
            let legs = match self.lightest(node, packet.target, &failed) {
                Some(legs) => legs,
                // With no way by street at all, the packet heads straight for its destination.
                None if failed.is_empty() => Vec::new(),
                None => break,
            };
            let mut route = first_part(node, &legs, packet.target);
            if let Some(next) = self.follow(node, &mut route, packet.target) {
                return Ok((next, route));
            }
            failed.push(legs[route.path.current().ok_or(DropReason::NoCloserNeighbour)?.leg]);
            node.explain("Recovery", "No neighbour lies along the best route, so another is worked out.");
        }
        Err(DropReason::RouteBroken)
    }

    /// `None` if the route fails here, or is partial and has ended.
    fn follow(&self, node: &Node<'_, Self>, route: &mut Route, target: Point) -> Option<NodeId> {
        let last_anchor = route.path.anchors.last().filter(|_| route.is_partial);
        let end = last_anchor.map_or(target, |anchor| anchor.position);
        route.path.advance(node.position, end, rules(node));
        if route.is_partial && route.path.current().is_none() {
            return None;
        }
        route.path.next_hop(&self.neighbours, node.position, end, rules(node))
    }

    /// The way of least weight that does not go on in the direction of any `failed` leg.
    fn lightest(&self, node: &Node<'_, Self>, target: Point, failed: &[Leg]) -> Option<Vec<Leg>> {
        let graph = &node.map.graph;
        let spot = |point| Spot::near(graph, point, node.params.vertex_range_m);
        let weight = |leg: Leg| {
            let per_m = match self.traffic.density(leg.street) {
                Some(Density::Dense) => DENSE_WEIGHT,
                None => PLAIN_WEIGHT,
                Some(Density::Sparse) => SPARSE_WEIGHT,
            };
            (!leg.follows_any(failed)).then(|| per_m * leg.length_m())
        };
        route::cheapest(graph, spot(node.position)?, spot(target)?, DENSE_WEIGHT, weight)
    }
}

/// The first anchors of a way that the node has not reached yet.
fn first_part(node: &Node<'_, Star>, legs: &[Leg], target: Point) -> Route {
    let mut whole = AnchorPath::along(&node.map.graph, legs);
    whole.advance(node.position, target, rules(node));
    let ahead = &whole.anchors[whole.pointer..];
    let kept = &ahead[..ahead.len().min(node.params.route_anchors as usize)];
    Route { path: AnchorPath { anchors: kept.into(), pointer: 0 }, is_partial: kept.len() < ahead.len() }
}

fn rules(node: &Node<'_, Star>) -> Rules {
    let super::Params { vertex_range_m, past_anchor, beyond_anchor, .. } = *node.params;
    Rules { vertex_range_m, past_anchor, beyond_anchor, lookahead_m: node.range_m }
}
