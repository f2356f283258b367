//! All work that is done off the UI thread: loading, running, planning, calibrating, restoring and exporting.

pub(super) mod calibrating;
pub(super) mod exporting;
pub(super) mod job;
pub(super) mod planning;
pub(super) mod restoring;
pub(super) mod resuming;
pub(super) mod running;
pub(super) mod scenes;
