//! A trace drawn over its map, for the import preview.

use egui::{Align2, Stroke, Ui, vec2};
use streetlink_mapdata::{Bounds, Point};
use streetlink_report::palette::series_colour;
use streetlink_resources::OSM_CREDIT;
use streetlink_traffic::Trace;

use super::captions;
use super::ground::Ground;
use super::pen::Pen;
use super::viewport::{Handling, Viewport};
use crate::gui::basemap::LoadedMap;
use crate::gui::theme;

#[derive(Default)]
pub(crate) struct Sketch {
    pub(crate) viewport: Viewport,
    ground: Ground,
}

/// A trace that has no place on the map is drawn alone.
pub(crate) fn sketch_ui(ui: &mut Ui, sketch: &mut Sketch, loaded: Option<&LoadedMap>, trace: Option<&Trace>) {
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
    let Sketch { viewport, ground } = sketch;
    viewport.prepare(loaded.and_then(|loaded| loaded.map.projection.as_ref()), extent, ui.available_size(), None);
    viewport.show(ui, Handling::default(), |ui, _, camera| {
        let (painter, colours) = (&ui.painter().with_clip_rect(camera.rect), theme::colours(ui));
        if let Some(loaded) = loaded {
            ground.paint((painter, camera), loaded);
        }
        let mut pen = Pen::new(ui, *camera);
        for (index, line) in lines.iter().enumerate() {
            let colour = colours.of_data(series_colour(index));
            pen.line(line, Stroke::new(1.8 / camera.line_scale().min(1.0), colour), false);
            pen.shape(egui::Shape::circle_filled(camera.screen_from_map(line[0]), 3.0, colour));
        }
        painter.add(pen.finish());
        captions::paint_scale_and_credit(
            (painter, camera),
            if loaded.is_some_and(|loaded| loaded.map.is_from_osm) { OSM_CREDIT } else { "" },
        );
        let caption = match trace {
            None => return,
            Some(_) if is_apart => "The trace has no place on the map, and is drawn alone.",
            Some(trace) if trace.summary.vehicles > Trace::SKETCHED_VEHICLES => {
                "Some of the tracks, each with a dot at its start"
            }
            Some(_) => "The tracks, each with a dot at its start",
        };
        captions::paint(painter, camera.rect.left_top() + vec2(12.0, 10.0), Align2::LEFT_TOP, caption);
    });
}
