//! One piece of work on a thread of its own, and the job that takes a first look at a study.

use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::Instant;

use streetlink_mapdata::InputError;
use streetlink_study::{Inputs, Progress, Study};

use crate::gui::basemap::LoadedMap;
use crate::gui::reference::Reference;
use crate::gui::scene::{Calibrated, Origin, Planned, Scene, THE_STUDY};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum JobKind {
    /// A [first look](Study::first_look) at the study as it is being edited.
    Look,
    /// A first look at another study, which takes its place if that works.
    Try,
    Run,
    /// Of stored results.
    Restore,
    Plan,
    Check,
    Calibrate,
    Export,
}

pub(crate) enum Product {
    Scene(Box<Scene>),
    Plan(Box<Planned>),
    Restored(Box<Restored>),
    Calibration(Box<Calibrated>),
    Files(Files),
    /// With the notes of its reader.
    Reference(Box<Reference>, Vec<String>),
}

pub(crate) struct Restored {
    pub(crate) run: Option<Scene>,
    pub(crate) planned: Option<Planned>,
    /// Why a saved part is missing.
    pub(crate) errors: Vec<InputError>,
}

pub(crate) struct Files {
    /// What to tell the user.
    pub(crate) notice: String,
    pub(crate) warnings: Vec<String>,
    pub(crate) report: Option<std::path::PathBuf>,
}

/// `None` if the job was cancelled.
pub(crate) type JobResult = Result<Option<Product>, InputError>;

pub(crate) struct Job {
    pub(crate) kind: JobKind,
    pub(crate) study: Study,
    pub(crate) started: Instant,
    pub(crate) progress: Arc<Progress>,
    thread: Option<JoinHandle<JobResult>>,
}

impl Job {
    /// What `loaded` and the `earlier` look hold is not made again.
    pub(crate) fn look(kind: JobKind, study: Study, loaded: Option<LoadedMap>, earlier: Option<Arc<Scene>>) -> Self {
        let asked = study.first_look();
        Self::spawn(kind, study, move |progress| look(asked, loaded, earlier.as_deref(), progress))
    }

    pub(crate) fn spawn(
        kind: JobKind,
        study: Study,
        work: impl FnOnce(&Progress) -> JobResult + Send + 'static,
    ) -> Self {
        let progress = Arc::new(Progress::default());
        let shared = progress.clone();
        let thread = std::thread::spawn(move || work(&shared));
        Self { kind, study, started: Instant::now(), progress, thread: Some(thread) }
    }

    pub(crate) fn take_outcome(&mut self) -> Option<JobResult> {
        Some(self.thread.take_if(|thread| thread.is_finished())?.join().unwrap_or_else(|_| Err(crashed())))
    }
}

pub(crate) fn crashed() -> InputError {
    InputError::new("Streetlink", "the work stopped on an internal fault", "Please report it, with the study")
}

impl Drop for Job {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

/// The inputs of a study, with its map.
pub(crate) fn load(
    study: &Study,
    loaded: Option<LoadedMap>,
    earlier: Option<&Inputs>,
) -> Result<(LoadedMap, Inputs), InputError> {
    study.check(THE_STUDY)?;
    let loaded = LoadedMap::of(study, loaded)?;
    let inputs = Inputs::reusing(earlier, study.clone(), loaded.map.clone(), THE_STUDY)?;
    Ok((loaded, inputs))
}

pub(super) fn generated_vehicles(inputs: &Inputs) -> Option<u32> {
    inputs.study.traffic.clone().generated_vehicles().map(|_| inputs.most_vehicles_at_once() as u32)
}

fn look(study: Study, loaded: Option<LoadedMap>, earlier: Option<&Scene>, progress: &Progress) -> JobResult {
    let earlier =
        earlier.and_then(|scene| if let Origin::Look(inputs) = &scene.origin { Some(&**inputs) } else { None });
    let (loaded, inputs) = load(&study, loaded, earlier)?;
    let (vehicles, outcome) = (generated_vehicles(&inputs), streetlink_study::look(&inputs, progress));
    Ok(outcome.map(|outcome| {
        Product::Scene(Scene::new(study, loaded, outcome, vehicles, Origin::Look(inputs.into())).into())
    }))
}
