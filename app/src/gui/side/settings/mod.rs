//! The settings that belong to one question.

mod costs;
mod entries;
mod hazard;
mod packets;
mod protocols;
mod roadside;
mod sweep;

pub(super) use self::costs::costs_ui;
pub(super) use self::hazard::hazard_ui;
pub(super) use self::packets::{awareness_ui, packets_ui};
pub(super) use self::protocols::protocols_ui;
pub(super) use self::roadside::roadside_ui;
pub(super) use self::sweep::{radios_ui, sweep_ui};
