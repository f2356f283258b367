//! The coverage of a study's own units, at the same instants as the planner judges its sites.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use streetlink_mapdata::StreetMap;
use streetlink_sim::{Scenario, covered_vehicles};

use crate::results::Coverage;
use crate::{Estimate, Study};

/// Of one seed.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct CoverageTally {
    /// The vehicles that are covered, and all, summed over the instants.
    pub(super) vehicles: [f64; 2],
    /// Those that are not covered, and those that are.
    by_street: BTreeMap<usize, [u32; 2]>,
}

impl CoverageTally {
    /// With so many `vehicles` on the road. `None` without units.
    pub(crate) fn of(scenario: &Scenario<'_>, study: &Study, vehicles: usize, is_mapped: bool) -> Option<Self> {
        scenario.unit_gains_db.first()?;
        let (mut tally, instants) = (Self::default(), Study::sampled_instants(vehicles, Coverage::MOST_INSTANTS));
        for instant in 0..instants {
            let time_s = study.warmup_s + study.duration_s * (f64::from(instant) + 0.5) / f64::from(instants);
            for (at, is_covered) in covered_vehicles(scenario, time_s, study.plan.max_hops) {
                tally.vehicles = [tally.vehicles[0] + f64::from(is_covered), tally.vehicles[1] + 1.0];
                if let Some(street) = is_mapped.then(|| scenario.links.map().graph.nearest_street(at)).flatten() {
                    tally.by_street.entry(street.index()).or_default()[usize::from(is_covered)] += 1;
                }
            }
        }
        Some(tally)
    }
}

pub(super) fn of(seeds: &[&CoverageTally], map: &StreetMap, max_hops: u32) -> Coverage {
    let (ratio, by_seed) = Estimate::of_shares(&seeds.iter().map(|seed| seed.vehicles).collect::<Vec<_>>());
    let mut counts = vec![[0; 2]; map.graph.streets.len()];
    for (&street, own) in seeds.iter().flat_map(|seed| &seed.by_street) {
        counts.get_mut(street).into_iter().for_each(|sum| *sum = [sum[0] + own[0], sum[1] + own[1]]);
    }
    Coverage { max_hops, ratio, by_seed, by_street: counts.into_iter().map(Coverage::of_street).collect() }
}
