//! The scenery of an OSM file. What the edge of an extract has cut is mended where that is safe, and else left out.

use geo::{BoundingRect, Contains, Polygon};

use super::objects::Objects;
use super::rings;
use super::tags::Tags;
use crate::scenery::coast;
use crate::{Bounds, Feature, FeatureKind, NamedPlace, PlaceSize, Point, Scenery, StreetMap};

/// Scenery is kept this far round the roads.
const MARGIN_M: f64 = 300.0;
/// Mended water is wrong if it floods more than this share of the roads that are neither bridges nor tunnels.
const MOST_FLOODED: f64 = 0.01;
const MOST_TESTED: usize = 400;
/// Checking an outline takes the square of this.
const MOST_MENDED_POINTS: usize = 3000;

impl Tags<'_> {
    pub(super) fn scenery(self) -> Option<FeatureKind> {
        let is = |key, values: &[&str]| self.get(key).is_some_and(|value| values.contains(&value));
        let is_hidden = self.get("tunnel").is_some_and(|kind| kind != "no") || is("location", &["underground"]);
        let is_area = is("area", &["yes"]) || is("type", &["multipolygon"]);
        let kinds = [
            (
                is("natural", &["water"])
                    || is("waterway", &["riverbank", "dock"])
                    || is("landuse", &["reservoir", "basin"]),
                FeatureKind::Water,
            ),
            (is("natural", &["coastline"]), FeatureKind::Coast),
            (is("natural", &["wood"]) || is("landuse", &["forest"]), FeatureKind::Wood),
            (
                is("leisure", &["park", "garden", "golf_course"])
                    || is("landuse", &["recreation_ground", "village_green", "cemetery"]),
                FeatureKind::Park,
            ),
            (is("highway", &["pedestrian"]), if is_area { FeatureKind::Square } else { FeatureKind::PedestrianStreet }),
            (is("railway", &["rail", "light_rail", "narrow_gauge", "subway"]), FeatureKind::Rail),
            (is("waterway", &["river", "canal"]), FeatureKind::River),
            (is("waterway", &["stream"]), FeatureKind::Stream),
        ];
        kinds.into_iter().find(|&(fits, _)| fits && !is_hidden).map(|(_, kind)| kind)
    }

    pub(super) fn place(self) -> Option<(String, PlaceSize)> {
        let size = match self.get("place")? {
            "city" | "town" => PlaceSize::Town,
            "village" | "suburb" | "borough" => PlaceSize::District,
            "quarter" | "neighbourhood" | "hamlet" => PlaceSize::Neighbourhood,
            _ => return None,
        };
        Some((self.get("name")?.chars().take(60).collect(), size))
    }
}

pub(super) fn of(objects: &Objects, map: &StreetMap) -> Option<Scenery> {
    let (plane, frame) = (map.projection.as_ref()?, map.bounds()?.padded(MARGIN_M));
    let locate = |node: i64| plane.local_from_geo(*objects.nodes.get(&node)?);
    let dry: Vec<Point> = map
        .network
        .roads
        .iter()
        .filter(|road| !road.traits.underground && road.traits.bridge_layer == 0)
        .map(|road| road.line.at(road.line.length_m() / 2.0).0)
        .collect();
    let floods = |water: &Polygon| {
        let (tested, extent) = (dry.iter().step_by(dry.len().div_ceil(MOST_TESTED).max(1)), water.bounding_rect());
        let wet = tested
            .clone()
            .map(|at| geo::Coord::from(at.to_array()))
            .filter(|at| extent.is_some_and(|own| own.contains(at)) && water.contains(at));
        wet.count() as f64 > MOST_FLOODED * tested.count() as f64
    };
    let (mut features, mut coasts) = (Vec::new(), Vec::new());
    let plain = objects.scenic_ways.iter().map(|(id, kind)| (std::slice::from_ref(id), *kind));
    for (members, kind) in plain.chain(objects.scenic_relations.values().map(|(members, kind)| (&members[..], *kind))) {
        let ways: Vec<&[i64]> = members.iter().filter_map(|id| objects.ways.get(id).map(Vec::as_slice)).collect();
        if kind.is_area() {
            let whole = rings::assemble(ways.clone(), &locate).filter(|_| ways.len() == members.len());
            let mended = || {
                mended(&ways, &locate)
                    .into_iter()
                    .filter(|polygon| kind != FeatureKind::Water || !floods(polygon))
                    .collect()
            };
            features.extend(whole.unwrap_or_else(mended).iter().filter_map(|polygon| Feature::area(kind, polygon)));
            continue;
        }
        let runs = ways.iter().flat_map(|way| way.split(|&node| locate(node).is_none())).filter(|run| run.len() > 1);
        let lines = runs.map(|run| run.iter().filter_map(|&node| locate(node)).collect::<Vec<Point>>());
        if kind == FeatureKind::Coast {
            coasts.extend(lines)
        } else {
            features.extend(lines.map(|line| Feature::line(kind, &line)))
        }
    }
    let coasts = coast::joined(coasts);
    // Where the coast breaks off at the edge of an extract, nothing is known of the sea beyond.
    let is_cut = coasts.iter().any(|line| {
        line.first() != line.last() && [line[0], line[line.len() - 1]].into_iter().any(|end| frame.contains(end))
    });
    let (wrong, sea): (Vec<_>, Vec<_>) =
        coast::sea(&coasts, if is_cut { frame.padded(-0.8 * MARGIN_M) } else { frame }).into_iter().partition(floods);
    features.extend(sea.iter().filter_map(|polygon| Feature::area(FeatureKind::Water, polygon)));
    features.extend(coasts.iter().filter(|_| !wrong.is_empty()).map(|line| Feature::line(FeatureKind::Coast, line)));
    features.retain(|feature| feature.bounds().is_some_and(|bounds: Bounds| bounds.intersects(frame)));

    let place = |(&node, (name, size)): (&i64, &(String, PlaceSize))| {
        Some(NamedPlace { name: name.clone(), size: *size, position: locate(node).filter(|&at| frame.contains(at))? })
    };
    let mut places: Vec<NamedPlace> = objects.places.iter().filter_map(place).collect();
    places.sort_by_key(|place| place.size);
    Some(Scenery { features, places })
}

/// The area that is left if the known nodes of each way are joined to the way that starts or ends nearest.
fn mended(ways: &[&[i64]], locate: &impl Fn(i64) -> Option<Point>) -> Option<Polygon> {
    let is_closed = |way: &&&[i64]| way.first() == way.last();
    // Of a multipolygon, the closed ways may be its holes.
    let shores: Vec<&&[i64]> =
        if ways.len() == 1 { ways.iter().collect() } else { ways.iter().filter(|way| !is_closed(way)).collect() };
    let mut runs: Vec<Vec<Point>> = shores
        .into_iter()
        .map(|way| way.iter().filter_map(|&node| locate(node)).collect::<Vec<_>>())
        .filter(|run| run.len() > 1)
        .collect();
    let mut outline = runs.pop()?;
    while let Some(&end) = outline.last().filter(|_| !runs.is_empty()) {
        let ends = runs
            .iter()
            .enumerate()
            .flat_map(|(index, run)| [(run[0], index, false), (run[run.len() - 1], index, true)]);
        let (_, index, is_reversed) =
            ends.min_by(|one, other| one.0.distance(end).total_cmp(&other.0.distance(end)))?;
        let run = runs.swap_remove(index);
        if is_reversed { outline.extend(run.into_iter().rev()) } else { outline.extend(run) }
    }
    let polygon = Polygon::new(outline.into_iter().map(|at| at.to_array()).collect(), Vec::new());
    // An outline that crosses itself has been joined wrongly.
    (polygon.exterior().0.len() <= MOST_MENDED_POINTS && geo::Validation::is_valid(&polygon)).then_some(polygon)
}
