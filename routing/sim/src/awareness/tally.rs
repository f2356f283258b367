//! What is counted of the awareness messages of one run.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use streetlink_mapdata::Point;
use streetlink_radio::Hearing;

use crate::LoadCell;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct AwarenessTally {
    /// By distance bin: the nodes that were that far from the sender of a message.
    pub offered: Vec<u64>,
    /// By distance bin: those of them that received it.
    pub received: Vec<u64>,
    pub busy_s: f64,
    /// The time that nodes existed, summed over them.
    pub node_s: f64,
    /// Empty unless the run is recorded.
    #[serde(skip)]
    pub load: Vec<LoadCell>,
    /// Under 802.11p with congestion control, the busy ratio that this measures.
    #[serde(default)]
    pub controlled_busy_ratio: Option<f64>,
    /// Both are `None` if there are no such messages, and in runs that Streetlink 0.1 stored.
    #[serde(default)]
    pub of_vehicles: Option<MessageTally>,
    #[serde(default)]
    pub of_units: Option<MessageTally>,
}

/// The messages of one kind of sender. Five counts are in the order of [`Hearing::ALL`].
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct MessageTally {
    /// Those that were generated, with their bytes, and the time that their senders existed.
    pub messages: u64,
    pub bytes: u64,
    pub sender_s: f64,
    /// In bins of [`crate::FINE_BIN_M`].
    pub by_distance: Vec<[u64; 5]>,
    /// This and the rest are of the receivers within [`crate::Measuring::within_m`].
    pub near: [u64; 5],
    /// Between two messages of one sender that one receiver got: the inter-packet gap (IPG).
    pub gaps: Histogram,
    /// From generating a message to receiving it.
    pub latencies: Histogram,
    pub cells: Vec<ReceptionCell>,
}

impl MessageTally {
    /// In bins of [`crate::BIN_M`], the nodes that were offered a message and those that received it.
    pub fn coarse_bins(&self) -> Vec<(u64, u64)> {
        let bin = |fine: &[[u64; 5]]| {
            (fine.iter().flatten().sum(), fine.iter().map(|counts| counts[Hearing::Received as usize]).sum())
        };
        self.by_distance.chunks(2).map(bin).collect()
    }
}

/// The messages that were sent from one square of the map.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ReceptionCell {
    /// The mean position of their senders.
    pub centre: Point,
    pub offered: u64,
    pub received: u64,
}

/// What became of the broadcasts of one unit at the vehicles in one small square.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct UnitHearing {
    /// Its place among the units.
    pub unit: usize,
    pub centre: Point,
    /// In the order of [`Hearing::ALL`].
    pub counts: [u64; 5],
}

/// Counts of durations, by their rounded number of microseconds.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Histogram(pub BTreeMap<u64, u64>);

impl Histogram {
    pub fn add(&mut self, other: &Self) {
        other.0.iter().for_each(|(micros, count)| *self.0.entry(*micros).or_default() += count);
    }

    /// From the 0th to the 100th. There are none if it is empty.
    pub fn percentiles_ms(&self) -> Vec<f64> {
        (0..=100).filter_map(|percent| self.percentile_ms(f64::from(percent) / 100.0)).collect()
    }

    /// The least duration that at least this share do not exceed.
    pub fn percentile_ms(&self, share: f64) -> Option<f64> {
        let (rank, mut passed) = (share * self.0.values().sum::<u64>() as f64, 0);
        let is_reached = |(_, count): &(&u64, &u64)| {
            passed += **count;
            passed as f64 >= rank
        };
        self.0.iter().find(is_reached).map(|(micros, _)| *micros as f64 / 1000.0)
    }
}
