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

    /// The content of the square at a point, and where in the square that lies, from 0 up to 1. `None` outside the grid.
    #[inline]
    pub fn get(&self, point: Point, make: impl FnOnce(Bounds) -> T) -> Option<(&T, Point)> {
        let at = (point - self.origin) * self.per_m;
        let [column, row] = [at.x as i32, at.y as i32];
        if !(at.x >= 0.0 && at.y >= 0.0 && (column as usize) < self.size[0] && (row as usize) < self.size[1]) {
            return None;
        }
        Some((self.square([column, row], make), at - Point::new(column.into(), row.into())))
    }

    /// Whether the content of every square that a box touches `passes`. It is false if those are more than `most`.
    #[inline]
    pub fn all_in(&self, bounds: Bounds, most: i32, make: impl Fn(Bounds) -> T, passes: impl Fn(&T) -> bool) -> bool {
        let square = |point: Point, axis: usize| {
            (((point[axis] - self.origin[axis]) * self.per_m) as i32).clamp(0, self.size[axis] as i32 - 1)
        };
        let [west, south, east, north] =
            [square(bounds.min, 0), square(bounds.min, 1), square(bounds.max, 0), square(bounds.max, 1)];
        (east + 1 - west) * (north + 1 - south) <= most
            && (south..north + 1).all(|row| (west..east + 1).all(|column| passes(self.square([column, row], &make))))
    }

    #[inline]
    fn square(&self, [column, row]: [i32; 2], make: impl FnOnce(Bounds) -> T) -> &T {
        self.squares[row as usize * self.size[0] + column as usize].get_or_init(|| {
            let min = self.origin + Point::new(column.into(), row.into()) * self.side_m;
            make(Bounds { min, max: min + self.side_m })
        })
    }
}
