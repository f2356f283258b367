//! A whole map, shared read-only by every run.

use std::path::PathBuf;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::{
    Area, Boundary, Bounds, Building, Point, Projection, Remedy, RoadClass, RoadNetwork, Scenery, Skipped, StreetGraph,
    SumoFrame, Terrain, Walls, Way, Wood,
};

/// A street sample with a wall this near is in built-up land.
const BUILT_UP_REACH_M: f64 = 40.0;
/// With a smaller share of its streets in built-up land, a map counts as having few buildings.
const BUILT_UP_SHARE: f64 = 0.4;
/// With a larger share of its residential streets outside built-up land, a map lacks the houses of whole districts.
const HOUSELESS_SHARE: f64 = 0.25;

/// The default is an open plane, without streets or a place on Earth.
#[derive(Debug, Default)]
pub struct StreetMap {
    pub projection: Option<Projection>,
    pub network: RoadNetwork,
    pub graph: StreetGraph,
    pub buildings: Vec<Building>,
    pub walls: Walls,
    pub woods: Vec<Wood>,
    /// Without the roads and the relief, which [`Self::whole_scenery`] adds.
    pub scenery: Scenery,
    /// `None` takes the ground as flat.
    pub terrain: Option<Terrain>,
    /// What the map was cut to. Traces are cut to it too.
    pub area: Option<Area>,
    /// Within that area, likewise.
    pub boundary: Option<Boundary>,
    /// The middle of each edge of a SUMO network by its id, and its direction there.
    pub edges: FxHashMap<String, [Point; 2]>,
    /// The coordinates of the SUMO network that the map was made from, in which its x/y traces are written.
    pub frame: Option<SumoFrame>,
    pub keeps_left: bool,
    /// Whether it needs OpenStreetMap's credit.
    pub is_from_osm: bool,
    /// The file that the buildings came from, if it is not the map's own.
    pub buildings_file: Option<String>,
    /// What the file holds that is no part of a map.
    pub skipped: Skipped,
    /// What the reader found damaged or had to assume.
    pub notes: Vec<String>,
    pub(crate) whole_scenery: OnceLock<Scenery>,
    built_up_share: f64,
    /// Of the residential streets, the share that has no building beside it.
    houseless_share: f64,
}

/// How to read a map file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct MapOptions {
    pub area: Option<Area>,
    /// A SUMO polygon file. By default, the one beside the network.
    pub buildings: Option<PathBuf>,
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
    /// `None` for a map with no place on Earth.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub extent: Option<Area>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub keeps_left: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub buildings_file: Option<String>,
    #[serde(default, skip_serializing_if = "Skipped::is_empty")]
    pub skipped: Skipped,
}

impl StreetMap {
    pub fn new(ways: &[Way], signals: &[Point], buildings: Vec<Building>) -> Self {
        let network = RoadNetwork::new(ways);
        let graph = StreetGraph::new(&network, signals);
        let walls = Walls::new(&buildings);
        // Of the residential streets and of the others: the samples outside built-up land, and those inside.
        let mut counts = [[0.0f64; 2]; 2];
        for street in &graph.streets {
            for sample in &street.samples {
                let is_built_up = walls.any_near(sample.place.position, BUILT_UP_REACH_M);
                counts[usize::from(street.class != RoadClass::Residential)][usize::from(is_built_up)] += 1.0;
            }
        }
        let [[houseless, housed], [open, lined]] = counts;
        let built_up_share = (housed + lined) / (houseless + housed + open + lined).max(1.0);
        let houseless_share = houseless / (houseless + housed).max(1.0);
        Self { network, graph, buildings, walls, built_up_share, houseless_share, ..Self::default() }
    }

    pub fn has_streets(&self) -> bool {
        !self.graph.streets.is_empty()
    }

    /// Whether buildings line enough of the streets for the losses behind them to be believed.
    pub fn is_built_up(&self) -> bool {
        self.built_up_share >= BUILT_UP_SHARE
    }

    /// The warning for a map whose buildings cannot stand for the real ones.
    pub fn buildings_warning(&self) -> Option<String> {
        let lack = match (100.0 * self.built_up_share).round() {
            _ if !self.has_streets() || self.is_built_up() && self.houseless_share <= HOUSELESS_SHARE => return None,
            _ if self.is_built_up() => {
                format!("{:.0}% of the residential streets have no building", 100.0 * self.houseless_share)
            }
            0.0 => "Hardly any of the streets have a building".to_owned(),
            percent => format!("Only {percent}% of the streets have a building"),
        };
        Some(format!(
            "{lack} beside them. If the real place has more, results are optimistic: {}.",
            Remedy::BlockOffStreetLinks
        ))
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
            extent: self.bounds().zip(self.projection.as_ref()).and_then(|(bounds, plane)| plane.area_of(bounds)),
            keeps_left: self.keeps_left,
            buildings_file: self.buildings_file.clone(),
            skipped: self.skipped.clone(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::RoadTraits;

    #[test]
    fn district_without_houses_gets_a_warning_and_a_road_through_fields_does_not() {
        let warning = |class| {
            let way = |y: f64, class| {
                Way::through(&[Point::new(0.0, y), Point::new(200.0, y)], RoadTraits { class, ..RoadTraits::default() })
            };
            let terrace = Building::solid(&[(0.0, 10.0), (200.0, 10.0), (200.0, 20.0), (0.0, 20.0)].map(Point::from));
            StreetMap::new(&[way(0.0, RoadClass::Residential), way(500.0, class)], &[], vec![terrace])
                .buildings_warning()
        };
        assert!(warning(RoadClass::Residential).unwrap().starts_with("50% of the residential"));
        assert_eq!(warning(RoadClass::Primary), None);
    }
}
