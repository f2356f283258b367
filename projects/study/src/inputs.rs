//! Loads the files of a study, and checks that they and its settings make sense together.

use std::sync::Arc;

use streetlink_mapdata::{InputError, Source, StreetMap};
use streetlink_radio::{Links, Obstacles};
use streetlink_sim::{Flow, Scenario};
use streetlink_traffic::{Generator, Trace, Track};

use crate::{Flows, Study, Traffic, flows_file};

/// Generated tracks take about 35 bytes for each vehicle and second, for every seed that is running.
const MAX_VEHICLE_SECONDS: f64 = 5e7;
/// Unless a study asks for more, so that a first run on a whole region takes minutes and not hours.
const MOST_UNASKED_VEHICLES: usize = 10_000;
/// Beacon tables are full after a few intervals of 1 s.
const SHORT_WARMUP_S: f64 = 3.0;

/// A study that is ready to run.
pub struct Inputs {
    /// With the number of vehicles filled in, and the duration cut to fit a trace.
    pub study: Study,
    pub links: Links,
    pub warnings: Vec<String>,
    pub(crate) vehicles: Vehicles,
    /// From a flows file, with each end as the index of its track.
    pub(crate) listed_flows: Vec<Flow>,
}

pub(crate) enum Vehicles {
    Generated { generator: Generator, count: usize },
    Traced(Arc<Vec<Track>>),
}

impl Inputs {
    /// `origin` names the study in messages.
    pub fn load(study: Study, origin: &str) -> Result<Self, InputError> {
        let map = Arc::new(study.map.load()?);
        Self::on_map(study, map, origin)
    }

    /// As [`Self::load`], for a study whose map is loaded already.
    pub fn on_map(mut study: Study, map: Arc<StreetMap>, origin: &str) -> Result<Self, InputError> {
        study.check(origin)?;
        let mut warnings = settings_warnings(&study, &map);
        let vehicles = match study.traffic.clone() {
            Traffic::Generated { vehicles } => generated(&mut study, vehicles, &map, origin, &mut warnings)?,
            Traffic::Trace { file } => traced(&mut study, Source::open(&file)?, &map, &mut warnings)?,
        };
        let listed_flows = match (&study.flows, &vehicles) {
            (Flows::File(file), Vehicles::Traced(tracks)) => flows_file::read(Source::open(file)?, tracks)?,
            (Flows::File(_), Vehicles::Generated { .. }) => {
                let problem = "a flows file names the vehicles of a trace, but the traffic is generated";
                return Err(InputError::new(origin, problem, "Give a trace, or write `flows: Random()`"));
            }
            (Flows::Off | Flows::Random(_), _) => Vec::new(),
        };
        Ok(Self { links: Links::new(map, study.radio), study, warnings, vehicles, listed_flows })
    }
}

fn generated(
    study: &mut Study,
    wanted: Option<u32>,
    map: &StreetMap,
    origin: &str,
    warnings: &mut Vec<String>,
) -> Result<Vehicles, InputError> {
    let generator = Generator::new(map);
    let most = generator.most_vehicles();
    if most == 0 {
        let remedy = "Give a map with public streets, or a trace as the traffic";
        return Err(InputError::new(origin, "there are no streets to generate traffic on", remedy));
    }
    let usual = generator.usual_vehicles();
    let count = wanted.map_or(usual.min(MOST_UNASKED_VEHICLES), |count| count as usize);
    if count == MOST_UNASKED_VEHICLES && usual > count {
        warnings.push(format!(
            "Ordinary daytime traffic on this map is about {usual} vehicles, and only {count} are simulated, so results \
             are pessimistic. Ask for {usual} vehicles, which takes far longer, or use a smaller extract."
        ));
    }
    if count > most {
        let problem = format!("{count} vehicles do not fit on the streets of {}", study.map.title());
        let remedy = format!("Use at most {most}; ordinary daytime traffic is about {usual}");
        return Err(InputError::new(origin, problem, remedy));
    }
    let longest_s = (MAX_VEHICLE_SECONDS / count as f64 - Scenario::DRAIN_S).floor();
    if study.warmup_s + study.duration_s > longest_s {
        let problem = format!("{count} vehicles for {} s would not fit in memory", study.warmup_s + study.duration_s);
        return Err(InputError::new(
            origin,
            problem,
            format!("Keep warm-up and duration within {longest_s} s, and use more seeds"),
        ));
    }
    study.traffic = Traffic::Generated { vehicles: Some(count as u32) };
    Ok(Vehicles::Generated { generator, count })
}

fn traced(
    study: &mut Study,
    source: Source,
    map: &StreetMap,
    warnings: &mut Vec<String>,
) -> Result<Vehicles, InputError> {
    let name = source.name.clone();
    let trace = Trace::read(source, map)?;
    if let Some(misfit) = trace.misfit {
        return Err(misfit);
    }
    warnings.extend(trace.warnings);
    let (length_s, needed_s) = (trace.summary.duration_s, study.warmup_s + study.duration_s);
    if trace.end_s.is_some() && length_s < study.warmup_s + 1.0 {
        let problem =
            format!("the trace lasts {length_s} s, which leaves nothing after the warm-up of {} s", study.warmup_s);
        return Err(InputError::new(name, problem, "Give a longer trace, or lower `warmup_s` in a study file"));
    } else if trace.end_s.is_some() && length_s < needed_s {
        let cut_s = length_s - study.warmup_s;
        warnings.push(format!(
            "The trace ends after {length_s} s, so {cut_s} s are measured instead of {} s.",
            study.duration_s
        ));
        study.duration_s = cut_s;
    } else if trace.summary.vehicle_km > 0.0 && length_s < needed_s {
        warnings.push(format!(
            "The trace's movements end after {length_s:.1} s of the {needed_s} s simulated; its nodes then stand still."
        ));
    }
    Ok(Vehicles::Traced(Arc::new(trace.tracks)))
}

fn settings_warnings(study: &Study, map: &StreetMap) -> Vec<String> {
    let mut warnings =
        Vec::from_iter(map.buildings_warning().filter(|_| study.radio.obstacles == Obstacles::Buildings));
    if study.radio.obstacles == Obstacles::Off && map.has_streets() {
        warnings.push("Obstacles are off, so signals pass through buildings and results are optimistic.".to_owned());
    }
    if study.radio.edge_reception(300) < 0.9 {
        warnings.push(format!(
            "At {} Mbit/s, frames at the sensitivity of {} dBm drown in the noise. Links near the edge of the range count \
             as up but carry little; raise `sensitivity_dbm` to the radio's figure for this rate.",
            study.radio.rate_mbps, study.radio.sensitivity_dbm
        ));
    }
    if !study.protocols.is_empty() && study.flows == Flows::Off {
        warnings.push("Flows are off, so the protocols have no packets to carry.".to_owned());
    } else if !study.protocols.is_empty() && study.warmup_s < SHORT_WARMUP_S {
        warnings.push(
            "The warm-up is under 3 s, so protocols that use beacons lose early packets to empty tables.".to_owned(),
        );
    }
    warnings
}
