//! Symbols that differ in shape as well as in colour.

use std::f32::consts::TAU;

use egui::{Color32, Pos2, Sense, Shape, Stroke, Ui, Vec2, vec2};
use streetlink_report::palette::{loss_colour, series_colour};
use streetlink_sim::LossCause;

use super::theme::{self, Colours};

#[derive(Clone, Copy)]
pub(super) enum Figure {
    Circle,
    Square,
    Up,
    Diamond,
    Down,
    Left,
    Right,
    Bar,
    Post,
    Pentagon,
}

#[derive(Clone, Copy)]
pub(super) struct Marker {
    pub(super) figure: Figure,
    /// Of a circle that looks as large, in screen points.
    pub(super) radius: f32,
    pub(super) fill: Color32,
    pub(super) outline: Color32,
}

impl Figure {
    const ALL: [Self; 8] =
        [Self::Circle, Self::Square, Self::Up, Self::Diamond, Self::Down, Self::Left, Self::Right, Self::Bar];
}

impl Marker {
    pub(super) fn of_series(index: usize, colours: &Colours) -> Self {
        let fill = colours.of_data(series_colour(index));
        Self { figure: Figure::ALL[index % Figure::ALL.len()], radius: 3.8, fill, outline: colours.paper }
    }

    pub(super) fn of_loss(cause: LossCause, colours: &Colours) -> Self {
        // Two causes that share a figure are far apart in lightness.
        let figure = match cause {
            LossCause::NoPath | LossCause::Loop => Figure::Circle,
            LossCause::LocalMaximum => Figure::Up,
            LossCause::StaleNeighbour | LossCause::VehicleLeft => Figure::Square,
            LossCause::Channel => Figure::Diamond,
            LossCause::Queue => Figure::Bar,
            LossCause::HopLimit => Figure::Down,
            LossCause::NoRoute => Figure::Right,
            LossCause::DestinationLeft => Figure::Left,
            LossCause::Suppressed => Figure::Post,
            LossCause::OutOfTime | LossCause::NotCarried => Figure::Pentagon,
        };
        Self { figure, radius: 4.5, fill: theme::colour(loss_colour(cause)), outline: colours.ink }
    }

    pub(super) fn scaled(self, factor: f32) -> Self {
        Self { radius: self.radius * factor, ..self }
    }

    pub(super) fn at(self, centre: Pos2) -> Shape {
        let (corners, first_turn, stretch) = match self.figure {
            Figure::Circle => (if self.radius > 5.0 { 20 } else { 10 }, 0.0, Vec2::splat(1.0)),
            Figure::Square => (4, 0.125, Vec2::splat(1.25)),
            Figure::Diamond => (4, 0.0, Vec2::splat(1.3)),
            Figure::Bar => (4, 0.125, vec2(1.8, 0.8)),
            Figure::Post => (4, 0.125, vec2(0.8, 1.8)),
            Figure::Pentagon => (5, 0.75, Vec2::splat(1.2)),
            Figure::Up => (3, 0.75, Vec2::splat(1.45)),
            Figure::Down => (3, 0.25, Vec2::splat(1.45)),
            Figure::Left => (3, 0.5, Vec2::splat(1.45)),
            Figure::Right => (3, 0.0, Vec2::splat(1.45)),
        };
        let corner = |index: u8| Vec2::angled(TAU * (first_turn + f32::from(index) / f32::from(corners))) * stretch;
        let points = (0..corners).map(|index| centre + corner(index) * self.radius).collect();
        Shape::convex_polygon(points, self.fill, Stroke::new((self.radius / 3.0).min(1.0), self.outline))
    }

    /// As an entry of a legend.
    pub(super) fn legend_ui(self, ui: &mut Ui, label: &str) -> egui::Response {
        entry_ui(ui, label, 2.6 * self.radius, |[left, right]| vec![self.at(left.lerp(right, 0.5))])
    }
}

pub(super) fn line(points: &[Pos2], stroke: Stroke, is_dashed: bool) -> Vec<Shape> {
    if is_dashed { Shape::dashed_line(points, stroke, 6.0, 3.5) } else { vec![Shape::line(points.to_vec(), stroke)] }
}

pub(super) fn cross(centre: Pos2, radius: f32, stroke: Stroke) -> Shape {
    let arms = [vec2(radius, radius), vec2(radius, -radius)];
    Shape::Vec(arms.map(|arm| Shape::line_segment([centre - arm, centre + arm], stroke)).into())
}

/// A symbol, which `shapes` draws between two points, and its label, kept on one line.
pub(super) fn entry_ui(
    ui: &mut Ui,
    label: &str,
    symbol_width: f32,
    shapes: impl FnOnce([Pos2; 2]) -> Vec<Shape>,
) -> egui::Response {
    let ink = theme::colours(ui).ink;
    let text = ui.painter().layout_no_wrap(label.to_owned(), egui::FontId::proportional(12.5), ink);
    let (rect, response) = ui.allocate_exact_size(text.size() + vec2(symbol_width + 5.0, 0.0), Sense::hover());
    ui.painter().extend(shapes([rect.left_center(), rect.left_center() + vec2(symbol_width, 0.0)]));
    ui.painter().galley(rect.right_top() - vec2(text.size().x, 0.0), text, ink);
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, label));
    response
}
