//! The specification of a study: what its file says, how that is read and written, and the limits of each value.

pub(crate) mod alternative;
pub(crate) mod costs;
pub(crate) mod fields;
mod files;
pub(crate) mod hazard;
pub(crate) mod limits;
pub(crate) mod margins;
mod overrides;
pub(crate) mod parse;
pub(crate) mod patch;
pub(crate) mod profile;
mod radio_fields;
pub(crate) mod roadside;
pub(crate) mod safety;
mod sidelink;
pub(crate) mod study;
pub(crate) mod sweep;
mod timers;
pub(crate) mod traffic;
mod versions;
