//! The fixes in the first rows of a table, against which a guess at its vehicles and its units is held.

use rustc_hash::{FxHashMap, FxHashSet};
use streetlink_mapdata::Point;
use streetlink_mapdata::table::stamp::ORDERS;
use streetlink_mapdata::table::{Axes, PlaceColumns, Sample, cells};

use super::time::{Calendar, Form, TimeColumns};

const DEGREE_M: f64 = 111_200.0;

#[derive(Clone, Copy)]
pub(super) struct SampledFix<'a> {
    pub(super) time_s: f64,
    /// In the file's unit of length, or roughly in metres if it has degrees.
    pub(super) at: Point,
    pub(super) row: &'a [String],
}

pub(super) struct Fixes<'a> {
    /// In order of time.
    pub(super) all: Vec<SampledFix<'a>>,
    pub(super) are_degrees: bool,
}

impl<'a> Fixes<'a> {
    pub(super) fn of(sample: &'a Sample, place: PlaceColumns, time: TimeColumns) -> Self {
        let calendars = ORDERS.map(|order| Calendar { order, ..Calendar::default() });
        let fix = |row: &'a Vec<String>| {
            // A number that is too large for seconds may have another unit.
            let plain = || {
                if let Form::Elapsed(per_s) = time.form { Some(cells::decimal(&row[time.time])? / per_s) } else { None }
            };
            let time_s = plain()
                .or_else(|| calendars.iter().find_map(|calendar| time.seconds(|column| &row[column], calendar)))?;
            Some(SampledFix { time_s, at: place.point(|column| &row[column])?, row })
        };
        let mut all: Vec<SampledFix> = sample.rows.iter().filter_map(fix).collect();
        all.sort_by(|one, other| one.time_s.total_cmp(&other.time_s).then(one.at.x.total_cmp(&other.at.x)));
        all.dedup_by_key(|fix| (fix.time_s, fix.at));

        // Degrees are small, and differ little from one fix to another.
        let middle = all.get(all.len() / 2).map_or(Point::ZERO, |fix| fix.at);
        let is_close = |fix: &&SampledFix| {
            fix.at.abs().max_element() <= 180.0 && (place.coordinates.is_some() || fix.at.distance(middle) < 2.0)
        };
        let are_degrees = place.unit_m.is_none() && 2 * all.iter().filter(is_close).count() > all.len();
        if are_degrees {
            let shrunk = |latitude: f64| latitude.to_radians().cos().abs();
            let scale = match place.axes {
                Some(Axes::LonLat) => Point::new(shrunk(middle.y), 1.0),
                Some(Axes::LatLon) => Point::new(1.0, shrunk(middle.x)),
                None => Point::splat(0.9),
            };
            all.iter_mut().for_each(|fix| fix.at *= DEGREE_M * scale);
        }
        Self { all, are_degrees }
    }

    /// From each fix to the next that has the same value in a column.
    pub(super) fn steps(&self, column: Option<usize>) -> Vec<[SampledFix<'a>; 2]> {
        let mut latest = FxHashMap::default();
        let step = |&fix: &SampledFix<'a>| {
            Some([latest.insert(column.map(|column| cells::name(&fix.row[column])), fix)?, fix])
        };
        self.all.iter().filter_map(step).collect()
    }

    /// Whether no value of a column comes back after another.
    pub(super) fn is_in_blocks(&self, column: usize) -> bool {
        let mut seen = FxHashSet::default();
        self.all
            .chunk_by(|one, next| one.row[column] == next.row[column])
            .all(|block| seen.insert(&block[0].row[column]))
    }
}
