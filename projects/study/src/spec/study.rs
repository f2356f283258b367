//! What a study file says.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use streetlink_mapdata::gis::{GisOptions, LayerContext};
use streetlink_mapdata::{Area, Boundary, FileKind, Grid, InputError, MapOptions, Source, StreetMap, SumoFrame};
use streetlink_protocols::location::Service;
use streetlink_protocols::{Parameters, ProtocolSpec};
use streetlink_radio::RadioSettings;
use streetlink_resources::{SAMPLE_MAPS, sample_map};
use streetlink_sim::{Awareness, Carrying, Measuring, PlacedFlows, RandomFlows, RoadsideFlows, Scenario};
use streetlink_traffic::{Highway, TraceFile};

use crate::{Alternative, Costs, Hazard, Margins, PlanSettings, Profile, Roadside, SafetyService, Sweep, Traffic};

/// The version of the study format that this build writes, and the newest that it reads.
pub(crate) const VERSION: u32 = 2;
const FIRST_LOOK_S: f64 = 60.0;
const VEHICLE_INSTANTS_PER_SEED: usize = 50_000;

/// The default is an empty study of version 1, as it was released. [`Self::new`] gives one of the newest version.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Study {
    /// It decides only the defaults of the keys that a file leaves out.
    pub version: u32,
    /// If empty, the study is named after its map.
    pub name: String,
    pub map: MapSource,
    /// The map and the trace are cut to it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub area: Option<Area>,
    /// A GIS file with the polygons that they are cut to.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub boundary: Option<PathBuf>,
    /// The name of one of those polygons. `None` takes them all.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub district: Option<String>,
    #[serde(skip_serializing_if = "GisOptions::is_empty")]
    pub gis: GisOptions,
    /// The polygon file of a SUMO network, unless that lies beside it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub buildings: Option<PathBuf>,
    /// SRTM tiles or GeoTIFFs. Without any, the ground is flat.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub terrain: Vec<PathBuf>,
    pub traffic: Traffic,
    /// The share of vehicles that have a radio: the penetration rate.
    #[doc(alias = "penetration", alias = "penetration rate", alias = "OBU")]
    pub equipped: f64,
    /// In its place, the rates of some vehicle types of a trace. A name that ends in `*` stands for all that start so.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub equipped_types: BTreeMap<String, f64>,
    pub warmup_s: f64,
    pub duration_s: f64,
    pub seeds: u32,
    pub hop_limit: u32,
    /// Like the version, it decides only defaults. [`Self::with_profile`] applies one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub profile: Option<Profile>,
    pub radio: RadioSettings,
    pub awareness: Awareness,
    pub measuring: Measuring,
    pub flows: Flows,
    /// Whether a destination answers each packet.
    pub replies: bool,
    /// How long a packet may be carried, from its sending. With 0, one that cannot go on is lost.
    #[doc(alias = "DTN", alias = "store-carry-forward")]
    pub deadline_s: f64,
    /// The payload that one node can carry.
    pub carry_buffer_kb: f64,
    pub protocols: Vec<ProtocolSpec>,
    /// How the protocols that use positions learn where a destination is.
    pub location: Service,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hazard: Option<Hazard>,
    pub roadside: Roadside,
    /// Only the planner reads it.
    pub plan: PlanSettings,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sweep: Option<Sweep>,
    pub sensitivity: Margins,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub services: Vec<SafetyService>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub costs: Option<Costs>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub alternatives: Vec<Alternative>,
    #[serde(skip_serializing_if = "TitlePage::is_empty")]
    pub report: TitlePage,
}

/// What the first page of the report says beside the study's name. It bears on no result.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Report")]
pub struct TitlePage {
    pub author: String,
    /// If empty, the day on which the report is written.
    pub date: String,
    /// If empty, one that suits the study.
    pub question: String,
}

impl TitlePage {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

impl Default for Study {
    fn default() -> Self {
        Self {
            version: 1,
            name: String::new(),
            map: MapSource::Sample(SAMPLE_MAPS[0].name.to_owned()),
            area: None,
            boundary: None,
            district: None,
            gis: GisOptions::default(),
            buildings: None,
            terrain: Vec::new(),
            traffic: Traffic::generated(None),
            equipped: 1.0,
            equipped_types: BTreeMap::new(),
            warmup_s: 10.0,
            duration_s: 60.0,
            seeds: 5,
            hop_limit: 64,
            radio: RadioSettings::default(),
            profile: None,
            awareness: Awareness::Off,
            measuring: Measuring::default(),
            flows: Flows::Random(RandomFlows::default()),
            protocols: ["cbf", "gpcr", "mirp", "river"].into_iter().filter_map(ProtocolSpec::named).collect(),
            replies: false,
            deadline_s: Carrying::default().deadline_s,
            carry_buffer_kb: Carrying::default().buffer_kb,
            location: Service::Omniscient,
            hazard: None,
            roadside: Roadside::default(),
            plan: PlanSettings::default(),
            sweep: None,
            sensitivity: Margins::default(),
            services: Vec::new(),
            costs: None,
            alternatives: Vec::new(),
            report: TitlePage::default(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum MapSource {
    File(PathBuf),
    Sample(String),
    Grid(Grid),
    Highway(Highway),
    /// No streets and no buildings.
    Plane,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Flows {
    Off,
    Random(RandomFlows),
    Between(PlacedFlows),
    ToRoadside(RoadsideFlows),
    File(PathBuf),
}

impl Study {
    /// With the defaults of the newest version.
    pub fn new() -> Self {
        let roadside = Roadside { height_m: Roadside::USUAL_HEIGHT_M, ..Roadside::default() };
        let mut study = Self { version: VERSION, radio: RadioSettings::standard(), roadside, ..Self::default() };
        study.protocols.extend(ProtocolSpec::named("pbr-dv"));
        study
    }

    /// Whether it has both packets and protocols to pass them on.
    pub(crate) fn sends_packets(&self) -> bool {
        !self.protocols.is_empty() && self.flows != Flows::Off
    }

    /// Its deadline, if it has one and packets to keep it.
    pub fn deadline(&self) -> Option<f64> {
        (self.deadline_s > 0.0 && self.sends_packets()).then_some(self.deadline_s)
    }

    pub(crate) fn carrying(&self) -> Carrying {
        Carrying { deadline_s: self.deadline().unwrap_or(0.0), buffer_kb: self.carry_buffer_kb }
    }

    /// How long after the measured time a packet or its reply may still be carried.
    pub(crate) fn carried_s(&self) -> f64 {
        self.deadline().map_or(0.0, |deadline_s| if self.replies { 2.0 * deadline_s } else { deadline_s })
    }

    /// The time that traffic is needed for.
    pub(crate) fn traffic_s(&self) -> f64 {
        self.warmup_s + self.duration_s + self.carried_s() + Scenario::DRAIN_S
    }

    pub fn title(&self) -> String {
        match (&self.map, &self.traffic) {
            _ if !self.name.trim().is_empty() => self.name.clone(),
            (MapSource::Plane, Traffic::Trace(trace)) => file_name(&trace.file),
            (MapSource::File(file), _) => {
                file.file_prefix().map_or_else(|| file_name(file), |stem| stem.to_string_lossy().into_owned())
            }
            (map, _) => map.title(),
        }
    }

    /// A protocol's title, with whether it goes beyond its paper or carries packets, and with the parameters in which the study's
    /// other entries of that kind differ.
    pub fn label_of(&self, protocol: &ProtocolSpec) -> String {
        let kind = |protocol: &ProtocolSpec| (protocol.name(), protocol.form_label());
        let twins = self.protocols.iter().filter(|other| kind(other) == kind(protocol));
        let carrying = self.deadline().filter(|_| protocol.uses_positions()).map(|_| "carrying");
        label(protocol.title(), &[protocol.form_label(), carrying], protocol, twins)
    }

    pub fn trace_name(&self) -> Option<String> {
        self.trace_file().map(|trace| file_name(&trace.file))
    }

    pub fn trace_file(&self) -> Option<&TraceFile> {
        if let Traffic::Trace(trace) = &self.traffic { Some(trace) } else { None }
    }

    /// The network that the trace was made on, if the trace is a SUMO scenario or the study names one for it.
    pub fn map_of_trace(&self) -> Option<MapSource> {
        let trace = self.trace_file()?;
        let is_scenario =
            trace.file.is_file() && Source::open(&trace.file).is_ok_and(|source| source.kind == FileKind::SumoConfig);
        is_scenario.then(|| trace.file.clone()).or_else(|| trace.net.clone()).map(MapSource::File)
    }

    pub fn map_options(&self) -> MapOptions {
        MapOptions { area: self.area, buildings: self.buildings.clone() }
    }

    pub fn load_map(&self) -> Result<StreetMap, InputError> {
        self.load_flat_map()?.with_terrain(&self.terrain)
    }

    fn load_flat_map(&self) -> Result<StreetMap, InputError> {
        let read = |source| StreetMap::read_within(source, &self.map_options(), self.load_boundary()?);
        match &self.map {
            MapSource::File(file) => read(Source::open(file)?),
            MapSource::Sample(name) => {
                let sample = sample_map(name).ok_or_else(|| unknown_sample("the study", name))?;
                read(Source::from_bytes(format!("the sample map {name}"), sample.pbf)?)
            }
            MapSource::Grid(grid) => Ok(grid.map()),
            MapSource::Highway(highway) => Ok(highway.map()),
            MapSource::Plane => Ok(StreetMap::default()),
        }
    }

    fn load_boundary(&self) -> Result<Option<Boundary>, InputError> {
        let open = |file: &PathBuf| {
            let frame = if let MapSource::File(map) = &self.map
                && map.is_file()
            {
                SumoFrame::open(map).ok()
            } else {
                None
            };
            Boundary::open(file, self.district.as_deref(), &LayerContext { frame, ..self.layer_context(None) })
        };
        self.boundary.as_ref().map(open).transpose()
    }

    /// By which its GIS files are read. Without the loaded `map`, only a file that says where it lies can be.
    pub fn layer_context(&self, map: Option<&StreetMap>) -> LayerContext {
        let unloaded =
            || LayerContext { options: self.gis.clone(), is_on_earth: self.map.is_real(), ..LayerContext::default() };
        map.map_or_else(unloaded, |map| LayerContext::of(map, &self.gis))
    }

    /// Whether it is of only a part of its map.
    pub fn is_cut(&self) -> bool {
        self.area.is_some() || self.boundary.is_some()
    }

    /// Whether both have the same part of the same map.
    pub fn has_streets_of(&self, other: &Self) -> bool {
        (&self.map, self.area, &self.boundary, &self.district)
            == (&other.map, other.area, &other.boundary, &other.district)
            && (self.boundary.is_none() || self.gis == other.gis)
    }

    /// This study on another part of its map. Generated traffic is made to suit that part.
    pub fn with_area(self, area: Option<Area>) -> Self {
        self.with_part(area, None)
    }

    /// The same with the polygons of a GIS file.
    pub fn with_boundary(self, file: &Path) -> Self {
        self.with_part(None, Some(file.to_owned()))
    }

    fn with_part(mut self, area: Option<Area>, boundary: Option<PathBuf>) -> Self {
        if (area, &boundary) != (self.area, &self.boundary) {
            self.traffic.generated_vehicles().into_iter().for_each(|vehicles| *vehicles = None);
            self.district = None;
        }
        Self { area, boundary, ..self }
    }

    /// Takes the whole of another map file, and leaves all else as it is.
    pub fn set_map_file(&mut self, file: &Path) {
        (self.map, self.area, self.boundary, self.district, self.buildings) =
            (MapSource::File(file.to_owned()), None, None, None, None);
    }

    /// This study with the same traffic on another map.
    pub fn moved_to(self, map: MapSource) -> Self {
        let Self { traffic, equipped_types, flows, roadside, hazard, .. } = self.clone();
        Self { traffic, equipped_types, flows, roadside, hazard, ..self.with_map(map) }
    }

    /// This study in another place, with traffic that suits it. On a plane, the default protocols give way to some that
    /// need no streets.
    pub fn with_map(mut self, map: MapSource) -> Self {
        if map == MapSource::Plane && [Self::default().protocols, Self::new().protocols].contains(&self.protocols) {
            self.protocols =
                ["cbf", "gpcr", "greedy", "gpsr", "aodv"].into_iter().filter_map(ProtocolSpec::named).collect();
        }
        if map != self.map {
            self.hazard = None;
            self.terrain.clear();
            self.roadside.units.clear();
            self.plan.site_costs.clear();
            self.plan.candidates.clear();
            self.alternatives.retain(|own| !own.is_of_a_place());
            self.report.question.clear();
            self.sweep.take_if(|sweep| sweep.over == crate::Swept::Units);
            if matches!(self.flows, Flows::Between(_) | Flows::ToRoadside(_)) {
                self.flows = Self::default().flows;
            }
        }
        Self { name: String::new(), map, area: None, boundary: None, district: None, buildings: None, ..self }
            .with_traffic(Traffic::generated(None))
    }

    /// This study with other traffic, and without a flows file or types that name the old vehicles.
    pub fn with_traffic(self, traffic: Traffic) -> Self {
        let flows = if matches!(self.flows, Flows::File(_)) { Self::default().flows } else { self.flows };
        Self { traffic, flows, equipped_types: BTreeMap::new(), ..self }
    }

    /// The part of this study that shows quickly where vehicles reach each other: the start of one seed, and no packets.
    pub fn first_look(&self) -> Self {
        // The vehicles that a flows file names are always equipped.
        let flows = Some(self.flows.clone()).filter(|flows| matches!(flows, Flows::File(_))).unwrap_or(Flows::Off);
        let Self { version, map, area, buildings, terrain, traffic, equipped, warmup_s, radio, roadside, .. } =
            self.clone();
        let (duration_s, protocols) = (self.duration_s.min(FIRST_LOOK_S), Vec::new());
        Self {
            version,
            map,
            area,
            boundary: self.boundary.clone(),
            district: self.district.clone(),
            gis: self.gis.clone(),
            equipped_types: self.equipped_types.clone(),
            buildings,
            terrain,
            traffic,
            equipped,
            warmup_s,
            duration_s,
            seeds: 1,
            radio,
            flows,
            protocols,
            roadside: Roadside { broadcast: None, ..roadside },
            sensitivity: Margins::NONE,
            plan: PlanSettings { max_hops: self.plan.max_hops, ..PlanSettings::default() },
            ..Self::default()
        }
    }

    /// Whether both send the same packets by the same protocols and services.
    pub fn has_packets_of(&self, other: &Self) -> bool {
        (&self.protocols, &self.flows, self.awareness, self.hop_limit, self.location, self.replies)
            == (&other.protocols, &other.flows, other.awareness, other.hop_limit, other.location, other.replies)
            && (self.carrying(), self.roadside.broadcast) == (other.carrying(), other.roadside.broadcast)
    }

    /// All that a run depends on.
    pub fn without_plan(&self) -> Self {
        // Coverage counts the plan's hops, and alternatives start from all its keys.
        let own = PlanSettings { max_hops: self.plan.max_hops, cost: self.plan.cost, ..PlanSettings::default() };
        let plan = if self.alternatives.is_empty() { own } else { self.plan.clone() };
        Self { plan, report: TitlePage::default(), ..self.clone() }
    }

    /// One run of it, without what is worked out beside that.
    pub fn alone(&self) -> Self {
        let (sweep, hazard, services, alternatives) = Default::default();
        Self { sweep, hazard, services, alternatives, sensitivity: Margins::NONE, ..self.clone() }
    }

    /// The number of times at which coverage is sampled in each seed, with so many `vehicles` on the road and at `most` so many times.
    pub fn sampled_instants(vehicles: usize, most: usize) -> u32 {
        (VEHICLE_INSTANTS_PER_SEED / vehicles.max(1)).clamp(10, most) as u32
    }

    /// All that a plan depends on.
    pub fn for_planning(&self) -> Self {
        let Self { duration_s, seeds, plan, name, sensitivity, costs, .. } = self.clone();
        let sensitivity = Margins { each_protocol: false, ..sensitivity };
        Self { duration_s, seeds, plan, name, sensitivity, costs, flows: Flows::Off, ..self.first_look() }
    }
}

impl MapSource {
    pub fn title(&self) -> String {
        match self {
            Self::File(file) => file_name(file),
            Self::Sample(name) => sample_map(name).map_or(name.as_str(), |sample| sample.title).to_owned(),
            Self::Grid(grid) => format!("Grid of {} by {} streets", grid.columns, grid.rows),
            Self::Highway(highway) => format!("Highway of {} km", highway.length_km),
            Self::Plane => "Open plane".to_owned(),
        }
    }

    /// Whether it is imported, and so stands for a real place.
    pub fn is_real(&self) -> bool {
        matches!(self, Self::File(_) | Self::Sample(_))
    }
}

/// A title, with some `marks` and the parameters in which an entry differs from any of its `twins`.
pub(crate) fn label<'a, T: Parameters + Clone + 'a>(
    title: &str,
    marks: &[Option<&str>],
    entry: &T,
    twins: impl Iterator<Item = &'a T>,
) -> String {
    let values =
        |entry: &T| entry.clone().fields().iter().map(|field| (field.key, field.value.text())).collect::<Vec<_>>();
    let twins: Vec<_> = twins.map(values).collect();
    let distinct = values(entry).into_iter().filter(|own| twins.iter().any(|twin| !twin.contains(own)));
    let is_name = |value: &str| value.starts_with(char::is_uppercase);
    let settings = distinct.map(|(key, value)| if is_name(&value) { value } else { format!("{key} {value}") });
    let words: Vec<String> = marks.iter().flatten().map(|mark| (*mark).to_owned()).chain(settings).collect();
    if words.is_empty() { title.to_owned() } else { format!("{title} ({})", words.join(", ")) }
}

pub(crate) fn unknown_sample(origin: &str, name: &str) -> InputError {
    let names = SAMPLE_MAPS.map(|sample| sample.name);
    InputError::new(origin, format!("there is no sample map `{name}`"), crate::nearest(name, &names))
}

pub(crate) fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}
