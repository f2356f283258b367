//! Routing within a cluster and from cluster to cluster (Martin 2005, §4.2).

use std::time::Duration;

use streetlink_mapdata::NodeId;

use super::neighbourhood::Reached;
use super::{Cargo, Message, Nodes, Request, Role, Routed, State, Timer, Vsr};
use crate::api::packet::stands_for;
use crate::{DropReason, Node, Packet, Tag};

/// The repeats of a request outlast the repair of a broken backbone.
const REPLY_WAIT: Duration = Duration::from_secs(1);

#[derive(Clone, Copy)]
pub(super) struct Discovery {
    request: Tag,
    retries: u32,
}

/// With one more cluster at its end. If it has been there before, the loop is cut out.
fn entering(clusters: &[NodeId], head: Option<NodeId>) -> Nodes {
    clusters.iter().copied().take_while(|&other| Some(other) != head).chain(head).collect()
}

impl Routed {
    fn ends_at(&self, node: &Node<'_, Vsr>, id: NodeId) -> bool {
        match self.cargo {
            Cargo::Data(packet) => node.ends_at(&packet, id),
            Cargo::Reply { asker, .. } => asker == id,
        }
    }
}

impl Vsr {
    pub(super) fn next_hop_to(&self, node: &Node<'_, Self>, other: NodeId) -> Option<NodeId> {
        let way = || self.around.ways(node, self.state.head, &[]).into_iter().find(|way| way.id == other);
        self.around.links.get(other).map(|_| other).or_else(|| Some(way()?.first_hop))
    }

    /// The four rules of §4.2.2.3.
    fn choose(&self, node: &Node<'_, Self>, routed: &Routed) -> Option<NodeId> {
        let (head, ways) = (self.state.head, self.around.ways(node, self.state.head, &routed.trail));
        if let Some(way) = ways.iter().find(|way| routed.ends_at(node, way.id)) {
            node.explain("Cluster", "The destination is known from hellos, so it takes the shortest way there.");
            return Some(way.first_hop);
        }
        routed.ahead().iter().rev().find_map(|&cluster| {
            if let Some(member) = ways.iter().find(|way| way.hops == 1 && self.around.head_of(way.id) == Some(cluster))
            {
                node.explain("Gateway", "To a neighbour in the farthest cluster of the route that is in reach.");
                return Some(member.first_hop);
            }
            let is_gateway = |way: &&Reached| {
                (way.hops == 1 || way.is_within && self.around.head_of(way.id) == head)
                    && self.around.is_gateway(way.id, cluster)
            };
            node.explain(
                "Gateway",
                "Toward the nearest vehicle that has a neighbour in a cluster farther along the route.",
            );
            Some(ways.iter().find(is_gateway)?.first_hop)
        })
    }

    /// Sends what this node holds one hop on, if it knows a way.
    fn forward(&mut self, node: &mut Node<'_, Self>, routed: &Routed) -> Option<()> {
        let cargo = match routed.cargo {
            Cargo::Data(packet) => Cargo::Data(packet.hopped()),
            Cargo::Reply { tag, asker, hops } => Cargo::Reply { tag, asker, hops: hops + 1 },
        };
        let earlier = routed.trail.iter().copied().filter(|&other| other != node.id);
        let trail = [node.id].into_iter().chain(earlier).take(node.params.trail_hops()).collect();
        let held = Routed { passed: entering(&routed.passed, self.state.head), ..routed.clone() };
        let next = self.choose(node, &held)?;
        self.transmit(node, next, Routed { cargo, trail, ..held }, 0);
        Some(())
    }

    /// As the source, by what is known already.
    fn try_to_send(&mut self, node: &mut Node<'_, Self>, packet: Packet) -> Option<()> {
        let known = self.routes.get(&packet.destination, node.now).cloned();
        let clusters = known.unwrap_or_default();
        self.seen.set(packet.id, None, node.now);
        self.forward(
            node,
            &Routed { cargo: Cargo::Data(packet), source: node.id, clusters, trail: [].into(), passed: [].into() },
        )
    }

    pub(super) fn send(&mut self, node: &mut Node<'_, Self>, packet: Packet) {
        if !node.must_forward(packet) || self.try_to_send(node, packet).is_some() {
            return;
        }
        let discovery = Discovery { request: node.next_tag(&mut self.count), retries: 0 };
        node.explain("Search", "The destination is not in its cluster, so a request floods the backbone.");
        if self.discoveries.hold(node, (packet, ()), node.params.buffer_packets, discovery).is_some() {
            self.ask(node, packet.destination, discovery);
        }
    }

    /// Sends the packets of every search that has a way now, however it was learnt.
    pub(super) fn release(&mut self, node: &mut Node<'_, Self>) {
        let mut discoveries = std::mem::take(&mut self.discoveries);
        while let Some(search) = discoveries.take(|search| self.try_to_send(node, *search.packet()).is_some()) {
            search.waiting.into_iter().skip(1).for_each(|(packet, ())| _ = self.try_to_send(node, packet));
        }
        self.discoveries = discoveries;
    }

    fn ask(&mut self, node: &mut Node<'_, Self>, destination: NodeId, Discovery { request: tag, retries }: Discovery) {
        let toward = Some(if let Role::Dominatee { dominator, .. } = self.state.role { dominator } else { node.id });
        let request =
            Request { tag, source: node.id, destination, clusters: [].into(), toward, hops: 0, is_retry: retries > 0 };
        node.set_timer(REPLY_WAIT, Timer::NoReply(tag));
        // The way to its own dominator may be what has failed, so every other try asks all neighbours to take it to theirs.
        if retries % 2 == 1 && self.state.role != Role::Dominator {
            self.floods.hear(node, tag, 0);
            node.broadcast(Message::Request(Request { clusters: entering(&[], self.state.head), hops: 1, ..request }));
        } else {
            self.on_request(node, &request, false);
        }
    }

    pub(super) fn on_no_reply(&mut self, node: &mut Node<'_, Self>, request: Tag) -> Option<()> {
        let search = self.discoveries.find(|search| search.state.request == request)?;
        if search.state.retries >= node.params.request_retries {
            self.discoveries.take(|search| search.state.request == request)?.give_up(node, DropReason::NoRoute);
        } else {
            search.state = Discovery { request: node.next_tag(&mut self.count), retries: search.state.retries + 1 };
            let (destination, discovery) = (search.packet().destination, search.state);
            self.ask(node, destination, discovery);
        }
        Some(())
    }

    pub(super) fn on_request(&mut self, node: &mut Node<'_, Self>, request: &Request, is_broadcast: bool) {
        let is_dominator = self.state.role == Role::Dominator;
        if request.hops >= node.hop_limit
            || !is_dominator && request.toward.is_none()
            || !self.floods.hear(node, request.tag, 0)
        {
            return;
        }
        let (tag, clusters) = (request.tag, entering(&request.clusters, self.state.head));
        let onward = Request { clusters, toward: None, hops: request.hops + 1, ..*request };
        if is_dominator {
            if self.answer(node, &onward).is_none() || request.is_retry {
                self.relay(node, tag, None, Message::Request(onward));
            }
            return;
        }
        let own = if let Role::Dominatee { dominator, .. } = self.state.role { Some(dominator) } else { None };
        let toward = if is_broadcast { own } else { request.toward };
        let (next, onward) = (toward.and_then(|toward| self.next_hop_to(node, toward)), Request { toward, ..onward });
        match next {
            Some(next) if is_broadcast => self.relay(node, tag, Some(next), Message::Request(onward)),
            Some(next) => node.unicast(next, Message::Request(onward)),
            None if is_broadcast => {}
            None => node.broadcast(Message::Request(onward)),
        }
    }

    /// Replies for a destination to which this dominator knows a way.
    fn answer(&mut self, node: &mut Node<'_, Self>, request: &Request) -> Option<()> {
        let is_sought = |id| stands_for(id, request.destination, node.first_unit) && request.source != node.id;
        // The cluster of a node that is known from farther off need not touch this one.
        let head_beside = |way: &Reached| match self.around.of(way.id).filter(|_| is_sought(way.id))?.state {
            State { role: Role::Dominatee { dominator, .. }, .. } if dominator == node.id => Some(self.state.head),
            State { head, .. } => (head == self.state.head || way.hops == 1).then_some(head),
        };
        let its_head = if is_sought(node.id) {
            self.state.head
        } else {
            self.around.known.all().iter().find(|entry| is_sought(entry.id))?;
            self.around.ways(node, self.state.head, &[]).iter().find_map(head_beside)?
        };
        let clusters = entering(&request.clusters, its_head).iter().rev().copied().collect();
        let cargo = Cargo::Reply { tag: node.next_tag(&mut self.count), asker: request.source, hops: 0 };
        self.learn_route(node, request.source, &request.clusters);
        self.forward(
            node,
            &Routed { cargo, source: request.destination, clusters, passed: entering(&[], its_head), trail: [].into() },
        )
    }

    /// From a route that has led here from another node.
    fn learn_route(&mut self, node: &Node<'_, Self>, other: NodeId, clusters: &[NodeId]) {
        let until = node.now + Duration::from_secs_f64(node.params.route_lifetime_s);
        self.routes.set(other, entering(clusters, self.state.head).iter().rev().copied().collect(), node.now, until);
    }

    pub(super) fn on_routed(&mut self, node: &mut Node<'_, Self>, from: NodeId, routed: &Routed) {
        let (tag, has_arrived) = match routed.cargo {
            Cargo::Data(packet) => (packet.id.into(), node.ends_at(&packet, node.id)),
            Cargo::Reply { tag, asker, .. } => (tag, asker == node.id),
        };
        let earlier = self.seen.get(tag).copied();
        self.seen.set(tag, Some(from), node.now);
        if has_arrived {
            self.learn_route(node, routed.source, &routed.passed);
        }
        match routed.cargo {
            Cargo::Data(packet) => {
                let goes_on = earlier.is_none() && node.must_forward(packet);
                let is_sent = goes_on && self.forward(node, routed).is_some();
                if goes_on && !is_sent || earlier.is_some_and(|earlier| earlier != Some(from)) && !has_arrived {
                    node.drop_packet(packet, DropReason::RouteBroken);
                }
                super::acks::acknowledge(node, from, packet.id, is_sent);
            }
            Cargo::Reply { .. } if has_arrived => self.release(node),
            Cargo::Reply { hops, .. } if earlier.is_none() && hops < node.hop_limit => _ = self.forward(node, routed),
            Cargo::Reply { .. } => {}
        }
    }

    /// Chooses again for a message whose next hop has not acknowledged it.
    pub(super) fn repair(&mut self, node: &mut Node<'_, Self>, routed: Routed) {
        let Cargo::Data(packet) = routed.cargo else {
            self.forward(node, &routed);
            return;
        };
        let packet = packet.unhopped();
        if routed.source == node.id {
            self.send(node, packet);
        } else if self.forward(node, &Routed { cargo: Cargo::Data(packet), ..routed }).is_none() {
            node.drop_packet(packet, DropReason::LinkFailed);
        }
    }
}
