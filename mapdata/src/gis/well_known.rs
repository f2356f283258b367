//! Geometries in well-known text (WKT) and in a GeoPackage's well-known binary.

use geozero::error::{GeozeroError, Result};
use geozero::{GeomProcessor, GeozeroGeometry, wkb, wkt};

use super::Shape;
use crate::Point;

/// Collections and curves within one geometry. The parser calls itself for each.
const MOST_NESTED: usize = 64;

#[derive(Default)]
struct Collector {
    shapes: Vec<Shape>,
    /// Of the line or ring that is open.
    points: Option<Vec<Point>>,
    is_in_polygon: bool,
    nested: usize,
    /// The parts of a compound curve make one line.
    nested_curves: usize,
}

pub(super) fn of_text(text: &str) -> Option<Vec<Shape>> {
    let (text, mut collector) = (text.rsplit(';').next()?, Collector::default());
    // Nothing within brackets may name another geometry.
    text.split_once('(').filter(|(_, inner)| !inner.contains(['G', 'g']))?;
    wkt::Wkt(text).process_geom(&mut collector).ok().map(|()| collector.shapes)
}

pub(super) fn of_geopackage(mut bytes: &[u8]) -> Option<Vec<Shape>> {
    let mut collector = Collector::default();
    wkb::process_gpkg_geom(&mut bytes, &mut collector).ok().map(|()| collector.shapes)
}

impl Collector {
    fn nest(&mut self) -> Result<()> {
        self.nested += 1;
        if self.nested > MOST_NESTED { Err(GeozeroError::GeometryFormat) } else { Ok(()) }
    }
}

impl GeomProcessor for Collector {
    fn xy(&mut self, x: f64, y: f64, _: usize) -> Result<()> {
        match &mut self.points {
            Some(points) => points.push(Point::new(x, y)),
            None => self.shapes.push(Shape::Point(Point::new(x, y))),
        }
        Ok(())
    }

    fn empty_point(&mut self, _: usize) -> Result<()> {
        Ok(())
    }

    fn linestring_begin(&mut self, _: bool, _: usize, _: usize) -> Result<()> {
        self.points.get_or_insert_default();
        Ok(())
    }

    fn linestring_end(&mut self, _: bool, _: usize) -> Result<()> {
        if self.nested_curves == 0 {
            self.shapes.extend(self.points.take().map(if self.is_in_polygon { Shape::Ring } else { Shape::Line }));
        }
        Ok(())
    }

    /// An arc is taken as the straight lines through its three points.
    fn circularstring_begin(&mut self, size: usize, index: usize) -> Result<()> {
        self.linestring_begin(false, size, index)
    }

    fn circularstring_end(&mut self, index: usize) -> Result<()> {
        self.linestring_end(false, index)
    }

    fn compoundcurve_begin(&mut self, _: usize, _: usize) -> Result<()> {
        self.nested_curves += 1;
        self.nest()
    }

    fn compoundcurve_end(&mut self, index: usize) -> Result<()> {
        (self.nested_curves, self.nested) = (self.nested_curves - 1, self.nested - 1);
        self.linestring_end(false, index)
    }

    fn polygon_begin(&mut self, _: bool, _: usize, _: usize) -> Result<()> {
        self.is_in_polygon = true;
        Ok(())
    }

    fn polygon_end(&mut self, _: bool, _: usize) -> Result<()> {
        self.is_in_polygon = false;
        Ok(())
    }

    fn curvepolygon_begin(&mut self, size: usize, index: usize) -> Result<()> {
        self.polygon_begin(false, size, index)
    }

    fn curvepolygon_end(&mut self, index: usize) -> Result<()> {
        self.polygon_end(false, index)
    }

    fn geometrycollection_begin(&mut self, _: usize, _: usize) -> Result<()> {
        self.nest()
    }

    fn geometrycollection_end(&mut self, _: usize) -> Result<()> {
        self.nested -= 1;
        Ok(())
    }
}
