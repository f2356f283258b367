//! Hill shading as outlines, so that it is drawn like any other area and stays sharp in print.

use contour::ContourBuilder;

use super::{Feature, FeatureKind};
use crate::{Bounds, Point};

/// Along the longer side.
const MOST_CELLS: f64 = 300.0;
/// How much less light than flat ground a slope gets, at each shade.
const DARKNESS: [f64; 5] = [0.04, 0.12, 0.22, 0.35, 0.5];

pub(super) fn shades(bounds: Bounds, least_cell_m: f64, height_m: impl Fn(Point) -> f64) -> Vec<Feature> {
    let cell_m = least_cell_m.max(bounds.size().max_element() / MOST_CELLS).max(20.0);
    let [columns, rows] = (bounds.size() / cell_m).ceil().to_array().map(|cells| (cells as usize).max(2));
    // The sun stands 45 degrees high in the north-west.
    let (sun, sun_up) = (Point::new(-0.5, 0.5), std::f64::consts::FRAC_1_SQRT_2);
    let darkness = |index: usize| {
        let at = bounds.min + cell_m * (Point::new((index % columns) as f64, (index / columns) as f64) + 0.5);
        let slope = Point::from(
            [Point::X, Point::Y]
                .map(|way| (height_m(at + way * cell_m) - height_m(at - way * cell_m)) / (2.0 * cell_m)),
        );
        sun_up - (sun_up - slope.dot(sun)) / (1.0 + slope.length_squared()).sqrt()
    };
    let builder = ContourBuilder::new(columns, rows, true)
        .x_origin(bounds.min.x)
        .y_origin(bounds.min.y)
        .x_step(cell_m)
        .y_step(cell_m);
    let contours =
        builder.contours(&(0..columns * rows).map(darkness).collect::<Vec<_>>(), &DARKNESS).unwrap_or_default();
    let polygons = contours
        .iter()
        .zip(0..)
        .flat_map(|(contour, shade)| contour.geometry().iter().map(move |polygon| (shade, polygon)));
    polygons.filter_map(|(shade, polygon)| Feature::area_to(0.2 * cell_m, FeatureKind::Shade(shade), polygon)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ridge_is_shaded_on_its_east_side_alone_and_a_plain_nowhere() {
        let bounds = Bounds { min: Point::splat(-1000.0), max: Point::splat(1000.0) };
        assert_eq!(shades(bounds, 30.0, |_| 250.0), []);
        let ridge = shades(bounds, 30.0, |at| 200.0 - 0.4 * at.x.abs().min(500.0));
        // A slope of 0.4 that faces east gets 0.24 less light.
        assert_eq!(ridge.iter().map(|shade| shade.kind).collect::<Vec<_>>(), [0, 1, 2].map(FeatureKind::Shade));
        let shaded = ridge[1].bounds().unwrap();
        assert!(
            shaded.min.x.abs() < 30.0 && (shaded.max.x - 500.0).abs() < 30.0 && shaded.size().y > 1950.0,
            "{shaded:?}"
        );
    }
}
