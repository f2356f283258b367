//! Plane geometry in metres: x runs east and y north.

use serde::{Deserialize, Serialize};

use crate::TunnelId;

/// A position or a direction on the local plane.
pub type Point = glam::DVec2;

/// A position, at the surface or in a tunnel.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Place {
    pub position: Point,
    pub tunnel: Option<TunnelId>,
}

impl Place {
    pub fn surface(position: Point) -> Self {
        Self { position, tunnel: None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bounds {
    pub min: Point,
    pub max: Point,
}

impl Bounds {
    /// `None` if there are no points.
    pub fn of(points: impl IntoIterator<Item = Point>) -> Option<Self> {
        let mut points = points.into_iter();
        let first = points.next()?;
        Some(points.fold(Self { min: first, max: first }, Self::grown))
    }

    /// With `point` inside.
    pub fn grown(self, point: Point) -> Self {
        Self { min: self.min.min(point), max: self.max.max(point) }
    }

    pub fn size(self) -> Point {
        self.max - self.min
    }

    pub fn centre(self) -> Point {
        self.min.midpoint(self.max)
    }

    pub fn padded(self, margin_m: f64) -> Self {
        Self { min: self.min - margin_m, max: self.max + margin_m }
    }

    pub fn contains(self, point: Point) -> bool {
        self.intersects(Self { min: point, max: point })
    }

    pub fn intersects(self, other: Self) -> bool {
        self.min.cmple(other.max).all() && other.min.cmple(self.max).all()
    }
}

/// The distance from `point` to the nearest point of a segment.
#[inline]
/// Between which shares of its length a segment is inside (Liang and Barsky).
pub(crate) fn shares_within(bounds: Bounds, [from, to]: [Point; 2]) -> Option<[f64; 2]> {
    let (mut enters, mut leaves) = (0.0_f64, 1.0_f64);
    for axis in 0..2 {
        let (step, edges) = (to[axis] - from[axis], [bounds.min[axis], bounds.max[axis]]);
        if step != 0.0 {
            let [low, high] = edges.map(|edge| (edge - from[axis]) / step);
            (enters, leaves) = (enters.max(low.min(high)), leaves.min(low.max(high)));
        } else if !(edges[0]..=edges[1]).contains(&from[axis]) {
            return None;
        }
    }
    (enters < leaves).then_some([enters, leaves])
}

pub fn distance_to_segment(point: Point, segment: [Point; 2]) -> f64 {
    point.distance(nearest_on_segment(point, segment))
}

#[inline]
pub fn nearest_on_segment(point: Point, [start, end]: [Point; 2]) -> Point {
    let along = end - start;
    start + along * ((point - start).dot(along) / along.length_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0)
}

/// A line through two or more points that knows the distance along it to each.
#[derive(Clone, Debug, PartialEq)]
pub struct Polyline {
    points: Vec<Point>,
    offsets_m: Vec<f64>,
    length_m: f64,
}

impl Polyline {
    /// Repeated points are dropped. With fewer than two different ones, the line has no length.
    pub fn new(mut points: Vec<Point>) -> Self {
        points.dedup();
        points.resize(points.len().max(2), points.first().copied().unwrap_or_default());
        let mut offsets_m = vec![0.0];
        offsets_m.extend(points.windows(2).scan(0.0, |offset_m, pair| {
            *offset_m += pair[0].distance(pair[1]);
            Some(*offset_m)
        }));
        Self { points, length_m: offsets_m[offsets_m.len() - 1], offsets_m }
    }

    pub fn points(&self) -> &[Point] {
        &self.points
    }

    pub fn segments(&self) -> impl Iterator<Item = [Point; 2]> {
        self.points.windows(2).map(|pair| [pair[0], pair[1]])
    }

    pub fn length_m(&self) -> f64 {
        self.length_m
    }

    pub fn reversed(&self) -> Self {
        Self::new(self.points.iter().rev().copied().collect())
    }

    /// The position and the unit direction at a distance along the line, which is clamped to its ends.
    pub fn at(&self, offset_m: f64) -> (Point, Point) {
        let offset_m = offset_m.clamp(0.0, self.length_m());
        let end = self.offsets_m.partition_point(|&other| other <= offset_m).clamp(1, self.points.len() - 1);
        let segment_m = (self.offsets_m[end] - self.offsets_m[end - 1]).max(f64::MIN_POSITIVE);
        let direction = (self.points[end] - self.points[end - 1]) / segment_m;
        (self.points[end - 1] + direction * (offset_m - self.offsets_m[end - 1]), direction)
    }

    /// How far along the line its nearest point to `point` lies, and how far that is from `point`.
    pub fn project(&self, point: Point) -> (f64, f64) {
        let mut best = (0, self.points[0], f64::INFINITY);
        for (index, nearest) in self.segments().map(|segment| nearest_on_segment(point, segment)).enumerate() {
            if nearest.distance_squared(point) < best.2 {
                best = (index, nearest, nearest.distance_squared(point));
            }
        }
        ((self.offsets_m[best.0] + self.points[best.0].distance(best.1)).min(self.length_m()), best.2.sqrt())
    }

    /// The distances along the line of the few inner points that keep it within `tolerance_m` (Douglas and Peucker).
    pub fn bends_m(&self, tolerance_m: f64) -> Vec<f64> {
        let line: geo::LineString = self.points.iter().map(Point::to_array).collect();
        let kept = geo::Simplify::simplify_idx(&line, tolerance_m);
        kept.into_iter()
            .filter(|&index| index > 0 && index + 1 < self.points.len())
            .map(|index| self.offsets_m[index])
            .collect()
    }

    /// The points of the part between two distances along the line.
    pub fn between(&self, from_m: f64, to_m: f64) -> Vec<Point> {
        let inner =
            self.points.iter().zip(&self.offsets_m).filter(|(_, offset_m)| from_m < **offset_m && **offset_m < to_m);
        [self.at(from_m).0].into_iter().chain(inner.map(|(point, _)| *point)).chain([self.at(to_m).0]).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn distances_along_a_polyline_go_round_its_corners() {
        let corner = Point::new(30.0, 0.0);
        let line = Polyline::new(vec![Point::ZERO, corner, corner, Point::new(30.0, 40.0)]);
        assert_eq!(line.length_m(), 70.0);
        assert_eq!(line.at(40.0), (Point::new(30.0, 10.0), Point::Y));
        assert_eq!((line.project(Point::new(33.0, 10.0)), line.bends_m(5.0)), ((40.0, 3.0), vec![30.0]));
        assert_eq!(line.at(99.0).0, Point::new(30.0, 40.0));
        assert_eq!(line.between(20.0, 35.0), [Point::new(20.0, 0.0), corner, Point::new(30.0, 5.0)]);
    }

    #[test]
    fn polyline_of_one_point_has_no_length() {
        assert_eq!(Polyline::new(vec![Point::ONE]).at(5.0), (Point::ONE, Point::ZERO));
    }
}
