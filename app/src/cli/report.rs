//! `streetlink report`: write reports, tables and layers from stored results.

use std::io;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use streetlink_mapdata::InputError;
use streetlink_report::{Exported, Format};
use streetlink_study::Results;
use streetlink_study::store::{self, OutFolder};

use super::print;

const FORMATS: [(&str, Format); 5] = [
    ("html", Format::Html),
    ("pdf", Format::Pdf),
    ("csv", Format::Csv),
    ("geojson", Format::Geojson),
    ("gpkg", Format::Geopackage),
];

/// Write reports, tables and map layers from stored results
#[derive(clap::Args)]
#[command(after_help = "Example:\n  streetlink run --out out\n  streetlink report out --format pdf,csv")]
pub(super) struct Arguments {
    /// The folder that `run`, `plan` or `merge` has written; the files go there too
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// What to write
    #[arg(long, value_name = "FORMATS", value_delimiter = ',', ignore_case = true, default_value = "html,pdf,csv,geojson,gpkg", value_parser = format())]
    format: Vec<Format>,
}

fn format() -> impl TypedValueParser<Value = Format> {
    let named = |word: String| {
        FORMATS
            .into_iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(&word))
            .map_or(Format::Html, |(_, format)| format)
    };
    PossibleValuesParser::new(FORMATS.map(|(name, _)| name)).map(named)
}

pub(super) fn main(arguments: &Arguments) -> anyhow::Result<()> {
    let path = &arguments.folder;
    let results = store::read_results(path)?;
    let folder =
        if path.is_dir() { path } else { path.parent().filter(|folder| folder.is_dir()).unwrap_or(Path::new(".")) };
    let exported = export(&results, &OutFolder::prepare(folder)?, &arguments.format)?;
    Ok(exported.files.iter().try_for_each(|file| print::line(file.display()))?)
}

fn export(results: &Results, folder: &OutFolder, formats: &[Format]) -> anyhow::Result<Exported> {
    let exported = streetlink_report::export(results, folder, formats).map_err(unwrapped)?;
    print::warnings(&exported.warnings);
    Ok(exported)
}

/// Brings out the fault in the input that an error of the store may hold.
pub(super) fn unwrapped(error: io::Error) -> anyhow::Error {
    error.downcast::<InputError>().map_or_else(anyhow::Error::from, anyhow::Error::from)
}

/// Results are stored before anything is printed, and printed even if storing fails: either way they are not lost.
/// `print` is told whether storing has worked.
pub(super) fn store_and(
    out: Option<(OutFolder, &Results)>,
    print: impl FnOnce(bool) -> io::Result<()>,
) -> anyhow::Result<()> {
    let store = |(folder, results): &(OutFolder, &Results)| export(results, folder, &[Format::Results, Format::Html]);
    let exported = out.as_ref().map(store).transpose();
    print(exported.is_ok())?;
    if let Some(report) =
        exported?.and_then(|exported| exported.files.into_iter().find(|file| file.ends_with(store::REPORT_FILE)))
    {
        let folder = report.parent().unwrap_or(&report).display();
        eprintln!(
            "\nThe report is {}. `streetlink report {folder}` adds PDF, CSV, GeoJSON and a GeoPackage.",
            report.display()
        );
    }
    if let Some(file) = out.as_ref().and_then(|(folder, _)| folder.previous()) {
        eprintln!("The results that were there before are kept as {}.", file.display());
    }
    Ok(())
}
