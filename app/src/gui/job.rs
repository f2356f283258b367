//! Loading and running, off the UI thread.

use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::Instant;

use streetlink_mapdata::{InputError, MapOptions, StreetMap};
use streetlink_sim::Awareness;
use streetlink_study::{Finished, Inputs, MapSource, Progress, Study};

use super::map::Basemap;

/// What the window shows: a study, its map and its results.
pub(super) struct Scene {
    pub(super) study: Study,
    pub(super) map: Arc<StreetMap>,
    pub(super) basemap: Arc<Basemap>,
    pub(super) finished: Finished,
    /// False for the first look, which surveys one seed and runs no protocol.
    pub(super) is_full_run: bool,
}

impl Scene {
    pub(super) fn loaded_map(&self) -> LoadedMap {
        LoadedMap {
            source: (self.study.map.clone(), self.study.map_options()),
            map: self.map.clone(),
            basemap: self.basemap.clone(),
        }
    }
}

/// A map that need not be read again while the study names the same one.
#[derive(Clone)]
pub(super) struct LoadedMap {
    source: (MapSource, MapOptions),
    pub(super) map: Arc<StreetMap>,
    pub(super) basemap: Arc<Basemap>,
}

impl LoadedMap {
    pub(super) fn of(study: &Study, kept: Option<Self>) -> Result<Self, InputError> {
        let source = (study.map.clone(), study.map_options());
        if let Some(kept) = kept.filter(|kept| kept.source == source) {
            return Ok(kept);
        }
        let map = study.load_map()?;
        Ok(Self { source, basemap: Arc::new(Basemap::new(&map)), map: Arc::new(map) })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Task {
    /// A first look, which surveys one seed and runs no protocol.
    Look,
    Run,
}

/// A scene, or `None` if the job was cancelled.
type Outcome = Result<Option<Scene>, InputError>;

pub(super) struct Job {
    pub(super) task: Task,
    pub(super) study: Study,
    pub(super) started: Instant,
    pub(super) progress: Arc<Progress>,
    thread: Option<JoinHandle<Outcome>>,
}

impl Job {
    pub(super) fn start(task: Task, study: Study, loaded: Option<LoadedMap>) -> Self {
        let progress = Arc::new(Progress::default());
        let shared = progress.clone();
        Self {
            task,
            study: study.clone(),
            started: Instant::now(),
            progress,
            thread: Some(std::thread::spawn(move || work(task, study, loaded, &shared))),
        }
    }

    pub(super) fn take_outcome(&mut self) -> Option<Outcome> {
        Some(self.thread.take_if(|thread| thread.is_finished())?.join().unwrap_or_else(|_| Err(crashed())))
    }
}

pub(super) fn crashed() -> InputError {
    InputError::new("Streetlink", "the work stopped on an internal fault", "Please report it, with the study")
}

impl Drop for Job {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

fn work(task: Task, mut study: Study, loaded: Option<LoadedMap>, progress: &Progress) -> Outcome {
    let LoadedMap { map, basemap, .. } = LoadedMap::of(&study, loaded)?;
    let is_full_run = task == Task::Run;
    let first_look = Study { seeds: 1, protocols: Vec::new(), awareness: Awareness::Off, ..study.clone() };
    let inputs = Inputs::on_map(if is_full_run { study.clone() } else { first_look }, map.clone(), "The study")?;
    study.traffic = inputs.study.traffic.clone();
    Ok(streetlink_study::run(&inputs, None, progress).map(|finished| Scene {
        study,
        map,
        basemap,
        finished,
        is_full_run,
    }))
}
