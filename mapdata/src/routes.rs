//! The shortest way along the streets, whatever their directions.

use petgraph::algo::astar;
use petgraph::graph::{NodeIndex, UnGraph};

use crate::{JunctionId, Point, StreetId, StreetMap};

impl StreetMap {
    /// Between the junctions nearest to two points. Each street comes with whether it is taken from its first end. `None` if no streets join them.
    pub fn route(&self, ends: [Point; 2]) -> Option<Vec<(StreetId, bool)>> {
        let graph = &self.graph;
        let [from, to] = ends.map(|at| Some(NodeIndex::new(graph.nearest_junction(at)?.0.index())));
        let edges = graph
            .streets
            .iter()
            .map(|street| (street.ends[0].index() as u32, street.ends[1].index() as u32, street.line.length_m()));
        let (network, to) = (UnGraph::<(), f64>::from_edges(edges), to?);
        let (_, junctions) = astar(
            &network,
            from.filter(|from| from.index() < network.node_count())?,
            |own| own == to,
            |edge| *edge.weight(),
            |_| 0.0,
        )?;
        let step = |pair: &[NodeIndex; 2]| {
            let [from, to] = pair.map(|own| JunctionId::new(own.index()));
            let joining = graph.junction(from).streets.iter().filter(|&&id| graph.street(id).far_end(from) == to);
            let id = *joining.min_by(|&&one, &&other| {
                graph.street(one).line.length_m().total_cmp(&graph.street(other).line.length_m())
            })?;
            Some((id, graph.street(id).ends[0] == from))
        };
        junctions.array_windows().map(step).collect::<Option<Vec<_>>>().filter(|streets| !streets.is_empty())
    }

    /// The point on a road that is nearest to the middle of a junction, which itself may lie between its roads.
    pub fn meeting_point(&self, junction: JunctionId) -> Point {
        let own = self.graph.junction(junction);
        let roads = own
            .road_nodes
            .iter()
            .flat_map(|node| &self.network.nodes[node.index()].roads)
            .map(|&road| &self.network.road(road).line);
        let near = roads.map(|line| line.at(line.project(own.position).0).0);
        near.min_by(|one, other| one.distance(own.position).total_cmp(&other.distance(own.position)))
            .unwrap_or(own.position)
    }
}
