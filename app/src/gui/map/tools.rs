//! What the pointer does on the map, and the marks of what it has chosen.

use egui::{Align2, CursorIcon, Painter, PointerButton, Rect, Response, Shape, Stroke, StrokeKind, vec2};
use streetlink_mapdata::{Bounds, JunctionId, LonLat, Point, StreetId};
use streetlink_radio::Way;
use streetlink_report::format::{counted, distance, percent};
use streetlink_sim::{Ends, Site};
use streetlink_study::Flows;

use super::camera::Camera;
use super::context::MapContext;
use super::decisions::StreetShares;
use super::pen::Pen;
use super::replay::{Hop, paint_pin};
use super::totals::Cluster;
use super::{captions, hazard};
use crate::gui::command::Command;
use crate::gui::focus::{Focus, Selection, Tool};
use crate::gui::scene::Scene;
use crate::gui::{marker, theme};

/// How near to something the pointer must be to mean it, in screen points.
pub(super) const REACH: f64 = 8.0;
/// A smaller drag is a slip of the hand, and no area.
const SMALLEST_AREA: f32 = 12.0;

/// What to do next with a tool.
pub(super) fn hint(focus: &Focus) -> Option<&'static str> {
    Some(match (focus.tool, focus.first_point) {
        (Tool::Explain, _) => return None,
        (Tool::Link, None) => "Click where the sender is.",
        (Tool::Link, Some(_)) => "Click where the receiver is.",
        (Tool::Corridor, None) => "Click where the route starts.",
        (Tool::Corridor, Some(_)) => "Click where it ends. It takes the shortest way.",
        (Tool::Flow, None) => "Click where the packets start.",
        (Tool::Flow, Some(_)) => "Click where they go.",
        (Tool::Unit, _) => "Click where each unit stands.",
        (Tool::Area, _) => "Drag a box round the area to study.",
        (Tool::HazardArea, _) if focus.corners.len() < 3 => "Click the corners of the area to warn.",
        (Tool::HazardArea, _) => "Click more corners, or the first one to close the area.",
        (Tool::Hazard, _) => "Click where the hazard is, in the area or outside it.",
    })
}

/// What the map shows where the pointer is.
pub(super) struct UnderPointer<'a> {
    pub(super) scene: &'a Scene,
    pub(super) losses: Option<Cluster>,
    /// Those that colour the streets.
    pub(super) shares: Option<StreetShares<'a>>,
    /// Whether a street under the pointer gets a caption.
    pub(super) tells_streets: bool,
}

pub(super) fn use_tool(
    (painter, camera): (&Painter, &Camera),
    response: &Response,
    UnderPointer { scene, losses, shares, tells_streets }: UnderPointer<'_>,
    focus: &mut Focus,
    context: &mut MapContext<'_>,
) -> Option<()> {
    let pointer = response.hover_pos().or(response.interact_pointer_pos())?;
    let (at, reach_m, colours) =
        (camera.map_from_screen(pointer), REACH / camera.points_per_m(), theme::colours(painter.ctx()));
    if focus.tool != Tool::Explain {
        painter.ctx().set_cursor_icon(CursorIcon::Crosshair);
    }
    match (focus.tool, focus.first_point) {
        (Tool::Explain, _) if let Some(losses) = losses => {
            let lack = scene.unrecorded().unwrap_or("None is of the recorded seed, so none can be replayed.");
            let replay = losses.journey.map_or(lack, |_| "Click to replay one.");
            let text =
                format!("{}: {}\n{replay}", losses.cause.title(), counted(losses.packets.round() as u64, "packet"));
            captions::paint(painter, pointer + vec2(14.0, 16.0), Align2::LEFT_TOP, &text);
            let journey = losses.journey?;
            painter.ctx().set_cursor_icon(CursorIcon::PointingHand);
            if response.clicked() {
                focus.select(Selection::Packet(journey), scene);
            }
        }
        (Tool::Explain, _) if response.clicked() => {
            match pick(scene, at, reach_m) {
                Some(selection) => focus.select(selection, scene),
                // A stray click does not end a replay.
                None => _ = focus.selection.take_if(|selection| !matches!(selection, Selection::Packet(_))),
            }
        }
        (Tool::Explain, _) if !response.dragged() && tells_streets => {
            let Selection::Street(street) =
                pick(scene, at, reach_m).inspect(|_| painter.ctx().set_cursor_icon(CursorIcon::PointingHand))?
            else {
                return None;
            };
            let layer = &scene.results.layers.as_ref()?.streets[street.index()];
            let figure = shares.map_or_else(
                || format!("up {} of the time", percent(layer.reliability)),
                |shares| shares.caption(street.index()),
            );
            let text = format!("{}: {figure}", layer.name.as_deref().unwrap_or("Unnamed street"));
            captions::paint(painter, pointer + vec2(14.0, 16.0), Align2::LEFT_TOP, &text);
        }
        (Tool::Link | Tool::Flow | Tool::Corridor, None) if response.clicked() => focus.first_point = Some(at),
        (Tool::Corridor, Some(from)) if response.clicked() => {
            focus.corridor = Some([from, at]);
            focus.take_tool(Tool::Explain);
        }
        (Tool::Corridor, Some(from)) => paint_pin(painter, camera.screen_from_map(from), "A"),
        (Tool::Link, Some(from)) if response.clicked() => {
            focus.select(Selection::Link([from, at]), scene);
            focus.take_tool(Tool::Explain);
        }
        (Tool::Flow, Some(from)) if response.clicked() => {
            if let Flows::Between(placed) = &mut context.study.flows {
                placed.places.push(Ends { from: Site::at(scene.map(), from), to: Site::at(scene.map(), at) });
            }
            focus.take_tool(Tool::Explain);
        }
        (Tool::HazardArea, _) => hazard::draw((painter, camera), response, (scene, at), focus, context.study),
        (Tool::Hazard, _) if response.clicked() => {
            context.study.hazard.iter_mut().for_each(|hazard| hazard.at = Some(Site::at(scene.map(), at)));
            focus.take_tool(Tool::Explain);
        }
        (Tool::Link, Some(from)) => paint_link((painter, camera), scene, [from, at], focus),
        (Tool::Flow, Some(from)) => {
            painter.extend(Hop::Main.arrow([camera.screen_from_map(from), pointer], colours));
            captions::paint(painter, pointer + vec2(14.0, 16.0), Align2::LEFT_TOP, &distance(from.distance(at)));
        }
        (Tool::Area, _) if response.drag_started_by(PointerButton::Primary) => {
            focus.first_point =
                Some(camera.map_from_screen(painter.ctx().input(|input| input.pointer.press_origin())?));
        }
        (Tool::Area, Some(corner)) => {
            let rect = Rect::from_two_pos(camera.screen_from_map(corner), pointer);
            painter.rect(rect, 0.0, colours.accent.gamma_multiply(0.12), (2.0, colours.accent), StrokeKind::Middle);
            let size = (corner - at).abs();
            captions::paint(
                painter,
                pointer + vec2(14.0, 16.0),
                Align2::LEFT_TOP,
                &format!("{} by {}", distance(size.x), distance(size.y)),
            );
            if response.drag_stopped() {
                focus.first_point = None;
                let bounds = Bounds::of([corner, at]).filter(|_| rect.size().min_elem() >= SMALLEST_AREA)?;
                let area = scene.map().projection.as_ref()?.area_of(bounds);
                context.commands.push(Command::Try(context.study.clone().with_area(area).into()));
                focus.take_tool(Tool::Explain);
            }
        }
        _ => {}
    }
    Some(())
}

fn pick(scene: &Scene, at: Point, reach_m: f64) -> Option<Selection> {
    let graph = &scene.map().graph;
    let around = Bounds { min: at, max: at }.padded(reach_m);
    let streets = scene
        .loaded
        .basemap
        .street_patches
        .near(around)
        .map(|index| (StreetId::new(index), graph.streets[index].line.project(at).1));
    let street = streets.filter(|(_, aside_m)| *aside_m <= reach_m).min_by(|one, other| one.1.total_cmp(&other.1));
    // From afar every point of a street is near a junction, and the street is what is meant.
    let is_hit = |&junction: &JunctionId| {
        let nodes =
            graph.junction(junction).road_nodes.iter().map(|node| scene.map().network.nodes[node.index()].position);
        nodes.chain([scene.loaded.basemap.hubs[junction.index()]]).any(|own| own.distance(at) <= reach_m.min(30.0))
    };
    let junction = graph.nearest_junction(at).map(|(junction, _)| junction).filter(is_hit);
    junction.map(Selection::Junction).or(street.map(|(street, _)| Selection::Street(street)))
}

/// Under the streets: the chosen one, or a chosen junction with the ways that its masters know.
pub(super) fn paint_halo(
    (painter, camera): (&Painter, &Camera),
    scene: &Scene,
    selection: Option<Selection>,
    second: usize,
) {
    let (graph, halo, mut pen) =
        (&scene.map().graph, theme::colours(painter.ctx()).halo, Pen::new(painter.ctx(), *camera));
    let stroke = |width: f32| Stroke::new(width / camera.line_scale().min(1.0), halo);
    match selection {
        Some(Selection::Street(street)) => pen.line(graph.street(street).line.points(), stroke(15.0), false),
        Some(Selection::Junction(junction)) => {
            let roles = scene.playback.protocols.iter().filter_map(|protocol| protocol.recording.roles.get(second));
            let offices = roles.flat_map(|roles| &roles.masters).filter(|(_, office)| office.junction == junction);
            for &street in offices.flat_map(|(_, office)| &office.table).flat_map(|path| &path.streets) {
                pen.line(graph.street(street).line.points(), stroke(11.0), false);
            }
            pen.shape(Shape::circle_filled(
                camera.screen_from_map(scene.loaded.basemap.hubs[junction.index()]),
                16.0,
                halo,
            ));
        }
        _ => {}
    }
    painter.add(pen.finish());
}

/// Over all layers: the chosen junction or link, and what the study has placed on the map.
pub(super) fn paint_marks((painter, camera): (&Painter, &Camera), scene: &Scene, flows: Option<&Flows>, focus: &Focus) {
    let (colours, map) = (theme::colours(painter.ctx()), scene.map());
    if let Some((area, projection)) = scene.study.area.zip(map.projection.as_ref()) {
        let corners = [
            (area.west, area.south),
            (area.west, area.north),
            (area.east, area.north),
            (area.east, area.south),
            (area.west, area.south),
        ];
        let on_screen = |(lon, lat)| Some(camera.screen_from_map(projection.local_from_geo(LonLat { lon, lat })?));
        painter.line(corners.into_iter().filter_map(on_screen).collect(), Stroke::new(1.0, colours.muted));
    }
    for (ring, projection) in map
        .boundary
        .iter()
        .flat_map(|boundary| &boundary.rings)
        .filter_map(|ring| Some((ring, map.projection.as_ref()?)))
    {
        let mut corners: Vec<egui::Pos2> =
            ring.iter().filter_map(|&at| Some(camera.screen_from_map(projection.local_from_geo(at)?))).collect();
        corners.dedup_by(|next, kept| next.distance(*kept) < 2.0);
        painter.add(Shape::closed_line(corners, Stroke::new(1.0, colours.muted)));
    }
    let places = if let Some(Flows::Between(placed)) = flows { &placed.places[..] } else { &[] };
    for (ends, number) in places.iter().zip(1..).filter(|_| !matches!(focus.selection, Some(Selection::Packet(_)))) {
        let Some((from, to)) = ends.from.on(map).zip(ends.to.on(map)) else { continue };
        let [from, to] = [from, to].map(|at| camera.screen_from_map(at));
        painter.line_segment([from, to], Stroke::new(1.5, colours.accent));
        paint_pin(painter, from, &format!("{number}A"));
        paint_pin(painter, to, &format!("{number}B"));
    }
    match focus.selection {
        Some(Selection::Link(ends)) => paint_link((painter, camera), scene, ends, focus),
        Some(Selection::Spot(at)) => _ = painter.circle_stroke(camera.screen_from_map(at), 16.0, (2.5, colours.accent)),
        Some(Selection::Junction(junction)) => {
            painter.circle_stroke(
                camera.screen_from_map(scene.loaded.basemap.hubs[junction.index()]),
                16.0,
                (2.0, colours.ink),
            );
        }
        _ => {}
    }
}

/// Along the signal's way. Solid if it is a link and else dashed, with a stroke across it at each wall that it goes through.
fn paint_link((painter, camera): (&Painter, &Camera), scene: &Scene, [from, to]: [Point; 2], focus: &Focus) {
    let (colours, path) = (theme::colours(painter.ctx()), scene.signal_path([from, to], focus.link_heights_m));
    let (ends, budget) = ([from, to].map(|at| camera.screen_from_map(at)), &path.budget);
    let way: Vec<_> = [from].into_iter().chain(path.corner).chain([to]).map(|at| camera.screen_from_map(at)).collect();
    painter.line(way.clone(), (6.0, colours.paper));
    painter.extend(marker::line(&way, Stroke::new(2.5, colours.ink), !budget.linked));
    let across = 7.0 * (ends[1] - ends[0]).normalized().rot90();
    let walls = scene.map().walls.crossings(from, to).into_iter().map(|wall| camera.screen_from_map(wall));
    for wall in walls.filter(|_| matches!(path.path, Way::ThroughBuildings | Way::Blocked)) {
        painter.line_segment([wall - across, wall + across], (2.5, colours.alarm));
    }
    paint_pin(painter, ends[0], "A");
    paint_pin(painter, ends[1], "B");
    let text = format!("{}, {}", distance(budget.distance_m), if budget.linked { "linked" } else { "not linked" });
    captions::paint(painter, ends[1] + vec2(0.0, 16.0), Align2::CENTER_TOP, &text);
}
