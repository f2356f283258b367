//! Street names, as many as there is room for.

use egui::epaint::TextShape;
use egui::{FontId, Painter, Pos2, Shape, Stroke, Vec2};
use streetlink_mapdata::Point;

use super::camera::Camera;
use crate::gui::basemap::Names;
use crate::gui::theme;

const MOST_NAMES: usize = 70;
/// In screen points: the shortest stretch that takes a name, and the least distance between two of one name.
const SHORTEST_STRETCH: f64 = 42.0;
const REPEAT: f32 = 380.0;
/// A name runs beside its street, and leaves the street's state in sight.
const ASIDE: f32 = 12.0;

pub(super) fn paint(Names(names): &Names, (painter, camera): (&Painter, &Camera)) {
    let (colours, visible, shortest_m) =
        (theme::colours(painter.ctx()), camera.visible(), SHORTEST_STRETCH / camera.points_per_m());
    // Each with some points along its middle, which no other name may come near.
    let mut placed: Vec<(&str, [Pos2; 9])> = Vec::new();
    let has_room = |[from, to]: &[Point; 2]| {
        from.distance_squared(*to) >= shortest_m * shortest_m && visible.contains(from.midpoint(*to))
    };
    for (name, ends) in names.iter().filter(|(_, ends)| has_room(ends)).take(12 * MOST_NAMES) {
        let [from, to] = ends.map(|end| camera.screen_from_map(end));
        let along = (to - from).normalized() * (to.x - from.x).signum();
        let centre = from.lerp(to, 0.5) + ASIDE * along.rot90();
        if placed.len() == MOST_NAMES
            || placed.iter().any(|(other, spine)| **other == **name && spine[4].distance(centre) < REPEAT)
        {
            continue;
        }
        let galley = painter.layout_no_wrap(name.to_string(), FontId::proportional(12.0), colours.ink);
        let (half, across) = (galley.size() / 2.0, along.rot90());
        let spine: [Pos2; 9] = std::array::from_fn(|index| centre + along * half.x * (index as f32 / 4.0 - 1.0));
        let touches = |other: &[Pos2; 9]| {
            other[4].distance(centre) < 300.0
                && other.iter().any(|one| spine.iter().any(|own| own.distance(*one) < 26.0))
        };
        let is_inside = camera.rect.shrink(8.0).contains(spine[0]) && camera.rect.shrink(8.0).contains(spine[8]);
        if half.x > 0.75 * from.distance(to) || !is_inside || placed.iter().any(|(_, other)| touches(other)) {
            continue;
        }
        let corner = |side: Vec2| centre + along * side.x * (half.x + 2.0) - across * side.y * half.y;
        let corners = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)].map(|side| corner(side.into()));
        painter.add(Shape::convex_polygon(corners.into(), colours.ground.gamma_multiply(0.8), Stroke::NONE));
        painter.add(TextShape::new(corners[0] + 2.0 * along, galley, colours.ink).with_angle(along.angle()));
        placed.push((name, spine));
    }
}
