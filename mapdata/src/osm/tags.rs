//! What OSM tags mean for roads, buildings and woods.

use super::speed;
use crate::buildings::BuildingTraits;
use crate::input::numbers::parse_leading_number;
use crate::{BuildingHeight, RoadClass, RoadTraits};

const MAX_LANES: f64 = 8.0;
/// No building is higher, so a larger figure is a mistake.
const MOST_HEIGHT_M: f64 = 1000.0;
/// A building that starts lower leaves no way for a vehicle under it.
const LEAST_HEADROOM_M: f64 = 2.5;
/// The underside of a skyway that does not give its own.
const SKYWAY_BASE_M: f64 = 5.0;
const ONE_FLOOR: [&str; 12] = [
    "garage",
    "garages",
    "shed",
    "hut",
    "kiosk",
    "cabin",
    "greenhouse",
    "service",
    "toilets",
    "container",
    "bungalow",
    "bridge",
];
pub(super) const SIGNAL: (&str, &str) = ("highway", "traffic_signals");

/// The class of a drivable `highway`, and its speed in km/h where no limit is mapped.
pub(crate) fn road_class(highway: &str) -> Option<(RoadClass, f64)> {
    Some(match highway {
        "motorway" => (RoadClass::Motorway, 110.0),
        "motorway_link" => (RoadClass::Motorway, 60.0),
        "trunk" => (RoadClass::Trunk, 80.0),
        "trunk_link" => (RoadClass::Trunk, 50.0),
        "primary" | "primary_link" => (RoadClass::Primary, 50.0),
        "secondary" | "secondary_link" => (RoadClass::Secondary, 50.0),
        "tertiary" | "tertiary_link" => (RoadClass::Tertiary, 50.0),
        "unclassified" => (RoadClass::Unclassified, 40.0),
        "residential" => (RoadClass::Residential, 30.0),
        "living_street" => (RoadClass::LivingStreet, 15.0),
        _ => return None,
    })
}

/// Metres, from `12`, `12,5 m`, `40 ft` or `12'6"`.
fn length_m(text: &str) -> Option<f64> {
    let text = text.replace(',', ".");
    let number = parse_leading_number(&text)?;
    let unit = text.trim_start_matches(|letter: char| letter.is_ascii_digit() || letter == '.').trim_start();
    Some(match unit.strip_prefix(['\'', '′']) {
        Some(inches) => 0.3048 * number + 0.0254 * parse_leading_number(inches.trim()).unwrap_or(0.0),
        None if unit.starts_with(['f', 'F']) => 0.3048 * number,
        None => number,
    })
}

/// What a closed way or a multipolygon stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cover {
    Building(BuildingTraits),
    Wood,
}

#[derive(Clone, Copy)]
pub(crate) struct Tags<'a>(pub(crate) &'a [(&'a str, &'a str)]);

impl<'a> Tags<'a> {
    pub(super) fn get(self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|(other, _)| *other == key).map(|(_, value)| value.trim())
    }

    fn number(self, key: &str) -> Option<f64> {
        parse_leading_number(self.get(key)?)
    }

    /// `None` unless this is a drivable road.
    pub(super) fn road(self) -> Option<RoadTraits> {
        let highway = self.get("highway").filter(|_| self.get("area") != Some("yes"))?;
        let (class, usual_kmh) = road_class(highway)?;
        let roundabout = matches!(self.get("junction"), Some("roundabout" | "circular"));
        let (lanes_forward, lanes_backward) = self.lanes(highway, roundabout);
        let access = ["motorcar", "motor_vehicle", "vehicle", "access"].into_iter().find_map(|key| self.get(key));
        Some(RoadTraits {
            class,
            name: self.get("name").or_else(|| self.get("ref")).map(Into::into),
            speed_limit_mps: speed::limit_kmh(|key| self.get(key)).unwrap_or(usual_kmh) / 3.6,
            lanes_forward,
            lanes_backward,
            roundabout,
            own_street: false,
            underground: self.get("tunnel").is_some_and(|kind| !matches!(kind, "no" | "building_passage" | "passage")),
            bridge_layer: match self.get("bridge") {
                None | Some("no" | "low_water_crossing") => 0,
                Some(_) => self.number("layer").map_or(1, |layer| layer.clamp(1.0, 9.0) as u8),
            },
            public: !matches!(access, Some("no" | "private" | "agricultural" | "forestry" | "permit")),
        })
    }

    fn lanes(self, highway: &str, roundabout: bool) -> (u8, u8) {
        let count = |key| self.number(key).filter(|lanes| *lanes >= 1.0).map(|lanes| lanes.min(MAX_LANES) as u8);
        let one_way = count("lanes").unwrap_or(if matches!(highway, "motorway" | "trunk") { 2 } else { 1 });
        match self.get("oneway").and_then(|value| value.split(';').next()).map(str::to_ascii_lowercase).as_deref() {
            Some("yes" | "true" | "1" | "reversible") => (one_way, 0),
            Some("-1" | "reverse") => (0, one_way),
            None if roundabout || highway.starts_with("motorway") => (one_way, 0),
            _ => {
                let (all, backward) = (count("lanes").unwrap_or(2), count("lanes:backward"));
                let forward = count("lanes:forward").unwrap_or(all.saturating_sub(backward.unwrap_or(all / 2)));
                (forward.max(1), backward.unwrap_or(all.saturating_sub(forward)).max(1))
            }
        }
    }

    pub(super) fn cover(self) -> Option<Cover> {
        let is_wood = || self.get("natural") == Some("wood") || self.get("landuse") == Some("forest");
        self.building().map(Cover::Building).or_else(|| is_wood().then_some(Cover::Wood))
    }

    /// `None` if this is no building.
    pub(crate) fn building(self) -> Option<BuildingTraits> {
        let kind = self.get("building").filter(|kind| *kind != "no")?;
        // A negative layer alone can also mean a house under a bridge, which then has a height.
        let rises =
            ["building:levels", "height"].into_iter().any(|key| self.number(key).is_some_and(|value| value > 0.0));
        let underground = self.get("location") == Some("underground")
            || self.get("parking") == Some("underground")
            || self.number("layer").is_some_and(|layer| layer < 0.0) && !rises;
        let has_walls = !underground && !matches!(kind, "roof" | "carport" | "canopy");
        Some(BuildingTraits { has_walls, height: self.height(kind) })
    }

    /// `height` and `building:levels` count from the ground, also for a building that starts above it.
    fn height(self, kind: &str) -> BuildingHeight {
        let is_possible = |height_m: &f64| *height_m > 0.0 && *height_m <= MOST_HEIGHT_M;
        let length = |key| self.get(key).and_then(length_m).filter(is_possible);
        let floors = |key| self.number(key).map(|floors| floors * BuildingHeight::FLOOR_M).filter(is_possible);
        let is_skyway = matches!(kind, "bridge" | "skyway") || self.get("bridge").is_some_and(|kind| kind != "no");
        let base_m =
            length("min_height").or_else(|| floors("building:min_level")).or(is_skyway.then_some(SKYWAY_BASE_M));
        let base_m = base_m.filter(|base_m| *base_m >= LEAST_HEADROOM_M).unwrap_or(0.0);
        // A pitched roof blocks about half of its height.
        let by_floors = || Some(floors("building:levels")? + floors("roof:levels").unwrap_or(0.0) / 2.0);
        let stated_m = length("height").or_else(|| length("building:height")).or_else(by_floors);
        let guess_m = if ONE_FLOOR.contains(&kind) { BuildingHeight::FLOOR_M } else { BuildingHeight::GUESS.top_m };
        // Mappers also give a skyway's own height, which then ends below its underside.
        let top_m = stated_m.map_or(base_m + guess_m, |top_m| if top_m > base_m { top_m } else { base_m + top_m });
        BuildingHeight { base_m, top_m, is_guessed: stated_m.is_none() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn primary(tags: &[(&str, &str)]) -> RoadTraits {
        Tags(&[tags, &[("highway", "primary")]].concat()).road().unwrap()
    }

    #[test]
    fn lanes_follow_the_direction_tags() {
        let cases: [(&[(&str, &str)], _); 9] = [
            (&[], (1, 1)),
            (&[("lanes", "1")], (1, 1)),
            (&[("lanes", "3"), ("lanes:backward", "2")], (1, 2)),
            (&[("oneway", "yes"), ("lanes", "3")], (3, 0)),
            (&[("oneway", "-1"), ("lanes", "1;2")], (0, 1)),
            (&[("oneway", "reversible"), ("lanes", "2")], (2, 0)),
            (&[("oneway", "alternating")], (1, 1)),
            (&[("junction", "roundabout")], (1, 0)),
            (&[("highway", "motorway")], (2, 0)),
        ];
        for (tags, lanes) in cases {
            assert_eq!((primary(tags).lanes_forward, primary(tags).lanes_backward), lanes, "{tags:?}");
        }
    }

    #[test]
    fn speed_limit_falls_back_on_the_class() {
        for (value, kmh) in [("30", 30.0), ("signals", 50.0)] {
            assert_eq!((primary(&[("maxspeed", value)]).speed_limit_mps * 3.6).round(), kmh);
        }
    }

    #[test]
    fn squares_and_service_roads_are_not_streets() {
        assert!(Tags(&[("highway", "residential"), ("area", "yes")]).road().is_none());
        assert!(Tags(&[("highway", "service")]).road().is_none());
    }

    #[test]
    fn roofs_and_cellars_are_buildings_that_do_not_block() {
        let has_walls = |tags| Tags(tags).building().map(|building| building.has_walls);
        assert_eq!(has_walls(&[("building", "yes")]), Some(true));
        assert_eq!(has_walls(&[("building", "roof")]), Some(false));
        assert_eq!(has_walls(&[("building", "yes"), ("layer", "-1")]), Some(false));
        assert_eq!(has_walls(&[("building", "yes"), ("layer", "-1"), ("height", "9")]), Some(true));
        assert_eq!(has_walls(&[("building", "no")]), None);
    }

    #[test]
    fn heights_come_from_metres_feet_or_floors_and_else_are_guessed() {
        let cases: [(&[(&str, &str)], _); 10] = [
            (&[], (0.0, 9.0, true)),
            (&[("building", "garage")], (0.0, 3.0, true)),
            (&[("height", "12,5 m"), ("building:levels", "2")], (0.0, 12.5, false)),
            (&[("height", "50 ft")], (0.0, 15.24, false)),
            (&[("height", "10'6\"")], (0.0, 3.2, false)),
            (&[("height", "-4"), ("building:levels", "6"), ("roof:levels", "1")], (0.0, 19.5, false)),
            (&[("min_height", "7"), ("height", "11")], (7.0, 11.0, false)),
            (&[("building:min_level", "2"), ("building:levels", "1")], (6.0, 9.0, false)),
            (&[("building", "bridge")], (5.0, 8.0, true)),
            (&[("min_height", "0.5")], (0.0, 9.0, true)),
        ];
        for (tags, wanted) in cases {
            let height = Tags(&[tags, &[("building", "yes")]].concat()).building().unwrap().height;
            assert_eq!((height.base_m, (100.0 * height.top_m).round() / 100.0, height.is_guessed), wanted, "{tags:?}");
        }
    }
}
