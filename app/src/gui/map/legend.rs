//! What explains the map: the legend, the scale bar and the credit.

use egui::{Align2, Color32, FontId, Painter, Pos2, Sense, Stroke, Ui, vec2};
use streetlink_report::format::counted;
use streetlink_report::palette::{Band, RELIABILITY_BANDS};
use streetlink_resources::OSM_CREDIT;

use super::camera::Camera;
use super::{Shown, StreetLayer, overlays, pen};
use crate::gui::job::Scene;
use crate::gui::theme;

pub(super) fn legend_ui(ui: &mut Ui, shown: Shown, scene: &Scene) {
    ui.spacing_mut().item_spacing = vec2(14.0, 3.0);
    let has_streets = scene.map.has_streets();
    ui.horizontal_wrapped(|ui| {
        if has_streets {
            match shown.streets {
                StreetLayer::LinkStates | StreetLayer::Beliefs(_) => {
                    band_ui(ui, &overlays::UP, "Street up");
                    band_ui(ui, &overlays::DOWN, "Street down");
                }
                StreetLayer::Reliability => {
                    theme::note_ui(
                        ui,
                        &format!("Time up, {}:", counted(scene.finished.results.setup.seeds.into(), "seed")),
                    );
                    RELIABILITY_BANDS.iter().for_each(|band| band_ui(ui, band, band.label));
                    ui.end_row();
                }
            }
            if matches!(shown.streets, StreetLayer::Beliefs(_)) {
                line_ui(ui, overlays::BELIEVED_UP, false, "Believed up");
                line_ui(ui, overlays::BELIEVED_DOWN, true, "Believed down");
                entry_ui(ui, "Belief wrong", 12.0, |painter, [left, right]| {
                    overlays::paint_disagreement(painter, left.lerp(right, 0.5), 1.0)
                });
            }
            entry_ui(ui, "Junction", 8.0, |painter, [left, right]| {
                overlays::paint_junction(painter, left.lerp(right, 0.5), 1.2)
            });
        }
        if shown.voids && has_streets {
            entry_ui(ui, "Void now", 22.0, |painter, ends| _ = painter.line_segment(ends, overlays::VOID));
        }
        for (label, equipped) in
            [("Equipped vehicle", true), ("Other vehicle", false)].into_iter().filter(|_| shown.vehicles)
        {
            entry_ui(ui, label, 8.0, |painter, [left, right]| {
                overlays::paint_vehicle(painter, left.lerp(right, 0.5), 1.3, equipped)
            });
        }
    });
}

fn band_ui(ui: &mut Ui, band: &Band, label: &str) {
    line_ui(ui, overlays::stroke(band), band.dashed, label);
}

fn line_ui(ui: &mut Ui, stroke: Stroke, dashed: bool, label: &str) {
    entry_ui(ui, label, 22.0, |painter, ends| {
        if dashed {
            painter.extend(pen::dashes(&ends, stroke));
        } else {
            painter.line_segment(ends, stroke);
        }
    });
}

/// A symbol, which `paint` draws between two points, and its label, kept on one line.
fn entry_ui(ui: &mut Ui, label: &str, symbol_width: f32, paint: impl FnOnce(&Painter, [Pos2; 2])) {
    let text = ui.painter().layout_no_wrap(label.to_owned(), FontId::proportional(12.5), theme::INK);
    let (rect, response) = ui.allocate_exact_size(text.size() + vec2(symbol_width + 5.0, 0.0), Sense::hover());
    paint(ui.painter(), [rect.left_center(), rect.left_center() + vec2(symbol_width, 0.0)]);
    ui.painter().galley(rect.right_top() - vec2(text.size().x, 0.0), text, theme::INK);
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, label));
}

pub(super) fn paint_scale_and_credit(painter: &Painter, camera: &Camera, needs_credit: bool) {
    let backing = Color32::from_white_alpha(215);
    let text = |at: Pos2, align: Align2, text: &str| {
        let galley = painter.layout_no_wrap(text.to_owned(), FontId::proportional(12.0), theme::INK);
        let rect = align.anchor_size(at, galley.size());
        painter.rect_filled(rect.expand(2.0), 2.0, backing);
        painter.galley(rect.min, galley, theme::INK);
    };
    let (length_m, label) = streetlink_report::scale_bar(120.0 / camera.points_per_m());
    let left = camera.rect.left_bottom() + vec2(12.0, -8.0);
    let right = left + vec2((length_m * camera.points_per_m()) as f32, 0.0);
    painter.line(vec![left - vec2(0.0, 6.0), left, right, right - vec2(0.0, 6.0)], Stroke::new(1.5, theme::INK));
    text(left + vec2(5.0, -5.0), Align2::LEFT_BOTTOM, &label);
    if needs_credit {
        text(camera.rect.right_bottom() - vec2(6.0, 5.0), Align2::RIGHT_BOTTOM, OSM_CREDIT);
    }
}
