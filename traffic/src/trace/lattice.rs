//! A smooth map projection made fast: computed at the corners of small cells, and interpolated within them.

use rustc_hash::FxHashMap;
use streetlink_mapdata::Point;

/// Fixes that are scattered over the globe would otherwise fill the memory with cells.
const MAX_CELLS: usize = 200_000;

type Corners = Option<[Point; 4]>;

/// With cells of 200 m, the error is under 2 mm.
pub(super) struct Lattice<F> {
    exact: F,
    cell: f64,
    cells: FxHashMap<(i64, i64), Corners>,
    /// The low corner of the latest cell, in cells.
    latest: (Point, Corners),
}

impl<F: Fn(Point) -> Option<Point>> Lattice<F> {
    /// `cell` is in the units that `exact` takes.
    pub(super) fn new(cell: f64, exact: F) -> Self {
        Self { exact, cell, cells: FxHashMap::default(), latest: (Point::NAN, None) }
    }

    #[inline]
    pub(super) fn at(&mut self, point: Point) -> Option<Point> {
        let scaled = point / self.cell;
        let mut share = scaled - self.latest.0;
        if !(share.cmpge(Point::ZERO) & share.cmplt(Point::ONE)).all() {
            self.enter(scaled.floor());
            share = scaled - self.latest.0;
        }
        let Some([low, east, north, far]) = self.latest.1 else { return (self.exact)(point) };
        Some(low.lerp(east, share.x).lerp(north.lerp(far, share.x), share.y))
    }

    fn enter(&mut self, low: Point) {
        if self.cells.len() >= MAX_CELLS {
            self.cells.clear();
        }
        let corners = self.cells.entry((low.x as i64, low.y as i64)).or_insert_with(|| {
            let corner = |step: Point| (self.exact)((low + step) * self.cell);
            let corners = [corner(Point::ZERO)?, corner(Point::X)?, corner(Point::Y)?, corner(Point::ONE)?];
            // A cell astride the date line is no parallelogram.
            let skew = (corners[0] + corners[3]).distance(corners[1] + corners[2]);
            let side = corners[0].distance(corners[1]).min(corners[0].distance(corners[2]));
            (skew < 0.01 * side && corners[0].distance(corners[3]) < 100.0 * side).then_some(corners)
        });
        self.latest = (low, *corners);
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use streetlink_mapdata::{LonLat, Projection};

    use super::*;

    #[test]
    fn interpolated_projection_is_within_two_millimetres_of_the_exact_one() {
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
        for (lon, lat) in [(24.9, 60.2), (-43.2, -22.9), (15.6, 78.2), (179.9, -16.8)] {
            let projection = Projection::centred_on(LonLat { lon, lat }).unwrap();
            let exact = |at: Point| projection.local_from_geo(LonLat { lon: at.x, lat: at.y });
            let mut lattice = Lattice::new(0.002, exact);
            for _ in 0..500 {
                let at = Point::new(lon + rng.random_range(-0.1..0.1), lat + rng.random_range(-0.1..0.1));
                assert!(lattice.at(at).unwrap().distance(exact(at).unwrap()) < 0.002);
            }
        }
    }
}
