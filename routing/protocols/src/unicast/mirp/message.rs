//! MIRP's nine packet types (§5.2.1).

use std::sync::Arc;
use std::time::Duration;

use streetlink_mapdata::{JunctionId, NodeId, StreetId};

use super::table::Entry;
use crate::shared::route::Leg;
use crate::shared::wire::{self, TIMESTAMP};
use crate::{Packet, Tag};

/// The id of a street or a junction.
const MAP_ID: u32 = 4;

#[derive(Clone, Debug, PartialEq)]
pub enum Message {
    /// DATA, LSREQ or LSREP: whatever travels along streets by contention.
    Travelling(Flight),
    /// MatJ
    MasterAtJunction { junction: JunctionId, since: Duration },
    /// LMADV
    LeavingMaster { junction: JunctionId },
    /// LMACK
    LeavingMasterAck { junction: JunctionId },
    /// LMXP
    Exchange { junction: JunctionId, entries: Arc<[Entry]> },
    /// RADV: this has arrived, or with a `copy`, the one that this node sent with this many hops has been taken on.
    Received { tag: Tag, copy: Option<(NodeId, u32)> },
    /// PMRP
    Recall { junction: JunctionId, since: Duration },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Flight {
    pub tag: Tag,
    pub cargo: Cargo,
    pub hops: u32,
    /// The streets still to travel, from the one that the sender is on.
    pub legs: Arc<[Leg]>,
    /// How far along the first of them the sender is.
    pub at_m: f64,
    /// The junction whose master is to take it over (`pmdst`).
    pub next_junction: Option<JunctionId>,
    /// The junction whose master last handled it (`pmsrc`).
    pub last_junction: Option<JunctionId>,
    /// Whether that master is the sender, so that the message shows its slaves that it is there.
    pub is_from_master: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Cargo {
    Data(Packet, Plan),
    Request,
    Reply(Arc<[Entry]>),
}

/// How a packet came by its route.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plan {
    /// Counts the routes that it has had. A node carries it at most once on each.
    pub revision: u8,
    /// How far from the target the nearest junction lies that a master has chosen for it. A master chooses again only
    /// if it knows a nearer one, so masters cannot send a packet back and forth.
    pub goal_m: Option<f64>,
    /// Streets on which nobody took it on.
    pub failed: Vec<StreetId>,
}

fn table_bytes(entries: &[Entry]) -> u32 {
    1 + entries.iter().map(|entry| MAP_ID + TIMESTAMP + 1 + MAP_ID * entry.path.len() as u32).sum::<u32>()
}

impl crate::Message for Message {
    fn bytes(&self) -> u32 {
        wire::COMMON
            + match self {
                Self::Travelling(flight) => {
                    let cargo = match &flight.cargo {
                        Cargo::Data(packet, plan) => {
                            wire::ADDRESS + wire::POSITION + 4 + MAP_ID * plan.failed.len() as u32 + packet.bytes
                        }
                        Cargo::Request => 0,
                        Cargo::Reply(entries) => table_bytes(entries),
                    };
                    wire::PACKET_ID + wire::POSITION + 2 * MAP_ID + 1 + MAP_ID * flight.legs.len() as u32 + cargo
                }
                Self::MasterAtJunction { .. } | Self::Recall { .. } => MAP_ID + TIMESTAMP,
                Self::LeavingMaster { .. } | Self::LeavingMasterAck { .. } => MAP_ID,
                Self::Exchange { entries, .. } => MAP_ID + table_bytes(entries),
                Self::Received { copy, .. } => wire::PACKET_ID + copy.map_or(0, |_| wire::ADDRESS),
            }
    }

    fn kind(&self) -> &'static str {
        match self {
            Self::Travelling(Flight { cargo: Cargo::Data(..), .. }) => "data",
            Self::Travelling(Flight { cargo: Cargo::Request, .. }) => "link state request",
            Self::Travelling(Flight { cargo: Cargo::Reply(_), .. }) => "link state reply",
            Self::MasterAtJunction { .. } => "master at junction",
            Self::LeavingMaster { .. } => "leaving master advert",
            Self::LeavingMasterAck { .. } => "leaving master ack",
            Self::Exchange { .. } => "leaving master exchange",
            Self::Received { .. } => "receive advert",
            Self::Recall { .. } => "master recall",
        }
    }

    fn packet(&self) -> Option<&Packet> {
        if let Self::Travelling(Flight { cargo: Cargo::Data(packet, _), .. }) = self { Some(packet) } else { None }
    }

    fn is_on_demand(&self) -> bool {
        matches!(self, Self::Received { tag: Tag::Packet(_), .. })
    }

    fn tag(&self) -> Option<Tag> {
        if let Self::Travelling(flight) = self { Some(flight.tag) } else { None }
    }
}
