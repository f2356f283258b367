//! Reads a table with a place in each row.

use super::raw::{Held, RawLayer, System};
use super::{Feature, LayerContext, Shape, well_known};
use crate::input::limits::MAX_COLUMNS;
use crate::table::titles::Role;
use crate::table::{Axes, Cells, Coordinates, PlaceColumns, RowContent, Rows, Sample, cells};
use crate::{InputError, LonLat, Point, Source};

const TOTALS: [&str; 5] = ["total", "sum", "summe", "gesamt", "totale"];

pub(super) fn read(source: Source, context: &LayerContext, held: &Held) -> Result<RawLayer, InputError> {
    let source = source.into_memory()?;
    let (name, reopen) = (source.name.clone(), source.reopener());
    let sample = Sample::of_rows_with(1, &mut Rows::open(source, RowContent::Place)?)?;
    let is_titled = |roles: [Role; 2]| roles.iter().all(|&role| !sample.titled(role).is_empty());
    let shapes = (0..sample.titles.len()).find(|&column| sample.cells(column).next().is_some_and(cells::is_wkt));
    let has_lines = shapes.is_some_and(|column| sample.cells(column).any(|cell| cells::point(cell).is_none()));
    let shapes = shapes.filter(|_| has_lines || !is_titled([Role::Lon, Role::Lat]));
    let fit = |points: &[Point]| {
        let is_inside =
            |lon, lat| context.extent.is_some_and(|extent| extent.padded(5000.0).contains(LonLat { lon, lat }));
        points.iter().filter(|at| is_inside(at.x, at.y) || is_inside(at.y, at.x)).count() as f64
            / points.len().max(1) as f64
    };
    let place = PlaceColumns::find(&sample, [shapes, None, None], &fit).map_err(|error| {
        InputError::new(
            &name,
            error.problem,
            "Start it with a line such as `lon,lat,name`, with `x` and `y`, or with a column of WKT",
        )
        .at_line(1)
    })?;
    let system = match (place.coordinates, place.axes, place.unit_m) {
        (Some(Coordinates::Degrees), ..) => System::Degrees,
        (.., Some(1.0)) => System::Metres,
        (_, None, _) if shapes.is_none() => System::Unordered,
        _ => System::Unknown,
    };

    let mut rows = Rows::open(reopen()?, RowContent::Place)?;
    let (taken, is_headed) = (place.columns(), !rows.titles.is_empty());
    let mut titles = if is_headed { rows.titles.clone() } else { untitled(&sample) };
    titles.truncate(MAX_COLUMNS);
    titles.iter_mut().zip(0..).filter(|(_, column)| taken.contains(column)).for_each(|(title, _)| title.clear());
    let mut layer = RawLayer { system, titles, is_table: true, ..RawLayer::default() };
    let (mut totals, mut ends_in_total) = (0, false);
    while rows.advance()? {
        let is_header = is_headed && rows.titles.get(taken[0]).is_some_and(|title| title == rows.cell(taken[0]));
        let fault = |problem: String, remedy| Err(InputError::new(&name, problem, remedy).at_line(rows.line()));
        if rows.cells().all(str::is_empty) || is_header {
            continue;
        } else if is_headed
            && rows.cells().skip(rows.titles.len()).any(|cell| !cell.is_empty())
            && !rows.cell(0).starts_with('#')
        {
            return fault(
                "the row has more cells than the header".to_owned(),
                "Write decimals with a point, as 0.25, and put a text that has a comma in \"quotes\"",
            );
        }
        let shapes = match shapes_of(&rows, place) {
            Some(shapes) => shapes,
            None if rows.cell(0).starts_with('#') => continue,
            // Words such as "to be decided" are no place, but a damaged number is a fault.
            None if taken.iter().any(|&column| cells::is_empty(rows.cell(column)))
                || taken.iter().all(|&column| !rows.cell(column).contains(|letter: char| letter.is_ascii_digit())) =>
            {
                Vec::new()
            }
            None => {
                let written: Vec<&str> = taken.iter().map(|&column| rows.cell(column)).collect();
                return fault(
                    format!("`{}` is not a place", InputError::excerpt(&written.join(" "))),
                    "Write each coordinate as a number, such as 24.9414",
                );
            }
        };
        ends_in_total = TOTALS.iter().any(|word| rows.cell(0).eq_ignore_ascii_case(word));
        totals += usize::from(ends_in_total);
        let cell = |column: usize| {
            Some(rows.cell(column))
                .filter(|cell| !taken.contains(&column) && !cells::is_empty(cell))
                .unwrap_or_default()
                .to_owned()
        };
        layer
            .push(Feature { number: rows.line(), shapes, cells: (0..layer.titles.len()).map(cell).collect() }, held)?;
    }
    // Only the last row has such a name, so it sums the others up, and has no place.
    layer
        .features
        .last_mut()
        .filter(|_| ends_in_total && totals == 1)
        .into_iter()
        .for_each(|total| total.shapes.clear());
    Ok(layer)
}

/// Without a header, the first column of text has the names.
fn untitled(sample: &Sample) -> Vec<String> {
    let names = sample.of_kind(cells::Kind::Text).next();
    (0..sample.titles.len())
        .map(|column| if names == Some(column) { "name".to_owned() } else { format!("column {}", column + 1) })
        .collect()
}

fn shapes_of(rows: &Rows, place: PlaceColumns) -> Option<Vec<Shape>> {
    match place.cells {
        Cells::Point(column) | Cells::List(column) if cells::is_wkt(rows.cell(column)) => {
            well_known::of_text(rows.cell(column))
                .or_else(|| Some(vec![Shape::Point(cells::point(rows.cell(column))?)]))
        }
        Cells::List(column) => Some(vec![Shape::Line(cells::list(rows.cell(column))?)]),
        _ => {
            // A system in feet says so itself.
            let at = place.point(|column| rows.cell(column))?
                * place.unit_m.filter(|&unit_m| unit_m != 0.3048).unwrap_or(1.0);
            let at = if place.axes == Some(Axes::LatLon) { Point::new(at.y, at.x) } else { at };
            // Zeros stand for a place that is not known.
            Some(Vec::from_iter((at != Point::ZERO || place.coordinates.is_none()).then_some(Shape::Point(at))))
        }
    }
}
