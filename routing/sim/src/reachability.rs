//! Whether two nodes are in one partition, without working out all partitions.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use streetlink_mapdata::{NodeId, Place, Point};
use streetlink_radio::{Nanos, Positions};

use crate::roadside::Ring;
use crate::scenario::{Mobility, TICK};
use crate::{Reaches, Scenario};

pub(crate) struct Reachability<'a> {
    scenario: &'a Scenario<'a>,
    mobility: Mobility<'a>,
    positions: Positions,
    reaches: Reaches,
    tick: Option<Nanos>,
    /// The last search to reach each node. Each query makes two, one from either end.
    marks: Vec<u64>,
    searches: u64,
    /// The last odd and the last even search to go over the backhaul.
    wired: [u64; 2],
}

impl<'a> Reachability<'a> {
    pub(crate) fn new(scenario: &'a Scenario<'a>) -> Self {
        let positions = Positions::new(scenario.links.range_m());
        Self {
            scenario,
            mobility: Mobility::new(scenario),
            positions,
            reaches: Reaches::in_scenario(scenario),
            tick: None,
            marks: vec![0; scenario.nodes.len()],
            searches: 0,
            wired: [0; 2],
        }
    }

    /// Searches from both ends in turn, each toward the other. They meet soon if there is a path, and if there is
    /// none, the search ends when the smaller partition is used up.
    pub(crate) fn connects(&mut self, source: NodeId, destination: NodeId, time: Nanos) -> bool {
        self.move_to(time);
        let (Some(from), Some(to)) = (self.positions.place(source), self.positions.place(destination)) else {
            return false;
        };
        let (marks, goals) = ([self.searches + 1, self.searches + 2], [to.position, from.position]);
        self.searches += 2;
        (self.marks[source.index()], self.marks[destination.index()]) = marks.into();
        let mut frontiers = [source, destination].map(|node| BinaryHeap::from([Reverse((Ring::Inner, 0, node))]));
        let units = self.scenario.first_unit().index()..self.scenario.nodes.len();
        for unit in units.map(NodeId::new).filter(|&unit| self.reaches.is_unit(destination) && unit != destination) {
            self.marks[unit.index()] = marks[1];
            frontiers[1].push(Reverse((Ring::Inner, u64::MAX, unit)));
        }
        for side in [0, 1].into_iter().cycle() {
            let Some(Reverse((ring, rank, own))) = frontiers[side].pop() else { break };
            if ring == Ring::Inner && self.reaches.has_two_rings() {
                frontiers[side].push(Reverse((Ring::Outer, rank, own)));
            }
            let has_met = self.spread((own, ring), marks[side], |node, position, was| {
                frontiers[side].push(Reverse((Ring::Inner, position.distance(goals[side]) as u64, node)));
                was == marks[1 - side]
            });
            if has_met {
                return true;
            }
        }
        false
    }

    /// Says of any node whether it is in the partition of `source`.
    pub(crate) fn partition_of(&mut self, source: NodeId, time: Nanos) -> impl Fn(NodeId) -> bool {
        self.move_to(time);
        self.searches += 1;
        let (mark, mut frontier) = (self.searches, vec![source]);
        self.marks[source.index()] = mark;
        while let Some(own) = frontier.pop() {
            for ring in [Ring::Inner, Ring::Outer] {
                self.spread((own, ring), mark, |node, _, _| {
                    frontier.push(node);
                    false
                });
            }
        }
        move |node| self.marks[node.index()] == mark
    }

    fn move_to(&mut self, time: Nanos) {
        if self.tick.replace(time / TICK) != Some(time / TICK) {
            self.positions.update(self.mobility.places(time));
        }
    }

    /// Marks the nodes of a ring that are linked to one and lack the mark. Each is `found` with its old mark, until that says stop.
    fn spread(
        &mut self,
        (own, ring): (NodeId, Ring),
        mark: u64,
        mut found: impl FnMut(NodeId, Point, u64) -> bool,
    ) -> bool {
        let Some(place) = self.positions.place(own) else { return false };
        let is_wired = self.scenario.links.has_backhaul() && self.reaches.is_unit(own);
        if is_wired && std::mem::replace(&mut self.wired[mark as usize % 2], mark) != mark {
            let mut units = self.reaches.units().filter_map(|unit| Some((unit, self.positions.place(unit)?.position)));
            if units.any(|(unit, at)| {
                self.marks[unit.index()] != mark
                    && found(unit, at, std::mem::replace(&mut self.marks[unit.index()], mark))
            }) {
                return true;
            }
        }
        let viewpoint = self.scenario.links.seen_from(place);
        self.reaches.in_ring(&self.positions, (place.position, Some(own)), ring).any(|node| {
            let is_linked = |other: &Place| self.reaches.are_linked((&viewpoint, Some(own)), (*other, node));
            self.marks[node.index()] != mark
                && self.positions.place(node).filter(is_linked).is_some_and(|other| {
                    found(node, other.position, std::mem::replace(&mut self.marks[node.index()], mark))
                })
        })
    }
}
