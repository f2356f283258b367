//! Roadside units (RSUs): the flows to them, and the links that their own powers give.

use rand::RngExt;
use rand::seq::IndexedRandom;
use serde::{Deserialize, Serialize};
use streetlink_mapdata::{NodeId, Place, Point};
use streetlink_radio::{Links, Reach, Viewpoint};

use crate::scenario::nanos;
use crate::{Flow, Scenario, Stream};

/// Flows from random vehicles, which start at random times. Each packet heads for the unit that is nearest in a straight
/// line, and has arrived at whichever unit it meets first.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "ToRoadside")]
#[doc(alias = "V2I", alias = "RSU")]
pub struct RoadsideFlows {
    #[serde(alias = "pairs")]
    pub sources: u32,
    pub packets: u32,
    pub interval_s: f64,
    pub bytes: u32,
}

impl Default for RoadsideFlows {
    fn default() -> Self {
        Self { sources: 100, packets: 10, interval_s: 0.5, bytes: 256 }
    }
}

impl RoadsideFlows {
    /// A flow for each packet. Sources and times do not depend on the units, and a source that leaves sends no more.
    pub fn draw(&self, scenario: &Scenario<'_>) -> Vec<Flow> {
        let Self { interval_s, bytes, .. } = *self;
        let mut rng = Stream::Flows.rng(scenario.seed);
        let packets = self.packets.min((scenario.duration_s / interval_s).ceil() as u32).max(1);
        let position = |node, time_s| Some(scenario.motion(node, nanos(scenario.warmup_s + time_s))?.place.position);
        let units = (scenario.first_unit().index()..scenario.nodes.len()).map(NodeId::new);
        let units: Vec<(NodeId, Point)> = units.filter_map(|unit| Some((unit, position(unit, 0.0)?))).collect();
        let mut flows = Vec::new();
        for _ in 0..self.sources {
            let first_s = rng.random::<f64>() * (scenario.duration_s - f64::from(packets - 1) * interval_s);
            let vehicles = (0..scenario.vehicles().len()).map(NodeId::new);
            let present: Vec<NodeId> = vehicles.filter(|&node| position(node, first_s).is_some()).collect();
            let Some(&source) = present.choose(&mut rng) else { continue };
            flows.extend((0..packets).map_while(|number| {
                let start_s = first_s + f64::from(number) * interval_s;
                let from = position(source, start_s)?;
                let &(destination, _) = units.iter().min_by_key(|(_, at)| at.distance_squared(from).to_bits())?;
                Some(Flow { source, destination, start_s, packets: 1, interval_s, bytes })
            }));
        }
        flows
    }
}

/// How far each node is heard.
pub struct Reaches {
    first_unit: NodeId,
    /// That of a vehicle, and then that of each unit.
    all: Vec<Reach>,
}

impl Reaches {
    pub fn new(links: &Links, first_unit: NodeId, unit_gains_db: &[f64]) -> Self {
        Self { first_unit, all: [0.0].iter().chain(unit_gains_db).map(|&gain_db| links.reach(gain_db)).collect() }
    }

    pub(crate) fn in_scenario(scenario: &Scenario<'_>) -> Self {
        Self::new(scenario.links, scenario.first_unit(), scenario.unit_gains_db)
    }

    #[inline]
    pub(crate) fn is_unit(&self, node: NodeId) -> bool {
        node >= self.first_unit
    }

    /// Without a node, that of any vehicle.
    #[inline]
    pub fn of(&self, node: Option<NodeId>) -> &Reach {
        &self.all[node.map_or(0, |node| (node.index() + 1).saturating_sub(self.first_unit.index()))]
    }

    /// Whether the node at a viewpoint, or else a vehicle there, and another node hear each other.
    #[inline]
    pub fn are_linked(&self, from: (&Viewpoint<'_>, Option<NodeId>), to: (Place, NodeId)) -> bool {
        from.0.reaches(to.0, self.of(from.1).weaker(self.of(Some(to.1))))
    }
}
