//! The words that stand on the map itself: labels, the scale bar and the credit.

use egui::{Align2, FontId, Painter, Pos2, Rect, Stroke, vec2};

use super::camera::Camera;
use crate::gui::theme;

/// On a backing that keeps it readable, and moved into view if it would stick out.
pub(super) fn paint(painter: &Painter, at: Pos2, align: Align2, text: &str) -> Rect {
    let (colours, view) = (theme::colours(painter.ctx()), painter.clip_rect());
    let galley = painter.layout(text.to_owned(), FontId::proportional(12.5), colours.ink, view.width() - 16.0);
    let mut rect = align.anchor_size(at, galley.size());
    if view.contains(at) {
        rect = rect.translate(
            (view.min + vec2(4.0, 2.0) - rect.min).max(vec2(0.0, 0.0))
                + (view.max - vec2(4.0, 2.0) - rect.max).min(vec2(0.0, 0.0)),
        );
    }
    painter.rect_filled(rect.expand2(vec2(3.0, 1.5)), 3.0, colours.paper.gamma_multiply(0.9));
    painter.galley(rect.min, galley, colours.ink);
    rect
}

pub(super) fn paint_scale_and_credit((painter, camera): (&Painter, &Camera), credit: &str) {
    let corner = camera.rect.right_bottom() - vec2(6.0, 4.0);
    let credit = (!credit.is_empty()).then(|| paint(painter, corner, Align2::RIGHT_BOTTOM, credit));
    let (length_m, label) = streetlink_report::scale_bar(120.0 / camera.points_per_m());
    let mut left = camera.rect.left_bottom() + vec2(12.0, -8.0);
    if let Some(credit) = credit.filter(|credit| credit.left() < left.x + 130.0) {
        left.y = credit.top() - 6.0;
    }
    let right = left + vec2((length_m * camera.points_per_m()) as f32, 0.0);
    painter.line(
        vec![left - vec2(0.0, 6.0), left, right, right - vec2(0.0, 6.0)],
        Stroke::new(1.5, theme::colours(painter.ctx()).ink),
    );
    paint(painter, left + vec2(7.0, -4.0), Align2::LEFT_BOTTOM, &label);
}
