//! The ground truth, once a second and independent of any protocol: partitions, link states and voids.

use fixedbitset::FixedBitSet;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use streetlink_mapdata::NodeId;
use streetlink_radio::{Links, Positions, Standpoint, Viewpoint};

use crate::partitions::Partitions;
use crate::scenario::{Mobility, SECOND};
use crate::{KeepGoing, Reaches, Scenario};

const SECONDS_PER_THREAD: usize = 4;

/// The streets at one second.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Snapshot {
    /// By street: one partition is in contact with all its samples.
    pub up: FixedBitSet,
    /// By sample, street after street: no node is in contact with it.
    pub void: FixedBitSet,
    /// Every node that exists, in the order of their ids.
    pub members: Vec<Member>,
    /// The fewest links that hold each partition together.
    pub forest: Vec<[NodeId; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Member {
    pub node: NodeId,
    /// Partitions are numbered by size, the largest 0.
    pub partition: u32,
    pub is_alone: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct StreetTally {
    pub up_s: u64,
    /// Runs of seconds in which it is down. The ends of the measured time cut them short.
    pub outages: u64,
    pub longest_outage_s: u64,
}

/// Sums over seconds, so that those of several seeds add up.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Truth {
    pub seconds: u64,
    pub streets: Vec<StreetTally>,
    /// By sample, street after street.
    pub void_s: Vec<u64>,
    /// Roadside units count in none of these three.
    pub nodes: u64,
    pub partitions: u64,
    pub nodes_in_largest_partition: u64,
    /// For each second, the streets that are up.
    #[serde(skip)]
    pub up: Vec<FixedBitSet>,
    /// The first seconds, for playing back.
    #[serde(skip)]
    pub snapshots: Vec<Snapshot>,
}

impl Truth {
    /// Surveys every second of the measured time, and keeps the first `snapshots` of them.
    pub fn survey(scenario: &Scenario<'_>, snapshots: usize, keep_going: KeepGoing<'_>) -> Option<Self> {
        let streets = &scenario.links.map().graph.streets;
        let samples = streets.iter().map(|street| street.samples.len()).sum();
        let mut truth =
            Self { streets: vec![StreetTally::default(); streets.len()], void_s: vec![0; samples], ..Self::default() };
        let mut outages_s = vec![0; streets.len()];
        let (mut mobility, reaches) = (Mobility::new(scenario), Reaches::in_scenario(scenario));
        let standpoints: Vec<Vec<Standpoint>> = streets
            .iter()
            .map(|street| street.samples.iter().map(|sample| scenario.links.standpoint(sample.place)).collect())
            .collect();
        let survey_one = |(positions, is_kept): (Positions, bool)| {
            keep_going().then_some(())?;
            let instant = Instant::new(scenario.links, &reaches, &positions, scenario.nodes.len());
            let (sizes, snapshot) =
                (instant.sizes(|node| !reaches.is_unit(node)), instant.snapshot(&standpoints, samples));
            let members = if is_kept { instant.members() } else { Vec::new() };
            Some((sizes, Snapshot { members, forest: instant.forest, ..snapshot }))
        };
        // The seconds do not depend on each other, so each thread takes one at a time.
        let times: Vec<_> = scenario.measured().step_by(SECOND as usize).zip(0..).collect();
        for batch in times.chunks(SECONDS_PER_THREAD * rayon::current_num_threads()) {
            let place = |&(time, second): &(_, usize)| {
                let mut positions = Positions::new(scenario.links.range_m());
                positions.update(mobility.places(time));
                (positions, second < snapshots)
            };
            let placed: Vec<_> = batch.iter().map(place).collect();
            let surveyed: Option<Vec<_>> = placed.into_par_iter().with_max_len(1).map(survey_one).collect();
            for (sizes, snapshot) in surveyed? {
                truth.count_partitions(&sizes);
                truth.count_streets(&snapshot, &mut outages_s);
                if truth.snapshots.len() < snapshots {
                    truth.snapshots.push(snapshot);
                }
            }
        }
        Some(truth)
    }

    /// Adds the sums of another seed, but not its single seconds.
    pub fn add(&mut self, other: &Self) {
        self.streets.resize(other.streets.len(), StreetTally::default());
        self.void_s.resize(other.void_s.len(), 0);
        for (own, other) in self.streets.iter_mut().zip(&other.streets) {
            own.up_s += other.up_s;
            own.outages += other.outages;
            own.longest_outage_s = own.longest_outage_s.max(other.longest_outage_s);
        }
        self.void_s.iter_mut().zip(&other.void_s).for_each(|(own, other)| *own += other);
        self.seconds += other.seconds;
        self.nodes += other.nodes;
        self.partitions += other.partitions;
        self.nodes_in_largest_partition += other.nodes_in_largest_partition;
    }

    /// `outages_s` holds how long each street has been down.
    fn count_streets(&mut self, snapshot: &Snapshot, outages_s: &mut [u64]) {
        for (index, (tally, outage_s)) in self.streets.iter_mut().zip(outages_s).enumerate() {
            *outage_s = if snapshot.up[index] { 0 } else { *outage_s + 1 };
            tally.up_s += u64::from(*outage_s == 0);
            tally.outages += u64::from(*outage_s == 1);
            tally.longest_outage_s = tally.longest_outage_s.max(*outage_s);
        }
        snapshot.void.ones().for_each(|sample| self.void_s[sample] += 1);
        self.seconds += 1;
        self.up.push(snapshot.up.clone());
    }

    fn count_partitions(&mut self, sizes: &[u64]) {
        self.nodes += sizes.iter().sum::<u64>();
        self.partitions += sizes.iter().filter(|&&size| size > 0).count() as u64;
        self.nodes_in_largest_partition += sizes.iter().max().unwrap_or(&0);
    }
}

/// The network at one instant.
struct Instant<'a> {
    links: &'a Links,
    reaches: &'a Reaches,
    positions: &'a Positions,
    partition_of: Vec<u32>,
    forest: Vec<[NodeId; 2]>,
}

impl<'a> Instant<'a> {
    fn new(links: &'a Links, reaches: &'a Reaches, positions: &'a Positions, node_count: usize) -> Self {
        let Partitions { labels, forest } = Partitions::new(links, reaches, positions, node_count);
        Self { links, reaches, positions, partition_of: labels, forest }
    }

    /// The nodes that count in each partition, by its label.
    fn sizes(&self, counts: impl Fn(NodeId) -> bool) -> Vec<u64> {
        let mut sizes = vec![0; self.partition_of.len()];
        for node in self.positions.nodes().filter(|&node| counts(node)) {
            sizes[self.partition_of[node.index()] as usize] += 1;
        }
        sizes
    }

    fn members(&self) -> Vec<Member> {
        let sizes = self.sizes(|_| true);
        let mut labels: Vec<usize> = (0..sizes.len()).filter(|&label| sizes[label] > 0).collect();
        labels.sort_by_key(|&label| std::cmp::Reverse(sizes[label]));
        let mut ranks = vec![0; sizes.len()];
        labels.into_iter().zip(0..).for_each(|(label, rank)| ranks[label] = rank);
        let member = |node: NodeId| {
            let label = self.partition_of[node.index()] as usize;
            Member { node, partition: ranks[label], is_alone: sizes[label] == 1 }
        };
        let mut members: Vec<Member> = self.positions.nodes().map(member).collect();
        members.sort_by_key(|member| member.node);
        members
    }

    fn snapshot(&self, streets: &[Vec<Standpoint>], samples: usize) -> Snapshot {
        let mut snapshot = Snapshot {
            up: FixedBitSet::with_capacity(streets.len()),
            void: FixedBitSet::with_capacity(samples),
            ..Snapshot::default()
        };
        let (mut sample_index, mut witness) = (0, None);
        // For each sample of a street, the partition of one node in contact with it.
        let mut witnessed: Vec<Option<u32>> = Vec::new();
        for (index, street) in streets.iter().enumerate() {
            witnessed.clear();
            for &sample in street {
                // The node that served the last sample usually serves this one too, which saves the search.
                let is_linked = |node: &NodeId| self.is_in_contact(&self.links.seen_from_standpoint(sample), *node);
                witness = witness.filter(is_linked).or_else(|| self.contacts(sample, |_| true).next());
                witnessed.push(witness.map(|node| self.partition_of[node.index()]));
                snapshot.void.set(sample_index, witness.is_none());
                sample_index += 1;
            }
            snapshot.up.set(index, !witnessed.contains(&None) && self.is_up(street, &witnessed));
        }
        snapshot
    }

    fn is_up(&self, street: &[Standpoint], witnessed: &[Option<u32>]) -> bool {
        let covers = |partition: u32| {
            let in_partition = |node: NodeId| self.partition_of[node.index()] == partition;
            let mut samples = street.iter().zip(witnessed);
            samples.all(|(sample, &known)| {
                known == Some(partition) || self.contacts(*sample, in_partition).next().is_some()
            })
        };
        if witnessed[0].is_some_and(covers) {
            return true;
        }
        let others = self.contacts(street[0], |node| Some(self.partition_of[node.index()]) != witnessed[0]);
        let mut partitions: Vec<u32> = others.map(|node| self.partition_of[node.index()]).collect();
        partitions.sort_unstable();
        partitions.dedup();
        partitions.into_iter().any(covers)
    }

    /// The nodes that are `wanted` and in radio contact with a place.
    fn contacts(&self, from: Standpoint, wanted: impl Fn(NodeId) -> bool) -> impl Iterator<Item = NodeId> {
        let viewpoint = self.links.seen_from_standpoint(from);
        let near = self.reaches.near(self.positions, (from.place.position, None));
        near.filter(move |&node| wanted(node) && self.is_in_contact(&viewpoint, node))
    }

    #[inline]
    fn is_in_contact(&self, from: &Viewpoint<'_>, node: NodeId) -> bool {
        self.positions.place(node).is_some_and(|to| self.reaches.are_linked((from, None), (to, node)))
    }
}
