//! What a study file says.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use streetlink_mapdata::{FileKind, Grid, InputError, Source, StreetMap};
use streetlink_protocols::ProtocolSpec;
use streetlink_radio::RadioSettings;
use streetlink_resources::{SAMPLE_MAPS, sample_map};
use streetlink_sim::{Awareness, RandomFlows};
use streetlink_traffic::{Highway, RandomWaypoint};

/// The version of the study format that this build writes, and the newest that it reads.
pub(crate) const VERSION: u32 = 1;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Study {
    pub version: u32,
    /// If empty, the study is named after its map.
    pub name: String,
    pub map: MapSource,
    pub traffic: Traffic,
    /// The share of vehicles that have a radio.
    pub equipped: f64,
    pub warmup_s: f64,
    pub duration_s: f64,
    pub seeds: u32,
    pub hop_limit: u32,
    pub radio: RadioSettings,
    pub awareness: Awareness,
    pub flows: Flows,
    pub protocols: Vec<ProtocolSpec>,
}

impl Default for Study {
    fn default() -> Self {
        Self {
            version: VERSION,
            name: String::new(),
            map: MapSource::Sample(SAMPLE_MAPS[0].name.to_owned()),
            traffic: Traffic::generated(None),
            equipped: 1.0,
            warmup_s: 10.0,
            duration_s: 60.0,
            seeds: 5,
            hop_limit: 64,
            radio: RadioSettings::default(),
            awareness: Awareness::Off,
            flows: Flows::Random(RandomFlows::default()),
            protocols: ["cbf", "gpcr", "mirp", "river"].into_iter().filter_map(ProtocolSpec::named).collect(),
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
#[serde(deny_unknown_fields)]
pub enum Traffic {
    Generated {
        /// On the road at any time. `None` is as many as suit the map.
        #[serde(default)]
        vehicles: Option<u32>,
        /// Whether vehicles drive on for the whole run, instead of parking and being replaced.
        #[serde(default)]
        roaming: bool,
    },
    RandomWaypoint(RandomWaypoint),
    Trace {
        file: PathBuf,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Flows {
    Off,
    Random(RandomFlows),
    File(PathBuf),
}

impl Traffic {
    pub const fn generated(vehicles: Option<u32>) -> Self {
        Self::Generated { vehicles, roaming: false }
    }
}

impl Study {
    pub fn title(&self) -> String {
        match (&self.map, &self.traffic) {
            _ if !self.name.trim().is_empty() => self.name.clone(),
            (MapSource::Plane, Traffic::Trace { file }) => file_name(file),
            (map, _) => map.title(),
        }
    }

    pub fn trace_name(&self) -> Option<String> {
        if let Traffic::Trace { file } = &self.traffic { Some(file_name(file)) } else { None }
    }

    /// The study in a file, or this one with the file as its map or its trace, whichever the file is.
    pub fn with_file(self, file: &Path) -> Result<Self, InputError> {
        if !file.is_file() {
            return Self::open(file);
        }
        let source = Source::open(file)?;
        match source.kind {
            FileKind::Study => Self::open(file),
            FileKind::OsmPbf | FileKind::OsmXml => Ok(self.with_map(MapSource::File(file.to_owned()))),
            FileKind::SumoFcd => Ok(self.with_traffic(Traffic::Trace { file: file.to_owned() })),
            // An ns-2 trace has no place on Earth, so no map can go with it.
            FileKind::Ns2 => Ok(self.with_map(MapSource::Plane).with_traffic(Traffic::Trace { file: file.to_owned() })),
            _ => Err(source.wrong_kind(
                "a study, a map or a trace that Streetlink reads",
                "Give a .ron study, an .osm.pbf map, SUMO FCD as XML, or an ns-2 mobility file",
            )),
        }
    }

    /// This study in another place, with traffic that suits it. On a plane, the default protocols give way to those that
    /// need no streets.
    pub fn with_map(mut self, map: MapSource) -> Self {
        if map == MapSource::Plane && self.protocols == Self::default().protocols {
            self.protocols = ProtocolSpec::all().into_iter().filter(|protocol| !protocol.needs_streets()).collect();
        }
        Self { name: String::new(), map, ..self }.with_traffic(Traffic::generated(None))
    }

    /// This study with other traffic, and without a flows file that names the old vehicles.
    pub fn with_traffic(self, traffic: Traffic) -> Self {
        let flows = if matches!(self.flows, Flows::File(_)) { Self::default().flows } else { self.flows };
        Self { traffic, flows, ..self }
    }

    /// Takes the study's relative paths to start from `folder`.
    pub(crate) fn anchor(&mut self, folder: &Path) {
        let map = if let MapSource::File(file) = &mut self.map { Some(file) } else { None };
        let trace = if let Traffic::Trace { file } = &mut self.traffic { Some(file) } else { None };
        let flows = if let Flows::File(file) = &mut self.flows { Some(file) } else { None };
        for file in [map, trace, flows].into_iter().flatten() {
            *file = folder.join(&file);
        }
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

    /// Whether it shows a real place, from OpenStreetMap.
    pub fn is_real(&self) -> bool {
        matches!(self, Self::File(_) | Self::Sample(_))
    }

    pub fn load(&self) -> Result<StreetMap, InputError> {
        match self {
            Self::File(file) => StreetMap::open(file),
            Self::Sample(name) => {
                let sample = sample_map(name).ok_or_else(|| unknown_sample("the study", name))?;
                StreetMap::read(Source::from_reader(sample.name, sample.pbf)?)
            }
            Self::Grid(grid) => Ok(grid.map()),
            Self::Highway(highway) => Ok(highway.map()),
            Self::Plane => Ok(StreetMap::default()),
        }
    }
}

pub(crate) fn unknown_sample(origin: &str, name: &str) -> InputError {
    let names = SAMPLE_MAPS.map(|sample| sample.name);
    InputError::new(origin, format!("there is no sample map `{name}`"), crate::nearest(name, &names))
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}
