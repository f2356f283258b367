//! Which columns of a table hold the time, and how to read them.

use jiff::civil::Date;
use jiff::tz::TimeZone;
use streetlink_mapdata::{InputError, Remedy};

use crate::trace::clock::EARLIEST_UNIX_S;
use crate::trace::{DateOrder, TimeUnit, TraceFile, Word, fcd};
use streetlink_mapdata::table::Sample;
use streetlink_mapdata::table::cells::{self, Kind};
use streetlink_mapdata::table::median;
use streetlink_mapdata::table::stamp::{DAY_S, ORDERS, Stamp};
use streetlink_mapdata::table::titles::{self, Role};

const LATEST_UNIX_S: f64 = 4.2e9;
/// Spreadsheets count days, and 1970 starts on this one.
const UNIX_DAY: f64 = 25_569.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Form {
    /// A date and a time, in one column or two.
    Dated,
    TimeOfDay,
    /// With so many to the second.
    Unix(f64),
    Elapsed(f64),
    SpreadsheetDays,
}

#[derive(Clone, Copy)]
pub(super) struct TimeColumns {
    pub(super) time: usize,
    pub(super) date: Option<usize>,
    pub(super) form: Form,
    /// Whether a title or an option gives the unit of a time that is a number.
    pub(super) has_unit: bool,
    /// Whether the time of day is the number HHMMSS.
    is_compact: bool,
    /// A column of AM and PM.
    meridiem: Option<usize>,
    /// A receiver that has not found its satellites says 1970. A simulation may really start then.
    earliest_s: f64,
}

/// What no single cell says.
#[derive(Clone)]
pub(super) struct Calendar {
    pub(super) order: DateOrder,
    pub(super) zone: TimeZone,
    /// An earlier time of day belongs to the day after.
    pub(super) day_starts_s: f64,
}

impl Default for Calendar {
    fn default() -> Self {
        Self { order: DateOrder::DayFirst, zone: TimeZone::UTC, day_starts_s: 0.0 }
    }
}

impl TimeColumns {
    /// `taken` are the columns of the position.
    pub(super) fn find(
        sample: &Sample,
        options: &TraceFile,
        taken: &[usize],
        is_simulated: bool,
    ) -> Result<Self, InputError> {
        let (titled, named) = (sample.titled(Role::Time), &options.columns);
        let frames = || {
            (0..sample.titles.len())
                .find(|&column| sample.kinds[column] == Kind::Number && counts_frames(&sample.titles[column]))
        };
        // The time of the fix changes more often than that of the trip or the upload.
        let best = |columns: Vec<usize>| {
            columns.into_iter().rev().max_by_key(|column| (titled.contains(column), sample.distinct(*column)))
        };
        let of_kind = |kind| best(sample.of_kind(kind).collect());
        let numbers = || sample.of_kind(Kind::Number).filter(|column| !taken.contains(column));
        let is_unix =
            |column: &usize| matches!(numeric_form(sample, *column, unit_in(&sample.titles[*column])), Form::Unix(_));
        let clock_with_date = of_kind(Kind::Clock).filter(|_| of_kind(Kind::Date).is_some());
        let time = sample
            .named(Word::text(&named.time))?
            .or_else(|| frames().filter(|_| options.frame_rate_hz.is_some()))
            .or_else(|| titled.first().copied().filter(|_| is_simulated))
            .or_else(|| {
                best(
                    sample
                        .of_kind(Kind::Stamp)
                        .chain(clock_with_date)
                        .chain(numbers().filter(|column| is_unix(column) && titled.contains(column)))
                        .collect(),
                )
            })
            .or_else(|| of_kind(Kind::Clock))
            .or_else(|| best(numbers().filter(|column| titled.contains(column)).collect()))
            .or_else(|| best(numbers().filter(is_unix).collect()))
            .or_else(|| titled.iter().copied().find(|&column| sample.kinds[column] == Kind::Text))
            .or_else(frames)
            .ok_or_else(|| sample.fault("no column looks like a time of day", Remedy::NameTimeColumn))?;

        let is_compact_date = |column: &usize| {
            titled.contains(column) && sample.cells(*column).all(|cell| cell.len() == 8 && Stamp::parse(cell).is_some())
        };
        let found_date = || of_kind(Kind::Date).or_else(|| numbers().find(is_compact_date));
        let named_date = sample.named(Word::text(&named.date))?;
        let per_s = options.times_per_s().or(unit_in(&sample.titles[time]));
        if options.times_per_s().is_some() && sample.kinds[time] != Kind::Number {
            let problem = format!(
                "the times in `{}` are not plain numbers, so they have no unit or frame rate",
                InputError::excerpt(&sample.label(time))
            );
            return Err(InputError::new(
                &sample.name,
                problem,
                "Leave that out, or choose another column for the time",
            ));
        }
        let is_compact = !is_simulated
            && per_s.is_none()
            && !counts_frames(&sample.titles[time])
            && is_compact_clock(sample, time, named_date.or_else(found_date).is_some());
        let is_clock = is_compact || sample.kinds[time] == Kind::Clock && !is_simulated;
        let is_date = |&column: &usize| is_clock && sample.cells(column).any(|cell| Stamp::parse(cell).is_some());
        let date = named_date.or_else(found_date).filter(is_date);
        let form = match sample.kinds[time] {
            _ if is_simulated => Form::Elapsed(per_s.unwrap_or(1.0)),
            _ if is_clock && date.is_none() => Form::TimeOfDay,
            Kind::Number if !is_clock => numeric_form(sample, time, per_s),
            _ => Form::Dated,
        };
        let meridiem = Some(time + 1).filter(|&column| sample.holds_only(column, &["am", "pm"]));
        let mut found =
            Self { time, date, form, has_unit: per_s.is_some(), is_compact, meridiem, earliest_s: f64::NEG_INFINITY };
        let times_s = sample.rows.iter().filter_map(|row| found.seconds(|column| &row[column], &Calendar::default()));
        if form == Form::Dated && median(times_s.collect()).is_some_and(|time_s| time_s > EARLIEST_UNIX_S) {
            found.earliest_s = EARLIEST_UNIX_S;
        }
        Ok(found)
    }

    /// `None` for a time that is a number.
    #[inline]
    pub(super) fn stamp<'a>(self, cell: impl Fn(usize) -> &'a str) -> Option<Stamp> {
        let mut stamp = match self.form {
            _ if self.is_compact => Stamp { clock_s: Some(compact_clock_s(cell(self.time))?), ..Stamp::default() },
            Form::Dated | Form::TimeOfDay => Stamp::parse(cell(self.time))?,
            Form::Unix(_) | Form::Elapsed(_) | Form::SpreadsheetDays => return None,
        };
        if let Some(column) = self.meridiem {
            let halves = f64::from(cell(column).eq_ignore_ascii_case("pm"));
            stamp.clock_s = stamp.clock_s.map(|clock_s| clock_s % (DAY_S / 2.0) + halves * DAY_S / 2.0);
        }
        if let Some(column) = self.date {
            stamp.day = Stamp::parse(cell(column))?.day;
        }
        (stamp.day.is_some() == (self.form == Form::Dated)).then_some(stamp)
    }

    #[inline]
    pub(super) fn seconds<'a>(self, cell: impl Fn(usize) -> &'a str, calendar: &Calendar) -> Option<f64> {
        let is_unix = |time_s: &f64| (EARLIEST_UNIX_S..LATEST_UNIX_S).contains(time_s);
        match self.form {
            Form::Dated => {
                self.stamp(cell)?.unix_s(calendar.order, &calendar.zone).filter(|&time_s| time_s >= self.earliest_s)
            }
            Form::TimeOfDay => self
                .stamp(cell)?
                .clock_s
                .map(|clock_s| if clock_s < calendar.day_starts_s { clock_s + DAY_S } else { clock_s }),
            Form::Unix(per_s) => Some(cells::decimal(cell(self.time))? / per_s).filter(is_unix),
            Form::SpreadsheetDays => {
                let written_s = Some((cells::decimal(cell(self.time))? - UNIX_DAY) * DAY_S).filter(is_unix)?;
                let local = TimeZone::UTC.to_datetime(jiff::Timestamp::from_second(written_s as i64).ok()?);
                Some(calendar.zone.to_timestamp(local).ok()?.as_second() as f64 + written_s.fract())
            }
            Form::Elapsed(per_s) => {
                let number = cells::decimal(cell(self.time)).or_else(|| fcd::seconds(cell(self.time)))?;
                Some(number / per_s).filter(|time_s| time_s.abs() < LATEST_UNIX_S)
            }
        }
    }
}

fn compact_clock_s(cell: &str) -> Option<f64> {
    let number = cells::decimal(cell).filter(|number| (0.0..240_000.0).contains(number))?;
    let (hours, minutes, seconds) = ((number / 1e4).floor(), (number / 100.0).floor() % 100.0, number % 100.0);
    (minutes < 60.0 && seconds < 60.0).then_some(3600.0 * hours + 60.0 * minutes + seconds)
}

/// Plain seconds would not pass a hundred without a value from 60 to 99.
fn is_compact_clock(sample: &Sample, column: usize, has_date: bool) -> bool {
    let filled = || sample.rows.iter().map(|row| row[column].as_str()).filter(|cell| cells::decimal(cell).is_some());
    let distinct = |part: fn(u32) -> u32| {
        filled()
            .filter_map(cells::decimal)
            .map(|number| part(number as u32))
            .collect::<rustc_hash::FxHashSet<_>>()
            .len()
    };
    let is_told = has_date
        || distinct(|number| number / 100) > 1
            && distinct(|number| number % 100) >= 3
            && distinct(|number| number) >= 10;
    sample.kinds[column] == Kind::Number && filled().all(|cell| compact_clock_s(cell).is_some()) && is_told
}

pub(super) fn counts_frames(title: &str) -> bool {
    titles::has_word(title, "frame frameid framenum") && !titles::has_word(title, "rate initial final time timestamp")
}

/// How many of the unit that a title names make a second.
fn unit_in(title: &str) -> Option<f64> {
    let names = [
        (TimeUnit::Milliseconds, "ms msec millis millisec milliseconds timems"),
        (TimeUnit::Microseconds, "us µs μs usec micros microsec microseconds timeus"),
        (TimeUnit::Nanoseconds, "ns nsec nanos nanosec nanoseconds"),
        (TimeUnit::Seconds, "s sec secs seconds"),
        (TimeUnit::Minutes, "min mins minutes"),
        (TimeUnit::Hours, "h hours"),
    ];
    let is_named = |(_, names): &(_, &str)| titles::has_word(title, names) && !titles::has_word(title, "hh mm ss m");
    names.into_iter().find(is_named).map(|(unit, _)| unit.per_s())
}

fn numeric_form(sample: &Sample, column: usize, per_s: Option<f64>) -> Form {
    let numbers = sample.numbers(column);
    let middle = median(numbers.clone()).unwrap_or(0.0);
    let is_unix = |per_s: &f64| (EARLIEST_UNIX_S..LATEST_UNIX_S).contains(&(middle / per_s));
    let unix = if per_s.is_some() { per_s.filter(is_unix) } else { [1.0, 1e3, 1e6, 1e9].into_iter().find(is_unix) };
    match unix {
        Some(per_s) => Form::Unix(per_s),
        None if per_s.is_none()
            && (33_000.0..73_000.0).contains(&middle)
            && sample.cells(column).any(|cell| cells::decimals(cell) >= 5)
            && is_within_days(&numbers) =>
        {
            Form::SpreadsheetDays
        }
        None => Form::Elapsed(per_s.unwrap_or(1.0)),
    }
}

/// Seconds of a day have the same size as a spreadsheet's days, but their steps are never a ten-thousandth.
fn is_within_days(numbers: &[f64]) -> bool {
    let steps = numbers.windows(2).map(|pair| (pair[1] - pair[0]).abs()).filter(|&step| step > 0.0);
    let (least, most) =
        numbers.iter().fold((f64::MAX, f64::MIN), |(least, most), &number| (least.min(number), most.max(number)));
    most - least < 1.0 || median(steps.collect()).is_some_and(|step| step < 0.05)
}

/// What all the stamps of a table show together.
#[derive(Default)]
pub(super) struct Evidence {
    /// For each order: the dates that do not exist, and the first and last that do.
    impossible: [u64; 3],
    spans: [Option<[Date; 2]>; 3],
    has_dots: bool,
    /// A bit for each hour of the day that has a fix.
    hours: u64,
}

impl Evidence {
    pub(super) fn add(&mut self, stamp: Stamp) {
        self.hours |= stamp.clock_s.map_or(0, |clock_s| 1 << (clock_s / 3600.0) as u32);
        let Some(day) = stamp.day.filter(|day| !day.is_ordered) else { return };
        self.has_dots |= day.has_dots;
        for (index, order) in ORDERS.into_iter().enumerate() {
            match (day.date(order), &mut self.spans[index]) {
                (None, _) => self.impossible[index] += 1,
                (Some(date), Some([first, last])) => (*first, *last) = (date.min(*first), date.max(*last)),
                (Some(date), span) => *span = Some([date; 2]),
            }
        }
    }

    /// Whether more rows could change the answer.
    pub(super) fn is_open(&self, form: Form) -> bool {
        form == Form::TimeOfDay || self.spans != [None; 3] && self.possible().len() > 1
    }

    /// The indices of the orders in which most dates exist.
    fn possible(&self) -> Vec<usize> {
        let written = || (0..ORDERS.len()).filter(|&index| !self.has_dots || ORDERS[index] != DateOrder::MonthFirst);
        let fewest = written().map(|index| self.impossible[index]).min();
        written().filter(|&index| Some(self.impossible[index]) == fewest).collect()
    }

    /// The order of day and month, and why it was chosen if the dates do not prove it.
    pub(super) fn order(&self, country: Option<&str>) -> (DateOrder, Option<&'static str>) {
        let days = self.spans.map(|span| span.map(|[first, last]| last.duration_since(first)));
        let (possible, [day_first, month_first, _]) = (self.possible(), ORDERS);
        let closest = possible.iter().copied().min_by_key(|&index| days[index]).unwrap_or(0);
        // The year first is so rare that it needs a word only when it is chosen over another.
        let is_between_day_and_month = possible.starts_with(&[0, 1]) && self.spans[0] != self.spans[1];
        if !is_between_day_and_month && closest == possible[0] {
            (ORDERS[closest], None)
        } else if days[0] != days[1] || closest == 2 {
            (ORDERS[closest], Some("which puts them closest together"))
        } else if country.is_some() {
            let writes_month_first = matches!(country, Some("US" | "PR" | "GU" | "VI" | "PH"));
            (if writes_month_first { month_first } else { day_first }, Some("as is usual in the map's country"))
        } else {
            (day_first, Some("which is only a guess"))
        }
    }

    /// Times without dates that touch midnight from both sides start after their longest silence.
    pub(super) fn day_starts_s(&self) -> f64 {
        let has = |hour: &u32| self.hours >> hour & 1 == 1;
        let silence = |hour: &u32| (0..*hour).rev().take_while(|earlier| !has(earlier)).count();
        let start = (1..24).filter(has).max_by_key(silence).filter(|hour| has(&0) && has(&23) && silence(hour) >= 6);
        start.map_or(0.0, |hour| 3600.0 * f64::from(hour))
    }
}
