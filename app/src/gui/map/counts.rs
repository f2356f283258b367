//! The layer that shows how well the traffic meets each count.

use egui::{Align2, Color32, FontId, Id, Painter, PopupAnchor, Pos2, Tooltip, vec2};
use streetlink_report::counts::{self, BANDS};

use super::camera::Camera;
use crate::gui::marker::{Figure, Marker};
use crate::gui::scene::Scene;
use crate::gui::theme::{self, Colours};

/// With more counts in sight, they are too close for their numbers.
const MOST_NUMBERED: usize = 60;

pub(super) fn marker(band: usize, colours: &Colours) -> Marker {
    let figure = [Figure::Circle, Figure::Square, Figure::Diamond][band];
    Marker { figure, radius: 4.5, fill: theme::colour(BANDS[band].2), outline: colours.paper }
}

pub(super) fn paint((painter, camera): (&Painter, &Camera), scene: &Scene, pointer: Option<Pos2>) -> Option<()> {
    let (colours, visible) = (theme::colours(painter.ctx()), camera.visible_with_margin());
    let mut shown = counts::worst_first(scene.results.counts.as_ref()?, usize::MAX);
    shown.retain(|count| visible.contains(count.position));
    let (is_numbered, mut hovered) = (shown.len() <= MOST_NUMBERED, None);
    for count in shown.into_iter().rev() {
        let (band, side) = (counts::band_of(count.geh), counts::side_of(count, scene.map().keeps_left));
        let marker = marker(band, colours).scaled(if is_numbered { 2.2 } else { 1.0 });
        let at = camera.screen_from_map(count.position) + marker.radius * vec2(side.x as f32, -side.y as f32);
        painter.add(marker.at(at));
        let ink = if band == 1 { Color32::BLACK } else { Color32::WHITE };
        is_numbered
            .then(|| painter.text(at, Align2::CENTER_CENTER, count.geh.floor(), FontId::proportional(12.0), ink));
        hovered = pointer.filter(|pointer| pointer.distance(at) <= marker.radius + 3.0).map(|_| count).or(hovered);
    }
    let count = hovered?;
    Tooltip::always_open(painter.ctx().clone(), painter.layer_id(), Id::unique("count"), PopupAnchor::Pointer)
        .gap(12.0)
        .show(|ui| {
            ui.label(counts::title(count));
            theme::note_ui(
                ui,
                &format!(
                    "Counted {:.0} an hour, simulated {:.0}: GEH {:.1}",
                    count.counted_vph, count.simulated_vph, count.geh
                ),
            );
        });
    Some(())
}
