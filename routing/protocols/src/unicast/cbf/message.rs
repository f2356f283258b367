//! CBF's messages.

use streetlink_mapdata::Point;

use super::Area;
use crate::Packet;
use crate::shared::wire;

#[derive(Clone, Debug, PartialEq)]
pub enum Message {
    /// The packet, for all nodes with progress to contend for, or only for those in `area`.
    Offer { packet: Packet, forwarder: Point, area: Option<Area> },
    /// Request To Forward (RTF): active selection's offer, without the payload.
    #[doc(alias = "RTF")]
    Request { packet: Packet, forwarder: Point },
    /// Clear To Forward (CTF): a contender's answer. Only the packet's id and hop count go on the air.
    #[doc(alias = "CTF")]
    Clear { packet: Packet, contender: Point },
    /// The packet, for the contender that active selection chose.
    Handover { packet: Packet },
    /// The destination has the packet. Only its id goes on the air.
    Ack { packet: Packet },
}

impl crate::Message for Message {
    fn bytes(&self) -> u32 {
        match self {
            Self::Offer { packet, .. } => wire::DATA_HEADER + wire::POSITION + packet.bytes,
            Self::Request { .. } => wire::DATA_HEADER + wire::POSITION,
            Self::Clear { .. } => wire::COMMON + wire::PACKET_ID + wire::POSITION,
            Self::Handover { packet } => wire::DATA_HEADER + packet.bytes,
            Self::Ack { .. } => wire::COMMON + wire::PACKET_ID,
        }
    }

    fn kind(&self) -> &'static str {
        match self {
            Self::Offer { .. } | Self::Handover { .. } => "data",
            Self::Request { .. } => "request to forward",
            Self::Clear { .. } => "clear to forward",
            Self::Ack { .. } => "destination ack",
        }
    }

    fn carries_payload(&self) -> bool {
        matches!(self, Self::Offer { .. } | Self::Handover { .. })
    }

    fn packet(&self) -> Option<&Packet> {
        match self {
            Self::Offer { packet, .. }
            | Self::Request { packet, .. }
            | Self::Clear { packet, .. }
            | Self::Handover { packet } => Some(packet),
            Self::Ack { .. } => None,
        }
    }
}
