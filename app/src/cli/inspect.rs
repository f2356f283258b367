//! `streetlink inspect`: what a map or a trace holds.

use std::path::PathBuf;

use serde::Serialize;
use streetlink_mapdata::{InputError, Source};
use streetlink_report::imports::{self, Facts};
use streetlink_study::{MapSource, Study, Traffic};
use streetlink_traffic::{Trace, TraceFile};

use super::import::{MapArguments, TraceArguments};
use super::{OPTIONS, print};

/// Say what a map or a trace holds, and what is left out of it
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  streetlink inspect region.osm.pbf --area 24.93,60.16,24.96,60.18\n  \
                        streetlink inspect peak.fcd.xml.gz --map city.osm.pbf --net city.net.xml")]
pub(super) struct Arguments {
    /// A map (OpenStreetMap, SUMO network) or a trace (SUMO FCD or .sumocfg, ns-2, GPS table, GPX, folder of GPS files)
    file: PathBuf,
    /// Also say how much of the trace lies on this map's streets
    #[arg(long, value_name = "FILE")]
    map: Option<PathBuf>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    map_arguments: MapArguments,
    #[command(flatten)]
    trace_arguments: TraceArguments,
}

#[derive(Serialize)]
struct WithWarnings<'a, T> {
    #[serde(flatten)]
    summary: &'a T,
    warnings: &'a [String],
}

pub(super) fn main(arguments: &Arguments) -> anyhow::Result<()> {
    let (file, source) =
        (&arguments.file, (!arguments.file.is_dir()).then(|| Source::open(&arguments.file)).transpose()?);
    let mut study = Study { map: MapSource::Plane, ..Study::default() };
    match &source {
        Some(source) if source.kind.is_trace() => study.traffic = Traffic::trace(TraceFile::new(file)),
        Some(source) if source.kind.is_map() && arguments.map.is_some() => {
            return Err(
                InputError::new(&source.name, "this is a map, and --map goes with a trace", "Leave --map out").into()
            );
        }
        Some(source) if source.kind.is_map() => study.map = MapSource::File(file.clone()),
        Some(source) => {
            let remedy =
                "Give OpenStreetMap PBF or XML, a SUMO network, scenario or FCD, ns-2 movements, a GPS table or GPX";
            return Err(source.wrong_kind("a map or a trace", remedy).into());
        }
        None => study.traffic = Traffic::trace(TraceFile::new(file)),
    }
    arguments.map_arguments.apply(&mut study);
    arguments.trace_arguments.apply(&mut study)?;
    study.map = arguments.map.clone().map(MapSource::File).or_else(|| study.map_of_trace()).unwrap_or(study.map);
    study.check(OPTIONS)?;
    let map = study.load_map()?;

    let Traffic::Trace(options) = &study.traffic else {
        let (summary, kind) = (map.summary(), source.map_or("a map", |source| source.kind.description()));
        let warnings: Vec<String> = map
            .notes
            .iter()
            .chain(map.boundary.iter().flat_map(|boundary| &boundary.notes))
            .cloned()
            .chain(map.buildings_warning())
            .collect();
        return show(arguments, kind, &summary, &imports::map(&summary), &warnings);
    };
    let Trace { summary, mut warnings, misfit, .. } = match source {
        Some(source) => Trace::read(source, options, &map, None)?,
        None => Trace::open(options, &map, None)?,
    };
    warnings.extend(misfit.map(|misfit| misfit.to_string()));
    show(arguments, "a trace", &summary, &imports::trace(&summary), &warnings)
}

fn show(
    arguments: &Arguments,
    kind: &str,
    summary: &impl Serialize,
    facts: &Facts,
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
