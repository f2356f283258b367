//! Loads the files of a study, and checks that they and its settings make sense together.

pub(crate) mod alternatives;
pub(crate) mod cases;
pub(crate) mod checksums;
mod equipment;
pub(crate) mod flows_file;
pub(crate) mod kept_traffic;
mod legal_power;
pub(crate) mod sites_file;
mod text_table;
mod traced;
pub(crate) mod vehicles;

use std::sync::{Arc, OnceLock};

use streetlink_mapdata::gis::GisOptions;
use streetlink_mapdata::{InputError, Point, Remedy, Source, StreetMap};
use streetlink_protocols::ProtocolSpec;
use streetlink_protocols::geocast::Zone;
use streetlink_protocols::location::Service;
use streetlink_radio::{Antenna, Links, Obstacles, RadioSettings, ReceptionCurve};
use streetlink_sim::{Flow, PlacedFlows, Site};
use streetlink_traffic::{CountFit, TraceSummary, Track};

use crate::inputs::alternatives::AlternativeInputs;
use crate::inputs::kept_traffic::{KeptTraffic, Tracks};
use crate::inputs::vehicles::Vehicles;
use crate::results::InputFile;
use crate::safety::Probe;
use crate::spec::limits;
use crate::{Flows, MapSource, PlacedUnit, Study, Swept, Traffic};

/// The record of every packet is kept until the study ends, and takes about 100 bytes.
const MAX_PACKETS: u64 = 20_000_000;
/// Beacon tables are full after a few intervals of 1 s.
const SHORT_WARMUP_S: f64 = 3.0;
/// VSR's backbone and the servers of HLS and GLS take longer.
const STRUCTURE_WARMUP_S: f64 = 10.0;

/// A study that is ready to run.
pub struct Inputs {
    /// With the number of vehicles filled in, and the duration cut to fit a trace.
    pub study: Study,
    pub links: Arc<Links>,
    pub warnings: Vec<String>,
    /// Those that lie on the map.
    pub units: Vec<PlacedUnit>,
    /// The area and the place of its hazard.
    pub(crate) hazard: Option<(Zone, Point)>,
    /// Of its sweep, each with its value: first with the study's units, and then perhaps without.
    pub(crate) series: Vec<Vec<(f64, Self)>>,
    pub(crate) alternatives: Vec<AlternativeInputs>,
    /// The approaches that its signal information is checked on, once they are needed.
    pub(crate) probes: OnceLock<Vec<Probe>>,
    pub(crate) fleet: Arc<Fleet>,
    /// From a flows file, with each end as the index of its track.
    pub(crate) listed_flows: Vec<Flow>,
    checksums: Arc<OnceLock<Vec<InputFile>>>,
}

/// The part of the inputs that the radio and the equipment rate have no bearing on.
pub(crate) struct Fleet {
    /// The traffic, the warm-up and the duration as they were asked for.
    asked: (Traffic, f64, f64),
    /// How long after that duration packets may be carried.
    carried_s: f64,
    /// By which counts were read.
    gis: GisOptions,
    /// The traffic and the duration as they turned out.
    settled: (Traffic, f64),
    warnings: Vec<String>,
    pub(crate) vehicles: Vehicles,
    kept: KeptTraffic,
}

impl Fleet {
    fn serves(&self, asked: &(Traffic, f64, f64)) -> bool {
        self.asked == *asked || (&self.settled.0, self.asked.1, self.settled.1) == (&asked.0, asked.1, asked.2)
    }
}

impl Inputs {
    /// `origin` names the study in messages.
    pub fn load(study: Study, origin: &str) -> Result<Self, InputError> {
        study.check(origin)?;
        let map = Arc::new(study.load_map()?);
        Self::on_map(study, map, origin)
    }

    /// As [`Self::load`], for a study whose map is loaded already.
    pub fn on_map(study: Study, map: Arc<StreetMap>, origin: &str) -> Result<Self, InputError> {
        Self::reusing(None, study, map, origin)
    }

    /// As [`Self::on_map`], but keeps the traffic and the radio of `earlier` inputs where the study leaves them as they were.
    pub fn reusing(
        earlier: Option<&Self>,
        mut study: Study,
        map: Arc<StreetMap>,
        origin: &str,
    ) -> Result<Self, InputError> {
        study.check(origin)?;
        let earlier = earlier.filter(|earlier| Arc::ptr_eq(earlier.links.map(), &map));
        let asked = (study.traffic.clone(), study.warmup_s, study.duration_s);
        let fleet = match earlier.filter(|earlier| {
            earlier.fleet.serves(&asked)
                && earlier.fleet.carried_s == study.carried_s()
                && earlier.fleet.gis == study.gis
        }) {
            Some(earlier) => earlier.fleet.clone(),
            None => {
                let mut warnings = Vec::new();
                let vehicles = Vehicles::load(&mut study, &map, origin, &mut warnings)?;
                let settled = (study.traffic.clone(), study.duration_s);
                Arc::new(Fleet {
                    asked,
                    carried_s: study.carried_s(),
                    gis: study.gis.clone(),
                    settled,
                    warnings,
                    vehicles,
                    kept: KeptTraffic::default(),
                })
            }
        };
        (study.traffic, study.duration_s) = fleet.settled.clone();
        // The number that counts give stays open, so that it follows the hour. Only a sweep needs it to start from.
        if let Some(vehicles) = study
            .traffic
            .generated_vehicles()
            .filter(|_| study.sweep.as_ref().is_some_and(|sweep| sweep.over == Swept::Vehicles))
        {
            vehicles.get_or_insert(fleet.vehicles.most_at_once() as u32);
        }
        study.check_types(&fleet.vehicles, origin)?;
        let mut warnings = [settings_warnings(&study, &map), fleet.warnings.clone()].concat();
        let units = study.place_units(&map, origin, &mut warnings)?;
        if matches!(study.flows, Flows::ToRoadside(_)) && units.is_empty() && !study.protocols.is_empty() {
            warnings.push(
                "The packets go to roadside units, and until some are placed or planned none is sent.".to_owned(),
            );
        }
        let listed_flows = match (&study.flows, &fleet.vehicles) {
            (Flows::File(file), Vehicles::Traced(tracks, ..)) => flows_file::read(Source::open(file)?, tracks)?,
            (Flows::File(_), _) => {
                let problem = "a flows file names the vehicles of a trace, but the traffic is generated";
                return Err(InputError::new(origin, problem, Remedy::GiveTraceOrRandomFlows));
            }
            (Flows::Between(placed), _) => check_places(placed, &map, origin).map(|()| Vec::new())?,
            (Flows::Off | Flows::Random(_) | Flows::ToRoadside(_), _) => Vec::new(),
        };
        let packets = match &study.flows {
            Flows::Between(placed) => placed.packets(study.duration_s),
            Flows::Random(random) => u64::from(random.pairs) * u64::from(random.packets),
            Flows::ToRoadside(flows) => u64::from(flows.sources) * u64::from(flows.packets),
            Flows::Off | Flows::File(_) => listed_flows.iter().map(|flow| u64::from(flow.packets)).sum(),
        } * u64::from(study.seeds)
            * (1 + u64::from(study.replies))
            * study.protocols.len() as u64;
        if packets > MAX_PACKETS {
            let problem = format!("all seeds and protocols together would send {packets} packets");
            return Err(InputError::new(origin, problem, format!("Keep them within {MAX_PACKETS}")));
        }
        let hazard = study.hazard.as_ref().map(|hazard| hazard.place(&map, origin)).transpose()?;
        let antennas: Vec<Antenna> = units.iter().map(|unit| study.unit_antenna(unit.height_m)).collect();
        let links = earlier.map_or_else(|| Arc::new(Links::new(map, study.radio)), |earlier| earlier.links.clone());
        let is_kept = *links.settings() == study.radio && links.unit_antennas() == antennas;
        let links = if is_kept { links } else { Arc::new(links.retuned(study.radio, &antennas)) };
        limits::check_size(&study, &links, fleet.vehicles.most_at_once(), origin)?;
        let (series, alternatives, probes, checksums) = Default::default();
        let inputs = Self {
            links,
            study,
            warnings,
            units,
            hazard,
            series,
            alternatives,
            probes,
            fleet,
            listed_flows,
            checksums,
        };
        Ok(Self { series: inputs.sweep_series(origin)?, alternatives: inputs.load_alternatives(origin)?, ..inputs })
    }

    /// Another study on the same map, with as much as it can share with this one.
    pub fn vary(&self, study: Study, origin: &str) -> Result<Self, InputError> {
        let mut other = Self::reusing(Some(self), study, self.links.map().clone(), origin)?;
        let [mut own, mut others] = [self.study.clone(), other.study.clone()];
        if own.files_mut().eq(others.files_mut()) {
            other.checksums = self.checksums.clone();
        }
        Ok(other)
    }

    /// The study as it was given, which loads to the same inputs and warnings again.
    pub(crate) fn asked(&self) -> Study {
        let (traffic, _, duration_s) = self.fleet.asked.clone();
        Study { traffic, duration_s, ..self.study.clone() }
    }

    pub fn checksums(&self) -> &[InputFile] {
        self.checksums.get_or_init(|| checksums::of(self))
    }

    fn sweep_series(&self, origin: &str) -> Result<Vec<Vec<(f64, Self)>>, InputError> {
        let Some(sweep) = &self.study.sweep else { return Ok(Vec::new()) };
        let mut bare = self.study.clone();
        bare.roadside.units.clear();
        let series = |study: &Study| {
            let point = |value| Ok((value, self.vary(sweep.point(study, value), origin)?));
            sweep.values_for(&self.study).into_iter().map(point).collect()
        };
        [&self.study].into_iter().chain(sweep.compares_units(&self.study).then_some(&bare)).map(series).collect()
    }

    /// How much more each unit sends than a vehicle.
    pub fn unit_gains_db(&self) -> Vec<f64> {
        self.units.iter().map(|unit| unit.tx_power_dbm - self.study.radio.tx_power_dbm).collect()
    }

    /// The tracks of a seed, and whether each has a radio. `keep_going` is called [`Self::traffic_steps`] times.
    pub fn traffic(&self, seed: u32, keep_going: &dyn Fn() -> bool) -> Option<(Arc<Vec<Track>>, Vec<bool>)> {
        self.traffic_of(self.most_vehicles_at_once(), seed, keep_going)
    }

    /// The same with the number of `vehicles` of a [case](Self::cases).
    pub fn traffic_of(
        &self,
        vehicles: usize,
        seed: u32,
        keep_going: &dyn Fn() -> bool,
    ) -> Option<(Arc<Vec<Track>>, Vec<bool>)> {
        let (tracks, _) = self.tracks(vehicles, seed, keep_going)?;
        Some((tracks.clone(), self.equip(tracks.len(), seed)))
    }

    /// Traffic is kept if other inputs share it, as those of alternatives do. So is that of a study's only seed, for the next first look.
    pub(crate) fn tracks(&self, vehicles: usize, seed: u32, keep_going: &dyn Fn() -> bool) -> Option<Tracks> {
        if let Some(tracks) = self.fleet.kept.get(vehicles, seed) {
            return (0..self.traffic_steps()).all(|_| keep_going()).then_some(tracks);
        }
        let tracks = self.fleet.vehicles.tracks(vehicles, self.study.traffic_s(), seed, keep_going)?;
        let is_the_only_one = self.study.seeds == 1 && seed == 1 && vehicles == self.most_vehicles_at_once();
        if self.trace().is_none() && (is_the_only_one || Arc::strong_count(&self.fleet) > 1) {
            self.fleet.kept.offer(vehicles, seed, &tracks);
        }
        Some(tracks)
    }

    pub fn traffic_steps(&self) -> u64 {
        self.fleet.vehicles.seconds_simulated(self.study.traffic_s())
    }

    /// With a radio or without.
    pub fn most_vehicles_at_once(&self) -> usize {
        self.fleet.vehicles.most_at_once()
    }

    /// How well its traffic meets its counts, if it has any.
    pub fn count_fit(&self) -> Option<&CountFit> {
        self.fleet.vehicles.count_fit()
    }

    /// What was read from the study's trace, if it has one.
    pub fn trace(&self) -> Option<&TraceSummary> {
        self.fleet.vehicles.trace()
    }
}

fn check_places(placed: &PlacedFlows, map: &StreetMap, origin: &str) -> Result<(), InputError> {
    let reach = map.bounds().map(|bounds| bounds.padded(placed.radius_m));
    let is_on_the_map = |site: &Site| site.on(map).is_some_and(|at| reach.is_none_or(|reach| reach.contains(at)));
    match placed.places.iter().flat_map(|ends| [ends.from, ends.to]).find(|site| !is_on_the_map(site)) {
        _ if placed.places.is_empty() => {
            Err(InputError::new(origin, "the flows run between places, and none is given", "Add a pair of places"))
        }
        Some(site) => {
            let example = Site::at(map, reach.map(|reach| reach.centre()).unwrap_or_default());
            let remedy = format!("Remove that flow, or give a place such as {example:?}");
            Err(InputError::new(origin, format!("a flow ends at {site:?}, which is not on the map"), remedy))
        }
        None => Ok(()),
    }
}

impl Study {
    /// What is amiss with its radio and its units on this map, whatever the traffic and the protocols.
    pub fn radio_warnings(&self, map: &StreetMap) -> Vec<String> {
        let terrain = map.terrain.iter().flat_map(|terrain| terrain.warnings.iter().cloned());
        terrain.chain(legal_power::warnings(self, map)).chain(noise_warning(&self.radio)).collect()
    }
}

/// If frames that reach the sensitivity cannot be decoded.
fn noise_warning(radio: &RadioSettings) -> Option<String> {
    let is_decoded = |more_db: &u8| {
        let sensitivity_dbm = radio.sensitivity_dbm + f64::from(*more_db);
        RadioSettings { sensitivity_dbm, ..*radio }.edge_reception(ReceptionCurve::BYTES) >= 0.9
    };
    let lack = match (0..=100).find(is_decoded) {
        Some(0) => return None,
        Some(more_db) => format!("they need {} dBm", radio.sensitivity_dbm + f64::from(more_db)),
        None => "no power is enough".to_owned(),
    };
    let model = match radio.access.sidelink() {
        _ if !radio.error_table.is_empty() => "By the error table".to_owned(),
        Some(pool) => format!("At MCS {}", pool.mcs),
        None => format!("At {} Mbit/s", radio.data_rate_mbps()),
    };
    Some(format!(
        "{model}, frames at the sensitivity of {} dBm drown in the noise: {lack}. Link states, reachability and coverage count \
         every link down to the sensitivity, so they are too high; {}.",
        radio.sensitivity_dbm,
        Remedy::RaiseSensitivity
    ))
}

fn settings_warnings(study: &Study, map: &StreetMap) -> Vec<String> {
    let mut warnings = Vec::from_iter(
        map.buildings_warning().filter(|_| study.radio.obstacles == Obstacles::Buildings && study.map.is_real()),
    );
    warnings.extend(study.radio_warnings(map).into_iter().chain(study.access_warnings()));
    // What an OSM extract lacks at its edges is usual, and the report has it among the inputs.
    warnings.extend(map.notes.iter().filter(|_| map.frame.is_some()).cloned());
    warnings.extend(map.boundary.iter().flat_map(|boundary| boundary.notes.clone()));
    if study.radio.obstacles == Obstacles::Off && study.map.is_real() {
        warnings.push("Obstacles are off, so signals pass through buildings and results are optimistic.".to_owned());
    }
    if study.map == MapSource::Plane && study.trace_name().is_some() {
        warnings.push(
            "The trace has no map, so it runs on an open plane, where no building blocks a signal. For a city, results are optimistic."
                .to_owned(),
        );
    }
    for protocol in study.protocols.iter().filter(|protocol| protocol.needs_streets() && !map.has_streets()) {
        warnings.push(format!(
            "{} routes along streets, and this map has none, so its figures say nothing of it.",
            protocol.title()
        ));
    }
    if !study.protocols.is_empty() && study.flows == Flows::Off {
        warnings.push("Flows are off, so the protocols have no packets to carry.".to_owned());
    } else if !study.protocols.is_empty() && study.warmup_s < SHORT_WARMUP_S {
        warnings.push(
            "The warm-up is under 3 s, so protocols that use beacons lose early packets to empty tables.".to_owned(),
        );
    }
    if study.roadside.backhaul && study.location != Service::Omniscient && study.sends_packets() {
        warnings.push(format!(
            "{}'s own messages do not take the backhaul, so it does not find the vehicles that only the wire reaches.",
            study.location.title()
        ));
    }
    let asks_service = study.protocols.iter().any(ProtocolSpec::uses_positions);
    if study.location != Service::Omniscient && !asks_service {
        warnings
            .push(format!("No protocol of the study uses positions, so {} is never asked.", study.location.title()));
    }
    if study.deadline().is_some() && !asks_service {
        warnings
            .push("Only the protocols that use positions carry packets, and the study has none of them.".to_owned());
    }
    let servers = Some(study.location.title())
        .filter(|_| asks_service && matches!(study.location, Service::Hls(_) | Service::Gls(_)));
    let backbone =
        study.protocols.iter().find(|protocol| matches!(protocol, ProtocolSpec::Vsr(_))).map(ProtocolSpec::title);
    for builder in servers.into_iter().chain(backbone).filter(|_| study.warmup_s < STRUCTURE_WARMUP_S) {
        warnings.push(format!(
            "The warm-up is under {STRUCTURE_WARMUP_S} s, so {builder} may lose early packets while it sets itself up."
        ));
    }
    warnings
}
