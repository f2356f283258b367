//! Reads the tracks of a GPX file.

use rustc_hash::FxHashMap;
use streetlink_mapdata::xml::{self, GO_ON, Step};
use streetlink_mapdata::{InputError, Point, Source, parse_number};

use super::clock::Clock;
use super::raw_trace::{MAX_FIXES_OF_ONE, RawTrace, too_many_fixes};
use super::{Coordinates, DateOrder, TraceFile};
use streetlink_mapdata::table::stamp::Stamp;

/// A track point, with its time as a stamp or, from SUMO's traceExporter, in seconds.
type Timed = (Point, Option<Result<Stamp, f64>>);

/// Each track is a vehicle, and tracks of one name are the same vehicle unless they overlap in time. With `vehicle`,
/// they all have that name.
pub(super) fn read(
    source: Source,
    vehicle: Option<&str>,
    options: &TraceFile,
    raw: &mut RawTrace,
) -> Result<(), InputError> {
    raw.coordinates = Some(Coordinates::Degrees);
    let (mut tracks, mut name, mut depth, mut track_depth) = (0, String::new(), 0, 0);
    let (mut points, mut is_in_point): (Vec<Timed>, _) = (Vec::new(), false);
    let mut kind = String::new();
    let mut spans_s: FxHashMap<String, Vec<[f64; 2]>> = FxHashMap::default();
    xml::walk(source, |step| {
        match step {
            Step::Open(element) => {
                depth += 1;
                match element.name() {
                    "trk" => (tracks, name, track_depth) = (tracks + 1, format!("track {}", tracks + 1), depth),
                    "trkpt" if points.len() < MAX_FIXES_OF_ONE => {
                        let [lon, lat] = element.attributes(["lon", "lat"])?;
                        points.push((Point::new(lon.number()?, lat.number()?), None));
                        is_in_point = true;
                    }
                    "trkpt" => return Err(too_many_fixes().into()),
                    "wpt" | "rtept" => raw.skipped.add("waypoints and points of planned routes", 1),
                    _ => {}
                }
            }
            Step::Close { name: element, text } => {
                depth -= 1;
                match (element, text.trim(), points.last_mut().filter(|_| is_in_point)) {
                    ("trkpt", ..) => is_in_point = false,
                    ("trk", ..) => {
                        let fixes = timed(std::mem::take(&mut points), options, raw)?;
                        let name = free_name(vehicle.unwrap_or(&name), tracks, &fixes, &mut spans_s);
                        fixes.into_iter().try_for_each(|(time_s, at)| raw.add(&name, time_s, at))?;
                        if raw.has_vehicle(&name) && !kind.is_empty() {
                            raw.vehicle(&name)?;
                            raw.set_type(&kind);
                        }
                        kind.clear();
                    }
                    (_, "", _) => {}
                    ("name", text, None) if depth == track_depth => name = text.to_owned(),
                    ("type", text, None) if depth == track_depth => kind = text.to_owned(),
                    ("time", text, Some((_, time @ None))) => {
                        let stamp = Stamp::parse(text).filter(|stamp| stamp.day.is_some() && stamp.clock_s.is_some());
                        let parsed = stamp.map(Ok).or(parse_number(text).map(Err));
                        *time = Some(parsed.ok_or_else(|| format!("`{}` is not a time", InputError::excerpt(text)))?);
                    }
                    _ => {}
                }
            }
        }
        GO_ON
    })
}

fn timed(points: Vec<Timed>, options: &TraceFile, raw: &mut RawTrace) -> Result<Vec<(f64, Point)>, InputError> {
    if let Some(first) = points.iter().find_map(|(_, time)| *time).filter(|_| raw.span_s.is_none()) {
        raw.set_clock(first.map_or(Ok(Clock::Elapsed), |stamp| Clock::dated(options, stamp.offset_s))?, options)?;
    }
    let zone = raw.clock.zone();
    let fix =
        |(at, time): &Timed| Some(((*time)?.map_or_else(Some, |stamp| stamp.unix_s(DateOrder::DayFirst, &zone))?, *at));
    let fixes: Vec<(f64, Point)> = points.iter().filter_map(fix).collect();
    raw.skipped.add("track points without a time", (points.len() - fixes.len()) as u64);
    Ok(fixes)
}

/// `name`, or if a recent track of that name overlaps this one, `name` with the track's number.
fn free_name(
    name: &str,
    number: usize,
    fixes: &[(f64, Point)],
    spans_s: &mut FxHashMap<String, Vec<[f64; 2]>>,
) -> String {
    let [from_s, to_s] =
        fixes.iter().fold([f64::MAX, f64::MIN], |[from_s, to_s], (time_s, _)| [from_s.min(*time_s), to_s.max(*time_s)]);
    let taken = spans_s.entry(name.to_owned()).or_default();
    if taken.iter().rev().take(1000).any(|other| from_s < other[1] && other[0] < to_s) {
        return format!("{name} (track {number})");
    }
    taken.push([from_s, to_s]);
    name.to_owned()
}
