//! Routing protocols, each a state machine for one node.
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
//! | void | The node at which greedy forwarding is stuck. An *exit* is any node that is nearer to the destination. |
//! | fix | Where a node was, and when. |
//! | parcel | A message of a location service that travels as the payload of a packet. |

mod anchors;
pub mod aodv;
mod beaconed;
mod beaconing;
#[cfg(test)]
mod bench;
pub mod cbdv;
pub mod cbf;
mod contention;
pub mod dsr;
pub mod flood;
mod flooding;
pub mod geocast;
pub mod gpcr;
pub mod gpsr;
pub mod greedy;
pub mod gsr;
pub mod location;
mod memory;
pub mod mirp;
mod node;
mod packet;
mod parameters;
pub mod pbr_dv;
mod protocol;
mod recovery;
mod registry;
pub mod river;
mod route;
mod send_buffer;
pub mod vsr;
pub mod wire;
mod zone;

pub use node::{Action, Decision, DropReason, FIX_INTERVAL, Node};
pub use packet::{Packet, PacketId, Tag};
pub use parameters::{Choice, Field, Parameters, Value};
pub use protocol::{Belief, Heard, KnownPath, Listener, Mastership, Message, Protocol, Rank, Standing};
pub use registry::{ProtocolSpec, ProtocolVisitor};

/// Compiles the example of the architecture page.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/architecture.md")]
struct Architecture;
