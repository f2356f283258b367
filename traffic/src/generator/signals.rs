//! Fixed-time traffic lights with two phases, at the crossings where the map has signals.

use std::f64::consts::FRAC_1_SQRT_2;

use streetlink_mapdata::{JunctionId, StreetGraph};

use super::links::Link;

pub(super) const CYCLE_S: f64 = 70.0;
/// Amber and all-red at the end of each phase.
const CLEARANCE_S: f64 = 4.0;

/// The light at the end of a link.
#[derive(Clone, Copy)]
pub(super) struct Signal {
    pub(super) junction: JunctionId,
    green_from_s: f64,
    green_until_s: f64,
}

impl Signal {
    /// `clock_s` is the time plus the junction's own offset.
    pub(super) fn is_green(self, clock_s: f64) -> bool {
        (self.green_from_s..self.green_until_s).contains(&clock_s.rem_euclid(CYCLE_S))
    }
}

/// Approaches along the axis of a junction's most important one share the first phase, and the rest the second.
pub(super) fn place(links: &mut [Link], graph: &StreetGraph) {
    let mut approaches = vec![Vec::new(); graph.junctions.len()];
    for (index, link) in links.iter().enumerate() {
        let entered = link.junctions[1].filter(|&junction| link.junctions[0] != Some(junction));
        if let Some(junction) = entered.filter(|junction| graph.junctions[junction.index()].signalised) {
            approaches[junction.index()].push(index);
        }
    }
    for (junction, approaches) in approaches.iter().enumerate() {
        let Some(&main) = approaches.iter().max_by_key(|&&link| (links[link].class, links[link].lanes)) else {
            continue;
        };
        let (axis, main_class) = (links[main].exit_direction(), links[main].class);
        let is_main = |link: &Link| link.exit_direction().dot(axis).abs() >= FRAC_1_SQRT_2;
        let has_equal = approaches.iter().any(|&link| !is_main(&links[link]) && links[link].class == main_class);
        let change_s = CYCLE_S * if has_equal { 0.5 } else { 0.65 };
        for &link in approaches {
            let (green_from_s, end_s) = if is_main(&links[link]) { (0.0, change_s) } else { (change_s, CYCLE_S) };
            links[link].signal =
                Some(Signal { junction: JunctionId::new(junction), green_from_s, green_until_s: end_s - CLEARANCE_S });
        }
    }
}
