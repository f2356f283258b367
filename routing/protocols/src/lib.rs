//! Routing protocols for vehicular ad hoc networks (VANETs), each a state machine for one node.
//!
//! A protocol cannot cheat: this crate knows maps, but no radio, no traffic and no other node. The simulation calls a
//! [`Protocol`] with a [`Node`], which holds all that the node may know and collects all that it wants done.
//!
//! | Term | Meaning |
//! |---|---|
//! | packet | What an application sends from a source to a destination. |
//! | message | What a protocol puts into one frame. It may carry a packet. |
//! | route | A way along streets, as a list of *legs*: each is a street, or the part of one at either end. |
//! | progress | How much nearer to the destination a neighbour is than this node. |
//! | local maximum | The node at which greedy forwarding is stuck. Some papers call it a void. |
//! | exit | Any node that is nearer to the destination than a local maximum is. |
//! | carrying | Keeping a packet that cannot go on, and offering it again later: store-carry-forward. |
//! | fix | Where a node was, and when. |
//! | parcel | A message of a location service that travels as the payload of a packet. |

mod api;
mod carrying;
pub mod geocast;
pub mod location;
mod registry;
mod shared;
mod unicast;

pub use api::node::{Action, Decision, DropReason, FIX_INTERVAL, Node};
pub use api::packet::{Packet, PacketId, Tag};
pub use api::parameters::{Choice, Field, Form, Parameters, Value};
pub use api::protocol::{BackboneRole, Belief, Heard, KnownPath, Listener, Mastership, Message, Protocol, Rank};
pub use carrying::{Carrier, Load};
pub use registry::{ProtocolSpec, ProtocolVisitor};
pub use shared::wire;
pub use unicast::*;

#[deprecated = "renamed to `BackboneRole`"]
pub type Standing = BackboneRole;

/// Compiles the example of the architecture page.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/architecture.md")]
struct Architecture;
