//! The one reader of GIS layers: tables, GeoJSON, KML, Shapefiles and GeoPackages, zipped or not, in any common coordinate system.
//!
//! The reader of each format gives raw layers in the file's own numbers. One of them is chosen, and then placed on Earth.

mod crs;
mod files;
mod geojson;
mod geopackage;
mod kml;
mod placing;
mod raw;
mod shapefile;
mod table;
#[cfg(test)]
mod tests;
mod well_known;

use std::path::Path;

use serde::{Deserialize, Serialize};

pub use self::crs::Crs;
pub use self::geopackage::GeoPackageWriter;
use self::raw::RawLayer;
use crate::{Area, InputError, Point, Remedy, StreetMap, SumoFrame};

/// What a GIS file may leave open.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Gis")]
pub struct GisOptions {
    /// The coordinate reference system (CRS) of the files that name none, such as `EPSG:3879`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub crs: Option<String>,
    /// The layer or sheet to take from a file that has several.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub layer: Option<String>,
}

impl GisOptions {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

/// What is known of the place that a layer is for.
#[derive(Clone, Debug, Default)]
pub struct LayerContext {
    pub options: GisOptions,
    /// If not, a layer's x and y are the map's own metres.
    pub is_on_earth: bool,
    pub extent: Option<Area>,
    /// Of the SUMO network that the map is from.
    pub frame: Option<SumoFrame>,
}

impl LayerContext {
    pub fn of(map: &StreetMap, options: &GisOptions) -> Self {
        let extent = map.bounds().zip(map.projection.as_ref()).and_then(|(bounds, plane)| plane.area_of(bounds));
        Self { options: options.clone(), is_on_earth: map.projection.is_some(), extent, frame: map.frame.clone() }
    }
}

/// What a layer is read for.
pub struct Wanted {
    /// What a feature has to be, for messages.
    pub noun: &'static str,
    pub takes: fn(&Shape) -> bool,
    /// Whether a layer with these titles is a likely one, of several.
    pub suits: fn(&[String]) -> bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Point(Point),
    Line(Vec<Point>),
    /// An outline or a hole of a polygon.
    Ring(Vec<Point>),
}

impl Shape {
    pub fn points(&self) -> &[Point] {
        match self {
            Self::Point(point) => std::slice::from_ref(point),
            Self::Line(points) | Self::Ring(points) => points,
        }
    }

    fn points_mut(&mut self) -> &mut [Point] {
        match self {
            Self::Point(point) => std::slice::from_mut(point),
            Self::Line(points) | Self::Ring(points) => points,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Feature {
    /// Its line in a table, and otherwise its number from 1.
    pub number: usize,
    pub shapes: Vec<Shape>,
    /// By the layer's titles. The last ones may be missing.
    pub cells: Vec<String>,
}

impl Feature {
    /// Empty if there is no such column or value.
    pub fn cell(&self, column: Option<usize>) -> &str {
        column.and_then(|column| self.cells.get(column)).map_or("", |cell| cell)
    }
}

#[derive(Debug)]
pub struct Layer {
    /// Of its file.
    pub name: String,
    /// Empty for the columns of a table that hold the place.
    pub titles: Vec<String>,
    /// Never empty. Each has a shape of the wanted kind, and no other.
    pub features: Vec<Feature>,
    /// Whether x is the longitude and y the latitude. If not, they are metres on the map.
    pub is_on_earth: bool,
    /// What was left out or had to be assumed.
    pub notes: Vec<String>,
    is_table: bool,
}

impl Layer {
    pub fn open(file: &Path, wanted: &Wanted, context: &LayerContext) -> Result<Self, InputError> {
        let (name, mut notes) = (file.display().to_string(), Vec::new());
        let mut raw = choose(files::read(file, context)?, &name, wanted, &context.options, &mut notes)?;
        let unplaced = raw.features.iter().filter(|feature| feature.shapes.is_empty()).count();
        let placed = raw.features.len() - unplaced;
        raw.features.iter_mut().for_each(|feature| feature.shapes.retain(wanted.takes));
        raw.features.retain(|feature| !feature.shapes.is_empty());
        let others = placed - raw.features.len();
        let is_on_earth = placing::place(&mut raw, &name, context, &mut notes)?;
        let (noun, short) = (if raw.is_table { "rows" } else { "features" }, short_name(&name));
        notes.extend((unplaced > 0).then(|| format!("Left out of {short}: {noun} without a place ({unplaced}).")));
        notes.extend(
            (others > 0).then(|| format!("Left out of {short}: {noun} that are no {} ({others}).", wanted.noun)),
        );
        Ok(Self { name, titles: raw.titles, features: raw.features, is_on_earth, notes, is_table: raw.is_table })
    }

    /// The titles and the first shape of each layer of a file, by which to tell what it is for.
    pub fn glance(file: &Path) -> Result<Vec<(Vec<String>, Shape)>, InputError> {
        let first =
            |raw: RawLayer| Some((raw.titles, raw.features.into_iter().flat_map(|feature| feature.shapes).next()?));
        Ok(files::read(file, &LayerContext::default())?.into_iter().filter_map(first).collect())
    }

    /// The column with values whose title ranks lowest.
    pub fn column(&self, rank: impl Fn(&str) -> Option<usize>) -> Option<usize> {
        let ranked = (0..self.titles.len()).filter_map(|column| Some((rank(&self.titles[column])?, column)));
        ranked.filter(|&(_, column)| self.is_filled(column)).min().map(|(_, column)| column)
    }

    fn is_filled(&self, column: usize) -> bool {
        !self.titles[column].is_empty() && self.features.iter().any(|feature| !feature.cell(Some(column)).is_empty())
    }

    /// Its notes, and one that names the columns with values that are not `used`.
    pub fn notes_after(&self, used: &[Option<usize>]) -> Vec<String> {
        let unused = (0..self.titles.len()).filter(|&column| !used.contains(&Some(column)) && self.is_filled(column));
        let titles: Vec<&str> = unused.map(|column| self.titles[column].as_str()).collect();
        let note = format!("Columns of {} that are not used: {}.", short_name(&self.name), listed(&titles, 40));
        self.notes.iter().cloned().chain((!titles.is_empty()).then_some(note)).collect()
    }

    pub fn fault(&self, feature: &Feature, problem: String, remedy: impl Into<String>) -> InputError {
        raw::fault(&self.name, self.is_table, feature.number, problem, remedy.into())
    }
}

/// The first `most` of some names from a file, and how many more there are.
pub fn listed(names: &[impl AsRef<str>], most: usize) -> String {
    let first: Vec<String> = names.iter().take(most).map(|name| InputError::excerpt(name.as_ref())).collect();
    first.join(", ") + &if names.len() > most { format!(" and {} more", names.len() - most) } else { String::new() }
}

/// Notes go into reports, which show no folders.
pub fn short_name(file: &str) -> &str {
    file.rsplit(['/', '\\']).next().unwrap_or(file)
}

fn choose(
    mut layers: Vec<RawLayer>,
    name: &str,
    wanted: &Wanted,
    options: &GisOptions,
    notes: &mut Vec<String>,
) -> Result<RawLayer, InputError> {
    let all = layers.len();
    layers.retain(|layer| layer.features.iter().flat_map(|feature| &feature.shapes).any(wanted.takes));
    let is_named =
        |layer: &RawLayer| options.layer.as_ref().is_some_and(|own| own.to_lowercase() == layer.name.to_lowercase());
    if layers.iter().any(is_named) {
        layers.retain(is_named);
    } else if options.layer.is_none() && layers.iter().any(|layer| (wanted.suits)(&layer.titles)) {
        layers.retain(|layer| (wanted.suits)(&layer.titles));
    }
    if layers.len() > 1 {
        let names: Vec<&str> = layers.iter().map(|layer| layer.name.as_str()).collect();
        let lack = options
            .layer
            .as_ref()
            .map(|own| format!(", and none is called `{}`", InputError::excerpt(own)))
            .unwrap_or_default();
        return Err(InputError::new(
            name,
            format!("{} of its layers could be meant{lack}", names.len()),
            Remedy::ChooseLayer.with(listed(&names, 20)),
        ));
    }
    let remedy = format!("Export a layer with at least one {}", wanted.noun);
    let layer =
        layers.pop().ok_or_else(|| InputError::new(name, format!("the file has no {}", wanted.noun), remedy))?;
    if all > 1 && !is_named(&layer) {
        notes.push(format!(
            "Of the {all} layers of {}, only {} is read.",
            short_name(name),
            InputError::excerpt(&layer.name)
        ));
    }
    Ok(layer)
}
