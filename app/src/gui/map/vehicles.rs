//! The layers that move with the vehicles: the vehicles, their partitions, their radio links and their roles.

use std::ops::Range;

use egui::{Color32, Painter, Pos2, Rect, Shape, Stroke, Vec2};
use streetlink_mapdata::{Bounds, NodeId, Point};
use streetlink_sim::Member;
use streetlink_study::Playback;
use streetlink_traffic::Motion;

use super::camera::Camera;
use super::pen::Pen;
use crate::gui::marker::{Figure, Marker};
use crate::gui::scene::Scene;
use crate::gui::theme::{self, Colours};

/// With more vehicles in view, or from afar half as many, each is a bare square.
const MOST_SHAPED_VEHICLES: usize = 2500;
/// With more nodes or links in view, only the links that hold partitions together are drawn.
const MOST_LINKED_NODES: usize = 500;
const MOST_LINKS: usize = 12_000;
/// The larger partitions have a symbol each.
const NAMED_PARTITIONS: usize = 5;

pub(super) const PARTITION_LABELS: [&str; NAMED_PARTITIONS + 2] =
    ["Largest", "2nd", "3rd", "4th", "5th", "Smaller", "Alone"];

pub(super) fn vehicle_marker(is_equipped: bool, colours: &Colours) -> Marker {
    let (radius, fill, outline) = if is_equipped {
        (3.4, Color32::from_rgb(255, 226, 64), Color32::from_rgb(24, 29, 36))
    } else {
        (1.6, colours.road.lerp_to_gamma(colours.muted, 0.4), Color32::TRANSPARENT)
    };
    Marker { figure: Figure::Circle, radius, fill, outline }
}

pub(super) fn is_far(camera: &Camera) -> bool {
    camera.line_scale() < 0.6
}

/// Without a radio, and with one. From afar, yellow would wash out the streets.
pub(super) fn vehicle_markers(is_far: bool, colours: &Colours) -> [Marker; 2] {
    let [other, equipped] = [false, true].map(|is_equipped| vehicle_marker(is_equipped, colours));
    [other, if is_far { Marker { fill: colours.ink, outline: colours.ink, ..equipped }.scaled(0.55) } else { equipped }]
}

/// `kind` is an index into [`PARTITION_LABELS`].
pub(super) fn partition_marker(kind: usize, colours: &Colours) -> Marker {
    match kind {
        ..NAMED_PARTITIONS => Marker::of_series(kind, colours),
        NAMED_PARTITIONS => Marker { figure: Figure::Bar, radius: 3.0, fill: colours.muted, outline: colours.paper },
        _ => Marker { figure: Figure::Circle, radius: 3.2, fill: colours.paper, outline: colours.ink },
    }
}

fn partition_kind(member: &Member) -> usize {
    if member.is_alone { NAMED_PARTITIONS + 1 } else { (member.partition as usize).min(NAMED_PARTITIONS) }
}

/// Of a master, or else of a coordinator.
pub(super) fn role_marker(is_master: bool, colours: &Colours) -> Marker {
    let (figure, radius, fill) =
        if is_master { (Figure::Diamond, 6.2, [0, 190, 140]) } else { (Figure::Up, 3.9, [226, 120, 190]) };
    Marker { figure, radius, fill: theme::colour(fill), outline: colours.ink }
}

pub(super) fn link_stroke(colours: &Colours) -> Stroke {
    Stroke::new(1.0, colours.ink.gamma_multiply(0.28))
}

/// Where the vehicles are in this frame.
#[derive(Default)]
pub(super) struct VehiclePositions {
    /// The scene and the time.
    of: Option<(u64, f64)>,
    /// By vehicle. Looking each up in its track in every frame would take a third of a city's frame.
    steps: Vec<Step>,
    /// By id.
    nodes: Vec<Option<Point>>,
    others: Vec<Point>,
    /// The roadside units, whose ids follow those.
    units: Vec<Point>,
    /// The links of one scene and second round the view, or `None` if they are too many.
    links: Option<Links>,
}

/// A vehicle's motion from one time until its next fix.
#[derive(Clone, Default)]
struct Step {
    during_s: Range<f64>,
    motion: Option<Motion>,
}

struct Links {
    of: (u64, usize),
    within: Bounds,
    pairs: Option<Vec<[NodeId; 2]>>,
}

impl VehiclePositions {
    pub(super) fn move_to(&mut self, scene: &Scene, time_s: f64) {
        let before = self.of.replace((scene.id, time_s));
        if before == Some((scene.id, time_s)) {
            return;
        }
        let (playback, time_s) = (&scene.playback, scene.playback.start_s + time_s);
        if before.is_none_or(|(id, _)| id != scene.id) {
            self.steps = vec![Step::default(); playback.vehicles.len()];
            self.nodes = vec![None; playback.first_unit.index()];
            self.units = scene.results.setup.units.iter().map(|unit| unit.position).collect();
        }
        self.others.clear();
        for (vehicle, step) in playback.vehicles.iter().zip(&mut self.steps) {
            if !step.during_s.contains(&time_s) {
                let motion = vehicle.track.at(time_s);
                // At its last fix, a vehicle is there for that instant alone.
                let is_last = motion.is_some() && vehicle.track.at(time_s.next_up()).is_none();
                *step =
                    Step { during_s: time_s..if is_last { time_s } else { vehicle.track.next_fix_s(time_s) }, motion };
            }
            let position = step.motion.map(|own| own.place.position + own.velocity * (time_s - step.during_s.start));
            match vehicle.node.and_then(|node| self.nodes.get_mut(node.index())) {
                Some(own) => *own = position,
                None => self.others.extend(position),
            }
        }
    }

    pub(super) fn position(&self, node: NodeId) -> Option<Point> {
        self.nodes
            .get(node.index())
            .map_or_else(|| self.units.get(node.index() - self.nodes.len()).copied(), |own| *own)
    }

    pub(super) fn paint_vehicles(&self, canvas: (&Painter, &Camera)) {
        let colours = theme::colours(canvas.0.ctx());
        let markers = vehicle_markers(is_far(canvas.1), colours);
        paint_markers(
            canvas,
            &markers,
            self.others.iter().map(|&at| (0, at)).chain(self.nodes.iter().flatten().map(|&at| (1, at))),
        );
    }

    pub(super) fn paint_partitions(
        &self,
        canvas: (&Painter, &Camera),
        playback: &Playback,
        second: usize,
    ) -> Option<()> {
        let (colours, snapshot) = (theme::colours(canvas.0.ctx()), playback.snapshots.get(second)?);
        let markers: Vec<Marker> = (0..PARTITION_LABELS.len()).map(|kind| partition_marker(kind, colours)).collect();
        let mut kinds = vec![0; self.nodes.len() + self.units.len()];
        for member in &snapshot.members {
            kinds.get_mut(member.node.index()).into_iter().for_each(|kind| *kind = partition_kind(member));
        }
        let kind = |node: NodeId| kinds.get(node.index()).copied().unwrap_or(0);
        self.paint_lines(canvas, &snapshot.forest, |node| Stroke::new(1.3, markers[kind(node)].fill));
        let markers: Vec<Marker> = markers.iter().map(|marker| marker.scaled(1.15)).collect();
        paint_markers(
            canvas,
            &markers,
            snapshot.members.iter().filter_map(|member| Some((partition_kind(member), self.position(member.node)?))),
        );
        Some(())
    }

    /// Says whether all links in view are drawn.
    pub(super) fn paint_links(&mut self, canvas: (&Painter, &Camera), scene: &Scene, second: usize) -> bool {
        let (visible, of) = (canvas.1.visible(), (scene.id, second));
        let serves = |links: &Links| {
            let is_inside = links.within.contains(visible.min) && links.within.contains(visible.max);
            links.of == of && is_inside && links.within.size().x < 1.5 * visible.size().x
        };
        if !self.links.as_ref().is_some_and(serves) {
            let within = visible.padded(0.1 * visible.size().min_element());
            let is_crowded = self.nodes.iter().flatten().filter(|at| within.contains(**at)).count() > MOST_LINKED_NODES;
            let pairs = (!is_crowded).then(|| scene.playback.links_within(second, within, MOST_LINKED_NODES)).flatten();
            let pairs = pairs.filter(|pairs| pairs.len() <= MOST_LINKS);
            self.links = Some(Links { of, within, pairs });
        }
        let all = self.links.as_ref().and_then(|links| links.pairs.as_ref());
        let mut stroke = link_stroke(theme::colours(canvas.0.ctx()));
        if let Some(pairs) = all.or(scene.playback.snapshots.get(second).map(|snapshot| &snapshot.forest)) {
            stroke.color = stroke.color.gamma_multiply(if all.is_some() && pairs.len() > 1500 { 0.5 } else { 1.0 });
            self.paint_lines(canvas, pairs, |_| stroke);
        }
        all.is_some()
    }

    pub(super) fn paint_roles(
        &self,
        canvas: (&Painter, &Camera),
        playback: &Playback,
        second: usize,
        protocols: &[usize],
    ) {
        let roles =
            || protocols.iter().filter_map(|&protocol| playback.protocols.get(protocol)?.recording.roles.get(second));
        let coordinators = roles().flat_map(|roles| &roles.coordinators).map(|&node| (0, node));
        let masters = roles().flat_map(|roles| &roles.masters).map(|&(node, _)| (1, node));
        let markers = [false, true].map(|is_master| role_marker(is_master, theme::colours(canvas.0.ctx())));
        paint_markers(
            canvas,
            &markers,
            coordinators.chain(masters).filter_map(|(kind, node)| Some((kind, self.position(node)?))),
        );
    }

    pub(super) fn paint_lines(
        &self,
        (painter, camera): (&Painter, &Camera),
        pairs: &[[NodeId; 2]],
        stroke: impl Fn(NodeId) -> Stroke,
    ) {
        let (mut pen, visible) = (Pen::new(painter.ctx(), *camera), camera.visible());
        pen.reserve(4 * pairs.len());
        for &[one, other] in pairs {
            let ends = self.position(one).zip(self.position(other));
            if let Some((from, to)) =
                ends.filter(|(from, to)| visible.intersects(Bounds { min: from.min(*to), max: from.max(*to) }))
            {
                let Stroke { width, color } = stroke(one);
                if is_far(camera) && pairs.len() > MOST_SHAPED_VEHICLES {
                    pen.bare_line([from, to], Stroke { width, color });
                } else {
                    pen.line(&[from, to], Stroke::new(width / camera.line_scale(), color), false);
                }
            }
        }
        painter.add(pen.finish());
    }
}

/// Each place comes with the index of its marker.
pub(super) fn paint_markers(
    (painter, camera): (&Painter, &Camera),
    markers: &[Marker],
    places: impl Iterator<Item = (usize, Point)>,
) {
    let (mut pen, visible) = (Pen::new(painter.ctx(), *camera), camera.visible_with_margin());
    let shown: Vec<(usize, Point)> = places.filter(|(_, at)| visible.contains(*at)).collect();
    let shape = |marker: &Marker| {
        let marker = marker.scaled(camera.line_scale().max(0.5));
        if shown.len() <= MOST_SHAPED_VEHICLES / if is_far(camera) { 2 } else { 1 } {
            return marker.at(Pos2::ZERO);
        }
        let mut square = egui::Mesh::default();
        square.add_colored_rect(Rect::from_center_size(Pos2::ZERO, Vec2::splat(1.7 * marker.radius)), marker.fill);
        Shape::mesh(square)
    };
    let stamps: Vec<_> = markers.iter().map(|marker| pen.cut_stamp(shape(marker))).collect();
    pen.reserve(4 * shown.len());
    shown.iter().for_each(|&(kind, at)| pen.stamp(&stamps[kind], at));
    painter.add(pen.finish());
}
