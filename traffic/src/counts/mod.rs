//! Traffic counts: reads them from a GIS layer or from SUMO's edgeData, and takes one hour of them.

mod columns;
mod direction;
mod edge_data;
mod fit;
mod hours;
mod table;
#[cfg(test)]
mod tests;

use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use streetlink_mapdata::gis::{GisOptions, listed, short_name};
use streetlink_mapdata::{FileKind, InputError, Point, Remedy, Source, StreetMap};

pub use self::columns::has_counts;
pub(crate) use self::direction::Direction;
pub use self::fit::{CountFit, FittedCount, MissedCount, geh};
use self::hours::{DAILY_SHARES, Flows};
use crate::Word;

/// Generated traffic whose amount and routes are fitted to counts.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct CountedTraffic {
    pub counts: PathBuf,
    /// The hour that starts at this o'clock. `None` is the busiest.
    pub hour: Option<u32>,
    /// The share of a daily count that passes in that hour, also called the K factor. `None` is that of a usual weekday.
    pub hour_share: Option<f64>,
    /// Of counts that have no time of day, unless their title says.
    pub period: Option<CountPeriod>,
    /// The title of the column with the counts.
    pub column: Option<Word>,
    /// Overrides the amount, and keeps the routes.
    pub vehicles: Option<u32>,
}

impl CountedTraffic {
    pub fn new(counts: impl Into<PathBuf>) -> Self {
        Self { counts: counts.into(), ..Self::default() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum CountPeriod {
    Hour,
    Day,
}

/// One count, with its flow as `F`.
#[derive(Clone, Debug)]
pub(crate) struct Count<F> {
    pub(crate) name: String,
    /// As the file names it, if it does.
    pub(crate) street: String,
    /// A point or a line on the map's plane. It is empty for what has no place there.
    pub(crate) place: Vec<Point>,
    /// Whether that place is on the middle of its road, and not just near it.
    pub(crate) is_exact: bool,
    pub(crate) direction: Direction,
    pub(crate) flow: F,
    /// The seconds that its vehicles spent on the road, and the metres that they drove there, if those were measured.
    pub(crate) travel: Option<[F; 2]>,
}

/// The counts of one hour, in vehicles an hour, before they are matched to roads.
pub struct Counts {
    pub(crate) file: String,
    pub(crate) all: Vec<Count<f64>>,
    /// `None` if the counts are hourly, and do not say of which hour.
    pub(crate) hour: Option<u32>,
    /// Given if any of them are daily.
    pub(crate) hour_share: Option<f64>,
    pub(crate) notes: Vec<String>,
}

impl Counts {
    pub fn open(options: &CountedTraffic, map: &StreetMap, gis: &GisOptions) -> Result<Self, InputError> {
        let (file, mut notes) = (options.counts.display().to_string(), Vec::new());
        let source = Some(&options.counts).filter(|file| file.is_file()).and_then(|file| Source::open(file).ok());
        let counts = match source.filter(|source| source.kind == FileKind::SumoEdgeData) {
            Some(source) => edge_data::read(source, map)?,
            None => table::read(options, map, gis, &mut notes)?,
        };
        if counts.is_empty() {
            return Err(InputError::new(
                file,
                "the file has no count of vehicles",
                "Give each place a number of vehicles above 0",
            ));
        }
        let has = |holds: fn(&Flows) -> bool| counts.iter().any(|count| holds(&count.flow));
        let (is_daily, is_timed) =
            (has(|flows| matches!(flows, Flows::Daily(_))), has(|flows| matches!(flows, Flows::ByHour(_))));
        if options.hour_share.is_some() && !is_daily || options.hour.is_some() && !is_daily && !is_timed {
            let what = if options.hour_share.is_some() { "the share of the day is" } else { "the hour is" };
            notes.push(format!("The counts of {} are of one hour already, so {what} not used.", short_name(&file)));
        }
        let in_hour = |count: &Count<Flows>, hour: u32| {
            count.flow.in_hour(hour, options.hour_share.unwrap_or(DAILY_SHARES[hour as usize % 24]))
        };
        // The busiest hour is that of the counts on the map, if there are any.
        let reach = map.bounds();
        let is_on_the_map =
            |count: &&Count<Flows>| count.place.iter().any(|&at| reach.is_some_and(|reach| reach.contains(at)));
        let is_any_on_the_map = counts.iter().any(|count| is_on_the_map(&count));
        let own = || counts.iter().filter(|count| is_on_the_map(count) || !is_any_on_the_map);
        let total = |hour: u32| {
            own()
                .filter_map(|count| count.flow.in_hour(hour, DAILY_SHARES[hour as usize]))
                .reduce(|sum, flow| sum + flow)
        };
        let busiest =
            (0..24).rev().filter_map(|hour| Some((hour, total(hour)?))).max_by(|one, other| one.1.total_cmp(&other.1));
        let hour = options.hour.or(busiest.map(|(hour, _)| hour)).unwrap_or(0) % 24;
        if total(hour).is_none() {
            let hours: Vec<String> =
                (0..24).filter(|&hour| total(hour).is_some()).map(|hour| hour.to_string()).collect();
            return Err(InputError::new(
                file,
                format!("nothing on the map was counted from {hour}:00"),
                Remedy::ChooseCountHour.with(hours.join(", ")),
            ));
        }
        let silent: Vec<&str> =
            own().filter(|count| in_hour(count, hour).is_none()).map(|count| count.name.as_str()).collect();
        notes.extend(
            (!silent.is_empty())
                .then(|| format!("Counts that lack the hour from {hour}:00 are left out: {}.", listed(&silent, 5))),
        );
        let of_the_hour = |count: Count<Flows>| {
            Some(Count {
                flow: in_hour(&count, hour)?,
                travel: count
                    .travel
                    .and_then(|[time, length]| Some([time.in_hour(hour, 1.0)?, length.in_hour(hour, 1.0)?])),
                name: count.name,
                street: count.street,
                place: count.place,
                is_exact: count.is_exact,
                direction: count.direction,
            })
        };
        Ok(Self {
            file,
            all: counts.into_iter().filter_map(of_the_hour).collect(),
            hour: (is_daily || is_timed).then_some(hour),
            hour_share: is_daily.then(|| options.hour_share.unwrap_or(DAILY_SHARES[hour as usize])),
            notes,
        })
    }
}
