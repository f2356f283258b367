//! The layers that run along streets: link states, reliability, voids and beliefs.

use egui::{Color32, Painter, Pos2, Shape, Stroke};
use streetlink_report::basemap;
use streetlink_report::palette::{Band, RELIABILITY_BANDS, band_of};

use super::camera::Camera;
use super::decisions::StreetShares;
use super::mesh_cache::MeshCache;
use super::pen::Pen;
use crate::gui::marker::{self, Figure, Marker};
use crate::gui::scene::Scene;
use crate::gui::theme::{self, Colours};

const VOID_WIDTH: f32 = 15.0;
/// Junctions would hide the streets at fewer screen points for each metre.
const LEAST_SCALE_OF_JUNCTIONS: f64 = 0.25;

pub(crate) fn link_state(is_up: bool) -> &'static Band {
    &RELIABILITY_BANDS[if is_up { 0 } else { RELIABILITY_BANDS.len() - 1 }]
}

pub(super) fn stroke(band: &Band, colours: &Colours) -> Stroke {
    Stroke::new(band.width, colours.of_data(band.colour))
}

pub(super) fn belief_stroke(is_up: bool, colours: &Colours) -> Stroke {
    let down = if colours.is_dark { Color32::from_rgb(200, 150, 240) } else { Color32::from_rgb(124, 62, 160) };
    Stroke::new(2.3, if is_up { Color32::from_rgb(0, 168, 122) } else { down })
}

pub(super) fn junction_marker(colours: &Colours) -> Marker {
    Marker { figure: Figure::Square, radius: 3.2, fill: colours.paper, outline: colours.muted }
}

pub(super) fn disagreement(at: Pos2, scale: f32, colours: &Colours) -> Shape {
    let disc = Marker { figure: Figure::Circle, radius: 5.5 * scale, fill: colours.paper, outline: colours.ink };
    Shape::Vec(vec![disc.at(at), marker::cross(at, 2.6 * scale, Stroke::new(1.5 * scale, colours.ink))])
}

fn weight(scene: &Scene, street: usize) -> f32 {
    basemap::weight(scene.map().graph.streets[street].class, scene.loaded.basemap.top_class)
}

/// A side street is thinner. From near by, it runs on to the hubs of its junctions, which so show the state of each of their links.
fn draw_street(pen: &mut Pen, scene: &Scene, index: usize, band: &Band, colours: &Colours) {
    let (Stroke { width, color }, street) = (stroke(band, colours), &scene.map().graph.streets[index]);
    let (width, points) = (weight(scene, index) * width, street.line.points());
    pen.line(points, Stroke::new(width, color), band.dashed);
    if pen.camera.points_per_m() > LEAST_SCALE_OF_JUNCTIONS {
        for (junction, end) in street.ends.into_iter().zip([points[0], points[points.len() - 1]]) {
            pen.line(
                &[end, scene.loaded.basemap.hubs[junction.index()]],
                Stroke::new(width.min(1.5), color),
                band.dashed,
            );
        }
    }
}

#[derive(Default)]
pub(super) struct StreetMeshes {
    states: MeshCache,
    voids: MeshCache,
    /// For each of the two maps, the lines and the marks.
    beliefs: [[MeshCache; 2]; 2],
}

impl StreetMeshes {
    /// The link states of a second, or without one the reliability.
    pub(super) fn paint_states(
        &mut self,
        canvas: (&Painter, &Camera),
        scene: &Scene,
        second: Option<usize>,
    ) -> Option<()> {
        let (colours, layers) = (theme::colours(canvas.0.ctx()), scene.results.layers.as_ref()?);
        let snapshot = second.and_then(|second| scene.playback.snapshots.get(second));
        self.states.paint(canvas, &scene.loaded.basemap.street_patches, (scene.id, second), |pen, index| {
            let reliability = || &RELIABILITY_BANDS[band_of(layers.streets[index].reliability)];
            let band = snapshot.map_or_else(reliability, |snapshot| link_state(snapshot.up[index]));
            draw_street(pen, scene, index, band, colours);
        });
        Some(())
    }

    /// A street that has no share is left as a road.
    pub(super) fn paint_shares(&mut self, canvas: (&Painter, &Camera), scene: &Scene, shares: StreetShares<'_>) {
        let colours = theme::colours(canvas.0.ctx());
        self.states.paint(canvas, &scene.loaded.basemap.street_patches, (scene.id, shares.key), |pen, index| {
            if let Some(band) = shares.band(index) {
                draw_street(pen, scene, index, band, colours);
            }
        });
    }

    pub(super) fn paint_voids(&mut self, canvas: (&Painter, &Camera), scene: &Scene, second: usize) -> Option<()> {
        let (basemap, snapshot) = (&scene.loaded.basemap, scene.playback.snapshots.get(second)?);
        let colour = theme::colours(canvas.0.ctx()).void;
        self.voids.paint(canvas, &basemap.street_patches, (scene.id, second), |pen, index| {
            let (street, mut from_m) = (&scene.map().graph.streets[index], None);
            let stroke = Stroke::new(weight(scene, index) * VOID_WIDTH, colour);
            let is_void =
                |sample: usize| sample < street.samples.len() && snapshot.void[basemap.first_samples[index] + sample];
            for sample in (0..street.samples.len()).filter(|&sample| is_void(sample)) {
                let (start_m, end_m) = street.stretch_m(sample);
                let start_m = *from_m.get_or_insert(start_m);
                if !is_void(sample + 1) {
                    pen.line(&street.line.between(start_m, end_m), stroke, false);
                    from_m = None;
                }
            }
        });
        Some(())
    }

    /// Each belief runs beside its street, with a cross where it differs from the link state.
    pub(super) fn paint_beliefs(
        &mut self,
        canvas: (&Painter, &Camera),
        scene: &Scene,
        second: usize,
        [pane, protocol]: [usize; 2],
    ) -> Option<()> {
        let (truth, beliefs) =
            (scene.playback.snapshots.get(second)?, scene.playback.protocols.get(protocol)?.beliefs.get(second)?);
        let (colours, streets) = (theme::colours(canvas.0.ctx()), &scene.map().graph.streets);
        let ([lines, marks], patches, key) =
            (&mut self.beliefs[pane], &scene.loaded.basemap.street_patches, (scene.id, second, protocol));
        lines.paint(canvas, patches, key, |pen, index| {
            if beliefs.known[index] {
                pen.aside = 5.0;
                pen.line(streets[index].line.points(), belief_stroke(beliefs.up[index], colours), !beliefs.up[index]);
            }
        });
        let mut stamp = None;
        marks.paint(canvas, patches, key, |pen, index| {
            if beliefs.known[index] && beliefs.up[index] != truth.up[index] {
                let (line, scale) = (&streets[index].line, pen.camera.line_scale().max(0.55));
                let stamp = stamp.get_or_insert_with(|| pen.cut_stamp(disagreement(Pos2::ZERO, scale, colours)));
                pen.stamp(stamp, line.at(line.length_m() / 2.0).0);
            }
        });
        Some(())
    }
}

pub(super) fn paint_junctions((painter, camera): (&Painter, &Camera), scene: &Scene) {
    if camera.points_per_m() > LEAST_SCALE_OF_JUNCTIONS {
        let (mut pen, visible) = (Pen::new(painter.ctx(), *camera), camera.visible());
        let stamp =
            pen.cut_stamp(junction_marker(theme::colours(painter.ctx())).scaled(camera.line_scale()).at(Pos2::ZERO));
        let junctions = scene.map().graph.junctions.iter().zip(&scene.loaded.basemap.hubs);
        junctions
            .filter(|(junction, hub)| junction.is_crossing() && visible.contains(**hub))
            .for_each(|(_, &hub)| pen.stamp(&stamp, hub));
        painter.add(pen.finish());
    }
}
