//! What a frame counts as in the books, and the names under which those counts are stored.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Mutex, PoisonError};

use serde::{Deserialize, Deserializer};
use streetlink_protocols::PacketId;

use crate::ledger::FIRST_REPLY;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FrameKind {
    /// It carries the payload of a packet.
    Data,
    /// It carries the payload of a reply.
    ReplyData,
    /// The link layer's acknowledgement of a unicast frame.
    MacAck,
    /// A message of the location service, with its name.
    Location(&'static str),
    /// Any other message of the routing protocol, with its name.
    Control(&'static str),
}

impl FrameKind {
    /// Of a frame that carries the payload of a packet of the books.
    pub(crate) fn of_payload(packet: PacketId) -> Self {
        if packet.0 >= FIRST_REPLY { Self::ReplyData } else { Self::Data }
    }

    /// Its key in the books, which stored runs keep.
    #[inline]
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Data => "data",
            Self::ReplyData => "reply data",
            Self::MacAck => "MAC ack",
            Self::Location(name) | Self::Control(name) => name,
        }
    }

    /// The inverse of [`Self::name`], for books that were closed or stored.
    pub(crate) fn named(name: &'static str) -> Self {
        let other = if name.starts_with("location") { Self::Location(name) } else { Self::Control(name) };
        [Self::Data, Self::ReplyData, Self::MacAck].into_iter().find(|kind| kind.name() == name).unwrap_or(other)
    }
}

/// Each name is allocated once and never freed. There are a few dozen.
static NAMES: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());

/// Reads counts by the name of their kind.
pub(crate) fn counts<'de, D: Deserializer<'de>>(deserializer: D) -> Result<BTreeMap<&'static str, u64>, D::Error> {
    let counts = BTreeMap::<String, u64>::deserialize(deserializer)?;
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    let lasting = |(name, count): (String, u64)| {
        let name = names.get(name.as_str()).copied().unwrap_or_else(|| name.leak());
        names.insert(name);
        (name, count)
    };
    Ok(counts.into_iter().map(lasting).collect())
}
