//! From a study's goal to its sites.

use streetlink_study::{Estimate, Goal, Inputs, MOST_UNITS};

use crate::candidates::Candidate;
use crate::sampling::Samples;
use crate::selection::Selection;

/// A target that cannot be reached is planned for up to this much under the most that can, which spares the many units
/// that would each serve one stray vehicle.
const SHORT_OF_THE_MOST: f64 = 0.01;

/// The last sites add nothing measurable if together they add less than this coverage, and each less than this share of the first one's.
const LEAST_GAIN: f64 = 0.001;
const LEAST_OF_THE_FIRST: f64 = 0.01;
/// Sites that add more than this in the traffic that they were chosen on are kept. The held-out traffic is then too little to judge them.
const MOST_CHANCE_GAIN: f64 = 0.02;

/// In the order in which to build them.
pub(crate) fn choose(
    inputs: &Inputs,
    candidates: &[Candidate],
    samples: &Samples,
    keep_going: &dyn Fn(u64) -> bool,
) -> Option<Vec<usize>> {
    let (goal, training) = (inputs.study.plan.goal, &samples.training);
    let costs: Vec<f64> =
        candidates.iter().map(|site| if let Goal::Units(_) = goal { 1.0 } else { site.cost }).collect();
    let mut selection = Selection::new(training, &costs, keep_going);
    let all: Vec<usize> = (0..candidates.len()).collect();
    let mut sites = match goal {
        Goal::Units(units) => selection.most_for(units.into())?,
        Goal::Budget(budget) => selection.most_for(budget)?,
        Goal::Target(target) => {
            let attainable = |target: f64, most: f64| if most >= target { target } else { most - SHORT_OF_THE_MOST };
            let most = training.covered(&all) as f64 / training.vehicles as f64;
            let need = attainable(target, most) * training.vehicles as f64;
            let mut sites = selection.least_for((need.ceil() as u64).saturating_sub(training.existing))?;
            // The held-out traffic only says how far down the list to build.
            sites.extend(selection.spares());
            let curve = samples.curve(&sites);
            let reached = |estimate: &Estimate| estimate.mean.unwrap_or_default();
            let aim = attainable(target, curve.last().map_or(0.0, reached));
            sites.truncate(curve.iter().position(|estimate| reached(estimate) >= aim).unwrap_or(sites.len()));
            sites
        }
    };
    if !matches!(goal, Goal::Target(_)) {
        let kept = worth_building(&samples.curve(&sites));
        let lost = training.covered(&sites).saturating_sub(training.covered(&sites[..kept]));
        if (lost as f64) < MOST_CHANCE_GAIN * training.vehicles as f64 {
            sites.truncate(kept);
        }
    }
    sites.truncate((MOST_UNITS as usize).saturating_sub(inputs.study.roadside.units.len()));
    Some(sites)
}

/// How many sites, by the held-out coverage with none and after each.
fn worth_building(curve: &[Estimate]) -> usize {
    let curve: Vec<f64> = curve.iter().map(|estimate| estimate.mean.unwrap_or_default()).collect();
    let adds_nothing = |&site: &usize| {
        let is_small = curve[site] - curve[site - 1] <= LEAST_OF_THE_FIRST * (curve[1] - curve[0])
            || curve[1] - curve[0] < LEAST_GAIN;
        is_small && curve[curve.len() - 1] - curve[site - 1] < LEAST_GAIN
    };
    (1..curve.len()).rev().find(|site| !adds_nothing(site)).unwrap_or(0)
}
