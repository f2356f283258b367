//! Cached meshes. A layer is cut into patches, each drawn once for a scale and then only moved while it is in view.

use std::hash::Hash;

use egui::{Id, Mesh, Painter};

use super::camera::Camera;
use super::pen::{Pen, append_moved};
use crate::gui::basemap::Patches;
use crate::gui::theme;

/// Meshes are drawn anew this often while the scale doubles, and stretched in between.
const STEPS_PER_DOUBLING: f64 = 4.0;

#[derive(Default)]
pub(super) struct MeshCache {
    key: Option<Id>,
    /// By patch.
    meshes: Vec<Option<Mesh>>,
}

impl MeshCache {
    /// `key` must change whenever `draw` would draw an item differently, apart from the scale and the theme.
    pub(super) fn paint(
        &mut self,
        (painter, camera): (&Painter, &Camera),
        patches: &Patches,
        key: impl Hash + std::fmt::Debug,
        mut draw: impl FnMut(&mut Pen, usize),
    ) {
        if super::picture::is_being_taken(painter.ctx()) {
            let mut pen = Pen::new(painter.ctx(), *camera);
            patches.near(camera.visible_with_margin()).for_each(|item| draw(&mut pen, item));
            painter.add(pen.finish());
            return;
        }
        let step = (camera.points_per_m().log2() * STEPS_PER_DOUBLING).round();
        let context = painter.ctx();
        let key = Id::unique((key, step as i64, theme::colours(context).is_dark, context.pixels_per_point().to_bits()));
        if self.key.replace(key) != Some(key) {
            self.meshes = vec![None; patches.0.len()];
        }
        let (scale, visible) = ((step / STEPS_PER_DOUBLING).exp2(), camera.visible_with_margin());
        let mut pen = Pen::new(context, *camera);
        let mut shown = Vec::new();
        for ((extent, items), cached) in
            patches.0.iter().zip(&mut self.meshes).filter(|((extent, _), _)| extent.intersects(visible))
        {
            pen.camera = Camera::upright(extent.centre(), scale);
            let mesh = cached.get_or_insert_with(|| {
                items.iter().for_each(|&item| draw(&mut pen, item));
                std::mem::take(&mut pen.mesh)
            });
            shown.push((&*mesh, camera.screen_from_upright(extent.centre(), scale)));
        }
        let mut all = Mesh::default();
        all.vertices.reserve(shown.iter().map(|(mesh, _)| mesh.vertices.len()).sum());
        all.indices.reserve(shown.iter().map(|(mesh, _)| mesh.indices.len()).sum());
        shown.into_iter().for_each(|(mesh, moved)| append_moved(&mut all, mesh, moved));
        painter.add(all);
    }
}
