//! The results as GIS layers, for GeoJSON and for a GeoPackage.

use std::io;

use geojson::{Feature, FeatureCollection, Geometry};
use serde_json::{Value, json};
use streetlink_mapdata::Point;
use streetlink_mapdata::gis::{GeoPackageWriter, Shape};
use streetlink_resources::OSM_CREDIT;
use streetlink_study::Results;
use streetlink_study::results::{LOAD_CELL_M, PacketFate};

use crate::tidy::{self, Axes, Sheet, rounded};
use crate::{awareness, costs, counts, safety, worst};

/// More points would only slow a GIS down. `packets.csv` has them all.
const MOST_LOSSES: usize = 50_000;

/// In longitude and latitude on WGS 84, if the map has a place on Earth.
pub(crate) struct Layer {
    titles: Vec<String>,
    features: Vec<(Shape, Vec<Value>)>,
    is_from_osm: bool,
}

impl Layer {
    fn new(sheet: Sheet<'_>, shapes: impl Iterator<Item = Shape>, is_from_osm: bool) -> Self {
        Self { titles: sheet.titles, features: shapes.zip(sheet.rows).collect(), is_from_osm }
    }

    /// Of a sheet whose first two columns are the place.
    pub(crate) fn of_points(sheet: Sheet<'_>, is_from_osm: bool) -> Self {
        let split = |row: Vec<Value>| {
            (Shape::Point([0, 1].map(|axis| row[axis].as_f64().unwrap_or_default()).into()), row[2..].to_vec())
        };
        Self { titles: sheet.titles[2..].to_vec(), features: sheet.rows.map(split).collect(), is_from_osm }
    }

    fn credit(&self) -> Option<String> {
        self.is_from_osm.then(|| format!("{OSM_CREDIT}, ODbL"))
    }

    pub(crate) fn geojson(self) -> io::Result<Vec<u8>> {
        let foreign_members =
            self.credit().map(|credit| [("attribution".to_owned(), json!(credit))].into_iter().collect());
        let feature = |(shape, row): (Shape, Vec<Value>)| {
            let points = shape.points().iter().map(Point::to_array);
            let geometry = match &shape {
                Shape::Point(at) => Geometry::new_point(at.to_array()),
                Shape::Line(_) => Geometry::new_line_string(points),
                Shape::Ring(_) => Geometry::new_polygon([points]),
            };
            Feature { properties: Some(self.titles.iter().cloned().zip(row).collect()), ..geometry.into() }
        };
        Ok(serde_json::to_vec(&FeatureCollection {
            bbox: None,
            features: self.features.into_iter().map(feature).collect(),
            foreign_members,
        })?)
    }
}

/// Each with its name.
pub(crate) fn geopackage(
    layers: impl IntoIterator<Item = (&'static str, Layer)>,
    is_on_earth: bool,
) -> io::Result<Vec<u8>> {
    let mut writer = GeoPackageWriter::new(is_on_earth)?;
    for (name, layer) in layers {
        writer.add_layer([name, &layer.credit().unwrap_or_default()], &layer.titles, &layer.features)?;
    }
    writer.finish()
}

/// Each with its name, in the order of their GeoJSON files. Only the first four exist in all results.
pub(crate) fn layers(results: &Results, axes: &Axes) -> [(&'static str, Option<Layer>); 10] {
    let is_from_osm = results.setup.map_is_real;
    let lines = results
        .layers
        .iter()
        .flat_map(|layers| &layers.streets)
        .map(|street| Shape::Line(placed(axes, &street.points)));
    let warned = results.hazard.as_ref().filter(|hazard| hazard.outline.len() > 3).map(|hazard| {
        let row = vec![rounded(hazard.reachable_ratio.mean, 4)];
        Layer::new(Sheet::new("reachable_ratio", [row].into_iter()), [ring(axes, &hazard.outline)].into_iter(), false)
    });
    [
        ("streets", Some(Layer::new(tidy::streets(results), lines, is_from_osm))),
        ("voids", Some(voids(results, axes))),
        ("losses", Some(losses(results, axes))),
        ("sites", Some(Layer::of_points(tidy::sites(results, axes), is_from_osm))),
        (
            "count_fit",
            results.counts.as_ref().map(|fit| Layer::of_points(counts::sheet(fit, axes, false), is_from_osm)),
        ),
        ("awareness", failures(results, axes)),
        ("hazard", warned),
        (
            "schedule",
            costs::sheet(crate::alternatives::each(results), axes).map(|sheet| Layer::of_points(sheet, is_from_osm)),
        ),
        (
            "approaches",
            safety::approach_sheet(results).map(|(sheet, all)| {
                Layer::new(sheet, all.map(|own| Shape::Line(placed(axes, &own.line))), is_from_osm)
            }),
        ),
        ("blind_crossings", safety::crossing_sheet(results, axes).map(|sheet| Layer::of_points(sheet, is_from_osm))),
    ]
}

fn placed(axes: &Axes, points: &[Point]) -> Vec<Point> {
    points.iter().map(|&point| axes.coordinates(point).into()).collect()
}

fn ring(axes: &Axes, corners: &[Point]) -> Shape {
    let closing = corners.first().filter(|&first| Some(first) != corners.last());
    Shape::Ring(placed(axes, &[corners, closing.map_or(&[], std::slice::from_ref)].concat()))
}

fn voids(results: &Results, axes: &Axes) -> Layer {
    let stretches = || {
        results.layers.iter().flat_map(|layers| {
            worst::void_stretches(layers).map(move |stretch| (&layers.streets[stretch.street], stretch))
        })
    };
    let rows = stretches().map(|(street, stretch)| {
        vec![
            json!(stretch.street + 1),
            json!(street.name),
            rounded(stretch.length_m, 1),
            rounded(stretch.void_ratio, 4),
        ]
    });
    let lines = stretches().map(|(_, stretch)| Shape::Line(placed(axes, &stretch.points)));
    Layer::new(Sheet::new("street name length_m void_ratio", rows), lines, results.setup.map_is_real)
}

/// `packets` is how many lost packets a point stands for.
fn losses(results: &Results, axes: &Axes) -> Layer {
    let lost = || {
        tidy::fates(results).filter_map(|(protocol, number, packet, fate)| match fate {
            PacketFate::Lost(cause, at) => Some((protocol, packet.seed, number, cause, at)),
            PacketFate::Delivered(..) => None,
        })
    };
    let step = lost().count().div_ceil(MOST_LOSSES).max(1);
    let rows = lost().step_by(step).map(|(protocol, seed, number, cause, at)| {
        let [lon, lat] = axes.coordinates(at);
        vec![json!(lon), json!(lat), json!(protocol), json!(seed), json!(number), json!(cause), json!(step)]
    });
    Layer::of_points(Sheet::new("lon lat protocol seed packet cause packets", rows), false)
}

/// The squares from which awareness messages are sent, each with the share of them that is lost.
fn failures(results: &Results, axes: &Axes) -> Option<Layer> {
    let (within_m, cells) = awareness::failures(results)?;
    let square = |centre: Point| {
        ring(
            axes,
            &[(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)]
                .map(|corner| centre + LOAD_CELL_M * Point::from(corner)),
        )
    };
    let (squares, rows): (Vec<_>, Vec<_>) =
        cells.map(|(cell, lost)| (square(cell.centre), vec![json!(within_m), rounded(lost, 4)])).unzip();
    Some(Layer::new(Sheet::new("within_m lost_ratio", rows.into_iter()), squares.into_iter(), false))
}
