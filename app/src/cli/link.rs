//! `streetlink link`: the link budget between two points of a map.

use std::path::PathBuf;
use std::sync::Arc;

use streetlink_mapdata::{InputError, LonLat, Place, StreetMap};
use streetlink_radio::{Links, RadioSettings};
use streetlink_study::Study;

use super::print;

/// A point this far outside the streets' extent is a mistake.
const MARGIN_M: f64 = 5000.0;

/// Give the link budget between two points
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
    /// Take the radio from this study [default: the default radio]
    #[arg(long, value_name = "FILE")]
    study: Option<PathBuf>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
}

pub(super) fn main(arguments: &Arguments) -> anyhow::Result<()> {
    let map = Arc::new(StreetMap::open(&arguments.map, &Default::default())?);
    if map.projection.is_none() {
        let problem = "the network has no projection, so degrees have no place on it";
        return Err(InputError::new(arguments.map.display(), problem, "Give a map of a real place").into());
    }
    let (from, to) = (place(&map, "--from", arguments.from)?, place(&map, "--to", arguments.to)?);
    print::warnings(&map.buildings_warning());
    let radio = arguments
        .study
        .as_deref()
        .map(Study::open)
        .transpose()?
        .map_or_else(RadioSettings::default, |study| study.radio);
    let budget = Links::new(map, radio).budget(from, to);
    if arguments.json {
        return Ok(print::json(&budget)?);
    }
    let facts = [
        ("distance", format!("{:.1} m", budget.distance_m)),
        ("sent", format!("{:.1} dBm", radio.tx_power_dbm)),
        ("path loss", format!("{:.1} dB", budget.path_loss_db)),
        (
            "buildings",
            format!("{:.1} dB for {} walls and {:.1} m inside", budget.obstacle_loss_db, budget.walls, budget.inside_m),
        ),
        ("received", format!("{:.1} dBm, against a sensitivity of {:.1} dBm", budget.rx_dbm, radio.sensitivity_dbm)),
    ];
    Ok(print::facts(if budget.linked { "Linked" } else { "Not linked" }, &facts)?)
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
