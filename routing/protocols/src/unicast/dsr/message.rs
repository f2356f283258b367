//! DSR's messages. Each lists the addresses of its route.

use std::sync::Arc;

use streetlink_mapdata::NodeId;

use crate::shared::wire;
use crate::{Packet, Tag};

/// A link that has broken, from the node that found that out.
pub type Link = [NodeId; 2];

#[derive(Clone, Debug, PartialEq)]
pub enum Message {
    Request(Request),
    /// `route` runs from the first sender to the last receiver, and `at` is the place in it of the present sender.
    Routed {
        route: Arc<[NodeId]>,
        at: usize,
        cargo: Cargo,
    },
}

/// A route request (RREQ).
#[derive(Clone, Debug, PartialEq)]
#[doc(alias = "RREQ")]
pub struct Request {
    pub tag: Tag,
    /// From the source to the sender.
    pub record: Arc<[NodeId]>,
    pub destination: NodeId,
    pub ttl: u32,
    /// The source's latest error, so that nobody answers with that link.
    pub broken: Option<Link>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Cargo {
    /// With how often it has been salvaged.
    Data(Packet, u32),
    /// A route reply (RREP), with a route from the last receiver on.
    /// Without a request, it is a short cut that nobody has asked for.
    #[doc(alias = "RREP")]
    Reply { request: Option<Tag>, found: Arc<[NodeId]> },
    /// A route error (RERR).
    #[doc(alias = "RERR")]
    Error(Link),
}

const OPTION: u32 = 4;
const ERROR: u32 = OPTION + 3 * wire::ADDRESS;

impl crate::Message for Message {
    fn bytes(&self) -> u32 {
        let listed = |route: &[NodeId]| OPTION + wire::ADDRESS * route.len() as u32;
        wire::COMMON
            + match self {
                Self::Request(request) => listed(&request.record) + wire::ADDRESS + request.broken.map_or(0, |_| ERROR),
                Self::Routed { route, cargo: Cargo::Data(packet, _), .. } => listed(route) + 2 + packet.bytes,
                Self::Routed { route, cargo: Cargo::Reply { found, .. }, .. } => listed(route) + listed(found),
                Self::Routed { route, cargo: Cargo::Error(_), .. } => listed(route) + ERROR,
            }
    }

    fn kind(&self) -> &'static str {
        match self {
            Self::Request(_) => "route request",
            Self::Routed { cargo: Cargo::Data(..), .. } => "data",
            Self::Routed { cargo: Cargo::Reply { .. }, .. } => "route reply",
            Self::Routed { cargo: Cargo::Error(_), .. } => "route error",
        }
    }

    fn packet(&self) -> Option<&Packet> {
        if let Self::Routed { cargo: Cargo::Data(packet, _), .. } = self { Some(packet) } else { None }
    }
}
