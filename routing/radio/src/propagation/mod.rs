//! Propagation: how much of a sender's power reaches a receiver, whatever the access technology.
//!
//! A link loses its *open loss*, which is path loss, blocking by vehicles and shadowing, and then whatever obstructs it. A
//! radio is *plain* if its open loss is one curve of the distance and its obstacles are walls on flat ground, as in version 1.
//! Such a radio has quicker ways to the same powers.

mod blocking;
pub(crate) mod fading;
pub(crate) mod footprints;
pub(crate) mod links;
pub(crate) mod loss_curve;
pub(crate) mod obstruction;
mod open_loss;
pub(crate) mod path_loss;
pub(crate) mod reception_curve;
mod shadowing;
pub(crate) mod side_view;
mod sight;
pub(crate) mod signal_path;
#[cfg(test)]
mod twin;
