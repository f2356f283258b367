//! Roadside units on the map: those of the study, which the pointer places and moves, and those of a plan.

use egui::{Align2, Color32, CursorIcon, Painter, PointerButton, Response, vec2};
use streetlink_mapdata::Point;
use streetlink_sim::Site;
use streetlink_study::results::Plan;
use streetlink_study::{Results, Study, Unit};

use super::camera::Camera;
use super::context::MapContext;
use super::{captions, replay};
use crate::gui::command::Command;
use crate::gui::focus::{Focus, Selection, Tool};
use crate::gui::marker::{Figure, Marker};
use crate::gui::scene::Scene;
use crate::gui::theme::{self, Colours};

/// In screen points: how near the pointer must be to a unit to take it, and a unit to a junction to stand there.
const REACH: f32 = 11.0;
/// With more planned sites in view, each is a dot.
const MOST_NUMBERED: usize = 80;

/// One that is still to be built is hollow.
pub(super) fn marker(is_planned: bool, colours: &Colours) -> Marker {
    let (fill, outline) = if is_planned { (colours.paper, colours.ink) } else { (colours.ink, colours.paper) };
    Marker { figure: Figure::Diamond, radius: 7.0, fill, outline }
}

pub(super) fn site_marker(colours: &Colours) -> Marker {
    Marker { figure: Figure::Circle, radius: 5.0, fill: colours.ink, outline: Color32::WHITE }
}

pub(super) fn paint(
    (painter, camera): (&Painter, &Camera),
    scene: &Scene,
    study: &Study,
    plan: Option<&Plan>,
    focus: &Focus,
) {
    let colours = theme::colours(painter.ctx());
    for (index, at) in positions(scene, study).map(|(index, at)| (index, camera.screen_from_map(at))) {
        if focus.selection == Some(Selection::Unit(index)) {
            painter.circle_filled(at, 16.0, colours.halo);
        }
        painter.add(marker(study.roadside.units[index].planned, colours).at(at));
    }
    paint_sites((painter, camera), plan, MOST_NUMBERED);
}

/// Those that it ran with. Its sites have no numbers where other things have.
pub(super) fn paint_alternative((painter, camera): (&Painter, &Camera), results: &Results, are_numbered: bool) {
    let colours = theme::colours(painter.ctx());
    painter.extend(
        results.other_units().map(|unit| marker(unit.planned, colours).at(camera.screen_from_map(unit.position))),
    );
    paint_sites((painter, camera), results.plan.as_ref(), if are_numbered { MOST_NUMBERED } else { 0 });
}

fn paint_sites((painter, camera): (&Painter, &Camera), plan: Option<&Plan>, most_numbered: usize) {
    let colours = theme::colours(painter.ctx());
    let sites = plan.iter().flat_map(|plan| &plan.sites).map(|site| camera.screen_from_map(site.position));
    let shown: Vec<_> = sites.zip(1u32..).filter(|(at, _)| camera.rect.contains(*at)).collect();
    for &(at, number) in shown.iter().rev() {
        if shown.len() > most_numbered {
            painter.add(site_marker(colours).scaled(if shown.len() > MOST_NUMBERED { 0.7 } else { 1.0 }).at(at));
        } else {
            replay::paint_disc(painter, at, &number.to_string(), colours.ink);
        }
    }
}

fn positions<'a>(scene: &'a Scene, study: &'a Study) -> impl Iterator<Item = (usize, Point)> {
    study.roadside.units.iter().enumerate().filter_map(|(index, unit)| Some((index, unit.at.on(scene.map())?)))
}

/// Gives `Some` if the pointer is busy with a unit, and so no other tool's.
pub(super) fn handle(
    (painter, camera): (&Painter, &Camera),
    response: &Response,
    scene: &Scene,
    focus: &mut Focus,
    context: &mut MapContext<'_>,
) -> Option<()> {
    let pointer = response
        .hover_pos()
        .or(response.interact_pointer_pos())
        .filter(|_| matches!(focus.tool, Tool::Explain | Tool::Unit))?;
    let (map, study) = (scene.map(), &mut *context.study);
    if !painter.ctx().input(|input| input.pointer.any_down() || input.pointer.any_released()) {
        let away = |at: Point| camera.screen_from_map(at).distance(pointer);
        let near = positions(scene, study).filter(|(_, at)| away(*at) <= REACH);
        focus.held_unit = near.min_by(|one, other| away(one.1).total_cmp(&away(other.1))).map(|(index, _)| index);
    }
    let at = camera.map_from_screen(pointer);
    let junction = map.graph.nearest_junction(at).map(|(junction, _)| junction);
    let junction = junction
        .filter(|&junction| camera.screen_from_map(map.graph.junction(junction).position).distance(pointer) <= REACH);
    let position = junction.map_or(at, |junction| map.graph.junction(junction).position);
    let (at, name) = (Site::at(map, position), || map.name_of(position));
    let Some((index, unit)) = focus.held_unit.and_then(|index| Some((index, study.roadside.units.get_mut(index)?)))
    else {
        if response.clicked() && focus.tool == Tool::Unit {
            study.add_units([Unit { planned: true, ..Unit::new(at, name()) }]);
        }
        return None;
    };
    painter.ctx().set_cursor_icon(if response.dragged() { CursorIcon::Grabbing } else { CursorIcon::Grab });
    if response.dragged_by(PointerButton::Primary) {
        // A unit that is named after its place does not take that name elsewhere.
        if unit.name.is_empty() || unit.at.on(map).is_some_and(|old| map.name_of(old) == unit.name) {
            unit.name = name();
        }
        unit.at = at;
    } else if response.clicked() {
        focus.select(Selection::Unit(index), scene);
    } else if response.secondary_clicked() {
        context.commands.push(Command::RemoveUnit(index));
    } else {
        captions::paint(
            painter,
            pointer + vec2(14.0, 16.0),
            Align2::LEFT_TOP,
            &format!("{}\nDrag to move, right-click to remove", unit.title(index)),
        );
    }
    Some(())
}
