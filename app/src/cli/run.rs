//! `streetlink run`: run a study and print the comparison.

use anyhow::Context;
use streetlink_report::{findings, hazards, services, sweeps, tables};
use streetlink_study::{Results, Study, Sweep, Swept};

use super::options::{Options, share};
use super::{print, progress, report};

/// Run a study and compare its protocols
#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "Options override the study. Examples:\n  streetlink run --out out\n  \
                  streetlink run --map city.osm.pbf --equipped 0.4 --protocols cbf,gpcr\n  \
                  streetlink run --protocols pbr-dv,dsr --location rls --replies\n  \
                  streetlink run --hazard 24.944,60.170,500 --geocast flooding,etsi\n  \
                  streetlink run --sweep equipped=20%,40%,60%,80%,100% --within 1000"
)]
pub(super) struct Arguments {
    /// Run it again for each value of equipped, vehicles, tx_power_dbm, units, location or a protocol's parameter
    #[arg(long, value_name = "KEY[=VALUES]", value_parser = sweep)]
    sweep: Option<(Swept, Vec<f64>)>,
    /// The delivery for which the sweep says what is needed [default: 0.9]
    #[arg(long, value_name = "RATIO", value_parser = share, requires = "sweep")]
    delivery: Option<f64>,
    /// In the sweep, count only the packets whose ends are at most this many metres apart
    #[arg(long, value_name = "M", requires = "sweep")]
    within: Option<f64>,
    #[command(flatten)]
    options: Options,
}

pub(super) fn main(arguments: Arguments) -> anyhow::Result<()> {
    let options = &arguments.options;
    let (inputs, folder) = options.load(|study: &mut Study| {
        if let Some((over, values)) = arguments.sweep.clone() {
            let own = study.sweep.take().unwrap_or_default();
            let (target, within_m) = (arguments.delivery.unwrap_or(own.target), arguments.within.or(own.within_m));
            study.sweep = Some(Sweep { over, values, target, within_m, ..own });
        }
        Ok(())
    })?;
    let results = progress::with_bar("Simulating", |progress| streetlink_study::run(&inputs, options.jobs(), progress))
        .context("the run stopped early")?;
    print::warnings(results.warnings.iter().filter(|warning| !inputs.warnings.contains(warning)));
    report::store_and(folder.map(|folder| (folder, &results)), || {
        if options.json {
            print::json(&Results { layers: None, records: Default::default(), ..results.clone() })
        } else {
            print_results(&results)
        }
    })
}

/// `equipped=0.2,0.4`, or the key alone for values that suit the study.
fn sweep(text: &str) -> Result<(Swept, Vec<f64>), &'static str> {
    let (key, values) = text.split_once('=').unwrap_or((text, ""));
    let values =
        values.split(',').map(str::trim).filter(|value| !value.is_empty()).map(share).collect::<Result<_, _>>();
    Ok((Swept::named(key.trim()), values.map_err(|_| "write a key and numbers, such as equipped=0.2,0.4,0.6")?))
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
    services::tables(results)
        .iter()
        .chain(&services::next_hops(results))
        .try_for_each(|table| print::tables(std::slice::from_ref(table)))?;
    results.hazard.iter().try_for_each(|hazard| print::tables(&hazards::tables(hazard)))?;
    tables::beliefs(results).chunks(1).try_for_each(print::tables)?;
    print::tables(tables::awareness(results).as_slice())?;
    let of_sweep: Vec<_> =
        results.sweep.iter().flat_map(|sweep| sweeps::tables(sweep).into_iter().chain(sweeps::needs(sweep))).collect();
    of_sweep.chunks(1).try_for_each(print::tables)?;
    print::line(format_args!("\n{}\n", findings::interval_note(results)))?;
    findings::all(results).iter().try_for_each(print::line)
}
