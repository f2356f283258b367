//! The corridor view under the map: a route as it is now, and below that its position against time.

use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::Duration;

use egui::epaint::Tessellator;
use egui::{Align2, Color32, FontId, Mesh, Painter, Pos2, Rect, Sense, Shape, Stroke, Ui, pos2, vec2};
use streetlink_mapdata::Point;
use streetlink_report::format::{distance, percent, round_step};
use streetlink_sim::{Fate, Journey};
use streetlink_study::MapSource;
use streetlink_study::results::{Corridor, Diagram};

use super::camera::Camera;
use super::pen::Pen;
use super::{captions, highway, replay, units, vehicles};
use crate::gui::focus::Focus;
use crate::gui::marker::{self, entry_ui};
use crate::gui::scene::Scene;
use crate::gui::theme::{self, Colours};

const ROAD_HEIGHT: f32 = 52.0;
/// For the labels of the times, and of the positions.
const MARGIN: egui::Vec2 = vec2(40.0, 18.0);
/// The half width that is shown of a route whose lanes are not known.
const HALF_WIDTH_M: f64 = 35.0;

/// The scene, and the ends of the route.
type Key = (u64, [Point; 2]);
type Found = Option<(Corridor, Diagram)>;

#[derive(Default)]
pub(super) struct CorridorView {
    /// `None` inside if no streets join the ends.
    known: Option<(Key, Found)>,
    pending: Option<JoinHandle<(Key, Found)>>,
    /// The diagram, for this place on the screen and this theme.
    mesh: Option<((Rect, bool), Arc<Mesh>)>,
    /// The place on the map that the pointer means.
    pointed: Option<Point>,
}

fn partition_colour(colours: &Colours) -> Color32 {
    colours.accent.gamma_multiply(0.22)
}

fn trajectory_stroke(is_equipped: bool, colours: &Colours) -> Stroke {
    if is_equipped {
        Stroke::new(1.0, colours.ink.gamma_multiply(0.5))
    } else {
        Stroke::new(0.7, colours.road.gamma_multiply(0.6))
    }
}

fn packet_stroke(colours: &Colours) -> Stroke {
    Stroke::new(2.5, colours.alarm)
}

/// Position runs to the right, and time downward.
#[derive(Clone, Copy)]
struct Axes {
    rect: Rect,
    length_m: f64,
    length_s: f64,
}

impl Axes {
    fn x(self, along_m: f64) -> f32 {
        self.rect.left() + self.rect.width() * (along_m / self.length_m) as f32
    }

    fn at(self, [time_s, along_m]: [f64; 2]) -> Pos2 {
        pos2(self.x(along_m), self.rect.top() + self.rect.height() * (time_s / self.length_s).min(1.0) as f32)
    }

    fn value(self, at: Pos2) -> [f64; 2] {
        let share = (self.rect.clamp(at) - self.rect.min) / self.rect.size();
        [f64::from(share.y) * self.length_s, f64::from(share.x) * self.length_m]
    }
}

impl CorridorView {
    /// On the map, with the place that the pointer means in the diagram.
    pub(super) fn paint_route(&self, (painter, camera): (&Painter, &Camera)) {
        let (colours, Some((_, Some((route, _))))) = (theme::colours(painter.ctx()), &self.known) else { return };
        let mut pen = Pen::new(painter.ctx(), *camera);
        pen.line(route.line.points(), Stroke::new(12.0 / camera.line_scale(), colours.halo.gamma_multiply(0.4)), false);
        painter.add(pen.finish());
        for (along_m, letter) in [(0.0, "A"), (route.line.length_m(), "B")] {
            replay::paint_pin(painter, camera.screen_from_map(route.line.at(along_m).0), letter);
        }
        self.pointed
            .into_iter()
            .for_each(|at| _ = painter.circle_stroke(camera.screen_from_map(at), 10.0, (2.5, colours.accent)));
    }

    /// The diagram is worked out off the UI thread. The last one stays in sight meanwhile, if it is of the same route.
    fn keep_up(&mut self, ui: &Ui, scene: &Arc<Scene>, key: Key) {
        if let Some(thread) = self.pending.take_if(|thread| thread.is_finished()) {
            (self.known, self.mesh) = (Some(thread.join().unwrap_or((key, None))), None);
        }
        self.known.take_if(|((_, ends), _)| *ends != key.1);
        if self.known.as_ref().is_none_or(|(own, _)| *own != key) {
            let scene = scene.clone();
            let work = move || {
                (
                    key,
                    Corridor::between(scene.map(), key.1).map(|route| {
                        let diagram = route.diagram(&scene.playback);
                        (route, diagram)
                    }),
                )
            };
            self.pending.get_or_insert_with(|| std::thread::spawn(work));
            ui.request_repaint_after(Duration::from_millis(20));
        }
    }

    pub(super) fn corridor_ui(&mut self, ui: &mut Ui, scene: &Arc<Scene>, ends: [Point; 2], focus: &mut Focus) {
        self.keep_up(ui, scene, (scene.id, ends));
        ui.set_min_size(ui.available_size());
        let (colours, (route, diagram)) = match &self.known {
            Some((_, Some(found))) => (theme::colours(ui), found),
            Some((_, None)) => {
                return theme::note_ui(
                    ui,
                    "No streets join those two places. Press Corridor twice, and choose others.",
                );
            }
            None => return theme::note_ui(ui, "Following the route…"),
        };
        let (length_m, journey) = (route.line.length_m(), focus.journey(scene, focus.protocols[0]));
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing = vec2(12.0, 2.0);
            ui.label(format!(
                "Along these {} there are {:.1} partitions on average, and {} is void.",
                distance(length_m),
                diagram.mean_partitions,
                percent(diagram.void_ratio)
            ));
            let (equipped, other) = (trajectory_stroke(true, colours), trajectory_stroke(false, colours));
            let entries = [
                ("Partition", Stroke::new(10.0, partition_colour(colours))),
                ("Void", Stroke::new(10.0, colours.void)),
                ("Equipped", equipped),
                ("Other vehicle", other),
            ];
            for (label, stroke) in entries.into_iter().chain(journey.map(|_| ("The packet", packet_stroke(colours)))) {
                entry_ui(ui, label, 18.0, |ends| marker::line(&ends, stroke, false));
            }
        });
        let (whole, response) =
            ui.allocate_exact_size(ui.available_size().max(vec2(100.0, 110.0)), Sense::click_and_drag());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "Position against time"));
        let road =
            Rect::from_min_size(whole.min + vec2(MARGIN.x, 0.0), vec2(whole.width() - MARGIN.x - 20.0, ROAD_HEIGHT));
        let rect = Rect::from_min_max(
            road.left_bottom() + vec2(0.0, MARGIN.y + 2.0),
            pos2(road.right(), whole.bottom() - 4.0),
        );
        let (axes, painter) =
            (Axes { rect, length_m, length_s: diagram.voids.len().max(1) as f64 }, ui.painter_at(whole));
        paint_road(&painter, road, axes, scene, route, focus.timeline.time_s);
        paint_axes(&painter, axes);
        self.mesh.take_if(|(key, _)| *key != (rect, colours.is_dark));
        painter.add(Shape::Mesh(
            self.mesh.get_or_insert_with(|| ((rect, colours.is_dark), mesh_of(ui, diagram, axes).into())).1.clone(),
        ));
        painter.hline(rect.x_range(), axes.at([focus.timeline.time_s, 0.0]).y, Stroke::new(1.5, colours.accent));
        journey.into_iter().for_each(|journey| paint_packet(&painter, axes, scene, route, journey));

        self.pointed = response.hover_pos().map(|pointer| {
            let [time_s, along_m] = axes.value(pointer);
            captions::paint(
                &painter,
                pointer + vec2(14.0, 16.0),
                Align2::LEFT_TOP,
                &format!("km {:.2}, {time_s:.0} s. Click to go to that time", along_m / 1000.0),
            );
            route.line.at(along_m).0
        });
        if let Some(pointer) = response.interact_pointer_pos().filter(|pointer| pointer.y >= road.bottom()) {
            focus.timeline.stop_at(axes.value(pointer)[0]);
        }
    }
}

/// The route laid straight and drawn wide, with the vehicles where they are now.
fn paint_road(painter: &Painter, road: Rect, axes: Axes, scene: &Scene, route: &Corridor, time_s: f64) {
    let (colours, playback) = (theme::colours(painter.ctx()), &scene.playback);
    let highway = if let MapSource::Highway(highway) = &scene.study.map { Some(highway) } else { None };
    let edges_m = highway.map_or(vec![0.0, HALF_WIDTH_M], |highway| highway.lane_edges_m());
    let y = |right_m: f64| {
        road.center().y + road.height() / 2.0 * (right_m / edges_m[edges_m.len() - 1]).clamp(-1.0, 1.0) as f32
    };
    for &side in highway.map_or(&[1.0, -1.0][..], highway::sides) {
        let [inner, outer] = [edges_m[0], edges_m[edges_m.len() - 1]].map(|edge_m| y(side * edge_m));
        painter.rect_filled(
            Rect::from_x_y_ranges(road.x_range(), inner.min(outer)..=inner.max(outer)),
            0.0,
            colours.building.gamma_multiply(0.6),
        );
        for &edge_m in &edges_m[1..edges_m.len() - 1] {
            painter.extend(marker::line(
                &[road.left(), road.right()].map(|x| pos2(x, y(side * edge_m))),
                Stroke::new(1.2, colours.paper),
                true,
            ));
        }
        let middle = pos2(road.left() - MARGIN.x / 2.0, inner.midpoint(outer));
        highway.iter().for_each(|_| {
            painter.arrow(
                middle - vec2(12.0 * side as f32, 0.0),
                vec2(24.0 * side as f32, 0.0),
                Stroke::new(1.3, colours.muted),
            )
        });
    }
    let vehicles = playback.vehicles.iter().filter_map(|own| {
        Some((
            vehicles::vehicle_marker(own.node.is_some(), colours),
            own.track.at(playback.start_s + time_s)?.place.position,
        ))
    });
    let units =
        scene.results.setup.units.iter().map(|unit| (units::marker(unit.planned, colours).scaled(0.8), unit.position));
    painter.extend(vehicles.chain(units).filter_map(|(marker, at)| {
        route.locate(at).map(|[along_m, right_m]| marker.at(pos2(axes.x(along_m), y(right_m))))
    }));
}

fn paint_axes(painter: &Painter, axes: Axes) {
    let (colours, rect) = (theme::colours(painter.ctx()), axes.rect);
    let text = |at, align, text: String| painter.text(at, align, text, FontId::proportional(12.0), colours.muted);
    painter.rect_stroke(rect, 0.0, Stroke::new(1.0, colours.rule), egui::StrokeKind::Outside);
    for (along_m, label) in
        highway::kilometre_marks([0.0, axes.length_m], 50.0 * axes.length_m / f64::from(rect.width()))
    {
        painter.vline(axes.x(along_m), rect.y_range(), Stroke::new(1.0, colours.rule));
        text(pos2(axes.x(along_m), rect.top() - 3.0), Align2::CENTER_BOTTOM, label);
    }
    let step_s = round_step((70.0 * axes.length_s / f64::from(rect.height())).max(1.0));
    for time_s in (0..).map(|step| f64::from(step) * step_s).take_while(|time_s| *time_s < axes.length_s) {
        text(axes.at([time_s, 0.0]) - vec2(5.0, 0.0), Align2::RIGHT_TOP, format!("{time_s} s"));
    }
}

fn mesh_of(ui: &Ui, diagram: &Diagram, axes: Axes) -> Mesh {
    let (colours, mut mesh) = (theme::colours(ui), Mesh::default());
    for (seconds, colour) in [(&diagram.voids, colours.void), (&diagram.partitions, partition_colour(colours))] {
        for (spans, time_s) in seconds.iter().zip((0..).map(f64::from)) {
            spans.iter().for_each(|&[from_m, to_m]| {
                mesh.add_colored_rect(
                    Rect::from_min_max(axes.at([time_s, from_m]), axes.at([time_s + 1.0, to_m])),
                    colour,
                )
            });
        }
    }
    let mut tessellator =
        Tessellator::new(ui.pixels_per_point(), ui.tessellation_options(|options| *options), [1, 1], Vec::new());
    // A point for every third row of pixels is enough.
    let step = (3.0 * axes.length_s / f64::from(axes.rect.height())).ceil() as usize;
    for (is_equipped, points) in &diagram.trajectories {
        let mut line: Vec<Pos2> =
            points.iter().step_by(step.max(1)).chain(points.last()).map(|&point| axes.at(point)).collect();
        line.dedup();
        tessellator.tessellate_shape(Shape::line(line, trajectory_stroke(*is_equipped, colours)), &mut mesh);
    }
    mesh
}

/// The hops that lead to where it ended, as far as they lie on the route. They take milliseconds, so only carrying runs downward.
fn paint_packet(painter: &Painter, axes: Axes, scene: &Scene, route: &Corridor, journey: &Journey) {
    let (colours, sent_s) = (theme::colours(painter.ctx()), scene.playback.time_s(journey.record.planned.time));
    let steps = journey.main_line().into_iter().map(|index| &journey.steps[index]);
    let points: Vec<Option<Pos2>> = steps
        .map(|step| Some(axes.at([sent_s + step.after_ns as f64 / 1e9, route.locate(step.position)?[0]])))
        .collect();
    for stay in points.split(Option::is_none) {
        painter.line(stay.iter().flatten().copied().collect(), packet_stroke(colours));
    }
    points.iter().flatten().for_each(|&at| _ = painter.circle_filled(at, 3.5, colours.alarm));
    points.first().into_iter().flatten().for_each(|&at| replay::paint_pin(painter, at, "S"));
    match (points.last().copied().flatten(), journey.record.fate) {
        (Some(at), Fate::Delivered { .. }) => replay::paint_pin(painter, at, "D"),
        (Some(at), Fate::Lost { .. }) => _ = painter.add(replay::loss_cross(at, 7.0, colours)),
        (None, _) => {}
    }
}
