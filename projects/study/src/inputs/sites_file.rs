//! Reads roadside units, candidate sites or the costs of sites from a GIS layer of points.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::path::Path;

use streetlink_mapdata::gis::{Feature, Layer, LayerContext, Shape, Wanted, short_name};
use streetlink_mapdata::table::titles::{all_words, has_word};
use streetlink_mapdata::{InputError, LonLat, Point, parse_decimal};
use streetlink_sim::Site;

use crate::spec::limits::{COSTS, HEIGHTS_M, POWERS_DBM};
use crate::spec::roadside::{MOST_CANDIDATES, OFF_THE_MAP_M};
use crate::{CandidateSite, MOST_UNITS, SiteCost, Unit};

const NAMES: [&str; 6] = ["name", "label", "site", "unit", "junction", "id"];

/// The sites of a file, and what was left out or assumed in reading them.
pub struct Listed<T> {
    pub sites: Vec<T>,
    pub notes: Vec<String>,
}

/// `is_on_earth` says whether `x` and `y` may be degrees. [`Listed::units`] also reads other coordinates, and gives the notes.
pub fn read_units(file: &Path, is_on_earth: bool) -> Result<Vec<Unit>, InputError> {
    Ok(Listed::units(file, &LayerContext { is_on_earth, ..LayerContext::default() })?.sites)
}

/// As [`read_units`], of a file with a `cost` for each site.
pub fn read_costs(file: &Path, is_on_earth: bool) -> Result<Vec<SiteCost>, InputError> {
    Ok(Listed::costs(file, &LayerContext { is_on_earth, ..LayerContext::default() })?.sites)
}

impl Listed<Unit> {
    pub fn units(file: &Path, context: &LayerContext) -> Result<Self, InputError> {
        let layer = open(file, context, MOST_UNITS as usize)?;
        let is_power =
            |title: &str| has_word(title, "power txpower dbm leistung") && !has_word(title, "supply source eirp rx");
        let (names, powers) = (names(&layer), numeric(&layer, |title| is_power(title).then(|| all_words(title).len())));
        let heights = layer.column(|title| height_unit_m(title).map(|_| 0));
        let title = |column: Option<usize>| column.map_or("", |column| &layer.titles[column]);
        let milliwatts =
            [("mw", 1.0), ("w watt watts", 1e3)].into_iter().find(|(words, _)| has_word(title(powers), words));
        let in_dbm =
            |power: f64| milliwatts.map_or(power, |(_, factor)| (100.0 * (factor * power).log10()).round() / 10.0);
        let in_metres = |height: f64| {
            height_unit_m(title(heights))
                .filter(|&unit_m| unit_m != 1.0)
                .map_or(height, |unit_m| (100.0 * height * unit_m).round() / 100.0)
        };
        let is_planned = |cell: &str| has_word(cell, "planned proposed geplant");
        let statuses = layer.column(|title| has_word(title, "status").then_some(0));
        let has_plans = layer.features.iter().any(|feature| is_planned(feature.cell(statuses)));
        let installations = layer.column(|title| has_word(title, "installation").then_some(0)).filter(|_| has_plans);
        let statuses =
            statuses.filter(|_| has_plans || layer.features.iter().all(|feature| feature.cell(statuses) == "existing"));
        Self::of(&layer, &[names, powers, heights, statuses, installations], |feature, at| {
            Ok(Unit {
                planned: is_planned(feature.cell(statuses)),
                cost: number(&layer, feature, installations, |cost| cost, ("cost", 0.0..=*COSTS.end()))?,
                at,
                name: name_of(feature, names),
                tx_power_dbm: number(&layer, feature, powers, in_dbm, ("power in dBm", POWERS_DBM))?,
                height_m: number(&layer, feature, heights, in_metres, ("height above the road in metres", HEIGHTS_M))?,
            })
        })
    }
}

impl Listed<SiteCost> {
    pub fn costs(file: &Path, context: &LayerContext) -> Result<Self, InputError> {
        let layer = open(file, context, MOST_CANDIDATES)?;
        let costs = costs(&layer);
        Self::of(&layer, &[costs], |feature, at| {
            let missing = || layer.fault(feature, "a site has no cost".to_owned(), "Give each a `cost`");
            Ok(SiteCost {
                at,
                cost: number(&layer, feature, costs, |cost| cost, ("cost", COSTS))?.ok_or_else(missing)?,
            })
        })
    }
}

impl Listed<CandidateSite> {
    pub fn candidates(file: &Path, context: &LayerContext) -> Result<Self, InputError> {
        let layer = open(file, context, MOST_CANDIDATES)?;
        let (names, costs) = (names(&layer), costs(&layer));
        Self::of(&layer, &[names, costs], |feature, at| {
            Ok(CandidateSite {
                at,
                name: name_of(feature, names),
                cost: number(&layer, feature, costs, |cost| cost, ("cost", COSTS))?,
            })
        })
    }
}

impl<T> Listed<T> {
    fn of(
        layer: &Layer,
        used: &[Option<usize>],
        site: impl Fn(&Feature, Site) -> Result<T, InputError>,
    ) -> Result<Self, InputError> {
        let place = |at: Point| if layer.is_on_earth { Site::LonLat(at.x, at.y) } else { Site::Xy(at.x, at.y) };
        let points = layer
            .features
            .iter()
            .flat_map(|feature| feature.shapes.iter().map(move |shape| (feature, shape.points()[0])));
        Ok(Self {
            sites: points.map(|(feature, at)| site(feature, place(at))).collect::<Result<_, _>>()?,
            notes: layer.notes_after(used),
        })
    }
}

/// Of a list that is too long, such as all the poles of a region, only the sites on the map are kept.
fn open(file: &Path, context: &LayerContext, most: usize) -> Result<Layer, InputError> {
    let wanted = Wanted { noun: "point", takes: |shape| matches!(shape, Shape::Point(_)), suits: |_| true };
    let mut layer = Layer::open(file, &wanted, context)?;
    let count = |layer: &Layer| layer.features.iter().map(|feature| feature.shapes.len()).sum::<usize>();
    let all = count(&layer);
    if let Some(reach) =
        context.extent.map(|extent| extent.padded(OFF_THE_MAP_M)).filter(|_| all > most && layer.is_on_earth)
    {
        layer.features.retain(|feature| {
            feature.shapes.iter().flat_map(Shape::points).any(|at| reach.contains(LonLat { lon: at.x, lat: at.y }))
        });
        layer.notes.push(format!(
            "Left out of {}: sites off the map ({}).",
            short_name(&layer.name),
            all - count(&layer)
        ));
    }
    if !(1..=most).contains(&count(&layer)) {
        return Err(InputError::new(
            layer.name,
            format!("the file lists {all} sites"),
            format!("Give from 1 to {most} that lie on the map"),
        ));
    }
    Ok(layer)
}

/// By its title, or else the first column of text that tells the sites apart.
fn names(layer: &Layer) -> Option<usize> {
    let plain = |title: &str| NAMES.iter().position(|name| title.eq_ignore_ascii_case(name));
    let worded = |title: &str| {
        has_word(title, "name nimi nom nombre nome naam namn navn bezeichnung").then(|| all_words(title).len())
    };
    let is_telling = |column: usize| {
        let texts = layer
            .features
            .iter()
            .map(|feature| feature.cell(Some(column)))
            .filter(|cell| cell.contains(char::is_alphabetic) && cell.len() <= 80);
        2 * texts.collect::<BTreeSet<_>>().len() > layer.features.len().max(2)
    };
    layer
        .column(|title| plain(title).map(|rank| 10 * rank).into_iter().chain(worded(title)).min())
        .or_else(|| (0..layer.titles.len()).find(|&column| is_telling(column)))
        .or_else(|| layer.column(|title| has_word(title, "id no nr number").then_some(0)))
}

fn name_of(feature: &Feature, column: Option<usize>) -> String {
    // An export puts an apostrophe before a name that a spreadsheet would take for a formula.
    let name = feature.cell(column);
    name.strip_prefix('\'')
        .filter(|rest| rest.starts_with(['=', '+', '-', '@']))
        .unwrap_or(name)
        .replace(char::is_control, " ")
}

fn costs(layer: &Layer) -> Option<usize> {
    // A site schedule that has been priced has a column for the installation beside the others.
    layer.column(|title| {
        has_word(title, "installation")
            .then_some(0)
            .or(has_word(title, "cost price kosten preis coût").then(|| all_words(title).len()))
    })
}

/// A column such as `power` may hold words such as `solar`.
fn numeric(layer: &Layer, rank: impl Fn(&str) -> Option<usize>) -> Option<usize> {
    layer.column(rank).filter(|&column| {
        layer.features.iter().any(|feature| feature.cell(Some(column)).contains(|letter: char| letter.is_ascii_digit()))
    })
}

/// The unit of a column with the heights of antennas, such as `height`, `Mast height (m)` or `height_ft`.
fn height_unit_m(title: &str) -> Option<f64> {
    let words = all_words(title);
    let is_height =
        words.iter().any(|word| ["height", "höhe", "hoehe", "hauteur", "altura"].iter().any(|own| word.ends_with(own)));
    let is_of_another =
        has_word(title, "building terrain sea msl amsl asl") || words.first().is_some_and(|word| word == "ground");
    let unit_m = [("ft feet", 0.3048), ("cm", 0.01)]
        .into_iter()
        .find(|(units, _)| has_word(title, units))
        .map_or(1.0, |(_, unit_m)| unit_m);
    (is_height && !is_of_another).then_some(unit_m)
}

fn number(
    layer: &Layer,
    feature: &Feature,
    column: Option<usize>,
    convert: impl Fn(f64) -> f64,
    (what, range): (&str, RangeInclusive<f64>),
) -> Result<Option<f64>, InputError> {
    let text = feature.cell(column);
    // `12,000` and `12.000` could be twelve or twelve thousand.
    let is_grouped = text
        .rsplit_once([',', '.'])
        .is_some_and(|(whole, decimals)| *range.end() > 1000.0 && whole.len() <= 3 && decimals.len() == 3);
    let value = parse_decimal(text).map(convert).filter(|value| range.contains(value) && !is_grouped);
    if value.is_none() && !text.is_empty() {
        let remedy = format!(
            "Write a number from {} to {}, with no unit and no separator of thousands",
            range.start(),
            range.end()
        );
        return Err(layer.fault(feature, format!("`{}` is not a valid {what}", InputError::excerpt(text)), remedy));
    }
    Ok(value)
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
            (r#"{"type":"LineString","coordinates":[[1,2],[3,4]]}"#, None, "one point"),
            (r#"{"type":"Point","coordi"#, Some(1), "again"),
        ] {
            let error = units(text).unwrap_err();
            assert!(error.line == line && error.remedy.contains(remedy), "{text}: {error}");
        }
    }
}
