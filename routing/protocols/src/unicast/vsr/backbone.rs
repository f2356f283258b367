//! How dominators connect, stay connected and resign (Martin 2005, §4.1.2.1 and §4.1.3.1).

use std::time::Duration;

use streetlink_mapdata::NodeId;

use super::neighbourhood::Known;
use super::{Beat, Bridge, Leader, Message, Nodes, Role, Timer, Vsr, is_unit};
use crate::shared::beaconing::Neighbour;
use crate::shared::flooding;
use crate::{Node, Tag};

/// The steps that a dominator allows for an answer.
const ANSWER_STEPS: u32 = 1;
/// An ApHello shows that its leader is there until it is so many intervals old.
const FRESH_INTERVALS: f64 = 1.25;
/// A dominator is a leaf if no other has named it as its parent for so many.
const LEAF_INTERVALS: f64 = 2.5;

/// A dominator's place in the backbone.
#[derive(Default)]
pub(super) struct Seat {
    /// `None` while it is cut off.
    beat: Option<Beat>,
    pub(super) parent: Option<NodeId>,
    had_child: Duration,
    /// The best way back into the backbone so far, with the weight of its first node.
    offer: Option<(Bridge, f32)>,
    tries: u32,
    last_try: Duration,
    next_join: Duration,
}

fn extended(path: &Nodes, by: NodeId) -> Nodes {
    path.iter().copied().chain([by]).collect()
}

impl Vsr {
    pub(super) fn leads(&self, node: &Node<'_, Self>) -> bool {
        self.state.role == Role::Dominator && self.state.leader.is_some_and(|leader| leader.id == node.id)
    }

    pub(super) fn lead(&mut self, node: &mut Node<'_, Self>) {
        if self.state.role != Role::Dominator {
            self.take_role(node, Role::Dominator);
        }
        let since = if is_unit(node) { Duration::ZERO } else { node.now };
        self.state.leader = Some(Leader { is_vehicle: !is_unit(node), since, id: node.id });
        self.beat_if_leader(node);
    }

    pub(super) fn beat_if_leader(&mut self, node: &mut Node<'_, Self>) {
        if let Some(leader) = self.state.leader.filter(|_| self.leads(node)) {
            self.adopt(node, Beat { leader, time: node.now, depth: 0 }, None);
        }
    }

    /// Takes its place behind a parent, and passes the ApHello on.
    fn adopt(&mut self, node: &mut Node<'_, Self>, beat: Beat, parent: Option<NodeId>) {
        (self.state.leader, self.seat.beat, self.seat.parent, self.seat.tries) =
            (Some(beat.leader), Some(beat), parent, 0);
        let delay = flooding::jitter(node, node.params.jitter_ms);
        node.set_timer(delay, Timer::RelayBeat);
    }

    pub(super) fn relay_beat(&self, node: &mut Node<'_, Self>) {
        self.seat.beat.into_iter().for_each(|beat| node.broadcast(Message::ApHello { beat, parent: self.seat.parent }));
    }

    /// Whether this is a dominator that would be better off under a beat's leader than it is.
    fn would_join(&self, node: &Node<'_, Self>, beat: &Beat) -> bool {
        let is_better =
            self.state.leader.is_none_or(|own| beat.leader < own) && (!is_unit(node) || !beat.leader.is_vehicle);
        self.state.role == Role::Dominator && is_better && is_fresh(node, beat) && beat.leader.id != node.id
    }

    pub(super) fn on_ap_hello(&mut self, node: &mut Node<'_, Self>, from: NodeId, beat: Beat, parent: Option<NodeId>) {
        if parent == Some(node.id) {
            self.seat.had_child = node.now;
        }
        let is_next = self.seat.beat.is_some_and(|own| own.leader == beat.leader && own.time < beat.time);
        if is_next && self.is_useless(node) {
            self.take_role(node, Role::Isolated);
            self.find_dominator(node);
        } else if is_next || self.would_join(node, &beat) {
            self.adopt(node, Beat { depth: beat.depth + 1, ..beat }, Some(from));
        }
    }

    /// A leaf whose dominatees are all within reach of its parent too.
    fn is_useless(&self, node: &Node<'_, Self>) -> bool {
        let farthest = Role::Dominatee { dominator: node.id, hops: node.params.backbone_hops };
        node.now > self.seat.had_child.max(self.role_since) + node.params.leader_intervals(LEAF_INTERVALS)
            && !is_unit(node)
            && self.around.near(node).all(|(.., known)| known.state.role != farthest)
    }

    /// One step for a dominator.
    pub(super) fn keep_connected(&mut self, node: &mut Node<'_, Self>) {
        let params = node.params;
        if let Some(beat) = self.seat.beat {
            // The one nearest to the break repairs it first, and so spares those behind it.
            let allowed =
                params.leader_intervals(f64::from(params.missed_leader_hellos) + 0.25) + params.steps(beat.depth) / 4;
            if node.now <= beat.time + allowed {
                return;
            }
            (self.state.leader, self.seat.beat, self.seat.parent, self.seat.offer) = (None, None, None, None);
        }
        if node.now < self.seat.last_try.max(self.role_since) + params.steps(ANSWER_STEPS) {
            return;
        }
        if self.seat.offer.is_some() {
            self.connect(node);
        } else if self.seat.tries < params.reconnect_tries {
            (self.seat.tries, self.seat.last_try) = (self.seat.tries + 1, node.now);
            let tag = node.next_tag(&mut self.count);
            self.floods.hear(node, tag, 0);
            node.broadcast(Message::ReconnectRequest { tag, path: [node.id].into() });
        } else {
            self.on_break(node);
        }
    }

    /// The part of the backbone that is cut off starts afresh.
    pub(super) fn on_break(&mut self, node: &mut Node<'_, Self>) {
        if self.state.role != Role::Dominator || self.seat.beat.is_some() || self.seat.tries == 0 {
            return;
        }
        if is_unit(node) {
            self.lead(node);
        } else {
            self.take_role(node, Role::Isolated);
            node.broadcast(Message::Break);
        }
    }

    pub(super) fn on_reconnect_request(
        &mut self,
        node: &mut Node<'_, Self>,
        tag: Tag,
        path: &Nodes,
        is_addressee: bool,
    ) {
        let is_new = self.floods.hear(node, tag, node.params.silencing_copies());
        let (reach, onward) = (node.params.backbone_hops as usize, || extended(path, node.id));
        match self.state.role {
            _ if path.contains(&node.id) => {}
            Role::Dominator => {
                if let Some(beat) = self.seat.beat.filter(|beat| is_new && is_fresh(node, beat)) {
                    let path = onward().iter().rev().copied().collect();
                    self.on_reconnect_reply(node, &Bridge { beat, path });
                }
            }
            Role::Dominatee { dominator, .. } if dominator == path[0] && is_new && path.len() <= reach => {
                self.relay(node, tag, None, Message::ReconnectRequest { tag, path: onward() });
            }
            Role::Dominatee { dominator, .. }
                if dominator != path[0]
                    && (is_new || is_addressee)
                    && path.len() <= 2 * reach
                    && self.state.leader.is_some() =>
            {
                match self.next_hop_to(node, dominator) {
                    Some(next) if is_addressee => node.unicast(next, Message::ReconnectRequest { tag, path: onward() }),
                    Some(next) => self.relay(node, tag, Some(next), Message::ReconnectRequest { tag, path: onward() }),
                    None => {}
                }
            }
            _ => {}
        }
    }

    pub(super) fn on_reconnect_reply(&mut self, node: &mut Node<'_, Self>, bridge: &Bridge) {
        let Some(own) = bridge.path.iter().position(|&other| other == node.id) else { return };
        if let Some(&next) = bridge.path.get(own + 1) {
            return node.unicast(next, Message::ReconnectReply(bridge.clone()));
        }
        let weight =
            bridge.path[..own].last().and_then(|&parent| self.around.of(parent)).map_or(0.0, |known| known.weight);
        if self.would_join(node, &bridge.beat) && self.seat.offer.as_ref().is_none_or(|(_, best)| weight > *best) {
            self.seat.offer = Some((Bridge { path: bridge.path[..own].into(), ..*bridge }, weight));
        }
    }

    /// A node in a backbone has its dominator invite a neighbour that is in none, or in one with a lesser claim.
    pub(super) fn invite_outsiders(&mut self, node: &mut Node<'_, Self>) {
        let Some(leader) = self.state.leader else { return };
        // What has only just been said is often about to change.
        let is_outside = |entry: &Neighbour<Known>| {
            let state = entry.extra.state;
            entry.extra.is_unasked
                && matches!(state.role, Role::Dominator | Role::Dominatee { .. })
                && state.leader.is_none_or(|other| leader < other)
                && entry.heard() + node.params.steps(1) <= node.now
                && self.around.links.get(entry.id).is_some()
        };
        if self.around.known.all().iter().any(is_outside) {
            let dominator = if let Role::Dominatee { dominator, .. } = self.state.role { dominator } else { node.id };
            self.pass_invitation(node, dominator, 0);
        }
    }

    pub(super) fn pass_invitation(&mut self, node: &mut Node<'_, Self>, dominator: NodeId, hops: u32) {
        self.around.leave_invitations_to_others();
        if dominator == node.id {
            self.send_join(node);
        } else if let Some(next) = self.next_hop_to(node, dominator).filter(|_| hops <= node.params.backbone_hops) {
            node.unicast(next, Message::Invite { dominator, hops: hops + 1 });
        }
    }

    fn send_join(&mut self, node: &mut Node<'_, Self>) {
        if let Some(beat) = self.seat.beat.filter(|beat| is_fresh(node, beat) && node.now >= self.seat.next_join) {
            self.seat.next_join = node.now + node.params.steps(2);
            let tag = node.next_tag(&mut self.count);
            self.floods.hear(node, tag, 0);
            node.broadcast(Message::Join { tag, bridge: Bridge { beat, path: [node.id].into() } });
        }
    }

    pub(super) fn on_join(&mut self, node: &mut Node<'_, Self>, tag: Tag, bridge: &Bridge) {
        if !self.floods.hear(node, tag, node.params.silencing_copies()) {
            return;
        }
        let hops = bridge.path.len() as u32;
        if self.would_join(node, &bridge.beat) && self.seat.offer.is_none() {
            self.seat.offer = Some((bridge.clone(), 0.0));
            let delay = Duration::from_secs_f64(1e-3 * node.params.jitter_ms * f64::from(hops));
            node.set_timer(delay, Timer::Connect);
        } else if self.state.role != Role::Dominator && hops <= 2 * node.params.backbone_hops {
            self.relay(
                node,
                tag,
                None,
                Message::Join { tag, bridge: Bridge { path: extended(&bridge.path, node.id), ..*bridge } },
            );
        }
    }

    /// Takes the bridge on offer, unless the node has been connected meanwhile.
    pub(super) fn connect(&mut self, node: &mut Node<'_, Self>) {
        let Some((bridge, _)) = self.seat.offer.take().filter(|(bridge, _)| self.would_join(node, &bridge.beat)) else {
            return;
        };
        let was_new = self.state.leader.is_none() && self.seat.tries == 0;
        self.cross(node, bridge);
        if was_new {
            self.send_join(node);
        }
    }

    /// Becomes the child of the last node of a bridge, and tells it so.
    fn cross(&mut self, node: &mut Node<'_, Self>, bridge: Bridge) {
        let Some(&parent) = bridge.path.last() else { return };
        if self.would_join(node, &bridge.beat) {
            self.adopt(node, Beat { depth: bridge.beat.depth + bridge.path.len() as u32, ..bridge.beat }, Some(parent));
        }
        node.unicast(parent, Message::Connect(bridge));
    }

    /// The bridge that it has taken has broken at its first hop.
    pub(super) fn on_failed_connect(&mut self, neighbour: NodeId) {
        if self.seat.parent == Some(neighbour) {
            (self.state.leader, self.seat.beat, self.seat.parent) = (None, None, None);
        }
    }

    pub(super) fn on_connect(&mut self, node: &mut Node<'_, Self>, bridge: &Bridge) {
        if self.state.role != Role::Dominator {
            let head = self.state.head;
            self.take_role(node, Role::Dominator);
            self.state.head = head;
        }
        self.seat.had_child = node.now;
        self.cross(node, Bridge { path: bridge.path[..bridge.path.len().saturating_sub(1)].into(), ..*bridge });
    }
}

fn is_fresh(node: &Node<'_, Vsr>, beat: &Beat) -> bool {
    node.now <= beat.time + node.params.leader_intervals(FRESH_INTERVALS)
}
