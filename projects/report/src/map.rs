//! The geometry of the reliability map. The SVG template draws it.

use std::fmt::Write;

use serde::Serialize;
use streetlink_mapdata::{Bounds, Point};
use streetlink_study::results::Layers;

use crate::format;
use crate::palette::{RELIABILITY_BANDS, band_of, css};

/// The drawing's width, and its least and greatest height, in CSS pixels.
const WIDTH: f64 = 880.0;
const HEIGHTS: (f64, f64) = (320.0, 1000.0);
const MARGIN: f64 = 36.0;
/// Path coordinates are whole numbers of this fraction of a pixel, which is short to write and still sharp when zoomed.
const STEPS_PER_PIXEL: f64 = 10.0;

#[derive(Serialize)]
pub(crate) struct MapDrawing {
    width: f64,
    height: f64,
    steps_per_pixel: f64,
    /// Thins the lines of a large map.
    line_scale: f64,
    buildings: String,
    bands: Vec<BandDrawing>,
    scale_pixels: f64,
    scale_label: String,
}

#[derive(Serialize)]
struct BandDrawing {
    label: &'static str,
    colour: String,
    width: f32,
    dashed: bool,
    path: String,
    /// Its share of the streets' length.
    share: String,
}

/// The longest round distance up to `most_m`, and its label.
pub fn scale_bar(most_m: f64) -> (f64, String) {
    let decade_m = 10f64.powf(most_m.max(1.0).log10().floor());
    let length_m =
        [5.0, 2.0].into_iter().map(|factor| factor * decade_m).find(|length_m| *length_m <= most_m).unwrap_or(decade_m);
    (length_m, format::distance(length_m))
}

pub(crate) fn reliability(layers: &Layers) -> Option<MapDrawing> {
    let bounds = Bounds::of(layers.streets.iter().flat_map(|street| &street.points).copied())?.padded(10.0);
    let pixels_per_m = ((Point::new(WIDTH, HEIGHTS.1) - 2.0 * MARGIN) / bounds.size()).min_element();
    let size = Point::new(WIDTH, (bounds.size().y * pixels_per_m + 2.0 * MARGIN).max(HEIGHTS.0).round());
    let page_from_map = |point: &Point| {
        ((size / 2.0 + (point - bounds.centre()) * Point::new(1.0, -1.0) * pixels_per_m) * STEPS_PER_PIXEL).round()
    };
    let path = |lines: &mut dyn Iterator<Item = &Vec<Point>>| {
        let mut path = String::new();
        for line in lines {
            let mut points: Vec<Point> = line.iter().map(page_from_map).collect();
            points.dedup();
            if let [first, _, ..] = points[..] {
                let _ = write!(path, "M{} {}l", first.x, first.y);
                for step in points.windows(2).map(|pair| pair[1] - pair[0]) {
                    let _ = write!(path, "{} {} ", step.x, step.y);
                }
            }
        }
        path
    };

    let length_m: f64 = layers.streets.iter().map(|street| street.length_m).sum();
    let bands = RELIABILITY_BANDS.iter().enumerate().map(|(index, band)| {
        let streets = || layers.streets.iter().filter(move |street| band_of(street.reliability) == index);
        BandDrawing {
            label: band.label,
            colour: css(band.colour),
            width: band.width,
            dashed: band.dashed,
            path: path(&mut streets().map(|street| &street.points)),
            share: format::percent(streets().fold(0.0, |sum, street| sum + street.length_m) / length_m),
        }
    });
    let (scale_m, scale_label) = scale_bar(160.0 / pixels_per_m);
    Some(MapDrawing {
        width: size.x,
        height: size.y,
        steps_per_pixel: STEPS_PER_PIXEL,
        line_scale: (2.0 * pixels_per_m).sqrt().clamp(0.4, 1.0),
        buildings: path(&mut layers.buildings.iter().flatten()),
        bands: bands.collect(),
        scale_pixels: scale_m * pixels_per_m,
        scale_label,
    })
}
