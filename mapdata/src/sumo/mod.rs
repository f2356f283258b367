//! SUMO import: a network, and the buildings of the polygon files that go with it.

mod config;
mod frame;
mod net;
mod polygons;
#[cfg(test)]
mod tests;

use std::path::PathBuf;

pub use self::config::SumoConfig;
pub use self::frame::SumoFrame;
use self::net::Network;
use self::polygons::Polygons;
use crate::draft::{Draft, too_wide};
use crate::input::limits::MAX_REACH_M;
use crate::input::xml::{Attribute, Fault};
use crate::{
    Area, Boundary, Bounds, Building, FileKind, InputError, LonLat, MapOptions, Point, Source, StreetMap, Way,
    parse_number,
};

/// A building farther from the network is not part of its map.
const BUILDING_REACH_M: f64 = 5000.0;
/// Arcades and gateways cover a smaller share of the streets of any town.
const MOST_COVERED: f64 = 0.04;

pub(crate) fn read(source: Source, options: &MapOptions, boundary: Option<&Boundary>) -> Result<StreetMap, InputError> {
    let (source, additional) = SumoConfig::network_of(source)?;
    let (name, beside) = (source.name.clone(), source.path().and_then(polygons::beside));
    let network = Network::read(source)?;
    let (mut polygons, polygon_files) = read_polygons(options, &additional, beside, &network.frame)?;
    polygons.make_courtyards();
    let (drawn, others, unusable) = (polygons.buildings.len(), polygons.others, polygons.unusable);

    let ways = network.ways();
    if ways.is_empty() {
        let remedy = "Give a network whose lanes allow passenger cars, as netconvert writes it";
        return Err(InputError::new(name, "the network has no edges that cars can drive on", remedy));
    }
    let mut map = match (network.frame.is_on_earth(), options.area) {
        (true, area) => on_earth(&network, ways, polygons, (area, boundary), &name)?,
        (false, None) => on_its_own_plane(&network, &ways, polygons, &name)?,
        (false, Some(_)) => {
            let problem = "the network has no projection, so an area in degrees has no place on it";
            return Err(InputError::new(name, problem, "Leave the area out"));
        }
    };

    map.notes
        .extend(network.frame.flaw.iter().map(|flaw| format!("The network may not match maps or GPS traces: {flaw}.")));
    let files = polygon_files.join(", ");
    let is_beside = map.bounds().is_some_and(|bounds| {
        let mut corners = map.buildings.iter().filter_map(|building| building.rings().next()?.first().copied());
        corners.any(|corner| bounds.padded(100.0).contains(corner))
    });
    if drawn == 0 && others > 0 {
        map.notes
            .push(format!("None of the {others} polygons of {files} has the type `building`, so none blocks radio."));
    } else if drawn > 0 && !is_beside && options.area.is_none() {
        map.notes.push(format!(
            "The buildings of {files} lie off the network. Write them again with `polyconvert --net-file`."
        ));
    }
    let samples =
        || map.graph.streets.iter().flat_map(|street| &street.samples).filter(|sample| sample.place.tunnel.is_none());
    let covered = samples().filter(|sample| map.walls.depth_at(sample.place.position) > 0).count() as f64
        / samples().count() as f64;
    if covered > MOST_COVERED {
        map.notes.push(format!(
            "{:.0}% of the streets run through the buildings of {files}, so those seem to be shifted, and links along the streets \
             are blocked. Write them again with `polyconvert --net-file`.", 100.0 * covered
        ));
    }
    if unusable > 0 {
        map.notes.push(format!("{unusable} buildings of {files} have no complete outline and are left out."));
    }
    let locate = |at: Point| match &map.projection {
        Some(plane) => plane.local_from_geo(network.frame.geo_from_xy(at)?),
        None => Some(at),
    };
    let edge = |(id, (at, ahead)): (&str, (Point, Point))| {
        Some((id.to_owned(), [locate(at)?, (locate(at + ahead)? - locate(at)?).normalize_or_zero()]))
    };
    map.edges = network.middles().filter_map(edge).collect();
    map.skipped.add("edges closed to cars", network.other_edges);
    map.skipped.add("polygons that are not buildings", others);
    map.buildings_file = Some(files).filter(|_| drawn > 0);
    // A network says for itself on which side SUMO drives.
    (map.keeps_left, map.is_from_osm, map.frame) = (network.keeps_left, network.is_from_osm, Some(network.frame));
    Ok(map)
}

/// From the file that is named, or else the scenario's files, or else the one beside the network; and their names.
fn read_polygons(
    options: &MapOptions,
    additional: &[PathBuf],
    beside: Option<PathBuf>,
    frame: &SumoFrame,
) -> Result<(Polygons, Vec<String>), InputError> {
    let (mut polygons, mut names) = (Polygons::default(), Vec::new());
    let files = if options.buildings.is_some() { options.buildings.as_slice() } else { additional };
    for (index, file) in files.iter().chain(&beside).enumerate() {
        if index == files.len() && (options.buildings.is_some() || !names.is_empty()) {
            break;
        }
        let source = Source::open(file)?;
        if options.buildings.is_some() && !matches!(source.kind, FileKind::SumoPolygons | FileKind::OtherXml) {
            return Err(source.wrong_kind("a SUMO polygon file", "Give the .poly.xml that polyconvert writes"));
        }
        let count = |polygons: &Polygons| polygons.buildings.len() as u64 + polygons.others + polygons.unusable;
        let before = count(&polygons);
        polygons.read(source, frame)?;
        names.extend(
            file.file_name().filter(|_| count(&polygons) > before).map(|name| name.to_string_lossy().into_owned()),
        );
    }
    Ok((polygons, names))
}

fn on_earth(
    network: &Network,
    ways: Vec<Way>,
    polygons: Polygons,
    (area, boundary): (Option<Area>, Option<&Boundary>),
    name: &str,
) -> Result<StreetMap, InputError> {
    let locate = |at: Point| network.frame.geo_from_xy(at);
    let road = |way: Way| {
        let nodes: Option<Vec<(i64, LonLat)>> = way.nodes.iter().map(|&(key, at)| Some((key, locate(at)?))).collect();
        Some((nodes?, way.traits))
    };
    let roads: Vec<_> = ways.into_iter().map(road).collect::<Option<_>>().ok_or_else(|| {
        InputError::new(name, "the network's projection puts its edges off the globe", "Check its <location>")
    })?;
    let extent = Area::around(roads.iter().flat_map(|(nodes, _)| nodes).map(|(_, at)| *at));
    let buildings = polygons.buildings.into_iter().map(|outline| (outline.shape.into(), outline.traits)).collect();
    let signals = network.signals.iter().filter_map(|&at| locate(at)).collect();
    let mut draft = Draft { roads, signals, buildings, woods: Vec::new() };
    let Some(area) = area else { return draft.into_map(name) };
    draft.cut_to(area, boundary);
    Some(draft.into_map(name)?).filter(StreetMap::has_streets).ok_or_else(|| area.missed(name, extent))
}

fn on_its_own_plane(network: &Network, ways: &[Way], polygons: Polygons, name: &str) -> Result<StreetMap, InputError> {
    let bounds = Bounds::of(ways.iter().flat_map(|way| &way.nodes).map(|(_, at)| *at));
    let bounds = bounds.filter(|bounds| bounds.size().max_element() <= 2.0 * MAX_REACH_M);
    let reach = bounds
        .ok_or_else(|| InputError { remedy: "Check its coordinates".into(), ..too_wide(name) })?
        .padded(BUILDING_REACH_M);
    let is_near =
        |outline: &polygons::Outline| outline.shape.exterior().coords().all(|at| reach.contains(at.x_y().into()));
    let near = polygons.buildings.into_iter().filter(is_near);
    let building = |outline: polygons::Outline| Building::new(outline.shape.into(), true).with_traits(outline.traits);
    Ok(StreetMap::new(ways, &network.signals, near.map(building).collect()))
}

/// `x,y` or `x,y,z`.
fn point(text: &str) -> Option<Point> {
    let mut numbers = text.split(',').map(parse_number);
    Some(Point::new(numbers.next()??, numbers.next()??))
}

fn shape(attribute: &Attribute<'_>) -> Result<Vec<Point>, Fault> {
    attribute.parsed("a list of points x,y", |text| text.split_whitespace().map(point).collect())
}
