//! A plan in each case of its sensitivity analysis: what its own sites would cover, and how many units its target would need.

use rayon::prelude::*;
use streetlink_radio::Links;
use streetlink_study::results::{PlanCase, Sensitivity};
use streetlink_study::{Case, Goal, Inputs, Progress};

use crate::candidates::Candidate;
use crate::choosing::choose;
use crate::sampling::{Request, Samples};
use crate::selection::MOST_WORK;

fn target(inputs: &Inputs) -> Option<f64> {
    if let Goal::Target(target) = inputs.study.plan.goal { Some(target) } else { None }
}

/// The cases in their order, with those together that have the same traffic.
fn by_traffic(cases: &[Sensitivity<Case>]) -> Vec<(usize, Vec<&Links>)> {
    let all: Vec<&Case> = cases.iter().flat_map(Sensitivity::ends).collect();
    let alike = all.chunk_by(|one, next| one.vehicles == next.vehicles);
    alike.map(|cases| (cases[0].vehicles, cases.iter().map(|case| &case.links).collect())).collect()
}

/// For the progress bar.
pub(crate) fn stages(inputs: &Inputs, cases: &[Sensitivity<Case>]) -> u64 {
    by_traffic(cases).len() as u64 * (1 + u64::from(target(inputs).is_some()))
}

/// `sites` are the plan's, as indices into all `candidates`. `None` if cancelled.
pub(crate) fn of(
    inputs: &Inputs,
    cases: &[Sensitivity<Case>],
    (candidates, sites): (&[Candidate], &[usize]),
    origin: &str,
    progress: &Progress,
) -> Option<Vec<Sensitivity<PlanCase>>> {
    let target = target(inputs);
    // Without a target nothing is chosen anew, so only the plan's own sites matter.
    let (candidates, sites) = match target {
        Some(_) => (candidates.to_vec(), sites.to_vec()),
        None => (sites.iter().map(|&site| candidates[site]).collect(), (0..sites.len()).collect()),
    };
    let mut figures = Vec::new();
    for (vehicles, radios) in by_traffic(cases) {
        let request = Request { radios: &radios, vehicles, candidates: &candidates, needs_training: target.is_some() };
        let Ok(sampled) = Samples::take(inputs, &request, origin, &mut Vec::new(), progress) else {
            // The lighter traffic has no equipped vehicle at all.
            figures.extend(radios.iter().map(|_| PlanCase {
                coverage: 0.0,
                units: None,
                target_reached: target.map(|_| false),
            }));
            continue;
        };
        target.iter().for_each(|_| progress.begin(MOST_WORK * radios.len() as u64));
        let judge = |samples: &Samples| {
            let coverage = |sites: &[usize]| samples.curve(sites)[sites.len()].mean.unwrap_or_default();
            let Some(target) = target else {
                return Some(PlanCase { coverage: coverage(&sites), units: None, target_reached: None });
            };
            let own = choose(inputs, &candidates, samples, &|work| progress.advance(work))?;
            Some(PlanCase {
                coverage: coverage(&sites),
                units: Some(own.len()),
                target_reached: Some(coverage(&own) >= target),
            })
        };
        figures.extend(sampled?.par_iter().map(judge).collect::<Option<Vec<_>>>()?);
    }
    let mut figures = figures.into_iter();
    cases.iter().map(|margin| margin.with(&mut figures)).collect()
}
