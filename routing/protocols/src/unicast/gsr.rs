//! Geographic source routing (Füßler 2007, §4.4.2), which Bernsen 2011, §3.5.7 calls Short-Path: the source writes the
//! shortest way by street into the packet as anchor points.

use serde::{Deserialize, Serialize};
use streetlink_mapdata::NodeId;

use crate::api::parameters::in_use;
use crate::shared::anchors::{self, AnchorPath, Rules};
use crate::shared::beaconed::{BeaconSettings, Beaconed, Header, Strategy};
use crate::shared::beaconing::{self, Neighbours};
use crate::shared::route::{self, Spot};
use crate::shared::wire;
use crate::{DropReason, Field, Node, Packet, Parameters};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Gsr")]
pub struct Params {
    pub greedy_fallback: bool,
    pub vertex_range_m: f64,
    pub past_anchor: bool,
    pub beyond_anchor: bool,
    pub beacon_interval_s: f64,
    pub expiry_intervals: f64,
    pub mac_callback: bool,
    pub link_margin_db: f64,
}

impl Default for Params {
    fn default() -> Self {
        Self {
            greedy_fallback: true,
            vertex_range_m: anchors::DEFAULT_VERTEX_RANGE_M,
            past_anchor: true,
            beyond_anchor: true,
            beacon_interval_s: beaconing::DEFAULT_INTERVAL_S,
            expiry_intervals: beaconing::DEFAULT_EXPIRY_INTERVALS,
            mac_callback: true,
            link_margin_db: 0.0,
        }
    }
}

impl Parameters for Params {
    fn fields(&mut self) -> Vec<Field<'_>> {
        let mut fields = vec![Field::switch(
            "greedy_fallback",
            &mut self.greedy_fallback,
            "Where the route has a gap, head straight for the destination.",
        )];
        fields.extend(anchors::fields(&mut self.vertex_range_m, &mut self.past_anchor, &mut self.beyond_anchor));
        fields.extend(beaconing::fields(
            &mut self.beacon_interval_s,
            &mut self.expiry_intervals,
            &mut self.mac_callback,
            &mut self.link_margin_db,
        ));
        fields
    }

    fn extensions(&self) -> Vec<&'static str> {
        // Füßler has the fallback and Bernsen the optimisations, but neither has both.
        let is_mixed = self.greedy_fallback && (self.past_anchor || self.beyond_anchor);
        in_use([(is_mixed, "it passes anchors by RIVER's optimisations"), beaconing::link_rule(self.link_margin_db)])
    }
}

/// `None` until the source has found the route. Anchors that have been passed are deleted from the header.
impl Header for Option<AnchorPath> {
    fn bytes(&self) -> u32 {
        1 + wire::POSITION * self.as_ref().map_or(0, |path| (path.anchors.len() - path.pointer) as u32)
    }
}

pub type Gsr = Beaconed<ShortestPath>;

pub struct ShortestPath;

impl Strategy for ShortestPath {
    const NEEDS_STREETS: bool = true;

    type Params = Params;
    type Header = Option<AnchorPath>;
    type Memory = ();

    fn beacon_settings(params: &Params) -> BeaconSettings {
        let Params { beacon_interval_s, expiry_intervals, mac_callback, link_margin_db, .. } = *params;
        BeaconSettings {
            beacon_interval_s,
            expiry_intervals,
            mac_callback,
            implicit_beacons: true,
            tells_velocity: false,
            link_margin_db,
        }
    }

    fn choose(
        node: &Node<'_, Gsr>,
        neighbours: &Neighbours<()>,
        packet: &Packet,
        header: Option<AnchorPath>,
        _: Option<NodeId>,
    ) -> Result<(NodeId, Option<AnchorPath>), DropReason> {
        let Params { vertex_range_m, past_anchor, beyond_anchor, greedy_fallback, .. } = *node.params;
        let rules = Rules { vertex_range_m, past_anchor, beyond_anchor, lookahead_m: node.range_m };
        let (graph, own) = (&node.map.graph, node.position);
        let shortest = || {
            let (from, to) =
                (Spot::near(graph, own, vertex_range_m)?, Spot::near(graph, packet.target, vertex_range_m)?);
            Some(AnchorPath::along(graph, &route::cheapest(graph, from, to, 1.0, |leg| Some(leg.length_m()))?))
        };
        let mut path = header.or_else(shortest).unwrap_or_default();
        path.advance(own, packet.target, rules);
        if let Some(next) = path.next_hop(neighbours, own, packet.target, rules) {
            node.explain("Route", "Toward the next anchor of the shortest way by street.");
            return Ok((next, Some(path)));
        }
        node.explain("Greedy", "The route has a gap, so it heads straight for the destination.");
        match neighbours.greediest(own, packet.target) {
            Some(next) if greedy_fallback => Ok((next.id, Some(AnchorPath::default()))),
            _ if greedy_fallback || path.current().is_none() => Err(DropReason::NoCloserNeighbour),
            _ => Err(DropReason::RouteBroken),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Action;
    use crate::api::test_bench::{Bench, OWN, PACKET, map_of, next_hop, sent};
    use crate::shared::beaconed::Message;

    /// The only way from the origin to the destination runs north to (0, 400), east to (1000, 400), and south.
    fn bench(params: Params, own: (f64, f64), neighbours: &[(f64, f64)]) -> Bench<Gsr> {
        let mut bench = Bench::new(params, own.0, own.1);
        bench.map = map_of(&[&[(0.0, 0.0), (0.0, 400.0)], &[(0.0, 400.0), (1000.0, 400.0), (1000.0, 0.0)]]);
        for (&position, id) in neighbours.iter().zip(1..) {
            bench.hear(id, None, Message::Beacon { velocity: None, position: position.into() });
        }
        bench
    }

    fn from_the_origin() -> Message<Option<AnchorPath>> {
        sent(&bench(Params::default(), (0.0, 0.0), &[(0.0, 200.0)]).originate(PACKET)).unwrap().1
    }

    #[test]
    fn source_follows_the_streets_and_anchors_every_junction_and_bend() {
        assert_eq!(
            next_hop(&bench(Params::default(), (0.0, 0.0), &[(200.0, 0.0), (0.0, 200.0)]).originate(PACKET)),
            Some(2)
        );
        let Message::Data { header: Some(path), .. } = from_the_origin() else { panic!() };
        assert_eq!(
            path.anchors.iter().map(|anchor| anchor.position.into()).collect::<Vec<(f64, f64)>>(),
            [(0.0, 400.0), (1000.0, 400.0), (1000.0, 0.0)]
        );
    }

    #[test]
    fn bend_costs_no_hop_of_its_own() {
        let mut bench = bench(Params::default(), (850.0, 400.0), &[(995.0, 400.0), (1000.0, 250.0)]);
        assert_eq!(next_hop(&bench.originate(PACKET)), Some(2));
    }

    #[test]
    fn gap_in_the_route_falls_back_on_greedy_forwarding_if_that_is_on() {
        let hop = |greedy_fallback| {
            bench(Params { greedy_fallback, ..Params::default() }, (0.0, 0.0), &[(200.0, 0.0)]).originate(PACKET)
        };
        assert_eq!((next_hop(&hop(true)), hop(false)), (Some(1), vec![Action::Drop(PACKET, DropReason::RouteBroken)]));
    }

    #[test]
    fn node_past_an_anchor_that_nobody_reached_goes_on_only_with_the_first_optimisation() {
        for past_anchor in [true, false] {
            let params = Params { past_anchor, beyond_anchor: false, greedy_fallback: false, ..Params::default() };
            let actions = bench(params, (80.0, 402.0), &[(300.0, 400.0)]).hear(9, Some(OWN), from_the_origin());
            assert_eq!(next_hop(&actions), past_anchor.then_some(1));
        }
    }

    #[test]
    fn node_short_of_an_empty_junction_goes_on_only_with_the_second_optimisation() {
        for beyond_anchor in [true, false] {
            let params = Params { beyond_anchor, greedy_fallback: false, ..Params::default() };
            let actions = bench(params, (0.0, 330.0), &[(90.0, 400.0), (180.0, 400.0), (-100.0, 400.0)]).hear(
                9,
                Some(OWN),
                from_the_origin(),
            );
            assert_eq!(next_hop(&actions), beyond_anchor.then_some(2));
        }
    }
}
