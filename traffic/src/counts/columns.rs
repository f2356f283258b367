//! What the columns of a layer of counts are, by their titles.

use streetlink_mapdata::gis::{Layer, listed};
use streetlink_mapdata::table::stamp::Stamp;
use streetlink_mapdata::table::titles::{all_words, has_word};
use streetlink_mapdata::table::{cells, titles};
use streetlink_mapdata::{InputError, Remedy};

use super::{CountPeriod, CountedTraffic};

const DAILY: &str = "aadt adt awdt aawdt awt aadf dtv dtvw imd tmja tgm kvl kavl ådt aadt daily day tag vpd etmaal";
const HOURLY: &str = "vph hourly peak dhv msv h hr hour";
const VEHICLES: &str =
    "count counts volume vol flow traffic vehicles veh total autot kfz intensity intensidad intensiteit débit anzahl";
/// A column with one of these is not of all motor vehicles, or is no count at all.
const NO_COUNT: &str = "id no nr name code type class point station site date year time percent pct ratio share factor speed method source \
                        status length truck trucks hgv hgvs lkw heavy bus buses bike bikes bicycle bicycles cycles pedestrian pedestrians \
                        ped wheeled lane lanes days hours of combination single future dir direction";
/// A table has a column for each hour or part of one if it has at least so many.
const LEAST_TIMED_COLUMNS: usize = 4;

pub(super) struct CountColumns {
    /// Each with the second of the day at which it starts, in a table that has one for each hour.
    pub(super) values: Vec<(usize, Option<u32>)>,
    /// As an option or the title says.
    pub(super) period: Option<CountPeriod>,
    pub(super) time: Option<usize>,
    /// Of the hour in `time`.
    pub(super) minute: Option<usize>,
    pub(super) year: Option<usize>,
    pub(super) station: Option<usize>,
    pub(super) street: Option<usize>,
    pub(super) direction: Option<usize>,
    /// The lane and the class of vehicle, whose counts add up.
    pub(super) parts: [Option<usize>; 2],
}

/// Whether a layer with these titles is one of counts.
pub fn has_counts(titles: &[String]) -> bool {
    titles.iter().any(|title| rank_as_count(title).is_some())
        || titles.iter().filter_map(|title| start_in(title)).count() >= LEAST_TIMED_COLUMNS
}

/// A total ranks first, and of several years the latest.
fn rank_as_count(title: &str) -> Option<usize> {
    let (words, is_total) = (all_words(title), has_word(title, "all total autot kfz"));
    let is_named = has_word(title, VEHICLES)
        || has_word(title, DAILY) && words != ["day"] && words != ["tag"]
        || has_word(title, "vph dhv msv");
    let year =
        words.iter().filter_map(|word| word.parse::<usize>().ok()).next_back().map_or(0, |year| (year + 50) % 100);
    let wordy = words.iter().filter(|word| word.parse::<usize>().is_err()).count();
    (is_named && !has_word(title, NO_COUNT) && !title.contains('%'))
        .then_some(if is_total { 0 } else { 10_000 } + 100 * wordy + (100 - year))
}

/// The second of the day at which a column such as `07:00-08:00`, `7-8 AM` or `h07` starts.
fn start_in(title: &str) -> Option<u32> {
    let words = all_words(title);
    let is_known = |word: &String| word.parse::<u32>().is_ok() || has_word(word, "h hr hour am pm to a p m uhr");
    let mut numbers = words.iter().filter_map(|word| word.parse::<u32>().ok());
    let first = numbers.next().filter(|_| words.iter().all(is_known))?;
    let (hour, minute) = if first >= 100 {
        (first / 100, first % 100)
    } else {
        (first, numbers.next().filter(|_| title.contains(':')).unwrap_or(0))
    };
    let halves: Vec<&String> = words.iter().filter(|word| *word == "am" || *word == "pm").collect();
    // `11:00-12:00 PM` names the half of its end.
    let is_turned = halves.len() == 1 && hour == 11 && numbers.any(|number| number == 12);
    let hour = halves.first().map_or(hour, |half| hour % 12 + 12 * u32::from((*half == "pm") != is_turned));
    (hour <= 24 && minute < 60 && minute % 5 == 0).then_some(3600 * hour + 60 * minute)
}

/// The second of the day in a cell such as `7`, `715`, `07:15`, `07:00-08:00` or a date with its time.
pub(super) fn start_of(cell: &str, has_minutes: bool) -> Option<u32> {
    match cells::decimal(cell).filter(|_| cell.len() < 8) {
        Some(number) if has_minutes => (number < 2401.0 && number % 100.0 < 60.0)
            .then(|| (number / 100.0) as u32 * 3600 + (number % 100.0) as u32 * 60),
        Some(number) => (0.0..=24.0).contains(&number).then_some((3600.0 * number) as u32),
        None => Stamp::parse(cell).map_or_else(|| start_in(cell), |stamp| stamp.clock_s.map(|clock_s| clock_s as u32)),
    }
}

impl CountColumns {
    pub(super) fn find(layer: &Layer, options: &CountedTraffic) -> Result<Self, InputError> {
        let all: Vec<&String> = layer.titles.iter().filter(|title| !title.is_empty()).collect();
        let fault =
            |problem: String| InputError::new(&layer.name, problem, Remedy::NameCountColumn.with(listed(&all, 30)));
        let mut values: Vec<(usize, Option<u32>)> = (0..layer.titles.len())
            .filter_map(|column| Some((column, Some(start_in(&layer.titles[column])?))))
            .collect();
        if let Some(word) = &options.column {
            let column = layer.column(|title| (titles::all_words(title) == titles::all_words(&word.0)).then_some(0));
            values = vec![(
                column.ok_or_else(|| fault(format!("no column `{}` has values", InputError::excerpt(&word.0))))?,
                None,
            )];
        } else if values.len() < LEAST_TIMED_COLUMNS {
            values = vec![(
                layer
                    .column(rank_as_count)
                    .ok_or_else(|| fault("no column looks like a count of vehicles".to_owned()))?,
                None,
            )];
        }
        let (title, is_wide) = (&layer.titles[values[0].0], values.len() > 1);
        let is_daily = has_word(title, DAILY) && !has_word(title, "peak dhv")
            || has_word(title, "24") && has_word(title, "h hr hour");
        let period =
            if is_daily { Some(CountPeriod::Day) } else { has_word(title, HOURLY).then_some(CountPeriod::Hour) };
        let period = options.period.or(period).filter(|_| !is_wide);

        let titled = |wanted: &'static str, unwanted: &'static str| {
            let rank = |own: &str| {
                wanted
                    .split(' ')
                    .position(|word| has_word(own, word))
                    .filter(|_| own != title && !has_word(own, unwanted))
            };
            layer.column(|own| Some(10 * rank(own)? + all_words(own).len()))
        };
        let changes = |&column: &usize| {
            let mut starts = layer.features.iter().filter_map(|feature| {
                start_of(feature.cell(Some(column)), false).or(start_of(feature.cell(Some(column)), true))
            });
            // A date alone is often written with a time of midnight.
            starts.any(|start_s| start_s > 0)
        };
        let times = [
            "hour hh hr stunde tunti heure hora uur",
            "time aika zeit uhrzeit timestamp datetime period interval start begin",
            "date datum",
        ];
        let time = times
            .into_iter()
            .filter_map(|words| titled(words, "end stop peak updated modified created edited length"))
            .find(changes);
        let time = time.filter(|_| !is_wide && period != Some(CountPeriod::Day));
        let direction = titled(
            "direction dir bearing heading azimuth bound suunta richtung fahrtrichtung sentido sens richting",
            "factor percent split",
        );
        Ok(Self {
            values,
            period,
            time,
            minute: titled("minute mm min", "").filter(|_| time.is_some()),
            year: titled("year yr vuosi jahr année año jaar", "future"),
            station: titled(
                "station site piste zählstelle counter point location segment id",
                "direction type class region authority",
            ),
            street: titled(
                "street road name nimi strasse straße rue calle straat",
                "type class category id region authority from to start end",
            ),
            direction,
            parts: [
                titled("lane spur kaista", "count number of"),
                titled("class vclass type", "road functional station site count"),
            ],
        })
    }

    pub(super) fn used(&self) -> Vec<Option<usize>> {
        let single = [self.time, self.minute, self.year, self.station, self.street, self.direction];
        self.values.iter().map(|(column, _)| Some(*column)).chain(single).chain(self.parts).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hours_in_titles_and_in_cells() {
        for (title, hour) in [
            ("h07", 7.0),
            ("07:15-07:30", 7.25),
            ("12:00-1:00 AM", 0.0),
            ("11:00-12:00PM", 11.0),
            ("11:00-12:00AM", 23.0),
            ("4-5 pm", 16.0),
            ("1630", 16.5),
        ] {
            assert_eq!(start_in(title), Some((3600.0 * hour) as u32), "{title}");
        }
        assert_eq!(["2019", "AADT 20", "x"].map(start_in), [None; 3]);
        assert_eq!(
            [("715", true), ("7", false), ("2026-03-14 07:15", false), ("7:00-8:00", false)]
                .map(|(cell, minutes)| start_of(cell, minutes)),
            [26_100, 25_200, 26_100, 25_200].map(Some)
        );
    }

    #[test]
    fn count_of_all_vehicles_in_the_latest_year_ranks_first() {
        let best = |titles: &[&'static str]| {
            titles
                .iter()
                .copied()
                .filter(|title| rank_as_count(title).is_some())
                .min_by_key(|title| rank_as_count(title))
        };
        assert_eq!(
            best(&["count_point_id", "AADT_TRUCK", "AADT_1998", "AADT_2021", "AADT_2019", "AADT year"]),
            Some("AADT_2021")
        );
        assert_eq!(
            best(&["count_date", "two_wheeled_motor_vehicles", "all_hgvs", "all_motor_vehicles"]),
            Some("all_motor_vehicles")
        );
        assert_eq!(best(&["name", "day", "height"]), None);
    }
}
