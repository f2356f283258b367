//! The road network that traffic drives on: ways, split wherever they share a node.

use std::sync::Arc;

use petgraph::unionfind::UnionFind;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Line};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::{Point, Polyline, RoadId, RoadNodeId, TunnelId};

/// A shorter tunnel is an underpass, which radio passes along as it does along an open street.
const SHORTEST_TUNNEL_M: f64 = 50.0;

/// OSM's classes of drivable road, from the least to the most important.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum RoadClass {
    LivingStreet,
    Residential,
    Unclassified,
    Tertiary,
    Secondary,
    Primary,
    Trunk,
    Motorway,
}

/// What a way's tags say of it.
#[derive(Clone, Debug, PartialEq)]
pub struct RoadTraits {
    pub class: RoadClass,
    pub name: Option<Arc<str>>,
    pub speed_limit_mps: f64,
    /// Lanes in the direction of the way's nodes; none if it is one-way against it.
    pub lanes_forward: u8,
    pub lanes_backward: u8,
    pub roundabout: bool,
    pub underground: bool,
    /// Zero unless it is a bridge. Of two bridges that cross, the one of the higher layer is above.
    pub bridge_layer: u8,
    /// False where cars may not drive without a permit.
    pub public: bool,
    /// Its ends are junctions even where nothing branches off, which cuts a built highway into sections.
    pub own_street: bool,
}

impl Default for RoadTraits {
    /// A two-way residential street.
    fn default() -> Self {
        Self {
            class: RoadClass::Residential,
            name: None,
            speed_limit_mps: 30.0 / 3.6,
            lanes_forward: 1,
            lanes_backward: 1,
            roundabout: false,
            underground: false,
            bridge_layer: 0,
            public: true,
            own_street: false,
        }
    }
}

/// An unbroken run of nodes, as a reader hands it over. Ways meet where their nodes have the same key.
#[derive(Clone, Debug)]
pub struct Way {
    pub nodes: Vec<(i64, Point)>,
    pub traits: RoadTraits,
}

impl Way {
    /// A way of a built map, which meets other such ways at the points that they share to the centimetre.
    pub fn through(points: &[Point], traits: RoadTraits) -> Self {
        let key =
            |point: Point| (((point.x * 100.0).round() as i64) << 32).wrapping_add((point.y * 100.0).round() as i64);
        Self { nodes: points.iter().map(|&point| (key(point), point)).collect(), traits }
    }
}

#[derive(Clone, Debug)]
pub struct RoadNode {
    pub position: Point,
    /// The roads that end here; a loop is listed twice.
    pub roads: Vec<RoadId>,
}

#[derive(Clone, Debug)]
pub struct Road {
    pub ends: [RoadNodeId; 2],
    pub line: Polyline,
    pub traits: RoadTraits,
    pub tunnel: Option<TunnelId>,
}

#[derive(Debug, Default)]
pub struct RoadNetwork {
    pub nodes: Vec<RoadNode>,
    pub roads: Vec<Road>,
    index: RTree<GeomWithData<Line<[f64; 2]>, RoadId>>,
}

impl RoadNetwork {
    pub fn new(ways: &[Way]) -> Self {
        let mut network = Self::default();
        network.split(ways);
        network.number_tunnels();
        network.index = index_lines(network.roads.iter().map(|road| &road.line), RoadId::new);
        network
    }

    /// The length of all centre lines.
    pub fn length_m(&self) -> f64 {
        self.roads.iter().map(|road| road.line.length_m()).sum()
    }

    pub fn road(&self, id: RoadId) -> &Road {
        &self.roads[id.index()]
    }

    /// Every segment of road within `distance_m` of `point`.
    pub fn segments_near(&self, point: Point, distance_m: f64) -> impl Iterator<Item = (RoadId, [Point; 2])> {
        let near = self.index.locate_within_distance(point.to_array(), distance_m * distance_m);
        near.map(|entry| (entry.data, [entry.geom().from.into(), entry.geom().to.into()]))
    }

    fn split(&mut self, ways: &[Way]) {
        let mut uses: FxHashMap<i64, u32> = FxHashMap::default();
        for (key, _) in ways.iter().flat_map(|way| &way.nodes) {
            *uses.entry(*key).or_default() += 1;
        }
        let mut ids: FxHashMap<i64, RoadNodeId> = FxHashMap::default();
        for way in ways {
            let mut start = 0;
            for end in (1..way.nodes.len()).filter(|&end| end + 1 == way.nodes.len() || uses[&way.nodes[end].0] > 1) {
                let road = RoadId::new(self.roads.len());
                let ends = [way.nodes[start], way.nodes[end]].map(|(key, position)| {
                    let id = *ids.entry(key).or_insert_with(|| {
                        self.nodes.push(RoadNode { position, roads: Vec::new() });
                        RoadNodeId::new(self.nodes.len() - 1)
                    });
                    self.nodes[id.index()].roads.push(road);
                    id
                });
                let line = Polyline::new(way.nodes[start..=end].iter().map(|(_, point)| *point).collect());
                self.roads.push(Road { ends, line, traits: way.traits.clone(), tunnel: None });
                start = end;
            }
        }
    }

    fn number_tunnels(&mut self) {
        let mut systems = UnionFind::<u32>::new(self.nodes.len());
        let underground = || self.roads.iter().filter(|road| road.traits.underground);
        for road in underground() {
            systems.union(road.ends[0].0, road.ends[1].0);
        }
        let mut lengths_m: FxHashMap<u32, f64> = FxHashMap::default();
        for road in underground() {
            *lengths_m.entry(systems.find(road.ends[0].0)).or_default() += road.line.length_m();
        }
        for road in self.roads.iter_mut().filter(|road| road.traits.underground) {
            let system = systems.find(road.ends[0].0);
            road.tunnel = (lengths_m[&system] >= SHORTEST_TUNNEL_M).then_some(TunnelId(system));
        }
    }
}

/// Indexes the segments of each line under the id of that line.
pub(crate) fn index_lines<'a, Id>(
    lines: impl Iterator<Item = &'a Polyline>,
    id: fn(usize) -> Id,
) -> RTree<GeomWithData<Line<[f64; 2]>, Id>> {
    let segments = lines.enumerate().flat_map(|(index, line)| {
        let entry = move |[start, end]: [Point; 2]| GeomWithData::new(Line::new(start.into(), end.into()), id(index));
        line.segments().filter(|[start, end]| start != end).map(entry)
    });
    RTree::bulk_load(segments.collect())
}
