//! DSR's parameters.

use serde::{Deserialize, Serialize};

use crate::shared::{flooding, send_buffer};
use crate::{Field, Parameters};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Dsr")]
pub struct Params {
    pub cache_timeout_s: f64,
    pub cache_routes: u32,
    pub overhearing: bool,
    pub cached_replies: bool,
    pub neighbours_first: bool,
    pub salvages: u32,
    pub max_hops: u32,
    pub request_retries: u32,
    pub jitter_ms: f64,
    pub buffer_packets: u32,
}

impl Default for Params {
    fn default() -> Self {
        Self {
            cache_timeout_s: 3.0,
            cache_routes: 64,
            overhearing: true,
            cached_replies: true,
            neighbours_first: true,
            salvages: 15,
            max_hops: 32,
            request_retries: 3,
            jitter_ms: flooding::DEFAULT_JITTER_MS,
            buffer_packets: send_buffer::DEFAULT_PACKETS,
        }
    }
}

impl Parameters for Params {
    fn fields(&mut self) -> Vec<Field<'_>> {
        vec![
            Field::number(
                "cache_timeout_s",
                &mut self.cache_timeout_s,
                0.1..=3600.0,
                "A route that is not seen in use for so long is forgotten.",
            ),
            Field::count("cache_routes", &mut self.cache_routes, 1..=1000, "The routes that a vehicle can keep."),
            Field::switch(
                "overhearing",
                &mut self.overhearing,
                "Learn routes, short cuts and errors from messages for others.",
            ),
            Field::switch(
                "cached_replies",
                &mut self.cached_replies,
                "A vehicle that knows a route answers for the destination.",
            ),
            Field::switch(
                "neighbours_first",
                &mut self.neighbours_first,
                "The first request goes to the neighbours alone.",
            ),
            Field::count(
                "salvages",
                &mut self.salvages,
                0..=15,
                "How often a packet whose link breaks may take another cached route.",
            ),
            Field::count("max_hops", &mut self.max_hops, 1..=62, "The longest route."),
            Field::count(
                "request_retries",
                &mut self.request_retries,
                0..=8,
                "How often a flood is repeated, each time after twice the wait.",
            ),
            flooding::jitter_field(&mut self.jitter_ms),
            send_buffer::field(&mut self.buffer_packets),
        ]
    }
}
