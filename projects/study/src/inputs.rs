//! Loads the files of a study, and checks that they and its settings make sense together.

use std::sync::Arc;

use streetlink_mapdata::{InputError, Source, StreetMap};
use streetlink_radio::{Links, Obstacles};
use streetlink_sim::Flow;
use streetlink_traffic::TraceSummary;

use crate::vehicles::Vehicles;
use crate::{Flows, MapSource, Study, flows_file};

/// The record of every packet is kept until the study ends, and takes about 100 bytes.
const MAX_PACKETS: u64 = 20_000_000;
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

impl Inputs {
    /// `origin` names the study in messages.
    pub fn load(study: Study, origin: &str) -> Result<Self, InputError> {
        study.check(origin)?;
        let map = Arc::new(study.load_map()?);
        Self::on_map(study, map, origin)
    }

    /// As [`Self::load`], for a study whose map is loaded already.
    pub fn on_map(mut study: Study, map: Arc<StreetMap>, origin: &str) -> Result<Self, InputError> {
        study.check(origin)?;
        let mut warnings = settings_warnings(&study, &map);
        let vehicles = Vehicles::load(&mut study, &map, origin, &mut warnings)?;
        let listed_flows = match (&study.flows, &vehicles) {
            (Flows::File(file), Vehicles::Traced(tracks, _)) => flows_file::read(Source::open(file)?, tracks)?,
            (Flows::File(_), _) => {
                let problem = "a flows file names the vehicles of a trace, but the traffic is generated";
                return Err(InputError::new(origin, problem, "Give a trace, or write `flows: Random()`"));
            }
            (Flows::Off | Flows::Random(_), _) => Vec::new(),
        };
        let packets = match study.flows {
            Flows::Random(random) => u64::from(random.pairs) * u64::from(random.packets),
            Flows::Off | Flows::File(_) => listed_flows.iter().map(|flow| u64::from(flow.packets)).sum(),
        } * u64::from(study.seeds)
            * study.protocols.len() as u64;
        if packets > MAX_PACKETS {
            let problem = format!("all seeds and protocols together would send {packets} packets");
            return Err(InputError::new(origin, problem, format!("Keep them within {MAX_PACKETS}")));
        }
        Ok(Self { links: Links::new(map, study.radio), study, warnings, vehicles, listed_flows })
    }

    /// What was read from the study's trace, if it has one.
    pub fn trace(&self) -> Option<&TraceSummary> {
        self.vehicles.trace()
    }
}

fn settings_warnings(study: &Study, map: &StreetMap) -> Vec<String> {
    let mut warnings = Vec::from_iter(
        map.buildings_warning().filter(|_| study.radio.obstacles == Obstacles::Buildings && study.map.is_real()),
    );
    // What an OSM extract lacks at its edges is usual, and the report has it among the inputs.
    warnings.extend(map.notes.iter().filter(|_| map.frame.is_some()).cloned());
    if study.radio.obstacles == Obstacles::Off && study.map.is_real() {
        warnings.push("Obstacles are off, so signals pass through buildings and results are optimistic.".to_owned());
    }
    if study.map == MapSource::Plane && study.trace_name().is_some() {
        warnings.push(
            "The trace runs on an open plane, where no building blocks a signal. For a city, results are optimistic."
                .to_owned(),
        );
    }
    for protocol in study.protocols.iter().filter(|protocol| protocol.needs_streets() && !map.has_streets()) {
        warnings.push(format!(
            "{} routes along streets, and this map has none, so its figures say nothing of it.",
            protocol.title()
        ));
    }
    if study.radio.edge_reception(300) < 0.9 {
        warnings.push(format!(
            "At {} Mbit/s, frames at the sensitivity of {} dBm drown in the noise. Links near the edge of the range count \
             as up but carry little; raise `sensitivity_dbm` to the radio's figure for this rate.",
            study.radio.data_rate_mbps(), study.radio.sensitivity_dbm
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
