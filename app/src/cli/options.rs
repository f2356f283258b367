//! The study and the options that override it, which `run`, `plan` and `slurm` share.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use streetlink_mapdata::gis::LayerContext;
use streetlink_mapdata::{InputError, StreetMap};
use streetlink_protocols::Choice;
use streetlink_protocols::ProtocolSpec;
use streetlink_protocols::location::Service;
use streetlink_report::imports;
use streetlink_study::store::OutFolder;
use streetlink_study::{Awareness, Flows, Inputs, Listed, MapSource, Profile, SafetyService, Study, Traffic};
use streetlink_traffic::{CountedTraffic, RandomWaypoint, TraceFile};

use super::counts::CountArguments;
use super::hazard::HazardArguments;
use super::import::{MapArguments, TraceArguments};
use super::names::chosen;
use super::share::share;
use super::{OPTIONS, print};

const AWARENESS: [(&str, Awareness); 4] =
    [("off", Awareness::Off), ("periodic", Awareness::PERIODIC), ("cam", Awareness::Cam), ("bsm", Awareness::Bsm)];

#[derive(clap::Args)]
pub(super) struct Options {
    /// A study file, or the name of a bundled study such as `highway` [default: helsinki]
    study: Option<PathBuf>,
    /// An OpenStreetMap extract (PBF, XML or JSON) or a SUMO network. Without a study, traffic is generated to suit it
    #[arg(long, value_name = "FILE")]
    map: Option<PathBuf>,
    /// A terrain model: SRTM .hgt, zipped or not, or GeoTIFF. Repeat it for more tiles [default: flat ground]
    #[arg(long, value_name = "FILE")]
    terrain: Vec<PathBuf>,
    /// In place of generated traffic: SUMO FCD or a .sumocfg, ns-2 movements, a GPS table, GPX or a folder of them
    #[arg(long, value_name = "FILE", conflicts_with = "vehicles")]
    trace: Option<PathBuf>,
    /// Generate traffic with this many vehicles on the road
    #[arg(long, value_name = "N")]
    vehicles: Option<u32>,
    /// The share of vehicles that have a radio (the penetration rate), from 0 to 1 [default: 1, but 0.4 in the sample]
    #[arg(long, value_name = "RATIO", value_parser = share)]
    equipped: Option<f64>,
    /// The same for one vehicle type of a trace, such as bus=1. Repeat it for more; `bus*` is all types that start so
    #[arg(long, value_name = "TYPE=RATIO", value_parser = typed_share)]
    equipped_type: Vec<(String, f64)>,
    /// The measured time of each run, in seconds
    #[arg(long, value_name = "S")]
    duration: Option<f64>,
    /// Independent runs; more of them narrow the intervals
    #[arg(long, value_name = "N")]
    seeds: Option<u32>,
    /// The radio, the awareness messages and the congestion control of a region's deployments
    #[arg(long, value_name = "NAME", value_parser = Profile::NAMES, ignore_case = true)]
    profile: Option<String>,
    /// What every equipped vehicle broadcasts: 300 bytes at 10 Hz, ETSI's CAMs or SAE's BSMs [default: off, or the profile's]
    #[arg(long, value_name = "KIND", value_parser = AWARENESS.map(|(name, _)| name), ignore_case = true)]
    awareness: Option<String>,
    /// The protocols to compare, among cbf, gpcr, mirp, river, greedy, gpsr, gsr, star, pbr-dv, cbdv, aodv, dsr, vsr and flood.
    /// MIRP, GSR and VSR have extensions of ours, which mirp-published, gsr-published and vsr-published are without
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    protocols: Option<Vec<String>>,
    /// How the protocols that use positions find a destination [default: omniscient]
    #[arg(long, value_name = "SERVICE", value_parser = Service::NAMES, ignore_case = true)]
    location: Option<String>,
    /// Have each packet answered, and report the round trips
    #[arg(long)]
    replies: bool,
    /// Let vehicles carry a packet that cannot go on, until this many seconds after its sending [default: 0]
    #[arg(long, value_name = "S")]
    deadline: Option<f64>,
    /// The safety services to check, with a list of the places where each fails
    #[arg(long, value_name = "NAMES", value_delimiter = ',', value_parser = SafetyService::ALL.map(SafetyService::name), ignore_case = true)]
    services: Vec<String>,
    /// Wire the roadside units to each other
    #[arg(long)]
    backhaul: bool,
    /// Send the packets from vehicles to the roadside units, and not between vehicles
    #[arg(long)]
    to_roadside: bool,
    /// Run each protocol with a cautious and a favourable radio and traffic too, and say whether their order holds
    #[arg(long)]
    sensitivity: bool,
    /// Set a parameter of a protocol, the location service, a warning scheme, a safety service, `radio`, `awareness`, `measuring`, `roadside`,
    /// `plan`, `costs`, `report` or `sensitivity`, such as greedy.anticipation=active, roadside.height_m=8 or costs.currency=EUR
    #[arg(long, value_name = "NAME.KEY=VALUE", value_parser = assignment)]
    set: Vec<(String, String)>,
    /// The existing roadside units (RSUs), as a table (lon,lat,name,tx_power_dbm,height_m) or a GIS file
    #[arg(long, value_name = "FILE")]
    roadside: Option<PathBuf>,
    /// Threads; the results do not depend on it [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
    /// Store results.json and report.html in this folder. An interrupted `run` or `plan` goes on from there
    #[arg(long, value_name = "DIR")]
    pub(super) out: Option<PathBuf>,
    /// Print one JSON document instead of tables
    #[arg(long)]
    pub(super) json: bool,
    #[command(flatten)]
    count_arguments: CountArguments,
    #[command(flatten)]
    hazard_arguments: HazardArguments,
    #[command(flatten)]
    map_arguments: MapArguments,
    #[command(flatten)]
    trace_arguments: TraceArguments,
}

impl Options {
    /// What messages call the study.
    pub(super) fn origin(&self) -> String {
        match &self.study {
            Some(file) if self.vehicles.is_none() => file.display().to_string(),
            _ => OPTIONS.to_owned(),
        }
    }

    pub(super) fn jobs(&self) -> Option<usize> {
        self.jobs.map(usize::from)
    }

    /// Loads the study as `amend` leaves it, and says what was read and what is amiss.
    pub(super) fn load(
        &self,
        amend: impl FnOnce(&mut Study, &mut SiteReader) -> Result<(), InputError>,
    ) -> Result<(Inputs, Option<OutFolder>), InputError> {
        let mut reader = SiteReader::default();
        let mut study = study(self, &mut reader)?;
        amend(&mut study, &mut reader)?;
        study.check(OPTIONS)?;
        let map = reader.map(&study)?;
        let inputs = Inputs::on_map(study, map, &self.origin())?;
        let folder = self.out.as_deref().map(OutFolder::prepare).transpose()?;
        if let Some(trace) = inputs.trace() {
            print::aside(
                &format!("{}: a trace", inputs.study.trace_name().unwrap_or_default()),
                &imports::trace(trace),
            );
        }
        print::warnings(&inputs.warnings);
        Ok((inputs, folder))
    }
}

/// Reads lists of sites. They are placed by the study's map, which is loaded only once.
#[derive(Default)]
pub(super) struct SiteReader(Option<Arc<StreetMap>>);

impl SiteReader {
    fn map(&mut self, study: &Study) -> Result<Arc<StreetMap>, InputError> {
        let map = self.0.take().map_or_else(|| study.load_map().map(Arc::new), Ok)?;
        Ok(self.0.insert(map).clone())
    }

    /// Says what was left out.
    pub(super) fn read<T>(
        &mut self,
        file: &Path,
        study: &Study,
        read: fn(&Path, &LayerContext) -> Result<Listed<T>, InputError>,
    ) -> Result<Vec<T>, InputError> {
        study.first_look().check(OPTIONS)?;
        let listed = read(file, &study.layer_context(Some(&*self.map(study)?)))?;
        print::warnings(&listed.notes);
        Ok(listed.sites)
    }
}

fn typed_share(text: &str) -> Result<(String, f64), &'static str> {
    let (kind, rate) = text.rsplit_once('=').ok_or("write a type and its share, such as bus=100%")?;
    Ok((kind.trim().to_owned(), share(rate.trim())?))
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (path, value) = text.split_once('=').ok_or("write a parameter and its value, such as cbf.max_delay_ms=20")?;
    Ok((path.trim().to_owned(), value.trim().to_owned()))
}

fn study(arguments: &Options, reader: &mut SiteReader) -> Result<Study, InputError> {
    let mut study = match &arguments.study {
        Some(file) => Study::open(file)?,
        None if arguments.map.is_none() && arguments.trace.is_none() => Study::sample()?,
        None => Study::new(),
    };
    if let Some(file) = &arguments.trace {
        study.traffic = Traffic::trace(TraceFile::new(file));
    }
    arguments.trace_arguments.apply(&mut study)?;
    if let Some(file) = &arguments.map {
        study.set_map_file(file);
    } else if arguments.study.is_none() && arguments.trace.is_some() {
        let map = study.map_of_trace().unwrap_or(MapSource::Plane);
        study = study.moved_to(map);
    }
    arguments.count_arguments.apply(&mut study)?;
    arguments.map_arguments.apply(&mut study);
    if !arguments.terrain.is_empty() {
        study.terrain.clone_from(&arguments.terrain);
    }
    study.sensitivity.each_protocol |= arguments.sensitivity;
    if let Some(vehicles) = arguments.vehicles {
        study.traffic = match study.traffic {
            Traffic::Generated { roaming, .. } => Traffic::Generated { vehicles: Some(vehicles), roaming },
            Traffic::RandomWaypoint(waypoint) => Traffic::RandomWaypoint(RandomWaypoint { vehicles, ..waypoint }),
            Traffic::Counted(counted) => Traffic::Counted(CountedTraffic { vehicles: Some(vehicles), ..counted }),
            Traffic::Trace(_) => Traffic::generated(Some(vehicles)),
        };
    }
    study.roadside.backhaul |= arguments.backhaul;
    let is_new = |service: &SafetyService| study.services.iter().all(|own| own.name() != service.name());
    let asked = SafetyService::ALL
        .into_iter()
        .filter(|service| arguments.services.iter().any(|name| name.eq_ignore_ascii_case(service.name())));
    study.services.extend(asked.filter(is_new).collect::<Vec<_>>());
    study.equipped = arguments.equipped.unwrap_or(study.equipped);
    study.equipped_types.extend(arguments.equipped_type.clone());
    study.duration_s = arguments.duration.unwrap_or(study.duration_s);
    study.seeds = arguments.seeds.unwrap_or(study.seeds);
    if let Some(profile) = arguments.profile.as_deref().and_then(Profile::named) {
        study = study.with_profile(profile);
    }
    let is_chosen =
        |(name, _): &(&str, _)| arguments.awareness.as_ref().is_some_and(|own| own.eq_ignore_ascii_case(name));
    study.awareness = AWARENESS.into_iter().find(is_chosen).map_or(study.awareness, |(_, awareness)| awareness);
    let before = study.clone();
    if let Some(names) = &arguments.protocols {
        study.protocols = chosen(
            ("--protocols", "protocol"),
            names,
            [&ProtocolSpec::choices(), &study.protocols],
            ProtocolSpec::choice_name,
        )?;
    }
    if let Some(file) = &arguments.roadside {
        study.roadside.units = reader.read(file, &study, Listed::units)?;
    }
    if let Some(service) = Service::NAMES
        .iter()
        .position(|name| arguments.location.as_ref().is_some_and(|own| own.eq_ignore_ascii_case(name)))
    {
        study.location.select(service);
    }
    study.replies |= arguments.replies;
    study.deadline_s = arguments.deadline.unwrap_or(study.deadline_s);
    if arguments.to_roadside && !matches!(study.flows, Flows::ToRoadside(_)) {
        study.flows = Flows::ToRoadside(Default::default());
    }
    arguments.hazard_arguments.apply(&mut study)?;
    study.follow(&before);
    for (path, value) in &arguments.set {
        study.set_parameter(path, value, "--set")?;
    }
    Ok(study)
}
