//! What a location service asks of the simulation, and the parcels that it has a routing protocol carry.

use std::time::Duration;

use streetlink_mapdata::{NodeId, Point};

use crate::Packet;

/// What a locator needs done beside sending and waiting.
#[derive(Clone, Debug, PartialEq)]
pub enum Errand {
    /// Hand this packet, which now has its target, to the routing protocol.
    Route(Packet),
    /// Have the routing protocol carry a parcel, and give it to the locator of the node where it arrives or is dropped.
    Post {
        destination: NodeId,
        target: Point,
        square_m: f32,
        parcel: Parcel,
    },
    /// Only counted.
    LookupStarted,
    LookupAnswered {
        started: Duration,
    },
}

/// A message of a location service that travels as the payload of a packet.
#[derive(Clone, Debug, PartialEq)]
pub enum Parcel {
    /// For the node that has asked.
    Answer(Fix),
    /// An update, or the records that a server hands over to the cell that they belong to.
    Records {
        records: Vec<Record>,
        is_handover: bool,
    },
    Request(Request),
    Seek(Seek),
}

/// Where a node was, and when.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fix {
    pub node: NodeId,
    pub position: Point,
    pub time: Duration,
}

/// A square of the grid that HLS and GLS lay over the area. Level 0 is a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Square {
    pub(crate) level: u32,
    /// The bits of its column and its row in turn, so that the cells of a square have consecutive codes.
    pub(crate) code: u32,
}

/// What an HLS server knows of a node.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Record {
    /// With indirect updates above the first level, it holds the centre of a region.
    pub fix: Fix,
    pub level: u32,
    pub cell: Square,
}

/// An HLS query.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Request {
    pub asker: Fix,
    pub sought: NodeId,
    pub(crate) number: u32,
    pub(crate) step: u32,
    /// How many cells of its way up it has been sent to: one on each level, and then those round the last.
    pub(crate) climbed: u32,
    /// `None` on its way to the node that is sought.
    pub cell: Option<Square>,
    /// The time and the level of the last record that it has followed.
    pub(crate) followed: Option<(Duration, u32)>,
    /// Whether that has led it to this cell.
    pub(crate) is_descending: bool,
}

/// A GLS update or query, on its way to a server.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Seek {
    pub purpose: Purpose,
    pub origin: Fix,
    pub(crate) number: u32,
    pub(crate) step: u32,
    /// The node that it is on its way to, as the last one knew it.
    pub(crate) toward: Option<Fix>,
    /// Whether a forwarding pointer has given it that position.
    pub(crate) is_redirected: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    /// For the server in this square.
    Update(Square),
    Query(NodeId),
}
