//! The `hazard` of a study: a warning for every vehicle in an area.

use serde::{Deserialize, Serialize};
use streetlink_mapdata::{Bounds, InputError, Point, StreetMap};
use streetlink_protocols::geocast::{Scheme, Zone};
use streetlink_sim::Site;

const MOST_CORNERS: usize = 50;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Hazard {
    pub area: HazardArea,
    /// Where the hazard is, in the area or outside it. `None` is the middle of the area.
    pub at: Option<Site>,
    /// The equipped vehicle that is nearest to the hazard sends each warning, if it is this near.
    pub sender_within_m: f64,
    /// In each run.
    pub warnings: u32,
    pub bytes: u32,
    pub schemes: Vec<Scheme>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum HazardArea {
    Circle { centre: Site, radius_m: f64 },
    Polygon(Vec<Site>),
}

impl Default for Hazard {
    fn default() -> Self {
        Self {
            area: HazardArea::Polygon(Vec::new()),
            at: None,
            sender_within_m: 200.0,
            warnings: 20,
            bytes: 300,
            schemes: Scheme::all().into_iter().filter(|scheme| !matches!(scheme, Scheme::HopScoped(_))).collect(),
        }
    }
}

impl Hazard {
    /// With the area that these corners enclose, unless its edge crosses itself. The hazard stays if it lies in the area.
    /// Otherwise it goes to the middle, or if no street is near that, to the nearest one in the area.
    pub fn redrawn(&self, corners: &[Point], map: &StreetMap) -> Option<Self> {
        let zone = Zone::polygon(corners);
        let middle = zone.middle().filter(|_| !zone.is_tangled())?;
        let on_a_street = || {
            let samples = map.graph.streets.iter().flat_map(|street| &street.samples);
            let inside = samples.map(|sample| sample.place.position).filter(|&position| zone.contains(position));
            let nearest = inside.min_by(|one, other| one.distance(middle).total_cmp(&other.distance(middle)))?;
            (nearest.distance(middle) > self.sender_within_m / 2.0).then(|| Site::at(map, nearest))
        };
        let at = self.at.filter(|at| at.on(map).is_some_and(|at| zone.contains(at))).or_else(on_a_street);
        let area = HazardArea::Polygon(corners.iter().map(|&corner| Site::at(map, corner)).collect());
        Some(Self { area, at, ..self.clone() })
    }

    /// A problem that shows without the map, and its remedy.
    pub(crate) fn complaint(&self) -> Option<(String, &'static str)> {
        match &self.area {
            HazardArea::Polygon(corners) if !(3..=MOST_CORNERS).contains(&corners.len()) => Some((
                format!("the hazard's area needs 3 to {MOST_CORNERS} corners, and has {}", corners.len()),
                "Write `area: Circle(centre: LonLat(24.94, 60.17), radius_m: 500.0)`, or `Polygon([..])` with its corners",
            )),
            _ if self.schemes.is_empty() => {
                Some(("the hazard has no scheme to spread its warning by".to_owned(), "Add one, or remove the hazard"))
            }
            _ => None,
        }
    }

    /// The area and the hazard in the metres of a map. `origin` names the study in messages.
    pub fn place(&self, map: &StreetMap, origin: &str) -> Result<(Zone, Point), InputError> {
        let refuse = |problem: String| {
            let example = Site::at(map, map.bounds().map(Bounds::centre).unwrap_or_default());
            InputError::new(origin, problem, format!("Move the hazard onto the map, whose middle is at {example}"))
        };
        let on_map = |site: &Site| {
            site.on(map).ok_or_else(|| refuse(format!("the hazard has the place {site:?}, which is not on the map")))
        };
        let zone = match &self.area {
            HazardArea::Circle { centre, radius_m } => Zone::Circle { centre: on_map(centre)?, radius_m: *radius_m },
            HazardArea::Polygon(corners) => Zone::polygon(&corners.iter().map(on_map).collect::<Result<Vec<_>, _>>()?),
        };
        let middle = zone.middle().filter(|_| !zone.is_tangled()).ok_or_else(|| {
            InputError::new(
                origin,
                "the edge of the hazard's area crosses itself or encloses nothing",
                "Give the corners in their order round the area",
            )
        })?;
        let at = self.at.as_ref().map_or(Ok(middle), on_map)?;
        match map.bounds().zip(Bounds::of(zone.outline())) {
            Some((streets, area)) if !streets.intersects(area) => {
                Err(refuse("the hazard's area lies off the map".to_owned()))
            }
            Some((streets, _)) if !streets.padded(self.sender_within_m).contains(at) => {
                Err(refuse(format!("the hazard, at {}, lies off the map", Site::at(map, at))))
            }
            _ => Ok((zone, at)),
        }
    }

    /// A scheme's title, with the parameters in which the other entries of it differ.
    pub fn label_of(&self, scheme: &Scheme) -> String {
        crate::spec::study::label(
            scheme.title(),
            &[],
            scheme,
            self.schemes.iter().filter(|other| other.name() == scheme.name()),
        )
    }
}

#[cfg(test)]
mod tests {
    use streetlink_mapdata::Grid;

    use super::*;

    #[test]
    fn drawn_area_puts_its_hazard_by_a_street_and_may_not_cross_itself() {
        let map = Grid { block_m: 400.0, ..Grid::default() }.map();
        let drawn = |hazard: &Hazard, corners: [(f64, f64); 4]| hazard.redrawn(&corners.map(Point::from), &map);
        let round_a_block = drawn(&Hazard::default(), [(10.0, -20.0), (390.0, -20.0), (390.0, 390.0), (10.0, 390.0)]);
        assert_eq!(round_a_block.as_ref().unwrap().at, Some(Site::Xy(200.0, 0.0)));
        let round_a_crossing = [(300.0, 300.0), (500.0, 300.0), (500.0, 500.0), (300.0, 500.0)];
        assert_eq!(drawn(&round_a_block.unwrap(), round_a_crossing).unwrap().at, None);
        let moved = Hazard { at: Some(Site::Xy(400.0, 310.0)), ..Hazard::default() };
        assert_eq!(drawn(&moved, round_a_crossing).unwrap().at, moved.at);
        assert_eq!(drawn(&moved, [(0.0, 0.0), (900.0, 900.0), (900.0, 0.0), (0.0, 500.0)]), None);
    }
}
