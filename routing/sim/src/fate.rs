//! What became of a packet: it was delivered, or it was lost with one cause and at one place.

use serde::{Deserialize, Serialize};
use streetlink_mapdata::Point;
use streetlink_radio::Nanos;

use crate::PlannedPacket;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum LossCause {
    NoPath,
    LocalMaximum,
    StaleNeighbour,
    Channel,
    Queue,
    HopLimit,
    NoRoute,
    DestinationLeft,
    Loop,
    Suppressed,
    VehicleLeft,
    OutOfTime,
    NotCarried,
}

impl LossCause {
    /// Every cause, in the order of their numbers. New ones are added at the end.
    pub const LIST: &'static [Self] = &[
        Self::NoPath,
        Self::LocalMaximum,
        Self::StaleNeighbour,
        Self::Channel,
        Self::Queue,
        Self::HopLimit,
        Self::NoRoute,
        Self::DestinationLeft,
        Self::Loop,
        Self::Suppressed,
        Self::VehicleLeft,
        Self::OutOfTime,
        Self::NotCarried,
    ];

    #[deprecated = "it has only the causes of Streetlink 0.1; use `LIST`"]
    pub const ALL: [Self; 8] = [
        Self::NoPath,
        Self::LocalMaximum,
        Self::StaleNeighbour,
        Self::Channel,
        Self::Queue,
        Self::HopLimit,
        Self::NoRoute,
        Self::DestinationLeft,
    ];

    pub fn title(self) -> &'static str {
        self.words().0
    }

    pub fn meaning(self) -> &'static str {
        self.words().1
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::NoPath => (
                "No path existed",
                "No chain of equipped vehicles joined the two ends at sending, or within the deadline if there is one.",
            ),
            Self::LocalMaximum => (
                "Local maximum",
                "A path existed, but the packet got stuck with no vehicle farther along its way to take it.",
            ),
            Self::StaleNeighbour => {
                ("Stale neighbour", "The chosen next vehicle was out of reach, or one in reach was not yet known.")
            }
            Self::Channel => {
                ("Channel", "Interference or fading spoiled a frame between vehicles in reach of each other.")
            }
            Self::Queue => ("Queue", "A queue or a buffer was full, or the run ended with the packet still in it."),
            Self::HopLimit => ("Hop limit", "The packet used up its hops without circling."),
            Self::NoRoute => {
                ("No route", "The protocol found no route, or the location service no position that was still good.")
            }
            Self::DestinationLeft => ("Destination left", "The destination had ended its trip or switched off."),
            Self::Loop => ("Loop", "The packet circled: it came back to a hop that it had taken, and was no nearer."),
            Self::Suppressed => (
                "Taken for a duplicate",
                "The last vehicle that held the packet left it to another, which had dealt with an earlier copy.",
            ),
            Self::VehicleLeft => ("Vehicle left", "The vehicle that held the packet ended its trip or switched off."),
            Self::OutOfTime => ("Out of time", "The packet was still carried or under way at its deadline."),
            Self::NotCarried => ("Not carried", "A path came about only later, and this protocol carries no packets."),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Fate {
    Delivered { delay_ns: Nanos, hops: u32 },
    Lost { cause: LossCause, position: Point },
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct PacketRecord {
    pub planned: PlannedPacket,
    pub fate: Fate,
    /// Copies that arrived after the first.
    pub duplicates: u32,
    /// Of every frame that carried it or arranged a hop for it.
    pub bytes_on_air: u64,
}
