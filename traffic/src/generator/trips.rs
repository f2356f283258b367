//! Draws trips: an origin, and the quickest route to a destination a few minutes away.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;
use streetlink_mapdata::RoadClass;

use super::edges::{Edge, Edges, Turn};

/// A search stops after a number of edges drawn from this range, so a trip costs the same on a map of any size.
const SEARCHED_EDGES: std::ops::Range<usize> = 200..2000;
/// What a driver reckons with for a traffic light, a turn, and each vehicle that stands in a lane.
const SIGNAL_DELAY_S: f64 = 8.0;
const TURN_DELAY_S: f64 = 4.0;
const QUEUE_DELAY_S: f64 = 3.0;
/// A one-way road that crosses the map's border weighs more as the end of a trip, as if it went on for so many seconds' drive.
/// A motorway's hinterland is as long as a trip, so that it carries through traffic at its usual density.
const HINTERLAND_S: f64 = 30.0;
const MOTORWAY_HINTERLAND_S: f64 = 400.0;

pub(super) struct Trips {
    /// Running sums of each edge's weight as an origin.
    origin_sums: Vec<f64>,
    /// What the search needs of each edge, packed for the cache.
    costs: Vec<EdgeCost>,
    /// The turns of all edges, end to end: where each leads, and the delay that a driver reckons with for it.
    turns: Vec<(u32, f32)>,
    search: u32,
    /// The cost in milliseconds, and in the low half the edge.
    frontier: BinaryHeap<Reverse<u64>>,
}

struct EdgeCost {
    free_s: f32,
    destination_weight: f32,
    /// A running mean of the vehicles that stand in each of its lanes.
    queue: f32,
    /// Where its turns lie in those of all edges.
    turns: std::ops::Range<u32>,
    /// The search that last reached it, and the edge that it came from.
    reached_in: u32,
    came_from: u32,
}

impl Trips {
    pub(super) fn new(edges: &Edges) -> Self {
        Self::with(edges, false, |edge| edges.all[edge].turns.clone())
    }

    /// With through traffic on the two-way main roads that the border cuts off too. The second draws its routes backwards.
    pub(super) fn through(edges: &Edges) -> [Self; 2] {
        let mut ways_in = vec![Vec::new(); edges.all.len()];
        for (edge, to) in edges.all.iter().zip(0..) {
            edge.turns.iter().for_each(|turn| ways_in[turn.to as usize].push(Turn { to, ..*turn }));
        }
        let onward = |edge: usize| if edges.all[edge].is_cut[1] { Vec::new() } else { edges.all[edge].turns.clone() };
        let back = |edge: usize| if edges.all[edge].is_cut[0] { Vec::new() } else { ways_in[edge].clone() };
        [Self::with(edges, true, onward), Self::with(edges, true, back)]
    }

    fn with(edges: &Edges, is_through: bool, turns_of: impl Fn(usize) -> Vec<Turn>) -> Self {
        let origin_sums = edges.all.iter().scan(0.0, |sum, edge| {
            *sum += trip_end_weight(edge, edge.is_entry || is_through && edge.is_cut[0]);
            Some(*sum)
        });
        let mut turns = Vec::new();
        let cost = |(index, edge): (usize, &Edge)| EdgeCost {
            free_s: (edge.line.length_m() / edge.speed_limit_mps * travel_time_weight(edge.class)
                + edge.signal.map_or(0.0, |_| SIGNAL_DELAY_S)) as f32,
            destination_weight: trip_end_weight(edge, turns_of(index).is_empty()) as f32,
            queue: 0.0,
            turns: {
                let first = turns.len() as u32;
                turns.extend(
                    turns_of(index)
                        .iter()
                        .map(|turn| (turn.to, if turn.speed_mps.is_finite() { TURN_DELAY_S as f32 } else { 0.0 })),
                );
                first..turns.len() as u32
            },
            reached_in: 0,
            came_from: 0,
        };
        Self {
            origin_sums: origin_sums.collect(),
            costs: edges.all.iter().enumerate().map(cost).collect(),
            turns,
            search: 0,
            frontier: BinaryHeap::new(),
        }
    }

    /// Lets later trips avoid an edge on which `standing` vehicles wait in each lane.
    pub(super) fn observe_queue(&mut self, edge: usize, standing: f32) {
        self.costs[edge].queue += 0.2 * (standing - self.costs[edge].queue);
    }

    pub(super) fn draw_origin(&self, rng: &mut Xoshiro256PlusPlus) -> u32 {
        let pick = rng.random::<f64>() * self.origin_sums.last().copied().unwrap_or(0.0);
        self.origin_sums.partition_point(|&sum| sum <= pick).min(self.origin_sums.len() - 1) as u32
    }

    /// The edges of a trip from `origin`. The destination is drawn among those that the search reaches, so there is
    /// always a route, even where the border of an extract cuts a road off.
    pub(super) fn draw_route(&mut self, origin: u32, rng: &mut Xoshiro256PlusPlus) -> Vec<u32> {
        self.search += 1;
        self.frontier.clear();
        self.frontier.push(Reverse(origin.into()));
        self.costs[origin as usize].reached_in = self.search;
        let (mut destination, mut total_weight) = (origin, 0.0);
        for _ in 0..rng.random_range(SEARCHED_EDGES) {
            let Some(Reverse(entry)) = self.frontier.pop() else { break };
            let (cost_ms, edge) = ((entry >> 32) as u32, entry as u32);
            // Far destinations weigh more: short trips are walked.
            let weight = self.costs[edge as usize].destination_weight * cost_ms as f32;
            total_weight += weight;
            if rng.random::<f32>() * total_weight < weight {
                destination = edge;
            }
            for turn in self.costs[edge as usize].turns.clone() {
                let (to, turn_delay_s) = self.turns[turn as usize];
                // The first way into an edge is kept, which can miss the best one by the delay of a turn.
                let next = &mut self.costs[to as usize];
                if next.reached_in != self.search {
                    (next.reached_in, next.came_from) = (self.search, edge);
                    // Drivers judge times differently, which spreads them over parallel streets.
                    let judged_s = f64::from(next.free_s) * rng.random_range(0.75..1.25)
                        + f64::from(next.queue) * QUEUE_DELAY_S
                        + f64::from(turn_delay_s);
                    self.frontier.push(Reverse(
                        u64::from(cost_ms.saturating_add((1000.0 * judged_s) as u32)) << 32 | u64::from(to),
                    ));
                }
            }
        }
        let back = |&edge: &u32| (edge != origin).then(|| self.costs[edge as usize].came_from);
        let mut route: Vec<u32> = std::iter::successors(Some(destination), back).collect();
        route.reverse();
        route
    }
}

/// How likely a trip is to start or end on an edge. Almost nobody parks on a motorway.
fn trip_end_weight(edge: &Edge, at_border: bool) -> f64 {
    let kerb = if edge.class == RoadClass::Motorway || edge.tunnel.is_some() { 0.01 } else { 1.0 };
    let hinterland_s = if edge.class == RoadClass::Motorway { MOTORWAY_HINTERLAND_S } else { HINTERLAND_S };
    let beyond = if at_border { hinterland_s * edge.speed_limit_mps / edge.line.length_m().max(1.0) } else { 0.0 };
    edge.usual_vehicles() * (kerb + beyond)
}

/// How much longer a minute feels on a road of each class.
fn travel_time_weight(class: RoadClass) -> f64 {
    match class {
        RoadClass::Motorway | RoadClass::Trunk | RoadClass::Primary => 1.0,
        RoadClass::Secondary => 1.1,
        RoadClass::Tertiary => 1.3,
        RoadClass::Unclassified | RoadClass::Residential => 1.8,
        RoadClass::LivingStreet => 3.0,
    }
}
