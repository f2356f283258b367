//! The directed graph that vehicles drive on.

use std::f64::consts::FRAC_1_SQRT_2;

use streetlink_mapdata::{
    JunctionId, Point, Polyline, Road, RoadClass, RoadId, RoadNodeId, StreetGraph, StreetMap, TunnelId,
};

use super::signals::{CYCLE_S, Signal};

const LANE_WIDTH_M: f64 = 3.0;
const TILE_M: f64 = 500.0;
/// A road with no house this near is in open country, and has this share of the traffic of one in town.
const HOUSE_REACH_M: f64 = 40.0;
const RURAL_ACTIVITY: f64 = 0.2;
/// Vehicles wait this far from the middle of a crossing.
const STOP_LINE_M: f64 = 5.0;
/// Sharper than this, a turn is a U-turn, which only a dead end allows.
const U_TURN_DEGREES: f64 = 160.0;

pub(super) struct Edge {
    pub(super) road: RoadId,
    pub(super) line: Polyline,
    pub(super) ends: [RoadNodeId; 2],
    /// The junction that each end belongs to.
    pub(super) junctions: [Option<JunctionId>; 2],
    pub(super) class: RoadClass,
    pub(super) speed_limit_mps: f64,
    pub(super) lanes: u8,
    /// The index of its kerb lane among the lanes of all edges.
    pub(super) first_lane: usize,
    pub(super) two_way: bool,
    keeps_left: bool,
    pub(super) tunnel: Option<TunnelId>,
    /// Traffic gives way to that on an edge of higher priority.
    pub(super) priority: u8,
    pub(super) signal: Option<Signal>,
    /// Scales its traffic: 1 among houses, less in open country.
    activity: f64,
    pub(super) turns: Vec<Turn>,
    /// Whether no edge leads to it, as where a one-way road enters the map.
    pub(super) is_entry: bool,
    /// Whether each end is a dead end of a main road, which is nearly always where the map cuts it off.
    pub(super) is_cut: [bool; 2],
}

#[derive(Clone, Copy)]
pub(super) struct Turn {
    pub(super) to: u32,
    pub(super) speed_mps: f64,
}

impl Edge {
    /// Vehicles on it in ordinary daytime traffic. These densities are assumptions, not counts.
    pub(super) fn usual_vehicles(&self) -> f64 {
        let per_lane_km = match self.class {
            RoadClass::Motorway | RoadClass::Trunk => 8.0,
            RoadClass::Primary | RoadClass::Secondary => 10.0,
            RoadClass::Tertiary => 5.0,
            RoadClass::Unclassified | RoadClass::Residential => 1.5,
            RoadClass::LivingStreet => 0.5,
        };
        self.activity * per_lane_km * f64::from(self.lanes) * self.line.length_m() / 1000.0
    }

    pub(super) fn stop_line_m(&self) -> f64 {
        (self.line.length_m() - STOP_LINE_M).max(0.0)
    }

    /// How far right of the centre line a lane runs. Lane 0 is the one at the kerb.
    pub(super) fn lane_offset_m(&self, lane: u8) -> f64 {
        let kerb = f64::from(self.lanes) * if self.two_way { 1.0 } else { 0.5 };
        (kerb - f64::from(lane) - 0.5) * if self.keeps_left { -LANE_WIDTH_M } else { LANE_WIDTH_M }
    }

    pub(super) fn exit_direction(&self) -> Point {
        self.line.at(self.line.length_m()).1
    }

    pub(super) fn turn_speed_mps(&self, to: u32) -> f64 {
        self.turns.iter().find(|turn| turn.to == to).map_or(f64::INFINITY, |turn| turn.speed_mps)
    }
}

pub(super) struct Edges {
    pub(super) all: Vec<Edge>,
    pub(super) lane_count: usize,
    pub(super) node_count: usize,
    pub(super) junction_count: usize,
}

impl Edges {
    pub(super) fn new(map: &StreetMap) -> Self {
        let mut junction_of = vec![None; map.network.nodes.len()];
        for (index, junction) in map.graph.junctions.iter().enumerate() {
            for node in &junction.road_nodes {
                junction_of[node.index()] = Some(JunctionId::new(index));
            }
        }
        let mut all = Vec::new();
        for (index, road) in map.network.roads.iter().enumerate().filter(|(_, road)| road.traits.public) {
            let (traits, activity) = (&road.traits, activity(road, map));
            for (lanes, forward) in [(traits.lanes_forward, true), (traits.lanes_backward, false)] {
                if lanes == 0 {
                    continue;
                }
                let ends = if forward { road.ends } else { [road.ends[1], road.ends[0]] };
                all.push(Edge {
                    road: RoadId::new(index),
                    is_cut: ends.map(|node| {
                        traits.class >= RoadClass::Tertiary && map.network.nodes[node.index()].roads.len() == 1
                    }),
                    line: if forward { road.line.clone() } else { road.line.reversed() },
                    ends,
                    junctions: ends.map(|node| junction_of[node.index()]),
                    class: traits.class,
                    speed_limit_mps: traits.speed_limit_mps,
                    lanes,
                    first_lane: 0,
                    two_way: traits.lanes_forward > 0 && traits.lanes_backward > 0,
                    keeps_left: map.keeps_left,
                    tunnel: road.tunnel,
                    priority: if traits.roundabout { u8::MAX } else { traits.class as u8 },
                    signal: None,
                    activity,
                    turns: Vec::new(),
                    is_entry: true,
                });
            }
        }
        // Neighbours on the map become neighbours in memory.
        all.sort_by_cached_key(|edge| (edge.line.at(0.0).0 / TILE_M).to_array().map(|tiles| tiles.floor() as i64));
        let mut lane_count = 0;
        for edge in &mut all {
            (edge.first_lane, lane_count) = (lane_count, lane_count + usize::from(edge.lanes));
        }
        connect(&mut all, map.network.nodes.len());
        place_signals(&mut all, &map.graph);
        Self { all, lane_count, node_count: map.network.nodes.len(), junction_count: map.graph.junctions.len() }
    }

    pub(super) fn get(&self, edge: u32) -> &Edge {
        &self.all[edge as usize]
    }
}

/// Approaches along the axis of a junction's most important one share the first phase, and the rest the second.
fn place_signals(edges: &mut [Edge], graph: &StreetGraph) {
    let mut approaches = vec![Vec::new(); graph.junctions.len()];
    for (index, edge) in edges.iter().enumerate() {
        let entered = edge.junctions[1].filter(|&junction| edge.junctions[0] != Some(junction));
        if let Some(junction) = entered.filter(|junction| graph.junctions[junction.index()].signalised) {
            approaches[junction.index()].push(index);
        }
    }
    for (junction, approaches) in approaches.iter().enumerate() {
        let Some(&main) = approaches.iter().max_by_key(|&&edge| (edges[edge].class, edges[edge].lanes)) else {
            continue;
        };
        let (axis, main_class) = (edges[main].exit_direction(), edges[main].class);
        let is_main = |edge: &Edge| edge.exit_direction().dot(axis).abs() >= FRAC_1_SQRT_2;
        let has_equal = approaches.iter().any(|&edge| !is_main(&edges[edge]) && edges[edge].class == main_class);
        let change_s = CYCLE_S * if has_equal { 0.5 } else { 0.65 };
        for &edge in approaches {
            let (from_s, until_s) = if is_main(&edges[edge]) { (0.0, change_s) } else { (change_s, CYCLE_S) };
            edges[edge].signal = Some(Signal::new(JunctionId::new(junction), from_s, until_s));
        }
    }
}

/// Trips start and end where there are houses, if the map shows them. Through roads are busy anywhere.
fn activity(road: &Road, map: &StreetMap) -> f64 {
    if road.traits.class >= RoadClass::Trunk || !map.is_built_up() {
        return 1.0;
    }
    let spots = [0.1, 0.3, 0.5, 0.7, 0.9].map(|share| road.line.at(share * road.line.length_m()).0);
    let built_up =
        spots.iter().filter(|&&spot| map.walls.any_near(spot, HOUSE_REACH_M)).count() as f64 / spots.len() as f64;
    RURAL_ACTIVITY + (1.0 - RURAL_ACTIVITY) * built_up
}

fn connect(edges: &mut [Edge], node_count: usize) {
    let mut leaving = vec![Vec::new(); node_count];
    for (index, edge) in edges.iter().enumerate() {
        leaving[edge.ends[0].index()].push(index);
    }
    for from in 0..edges.len() {
        let edge = &edges[from];
        let degrees =
            |to: usize| edge.exit_direction().dot(edges[to].line.at(0.0).1).clamp(-1.0, 1.0).acos().to_degrees();
        let onward = &leaving[edge.ends[1].index()];
        let must_turn_round = edge.two_way && onward.iter().all(|&to| degrees(to) > U_TURN_DEGREES);
        let allowed = onward.iter().filter(|&&to| must_turn_round || degrees(to) <= U_TURN_DEGREES);
        let turns: Vec<Turn> =
            allowed.map(|&to| Turn { to: to as u32, speed_mps: turn_speed_mps(degrees(to)) }).collect();
        for turn in &turns {
            edges[turn.to as usize].is_entry = false;
        }
        edges[from].turns = turns;
    }
}

/// A right angle is taken at 20 km/h, and a slight bend at any speed.
fn turn_speed_mps(degrees: f64) -> f64 {
    if degrees < 25.0 { f64::INFINITY } else { 500.0 / degrees }
}
