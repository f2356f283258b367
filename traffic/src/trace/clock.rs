//! What the times of a trace mean, and which of them a study wants.

use jiff::Timestamp;
use jiff::tz::{Offset, TimeZone};
use streetlink_mapdata::{InputError, Remedy, parse_number};

use super::{DateOrder, TraceFile, Word};
use streetlink_mapdata::table::stamp::{self, DAY_S, Stamp};

/// A larger number of seconds is a Unix time, after 1989.
pub(super) const EARLIEST_UNIX_S: f64 = 6e8;

#[derive(Clone, Debug)]
pub(super) enum Clock {
    /// Seconds of a simulation.
    Elapsed,
    /// Seconds since a midnight.
    TimeOfDay,
    /// Seconds since 1970, with the zone that they are shown and asked for in.
    Dated(TimeZone),
}

/// One end of a time window.
#[derive(Clone, Copy)]
enum Moment {
    Exact(f64),
    AfterStart(f64),
    /// Since midnight, on whichever day fits.
    Daily(f64),
}

impl Clock {
    /// In the zone that the study names, or else in that of the first time in the file.
    pub(super) fn dated(options: &TraceFile, first_offset_s: Option<i32>) -> Result<Self, InputError> {
        let fixed = |offset_s: i32| Offset::from_seconds(offset_s).ok().map(TimeZone::fixed);
        let Some(name) = options.time_zone.as_deref().map(str::trim) else {
            return Ok(Self::Dated(first_offset_s.and_then(fixed).unwrap_or(TimeZone::UTC)));
        };
        TimeZone::get(name).ok().or_else(|| fixed(stamp::offset_s(name)?)).map(Self::Dated).ok_or_else(|| {
            let problem = format!("there is no time zone `{}`", InputError::excerpt(name));
            InputError::new(
                options.file.display(),
                problem,
                "Write a name such as Europe/Helsinki, or an offset such as +02:00",
            )
        })
    }

    pub(super) fn zone(&self) -> TimeZone {
        if let Self::Dated(zone) = self { zone.clone() } else { TimeZone::UTC }
    }

    /// As `from` and `to` take it.
    pub(super) fn show(&self, time_s: f64) -> String {
        match (self, Timestamp::from_second(time_s.floor() as i64)) {
            (Self::TimeOfDay, Ok(instant)) => instant.strftime("%H:%M:%S").to_string(),
            (Self::Dated(zone), Ok(instant)) => zone.to_datetime(instant).strftime("%Y-%m-%d %H:%M:%S").to_string(),
            _ => ((time_s * 1e3).round() / 1e3).to_string(),
        }
    }

    /// The ends of the window that are known before the trace is; the others are open.
    pub(super) fn fixed_window(&self, options: &TraceFile) -> Result<[f64; 2], InputError> {
        let [from, to] = self.moments(options)?;
        let exact = |moment| if let Some(Moment::Exact(time_s)) = moment { Some(time_s) } else { None };
        let [from_s, to_s] = [exact(from).unwrap_or(f64::NEG_INFINITY), exact(to).unwrap_or(f64::INFINITY)];
        if from_s >= to_s {
            return Err(InputError::new(
                options.file.display(),
                "the time window ends before it starts",
                Remedy::PutFromBeforeTo,
            ));
        }
        Ok([from_s, to_s])
    }

    /// The window in a trace that runs from `first_s` to `last_s`.
    pub(super) fn window(&self, options: &TraceFile, [first_s, last_s]: [f64; 2]) -> Result<[f64; 2], InputError> {
        let [from, to] = self.moments(options)?;
        let resolve = |moment, after_s: f64| match moment {
            Moment::Exact(time_s) => time_s,
            Moment::AfterStart(seconds) => first_s + seconds,
            Moment::Daily(clock_s) => after_s + (clock_s - self.clock_s(after_s)).rem_euclid(DAY_S),
        };
        let mut from_s = from.map_or(f64::NEG_INFINITY, |from| resolve(from, first_s));
        if matches!(from, Some(Moment::Daily(_))) && from_s > last_s && from_s - last_s > first_s - (from_s - DAY_S) {
            from_s -= DAY_S;
        }
        let to_s = to.map_or(f64::INFINITY, |to| resolve(to, from_s.max(first_s)));
        if from_s >= to_s || from_s > last_s || to_s < first_s {
            let remedy = format!("Choose a time between {} and {}", self.show(first_s), self.show(last_s));
            return Err(InputError::new(options.file.display(), "the time window holds nothing of the trace", remedy));
        }
        Ok([from_s, to_s])
    }

    fn clock_s(&self, time_s: f64) -> f64 {
        let offset =
            Timestamp::from_second(time_s as i64).map_or(Offset::UTC, |instant| self.zone().to_offset(instant));
        (time_s + f64::from(offset.seconds())).rem_euclid(DAY_S)
    }

    fn moments(&self, options: &TraceFile) -> Result<[Option<Moment>; 2], InputError> {
        let moment = |key: &str, word: &Option<Word>| {
            let parse = |Word(text): &Word| {
                self.moment(text).ok_or_else(|| {
                    let remedy = match self {
                        Self::Dated(_) => "Write 2026-03-14 16:30:00, or 16:30, or the seconds since the trace's start",
                        Self::TimeOfDay => "The trace has no dates: write 16:30:00, or the seconds since its start",
                        Self::Elapsed => "The trace has no dates: write seconds as it counts them, or 7:30:00",
                    };
                    let problem = format!("`{}` is not a time for `{key}`", InputError::excerpt(text));
                    InputError::new(options.file.display(), problem, remedy)
                })
            };
            word.as_ref().map(parse).transpose()
        };
        Ok([moment("from", &options.from)?, moment("to", &options.to)?])
    }

    fn moment(&self, text: &str) -> Option<Moment> {
        if let Some(seconds) = parse_number(text) {
            let is_exact = matches!(self, Self::Elapsed) || seconds >= EARLIEST_UNIX_S;
            return Some(if is_exact { Moment::Exact(seconds) } else { Moment::AfterStart(seconds) });
        }
        let stamp = Stamp::parse(text)?;
        match (self, stamp.day) {
            (Self::Dated(zone), Some(day)) if day.is_ordered || day.has_dots => {
                stamp.unix_s(DateOrder::DayFirst, zone).map(Moment::Exact)
            }
            (_, Some(_)) => None,
            (_, None) if stamp.offset_s.is_some() => None,
            (Self::Elapsed, None) => stamp.clock_s.map(Moment::Exact),
            (_, None) => stamp.clock_s.map(Moment::Daily),
        }
    }
}
