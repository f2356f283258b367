//! The ground truth and the vehicles, drawn over the base map.

use egui::{Color32, Painter, Pos2, Stroke};
use streetlink_mapdata::StreetMap;
use streetlink_report::palette::{Band, RELIABILITY_BANDS, band_of};
use streetlink_sim::{BeliefSnapshot, Snapshot};
use streetlink_study::Playback;
use streetlink_study::results::Layers;

use super::camera::Camera;
use super::pen::Pen;
use crate::gui::theme;

pub(super) const UP: Band = RELIABILITY_BANDS[0];
pub(super) const DOWN: Band = RELIABILITY_BANDS[RELIABILITY_BANDS.len() - 1];
pub(super) const VOID: Stroke = Stroke { width: 13.0, color: Color32::from_rgb(236, 190, 224) };

pub(super) const BELIEVED_UP: Stroke = Stroke { width: 2.4, color: Color32::from_rgb(0, 168, 122) };
pub(super) const BELIEVED_DOWN: Stroke = Stroke { width: 2.0, color: Color32::from_rgb(124, 62, 160) };

pub(super) fn stroke(band: &Band) -> Stroke {
    Stroke::new(band.width, theme::colour(band.colour))
}

pub(super) fn paint_link_states(painter: &Painter, camera: &Camera, map: &StreetMap, snapshot: &Snapshot) {
    paint_streets(painter, camera, map, |street| if snapshot.up[street] { &UP } else { &DOWN });
}

/// Each belief runs beside its street, with a cross where it differs from the link state.
pub(super) fn paint_beliefs(
    painter: &Painter,
    camera: &Camera,
    map: &StreetMap,
    truth: &Snapshot,
    beliefs: &BeliefSnapshot,
) {
    let mut pen = Pen::new(painter, camera);
    pen.aside = 5.0;
    for street in beliefs.known.ones() {
        pen.line(
            map.graph.streets[street].line.points(),
            if beliefs.up[street] { BELIEVED_UP } else { BELIEVED_DOWN },
            !beliefs.up[street],
        );
    }
    for street in beliefs.known.ones().filter(|&street| beliefs.up[street] != truth.up[street]) {
        let line = &map.graph.streets[street].line;
        paint_disagreement(painter, camera.screen_from_map(line.at(line.length_m() / 2.0).0), camera.line_scale());
    }
}

pub(super) fn paint_disagreement(painter: &Painter, at: Pos2, scale: f32) {
    painter.circle(at, 5.5 * scale, Color32::WHITE, Stroke::new(scale.min(1.0), theme::INK));
    for arm in [egui::vec2(2.6, 2.6), egui::vec2(2.6, -2.6)] {
        painter.line_segment([at - arm * scale, at + arm * scale], Stroke::new(1.5 * scale, theme::INK));
    }
}

pub(super) fn paint_reliability(painter: &Painter, camera: &Camera, map: &StreetMap, layers: &Layers) {
    paint_streets(painter, camera, map, |street| &RELIABILITY_BANDS[band_of(layers.streets[street].reliability)]);
}

fn paint_streets(painter: &Painter, camera: &Camera, map: &StreetMap, band_of: impl Fn(usize) -> &'static Band) {
    let mut pen = Pen::new(painter, camera);
    for (index, street) in map.graph.streets.iter().enumerate() {
        pen.line(street.line.points(), stroke(band_of(index)), band_of(index).dashed);
    }
    if camera.points_per_m() > 0.25 {
        for junction in map.graph.junctions.iter().filter(|junction| junction.is_crossing()) {
            let at = camera.screen_from_map(junction.position);
            if camera.rect.contains(at) {
                paint_junction(painter, at, camera.line_scale());
            }
        }
    }
}

pub(super) fn paint_junction(painter: &Painter, at: Pos2, scale: f32) {
    let square = egui::Rect::from_center_size(at, egui::Vec2::splat(5.5 * scale));
    painter.rect(square, 1.0, Color32::WHITE, Stroke::new(1.0, theme::MUTED), egui::StrokeKind::Middle);
}

pub(super) fn paint_voids(painter: &Painter, camera: &Camera, map: &StreetMap, snapshot: &Snapshot) {
    let mut pen = Pen::new(painter, camera);
    let mut first = 0;
    for street in &map.graph.streets {
        let mut from_m = None;
        for sample in (0..street.samples.len()).filter(|sample| snapshot.void[first + sample]) {
            let (start_m, end_m) = street.stretch_m(sample);
            let start_m = *from_m.get_or_insert(start_m);
            if sample + 1 == street.samples.len() || !snapshot.void[first + sample + 1] {
                pen.line(&street.line.between(start_m, end_m), VOID, false);
                from_m = None;
            }
        }
        first += street.samples.len();
    }
}

pub(super) fn paint_vehicles(painter: &Painter, camera: &Camera, playback: &Playback, time_s: f64, scale: f32) {
    // Equipped vehicles go on top.
    for equipped in [false, true] {
        let tracks = playback.tracks.iter().zip(&playback.equipped).filter(|(_, has_radio)| **has_radio == equipped);
        for motion in tracks.filter_map(|(track, _)| track.at(playback.start_s + time_s)) {
            let at = camera.screen_from_map(motion.place.position);
            if camera.rect.contains(at) {
                paint_vehicle(painter, at, scale, equipped);
            }
        }
    }
}

pub(super) fn paint_vehicle(painter: &Painter, at: Pos2, scale: f32, equipped: bool) {
    if scale < 0.6 {
        painter.circle_filled(at, 1.8 * scale, if equipped { theme::INK } else { Color32::GRAY });
    } else if equipped {
        painter.circle(at, 3.2 * scale, Color32::from_rgb(255, 226, 64), Stroke::new(scale.min(1.2), theme::INK));
    } else {
        painter.circle_filled(at, 2.0 * scale, Color32::from_rgb(140, 146, 155));
    }
}
