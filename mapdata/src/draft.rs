//! The last stage of every import: roads and buildings in degrees become a map on a local plane.

use geo::{Coord, MapCoords, MultiPolygon};

use crate::buildings::BuildingTraits;
use crate::input::limits::MAX_REACH_M;
use crate::{
    Area, Boundary, Building, InputError, LonLat, Point, Projection, Remedy, RoadTraits, StreetMap, Way, Wood,
};

/// A building this near to an area can still stand between two of its streets.
const BUILDING_MARGIN_M: f64 = 50.0;

#[derive(Default)]
pub(crate) struct Draft {
    /// Roads meet where their nodes have the same key.
    pub(crate) roads: Vec<(Vec<(i64, LonLat)>, RoadTraits)>,
    pub(crate) signals: Vec<LonLat>,
    /// These two have x as the longitude.
    pub(crate) buildings: Vec<(MultiPolygon, BuildingTraits)>,
    pub(crate) woods: Vec<MultiPolygon>,
}

impl Draft {
    /// A boundary cuts the roads alone, because signals cross it.
    pub(crate) fn cut_to(&mut self, area: Area, boundary: Option<&Boundary>) {
        let mut key = i64::MIN;
        let mut new_key = || {
            key += 1;
            key
        };
        for (nodes, traits) in std::mem::take(&mut self.roads) {
            let mut parts = area.clip(&nodes, &mut new_key);
            if let Some(boundary) = boundary {
                parts = parts.iter().flat_map(|part| boundary.clip(part, &mut new_key)).collect();
            }
            self.roads.extend(parts.into_iter().map(|part| (part, traits.clone())));
        }
        let reach = area.padded(BUILDING_MARGIN_M);
        self.buildings.retain(|(shape, _)| {
            shape
                .iter()
                .flat_map(|polygon| polygon.exterior())
                .any(|at| reach.contains(LonLat { lon: at.x, lat: at.y }))
        });
    }

    /// The map has no streets if the draft has no roads.
    pub(crate) fn into_map(self, name: &str) -> Result<StreetMap, InputError> {
        let centre = LonLat::median(self.roads.iter().flat_map(|(nodes, _)| nodes).map(|(_, at)| *at));
        let Some(projection) = centre.and_then(Projection::centred_on) else { return Ok(StreetMap::default()) };
        let locate =
            |at: LonLat| projection.local_from_geo(at).filter(|point| point.abs().max_element() <= MAX_REACH_M);

        let way = |(nodes, traits): (Vec<(i64, LonLat)>, RoadTraits)| {
            Some(Way { nodes: nodes.iter().map(|&(key, at)| Some((key, locate(at)?))).collect::<Option<_>>()?, traits })
        };
        let ways: Vec<Way> = self.roads.into_iter().map(way).collect::<Option<_>>().ok_or_else(|| too_wide(name))?;
        let corner =
            |at: Coord| locate(LonLat { lon: at.x, lat: at.y }).map(|point| Coord::from(point.to_array())).ok_or(());
        let building = |(shape, traits): (MultiPolygon, _)| {
            Some(Building::new(shape.try_map_coords(corner).ok()?, true).with_traits(traits))
        };
        let buildings = self.buildings.into_iter().filter_map(building).collect();
        let signals: Vec<Point> = self.signals.into_iter().filter_map(locate).collect();

        let mut map = StreetMap::new(&ways, &signals, buildings);
        map.woods = self.woods.iter().filter_map(|shape| Wood::of_shape(&shape.try_map_coords(corner).ok()?)).collect();
        map.keeps_left = projection.origin().keeps_left();
        map.projection = Some(projection);
        Ok(map)
    }
}

pub(crate) fn too_wide(name: &str) -> InputError {
    let problem = format!("streets lie more than {} km from the middle of the map", MAX_REACH_M / 1000.0);
    InputError::new(name, problem, Remedy::CutArea)
}
