//! Woods, which weaken a signal that passes through them.

use geo::MultiPolygon;

use crate::{Bounds, Point};

#[derive(Clone, Debug)]
pub struct Wood {
    /// Every outline and clearing, each ending on its first point.
    rings: Vec<Vec<Point>>,
    bounds: Bounds,
}

impl Wood {
    /// Maps do not give the height of trees. This is a guess for a grown stand.
    pub const HEIGHT_M: f64 = 15.0;

    /// `None` if it has no points.
    pub fn new(rings: Vec<Vec<Point>>) -> Option<Self> {
        Some(Self { bounds: Bounds::of(rings.iter().flatten().copied())?, rings })
    }

    pub(crate) fn of_shape(shape: &MultiPolygon) -> Option<Self> {
        let rings = shape.iter().flat_map(|polygon| [polygon.exterior()].into_iter().chain(polygon.interiors()));
        Self::new(rings.map(|ring| ring.coords().map(|at| Point::new(at.x, at.y)).collect()).collect())
    }

    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    pub fn edges(&self) -> impl Iterator<Item = [Point; 2]> {
        self.rings.iter().flat_map(|ring| ring.array_windows().copied())
    }
}
