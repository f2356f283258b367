//! Paints the layers of one map, from the ground up.

use egui::{Painter, Pos2};
use streetlink_report::basemap::Pass;
use streetlink_study::MapSource;

use super::camera::Camera;
use super::ground::Ground;
use super::heard::Heard;
use super::layers::{Layers, Subject};
use super::streets::{self, StreetMeshes};
use super::totals::{self, Cluster, Clusters};
use super::vehicles::{self, VehiclePositions};
use super::{backbone, counts, decisions, hazard, highway, names, replay, tools};
use crate::gui::focus::Focus;
use crate::gui::scene::Scene;

/// At fewer screen points for each metre, the streets' states cover the roads.
const LEAST_SCALE_OF_ROADS: f64 = 0.2;

pub(super) struct Pane {
    pub(super) index: usize,
    pub(super) has_tiles: bool,
    pub(super) pointer: Option<Pos2>,
}

/// All that the layers keep from one frame to the next.
#[derive(Default)]
pub(super) struct Stack {
    ground: Ground,
    streets: StreetMeshes,
    heard: Heard,
    positions: VehiclePositions,
    losses: [Clusters; 2],
    /// Whether the view has too many radio links to draw them all.
    pub(super) lacks_links: bool,
    pub(super) is_far: bool,
}

impl Stack {
    /// Gives the losses under the pointer.
    pub(super) fn paint(
        &mut self,
        canvas: (&Painter, &Camera),
        scene: &Scene,
        layers: &Layers,
        focus: &Focus,
        pane: Pane,
    ) -> Option<Cluster> {
        let (playback, protocol) = (&scene.playback, focus.protocols[pane.index]);
        let (second, journey) = (playback.second_at(focus.timeline.time_s), focus.journey(scene, protocol));
        let subject = Some(layers.subject(scene)).filter(|_| journey.is_none());
        let shown = layers.overlays(scene, subject);
        self.is_far = vehicles::is_far(canvas.1);
        self.positions.move_to(scene, focus.timeline.time_s);

        let faded = |opacity: f32| {
            let mut painter = canvas.0.clone();
            painter.multiply_opacity(opacity);
            painter
        };
        let [base, own, voids] = [layers.opacities.base, layers.opacities.subject, layers.opacities.voids].map(faded);
        let (base, whole, canvas) = ((&base, canvas.1), canvas, (&own, canvas.1));
        if !pane.has_tiles {
            self.ground.paint_passes(base, &scene.loaded, Pass::UNDER_BUILDINGS);
        }
        // The imported buildings are those that block signals, so they stay in sight over tiles.
        self.ground.paint_buildings(base, &scene.loaded);
        if !shown.junctions
            || layers.opacities.subject < 1.0
            || canvas.1.points_per_m() >= LEAST_SCALE_OF_ROADS && !pane.has_tiles
        {
            self.ground.paint_passes(base, &scene.loaded, Pass::OVER_BUILDINGS);
        }
        if let MapSource::Highway(own) = &scene.study.map {
            highway::paint(base, own);
        }
        if shown.voids {
            self.streets.paint_voids((&voids, canvas.1), scene, second);
        }
        tools::paint_halo(whole, scene, focus.selection, second);
        self.lacks_links = shown.links && !self.positions.paint_links(canvas, scene, second);
        match subject {
            Some(Subject::LinkStates | Subject::Beliefs) => _ = self.streets.paint_states(canvas, scene, Some(second)),
            Some(Subject::Reliability) => _ = self.streets.paint_states(canvas, scene, None),
            Some(Subject::Coverage | Subject::Alternatives) => layers
                .shares(scene, focus)
                .into_iter()
                .for_each(|shares| self.streets.paint_shares(canvas, scene, shares)),
            Some(Subject::Heard) => layers.unit.iter().for_each(|&unit| self.heard.paint(canvas, scene, unit)),
            Some(Subject::Load) => totals::paint_load(canvas, totals::load(scene, protocol)),
            Some(Subject::Awareness) => totals::paint_failures(canvas, scene),
            _ => {}
        }
        if shown.junctions {
            streets::paint_junctions(canvas, scene);
        }
        if shown.vehicles {
            self.positions.paint_vehicles((
                &faded(if journey.is_some() { 0.55 } else { 1.0 } * layers.opacities.vehicles),
                canvas.1,
            ));
        }
        if shown.names && !pane.has_tiles {
            names::paint(&scene.loaded.basemap, whole);
        }
        match subject {
            Some(Subject::Beliefs) => _ = self.streets.paint_beliefs(canvas, scene, second, [pane.index, protocol]),
            Some(Subject::Partitions) => _ = self.positions.paint_partitions(canvas, playback, second),
            Some(Subject::Backbone) => {
                _ = playback
                    .protocols
                    .get(protocol)
                    .and_then(|own| backbone::paint(canvas, &self.positions, own, second))
            }
            Some(Subject::Services) => {
                decisions::paint_services(canvas, scene.results_of(focus.alternative), pane.pointer)
            }
            Some(Subject::Counts) => _ = counts::paint(canvas, scene, pane.pointer),
            Some(Subject::Warning) => _ = hazard::paint_spread(canvas, scene, focus, (pane.index, pane.pointer)),
            _ => {}
        }
        if shown.roles {
            let all: Vec<usize> = (0..playback.protocols.len()).collect();
            let protocols = if focus.is_split || journey.is_some() {
                all.get(protocol..=protocol).unwrap_or_default()
            } else {
                &all
            };
            self.positions.paint_roles(canvas, playback, second, protocols);
        }
        journey.into_iter().for_each(|journey| replay::paint_journey(canvas, playback, journey, focus.replayed));
        subject.filter(|subject| *subject == Subject::Losses)?;
        self.losses[pane.index].paint(canvas, (scene, protocol), &layers.hidden_causes, pane.pointer)
    }
}
