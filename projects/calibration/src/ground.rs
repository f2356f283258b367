//! Where a drive test took place: on the study's map if its units lie there, and else on open ground.

use std::sync::Arc;

use streetlink_mapdata::{InputError, LonLat, Point, Projection, StreetMap, Terrain};
use streetlink_sim::Site;
use streetlink_study::{PlacedUnit, Study, Unit};

use crate::stretches::Stretch;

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
            warnings
                .extend(study.map.is_real().then(|| "No unit lies on the study's map, so it is not used.".to_owned()));
            map = StreetMap::default();
            map.projection = Some(plane);
            warnings.push(
                "Without a map, the fit takes whatever buildings and trees did for a loss of the open road. A study on a map \
                 with buildings would count them twice, so give the map if the drives passed any."
                    .to_owned(),
            );
        }
        let units = tested.place_units(&map, origin, warnings)?;
        warnings.extend(map.buildings_warning().filter(|_| map.has_streets()));
        warnings.extend(tested.radio_warnings(&map));
        Ok(Self { map: Arc::new(map), units })
    }

    /// A map has its terrain already. Open ground gets it under the drives.
    pub(crate) fn lay_terrain(
        &mut self,
        study: &Study,
        stretches: &[Stretch],
        warnings: &mut Vec<String>,
    ) -> Result<(), InputError> {
        if let Some(map) = Arc::get_mut(&mut self.map).filter(|map| !map.has_streets() && !study.map.is_real()) {
            let places: Vec<Point> = stretches.iter().map(|stretch| stretch.position).collect();
            map.terrain = Terrain::open(&study.terrain, map.projection.as_ref(), &places)?;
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
