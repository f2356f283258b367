//! Where to put roadside units (RSUs). This is a maximum coverage problem, or with a target a set cover problem.
//!
//! | Term | Meaning |
//! |---|---|
//! | coverage | The share of the equipped vehicle-seconds that have a path of at most K hops to a unit. |
//! | candidate | A junction, a point along a street or a place on the study's list, at which a unit may stand. A *site* is one that is chosen. |
//! | cover | The sampled vehicles that a unit at one candidate would serve. |
//! | held out | The traffic on which coverage is reported. No site is chosen on it. |
//!
//! A path that passes through one unit has reached it, so the coverage of several is the union of their covers.

mod alternatives;
mod baselines;
mod candidates;
mod check;
mod choosing;
mod covers;
mod proposal;
mod sampling;
mod selection;
mod sensitivity;
mod stages;
#[cfg(test)]
mod tests;

pub use alternatives::plan_alternatives;
pub use check::{check, check_resuming};
pub use proposal::{PlanStatus, Proposal};
use streetlink_mapdata::InputError;
use streetlink_sim::Site;
use streetlink_study::journal::Journal;
use streetlink_study::results::{Baselines, Plan, PlannedSite, Results};
use streetlink_study::{Change, Estimate, Flows, Goal, Inputs, Margins, Progress, Study, on_threads};

use self::candidates::Candidate;
use self::choosing::choose;
use self::sampling::{Request, Samples};
use self::stages::stage;

/// Plans as the study's `plan` says, on `jobs` threads or on all cores. The plan does not depend on that number. `None` if
/// cancelled.
#[doc(alias = "RSU placement")]
pub fn plan(
    inputs: &Inputs,
    origin: &str,
    jobs: Option<usize>,
    progress: &Progress,
) -> Result<Option<Plan>, InputError> {
    plan_resuming(inputs, origin, jobs, progress, None)
}

/// As [`plan`]. Each finished stage goes into the `journal`, and one that is there is not made again.
pub fn plan_resuming(
    inputs: &Inputs,
    origin: &str,
    jobs: Option<usize>,
    progress: &Progress,
    journal: Option<&Journal<'_>>,
) -> Result<Option<Plan>, InputError> {
    plan_sharing(inputs, origin, (jobs, progress), journal, &mut None)
}

/// The samples of the last plan, with their warnings. They serve the next one if it differs only in its goal.
struct LastSamples {
    of: Study,
    samples: Samples,
    warnings: Vec<String>,
}

fn plan_sharing(
    inputs: &Inputs,
    origin: &str,
    (jobs, progress): (Option<usize>, &Progress),
    journal: Option<&Journal<'_>>,
    last: &mut Option<LastSamples>,
) -> Result<Option<Plan>, InputError> {
    let mut warnings = inputs.vary(inputs.study.for_planning(), origin)?.warnings;
    if matches!(inputs.study.flows, Flows::File(_)) && inputs.study.equipped < 1.0 {
        warnings.push(
            "A run equips every vehicle that the flows file names. The plan does not: its coverage is that of the \
             equipment rate alone."
                .to_owned(),
        );
    }
    let candidates = candidates::of(inputs, origin, &mut warnings)?;
    warnings.extend(inputs.case_warning());
    let cases = inputs.cases();
    progress.expect_stages(2 + sensitivity::stages(inputs, &cases));
    let choose_sites = || {
        let request = Request {
            radios: &[&inputs.links],
            vehicles: inputs.most_vehicles_at_once(),
            candidates: &candidates,
            needs_training: true,
        };
        let mut of = Study { name: String::new(), sensitivity: Margins::NONE, ..inputs.study.for_planning() };
        of.plan.goal = Goal::Units(0);
        last.take_if(|last| last.of != of);
        if last.is_some() {
            progress.begin(0);
        } else {
            let mut warnings = Vec::new();
            let sampled = on_threads(jobs, || Samples::take(inputs, &request, origin, &mut warnings, progress))?;
            *last = sampled.and_then(|mut samples| samples.pop()).map(|samples| LastSamples { of, samples, warnings });
        }
        let Some(LastSamples { samples, warnings: of_samples, .. }) = &*last else { return Ok(None) };
        warnings.extend(of_samples.iter().cloned());
        progress.begin(selection::MOST_WORK);
        let Some(sites) = choose(inputs, &candidates, samples, &|work| progress.advance(work)) else {
            return Ok(None);
        };
        let plan = describe(inputs, &candidates, samples, &sites);
        warnings.extend(shortfall(&plan).into_iter().chain(budget_warning(&plan)));
        Ok(Some((Plan { warnings, ..plan }, sites)))
    };
    let Some((plan, sites)) = stage(journal, "sites", progress, choose_sites)? else { return Ok(None) };
    // The cases take samples of their own, and a city has no room for both.
    last.take_if(|_| !cases.is_empty());
    let judge = || Ok(on_threads(jobs, || sensitivity::of(inputs, &cases, (&candidates, &sites), origin, progress)));
    Ok(stage(journal, "cases", progress, judge)?.map(|sensitivity| Plan { sensitivity, ..plan }))
}

/// What a report needs round a plan that has no run beside it: the ground truth of the study as it stands.
pub fn ground_truth(
    inputs: &Inputs,
    origin: &str,
    jobs: Option<usize>,
    progress: &Progress,
) -> Result<Option<Results>, InputError> {
    let bare = Study { sensitivity: Margins::NONE, ..inputs.study.for_planning() };
    let results = streetlink_study::run(&inputs.vary(bare, origin)?, jobs, progress);
    Ok(results.map(|mut results| {
        results.setup.study = inputs.study.to_ron();
        results
    }))
}

#[deprecated = "renamed to `ground_truth`"]
pub fn setting(
    inputs: &Inputs,
    origin: &str,
    jobs: Option<usize>,
    progress: &Progress,
) -> Result<Option<Results>, InputError> {
    ground_truth(inputs, origin, jobs, progress)
}

fn describe(inputs: &Inputs, candidates: &[Candidate], samples: &Samples, sites: &[usize]) -> Plan {
    let (study, map, curve) = (&inputs.study, inputs.links.map(), samples.curve(sites));
    let mean = |estimate: &Estimate| estimate.mean.unwrap_or_default();
    let (chosen, prices): (Vec<Candidate>, _) = (sites.iter().map(|&site| candidates[site]).collect(), study.prices());
    let site = |((&site, name), coverage): ((&Candidate, String), &Estimate)| {
        let Candidate { at, position, cost, installation, signalised, .. } = site;
        let (lon, lat) = if let Site::LonLat(lon, lat) = at { Some((lon, lat)) } else { None }.unzip();
        PlannedSite {
            name,
            installation: prices.as_ref().map(|_| installation),
            lon,
            lat,
            position,
            signalised,
            cost,
            coverage: mean(coverage),
            coverage_ci95: coverage.ci95,
        }
    };
    let own = samples.by_seed(&[sites.to_vec()]);
    let rules = baselines::all(inputs, candidates, &samples.training, sites.len());
    let gains = Change::test(rules.map(|(label, draws)| (label.to_owned(), [samples.by_seed(&draws), own.clone()])));
    let [busiest, even, random] = [0, 1, 2].map(|rule| mean(&gains[rule].before));
    let (coverage, everywhere) = (curve[sites.len()], samples.by_seed(&[(0..candidates.len()).collect()]));
    Plan {
        goal: study.plan.goal,
        max_hops: study.plan.max_hops,
        sites: chosen.iter().zip(candidates::names(inputs, &chosen)).zip(&curve[1..]).map(site).collect(),
        coverage: mean(&coverage),
        coverage_ci95: coverage.ci95,
        existing_coverage: mean(&curve[0]),
        existing_units: inputs.units.len(),
        planned_before: inputs.units.iter().filter(|unit| unit.planned).count(),
        prices,
        most_coverage: mean(&Estimate::of(everywhere)),
        candidates: candidates.len(),
        target_reached: if let Goal::Target(target) = study.plan.goal { Some(mean(&coverage) >= target) } else { None },
        cost: candidates
            .iter()
            .any(|site| site.cost != 1.0)
            .then(|| sites.iter().fold(0.0, |sum, &site| sum + candidates[site].cost)),
        tx_power_dbm: study.unit_power_dbm(),
        height_m: Some(study.roadside.height_m),
        sensitivity: Vec::new(),
        baselines: Baselines { busiest, even, random },
        gains,
        method: samples.method.clone(),
        warnings: Vec::new(),
        check: None,
        street_coverage: samples.by_street(map, sites),
    }
}

fn budget_warning(plan: &Plan) -> Option<String> {
    let Goal::Budget(budget) = plan.goal else { return None };
    if plan.cost.is_none() {
        Some(format!(
            "No prices are given, so each unit costs 1 and the budget stands for {budget} units. Give the prices of a unit."
        ))
    } else {
        (plan.planned_before > 0).then(|| {
            format!(
                "The budget is for this plan's sites alone. The units that were planned before ({}) come on top.",
                plan.planned_before
            )
        })
    }
}

fn shortfall(plan: &Plan) -> Option<String> {
    match plan.goal {
        Goal::Units(units) if plan.sites.len() < units as usize => Some(format!(
            "Only {} of the {units} units are placed, because no further one adds anything measurable to the coverage.",
            plan.sites.len()
        )),
        Goal::Target(target) if plan.target_reached == Some(false) => Some(format!(
            "The target of {}% cannot be reached. Allow more hops or more sites, or equip more vehicles.",
            (1e4 * target).round() / 100.0
        )),
        Goal::Budget(budget) if plan.sites.is_empty() => {
            Some(format!("A budget of {budget} buys no unit that adds coverage."))
        }
        Goal::Budget(budget)
            if plan.most_coverage - plan.coverage < 0.002
                && plan.sites.iter().all(|site| site.cost <= budget - plan.cost.unwrap_or(plan.sites.len() as f64)) =>
        {
            Some(
                "The budget is not used up, because no further unit adds anything measurable to the coverage."
                    .to_owned(),
            )
        }
        _ => None,
    }
}
