//! Names for places on the streets, by which somebody could find them.

use crate::{JunctionId, Point, StreetMap};

/// A place is on a street, or at a junction, that is this near.
const AT_M: f64 = 20.0;
/// A junction that is farther away is no landmark.
const LANDMARK_M: f64 = 3000.0;

/// The nearest of the eight points of the compass.
pub fn compass(direction: Point) -> &'static str {
    let eighths = (direction.x.atan2(direction.y).to_degrees() / 45.0).round().rem_euclid(8.0);
    ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"][eighths as usize % 8]
}

/// A road without a name goes by its numbers, which OSM writes as `7;15`.
fn spoken(name: &str) -> String {
    if name.contains(char::is_alphabetic) { name.to_owned() } else { format!("Road {}", name.replace(';', " and ")) }
}

impl StreetMap {
    /// `High Street / Mill Lane`, or `High Street, 250 m north of Mill Lane`. Without named streets it gives coordinates.
    pub fn name_of(&self, at: Point) -> String {
        let is_named = |road| self.network.road(road).traits.name.is_some();
        let distance_m = |segment| crate::geometry::distance_to_segment(at, segment);
        let near = self.network.segments_near(at, AT_M).filter(|&(road, _)| is_named(road));
        let street = near.min_by(|one, other| distance_m(one.1).total_cmp(&distance_m(other.1)));
        let street = street.and_then(|(road, _)| self.network.road(road).traits.name.as_deref());
        let landmark = self.graph.junctions_round(at, LANDMARK_M).find_map(|id| Some((id, self.two_names(id)?)));
        let place = match (landmark, self.projection.as_ref().and_then(|plane| plane.geo_from_local(at))) {
            (Some((id, [first, second])), _) => {
                let offset = at - self.graph.junction(id).position;
                if offset.length() <= AT_M {
                    return format!("{} / {}", spoken(first), spoken(second));
                }
                let others: Vec<String> =
                    [first, second].into_iter().filter(|name| Some(*name) != street).map(spoken).collect();
                format!("{} m {} of {}", 10.0 * (offset.length() / 10.0).round(), compass(offset), others.join(" / "))
            }
            (None, Some(geo)) => format!("{:.5}, {:.5}", geo.lat, geo.lon),
            (None, None) if self.bounds().is_some_and(|bounds| bounds.size().y == 0.0) => {
                format!("km {:.2}", at.x / 1000.0)
            }
            (None, None) => format!("x {:.0} m, y {:.0} m", at.x + 0.0, at.y + 0.0),
        };
        street.map_or(place.clone(), |street| format!("{}, {place}", spoken(street)))
    }

    /// Those of its two most important streets that differ.
    fn two_names(&self, junction: JunctionId) -> Option<[&str; 2]> {
        let names = self.graph.street_names(junction);
        Some([names.first()?, names.iter().find(|other| !other.eq_ignore_ascii_case(names[0]))?])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{RoadTraits, Way};

    #[test]
    fn place_is_named_from_the_nearest_junction_of_two_named_streets() {
        let way = |from: (f64, f64), through: (f64, f64), name: Option<&str>| {
            let (from, through) = (Point::from(from), Point::from(through));
            Way::through(
                &[from, through, 2.0 * through - from],
                RoadTraits { name: name.map(Into::into), ..RoadTraits::default() },
            )
        };
        let ways = [
            way((0.0, -400.0), (0.0, 0.0), Some("High Street")),
            way((-300.0, 0.0), (0.0, 0.0), Some("Mill Lane")),
            way((0.0, 400.0), (200.0, 400.0), None),
        ];
        let map = StreetMap::new(&ways, &[], Vec::new());
        assert_eq!(
            [(3.0, 4.0), (2.0, 252.0), (400.0, 400.0)].map(|at| map.name_of(at.into())),
            [
                "High Street / Mill Lane",
                "High Street, 250 m north of Mill Lane",
                "570 m north-east of High Street / Mill Lane"
            ]
        );
    }
}
