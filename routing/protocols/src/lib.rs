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

mod anchors;
pub mod aodv;
mod beaconed;
mod beaconing;
#[cfg(test)]
mod bench;
pub mod cbf;
mod contention;
pub mod gpcr;
pub mod gpsr;
pub mod greedy;
pub mod gsr;
mod memory;
pub mod mirp;
mod node;
mod packet;
mod parameters;
mod protocol;
mod registry;
pub mod river;
mod route;
pub mod wire;

pub use node::{Action, Decision, DropReason, Node};
pub use packet::{Packet, PacketId, Tag};
pub use parameters::{Choice, Field, Parameters, Value};
pub use protocol::{Belief, Heard, KnownPath, Listener, Mastership, Message, Protocol};
pub use registry::{ProtocolSpec, ProtocolVisitor};
