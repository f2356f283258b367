//! The route cache: whole paths, each of which is also a route to every node on it.

use std::time::Duration;

use smallvec::SmallVec;
use streetlink_mapdata::NodeId;

use super::Dsr;
use super::message::Link;
use crate::Node;

/// From the next hop on.
pub(super) type Path = SmallVec<[NodeId; 12]>;

#[derive(Default)]
pub(super) struct Cache {
    /// Each with the time until which it holds.
    paths: Vec<(Path, Duration)>,
}

impl Cache {
    /// Learns the ways to both ends of a route from the node at `index`, which is this one or a neighbour.
    pub(super) fn learn(&mut self, node: &Node<'_, Dsr>, route: &[NodeId], index: usize) {
        self.add(node, route[index..].iter().copied());
        self.add(node, route[..=index].iter().rev().copied());
    }

    fn add(&mut self, node: &Node<'_, Dsr>, way: impl Iterator<Item = NodeId>) {
        let mut path: Path = way.collect();
        path.drain(..path.iter().rposition(|&other| other == node.id).map_or(0, |own| own + 1));
        path.truncate(node.params.max_hops as usize);
        if path.is_empty() {
            return;
        }
        self.paths.retain(|(known, until)| *until > node.now && !(known[0] == path[0] && path.starts_with(known)));
        if self.paths.len() >= node.params.cache_routes as usize {
            self.paths.remove(0);
        }
        self.paths.push((path, node.now + Duration::from_secs_f64(node.params.cache_timeout_s)));
    }

    /// The shortest way to a node that `is_end`, and of those the latest, which passes none of the `avoided` nodes.
    pub(super) fn find(&self, now: Duration, is_end: impl Fn(NodeId) -> bool, avoided: &[NodeId]) -> Option<&[NodeId]> {
        let valid = self.paths.iter().rev().filter(|(_, until)| *until > now);
        let ways = valid.filter_map(|(path, _)| Some(&path[..=path.iter().position(|&other| is_end(other))?]));
        ways.filter(|way| way.iter().all(|other| !avoided.contains(other))).min_by_key(|way| way.len())
    }

    /// Ends every path before a link, in whichever direction it has it.
    pub(super) fn cut(&mut self, own: NodeId, [one, other]: Link) {
        self.paths.retain_mut(|(path, _)| {
            let mut links = [own].into_iter().chain(path.iter().copied()).zip(path.iter().copied());
            let broken = links.position(|link| link == (one, other) || link == (other, one));
            path.truncate(broken.unwrap_or(path.len()));
            !path.is_empty()
        });
    }
}
