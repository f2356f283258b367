//! The ground that overlays are drawn on: the base map and the buildings of the imported file, which need no network.

use egui::{Painter, Rect, Stroke, Vec2};
use streetlink_report::basemap::{self, Pass};
use streetlink_report::palette::Rgb;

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
    passes: [MeshCache; 8],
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

    /// All of it, for a map that has nothing between its layers.
    pub(super) fn paint(&mut self, canvas: (&Painter, &Camera), loaded: &LoadedMap) {
        self.paint_passes(canvas, loaded, Pass::UNDER_BUILDINGS);
        self.paint_buildings(canvas, loaded);
        self.paint_passes(canvas, loaded, Pass::OVER_BUILDINGS);
    }

    pub(super) fn paint_passes(
        &mut self,
        canvas: (&Painter, &Camera),
        LoadedMap { basemap, .. }: &LoadedMap,
        passes: [Pass; 4],
    ) {
        let is_dark = theme::colours(canvas.0.ctx()).is_dark;
        let colour = |colours: [Rgb; 2]| theme::colour(colours[usize::from(is_dark)]);
        for pass in passes {
            self.passes[pass as usize].paint(canvas, &basemap.pass_patches[pass as usize], basemap.id, |pen, index| {
                let (feature, scale) = (&basemap.scenery.features[index], pen.camera.points_per_m());
                let Some(look) = basemap::look(feature.kind, pass, scale) else { return };
                // The pen thins its lines with the scale, which these widths have in them already.
                let (own, thinning) = (colour(look.colours).gamma_multiply(look.opacity), pen.camera.line_scale());
                match look.width {
                    Some(width) => feature
                        .parts
                        .iter()
                        .for_each(|line| pen.line(line, Stroke::new(width as f32 / thinning, own), look.is_dashed)),
                    None => basemap.triangles[index].iter().for_each(|&corners| pen.triangle(corners, own)),
                }
                for arrow in basemap::arrows(feature, pass, scale) {
                    pen.line(&arrow, Stroke::new(1.1 / thinning, colour(basemap::ARROW)), false);
                }
            });
        }
    }
}
