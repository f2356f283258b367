//! Whether two nodes are in one partition, without working out all partitions.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use streetlink_mapdata::NodeId;
use streetlink_radio::{Nanos, Positions};

use crate::scenario::{Follower, TICK};
use crate::{Reaches, Scenario};

pub(crate) struct Reachability<'a> {
    scenario: &'a Scenario<'a>,
    follower: Follower<'a>,
    positions: Positions,
    reaches: Reaches,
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
            reaches: Reaches::in_scenario(scenario),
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
        let units = self.scenario.first_unit().index()..self.scenario.nodes.len();
        for unit in units.map(NodeId::new).filter(|&unit| self.reaches.is_unit(destination) && unit != destination) {
            self.marks[unit.index()] = marks[1];
            frontiers[1].push(Reverse((u64::MAX, unit)));
        }
        for side in [0, 1].into_iter().cycle() {
            let next = frontiers[side].pop().and_then(|Reverse((_, node))| Some((node, self.positions.place(node)?)));
            let Some((own, place)) = next else { break };
            let viewpoint = self.scenario.links.seen_from(place);
            for (node, _) in self.positions.within(place.position, self.reaches.of(Some(own)).range_m()) {
                let mark = &mut self.marks[node.index()];
                if *mark != marks[side]
                    && let Some(other) = self
                        .positions
                        .place(node)
                        .filter(|&other| self.reaches.are_linked((&viewpoint, Some(own)), (other, node)))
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
