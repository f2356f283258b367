//! What OSM tags mean for roads and buildings.

use super::speed;
use crate::input::numbers::parse_leading_number;
use crate::{RoadClass, RoadTraits};

const MAX_LANES: f64 = 8.0;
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

/// Whether this kind of `building` has walls.
pub(crate) fn blocks_radio(kind: &str) -> bool {
    !matches!(kind, "roof" | "carport" | "canopy")
}

#[derive(Clone, Copy)]
pub(super) struct Tags<'a>(pub(super) &'a [(&'a str, &'a str)]);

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
            public: !matches!(access, Some("no" | "private" | "agricultural" | "forestry" | "permit")),
        })
    }

    fn lanes(self, highway: &str, roundabout: bool) -> (u8, u8) {
        let count = |key| self.number(key).filter(|lanes| *lanes >= 1.0).map(|lanes| lanes.min(MAX_LANES) as u8);
        let one_way = count("lanes").unwrap_or(if matches!(highway, "motorway" | "trunk") { 2 } else { 1 });
        match self.get("oneway").and_then(|value| value.split(';').next()).map(str::to_ascii_lowercase).as_deref() {
            Some("yes" | "true" | "1") => (one_way, 0),
            Some("-1" | "reverse") => (0, one_way),
            None if roundabout || highway.starts_with("motorway") => (one_way, 0),
            _ => {
                let (all, backward) = (count("lanes").unwrap_or(2), count("lanes:backward"));
                let forward = count("lanes:forward").unwrap_or(all.saturating_sub(backward.unwrap_or(all / 2)));
                (forward.max(1), backward.unwrap_or(all.saturating_sub(forward)).max(1))
            }
        }
    }

    /// Whether the building blocks radio, or `None` if this is no building.
    pub(super) fn building(self) -> Option<bool> {
        let kind = self.get("building").filter(|kind| *kind != "no")?;
        // A negative layer alone can also mean a house under a bridge, which then has a height.
        let rises =
            ["building:levels", "height"].into_iter().any(|key| self.number(key).is_some_and(|value| value > 0.0));
        let underground = self.get("location") == Some("underground")
            || self.get("parking") == Some("underground")
            || self.number("layer").is_some_and(|layer| layer < 0.0) && !rises;
        Some(!underground && blocks_radio(kind))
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
        let cases: [(&[(&str, &str)], _); 7] = [
            (&[], (1, 1)),
            (&[("lanes", "1")], (1, 1)),
            (&[("lanes", "3"), ("lanes:backward", "2")], (1, 2)),
            (&[("oneway", "yes"), ("lanes", "3")], (3, 0)),
            (&[("oneway", "-1"), ("lanes", "1;2")], (0, 1)),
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
        assert_eq!(Tags(&[("building", "yes")]).building(), Some(true));
        assert_eq!(Tags(&[("building", "roof")]).building(), Some(false));
        assert_eq!(Tags(&[("building", "yes"), ("layer", "-1")]).building(), Some(false));
        assert_eq!(Tags(&[("building", "yes"), ("layer", "-1"), ("height", "9")]).building(), Some(true));
        assert_eq!(Tags(&[("building", "no")]).building(), None);
    }
}
