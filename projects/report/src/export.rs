//! Writes reports, tables, layers and pictures. Whatever fails, earlier files stay as they were.

use std::io;
use std::path::{Path, PathBuf};

use streetlink_calibration::Calibration;
use streetlink_mapdata::InputError;
use streetlink_study::store::{OutFolder, REPORT_FILE, RESULTS_FILE, write_whole};
use streetlink_study::{Results, Unit};

use crate::document::Document;
use crate::geo::Layer;
use crate::svg::Svg;
use crate::tidy::Axes;
use crate::{alternatives, calibrations, costs, counts, geo, html, pages, pdf, safety, tidy};

/// A PNG has this many pixels for each of the screen's points, which is enough for print.
const PNG_SCALE: f32 = 2.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// The stored results, from which the others are made.
    Results,
    Html,
    Pdf,
    Csv,
    Geojson,
    Geopackage,
}

impl Format {
    #[deprecated = "use `Format::LIST`, which has them all"]
    pub const ALL: [Self; 5] = [Self::Results, Self::Html, Self::Pdf, Self::Csv, Self::Geojson];
    pub const LIST: &[Self] = &[Self::Results, Self::Html, Self::Pdf, Self::Csv, Self::Geojson, Self::Geopackage];

    fn files(self) -> &'static [&'static str] {
        match self {
            Self::Results => &[RESULTS_FILE],
            Self::Html => &[REPORT_FILE],
            Self::Pdf => &["report.pdf"],
            Self::Csv => &[
                "runs.csv",
                "packets.csv",
                "streets.csv",
                "sites.csv",
                "warnings.csv",
                "messages.csv",
                "count-fit.csv",
                "alternatives.csv",
                "schedule.csv",
                "approaches.csv",
                "blind-crossings.csv",
            ],
            Self::Geojson => &[
                "streets.geojson",
                "voids.geojson",
                "losses.geojson",
                "sites.geojson",
                "count-fit.geojson",
                "awareness.geojson",
                "hazard.geojson",
                "schedule.geojson",
                "approaches.geojson",
                "blind-crossings.geojson",
            ],
            Self::Geopackage => &["layers.gpkg"],
        }
    }
}

#[derive(Default)]
pub struct Exported {
    pub files: Vec<PathBuf>,
    pub warnings: Vec<String>,
}

/// With new results, whatever else Streetlink has written into the folder is made anew too, so that none of it is stale.
pub fn export(results: &Results, folder: &OutFolder, wanted: &[Format]) -> io::Result<Exported> {
    let is_stale =
        |format: &Format| wanted.contains(&Format::Results) && format.files().iter().any(|name| folder.holds(name));
    let (document, axes) =
        (std::cell::LazyCell::new(|| Document::of(results, crate::pages::room_left)), Axes::of(results));
    let (mut files, mut warnings) = (Vec::new(), Vec::new());
    for format in Format::LIST.iter().copied().filter(|format| wanted.contains(format) || is_stale(format)) {
        // A format may leave out its last files, and an empty one is left out too.
        let contents = match format {
            Format::Results => vec![serde_json::to_vec(results)?],
            Format::Html => vec![html::render(&document).into_bytes()],
            Format::Pdf => {
                let pages = pages::of(&document);
                warnings.extend(pages.iter().find_map(Svg::lacking_letters));
                vec![pdf::bind(&document, &pages)?]
            }
            Format::Csv => {
                let sheets = [
                    tidy::runs(results),
                    tidy::packets(results, &axes),
                    tidy::streets(results),
                    tidy::sites(results, &axes),
                ];
                let optional = [
                    results.hazard.as_ref().map(tidy::warnings),
                    results.awareness.as_ref().and_then(tidy::messages),
                    results.counts.as_ref().map(|fit| counts::sheet(fit, &axes, true)),
                    alternatives::sheet(results),
                    costs::sheet([alternatives::to_build(results)], &axes),
                    safety::approach_sheet(results).map(|(sheet, _)| sheet),
                    safety::crossing_sheet(results, &axes),
                ];
                sheets
                    .map(Some)
                    .into_iter()
                    .chain(optional)
                    .map(|sheet| sheet.map_or(Ok(Vec::new()), tidy::Sheet::csv))
                    .collect::<io::Result<_>>()?
            }
            Format::Geojson if axes.0.is_none() => {
                warnings.extend(
                    wanted
                        .contains(&format)
                        .then(|| "The map has no place on Earth, so there is no GeoJSON.".to_owned()),
                );
                Vec::new()
            }
            Format::Geojson => geo::layers(results, &axes)
                .into_iter()
                .map(|(_, layer)| layer.map_or(Ok(Vec::new()), Layer::geojson))
                .collect::<io::Result<_>>()?,
            Format::Geopackage if results.layers.is_none() => Vec::new(),
            Format::Geopackage => {
                let layers = geo::layers(results, &axes).into_iter().filter_map(|(name, layer)| Some((name, layer?)));
                vec![geo::geopackage(layers, axes.0.is_some())?]
            }
        };
        let mut contents = contents.into_iter();
        let made = format.files().iter().map(|&name| (name, contents.next().filter(|content| !content.is_empty())));
        files.extend(made.filter(|(name, _)| wanted.contains(&format) || folder.holds(name)));
    }
    Ok(Exported { files: folder.replace(&files)?, warnings })
}

fn has_ending(path: &Path, endings: &[&str]) -> bool {
    path.extension().is_some_and(|own| endings.iter().any(|ending| own.eq_ignore_ascii_case(ending)))
}

fn write(path: &Path, content: io::Result<Vec<u8>>) -> Result<(), InputError> {
    let failed =
        |error| InputError::new(path.display(), format!("cannot write this file: {error}"), "Choose another place");
    content.and_then(|content| write_whole(path, &content)).map_err(failed)
}

/// As a GeoPackage, as GeoJSON or else as CSV, by the ending of `path`.
pub fn export_units(units: &[Unit], path: &Path) -> Result<(), InputError> {
    let sheet = tidy::units(units);
    if has_ending(path, &["gpkg"]) {
        let is_on_earth = sheet.titles[0] == "lon";
        write(path, geo::geopackage([("units", Layer::of_points(sheet, false))], is_on_earth))
    } else if !has_ending(path, &["geojson", "json"]) {
        write(path, sheet.csv())
    } else if sheet.titles[0] == "lon" {
        write(path, Layer::of_points(sheet, false).geojson())
    } else {
        Err(InputError::new(
            path.display(),
            "the map has no place on Earth, which GeoJSON needs",
            "Export the units as .csv",
        ))
    }
}

/// As SVG or else as PNG, by the ending of `path`. Gives a warning if letters are missing from it.
pub fn export_picture(picture: &Svg, path: &Path) -> Result<Option<String>, InputError> {
    if has_ending(path, &["svg"]) {
        write(path, Ok(picture.file().into_bytes())).map(|()| None)
    } else {
        write(path, picture.png(PNG_SCALE)).map(|()| picture.lacking_letters())
    }
}

/// As PDF or else as HTML, by the ending of `path`.
pub fn export_calibration(calibration: &Calibration, path: &Path) -> Result<(), InputError> {
    let document = calibrations::document(calibration);
    match has_ending(path, &["pdf"]) {
        true => write(path, pdf::bind(&document, &pages::of(&document))),
        false => write(path, Ok(html::render(&document).into_bytes())),
    }
}
