//! `streetlink run`: run a study and print the comparison.

use anyhow::Context;
use streetlink_report::format::counted;
use streetlink_report::{
    alternatives, awareness, costs, counts, findings, hazards, safety, sensitivity, services, sweeps, tables,
};
use streetlink_study::journal::{Journal, Shard};
use streetlink_study::store::OutFolder;
use streetlink_study::{Results, Study};

use super::compare::CompareArguments;
use super::options::Options;
use super::sweep::SweepArguments;
use super::{print, progress, report};

/// Run a study, and compare its protocols and its alternatives
#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "Options override the study. Examples:\n  streetlink run --out out\n  \
                  streetlink run --map city.osm.pbf --equipped 0.4 --protocols cbf,gpcr\n  \
                  streetlink run --protocols pbr-dv,dsr --location rls --replies\n  \
                  streetlink run --equipped 0.1 --deadline 60 --roadside units.csv --to-roadside\n  \
                  streetlink run --map city.osm.pbf --area district.geojson --counts counts.gpkg --hour 8\n  \
                  streetlink run --compare units=0,10,20 --compare equipped=5%,30% --services signal-information --out out\n  \
                  streetlink run --profile us-lte-v2x\n  \
                  streetlink run --map city.osm.pbf --sweep profile\n  \
                  streetlink run --hazard 24.944,60.170,500 --geocast flooding,etsi\n  \
                  streetlink run --sweep equipped=20%,40%,60%,80%,100% --within 1000\n  \
                  streetlink run study.ron --shard 1/4 --out part-1"
)]
pub(super) struct Arguments {
    /// Run only the Ith of N parts of the runs, and store them for `merge`
    #[arg(long, value_name = "I/N", requires = "out")]
    shard: Option<Shard>,
    #[command(flatten)]
    compare_arguments: CompareArguments,
    #[command(flatten)]
    sweep_arguments: SweepArguments,
    #[command(flatten)]
    options: Options,
}

pub(super) fn main(arguments: &Arguments) -> anyhow::Result<()> {
    let options = &arguments.options;
    let (inputs, folder) = options.load(|study: &mut Study, _| {
        arguments.sweep_arguments.apply(study);
        arguments.compare_arguments.apply(study);
        Ok(())
    })?;
    let journal = folder.as_ref().map(|folder| Journal::open(folder.path(), &inputs, arguments.shard)).transpose()?;
    match journal.as_ref().map(|journal| (journal.stored(), journal.stored_parts())) {
        None | Some(([0, _], 0)) => {}
        Some(([0, _], parts)) => {
            eprintln!("Going on from the {} already stored.", counted(parts as u64, "protocol run"))
        }
        Some(([stored, all], _)) => eprintln!("Going on from {stored} of {all} runs that are already stored."),
    }
    let results = progress::with_bar("Simulating", |progress| -> anyhow::Result<_> {
        streetlink_planner::plan_alternatives(&inputs, &options.origin(), options.jobs(), progress, journal.as_ref())?;
        Ok(match &journal {
            Some(journal) => journal.run(options.jobs(), progress)?,
            None => streetlink_study::run(&inputs, options.jobs(), progress),
        })
    })?;
    print::warnings(&journal.as_ref().map(Journal::warnings).unwrap_or_default());
    if let Some((shard, [stored, _])) = arguments.shard.zip(journal.as_ref().map(Journal::stored)) {
        let printed = if options.json {
            print::json(&serde_json::json!({ "shard": shard, "runs": stored }))
        } else {
            let runs = counted(stored as u64, "run");
            print::line(format_args!("Shard {shard} is finished, with {runs}. `streetlink merge` joins the shards."))
        };
        return Ok(printed?);
    }
    let results = results.context("the run stopped early")?;
    print::warnings(results.warnings.iter().filter(|warning| !inputs.warnings.contains(warning)));
    conclude(&results, folder, options.json, || journal.into_iter().for_each(Journal::clear))
}

/// Stores and prints. `once_stored` is called if the first has worked.
pub(super) fn conclude(
    results: &Results,
    folder: Option<OutFolder>,
    is_json: bool,
    once_stored: impl FnOnce(),
) -> anyhow::Result<()> {
    report::store_and(folder.map(|folder| (folder, results)), |is_stored| {
        is_stored.then(once_stored);
        if is_json { print::json(&results.brief()) } else { print_results(results) }
    })
}

fn print_results(results: &Results) -> std::io::Result<()> {
    print::line(format_args!("{}\n{}", results.name, findings::setup(results)))?;
    let delivery_by_distance = tables::by_distance(results).into_iter().next();
    let by_protocol: Vec<_> =
        [tables::comparison(results), tables::losses(results), delivery_by_distance].into_iter().flatten().collect();
    print::tables(&by_protocol)?;
    if by_protocol.is_empty() {
        print::tables(&[tables::connectivity(results)])?;
    }
    print::tables(tables::by_time_allowed(results).as_slice())?;
    services::tables(results)
        .iter()
        .chain(&services::next_hops(results))
        .try_for_each(|table| print::tables(std::slice::from_ref(table)))?;
    results.hazard.iter().try_for_each(|hazard| print::tables(&hazards::tables(hazard)))?;
    tables::beliefs(results).chunks(1).try_for_each(print::tables)?;
    print::tables(awareness::figures(results).as_slice())?;
    print::tables(tables::awareness(results).as_slice())?;
    if let Some(fit) = &results.counts {
        print::tables(&[counts::table(fit, 20)])?;
        print::line(format_args!("\n{}", counts::findings(fit)[1]))?;
    }
    print::tables(sensitivity::run_table(results).as_slice())?;
    let of_sweep: Vec<_> =
        results.sweep.iter().flat_map(|sweep| sweeps::tables(sweep).into_iter().chain(sweeps::needs(sweep))).collect();
    of_sweep.chunks(1).try_for_each(print::tables)?;
    let lists =
        [results.cost.as_ref().and_then(costs::table), safety::approaches(results, 10), safety::crossings(results, 10)];
    lists.into_iter().flatten().try_for_each(|table| print::tables(&[table]))?;
    if let Some(comparison) = results.comparison() {
        print::tables(&[alternatives::table(&comparison, true)])?;
        print::tables(alternatives::steps(&comparison).as_slice())?;
    }
    let notes = [
        Some(findings::interval_note(results)),
        findings::extensions(results),
        results.comparison().as_ref().and_then(alternatives::sites_note),
    ];
    print::line(format_args!("\n{}\n", notes.into_iter().flatten().collect::<Vec<_>>().join("\n")))?;
    findings::all(results).iter().try_for_each(print::line)
}
