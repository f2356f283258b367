//! The ground that overlays are drawn on: the imported buildings and roads, which need no network.

use egui::{Painter, Rect, Stroke, Vec2};
use streetlink_mapdata::{Bounds, Point, Polyline, RoadClass, StreetMap};

use super::camera::Camera;
use super::names::Names;
use super::pen::Pen;
use super::sheet::{Patches, Sheet};
use crate::gui::job::{LoadedMap, fresh_id};
use crate::gui::theme;

/// A building that is smaller on the screen, in points, is left out, or drawn as a square of its area.
const SMALLEST_BUILDING: f64 = 0.7;
const SMALLEST_SHAPED_BUILDING: f64 = 5.0;

/// What is worked out once for a map, off the UI thread.
pub(crate) struct Basemap {
    pub(super) id: u64,
    buildings: Vec<Footprint>,
    building_patches: Patches,
    road_patches: Patches,
    pub(super) street_patches: Patches,
    /// By street, the place of its first sample among those of all streets.
    pub(super) first_samples: Vec<usize>,
    pub(super) names: Names,
    pub(super) bounds: Option<Bounds>,
}

struct Footprint {
    bounds: Bounds,
    area_m2: f64,
    triangles: Vec<[Point; 3]>,
}

impl Basemap {
    pub(crate) fn new(map: &StreetMap) -> Self {
        let footprint = |triangles: Vec<[Point; 3]>| {
            let area_m2 = triangles
                .iter()
                .map(|&[first, second, third]| (second - first).perp_dot(third - first).abs() / 2.0)
                .sum();
            Some(Footprint { bounds: Bounds::of(triangles.iter().flatten().copied())?, area_m2, triangles })
        };
        let blocking = map.buildings.iter().filter(|building| building.blocks_radio);
        let buildings: Vec<Footprint> = blocking.filter_map(|building| footprint(building.triangles())).collect();
        let extent = |line: &Polyline| Bounds::of(line.points().iter().copied());
        let streets = &map.graph.streets;
        Self {
            id: fresh_id(),
            building_patches: Patches::of(buildings.iter().map(|building| Some(building.bounds))),
            buildings,
            road_patches: Patches::of(map.network.roads.iter().map(|road| extent(&road.line))),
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

#[derive(Default)]
pub(crate) struct Ground {
    buildings: Sheet,
    roads: Sheet,
}

impl Ground {
    pub(super) fn paint_buildings(&mut self, canvas: (&Painter, &Camera), LoadedMap { basemap, .. }: &LoadedMap) {
        let colour = theme::colours(canvas.0.ctx()).building;
        self.buildings.paint(canvas, &basemap.building_patches, basemap.id, |pen: &mut Pen, index| {
            let (building, scale) = (&basemap.buildings[index], pen.camera.points_per_m());
            let side = building.area_m2.sqrt() * scale;
            if building.bounds.size().max_element() * scale >= SMALLEST_SHAPED_BUILDING {
                building.triangles.iter().for_each(|&corners| pen.triangle(corners, colour));
            } else if side >= SMALLEST_BUILDING {
                let centre = pen.camera.screen_from_map(building.bounds.centre());
                pen.mesh.add_colored_rect(Rect::from_center_size(centre, Vec2::splat(side as f32)), colour);
            }
        });
    }

    pub(super) fn paint_roads(&mut self, canvas: (&Painter, &Camera), LoadedMap { map, basemap, .. }: &LoadedMap) {
        let colour = theme::colours(canvas.0.ctx()).road;
        self.roads.paint(canvas, &basemap.road_patches, basemap.id, |pen, index| {
            let road = &map.network.roads[index];
            let width = if road.traits.class >= RoadClass::Tertiary { 2.6 } else { 1.6 };
            pen.line(road.line.points(), Stroke::new(width, colour), false);
        });
    }
}
