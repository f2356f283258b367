//! Street corridors: the stand-in for buildings on a map that has none.

use std::ops::{ControlFlow, Range};

use crate::segment_grid::SegmentGrid;
use crate::{Point, RoadNetwork};

/// All ground within half a corridor's width of a surface road's centre line.
#[derive(Debug)]
pub struct Corridors {
    grid: SegmentGrid,
    radius_m: f64,
}

impl Corridors {
    pub fn new(network: &RoadNetwork, width_m: f64) -> Self {
        let surface = network.roads.iter().filter(|road| road.tunnel.is_none());
        let segments: Vec<[Point; 2]> = surface.flat_map(|road| road.line.segments()).collect();
        Self { grid: SegmentGrid::new(&segments, width_m.max(40.0), width_m / 2.0), radius_m: width_m / 2.0 }
    }

    /// Whether the whole line stays inside the corridors.
    pub fn contain(&self, from: Point, to: Point) -> bool {
        // A millimetre gives a line of no length a direction.
        let to = if from == to { to + Point::X * 1e-3 } else { to };
        let mut covered = 0.0;
        let _ = self.grid.walk(from, to, |segments, part| {
            while covered < part.end.min(1.0) {
                let spans = segments.iter().map(|&segment| span_near(from, to, segment, self.radius_m));
                let farthest = spans.filter(|span| span.start <= covered).fold(covered, |end, span| span.end.max(end));
                if farthest <= covered {
                    return ControlFlow::Break(());
                }
                covered = farthest;
            }
            if covered >= 1.0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        covered >= 1.0
    }
}

/// The part of the line (0 at `from`, 1 at `to`) within `radius_m` of a segment: a box with a disc at each end.
fn span_near(from: Point, to: Point, [start, end]: [Point; 2], radius_m: f64) -> Range<f64> {
    const NOWHERE: Range<f64> = f64::INFINITY..f64::NEG_INFINITY;
    let along = to - from;
    let disc = |centre: Point| {
        let nearest = (centre - from).dot(along) / along.length_squared();
        let slack = radius_m * radius_m - centre.distance_squared(from + along * nearest);
        let half = (slack / along.length_squared()).sqrt();
        if slack >= 0.0 { nearest - half..nearest + half } else { NOWHERE }
    };
    let slab = |axis: Point, low: f64, high: f64| {
        let [first, second] = [low, high].map(|edge| (edge - (from - start).dot(axis)) / along.dot(axis));
        first.min(second)..first.max(second)
    };
    let body = (end - start).try_normalize().map_or(NOWHERE, |axis| {
        let (lengthwise, across) = (slab(axis, 0.0, start.distance(end)), slab(axis.perp(), -radius_m, radius_m));
        lengthwise.start.max(across.start)..lengthwise.end.min(across.end)
    });
    let parts = [disc(start), disc(end), body].into_iter().filter(|part| !part.is_empty());
    parts.fold(NOWHERE, |all, part| all.start.min(part.start)..all.end.max(part.end))
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::geometry::distance_to_segment;
    use crate::{RoadTraits, Way};

    #[test]
    fn containment_agrees_with_sampling_the_line() {
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(2);
        let mut point = |size: f64| Point::new(rng.random_range(-size..size), rng.random_range(-size..size));
        let mut roads: Vec<[Point; 2]> = (0..25).map(|_| [point(300.0), point(300.0)]).collect();
        roads.push([Point::new(-300.0, 0.0), Point::new(300.0, 0.0)]);
        let ways: Vec<Way> = roads.iter().map(|road| Way::through(road, RoadTraits::default())).collect();
        let corridors = Corridors::new(&RoadNetwork::new(&ways), 30.0);
        assert!(corridors.contain(Point::new(-200.0, 3.0), Point::new(200.0, 3.0)));
        let mut contained = 0;
        for _ in 0..1000 {
            let from = point(350.0);
            let to = from + point(60.0);
            let clearance = |at| roads.iter().map(|&road| distance_to_segment(at, road)).fold(f64::MAX, f64::min);
            let worst_m = (0..=400).map(|step| clearance(from.lerp(to, f64::from(step) / 400.0))).fold(0.0, f64::max);
            if (worst_m - 15.0).abs() > 0.15 {
                assert_eq!(corridors.contain(from, to), worst_m < 15.0, "{from} {to}");
                contained += usize::from(worst_m < 15.0);
            }
        }
        assert!(contained > 100);
    }
}
