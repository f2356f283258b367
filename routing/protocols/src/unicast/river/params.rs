//! RIVER's parameters. Every feature that its evaluation turns off is a switch.

use serde::{Deserialize, Serialize};

use super::reliability::Millis;
use crate::api::parameters::{choice, in_use};
use crate::shared::{anchors, beaconing};
use crate::{Field, Parameters};

choice! {
    /// When a route is worked out again on the way (§3.5.3).
    Rerouting {
        /// Where it has a gap.
        Recovery,
        /// At each junction, if a clearly better one is known there.
        Recalculation,
        Both,
        Neither,
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "River")]
pub struct Params {
    pub rerouting: Rerouting,
    pub probes: bool,
    pub probe_interval_s: f64,
    pub eavesdropping: bool,
    pub weighted_routes: bool,
    pub beacon_edges: u32,
    pub probe_edges: u32,
    pub data_edges: u32,
    pub reliability_default_s: f64,
    pub waiting_multiplier: f64,
    pub weigh_by_length: bool,
    pub vertex_range_m: f64,
    pub past_anchor: bool,
    pub beyond_anchor: bool,
    pub beacon_interval_s: f64,
    pub expiry_intervals: f64,
    pub mac_callback: bool,
    pub link_margin_db: f64,
    pub implicit_beacons: bool,
}

impl Default for Params {
    fn default() -> Self {
        Self {
            rerouting: Rerouting::Recovery,
            probes: true,
            probe_interval_s: 2.0,
            eavesdropping: true,
            weighted_routes: true,
            beacon_edges: 8,
            probe_edges: 8,
            data_edges: 8,
            reliability_default_s: 10.0,
            waiting_multiplier: 2.0,
            weigh_by_length: true,
            vertex_range_m: anchors::DEFAULT_VERTEX_RANGE_M,
            past_anchor: true,
            beyond_anchor: true,
            beacon_interval_s: beaconing::DEFAULT_INTERVAL_S,
            expiry_intervals: beaconing::DEFAULT_EXPIRY_INTERVALS,
            mac_callback: true,
            link_margin_db: 0.0,
            implicit_beacons: true,
        }
    }
}

impl Params {
    pub(super) fn default_ms(&self) -> Millis {
        (1000.0 * self.reliability_default_s) as Millis
    }
}

impl Parameters for Params {
    fn fields(&mut self) -> Vec<Field<'_>> {
        let mut fields = vec![
            Field::choice(
                "rerouting",
                &mut self.rerouting,
                "When a route is worked out again: at a gap, at each junction, both or never.",
            ),
            Field::switch("probes", &mut self.probes, "Vehicles at junctions test the streets that meet there."),
            Field::number(
                "probe_interval_s",
                &mut self.probe_interval_s,
                0.1..=60.0,
                "The mean time between a vehicle's probes, and the age at which news needs one.",
            ),
            Field::switch(
                "eavesdropping",
                &mut self.eavesdropping,
                "Learn from messages that are addressed to others.",
            ),
            Field::switch(
                "weighted_routes",
                &mut self.weighted_routes,
                "A route carries the rating of each of its streets.",
            ),
            Field::count("beacon_edges", &mut self.beacon_edges, 0..=100, "The longest known-edge list in a beacon."),
            Field::count("probe_edges", &mut self.probe_edges, 0..=100, "The longest known-edge list in a probe."),
            Field::count("data_edges", &mut self.data_edges, 0..=100, "The longest known-edge list in a data message."),
            // The 14-bit relative age holds 16.383 s.
            Field::number(
                "reliability_default_s",
                &mut self.reliability_default_s,
                0.5..=16.0,
                "How long news of a street lasts, and the rating of one with none.",
            ),
            Field::number(
                "waiting_multiplier",
                &mut self.waiting_multiplier,
                0.0..=100.0,
                "How fast unanswered probes spoil a rating.",
            ),
            Field::switch(
                "weigh_by_length",
                &mut self.weigh_by_length,
                "A rating counts in proportion to the length of its street.",
            ),
        ];
        fields.extend(anchors::fields(&mut self.vertex_range_m, &mut self.past_anchor, &mut self.beyond_anchor));
        fields.extend(beaconing::fields(
            &mut self.beacon_interval_s,
            &mut self.expiry_intervals,
            &mut self.mac_callback,
            &mut self.link_margin_db,
        ));
        fields.push(beaconing::implicit_field(&mut self.implicit_beacons));
        fields
    }

    fn extensions(&self) -> Vec<&'static str> {
        in_use([beaconing::link_rule(self.link_margin_db)])
    }
}
