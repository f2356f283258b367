//! The elevation of every road: smooth on the terrain, and on a bridge above what it crosses.

use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use super::gradients::{Gradients, Tie};
use super::model::Terrain;
use crate::buildings::crossing;
use crate::{Bounds, Point, Road, RoadId, RoadNetwork, StreetMap};

/// Heights are held about this far apart along a road.
const STEP_M: f64 = 10.0;
/// Roads that meet at a smaller turn are one route, and share their gradients.
const STRAIGHT_ON_DEG: f64 = 45.0;
/// The noise of a model is at least this share of its cell, and is taken to lie within these bounds. So SRTM has 2 to 3 m.
const NOISE_PER_CELL: f64 = 1.0 / 15.0;
const NOISE_M: [f64; 2] = [0.1, 3.0];
/// A roof or a clump of trees in the model is narrower than half of this.
const WIDEST_MEDIAN_M: f64 = 130.0;
/// Where two routes meet, the height of one counts as so many measurements of the other.
const TIE_WEIGHT: f64 = 10.0;
const TIE_ROUNDS: usize = 12;
/// From a road to the deck above it: about 5 m of headroom, and the deck itself.
const OVERPASS_M: f64 = 6.0;
/// A bridge passes through a higher building, and not over it.
const HIGHEST_UNDER_BRIDGE_M: f64 = 15.0;

/// By road. The heights are evenly spaced, with both ends among them. Without terrain there are none.
#[derive(Debug)]
pub(super) struct RoadLevels {
    heights_m: Vec<Vec<f32>>,
    /// How much a bridge is raised above those to clear what it crosses.
    lifts_m: Vec<f64>,
}

/// Roads that go straight on from each other, each with whether the route runs in its direction and where it starts.
struct Route {
    roads: Vec<(RoadId, bool, f64)>,
    length_m: f64,
    steps: usize,
}

pub(super) fn steps(length_m: f64) -> usize {
    ((length_m / STEP_M).ceil() as usize).max(1)
}

impl RoadLevels {
    pub(super) fn new(map: &StreetMap) -> Self {
        let heights_m = map.terrain.as_ref().map(|terrain| smooth(&map.network, terrain)).unwrap_or_default();
        let mut levels = Self { heights_m, lifts_m: vec![0.0; map.network.roads.len()] };
        levels.raise_bridges(map);
        levels
    }

    /// At a share of the road's length.
    pub(super) fn at(&self, road: RoadId, share: f64) -> f64 {
        let smooth_m = self.heights_m.get(road.index()).map_or(0.0, |heights_m| {
            let at = share * (heights_m.len() - 1) as f64;
            let index = (at as usize).min(heights_m.len() - 2);
            f64::from(heights_m[index]) + f64::from(heights_m[index + 1] - heights_m[index]) * (at - index as f64)
        });
        smooth_m + self.lifts_m[road.index()]
    }

    pub(super) fn has_lifts(&self) -> bool {
        self.lifts_m.iter().any(|&lift_m| lift_m > 0.0)
    }

    fn raise_bridges(&mut self, map: &StreetMap) {
        let network = &map.network;
        let mut bridges: Vec<RoadId> = (0..network.roads.len()).map(RoadId::new).collect();
        bridges.retain(|&road| network.road(road).traits.bridge_layer > 0);
        bridges.sort_by_key(|&road| network.road(road).traits.bridge_layer);
        let low_building = |(index, building): (usize, &crate::Building)| {
            building.height().filter(|height| height.top_m <= HIGHEST_UNDER_BRIDGE_M && building.blocks_radio)?;
            let Bounds { min, max } = Bounds::of(building.rings().flatten())?;
            Some(GeomWithData::new(Rectangle::from_corners(min.to_array(), max.to_array()), index))
        };
        let buildings = map.buildings.iter().enumerate().take_while(|_| !bridges.is_empty());
        let buildings = RTree::bulk_load(buildings.filter_map(low_building).collect());
        for id in bridges {
            let bridge = network.road(id);
            let level_m = |road: RoadId, at: Point| {
                let line = &network.road(road).line;
                self.at(road, line.project(at).0 / line.length_m().max(1e-9))
            };
            let mut lift_m: f64 = 0.0;
            for [start, end] in bridge.line.segments() {
                let (middle, reach_m) = (start.midpoint(end), start.distance(end) / 2.0 + 0.1);
                let meets = |segment: &[Point; 2]| Some(start.lerp(end, crossing(start, end, segment)?.0));
                for (other, segment) in network.segments_near(middle, reach_m) {
                    if let Some(at) = meets(&segment).filter(|_| passes_under(network.road(other), bridge)) {
                        lift_m = lift_m.max(level_m(other, at) + OVERPASS_M - level_m(id, at));
                    }
                }
                for near in buildings.locate_within_distance(middle.to_array(), reach_m * reach_m) {
                    let building = &map.buildings[near.data];
                    let at = building.rings().find_map(|ring| ring.array_windows().find_map(meets));
                    if let Some((at, height)) = at.zip(building.height()) {
                        let ground_m = map.terrain.as_ref().map_or(0.0, |terrain| terrain.height_m(at));
                        lift_m = lift_m.max(ground_m + height.top_m + 1.0 - level_m(id, at));
                    }
                }
            }
            self.lifts_m[id.index()] = lift_m;
        }
    }
}

fn passes_under(road: &Road, bridge: &Road) -> bool {
    road.traits.bridge_layer < bridge.traits.bridge_layer
        && !road.traits.underground
        && !road.ends.iter().any(|end| bridge.ends.contains(end))
}

fn smooth(network: &RoadNetwork, terrain: &Terrain) -> Vec<Vec<f32>> {
    let (routes, cell_m) = (routes(network), terrain.cell_m().max(STEP_M));
    let measured: Vec<(Vec<f64>, Vec<f64>)> =
        routes.iter().map(|route| route.measure(network, terrain, cell_m)).collect();
    let noise_m =
        noise_m(&measured, cell_m).max(NOISE_PER_CELL * terrain.cell_m().min(30.0)).clamp(NOISE_M[0], NOISE_M[1]);
    let reach = ((2.0 * cell_m).min(WIDEST_MEDIAN_M / 2.0) / STEP_M).round() as usize;
    let fit = |((heights_m, weights), route): ((Vec<f64>, _), &Route)| {
        Gradients::fit(running_median(&heights_m, reach), weights, route.turns(network, reach), reach, noise_m)
    };
    let mut lines: Vec<Gradients> = measured.into_iter().zip(&routes).map(fit).collect();

    // By road node: the routes that pass it, and at which of their steps.
    let mut meetings: Vec<Vec<(usize, f64)>> = vec![Vec::new(); network.nodes.len()];
    let nodes: Vec<Vec<(usize, f64)>> = routes.iter().map(|route| route.nodes(network)).collect();
    for (route, nodes) in nodes.iter().enumerate() {
        nodes.iter().for_each(|&(node, at)| meetings[node].push((route, at)));
    }
    for (route, nodes) in nodes.iter().enumerate().cycle().take(TIE_ROUNDS * routes.len()) {
        let others = nodes.iter().flat_map(|&(node, at)| meetings[node].iter().map(move |&other| (at, other)));
        let tie = |(at, (other, other_at)): (f64, (usize, f64))| Tie {
            at,
            height_m: lines[other].height_m(other_at),
            weight: TIE_WEIGHT,
        };
        let ties: Vec<Tie> = others.filter(|(_, (other, _))| *other != route).map(tie).collect();
        lines[route].refit(&ties);
    }

    let mut heights_m = vec![Vec::new(); network.roads.len()];
    for (route, line) in routes.iter().zip(&lines) {
        for &(road, is_forward, start_m) in &route.roads {
            let length_m = network.road(road).line.length_m();
            let height_m = |step: usize| {
                let share = step as f64 / steps(length_m) as f64;
                line.height_m(route.step_at(start_m + length_m * if is_forward { share } else { 1.0 - share })) as f32
            };
            heights_m[road.index()] = (0..=steps(length_m)).map(height_m).collect();
        }
    }
    heights_m
}

/// The deviation of the heights from the line between their neighbours two cells away, by its median.
fn noise_m(measured: &[(Vec<f64>, Vec<f64>)], cell_m: f64) -> f64 {
    let lag = (2.0 * cell_m / STEP_M).ceil() as usize;
    let bend = |heights_m: &[f64]| (heights_m[0] - 2.0 * heights_m[lag] + heights_m[2 * lag]).abs();
    let mut bends: Vec<f64> =
        measured.iter().flat_map(|(heights_m, _)| heights_m.windows(2 * lag + 1).map(bend)).collect();
    let Some(middle) = bends.len().checked_sub(1).map(|last| last / 2) else { return NOISE_M[1] };
    // Half of a normal distribution lies within 0.6745 deviations. A second difference has 6 times the variance, and
    // interpolating between four cells leaves about 2/3 of their deviation.
    *bends.select_nth_unstable_by(middle, f64::total_cmp).1 / 0.6745 / 6_f64.sqrt() * 1.5
}

/// It removes narrow peaks and leaves an even slope as it is.
fn running_median(values: &[f64], reach: usize) -> Vec<f64> {
    let mut window = Vec::new();
    let median = |index: usize| {
        let reach = reach.min(index).min(values.len() - 1 - index);
        values[index - reach..=index + reach].clone_into(&mut window);
        *window.select_nth_unstable_by(reach, f64::total_cmp).1
    };
    (0..values.len()).map(median).collect()
}

fn routes(network: &RoadNetwork) -> Vec<Route> {
    // By road and end: the road and the end that it goes on with.
    let mut next: Vec<[Option<(RoadId, usize)>; 2]> = vec![[None; 2]; network.roads.len()];
    for (index, node) in network.nodes.iter().enumerate() {
        let mut arms: Vec<(RoadId, usize)> = node.roads.iter().flat_map(|&road| [(road, 0), (road, 1)]).collect();
        arms.retain(|&(road, end)| network.road(road).ends[end].index() == index);
        arms.sort_unstable();
        arms.dedup();
        let heading = |(road, end): (RoadId, usize)| {
            let line = &network.road(road).line;
            (line.at(if end == 0 { STEP_M } else { line.length_m() - STEP_M }).0 - node.position).normalize_or_zero()
        };
        let pairs =
            arms.iter().flat_map(|&one| arms.iter().filter(move |&&other| other > one).map(move |&other| (one, other)));
        let mut pairs: Vec<_> = pairs.map(|(one, other)| (heading(one).dot(heading(other)), one, other)).collect();
        pairs.sort_by(|one, other| one.0.total_cmp(&other.0));
        for (cosine, one, other) in pairs {
            let is_free = |(road, end): (RoadId, usize)| next[road.index()][end].is_none();
            if is_free(one) && is_free(other) && (arms.len() == 2 || -cosine >= STRAIGHT_ON_DEG.to_radians().cos()) {
                (next[one.0.index()][one.1], next[other.0.index()][other.1]) = (Some(other), Some(one));
            }
        }
    }
    let arms = || (0..network.roads.len()).flat_map(|road| [0, 1].map(|end| (RoadId::new(road), end)));
    let (mut is_taken, mut routes) = (vec![false; network.roads.len()], Vec::new());
    // What is left after the routes that have an end are rings.
    for first in arms().filter(|(road, end)| next[road.index()][*end].is_none()).chain(arms()) {
        let (mut route, mut arm) = (Route { roads: Vec::new(), length_m: 0.0, steps: 0 }, Some(first));
        while let Some((road, end)) = arm.filter(|(road, _)| !std::mem::replace(&mut is_taken[road.index()], true)) {
            route.roads.push((road, end == 0, route.length_m));
            route.length_m += network.road(road).line.length_m();
            arm = next[road.index()][1 - end];
        }
        routes.extend((!route.roads.is_empty()).then(|| Route { steps: steps(route.length_m), ..route }));
    }
    routes
}

impl Route {
    fn step_at(&self, offset_m: f64) -> f64 {
        self.steps as f64 * offset_m / self.length_m.max(1e-9)
    }

    /// The place of a step, and the road there.
    fn place<'a>(&self, network: &'a RoadNetwork, step: usize) -> (Point, &'a Road) {
        let offset_m = step as f64 * self.length_m / self.steps as f64;
        let (road, is_forward, start_m) = self.roads[self.roads.partition_point(|road| road.2 <= offset_m).max(1) - 1];
        let (road, along_m) = (network.road(road), offset_m - start_m);
        (road.line.at(if is_forward { along_m } else { road.line.length_m() - along_m }).0, road)
    }

    /// The terrain's height at each step, and how many of its cells that stands for. A bridge or a tunnel has none.
    fn measure(&self, network: &RoadNetwork, terrain: &Terrain, cell_m: f64) -> (Vec<f64>, Vec<f64>) {
        let cells = self.length_m / self.steps as f64 / cell_m;
        let measure = |(at, Road { traits, .. }): (Point, &Road)| {
            (terrain.height_m(at), if traits.underground || traits.bridge_layer > 0 { 0.0 } else { cells })
        };
        (0..=self.steps).map(|step| measure(self.place(network, step))).unzip()
    }

    /// The steps at which it does not go straight on, more than `apart` from each other and from its ends.
    fn turns(&self, network: &RoadNetwork, apart: usize) -> Vec<usize> {
        let (points, apart): (Vec<Point>, _) =
            ((0..=self.steps).map(|step| self.place(network, step).0).collect(), apart.max(2));
        let turn = |&[before, _, at, _, after]: &[Point; 5]| (at - before).angle_to(after - at).abs();
        let turns: Vec<f64> = [0.0; 2].into_iter().chain(points.array_windows().map(turn)).chain([0.0; 2]).collect();
        let is_sharpest = |&step: &usize| {
            turns[step] > STRAIGHT_ON_DEG.to_radians()
                && turns[step - apart..step].iter().all(|&other| other < turns[step])
                && turns[step..=step + apart].iter().all(|&other| other <= turns[step])
        };
        (apart..self.steps.saturating_sub(apart)).filter(is_sharpest).collect()
    }

    /// The index of each of its road nodes, and the step there.
    fn nodes(&self, network: &RoadNetwork) -> Vec<(usize, f64)> {
        let node = |road: RoadId, end: bool| network.road(road).ends[usize::from(end)].index();
        let starts =
            self.roads.iter().map(|&(road, is_forward, start_m)| (node(road, !is_forward), self.step_at(start_m)));
        starts
            .chain(self.roads.last().map(|&(road, is_forward, _)| (node(road, is_forward), self.steps as f64)))
            .collect()
    }
}
