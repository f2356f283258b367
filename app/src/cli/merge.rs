//! `streetlink merge`: join the shards of a study.

use std::path::PathBuf;

use streetlink_study::journal;
use streetlink_study::store::OutFolder;

use super::{print, run};

/// Join the shards of a study into its results
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  streetlink run --shard 1/2 --out part-1\n  streetlink run --shard 2/2 --out part-2\n  \
                        streetlink merge part-1 part-2 --out out"
)]
pub(super) struct Arguments {
    /// The folders that `run --shard` has written. One may hold several shards
    #[arg(value_name = "DIR", required = true)]
    folders: Vec<PathBuf>,
    /// Store results.json and report.html in this folder
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The folder with the study's map and trace, if they are not where the shards had them
    #[arg(long, value_name = "DIR")]
    inputs: Option<PathBuf>,
    /// Print one JSON document instead of tables
    #[arg(long)]
    json: bool,
}

pub(super) fn main(arguments: &Arguments) -> anyhow::Result<()> {
    let results = journal::merge(&arguments.folders, arguments.inputs.as_deref())?;
    print::warnings(&results.warnings);
    run::conclude(&results, Some(OutFolder::prepare(&arguments.out)?), arguments.json, || ())
}
