//! A view that pans and zooms, and fits itself to what it shows.

use egui::{Button, DragPanButtons, Rect, Response, Ui, Vec2, vec2};
use streetlink_mapdata::{Bounds, Projection};
use walkers::{Map, MapMemory, Tiles};

use super::camera::{Anchor, Camera, ZOOMS};
use crate::gui::theme;

#[derive(Default)]
pub(crate) struct Viewport {
    memory: MapMemory,
    /// As it was at the start of this frame, for a map that follows another.
    followed: MapMemory,
    /// `None` until the view has been fitted.
    anchor: Option<Anchor>,
    /// The last fit: what to, the size of the view, and the zoom and centre that it gave.
    fitted: Option<(Bounds, Vec2, f64, Option<walkers::Position>)>,
}

#[derive(Default)]
pub(super) struct Handling<'a> {
    pub(super) tiles: Option<&'a mut dyn Tiles>,
    /// Of two linked maps, the one that the pointer is not on.
    pub(super) is_follower: bool,
    /// Dragging with the main button belongs to a tool.
    pub(super) is_drawing: bool,
}

impl Viewport {
    pub(crate) fn fit_next_frame(&mut self) {
        self.anchor = None;
    }

    /// Once a frame, before the maps of this `size` are shown. `extent` is asked for only when the view is fitted.
    pub(super) fn prepare(
        &mut self,
        projection: Option<&Projection>,
        extent: impl FnOnce() -> Bounds,
        size: Vec2,
        mut wanted: Option<Bounds>,
    ) {
        if self.anchor.is_none() {
            self.anchor = Anchor::new(projection, extent());
            wanted = wanted.or(self.anchor.as_ref().map(|anchor| anchor.bounds));
        }
        // A view that the user has not moved follows the size of the window.
        let view = (self.memory.zoom(), self.memory.detached());
        let resized = self.fitted.filter(|&(_, old, zoom, centre)| old != size && (zoom, centre) == view);
        if let Some((anchor, bounds)) = self.anchor.as_ref().zip(wanted.or(resized.map(|(bounds, ..)| bounds))) {
            anchor.fit(&mut self.memory, bounds, size);
            self.fitted = Some((bounds, size, self.memory.zoom(), self.memory.detached()));
        }
        let _ = self.memory.set_zoom(self.memory.zoom().clamp(*ZOOMS.start(), *ZOOMS.end()));
        self.followed = self.memory.clone();
    }

    /// Fills `ui`.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        handling: Handling<'_>,
        content_ui: impl FnOnce(&Ui, &Response, &Camera),
    ) {
        let Some(anchor) = &self.anchor else { return };
        let colours = theme::colours(ui);
        ui.painter().rect_filled(ui.available_rect_before_wrap(), 0.0, colours.ground);
        let memory = if handling.is_follower { &mut self.followed } else { &mut self.memory };
        let main_button = if handling.is_drawing { DragPanButtons::empty() } else { DragPanButtons::PRIMARY };
        let mut map = Map::new(None, memory, anchor.centre())
            .zoom_with_ctrl(false)
            .zoom_speed(0.8)
            .panning(false)
            .drag_pan_buttons(main_button | DragPanButtons::MIDDLE | DragPanButtons::SECONDARY);
        if let Some(tiles) = handling.tiles {
            map = map.with_layer(tiles, if colours.is_dark { 0.35 } else { 0.7 });
        }
        let drawn = map.show(ui, |ui, response, projector, _, _| content_ui(ui, response, &anchor.camera(projector)));
        drawn.response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "The map"));
        self.zoom_ui(ui, drawn.response.rect);
    }

    fn zoom_ui(&mut self, ui: &mut Ui, map: Rect) {
        let colours = theme::colours(ui);
        let mut button = |row: f32, label: &str| {
            let rect = Rect::from_min_size(map.right_top() + vec2(-46.0, 10.0 + 30.0 * row), vec2(36.0, 26.0));
            ui.place(rect, Button::new(label).small().fill(colours.paper).stroke((1.0, colours.rule))).clicked()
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
