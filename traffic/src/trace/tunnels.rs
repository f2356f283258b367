//! Tells which fixes of a trace are in tunnels, which trace files do not record.

use streetlink_mapdata::geometry::distance_to_segment;
use streetlink_mapdata::{Point, RoadNetwork};

use super::ON_STREET_M;
use crate::{Fix, Track};

/// What a change between surface and tunnel costs, in metres of misfit, at a portal and elsewhere.
const PORTAL_COST_M: f64 = 1.0;
const BREAKTHROUGH_COST_M: f64 = 100.0;

/// Gives each leg the sequence of levels that lies nearest to the roads and changes level at portals (Viterbi), so a
/// vehicle on a street above a tunnel stays at the surface, and one in the tunnel stays below.
pub(super) fn mark(tracks: &mut [Track], network: &RoadNetwork) {
    if network.roads.iter().all(|road| road.tunnel.is_none()) {
        return;
    }
    for leg in tracks.iter_mut().flat_map(|track| &mut track.legs) {
        mark_leg(leg, network);
    }
}

fn mark_leg(leg: &mut [Fix], network: &RoadNetwork) {
    // Index 0 is the surface and 1 a tunnel.
    let mut costs = [0.0, PORTAL_COST_M];
    let mut came_from: Vec<[usize; 2]> = Vec::with_capacity(leg.len());
    let mut previous = leg[0].place.position;
    for fix in leg.iter_mut() {
        let at = fix.place.position;
        let mut misfits_m = [ON_STREET_M, f64::INFINITY];
        for (road, segment) in network.segments_near(at, ON_STREET_M) {
            let road = network.road(road);
            let (level, distance_m) = (usize::from(road.tunnel.is_some()), distance_to_segment(at, segment));
            if distance_m < misfits_m[level] {
                misfits_m[level] = distance_m;
                fix.place.tunnel = road.tunnel.or(fix.place.tunnel);
            }
        }
        let may_change = costs[1].is_finite() || misfits_m[1].is_finite();
        let at_portal = may_change && has_portal_near(network, at, ON_STREET_M + at.distance(previous));
        let change = if at_portal { PORTAL_COST_M } else { BREAKTHROUGH_COST_M };
        let best = [0, 1].map(|level| if costs[level] <= costs[1 - level] + change { level } else { 1 - level });
        costs =
            [0, 1].map(|level| costs[best[level]] + misfits_m[level] + if best[level] == level { 0.0 } else { change });
        came_from.push(best);
        previous = at;
    }
    let mut level = usize::from(costs[1] < costs[0]);
    for (fix, best) in leg.iter_mut().zip(came_from).rev() {
        fix.place.tunnel = fix.place.tunnel.filter(|_| level == 1);
        level = best[level];
    }
}

fn has_portal_near(network: &RoadNetwork, at: Point, distance_m: f64) -> bool {
    let tunnels =
        network.segments_near(at, distance_m).map(|(road, _)| network.road(road)).filter(|road| road.tunnel.is_some());
    tunnels.flat_map(|road| road.ends).map(|end| &network.nodes[end.index()]).any(|node| {
        node.position.distance(at) <= distance_m
            && node.roads.iter().any(|road| network.roads[road.index()].tunnel.is_none())
    })
}

#[cfg(test)]
mod tests {
    use streetlink_mapdata::{RoadTraits, Way};

    use super::*;

    #[test]
    fn vehicle_in_a_tunnel_is_below_and_one_that_crosses_over_it_is_not() {
        let way = |from: (f64, f64), to: (f64, f64), underground| {
            Way::through(&[from.into(), to.into()], RoadTraits { underground, ..RoadTraits::default() })
        };
        let network = RoadNetwork::new(&[
            way((-300.0, 0.0), (-100.0, 0.0), false),
            way((-100.0, 0.0), (100.0, 0.0), true),
            way((100.0, 0.0), (300.0, 0.0), false),
            way((5.0, -300.0), (5.0, 300.0), false),
        ]);
        let drive = |at: fn(f64) -> Point| Track {
            name: String::new(),
            legs: vec![(-25..25).map(f64::from).map(|step| Fix::surface(step, at(10.0 * step + 5.0))).collect()],
        };
        let mut tracks = [drive(|along| Point::new(along, -2.0)), drive(|along| Point::new(12.0, along))];
        mark(&mut tracks, &network);
        assert!(tracks[0].fixes().all(|fix| fix.place.tunnel.is_some() == (fix.place.position.x.abs() < 100.0)));
        assert!(tracks[1].fixes().all(|fix| fix.place.tunnel.is_none()));
    }
}
