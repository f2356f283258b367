//! A route through the map, and its recording as position against time: a time-space diagram.

use std::collections::BTreeSet;

use streetlink_mapdata::{Bounds, Point, Polyline, StreetId, StreetMap};
use streetlink_sim::Snapshot;

use crate::{Playback, Vehicle};

/// A vehicle or a unit this near to the route is on it, which takes in the other carriageway.
const WIDTH_M: f64 = 35.0;

#[derive(Clone, Debug)]
pub struct Corridor {
    pub line: Polyline,
    reach: Bounds,
    /// Each with how far along the line it starts, and whether it runs with the line.
    streets: Vec<(StreetId, f64, bool)>,
}

/// Positions are in metres along the route, and times in seconds of the recording.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Diagram {
    /// For each stay of a vehicle on the route: whether it is equipped, and its time and position in each second.
    pub trajectories: Vec<(bool, Vec<[f64; 2]>)>,
    /// For each second, from the first to the last node of each partition that is on the route.
    pub partitions: Vec<Vec<[f64; 2]>>,
    pub voids: Vec<Vec<[f64; 2]>>,
    pub mean_partitions: f64,
    /// The share of the route's length that is void, at an average moment.
    pub void_ratio: f64,
}

impl Corridor {
    /// The shortest between the junctions nearest to two points.
    pub fn between(map: &StreetMap, ends: [Point; 2]) -> Option<Self> {
        let (mut points, mut streets, mut length_m) = (Vec::<Point>::new(), Vec::new(), 0.0);
        for (id, is_forward) in map.route(ends)? {
            let line = &map.graph.street(id).line;
            let own = if is_forward { line.clone() } else { line.reversed() };
            length_m += points.last().map_or(0.0, |last| last.distance(own.points()[0]));
            streets.push((id, length_m, is_forward));
            points.extend(own.points());
            length_m += own.length_m();
        }
        Some(Self { reach: Bounds::of(points.iter().copied())?.padded(WIDTH_M), line: Polyline::new(points), streets })
    }

    /// How far along it a point lies, and how far to its right. `None` if it is not on it.
    pub fn locate(&self, at: Point) -> Option<[f64; 2]> {
        let (along_m, aside_m) = self.reach.contains(at).then(|| self.line.project(at))?;
        let (foot, direction) = self.line.at(along_m);
        (aside_m <= WIDTH_M).then(|| [along_m, (at - foot).perp_dot(direction)])
    }

    pub fn diagram(&self, playback: &Playback) -> Diagram {
        let (graph, seconds) = (&playback.links.map().graph, playback.snapshots.len());
        let firsts: Vec<usize> = graph
            .streets
            .iter()
            .scan(0, |next, street| Some(std::mem::replace(next, *next + street.samples.len())))
            .collect();
        let stays = |vehicle: &Vehicle| {
            let at = |time_s: f64| {
                Some([time_s, self.locate(vehicle.track.at(playback.start_s + time_s)?.place.position)?[0]])
            };
            let all: Vec<_> = (0..=seconds).map(|second| at(second as f64)).collect();
            let stays = all.split(Option::is_none).filter(|stay| stay.len() > 1);
            stays.map(|stay| (vehicle.node.is_some(), stay.iter().flatten().copied().collect())).collect::<Vec<_>>()
        };
        let voids = |snapshot: &Snapshot| {
            let mut spans: Vec<[f64; 2]> = Vec::new();
            for &(id, start_m, is_forward) in &self.streets {
                let street = graph.street(id);
                let stretches = (0..street.samples.len())
                    .filter(|sample| snapshot.void[firsts[id.index()] + sample])
                    .map(|sample| street.stretch_m(sample));
                let end_m = start_m + street.line.length_m();
                spans.extend(stretches.map(|(from, to)| {
                    if is_forward { [start_m + from, start_m + to] } else { [end_m - to, end_m - from] }
                }));
            }
            spans.sort_by(|one, other| one[0].total_cmp(&other[0]));
            spans
                .chunk_by(|one, next| next[0] - one[1] < 0.01)
                .map(|run| [run[0][0], run[run.len() - 1][1]])
                .collect::<Vec<_>>()
        };
        let mut diagram = Diagram {
            trajectories: playback.vehicles.iter().flat_map(stays).collect(),
            voids: playback.snapshots.iter().map(voids).collect(),
            ..Diagram::default()
        };
        for (second, snapshot) in playback.snapshots.iter().enumerate() {
            let on_it = snapshot.members.iter().filter_map(|member| {
                Some((self.locate(playback.place(member.node, second as f64)?.position)?[0], member.partition))
            });
            let mut nodes: Vec<(f64, u32)> = on_it.collect();
            nodes.sort_by(|one, other| one.0.total_cmp(&other.0));
            diagram.mean_partitions +=
                nodes.iter().map(|(_, partition)| partition).collect::<BTreeSet<_>>().len() as f64 / seconds as f64;
            diagram.partitions.push(
                nodes.chunk_by(|one, next| one.1 == next.1).map(|run| [run[0].0, run[run.len() - 1].0]).collect(),
            );
        }
        diagram.void_ratio = diagram.voids.iter().flatten().fold(0.0, |sum, [from, to]| sum + to - from)
            / (seconds.max(1) as f64 * self.line.length_m());
        diagram
    }
}
