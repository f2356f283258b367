//! GPCR's messages.

use std::sync::Arc;

use streetlink_mapdata::{NodeId, Point};

use crate::Packet;
use crate::shared::wire;

#[derive(Clone, Debug, PartialEq)]
pub enum Message {
    /// `table` lists the sender's neighbours in the order of their ids, if the detection method needs them.
    Beacon { position: Point, is_coordinator: bool, table: Option<Arc<[NodeId]>> },
    /// `arrival` is not on the air: it is what the sender needs to choose again if the link fails.
    Data { packet: Packet, position: Point, is_coordinator: bool, repair: Option<Repair>, arrival: Arrival },
}

/// How a packet came to the node that holds it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Arrival {
    /// The position of the node before. `None` at the source.
    pub from: Option<Point>,
    pub repair: Option<Repair>,
}

/// The header of a packet that is going round a local maximum.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Repair {
    /// Where the packet got stuck. It is greedy again at the first node that is nearer to the target.
    pub stuck: Point,
    /// Where it entered its present street. A hop within one junction leaves this as it is.
    pub back: Point,
    /// Hops since then.
    pub hops: u32,
    /// The hop taken when `hops` was last a power of two. Taking it again means a loop (Brent's method).
    pub checkpoint: Option<(NodeId, NodeId)>,
}

impl crate::Message for Message {
    fn bytes(&self) -> u32 {
        const ENTRY: u32 = wire::ADDRESS + wire::POSITION;
        const REPAIR: u32 = 2 * wire::POSITION + 1 + 2 * wire::ADDRESS;
        match self {
            Self::Beacon { table, .. } => {
                wire::COMMON + ENTRY * (1 + table.as_ref().map_or(0, |table| table.len() as u32))
            }
            Self::Data { packet, repair, .. } => {
                wire::DATA_HEADER + wire::POSITION + repair.map_or(0, |_| REPAIR) + packet.bytes
            }
        }
    }

    fn kind(&self) -> &'static str {
        if self.packet().is_some() { "data" } else { "beacon" }
    }

    fn packet(&self) -> Option<&Packet> {
        if let Self::Data { packet, .. } = self { Some(packet) } else { None }
    }
}
