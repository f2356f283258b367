//! STAR's messages.

use std::sync::Arc;

use streetlink_mapdata::Point;

use super::{Report, Route};
use crate::Packet;
use crate::shared::wire;

/// A position, and two bytes for the direction, the density, the age and the hops.
const REPORT: u32 = wire::POSITION + 2;

#[derive(Clone, Debug, PartialEq)]
pub enum Message {
    Beacon {
        position: Point,
        reports: Arc<[Report]>,
    },
    Data {
        packet: Packet,
        /// The sender's.
        position: Point,
        route: Route,
        /// The header has room for so many anchors, however many it holds.
        anchor_slots: u32,
        /// Not on the air: the route as it came, for choosing again if the link fails.
        arrival: Option<Route>,
    },
}

impl crate::Message for Message {
    fn bytes(&self) -> u32 {
        match self {
            Self::Beacon { reports, .. } => {
                wire::COMMON + wire::ADDRESS + wire::POSITION + REPORT * reports.len() as u32
            }
            Self::Data { packet, anchor_slots, .. } => {
                wire::DATA_HEADER + wire::POSITION + 1 + wire::POSITION * anchor_slots + packet.bytes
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
