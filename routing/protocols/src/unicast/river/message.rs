//! RIVER's messages, with the sizes of the fields in appendix A of Bernsen 2011.

use std::sync::Arc;

use smallvec::SmallVec;
use streetlink_mapdata::{NodeId, Point, StreetGraph};

use super::reliability::Declared;
use crate::Packet;
use crate::shared::anchors::AnchorPath;
use crate::shared::route::Leg;
use crate::shared::wire;

/// Mode, flags and the length of the known-edge list, and the 48-bit timestamp.
const PREAMBLE: u32 = 2 + 6;
/// A 16-bit reliability, a 14-bit relative age, and 2 bits for the edge vertex indicator.
const RATING: u32 = 4;

#[derive(Clone, Debug, PartialEq)]
pub struct Message {
    /// The sender's, in a beacon and in any other message that is also one.
    pub position: Option<Point>,
    pub known_edges: KnownEdges,
    pub body: Body,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Body {
    Beacon,
    Probe(Probe),
    /// `arrival` is not on the air: it is the route as it came, for choosing again if the link fails.
    Data {
        packet: Packet,
        route: Route,
        arrival: Option<Route>,
    },
}

/// Tests one street. It is for any node at the far junction, or on its return for the node that sent it.
#[derive(Clone, Debug, PartialEq)]
pub struct Probe {
    pub leg: Leg,
    /// The junctions that it goes from and to.
    pub ends: [Point; 2],
    /// The bends of the street. Not on the air: every node has them from its map.
    pub path: AnchorPath,
    pub prober: NodeId,
    /// Where the prober was last known to be, once the probe is on its way back.
    pub returning_to: Option<Point>,
    pub origin: Point,
    pub hops: u32,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Route {
    pub legs: Arc<[Leg]>,
    pub path: AnchorPath,
    /// The ratings of its streets, where any node so far knew one. `None` unless routes are weighted.
    pub weights: Option<Arc<[Declared]>>,
    /// Whether its first leg backs out of a gap in that same street.
    pub is_retreat: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct KnownEdges {
    pub edges: SmallVec<[Declared; 8]>,
    bytes: u32,
}

impl KnownEdges {
    /// An edge that shares a vertex with the one before it leaves that vertex out.
    pub(super) fn new(mut edges: Vec<Declared>, graph: &StreetGraph) -> Self {
        let mut bytes = 0;
        for index in 0..edges.len() {
            let before = index.checked_sub(1).map(|before| graph.street(edges[before].street).ends);
            let touches = |edge: &Declared| {
                before.is_some_and(|before| graph.street(edge.street).ends.iter().any(|end| before.contains(end)))
            };
            let chained = edges[index..].iter().position(touches);
            edges.swap(index, index + chained.unwrap_or(0));
            bytes += RATING + wire::POSITION * if chained.is_some() { 1 } else { 2 };
        }
        Self { edges: edges.into(), bytes }
    }
}

impl crate::Message for Message {
    fn bytes(&self) -> u32 {
        // RIVER leaves the sender's address, the packet's id and its hop count to a network layer; these stand in for it.
        let body = match &self.body {
            Body::Beacon => 0,
            Body::Probe(probe) => {
                wire::ADDRESS + 3 * wire::POSITION + probe.returning_to.map_or(0, |_| wire::ADDRESS + wire::POSITION)
            }
            Body::Data { packet, route, .. } => {
                let anchors = route.path.anchors.len() as u32;
                let weights = route.weights.as_ref().map_or(0, |_| RATING * anchors.saturating_sub(1));
                let length_and_pointer = 2;
                wire::PACKET_ID
                    + wire::ADDRESS
                    + wire::POSITION
                    + length_and_pointer
                    + wire::POSITION * anchors
                    + weights
                    + packet.bytes
            }
        };
        wire::COMMON
            + PREAMBLE
            + self.position.map_or(0, |_| wire::ADDRESS + wire::POSITION)
            + self.known_edges.bytes
            + body
    }

    fn kind(&self) -> &'static str {
        match self.body {
            Body::Beacon => "beacon",
            Body::Probe(Probe { returning_to: None, .. }) => "departing probe",
            Body::Probe(_) => "returning probe",
            Body::Data { .. } => "data",
        }
    }

    fn packet(&self) -> Option<&Packet> {
        if let Body::Data { packet, .. } = &self.body { Some(packet) } else { None }
    }
}
