//! What each column of a table is for.

use streetlink_mapdata::{InputError, StreetMap};

use super::time::{Evidence, TimeColumns};
use super::types::Types;
use super::units::Units;
use super::vehicle;
use crate::trace::placement::fit_of_degrees;
use crate::trace::{Axes, Columns, TraceFile, Word};
use streetlink_mapdata::table::Rows;
use streetlink_mapdata::table::Sample;
use streetlink_mapdata::table::{Cells, PlaceColumns};

#[derive(Clone)]
pub(super) struct Layout {
    /// Of the header, which tells whether another file has the same layout.
    pub(super) titles: Vec<String>,
    pub(super) vehicle: Option<usize>,
    pub(super) time: TimeColumns,
    pub(super) place: PlaceColumns,
    pub(super) types: Types,
    pub(super) units: Units,
    pub(super) warnings: Vec<String>,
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
        let is_simulated =
            sample.titles.iter().any(|title| title.eq_ignore_ascii_case("timestep_time")) || Types::is_sumos(&sample);
        let place = place_columns(&sample, named, map)?;
        let mut time = TimeColumns::find(&sample, options, &place.columns(), is_simulated)?;
        let mut warnings = Vec::new();
        let vehicle = match Word::text(&named.vehicle) {
            Some("none") => None,
            word => sample.named(word)?.or_else(|| vehicle::find(&sample, place, time, is_in_folder, &mut warnings)),
        };
        let types = Types::find(&sample, sample.named(Word::text(&named.kind))?, is_simulated, &mut warnings);
        let units = Units::settle(&sample, (place, &mut time, vehicle), options, is_simulated);

        let label = |column: usize| Word(sample.label(column));
        let mut columns = Columns {
            vehicle: Some(vehicle.map_or("none".into(), label)),
            time: Some(label(time.time)),
            date: time.date.map(label),
            kind: types.column.map(label),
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
            Self {
                titles: rows.titles.clone(),
                vehicle,
                time,
                place,
                types,
                units,
                warnings,
                is_simulated,
                columns,
                offset_s,
                mixes_zones,
            },
            evidence,
        ))
    }

    /// What the titles say, or else the custom: longitude first in one cell, and latitude first in two.
    pub(super) fn axes(&self) -> Axes {
        self.place.axes.unwrap_or(if let Cells::Pair(_) = self.place.cells { Axes::LatLon } else { Axes::LonLat })
    }
}

pub(super) fn place_columns(sample: &Sample, named: &Columns, map: &StreetMap) -> Result<PlaceColumns, InputError> {
    let [position, lon, lat] = [&named.position, &named.lon, &named.lat].map(|word| sample.named(Word::text(word)));
    PlaceColumns::find(sample, [position?, lon?, lat?], &|points| fit_of_degrees(points, map))
}
