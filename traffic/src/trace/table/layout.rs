//! What each column of a table is for.

use streetlink_mapdata::{InputError, StreetMap};

use super::place::{Cells, PlaceColumns};
use super::rows::Rows;
use super::sample::Sample;
use super::time::{Evidence, TimeColumns};
use super::vehicle;
use crate::trace::{Axes, Columns, TraceFile, Word};

#[derive(Clone)]
pub(super) struct Layout {
    /// Of the header, which tells whether another file has the same layout.
    pub(super) titles: Vec<String>,
    pub(super) vehicle: Option<usize>,
    pub(super) time: TimeColumns,
    pub(super) place: PlaceColumns,
    /// Whether it is SUMO's FCD.
    pub(super) is_simulated: bool,
    /// The same in the words of a study.
    pub(super) columns: Columns,
    /// That of the first time that has one.
    pub(super) offset_s: Option<i32>,
    /// Whether some times name their zone and others do not.
    pub(super) mixes_zones: bool,
}

impl Layout {
    /// Also gives what the first rows show of dates and times.
    pub(super) fn find(
        rows: &mut Rows,
        options: &TraceFile,
        map: &StreetMap,
        is_in_folder: bool,
    ) -> Result<(Self, Evidence), InputError> {
        let (sample, named) = (Sample::of(rows)?, &options.columns);
        if sample.rows.is_empty() || !rows.is_table && named.is_empty() {
            let remedy = "A table needs a time, a longitude and a latitude in each row, between commas, semicolons, tabs or blanks";
            return Err(InputError::new(&sample.name, "this text has no rows with a time and a position", remedy));
        }
        let is_simulated = sample.titles.iter().any(|title| title.eq_ignore_ascii_case("timestep_time"));
        let place = PlaceColumns::find(&sample, named, map)?;
        let time = TimeColumns::find(&sample, named, &place.columns(), is_simulated)?;
        let vehicle = match &named.vehicle {
            Some(Word(word)) if word == "none" => None,
            word => sample.named(word.as_ref())?.or_else(|| vehicle::find(&sample, place, time, is_in_folder)),
        };

        let label = |column: usize| sample.label(column);
        let mut columns = Columns {
            vehicle: Some(vehicle.map_or("none".into(), label)),
            time: Some(label(time.time)),
            date: time.date.map(label),
            ..Columns::default()
        };
        match place.cells {
            Cells::Pair(pair) => [columns.lon, columns.lat] = pair.map(|column| Some(label(column))),
            Cells::Point(column) | Cells::List(column) => columns.position = Some(label(column)),
        }
        let (mut evidence, mut offsets_s) = (Evidence::default(), Vec::new());
        for stamp in sample.rows.iter().filter_map(|row| time.stamp(|column| &row[column])) {
            evidence.add(stamp);
            offsets_s.push(stamp.offset_s);
        }
        let offset_s = offsets_s.iter().flatten().next().copied();
        let mixes_zones = offset_s.is_some() && offsets_s.contains(&None);
        Ok((
            Self { titles: rows.titles.clone(), vehicle, time, place, is_simulated, columns, offset_s, mixes_zones },
            evidence,
        ))
    }

    /// What the titles say, or else the custom: longitude first in one cell, and latitude first in two.
    pub(super) fn axes(&self) -> Axes {
        self.place.axes.unwrap_or(if let Cells::Pair(_) = self.place.cells { Axes::LatLon } else { Axes::LonLat })
    }
}
