//! Reliable inter-vehicular routing (Bernsen 2011, §3).
//!
//! Every node rates the streets by how lately they carried a packet, from its own probes, from what it overhears, and
//! from the *known-edge lists* in all messages. A source routes over the best-rated streets.

mod message;
mod params;
mod probing;
mod reliability;
mod routing;
#[cfg(test)]
mod tests;

use std::time::Duration;

use streetlink_mapdata::{JunctionId, NodeId};

pub use self::message::{Body, KnownEdges, Message, Probe, Route};
pub use self::params::{Params, Rerouting};
use self::reliability::{Declared, Knowledge, Millis, UNRELIABLE};
use crate::shared::anchors::Rules;
use crate::shared::beaconing::{BeaconClock, Neighbours};
use crate::{Belief, DropReason, Heard, Listener, Node, Packet, Protocol};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Timer {
    Beacon,
    Probe,
}

#[derive(Default)]
pub struct River {
    neighbours: Neighbours<()>,
    clock: BeaconClock,
    knowledge: Knowledge,
    tidied: Millis,
}

fn millis(node: &Node<'_, River>) -> Millis {
    node.now.as_millis() as Millis
}

fn rules(node: &Node<'_, River>) -> Rules {
    let Params { vertex_range_m, past_anchor, beyond_anchor, .. } = *node.params;
    Rules { vertex_range_m, past_anchor, beyond_anchor, lookahead_m: node.range_m }
}

/// The junction that the node is at.
fn vertex(node: &Node<'_, River>) -> Option<JunctionId> {
    let (junction, distance_m) = node.map.graph.nearest_junction(node.position)?;
    (distance_m <= node.params.vertex_range_m).then_some(junction)
}

/// The streets that a list declares to have a gap.
fn gaps_in(list: &KnownEdges) -> Vec<Declared> {
    list.edges.iter().copied().filter(|declared| declared.rating == UNRELIABLE).collect()
}

impl River {
    fn expire_neighbours(&mut self, node: &Node<'_, Self>) {
        self.neighbours.expire(node.now, node.params.beacon_interval_s * node.params.expiry_intervals);
    }

    /// A list of at most `most` streets. `gaps` go first, the latest of them before the others (§3.4.7).
    fn known_edges(&mut self, node: &Node<'_, Self>, most: u32, mut gaps: Vec<Declared>) -> KnownEdges {
        let now = millis(node);
        gaps.retain(|gap| self.knowledge.rating(gap.street, now, node.params) == UNRELIABLE);
        gaps.sort_by_key(|gap| std::cmp::Reverse(gap.time));
        gaps.truncate(most as usize);
        let mut edges = self.knowledge.share(most as usize - gaps.len(), now, node.params);
        edges.retain(|edge| gaps.iter().all(|gap| gap.street != edge.street));
        edges.extend(gaps);
        KnownEdges::new(edges, &node.map.graph)
    }

    fn send(&mut self, node: &mut Node<'_, Self>, next: NodeId, body: Body, gaps: Vec<Declared>) {
        let most = if matches!(body, Body::Data { .. }) { node.params.data_edges } else { node.params.probe_edges };
        let position = node.params.implicit_beacons.then_some(node.position);
        let known_edges = self.known_edges(node, most, gaps);
        node.unicast(next, Message { position, known_edges, body });
        // Without eavesdropping, only the addressee has learnt where this node is.
        if position.is_some() && node.params.eavesdropping {
            self.clock.postpone(node, node.params.beacon_interval_s);
        }
    }

    fn beacon(&mut self, node: &mut Node<'_, Self>) {
        self.expire_neighbours(node);
        if millis(node) - self.tidied >= node.params.default_ms() / 2 {
            self.tidied = millis(node);
            self.knowledge.tidy(self.tidied, node.params);
        }
        if self.clock.ring(node, node.params.beacon_interval_s, Timer::Beacon) {
            let known_edges = self.known_edges(node, node.params.beacon_edges, Vec::new());
            node.broadcast(Message { position: Some(node.position), known_edges, body: Body::Beacon });
        }
    }
}

impl Protocol for River {
    const NEEDS_STREETS: bool = true;
    const HAS_BELIEFS: bool = true;

    type Params = Params;
    type Message = Message;
    type Timer = Timer;

    fn start(&mut self, node: &mut Node<'_, Self>) {
        self.clock.start(node, node.params.beacon_interval_s, Timer::Beacon);
        if node.params.probes {
            Self::set_probe_timer(node);
        }
    }

    fn originate(&mut self, node: &mut Node<'_, Self>, packet: Packet) {
        self.forward(node, packet, None, Vec::new());
    }

    fn receive(&mut self, node: &mut Node<'_, Self>, heard: Heard<'_, Message>) {
        let (message, is_addressee) = (heard.message, heard.to == Some(node.id));
        if heard.to.is_some() && !is_addressee && !node.params.eavesdropping {
            return;
        }
        self.take_note(node.now, heard.from, message);
        match &message.body {
            Body::Beacon => {}
            Body::Probe(probe) => self.on_probe(node, probe, is_addressee),
            Body::Data { packet, route, .. } => {
                self.on_route(node, route);
                if is_addressee {
                    self.forward(node, *packet, Some(route.clone()), gaps_in(&message.known_edges));
                }
            }
        }
    }

    #[inline]
    fn only_takes_note(listener: &Listener<'_, Self>, heard: Heard<'_, Message>) -> bool {
        let is_overheard = heard.to != Some(listener.id) && listener.params.eavesdropping;
        match &heard.message.body {
            Body::Beacon => true,
            Body::Probe(probe) => is_overheard && !probe.has_reached(listener),
            Body::Data { .. } => false,
        }
    }

    #[inline]
    fn take_note(&mut self, time: Duration, from: NodeId, message: &Message) {
        message.known_edges.edges.iter().for_each(|&declared| self.knowledge.consider(declared));
        if let Some(position) = message.position {
            self.neighbours.hear(from, position, time);
        }
    }

    fn link_margin_db(params: &Self::Params) -> f64 {
        params.link_margin_db
    }

    fn take_signal(&mut self, from: NodeId, is_weak: bool) {
        self.neighbours.rate(from, is_weak);
    }

    fn mostly_sends(timer: Timer) -> bool {
        timer == Timer::Beacon
    }

    fn timer(&mut self, node: &mut Node<'_, Self>, timer: Timer) {
        match timer {
            Timer::Beacon => self.beacon(node),
            Timer::Probe => {
                self.probe(node);
                Self::set_probe_timer(node);
            }
        }
    }

    /// A street is believed up if it is rated better than one that nothing is known of, and down if worse.
    fn report_beliefs(&self, node: &Node<'_, Self>, tell: &mut dyn FnMut(Belief)) {
        let default = node.params.default_ms();
        let known = self.knowledge.ratings(millis(node), node.params).filter(|(_, rating)| *rating != default);
        known.for_each(|(street, rating)| tell(Belief::Street { street, is_up: rating < default }));
    }

    fn link_failed(&mut self, node: &mut Node<'_, Self>, neighbour: NodeId, message: Message) {
        if node.params.mac_callback {
            self.neighbours.forget(neighbour);
            node.reclaim(neighbour);
        }
        match (message.body, node.params.mac_callback) {
            (Body::Data { packet, arrival, .. }, true) => {
                self.forward(node, packet.unhopped(), arrival, gaps_in(&message.known_edges))
            }
            (Body::Data { packet, .. }, false) => node.drop_packet(packet.unhopped(), DropReason::LinkFailed),
            (Body::Probe(probe), true) => self.pass_probe(node, probe),
            (Body::Probe(_), false) | (Body::Beacon, _) => {}
        }
    }
}
