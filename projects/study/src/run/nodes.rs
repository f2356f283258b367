//! The nodes of one seed: which of its vehicles take part, the roadside units, and the flows between them.

use std::sync::Arc;

use streetlink_mapdata::NodeId;
use streetlink_radio::Links;
use streetlink_sim::{Flow, Scenario};
use streetlink_traffic::Track;

use crate::{Flows, Inputs};

pub(super) struct Nodes<'a> {
    inputs: &'a Inputs,
    seed: u32,
    pub(super) links: Arc<Links>,
    pub(super) tracks: Arc<Vec<Track>>,
    /// By track.
    pub(super) equipped: Vec<bool>,
    /// The index of each vehicle node's track, in rising order.
    pub(super) node_tracks: Vec<usize>,
    pub(super) units: Vec<Track>,
    pub(super) unit_gains_db: Vec<f64>,
}

impl<'a> Nodes<'a> {
    pub(super) fn new(inputs: &'a Inputs, links: &Links, tracks: Arc<Vec<Track>>, seed: u32) -> Self {
        let mut equipped = inputs.equip(tracks.len(), seed);
        let mut is_listed = vec![false; tracks.len()];
        for end in inputs.listed_flows.iter().flat_map(|flow| [flow.source, flow.destination]) {
            (equipped[end.index()], is_listed[end.index()]) = (true, true);
        }
        let takes_part = |&index: &usize| {
            is_listed[index] || equipped[index] && tracks[index].exists_within(0.0, inputs.study.traffic_s())
        };
        let node_tracks = (0..tracks.len()).filter(takes_part).collect();
        let units = inputs.units.iter().map(|unit| Track::parked(&unit.name, unit.position)).collect();
        Self {
            inputs,
            seed,
            links: links
                .for_seed(seed)
                .with_unit_broadcast(inputs.study.roadside.broadcast)
                .with_backhaul(inputs.study.roadside.backhaul)
                .into(),
            tracks,
            equipped,
            node_tracks,
            units,
            unit_gains_db: inputs.unit_gains_db(),
        }
    }

    pub(super) fn scenario(&self) -> Scenario<'_> {
        let study = &self.inputs.study;
        Scenario {
            links: &self.links,
            nodes: self.node_tracks.iter().map(|&index| &self.tracks[index]).chain(&self.units).collect(),
            unit_gains_db: &self.unit_gains_db,
            warmup_s: study.warmup_s,
            duration_s: study.duration_s,
            hop_limit: study.hop_limit,
            awareness: study.awareness,
            seed: self.seed,
        }
    }

    pub(super) fn flows(&self, scenario: &Scenario<'_>) -> Vec<Flow> {
        let node = |track: NodeId| NodeId::new(self.node_tracks.partition_point(|&index| index < track.index()));
        let listed = |flow: &Flow| Flow { source: node(flow.source), destination: node(flow.destination), ..*flow };
        match &self.inputs.study.flows {
            Flows::Random(random) => random.draw(scenario),
            Flows::Between(placed) => placed.draw(scenario),
            Flows::ToRoadside(flows) => flows.draw(scenario),
            Flows::Off | Flows::File(_) => self.inputs.listed_flows.iter().map(listed).collect(),
        }
    }
}
