//! Routes along streets. The search keeps only the junctions that it visits, so no node needs a copy of the graph.

use pathfinding::directed::astar::astar;
use smallvec::SmallVec;
use streetlink_mapdata::{JunctionId, Point, StreetGraph, StreetId};

/// A search stays where the way from start to goal is at most this many times the straight line, plus the slack.
const MOST_DETOUR: f64 = 3.0;
const DETOUR_SLACK_M: f64 = 3000.0;
/// No radio link passes a tunnel's portal, and the map shows tunnels, so they are a last resort.
const TUNNEL_COST_FACTOR: f64 = 1000.0;
/// Costs are whole numbers of this fraction.
const COST_STEPS: f64 = 100.0;

/// A part of a street, between two distances along its line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Leg {
    pub street: StreetId,
    pub from_m: f64,
    pub to_m: f64,
}

impl Leg {
    /// The whole of a street, from one of its junctions.
    pub(crate) fn leaving(graph: &StreetGraph, junction: JunctionId, street: StreetId) -> Self {
        let leg = Self { street, from_m: 0.0, to_m: graph.street(street).line.length_m() };
        if graph.street(street).ends[0] == junction { leg } else { leg.reversed() }
    }

    pub(crate) fn reversed(self) -> Self {
        Self { from_m: self.to_m, to_m: self.from_m, ..self }
    }

    pub(crate) fn length_m(self) -> f64 {
        (self.to_m - self.from_m).abs()
    }

    /// Whether one of some legs runs the same way along the same street.
    pub(crate) fn follows_any(self, others: &[Self]) -> bool {
        others
            .iter()
            .any(|other| other.street == self.street && (other.to_m > other.from_m) == (self.to_m > self.from_m))
    }

    /// `None` if it ends part of the way along its street.
    pub(crate) fn end(self, graph: &StreetGraph) -> Option<JunctionId> {
        let street = graph.street(self.street);
        [0.0, street.line.length_m()].iter().position(|&end_m| end_m == self.to_m).map(|end| street.ends[end])
    }

    pub(crate) fn start(self, graph: &StreetGraph) -> Option<JunctionId> {
        self.reversed().end(graph)
    }

    pub(crate) fn is_whole(self, graph: &StreetGraph) -> bool {
        self.length_m() == graph.street(self.street).line.length_m()
    }

    /// How far along the leg `point` is, and how far from it.
    pub(crate) fn project(self, graph: &StreetGraph, point: Point) -> (f64, f64) {
        let line = &graph.street(self.street).line;
        let (offset_m, aside_m) = line.project(point);
        let within_m = offset_m.clamp(self.from_m.min(self.to_m), self.from_m.max(self.to_m));
        (
            (within_m - self.from_m).abs(),
            if within_m == offset_m { aside_m } else { line.at(within_m).0.distance(point) },
        )
    }
}

/// Where a route starts or ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Spot {
    Junction(JunctionId),
    Street(StreetId, f64),
}

impl Spot {
    /// The junction within `radius_m`, or else the nearest point of a street. `None` on a map without streets.
    pub(crate) fn near(graph: &StreetGraph, point: Point, radius_m: f64) -> Option<Self> {
        match graph.nearest_junction(point)? {
            (junction, distance_m) if distance_m <= radius_m => Some(Self::Junction(junction)),
            _ => graph
                .nearest_street(point)
                .map(|street| Self::Street(street, graph.street(street).line.project(point).0)),
        }
    }

    fn position(self, graph: &StreetGraph) -> Point {
        match self {
            Self::Junction(junction) => graph.junction(junction).position,
            Self::Street(street, offset_m) => graph.street(street).line.at(offset_m).0,
        }
    }

    /// The legs from here to the next junctions, and to `goal` if it is on the way.
    pub(crate) fn legs(self, graph: &StreetGraph, goal: Self) -> SmallVec<[(Leg, Self); 6]> {
        let mut legs: SmallVec<[(Leg, Self); 6]> = match self {
            Self::Junction(junction) => {
                let leg = |&street: &StreetId| {
                    (Leg::leaving(graph, junction, street), Self::Junction(graph.street(street).far_end(junction)))
                };
                graph.junction(junction).streets.iter().map(leg).collect()
            }
            Self::Street(street, from_m) => {
                let ends = [0.0, graph.street(street).line.length_m()].into_iter().zip(graph.street(street).ends);
                ends.map(|(to_m, junction)| (Leg { street, from_m, to_m }, Self::Junction(junction))).collect()
            }
        };
        if let Self::Street(street, to_m) = goal {
            let last = legs.iter().find(|(leg, _)| leg.street == street).map(|(leg, _)| (Leg { to_m, ..*leg }, goal));
            legs.extend(last);
        }
        legs
    }
}

/// The cheapest route, or `None` if there is none nearby. `cost` gives `None` for a leg that must not be used, and
/// never less than `least_per_m` for each metre of it.
pub(crate) fn cheapest(
    graph: &StreetGraph,
    from: Spot,
    to: Spot,
    least_per_m: f64,
    cost: impl Fn(Leg) -> Option<f64>,
) -> Option<Vec<Leg>> {
    // Spots hold a distance and cannot be hashed, but only the two ends of a route can lie between junctions.
    let (start, goal) = (graph.junctions.len(), graph.junctions.len() + 1);
    let key = |spot: Spot| match spot {
        Spot::Junction(junction) => junction.index(),
        _ => {
            if spot == to {
                goal
            } else {
                start
            }
        }
    };
    let spot = |key: usize| {
        if key == start {
            from
        } else if key == goal {
            to
        } else {
            Spot::Junction(JunctionId::new(key))
        }
    };
    let (origin, target) = (from.position(graph), to.position(graph));
    let reach_m = MOST_DETOUR * origin.distance(target) + DETOUR_SLACK_M;
    let cost = &cost;
    let steps = |at: usize| {
        let is_near =
            move |next: &Spot| next.position(graph).distance(origin) + next.position(graph).distance(target) <= reach_m;
        let legs = spot(at).legs(graph, to).into_iter().filter(move |(_, next)| is_near(next));
        legs.filter_map(move |(leg, next)| {
            // Crossing a merged junction has a length too, or the straight line would overestimate.
            let gaps = [(spot(at), leg.from_m), (next, leg.to_m)]
                .map(|(end, at_m)| end.position(graph).distance(graph.street(leg.street).line.at(at_m).0));
            let factor =
                if graph.street(leg.street).has_tunnel && leg.is_whole(graph) { TUNNEL_COST_FACTOR } else { 1.0 };
            Some((
                leg,
                key(next),
                ((factor * cost(leg)? + least_per_m * (gaps[0] + gaps[1])) * COST_STEPS).ceil() as u64,
            ))
        })
    };
    let estimate = |&at: &usize| (spot(at).position(graph).distance(target) * least_per_m * COST_STEPS) as u64;
    let (keys, _) =
        astar(&key(from), |&at| steps(at).map(|(_, next, cost)| (next, cost)), estimate, |&at| at == key(to))?;
    let leg = |pair: &[usize]| {
        Some(steps(pair[0]).filter(|(_, next, _)| *next == pair[1]).min_by_key(|(_, _, cost)| *cost)?.0)
    };
    keys.windows(2).map(leg).collect()
}

/// Adds legs to a route. Where they go back along it, neither the way there nor the way back is kept.
pub(crate) fn extend(route: &mut Vec<Leg>, legs: impl IntoIterator<Item = Leg>) {
    for leg in legs {
        let joined = route
            .pop_if(|last| last.street == leg.street && last.to_m == leg.from_m)
            .map_or(leg, |last| Leg { from_m: last.from_m, ..leg });
        if joined == leg || joined.length_m() > 0.0 {
            route.push(joined);
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use streetlink_mapdata::StreetMap;

    use super::*;
    use crate::api::test_bench::map_of;

    fn lattice() -> StreetMap {
        let corners = (0..25).map(|index| (100.0 * f64::from(index % 5), 100.0 * f64::from(index / 5)));
        let lines: Vec<[(f64, f64); 2]> =
            corners.flat_map(|(x, y)| [[(x, y), (x + 100.0, y)], [(x, y), (x, y + 100.0)]]).collect();
        map_of(&lines.iter().map(|line| &line[..]).collect::<Vec<_>>())
    }

    #[test]
    fn route_is_as_cheap_as_repeated_relaxation_finds() {
        let (map, mut rng) = (lattice(), rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(8));
        let graph = &map.graph;
        for _ in 0..50 {
            let tolls: Vec<f64> = graph.streets.iter().map(|_| rng.random_range(1.0..9.0)).collect();
            let [from, to] = [(); 2].map(|()| rng.random_range(0..graph.junctions.len()));
            let mut best = vec![f64::INFINITY; graph.junctions.len()];
            best[from] = 0.0;
            for (street, toll) in graph.streets.iter().zip(&tolls).cycle().take(40 * tolls.len()) {
                let [one, other] = street.ends.map(JunctionId::index);
                (best[one], best[other]) =
                    (best[one].min(best[other] + 100.0 * toll), best[other].min(best[one] + 100.0 * toll));
            }
            let cost = |leg: Leg| leg.length_m() * tolls[leg.street.index()];
            let [from_spot, to_spot] = [from, to].map(|index| Spot::Junction(JunctionId::new(index)));
            let route = cheapest(graph, from_spot, to_spot, 1.0, |leg| Some(cost(leg))).unwrap();
            assert!(route.windows(2).all(|pair| pair[0].end(graph) == pair[1].start(graph)));
            assert!((route.into_iter().map(cost).sum::<f64>() - best[to]).abs() < 0.1);
        }
    }

    #[test]
    fn route_starts_and_ends_part_of_the_way_along_streets() {
        let map = lattice();
        let lengths = |from: (f64, f64), to: (f64, f64)| {
            let [from, to] = [from, to].map(|point| Spot::near(&map.graph, point.into(), 10.0).unwrap());
            cheapest(&map.graph, from, to, 1.0, |leg| Some(leg.length_m()))
                .unwrap()
                .into_iter()
                .map(|leg| leg.length_m().round())
                .collect::<Vec<_>>()
        };
        assert_eq!(lengths((30.0, 2.0), (200.0, 40.0)), [70.0, 100.0, 40.0]);
        assert_eq!(lengths((70.0, 2.0), (30.0, -2.0)), [40.0]);
        assert_eq!(lengths((103.0, 2.0), (200.0, 0.0)), [100.0]);
    }

    #[test]
    fn route_keeps_out_of_a_tunnel_if_there_is_another_way() {
        use streetlink_mapdata::{RoadTraits, Way};
        let way = |points: &[Point], underground| {
            Way::through(points, RoadTraits { underground, own_street: true, ..RoadTraits::default() })
        };
        let ends = [Point::ZERO, Point::X * 300.0];
        let map =
            StreetMap::new(&[way(&ends, true), way(&[ends[0], Point::Y * 400.0, ends[1]], false)], &[], Vec::new());
        let [from, to] = ends.map(|end| Spot::near(&map.graph, end, 10.0).unwrap());
        assert_eq!(cheapest(&map.graph, from, to, 1.0, |leg| Some(leg.length_m())).unwrap()[0].length_m(), 900.0);
    }

    #[test]
    fn extension_cancels_the_way_there_and_back() {
        let leg = |street, from_m, to_m| Leg { street: StreetId(street), from_m, to_m };
        let mut route = vec![leg(0, 30.0, 100.0), leg(1, 0.0, 100.0)];
        extend(&mut route, [leg(1, 100.0, 0.0), leg(0, 100.0, 0.0), leg(2, 0.0, 50.0)]);
        assert_eq!(route, [leg(0, 30.0, 0.0), leg(2, 0.0, 50.0)]);
    }
}
