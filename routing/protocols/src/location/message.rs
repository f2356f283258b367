//! The messages of the location services: those for the neighbours, and the parcels that a routing protocol carries.

use streetlink_mapdata::Point;

use super::{gls, hls, rls};
use crate::api::errand::{Fix, Parcel};
use crate::shared::wire;
use crate::{Packet, Tag};

/// A level and the code of a square.
const SQUARE: u32 = 4;

#[derive(Clone, Debug, PartialEq)]
pub enum Message {
    Query(rls::Query),
    /// Asks the nodes of a cell whether they are servers.
    Cellcast(hls::Request),
    CellAnswer(hls::CellAnswer),
    Hello(gls::Hello),
}

impl Message {
    /// Where its sender is, if it says so.
    pub fn beacon(&self) -> Option<Point> {
        match self {
            Self::Query(query) => Some(query.sender),
            Self::Hello(hello) => Some(hello.own.position),
            Self::Cellcast(_) | Self::CellAnswer(_) => None,
        }
    }
}

const REQUEST: u32 = wire::FIX + wire::ADDRESS + 4 + 2 * SQUARE + wire::TIMESTAMP;
const RECORD: u32 = wire::FIX + SQUARE;

impl crate::Message for Message {
    fn bytes(&self) -> u32 {
        wire::COMMON
            + match self {
                Self::Query(_) => wire::FIX + 2 + wire::ADDRESS + wire::POSITION + 1,
                Self::Cellcast(_) => REQUEST,
                Self::CellAnswer(_) => wire::PACKET_ID + SQUARE + RECORD,
                Self::Hello(hello) => SQUARE + wire::FIX * (1 + hello.others.len() as u32),
            }
    }

    fn kind(&self) -> &'static str {
        if let Self::Hello(_) = self { "location hello" } else { "location query" }
    }

    fn packet(&self) -> Option<&Packet> {
        None
    }

    fn is_on_demand(&self) -> bool {
        !matches!(self, Self::Hello(_))
    }

    fn tag(&self) -> Option<Tag> {
        match self {
            Self::Query(query) => Some(query.tag),
            Self::Cellcast(request) => Some(request.tag()),
            Self::CellAnswer(answer) => Some(answer.tag()),
            Self::Hello(_) => None,
        }
    }
}

impl Parcel {
    pub fn bytes(&self) -> u32 {
        1 + match self {
            Self::Answer(_) => wire::FIX,
            Self::Records { records, .. } => RECORD * records.len() as u32,
            Self::Request(_) => REQUEST,
            Self::Seek(_) => wire::FIX + 3 + 2 * wire::ADDRESS + wire::TIMESTAMP,
        }
    }

    /// As reports name the frames that carry it.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Answer(_) => "location reply",
            Self::Records { is_handover: true, .. } => "location handover",
            Self::Records { .. } | Self::Seek(gls::Seek { purpose: gls::Purpose::Update(_), .. }) => "location update",
            Self::Request(_) | Self::Seek(_) => "location query",
        }
    }

    /// Whether it is part of a lookup, and not of the upkeep of the servers.
    pub fn is_on_demand(&self) -> bool {
        !matches!(self, Self::Records { .. } | Self::Seek(gls::Seek { purpose: gls::Purpose::Update(_), .. }))
    }

    /// Whether it is soft state, or on its way to a cell that may be empty.
    pub fn is_expendable(&self) -> bool {
        match self {
            Self::Answer(_) => false,
            Self::Records { .. } => true,
            Self::Request(request) => request.cell.is_some(),
            Self::Seek(seek) => matches!(seek.purpose, gls::Purpose::Update(_)),
        }
    }

    /// What a node that passes it on can learn from it.
    pub fn fix(&self) -> Option<Fix> {
        if let Self::Answer(fix) = self { Some(*fix) } else { None }
    }
}
