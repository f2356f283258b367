//! A loaded map, and what is worked out once so that it can be drawn quickly.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::SystemTime;

use streetlink_mapdata::{
    Bounds, Feature, InputError, JunctionId, Point, Polyline, RoadClass, Scenery, StreetGraph, StreetMap,
};
use streetlink_report::basemap::Pass;
use streetlink_study::{MapSource, Study};

use super::ids::fresh_id;

const PATCH_M: f64 = 400.0;

/// A map that need not be read again while the study names the same one.
#[derive(Clone)]
pub(super) struct LoadedMap {
    /// The study that it was read for, and the times at which its files were last changed.
    source: Arc<(Study, Vec<Option<SystemTime>>)>,
    pub(super) map: Arc<StreetMap>,
    pub(super) basemap: Arc<Basemap>,
}

impl LoadedMap {
    pub(super) fn of(study: &Study, kept: Option<Self>) -> Result<Self, InputError> {
        let own = if let MapSource::File(file) = &study.map { Some(file) } else { None };
        let changed = |file: &PathBuf| file.metadata().and_then(|found| found.modified()).ok();
        let changed: Vec<_> = own.into_iter().chain(&study.terrain).chain(&study.boundary).map(changed).collect();
        let is_same = |own: &Study| {
            own.has_streets_of(study) && (&own.buildings, &own.terrain) == (&study.buildings, &study.terrain)
        };
        if let Some(kept) = kept.filter(|kept| is_same(&kept.source.0) && kept.source.1 == changed) {
            return Ok(kept);
        }
        let map = study.load_map()?;
        Ok(Self { source: (study.clone(), changed).into(), basemap: Arc::new(Basemap::new(&map)), map: Arc::new(map) })
    }
}

/// What is worked out once for a map, off the UI thread.
pub(super) struct Basemap {
    pub(super) id: u64,
    pub(super) buildings: Vec<BuildingShape>,
    pub(super) building_patches: Patches,
    pub(super) scenery: Scenery,
    /// By feature of the scenery.
    pub(super) triangles: Vec<Vec<[Point; 3]>>,
    /// By [`Pass`], of the features that it draws.
    pub(super) pass_patches: Vec<Patches>,
    pub(super) top_class: RoadClass,
    /// By junction, where it is drawn.
    pub(super) hubs: Vec<Point>,
    pub(super) street_patches: Patches,
    /// By street, the place of its first sample among those of all streets.
    pub(super) first_samples: Vec<usize>,
    pub(super) names: Names,
    pub(super) bounds: Option<Bounds>,
}

pub(super) struct BuildingShape {
    pub(super) bounds: Bounds,
    pub(super) area_m2: f64,
    pub(super) triangles: Vec<[Point; 3]>,
}

impl Basemap {
    pub(super) fn new(map: &StreetMap) -> Self {
        let shape = |triangles: Vec<[Point; 3]>| {
            let area_m2 = triangles
                .iter()
                .map(|&[first, second, third]| (second - first).perp_dot(third - first).abs() / 2.0)
                .sum();
            Some(BuildingShape { bounds: Bounds::of(triangles.iter().flatten().copied())?, area_m2, triangles })
        };
        let blocking = map.buildings.iter().filter(|building| building.blocks_radio);
        let buildings: Vec<BuildingShape> = blocking.filter_map(|building| shape(building.triangles())).collect();
        let extent = |line: &Polyline| Bounds::of(line.points().iter().copied());
        let (streets, scenery) = (&map.graph.streets, map.whole_scenery());
        let patches = |pass: Pass| {
            Patches::of(scenery.features.iter().map(|feature| feature.bounds().filter(|_| pass.draws(feature.kind))))
        };
        Self {
            id: fresh_id(),
            building_patches: Patches::of(buildings.iter().map(|building| Some(building.bounds))),
            buildings,
            triangles: scenery.features.iter().map(Feature::triangles).collect(),
            pass_patches: Pass::UNDER_BUILDINGS.into_iter().chain(Pass::OVER_BUILDINGS).map(patches).collect(),
            hubs: (0..map.graph.junctions.len()).map(|index| map.meeting_point(JunctionId::new(index))).collect(),
            top_class: streets.iter().map(|street| street.class).max().unwrap_or(RoadClass::Residential),
            scenery: scenery.clone(),
            street_patches: Patches::of(streets.iter().map(|street| extent(&street.line))),
            first_samples: streets
                .iter()
                .scan(0, |next, street| Some(std::mem::replace(next, *next + street.samples.len())))
                .collect(),
            names: Names::of(&map.graph),
            bounds: map.bounds(),
        }
    }
}

/// The items of a layer, grouped by where they lie.
#[derive(Default)]
pub(super) struct Patches(pub(super) Vec<(Bounds, Vec<usize>)>);

impl Patches {
    pub(super) fn of(items: impl IntoIterator<Item = Option<Bounds>>) -> Self {
        let mut patches: BTreeMap<[i64; 2], (Bounds, Vec<usize>)> = BTreeMap::new();
        for (index, bounds) in items.into_iter().enumerate().filter_map(|(index, bounds)| Some((index, bounds?))) {
            let cell = (bounds.centre() / PATCH_M).floor().to_array().map(|step| step as i64);
            let (extent, items) = patches.entry(cell).or_insert((bounds, Vec::new()));
            *extent = extent.grown(bounds.min).grown(bounds.max);
            items.push(index);
        }
        Self(patches.into_values().collect())
    }

    /// The items that may reach into `bounds`.
    pub(super) fn near(&self, bounds: Bounds) -> impl Iterator<Item = usize> {
        self.0.iter().filter(move |(extent, _)| extent.intersects(bounds)).flat_map(|(_, items)| items).copied()
    }
}

/// The longest straight stretch of each named street, the more important first.
pub(super) struct Names(pub(super) Vec<(Arc<str>, [Point; 2])>);

impl Names {
    pub(super) fn of(graph: &StreetGraph) -> Self {
        let mut stretches = Vec::new();
        for (street, name) in graph.streets.iter().filter_map(|street| Some((street, street.name.clone()?))) {
            let offsets_m = [0.0].into_iter().chain(street.bends_m.iter().copied()).chain([street.line.length_m()]);
            let corners: Vec<Point> = offsets_m.map(|offset_m| street.line.at(offset_m).0).collect();
            let longest = corners.array_windows().max_by_key(|[from, to]| from.distance(*to) as u64);
            stretches.extend(longest.map(|&ends| (street.class, name, ends)));
        }
        stretches.sort_by_key(|(class, _, [from, to])| std::cmp::Reverse((*class, from.distance(*to) as u64)));
        Self(stretches.into_iter().map(|(_, name, ends)| (name, ends)).collect())
    }
}
