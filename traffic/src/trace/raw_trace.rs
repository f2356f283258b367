//! The raw trace that every reader makes of its file: each vehicle's records, in the file's own coordinates and time.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use streetlink_mapdata::{InputError, Point, Remedy, Skipped};

use super::clock::Clock;
use super::packed::Packed;
use super::{Axes, Columns, Coordinates, TraceFile};
use crate::Fix;
use crate::tracks::FOREVER_S;

/// A day of a large city's traffic has about a million trips.
pub(super) const MAX_VEHICLES: usize = 2_000_000;
/// About 5 GB of memory, from 60 GB of FCD.
const MAX_FIXES: u64 = 500_000_000;
/// One vehicle's records are unpacked at once. This is a year at one a second.
pub(super) const MAX_FIXES_OF_ONE: usize = 32_000_000;
/// Vehicles of further types count as having none.
const MAX_TYPES: usize = 10_000;
/// However seldom a receiver reports, nothing can be said of a longer silence.
pub(super) const LONGEST_GPS_GAP_S: f64 = 600.0;
pub(super) const OUTSIDE_WINDOW: &str = "fixes outside the time window";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    /// Exact positions, step by step.
    Simulator,
    /// Positions with noise, repeats and wild errors, in any order.
    Gps,
    /// Movements that are whole as they stand, of nodes that never leave unless told to.
    Script,
}

#[derive(Default)]
pub(super) struct Vehicle {
    pub(super) name: String,
    /// Its type, such as `bus`.
    pub(super) kind: Option<Arc<str>>,
    pub(super) records: Packed,
    /// In place of records, for a script.
    pub(super) legs: Vec<Vec<Fix>>,
    /// From when to when an activity file says that it exists.
    pub(super) active_s: Option<[f64; 2]>,
}

impl Vehicle {
    pub(super) fn fixes(&self) -> impl Iterator<Item = Fix> {
        self.records.fixes().chain(self.legs.iter().flatten().filter(|fix| fix.time_s < FOREVER_S).copied())
    }
}

pub(super) struct RawTrace {
    pub(super) format: String,
    pub(super) origin: Origin,
    pub(super) vehicles: Vec<Vehicle>,
    /// As far as the format or the titles say.
    pub(super) coordinates: Option<Coordinates>,
    /// What the file says, or else the likelier order.
    pub(super) axes: Axes,
    pub(super) are_axes_stated: bool,
    pub(super) clock: Clock,
    /// With `lon` as the left of two, whichever it turns out to be.
    pub(super) columns: Columns,
    /// The first and the last time in the file, whether or not they are kept.
    pub(super) span_s: Option<[f64; 2]>,
    /// Whether a scenario was stopped before its end.
    pub(super) is_only_the_start: bool,
    pub(super) skipped: Skipped,
    pub(super) warnings: Vec<String>,
    /// The warning for x and y that could be feet as well.
    pub(super) unproven_unit: Option<String>,
    /// Whether its dates and times are as a clock on the wall shows them.
    pub(super) is_wall_time: bool,
    /// A guess that is too weak to simulate on.
    pub(super) doubt: Option<InputError>,
    /// Records outside are not kept. It is wider than the time window, so that vehicles can be placed at its ends.
    pub(super) kept_s: [f64; 2],
    indices: FxHashMap<String, usize>,
    types: FxHashSet<Arc<str>>,
    /// The vehicle of the last record, and for each vehicle the one that came after it last time.
    latest: usize,
    successors: Vec<usize>,
    fixes: u64,
}

impl RawTrace {
    pub(super) fn new(format: &str, origin: Origin) -> Self {
        Self {
            format: format.to_owned(),
            origin,
            vehicles: Vec::new(),
            coordinates: None,
            axes: Axes::LonLat,
            are_axes_stated: true,
            clock: Clock::Elapsed,
            columns: Columns::default(),
            span_s: None,
            is_only_the_start: false,
            skipped: Skipped::default(),
            warnings: Vec::new(),
            unproven_unit: None,
            is_wall_time: false,
            doubt: None,
            types: FxHashSet::default(),
            kept_s: [f64::NEG_INFINITY, f64::INFINITY],
            indices: FxHashMap::default(),
            latest: 0,
            successors: Vec::new(),
            fixes: 0,
        }
    }

    pub(super) fn set_clock(&mut self, clock: Clock, options: &TraceFile) -> Result<(), InputError> {
        let margin_s = if self.origin == Origin::Gps { LONGEST_GPS_GAP_S } else { 60.0 };
        let [from_s, to_s] = clock.fixed_window(options)?;
        (self.kept_s, self.clock) = ([from_s - margin_s, to_s + margin_s], clock);
        Ok(())
    }

    /// The error has no file or line yet.
    #[inline]
    pub(super) fn add(&mut self, name: &str, time_s: f64, at: Point) -> Result<(), InputError> {
        self.note_time(time_s);
        if time_s < self.kept_s[0] || time_s > self.kept_s[1] {
            self.skipped.add(OUTSIDE_WINDOW, 1);
            return Ok(());
        }
        self.fixes += 1;
        let is_full = self.fixes > MAX_FIXES;
        let records = &mut self.vehicle(name)?.records;
        records.push(time_s, at);
        if is_full || records.len() > MAX_FIXES_OF_ONE {
            return Err(too_many_fixes());
        }
        Ok(())
    }

    /// Whether the record that was just added is the first of a vehicle with this name.
    #[inline]
    pub(super) fn is_first_of(&self, name: &str) -> bool {
        self.vehicles.get(self.latest).is_some_and(|vehicle| vehicle.records.len() == 1 && vehicle.name == name)
    }

    /// Of the vehicle that was last added to.
    pub(super) fn set_type(&mut self, kind: &str) {
        // SUMO calls a type that one vehicle has changed `type@vehicle`.
        let kind = InputError::excerpt(kind.split('@').next().unwrap_or_default().trim());
        if !kind.is_empty() && !self.types.contains(kind.as_str()) && self.types.len() < MAX_TYPES {
            self.types.insert(kind.as_str().into());
        }
        self.vehicles[self.latest].kind = self.types.get(kind.as_str()).cloned();
    }

    #[inline]
    pub(super) fn note_time(&mut self, time_s: f64) {
        let [first_s, last_s] = self.span_s.unwrap_or([time_s; 2]);
        self.span_s = Some([first_s.min(time_s), last_s.max(time_s)]);
    }

    /// Files list their vehicles in much the same order again and again, which saves most look-ups.
    #[inline]
    pub(super) fn vehicle(&mut self, name: &str) -> Result<&mut Vehicle, InputError> {
        let expected = self.successors.get(self.latest).copied().filter(|&index| self.vehicles[index].name == name);
        let index = match expected.or_else(|| self.indices.get(name).copied()) {
            Some(index) => index,
            None if self.vehicles.len() == MAX_VEHICLES => return Err(too_many_vehicles()),
            None => {
                self.indices.insert(name.to_owned(), self.vehicles.len());
                self.successors.push(0);
                self.vehicles.push(Vehicle { name: name.to_owned(), ..Vehicle::default() });
                self.vehicles.len() - 1
            }
        };
        self.successors[std::mem::replace(&mut self.latest, index)] = index;
        Ok(&mut self.vehicles[index])
    }

    pub(super) fn has_vehicle(&self, name: &str) -> bool {
        self.indices.contains_key(name)
    }

    /// A thousand or so steps from all over the trace, each from a fix to the next. A lone fix is a step to itself.
    pub(super) fn sample(&self) -> Vec<[Fix; 2]> {
        const VEHICLES: usize = 250;
        let per_vehicle = (1000 / self.vehicles.len().max(1)).max(4);
        let mut steps = Vec::new();
        for vehicle in self.vehicles.iter().step_by(self.vehicles.len().div_ceil(VEHICLES).max(1)) {
            let mut fixes: Vec<Fix> = vehicle.fixes().take(100_000).collect();
            fixes.sort_by(|one, other| one.time_s.total_cmp(&other.time_s));
            let starts = (0..fixes.len().saturating_sub(1).max(fixes.len().min(1)))
                .step_by(fixes.len().div_ceil(per_vehicle).max(1));
            steps.extend(starts.map(|start| [fixes[start], fixes[(start + 1).min(fixes.len() - 1)]]));
        }
        steps
    }
}

pub(super) fn too_many_fixes() -> InputError {
    let [all, one] = [MAX_FIXES as usize, MAX_FIXES_OF_ONE].map(|count| count / 1_000_000);
    too_large(format!("the trace has more than {all} million fixes, or {one} million of one vehicle"))
}

pub(super) fn too_many_vehicles() -> InputError {
    too_large(format!("the trace has more than {} million vehicles", MAX_VEHICLES / 1_000_000))
}

fn too_large(problem: String) -> InputError {
    InputError::new("", problem, Remedy::TakePartOfTrace)
}
