//! The command line.

mod calibrate;
mod compare;
mod counts;
mod hazard;
mod import;
mod inspect;
mod link;
mod manual;
mod merge;
mod names;
mod options;
mod plan;
mod print;
mod progress;
mod report;
mod reproduce;
mod run;
mod share;
mod slurm;
mod sweep;

use std::path::PathBuf;

use clap::{CommandFactory, Parser, Subcommand};

/// What messages call the options.
const OPTIONS: &str = "the command line";

/// Plan vehicle networks (VANET, V2X) on real cities. Without a command, opens the window.
#[derive(Parser)]
#[command(
    name = "streetlink",
    version,
    args_conflicts_with_subcommands = true,
    after_help = "Try first:\n  streetlink run --out out"
)]
struct Arguments {
    /// A study, results, a map or a trace to open in the window [default: the Helsinki sample]
    file: Option<PathBuf>,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Arguments),
    Plan(plan::Arguments),
    Report(report::Arguments),
    Merge(merge::Arguments),
    Slurm(slurm::Arguments),
    Inspect(inspect::Arguments),
    Link(link::Arguments),
    Calibrate(calibrate::Arguments),
    Reproduce(reproduce::Arguments),
    Completions(manual::Completions),
    Man(manual::Man),
}

pub(crate) fn main() -> anyhow::Result<()> {
    let arguments = Arguments::parse();
    match arguments.command {
        Some(Command::Run(arguments)) => run::main(&arguments),
        Some(Command::Plan(arguments)) => plan::main(&arguments),
        Some(Command::Report(arguments)) => report::main(&arguments),
        Some(Command::Inspect(arguments)) => inspect::main(&arguments),
        Some(Command::Link(arguments)) => link::main(&arguments),
        Some(Command::Calibrate(arguments)) => calibrate::main(&arguments),
        Some(Command::Reproduce(arguments)) => reproduce::main(&arguments),
        Some(Command::Merge(arguments)) => merge::main(&arguments),
        Some(Command::Slurm(arguments)) => slurm::main(&arguments),
        Some(Command::Completions(arguments)) => manual::completions(&arguments, Arguments::command()),
        Some(Command::Man(arguments)) => manual::man(&arguments, Arguments::command()),
        None => open_window(arguments.file),
    }
}

fn open_window(file: Option<PathBuf>) -> anyhow::Result<()> {
    const INSTEAD: &str = "To compare the protocols and write a report without one, use\n  streetlink run --out out\n\
                           or, in a clone of the source,\n  cargo run --release -- run --out out";
    if let Some(file) = file
        .as_ref()
        .filter(|file| !file.is_dir() && file.to_str().and_then(streetlink_study::Study::bundled).is_none())
    {
        streetlink_mapdata::Source::open(file).map_err(|mut error| {
            if !file.exists() && file.extension().is_none() {
                let program = Arguments::command();
                let commands: Vec<&str> = program.get_subcommands().map(clap::Command::get_name).collect();
                error.remedy = format!("If it is a command: {}", streetlink_study::nearest(&error.file, &commands));
            }
            error
        })?;
    }
    #[cfg(feature = "gui")]
    return crate::gui::open(file).map_err(|reason| anyhow::anyhow!("cannot open a window: {reason}.\n{INSTEAD}"));
    #[cfg(not(feature = "gui"))]
    anyhow::bail!("this build has no window.\n{INSTEAD}")
}
