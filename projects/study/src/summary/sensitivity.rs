//! The main figures of a run in each case of its sensitivity analysis.

use serde::{Deserialize, Serialize};
use streetlink_mapdata::StreetMap;
use streetlink_sim::{Books, PlannedPacket, Truth};

use super::{CoverageTally, layers, protocols};
use crate::results::statistics::ratio;
use crate::results::{Difference, RunCase, Sensitivity};
use crate::{Case, Estimate};

/// Of one seed.
#[derive(Serialize, Deserialize)]
pub(crate) struct CaseOutcome {
    reachable_ratio: Option<f64>,
    reliability: Option<f64>,
    largest_partition_ratio: Option<f64>,
    /// By protocol.
    delivery_ratios: Vec<Option<f64>>,
    #[serde(default)]
    pub(crate) coverage: Option<CoverageTally>,
}

impl CaseOutcome {
    pub(crate) fn new(map: &StreetMap, packets: &[PlannedPacket], truth: Option<&Truth>, protocols: &[Books]) -> Self {
        Self {
            reachable_ratio: ratio(
                packets.iter().filter(|packet| packet.reachable).count() as f64,
                packets.len() as f64,
            ),
            reliability: truth.and_then(|truth| layers::up_and_void_ratios(map, truth)[0]),
            largest_partition_ratio: truth
                .and_then(|truth| ratio(truth.nodes_in_largest_partition as f64, truth.nodes as f64)),
            coverage: None,
            delivery_ratios: protocols.iter().map(protocols::delivery_ratio).collect(),
        }
    }
}

/// `seeds` holds the outcome of each case in each seed, and `assumed` the differences between the protocols in the study itself.
/// There is none if a seed lacks its cases, as those that Streetlink 0.1 has stored do.
pub(super) fn of(
    cases: &[Sensitivity<Case>],
    seeds: &[&[CaseOutcome]],
    assumed: &[Difference],
) -> Vec<Sensitivity<RunCase>> {
    let summed = |(index, case): (usize, &Case)| {
        let outcomes: Vec<&CaseOutcome> = seeds.iter().map(|seed| seed.get(index)).collect::<Option<_>>()?;
        let estimate =
            |figure: fn(&CaseOutcome) -> Option<f64>| Estimate::of(outcomes.iter().map(|outcome| figure(outcome)));
        let by_seed =
            |protocol: usize| outcomes.iter().map(|outcome| *outcome.delivery_ratios.get(protocol)?).collect();
        let deliveries: Vec<Vec<Option<f64>>> = (0..outcomes.first()?.delivery_ratios.len()).map(by_seed).collect();
        let is_reversed = |(now, then): &(Difference, &Difference)| {
            let is_shown = now.significant || then.significant || seeds.len() == 1;
            now.higher == then.lower && [now, *then].iter().all(|pair| pair.delivery_ratio.mean > Some(0.0)) && is_shown
        };
        let reversed = protocols::differences(&deliveries).into_iter().zip(assumed).filter(is_reversed);
        let reversals: Vec<[usize; 2]> = reversed.map(|(now, _)| [now.higher, now.lower]).collect();
        let covered: Option<Vec<[f64; 2]>> =
            outcomes.iter().map(|outcome| Some(outcome.coverage.as_ref()?.vehicles)).collect();
        Some(RunCase {
            coverage: covered.map(|seeds| Estimate::of_shares(&seeds).0),
            vehicles: case.vehicles,
            reachable_ratio: estimate(|outcome| outcome.reachable_ratio),
            reliability: estimate(|outcome| outcome.reliability),
            largest_partition_ratio: estimate(|outcome| outcome.largest_partition_ratio),
            order_holds: (deliveries.len() > 1).then_some(reversals.is_empty()),
            delivery_ratio: deliveries.into_iter().map(Estimate::of).collect(),
            reversals,
        })
    };
    let mut figures = cases.iter().flat_map(Sensitivity::ends).enumerate().map_while(summed).fuse();
    cases.iter().map_while(|margin| margin.with(&mut figures)).collect()
}
