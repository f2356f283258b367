//! Trace files: read one, put it on a map, and say how well it fits.

mod fcd;
mod ns2;
mod tunnels;

use serde::{Deserialize, Serialize};
use streetlink_mapdata::{Bounds, FileKind, InputError, LonLat, Point, Projection, Source, StreetMap};

use crate::{Fix, Track};

/// A fix this near to a centre line is on the street.
const ON_STREET_M: f64 = 15.0;
/// With a smaller share of its fixes on streets, a trace gets a warning.
const GOOD_FIT: f64 = 0.9;
/// With a smaller share, it is not a trace of this map.
const NO_FIT: f64 = 0.2;
/// Traffic spans more than this in metres, and less in degrees.
const DEGREES_OR_METRES: f64 = 5.0;
/// A vehicle that moves faster between two fixes was teleported, as SUMO does to clear a jam.
const FASTEST_MPS: f64 = 100.0;
/// No coordinate or time is larger: UTM northings reach 1e7 and Unix times 2e9.
const LARGEST_NUMBER: f64 = 1e10;

/// Tracks in the file's own coordinates.
struct Reading {
    tracks: Vec<Track>,
    duration_s: f64,
    warnings: Vec<String>,
}

/// Tracks on the plane of a map, with time counted from the start of the trace.
#[derive(Debug)]
pub struct Trace {
    pub tracks: Vec<Track>,
    pub summary: TraceSummary,
    /// The time after which no vehicle exists. An ns-2 trace has none: its nodes stay where they stopped.
    pub end_s: Option<f64>,
    pub warnings: Vec<String>,
    /// Why the trace cannot be simulated on the map, if it cannot.
    pub misfit: Option<InputError>,
}

/// What `inspect` says of a trace.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TraceSummary {
    pub vehicles: usize,
    pub duration_s: f64,
    pub vehicle_km: f64,
    /// Whether the file holds longitudes and latitudes, as opposed to x and y in metres.
    pub geographic: bool,
    /// The share of fixes within 15 m of a street. `None` on a map without streets.
    pub on_street_ratio: Option<f64>,
}

impl Trace {
    pub fn read(source: Source, map: &StreetMap) -> Result<Self, InputError> {
        let (name, kind) = (source.name.clone(), source.kind);
        let Reading { mut tracks, duration_s, mut warnings } = match kind {
            FileKind::SumoFcd => fcd::read(source)?,
            FileKind::Ns2 => ns2::read(source)?,
            _ => {
                return Err(source.wrong_kind(
                    "a trace",
                    "Give SUMO FCD as XML, or an ns-2 mobility file; GPS tables, GPX and FCD as CSV are not read",
                ));
            }
        };
        let Some(bounds) = Bounds::of(positions(&tracks)) else {
            return Err(InputError::new(name, "the trace has no vehicles", "Export a time in which some drive"));
        };
        let is_on_earth = [bounds.min, bounds.max].into_iter().all(|corner| degrees(corner).is_on_earth());
        // A trace astride the date line spans nearly all longitudes.
        let is_narrow = bounds.size().x < DEGREES_OR_METRES || bounds.size().x > 360.0 - DEGREES_OR_METRES;
        let geographic = kind == FileKind::SumoFcd && is_on_earth && is_narrow && bounds.size().y < DEGREES_OR_METRES;

        let mut on_street_ratio = None;
        let mut misfit = None;
        if geographic {
            let centre = LonLat::median(positions(&tracks).map(degrees));
            let projection = map.projection.clone().or_else(|| centre.and_then(Projection::centred_on));
            if projection.and_then(|projection| project(&mut tracks, &projection)).is_none() {
                return Err(missed_map(&name, map, centre, 0.0));
            }
            on_street_ratio = map.has_streets().then(|| share_on_streets(&tracks, map));
            match on_street_ratio {
                Some(ratio) if ratio < NO_FIT => misfit = Some(missed_map(&name, map, centre, ratio)),
                Some(ratio) if ratio < GOOD_FIT => warnings.push(format!(
                    "Only {:.0}% of the trace's fixes are on the map's streets. Vehicles beyond the map meet no \
                     buildings, which makes results optimistic; check that the map covers the trace.",
                    100.0 * ratio
                )),
                _ => {}
            }
            tunnels::mark(&mut tracks, &map.network);
        } else if map.has_streets() {
            let remedy = "Export it from SUMO with --fcd-output.geo, or run it without a map (`streetlink run --trace FILE`, or `map: Plane` in a study)";
            misfit =
                Some(InputError::new(name, "the trace has x/y coordinates, which have no place on the map", remedy));
        }

        let teleports = if kind == FileKind::SumoFcd { break_at_teleports(&mut tracks) } else { 0 };
        if teleports > 0 {
            warnings.push(format!("{teleports} jumps are too fast to be driven; the vehicle is absent during each."));
        }
        let vehicle_km = tracks.iter().map(Track::length_m).sum::<f64>() / 1000.0;
        let summary = TraceSummary { vehicles: tracks.len(), duration_s, vehicle_km, geographic, on_street_ratio };
        Ok(Self { tracks, summary, end_s: (kind != FileKind::Ns2).then_some(duration_s), warnings, misfit })
    }
}

/// A coordinate, a time or a speed.
fn number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|value: &f64| value.abs() <= LARGEST_NUMBER)
}

fn positions(tracks: &[Track]) -> impl Iterator<Item = Point> {
    tracks.iter().flat_map(Track::fixes).map(|fix| fix.place.position)
}

fn degrees(position: Point) -> LonLat {
    LonLat { lon: position.x, lat: position.y }
}

fn project(tracks: &mut [Track], projection: &Projection) -> Option<()> {
    for fix in tracks.iter_mut().flat_map(|track| &mut track.legs).flatten() {
        fix.place.position = projection.local_from_geo(degrees(fix.place.position))?;
    }
    Some(())
}

/// Starts a new leg after every jump, and counts them.
fn break_at_teleports(tracks: &mut [Track]) -> usize {
    let is_driven = |from: &Fix, to: &Fix| {
        from.place.position.distance(to.place.position) <= FASTEST_MPS * (to.time_s - from.time_s).max(1.0)
    };
    let mut teleports = 0;
    for track in tracks {
        let legs: Vec<Vec<Fix>> =
            track.legs.iter().flat_map(|leg| leg.chunk_by(is_driven)).map(<[Fix]>::to_vec).collect();
        teleports += legs.len() - track.legs.len();
        track.legs = legs;
    }
    teleports
}

fn share_on_streets(tracks: &[Track], map: &StreetMap) -> f64 {
    let on_street = positions(tracks).filter(|&at| map.network.segments_near(at, ON_STREET_M).next().is_some());
    on_street.count() as f64 / positions(tracks).count() as f64
}

fn missed_map(name: &str, map: &StreetMap, centre: Option<LonLat>, ratio: f64) -> InputError {
    let mut problem = format!("the trace misses the map: {:.0}% of its fixes are on a street", 100.0 * ratio);
    let mut remedy = "Give the map of the place where it was recorded";
    if let Some((trace, map)) = centre.zip(map.projection.as_ref().map(Projection::origin)) {
        problem += &format!(
            " (it lies near {:.3},{:.3} and the map near {:.3},{:.3})",
            trace.lon, trace.lat, map.lon, map.lat
        );
        if (trace.lon - map.lat).abs() + (trace.lat - map.lon).abs() < 0.5 && (map.lon - map.lat).abs() > 0.5 {
            remedy = "Its axes look swapped: x must be the longitude and y the latitude";
        }
    }
    InputError::new(name, problem, remedy)
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use streetlink_mapdata::{RoadTraits, Way};

    use super::*;

    pub(super) fn read_on(text: &str, map: &StreetMap) -> Result<Trace, InputError> {
        Trace::read(Source::from_reader("trace", std::io::Cursor::new(text.to_owned()))?, map)
    }

    pub(super) fn read(text: &str) -> Result<Trace, InputError> {
        read_on(text, &StreetMap::default())
    }

    /// One vehicle that takes a second from one position to another.
    fn drive(from: (f64, f64), to: (f64, f64)) -> String {
        let step = |time, (x, y)| format!("<timestep time='{time}'><vehicle id='a' x='{x}' y='{y}'/></timestep>\n");
        format!("<fcd-export>\n{}{}</fcd-export>", step(0, from), step(1, to))
    }

    fn street_at_25_east_60_north() -> StreetMap {
        let mut map =
            StreetMap::new(&[Way::through(&[Point::ZERO, Point::Y * 500.0], RoadTraits::default())], &[], vec![]);
        map.projection = Projection::centred_on(LonLat { lon: 25.0, lat: 60.0 });
        map
    }

    #[test]
    fn geographic_trace_lands_on_its_street() {
        let trace = read_on(&drive((25.0, 60.0), (25.0, 60.0001)), &street_at_25_east_60_north()).unwrap();
        assert_eq!((trace.summary.on_street_ratio, trace.misfit.is_none()), (Some(1.0), true));
        // A degree of latitude is 111.412 km long at 60° north.
        assert!((trace.summary.vehicle_km - 0.0111412).abs() < 1e-6);
    }

    #[test]
    fn trace_that_misses_the_map_names_the_likely_cause() {
        for (from, to, cause) in [
            ((60.0, 25.0), (60.0001, 25.0), "swapped"),
            ((11.0, 46.0), (11.0001, 46.0), "where it was recorded"),
            ((10.0, 20.0), (10.0, 35.0), "--fcd-output.geo"),
        ] {
            let misfit = read_on(&drive(from, to), &street_at_25_east_60_north()).unwrap().misfit.unwrap();
            assert!(misfit.remedy.contains(cause), "{misfit}");
        }
    }

    #[test]
    fn corrupted_trace_gives_an_error_or_finite_tracks() {
        let ns2 = "$node_(0) set X_ 1\n$node_(0) set Y_ 2\n$ns_ at 1.0 \"$node_(0) setdest 30 40 5\"\n$ns_ at 3 \"$node_(0) switch OFF\"\n";
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(4);
        let junk = ["", "\"", "-", "1e999", "NaN", "<", ">", "\n", " ", "9999999999999", "é", "1e-320"];
        for valid in [ns2.to_owned(), drive((25.0, 60.0), (25.0, 60.0001))] {
            for _ in 0..1000 {
                let mut text = valid.clone();
                let at = rng.random_range(0..text.len() - 2);
                text.replace_range(at..at + rng.random_range(0..3), junk[rng.random_range(0..junk.len())]);
                let tracks = read(&text).map(|trace| trace.tracks).unwrap_or_default();
                assert!(
                    tracks.iter().filter_map(|track| track.at(0.5)).all(|motion| motion.place.position.is_finite()),
                    "{text}"
                );
            }
        }
    }
}
