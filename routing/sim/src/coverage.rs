//! The vehicles that reach a roadside unit in a few hops.

use streetlink_mapdata::{NodeId, Point};
use streetlink_radio::Positions;

use crate::{Reaches, Scenario};

/// Where each equipped vehicle is at a time, and whether it has a path of at most `max_hops` hops to a unit.
pub fn covered_vehicles(scenario: &Scenario<'_>, time_s: f64, max_hops: u32) -> Vec<(Point, bool)> {
    let (reaches, mut positions) = (Reaches::in_scenario(scenario), Positions::new(scenario.links.range_m()));
    let places =
        scenario.nodes.iter().zip(0..).filter_map(|(track, node)| Some((NodeId(node), track.at(time_s)?.place)));
    positions.update(places.clone());
    let mut is_covered: Vec<bool> = (0..scenario.nodes.len()).map(|node| reaches.is_unit(NodeId::new(node))).collect();
    let mut newest: Vec<NodeId> = reaches.units().collect();
    for _ in 0..max_hops {
        for (node, place) in
            std::mem::take(&mut newest).into_iter().filter_map(|node| Some((node, positions.place(node)?)))
        {
            let viewpoint = scenario.links.seen_from(place);
            for other in reaches.near(&positions, (place.position, Some(node))) {
                let is_linked = |to| reaches.are_linked((&viewpoint, Some(node)), (to, other));
                if !is_covered[other.index()] && positions.place(other).is_some_and(is_linked) {
                    is_covered[other.index()] = true;
                    newest.push(other);
                }
            }
        }
    }
    places
        .filter(|(node, _)| !reaches.is_unit(*node))
        .map(|(node, place)| (place.position, is_covered[node.index()]))
        .collect()
}
