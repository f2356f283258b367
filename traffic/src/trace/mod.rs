//! Trace files: read one, decide where it lies, project its vehicles onto the map, and say how well it fits.

mod cleaning;
mod clock;
mod clock_changes;
mod diagnostics;
mod fcd;
mod files;
mod folder;
mod gpx;
mod lattice;
mod map_matching;
mod ns2;
mod options;
mod packed;
mod placement;
mod raw_trace;
mod summary;
mod sumo;
mod table;
#[cfg(test)]
mod tests;
mod track_building;
mod tunnels;

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use streetlink_mapdata::table::median;
use streetlink_mapdata::{Bounds, FileKind, InputError, Point, Source, StreetMap, SumoFrame};

use self::cleaning::Cleaner;
use self::diagnostics::Diagnostics;
pub(crate) use self::fcd::seconds as sumo_seconds;
pub use self::options::{Axes, Columns, Coordinates, DateOrder, LengthUnit, Setdest, TimeUnit, TraceFile, Word};
use self::placement::Placement;
use self::raw_trace::{Origin, RawTrace};
pub use self::summary::TraceSummary;
pub use self::table::{Log, LogRow, TableHead};
use self::track_building::Tally;
use crate::Track;
use crate::tracks::FOREVER_S;

/// A fix this near to a centre line is on the street.
const ON_STREET_M: f64 = 15.0;
/// Of each vehicle in a sketch.
const SKETCHED_POINTS: usize = 2000;

/// Tracks on the plane of a map, with time counted from the start of the trace or of its time window.
#[derive(Debug)]
pub struct Trace {
    /// As far as they are needed. A vehicle that comes later has no legs.
    pub tracks: Vec<Track>,
    /// The vehicle type of each track. It is empty where the trace names none.
    pub types: Vec<Arc<str>>,
    /// Of the whole trace, needed or not.
    pub summary: TraceSummary,
    /// The time after which no vehicle exists. True ns-2 movements have none: their nodes stay where they stopped.
    pub end_s: Option<f64>,
    pub warnings: Vec<String>,
    /// Why the trace must not be simulated, if it must not.
    pub misfit: Option<InputError>,
    /// Whole legs of some of the vehicles, to draw.
    pub sketch: Vec<Vec<Point>>,
    /// False if the tracks are on a plane of their own, because the map has no place for them.
    pub is_on_the_map: bool,
    /// The `from` that puts the most vehicles in the middle of the needed time, unless the trace starts there already.
    pub busiest_start: Option<String>,
    /// Whether a SUMO scenario was stopped before its end, so that the summary says nothing of the rest.
    pub is_only_the_start: bool,
}

impl Trace {
    /// A sketch has no more.
    pub const SKETCHED_VEHICLES: usize = 200;

    /// Keeps the tracks of the first `needed_s`. With `None` it keeps none, and runs a SUMO scenario to its end.
    pub fn open(options: &TraceFile, map: &StreetMap, needed_s: Option<f64>) -> Result<Self, InputError> {
        if options.file.is_dir() {
            Self::from_raw(
                clock_changes::allowing_for(options, |options| files::read_folder(options, map))?,
                None,
                options,
                map,
                needed_s,
            )
        } else {
            Self::read(Source::open(&options.file)?, options, map, needed_s)
        }
    }

    /// As [`Self::open`], for a file that is open already.
    pub fn read(
        source: Source,
        options: &TraceFile,
        map: &StreetMap,
        needed_s: Option<f64>,
    ) -> Result<Self, InputError> {
        let scenario = (source.kind == FileKind::SumoConfig).then_some(&options.file);
        let net = scenario.or(options.net.as_ref()).map(|file| SumoFrame::open(file)).transpose()?;
        let raw = files::read(source, options, map, needed_s.unwrap_or(f64::INFINITY))?;
        Self::from_raw(raw, net, options, map, needed_s)
    }

    /// Whether a trace has a place on Earth by itself. Reads only the start of FCD, which can be large.
    pub fn is_geographic(options: &TraceFile) -> Result<bool, InputError> {
        let plane = StreetMap::default();
        let trace = match (!options.file.is_dir()).then(|| Source::open(&options.file)).transpose()? {
            Some(source) if source.kind == FileKind::SumoFcd => {
                let whole = TraceFile { from: None, to: None, ..options.clone() };
                Self::from_raw(fcd::read(source, &whole, 30.0)?.0, None, &whole, &plane, None)?
            }
            _ => Self::open(options, &plane, None)?,
        };
        Ok(trace.summary.geographic)
    }

    fn from_raw(
        mut raw: RawTrace,
        net: Option<SumoFrame>,
        options: &TraceFile,
        map: &StreetMap,
        needed_s: Option<f64>,
    ) -> Result<Self, InputError> {
        let (name, origin) = (options.file.display().to_string(), raw.origin);
        let span_s = raw.span_s.ok_or_else(|| no_vehicles(&name, &raw))?;
        let window_s = raw.clock.window(options, span_s)?;
        if origin == Origin::Gps {
            raw.vehicles.sort_by(|one, other| (one.name.len(), &one.name).cmp(&(other.name.len(), &other.name)));
        }
        let steps = raw.sample();
        let placement = Placement::choose(&raw, &steps, net, options, map)?;
        if placement.axes() == Axes::LatLon {
            std::mem::swap(&mut raw.columns.lon, &mut raw.columns.lat);
        }
        let steps_s = steps.iter().map(|[from, to]| to.time_s - from.time_s).filter(|&step_s| step_s > 0.0);
        let usual_step_s = median(steps_s.collect()).unwrap_or(1.0);
        let mut cleaner = Cleaner { origin, max_gap_s: options.max_gap_s, usual_step_s, gaps: 0, teleports: 0 };
        let mut tally = Tally { skipped: raw.skipped, ..Tally::default() };

        let start_s = span_s[0].max(window_s[0]);
        let sketched = raw.vehicles.len().div_ceil(Self::SKETCHED_VEHICLES).max(1);
        let (mut tracks, mut sketch, mut vehicle_types) = (Vec::new(), Vec::new(), BTreeMap::new());
        let typed = raw.vehicles.iter().filter_map(|vehicle| Some((vehicle.name.clone(), vehicle.kind.clone()?)));
        let types: FxHashMap<String, Arc<str>> = typed.collect();
        for (index, mut track) in
            track_building::build_tracks(raw.vehicles, &placement, window_s, map, &mut cleaner, &mut tally).enumerate()
        {
            types
                .get(&track.name)
                .into_iter()
                .for_each(|kind| *vehicle_types.entry(kind.to_string()).or_default() += 1);
            if index % sketched == 0 {
                sketch.extend(sketch_of(&track));
            }
            let Some(needed_s) = needed_s else { continue };
            track.cut_to(start_s, start_s + needed_s);
            track.legs.iter_mut().flatten().filter(|fix| fix.time_s < FOREVER_S).for_each(|fix| fix.time_s -= start_s);
            track.legs.iter_mut().for_each(Vec::shrink_to_fit);
            tracks.push(track);
        }
        if tally.vehicles == 0 && map.area.is_none() {
            let remedy =
                format!("Choose another time between {} and {}", raw.clock.show(span_s[0]), raw.clock.show(span_s[1]));
            return Err(InputError::new(name, "no vehicle exists in the time window", remedy));
        }
        if origin == Origin::Simulator {
            sort_by_entry(&mut tracks);
        }
        if placement.is_on_the_map {
            tunnels::mark(&mut tracks, &map.network);
        }

        let diagnostics = Diagnostics { name: &name, tally: &tally, cleaner: &cleaner, placement: &placement, map };
        let last_s = tally.last_s.unwrap_or(start_s);
        let (size_km, (peak_vehicles, peak_s)) =
            (tally.bounds.map_or(Point::ZERO, Bounds::size) / 1000.0, tally.peak());
        let summary = TraceSummary {
            format: raw.format,
            coordinates: placement.description.clone(),
            geographic: placement.is_geographic(),
            columns: raw.columns,
            vehicles: tally.vehicles,
            vehicle_types,
            fixes: tally.fixes,
            skipped: tally.skipped.clone(),
            // Unix times are exact to a millisecond only after rounding.
            duration_s: ((last_s - start_s) * 1e3).round() / 1e3,
            start: raw.clock.show(start_s),
            end: raw.clock.show(last_s),
            peak_at: raw.clock.show(peak_s.max(start_s)),
            peak_vehicles,
            vehicle_km: tally.length_m / 1000.0,
            width_km: size_km.x,
            height_km: size_km.y,
            extent: tally.bounds.zip(placement.plane.as_ref()).and_then(|(bounds, plane)| plane.area_of(bounds)),
            on_street_ratio: diagnostics.on_street_ratio(),
            gaps: cleaner.gaps,
            routed_steps: tally.sparse_steps.saturating_sub(tally.straight_steps),
            moved_out_of_buildings: tally.moved_out_of_buildings,
        };
        let stays = tally.legs_s.iter().any(|[_, end_s]| *end_s >= FOREVER_S)
            || origin == Origin::Script && options.to.is_none();
        let busiest_start_s = needed_s.map(|needed_s| (peak_s - needed_s / 2.0).min(last_s - needed_s).floor());
        let busiest_start_s = busiest_start_s.filter(|&time_s| time_s > start_s && !raw.is_only_the_start);
        // Lying on the streets proves the unit of length.
        raw.warnings.extend(raw.unproven_unit.filter(|_| summary.on_street_ratio.is_none_or(|ratio| ratio < 0.9)));
        let untyped: Arc<str> = Arc::default();
        Ok(Self {
            types: tracks.iter().map(|track| types.get(&track.name).unwrap_or(&untyped).clone()).collect(),
            busiest_start: busiest_start_s.map(|time_s| raw.clock.show(time_s)),
            tracks,
            end_s: (!stays).then_some(summary.duration_s),
            summary,
            warnings: [raw.warnings, diagnostics.warnings()].concat(),
            misfit: raw.doubt.or_else(|| diagnostics.misfit()),
            sketch,
            is_only_the_start: raw.is_only_the_start,
            is_on_the_map: placement.is_on_the_map,
        })
    }
}

/// Radios and flows are dealt out in the order of the tracks. Formats name and list vehicles differently, so this order
/// rests on the movement alone: by when a vehicle enters, then from west to east.
fn sort_by_entry(tracks: &mut [Track]) {
    let entry = |track: &Track| track.fixes().next().map_or([f64::MAX; 2], |fix| [fix.time_s, fix.place.position.x]);
    tracks.sort_by(|one, other| {
        let (one, other) = (entry(one), entry(other));
        one[0].total_cmp(&other[0]).then(one[1].total_cmp(&other[1]))
    });
}

fn no_vehicles(name: &str, raw: &RawTrace) -> InputError {
    let besides = if raw.skipped.is_empty() { String::new() } else { format!(" ({})", raw.skipped) };
    InputError::new(
        name,
        format!("the trace has no vehicle with a time and a position{besides}"),
        "Export a time in which some drive",
    )
}

fn sketch_of(track: &Track) -> Vec<Vec<Point>> {
    let mut room = SKETCHED_POINTS;
    let line = |leg: &Vec<crate::Fix>| {
        let mut points: Vec<Point> = leg.iter().map(|fix| fix.place.position).collect();
        points.dedup_by(|next, kept| next.distance(*kept) < 3.0);
        points.truncate(room);
        room -= points.len();
        Some(points).filter(|points| !points.is_empty())
    };
    track.legs.iter().map_while(line).collect()
}
