//! VSR's messages (Martin 2005, §4).

use std::sync::Arc;
use std::time::Duration;

use streetlink_mapdata::NodeId;

use crate::shared::wire;
use crate::{Packet, PacketId, Tag};

/// A list of nodes, or of clusters by their heads.
pub type Nodes = Arc<[NodeId]>;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Role {
    #[default]
    Isolated,
    /// It stands for election as a dominator.
    Active,
    Dominatee {
        dominator: NodeId,
        hops: u32,
    },
    Dominator,
}

/// Where two backbones meet, the lesser leader stays: an access point, or else the one that has led longest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Leader {
    pub is_vehicle: bool,
    pub since: Duration,
    pub id: NodeId,
}

/// One ApHello of a leader, as far as it has come.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Beat {
    pub leader: Leader,
    /// When it set off, which serves as its sequence number.
    pub time: Duration,
    pub depth: u32,
}

/// What a node says of itself.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct State {
    pub role: Role,
    /// `None` unless it or its dominator is connected.
    pub leader: Option<Leader>,
    pub head: Option<NodeId>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Lists {
    /// In rising order.
    pub neighbours: Nodes,
    /// The other clusters that it is a gateway to.
    pub clusters: Nodes,
}

/// Without lists it is a StateMessage, or from a dominator that resigns a UselessMessage.
#[derive(Clone, Debug, PartialEq)]
pub struct Hello {
    pub origin: NodeId,
    pub number: u32,
    pub hops: u32,
    /// How far it goes whatever the cluster.
    pub reach: u32,
    pub state: State,
    pub weight: f32,
    pub lists: Option<Lists>,
}

/// A way of dominatees from a connected dominator, which comes first.
#[derive(Clone, Debug, PartialEq)]
pub struct Bridge {
    pub beat: Beat,
    pub path: Nodes,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Request {
    pub tag: Tag,
    pub source: NodeId,
    pub destination: NodeId,
    pub clusters: Nodes,
    /// While it has yet to reach the backbone, the dominator that it heads for.
    pub toward: Option<NodeId>,
    pub hops: u32,
    /// An earlier one has had no answer, so a dominator that answers passes it on too.
    pub is_retry: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Routed {
    pub cargo: Cargo,
    pub source: NodeId,
    /// The route that it set off with.
    pub clusters: Nodes,
    /// The clusters that it has come through. They take the place of those of the route that are behind it.
    pub passed: Nodes,
    /// The last nodes that it has been at.
    pub trail: Nodes,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cargo {
    Data(Packet),
    /// It travels the route that it has found backward. The message's source is the node that was sought.
    Reply {
        tag: Tag,
        asker: NodeId,
        hops: u32,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub enum Message {
    Hello(Hello),
    ApHello {
        beat: Beat,
        parent: Option<NodeId>,
    },
    ClusterHello {
        tag: Tag,
        head: NodeId,
        hops: u32,
    },
    /// A dominatee asks its dominator to send a Join.
    Invite {
        dominator: NodeId,
        hops: u32,
    },
    Join {
        tag: Tag,
        bridge: Bridge,
    },
    /// A JoinReply or a ReconnectAdvert. It goes back along the bridge, and makes each node on it a dominator.
    Connect(Bridge),
    /// `path` starts with the dominator that is cut off.
    ReconnectRequest {
        tag: Tag,
        path: Nodes,
    },
    /// It ends with that dominator.
    ReconnectReply(Bridge),
    Break,
    Request(Request),
    Routed(Routed),
    Ack(PacketId),
}

impl Routed {
    /// The clusters of its route that lie beyond all that it has passed.
    pub(super) fn ahead(&self) -> &[NodeId] {
        &self.clusters
            [self.clusters.iter().rposition(|cluster| self.passed.contains(cluster)).map_or(0, |last| last + 1)..]
    }
}

const LEADER: u32 = wire::ADDRESS + wire::TIMESTAMP;
const BEAT: u32 = LEADER + wire::TIMESTAMP + 1;

impl crate::Message for Message {
    fn bytes(&self) -> u32 {
        let listed = |nodes: &Nodes| 1 + wire::ADDRESS * nodes.len() as u32;
        wire::COMMON
            + match self {
                Self::Hello(hello) => {
                    let lists =
                        hello.lists.as_ref().map_or(0, |lists| listed(&lists.neighbours) + listed(&lists.clusters));
                    wire::PACKET_ID + 4 + 2 * wire::ADDRESS + LEADER + lists
                }
                Self::ApHello { .. } => BEAT + wire::ADDRESS,
                Self::ClusterHello { .. } | Self::Ack(_) => wire::PACKET_ID,
                Self::Invite { .. } => wire::ADDRESS,
                Self::Join { bridge, .. } | Self::Connect(bridge) | Self::ReconnectReply(bridge) => {
                    2 + BEAT + listed(&bridge.path)
                }
                Self::ReconnectRequest { path, .. } => 2 + wire::TIMESTAMP + listed(path),
                Self::Break => 0,
                Self::Request(request) => wire::PACKET_ID + 2 * wire::ADDRESS + listed(&request.clusters),
                Self::Routed(routed) => {
                    wire::PACKET_ID
                        + wire::ADDRESS
                        + listed(&routed.passed)
                        + wire::ADDRESS * routed.ahead().len() as u32
                        + listed(&routed.trail)
                        + self.packet().map_or(0, |packet| packet.bytes)
                }
            }
    }

    fn kind(&self) -> &'static str {
        match self {
            Self::Hello(Hello { lists: Some(_), .. }) => "hello",
            Self::ApHello { .. } | Self::ClusterHello { .. } => "leader hello",
            Self::Request(_) => "route request",
            Self::Routed(Routed { cargo: Cargo::Reply { .. }, .. }) => "route reply",
            Self::Routed(_) => "data",
            Self::Ack(_) => "hop ack",
            _ => "backbone upkeep",
        }
    }

    fn packet(&self) -> Option<&Packet> {
        if let Self::Routed(Routed { cargo: Cargo::Data(packet), .. }) = self { Some(packet) } else { None }
    }

    fn tag(&self) -> Option<Tag> {
        match self {
            Self::Hello(hello) => Some(Tag::Control(hello.origin, hello.number)),
            Self::Join { tag, .. } | Self::ReconnectRequest { tag, .. } => Some(*tag),
            _ => self.packet().map(|packet| packet.id.into()),
        }
    }
}
