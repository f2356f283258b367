//! The layer that shows where one roadside unit is heard.

use std::thread::JoinHandle;
use std::time::Duration;

use egui::Painter;
use streetlink_report::palette::{RELIABILITY_BANDS, band_of};

use super::camera::Camera;
use super::mesh_cache::MeshCache;
use super::streets;
use crate::gui::scene::Scene;
use crate::gui::theme;

/// A street that gets a smaller share of the messages is left as a road.
const LEAST_SHARE: f64 = 0.01;

/// The scene and the unit.
type Key = (u64, usize);

#[derive(Default)]
pub(super) struct Heard {
    /// The share of the messages at each sample of every street.
    known: Option<(Key, Vec<f64>)>,
    pending: Option<JoinHandle<(Key, Vec<f64>)>>,
    meshes: MeshCache,
}

impl Heard {
    /// The shares are worked out off the UI thread, and nothing is painted until they are known.
    pub(super) fn paint(&mut self, canvas: (&Painter, &Camera), scene: &Scene, unit: usize) {
        let key = (scene.id, unit);
        if let Some(thread) = self.pending.take_if(|thread| thread.is_finished()) {
            self.known = thread.join().ok();
        }
        let Some((_, shares)) = self.known.as_ref().filter(|(own, _)| *own == key) else {
            self.pending = self.pending.take().or_else(|| work_out(scene, unit));
            self.pending.iter().for_each(|_| canvas.0.ctx().request_repaint_after(Duration::from_millis(20)));
            return;
        };
        let (basemap, colours) = (&scene.loaded.basemap, theme::colours(canvas.0.ctx()));
        self.meshes.paint(canvas, &basemap.street_patches, key, |pen, index| {
            let street = &scene.map().graph.streets[index];
            let band = |&share: &f64| (share >= LEAST_SHARE).then(|| band_of(share));
            let (own, mut first) = (&shares[basemap.first_samples[index]..][..street.samples.len()], 0);
            for alike in own.chunk_by(|one, next| band(one) == band(next)) {
                if let Some(band) = band(&alike[0]).map(|band| &RELIABILITY_BANDS[band]) {
                    let line =
                        street.line.between(street.stretch_m(first).0, street.stretch_m(first + alike.len() - 1).1);
                    pen.line(&line, streets::stroke(band, colours), band.dashed);
                }
                first += alike.len();
            }
        });
    }
}

fn work_out(scene: &Scene, index: usize) -> Option<JoinHandle<(Key, Vec<f64>)>> {
    let (study, links, key) = (&scene.study, scene.playback.links.clone(), (scene.id, index));
    let unit = study.roadside.units.get(index)?;
    let (from, antenna) = (unit.at.on(scene.map())?, study.unit_antenna(unit.height_m));
    let more_db = unit.tx_power_dbm.unwrap_or(study.unit_power_dbm()) - study.radio.tx_power_dbm;
    Some(std::thread::spawn(move || {
        let samples = links.map().graph.streets.iter().flat_map(|street| &street.samples);
        (key, links.heard_at(from, antenna, more_db, samples.map(|sample| sample.place)))
    }))
}
