//! The three forwarding areas of area-based suppression (Füßler et al. 2003, §3.2.2).

use std::f64::consts::FRAC_PI_6;

use streetlink_mapdata::Point;

/// A part of the forwarder's range in which all nodes with progress are within range of each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Area {
    /// As wide as the range, with one corner at the forwarder and the opposite arc toward the destination.
    Reuleaux,
    Left,
    Right,
}

impl Area {
    pub fn of(position: Point, forwarder: Point, target: Point, range_m: f64) -> Self {
        let axis = (target - forwarder).normalize_or(Point::X);
        // Fading can carry a frame beyond the nominal range; such a node counts as standing on its rim.
        let offset = ((position - forwarder) / range_m).clamp_length_max(1.0);
        if [FRAC_PI_6, -FRAC_PI_6].iter().all(|&angle| offset.distance(axis.rotate(Point::from_angle(angle))) <= 1.0) {
            Self::Reuleaux
        } else if axis.perp_dot(offset) > 0.0 {
            Self::Left
        } else {
            Self::Right
        }
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    #[test]
    fn each_area_is_within_range_of_itself_and_the_first_is_as_large_as_a_reuleaux_triangle() {
        let target = Point::new(-12.0, 16.0);
        let square = (0..40_000).map(|cell| (Point::new(f64::from(cell % 200), f64::from(cell / 200)) - 99.5) / 100.0);
        let ahead: Vec<Point> = square.filter(|point| point.length() <= 1.0 && point.distance(target) < 20.0).collect();
        for area in [Area::Reuleaux, Area::Left, Area::Right] {
            let inside: Vec<Point> =
                ahead.iter().copied().filter(|&point| Area::of(point, Point::ZERO, target, 1.0) == area).collect();
            assert!(inside.iter().all(|one| inside.iter().all(|other| one.distance(*other) <= 1.0)));
            if area == Area::Reuleaux {
                assert!((4.0 * inside.len() as f64 / 40_000.0 - (PI - 3f64.sqrt()) / 2.0).abs() < 0.002);
            }
        }
    }
}
