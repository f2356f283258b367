//! The map in the middle of the window, with the choice of layers above it and their legend below.

mod basemap;
mod camera;
mod legend;
mod overlays;
mod pen;
mod sketch;
mod viewport;

use egui::{Panel, Response, Ui};
use streetlink_mapdata::geometry::distance_to_segment;
use streetlink_mapdata::{Bounds, Point};
use streetlink_report::format::{distance, percent};
use streetlink_sim::Snapshot;

pub(super) use self::basemap::{Basemap, GROUND};
use self::camera::Camera;
pub(super) use self::sketch::sketch_ui;
pub(super) use self::viewport::Viewport;
use super::job::Scene;
use super::theme;

/// How near to a street the pointer must be to ask about it, in screen points.
const HOVER_REACH: f64 = 7.0;

#[derive(Clone, Copy, PartialEq, Eq)]
enum StreetLayer {
    LinkStates,
    Reliability,
    /// The link states, and beside them the beliefs of the protocol with this index.
    Beliefs(usize),
}

#[derive(Clone, Copy)]
struct Shown {
    streets: StreetLayer,
    voids: bool,
    vehicles: bool,
}

pub(super) struct MapView {
    shown: Shown,
    viewport: Viewport,
}

impl Default for MapView {
    fn default() -> Self {
        let shown = Shown { streets: StreetLayer::LinkStates, voids: true, vehicles: true };
        Self { shown, viewport: Viewport::default() }
    }
}

impl MapView {
    pub(super) fn fit_next_frame(&mut self) {
        self.viewport.fit_next_frame();
    }

    pub(super) fn map_ui(&mut self, ui: &mut Ui, scene: &Scene, time_s: f64) {
        Panel::top("layers").frame(theme::panel()).resizable(false).show(ui, |ui| self.layers_ui(ui, scene));
        Panel::bottom("legend")
            .frame(theme::panel())
            .resizable(false)
            .show(ui, |ui| legend::legend_ui(ui, self.shown, scene));
        let content_ui =
            |ui: &Ui, response: &Response, camera: &Camera| scene_ui(ui, response, camera, scene, self.shown, time_s);
        self.viewport.show(ui, scene.map.projection.as_ref(), || extent(scene), content_ui);
    }

    fn layers_ui(&mut self, ui: &mut Ui, scene: &Scene) {
        let protocols = scene.finished.results.protocols.iter().zip(&scene.finished.playback.beliefs).enumerate();
        let believers: Vec<_> = protocols
            .filter(|(_, (_, beliefs))| beliefs.is_some())
            .map(|(index, (result, _))| (StreetLayer::Beliefs(index), &result.label))
            .collect();
        if matches!(self.shown.streets, StreetLayer::Beliefs(_))
            && believers.iter().all(|(layer, _)| *layer != self.shown.streets)
        {
            self.shown.streets = StreetLayer::LinkStates;
        }
        ui.horizontal_wrapped(|ui| {
            if scene.map.has_streets() {
                ui.radio_value(&mut self.shown.streets, StreetLayer::LinkStates, "Link states").on_hover_text(
                    "A street is up while one group of linked vehicles is in radio contact with all of it.",
                );
                ui.radio_value(&mut self.shown.streets, StreetLayer::Reliability, "Reliability")
                    .on_hover_text("The share of the measured time that each street is up.");
                for (layer, label) in believers {
                    ui.radio_value(&mut self.shown.streets, layer, format!("{label} beliefs")).on_hover_text(
                        "What most of the protocol's vehicles believe of each street, beside its true link state.",
                    );
                }
                ui.separator();
                ui.checkbox(&mut self.shown.voids, "Voids")
                    .on_hover_text("Stretches of street that no equipped vehicle reaches.");
            }
            ui.checkbox(&mut self.shown.vehicles, "Vehicles").on_hover_text("The traffic of the first seed.");
        });
    }
}

/// The streets, or on a plane the traffic.
fn extent(scene: &Scene) -> Bounds {
    let fixes = || scene.finished.playback.tracks.iter().flat_map(|track| track.fixes()).map(|fix| fix.place.position);
    scene.map.bounds().or_else(|| Bounds::of(fixes())).unwrap_or(Bounds { min: Point::ZERO, max: Point::ZERO })
}

fn scene_ui(ui: &Ui, response: &Response, camera: &Camera, scene: &Scene, shown: Shown, time_s: f64) {
    let (painter, playback) = (&ui.painter().with_clip_rect(camera.rect), &scene.finished.playback);
    let snapshot = playback.snapshots.get(time_s as usize).or(playback.snapshots.last());
    if let Some(snapshot) = snapshot.filter(|_| shown.voids) {
        overlays::paint_voids(painter, camera, &scene.map, snapshot);
    }
    scene.basemap.paint(painter, camera, &scene.map);
    match (shown.streets, snapshot, &scene.finished.results.layers) {
        (StreetLayer::LinkStates | StreetLayer::Beliefs(_), Some(snapshot), _) => {
            overlays::paint_link_states(painter, camera, &scene.map, snapshot)
        }
        (StreetLayer::Reliability, _, Some(layers)) => overlays::paint_reliability(painter, camera, &scene.map, layers),
        _ => {}
    }
    if shown.vehicles {
        // Vehicles that would stand bumper to bumper on the screen shrink, or they would hide the streets.
        let setup = &scene.finished.results.setup;
        let spacing = 1000.0 * setup.map.street_km * camera.points_per_m() / setup.vehicles;
        let scale = if scene.map.has_streets() && spacing < 9.0 { 0.55 } else { camera.line_scale().max(0.8) };
        overlays::paint_vehicles(painter, camera, playback, time_s, scale);
    }
    if let (StreetLayer::Beliefs(protocol), Some(snapshot)) = (shown.streets, snapshot)
        && let Some(beliefs) =
            playback.beliefs[protocol].as_ref().and_then(|seconds| seconds.get(time_s as usize).or(seconds.last()))
    {
        overlays::paint_beliefs(painter, camera, &scene.map, snapshot, beliefs);
    }
    legend::paint_scale_and_credit(painter, camera, scene.map.is_from_osm);
    if let Some(pointer) = response.hover_pos().filter(|_| !response.dragged()) {
        street_tooltip_ui(
            response,
            scene,
            snapshot,
            camera.map_from_screen(pointer),
            HOVER_REACH / camera.points_per_m(),
        );
    }
}

fn street_tooltip_ui(
    response: &Response,
    scene: &Scene,
    snapshot: Option<&Snapshot>,
    pointer: Point,
    reach_m: f64,
) -> Option<()> {
    let segments = scene
        .map
        .graph
        .streets
        .iter()
        .enumerate()
        .flat_map(|(index, street)| street.line.segments().map(move |segment| (index, segment)));
    let distances = segments.map(|(index, segment)| (index, distance_to_segment(pointer, segment)));
    let (index, _) =
        distances.filter(|(_, distance_m)| *distance_m <= reach_m).min_by(|one, other| one.1.total_cmp(&other.1))?;
    let (street, is_up) = (&scene.finished.results.layers.as_ref()?.streets[index], snapshot?.up[index]);
    response.clone().on_hover_ui_at_pointer(|ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        theme::title_ui(ui, street.name.as_deref().unwrap_or("Unnamed street"));
        ui.label(format!("{} long, {} now", distance(street.length_m), if is_up { "up" } else { "down" }));
        ui.label(format!("Up {} of the time", percent(street.reliability)));
        if let Some(mean_s) = street.mean_outage_s.filter(|_| street.reliability > 0.0) {
            ui.label(format!("Outages last {mean_s:.0} s on average, {} s at most", street.longest_outage_s));
        }
        if street.length_m > 1000.0 {
            theme::note_ui(ui, "One gap anywhere takes the whole length down.");
        }
    });
    Some(())
}
