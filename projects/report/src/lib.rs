//! Results as people read them: sentences, tables, charts and a self-contained HTML report.
//!
//! The terminal and the window take their sentences, tables and colours from here too, so all three say the same.

mod charts;
pub mod curves;
pub mod findings;
pub mod format;
mod html;
pub mod imports;
mod map;
pub mod palette;
pub mod tables;

use std::io;
use std::path::PathBuf;

pub use map::scale_bar;
use streetlink_study::Results;
use streetlink_study::store::{OutFolder, REPORT_FILE};

/// Stores the results and their report in a folder, and gives the path of the report.
pub fn export(results: &Results, folder: &OutFolder) -> io::Result<PathBuf> {
    folder.write_results(results)?;
    folder.write(REPORT_FILE, html::render(results).map_err(io::Error::other)?.as_bytes())
}
