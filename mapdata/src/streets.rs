//! The undirected junction graph: roads chained into streets, and the nodes of one real crossing merged.

use std::sync::Arc;

use rstar::RTree;
use rstar::primitives::{GeomWithData, Line};

use crate::point_grid::PointGrid;
use crate::roads::index_lines;
use crate::{JunctionId, Place, Point, Polyline, RoadClass, RoadId, RoadNetwork, RoadNode, RoadNodeId, StreetId};

/// Crossings joined by a street up to this long are one, as on a dual carriageway.
const MERGE_LENGTH_M: f64 = 25.0;
/// No merged junction is wider, so a row of close crossings does not become one, and nor does a large roundabout.
const MAX_JUNCTION_WIDTH_M: f64 = 60.0;
/// Streets are sampled at most this far apart.
const SAMPLE_SPACING_M: f64 = 25.0;
/// Straight lines through a street's bends stay this near to it.
const BEND_TOLERANCE_M: f64 = 10.0;
/// A vehicle this near to a road node of a crossing is at that crossing.
const CROSSING_RADIUS_M: f64 = 15.0;
/// A traffic light this near to a crossing belongs to it: mappers put them on the stop lines.
const SIGNAL_REACH_M: f64 = 30.0;
/// A junction of unnamed streets is named after another street this near.
const NAMING_REACH_M: f64 = 400.0;

#[derive(Clone, Debug)]
pub struct Junction {
    /// The centroid of its road nodes.
    pub position: Point,
    pub road_nodes: Vec<RoadNodeId>,
    /// The streets that end here; a loop is listed twice.
    pub streets: Vec<StreetId>,
    pub signalised: bool,
}

impl Junction {
    /// Whether there is a choice of streets here, which a dead end does not offer.
    pub fn is_crossing(&self) -> bool {
        self.streets.len() >= 3
    }
}

#[derive(Clone, Copy, Debug)]
pub struct StreetSample {
    pub offset_m: f64,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub struct Street {
    pub ends: [JunctionId; 2],
    pub line: Polyline,
    /// The name and class of its longest road.
    pub name: Option<Arc<str>>,
    pub class: RoadClass,
    /// Evenly spaced points, both ends among them.
    pub samples: Vec<StreetSample>,
    /// How far along it each marked bend lies.
    pub bends_m: Vec<f64>,
    pub has_tunnel: bool,
}

impl Street {
    /// The junction at the other end from `junction`.
    pub fn far_end(&self, junction: JunctionId) -> JunctionId {
        self.ends[usize::from(self.ends[0] == junction)]
    }

    /// The stretch, in metres along the street, that is nearer to a sample than to the others.
    pub fn stretch_m(&self, sample: usize) -> (f64, f64) {
        let half_m = self.line.length_m() / (self.samples.len() - 1) as f64 / 2.0;
        let offset_m = self.samples[sample].offset_m;
        ((offset_m - half_m).max(0.0), (offset_m + half_m).min(self.line.length_m()))
    }
}

#[derive(Debug, Default)]
pub struct StreetGraph {
    pub junctions: Vec<Junction>,
    pub streets: Vec<Street>,
    /// The road nodes of every junction.
    junction_index: RTree<GeomWithData<[f64; 2], JunctionId>>,
    /// The same again, with the junction of each.
    junction_grid: (PointGrid, Vec<JunctionId>),
    street_index: RTree<GeomWithData<Line<[f64; 2]>, StreetId>>,
}

/// Roads end to end, with no choice of way between them.
struct Chain {
    ends: [RoadNodeId; 2],
    /// Each road, and whether the chain runs in its direction.
    roads: Vec<(RoadId, bool)>,
    length_m: f64,
}

impl StreetGraph {
    pub fn new(network: &RoadNetwork, signals: &[Point]) -> Self {
        let chains = chain_roads(network);
        let (clusters, cluster_of) = merge_crossings(network, &chains);
        let mut graph = Self::default();
        let mut ids: Vec<Option<JunctionId>> = vec![None; clusters.len()];
        for chain in &chains {
            let [from, to] = chain.ends.map(|node| cluster_of[node.index()]);
            if from == to && clusters[from].len() > 1 && chain.length_m <= 2.0 * MAX_JUNCTION_WIDTH_M {
                continue;
            }
            let ends = [from, to].map(|cluster| {
                let id = *ids[cluster].get_or_insert_with(|| graph.add_junction(network, &clusters[cluster]));
                graph.junctions[id.index()].streets.push(StreetId::new(graph.streets.len()));
                id
            });
            graph.streets.push(street_of(network, chain, ends));
        }

        let entries = graph.junctions.iter().enumerate().flat_map(|(index, junction)| {
            let position = |node: &RoadNodeId| network.nodes[node.index()].position.to_array();
            junction.road_nodes.iter().map(move |node| GeomWithData::new(position(node), JunctionId::new(index)))
        });
        let entries: Vec<_> = entries.collect();
        let grid = PointGrid::new(entries.iter().map(|entry| (*entry.geom()).into()));
        graph.junction_grid = (grid, entries.iter().map(|entry| entry.data).collect());
        graph.junction_index = RTree::bulk_load(entries);
        graph.street_index = index_lines(graph.streets.iter().map(|street| &street.line), StreetId::new);
        for &signal in signals {
            if let Some(junction) = graph.crossing_near(signal, SIGNAL_REACH_M) {
                graph.junctions[junction.index()].signalised = true;
            }
        }
        graph
    }

    /// The nearest crossing that has a road node within `distance_m` of `point`.
    pub fn crossing_near(&self, point: Point, distance_m: f64) -> Option<JunctionId> {
        let near = self.junction_index.locate_within_distance(point.to_array(), distance_m * distance_m);
        let distance_m = |at: &[f64; 2]| point.distance((*at).into());
        let crossings = near.filter(|entry| self.junction(entry.data).is_crossing());
        Some(crossings.min_by(|one, other| distance_m(one.geom()).total_cmp(&distance_m(other.geom())))?.data)
    }

    /// The junction with the nearest road node, dead ends included, and the distance to that node.
    pub fn nearest_junction(&self, point: Point) -> Option<(JunctionId, f64)> {
        if let Some((index, distance_m)) = self.junction_grid.0.nearest(point) {
            return Some((self.junction_grid.1[index], distance_m));
        }
        let nearest = self.junction_index.nearest_neighbor(point.to_array())?;
        Some((nearest.data, point.distance((*nearest.geom()).into())))
    }

    pub fn nearest_street(&self, point: Point) -> Option<StreetId> {
        Some(self.street_index.nearest_neighbor(point.to_array())?.data)
    }

    pub fn junction(&self, id: JunctionId) -> &Junction {
        &self.junctions[id.index()]
    }

    pub fn street(&self, id: StreetId) -> &Street {
        &self.streets[id.index()]
    }

    /// The junctions within a distance, the nearest first. One may come several times.
    pub fn junctions_round(&self, point: Point, distance_m: f64) -> impl Iterator<Item = JunctionId> {
        let near = self.junction_index.nearest_neighbor_iter_with_distance_2(point.to_array());
        near.take_while(move |(_, squared_m2)| *squared_m2 <= distance_m * distance_m).map(|(entry, _)| entry.data)
    }

    /// Of the streets that meet there, the more important first.
    pub(crate) fn street_names(&self, id: JunctionId) -> Vec<&str> {
        let streets = self.junction(id).streets.iter().map(|&street| self.street(street));
        let mut named: Vec<_> =
            streets.filter_map(|street| Some((std::cmp::Reverse(street.class), street.name.as_deref()?))).collect();
        named.sort_unstable();
        named.into_iter().map(|(_, name)| name).collect()
    }

    /// By those names, or else by its number. [`crate::StreetMap::name_of`] says where it lies instead.
    pub fn junction_name(&self, id: JunctionId) -> String {
        let names = self.street_names(id);
        match names.first().map(|first| (first, names.iter().find(|other| !other.eq_ignore_ascii_case(first)))) {
            None => {
                let near =
                    self.street_index.nearest_neighbor_iter_with_distance_2(self.junction(id).position.to_array());
                let mut near = near.take_while(|(_, squared_m2)| *squared_m2 <= NAMING_REACH_M * NAMING_REACH_M);
                let name = near.find_map(|(segment, _)| self.street(segment.data).name.as_deref());
                format!("Junction {}{}", id.index() + 1, name.map(|name| format!(" near {name}")).unwrap_or_default())
            }
            Some((name, None)) => format!("Junction {} on {name}", id.index() + 1),
            Some((first, Some(second))) => format!("{first} / {second}"),
        }
    }

    /// Whether a vehicle at `point` stands in a crossing or at its stop line.
    pub fn is_at_crossing(&self, point: Point) -> bool {
        self.crossing_near(point, CROSSING_RADIUS_M).is_some()
    }

    fn add_junction(&mut self, network: &RoadNetwork, road_nodes: &[RoadNodeId]) -> JunctionId {
        let position =
            road_nodes.iter().map(|node| network.nodes[node.index()].position).sum::<Point>() / road_nodes.len() as f64;
        self.junctions.push(Junction {
            position,
            road_nodes: road_nodes.to_vec(),
            streets: Vec::new(),
            signalised: false,
        });
        JunctionId::new(self.junctions.len() - 1)
    }
}

fn chain_roads(network: &RoadNetwork) -> Vec<Chain> {
    let mut taken = vec![false; network.roads.len()];
    let mut chains = Vec::new();
    let passage = |node: &RoadNode| {
        let roads = <[RoadId; 2]>::try_from(&node.roads[..]).ok();
        roads.filter(|roads| roads.iter().all(|road| !network.roads[road.index()].traits.own_street))
    };
    // What is left after the first pass are rings that meet nothing; any of their nodes serves as the junction.
    let forks_and_ends = network.nodes.iter().enumerate().filter(|(_, node)| passage(node).is_none());
    for (index, node) in forks_and_ends.chain(network.nodes.iter().enumerate()) {
        for &first in &node.roads {
            let mut chain = Chain { ends: [RoadNodeId::new(index); 2], roads: Vec::new(), length_m: 0.0 };
            let mut next = first;
            while !std::mem::replace(&mut taken[next.index()], true) {
                let road = &network.roads[next.index()];
                let forward = road.ends[0] == chain.ends[1];
                chain.ends[1] = road.ends[usize::from(forward)];
                chain.roads.push((next, forward));
                chain.length_m += road.line.length_m();
                if let Some([one, other]) = passage(&network.nodes[chain.ends[1].index()]) {
                    next = if one == next { other } else { one };
                }
            }
            if !chain.roads.is_empty() {
                chains.push(chain);
            }
        }
    }
    chains
}

/// Groups of road nodes, and the group of each node. Roundabouts are merged first, then the shortest streets.
fn merge_crossings(network: &RoadNetwork, chains: &[Chain]) -> (Vec<Vec<RoadNodeId>>, Vec<usize>) {
    let node = |id: RoadNodeId| &network.nodes[id.index()];
    let circles = |chain: &Chain| chain.roads.iter().all(|(road, _)| network.roads[road.index()].traits.roundabout);
    let mut joins: Vec<&Chain> = chains
        .iter()
        .filter(|chain| chain.ends.iter().all(|&end| node(end).roads.len() >= 3))
        .filter(|chain| chain.length_m <= if circles(chain) { MAX_JUNCTION_WIDTH_M } else { MERGE_LENGTH_M })
        .collect();
    joins.sort_by(|one, other| circles(other).cmp(&circles(one)).then(one.length_m.total_cmp(&other.length_m)));

    let mut clusters: Vec<Vec<RoadNodeId>> =
        (0..network.nodes.len()).map(|index| vec![RoadNodeId::new(index)]).collect();
    let mut cluster_of: Vec<usize> = (0..network.nodes.len()).collect();
    for chain in joins {
        let [kept, merged] = chain.ends.map(|end| cluster_of[end.index()]);
        let is_close = |one, other| node(one).position.distance(node(other).position) <= MAX_JUNCTION_WIDTH_M;
        if kept != merged
            && clusters[kept].iter().all(|&one| clusters[merged].iter().all(|&other| is_close(one, other)))
        {
            for member in std::mem::take(&mut clusters[merged]) {
                cluster_of[member.index()] = kept;
                clusters[kept].push(member);
            }
        }
    }
    (clusters, cluster_of)
}

fn street_of(network: &RoadNetwork, chain: &Chain, ends: [JunctionId; 2]) -> Street {
    let mut points = Vec::new();
    let mut tunnel_until_m = Vec::new();
    let mut longest = &network.roads[chain.roads[0].0.index()];
    let mut reached_m = 0.0;
    for &(id, forward) in &chain.roads {
        let road = &network.roads[id.index()];
        if forward {
            points.extend(road.line.points());
        } else {
            points.extend(road.line.points().iter().rev());
        }
        reached_m += road.line.length_m();
        tunnel_until_m.push((road.tunnel, reached_m));
        if road.line.length_m() > longest.line.length_m() {
            longest = road;
        }
    }
    let line = Polyline::new(points);
    let gaps = (line.length_m() / SAMPLE_SPACING_M).ceil().max(1.0);
    let sample = |step: usize| {
        let offset_m = line.length_m() * step as f64 / gaps;
        let road = tunnel_until_m.partition_point(|&(_, until_m)| until_m < offset_m).min(tunnel_until_m.len() - 1);
        StreetSample { offset_m, place: Place { position: line.at(offset_m).0, tunnel: tunnel_until_m[road].0 } }
    };
    let samples = (0..=gaps as usize).map(sample).collect();
    Street {
        ends,
        has_tunnel: tunnel_until_m.iter().any(|(tunnel, _)| tunnel.is_some()),
        bends_m: line.bends_m(BEND_TOLERANCE_M),
        line,
        name: longest.traits.name.clone(),
        class: longest.traits.class,
        samples,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{RoadTraits, Way};

    fn way(points: &[(f64, f64)]) -> Way {
        Way::through(&points.iter().map(|&point| point.into()).collect::<Vec<_>>(), RoadTraits::default())
    }

    /// Crossings, junctions and streets.
    fn counts(ways: &[Way]) -> (usize, usize, usize) {
        let graph = StreetGraph::new(&RoadNetwork::new(ways), &[]);
        (
            graph.junctions.iter().filter(|junction| junction.is_crossing()).count(),
            graph.junctions.len(),
            graph.streets.len(),
        )
    }

    #[test]
    fn ways_end_to_end_make_one_street_whatever_their_directions() {
        let ways = [way(&[(0.0, 0.0), (60.0, 0.0)]), way(&[(60.0, 50.0), (60.0, 0.0)])];
        let graph = StreetGraph::new(&RoadNetwork::new(&ways), &[]);
        assert_eq!(
            (graph.streets.len(), graph.streets[0].line.length_m(), graph.streets[0].samples.len()),
            (1, 110.0, 6)
        );
    }

    #[test]
    fn ways_that_cross_without_a_shared_node_do_not_meet() {
        assert_eq!(counts(&[way(&[(-99.0, 0.0), (99.0, 0.0)]), way(&[(0.0, -99.0), (0.0, 99.0)])]), (0, 4, 2));
    }

    #[test]
    fn two_dual_carriageways_cross_in_one_junction() {
        let mut ways = Vec::new();
        for side in [-8.0, 8.0] {
            ways.push(way(&[-200.0, -8.0, 8.0, 200.0].map(|along| (along, side))));
            ways.push(way(&[-200.0, -8.0, 8.0, 200.0].map(|along| (side, along))));
        }
        assert_eq!(counts(&ways), (1, 9, 8));
        let graph = StreetGraph::new(&RoadNetwork::new(&ways), &[Point::new(30.0, 8.0)]);
        let crossing = &graph.junctions[graph.crossing_near(Point::ZERO, 15.0).unwrap().index()];
        assert_eq!((crossing.position, crossing.signalised), (Point::ZERO, true));
    }

    #[test]
    fn small_roundabout_is_one_junction_and_a_large_one_is_not() {
        for (radius, crossings) in [(22.0, 1), (70.0, 4)] {
            let rim = [(radius, 0.0), (0.0, radius), (-radius, 0.0), (0.0, -radius), (radius, 0.0)];
            let mut ways = vec![way(&rim)];
            ways[0].traits.roundabout = true;
            ways.extend(rim[..4].iter().map(|&(x, y)| way(&[(x, y), (9.0 * x, 9.0 * y)])));
            assert_eq!(counts(&ways).0, crossings);
        }
    }

    #[test]
    fn row_of_close_crossings_does_not_become_one() {
        let spine: Vec<(f64, f64)> = (0..=21).map(|step| (20.0 * f64::from(step), 0.0)).collect();
        let mut ways = vec![way(&spine)];
        ways.extend(spine[1..21].iter().map(|&(x, y)| way(&[(x, y), (x, 100.0)])));
        assert!(counts(&ways).0 >= 5);
    }

    #[test]
    fn ring_that_meets_nothing_is_still_a_street() {
        assert_eq!(counts(&[way(&[(0.0, 0.0), (99.0, 0.0), (0.0, 99.0), (0.0, 0.0)])]), (0, 1, 1));
    }

    #[test]
    fn samples_know_a_tunnel_but_not_an_underpass() {
        for (length, underground) in [(200.0, 8), (20.0, 0)] {
            let mut ways = [
                way(&[(-110.0, 0.0), (0.0, 0.0)]),
                way(&[(0.0, 0.0), (length, 0.0)]),
                way(&[(length, 0.0), (290.0, 0.0)]),
            ];
            ways[1].traits.underground = true;
            let graph = StreetGraph::new(&RoadNetwork::new(&ways), &[]);
            assert_eq!(
                graph.streets[0].samples.iter().filter(|sample| sample.place.tunnel.is_some()).count(),
                underground
            );
        }
    }
}
