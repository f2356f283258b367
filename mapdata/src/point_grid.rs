//! The nearest of many points. Protocols ask for it millions of times, and a grid answers several times as fast as an
//! R-tree does.

use crate::{Bounds, Point};

const CELL_M: f64 = 80.0;
/// Cells grow to keep a wide map within this many.
const MAX_CELLS: f64 = 4e6;
/// Rings of cells that are searched before the grid gives up.
const RINGS: i64 = 3;

#[derive(Debug, Default)]
pub(crate) struct PointGrid {
    origin: Point,
    cell_m: f64,
    size: [i64; 2],
    /// Where each cell starts in `points`, and one more entry for the end.
    starts: Vec<u32>,
    /// Each with its index among those that were given.
    points: Vec<(Point, usize)>,
}

impl PointGrid {
    pub(crate) fn new(points: impl Iterator<Item = Point>) -> Self {
        let mut points: Vec<(Point, usize)> = points.zip(0..).collect();
        let Some(bounds) = Bounds::of(points.iter().map(|(point, _)| *point)) else { return Self::default() };
        let cell_m = CELL_M.max((bounds.size().element_product() / MAX_CELLS).sqrt());
        let size = (bounds.size() / cell_m).to_array().map(|cells| cells as i64 + 1);
        let cell_of = |(point, _): &(Point, usize)| {
            let at = (*point - bounds.min) / cell_m;
            (at.y as i64 * size[0] + at.x as i64) as usize
        };
        points.sort_by_key(cell_of);
        let mut starts = vec![0; (size[0] * size[1]) as usize + 1];
        points.iter().for_each(|point| starts[cell_of(point) + 1] += 1);
        (1..starts.len()).for_each(|cell| starts[cell] += starts[cell - 1]);
        Self { origin: bounds.min, cell_m, size, starts, points }
    }

    /// The index of the nearest point and its distance, if that is within a few cells.
    #[inline]
    pub(crate) fn nearest(&self, point: Point) -> Option<(usize, f64)> {
        let at = (point - self.origin) / self.cell_m;
        let [column, row] = at.cmpge(Point::ZERO).all().then(|| [at.x as u32, at.y as u32].map(i64::from))?;
        (1..=RINGS).find_map(|ring| {
            let [west, east] = [column - ring, column + ring + 1].map(|column| column.clamp(0, self.size[0]));
            let mut best = (0, f64::INFINITY);
            for row in (row - ring).max(0)..(row + ring + 1).min(self.size[1]) {
                let [start, end] =
                    [west, east].map(|column| self.starts[(row * self.size[0] + column) as usize] as usize);
                for (other, index) in &self.points[start..end] {
                    let squared_m2 = other.distance_squared(point);
                    best = if squared_m2 < best.1 { (*index, squared_m2) } else { best };
                }
            }
            Some((best.0, best.1.sqrt())).filter(|(_, distance_m)| *distance_m <= ring as f64 * self.cell_m)
        })
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn nearest_equals_a_scan_wherever_there_is_an_answer() {
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
        let mut point = |size_m: f64| size_m * Point::new(rng.random::<f64>() - 0.5, rng.random::<f64>() - 0.5);
        let points: Vec<Point> = (0..200).map(|_| point(3000.0)).collect();
        let (grid, mut answered) = (PointGrid::new(points.iter().copied()), 0);
        for at in (0..2000).map(|_| point(3600.0)) {
            let scanned = points
                .iter()
                .map(|other| other.distance(at))
                .enumerate()
                .min_by(|one, other| one.1.total_cmp(&other.1));
            assert!(grid.nearest(at).is_none_or(|found| Some(found) == scanned));
            answered += usize::from(grid.nearest(at).is_some());
        }
        assert!(answered > 1200);
    }
}
