//! Reads a logger's table row by row, as it stands: a time, perhaps a position, and whatever other columns are asked for.

use std::path::Path;

use streetlink_mapdata::{FileKind, InputError, Point, Source, StreetMap};

use super::time::{Calendar, Evidence, Form, TimeColumns};
use super::{MOST_UNREADABLE, layout};
use crate::trace::clock::Clock;
use crate::trace::{Axes, Columns, TraceFile, Word, files};
use streetlink_mapdata::table::PlaceColumns;
use streetlink_mapdata::table::Sample;
use streetlink_mapdata::table::titles::{self, Role};
use streetlink_mapdata::table::{RowContent, Rows, cells};

/// Days of driving at ten rows a second.
const MOST_ROWS: usize = 3_000_000;

type Ranking = fn(&[String]) -> Option<usize>;

/// Unlike a [`Trace`](crate::Trace), it is neither cleaned nor placed on a map.
pub struct Log {
    pub name: String,
    /// In the order of the file.
    pub rows: Vec<LogRow>,
    /// Whether its times are seconds since 1970. If not, they are since a midnight or since a start.
    pub is_dated: bool,
    /// The title of each column that was asked for and found.
    pub titles: Vec<Option<String>>,
    pub warnings: Vec<String>,
}

pub struct LogRow {
    pub time_s: f64,
    /// In the file's own numbers, with the longitude first as far as the titles tell.
    pub at: Option<Point>,
    /// Of the columns that were asked for. One that is missing is empty.
    pub cells: Vec<Box<str>>,
}

impl Log {
    /// Each of `wanted` ranks the columns by the words of their titles, in lower case. The lowest rank is taken.
    pub fn open(file: &Path, wanted: &[Ranking]) -> Result<Self, InputError> {
        let source = Source::open(file)?;
        if source.kind != FileKind::OtherText {
            return Err(source.wrong_kind("a log", "Give a table with a row for each message that was received"));
        }
        let (name, reopen) = (source.name.clone(), source.reopener());
        let sample = Sample::of_rows_with(1, &mut Rows::open(source, RowContent::Fix)?)?;
        if sample.rows.is_empty() {
            return Err(InputError::new(name, "the log has no rows", "Leave it out"));
        }
        let place = place_columns(&sample)?;
        let taken = place.map(PlaceColumns::columns).unwrap_or_default();
        let time = TimeColumns::find(&sample, &TraceFile::default(), &taken, false).map_err(|error| InputError {
            remedy: "Give the column with the times the title `time`".to_owned(),
            ..error
        })?;
        let is_free = |column: &usize| !taken.contains(column) && *column != time.time;
        let find = |rank: &Ranking| {
            let ranked = |column: usize| Some((rank(&titles::words(&sample.titles[column]))?, column));
            (0..sample.titles.len()).filter(is_free).filter_map(ranked).min().map(|(_, column)| column)
        };
        let columns: Vec<Option<usize>> = wanted.iter().map(find).collect();
        let mut evidence = Evidence::default();
        sample.rows.iter().filter_map(|row| time.stamp(|column| &row[column])).for_each(|stamp| evidence.add(stamp));
        let calendar =
            Calendar { order: evidence.order(None).0, day_starts_s: evidence.day_starts_s(), ..Calendar::default() };

        let (mut table, mut rows, mut unreadable) = (Rows::open(reopen()?, RowContent::Fix)?, Vec::new(), Vec::new());
        while table.advance()? {
            let cell = |column| table.cell(column);
            let is_no_data = table.cells().all(str::is_empty) || cell(0).starts_with('#');
            let at = place.and_then(|place| {
                place.point(cell).map(|at| with_longitude_first(at * place.unit_m.unwrap_or(1.0), place.axes))
            });
            let lacks_position = taken.iter().any(|&column| cells::is_empty(cell(column)));
            match time.seconds(cell, &calendar).filter(|_| at.is_some() || place.is_none() || lacks_position) {
                Some(time_s) => {
                    let cells = columns.iter().map(|column| column.map_or("", cell).into()).collect();
                    // Receivers write zeros until they have found their satellites.
                    rows.push(LogRow { time_s, at: at.filter(|at| *at != Point::ZERO), cells });
                }
                None if is_no_data || cell(time.time) == sample.titles[time.time] || table.line() == 1 => {}
                None => unreadable.push(table.line()),
            }
            if rows.len() > MOST_ROWS {
                return Err(InputError::new(
                    name,
                    format!("the log has over {MOST_ROWS} rows"),
                    "Split it into drives",
                ));
            }
        }
        let (count, all) = (unreadable.len(), unreadable.len() + rows.len());
        if count as f64 > MOST_UNREADABLE * all as f64 {
            let problem = format!("this row has no readable time and position, nor have {count} of {all} rows");
            return Err(InputError::new(name, problem, "Correct them, or export the log again").at_line(unreadable[0]));
        }
        let warning =
            |line| format!("{name} has {count} unreadable rows, the first at line {line}. They count as lost.");
        Ok(Self {
            warnings: unreadable.first().map(warning).into_iter().collect(),
            is_dated: !matches!(time.form, Form::Elapsed(_) | Form::TimeOfDay),
            titles: columns.iter().map(|column| column.map(|column| sample.titles[column].clone())).collect(),
            name,
            rows,
        })
    }

    /// The fixes of a trace of any format. The one cell of a row names its vehicle.
    pub fn of_trace(file: &Path) -> Result<Self, InputError> {
        let source = Source::open(file)?;
        let name = source.name.clone();
        let mut raw = files::read(source, &TraceFile::new(file), &StreetMap::default(), f64::INFINITY)?;
        if raw.vehicles.iter().map(|vehicle| vehicle.records.len()).sum::<usize>() > MOST_ROWS {
            raw.warnings.push(format!("Only {MOST_ROWS} fixes of {name} are read. Cut it to the time of the drives."));
        }
        let rows = raw.vehicles.iter().flat_map(|vehicle| {
            vehicle.fixes().map(|fix| LogRow {
                time_s: fix.time_s,
                at: Some(with_longitude_first(fix.place.position, Some(raw.axes))),
                cells: vec![vehicle.name.as_str().into()],
            })
        });
        let is_dated = matches!(raw.clock, Clock::Dated(_));
        Ok(Self { name, rows: rows.take(MOST_ROWS).collect(), is_dated, titles: Vec::new(), warnings: raw.warnings })
    }
}

fn with_longitude_first(at: Point, axes: Option<Axes>) -> Point {
    if axes == Some(Axes::LatLon) { Point::new(at.y, at.x) } else { at }
}

/// A log may give the sender's position too, which does not change.
fn place_columns(sample: &Sample) -> Result<Option<PlaceColumns>, InputError> {
    let moving = |role| sample.titled(role).into_iter().rev().max_by_key(|&column| sample.distinct(column));
    let [lon, lat] = [Role::Lon, Role::Lat].map(|role| moving(role).map(|column| Word(sample.label(column))));
    let is_titled = lon.is_some() && lat.is_some();
    let named = if is_titled { Columns { lon, lat, ..Columns::default() } } else { Columns::default() };
    match layout::place_columns(sample, &named, &StreetMap::default()) {
        Ok(place) => Ok(Some(place)),
        Err(error) if is_titled => Err(error),
        Err(_) => Ok(None),
    }
}
