//! A uniform grid over line segments, walked cell by cell along a ray so that a query can stop early.

use std::ops::{ControlFlow, Range};

use crate::geometry::distance_to_segment;
use crate::{Bounds, Point};

/// Cells grow beyond their wanted size to keep a wide map within this many.
const MAX_CELLS: f64 = 8e6;

#[derive(Debug, Default)]
pub(crate) struct SegmentGrid {
    origin: Point,
    cell_m: f64,
    columns: usize,
    rows: usize,
    /// Where each cell's segments start in `segments`, and one more entry for the end.
    starts: Vec<u32>,
    segments: Vec<[Point; 2]>,
    /// For each of `segments`, its index among those that were given.
    indices: Vec<u32>,
}

impl SegmentGrid {
    /// Files each segment under every cell that comes within `reach_m` of it.
    pub(crate) fn new(segments: &[[Point; 2]], cell_m: f64, reach_m: f64) -> Self {
        let Some(bounds) = Bounds::of(segments.iter().flatten().copied()) else { return Self::default() };
        // The odd margin keeps cell centres and edges off the round coordinates of built maps.
        let bounds = Bounds { min: bounds.min - Point::new(0.37219, 0.61873), ..bounds }.padded(reach_m + 1.0);
        let cell_m = cell_m.max((bounds.size().element_product() / MAX_CELLS).sqrt());
        let cells = (bounds.size() / cell_m).ceil();
        let mut grid =
            Self { origin: bounds.min, cell_m, columns: cells.x as usize, rows: cells.y as usize, ..Self::default() };

        let mut entries: Vec<(u32, u32)> = Vec::new();
        for (index, &[start, end]) in segments.iter().enumerate() {
            let around = Bounds { min: start.min(end), max: start.max(end) }.padded(reach_m);
            let is_near =
                |&cell: &usize| distance_to_segment(grid.centre(cell), [start, end]) <= 0.71 * cell_m + reach_m;
            entries.extend(grid.cells_in(around).filter(is_near).map(|cell| (cell as u32, index as u32)));
        }
        entries.sort_unstable();
        grid.starts = vec![0; grid.cell_count() + 1];
        for &(cell, _) in &entries {
            grid.starts[cell as usize + 1] += 1;
        }
        for cell in 0..grid.cell_count() {
            grid.starts[cell + 1] += grid.starts[cell];
        }
        grid.segments = entries.iter().map(|&(_, index)| segments[index as usize]).collect();
        grid.indices = entries.iter().map(|&(_, index)| index).collect();
        grid
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.segments.is_empty()
    }

    pub(crate) fn cell_count(&self) -> usize {
        self.columns * self.rows
    }

    pub(crate) fn centre(&self, cell: usize) -> Point {
        self.origin + (Point::new((cell % self.columns) as f64, (cell / self.columns) as f64) + 0.5) * self.cell_m
    }

    pub(crate) fn cell_at(&self, point: Point) -> Option<usize> {
        let at = (point - self.origin) / self.cell_m;
        (at.cmpge(Point::ZERO).all() && at.cmplt(self.size()).all())
            .then(|| at.y as usize * self.columns + at.x as usize)
    }

    pub(crate) fn cells_in(&self, bounds: Bounds) -> impl Iterator<Item = usize> + use<> {
        let [min, max] = [bounds.min, bounds.max].map(|corner| (corner - self.origin) / self.cell_m);
        let span = |from: f64, to: f64, count: usize| from as usize..((to + 1.0) as usize).min(count);
        let (columns, width) = (span(min.x, max.x, self.columns), self.columns);
        span(min.y, max.y, self.rows).flat_map(move |row| columns.clone().map(move |column| row * width + column))
    }

    #[inline]
    pub(crate) fn segments_in(&self, cell: usize) -> &[[Point; 2]] {
        &self.segments[self.starts[cell] as usize..self.starts[cell + 1] as usize]
    }

    /// The index that a cell's segment had among those that were given.
    #[inline]
    pub(crate) fn index_of(&self, cell: usize, segment: usize) -> usize {
        self.indices[self.starts[cell] as usize + segment] as usize
    }

    fn size(&self) -> Point {
        Point::new(self.columns as f64, self.rows as f64)
    }

    /// Visits the cells under a line in order, each with the part of the line (0 at `from`, 1 at `to`) that is in it.
    /// The parts do not overlap, and the last one runs on beyond 1.
    #[inline]
    pub(crate) fn walk(
        &self,
        from: Point,
        to: Point,
        mut visit: impl FnMut(&[[Point; 2]], Range<f64>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.walk_cells(from, to, |cell, part| visit(self.segments_in(cell), part))
    }

    /// As [`Self::walk`], with the number of each cell.
    #[inline]
    pub(crate) fn walk_cells(
        &self,
        from: Point,
        to: Point,
        mut visit: impl FnMut(usize, Range<f64>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        if self.is_empty() {
            return ControlFlow::Continue(());
        }
        let start = (from - self.origin) / self.cell_m;
        let along = (to - from) / self.cell_m;
        let inverse = Point::select(along.cmpeq(Point::ZERO), Point::splat(1e200), along.recip());
        let (near, far) = (-start * inverse, (self.size() - start) * inverse);
        let mut entered = near.min(far).max_element().max(0.0);
        if entered > near.max(far).min_element().min(1.0) {
            return ControlFlow::Continue(());
        }

        let first = start + along * entered;
        let mut column = (first.x as usize).min(self.columns - 1);
        let mut row = (first.y as usize).min(self.rows - 1);
        let (east, north) = (inverse.x > 0.0, inverse.y > 0.0);
        let edge = Point::new((column + usize::from(east)) as f64, (row + usize::from(north)) as f64);
        let mut exit = (edge - start) * inverse;
        while column < self.columns && row < self.rows {
            let left = exit.min_element().max(entered);
            visit(row * self.columns + column, entered..left)?;
            if left > 1.0 {
                break;
            }
            entered = left;
            if exit.x < exit.y {
                column = column.wrapping_add_signed(if east { 1 } else { -1 });
                exit.x += inverse.x.abs();
            } else {
                row = row.wrapping_add_signed(if north { 1 } else { -1 });
                exit.y += inverse.y.abs();
            }
        }
        ControlFlow::Continue(())
    }
}
