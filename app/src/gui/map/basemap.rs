//! The ground that overlays are drawn on: the imported buildings and roads. No tiles, so nothing is sent anywhere.

use egui::{Color32, Mesh, Painter, Stroke};
use streetlink_mapdata::{Bounds, Point, RoadClass, StreetMap};

use super::camera::Camera;
use super::pen::Pen;

pub(crate) const GROUND: Color32 = Color32::from_rgb(244, 243, 238);
const BUILDING: Color32 = Color32::from_rgb(216, 212, 204);
const ROAD: Color32 = Color32::from_rgb(178, 181, 187);
/// A building that is smaller on the screen, in points, is left out.
const SMALLEST_BUILDING: f64 = 0.8;

/// What is worked out once for a map, so that a frame only has to cull and place it.
pub(crate) struct Basemap {
    buildings: Vec<(Bounds, Vec<[Point; 3]>)>,
}

impl Basemap {
    pub(crate) fn new(map: &StreetMap) -> Self {
        let triangulated =
            map.buildings.iter().filter(|building| building.blocks_radio).map(|building| building.triangles());
        Self {
            buildings: triangulated
                .filter_map(|triangles| Some((Bounds::of(triangles.iter().flatten().copied())?, triangles)))
                .collect(),
        }
    }

    pub(super) fn paint(&self, painter: &Painter, camera: &Camera, map: &StreetMap) {
        let (visible, smallest_m) = (camera.visible(), SMALLEST_BUILDING / camera.points_per_m());
        let shown = self
            .buildings
            .iter()
            .filter(|(bounds, _)| bounds.intersects(visible) && bounds.size().max_element() >= smallest_m);
        let mut mesh = Mesh::default();
        for &corner in shown.flat_map(|(_, triangles)| triangles).flatten() {
            mesh.indices.push(mesh.vertices.len() as u32);
            mesh.colored_vertex(camera.screen_from_map(corner), BUILDING);
        }
        painter.add(mesh);

        let mut pen = Pen::new(painter, camera);
        for road in &map.network.roads {
            pen.line(
                road.line.points(),
                Stroke::new(if road.traits.class >= RoadClass::Tertiary { 2.2 } else { 1.3 }, ROAD),
                false,
            );
        }
    }
}
