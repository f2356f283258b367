//! Loading and running, off the UI thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread::JoinHandle;
use std::time::{Instant, SystemTime};

use streetlink_mapdata::{InputError, MapOptions, StreetMap};
use streetlink_study::{Inputs, MapSource, Playback, Progress, Results, Study, Traffic};

use super::map::Basemap;
use super::planning::Planned;

/// What messages call the study that is being edited.
pub(super) const THE_STUDY: &str = "The study";

/// What the window shows: a study, its map and its results.
pub(super) struct Scene {
    /// No other scene has the same.
    pub(super) id: u64,
    pub(super) study: Study,
    pub(super) loaded: LoadedMap,
    pub(super) results: Results,
    pub(super) playback: Playback,
    /// The number of generated vehicles, also where the study leaves it to the map.
    pub(super) vehicles: Option<u32>,
    pub(super) origin: Origin,
}

pub(super) enum Origin {
    /// With its inputs, for the next look to start from.
    Look(Box<Inputs>),
    Run,
    /// Results from a file. They have no recording of their protocols.
    Stored,
    /// Stored results whose inputs are missing or have changed, with the sentence that says so. The scene has no map.
    Detached(String),
}

impl Scene {
    pub(super) fn map(&self) -> &Arc<StreetMap> {
        &self.loaded.map
    }

    pub(super) fn is_full_run(&self) -> bool {
        !matches!(self.origin, Origin::Look(_))
    }

    /// What to say of something that takes a recording, if that is why there is none.
    pub(super) fn unrecorded(&self) -> Option<&'static str> {
        matches!(self.origin, Origin::Stored).then_some("Stored results hold no recording. Press Run to make one.")
    }
}

pub(super) fn fresh_id() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// A map that need not be read again while the study names the same one.
#[derive(Clone)]
pub(super) struct LoadedMap {
    /// With the time at which its file was last changed.
    source: (MapSource, MapOptions, Option<SystemTime>),
    pub(super) map: Arc<StreetMap>,
    pub(super) basemap: Arc<Basemap>,
}

impl LoadedMap {
    pub(super) fn of(study: &Study, kept: Option<Self>) -> Result<Self, InputError> {
        let changed = if let MapSource::File(file) = &study.map {
            file.metadata().and_then(|found| found.modified()).ok()
        } else {
            None
        };
        let source = (study.map.clone(), study.map_options(), changed);
        if let Some(kept) = kept.filter(|kept| kept.source == source) {
            return Ok(kept);
        }
        let map = study.load_map()?;
        Ok(Self { source, basemap: Arc::new(Basemap::new(&map)), map: Arc::new(map) })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Task {
    /// A [first look](Study::first_look) at the study as it is being edited.
    Look,
    /// A first look at another study, which takes its place if that works.
    Try,
    Run,
    /// Of stored results.
    Restore,
    Plan,
    Check,
    Export,
}

pub(super) enum Product {
    Scene(Box<Scene>),
    Plan(Box<Planned>),
    Files(Files),
}

pub(super) struct Files {
    /// What to tell the user.
    pub(super) notice: String,
    pub(super) warnings: Vec<String>,
    pub(super) report: Option<std::path::PathBuf>,
}

/// `None` if the job was cancelled.
pub(super) type Outcome = Result<Option<Product>, InputError>;

pub(super) struct Job {
    pub(super) task: Task,
    pub(super) study: Study,
    pub(super) started: Instant,
    pub(super) progress: Arc<Progress>,
    thread: Option<JoinHandle<Outcome>>,
}

impl Job {
    /// What `loaded` and the `earlier` look hold is not made again.
    pub(super) fn start(task: Task, study: Study, loaded: Option<LoadedMap>, earlier: Option<Arc<Scene>>) -> Self {
        let asked = if task == Task::Run { study.clone() } else { study.first_look() };
        Self::spawn(task, study, move |progress| scene(task, asked, loaded, earlier.as_deref(), progress))
    }

    pub(super) fn spawn(task: Task, study: Study, work: impl FnOnce(&Progress) -> Outcome + Send + 'static) -> Self {
        let progress = Arc::new(Progress::default());
        let shared = progress.clone();
        let thread = std::thread::spawn(move || work(&shared));
        Self { task, study, started: Instant::now(), progress, thread: Some(thread) }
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

/// The inputs of a study, with its map.
pub(super) fn load(
    study: &Study,
    loaded: Option<LoadedMap>,
    earlier: Option<&Inputs>,
) -> Result<(LoadedMap, Inputs), InputError> {
    study.check(THE_STUDY)?;
    let loaded = LoadedMap::of(study, loaded)?;
    let inputs = Inputs::reusing(earlier, study.clone(), loaded.map.clone(), THE_STUDY)?;
    Ok((loaded, inputs))
}

fn scene(task: Task, study: Study, loaded: Option<LoadedMap>, earlier: Option<&Scene>, progress: &Progress) -> Outcome {
    let earlier =
        earlier.and_then(|scene| if let Origin::Look(inputs) = &scene.origin { Some(&**inputs) } else { None });
    let (loaded, inputs) = load(&study, loaded, earlier)?;
    let vehicles = if let Traffic::Generated { vehicles, .. } = inputs.study.traffic { vehicles } else { None };
    let simulate = if task == Task::Run { streetlink_study::watch } else { streetlink_study::look };
    let Some((results, playback)) = simulate(&inputs, progress) else { return Ok(None) };
    let origin = if task == Task::Run { Origin::Run } else { Origin::Look(inputs.into()) };
    Ok(Some(Product::Scene(Scene { id: fresh_id(), study, loaded, results, playback, vehicles, origin }.into())))
}
