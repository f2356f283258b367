//! A trace drawn over its map, for the import preview.

use egui::{Align2, Color32, FontId, Stroke, Ui, vec2};
use streetlink_mapdata::{Bounds, Point};
use streetlink_report::palette::SERIES;
use streetlink_traffic::Trace;

use super::pen::Pen;
use super::{GROUND, Viewport, legend};
use crate::gui::job::LoadedMap;
use crate::gui::theme;

/// A trace that has no place on the map is drawn alone.
pub(crate) fn sketch_ui(ui: &mut Ui, viewport: &mut Viewport, loaded: Option<&LoadedMap>, trace: Option<&Trace>) {
    let is_apart =
        trace.is_some_and(|trace| !trace.is_on_the_map) && loaded.is_some_and(|loaded| loaded.map.has_streets());
    let (loaded, lines) = (loaded.filter(|_| !is_apart), trace.map_or(&[][..], |trace| &trace.sketch));
    let extent = || {
        // A trace that misses the map is shown with it, so that the way that it misses can be seen.
        let streets =
            loaded.filter(|_| trace.is_none_or(|trace| trace.misfit.is_some())).and_then(|loaded| loaded.map.bounds());
        let corners = streets.into_iter().flat_map(|bounds| [bounds.min, bounds.max]);
        Bounds::of(lines.iter().flatten().copied().chain(corners))
            .unwrap_or(Bounds { min: Point::ZERO, max: Point::ZERO })
    };
    viewport.show(ui, loaded.and_then(|loaded| loaded.map.projection.as_ref()), extent, |ui, _, camera| {
        let painter = &ui.painter().with_clip_rect(camera.rect);
        painter.rect_filled(camera.rect, 0.0, GROUND);
        loaded.iter().for_each(|loaded| loaded.basemap.paint(painter, camera, &loaded.map));
        let mut pen = Pen::new(painter, camera);
        for (line, colour) in lines.iter().zip(SERIES.map(theme::colour).into_iter().cycle()) {
            pen.line(line, Stroke::new(1.8 / camera.line_scale().min(1.0), colour), false);
            painter.circle(camera.screen_from_map(line[0]), 2.6, colour, Stroke::new(0.8, Color32::WHITE));
        }
        legend::paint_scale_and_credit(painter, camera, loaded.is_some_and(|loaded| loaded.map.is_from_osm));
        let caption = match trace {
            None => return,
            Some(_) if is_apart => "The trace has no place on the map, and is drawn alone.",
            Some(trace) if trace.summary.vehicles > Trace::SKETCHED_VEHICLES => {
                "Some of the tracks, each with a dot at its start"
            }
            Some(_) => "The tracks, each with a dot at its start",
        };
        let galley = painter.layout_no_wrap(caption.to_owned(), FontId::proportional(12.5), theme::INK);
        let rect = Align2::LEFT_TOP.anchor_size(camera.rect.left_top() + vec2(12.0, 10.0), galley.size());
        painter.rect_filled(rect.expand(4.0), 3.0, Color32::from_white_alpha(230));
        painter.galley(rect.min, galley, theme::INK);
    });
}
