//! AODV's messages, with the sizes of figure 3.2 in Martin 2005.

use streetlink_mapdata::NodeId;

use crate::Packet;
use crate::shared::wire;

#[derive(Clone, Debug, PartialEq)]
pub enum Message {
    Request(Request),
    Reply(Reply),
    /// Acknowledges a route reply (RREP-ACK).
    #[doc(alias = "RREP-ACK")]
    ReplyAck,
    /// A HELLO: an RREP about its own sender, to its neighbours alone.
    Hello {
        sequence: u32,
    },
    /// A route error (RERR): each destination with its sequence number, if known.
    /// With `is_repaired` (the N flag), the routes stay.
    #[doc(alias = "RERR")]
    Error {
        unreachable: Vec<(NodeId, Option<u32>)>,
        is_repaired: bool,
    },
    Data {
        packet: Packet,
        source: NodeId,
    },
}

/// A route request (RREQ).
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(alias = "RREQ")]
pub struct Request {
    pub originator: NodeId,
    pub originator_sequence: u32,
    pub id: u32,
    pub destination: NodeId,
    /// `None` is the U flag.
    pub destination_sequence: Option<u32>,
    pub hops: u32,
    pub ttl: u32,
    pub is_destination_only: bool,
    pub wants_gratuitous_reply: bool,
}

/// A route reply (RREP).
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(alias = "RREP")]
pub struct Reply {
    /// The node that it travels to.
    pub originator: NodeId,
    pub destination: NodeId,
    pub sequence: u32,
    pub hops: u32,
    /// The hops that this message has made. The shared header holds them.
    pub relays: u32,
    pub lifetime: std::time::Duration,
    pub wants_ack: bool,
}

impl crate::Message for Message {
    fn bytes(&self) -> u32 {
        // The header that all protocols here share stands in for those of IP and UDP.
        wire::COMMON
            + match self {
                Self::Request(_) => 24,
                Self::Reply(_) | Self::Hello { .. } => 20,
                Self::ReplyAck => 2,
                Self::Error { unreachable, .. } => 4 + 8 * unreachable.len() as u32,
                Self::Data { packet, .. } => wire::PACKET_ID + wire::ADDRESS + packet.bytes,
            }
    }

    fn kind(&self) -> &'static str {
        match self {
            Self::Request(_) => "route request",
            Self::Reply(_) => "route reply",
            Self::ReplyAck => "reply ack",
            Self::Hello { .. } => "hello",
            Self::Error { .. } => "route error",
            Self::Data { .. } => "data",
        }
    }

    fn packet(&self) -> Option<&Packet> {
        if let Self::Data { packet, .. } = self { Some(packet) } else { None }
    }
}
