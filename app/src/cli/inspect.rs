//! `streetlink inspect`: what a map or a trace holds.

use std::path::PathBuf;

use serde::Serialize;
use streetlink_mapdata::{FileKind, InputError, Source, StreetMap};
use streetlink_report::format::{count, percent};
use streetlink_traffic::Trace;

use super::print;

/// Say what a map or a trace holds
#[derive(clap::Args)]
#[command(after_help = "Example:\n  streetlink inspect peak.fcd.xml.gz --map city.osm.pbf")]
pub(super) struct Arguments {
    /// An .osm.pbf map, a SUMO FCD trace or an ns-2 mobility file
    file: PathBuf,
    /// Also say how much of the trace lies on this map's streets
    #[arg(long, value_name = "FILE")]
    map: Option<PathBuf>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct WithWarnings<'a, T> {
    #[serde(flatten)]
    summary: &'a T,
    warnings: &'a [String],
}

pub(super) fn main(arguments: &Arguments) -> anyhow::Result<()> {
    let source = Source::open(&arguments.file)?;
    match source.kind {
        kind if kind.is_trace() => trace(source, arguments),
        FileKind::OsmPbf if arguments.map.is_some() => {
            Err(InputError::new(source.name, "this is a map, and --map goes with a trace", "Leave --map out").into())
        }
        FileKind::OsmPbf | FileKind::OsmXml => map(source, arguments),
        _ => Err(source
            .wrong_kind(
                "a map or a trace that Streetlink reads",
                "Give an .osm.pbf map, SUMO FCD as XML, or an ns-2 mobility file",
            )
            .into()),
    }
}

fn map(source: Source, arguments: &Arguments) -> anyhow::Result<()> {
    let map = StreetMap::read(source)?;
    let summary = map.summary();
    let warnings: Vec<String> = map.notes.iter().cloned().chain(map.buildings_warning()).collect();
    let facts = [
        ("extent", format!("{:.1} by {:.1} km", summary.width_km, summary.height_km)),
        ("streets", format!("{}, {:.2} km in all", count(summary.streets as u64), summary.street_km)),
        (
            "junctions",
            format!("{}, {} with signals", count(summary.junctions as u64), count(summary.signalised_junctions as u64)),
        ),
        ("buildings", count(summary.buildings as u64)),
    ];
    show(arguments, "a map", &summary, &facts, &warnings)
}

fn trace(source: Source, arguments: &Arguments) -> anyhow::Result<()> {
    let map = arguments.map.as_deref().map(StreetMap::open).transpose()?.unwrap_or_default();
    let Trace { summary, mut warnings, misfit, .. } = Trace::read(source, &map)?;
    warnings.extend(misfit.map(|misfit| misfit.to_string()));
    let mut facts = vec![
        ("coordinates", if summary.geographic { "longitude and latitude" } else { "x and y in metres" }.to_owned()),
        ("vehicles", count(summary.vehicles as u64)),
        ("duration", format!("{:.1} s", summary.duration_s)),
        ("driven", format!("{:.2} km", summary.vehicle_km)),
    ];
    facts.extend(summary.on_street_ratio.map(|ratio| ("on the streets", format!("{} of fixes", percent(ratio)))));
    show(arguments, "a trace", &summary, &facts, &warnings)
}

fn show(
    arguments: &Arguments,
    kind: &str,
    summary: &impl Serialize,
    facts: &[(&str, String)],
    warnings: &[String],
) -> anyhow::Result<()> {
    if arguments.json {
        print::json(&WithWarnings { summary, warnings })?;
    } else {
        print::facts(&format!("{}: {kind}", arguments.file.display()), facts)?;
    }
    print::warnings(warnings);
    Ok(())
}
