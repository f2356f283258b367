//! Traffic monitoring: the presence vector, the persistence vector and the traffic table (Bernsen 2011, §2.3.4).

use std::cmp::Reverse;
use std::time::Duration;

use rustc_hash::FxHashMap;
use streetlink_mapdata::{Point, StreetId};

use super::Star;
use crate::Node;
use crate::shared::beaconing::Neighbours;
use crate::shared::route::{Leg, Spot};

/// The direction of a street is that of its point this far on.
const BEARING_M: f64 = 100.0;

/// In this order, a street that is both at one time is sparse: one gap is enough to break it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Density {
    Dense,
    Sparse,
}

/// An entry of a traffic table. On the air, a position and a direction stand for the street.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Report {
    pub street: StreetId,
    pub density: Density,
    /// When it was observed.
    pub time: Duration,
    /// How much farther it may spread.
    pub hops_left: u32,
}

#[derive(Default)]
pub(super) struct Traffic {
    /// The persistence vector: in each cardinal direction, the density and how many beacons in a row have found it.
    persistence: [Option<(Density, u32)>; 4],
    table: FxHashMap<StreetId, Report>,
}

/// East, north, west or south, from 0 to 3.
fn cardinal(offset: Point) -> usize {
    match (offset.x.abs() >= offset.y.abs(), offset.x >= 0.0, offset.y >= 0.0) {
        (true, true, _) => 0,
        (false, _, true) => 1,
        (true, false, _) => 2,
        (false, _, false) => 3,
    }
}

/// The streets that lead away from a node, each with its cardinal direction.
fn streets_round(node: &Node<'_, Star>) -> Vec<(StreetId, usize)> {
    let graph = &node.map.graph;
    let Some(own) = Spot::near(graph, node.position, node.params.vertex_range_m) else { return Vec::new() };
    let heading = |leg: Leg| {
        let line = &graph.street(leg.street).line;
        let ahead_m = leg.from_m + (leg.to_m - leg.from_m).clamp(-BEARING_M, BEARING_M);
        (leg.street, cardinal(line.at(ahead_m).0 - line.at(leg.from_m).0))
    };
    own.legs(graph, own).into_iter().map(|(leg, _)| leg).filter(|leg| leg.length_m() > 0.0).map(heading).collect()
}

impl Traffic {
    /// Counts the neighbours in each direction, and reports the streets of those that have stayed sparse or dense.
    pub(super) fn observe(&mut self, node: &Node<'_, Star>, neighbours: &Neighbours<()>) {
        let (params, mut presence) = (node.params, [0; 4]);
        for neighbour in neighbours.all() {
            presence[cardinal(neighbour.position - node.position)] += 1;
        }
        let mut lasting = [None; 4];
        for ((count, persistence), lasting) in presence.into_iter().zip(&mut self.persistence).zip(&mut lasting) {
            let density = match count {
                count if count <= params.sparse_neighbours => Some(Density::Sparse),
                count => (count >= params.dense_neighbours).then_some(Density::Dense),
            };
            let so_far = persistence.filter(|(before, _)| Some(*before) == density).map_or(0, |(_, beacons)| beacons);
            *persistence = density.map(|density| (density, so_far + 1));
            *lasting = persistence.take_if(|(_, beacons)| *beacons >= params.persistence_beacons);
        }
        if lasting.iter().all(Option::is_none) {
            return;
        }
        for (street, direction) in streets_round(node) {
            if let Some((density, _)) = lasting[direction] {
                self.learn(Report { street, density, time: node.now, hops_left: params.report_hops });
            }
        }
    }

    /// Keeps a report unless the table has a newer one of its street.
    #[inline]
    pub(super) fn learn(&mut self, report: Report) {
        let rank = |report: &Report| (report.time, report.density, report.hops_left);
        let known = self.table.entry(report.street).or_insert(report);
        if rank(&report) > rank(known) {
            *known = report;
        }
    }

    pub(super) fn expire(&mut self, node: &Node<'_, Star>) {
        let lifetime = Duration::from_secs_f64(node.params.report_lifetime_s);
        self.table.retain(|_, report| report.time + lifetime > node.now);
    }

    pub(super) fn density(&self, street: StreetId) -> Option<Density> {
        self.table.get(&street).map(|report| report.density)
    }

    pub(super) fn reports(&self) -> impl Iterator<Item = &Report> {
        self.table.values()
    }

    /// The newest of those that may spread farther, as a neighbour gets them.
    pub(super) fn for_beacon(&self, most: u32) -> Vec<Report> {
        let onward = |report: &Report| Some(Report { hops_left: report.hops_left.checked_sub(1)?, ..*report });
        let mut reports: Vec<Report> = self.reports().filter_map(onward).collect();
        reports.sort_unstable_by_key(|report| (Reverse(report.time), report.street));
        reports.truncate(most as usize);
        reports
    }
}
