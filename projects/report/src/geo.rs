//! The results as GeoJSON layers, in longitude and latitude on WGS 84.

use std::io;

use geojson::{Feature, FeatureCollection, Geometry};
use serde_json::json;
use streetlink_mapdata::Point;
use streetlink_resources::OSM_CREDIT;
use streetlink_study::Results;
use streetlink_study::results::PacketFate;

use crate::tidy::{self, Axes, Sheet, rounded};
use crate::worst;

/// More points would only slow a GIS down. `packets.csv` has them all.
const MOST_LOSSES: usize = 50_000;

fn layer(sheet: Sheet<'_>, geometries: impl Iterator<Item = Geometry>, is_from_osm: bool) -> io::Result<Vec<u8>> {
    let feature = |(row, geometry): (Vec<_>, Geometry)| Feature {
        properties: Some(sheet.titles.iter().cloned().zip(row).collect()),
        ..geometry.into()
    };
    let credit =
        is_from_osm.then(|| [("attribution".to_owned(), json!(format!("{OSM_CREDIT}, ODbL")))].into_iter().collect());
    let collection = FeatureCollection {
        bbox: None,
        features: sheet.rows.zip(geometries).map(feature).collect(),
        foreign_members: credit,
    };
    Ok(serde_json::to_vec(&collection)?)
}

fn line(axes: &Axes, points: &[Point]) -> Geometry {
    Geometry::new_line_string(points.iter().map(|&point| axes.coordinates(point)))
}

/// Of a sheet whose first two columns are the place.
pub(crate) fn points(sheet: Sheet<'_>, is_from_osm: bool) -> io::Result<Vec<u8>> {
    let split = |row: Vec<serde_json::Value>| {
        (Geometry::new_point([0, 1].map(|axis| row[axis].as_f64().unwrap_or_default())), row[2..].to_vec())
    };
    let (places, rows): (Vec<_>, Vec<_>) = sheet.rows.map(split).unzip();
    layer(Sheet::new(&sheet.titles[2..].join(" "), rows.into_iter()), places.into_iter(), is_from_osm)
}

pub(crate) fn streets(results: &Results, axes: &Axes) -> io::Result<Vec<u8>> {
    let lines = results.layers.iter().flat_map(|layers| &layers.streets).map(|street| line(axes, &street.points));
    layer(tidy::streets(results), lines, results.setup.map_is_real)
}

pub(crate) fn voids(results: &Results, axes: &Axes) -> io::Result<Vec<u8>> {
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
    layer(
        Sheet::new("street name length_m void_ratio", rows),
        stretches().map(|(_, stretch)| line(axes, &stretch.points)),
        results.setup.map_is_real,
    )
}

/// `packets` is how many lost packets a point stands for.
pub(crate) fn losses(results: &Results, axes: &Axes) -> io::Result<Vec<u8>> {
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
    points(Sheet::new("lon lat protocol seed packet cause packets", rows), false)
}
