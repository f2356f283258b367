//! A grid of squares whose contents are worked out when they are first asked for, and then shared by all threads.

use std::sync::OnceLock;

use crate::{Bounds, Point};

/// Squares grow beyond their wanted size to keep a wide map within this many.
const MAX_SQUARES: f64 = 2e6;

#[derive(Debug)]
pub struct LazyGrid<T> {
    origin: Point,
    side_m: f64,
    per_m: f64,
    size: [usize; 2],
    squares: Vec<OnceLock<T>>,
}

impl<T> LazyGrid<T> {
    pub fn new(bounds: Bounds, side_m: f64) -> Self {
        let side_m = side_m.max((bounds.size().element_product() / MAX_SQUARES).sqrt());
        let size = (bounds.size() / side_m).to_array().map(|squares| squares as usize + 1);
        let squares = std::iter::repeat_with(OnceLock::new).take(size[0] * size[1]).collect();
        Self { origin: bounds.min, side_m, per_m: 1.0 / side_m, size, squares }
    }

    pub fn side_m(&self) -> f64 {
        self.side_m
    }

    /// The content of the square at a point, and where in the square that lies, from 0 up to 1. `None` outside the grid.
    #[inline]
    pub fn get(&self, point: Point, make: impl FnOnce(Bounds) -> T) -> Option<(&T, Point)> {
        let at = (point - self.origin) * self.per_m;
        let [column, row] = [at.x as i32, at.y as i32];
        if !(at.x >= 0.0 && at.y >= 0.0 && (column as usize) < self.size[0] && (row as usize) < self.size[1]) {
            return None;
        }
        let corner = Point::new(column.into(), row.into());
        let content = self.squares[row as usize * self.size[0] + column as usize].get_or_init(|| {
            let min = self.origin + corner * self.side_m;
            make(Bounds { min, max: min + self.side_m })
        });
        Some((content, at - corner))
    }
}
