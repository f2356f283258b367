//! One file's grid of elevations, and where it lies on Earth.

use std::ops::Range;

use glam::DAffine2;
use proj4rs::Proj;
use proj4rs::adaptors::transform_vertex_2d;

use crate::{Bounds, LonLat, Point};

/// How a place on Earth becomes a column and a row. Whole numbers are the middles of cells.
#[derive(Debug)]
pub(super) struct Georeference {
    /// From degrees to the file's own coordinates. `None` if those are degrees.
    pub(super) projection: Option<Box<[Proj; 2]>>,
    pub(super) cell_from_own: DAffine2,
    /// Columns and rows of the whole file.
    pub(super) size: [usize; 2],
}

/// The part of a file that the map needs.
#[derive(Debug)]
pub(super) struct Raster {
    pub(super) georeference: Georeference,
    /// The columns and the rows that are held.
    pub(super) window: [Range<usize>; 2],
    /// In metres, row by row. A void is not a number.
    pub(super) values: Vec<f32>,
    /// Whether the file measures distances in feet and does not say what it measures heights in.
    pub(super) may_be_in_feet: bool,
}

impl Georeference {
    pub(super) fn cell_at(&self, at: LonLat) -> Option<Point> {
        let own = match self.projection.as_deref() {
            Some([globe, own]) => {
                let point =
                    Point::from(transform_vertex_2d(globe, own, (at.lon.to_radians(), at.lat.to_radians())).ok()?);
                if own.is_latlong() { point.map(f64::to_degrees) } else { point }
            }
            None => Point::new(at.lon, at.lat),
        };
        Some(self.cell_from_own.transform_point2(own)).filter(|cell| cell.is_finite())
    }

    /// The middle of the file.
    pub(super) fn centre(&self) -> Option<LonLat> {
        let own = self.cell_from_own.inverse().transform_point2(Point::from(self.size.map(|count| count as f64)) / 2.0);
        let at = match self.projection.as_deref() {
            Some([globe, plane]) if !plane.is_latlong() => {
                Point::from(transform_vertex_2d(plane, globe, own.into()).ok()?).map(f64::to_degrees)
            }
            _ => own,
        };
        Some(LonLat { lon: at.x, lat: at.y }).filter(|at| at.is_on_earth())
    }

    /// The columns and rows round some places. Either is empty if the file lies elsewhere.
    pub(super) fn window(&self, places: &[LonLat]) -> [Range<usize>; 2] {
        let Some(cells) = Bounds::of(places.iter().filter_map(|&at| self.cell_at(at))) else { return [0..0, 0..0] };
        [0, 1].map(|axis| {
            let [start, end] =
                [cells.min[axis] - 1.0, cells.max[axis] + 3.0].map(|at| (at as usize).min(self.size[axis]));
            start..end
        })
    }
}

impl Raster {
    /// Between the four nearest cells, of which voids do not count. `None` outside, and where all four are void.
    pub(super) fn at(&self, cell: Point) -> Option<f64> {
        let size = Point::from(self.window.each_ref().map(|range| range.len() as f64));
        let at = cell - Point::from(self.window.each_ref().map(|range| range.start as f64));
        // A cell reaches half its width beyond its middle, which closes the seam between two tiles.
        if self.values.is_empty() || !(at.cmpge(Point::splat(-0.501)).all() && at.cmple(size - 0.499).all()) {
            return None;
        }
        let at = at.clamp(Point::ZERO, size - 1.0);
        let (first, share, mut sums) = (at.floor(), at - at.floor(), [0.0; 2]);
        for step in [Point::ZERO, Point::X, Point::Y, Point::ONE] {
            let corner = (first + step).min(size - 1.0);
            let value = f64::from(self.values[corner.y as usize * size.x as usize + corner.x as usize]);
            let weight = (1.0 - (step - share).abs()).element_product() + 1e-9;
            if !value.is_nan() {
                sums = [sums[0] + weight * value, sums[1] + weight];
            }
        }
        (sums[1] > 0.0).then(|| sums[0] / sums[1])
    }
}
