//! Reads tables of positions: GPS logs in whatever shape, and SUMO's FCD as CSV.

mod fixes;
#[cfg(test)]
mod guess_tests;
mod head;
mod layout;
mod log;
#[cfg(test)]
mod tests;
mod time;
mod types;
mod units;
mod vehicle;

use streetlink_mapdata::table::{Cells, RowContent, Rows, cells};
use streetlink_mapdata::{FileKind, InputError, Point, Remedy, Source, StreetMap};

pub use self::head::TableHead;
use self::layout::Layout;
pub use self::log::{Log, LogRow};
use self::time::{Calendar, Evidence, Form};
use super::clock::Clock;
use super::raw_trace::{Origin, RawTrace};
use super::{DateOrder, TraceFile, fcd};

const UNREADABLE: &str = "unreadable rows";
const NO_POSITION: &str = "rows without a position";
/// With a larger share of unreadable rows, the table is damaged or has been misunderstood.
const MOST_UNREADABLE: f64 = 0.1;
/// The step of the best-known table with a trip in each row, that of Porto's taxis, whose column is `POLYLINE`.
const PORTO_INTERVAL_S: f64 = 15.0;

/// The reader of one table, or of a folder of tables that are alike.
pub(super) struct Table<'a> {
    options: &'a TraceFile,
    map: &'a StreetMap,
    is_in_folder: bool,
    layout: Layout,
    evidence: Evidence,
    calendar: Calendar,
    warnings: Vec<String>,
    rows: u64,
    first_unreadable: Option<InputError>,
}

/// What is wrong with a row: the column at fault, and what it should hold.
type Unreadable = (usize, &'static str);

impl<'a> Table<'a> {
    pub(super) fn new(
        source: Source,
        options: &'a TraceFile,
        map: &'a StreetMap,
        is_in_folder: bool,
    ) -> Result<Self, InputError> {
        let (layout, evidence) = Layout::find(&mut Rows::open(source, RowContent::Fix)?, options, map, is_in_folder)?;
        Ok(Self {
            options,
            map,
            is_in_folder,
            layout,
            evidence,
            calendar: Calendar::default(),
            warnings: Vec::new(),
            rows: 0,
            first_unreadable: None,
        })
    }

    /// Settles day and month, and times across midnight. Reads the `files` only as far as that takes.
    pub(super) fn settle_times(
        &mut self,
        files: &mut dyn Iterator<Item = Result<Source, InputError>>,
    ) -> Result<(), InputError> {
        let (time, has_order) = (self.layout.time, self.options.dates.is_some());
        let is_open = |evidence: &Evidence| evidence.is_open(time.form) && !(has_order && time.form == Form::Dated);
        while is_open(&self.evidence)
            && let Some(source) = files.next().transpose()?
        {
            let Some(mut rows) =
                (source.kind == FileKind::OtherText).then(|| Rows::open(source, RowContent::Fix)).transpose()?
            else {
                continue;
            };
            while is_open(&self.evidence) && rows.advance()? {
                time.stamp(|column| rows.cell(column)).into_iter().for_each(|stamp| self.evidence.add(stamp));
            }
        }
        let (order, reason) =
            self.evidence.order(self.map.projection.as_ref().and_then(|plane| plane.origin().country()));
        if let Some(reason) = reason.filter(|_| !has_order) {
            let (taken, remedy) = match order {
                DateOrder::DayFirst => ("day", Remedy::ReadMonthFirst),
                DateOrder::MonthFirst => ("month", Remedy::ReadDayFirst),
                DateOrder::YearFirst => ("year", Remedy::ReadDayFirst),
            };
            self.warnings.push(format!(
                "The dates could be in more than one order. They are read {taken} first, {reason}; {remedy}."
            ));
        }
        self.calendar.order = self.options.dates.unwrap_or(order);
        self.calendar.day_starts_s = self.evidence.day_starts_s();
        Ok(())
    }

    /// An empty raw trace for these rows.
    pub(super) fn raw_trace(&mut self) -> Result<RawTrace, InputError> {
        let layout = &self.layout;
        let mut raw = match layout.place.cells {
            _ if layout.is_simulated => RawTrace::new("SUMO FCD as CSV", Origin::Simulator),
            Cells::List(_) => RawTrace::new("a table with a trip in each row", Origin::Gps),
            _ => RawTrace::new("a table of positions", Origin::Gps),
        };
        let clock = match layout.time.form {
            Form::Elapsed(_) => Clock::Elapsed,
            Form::TimeOfDay => Clock::TimeOfDay,
            Form::Dated | Form::Unix(_) | Form::SpreadsheetDays => Clock::dated(self.options, layout.offset_s)?,
        };
        self.calendar.zone = clock.zone();
        raw.set_clock(clock, self.options)?;
        (raw.axes, raw.are_axes_stated) = (layout.axes(), layout.place.axes.is_some());
        (raw.coordinates, raw.columns) = (layout.place.coordinates, layout.columns.clone());
        raw.is_wall_time = matches!(layout.time.form, Form::Dated | Form::SpreadsheetDays) && layout.offset_s.is_none();
        (raw.doubt, raw.unproven_unit) = (layout.units.doubt.clone(), layout.units.unproven.clone());
        raw.coordinates = self.options.length_unit.map(|_| super::Coordinates::Metres).or(raw.coordinates);
        self.warnings.extend(layout.warnings.iter().chain(&layout.units.warnings).cloned());
        if layout.mixes_zones && self.options.time_zone.is_none() {
            self.warnings.push(format!(
                "Some times name no zone, and are read in that of the first that does; {}.",
                Remedy::NameTimeZone
            ));
        }
        if let (Cells::List(column), None) = (layout.place.cells, self.options.interval_s) {
            if layout.titles.get(column).is_some_and(|title| title.eq_ignore_ascii_case("polyline")) {
                self.warnings.push(format!(
                    "A trip's points have no times, and are taken to be {PORTO_INTERVAL_S} s apart. {}.",
                    Remedy::CorrectInterval
                ));
            } else {
                raw.doubt = Some(InputError::new(
                    self.options.file.display(),
                    "a trip's points have no times of their own",
                    Remedy::GiveInterval,
                ));
            }
        }
        Ok(raw)
    }

    /// Rows that name no vehicle belong to `unnamed`. Says whether the file is a table at all.
    pub(super) fn read(&mut self, source: Source, unnamed: &str, raw: &mut RawTrace) -> Result<bool, InputError> {
        let reopen = source.reopener();
        let mut rows = Rows::open(source, RowContent::Fix)?;
        if self.is_in_folder && !rows.is_table && self.options.columns.is_empty() {
            return Ok(false);
        }
        let layout =
            if rows.titles == self.layout.titles { self.layout.clone() } else { self.layout_of_another(reopen()?)? };
        raw.skipped.add("rows above the table", rows.passed_over as u64);
        let mut points = Vec::new();
        while rows.advance()? {
            points.clear();
            let time_s = match self.parse(&rows, &layout, &mut points) {
                Ok(time_s) => time_s,
                Err(unreadable) => {
                    self.skip(&rows, &layout, unreadable, raw);
                    continue;
                }
            };
            self.rows += 1;
            if layout.types.is_person(|column| rows.cell(column)) {
                raw.skipped.add(fcd::NOT_VEHICLES, 1);
                continue;
            }
            // Receivers write zeros until they have found their satellites.
            if points.is_empty() || raw.coordinates == Some(super::Coordinates::Degrees) && points == [Point::ZERO] {
                raw.skipped.add(NO_POSITION, 1);
                continue;
            }
            let trip = matches!(layout.place.cells, Cells::List(_)).then(|| format!("{unnamed} row {}", rows.line()));
            let name = &*layout
                .vehicle
                .map_or(trip.as_deref().unwrap_or(unnamed).into(), |column| cells::name(rows.cell(column)));
            for (index, &at) in points.iter().enumerate() {
                let time_s = time_s + index as f64 * self.options.interval_s.unwrap_or(PORTO_INTERVAL_S);
                let at = if layout.axes() == raw.axes { at } else { Point::new(at.y, at.x) };
                raw.add(name, time_s, at * layout.units.length_m)
                    .map_err(|error| InputError { file: rows.name.clone(), ..error }.at_line(rows.line()))?;
                if let Some(column) = layout.types.column.filter(|_| raw.is_first_of(name)) {
                    raw.set_type(&cells::name(rows.cell(column)));
                }
            }
        }
        Ok(true)
    }

    /// Of a file in the folder that has another header than the first.
    fn layout_of_another(&self, source: Source) -> Result<Layout, InputError> {
        let name = source.name.clone();
        let (layout, _) = Layout::find(&mut Rows::open(source, RowContent::Fix)?, self.options, self.map, true)?;
        let is_dated = |layout: &Layout| !matches!(layout.time.form, Form::Elapsed(_) | Form::TimeOfDay);
        let is_alike = layout.place.axes.is_some() == self.layout.place.axes.is_some()
            && is_dated(&layout) == is_dated(&self.layout);
        is_alike.then_some(layout).ok_or_else(|| {
            InputError::new(
                name,
                "this table has other columns than the rest of the folder",
                "Give them all the same header, or move it out",
            )
        })
    }

    /// The time of a row, with its points put into `points`.
    #[inline]
    fn parse(&self, rows: &Rows, layout: &Layout, points: &mut Vec<Point>) -> Result<f64, Unreadable> {
        let cell = |column| rows.cell(column);
        let time_s = layout.time.seconds(cell, &self.calendar).ok_or((layout.time.time, "a time"))?;
        match (layout.place.point(cell), layout.place.cells) {
            (Some(at), _) => points.push(at),
            (None, Cells::List(column)) => *points = cells::list(cell(column)).ok_or((column, "a list of points"))?,
            (None, Cells::Point(column)) => return Err((column, "a point")),
            (None, Cells::Pair(pair)) => {
                return Err((pair[usize::from(cells::coordinate(cell(pair[0])).is_some())], "a coordinate"));
            }
        }
        match layout.vehicle.filter(|&column| cell(column).is_empty()) {
            Some(column) => Err((column, "a vehicle")),
            None => Ok(time_s),
        }
    }

    fn skip(&mut self, rows: &Rows, layout: &Layout, (column, wanted): Unreadable, raw: &mut RawTrace) {
        let filled = rows.cells().filter(|cell| !cell.is_empty()).count();
        let is_remark = rows.cell(0).starts_with('#') && !cells::is_empty(rows.cell(0));
        let is_header = layout.titles.get(column).is_some_and(|title| !title.is_empty() && title == rows.cell(column));
        let lacks_position = layout.place.columns().contains(&column)
            && cells::is_empty(rows.cell(column))
            && rows.cells().count() > column;
        if filled == 0 || is_remark || is_header || layout.is_simulated && filled == 1 {
        } else if lacks_position {
            raw.skipped.add(if layout.is_simulated { fcd::NOT_VEHICLES } else { NO_POSITION }, 1);
        } else {
            self.rows += 1;
            raw.skipped.add(UNREADABLE, 1);
            self.first_unreadable.get_or_insert_with(|| {
                let cell = rows.cell(column);
                let problem = format!("`{}` in column {} is not {wanted}", InputError::excerpt(cell), column + 1);
                let remedy = if wanted == "a coordinate" && cell.matches(['.', ',', ' ']).count() > 1 {
                    "A spreadsheet has taken its decimal mark for a thousands separator. Export it again"
                } else if wanted == "a time" && cell.len() <= 8 && cell.contains(':') && cell.contains(['.', ',']) {
                    "A spreadsheet has kept only its minutes and seconds. Export it again, with the date and the hour"
                } else {
                    Remedy::CorrectRowsOrColumns.wording()
                };
                InputError::new(&rows.name, problem, remedy).at_line(rows.line())
            });
        }
    }

    pub(super) fn finish(mut self, mut raw: RawTrace) -> Result<RawTrace, InputError> {
        if let Some(mut error) = self.first_unreadable {
            let unreadable = raw.skipped.count(UNREADABLE);
            if unreadable as f64 > MOST_UNREADABLE * self.rows as f64 {
                error.problem += &format!(", and {unreadable} of {} rows are unreadable", self.rows);
                return Err(error);
            }
            self.warnings.push(format!(
                "The first unreadable row is line {} of {}: {}.",
                error.line.unwrap_or(0),
                error.file,
                error.problem
            ));
        }
        raw.warnings.append(&mut self.warnings);
        Ok(raw)
    }
}
