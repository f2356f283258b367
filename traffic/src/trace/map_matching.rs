//! Map matching keeps vehicles on the streets where a trace leaves room for doubt: between sparse fixes, and under GPS error.

use pathfinding::directed::dijkstra::dijkstra_reach;
use rustc_hash::FxHashMap;
use streetlink_mapdata::geometry::{distance_to_segment, nearest_on_segment};
use streetlink_mapdata::{Point, Road, RoadId, RoadNetwork, RoadNodeId, StreetMap};

use crate::Fix;

/// In a longer step that also covers more ground, a straight line can cut through the house at a corner.
const SPARSE_S: f64 = 2.5;
const SPARSE_M: f64 = 25.0;
/// A fix may belong to any of the nearest few roads within this distance.
const REACH_M: f64 = 40.0;
const CANDIDATES: usize = 4;
/// The error of a fix, and the usual excess of a route over the straight line (Newson and Krumm 2009).
const ERROR_M: f64 = 8.0;
const DETOUR_M: f64 = 40.0;
/// Driving against a one-way street counts as so many times the distance: buses do it, and maps have errors.
const WRONG_WAY: f64 = 4.0;
/// A point this near to the centre line is in the carriageway.
const LANE_M: f64 = 6.0;

pub(super) fn is_sparse(from: &Fix, to: &Fix) -> bool {
    to.time_s - from.time_s > SPARSE_S && from.place.position.distance(to.place.position) > SPARSE_M
}

/// Moves each fix that lies in a building beside a street onto that street, and counts them.
pub(super) fn leave_buildings(leg: &mut [Fix], map: &StreetMap) -> u64 {
    let mut moved = 0;
    for at in leg.iter_mut().map(|fix| &mut fix.place.position).filter(|at| map.walls.depth_at(**at) > 0) {
        let nearest = map.network.segments_near(*at, REACH_M).map(|(_, segment)| nearest_on_segment(*at, segment));
        let nearest = nearest.min_by(|one, other| one.distance(*at).total_cmp(&other.distance(*at)));
        // A street that is itself inside is a tunnel or a passage.
        if let Some(street) = nearest.filter(|street| map.walls.depth_at(*street) <= 0) {
            (*at, moved) = (street, moved + 1);
        }
    }
    moved
}

/// Adds the corners of the likeliest route to every sparse step, driven at an even speed. The fixes stay where they
/// are. Gives the number of steps that have no route and stay straight.
pub(super) fn follow(leg: &mut Vec<Fix>, network: &RoadNetwork) -> u64 {
    if !leg.windows(2).any(|step| is_sparse(&step[0], &step[1])) {
        return 0;
    }
    let (mut followed, mut straight) = (Vec::with_capacity(leg.len()), 0);
    for run in leg.chunk_by(is_sparse) {
        followed.push(run[0]);
        for (step, route) in run.windows(2).zip(routes(run, network)) {
            straight += u64::from(route.is_none());
            followed.extend(timed([step[0], step[1]], route.unwrap_or_default()));
        }
    }
    *leg = followed;
    straight
}

/// The fixes after the first of a step that goes by `route`.
fn timed([from, to]: [Fix; 2], mut route: Vec<Point>) -> Vec<Fix> {
    let ends = [from.place.position, to.place.position];
    if route.iter().all(|&corner| distance_to_segment(corner, ends) <= LANE_M) {
        return vec![to];
    }
    route.pop_if(|last| last.distance(ends[1]) <= LANE_M);
    let corners = route.iter().skip(usize::from(route.first().is_some_and(|first| first.distance(ends[0]) <= LANE_M)));
    let line =
        streetlink_mapdata::Polyline::new([ends[0]].into_iter().chain(corners.copied()).chain([ends[1]]).collect());
    let fix_at = |offset_m: f64| {
        Fix::surface(from.time_s + (to.time_s - from.time_s) * offset_m / line.length_m(), line.at(offset_m).0)
    };
    line.bends_m(0.5).into_iter().map(fix_at).chain([to]).collect()
}

/// A place on a road where a fix may really have been.
#[derive(Clone, Copy)]
struct Spot {
    road: RoadId,
    offset_m: f64,
    /// Of the best sequence of spots that ends here, as a negative log-likelihood.
    cost: f64,
    /// The spot of the fix before in that sequence.
    previous: Option<usize>,
}

/// For each step of a run, the route between the spots that explain the whole run best (Viterbi).
fn routes(run: &[Fix], network: &RoadNetwork) -> Vec<Option<Vec<Point>>> {
    if run.len() < 2 {
        return Vec::new();
    }
    let mut layers = vec![spots(run[0].place.position, network)];
    for step in run.windows(2) {
        let straight_m = step[0].place.position.distance(step[1].place.position);
        let own = spots(step[1].place.position, network);
        let mut layer: Vec<Spot> = own.iter().map(|&spot| Spot { cost: f64::INFINITY, ..spot }).collect();
        for (index, from) in layers[layers.len() - 1].iter().enumerate().filter(|(_, from)| from.cost.is_finite()) {
            let search = Search::new(from, &own, longest_m(step), network);
            for (to, own) in layer.iter_mut().zip(&own) {
                let cost = search
                    .reach(own)
                    .map(|(route_m, _)| from.cost + own.cost + (route_m - straight_m).abs() / DETOUR_M);
                if let Some(cost) = cost.filter(|&cost| cost < to.cost) {
                    (to.cost, to.previous) = (cost, Some(index));
                }
            }
        }
        // Where no route leads on, matching starts afresh.
        layers.push(if layer.iter().any(|spot| spot.previous.is_some()) { layer } else { own });
    }

    let (mut routes, mut chosen) = (vec![None; run.len() - 1], None);
    for index in (1..run.len()).rev() {
        let cheapest = || layers[index].iter().min_by(|one, other| one.cost.total_cmp(&other.cost));
        let to = chosen.or_else(cheapest);
        chosen = to.and_then(|to| Some(&layers[index - 1][to.previous?]));
        routes[index - 1] = chosen
            .zip(to)
            .and_then(|(from, to)| Search::new(from, &[*to], longest_m(&run[index - 1..=index]), network).route(to));
    }
    routes
}

/// The longest route that a step can plausibly have taken.
fn longest_m(step: &[Fix]) -> f64 {
    let straight_m = step[0].place.position.distance(step[1].place.position);
    (3.0 * straight_m + 200.0).min(straight_m + 30.0 * (step[1].time_s - step[0].time_s))
}

fn spots(at: Point, network: &RoadNetwork) -> Vec<Spot> {
    let mut roads: Vec<RoadId> = network.segments_near(at, REACH_M).map(|(road, _)| road).collect();
    roads.sort_unstable();
    roads.dedup();
    let spot = |road: RoadId| {
        let (offset_m, distance_m) = network.road(road).line.project(at);
        Spot { road, offset_m, cost: (distance_m / ERROR_M).powi(2) / 2.0, previous: None }
    };
    let mut spots: Vec<Spot> = roads.into_iter().map(spot).collect();
    spots.sort_by(|one, other| one.cost.total_cmp(&other.cost));
    spots.truncate(CANDIDATES);
    spots
}

/// The cost of driving along a road from one distance to another.
fn cost_m(road: &Road, from_m: f64, to_m: f64) -> f64 {
    let lanes = if to_m >= from_m { road.traits.lanes_forward } else { road.traits.lanes_backward };
    (to_m - from_m).abs() * if lanes == 0 { WRONG_WAY } else { 1.0 }
}

/// The points along a road from one distance to another.
fn stretch(road: &Road, from_m: f64, to_m: f64) -> Vec<Point> {
    let mut points = road.line.between(from_m.min(to_m), from_m.max(to_m));
    if to_m < from_m {
        points.reverse();
    }
    points
}

/// Each end of a road, with its distance along it.
fn ends(road: &Road) -> [(RoadNodeId, f64); 2] {
    [(road.ends[0], 0.0), (road.ends[1], road.line.length_m())]
}

/// The cheapest ways from one spot to the road nodes round it.
struct Search<'a> {
    from: &'a Spot,
    longest_m: f64,
    network: &'a RoadNetwork,
    /// The cost of each node, and the node before it unless that is the spot.
    reached: FxHashMap<RoadNodeId, (f64, Option<RoadNodeId>)>,
}

impl<'a> Search<'a> {
    /// Goes on until the way to every target is known.
    fn new(from: &'a Spot, targets: &[Spot], longest_m: f64, network: &'a RoadNetwork) -> Self {
        let centimetres = |cost_m: f64| (100.0 * cost_m) as u64;
        let successors = |node: &Option<RoadNodeId>| -> Vec<(Option<RoadNodeId>, u64)> {
            let Some(node) = *node else {
                let road = network.road(from.road);
                return ends(road)
                    .map(|(end, end_m)| (Some(end), centimetres(cost_m(road, from.offset_m, end_m))))
                    .into();
            };
            leaving(node, network)
                .map(|(road, far, [from_m, to_m])| (Some(far), centimetres(cost_m(road, from_m, to_m))))
                .collect()
        };
        let mut search = Self { from, longest_m, network, reached: FxHashMap::default() };
        let farthest_m = |search: &Self| {
            targets.iter().map(|to| search.reach(to).map_or(longest_m, |way| way.0)).fold(0.0, f64::max)
        };
        let mut enough_m = farthest_m(&search);
        for item in dijkstra_reach(&None, successors) {
            let (cost_m, Some(node)) = (item.total_cost as f64 / 100.0, item.node) else { continue };
            if cost_m > enough_m {
                break;
            }
            search.reached.insert(node, (cost_m, item.parent.flatten()));
            if targets.iter().any(|to| network.road(to.road).ends.contains(&node)) {
                enough_m = farthest_m(&search);
            }
        }
        search
    }

    /// The cost of the way to a spot, and the end of its road that it comes by, unless it stays on one road.
    fn reach(&self, to: &Spot) -> Option<(f64, Option<(RoadNodeId, f64)>)> {
        let road = self.network.road(to.road);
        let direct = (to.road == self.from.road).then(|| (cost_m(road, self.from.offset_m, to.offset_m), None));
        let by_ends = ends(road)
            .into_iter()
            .filter_map(|end| Some((self.reached.get(&end.0)?.0 + cost_m(road, end.1, to.offset_m), Some(end))));
        direct
            .into_iter()
            .chain(by_ends)
            .filter(|way| way.0 <= self.longest_m)
            .min_by(|one, other| one.0.total_cmp(&other.0))
    }

    fn route(&self, to: &Spot) -> Option<Vec<Point>> {
        let (first, last) = (self.network.road(self.from.road), self.network.road(to.road));
        let Some((mut node, end_m)) = self.reach(to)?.1 else {
            return Some(stretch(last, self.from.offset_m, to.offset_m));
        };
        let cheapest = |ways: &mut dyn Iterator<Item = (&'a Road, [f64; 2])>| {
            let cost = |(road, [from_m, to_m]): &(&Road, [f64; 2])| cost_m(road, *from_m, *to_m);
            ways.min_by(|one, other| cost(one).total_cmp(&cost(other)))
                .map(|(road, [from_m, to_m])| stretch(road, from_m, to_m))
        };
        let mut parts = vec![stretch(last, end_m, to.offset_m)];
        while let Some(before) = self.reached.get(&node)?.1 {
            let onward = leaving(before, self.network).filter(|(_, far, _)| *far == node);
            parts.push(cheapest(&mut onward.map(|(road, _, span_m)| (road, span_m)))?);
            node = before;
        }
        let exits = ends(first).into_iter().filter(|(end, _)| *end == node);
        parts.push(cheapest(&mut exits.map(|(_, end_m)| (first, [self.from.offset_m, end_m])))?);
        Some(parts.into_iter().rev().flatten().collect())
    }
}

/// Each road from a node, its far end, and the distances along it of the two.
fn leaving(node: RoadNodeId, network: &RoadNetwork) -> impl Iterator<Item = (&Road, RoadNodeId, [f64; 2])> {
    network.nodes[node.index()].roads.iter().map(move |&road| {
        let road = network.road(road);
        let [near, far] = if road.ends[0] == node { ends(road) } else { [ends(road)[1], ends(road)[0]] };
        (road, far.0, [near.1, far.1])
    })
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use streetlink_mapdata::{Building, RoadTraits, Source, Way};

    use super::*;
    use crate::{Generator, Track};

    /// A block of 100 m that one-way streets circle anticlockwise, with a house in it.
    fn block() -> StreetMap {
        let corners = [(0.0, 0.0), (100.0, 0.0), (100.0, 100.0), (0.0, 100.0), (0.0, 0.0)].map(Point::from);
        let side = |ends: &[Point]| Way::through(ends, RoadTraits { lanes_backward: 0, ..RoadTraits::default() });
        let house = Building::solid(&corners.map(|corner| 0.9 * corner + 5.0));
        StreetMap::new(&corners.windows(2).map(side).collect::<Vec<_>>(), &[], vec![house])
    }

    #[test]
    fn sparse_step_goes_round_the_block_the_legal_way_at_an_even_speed() {
        let fix = |time_s, x, y| Fix::surface(time_s, Point::new(x, y));
        let mut leg = vec![fix(0.0, 40.0, 0.0), fix(22.0, 40.0, 100.0), fix(60.0, 500.0, 500.0)];
        assert_eq!(follow(&mut leg, &block().network), 1);
        assert_eq!(leg[1..4], [fix(6.0, 100.0, 0.0), fix(16.0, 100.0, 100.0), fix(22.0, 40.0, 100.0)]);
    }

    #[test]
    fn fix_in_a_house_moves_to_the_street_unless_that_is_far() {
        let mut leg = [(30.0, 12.0), (30.0, 3.0), (50.0, 50.0)].map(|at| Fix::surface(0.0, at.into()));
        assert_eq!(leave_buildings(&mut leg, &block()), 1);
        assert_eq!(leg.map(|fix| fix.place.position.y), [0.0, 3.0, 50.0]);
    }

    /// The generator's own tracks are the truth.
    #[test]
    fn thinned_tracks_of_a_real_city_come_back_to_where_they_were_driven() {
        let source = Source::from_bytes("sample", streetlink_resources::SAMPLE_MAPS[0].pbf).unwrap();
        let map = StreetMap::read(source, &Default::default()).unwrap();
        let rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(3);
        let (mut near, mut near_if_straight, mut all) = (0, 0, 0);
        for truth in Generator::new(&map).generate(60, 200.0, rng, &|| true).unwrap().tracks {
            let fix = |time_s: f64| Some(Fix { time_s, place: truth.at(time_s)?.place });
            let mut leg: Vec<Fix> = (0..=10).filter_map(|step| fix(20.0 * f64::from(step))).collect();
            let Some([first, last]) =
                leg.first().zip(leg.last()).map(<[&Fix; 2]>::from).map(|ends| ends.map(|fix| fix.time_s))
            else {
                continue;
            };
            let count_near = |leg: &[Fix]| {
                let track = Track { name: String::new(), legs: vec![leg.to_vec()] };
                let driven = streetlink_mapdata::Polyline::new(truth.fixes().map(|fix| fix.place.position).collect());
                let places = (first as u32..last as u32).filter_map(|second| track.at(second.into()));
                places.filter(|motion| driven.project(motion.place.position).1 < 10.0).count()
            };
            near_if_straight += count_near(&leg);
            follow(&mut leg, &map.network);
            near += count_near(&leg);
            all += (last - first) as usize;
        }
        assert!(100 * near >= 98 * all && 100 * near_if_straight < 90 * all, "{near} and {near_if_straight} of {all}");
    }
}
