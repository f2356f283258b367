//! A command line and a window over the same studies and results. Presentation only.

mod cli;
#[cfg(feature = "gui")]
pub mod gui;

use std::io::{self, ErrorKind};
use std::process::ExitCode;

use streetlink_mapdata::InputError;

pub fn main() -> ExitCode {
    match cli::main() {
        Ok(()) => ExitCode::SUCCESS,
        // Whoever reads the output has seen enough, as `head` does.
        Err(error) if error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == ErrorKind::BrokenPipe) => {
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(if error.is::<InputError>() { 2 } else { 1 })
        }
    }
}
