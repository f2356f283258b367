//! How a node becomes a dominatee, a dominator or a leader (Martin 2005, §4.1.2.1).

use smallvec::SmallVec;
use streetlink_mapdata::NodeId;

use super::{Role, State, Vsr, is_unit};
use crate::Node;

/// An isolated node waits so many steps for a backbone before it starts one.
const PATIENCE_STEPS: u32 = 4;
/// A rival that has not won after so many steps has probably left.
pub(super) const LONGEST_ELECTION_STEPS: u32 = 8;

impl Vsr {
    pub(super) fn take_role(&mut self, node: &Node<'_, Self>, role: Role) {
        (self.state, self.seat) = (State { role, leader: None, head: None }, Default::default());
        (self.role_since, self.headless_since) = (node.now, node.now);
    }

    /// Attaches the node to the nearest dominator, unless it is one. Among several as near, it takes one that has the
    /// node between them too, so that a cluster hangs together, and of those its own.
    pub(super) fn find_dominator(&mut self, node: &Node<'_, Self>) {
        let own = match self.state.role {
            Role::Dominator => return,
            Role::Dominatee { dominator, .. } => Some(dominator),
            Role::Isolated | Role::Active => None,
        };
        // A dominator in the backbone is heard with each ApHello, so its absence shows before its hello is overdue.
        let since =
            node.now.saturating_sub(node.params.leader_intervals(f64::from(node.params.missed_leader_hellos) + 0.25));
        let is_there = |id, hops| hops > 1 || self.around.links.get(id).is_some_and(|link| link.heard() >= since);
        let dominators = self
            .around
            .near(node)
            .filter(|&(id, hops, known)| known.state.role == Role::Dominator && is_there(id, hops));
        let is_cut_off = |dominator: NodeId, hops: u32| {
            let between = Role::Dominatee { dominator, hops: hops - 1 };
            hops > 1
                && !self
                    .around
                    .links
                    .all()
                    .iter()
                    .any(|link| self.around.of(link.id).is_some_and(|known| known.state.role == between))
        };
        // The search of the neighbours is made only where the hops leave a tie.
        let rank = |&(id, hops, _): &(NodeId, u32, _)| (is_cut_off(id, hops), Some(id) != own, id);
        let dominators: SmallVec<[_; 16]> = dominators.collect();
        let fewest_hops = dominators.iter().map(|(_, hops, _)| *hops).min();
        let mut nearest = dominators.iter().copied().filter(|(_, hops, _)| Some(*hops) == fewest_hops).peekable();
        let first = nearest.next();
        let best = if nearest.peek().is_some() { first.into_iter().chain(nearest).min_by_key(rank) } else { first };
        let state =
            best.map(|(dominator, hops, known)| State { role: Role::Dominatee { dominator, hops }, ..known.state });
        drop(dominators);
        match state {
            Some(state) => self.state = state,
            None if own.is_some() => self.take_role(node, Role::Isolated),
            None => {}
        }
    }

    /// One step for a node that is no dominator.
    pub(super) fn find_role(&mut self, node: &mut Node<'_, Self>) {
        self.find_dominator(node);
        let (role, has_waited) = (self.state.role, |steps| node.now >= self.role_since + node.params.steps(steps));
        let wins = |steps| {
            has_waited(steps)
                && (has_waited(steps + LONGEST_ELECTION_STEPS)
                    || self.around.outweighs(node, |_, rival| rival.role == role))
        };
        let is_beside_a_backbone = || self.around.near(node).any(|(.., known)| known.state.leader.is_some());
        match role {
            _ if is_unit(node) => self.lead(node),
            Role::Isolated if is_beside_a_backbone() => self.take_role(node, Role::Active),
            Role::Isolated if wins(PATIENCE_STEPS) => self.lead(node),
            Role::Active if wins(1) => self.take_role(node, Role::Dominator),
            _ => {}
        }
    }
}
