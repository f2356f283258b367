//! Hellos, and what a node knows from them: its cluster, and all within the backbone's reach (Martin 2005, §4.2.1).

use std::cmp::Reverse;
use std::time::Duration;

use rustc_hash::FxHashSet;
use streetlink_mapdata::NodeId;

use super::{Hello, Lists, Message, Nodes, Role, State, Vsr, is_unit};
use crate::shared::beaconing::Neighbours;
use crate::{Node, Tag};

/// Of a node's weight, the share that a steady neighbourhood has. The rest is for a fitting number of neighbours.
const STABILITY_SHARE: f32 = 0.9;

#[derive(Default)]
pub(super) struct Known {
    pub(super) state: State,
    pub(super) weight: f32,
    /// Its hops and the time, when it was last heard from within the backbone's reach.
    near: Option<(u32, Duration)>,
    /// Whether a dominator has yet to be asked to invite it, should it need that.
    pub(super) is_unasked: bool,
    /// With the time at which they came.
    lists: Option<(Lists, Duration)>,
    /// Of its latest hello.
    number: u32,
    hops: u32,
    is_relayed: bool,
}

#[derive(Default)]
pub(super) struct Neighbourhood {
    /// The nodes that it hears itself.
    pub(super) links: Neighbours<()>,
    pub(super) known: Neighbours<Known>,
    /// As in its last hello.
    listed: Nodes,
    pub(super) weight: f32,
}

/// A node to which a way is known.
#[derive(Clone, Copy)]
pub(super) struct Reached {
    pub(super) id: NodeId,
    pub(super) first_hop: NodeId,
    pub(super) hops: u32,
    /// Whether all nodes before it on that way are of this node's cluster.
    pub(super) is_within: bool,
}

impl Neighbourhood {
    pub(super) fn expire(&mut self, node: &Node<'_, Vsr>) {
        self.links.expire(node.now, node.params.hello_lifetime_s());
        self.known.expire(node.now, node.params.hello_lifetime_s());
    }

    /// It has not acknowledged, so the link counts as dead until it is heard again.
    pub(super) fn lose(&mut self, neighbour: NodeId) {
        self.links.forget(neighbour);
        self.known.extra_mut(neighbour).into_iter().for_each(|known| known.near = None);
    }

    pub(super) fn leave_invitations_to_others(&mut self) {
        self.known.extras_mut().for_each(|known| known.is_unasked = false);
    }

    pub(super) fn of(&self, id: NodeId) -> Option<&Known> {
        self.known.get(id).map(|entry| &entry.extra)
    }

    pub(super) fn head_of(&self, id: NodeId) -> Option<NodeId> {
        self.of(id)?.state.head
    }

    pub(super) fn is_gateway(&self, id: NodeId, cluster: NodeId) -> bool {
        self.of(id).and_then(|known| known.lists.as_ref()).is_some_and(|(lists, _)| {
            lists.clusters.contains(&cluster)
                || lists.neighbours.iter().any(|&other| self.head_of(other) == Some(cluster))
        })
    }

    /// Those within the backbone's reach, each with its hops.
    pub(super) fn near(&self, node: &Node<'_, Vsr>) -> impl Iterator<Item = (NodeId, u32, &Known)> {
        let since = node.now.saturating_sub(Duration::from_secs_f64(node.params.hello_lifetime_s()));
        self.known.all().iter().filter_map(move |entry| {
            Some((entry.id, entry.extra.near.filter(|(_, time)| *time >= since)?.0, &entry.extra))
        })
    }

    /// Whether this node outweighs every rival near by.
    pub(super) fn outweighs(&self, node: &Node<'_, Vsr>, is_rival: impl Fn(u32, &State) -> bool) -> bool {
        self.near(node)
            .all(|(id, hops, known)| !is_rival(hops, &known.state) || (known.weight, id) < (self.weight, node.id))
    }

    /// The shortest ways over the listed links: first those within the cluster, the nearest first. The rest leave it only at
    /// their end or within the backbone's reach, since the nodes of another cluster do not know this one.
    pub(super) fn ways(&self, node: &Node<'_, Vsr>, head: Option<NodeId>, avoided: &[NodeId]) -> Vec<Reached> {
        let mut neighbours: Vec<_> = self.links.all().iter().filter(|link| !avoided.contains(&link.id)).collect();
        neighbours.sort_by_key(|link| Reverse(link.heard()));
        let mut reached: Vec<_> = neighbours
            .iter()
            .map(|link| Reached { id: link.id, first_hop: link.id, hops: 1, is_within: true })
            .collect();
        let mut seen: FxHashSet<NodeId> =
            reached.iter().map(|way| way.id).chain([node.id]).chain(avoided.iter().copied()).collect();
        let lists = |id| self.of(id)?.lists.as_ref();
        for is_within in [true, false] {
            for index in 0.. {
                let Some(&way) = reached.get(index) else { break };
                let stays_within = way.is_within && self.head_of(way.id) == head;
                let goes_on = stays_within == is_within && (way.is_within || way.hops < node.params.backbone_hops);
                let Some((own, time)) = lists(way.id).filter(|_| goes_on) else { continue };
                let is_denied = |id| {
                    lists(id)
                        .is_some_and(|(other, later)| later > time && other.neighbours.binary_search(&way.id).is_err())
                };
                for &id in own.neighbours.iter() {
                    if !seen.contains(&id) && !is_denied(id) {
                        seen.insert(id);
                        reached.push(Reached { id, hops: way.hops + 1, is_within, ..way });
                    }
                }
            }
        }
        reached
    }

    fn new_lists(&mut self, node: &Node<'_, Vsr>, head: Option<NodeId>) -> Lists {
        let mut neighbours: Vec<NodeId> = self.links.all().iter().map(|link| link.id).collect();
        neighbours.sort_unstable();
        let mut clusters: Vec<NodeId> =
            neighbours.iter().filter_map(|&id| self.head_of(id)).filter(|&other| Some(other) != head).collect();
        clusters.sort_unstable();
        clusters.dedup();
        let kept = neighbours.iter().filter(|id| self.listed.binary_search(id).is_ok()).count();
        let (degree, best) = (neighbours.len() as f32, node.params.best_degree as f32);
        let changes = (neighbours.len() + self.listed.len() - 2 * kept) as f32;
        let (stability, fit) = (1.0 / (1.0 + changes / degree.max(1.0)), 1.0 / (1.0 + (degree - best).abs() / best));
        self.weight = STABILITY_SHARE * stability + (1.0 - STABILITY_SHARE) * fit + f32::from(is_unit(node));
        self.listed = neighbours.into();
        Lists { neighbours: self.listed.clone(), clusters: clusters.into() }
    }
}

impl Vsr {
    pub(super) fn say_hello(&mut self, node: &mut Node<'_, Self>, has_lists: bool) {
        let Tag::Control(origin, number) = node.next_tag(&mut self.count) else { return };
        let lists = has_lists.then(|| self.around.new_lists(node, self.state.head));
        // A dominatee that stays one concerns only its neighbours, unless its dominator must now stay for its sake.
        let reach = match (std::mem::replace(&mut self.announced, self.state).role, self.state.role) {
            (before @ Role::Dominatee { .. }, now @ Role::Dominatee { hops, .. })
                if !has_lists && (before == now || hops < node.params.backbone_hops) =>
            {
                1
            }
            _ => node.params.backbone_hops,
        };
        node.broadcast(Message::Hello(Hello {
            origin,
            number,
            hops: 1,
            reach,
            state: self.state,
            weight: self.around.weight,
            lists,
        }));
    }

    pub(super) fn on_hello(&mut self, node: &mut Node<'_, Self>, from: NodeId, hello: &Hello) {
        let (&Hello { origin, number, hops, state, weight, .. }, params) = (hello, node.params);
        let latest = self.around.of(origin).map(|known| (known.number, Reverse(known.hops)));
        if origin == node.id || latest.is_some_and(|(latest, _)| latest > number) {
            return;
        }
        // Every node within reach of a dominator must hear of it, or it will elect another.
        let is_vital = state.role == Role::Dominator && hops <= params.backbone_hops;
        let tag = Tag::Control(origin, number);
        if !is_vital {
            self.floods.hear(node, tag, params.silencing_copies());
        }
        if latest >= Some((number, Reverse(hops))) {
            return;
        }
        let is_one_way = |(lists, _): &(Lists, Duration)| lists.neighbours.binary_search(&node.id).is_err();
        let is_mutual =
            self.around.of(from).and_then(|known| known.lists.as_ref()).is_some_and(|lists| !is_one_way(lists))
                || from == origin
                    && hello.lists.as_ref().is_some_and(|lists| lists.neighbours.binary_search(&node.id).is_ok());
        let known = self.around.known.hear_of(origin, node.now);
        if latest.is_none_or(|(latest, _)| latest < number) {
            (known.state, known.weight, known.number, known.is_relayed, known.is_unasked) =
                (state, weight, number, false, true);
            known.lists = hello.lists.clone().map(|lists| (lists, node.now)).or(known.lists.take());
        }
        known.hops = hops;
        known.near = Some((hops, node.now)).filter(|_| hops <= params.backbone_hops);
        let is_for_cluster =
            hello.lists.is_some() && is_mutual && state.head.is_some() && state.head == self.state.head;
        if (hops < hello.reach || is_for_cluster && hops <= 2 * params.cluster_hops)
            && !std::mem::replace(&mut known.is_relayed, true)
        {
            self.relay(node, tag, None, Message::Hello(Hello { hops: hops + 1, ..hello.clone() }));
        }
        if state.role == Role::Dominator
            || matches!(self.state.role, Role::Dominatee { dominator, .. } if dominator == origin)
        {
            self.find_dominator(node);
        }
    }
}
