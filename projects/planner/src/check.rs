//! Holds a plan against packet-level runs, before and after it is built.

use streetlink_mapdata::InputError;
use streetlink_sim::RoadsideFlows;
use streetlink_study::journal::Journal;
use streetlink_study::results::{Plan, PlanCheck, Run};
use streetlink_study::{Change, Flows, Inputs, Margins, Progress, Results, Study};

use crate::stages::stage;

/// Gives the plan its check, and gives the results of the study as it stands. `None` if cancelled.
pub fn check(
    inputs: &Inputs,
    plan: &mut Plan,
    origin: &str,
    jobs: Option<usize>,
    progress: &Progress,
) -> Result<Option<Results>, InputError> {
    check_resuming(inputs, plan, origin, jobs, progress, None)
}

/// As [`check`]. Each finished run goes into the `journal`, and one that is there is not made again.
pub fn check_resuming(
    inputs: &Inputs,
    plan: &mut Plan,
    origin: &str,
    jobs: Option<usize>,
    progress: &Progress,
    journal: Option<&Journal<'_>>,
) -> Result<Option<Results>, InputError> {
    let before = Study { sweep: None, alternatives: Vec::new(), ..inputs.study.clone() };
    if before.protocols.is_empty() {
        return Err(InputError::new(origin, "the study has no protocol to check the plan with", "Add one"));
    }
    // Only the run that is reported needs its margins.
    let bare = Study { sensitivity: Margins::NONE, services: Vec::new(), ..before.clone() };
    let mut after = bare.clone();
    after.add_units(plan.units());
    let to_units = if let Flows::ToRoadside(_) = before.flows {
        before.flows.clone()
    } else {
        Flows::ToRoadside(RoadsideFlows::default())
    };
    let has_own_flows = !matches!(before.flows, Flows::Off | Flows::ToRoadside(_));
    // Without a unit, nothing arrives and nothing needs to be run.
    let has_units = [!inputs.units.is_empty(), !inputs.units.is_empty() || !plan.sites.is_empty()];
    let studies = [
        has_units[0].then(|| Study { flows: to_units.clone(), ..if has_own_flows { bare } else { before.clone() } }),
        has_units[1].then(|| Study { flows: to_units, ..after.clone() }),
        has_own_flows.then_some(before),
        has_own_flows.then_some(after),
    ];
    progress.expect_stages(studies.iter().flatten().count() as u64);
    let mut outcomes: [Option<Results>; 4] = Default::default();
    for (index, study) in studies.into_iter().enumerate().filter_map(|(index, study)| Some((index, study?))) {
        let run = || Ok(streetlink_study::run(&inputs.vary(study, origin)?, jobs, progress));
        let Some(results) = stage(journal, &format!("check-{}", index + 1), progress, run)? else {
            return Ok(None);
        };
        let is_news = |warning: &&String| !plan.warnings.contains(warning);
        plan.warnings.extend(results.warnings.iter().filter(is_news).cloned().collect::<Vec<_>>());
        outcomes[index] = Some(results);
    }
    let [units_before, units_after, own_before, own_after] = outcomes;
    plan.check = Some(PlanCheck {
        to_roadside: changes(units_before.as_ref(), units_after.as_ref()),
        between_vehicles: changes(own_before.as_ref(), own_after.as_ref()),
    });
    match own_before.or(units_before.filter(|_| inputs.study.flows != Flows::Off)) {
        Some(results) => Ok(Some(results)),
        None => crate::ground_truth(inputs, origin, jobs, progress),
    }
}

fn changes(before: Option<&Results>, after: Option<&Results>) -> Vec<Change> {
    let Some(after) = after else { return Vec::new() };
    let seeds = after.setup.seeds as usize;
    let figure = |label: &str, protocol: usize, count: fn(&Run) -> u64| {
        let shares = |results: &Results| {
            let runs = results.runs_of(protocol).iter();
            runs.map(|run| (run.sent > 0).then(|| count(run) as f64 / run.sent as f64)).collect()
        };
        (label.to_owned(), [before.map_or(vec![Some(0.0); seeds], shares), shares(after)])
    };
    let protocols =
        after.protocols.iter().enumerate().map(|(index, result)| figure(&result.label, index, |run| run.delivered));
    Change::test([figure("Reachable", 0, |run| run.reachable)].into_iter().chain(protocols))
}
