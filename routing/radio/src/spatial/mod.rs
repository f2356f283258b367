//! Where the nodes are, filed for speed: in a grid for searches, and in blocks of eight for vector instructions.

pub(crate) mod approximations;
pub(crate) mod blocks;
pub(crate) mod lanes;
pub(crate) mod positions;
