//! Dates and times as people and loggers write them.

use jiff::civil::Date;
use jiff::tz::TimeZone;

use super::DateOrder;

pub const DAY_S: f64 = 86_400.0;
/// The likelier first.
pub const ORDERS: [DateOrder; 3] = [DateOrder::DayFirst, DateOrder::MonthFirst, DateOrder::YearFirst];
const MONTHS: [&str; 12] = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const WEEKDAYS: [&str; 7] = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

/// A date, a time of day, or both.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Stamp {
    pub day: Option<Day>,
    /// Since midnight.
    pub clock_s: Option<f64>,
    /// East of Greenwich.
    pub offset_s: Option<i32>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Day {
    year: u32,
    /// The month and the day if `is_ordered`, and otherwise as written.
    fields: [u32; 2],
    pub is_ordered: bool,
    /// Nobody writes the month first with dots.
    pub has_dots: bool,
    /// Whether it has no year of four digits, so that the year could also be the first number.
    is_short: bool,
}

impl Day {
    pub fn date(self, order: DateOrder) -> Option<Date> {
        let [first, second] = self.fields;
        if order == DateOrder::YearFirst && !self.is_ordered {
            let date = Date::new((2000 + first).try_into().ok()?, second.try_into().ok()?, (self.year % 100) as i8);
            return date.ok().filter(|_| self.is_short);
        }
        let (month, day) =
            if self.is_ordered || order == DateOrder::MonthFirst { (first, second) } else { (second, first) };
        Date::new(self.year.try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?).ok()
    }
}

impl Stamp {
    pub fn parse(text: &str) -> Option<Self> {
        let mut rest = Cursor(text.trim());
        let mut stamp = Self::default();
        if !rest.0.trim_start_matches(|letter: char| letter.is_ascii_digit()).starts_with(':') {
            stamp.day = Some(rest.day()?);
            rest.0 = rest.0.trim_start_matches([' ', 'T', 't', '_', ',', '.', '日']);
        }
        if !rest.0.is_empty() {
            stamp.clock_s = Some(rest.clock_s()?);
            stamp.offset_s = rest.zone()?;
        }
        Some(stamp)
    }

    /// Seconds since 1970, in `zone` unless it names its own. A time without a date is on the first day of 1970.
    pub fn unix_s(self, order: DateOrder, zone: &TimeZone) -> Option<f64> {
        let clock_s = self.clock_s.unwrap_or(0.0);
        let Some(day) = self.day else { return Some(clock_s) };
        let midnight = day.date(order)?.at(0, 0, 0, 0);
        let written_s = TimeZone::UTC.to_timestamp(midnight).ok()?.as_second() as f64 + clock_s;
        Some(match self.offset_s {
            Some(offset_s) => written_s - f64::from(offset_s),
            None => {
                let local = midnight.checked_add(jiff::SignedDuration::from_secs(clock_s as i64)).ok()?;
                zone.to_timestamp(local).ok()?.as_second() as f64 + clock_s.fract()
            }
        })
    }
}

/// `+02:00`, `UTC+2`, `Z`, `CEST` and the like. Abbreviations with several meanings, such as CST and IST, are refused.
pub fn offset_s(text: &str) -> Option<i32> {
    let (name, number) = text.split_at(text.find(['+', '-']).unwrap_or(text.len()));
    let hours = match name.trim().to_ascii_uppercase().as_str() {
        "" if number.is_empty() => return None,
        "" | "Z" | "UTC" | "GMT" | "WET" => 0,
        "CET" | "WEST" | "MEZ" | "BST" => 1,
        "CEST" | "EET" | "MESZ" => 2,
        "EEST" | "MSK" => 3,
        "JST" | "KST" => 9,
        "EDT" => -4,
        "EST" => -5,
        "MDT" => -6,
        "MST" | "PDT" => -7,
        "PST" => -8,
        _ => return None,
    };
    let Some(digits) = number.get(1..) else { return Some(3600 * hours) };
    let (whole, minutes) = match digits.split_once(':') {
        Some(parts) => parts,
        None if digits.len() == 4 => digits.split_at_checked(2)?,
        None => (digits, "0"),
    };
    let (whole, minutes): (u8, u8) = (whole.parse().ok()?, minutes.parse().ok()?);
    let size_s = 3600 * i32::from(whole) + 60 * i32::from(minutes);
    (whole <= 18 && minutes < 60).then_some(if number.starts_with('-') { -size_s } else { size_s })
}

struct Cursor<'a>(&'a str);

impl<'a> Cursor<'a> {
    fn take(&mut self, is_part: fn(&u8) -> bool, most: usize) -> &'a str {
        let (taken, rest) = self.0.split_at(self.0.bytes().take(most).take_while(is_part).count());
        self.0 = rest;
        taken
    }

    fn number(&mut self, most_digits: usize) -> Option<u32> {
        self.take(u8::is_ascii_digit, most_digits).parse().ok()
    }

    fn skip(&mut self, marks: &[char]) -> bool {
        self.0.strip_prefix(marks).map(|rest| self.0 = rest).is_some()
    }

    /// Takes a word, and gives the index of the name that it starts with.
    fn name(&mut self, names: &[&str]) -> Option<usize> {
        let index =
            names.iter().position(|name| self.0.get(..3).is_some_and(|start| start.eq_ignore_ascii_case(name)))?;
        self.take(u8::is_ascii_alphabetic, 9);
        Some(index)
    }

    fn day(&mut self) -> Option<Day> {
        const MARKS: [char; 7] = ['-', '/', '.', ' ', ',', '年', '月'];
        if matches!(self.0.bytes().take_while(u8::is_ascii_digit).count(), 8 | 14) {
            let year = self.number(4).filter(|year| (1970..2100).contains(year))?;
            return Some(Day {
                year,
                fields: [self.number(2)?, self.number(2)?],
                is_ordered: true,
                has_dots: false,
                is_short: false,
            });
        }
        if !self.0.starts_with(|letter: char| letter.is_ascii_digit()) && self.name(&WEEKDAYS).is_some() {
            self.0 = self.0.trim_start_matches(MARKS);
        }
        let (mut fields, mut named_month, mut has_dots) = ([0; 3], None, false);
        for (index, field) in fields.iter_mut().enumerate() {
            if index > 0 {
                has_dots = self.0.starts_with('.');
                self.skip(&MARKS).then_some(())?;
                self.0 = self.0.trim_start_matches([' ', ',']);
            }
            *field = self.number(4).or_else(|| {
                named_month = Some(index);
                Some(self.name(&MONTHS)? as u32 + 1)
            })?;
        }
        let (year, fields, is_ordered) = match (fields, named_month) {
            ([year @ 1000..=9999, month, day], _) | ([day, month, year], Some(1)) | ([month, day, year], Some(0)) => {
                (year, [month, day], true)
            }
            ([first, second, year], _) => (year, [first, second], false),
        };
        let is_short = year < 100;
        let year = if is_short { year + if year < 70 { 2000 } else { 1900 } } else { year };
        let day = Day { year, fields, is_ordered, has_dots, is_short };
        let exists = ORDERS.into_iter().any(|order| day.date(order).is_some());
        (exists && (1900..2200).contains(&year)).then_some(day)
    }

    fn clock_s(&mut self) -> Option<f64> {
        let mut hours = self.number(2)?;
        let mark = self.0.chars().next().filter(|_| self.skip(&[':', '.']));
        let minutes = self.number(2).filter(|minutes| *minutes < 60)?;
        let mut seconds = 0.0;
        // `09:30.0` is not half past nine: it is what a spreadsheet leaves of a time with a fraction of a second.
        if mark.is_none_or(|mark| self.skip(&[mark])) {
            seconds = f64::from(self.number(2).filter(|seconds| *seconds <= 60)?);
            if self.skip(&['.', ',']) {
                let digits = self.take(u8::is_ascii_digit, 15);
                seconds += digits.parse::<f64>().ok()? / 10_f64.powi(digits.len() as i32);
            }
        }
        self.0 = self.0.trim_start();
        for (mark, added) in [("am", 0), ("pm", 12), ("a.m.", 0), ("p.m.", 12)] {
            if self.0.get(..mark.len()).is_some_and(|start| start.eq_ignore_ascii_case(mark)) {
                (hours, self.0) = (hours % 12 + added, &self.0[mark.len()..]);
            }
        }
        // Timetables count on past midnight.
        (hours < 48).then(|| f64::from(3600 * hours + 60 * minutes) + seconds)
    }

    /// `None` if what is left is no zone. The name in `+02:00[Europe/Helsinki]` or `+0200 EET` adds nothing.
    fn zone(&mut self) -> Option<Option<i32>> {
        let text = self.0.trim().split(['[', ' ']).next()?;
        if self.0.trim().is_empty() { Some(None) } else { offset_s(text).map(Some) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_instant_reads_the_same_in_every_spelling() {
        // `date -u -d 2026-03-14T23:59:30 +%s`
        const INSTANT_S: f64 = 1_773_532_770.0;
        for text in [
            "2026-03-14T23:59:30Z",
            "2026-03-14 23:59:30",
            "2026/3/14 23:59:30 UTC",
            "2026-03-15 01:59:30.000000+02",
            "2026-03-15T05:29:30+0530",
            "2026-03-14T20:59:30-03:00[America/Fortaleza]",
            "2026-03-15 00:59:30 CET",
            "14.03.2026 23:59:30",
            "14.3.2026 23.59.30",
            "14/03/26, 11:59:30 PM",
            "15-03-2026 12:59:30 am +01:00",
            "14-MAR-26 11.59.30,000 PM",
            "Sat, 14 Mar 2026 23:59:30 GMT",
            "March 14, 2026 23:59:30",
            "20260314235930",
            "20260314T235930Z",
            "2026年3月14日 23:59:30",
        ] {
            let found = Stamp::parse(text).and_then(|stamp| stamp.unix_s(DateOrder::DayFirst, &TimeZone::UTC));
            assert_eq!(found, Some(INSTANT_S), "{text}");
        }
    }

    #[test]
    fn local_time_skips_the_hour_that_summer_time_takes() {
        let zone = TimeZone::get("Europe/Helsinki").unwrap();
        let unix_s = |text| Stamp::parse(text).unwrap().unix_s(DateOrder::MonthFirst, &zone).unwrap();
        assert_eq!(unix_s("3/29/2026 04:00:00.5") - unix_s("3/29/2026 02:59:59"), 1.5);
    }

    #[test]
    fn other_things_are_no_stamps() {
        for text in [
            "",
            "60.176989",
            "248",
            "31.02.2026",
            "Wagen 248",
            "23:61",
            "09:30.0",
            "12:00 noonish",
            "1773532770",
            "May",
        ] {
            assert_eq!(Stamp::parse(text), None, "{text}");
        }
    }
}
