//! Reads the tracks of a GPX file.

use streetlink_mapdata::xml::{self, GO_ON, Step};
use streetlink_mapdata::{InputError, Point, Source};

use super::clock::Clock;
use super::recording::Recording;
use super::stamp::Stamp;
use super::{Coordinates, DateOrder, TraceFile};

/// Each track is a vehicle, and tracks of one name are the same vehicle. With `vehicle`, all of them are that one.
pub(super) fn read(
    source: Source,
    vehicle: Option<&str>,
    options: &TraceFile,
    recording: &mut Recording,
) -> Result<(), InputError> {
    recording.coordinates = Some(Coordinates::Degrees);
    let (mut tracks, mut name, mut depth, mut track_depth) = (0, String::new(), 0, 0);
    let mut point: Option<(Point, Option<Stamp>)> = None;
    xml::walk(source, |step| {
        match step {
            Step::Open(element) => {
                depth += 1;
                match element.name() {
                    "trk" => (tracks, name, track_depth) = (tracks + 1, format!("track {}", tracks + 1), depth),
                    "trkpt" => {
                        let [lon, lat] = element.attributes(["lon", "lat"])?;
                        point = Some((Point::new(lon.number()?, lat.number()?), None));
                    }
                    "wpt" | "rtept" => recording.skipped.add("waypoints and points of planned routes", 1),
                    _ => {}
                }
            }
            Step::Close { name: element, text } => {
                depth -= 1;
                match (element, &mut point) {
                    ("name", None) if depth == track_depth && !text.trim().is_empty() => name = text.trim().to_owned(),
                    ("time", Some((_, stamp @ None))) if !text.trim().is_empty() => {
                        let parsed = Stamp::parse(text).filter(|stamp| stamp.day.is_some() && stamp.clock_s.is_some());
                        *stamp = Some(parsed.ok_or_else(|| format!("`{}` is not a time", InputError::excerpt(text)))?);
                    }
                    ("trkpt", _) => match point.take() {
                        Some((at, Some(stamp))) => add(recording, vehicle.unwrap_or(&name), stamp, at, options)?,
                        _ => recording.skipped.add("track points without a time", 1),
                    },
                    _ => {}
                }
            }
        }
        GO_ON
    })
}

fn add(recording: &mut Recording, name: &str, stamp: Stamp, at: Point, options: &TraceFile) -> Result<(), InputError> {
    if recording.span_s.is_none() {
        recording.set_clock(Clock::dated(options, stamp.offset_s)?, options)?;
    }
    match stamp.unix_s(DateOrder::DayFirst, &recording.clock.zone()) {
        Some(time_s) => recording.add(name, time_s, at)?,
        None => recording.skipped.add("track points without a time", 1),
    }
    Ok(())
}
