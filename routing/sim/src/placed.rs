//! Flows between two places instead of two vehicles.

use serde::{Deserialize, Serialize};
use streetlink_mapdata::{LonLat, NodeId, Point, StreetMap};

use crate::flows::LINGER_S;
use crate::scenario::{Mobility, nanos, tick_start_s};
use crate::{Flow, Scenario};

/// Each packet goes from the node that is then nearest to one place, to the node that is nearest to the other.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Between")]
pub struct PlacedFlows {
    pub places: Vec<Ends>,
    pub interval_s: f64,
    pub bytes: u32,
    /// A node that is farther from a place does not stand for it.
    pub radius_m: f64,
}

impl Default for PlacedFlows {
    fn default() -> Self {
        Self { places: Vec::new(), interval_s: 0.5, bytes: 256, radius_m: 100.0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Ends {
    pub from: Site,
    pub to: Site,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Site {
    LonLat(f64, f64),
    /// In metres, on a map that has no place on Earth.
    Xy(f64, f64),
}

impl std::fmt::Display for Site {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::LonLat(lon, lat) => write!(formatter, "longitude {lon}, latitude {lat}"),
            Self::Xy(x, y) => write!(formatter, "{x} m east, {y} m north"),
        }
    }
}

impl Site {
    /// To about a decimetre.
    pub fn at(map: &StreetMap, position: Point) -> Self {
        match map.projection.as_ref().and_then(|projection| projection.geo_from_local(position)) {
            Some(LonLat { lon, lat }) => Self::LonLat((lon * 1e6).round() / 1e6, (lat * 1e6).round() / 1e6),
            None => Self::Xy((position.x * 10.0).round() / 10.0, (position.y * 10.0).round() / 10.0),
        }
    }

    /// `None` if it is not in the coordinates of the map.
    pub fn on(self, map: &StreetMap) -> Option<Point> {
        match (self, &map.projection) {
            (Self::LonLat(lon, lat), Some(projection)) => projection.local_from_geo(LonLat { lon, lat }),
            (Self::Xy(x, y), None) => Some(Point::new(x, y)),
            _ => None,
        }
        .filter(|position| position.is_finite())
    }
}

impl PlacedFlows {
    /// Of all its flows together.
    pub fn packets(&self, duration_s: f64) -> u64 {
        self.places.len() as u64 * ((duration_s / self.interval_s) as u64).max(1)
    }

    /// A flow of one packet for each time that both places have a node. The pairs of places take turns.
    pub fn draw(&self, scenario: &Scenario<'_>) -> Vec<Flow> {
        let (map, mut mobility) = (scenario.links.map(), Mobility::new(scenario));
        let ends: Vec<_> = self.places.iter().map(|ends| ends.from.on(map).zip(ends.to.on(map))).collect();
        let flow = |(number, ends): (u64, &Option<(Point, Point)>)| {
            let start_s = number as f64 * self.interval_s / self.places.len() as f64;
            let time = nanos(scenario.warmup_s + start_s);
            let until_s = scenario.warmup_s + (start_s + LINGER_S).min(scenario.duration_s);
            mobility.advance(time);
            let nearest = |place: Point, taken: Option<NodeId>| {
                let nodes =
                    mobility.present.iter().map(|(node, motion)| (*node, motion.place.position.distance(place)));
                let stays = |node: NodeId| scenario.nodes[node.index()].exists_throughout(tick_start_s(time), until_s);
                let near = nodes.filter(|&(node, metres)| {
                    metres <= self.radius_m && node < scenario.first_unit() && Some(node) != taken && stays(node)
                });
                near.min_by(|one, other| one.1.total_cmp(&other.1)).map(|(node, _)| node)
            };
            let (from, to) = (*ends)?;
            let source = nearest(from, None)?;
            let destination = nearest(to, Some(source))?;
            Some(Flow { source, destination, start_s, packets: 1, interval_s: self.interval_s, bytes: self.bytes })
        };
        (0..self.packets(scenario.duration_s)).zip(ends.iter().cycle()).filter_map(flow).collect()
    }
}
