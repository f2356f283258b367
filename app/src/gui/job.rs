//! Loading and running, off the UI thread.

use std::path::PathBuf;
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::Instant;

use streetlink_mapdata::{InputError, StreetMap};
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

pub(super) enum Task {
    /// A first look at the study as it is.
    Look,
    /// A first look at a study, or at a map or a trace put into the present one.
    Open(PathBuf),
    Run,
}

/// A scene, or `None` if the job was cancelled.
type Outcome = Result<Option<Scene>, InputError>;
type LoadedMap = (MapSource, Arc<StreetMap>, Arc<Basemap>);

pub(super) struct Job {
    pub(super) is_run: bool,
    pub(super) started: Instant,
    pub(super) progress: Arc<Progress>,
    thread: Option<JoinHandle<Outcome>>,
}

impl Job {
    pub(super) fn start(task: Task, study: Study, shown: Option<&Scene>) -> Self {
        // A file that is opened again may have changed, so only other tasks keep the map.
        let kept = shown.filter(|_| !matches!(task, Task::Open(_)));
        let loaded = kept.map(|scene| (scene.study.map.clone(), scene.map.clone(), scene.basemap.clone()));
        let (is_run, progress) = (matches!(task, Task::Run), Arc::new(Progress::default()));
        let shared = progress.clone();
        Self {
            is_run,
            started: Instant::now(),
            progress,
            thread: Some(std::thread::spawn(move || work(&task, study, loaded, &shared))),
        }
    }

    pub(super) fn take_outcome(&mut self) -> Option<Outcome> {
        let crashed = |_| {
            Err(InputError::new(
                "Streetlink",
                "the work stopped on an internal fault",
                "Please report it, with the study",
            ))
        };
        Some(self.thread.take_if(|thread| thread.is_finished())?.join().unwrap_or_else(crashed))
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

fn work(task: &Task, mut study: Study, loaded: Option<LoadedMap>, progress: &Progress) -> Outcome {
    if let Task::Open(file) = task {
        study = study.with_file(file)?;
    }
    let (map, basemap) = match loaded.filter(|(source, ..)| *source == study.map) {
        Some((_, map, basemap)) => (map, basemap),
        None => {
            let map = study.map.load()?;
            let basemap = Basemap::new(&map);
            (Arc::new(map), Arc::new(basemap))
        }
    };
    let is_full_run = matches!(task, Task::Run);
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
