//! Propagation: how much of a sender's power reaches a receiver, whatever the access technology.

pub(crate) mod fading;
pub(crate) mod footprints;
pub(crate) mod links;
pub(crate) mod obstruction;
pub(crate) mod path_loss;
mod shadowing;
mod sight;
