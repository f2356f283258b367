//! The drives of a calibration on two linked maps: what was measured, and what the fit predicts.

use egui::{Align2, Panel, Shape, Ui, UiBuilder, vec2};
use streetlink_mapdata::{Bounds, Point};
use streetlink_report::palette::{Band, RELIABILITY_BANDS, band_of};
use streetlink_resources::OSM_CREDIT;

use super::ground::Ground;
use super::pen::Pen;
use super::viewport::{Handling, Viewport};
use super::{captions, units};
use crate::gui::marker::entry_ui;
use crate::gui::scene::Calibrated;
use crate::gui::theme;

const ASSUMED_RADIUS: f32 = 1.5;

#[derive(Default)]
pub(crate) struct DriveMaps {
    viewport: Viewport,
    ground: Ground,
    /// The calibration that the maps were last fitted to.
    seen: Option<u64>,
    /// The map that the pointer moves.
    leader: usize,
}

impl DriveMaps {
    pub(crate) fn maps_ui(&mut self, ui: &mut Ui, Calibrated { id, calibration, loaded, .. }: &Calibrated) {
        let colours = theme::colours(ui);
        let dot = |band: &Band, at| Shape::circle_filled(at, band.width, colours.of_data(band.colour));
        Panel::bottom("drives").frame(theme::panel(ui)).resizable(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing = vec2(12.0, 2.0);
            ui.horizontal_wrapped(|ui| {
                theme::note_ui(ui, "Messages received:");
                for band in &RELIABILITY_BANDS {
                    entry_ui(ui, band.label, 8.0, |[left, right]| vec![dot(band, left.lerp(right, 0.5))]);
                }
                if calibration.spots.iter().any(|spot| spot.is_assumed) {
                    let dot =
                        |[left, _]: [egui::Pos2; 2]| vec![Shape::circle_filled(left, ASSUMED_RADIUS, colours.road)];
                    entry_ui(ui, "Taken to drive on unheard", 3.0, dot);
                }
                units::marker(false, colours).scaled(0.8).legend_ui(ui, "Roadside unit");
            });
        });
        if self.seen.replace(*id) != Some(*id) {
            self.viewport.fit_next_frame();
        }
        let whole = ui.available_rect_before_wrap();
        ui.painter().rect_filled(whole, 0.0, colours.muted);
        let halves = match whole.width() > whole.height() {
            true => whole.split_left_right_at_fraction(0.5),
            false => whole.split_top_bottom_at_fraction(0.5),
        };
        let rects = [halves.0, halves.1].map(|rect| rect.shrink(0.5));
        let pointer = ui.input(|input| input.pointer.hover_pos().filter(|_| !input.pointer.any_down()));
        self.leader = pointer.and_then(|at| rects.iter().position(|rect| rect.contains(at))).unwrap_or(self.leader);
        let known = calibration.spots.iter().filter(|spot| !spot.is_assumed).map(|spot| spot.position);
        let extent = || Bounds::of(known).unwrap_or(Bounds { min: Point::ZERO, max: Point::ZERO });
        self.viewport.prepare(calibration.map.projection.as_ref(), extent, rects[0].size(), None);
        for (index, title) in ["Measured", "Predicted by fits to the other drives"].into_iter().enumerate() {
            let ui = &mut ui.new_child(UiBuilder::new().id_salt(index).max_rect(rects[index]));
            self.viewport.show(
                ui,
                Handling { is_follower: index != self.leader, ..Handling::default() },
                |ui, _, camera| {
                    let painter = &ui.painter().with_clip_rect(camera.rect);
                    if let Some(loaded) = loaded {
                        self.ground.paint((painter, camera), loaded);
                    }
                    let mut pen = Pen::new(ui, *camera);
                    for spot in
                        calibration.spots.iter().filter(|spot| camera.visible_with_margin().contains(spot.position))
                    {
                        let at = camera.screen_from_map(spot.position);
                        pen.shape(match spot.is_assumed {
                            true => Shape::circle_filled(at, ASSUMED_RADIUS, colours.road),
                            false => dot(&RELIABILITY_BANDS[band_of([spot.measured, spot.predicted][index])], at),
                        });
                    }
                    calibration.units.iter().for_each(|unit| {
                        pen.shape(units::marker(false, colours).at(camera.screen_from_map(unit.position)))
                    });
                    painter.add(pen.finish());
                    captions::paint_scale_and_credit(
                        (painter, camera),
                        if calibration.map.is_from_osm { OSM_CREDIT } else { "" },
                    );
                    captions::paint(painter, camera.rect.left_top() + vec2(12.0, 10.0), Align2::LEFT_TOP, title);
                },
            );
        }
    }
}
