//! Which column of a table names the vehicle. Where the titles do not say, the one under which the rows can be driven.

use streetlink_mapdata::Point;

use super::cells::{self, Kind};
use super::place::{Cells, PlaceColumns};
use super::sample::Sample;
use super::time::{Calendar, TimeColumns};
use super::titles::Role;
use crate::trace::stamp::ORDERS;

/// A share of impossible steps that wild fixes alone can explain.
const NOISE: f64 = 0.2;

/// `None` if all rows are of one vehicle, or if each row is a trip of its own.
pub(super) fn find(sample: &Sample, place: PlaceColumns, time: TimeColumns, is_in_folder: bool) -> Option<usize> {
    let is_filled = |column: &usize| sample.kinds[*column] != Kind::Empty;
    if let Some(column) = sample.titled(Role::Vehicle).into_iter().find(is_filled) {
        return Some(column);
    }
    let ids: Vec<usize> = sample.titled(Role::Id).into_iter().filter(is_filled).collect();
    if let Cells::List(_) = place.cells {
        return ids.first().copied();
    }

    let fixes = Fixes::of(sample, place, time);
    let used: Vec<usize> = place.columns().into_iter().chain([time.time]).chain(time.date).collect();
    let is_name = |column: &usize| match sample.kinds[*column] {
        _ if used.contains(column) => false,
        Kind::Number => {
            ids.contains(column) || sample.cells(*column).filter_map(cells::decimal).all(|number| number.fract() == 0.0)
        }
        kind => kind == Kind::Text,
    };
    // A column that numbers the rows makes no impossible steps either, because it makes none at all.
    let judged: Vec<(usize, usize, f64)> = (0..sample.titles.len())
        .filter(is_name)
        .filter_map(|column| fixes.judge(Some(column)).map(|(vehicles, wild)| (column, vehicles, wild)))
        .collect();
    let as_one = fixes.judge(None).map_or(0.0, |(_, wild)| wild);
    let least = judged.iter().map(|(_, _, wild)| *wild).fold(as_one, f64::min);
    let is_drivable = |wild: f64| wild <= (least + 0.05).min(NOISE).max(least);
    let drivable = || judged.iter().filter(|(_, _, wild)| is_drivable(*wild));
    let titled = ids.iter().copied().find(|id| drivable().any(|(column, ..)| column == id));

    if !is_drivable(as_one) {
        // A vehicle makes several trips, so the column with the fewest values is the vehicle.
        titled.or_else(|| drivable().min_by_key(|(_, vehicles, _)| *vehicles).map(|(column, ..)| *column))
    } else if judged.is_empty() && as_one > NOISE {
        // The sample is one instant of a large fleet.
        ids.first().copied().or_else(|| (0..sample.titles.len()).find(is_name))
    } else if is_in_folder {
        None
    } else {
        // The sample may hold only the first vehicle of many. A flag such as "occupied" follows the position.
        titled.or_else(|| {
            drivable().map(|(column, ..)| *column).find(|&column| column < used[0] && fixes.is_in_blocks(column))
        })
    }
}

/// The sample's fixes in order of time, in metres or roughly so, each with its row.
struct Fixes<'a>(Vec<(f64, Point, &'a [String])>);

impl<'a> Fixes<'a> {
    fn of(sample: &'a Sample, place: PlaceColumns, time: TimeColumns) -> Self {
        let calendars = ORDERS.map(|order| Calendar { order, ..Calendar::default() });
        let fix = |row: &'a Vec<String>| {
            let time_s = calendars.iter().find_map(|calendar| time.seconds(|column| &row[column], calendar))?;
            Some((time_s, place.point(|column| &row[column])?, &row[..]))
        };
        let mut fixes: Vec<_> = sample.rows.iter().filter_map(fix).collect();
        if 2 * fixes.iter().filter(|(_, at, _)| at.abs().max_element() <= 180.0).count() > fixes.len() {
            fixes.iter_mut().for_each(|(_, at, _)| *at *= 1e5);
        }
        fixes.sort_by(|one, other| one.0.total_cmp(&other.0).then(one.1.x.total_cmp(&other.1.x)));
        fixes.dedup_by_key(|(time_s, at, _)| (*time_s, *at));
        Self(fixes)
    }

    /// The vehicles under a column and the share of their steps that are impossible. `None` if it makes too few steps.
    fn judge(&self, column: Option<usize>) -> Option<(usize, f64)> {
        let mut latest = rustc_hash::FxHashMap::default();
        let (mut steps, mut wild) = (0, 0);
        for &(time_s, at, row) in &self.0 {
            if let Some((from_s, from)) = latest.insert(column.map(|column| &row[column]), (time_s, at)) {
                steps += 1;
                wild += usize::from(time_s == from_s || at.distance(from) > 50.0 + 100.0 * (time_s - from_s));
            }
        }
        (steps > 0 && 4 * steps >= self.0.len()).then(|| (latest.len(), wild as f64 / steps as f64))
    }

    /// Whether no value of a column comes back after another.
    fn is_in_blocks(&self, column: usize) -> bool {
        let mut seen = rustc_hash::FxHashSet::default();
        self.0.chunk_by(|one, next| one.2[column] == next.2[column]).all(|block| seen.insert(&block[0].2[column]))
    }
}
