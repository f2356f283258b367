//! The piece that a footprint is made of.

use crate::spatial::lanes::{Lanes, Mask};

/// What a sender puts into one block.
#[derive(Clone, Copy)]
pub(crate) struct BlockPowers {
    pub(crate) powers_mw: Lanes<f32>,
    pub(crate) block: u32,
    /// The nodes whose power, without fast fading, reaches the sensitivity.
    pub(crate) linked: Mask,
}

/// The power in one slot of a footprint.
pub(crate) fn power_at(footprint: &[BlockPowers], (block, lane): (usize, usize)) -> Option<f32> {
    Some(footprint.iter().find(|powers| powers.block as usize == block)?.powers_mw[lane])
}
