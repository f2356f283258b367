//! AODV's parameters, with the defaults of RFC 3561, section 10.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::api::parameters::choice;
use crate::shared::send_buffer;
use crate::{Field, Parameters};

choice! {
    /// How a node learns that its next hop has gone (Martin 2005, §3.4.1).
    LinkCheck {
        /// The MAC reports a frame that was never acknowledged.
        Mac,
        /// The next hop stays silent, and does not answer a request either.
        Passive,
        /// Only missing hellos tell, if there are hellos.
        Off,
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Aodv")]
pub struct Params {
    pub hello: bool,
    pub hello_interval_s: f64,
    pub allowed_hello_loss: u32,
    pub link_check: LinkCheck,
    pub active_route_timeout_s: f64,
    pub node_traversal_ms: f64,
    pub net_diameter: u32,
    pub ttl_start: u32,
    pub ttl_increment: u32,
    pub ttl_threshold: u32,
    pub request_retries: u32,
    pub destination_only: bool,
    pub gratuitous_reply: bool,
    pub reply_ack: bool,
    pub local_repair: bool,
    pub jitter_ms: f64,
    pub buffer_packets: u32,
}

impl Default for Params {
    fn default() -> Self {
        Self {
            hello: false,
            hello_interval_s: 1.0,
            allowed_hello_loss: 2,
            link_check: LinkCheck::Mac,
            active_route_timeout_s: 3.0,
            node_traversal_ms: 40.0,
            net_diameter: 35,
            ttl_start: 1,
            ttl_increment: 2,
            ttl_threshold: 7,
            request_retries: 2,
            destination_only: false,
            gratuitous_reply: false,
            reply_ack: false,
            local_repair: false,
            jitter_ms: 10.0,
            buffer_packets: send_buffer::DEFAULT_PACKETS,
        }
    }
}

impl Params {
    pub(super) fn active_route_timeout(&self) -> Duration {
        Duration::from_secs_f64(self.active_route_timeout_s)
    }

    /// There and back over so many hops.
    pub(super) fn round_trip(&self, hops: u32) -> Duration {
        Duration::from_secs_f64(2e-3 * self.node_traversal_ms * f64::from(hops))
    }

    /// RING_TRAVERSAL_TIME, with its TIMEOUT_BUFFER of 2.
    pub(super) fn ring_traversal(&self, ttl: u32) -> Duration {
        self.round_trip(ttl + 2)
    }

    pub(super) fn next_hop_wait(&self) -> Duration {
        Duration::from_secs_f64(1e-3 * (self.node_traversal_ms + 10.0))
    }

    pub(super) fn hello_lifetime(&self) -> Duration {
        Duration::from_secs_f64(self.hello_interval_s * f64::from(self.allowed_hello_loss))
    }

    pub(super) fn delete_period(&self) -> Duration {
        Duration::from_secs_f64(5.0 * self.active_route_timeout_s.max(self.hello_interval_s))
    }
}

impl Parameters for Params {
    fn fields(&mut self) -> Vec<Field<'_>> {
        vec![
            Field::switch("hello", &mut self.hello, "Every vehicle says hello unless it has broadcast lately."),
            Field::number("hello_interval_s", &mut self.hello_interval_s, 0.05..=60.0, "The time between hellos."),
            Field::count(
                "allowed_hello_loss",
                &mut self.allowed_hello_loss,
                1..=20,
                "A link is broken after so many intervals of silence.",
            ),
            Field::choice("link_check", &mut self.link_check, "How else a broken link is noticed."),
            Field::number(
                "active_route_timeout_s",
                &mut self.active_route_timeout_s,
                0.1..=600.0,
                "A route that is not used for so long expires.",
            ),
            Field::number(
                "node_traversal_ms",
                &mut self.node_traversal_ms,
                1.0..=1000.0,
                "The time allowed for one hop, which sets all waits for a reply.",
            ),
            Field::count("net_diameter", &mut self.net_diameter, 1..=255, "The hops of the widest search."),
            Field::count("ttl_start", &mut self.ttl_start, 1..=255, "The hops of the first ring."),
            Field::count("ttl_increment", &mut self.ttl_increment, 1..=255, "How much wider each further ring is."),
            Field::count(
                "ttl_threshold",
                &mut self.ttl_threshold,
                0..=255,
                "The widest ring. 0 searches the whole network at once.",
            ),
            Field::count(
                "request_retries",
                &mut self.request_retries,
                0..=8,
                "How often the widest search is repeated.",
            ),
            Field::switch("destination_only", &mut self.destination_only, "Only the destination may answer a request."),
            Field::switch(
                "gratuitous_reply",
                &mut self.gratuitous_reply,
                "A vehicle that answers for the destination also gives it the way back.",
            ),
            Field::switch(
                "reply_ack",
                &mut self.reply_ack,
                "Each hop of a reply is acknowledged by a message of its own.",
            ),
            Field::switch(
                "local_repair",
                &mut self.local_repair,
                "A vehicle near the destination searches anew when its link breaks.",
            ),
            Field::number(
                "jitter_ms",
                &mut self.jitter_ms,
                0.0..=1000.0,
                "A request waits up to this long, so that neighbours do not collide.",
            ),
            send_buffer::field(&mut self.buffer_packets),
        ]
    }
}
