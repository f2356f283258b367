//! How dominators choose their clusterheads (Martin 2005, §4.1.2.2 and §4.1.3.2). A dominatee has its dominator's.

use streetlink_mapdata::NodeId;

use super::election::LONGEST_ELECTION_STEPS;
use super::{Message, Role, Vsr, is_unit};
use crate::{Node, Tag};

/// A clusterhead is given up after so many intervals without its hello.
const HEAD_INTERVALS: f64 = 2.25;

impl Vsr {
    /// One step for a dominator. A head stays one for as long as it is a dominator.
    pub(super) fn keep_head(&mut self, node: &mut Node<'_, Self>) {
        let (own, reach) = (self.state.head, node.params.head_reach());
        if own == Some(node.id) {
            return;
        }
        let has_resigned =
            |head| self.around.of(head).is_some_and(|known| matches!(known.state.role, Role::Dominatee { .. }));
        let heads =
            self.heads.values(node.now).filter(|&&(hops, head)| hops <= reach && !has_resigned(head) && !is_unit(node));
        self.state.head = heads.min_by_key(|&&(hops, head)| (Some(head) != own, hops)).map(|&(_, head)| head);
        if self.state.head.is_some() {
            self.headless_since = node.now;
            return;
        }
        let has_waited = |steps| node.now >= self.headless_since + node.params.steps(steps);
        let wins = || {
            self.around
                .outweighs(node, |hops, rival| rival.role == Role::Dominator && rival.head.is_none() && hops <= reach)
        };
        if is_unit(node) || reach == 0 || has_waited(1) && wins() || has_waited(LONGEST_ELECTION_STEPS) {
            self.state.head = Some(node.id);
            self.call_cluster(node);
        }
    }

    pub(super) fn call_cluster(&mut self, node: &mut Node<'_, Self>) {
        if self.state.role == Role::Dominator && self.state.head == Some(node.id) {
            let tag = node.next_tag(&mut self.count);
            self.floods.hear(node, tag, 0);
            node.broadcast(Message::ClusterHello { tag, head: node.id, hops: 1 });
        }
    }

    pub(super) fn on_cluster_hello(&mut self, node: &mut Node<'_, Self>, tag: Tag, head: NodeId, hops: u32) {
        if self.floods.hear(node, tag, 0) {
            self.heads.set(head, (hops, head), node.now, node.now + node.params.leader_intervals(HEAD_INTERVALS));
            let is_member = self.state.role == Role::Dominator && self.state.head.is_none_or(|own| own == head);
            if is_member && hops < node.params.head_reach() {
                self.relay(node, tag, None, Message::ClusterHello { tag, head, hops: hops + 1 });
            }
        }
    }
}
