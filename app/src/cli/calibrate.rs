//! `streetlink calibrate`: fit the radio to the logs of a drive test.

use std::path::PathBuf;

use anyhow::Context;
use streetlink_calibration::{DriveTest, calibrate};
use streetlink_mapdata::InputError;
use streetlink_mapdata::gis::LayerContext;
use streetlink_report::{calibrations, export_calibration};
use streetlink_study::{Listed, MapSource, Study};

use super::{OPTIONS, print, progress};

/// Fit the radio to the logs of a drive test past roadside units
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  streetlink calibrate drives/*.csv --roadside units.csv --map city.osm.pbf --out city.ron\n  \
                        streetlink plan city.ron --target 0.7"
)]
pub(super) struct Arguments {
    /// Tables with a row for each message received: its time, and perhaps position, unit, power (RSSI) and counter
    #[arg(required = true, value_name = "LOG")]
    logs: Vec<PathBuf>,
    /// The units that sent the messages, as CSV (lon,lat,name,tx_power_dbm,height_m) or GeoJSON
    #[arg(long, value_name = "FILE")]
    roadside: PathBuf,
    /// The vehicle's own track, as GPX or a GPS table. It shows where nothing was heard
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// An OpenStreetMap extract or a SUMO network [default: the study's map, or else open ground]
    #[arg(long, value_name = "FILE")]
    map: Option<PathBuf>,
    /// A terrain model: SRTM .hgt, zipped or not, or GeoTIFF. Repeat it for more tiles
    #[arg(long, value_name = "FILE")]
    terrain: Vec<PathBuf>,
    /// The study whose radio is fitted [default: the default radio]
    #[arg(long, value_name = "FILE")]
    study: Option<PathBuf>,
    /// The messages that each unit sends in a second [default: read from the logs]
    #[arg(long, value_name = "HZ")]
    rate: Option<f64>,
    /// Save the study with the fitted radio and its margin
    #[arg(long, value_name = "STUDY")]
    out: Option<PathBuf>,
    /// Write a report with the chart and the maps, as HTML or PDF
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// Print one JSON document instead of tables
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    gis_arguments: super::import::GisArguments,
}

pub(super) fn main(arguments: &Arguments) -> anyhow::Result<()> {
    let mut study = arguments.study.as_deref().map(Study::open).transpose()?.unwrap_or_else(Study::new);
    if let Some(file) = &arguments.map {
        study.set_map_file(file);
    }
    arguments.gis_arguments.apply(&mut study);
    let mut tested = study.clone();
    if arguments.map.is_none() && arguments.study.is_none() {
        tested.map = MapSource::Plane;
    }
    if !arguments.terrain.is_empty() {
        tested.terrain.clone_from(&arguments.terrain);
    }
    let Listed { sites: units, notes } =
        Listed::units(&arguments.roadside, &LayerContext { is_on_earth: true, ..study.layer_context(None) })?;
    print::warnings(&notes);
    let test =
        DriveTest { logs: arguments.logs.clone(), units, trace: arguments.trace.clone(), rate_hz: arguments.rate };
    let origin = arguments.study.as_ref().map_or(OPTIONS.to_owned(), |file| file.display().to_string());
    let calibration = progress::with_bar("Fitting", |progress| calibrate(&test, &tested, &origin, progress))?
        .context("the fit stopped early")?;
    if let Some(map) = arguments.map.as_ref().filter(|_| !calibration.map.has_streets()) {
        let remedy = "Give the map of the drives, or none";
        return Err(InputError::new(map.display(), "no roadside unit lies on this map", remedy).into());
    }
    print::warnings(&calibration.warnings);
    if arguments.json {
        print::json(&calibration)?;
    } else {
        print::line(calibrations::setup(&calibration))?;
        let tables = [calibrations::by_distance, calibrations::groups, calibrations::settings];
        tables.into_iter().try_for_each(|table| print::tables(&[table(&calibration)]))?;
        print::line(format_args!(
            "\n{}\n\n{}",
            calibration.assumptions.join("\n"),
            calibrations::findings(&calibration).join("\n")
        ))?;
    }
    if let Some(file) = &arguments.out {
        let mut study = if calibration.map.has_streets() { tested } else { study };
        calibration.apply_to(&mut study);
        let backup = study.save(file)?;
        let kept =
            backup.map(|backup| format!(" Its earlier text is kept in {}.", backup.display())).unwrap_or_default();
        eprintln!("The study with the fitted radio is in {}. Its map is {}.{kept}", file.display(), study.map.title());
    }
    if let Some(file) = &arguments.report {
        export_calibration(&calibration, file)?;
        eprintln!("The report is in {}.", file.display());
    }
    Ok(())
}
