//! Reads roadside units, or the costs of sites, from CSV or GeoJSON.

use std::ops::RangeInclusive;
use std::path::Path;

use geojson::{Feature, GeoJson, GeometryValue};
use serde_json::Value;
use streetlink_mapdata::{FileKind, InputError, LonLat, Source, parse_decimal};
use streetlink_sim::Site;

use crate::inputs::text_table::{self, TextTable};
use crate::spec::limits::{COSTS, HEIGHTS_M, POWERS_DBM};
use crate::{MOST_UNITS, SiteCost, Unit};

const EASTINGS: [&str; 6] = ["lon", "longitude", "lng", "long", "x", "x_m"];
const NORTHINGS: [&str; 4] = ["lat", "latitude", "y", "y_m"];
const GEOMETRIES: [&str; 3] = ["wkt", "geometry", "geom"];
const NAMES: [&str; 6] = ["name", "label", "site", "unit", "junction", "id"];
const POWERS: [&str; 4] = ["tx_power_dbm", "power_dbm", "tx_power", "power"];
/// The other columns of the sites that Streetlink exports.
const OTHERS: [&str; 8] = ["cost", "status", "order", "signalised", "coverage", "coverage_ci95", "fid", ""];
const HEADER_REMEDY: &str = "Start it with the line `lon,lat,name`";
const DEGREES_REMEDY: &str = "Give longitude and latitude in degrees (WGS 84, EPSG:4326)";

/// A row or a feature, as text.
struct Entry {
    line: Option<usize>,
    at: Site,
    /// Its name, its power, its cost and its height.
    cells: [String; 4],
}

fn titles(line: &str) -> Vec<String> {
    line.split([',', ';', '\t', '|']).map(text_table::title).collect()
}

/// The unit of a column with the heights of antennas, such as `height`, `Mast height (m)` or `height_ft`.
fn height_unit_m(title: &str) -> Option<f64> {
    let words: Vec<&str> =
        title.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let has = |list: &[&str]| words.iter().any(|word| list.contains(word));
    let is_height =
        words.iter().any(|word| ["height", "höhe", "hoehe", "hauteur", "altura"].iter().any(|own| word.ends_with(own)));
    let is_of_another = has(&["building", "terrain", "sea", "msl", "amsl", "asl"]) || words.first() == Some(&"ground");
    let unit_m = if has(&["ft", "feet"]) {
        0.3048
    } else if has(&["cm"]) {
        0.01
    } else {
        1.0
    };
    (is_height && !is_of_another).then_some(unit_m)
}

/// The text of a height in metres. What is no number stays as it is, to be refused.
fn in_metres(cell: &str, unit_m: f64) -> String {
    decimal(cell).filter(|_| unit_m != 1.0).map_or(cell.to_owned(), |height| format!("{:.2}", height * unit_m))
}

fn is_header(line: &str) -> bool {
    let has = |wanted: &[&str]| titles(line).iter().any(|title| wanted.contains(&title.as_str()));
    has(&EASTINGS) && has(&NORTHINGS) || has(&GEOMETRIES)
}

/// Whether a line heads a table of sites and of nothing else. A table with any other column may be a trace.
pub(crate) fn is_plain_header(line: &str) -> bool {
    let known = [&EASTINGS[..], &NORTHINGS, &NAMES, &POWERS, &OTHERS].concat();
    is_header(line)
        && titles(line).iter().all(|title| known.contains(&title.as_str()) || height_unit_m(title).is_some())
}

/// `is_on_earth` says whether `x` and `y` may be degrees.
pub fn read_units(file: &Path, is_on_earth: bool) -> Result<Vec<Unit>, InputError> {
    let unit = |entry: Entry| {
        let tx_power_dbm = entry.number(file, 1, "power in dBm", POWERS_DBM)?;
        let height_m = entry.number(file, 3, "height above the road in metres", HEIGHTS_M)?;
        let [name, ..] = entry.cells;
        // An export puts an apostrophe before a name that a spreadsheet would take for a formula.
        let unguarded = name.strip_prefix('\'').filter(|rest| rest.starts_with(['=', '+', '-', '@']));
        Ok(Unit { at: entry.at, name: unguarded.unwrap_or(&name).to_owned(), tx_power_dbm, height_m })
    };
    read(file, is_on_earth)?.into_iter().map(unit).collect()
}

/// As [`read_units`], of a file with a `cost` for each site.
pub fn read_costs(file: &Path, is_on_earth: bool) -> Result<Vec<SiteCost>, InputError> {
    let cost = |entry: Entry| {
        let missing =
            || InputError::new(file.display(), "a site has no cost", "Give each a `cost`").at_line(entry.line);
        Ok(SiteCost { at: entry.at, cost: entry.number(file, 2, "cost", COSTS)?.ok_or_else(missing)? })
    };
    read(file, is_on_earth)?.into_iter().map(cost).collect()
}

impl Entry {
    fn number(
        &self,
        file: &Path,
        cell: usize,
        what: &str,
        range: RangeInclusive<f64>,
    ) -> Result<Option<f64>, InputError> {
        let text = &self.cells[cell];
        // `12,000` and `12.000` could be twelve or twelve thousand.
        let is_grouped = text
            .rsplit_once([',', '.'])
            .filter(|_| *range.end() > 1000.0)
            .is_some_and(|(_, decimals)| decimals.len() == 3);
        let value = decimal(text).filter(|value| range.contains(value) && !is_grouped);
        if value.is_none() && !text.is_empty() {
            let problem = format!("`{}` is not a valid {what}", InputError::excerpt(text));
            let remedy = format!(
                "Write a number from {} to {}, with no unit and no separator of thousands",
                range.start(),
                range.end()
            );
            return Err(InputError::new(file.display(), problem, remedy).at_line(self.line));
        }
        Ok(value)
    }
}

/// Beyond any coordinate, power or cost.
const FARTHEST: f64 = 1e10;

fn decimal(text: &str) -> Option<f64> {
    parse_decimal(text.trim()).filter(|number| number.abs() <= FARTHEST)
}

fn read(file: &Path, is_on_earth: bool) -> Result<Vec<Entry>, InputError> {
    let source = Source::open(file)?;
    let name = source.name.clone();
    let entries = match source.kind {
        FileKind::Json => features(&name, &source.read_text()?)?,
        FileKind::OtherText => rows(&name, &source.read_text()?, is_on_earth)?,
        _ => {
            return Err(
                source.wrong_kind("a list of sites", "Give CSV with the columns `lon` and `lat`, or GeoJSON points")
            );
        }
    };
    let is_astray = |entry: &&Entry| matches!(entry.at, Site::LonLat(lon, lat) if !LonLat { lon, lat }.is_on_earth());
    match entries.iter().find(is_astray) {
        Some(entry) => {
            Err(InputError::new(name, format!("{} is no place on Earth", entry.at), DEGREES_REMEDY).at_line(entry.line))
        }
        None if entries.is_empty() => Err(InputError::new(name, "the file lists no site", "Add at least one")),
        None if entries.len() > MOST_UNITS as usize => Err(InputError::new(
            name,
            format!("the file lists {} sites", entries.len()),
            format!("Keep them within {MOST_UNITS}"),
        )),
        None => Ok(entries),
    }
}

fn rows(name: &str, text: &str, is_on_earth: bool) -> Result<Vec<Entry>, InputError> {
    let table = TextTable::parse(name, text, is_header, HEADER_REMEDY)?;
    let (axes, geometry) = (table.column(&EASTINGS).zip(table.column(&NORTHINGS)), table.column(&GEOMETRIES));
    let is_in_metres = match axes.map(|(easting, _)| table.titles[easting].as_str()) {
        Some("x_m") => true,
        Some("x") | None => !is_on_earth,
        Some(_) => false,
    };
    let heights = table.titles.iter().enumerate().find_map(|(column, title)| Some((column, height_unit_m(title)?)));
    let entry = |(line, record): &(usize, csv::StringRecord)| {
        let cell = |column: Option<usize>| column.and_then(|column| record.get(column)).unwrap_or_default();
        let in_brackets = || {
            let (kind, numbers) = cell(geometry).split_once('(')?;
            let mut numbers = numbers.trim_end_matches(')').split_whitespace();
            kind.to_uppercase().starts_with("POINT").then_some([numbers.next()?, numbers.next()?])
        };
        let place =
            axes.map(|(x, y)| [cell(Some(x)), cell(Some(y))]).or_else(in_brackets).unwrap_or([cell(geometry), ""]);
        let [Some(x), Some(y)] = place.map(decimal) else {
            let problem = format!("`{}` is not a place", InputError::excerpt(place.join(" ").trim()));
            return Err(
                InputError::new(name, problem, "Write each coordinate as a number, such as 24.9414").at_line(*line)
            );
        };
        let [title, power, cost] = [&NAMES[..], &POWERS, &["cost"]].map(|titles| cell(table.column(titles)).to_owned());
        let height = heights.map(|(column, unit_m)| in_metres(cell(Some(column)), unit_m)).unwrap_or_default();
        let cells = [title, power, cost, height];
        Ok(Entry { line: Some(*line), at: if is_in_metres { Site::Xy(x, y) } else { Site::LonLat(x, y) }, cells })
    };
    table.rows.iter().map(entry).collect()
}

fn features(name: &str, text: &str) -> Result<Vec<Entry>, InputError> {
    let parsed = serde_json::from_str(text).map_err(|error| {
        InputError::new(name, format!("this is not whole GeoJSON ({error})"), "Export the points again as GeoJSON")
    })?;
    let features = match parsed {
        GeoJson::FeatureCollection(collection) => collection.features,
        GeoJson::Feature(feature) => vec![feature],
        GeoJson::Geometry(geometry) => vec![Feature::from(geometry)],
    };
    let mut entries = Vec::new();
    for (feature, number) in features.iter().zip(1..) {
        let points = match feature.geometry.as_ref().map(|geometry| &geometry.value) {
            Some(GeometryValue::Point { coordinates }) => std::slice::from_ref(coordinates),
            Some(GeometryValue::MultiPoint { coordinates }) => coordinates,
            _ => &[],
        };
        if points.is_empty() || points.iter().any(|point| point.as_slice().len() < 2) {
            return Err(InputError::new(name, format!("feature {number} is not a point"), "Export a layer of points"));
        }
        let property = |wanted: &&str| match feature
            .properties_iter()
            .find(|(key, value)| text_table::title(key) == *wanted && !value.is_null())?
            .1
        {
            Value::String(text) => Some(text.trim().to_owned()),
            other => Some(other.to_string()),
        };
        let [title, power, cost] =
            [&NAMES[..], &POWERS, &["cost"]].map(|titles| titles.iter().find_map(property).unwrap_or_default());
        let mut titles = feature.properties_iter().map(|(key, _)| text_table::title(key));
        let height = titles.find_map(|title| Some(in_metres(&property(&title.as_str())?, height_unit_m(&title)?)));
        let cells = [title, power, cost, height.unwrap_or_default()];
        entries.extend(points.iter().map(|point| Entry {
            line: None,
            at: Site::LonLat(point[0], point[1]),
            cells: cells.clone(),
        }));
    }
    Ok(entries)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn units(text: &str) -> Result<Vec<Unit>, InputError> {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, text).unwrap();
        read_units(file.path(), true)
    }

    #[test]
    fn height_is_read_under_its_usual_titles_and_in_its_own_unit() {
        let height_m = |title: &str| units(&format!("lon,lat,{title}\n24.9,60.1,20\n")).unwrap()[0].height_m;
        assert_eq!(
            ["Height (m)", "mast_height_m", "Antennenhöhe", "Height above ground"].map(height_m),
            [Some(20.0); 4]
        );
        assert_eq!(["height_ft", "ground_height", "height above sea"].map(height_m), [Some(6.1), None, None]);
    }

    #[test]
    fn same_unit_is_read_however_it_is_saved() {
        let point = r#"{"type":"Feature","properties":{"Name":"=Pöl","id":7,"tx_power_dbm":23.5},
            "geometry":{"type":"Point","coordinates":[24.94,-60.17,12]}}"#;
        for text in [
            "lon,lat,name,tx_power_dbm\n24.94,-60.17,'=Pöl,23.5\n",
            "\u{feff}Our units\r\n\r\nName;Latitude;Longitude;Power\r\n=Pöl;-60,17;24,94;23,5\r\n;;;\r\n",
            "X\tY\tid\tname\ttx power dbm\n24.94\t-60.17\t7\t=Pöl\t23.5",
            "WKT,name,power_dbm\n\"POINT (24.94 -60.17)\",=Pöl,23.5",
            point,
            &format!(r#"{{"type":"FeatureCollection","features":[{point}]}}"#),
        ] {
            let unit = Unit { tx_power_dbm: Some(23.5), ..Unit::new(Site::LonLat(24.94, -60.17), "=Pöl".to_owned()) };
            assert_eq!(units(text).unwrap(), [unit], "{text}");
        }
    }

    #[test]
    fn fault_has_its_line_and_a_remedy() {
        for (text, line, remedy) in [
            ("24.9,60.1", Some(1), "lon,lat"),
            ("lon,lat\n24.9,60.1\n\n24.9,north", Some(4), "number"),
            ("x,y\n385000,6672000", Some(2), "4326"),
            ("lon,lat,power\n24.9,60.1,200", Some(2), "to 50"),
            ("lon,lat,height_m\n24.9,60.1,512", Some(2), "to 300"),
            ("lon,lat\n24,9,60,1", Some(2), "point"),
            ("lon,lat\n", None, "one"),
            (r#"{"type":"LineString","coordinates":[[1,2],[3,4]]}"#, None, "points"),
            (r#"{"type":"Point","coordi"#, None, "again"),
        ] {
            let error = units(text).unwrap_err();
            assert!(error.line == line && error.remedy.contains(remedy), "{text}: {error}");
        }
    }
}
