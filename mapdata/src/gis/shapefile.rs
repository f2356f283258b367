//! Reads a Shapefile: the shapes of its `.shp`, the values of its `.dbf` and the coordinate system of its `.prj`.

use std::io::Cursor;

use encoding_rs::Encoding;
use shapefile::dbase::encoding::EncodingRs;
use shapefile::dbase::{self, FieldIndex, FieldValue};
use shapefile::record::traits::HasXY;
use shapefile::{Shape as Stored, ShapeReader};

use super::raw::{Held, RawLayer, Sibling, System};
use super::{Feature, Shape};
use crate::input::text::guess_encoding;
use crate::{InputError, Point, Source};

pub(super) fn read(name: &str, shapes: Vec<u8>, sibling: Sibling<'_>, held: &Held) -> Result<RawLayer, InputError> {
    let system = sibling("prj")?.and_then(|text| Source::from_bytes(name, text).and_then(Source::read_text).ok());
    let values = sibling("dbf")?.ok_or_else(|| {
        InputError::new(name, "its .dbf file is missing", "Keep the .shp, .dbf and .prj files together")
    })?;
    let encoding = sibling("cpg")?.and_then(|label| code_page(&String::from_utf8_lossy(&label))).unwrap_or_else(|| {
        let header_bytes = values.get(8..10).map_or(0, |length| usize::from(length[0]) + 256 * usize::from(length[1]));
        guess_encoding(&values[header_bytes.min(values.len())..values.len().min(header_bytes + (1 << 20))])
    });
    let mut layer = RawLayer { system: system.map_or(System::Unknown, System::Named), ..RawLayer::default() };
    let damaged = |error: &dyn std::fmt::Display| InputError::damaged(name, InputError::excerpt(&error.to_string()));
    InputError::catching(name, || {
        let mut table = dbase::File::open_with_encoding(Cursor::new(values), EncodingRs::from(encoding))
            .map_err(|error| damaged(&error))?;
        layer.titles = table.fields().iter().map(|field| field.name().to_owned()).collect();
        let (mut reader, mut count) = (ShapeReader::new(Cursor::new(shapes)).map_err(|error| damaged(&error))?, 0);
        for shape in reader.iter_shapes() {
            let shapes = shapes_of(shape.map_err(|error| damaged(&error))?);
            let mut record = table.record(count).ok_or_else(|| damaged(&"its .dbf has too few rows"))?;
            count += 1;
            if !record.is_deleted().map_err(|error| damaged(&error))? {
                let cell = |column| match record.read_field(FieldIndex(column)) {
                    Err(error) if matches!(error.kind(), dbase::ErrorKind::IoError(_)) => {
                        Err(damaged(&"its .dbf ends early"))
                    }
                    // A number that did not fit its column is written as stars.
                    value => Ok(value.ok().and_then(text_of).unwrap_or_default()),
                };
                let cells = (0..layer.titles.len()).map(cell).collect::<Result<_, _>>()?;
                layer.push(Feature { number: count, shapes, cells }, held)?;
            }
        }
        if count == table.num_records() { Ok(()) } else { Err(damaged(&"its .dbf has more rows than it has shapes")) }
    })??;
    Ok(layer)
}

/// `UTF-8`, `1252`, `ANSI 1251` or `88591`.
fn code_page(label: &str) -> Option<&'static Encoding> {
    let number = label.trim().trim_start_matches(|letter: char| !letter.is_ascii_digit());
    let labels = [label.trim().to_owned(), format!("windows-{number}"), format!("iso{number}")];
    labels
        .iter()
        .find_map(|label| Encoding::for_label(label.as_bytes()))
        .filter(|encoding| encoding.is_ascii_compatible())
}

fn text_of(value: FieldValue) -> Option<String> {
    Some(match value {
        FieldValue::Character(text) => text?,
        FieldValue::Memo(text) => text,
        FieldValue::Numeric(number) => number?.to_string(),
        FieldValue::Float(number) => number?.to_string(),
        FieldValue::Integer(number) => number.to_string(),
        FieldValue::Currency(number) | FieldValue::Double(number) => number.to_string(),
        FieldValue::Logical(is_true) => is_true?.to_string(),
        FieldValue::Date(date) => {
            date.map(|date| format!("{:04}-{:02}-{:02}", date.year(), date.month(), date.day()))?
        }
        FieldValue::DateTime(_) => return None,
    })
}

fn shapes_of(shape: Stored) -> Vec<Shape> {
    fn flat(points: &[impl HasXY]) -> Vec<Point> {
        points.iter().map(|point| Point::new(point.x(), point.y())).collect()
    }
    let points = |points: Vec<Point>| points.into_iter().map(Shape::Point).collect();
    match shape {
        Stored::Point(point) => points(flat(&[point])),
        Stored::PointM(point) => points(flat(&[point])),
        Stored::PointZ(point) => points(flat(&[point])),
        Stored::Multipoint(all) => points(flat(all.points())),
        Stored::MultipointM(all) => points(flat(all.points())),
        Stored::MultipointZ(all) => points(flat(all.points())),
        Stored::Polyline(lines) => lines.parts().iter().map(|line| Shape::Line(flat(line))).collect(),
        Stored::PolylineM(lines) => lines.parts().iter().map(|line| Shape::Line(flat(line))).collect(),
        Stored::PolylineZ(lines) => lines.parts().iter().map(|line| Shape::Line(flat(line))).collect(),
        Stored::Polygon(rings) => rings.rings().iter().map(|ring| Shape::Ring(flat(ring.points()))).collect(),
        Stored::PolygonM(rings) => rings.rings().iter().map(|ring| Shape::Ring(flat(ring.points()))).collect(),
        Stored::PolygonZ(rings) => rings.rings().iter().map(|ring| Shape::Ring(flat(ring.points()))).collect(),
        Stored::NullShape | Stored::Multipatch(_) => Vec::new(),
    }
}
