//! Active monitoring: probes along a street and back (Bernsen 2011, §3.2.2, algorithms 7 and 9).

use std::time::Duration;

use rand::RngExt;
use streetlink_mapdata::StreetId;

use super::{Body, Probe, River, Timer, millis, rules, vertex};
use crate::shared::anchors::{AnchorPath, Rules};
use crate::shared::route::Leg;
use crate::{Listener, Node};

impl Probe {
    /// Whether hearing it tells a node that its street carries packets.
    #[inline]
    pub(super) fn has_reached(&self, listener: &Listener<'_, River>) -> bool {
        self.is_at_end(listener) || self.is_home(listener)
    }

    #[inline]
    fn is_at_end(&self, listener: &Listener<'_, River>) -> bool {
        let [to_start_m2, to_end_m2] = self.ends.map(|end| end.distance_squared(*listener.position));
        // The ranges of a short street's two ends overlap.
        to_end_m2 <= listener.params.vertex_range_m.powi(2) && to_end_m2 < to_start_m2
    }

    #[inline]
    fn is_home(&self, listener: &Listener<'_, River>) -> bool {
        self.returning_to.is_some() && self.prober == listener.id
    }
}

impl River {
    pub(super) fn set_probe_timer(node: &mut Node<'_, Self>) {
        let delay_s = node.params.probe_interval_s * node.rng.random_range(0.5..1.5);
        node.set_timer(Duration::from_secs_f64(delay_s), Timer::Probe);
    }

    /// At a junction, probes the street whose news is the most out of date.
    pub(super) fn probe(&mut self, node: &mut Node<'_, Self>) {
        let Some(junction) = vertex(node) else { return };
        let (graph, now) = (&node.map.graph, millis(node));
        let is_outdated = |time: u32| f64::from(now - time) >= 1000.0 * node.params.probe_interval_s;
        let streets = graph
            .junction(junction)
            .streets
            .iter()
            .copied()
            .filter(|&street| graph.street(street).far_end(junction) != junction);
        let outdated = streets.filter(|&street| self.knowledge.last_updated(street).is_none_or(is_outdated));
        // A probe that is lost brings no news, so a dead street would be the oldest for ever and starve the others.
        let last_attended =
            |&street: &StreetId| self.knowledge.last_updated(street).max(self.knowledge.last_probed(street));
        let Some(street) = outdated.min_by_key(last_attended) else { return };
        self.knowledge.probe_sent(street, now);
        let leg = Leg::leaving(graph, junction, street);
        let path = AnchorPath::along(graph, &[leg]);
        self.pass_probe(
            node,
            Probe {
                leg,
                ends: [junction, graph.street(street).far_end(junction)].map(|end| graph.junction(end).position),
                path,
                prober: node.id,
                returning_to: None,
                origin: node.position,
                hops: 0,
            },
        );
    }

    pub(super) fn on_probe(&mut self, node: &mut Node<'_, Self>, probe: &Probe, is_addressee: bool) {
        let graph = &node.map.graph;
        let listener = Listener { id: node.id, position: &node.position, map: node.map, params: node.params };
        let (is_at_end, is_home) = (probe.is_at_end(&listener), probe.is_home(&listener));
        if is_at_end || is_home {
            self.knowledge.packet_received(probe.leg.street, millis(node));
        }
        if !is_addressee || is_home {
            return;
        }
        if !is_at_end {
            self.pass_probe(node, probe.clone());
        } else if probe.returning_to.is_none() {
            self.knowledge.probe_sent(probe.leg.street, millis(node));
            let leg = probe.leg.reversed();
            self.pass_probe(
                node,
                Probe {
                    leg,
                    ends: [probe.ends[1], probe.ends[0]],
                    path: AnchorPath::along(graph, &[leg]),
                    returning_to: Some(probe.origin),
                    hops: 0,
                    ..*probe
                },
            );
        }
    }

    /// A probe that finds no next hop is dropped without a word.
    pub(super) fn pass_probe(&mut self, node: &mut Node<'_, Self>, mut probe: Probe) {
        self.expire_neighbours(node);
        let Some(end) = probe.path.anchors.last().map(|anchor| anchor.position).filter(|_| probe.hops < node.hop_limit)
        else {
            return;
        };
        // Looking beyond a bend is no optimisation here: the paper would have made each straight piece an edge.
        let rules = Rules { past_anchor: true, beyond_anchor: true, ..rules(node) };
        probe.path.advance(node.position, end, rules);
        let prober = self.neighbours.get(probe.prober).filter(|_| probe.returning_to.is_some()).map(|prober| prober.id);
        if let Some(next) = prober.or_else(|| probe.path.next_hop(&self.neighbours, node.position, end, rules)) {
            self.send(node, next, Body::Probe(Probe { hops: probe.hops + 1, ..probe }), Vec::new());
        }
    }
}
