//! `streetlink plan`: choose the sites of roadside units.

use std::path::PathBuf;

use anyhow::Context;
use streetlink_report::{costs, findings, plans, sensitivity};
use streetlink_study::journal::Journal;
use streetlink_study::results::{Plan, RadioSetup};
use streetlink_study::{Goal, Listed, Study};

use super::options::Options;
use super::share::share;
use super::{print, progress, report};

const STOPPED: &str = "the planner stopped early";

/// Choose the sites at which roadside units cover the most
#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "Options override the study's `plan`, whose default is 10 units. Examples:\n  streetlink plan --units 12 --check --out plan\n  \
                  streetlink plan --map city.osm.pbf --equipped 0.3 --target 0.9 --signalised --roadside existing.csv"
)]
pub(super) struct Arguments {
    /// Place this many new units
    #[arg(long, value_name = "N", group = "goal")]
    units: Option<u32>,
    /// Reach this coverage at the least cost
    #[arg(long, value_name = "RATIO", value_parser = share, group = "goal")]
    target: Option<f64>,
    /// Cover the most for this cost
    #[arg(long, value_name = "COST", group = "goal")]
    budget: Option<f64>,
    /// A vehicle is covered if it reaches a unit in so many hops; 1 is direct contact [default: 2]
    #[arg(long, value_name = "K")]
    max_hops: Option<u32>,
    /// Choose among these sites and not among the junctions: a table (lon,lat,name,cost) or a GIS file
    #[arg(long, value_name = "FILE")]
    candidates: Option<PathBuf>,
    /// The metres between the candidate sites along a long street; 0 leaves only the junctions [default: 150]
    #[arg(long, value_name = "M", conflicts_with = "candidates")]
    spacing: Option<f64>,
    /// Only use junctions with traffic lights
    #[arg(long)]
    signalised: bool,
    /// The cost of a unit, or of its installation in a study with `costs` [default: 1]
    #[arg(long, value_name = "COST")]
    cost: Option<f64>,
    /// The sites that cost something else, as a table (lon,lat,cost) or a GIS file
    #[arg(long, value_name = "FILE")]
    costs: Option<PathBuf>,
    /// Check the plan with packet-level runs, before and after
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    options: Options,
}

pub(super) fn main(arguments: &Arguments) -> anyhow::Result<()> {
    let options = &arguments.options;
    let (origin, jobs) = (&options.origin(), options.jobs());
    let (inputs, folder) = options.load(|study: &mut Study, reader| {
        let goal = arguments
            .units
            .map(Goal::Units)
            .or(arguments.target.map(Goal::Target))
            .or(arguments.budget.map(Goal::Budget));
        study.plan.goal = goal.unwrap_or(study.plan.goal);
        study.plan.max_hops = arguments.max_hops.unwrap_or(study.plan.max_hops);
        study.plan.signalised_only |= arguments.signalised;
        study.plan.spacing_m = arguments.spacing.or(study.plan.spacing_m);
        study.alternatives.clear();
        let cost = study.costs.as_mut().map_or(&mut study.plan.cost, |costs| &mut costs.installation);
        *cost = arguments.cost.unwrap_or(*cost);
        if let Some(file) = &arguments.costs {
            study.plan.site_costs = reader.read(file, study, Listed::costs)?;
        }
        if let Some(file) = &arguments.candidates {
            study.plan.candidates = reader.read(file, study, Listed::candidates)?;
        }
        Ok(())
    })?;
    // A folder that holds the runs of another study can still take a plan, which then cannot resume.
    let journal = folder.as_ref().and_then(|folder| Journal::open(folder.path(), &inputs, None).ok());
    if journal.as_ref().is_some_and(|journal| journal.stored_stages() > 0) {
        eprintln!("Going on from the stages that are already stored.");
    }
    let mut plan = progress::with_bar("Planning", |progress| {
        streetlink_planner::plan_resuming(&inputs, origin, jobs, progress, journal.as_ref())
    })?
    .context(STOPPED)?;
    let results = if arguments.check {
        Some(progress::with_bar("Checking", |progress| {
            streetlink_planner::check_resuming(&inputs, &mut plan, origin, jobs, progress, journal.as_ref())
        })?)
    } else if folder.is_some() {
        Some(progress::with_bar("Mapping", |progress| {
            streetlink_planner::ground_truth(&inputs, origin, jobs, progress)
        })?)
    } else {
        None
    };
    let results = results
        .map(|results| results.context(STOPPED))
        .transpose()?
        .map(|results| results.with_plan(plan.clone(), &inputs.study.plan));
    print::warnings(plan.warnings.iter().filter(|warning| !inputs.warnings.contains(warning)));
    report::store_and(folder.zip(results.as_ref()), |is_stored| {
        journal.filter(|_| is_stored).into_iter().for_each(Journal::clear_stages);
        if options.json {
            return print::json(&Plan { street_coverage: Vec::new(), ..plan.clone() });
        }
        let radio = RadioSetup::of(&inputs.study, &inputs.links);
        let ground = if radio.terrain_cell_m.is_none() { " The ground is taken as flat." } else { "" };
        let reach = format!("From a unit on an open road, {}.{ground}", findings::distances(radio.from_unit));
        print::line(format_args!("{}\n{reach}\n{}", inputs.study.title(), plans::definition(&plan)))?;
        let tables: Vec<_> = [
            plans::sites(&plan),
            plan.whole_cost().as_ref().and_then(costs::table),
            plans::baselines(&plan),
            sensitivity::plan_table(&plan),
        ]
        .into_iter()
        .flatten()
        .chain(plans::check(&plan))
        .collect();
        tables.chunks(1).try_for_each(print::tables)?;
        print::line(format_args!("\n{}", plans::findings(&plan).join("\n")))
    })
}
