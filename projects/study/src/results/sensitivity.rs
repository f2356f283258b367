//! How much the main figures depend on what a study assumes.

use serde::{Deserialize, Serialize};

use crate::Estimate;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Assumption {
    Radio,
    Traffic,
}

/// Something at both ends of the margin of one assumption. The cautious end has the weaker radio, or the lighter traffic.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sensitivity<T> {
    pub assumption: Assumption,
    /// Decibels for the radio, and a factor for the traffic.
    pub by: f64,
    /// Whether that is the error of a calibration or of a fit to counts, and not a guess.
    pub calibrated: bool,
    pub cautious: T,
    pub favourable: T,
}

impl<T> Sensitivity<T> {
    /// The cautious one first.
    pub fn ends(&self) -> [&T; 2] {
        [&self.cautious, &self.favourable]
    }

    /// With the next two of some `values` at its ends.
    pub fn with<U>(&self, values: &mut impl Iterator<Item = U>) -> Option<Sensitivity<U>> {
        let Self { assumption, by, calibrated, .. } = *self;
        Some(Sensitivity { assumption, by, calibrated, cautious: values.next()?, favourable: values.next()? })
    }
}

/// The main figures of a run in one case, over the same seeds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RunCase {
    /// On the road at once.
    pub vehicles: usize,
    /// Of the study's flows. It has no mean if they are off.
    pub reachable_ratio: Estimate,
    /// These two are worked out only if no packets are sent.
    pub reliability: Estimate,
    pub largest_partition_ratio: Estimate,
    /// `None` without roadside units.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub coverage: Option<Estimate>,
    /// By protocol. Empty unless the study asks for each.
    pub delivery_ratio: Vec<Estimate>,
    /// The pairs of protocols that have changed places, where either order is significant. The one that now delivers more
    /// comes first.
    pub reversals: Vec<[usize; 2]>,
    /// Whether there are none. `None` unless two protocols were run.
    pub order_holds: Option<bool>,
}

/// The main figures of a plan in one case.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PlanCase {
    /// Of the plan's own sites.
    pub coverage: f64,
    /// With a target: the new units of a plan that is made for this case, and whether they reach it.
    pub units: Option<usize>,
    pub target_reached: Option<bool>,
}
