//! The books of one protocol in one scenario: the fate of every packet, and all that was sent for them.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::frame_kind::FrameKind;
use crate::{BeliefTally, PacketRecord, Recording};

/// What one protocol did in one scenario.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Books {
    pub packets: Vec<PacketRecord>,
    /// By kind of message, with the MAC's framing and retries.
    #[serde(deserialize_with = "crate::frame_kind::counts")]
    pub bytes_on_air: BTreeMap<&'static str, u64>,
    /// How often a node judged whether it was at a junction, by `[the map says so][the node said so]`.
    pub junction_judgements: [[u64; 2]; 2],
    /// `None` for a protocol whose nodes hold no beliefs.
    pub beliefs: Option<BeliefTally>,
    /// `None` unless the truth has snapshots.
    #[serde(skip)]
    pub recording: Option<Recording>,
    /// By kind of message, with the MAC's retries.
    #[serde(deserialize_with = "crate::frame_kind::counts")]
    pub frames_on_air: BTreeMap<&'static str, u64>,
    /// The measured time that nodes have existed, summed over them.
    pub node_s: f64,
    pub next_hops: HopTally,
    /// If packets are answered, each reply with the index of its request.
    pub replies: Vec<(usize, PacketRecord)>,
    /// `None` unless the protocol asks a location service that uses the channel.
    pub location: Option<LocationTally>,
}

impl Books {
    /// The routing overhead in frames: all but those with a payload and the link layer's acknowledgements.
    pub fn control_frames(&self) -> u64 {
        sum_of(&self.frames_on_air, |kind| matches!(kind, FrameKind::Control(_) | FrameKind::Location(_)))
    }

    /// The location service's part of the bytes on air.
    pub fn location_bytes(&self) -> u64 {
        sum_of(&self.bytes_on_air, |kind| matches!(kind, FrameKind::Location(_)))
    }
}

fn sum_of(counts: &BTreeMap<&'static str, u64>, is_wanted: fn(FrameKind) -> bool) -> u64 {
    counts.iter().filter(|(name, _)| is_wanted(FrameKind::named(name))).map(|(_, count)| count).sum()
}

/// The next hops that nodes have chosen, held against the truth.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct HopTally {
    pub chosen: u64,
    pub out_of_reach: u64,
    /// Those that still existed, and the sum of the errors in their positions.
    pub measured: u64,
    pub error_m: f64,
}

/// What a location service did in one run.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct LocationTally {
    pub lookups: u64,
    /// Of each lookup that was answered.
    pub delays_ms: Vec<f64>,
    /// The reachable packets that needed a position, and those of them that got one.
    pub asked_reachable: u64,
    pub located_reachable: u64,
    /// How far the destination of each packet was from its target when it set off.
    pub errors_m: Vec<f64>,
}
