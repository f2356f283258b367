//! Reads the placemarks of KML. Links to other files are never followed.

use super::raw::{Held, RawLayer, System};
use super::{Feature, Shape};
use crate::input::xml::{self, GO_ON, Step};
use crate::{InputError, Point, Source, parse_number};

pub(super) fn read(source: Source, held: &Held) -> Result<RawLayer, InputError> {
    let mut layer = RawLayer { system: System::Degrees, ..RawLayer::default() };
    // The open placemark, the points of its open geometry, and the title of its open value.
    let (mut open, mut points, mut title): (Option<Feature>, Vec<Point>, _) = (None, Vec::new(), String::new());
    xml::walk(source, |step| {
        match (step, &mut open) {
            (Step::Open(element), _) if element.name() == "Placemark" => {
                open = Some(Feature { number: layer.features.len() + 1, shapes: Vec::new(), cells: Vec::new() });
            }
            (Step::Open(element), Some(_)) if matches!(element.name(), "Data" | "SimpleData") => {
                title = element.attributes(["name"])?[0].get().unwrap_or_default().to_owned();
            }
            (Step::Close { name, text }, Some(feature)) => match name {
                "name" | "description" => layer.set(&mut feature.cells, name, text),
                "value" | "SimpleData" => layer.set(&mut feature.cells, &title, text),
                "coordinates" => {
                    points = coordinates(text)
                        .ok_or_else(|| format!("`{}` are not coordinates", InputError::excerpt(text.trim())))?
                }
                "Point" => feature.shapes.extend(points.drain(..).map(Shape::Point)),
                "LineString" => feature.shapes.push(Shape::Line(std::mem::take(&mut points))),
                "LinearRing" => feature.shapes.push(Shape::Ring(std::mem::take(&mut points))),
                "Placemark" => open.take().into_iter().try_for_each(|feature| layer.push(feature, held))?,
                _ => {}
            },
            _ => {}
        }
        GO_ON
    })?;
    Ok(layer)
}

/// `lon,lat,height lon,lat,height`, where the heights may be missing.
fn coordinates(text: &str) -> Option<Vec<Point>> {
    let point = |text: &str| {
        let mut numbers = text.split(',').map(parse_number);
        Some(Point::new(numbers.next()??, numbers.next()??))
    };
    text.replace(", ", ",").split_whitespace().map(point).collect()
}
