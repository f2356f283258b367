//! Fixed-time traffic lights with two phases, at the crossings where the map has signals.

use streetlink_mapdata::JunctionId;

pub(super) const CYCLE_S: f64 = 70.0;
/// Amber and all-red at the end of each phase.
const CLEARANCE_S: f64 = 4.0;

/// The light at the end of an edge.
#[derive(Clone, Copy)]
pub(super) struct Signal {
    pub(super) junction: JunctionId,
    green_from_s: f64,
    green_until_s: f64,
}

impl Signal {
    /// For a phase that lasts from `from_s` to `until_s` of the cycle, its clearance included.
    pub(super) fn new(junction: JunctionId, from_s: f64, until_s: f64) -> Self {
        Self { junction, green_from_s: from_s, green_until_s: until_s - CLEARANCE_S }
    }

    /// `clock_s` is the time plus the junction's own offset.
    pub(super) fn is_green(self, clock_s: f64) -> bool {
        (self.green_from_s..self.green_until_s).contains(&clock_s.rem_euclid(CYCLE_S))
    }
}
