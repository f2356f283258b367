//! The names of places and streets, as many as there is room for.

use egui::epaint::TextShape;
use egui::{FontId, Painter, Pos2, Shape, Stroke, Vec2};
use streetlink_mapdata::Point;
use streetlink_report::basemap;

use super::camera::Camera;
use crate::gui::basemap::Basemap;
use crate::gui::theme;

const MOST_NAMES: usize = 70;
const MOST_PLACES: usize = 20;
/// In screen points: the shortest stretch that takes a name, and the least distance between two of one name.
const SHORTEST_STRETCH: f64 = 42.0;
const REPEAT: f32 = 380.0;
/// A name runs beside its street, and leaves the street's state in sight.
const ASIDE: f32 = 12.0;

pub(super) fn paint(Basemap { names, scenery, .. }: &Basemap, (painter, camera): (&Painter, &Camera)) {
    let (colours, visible, shortest_m) =
        (theme::colours(painter.ctx()), camera.visible(), SHORTEST_STRETCH / camera.points_per_m());
    // Each with some points along its middle, which no other name may come near.
    let mut placed: Vec<(&str, [Pos2; 9])> = Vec::new();
    let colour = theme::colour(basemap::PLACE_NAME[usize::from(colours.is_dark)]);
    let places = scenery.places.iter().filter(|place| visible.contains(place.position));
    for (place, size) in places
        .filter_map(|place| Some((place, basemap::name_size(place, camera.points_per_m())?)))
        .take(6 * MOST_PLACES)
    {
        let galley = painter.layout_no_wrap(place.name.to_uppercase(), FontId::proportional(0.9 * size as f32), colour);
        let rect = egui::Rect::from_center_size(camera.screen_from_map(place.position), galley.size());
        let is_free = placed.iter().flat_map(|(_, spine)| spine).all(|other| !rect.expand(22.0).contains(*other));
        if is_free && placed.len() < MOST_PLACES && camera.rect.shrink(8.0).contains_rect(rect) {
            painter.rect_filled(rect.expand2(Vec2::X * 3.0), 3.0, colours.ground.gamma_multiply(0.8));
            painter.galley(rect.min, galley, colour);
            placed.push((
                "",
                std::array::from_fn(|index| rect.left_center().lerp(rect.right_center(), index as f32 / 8.0)),
            ));
        }
    }
    let has_room = |[from, to]: &[Point; 2]| {
        from.distance_squared(*to) >= shortest_m * shortest_m && visible.contains(from.midpoint(*to))
    };
    for (name, ends) in names.0.iter().filter(|(_, ends)| has_room(ends)).take(12 * MOST_NAMES) {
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
