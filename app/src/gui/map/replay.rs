//! Draws a packet's way, as far as it has been replayed.

use egui::{Align2, Color32, FontId, Painter, Pos2, Shape, Stroke, vec2};
use streetlink_mapdata::Point;
use streetlink_sim::{Event, Fate, Journey};
use streetlink_study::Playback;

use super::camera::Camera;
use super::captions;
use crate::gui::marker::{self, Figure, Marker};
use crate::gui::theme::{self, Colours};

#[derive(Clone, Copy)]
pub(super) enum Hop {
    /// On the way to where it ended.
    Main,
    OtherCopy,
    Unheard,
}

impl Hop {
    pub(super) fn arrow(self, [from, to]: [Pos2; 2], colours: &Colours) -> Vec<Shape> {
        let stroke = match self {
            Self::Main => Stroke::new(3.0, colours.accent),
            Self::OtherCopy => Stroke::new(1.3, colours.muted),
            Self::Unheard => Stroke::new(1.8, colours.alarm),
        };
        let along = (to - from).normalized() * (4.0 + 2.5 * stroke.width).min(from.distance(to));
        let head = vec![to, to - along - 0.5 * along.rot90(), to - along + 0.5 * along.rot90()];
        let mut shapes = marker::line(&[from, to - 0.8 * along], stroke, matches!(self, Self::Unheard));
        shapes.push(Shape::convex_polygon(head, stroke.color, Stroke::NONE));
        shapes
    }
}

/// Round a vehicle whose broadcast nobody took on.
pub(super) fn unanswered(at: Pos2, radius: f32, colours: &Colours) -> Shape {
    Shape::circle_stroke(at, radius, Stroke::new(1.5, colours.alarm))
}

pub(super) fn loss_cross(at: Pos2, radius: f32, colours: &Colours) -> Shape {
    Shape::Vec(vec![
        marker::cross(at, radius + 1.0, Stroke::new(6.0, colours.paper)),
        marker::cross(at, radius, Stroke::new(3.0, colours.alarm)),
    ])
}

/// A disc with a letter or two, for the ends of a packet, a flow or a link.
pub(super) fn paint_pin(painter: &Painter, at: Pos2, letters: &str) {
    paint_disc(painter, at, letters, theme::colours(painter.ctx()).accent);
}

pub(super) fn paint_disc(painter: &Painter, at: Pos2, letters: &str, fill: Color32) {
    let colours = theme::colours(painter.ctx());
    let radius = 8.0 + 2.0 * letters.len() as f32;
    painter.add(Marker { figure: Figure::Circle, radius, fill, outline: Color32::WHITE }.at(at));
    painter.text(at, Align2::CENTER_CENTER, letters, FontId::proportional(13.0), colours.paper);
}

/// The way that a vehicle drives with a packet.
pub(super) fn carried(way: &[Pos2], is_main: bool, colours: &Colours) -> Vec<Shape> {
    let (colour, radius) = if is_main { (colours.accent, 2.2) } else { (colours.muted, 1.2) };
    Shape::dotted_line(way, colour, 7.0, radius)
}

/// Where the vehicle drives that carries a packet from a step on, as far as the `grown` share of its time.
fn drive(playback: &Playback, journey: &Journey, index: usize, grown: f32) -> Option<Vec<Point>> {
    const POINTS: u32 = 120;
    let (step, next) = (&journey.steps[index], &journey.steps[journey.after_carrying(index)?]);
    let [from_s, to_s] = [step, next].map(|step| playback.time_s(journey.record.planned.time + step.after_ns));
    let time_s = |point: u32| from_s + (to_s - from_s) * f64::from(grown) * f64::from(point) / f64::from(POINTS);
    Some((0..=POINTS).filter_map(|point| Some(playback.place(step.node, time_s(point))?.position)).collect())
}

pub(super) fn paint_journey(
    (painter, camera): (&Painter, &Camera),
    playback: &Playback,
    journey: &Journey,
    replayed: f32,
) {
    let (colours, main_line) = (theme::colours(painter.ctx()), journey.main_line());
    let screen = |at: Point| camera.screen_from_map(at);
    let shown = || journey.steps.iter().enumerate().take(replayed.ceil() as usize);
    let mut on_top = Vec::new();
    for (index, step) in shown().filter(|(_, step)| step.event == Event::Carried) {
        let way = drive(playback, journey, index, (replayed - index as f32).min(1.0)).unwrap_or_default();
        let way: Vec<Pos2> = way.into_iter().map(screen).collect();
        let is_main = main_line
            .iter()
            .any(|&main| (journey.steps[main].node, journey.steps[main].cause) == (step.node, step.cause));
        if is_main {
            on_top.extend(carried(&way, true, colours))
        } else {
            painter.extend(carried(&way, false, colours))
        }
    }
    for (index, step) in shown() {
        let Event::Sent { to, was_heard, has_payload, .. } = step.event else { continue };
        let (from, grown) = (screen(step.position), (replayed - index as f32).min(1.0));
        let is_main =
            |node| main_line.array_windows().any(|&[frame, next]| frame == index && journey.steps[next].node == node);
        let takers =
            journey.takers(index).map(|taker| (journey.steps[taker].node, Some(journey.steps[taker].position)));
        let mut ends: Vec<_> = takers.collect();
        ends.extend(to.filter(|_| ends.is_empty()));
        if ends.is_empty() && has_payload {
            painter.add(unanswered(from, 13.0 * grown, colours));
        }
        for (node, at) in ends.into_iter().filter_map(|(node, at)| Some((node, screen(at?)))) {
            let hop = if is_main(node) {
                Hop::Main
            } else if was_heard {
                Hop::OtherCopy
            } else {
                Hop::Unheard
            };
            let arrow = hop.arrow([from, from.lerp(at, grown)], colours);
            if is_main(node) { on_top.extend(arrow) } else { painter.extend(arrow) }
        }
    }
    painter.extend(on_top);
    for (_, step) in shown() {
        painter.add(super::vehicles::vehicle_marker(true, colours).scaled(1.2).at(screen(step.position)));
    }
    // A packet that dies at its source would have its cross on the letter.
    let dies_there = matches!(journey.record.fate, Fate::Lost { position, .. } if screen(position).distance(screen(journey.origin)) < 16.0);
    paint_pin(painter, screen(journey.origin) + vec2(0.0, if dies_there { 20.0 } else { 0.0 }), "S");
    // The destination may have driven on, or be another roadside unit.
    let delivery = journey.steps.iter().find(|step| step.event == Event::Delivered);
    let end = delivery.map(|step| step.position).or(journey.target);
    end.into_iter().for_each(|target| paint_pin(painter, screen(target), "D"));
    let caption =
        |at: Point, text: &str| captions::paint(painter, screen(at) + vec2(0.0, -17.0), Align2::CENTER_BOTTOM, text);
    match (journey.record.fate, shown().next_back().map(|(_, step)| step)) {
        (_, Some(step)) if replayed < journey.steps.len() as f32 => {
            if let Event::Sent { decision, .. } = step.event {
                caption(step.position, &format!("Hop {}: {}", step.hops + 1, decision.mode));
            } else if step.event == Event::Carried {
                caption(step.position, "Carried");
            }
        }
        (_, None) if !journey.steps.is_empty() => {}
        (Fate::Lost { cause, position }, _) => {
            painter.add(loss_cross(screen(position), 7.0, colours));
            caption(position, &format!("Lost: {}", cause.title().to_lowercase()));
        }
        (Fate::Delivered { .. }, _) => _ = end.map(|target| caption(target, "Delivered")),
    }
}
