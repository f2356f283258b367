//! A whole map, shared read-only by every run.

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::{
    Bounds, Building, FileKind, InputError, Point, Projection, RoadNetwork, Source, StreetGraph, Walls, Way, osm,
};

/// A street sample with a wall this near is in built-up land.
const BUILT_UP_REACH_M: f64 = 40.0;
/// With a smaller share of its streets in built-up land, a map counts as having few buildings.
const BUILT_UP_SHARE: f64 = 0.4;

/// The default is an open plane, without streets or a place on Earth.
#[derive(Debug, Default)]
pub struct StreetMap {
    pub projection: Option<Projection>,
    pub network: RoadNetwork,
    pub graph: StreetGraph,
    pub buildings: Vec<Building>,
    pub walls: Walls,
    /// What the reader had to leave out.
    pub notes: Vec<String>,
    built_up_share: f64,
}

/// What `inspect` says of a map.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MapSummary {
    /// Centre lines, before junctions are merged.
    pub street_km: f64,
    pub junctions: usize,
    pub signalised_junctions: usize,
    pub streets: usize,
    pub buildings: usize,
    pub width_km: f64,
    pub height_km: f64,
}

impl StreetMap {
    pub fn new(ways: &[Way], signals: &[Point], buildings: Vec<Building>) -> Self {
        let network = RoadNetwork::new(ways);
        let graph = StreetGraph::new(&network, signals);
        let walls = Walls::new(&buildings);
        let samples = || graph.streets.iter().flat_map(|street| &street.samples);
        let built_up = samples().filter(|sample| walls.any_near(sample.place.position, BUILT_UP_REACH_M)).count();
        let built_up_share = built_up as f64 / samples().count().max(1) as f64;
        Self { projection: None, network, graph, buildings, walls, notes: Vec::new(), built_up_share }
    }

    pub fn open(path: &Path) -> Result<Self, InputError> {
        Self::read(Source::open(path)?)
    }

    pub fn read(source: Source) -> Result<Self, InputError> {
        let remedy = match source.kind {
            FileKind::OsmPbf => return osm::read_pbf(source),
            FileKind::OsmXml => "Convert it with `osmium cat FILE -o map.osm.pbf`",
            FileKind::SumoFcd | FileKind::Ns2 => "Give it as the trace, and an OpenStreetMap extract as the map",
            _ => "Give an OpenStreetMap extract in that format",
        };
        Err(source.wrong_kind("an .osm.pbf map", remedy))
    }

    pub fn has_streets(&self) -> bool {
        !self.graph.streets.is_empty()
    }

    /// Whether buildings line enough of the streets for their shadows to be believed.
    pub fn is_built_up(&self) -> bool {
        self.built_up_share >= BUILT_UP_SHARE
    }

    /// The warning for a map whose buildings cannot stand for the real ones.
    pub fn buildings_warning(&self) -> Option<String> {
        (self.has_streets() && !self.is_built_up()).then(|| {
            format!(
                "Only {:.0}% of the streets have a building beside them. If the real place has more, results are \
                 optimistic: `obstacles: Corridors(width_m: 30.0)` in the study's radio blocks every link that leaves \
                 the streets.",
                100.0 * self.built_up_share
            )
        })
    }

    /// The extent of the roads.
    pub fn bounds(&self) -> Option<Bounds> {
        Bounds::of(self.network.roads.iter().flat_map(|road| road.line.points()).copied())
    }

    pub fn summary(&self) -> MapSummary {
        let size_km = self.bounds().map_or(Point::ZERO, Bounds::size) / 1000.0;
        MapSummary {
            street_km: self.network.length_m() / 1000.0,
            junctions: self.graph.junctions.len(),
            signalised_junctions: self.graph.junctions.iter().filter(|junction| junction.signalised).count(),
            streets: self.graph.streets.len(),
            buildings: self.buildings.len(),
            width_km: size_km.x,
            height_km: size_km.y,
        }
    }
}
