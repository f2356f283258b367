//! STAR's parameters. The summary in Bernsen 2011 gives none of their values.

use serde::{Deserialize, Serialize};

use crate::api::parameters::in_use;
use crate::shared::{anchors, beaconing};
use crate::{Field, Parameters};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Star")]
pub struct Params {
    pub sparse_neighbours: u32,
    pub dense_neighbours: u32,
    pub persistence_beacons: u32,
    pub report_lifetime_s: f64,
    pub report_hops: u32,
    pub beacon_reports: u32,
    pub route_anchors: u32,
    pub vertex_range_m: f64,
    pub past_anchor: bool,
    pub beyond_anchor: bool,
    pub beacon_interval_s: f64,
    pub expiry_intervals: f64,
    pub mac_callback: bool,
    pub link_margin_db: f64,
}

impl Default for Params {
    fn default() -> Self {
        Self {
            sparse_neighbours: 0,
            dense_neighbours: 4,
            persistence_beacons: 3,
            report_lifetime_s: 10.0,
            report_hops: 5,
            // That makes a full beacon six times the size of GPSR's, as §2.3.4 reports.
            beacon_reports: 8,
            route_anchors: 5,
            vertex_range_m: anchors::DEFAULT_VERTEX_RANGE_M,
            past_anchor: false,
            beyond_anchor: false,
            beacon_interval_s: beaconing::DEFAULT_INTERVAL_S,
            expiry_intervals: beaconing::DEFAULT_EXPIRY_INTERVALS,
            mac_callback: true,
            link_margin_db: 0.0,
        }
    }
}

impl Parameters for Params {
    fn fields(&mut self) -> Vec<Field<'_>> {
        let least_dense = self.sparse_neighbours.min(999) + 1;
        let mut fields = vec![
            Field::count(
                "sparse_neighbours",
                &mut self.sparse_neighbours,
                0..=999,
                "A direction with at most so many neighbours is sparse.",
            ),
            Field::count(
                "dense_neighbours",
                &mut self.dense_neighbours,
                least_dense..=1000,
                "A direction with at least so many neighbours is dense.",
            ),
            Field::count(
                "persistence_beacons",
                &mut self.persistence_beacons,
                1..=100,
                "A direction is reported once it has been sparse, or dense, at so many beacons in a row.",
            ),
            Field::number(
                "report_lifetime_s",
                &mut self.report_lifetime_s,
                0.5..=120.0,
                "How long a report stays in the traffic tables.",
            ),
            Field::count("report_hops", &mut self.report_hops, 0..=15, "How many hops a report spreads."),
            Field::count("beacon_reports", &mut self.beacon_reports, 0..=100, "The most reports in a beacon."),
            Field::count(
                "route_anchors",
                &mut self.route_anchors,
                1..=100,
                "The anchor points in a packet. At the last, the route is worked out again.",
            ),
        ];
        fields.extend(anchors::fields(&mut self.vertex_range_m, &mut self.past_anchor, &mut self.beyond_anchor));
        fields.extend(beaconing::fields(
            &mut self.beacon_interval_s,
            &mut self.expiry_intervals,
            &mut self.mac_callback,
            &mut self.link_margin_db,
        ));
        fields
    }

    fn extensions(&self) -> Vec<&'static str> {
        in_use([
            (self.past_anchor || self.beyond_anchor, "it passes anchors by RIVER's optimisations"),
            beaconing::link_rule(self.link_margin_db),
        ])
    }
}
