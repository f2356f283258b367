//! The routes among which the counts choose, and the drawing of trips from them.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::matching::Matched;
use crate::generator::edges::Edges;
use crate::generator::trips::Trips;

/// So many routes are drawn for each edge of the map, within these bounds.
const ROUTES_PER_EDGE: usize = 6;
const ROUTES: std::ops::RangeInclusive<usize> = 6000..=40_000;
/// A count that fewer routes pass gets more of its own.
const LEAST_PASSING: usize = 20;
/// In ordinary traffic, a trip takes so many times as long as at the speed limits.
const USUAL_DELAY: f64 = 1.5;

pub(in crate::generator) struct Route {
    pub(in crate::generator) edges: Vec<u32>,
    /// Where on the first edge it starts, and where on the last it ends.
    pub(in crate::generator) from_m: f64,
    pub(in crate::generator) to_m: f64,
    pub(super) length_m: f64,
    free_s: f64,
    /// As the road classes alone suggest.
    pub(super) flow_vph: f64,
}

impl Route {
    fn new(route: Vec<u32>, weight: f64, edges: &Edges, rng: &mut Xoshiro256PlusPlus) -> Self {
        let (first, last) = (edges.get(route[0]), edges.get(route[route.len() - 1]));
        let from_m = if first.is_entry || first.is_cut[0] { 0.0 } else { rng.random::<f64>() * first.line.length_m() };
        let is_to_the_end = last.turns.is_empty() || last.is_cut[1] || route.len() == 1;
        let to_m = last.line.length_m() * if is_to_the_end { 1.0 } else { rng.random() };
        let sum = |value: &dyn Fn(u32, f64) -> f64| {
            let whole: f64 = route.iter().map(|&edge| value(edge, edges.get(edge).line.length_m())).sum();
            whole - value(route[0], from_m) - value(route[route.len() - 1], last.line.length_m() - to_m)
        };
        let (length_m, free_s) =
            (sum(&|_, length_m| length_m), sum(&|edge, length_m| length_m / edges.get(edge).speed_limit_mps));
        Self { edges: route, from_m, to_m, length_m, free_s, flow_vph: weight }
    }
}

/// The routes, and for each count those that pass it. A route that passes it in both directions is listed twice.
pub(super) fn draw(
    edges: &Edges,
    counts: &[Matched],
    usual_vehicles: usize,
    rng: &mut Xoshiro256PlusPlus,
) -> (Vec<Route>, Vec<Vec<u32>>) {
    let [mut onward, mut back] = Trips::through(edges);
    let mut routes = Vec::new();
    for _ in 0..(ROUTES_PER_EDGE * edges.all.len()).clamp(*ROUTES.start(), *ROUTES.end()) {
        let origin = onward.draw_origin(rng);
        routes.push(Route::new(onward.draw_route(origin, rng), 1.0, edges, rng));
    }
    let passed = passing(edges, counts, &routes);
    let scarce: Vec<&Matched> = counts
        .iter()
        .zip(&passed)
        .filter(|(count, routes)| routes.len() < LEAST_PASSING && count.flow_vph > 0.0)
        .map(|(count, _)| count)
        .collect();
    let more = (ROUTES.end() / scarce.len().max(1)).clamp(2, LEAST_PASSING);
    for &(edge, _) in scarce.iter().flat_map(|count| count.spots.iter().cycle().take(more)) {
        let (before, after) = (back.draw_route(edge, rng), onward.draw_route(edge, rng));
        // The two halves must not meet again, as they would in a drive round the block.
        let ends: Vec<_> = after.iter().map(|&edge| edges.get(edge).ends[1]).collect();
        let kept = before.iter().skip(1).take_while(|&&edge| !ends.contains(&edges.get(edge).ends[0])).count();
        let route = before[1..=kept].iter().rev().chain(&after).copied().collect();
        routes.push(Route::new(route, 1.0 / more as f64, edges, rng));
    }
    let scale = usual_vehicles as f64 * 3600.0
        / routes.iter().map(|route| route.flow_vph * route.free_s * USUAL_DELAY).sum::<f64>();
    routes.iter_mut().for_each(|route| route.flow_vph *= scale);
    let passed = passing(edges, counts, &routes);
    (routes, passed)
}

fn passing(edges: &Edges, counts: &[Matched], routes: &[Route]) -> Vec<Vec<u32>> {
    let (mut on_edge, mut passed) = (vec![Vec::new(); edges.all.len()], vec![Vec::new(); counts.len()]);
    for (index, count) in counts.iter().enumerate() {
        count.spots.iter().for_each(|&(edge, offset_m)| on_edge[edge as usize].push((index, offset_m)));
    }
    for (route, index) in routes.iter().zip(0..) {
        for (leg, &edge) in route.edges.iter().enumerate() {
            let is_passed = |offset_m: f64| {
                (leg > 0 || route.from_m <= offset_m) && (leg + 1 < route.edges.len() || offset_m <= route.to_m)
            };
            on_edge[edge as usize]
                .iter()
                .filter(|(_, offset_m)| is_passed(*offset_m))
                .for_each(|&(count, _)| passed[count].push(index));
        }
    }
    passed
}

/// Routes with their fitted flows.
pub(in crate::generator) struct Demand {
    pub(in crate::generator) routes: Vec<Route>,
    /// Running sums of their flows, and of the vehicles that those keep on the road at the speed limits.
    sums: [Vec<f64>; 2],
    /// The share of their usual speed that its drivers want.
    pub(in crate::generator) pace: f64,
}

impl Demand {
    pub(super) fn new(routes: Vec<Route>, flows_vph: &[f64]) -> Self {
        let sums = |weight: fn(&Route) -> f64| {
            let parts = routes.iter().zip(flows_vph).map(|(route, flow_vph)| flow_vph * weight(route));
            parts.scan(0.0, |sum, part| Some(std::mem::replace(sum, *sum + part) + part)).collect()
        };
        Self { sums: [sums(|_| 1.0), sums(|route| route.free_s / 3600.0)], routes, pace: 1.0 }
    }

    pub(super) fn free_vehicles(&self) -> f64 {
        self.sums[1].last().copied().unwrap_or_default()
    }

    /// The route of a trip that starts, or of one that is under way at a random moment.
    pub(in crate::generator) fn draw(&self, is_under_way: bool, rng: &mut Xoshiro256PlusPlus) -> usize {
        let sums = &self.sums[usize::from(is_under_way)];
        let pick = rng.random::<f64>() * sums.last().copied().unwrap_or_default();
        sums.partition_point(|&sum| sum <= pick).min(sums.len() - 1)
    }
}
