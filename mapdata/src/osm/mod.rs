//! OpenStreetMap import: collect the objects that matter, and make roads, buildings, woods and scenery of them.

mod json;
mod objects;
mod pbf;
mod rings;
mod scenery;
mod speed;
mod tags;
#[cfg(test)]
mod tests;
mod xml;

use self::objects::Objects;
use self::tags::Cover;
pub(crate) use self::tags::{Tags, road_class};
use crate::draft::Draft;
use crate::{Area, Boundary, FileKind, InputError, LonLat, Point, Source, StreetMap};

pub(crate) fn read(source: Source, area: Option<Area>, boundary: Option<&Boundary>) -> Result<StreetMap, InputError> {
    let (name, reopen) = (source.name.clone(), source.reopener());
    let read_into = match source.kind {
        FileKind::OsmPbf => pbf::read,
        FileKind::OsmJson => json::read,
        _ => xml::read,
    };
    let mut objects = Objects::within(area);
    read_into(source, &mut objects)?;
    while objects.start_another_pass() {
        read_into(reopen()?, &mut objects)?;
    }

    let mut draft = Draft { signals: objects.signals().collect(), ..Draft::default() };
    let cut_roads = add_roads(&mut draft, &objects, area);
    let [broken_buildings, broken_woods] = add_covers(&mut draft, &objects, area);
    if let Some(area) = area {
        draft.cut_to(area, boundary);
    }
    let (roads, extent, skipped) = (objects.roads.len(), objects.extent(), objects.skipped());
    let reversible = objects.reversible.len();

    let mut map = draft.into_map(&name)?;
    map.scenery = scenery::of(&objects, &map).unwrap_or_default();
    if !map.has_streets() {
        let remedy = "Export the area with its roads (highway=residential and above) and their nodes";
        let no_streets = InputError::new(&name, "the map has no streets that cars can drive on", remedy);
        return Err(area.map_or(no_streets, |area| area.missed(&name, extent)));
    }
    map.is_from_osm = true;
    map.skipped = skipped;
    map.skipped.add("woods without a complete outline", broken_woods as u64);
    if cut_roads > 0 {
        map.notes.push(format!(
            "{cut_roads} of {roads} roads lack nodes, as at the edge of an extract; their complete parts are kept."
        ));
    }
    if reversible > 0 {
        map.notes.push(format!("Of the roads whose direction changes with the time of day ({reversible}), each is taken as one-way, as it is drawn."));
    }
    if broken_buildings > 0 {
        let all = broken_buildings + map.buildings.len();
        map.notes.push(format!("{broken_buildings} of {all} buildings have no complete outline and are left out."));
    }
    Ok(map)
}

/// Adds the runs of located nodes in every road, and counts the roads that break off within the area.
fn add_roads(draft: &mut Draft, objects: &Objects, area: Option<Area>) -> usize {
    let is_inside =
        |node: &Option<(i64, LonLat)>| area.is_none_or(|area| node.is_some_and(|(_, at)| area.contains(at)));
    let mut cut_roads = 0;
    for (id, traits) in &objects.roads {
        let nodes: Vec<Option<(i64, LonLat)>> =
            objects.ways[id].iter().map(|&node| Some((node, *objects.nodes.get(&node)?))).collect();
        cut_roads += usize::from(nodes.windows(2).any(|pair| pair.contains(&None) && pair.iter().any(is_inside)));
        let runs = nodes.split(Option::is_none).filter(|run| run.len() >= 2);
        draft.roads.extend(runs.map(|run| (run.iter().flatten().copied().collect(), traits.clone())));
    }
    cut_roads
}

/// Adds the buildings and the woods whose outlines are complete, and counts the others of each in the area.
fn add_covers(draft: &mut Draft, objects: &Objects, area: Option<Area>) -> [usize; 2] {
    let locate = |node: i64| objects.nodes.get(&node).map(|at| Point::new(at.lon, at.lat));
    let plain = objects.covering_ways.iter().map(|(id, cover)| (std::slice::from_ref(id), *cover));
    let assembled = objects.covering_relations.values().map(|(members, cover)| (&members[..], *cover));
    let mut broken = [0; 2];
    for (members, cover) in plain.chain(assembled) {
        let ways = members.iter().map(|id| objects.ways.get(id).map(Vec::as_slice));
        match (ways.clone().collect::<Option<_>>().and_then(|ways| rings::assemble(ways, &locate)), cover) {
            (Some(shape), Cover::Building(traits)) => draft.buildings.push((shape, traits)),
            (Some(shape), Cover::Wood) => draft.woods.push(shape),
            (None, _) => {
                let mut corners = ways.flatten().flatten().filter_map(|node| objects.nodes.get(node));
                broken[usize::from(cover == Cover::Wood)] +=
                    usize::from(area.is_none_or(|area| corners.any(|&at| area.contains(at))));
            }
        }
    }
    broken
}
