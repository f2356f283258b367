//! Where a study's vehicles come from: a trace, or one of the generators.

use std::sync::Arc;

use streetlink_mapdata::{InputError, Remedy, StreetMap};
use streetlink_sim::{Scenario, Stream};
use streetlink_traffic::{CountFit, Counts, Generator, Highway, RandomWaypoint, TraceSummary, Track};

use crate::{MapSource, Study, Traffic};

/// Generated tracks take about 35 bytes for each vehicle and second, for every seed that is running.
const MAX_VEHICLE_SECONDS: f64 = 5e7;
/// Unless a study asks for more, so that a first run on a whole region takes minutes and not hours.
const MOST_UNASKED_VEHICLES: usize = 10_000;

/// Generated traffic that is slower on average is a jam.
const JAM_KMH: f64 = 8.0;

impl Study {
    /// For traffic that has turned out to have this mean speed.
    pub fn jam_warning(&self, speed_kmh: f64) -> Option<String> {
        (speed_kmh < JAM_KMH && matches!(self.traffic, Traffic::Generated { .. } | Traffic::Counted(_))).then(|| {
            format!("The generated traffic is jammed: it averages {speed_kmh:.1} km/h. Use fewer vehicles for flowing traffic.")
        })
    }
}

pub(crate) enum Vehicles {
    Streets {
        generator: Generator,
        count: usize,
        fit: Option<Box<CountFit>>,
    },
    Highway {
        highway: Highway,
        count: usize,
    },
    Waypoint(RandomWaypoint),
    /// With the type of each track.
    Traced(Arc<Vec<Track>>, Box<TraceSummary>, Vec<Arc<str>>),
}

impl Vehicles {
    /// Fills in the study's number of vehicles, or cuts its duration to fit its trace.
    pub(crate) fn load(
        study: &mut Study,
        map: &StreetMap,
        origin: &str,
        warnings: &mut Vec<String>,
    ) -> Result<Self, InputError> {
        let (vehicles, count) = match (study.traffic.clone(), &study.map) {
            (Traffic::Trace(file), _) => {
                let trace = study.open_trace(&file, map)?;
                study.duration_s = study.measured_s(&trace);
                warnings.extend(trace.warnings);
                return trace
                    .misfit
                    .map_or(Ok(Self::Traced(Arc::new(trace.tracks), Box::new(trace.summary), trace.types)), Err);
            }
            (Traffic::RandomWaypoint(waypoint), MapSource::Plane) => {
                (Self::Waypoint(waypoint), waypoint.vehicles as usize)
            }
            (Traffic::RandomWaypoint(_), _) => {
                return Err(InputError::new(origin, "random waypoint traffic ignores streets", Remedy::UsePlane));
            }
            (Traffic::Generated { vehicles, .. }, &MapSource::Highway(highway)) => {
                let count = fitting(vehicles, highway.usual_vehicles(), highway.most_vehicles(), study, origin)?;
                (Self::Highway { highway, count }, count)
            }
            (Traffic::Generated { vehicles, roaming }, _) => {
                let mut generator = Generator::new(map);
                generator.roaming = roaming;
                let usual = generator.usual_vehicles();
                let count =
                    fitting(vehicles, usual.min(MOST_UNASKED_VEHICLES), generator.most_vehicles(), study, origin)?;
                if count == MOST_UNASKED_VEHICLES && usual > count {
                    warnings.push(format!(
                        "Ordinary daytime traffic on this map is about {usual} vehicles, and only {count} are simulated, so \
                         results are pessimistic. {}.", Remedy::SimulateUsualVehicles.with(usual)
                    ));
                }
                (Self::Streets { generator, count, fit: None }, count)
            }
            (Traffic::Counted(counted), _) => {
                let mut generator = Generator::new(map);
                fitting(counted.vehicles, generator.usual_vehicles(), generator.most_vehicles(), study, origin)?;
                let counts = Counts::open(&counted, map, &study.gis)?;
                let fit = generator.fit_to(counts, counted.vehicles.map(|count| count as usize), map, warnings)?;
                let count = fit.vehicles;
                (Self::Streets { generator, count, fit: Some(fit.into()) }, count)
            }
        };
        let longest_s = (MAX_VEHICLE_SECONDS / count as f64 - Scenario::DRAIN_S).floor();
        let needed_s = study.warmup_s + study.duration_s + study.carried_s();
        if needed_s > longest_s {
            let problem = format!("{count} vehicles for {needed_s} s would not fit in memory");
            let times =
                if study.deadline().is_some() { "warm-up, duration and deadline" } else { "warm-up and duration" };
            return Err(InputError::new(
                origin,
                problem,
                format!("Keep {times} within {longest_s} s, and use more seeds"),
            ));
        }
        if let Traffic::Generated { vehicles, .. } = &mut study.traffic {
            *vehicles = Some(count as u32);
        }
        Ok(vehicles)
    }

    pub(crate) fn most_at_once(&self) -> usize {
        match self {
            Self::Streets { count, .. } | Self::Highway { count, .. } => *count,
            Self::Waypoint(waypoint) => waypoint.vehicles as usize,
            Self::Traced(_, summary, _) => summary.peak_vehicles,
        }
    }

    /// The most vehicles that the roads and the memory have room for, over this time. `None` for a trace.
    pub(crate) fn room(&self, duration_s: f64) -> Option<usize> {
        let on_roads = match self {
            Self::Streets { generator, .. } => generator.most_vehicles(),
            Self::Highway { highway, .. } => highway.most_vehicles(),
            Self::Waypoint(_) => usize::MAX,
            Self::Traced(..) => return None,
        };
        Some(on_roads.min((MAX_VEHICLE_SECONDS / duration_s) as usize).max(self.most_at_once()))
    }

    pub(crate) fn trace(&self) -> Option<&TraceSummary> {
        if let Self::Traced(_, summary, _) = self { Some(summary) } else { None }
    }

    pub(crate) fn count_fit(&self) -> Option<&CountFit> {
        if let Self::Streets { fit, .. } = self { fit.as_deref() } else { None }
    }

    /// The tracks of one seed, and the trips that were ended to clear gridlock. A trace ignores the `count` of vehicles. `None` if
    /// cancelled.
    pub(crate) fn tracks(
        &self,
        count: usize,
        duration_s: f64,
        seed: u32,
        keep_going: &dyn Fn() -> bool,
    ) -> Option<(Arc<Vec<Track>>, usize)> {
        let rng = Stream::Traffic.rng(seed);
        Some(match self {
            Self::Traced(tracks, ..) => (tracks.clone(), 0),
            Self::Waypoint(waypoint) => {
                (RandomWaypoint { vehicles: count as u32, ..*waypoint }.generate(duration_s, rng).into(), 0)
            }
            Self::Highway { highway, .. } => (highway.generate(count, duration_s, rng, keep_going)?.into(), 0),
            Self::Streets { generator, .. } => {
                let generated = generator.generate(count, duration_s, rng, keep_going)?;
                (generated.tracks.into(), generated.abandoned_trips)
            }
        })
    }

    /// How many times [`Self::tracks`] calls `keep_going`.
    pub(crate) fn seconds_simulated(&self, duration_s: f64) -> u64 {
        match self {
            Self::Streets { .. } => Generator::seconds_simulated(duration_s),
            Self::Highway { .. } => Highway::seconds_simulated(duration_s),
            Self::Waypoint(_) | Self::Traced(..) => 0,
        }
    }
}

/// The number of vehicles that is wanted, or else the usual one, if the roads have room for it.
fn fitting(wanted: Option<u32>, usual: usize, most: usize, study: &Study, origin: &str) -> Result<usize, InputError> {
    let count = wanted.map_or(usual, |count| count as usize);
    if most == 0 {
        let remedy = Remedy::GiveStreetsOrOtherTraffic;
        Err(InputError::new(origin, "there are no streets to generate traffic on", remedy))
    } else if count > most {
        let problem = format!("{count} vehicles do not fit on the streets of {}", study.map.title());
        Err(InputError::new(origin, problem, format!("Use at most {most}; ordinary daytime traffic is about {usual}")))
    } else {
        Ok(count)
    }
}
