//! What the window plays: the start of the first seed, within a fixed budget of memory.

use std::ops::Range;
use std::sync::Arc;

use streetlink_mapdata::{Bounds, NodeId, Place, Point, StreetId};
use streetlink_radio::{Links, Nanos, Positions};
use streetlink_sim::{BeliefSnapshot, LoadCell, LossCause, Reaches, Recording, Scenario, Snapshot, Spread};
use streetlink_traffic::Track;

/// A recording takes about 60 bytes for each vehicle and second, and MIRP's tables up to as much again.
const MOST_VEHICLE_SECONDS: usize = 1_000_000;
const MOST_SECONDS: usize = 600;
/// For each protocol.
const MOST_LOSSES: usize = 20_000;

pub struct Playback {
    pub links: Arc<Links>,
    /// Those without a radio first, and then the nodes in the order of their ids.
    pub vehicles: Vec<Vehicle>,
    /// The roadside units, whose ids follow those of the vehicles from `first_unit` on.
    pub units: Vec<Track>,
    pub first_unit: NodeId,
    pub reaches: Reaches,
    /// The time in the tracks at which the measured time, and so the first snapshot, starts.
    pub start_s: f64,
    /// One for each recorded second.
    pub snapshots: Vec<Snapshot>,
    /// In the order of the study's.
    pub protocols: Vec<ProtocolPlayback>,
    /// For each scheme of the hazard, its first warnings.
    pub spreads: Vec<Vec<Spread>>,
    /// Of a channel that carries the awareness messages alone. Empty if they are off.
    pub awareness_load: Vec<LoadCell>,
}

pub struct Vehicle {
    pub node: Option<NodeId>,
    pub track: Track,
}

pub struct ProtocolPlayback {
    pub recording: Recording,
    /// For each recorded second. Empty if its nodes hold none.
    pub beliefs: Vec<BeliefSnapshot>,
    /// Of all seeds, or an even sample of them.
    pub losses: Vec<(LossCause, Point)>,
}

pub(crate) fn sample_of_losses(all: impl Iterator<Item = (LossCause, Point)> + Clone) -> Vec<(LossCause, Point)> {
    all.clone().step_by(all.count().div_ceil(MOST_LOSSES).max(1)).collect()
}

pub(crate) fn recorded_seconds(vehicles_at_once: usize) -> usize {
    (MOST_VEHICLE_SECONDS / vehicles_at_once.max(1)).clamp(1, MOST_SECONDS)
}

/// Copies the recorded time of each track. `node_tracks` holds the index of each node's track, in rising order.
pub(crate) fn vehicles(tracks: &[Track], node_tracks: &[usize], start_s: f64, length_s: f64) -> Vec<Vehicle> {
    let end_s = start_s + length_s + Scenario::DRAIN_S;
    let shown = tracks.iter().enumerate().filter(|(_, track)| track.exists_within(start_s - 1.0, end_s));
    let vehicle = |(index, track): (usize, &Track)| {
        let mut track = track.clone();
        track.cut_to(start_s - 1.0, end_s);
        track.legs.iter_mut().for_each(Vec::shrink_to_fit);
        Vehicle { node: node_tracks.binary_search(&index).ok().map(NodeId::new), track }
    };
    let mut vehicles: Vec<Vehicle> = shown.map(vehicle).collect();
    vehicles.sort_by_key(|vehicle| vehicle.node);
    vehicles
}

impl Playback {
    /// Of no time and no vehicle, on an open plane.
    pub fn empty() -> Self {
        let (links, first_unit) = (Arc::new(Links::new(Arc::default(), Default::default())), NodeId(0));
        let (vehicles, units, snapshots, protocols, spreads, awareness_load) = Default::default();
        let reaches = Reaches::new(&links, first_unit, &[]);
        Self {
            links,
            vehicles,
            units,
            first_unit,
            reaches,
            start_s: 0.0,
            snapshots,
            protocols,
            spreads,
            awareness_load,
        }
    }

    /// A time of the simulation as one of the recording.
    pub fn time_s(&self, time: Nanos) -> f64 {
        time as f64 / 1e9 - self.start_s
    }

    /// The index of the snapshot that holds at a time of the recording.
    pub fn second_at(&self, time_s: f64) -> usize {
        (time_s as usize).min(self.snapshots.len().saturating_sub(1))
    }

    pub fn track(&self, node: NodeId) -> Option<&Track> {
        if node >= self.first_unit {
            return self.units.get(node.index() - self.first_unit.index());
        }
        Some(&self.vehicles[self.vehicles.binary_search_by_key(&Some(node), |vehicle| vehicle.node).ok()?].track)
    }

    pub fn place(&self, node: NodeId, time_s: f64) -> Option<Place> {
        Some(self.track(node)?.at(self.start_s + time_s)?.place)
    }

    /// The runs of recorded seconds in which a street is down.
    pub fn outages(&self, street: StreetId) -> Vec<Range<usize>> {
        let is_up = |snapshot: &Snapshot| snapshot.up[street.index()];
        let runs = self.snapshots.chunk_by(|one, next| is_up(one) == is_up(next));
        let spans =
            runs.scan(0, |start, run| Some((std::mem::replace(start, *start + run.len())..*start, is_up(&run[0]))));
        spans.filter(|(_, is_up)| !is_up).map(|(span, _)| span).collect()
    }

    /// The links of one second that have an end within `bounds`, or `None` if more than `most_nodes` are there.
    pub fn links_within(&self, second: usize, bounds: Bounds, most_nodes: usize) -> Option<Vec<[NodeId; 2]>> {
        let mut positions = Positions::new(self.links.range_m());
        let members = self.snapshots.get(second)?.members.iter();
        let places = members.filter_map(|member| Some((member.node, self.place(member.node, second as f64)?)));
        positions.update(places);
        let inside = || positions.present().filter(|(_, place)| bounds.contains(place.position));
        if inside().count() > most_nodes {
            return None;
        }
        let mut pairs = Vec::new();
        for (node, place) in inside() {
            let viewpoint = self.links.seen_from(place);
            let is_new_link = |other: &NodeId| {
                let to = positions.place(*other).filter(|to| *other > node || !bounds.contains(to.position));
                to.is_some_and(|to| self.reaches.are_linked((&viewpoint, Some(node)), (to, *other)))
            };
            let near = self.reaches.near(&positions, (place.position, Some(node)));
            pairs.extend(near.filter(is_new_link).map(|other| [node, other]));
        }
        Some(pairs)
    }
}
