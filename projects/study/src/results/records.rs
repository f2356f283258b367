//! Each run and each packet, for those who do their own statistics.

use serde::{Deserialize, Serialize};
use streetlink_mapdata::Point;

use super::LossCause;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Records {
    /// Those of the study as it stands, and then those of its sweep.
    pub runs: Vec<Run>,
    /// Of the study as it stands.
    pub packets: Vec<SentPacket>,
}

/// One protocol in one seed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Run {
    /// `None` for the study as it stands.
    pub sweep_value: Option<f64>,
    pub units: usize,
    pub protocol: String,
    pub seed: u32,
    pub sent: u64,
    pub reachable: u64,
    pub delivered: u64,
    /// The share of the reachable packets that were delivered. `None` too in results of Streetlink 0.1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub delivered_of_reachable: Option<f64>,
    pub duplicates: u64,
    pub hops: Option<f64>,
    pub delay_ms: Option<f64>,
    pub bytes_on_air: u64,
    /// In the order of [`LossCause::LIST`]. Results of Streetlink 0.1 have only the first eight.
    pub losses: Vec<u64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SentPacket {
    pub seed: u32,
    /// From the end of the warm-up.
    pub time_s: f64,
    pub source: String,
    pub destination: String,
    pub distance_m: Option<f64>,
    pub reachable: bool,
    /// By protocol.
    pub fates: Vec<PacketFate>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum PacketFate {
    /// Its hops, and its delay in milliseconds.
    Delivered(u32, f64),
    Lost(LossCause, Point),
}

impl Records {
    pub fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }
}
