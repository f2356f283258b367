//! Whether two nodes are in one partition, without working out all partitions.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use streetlink_mapdata::NodeId;
use streetlink_radio::{Nanos, Positions};

use crate::Scenario;
use crate::scenario::{Follower, TICK};

pub(crate) struct Reachability<'a> {
    scenario: &'a Scenario<'a>,
    follower: Follower<'a>,
    positions: Positions,
    tick: Option<Nanos>,
    /// The last search to reach each node. Each query makes two, one from either end.
    marks: Vec<u64>,
    searches: u64,
}

impl<'a> Reachability<'a> {
    pub(crate) fn new(scenario: &'a Scenario<'a>) -> Self {
        let positions = Positions::new(scenario.links.range_m());
        Self {
            scenario,
            follower: Follower::new(scenario),
            positions,
            tick: None,
            marks: vec![0; scenario.nodes.len()],
            searches: 0,
        }
    }

    /// Searches from both ends in turn, each toward the other. They meet soon if there is a path, and if there is
    /// none, the search ends when the smaller partition is used up.
    pub(crate) fn connects(&mut self, source: NodeId, destination: NodeId, time: Nanos) -> bool {
        if self.tick.replace(time / TICK) != Some(time / TICK) {
            self.positions.update(self.follower.places(time));
        }
        let (Some(from), Some(to)) = (self.positions.place(source), self.positions.place(destination)) else {
            return false;
        };
        let (marks, goals) = ([self.searches + 1, self.searches + 2], [to.position, from.position]);
        self.searches += 2;
        (self.marks[source.index()], self.marks[destination.index()]) = marks.into();
        let mut frontiers = [source, destination].map(|node| BinaryHeap::from([Reverse((0, node))]));
        for side in [0, 1].into_iter().cycle() {
            let Some(place) = frontiers[side].pop().and_then(|Reverse((_, node))| self.positions.place(node)) else {
                break;
            };
            let viewpoint = self.scenario.links.seen_from(place);
            for (node, _) in self.positions.within(place.position, self.scenario.links.range_m()) {
                let mark = &mut self.marks[node.index()];
                if *mark != marks[side]
                    && let Some(other) = self.positions.place(node).filter(|&other| viewpoint.is_linked(other))
                {
                    if std::mem::replace(mark, marks[side]) == marks[1 - side] {
                        return true;
                    }
                    frontiers[side].push(Reverse((other.position.distance(goals[side]) as u64, node)));
                }
            }
        }
        false
    }
}
