//! Reads GeoJSON, one feature at a time.

use serde_json::Value;

use super::raw::{Held, RawLayer, System};
use super::{Feature, Shape};
use crate::input::json;
use crate::{InputError, Point, Source};

pub(super) fn read(source: Source, held: &Held) -> Result<RawLayer, InputError> {
    let (name, mut layer) = (source.name.clone(), RawLayer::default());
    let mut add = |feature: Value| {
        let (number, mut shapes, mut cells) = (layer.features.len() + 1, Vec::new(), Vec::new());
        add_shapes(feature.get("geometry").unwrap_or(&feature), &mut shapes).ok_or_else(|| {
            InputError::new(
                &name,
                format!("the geometry of feature {number} is not GeoJSON"),
                "Export the layer again as GeoJSON",
            )
        })?;
        for (title, value) in
            feature["properties"].as_object().into_iter().flatten().filter(|(_, value)| !value.is_null())
        {
            layer.set(&mut cells, title, &value.as_str().map_or_else(|| value.to_string(), str::to_owned));
        }
        layer.push(Feature { number, shapes, cells }, held)
    };
    let document = Value::Object(json::walk(source, "features", &mut add)?);
    let crs = document["crs"]["properties"]["name"].as_str().map(str::to_owned);
    let code = document["crs"]["properties"]["code"].as_u64().map(|code| code.to_string());
    if document["type"].as_str().is_some_and(|kind| kind != "FeatureCollection") {
        add(document)?;
    }
    Ok(RawLayer { system: crs.or(code).map_or(System::Degrees, System::Named), ..layer })
}

/// The parser bounds how deep collections can lie within each other.
fn add_shapes(geometry: &Value, shapes: &mut Vec<Shape>) -> Option<()> {
    let point = |value: &Value| Some(Point::new(value[0].as_f64()?, value[1].as_f64()?));
    let line = |value: &Value| value.as_array()?.iter().map(point).collect::<Option<Vec<Point>>>();
    let lines = |value: &Value| value.as_array()?.iter().map(line).collect::<Option<Vec<_>>>();
    let numbers = &geometry["coordinates"];
    match geometry["type"].as_str() {
        _ if geometry.is_null() || numbers.as_array().is_some_and(Vec::is_empty) => {}
        Some("Feature") => {}
        Some("Point") => shapes.push(Shape::Point(point(numbers)?)),
        Some("MultiPoint") => shapes.extend(line(numbers)?.into_iter().map(Shape::Point)),
        Some("LineString") => shapes.push(Shape::Line(line(numbers)?)),
        Some("MultiLineString") => shapes.extend(lines(numbers)?.into_iter().map(Shape::Line)),
        Some("Polygon") => shapes.extend(lines(numbers)?.into_iter().map(Shape::Ring)),
        Some("MultiPolygon") => {
            for polygon in numbers.as_array()? {
                shapes.extend(lines(polygon)?.into_iter().map(Shape::Ring));
            }
        }
        Some("GeometryCollection") => {
            geometry["geometries"].as_array()?.iter().try_for_each(|part| add_shapes(part, shapes))?
        }
        _ => return None,
    }
    Some(())
}
