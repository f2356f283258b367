//! The words that stand on the map itself: labels, the scale bar, the north arrow, the coordinates and the credit.

use egui::{Align2, FontId, Painter, Pos2, Rect, Stroke, vec2};
use streetlink_mapdata::StreetMap;

use super::camera::Camera;
use crate::gui::theme;

/// The scale and the credit lie this near to the foot of the map, in screen points.
const FOOT: f32 = 26.0;

/// On a backing that keeps it readable. It is moved if it would stick out, or cover the credit.
pub(super) fn paint(painter: &Painter, at: Pos2, align: Align2, text: &str) -> Rect {
    paint_above(FOOT, painter, at, align, text)
}

fn paint_above(foot: f32, painter: &Painter, at: Pos2, align: Align2, text: &str) -> Rect {
    let (colours, view) = (theme::colours(painter.ctx()), painter.clip_rect());
    let galley = painter.layout(text.to_owned(), FontId::proportional(12.5), colours.ink, view.width() - 16.0);
    let mut rect = align.anchor_size(at, galley.size());
    if view.expand(18.0).contains(at) {
        rect = rect.translate(
            (view.min + vec2(4.0, 2.0) - rect.min).max(vec2(0.0, 0.0))
                + (view.max - vec2(4.0, 2.0 + foot) - rect.max).min(vec2(0.0, 0.0)),
        );
    }
    painter.rect_filled(rect.expand2(vec2(3.0, 1.5)), 3.0, colours.paper.gamma_multiply(0.9));
    painter.galley(rect.min, galley, colours.ink);
    rect
}

pub(super) fn paint_scale_and_credit((painter, camera): (&Painter, &Camera), credit: &str) {
    let corner = camera.rect.right_bottom() - vec2(6.0, 4.0);
    let credit = (!credit.is_empty()).then(|| paint_above(0.0, painter, corner, Align2::RIGHT_BOTTOM, credit));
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
    paint_above(0.0, painter, left + vec2(7.0, -4.0), Align2::LEFT_BOTTOM, &label);
}

/// Over the scale bar. The map's north is up.
pub(super) fn paint_north((painter, camera): (&Painter, &Camera)) {
    let (tip, ink) = (camera.rect.left_bottom() + vec2(20.0, -72.0), theme::colours(painter.ctx()).ink);
    for side in [-6.0, 6.0] {
        painter.add(egui::Shape::convex_polygon(
            vec![tip, tip + vec2(side, 18.0), tip + vec2(0.0, 13.0)],
            ink,
            Stroke::NONE,
        ));
    }
    painter.text(tip + vec2(0.0, 19.0), Align2::CENTER_TOP, "N", FontId::proportional(12.5), ink);
}

/// Over the credit.
pub(super) fn paint_coordinates((painter, camera): (&Painter, &Camera), map: &StreetMap, pointer: Pos2) {
    let at = camera.map_from_screen(pointer);
    let place = match map.projection.as_ref().and_then(|plane| plane.geo_from_local(at)) {
        Some(geo) => format!(
            "{:.5}° {}, {:.5}° {}",
            geo.lat.abs(),
            if geo.lat < 0.0 { 'S' } else { 'N' },
            geo.lon.abs(),
            if geo.lon < 0.0 { 'W' } else { 'E' }
        ),
        None => format!("x {:.0} m, y {:.0} m", at.x, at.y),
    };
    let height = map
        .terrain
        .as_ref()
        .filter(|terrain| terrain.bounds().contains(at))
        .map(|terrain| format!(", {:.0} m high", terrain.height_m(at)));
    paint(
        painter,
        camera.rect.right_bottom() - vec2(6.0, 4.0),
        Align2::RIGHT_BOTTOM,
        &(place + &height.unwrap_or_default()),
    );
}
