//! Holds what a protocol's nodes believe against the ground truth, once a second. Nothing flows back to them.

use fixedbitset::FixedBitSet;
use serde::{Deserialize, Serialize};
use streetlink_mapdata::{JunctionId, StreetGraph};
use streetlink_protocols::Belief;

use crate::Truth;

/// By street, what most of the nodes that believe anything of it believe.
#[derive(Clone, Debug, PartialEq)]
pub struct BeliefSnapshot {
    pub known: FixedBitSet,
    pub up: FixedBitSet,
}

/// Sums over the measured seconds.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct BeliefTally {
    /// Beliefs of one node about one street: that it is down, and that it is up.
    pub held: [u64; 2],
    /// Those of them that were right.
    pub right: [u64; 2],
    pub street_s: u64,
    pub known_street_s: u64,
    pub crossing_s: u64,
    /// Seconds in which a crossing has no member, no master, and more than one master.
    pub empty_s: u64,
    pub masterless_s: u64,
    pub contested_s: u64,
    pub new_masters: u64,
    pub handovers: u64,
    /// For as many seconds as the truth has snapshots of.
    #[serde(skip)]
    pub snapshots: Vec<BeliefSnapshot>,
}

pub(crate) struct Auditor<'a> {
    graph: &'a StreetGraph,
    truth: &'a Truth,
    second: usize,
    /// By street, the nodes that believe it down and up.
    votes: Vec<[u32; 2]>,
    /// By junction, its slaves and its masters.
    members: Vec<[u32; 2]>,
    pub(crate) tally: BeliefTally,
}

impl<'a> Auditor<'a> {
    pub(crate) fn new(graph: &'a StreetGraph, truth: &'a Truth) -> Self {
        let (votes, members) = (vec![[0; 2]; graph.streets.len()], vec![[0; 2]; graph.junctions.len()]);
        Self { graph, truth, second: 0, votes, members, tally: BeliefTally::default() }
    }

    /// Counted from the start of the measured time. `None` when all have been audited.
    pub(crate) fn next_second(&self) -> Option<u64> {
        (self.second < self.truth.up.len()).then_some(self.second as u64)
    }

    pub(crate) fn hear(&mut self, belief: Belief) {
        match belief {
            Belief::Street { street, is_up } => self.votes[street.index()][usize::from(is_up)] += 1,
            Belief::Junction { junction, is_master } => self.members[junction.index()][usize::from(is_master)] += 1,
        }
    }

    pub(crate) fn new_master(&mut self, junction: JunctionId, by_handover: bool) {
        if self.graph.junction(junction).is_crossing() {
            self.tally.new_masters += 1;
            self.tally.handovers += u64::from(by_handover);
        }
    }

    pub(crate) fn close_second(&mut self) {
        let (tally, streets) = (&mut self.tally, self.votes.len());
        let mut snapshot =
            BeliefSnapshot { known: FixedBitSet::with_capacity(streets), up: FixedBitSet::with_capacity(streets) };
        for (street, [down, up]) in self.votes.iter_mut().map(std::mem::take).enumerate() {
            let truth = usize::from(self.truth.up[self.second][street]);
            tally.held = [tally.held[0] + u64::from(down), tally.held[1] + u64::from(up)];
            tally.right[truth] += u64::from([down, up][truth]);
            snapshot.known.set(street, down + up > 0);
            snapshot.up.set(street, up > down);
        }
        tally.street_s += streets as u64;
        tally.known_street_s += snapshot.known.count_ones(..) as u64;
        if self.second < self.truth.snapshots.len() {
            tally.snapshots.push(snapshot);
        }
        for ([slaves, masters], junction) in self.members.iter_mut().map(std::mem::take).zip(&self.graph.junctions) {
            if junction.is_crossing() {
                tally.crossing_s += 1;
                tally.empty_s += u64::from(slaves + masters == 0);
                tally.masterless_s += u64::from(masters == 0);
                tally.contested_s += u64::from(masters > 1);
            }
        }
        self.second += 1;
    }
}
