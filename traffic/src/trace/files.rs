//! Hands a trace to the reader for its kind: one file, or a folder of GPS files.

use std::path::{Path, PathBuf};

use streetlink_mapdata::{FileKind, InputError, Source, StreetMap};

use super::raw_trace::{Origin, RawTrace};
use super::table::Table;
use super::{TraceFile, clock_changes, fcd, folder, gpx, ns2, sumo};

pub(super) fn read(
    source: Source,
    options: &TraceFile,
    map: &StreetMap,
    enough_s: f64,
) -> Result<RawTrace, InputError> {
    if options.activity.is_some() && source.kind != FileKind::Ns2 {
        return Err(source.wrong_kind("an ns-2 trace, which an activity file goes with", "Leave the activity file out"));
    }
    if (options.times_per_s().is_some() || options.length_unit.is_some()) && source.kind != FileKind::OtherText {
        return Err(source.wrong_kind("a table, for which units and a frame rate can be given", "Leave them out"));
    }
    match source.kind {
        FileKind::SumoFcd => Ok(fcd::read(source, options, f64::INFINITY)?.0),
        FileKind::SumoConfig => sumo::run(options, enough_s),
        FileKind::Ns2 => ns2::read(source, options),
        FileKind::Gpx => {
            let mut raw = RawTrace::new("GPX", Origin::Gps);
            gpx::read(source, None, options, &mut raw)?;
            Ok(raw)
        }
        FileKind::OtherText => {
            let (reopen, name) =
                (source.reopener(), vehicle_name(Path::new(options.file.file_name().unwrap_or_default())));
            let mut raw = clock_changes::allowing_for(options, |options| {
                let mut table = Table::new(reopen()?, options, map, false)?;
                table.settle_times(&mut std::iter::once_with(&reopen))?;
                let mut raw = table.raw_trace()?;
                table.read(reopen()?, &name, &mut raw)?;
                table.finish(raw)
            })?;
            raw.warnings.extend(source.note);
            Ok(raw)
        }
        kind if kind.is_map() => Err(source.wrong_kind("a trace", "Give it as the map")),
        _ => {
            Err(source.wrong_kind("a trace", "Give SUMO FCD or a .sumocfg, an ns-2 mobility file, a GPS table or GPX"))
        }
    }
}

/// Each file is a vehicle, unless it names its own.
pub(super) fn read_folder(options: &TraceFile, map: &StreetMap) -> Result<RawTrace, InputError> {
    let files = folder::files_in(&options.file)?;
    let open = |file: &PathBuf| {
        Some(file)
            .filter(|file| file.metadata().is_ok_and(|found| found.is_file() && found.len() > 0))
            .map(|file| Source::open(file))
            .transpose()
    };
    // A note beside the data is no table, so the first few files get their chance.
    let (mut table, mut is_gpx, mut first_error) = (None, false, None);
    for file in files.iter().take(5) {
        match open(file)? {
            Some(source) if source.kind == FileKind::Gpx => is_gpx = true,
            Some(source) if source.kind == FileKind::OtherText => {
                table =
                    Table::new(source, options, map, true).map_err(|error| _ = first_error.get_or_insert(error)).ok();
            }
            _ => {}
        }
        if is_gpx || table.is_some() {
            break;
        }
    }
    let mut raw = match &mut table {
        Some(table) => {
            table.settle_times(&mut files.iter().filter_map(|file| open(file).transpose()))?;
            table.raw_trace()?
        }
        None if is_gpx => RawTrace::new("GPX", Origin::Gps),
        None => {
            let remedy = "Give a folder with a table or a GPX file for each vehicle, or name one file";
            return Err(first_error
                .unwrap_or_else(|| InputError::new(options.file.display(), "the folder holds no GPS files", remedy)));
        }
    };

    let mut others = Vec::new();
    for file in &files {
        let was_read = match (open(file)?, &mut table) {
            (Some(source), Some(table)) if source.kind == FileKind::OtherText => {
                table.read(source, &vehicle_name(file.strip_prefix(&options.file).unwrap_or(file)), &mut raw)?
            }
            (Some(source), None) if source.kind == FileKind::Gpx => gpx::read(
                source,
                Some(&vehicle_name(file.strip_prefix(&options.file).unwrap_or(file))),
                options,
                &mut raw,
            )
            .map(|()| true)?,
            _ => false,
        };
        others.extend(file.file_name().filter(|_| !was_read).map(|name| name.to_string_lossy()));
    }
    raw.format = format!("{}, in {} files", raw.format, files.len() - others.len());
    if !others.is_empty() {
        let more = if others.len() > 3 { format!(" and {} more", others.len() - 3) } else { String::new() };
        let names = others[..others.len().min(3)].join(", ");
        raw.warnings
            .push(format!("In the folder, not read because empty, a folder or of another kind: {names}{more}."));
    }
    match table {
        Some(table) => table.finish(raw),
        None => Ok(raw),
    }
}

/// `depot/bus.7` for `depot/bus.7.csv.gz`.
fn vehicle_name(file: &Path) -> String {
    let name = file.to_string_lossy().replace('\\', "/");
    let unpacked = name.trim_end_matches(".gz").trim_end_matches(".bz2").trim_end_matches(".zip");
    unpacked.rsplit_once('.').filter(|(_, ending)| !ending.contains('/')).map_or(unpacked, |(stem, _)| stem).to_owned()
}
