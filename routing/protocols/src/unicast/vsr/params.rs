//! VSR's parameters.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::api::parameters::{choice, in_use};
use crate::shared::{flooding, send_buffer};
use crate::{Field, Form, Parameters};

choice! {
    /// How a node learns that its next hop has a packet (Martin 2005, §4.2.2.4).
    Acknowledgement {
        /// The MAC reports a frame that was never acknowledged.
        Mac,
        /// It overhears the packet being passed on. Only the destination answers.
        Passive,
        /// Every hop answers with a message of its own.
        Active,
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Vsr")]
pub struct Params {
    pub form: Form,
    pub backbone_hops: u32,
    pub cluster_hops: u32,
    pub hello_interval_s: f64,
    pub leader_interval_s: f64,
    pub missed_leader_hellos: u32,
    pub reconnect_tries: u32,
    pub election_ms: f64,
    pub best_degree: u32,
    pub acknowledgement: Acknowledgement,
    pub ack_timeout_ms: f64,
    pub retransmissions: u32,
    pub avoided_hops: u32,
    pub route_lifetime_s: f64,
    pub request_retries: u32,
    pub jitter_ms: f64,
    pub duplicates: u32,
    pub buffer_packets: u32,
}

impl Default for Params {
    fn default() -> Self {
        Self {
            form: Form::Extended,
            backbone_hops: 2,
            cluster_hops: 3,
            hello_interval_s: 2.0,
            leader_interval_s: 1.0,
            missed_leader_hellos: 2,
            reconnect_tries: 3,
            election_ms: 250.0,
            best_degree: 10,
            acknowledgement: Acknowledgement::Mac,
            ack_timeout_ms: 50.0,
            retransmissions: 2,
            avoided_hops: 8,
            route_lifetime_s: 3.0,
            request_retries: 5,
            jitter_ms: flooding::DEFAULT_JITTER_MS,
            duplicates: 3,
            buffer_packets: send_buffer::DEFAULT_PACKETS,
        }
    }
}

impl Params {
    /// How many of its last hops a packet lists.
    pub(super) fn trail_hops(&self) -> usize {
        if self.form == Form::Extended { self.avoided_hops as usize } else { 0 }
    }

    /// How many overheard copies keep a node from relaying. With 0 it always does.
    pub(super) fn silencing_copies(&self) -> u32 {
        if self.form == Form::Extended { self.duplicates } else { 0 }
    }

    pub(super) fn steps(&self, count: u32) -> Duration {
        Duration::from_secs_f64(1e-3 * self.election_ms) * count
    }

    pub(super) fn leader_intervals(&self, count: f64) -> Duration {
        Duration::from_secs_f64(self.leader_interval_s * count)
    }

    /// What a hello says outlasts the loss of the next one.
    pub(super) fn hello_lifetime_s(&self) -> f64 {
        2.25 * self.hello_interval_s
    }

    /// How many hops of the backbone a dominator may be from its clusterhead.
    pub(super) fn head_reach(&self) -> u32 {
        self.cluster_hops.saturating_sub(self.backbone_hops)
    }
}

impl Parameters for Params {
    fn extensions(&self) -> Vec<&'static str> {
        in_use([
            (self.trail_hops() > 0, "a packet avoids its last hops"),
            (self.silencing_copies() > 0, "a vehicle that hears others relay a hello stays silent"),
        ])
    }

    fn fields(&mut self) -> Vec<Field<'_>> {
        let (form, least_hops) = (self.form, self.backbone_hops.min(8));
        let mut fields = vec![
            self.form.field(),
            Field::count("backbone_hops", &mut self.backbone_hops, 1..=4, "No vehicle is farther from the backbone."),
            Field::count(
                "cluster_hops",
                &mut self.cluster_hops,
                least_hops..=8,
                "No vehicle is farther from its clusterhead.",
            ),
            Field::number(
                "hello_interval_s",
                &mut self.hello_interval_s,
                0.25..=60.0,
                "The time between a vehicle's hellos to its cluster.",
            ),
            Field::number(
                "leader_interval_s",
                &mut self.leader_interval_s,
                0.25..=60.0,
                "The time between the hellos of the leader, and of each clusterhead.",
            ),
            Field::count(
                "missed_leader_hellos",
                &mut self.missed_leader_hellos,
                1..=10,
                "A dominator that misses so many is cut off.",
            ),
            Field::count(
                "reconnect_tries",
                &mut self.reconnect_tries,
                1..=10,
                "After so many it takes its part of the backbone down.",
            ),
            Field::number(
                "election_ms",
                &mut self.election_ms,
                50.0..=5000.0,
                "The time that each step of an election takes.",
            ),
            Field::count(
                "best_degree",
                &mut self.best_degree,
                1..=200,
                "Elections favour a vehicle with about so many neighbours.",
            ),
            Field::choice(
                "acknowledgement",
                &mut self.acknowledgement,
                "How a vehicle learns that the next has the packet.",
            ),
            Field::number(
                "ack_timeout_ms",
                &mut self.ack_timeout_ms,
                1.0..=1000.0,
                "How long it waits for that, unless the MAC tells.",
            ),
            Field::count(
                "retransmissions",
                &mut self.retransmissions,
                0..=10,
                "How often it then tries again before it takes another way.",
            ),
            Field::count(
                "avoided_hops",
                &mut self.avoided_hops,
                0..=32,
                "An extension: a packet lists so many of its last hops, and is not sent to them again.",
            ),
            Field::number(
                "route_lifetime_s",
                &mut self.route_lifetime_s,
                0.1..=600.0,
                "How long a source uses a route of clusters.",
            ),
            Field::count("request_retries", &mut self.request_retries, 0..=20, "How often a request is repeated."),
            flooding::jitter_field(&mut self.jitter_ms),
            flooding::duplicates_field(&mut self.duplicates),
            send_buffer::field(&mut self.buffer_packets),
        ];
        fields.retain(|field| form == Form::Extended || !["avoided_hops", "duplicates"].contains(&field.key));
        fields
    }
}
