//! `streetlink link`: the way and the budget of a link between two points of a map.

use std::path::PathBuf;
use std::sync::Arc;

use streetlink_mapdata::{Building, InputError, LonLat, Place, StreetMap};
use streetlink_radio::{Antenna, Links, SignalPath};
use streetlink_report::{export_picture, links};
use streetlink_study::{HEIGHTS_M, Study};

use super::print;

/// A point this far outside the streets' extent is a mistake.
const MARGIN_M: f64 = 5000.0;

/// Explain which way a signal takes between two points, and how many messages arrive
#[derive(clap::Args)]
#[command(after_help = "Example:\n  streetlink link helsinki.osm.pbf --from 24.9427,60.1710 --to 24.9387,60.1728")]
pub(super) struct Arguments {
    /// An OpenStreetMap extract or a SUMO network
    map: PathBuf,
    /// Where the sender is, in degrees
    #[arg(long, value_name = "LON,LAT", allow_hyphen_values = true)]
    from: LonLat,
    /// Where the receiver is, in degrees
    #[arg(long, value_name = "LON,LAT", allow_hyphen_values = true)]
    to: LonLat,
    /// The heights of the two antennas above the ground [default: those of vehicles]
    #[arg(long, value_name = "M,M", value_parser = heights)]
    heights: Option<[f64; 2]>,
    /// A terrain model: SRTM .hgt, zipped or not, or GeoTIFF. Repeat it for more tiles [default: flat ground]
    #[arg(long, value_name = "FILE")]
    terrain: Vec<PathBuf>,
    /// Also draw the side view, as SVG or PNG
    #[arg(long, value_name = "FILE")]
    picture: Option<PathBuf>,
    /// Take the radio from this study [default: the default radio]
    #[arg(long, value_name = "FILE")]
    study: Option<PathBuf>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
}

#[derive(serde::Serialize)]
struct Explained<'a> {
    #[serde(flatten)]
    path: &'a SignalPath,
    reception_ratio: f64,
}

fn heights(text: &str) -> Result<[f64; 2], String> {
    let range = HEIGHTS_M;
    let heights: Option<Vec<f64>> =
        text.split(',').map(|part| part.trim().parse().ok().filter(|height| range.contains(height))).collect();
    heights
        .and_then(|heights| heights.try_into().ok())
        .ok_or_else(|| format!("write two heights from {} to {} metres, such as 6,1.5", range.start(), range.end()))
}

pub(super) fn main(arguments: &Arguments) -> anyhow::Result<()> {
    let study = arguments.study.as_deref().map(Study::open).transpose()?.unwrap_or_else(Study::new);
    let map = Arc::new(StreetMap::open(&arguments.map, &Default::default())?.with_terrain(&arguments.terrain)?);
    if map.projection.is_none() {
        let problem = "the network has no projection, so degrees have no place on it";
        return Err(InputError::new(arguments.map.display(), problem, "Give a map of a real place").into());
    }
    let (from, to) = (place(&map, "--from", arguments.from)?, place(&map, "--to", arguments.to)?);
    print::warnings(&map.buildings_warning());
    print::warnings(&study.radio_warnings(&map));
    if arguments.terrain.is_empty() && !study.terrain.is_empty() {
        print::warnings(&["Only the study's radio is used, so the ground is flat. Add --terrain.".to_owned()]);
    }
    for (option, end) in [("--from", from), ("--to", to)] {
        let heights = map.buildings.iter().filter(|building| building.blocks_radio && building.contains(end.position));
        print::warnings(&heights.filter_map(Building::height).next().map(|height| {
            format!("{option} lies within a building {} m high. A lower antenna is indoors.", height.top_m)
        }));
    }
    let (radio, own) = (study.radio, study.radio.antenna());
    let antennas = arguments.heights.unwrap_or([own.height_m; 2]).map(|height_m| Antenna { height_m, ..own });
    let radio_links = Links::new(map, radio);
    let path = radio_links.path([from, to], antennas);
    let reception_ratio = path.reception_ratio(&radio_links.reception_curve(path.shadowing_db), 0.0);
    let (title, view) =
        (links::title(&path, reception_ratio), radio_links.side_view([from.position, to.position], &path));
    if let Some(file) = &arguments.picture {
        print::warnings(&export_picture(&links::side_view_picture(&view, &title), file)?);
    }
    if arguments.json {
        return Ok(print::json(&Explained { path: &path, reception_ratio })?);
    }
    let title = format!("{}. {title}", if path.budget.linked { "Linked" } else { "Not linked" });
    print::facts(&title, &links::budget(&path, radio.tx_power_dbm, radio.sensitivity_dbm))?;
    Ok(print::line(format_args!("\n{}", links::side_view_text(&view)))?)
}

fn place(map: &StreetMap, option: &str, at: LonLat) -> Result<Place, InputError> {
    let projection = map.projection.as_ref();
    let position = projection.and_then(|projection| projection.local_from_geo(at));
    let is_near = |position: &_| map.bounds().is_some_and(|bounds| bounds.padded(MARGIN_M).contains(*position));
    position.filter(is_near).map(Place::surface).ok_or_else(|| {
        let middle = projection.map_or(at, |projection| projection.origin());
        let remedy = format!("Give the longitude first; the middle of the map is {:.4},{:.4}", middle.lon, middle.lat);
        InputError::new(option, format!("{},{} lies outside the map", at.lon, at.lat), remedy)
    })
}
