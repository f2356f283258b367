//! Decides what a trace's coordinates are, and so where on the map it lies; and says why, when it lies nowhere.

use streetlink_mapdata::{InputError, LonLat, Point, Projection, Remedy, StreetMap, SumoFrame};

use super::lattice::Lattice;
use super::raw_trace::{Origin, RawTrace};
use super::{Axes, Coordinates, ON_STREET_M, TraceFile};
use crate::Fix;
use streetlink_mapdata::table::median;

const DEGREE_M: f64 = 111_000.0;
/// A trace that lies farther from its map gets a plane of its own, on which its lengths are still right.
const FAR_M: f64 = 300_000.0;
/// Nothing on a plane is farther from its middle, unless it is a wild fix.
const PLANE_M: f64 = 3e6;
/// Some loggers write degrees as whole numbers.
const WHOLE_DEGREES: [f64; 3] = [1e-5, 1e-6, 1e-7];
/// A reading that nothing in the file suggests needs this share of the fixes on streets.
const CONVINCING: f64 = 0.5;

/// One way to read the coordinates.
#[derive(Clone)]
struct Reading {
    axes: Axes,
    unit: CoordinateUnit,
}

#[derive(Clone)]
enum CoordinateUnit {
    /// With so many to the unit.
    Degrees(f64),
    Projected(SumoFrame),
    /// With no place on Earth.
    Metres,
}

pub(super) struct Placement {
    reading: Reading,
    /// The plane that the tracks are on, unless that has no place on Earth.
    pub(super) plane: Option<Projection>,
    pub(super) is_on_the_map: bool,
    /// The coordinates in words.
    pub(super) description: String,
    /// What to do if the trace turns out to miss the streets.
    pub(super) remedy: Option<String>,
    /// Why it must not be simulated, wherever its fixes fall.
    pub(super) misfit: Option<InputError>,
    pub(super) centre: Option<LonLat>,
}

impl Reading {
    fn ordered(&self, at: Point) -> Point {
        if self.axes == Axes::LonLat { at } else { Point::new(at.y, at.x) }
    }

    fn geo(&self, at: Point) -> Option<LonLat> {
        let at = self.ordered(at);
        match &self.unit {
            CoordinateUnit::Degrees(scale) => {
                Some(LonLat { lon: at.x * scale, lat: at.y * scale }).filter(|at| at.is_on_earth())
            }
            CoordinateUnit::Projected(frame) => frame.geo_from_xy(at),
            CoordinateUnit::Metres => None,
        }
    }

    fn local(&self, at: Point, plane: Option<&Projection>) -> Option<Point> {
        match self.unit {
            CoordinateUnit::Metres => Some(self.ordered(at)),
            _ => plane?.local_from_geo(self.geo(at)?).filter(|at| at.abs().max_element() < PLANE_M),
        }
    }

    fn swapped(&self) -> Self {
        Self { axes: self.axes.other(), unit: self.unit.clone() }
    }

    fn centre(&self, sample: &[Point]) -> Option<LonLat> {
        let places: Vec<LonLat> = sample.iter().filter_map(|&at| self.geo(at)).collect();
        LonLat::median(places.iter().copied()).filter(|_| 2 * places.len() > sample.len())
    }

    /// The share of the sample that this puts on the streets.
    fn fit(&self, sample: &[Point], map: &StreetMap) -> f64 {
        let places = sample.iter().filter_map(|&at| self.local(at, map.projection.as_ref()));
        places.filter(|&at| map.network.segments_near(at, ON_STREET_M).next().is_some()).count() as f64
            / sample.len().max(1) as f64
    }

    /// From the middle of the map.
    fn distance_m(&self, sample: &[Point], map: &StreetMap) -> f64 {
        let centre = self.centre(sample).zip(map.projection.as_ref());
        centre.and_then(|(centre, plane)| plane.local_from_geo(centre)).map_or(f64::INFINITY, Point::length)
    }
}

/// The share of these pairs of degrees that lie on the map's streets, in the better of the two orders.
pub(super) fn fit_of_degrees(sample: &[Point], map: &StreetMap) -> f64 {
    let reading = Reading { axes: Axes::LonLat, unit: CoordinateUnit::Degrees(1.0) };
    reading.fit(sample, map).max(reading.swapped().fit(sample, map))
}

impl Placement {
    /// `net` is the network that the study names for the trace.
    pub(super) fn choose(
        raw: &RawTrace,
        steps: &[[Fix; 2]],
        net: Option<SumoFrame>,
        options: &TraceFile,
        map: &StreetMap,
    ) -> Result<Self, InputError> {
        let fault = |problem: &str, remedy: &str| InputError::new(options.file.display(), problem, remedy);
        let sample: Vec<Point> = steps.iter().map(|step| step[0].place.position).collect();
        let has_net = net.is_some();
        let frame = net.or_else(|| map.frame.clone()).filter(SumoFrame::is_on_earth);
        let stated = options.coordinates.or(raw.coordinates);
        let unit = match stated
            .unwrap_or_else(|| if look_like_degrees(steps) { Coordinates::Degrees } else { Coordinates::Metres })
        {
            Coordinates::Degrees => CoordinateUnit::Degrees(1.0),
            Coordinates::Metres => frame
                .filter(|_| map.projection.is_some() || !map.has_streets())
                .map_or(CoordinateUnit::Metres, CoordinateUnit::Projected),
        };
        let mut reading = Reading { axes: options.axes.unwrap_or(raw.axes), unit };
        let are_axes_open = options.axes.is_none() && !raw.are_axes_stated;
        let is_unplaced = |reading: &Reading| reading.centre(&sample).is_none();
        if is_unplaced(&reading) && is_unplaced(&reading.swapped()) && !has_net {
            reading = find_on_map(&reading, are_axes_open, &sample, map).unwrap_or(reading);
        }

        let mut misfit = None;
        if are_axes_open && matches!(reading.unit, CoordinateUnit::Degrees(_)) {
            let is_at_sea = |reading: &Reading| reading.centre(&sample).and_then(LonLat::country).is_none();
            match settle_axes(&reading, &sample, map) {
                Some(settled) => reading = settled,
                None if map.projection.is_some() => {}
                None if is_at_sea(&reading.swapped()) && !is_at_sea(&reading) => {}
                None if is_at_sea(&reading) && !is_at_sea(&reading.swapped()) => reading = reading.swapped(),
                None => {
                    let problem = "neither the file nor a map says whether the longitude or the latitude comes first";
                    misfit = Some(fault(problem, Remedy::GiveMapOrAxes.wording()));
                }
            }
        }
        let centre = reading.centre(&sample);
        let swap_remedy = reading.axes.other().remedy();
        if let (None, Some(example), false) = (centre, sample.first(), matches!(reading.unit, CoordinateUnit::Metres)) {
            let remedy = match reading.unit {
                _ if !is_unplaced(&reading.swapped()) => swap_remedy,
                CoordinateUnit::Projected(_) => Remedy::GiveNetwork,
                _ => Remedy::ReadAsMetres,
            };
            return Err(fault(
                &format!("positions such as {} {} are not on the globe", example.x, example.y),
                remedy.wording(),
            ));
        }

        let is_metres = matches!(reading.unit, CoordinateUnit::Metres);
        let is_on_the_map = if is_metres { map.projection.is_none() } else { reading.distance_m(&sample, map) < FAR_M };
        let plane = if is_on_the_map { map.projection.clone() } else { centre.and_then(Projection::centred_on) };
        if map.has_streets() && is_metres != map.projection.is_none() {
            misfit = Some(match (is_metres, has_net) {
                (true, false) => fault(
                    "the trace has x/y coordinates, which have no place on the map",
                    Remedy::GiveNetworkOrNoMap.wording(),
                ),
                (true, true) => fault(
                    "the trace's SUMO network has no projection, so the trace has no place on the map",
                    "Give that network as the map",
                ),
                (false, _) => fault(
                    "the trace has longitudes and latitudes, and the map has no place on Earth",
                    "Give an OpenStreetMap extract as the map",
                ),
            });
        }
        let remedy = if settle_axes(&reading, &sample, map).is_some_and(|settled| settled.axes != reading.axes) {
            Some(swap_remedy.into())
        } else if has_net && !is_on_the_map && !matches!(reading.unit, CoordinateUnit::Degrees(_)) {
            Some("Its network is of another place than the map: use that network as the map, or give the right one of the two".to_owned())
        } else if raw.origin != Origin::Gps && !matches!(reading.unit, CoordinateUnit::Degrees(_)) {
            Some(Remedy::GiveNetworkForOffset.into())
        } else {
            None
        };
        Ok(Self { description: describe(&reading), reading, plane, is_on_the_map, remedy, misfit, centre })
    }

    pub(super) fn axes(&self) -> Axes {
        self.reading.axes
    }

    pub(super) fn is_geographic(&self) -> bool {
        matches!(self.reading.unit, CoordinateUnit::Degrees(_))
    }

    /// From the file's coordinates to the plane.
    pub(super) fn projector(&self) -> impl FnMut(Point) -> Option<Point> {
        let cell = if let CoordinateUnit::Degrees(scale) = self.reading.unit { 0.002 / scale } else { 200.0 };
        let mut lattice = Lattice::new(cell, |at| self.reading.local(at, self.plane.as_ref()));
        move |at| {
            if let CoordinateUnit::Metres = self.reading.unit { Some(self.reading.ordered(at)) } else { lattice.at(at) }
        }
    }
}

/// Metres that were read as degrees would be driven far too fast, and standing vehicles would be far apart.
fn look_like_degrees(steps: &[[Fix; 2]]) -> bool {
    let places = || steps.iter().map(|step| step[0].place.position);
    let moves =
        steps.iter().map(|[from, to]| (from.place.position.distance(to.place.position), to.time_s - from.time_s));
    let speeds = moves
        .filter(|&(length, step_s)| length > 0.0 && step_s > 0.0)
        .map(|(length, step_s)| DEGREE_M * length / step_s);
    let middle =
        median(places().map(|at| at.x).collect()).zip(median(places().map(|at| at.y).collect())).map(Point::from);
    middle.is_some_and(|middle| {
        let is_slow = median(speeds.collect()).map(|speed_mps| speed_mps < 300.0);
        // No traffic fits within a metre, whatever its speeds seem to be.
        let is_close = 10 * places().filter(|at| at.distance(middle) < 1.0).count() >= 9 * steps.len()
            && places().any(|at| at.round() != at);
        middle.abs().max_element() <= 180.0 && middle.abs().min_element() <= 90.0 && (is_slow == Some(true) || is_close)
    })
}

/// Whole-number degrees, or UTM in the map's zone, if that puts the trace on the streets.
fn find_on_map(reading: &Reading, are_axes_open: bool, sample: &[Point], map: &StreetMap) -> Option<Reading> {
    let utm = CoordinateUnit::Projected(SumoFrame::utm_at(map.projection.as_ref()?.origin()));
    let units = WHOLE_DEGREES
        .map(CoordinateUnit::Degrees)
        .into_iter()
        .chain([utm])
        .map(|unit| Reading { axes: reading.axes, unit });
    let mut readings = units.flat_map(|reading| [are_axes_open.then(|| reading.swapped()), Some(reading)]).flatten();
    readings.find(|reading| reading.fit(sample, map) >= CONVINCING)
}

/// The order of axes that the globe or the map speaks for, if either does.
fn settle_axes(reading: &Reading, sample: &[Point], map: &StreetMap) -> Option<Reading> {
    let orders = [reading.clone(), reading.swapped()];
    let only = |holds: [bool; 2]| (holds[0] != holds[1]).then(|| orders[usize::from(holds[1])].clone());
    let fits = orders.each_ref().map(|order| order.fit(sample, map));
    only(orders.each_ref().map(|order| order.centre(sample).is_some()))
        .or_else(|| only(orders.each_ref().map(|order| order.distance_m(sample, map) < FAR_M)))
        .or_else(|| only([0, 1].map(|order| fits[order] >= CONVINCING && fits[order] > 1.5 * fits[1 - order])))
}

fn describe(reading: &Reading) -> String {
    let is_usual = reading.axes == Axes::LonLat;
    let [degrees, metres] = if is_usual { ["longitude, latitude", "x, y"] } else { ["latitude, longitude", "y, x"] };
    match reading.unit {
        CoordinateUnit::Degrees(1.0) => degrees.to_owned(),
        CoordinateUnit::Degrees(scale) => format!("{degrees}, in units of {scale:e} degrees"),
        CoordinateUnit::Projected(_) => format!("{metres} in metres, placed on Earth by their projection"),
        CoordinateUnit::Metres => format!("{metres} in metres"),
    }
}
