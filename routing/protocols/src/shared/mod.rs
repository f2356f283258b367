//! The parts that several protocols are built from: beacons, contention timers, floods, street routes and buffers.

pub(crate) mod anchors;
pub(crate) mod beaconed;
pub(crate) mod beaconing;
pub(crate) mod contention;
pub(crate) mod flooding;
pub(crate) mod memory;
pub(crate) mod recovery;
pub(crate) mod route;
pub(crate) mod send_buffer;
pub mod wire;
pub(crate) mod zone;
