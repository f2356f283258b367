//! Where a drive test took place: on the study's map if its units lie there, and else on open ground.

use std::sync::Arc;

use streetlink_mapdata::geometry::distance_to_segment;
use streetlink_mapdata::{Building, InputError, LonLat, Point, Projection, StreetMap, Terrain};
use streetlink_sim::Site;
use streetlink_study::{PlacedUnit, Study, Unit};

/// A vehicle is on the nearest road within this distance.
const ROAD_REACH_M: f64 = 20.0;
/// A unit that is no deeper in a building is taken to hang on its wall.
const MOST_INDOORS_M: u32 = 6;

pub(crate) struct Ground {
    pub(crate) map: Arc<StreetMap>,
    pub(crate) units: Vec<PlacedUnit>,
}

impl Ground {
    pub(crate) fn new(
        study: &Study,
        units: &[Unit],
        origin: &str,
        warnings: &mut Vec<String>,
    ) -> Result<Self, InputError> {
        let degrees = |unit: &Unit| if let Site::LonLat(lon, lat) = unit.at { Some(LonLat { lon, lat }) } else { None };
        let Some(plane) = LonLat::median(units.iter().filter_map(degrees)).and_then(Projection::centred_on) else {
            let remedy = "List the units that sent the messages, each with its longitude and latitude";
            return Err(InputError::new(origin, "no roadside unit has a place on Earth", remedy));
        };
        let mut tested = study.clone();
        tested.roadside.units = units.to_vec();
        let mut map = if study.map.is_real() { study.load_map()? } else { StreetMap::default() };
        if map.projection.is_none() || tested.place_units(&map, origin, &mut Vec::new()).unwrap_or_default().is_empty()
        {
            let unused = if study.terrain.is_empty() { "it is not" } else { "neither it nor the terrain is" };
            warnings.extend(study.map.is_real().then(|| format!("No unit lies on the study's map, so {unused} used.")));
            map = StreetMap::default();
            map.projection = Some(plane);
            warnings.push(
                "Without a map, the fit takes whatever buildings and trees did for a loss of the open road. A study on a map \
                 with buildings would count them twice, so give the map if the drives passed any."
                    .to_owned(),
            );
        }
        tested.roadside.units.iter_mut().try_for_each(|unit| move_outdoors(unit, study, &map, origin, warnings))?;
        let units = tested.place_units(&map, origin, warnings)?;
        warnings.extend(map.buildings_warning().filter(|_| map.has_streets()));
        warnings.extend(tested.radio_warnings(&map));
        Ok(Self { map: Arc::new(map), units })
    }

    /// A map has its terrain already. Open ground gets it under the drives.
    pub(crate) fn lay_terrain(
        &mut self,
        study: &Study,
        places: &[Point],
        warnings: &mut Vec<String>,
    ) -> Result<(), InputError> {
        if let Some(map) = Arc::get_mut(&mut self.map).filter(|map| !map.has_streets() && !study.map.is_real()) {
            map.terrain = Terrain::open(&study.terrain, map.projection.as_ref(), places)?;
            warnings.extend(map.terrain.iter().map(|_| {
                "Without a map there are no roads to lay smoothly, so the noise of the terrain may block signals."
                    .to_owned()
            }));
        }
        Ok(())
    }

    pub(crate) fn position(&self, degrees: Point) -> Option<Point> {
        let place = Some(LonLat { lon: degrees.x, lat: degrees.y }).filter(|place| place.is_on_earth())?;
        self.map.projection.as_ref()?.local_from_geo(place)
    }

    /// Whether a vehicle there is on the surface and out of doors. If not, the place is an error of its receiver or of the
    /// straight line through a silence, or else a tunnel, which says nothing of the radio.
    pub(crate) fn is_in_the_open(&self, position: Point) -> bool {
        let roads = self.map.network.segments_near(position, ROAD_REACH_M);
        let nearest = roads.min_by_key(|&(_, segment)| distance_to_segment(position, segment).to_bits());
        self.map.walls.depth_at(position) <= 0
            && nearest.is_none_or(|(road, _)| self.map.network.road(road).tunnel.is_none())
    }

    pub(crate) fn distance_m(&self, unit: usize, position: Point) -> f64 {
        self.units[unit].position.distance(position)
    }

    /// The unit that some places are nearest to on average, and how near.
    pub(crate) fn nearest(&self, places: &[Point]) -> (usize, f64) {
        let mean_m = |unit| places.iter().map(|&at| self.distance_m(unit, at)).sum::<f64>() / places.len() as f64;
        let means = (0..self.units.len()).map(|unit| (unit, mean_m(unit)));
        means.min_by(|one, other| one.1.total_cmp(&other.1)).unwrap_or((0, f64::INFINITY))
    }
}

/// The walls round a unit that is misplaced by a metre would be fitted as a gain of the whole radio.
fn move_outdoors(
    unit: &mut Unit,
    study: &Study,
    map: &StreetMap,
    origin: &str,
    warnings: &mut Vec<String>,
) -> Result<(), InputError> {
    let height_m = study.unit_antenna(unit.height_m).height_m;
    let is_indoors = |&at: &Point| {
        let round = || map.buildings.iter().filter(|building| building.blocks_radio && building.contains(at));
        map.walls.depth_at(at) > 0 && round().filter_map(Building::height).any(|height| height.top_m >= height_m)
    };
    let Some(at) = unit.at.on(map).filter(is_indoors) else { return Ok(()) };
    let steps =
        (1..=MOST_INDOORS_M).flat_map(|metres| (0..32).map(move |turn| (f64::from(metres), f64::from(turn) / 32.0)));
    let mut steps = steps.map(|(metres, turn)| (metres, Point::from_angle(turn * std::f64::consts::TAU)));
    let Some((metres, way)) = steps.find(|(metres, way)| map.walls.depth_at(at + *metres * *way) <= 0) else {
        let problem = format!("the unit {} at {} lies deep inside a building", unit.name, unit.at);
        return Err(InputError::new(origin, problem, "Correct its place, or give it a `height_m` above the roof"));
    };
    unit.at = Site::at(map, at + (metres + 0.5) * way);
    warnings.push(format!(
        "The unit {} lies just inside a building, so it is taken to be outside, at {}.",
        unit.name, unit.at
    ));
    Ok(())
}
