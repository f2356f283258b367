//! The partitions of the network at one instant.

use petgraph::unionfind::UnionFind;
use streetlink_mapdata::NodeId;
use streetlink_radio::{Links, Positions};

use crate::Reaches;
use crate::roadside::Ring;

pub(crate) struct Partitions {
    /// By node, the index of one node of its partition, which is the same for all of them.
    pub(crate) labels: Vec<u32>,
    /// The fewest radio links that hold each partition together.
    pub(crate) forest: Vec<[NodeId; 2]>,
}

impl Partitions {
    pub(crate) fn new(links: &Links, reaches: &Reaches, positions: &Positions, node_count: usize) -> Self {
        let (mut partitions, mut forest) = (UnionFind::<u32>::new(node_count), Vec::new());
        for (unit, next) in reaches.units().zip(reaches.units().skip(1)).filter(|_| links.has_backhaul()) {
            partitions.union(unit.0, next.0);
        }
        let rings = [Ring::Inner, Ring::Outer].into_iter().take(1 + usize::from(reaches.has_two_rings()));
        for (ring, (node, place)) in rings.flat_map(|ring| positions.by_place().map(move |own| (ring, own))) {
            let viewpoint = links.seen_from(place);
            for other in reaches.in_ring(positions, (place.position, Some(node)), ring).filter(|other| *other > node) {
                if partitions.find_mut(node.0) != partitions.find_mut(other.0)
                    && positions
                        .place(other)
                        .is_some_and(|to| reaches.are_linked((&viewpoint, Some(node)), (to, other)))
                {
                    partitions.union(node.0, other.0);
                    forest.push([node, other]);
                }
            }
        }
        Self { labels: partitions.into_labeling(), forest }
    }
}
