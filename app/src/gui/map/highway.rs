//! The built-in highway on the map: its lanes, their directions and its kilometre marks.

use egui::{Align2, FontId, Painter, Shape, Stroke, vec2};
use streetlink_mapdata::Point;
use streetlink_report::format::round_step;
use streetlink_traffic::Highway;

use super::camera::Camera;
use crate::gui::{marker, theme};

/// With fewer screen points for each metre, lanes cannot be told apart.
const LEAST_SCALE_OF_LANES: f64 = 1.0;

/// Round distances in a span, at least `least_m` apart, each with its label.
pub(super) fn kilometre_marks([from_m, to_m]: [f64; 2], least_m: f64) -> impl Iterator<Item = (f64, String)> {
    let step_m = round_step(2.5 * least_m).max(10.0);
    ((from_m / step_m).ceil() as u32..=(to_m / step_m + 1e-6).floor() as u32)
        .map(move |step| f64::from(step) * step_m)
        .map(|at| (at, format!("km {}", at / 1000.0)))
}

/// The sides that have lanes: 1 is the right, where traffic runs east.
pub(super) fn sides(highway: &Highway) -> &'static [f64] {
    if highway.oncoming { &[1.0, -1.0] } else { &[1.0] }
}

pub(super) fn paint((painter, camera): (&Painter, &Camera), highway: &Highway) {
    let (colours, visible, scale) =
        (theme::colours(painter.ctx()), camera.visible_with_margin(), camera.points_per_m());
    let (span, edges_m) =
        ([visible.min.x.max(0.0), visible.max.x.min(1000.0 * highway.length_km)], highway.lane_edges_m());
    let (screen, outer_m) = (
        |along_m: f64, right_m: f64| camera.screen_from_map(Point::new(along_m, -right_m)),
        edges_m[edges_m.len() - 1],
    );
    if span[0] >= span[1] {
        return;
    }
    for &side in sides(highway) {
        let line = |right_m: f64| span.map(|along_m| screen(along_m, side * right_m));
        if scale >= LEAST_SCALE_OF_LANES {
            let ([first, second], [third, fourth]) = (line(edges_m[0]), line(outer_m));
            painter.add(Shape::convex_polygon(
                vec![first, second, fourth, third],
                colours.paper,
                Stroke::new(1.2, colours.road),
            ));
            edges_m[1..edges_m.len() - 1]
                .iter()
                .for_each(|&edge_m| painter.extend(marker::line(&line(edge_m), Stroke::new(1.2, colours.road), true)));
        }
        let (middle, way) =
            (screen(span[0].midpoint(span[1]), side * outer_m) + vec2(0.0, 16.0 * side as f32), side as f32);
        painter.arrow(middle - vec2(18.0 * way, 0.0), vec2(36.0 * way, 0.0), Stroke::new(1.3, colours.muted));
    }
    for (along_m, label) in kilometre_marks(span, 60.0 / scale) {
        let top = screen(along_m, outer_m) + vec2(0.0, 26.0);
        painter.line_segment([top, top + vec2(0.0, 7.0)], Stroke::new(1.0, colours.muted));
        painter.text(top + vec2(0.0, 9.0), Align2::CENTER_TOP, label, FontId::proportional(12.0), colours.muted);
    }
}
