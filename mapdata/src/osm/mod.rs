//! OpenStreetMap import: collect the objects that matter, project them, and make ways and buildings of them.

mod pbf;
mod rings;
mod tags;

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use self::tags::Tags;
use crate::{Building, InputError, LonLat, Point, Projection, RoadTraits, Source, StreetMap, Way};

/// Farther east or west of the centre, the projection stretches lengths by more than 0.05%.
const MAX_REACH_M: f64 = 200_000.0;

pub(crate) fn read_pbf(source: Source) -> Result<StreetMap, InputError> {
    let name = source.name.clone();
    pbf::read(source)?.into_map(&name)
}

/// The objects of a file, in any order. Ordered maps make the result independent of that order.
#[derive(Default)]
struct OsmData {
    nodes: FxHashMap<i64, LonLat>,
    signals: Vec<LonLat>,
    /// The nodes of every way: any of them may turn out to be part of a building.
    ways: FxHashMap<i64, Vec<i64>>,
    roads: BTreeMap<i64, RoadTraits>,
    /// Whether each blocks radio.
    building_ways: BTreeMap<i64, bool>,
    /// The member ways of each, and whether it blocks radio.
    building_relations: BTreeMap<i64, (Vec<i64>, bool)>,
}

impl OsmData {
    fn add_node<'a>(&mut self, id: i64, position: LonLat, mut tags: impl Iterator<Item = (&'a str, &'a str)>) {
        if position.is_on_earth() {
            self.nodes.insert(id, position);
            if tags.any(|tag| tag == ("highway", "traffic_signals")) {
                self.signals.push(position);
            }
        }
    }

    fn add_way(&mut self, id: i64, mut nodes: Vec<i64>, tags: Tags<'_>) {
        self.roads.extend(tags.road().map(|traits| (id, traits)));
        self.building_ways.extend(tags.building().map(|blocks| (id, blocks)));
        nodes.dedup();
        self.ways.insert(id, nodes);
    }

    fn add_relation(&mut self, id: i64, member_ways: impl Iterator<Item = i64>, tags: Tags<'_>) {
        if let Some(blocks) = tags.building().filter(|_| tags.get("type") == Some("multipolygon")) {
            self.building_relations.insert(id, (member_ways.collect(), blocks));
        }
    }

    fn into_map(self, name: &str) -> Result<StreetMap, InputError> {
        let no_streets = || {
            let remedy = "Export the area with its roads (highway=residential and above) and their nodes";
            InputError::new(name, "the map has no streets that cars can drive on", remedy)
        };
        let road_nodes = self.roads.keys().flat_map(|id| &self.ways[id]).filter_map(|node| self.nodes.get(node));
        let projection = LonLat::median(road_nodes.copied()).and_then(Projection::centred_on).ok_or_else(no_streets)?;
        let locate = |node: i64| projection.local_from_geo(*self.nodes.get(&node)?);

        let (ways, cut_roads) = self.unbroken_ways(&locate);
        if ways.iter().flat_map(|way| &way.nodes).any(|(_, point)| point.abs().max_element() > MAX_REACH_M) {
            let problem = format!("streets lie more than {} km from the middle of the map", MAX_REACH_M / 1000.0);
            let remedy = "Cut out one city with `osmium extract --bbox W,S,E,N FILE -o city.osm.pbf`";
            return Err(InputError::new(name, problem, remedy));
        }
        let buildings = self.buildings(&|node| locate(node).filter(|point| point.abs().max_element() <= MAX_REACH_M));
        let broken_buildings = self.building_ways.len() + self.building_relations.len() - buildings.len();
        let signals: Vec<Point> = self.signals.iter().filter_map(|&signal| projection.local_from_geo(signal)).collect();

        let mut map = StreetMap::new(&ways, &signals, buildings);
        if !map.has_streets() {
            return Err(no_streets());
        }
        map.projection = Some(projection);
        if cut_roads > 0 {
            let roads = self.roads.len();
            map.notes.push(format!(
                "{cut_roads} of {roads} roads lack nodes, as at the edge of an extract; their complete parts are kept."
            ));
        }
        if broken_buildings > 0 {
            let all = broken_buildings + map.buildings.len();
            map.notes.push(format!("{broken_buildings} of {all} buildings have no complete outline and are left out."));
        }
        Ok(map)
    }

    /// The runs of located nodes in every road, and the number of roads that lack some.
    fn unbroken_ways(&self, locate: &impl Fn(i64) -> Option<Point>) -> (Vec<Way>, usize) {
        let (mut ways, mut cut_roads) = (Vec::new(), 0);
        for (id, traits) in &self.roads {
            let nodes: Vec<Option<(i64, Point)>> =
                self.ways[id].iter().map(|&node| Some((node, locate(node)?))).collect();
            cut_roads += usize::from(nodes.contains(&None));
            let runs = nodes.split(Option::is_none).filter(|run| run.len() >= 2);
            ways.extend(runs.map(|run| Way { nodes: run.iter().flatten().copied().collect(), traits: traits.clone() }));
        }
        (ways, cut_roads)
    }

    fn buildings(&self, locate: &impl Fn(i64) -> Option<Point>) -> Vec<Building> {
        let building = |members: &[i64], blocks: bool| {
            let ways: Option<Vec<&[i64]>> = members.iter().map(|id| self.ways.get(id).map(Vec::as_slice)).collect();
            Some(Building::new(rings::assemble(ways?, locate)?, blocks))
        };
        let plain = self.building_ways.iter().filter_map(|(&id, &blocks)| building(&[id], blocks));
        plain
            .chain(self.building_relations.values().filter_map(|(members, blocks)| building(members, *blocks)))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Nodes 0 to 9 in a row along the equator, 0.001° (111.3 m) apart.
    fn row_without(missing: i64) -> OsmData {
        let mut data = OsmData::default();
        for id in (0..10).filter(|&id| id != missing) {
            data.add_node(id, LonLat { lon: id as f64 / 1000.0, lat: 0.0 }, [].into_iter());
        }
        data
    }

    #[test]
    fn way_with_a_missing_node_keeps_the_segments_whose_ends_exist() {
        let mut data = row_without(4);
        data.add_way(1, (0..10).collect(), Tags(&[("highway", "primary")]));
        let map = data.into_map("map").unwrap();
        assert_eq!((map.graph.streets.len(), (map.network.length_m() / 111.319).round()), (2, 7.0));
        assert!(map.notes[0].starts_with("1 of 1 roads lack nodes"));
        assert!(map.buildings_warning().unwrap().contains("optimistic"));
    }

    #[test]
    fn map_of_footpaths_has_no_streets() {
        let mut data = row_without(-1);
        data.add_way(1, (0..10).collect(), Tags(&[("highway", "footway")]));
        assert!(data.into_map("map").unwrap_err().problem.contains("no streets"));
    }

    #[test]
    fn map_of_a_whole_country_is_refused() {
        let mut data = row_without(-1);
        data.add_node(10, LonLat { lon: 5.0, lat: 0.0 }, [].into_iter());
        data.add_way(1, (0..11).collect(), Tags(&[("highway", "motorway")]));
        assert!(data.into_map("map").unwrap_err().remedy.contains("osmium extract"));
    }
}
