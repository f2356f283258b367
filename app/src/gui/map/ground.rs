//! The ground that overlays are drawn on: the imported buildings and roads, which need no network.

use egui::{Painter, Rect, Stroke, Vec2};
use streetlink_mapdata::RoadClass;

use super::camera::Camera;
use super::mesh_cache::MeshCache;
use super::pen::Pen;
use crate::gui::basemap::LoadedMap;
use crate::gui::theme;

/// A building that is smaller on the screen, in points, is left out, or drawn as a square of its area.
const SMALLEST_BUILDING: f64 = 0.7;
const SMALLEST_SHAPED_BUILDING: f64 = 5.0;

#[derive(Default)]
pub(super) struct Ground {
    buildings: MeshCache,
    roads: MeshCache,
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
