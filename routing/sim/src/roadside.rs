//! Roadside units (RSUs): the flows to them, and the links that their own powers and antennas give.

use rand::RngExt;
use rand::seq::IndexedRandom;
use serde::{Deserialize, Serialize};
use streetlink_mapdata::{NodeId, Place, Point};
use streetlink_radio::{Links, Positions, Reach, Viewpoint};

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
    /// Whether a unit can be linked to a vehicle that is beyond the reach of any other vehicle.
    has_better_antennas: bool,
    /// Where the inner ring ends, if there are two.
    inner_m: Option<f64>,
}

/// With shadowing, a few links go much farther than most. Searches try the near nodes first, which usually settles them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Ring {
    Inner,
    Outer,
}

impl Reaches {
    pub fn new(links: &Links, first_unit: NodeId, unit_gains_db: &[f64]) -> Self {
        let units = unit_gains_db.iter().enumerate().map(|(unit, &gain_db)| links.unit_reach(unit, gain_db));
        Self {
            first_unit,
            all: [links.reach(0.0)].into_iter().chain(units).collect(),
            has_better_antennas: links.has_better_antennas(),
            inner_m: (links.reach(0.0).range_m() > 1.5 * links.range_m()).then(|| 0.5 * links.range_m()),
        }
    }

    pub(crate) fn in_scenario(scenario: &Scenario<'_>) -> Self {
        Self::new(scenario.links, scenario.first_unit(), scenario.unit_gains_db)
    }

    pub(crate) fn units(&self) -> impl Iterator<Item = NodeId> + use<> {
        (self.first_unit.0..).take(self.all.len() - 1).map(NodeId)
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

    /// The nodes that are near enough to be linked to the node at a point, or else to a vehicle there, ring by ring.
    #[inline]
    pub fn near<'a>(
        &'a self,
        positions: &'a Positions,
        (at, node): (Point, Option<NodeId>),
    ) -> impl Iterator<Item = NodeId> + 'a {
        self.in_ring(positions, (at, node), Ring::Inner).chain(self.in_ring(positions, (at, node), Ring::Outer))
    }

    /// The part of those that lies in one ring. Without shadowing, all are in the inner one.
    #[inline]
    pub(crate) fn in_ring<'a>(
        &'a self,
        positions: &'a Positions,
        (at, node): (Point, Option<NodeId>),
        ring: Ring,
    ) -> impl Iterator<Item = NodeId> + 'a {
        let radius_m = self.of(node).range_m();
        let [from_m, to_m] = match (self.inner_m.map(|inner_m| inner_m.min(radius_m)), ring) {
            (None, Ring::Inner) => [-1.0, radius_m],
            (Some(inner_m), Ring::Inner) => [-1.0, inner_m],
            (inner_m, Ring::Outer) => [inner_m.unwrap_or(0.0), inner_m.map_or(0.0, |_| radius_m)],
        };
        let near = positions.within(at, to_m).filter(move |(_, squared_m2)| *squared_m2 > from_m * from_m.abs());
        let is_last = (ring == Ring::Outer) == self.has_two_rings();
        near.map(|(node, _)| node).chain(self.farther_units(positions, (at, node)).take_while(move |_| is_last))
    }

    pub(crate) fn has_two_rings(&self) -> bool {
        self.inner_m.is_some()
    }

    /// Those that only their own antennas may link to it.
    #[inline]
    fn farther_units<'a>(
        &'a self,
        positions: &'a Positions,
        (at, node): (Point, Option<NodeId>),
    ) -> impl Iterator<Item = NodeId> + 'a {
        let (radius_m, is_unit) = (self.of(node).range_m(), node.is_some_and(|node| self.is_unit(node)));
        let units = (1..self.all.len())
            .take_while(|_| self.has_better_antennas)
            .map(|unit| NodeId::new(self.first_unit.index() + unit - 1));
        let is_farther = move |unit: &NodeId| {
            let squared_m2 = positions.place(*unit).map_or(0.0, |place| place.position.distance_squared(at));
            squared_m2 > radius_m * radius_m && (is_unit || squared_m2 <= self.of(Some(*unit)).range_m().powi(2))
        };
        units.filter(is_farther)
    }

    /// Whether the node at a viewpoint, or else a vehicle there, and another node hear each other.
    #[inline]
    pub fn are_linked(&self, from: (&Viewpoint<'_>, Option<NodeId>), to: (Place, NodeId)) -> bool {
        from.0.links(to.0, [self.of(from.1), self.of(Some(to.1))])
    }
}
