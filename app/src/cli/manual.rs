//! `streetlink completions` and `streetlink man`: what a package installs beside the program.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Context;
use clap::builder::ValueHint;
use clap_complete::Shell;
use streetlink_study::store::OutFolder;

use super::{print, report};

/// Print the completions for a shell
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  streetlink completions bash > ~/.local/share/bash-completion/completions/streetlink"
)]
pub(super) struct Completions {
    shell: Shell,
}

/// Write the man pages
#[derive(clap::Args)]
#[command(after_help = "Example:\n  streetlink man pages\n  man pages/streetlink-run.1")]
pub(super) struct Man {
    /// The folder to write them into
    #[arg(value_name = "DIR", value_hint = ValueHint::DirPath)]
    folder: PathBuf,
}

pub(super) fn completions(arguments: &Completions, mut program: clap::Command) -> anyhow::Result<()> {
    // The generator panics if its writer fails, as a closed pipe does.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut program, "streetlink", &mut script);
    Ok(io::stdout().write_all(&script)?)
}

pub(super) fn man(arguments: &Man, program: clap::Command) -> anyhow::Result<()> {
    let mut program = program.disable_help_subcommand(true);
    program.build();
    let mut pages = Vec::new();
    for command in [&program].into_iter().chain(program.get_subcommands()) {
        let source = concat!("Streetlink ", env!("CARGO_PKG_VERSION"));
        let (page, mut text) = (clap_mangen::Man::new(command.clone()).source(source), Vec::new());
        page.render(&mut text).context("cannot lay a man page out")?;
        // The examples are the only text that has no section of its own.
        let text = String::from_utf8_lossy(&text).replace(".SH EXTRA\n", ".SH EXAMPLES\n.nf\n");
        pages.push((page.get_filename(), text.into_bytes()));
    }
    let pages: Vec<_> = pages.iter().map(|(name, text)| (name.as_str(), Some(text.clone()))).collect();
    let files = OutFolder::prepare(&arguments.folder)?.replace(&pages).map_err(report::unwrapped)?;
    Ok(files.iter().try_for_each(|file| print::line(file.display()))?)
}
