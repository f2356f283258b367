//! The geometry of the area that a warning is for.

use geo::{Distance, Euclidean};
use streetlink_mapdata::Point;

use crate::shared::wire;

/// The area that a warning is for.
#[derive(Clone, Debug, PartialEq)]
pub enum Zone {
    Circle { centre: Point, radius_m: f64 },
    Polygon(geo::Polygon),
}

impl Zone {
    pub fn polygon(corners: &[Point]) -> Self {
        Self::Polygon(geo::Polygon::new(corners.iter().map(|corner| corner.to_array()).collect(), Vec::new()))
    }

    /// 0 within it.
    pub fn distance_m(&self, position: Point) -> f64 {
        match self {
            Self::Circle { centre, radius_m } => (centre.distance(position) - radius_m).max(0.0),
            Self::Polygon(polygon) => Euclidean.distance(&geo::Point::new(position.x, position.y), polygon),
        }
    }

    pub fn contains(&self, position: Point) -> bool {
        self.distance_m(position) == 0.0
    }

    /// A point well inside it. `None` if it has no extent.
    pub fn middle(&self) -> Option<Point> {
        use geo::{Area, Centroid, InteriorPoint};
        match self {
            Self::Circle { centre, .. } => Some(*centre),
            Self::Polygon(polygon) if polygon.unsigned_area() < 1.0 => None,
            Self::Polygon(polygon) => {
                let centroid = Some(Point::from(polygon.centroid()?.x_y())).filter(|centroid| self.contains(*centroid));
                centroid.or_else(|| Some(polygon.interior_point()?.x_y().into()))
            }
        }
    }

    /// Whether its edge crosses itself, which leaves open what is inside.
    pub fn is_tangled(&self) -> bool {
        matches!(self, Self::Polygon(polygon) if !geo::Validation::is_valid(polygon))
    }

    /// Its edge, which ends where it starts.
    pub fn outline(&self) -> Vec<Point> {
        match self {
            Self::Circle { centre, radius_m } => (0..=90)
                .map(|step| *centre + *radius_m * Point::from_angle((4.0 * f64::from(step)).to_radians()))
                .collect(),
            Self::Polygon(polygon) => polygon.exterior().coords().map(|corner| corner.x_y().into()).collect(),
        }
    }

    pub(crate) fn bytes(&self) -> u32 {
        match self {
            Self::Circle { .. } => wire::POSITION + 2,
            Self::Polygon(polygon) => wire::POSITION * polygon.exterior().0.len().saturating_sub(1) as u32,
        }
    }
}
