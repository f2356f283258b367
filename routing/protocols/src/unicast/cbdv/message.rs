//! CBDV's messages.

use streetlink_mapdata::{NodeId, Point};

use crate::shared::recovery::{self, Detour, Reply, Request};
use crate::shared::wire;
use crate::unicast::cbf;
use crate::{Packet, PacketId, Tag};

#[derive(Clone, Debug, PartialEq)]
pub enum Message {
    Greedy(cbf::Message),
    Request(Request),
    Reply(Reply),
    Detour(Leg),
    Failure(Failure),
    /// The copy that this node has just offered is not needed, as another has gone farther.
    Duplicate {
        packet: PacketId,
        of: NodeId,
    },
}

/// A packet in recovery mode, for the nodes with fewer hops to an exit to contend for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Leg {
    pub packet: Packet,
    pub detour: Detour,
    pub sender: Point,
    pub hops_out: u32,
}

/// Tells the local maximum that nobody took a packet on. It travels as a reply does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Failure {
    pub tag: Tag,
    pub search: Tag,
    pub packet: PacketId,
    pub hops_back: u32,
}

impl crate::Message for Message {
    fn bytes(&self) -> u32 {
        match self {
            Self::Greedy(message) => message.bytes(),
            Self::Request(_) => recovery::REQUEST_BYTES,
            Self::Reply(_) | Self::Failure(_) => recovery::REPLY_BYTES,
            Self::Detour(leg) => wire::DATA_HEADER + wire::POSITION + Detour::BYTES + leg.packet.bytes,
            Self::Duplicate { .. } => wire::COMMON + wire::PACKET_ID + wire::ADDRESS,
        }
    }

    fn kind(&self) -> &'static str {
        match self {
            Self::Greedy(message) => message.kind(),
            Self::Request(_) => "route request",
            Self::Reply(_) => "route reply",
            Self::Detour(_) => "data",
            Self::Failure(_) => "route error",
            Self::Duplicate { .. } => "duplicate notice",
        }
    }

    fn carries_payload(&self) -> bool {
        if let Self::Greedy(message) = self { message.carries_payload() } else { self.packet().is_some() }
    }

    fn packet(&self) -> Option<&Packet> {
        match self {
            Self::Greedy(message) => message.packet(),
            Self::Detour(leg) => Some(&leg.packet),
            _ => None,
        }
    }

    fn is_on_demand(&self) -> bool {
        true
    }

    fn tag(&self) -> Option<Tag> {
        match self {
            Self::Request(Request { search, .. }) | Self::Reply(Reply { search, .. }) => Some(*search),
            Self::Failure(failure) => Some(failure.tag),
            _ => self.packet().map(|packet| packet.id.into()),
        }
    }
}
