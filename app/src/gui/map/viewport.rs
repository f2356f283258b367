//! A view that pans and zooms, and fits itself to what it shows.

use egui::{Button, Rect, Response, Ui, vec2};
use streetlink_mapdata::{Bounds, Projection};
use walkers::{Map, MapMemory};

use super::camera::{Anchor, Camera};
use crate::gui::theme;

#[derive(Default)]
pub(crate) struct Viewport {
    memory: MapMemory,
    /// `None` until the view has been fitted.
    anchor: Option<Anchor>,
    /// The size of the view at the last fit, and the zoom and centre that the fit gave.
    fitted: (egui::Vec2, f64, Option<walkers::Position>),
}

impl Viewport {
    pub(crate) fn fit_next_frame(&mut self) {
        self.anchor = None;
    }

    /// Fills `ui`. `extent` is asked for only when the view is fitted.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        projection: Option<&Projection>,
        extent: impl FnOnce() -> Bounds,
        content_ui: impl FnOnce(&Ui, &Response, &Camera),
    ) {
        let view = |memory: &MapMemory| (ui.available_size(), memory.zoom(), memory.detached());
        // A view that the user has not moved follows the size of the window.
        let now = view(&self.memory);
        if self.anchor.is_none() || now.0 != self.fitted.0 && (now.1, now.2) == (self.fitted.1, self.fitted.2) {
            self.anchor = Anchor::new(projection, extent());
            self.anchor.iter().for_each(|anchor| anchor.fit(&mut self.memory, ui.available_size()));
            self.fitted = view(&self.memory);
        }
        let Some(anchor) = &self.anchor else { return };
        let map = Map::new(None, &mut self.memory, anchor.centre())
            .zoom_with_ctrl(false)
            .zoom_speed(0.8)
            .panning(false)
            .double_click_to_zoom(true);
        let drawn = map.show(ui, |ui, response, projector, _, _| content_ui(ui, response, &anchor.camera(projector)));
        self.zoom_ui(ui, drawn.response.rect);
    }

    fn zoom_ui(&mut self, ui: &mut Ui, map: Rect) {
        let mut button = |row: f32, label: &str| {
            let rect = Rect::from_min_size(map.right_top() + vec2(-46.0, 10.0 + 30.0 * row), vec2(36.0, 26.0));
            ui.place(rect, Button::new(label).small().fill(egui::Color32::WHITE).stroke((1.0, theme::RULE))).clicked()
        };
        // Walkers refuses a zoom beyond its range, which leaves the view as it is.
        match [button(0.0, "+"), button(1.0, "−"), button(2.0, "Fit")] {
            [true, ..] => _ = self.memory.zoom_in(),
            [_, true, _] => _ = self.memory.zoom_out(),
            [.., true] => self.fit_next_frame(),
            _ => {}
        }
    }
}
