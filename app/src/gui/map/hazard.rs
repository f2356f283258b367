//! A study's hazard on the map: drawing its area, and replaying how a warning spreads.

use egui::{Align2, Button, ComboBox, Painter, Pos2, Response, Slider, Stroke, Ui, vec2};
use streetlink_mapdata::{Bounds, Point};
use streetlink_report::format::{count, milliseconds, percent};
use streetlink_sim::{LossCause, Miss, Spread};
use streetlink_study::{Hazard, Study};

use super::camera::Camera;
use super::captions;
use super::pen::Pen;
use super::replay::paint_disc;
use super::vehicles::paint_markers;
use crate::gui::focus::{Focus, Tool};
use crate::gui::marker::{self, Figure, Marker};
use crate::gui::scene::{Scene, THE_STUDY};
use crate::gui::theme::{self, Colours};

/// A click this near to the first corner, in screen points, closes the area.
const CLOSING_REACH: f32 = 12.0;

pub(super) const KINDS: [&str; 4] = ["Repeated it", "Warned", "Heard it outside", "Not yet warned"];

/// In the order of [`KINDS`], and then of the causes of a miss.
pub(super) fn markers(colours: &Colours) -> Vec<Marker> {
    let circle = |radius, fill, outline| Marker { figure: Figure::Circle, radius, fill, outline };
    let own = [
        Marker { figure: Figure::Square, radius: 4.8, fill: colours.ink, outline: colours.paper },
        circle(3.4, colours.accent, colours.paper),
        circle(2.0, colours.muted, colours.muted),
        circle(3.2, colours.paper, colours.ink),
    ];
    // In the order of `Miss::ALL`, the causes of loss that are most like them.
    let likenesses = [LossCause::NoPath, LossCause::LocalMaximum, LossCause::Channel, LossCause::DestinationLeft];
    own.into_iter().chain(likenesses.map(|cause| Marker::of_loss(cause, colours))).collect()
}

pub(super) fn copy_stroke(colours: &Colours) -> Stroke {
    Stroke::new(1.0, colours.accent.gamma_multiply(0.45))
}

pub(super) fn edge_stroke(colours: &Colours) -> Stroke {
    Stroke::new(2.0, colours.alarm)
}

fn spread<'a>(scene: &'a Scene, focus: &Focus, pane: usize) -> Option<&'a Spread> {
    scene.playback.spreads.get(focus.warning.schemes[pane])?.get(focus.warning.number)
}

/// The causes for which vehicles miss the warning on any of the maps.
pub(super) fn misses(scene: &Scene, focus: &Focus) -> Vec<Miss> {
    let spreads = || (0..=usize::from(focus.is_split)).filter_map(|pane| spread(scene, focus, pane));
    Miss::ALL
        .into_iter()
        .filter(|miss| spreads().flat_map(|spread| &spread.unwarned).any(|(_, other)| other == miss))
        .collect()
}

/// Two maps share a clock, which runs until the slower scheme has ended.
fn replayed_ns(scene: &Scene, focus: &Focus) -> u64 {
    let ends = (0..=usize::from(focus.is_split))
        .filter_map(|pane| Some(spread(scene, focus, pane)?.receipts.last()?.after_ns));
    (ends.max().unwrap_or(0) as f64 * f64::from(focus.warning.replayed)).round() as u64
}

pub(super) fn extent(scene: &Scene) -> Option<Bounds> {
    let hazard = scene.results.hazard.as_ref()?;
    let bounds = Bounds::of(hazard.outline.iter().copied().chain([hazard.position]))?;
    // The controls of the replay cover the top of the map.
    let max = bounds.max + Point::Y * 0.3 * bounds.size().y;
    Some(Bounds { max, ..bounds }.padded(0.1 * bounds.size().max_element()))
}

pub(super) fn paint_spread(
    canvas: (&Painter, &Camera),
    scene: &Scene,
    focus: &Focus,
    (pane, pointer): (usize, Option<Pos2>),
) -> Option<()> {
    let (spread, now_ns, colours) =
        (spread(scene, focus, pane)?, replayed_ns(scene, focus), theme::colours(canvas.0.ctx()));
    let mut pen = Pen::new(canvas.0.ctx(), *canvas.1);
    for receipt in spread
        .receipts
        .iter()
        .filter(|receipt| receipt.after_ns <= now_ns && (receipt.is_audience || receipt.has_repeated))
    {
        pen.line(&[receipt.from, receipt.position], copy_stroke(colours), false);
    }
    canvas.0.add(pen.finish());
    let heard = spread.receipts.iter().filter_map(|receipt| {
        let kind = match (receipt.after_ns <= now_ns, receipt.has_repeated, receipt.is_audience) {
            (true, true, _) => 0,
            (true, false, true) => 1,
            (true, false, false) => 2,
            (false, _, true) => 3,
            (false, _, false) => return None,
        };
        Some((kind, receipt.position))
    });
    let missed = spread
        .unwarned
        .iter()
        .map(|&(at, miss)| (if focus.warning.replayed < 1.0 { 3 } else { KINDS.len() + miss as usize }, at));
    paint_markers(canvas, &markers(colours), heard.chain(missed));
    paint_disc(canvas.0, canvas.1.screen_from_map(spread.origin), "S", colours.accent);
    let pointer = pointer.filter(|_| focus.warning.replayed >= 1.0)?;
    let away = |at: Point| canvas.1.screen_from_map(at).distance(pointer);
    let (_, miss) = spread
        .unwarned
        .iter()
        .filter(|(at, _)| away(*at) <= CLOSING_REACH)
        .min_by(|one, other| away(one.0).total_cmp(&away(other.0)))?;
    captions::paint(
        canvas.0,
        pointer + vec2(14.0, 16.0),
        Align2::LEFT_TOP,
        &format!("Missed: {}\n{}", miss.title().to_lowercase(), miss.meaning()),
    );
    Some(())
}

fn times_s(scene: &Scene) -> impl Iterator<Item = f64> {
    scene.playback.spreads.first().into_iter().flatten().map(|spread| scene.playback.time_s(spread.time))
}

/// The warning that is shown is the last one that was sent by the timeline's time.
pub(super) fn follow_timeline(scene: &Scene, focus: &mut Focus) {
    focus.warning.number = times_s(scene).filter(|&time_s| time_s <= focus.timeline.time_s).count().saturating_sub(1);
}

pub(super) fn go_to_warning(scene: &Scene, focus: &mut Focus, number: usize) {
    times_s(scene).nth(number).into_iter().for_each(|time_s| focus.timeline.stop_at(time_s));
    focus.warning.number = number;
}

/// The edge of the area, and unless a warning's sender stands for it, the hazard.
pub(super) fn paint_area((painter, camera): (&Painter, &Camera), scene: &Scene, hazard: &Hazard, has_pin: bool) {
    let (Ok((zone, at)), colours) = (hazard.place(scene.map(), THE_STUDY), theme::colours(painter.ctx())) else {
        return;
    };
    let edge: Vec<_> = zone.outline().into_iter().map(|corner| camera.screen_from_map(corner)).collect();
    painter.line(edge.clone(), Stroke::new(4.0, colours.paper.gamma_multiply(0.7)));
    painter.extend(marker::line(&edge, edge_stroke(colours), false));
    if has_pin {
        paint_disc(painter, camera.screen_from_map(at), "!", colours.alarm);
    }
}

/// Each click adds a corner, until one on the first corner or a double click closes the area.
pub(super) fn draw(
    (painter, camera): (&Painter, &Camera),
    response: &Response,
    (scene, at): (&Scene, Point),
    focus: &mut Focus,
    study: &mut Study,
) {
    let (colours, pointer) = (theme::colours(painter.ctx()), camera.screen_from_map(at));
    let is_at = |corner: &Point| camera.screen_from_map(*corner).distance(pointer) <= CLOSING_REACH;
    let closes = focus.corners.len() >= 3 && (is_at(&focus.corners[0]) || focus.corners.last().is_some_and(is_at));
    let edge: Vec<_> = focus.corners.iter().map(|&corner| camera.screen_from_map(corner)).collect();
    painter.line(edge.iter().copied().chain([pointer]).collect(), edge_stroke(colours));
    if let Some(&first) = edge.first() {
        painter.extend(marker::line(&[pointer, first], edge_stroke(colours), true));
        painter.circle(first, 6.0, colours.paper, edge_stroke(colours));
    }
    let closed = closes.then(|| study.hazard.clone().unwrap_or_default().redrawn(&focus.corners, scene.map()));
    if let Some(closed) = closed {
        let caption =
            if closed.is_some() { "Close the area" } else { "The edge crosses itself. Click to take a corner back" };
        captions::paint(painter, pointer + vec2(14.0, 16.0), Align2::LEFT_TOP, caption);
        if response.clicked() && closed.is_some() {
            study.hazard = closed;
            focus.take_tool(Tool::Explain);
        } else if response.clicked() {
            focus.corners.pop();
        }
    } else if response.clicked() && !focus.corners.iter().any(is_at) {
        focus.corners.push(at);
    }
}

/// The scheme of one map and how far it has come, and on the first map the choice of the warning and the replay.
pub(super) fn replay_ui(ui: &mut Ui, scene: &Scene, focus: &mut Focus, pane: usize) -> Option<()> {
    let schemes = &scene.results.hazard.as_ref()?.schemes;
    let combo =
        ComboBox::from_id_salt("scheme").selected_text(&schemes.get(focus.warning.schemes[pane])?.label).truncate();
    let list_ui = |ui: &mut Ui| {
        schemes
            .iter()
            .enumerate()
            .for_each(|(index, scheme)| _ = ui.selectable_value(&mut focus.warning.schemes[pane], index, &scheme.label))
    };
    let name = format!("Scheme of map {}", pane + 1);
    combo.show_ui(ui, list_ui).response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::ComboBox, true, &name));
    let (shown, now_ns) = (spread(scene, focus, pane)?, replayed_ns(scene, focus));
    let (warned, all) = (shown.warned_by(now_ns).count(), shown.audience());
    let last_ns = shown.warned_by(now_ns).last().map_or(0, |receipt| receipt.after_ns);
    let share = if all > 0 { format!(" ({})", percent(warned as f64 / all as f64)) } else { String::new() };
    theme::note_ui(
        ui,
        &format!("{} of {}{share} warned after {}", count(warned as u64), count(all as u64), milliseconds(last_ns)),
    );
    let (warning, kept) = (&mut focus.warning, scene.playback.spreads.first().filter(|_| pane == 0)?.len());
    ui.horizontal(|ui| {
        if ui.add_sized([58.0, 20.0], Button::new(if warning.is_replaying { "Stop" } else { "Replay" })).clicked() {
            warning.is_replaying = !warning.is_replaying;
            warning.replayed = if warning.is_replaying { 0.0 } else { warning.replayed };
        }
        ui.spacing_mut().slider_width = 130.0;
        let slider = ui.add(Slider::new(&mut warning.replayed, 0.0..=1.0).show_value(false).smart_aim(false));
        slider.widget_info(|| egui::WidgetInfo::slider(true, warning.replayed.into(), "Time since the warning"));
        warning.is_replaying &= !slider.dragged();
    });
    let mut wanted = warning.is_replaying.then_some(warning.number);
    ui.horizontal(|ui| {
        for (label, other) in [
            ("Earlier", warning.number.checked_sub(1)),
            ("Later", Some(warning.number + 1).filter(|&next| next < kept)),
        ] {
            if ui.add_enabled(other.is_some(), Button::new(label)).clicked() {
                wanted = other;
            }
        }
        theme::note_ui(ui, &format!("{} of {kept}, at {:.1} s", warning.number + 1, scene.playback.time_s(shown.time)));
    });
    if warning.is_replaying {
        ui.request_repaint();
    }
    wanted.into_iter().for_each(|number| go_to_warning(scene, focus, number));
    Some(())
}
