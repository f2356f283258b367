//! Stores each run as it finishes, so that a study can go on after an interruption, or be split over machines.
//!
//! A stored *run* is one seed of a study, or of one point of its sweep. Until all its protocols have finished, each one
//! that has is stored as a *part*. A *stage* is a finished step of a plan. A *manifest* beside them says which study and inputs they belong to.

mod manifest;
mod merge;

use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use serde::Serialize;
use serde::de::DeserializeOwned;
use streetlink_mapdata::InputError;
use streetlink_sim::Books;

use self::manifest::Manifest;
pub use self::manifest::Shard;
pub use self::merge::merge;
use crate::atomic_write::{is_partial, write_whole};
use crate::run::runner::{self, Task};
use crate::run::seed::{self, Checkpoints};
pub use crate::storage::store::RUNS_FOLDER;
use crate::storage::store::files_in;
use crate::summary::SeedOutcome;
use crate::{Inputs, Playback, Progress, Results, on_threads};

const KEPT: std::time::Duration = std::time::Duration::from_secs(30 * 86_400);
const RUN_ENDING: &str = ".json.gz";

pub struct Journal<'a> {
    inputs: &'a Inputs,
    folder: PathBuf,
    manifest: Manifest,
    /// Its own, and then those of the other manifests of the same study in the folder.
    fingerprints: Vec<String>,
    /// The manifests of other studies, none of which finished a run.
    outdated: Vec<PathBuf>,
    /// Whether runs of an earlier release are stored.
    has_earlier_build: bool,
    /// The first write that failed.
    fault: Mutex<Option<io::Error>>,
    damaged: Mutex<Vec<PathBuf>>,
}

/// The stored parts of one run.
struct Parts<'a> {
    journal: &'a Journal<'a>,
    task: usize,
    progress: &'a Progress,
}

impl Checkpoints for Parts<'_> {
    fn load_or_run(&self, protocol: usize, run: &dyn Fn() -> Option<Books>, skip: &dyn Fn() -> bool) -> Option<Books> {
        self.journal.load_or_run(&part_file(&self.journal.folder, self.task, protocol), self.progress, run, skip)
    }
}

impl<'a> Journal<'a> {
    /// Refuses a folder that holds runs of another study or of other inputs. It writes nothing.
    pub fn open(out: &Path, inputs: &'a Inputs, shard: Option<Shard>) -> Result<Self, InputError> {
        let (folder, mut manifest) = (out.join(RUNS_FOLDER), Manifest::of(inputs, shard));
        let (others, has_runs) = (Manifest::all_in(&folder)?, !files_in(&folder, is_run).is_empty());
        if let Some(difference) = others.iter().find_map(|(_, other)| other.difference(&manifest)).filter(|_| has_runs)
        {
            let remedy = format!(
                "Repeat the command that made them, choose another folder, or delete {} to start afresh",
                folder.display()
            );
            let problem = format!("it holds runs that were made {difference}, and they cannot be mixed with these");
            return Err(InputError::new(out.display(), problem, remedy));
        }
        let has_earlier_build = has_runs && others.iter().any(|(_, other)| other.is_of_earlier_release());
        // The manifest is written anew, and must go on saying that an earlier release made some of its runs.
        let is_continued = |other: &&Manifest| has_runs && other.shard == shard && other.is_of_earlier_release();
        if let Some(earlier) = others.iter().map(|(_, other)| other).find(is_continued) {
            manifest.continue_from(earlier);
        }
        let (outdated, alike): (Vec<_>, Vec<_>) =
            others.into_iter().partition(|(_, other)| other.difference(&manifest).is_some());
        let fingerprints =
            [&manifest].into_iter().chain(alike.iter().map(|(_, other)| other)).map(Manifest::fingerprint).collect();
        let (outdated, (fault, damaged)) = (outdated.into_iter().map(|(file, _)| file).collect(), Default::default());
        Ok(Self { inputs, folder, manifest, fingerprints, outdated, has_earlier_build, fault, damaged })
    }

    /// In a folder of its own under `root`, which the same study finds again. Those of others are removed after a month.
    pub fn under(root: &Path, inputs: &'a Inputs) -> Result<Self, InputError> {
        for folder in files_in(root, |name| name.len() == 16).into_iter().map(|folder| folder.join(RUNS_FOLDER)) {
            if folder
                .metadata()
                .and_then(|found| found.modified())
                .is_ok_and(|time| time.elapsed().is_ok_and(|age| age > KEPT))
            {
                let _ = fs::remove_dir_all(&folder);
            }
            folder.parent().into_iter().for_each(|empty| _ = fs::remove_dir(empty));
        }
        Self::open(&root.join(Manifest::of(inputs, None).key()), inputs, None)
    }

    /// It holds nothing but what the journal stores.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Of the study, or of the shard alone.
    fn tasks(&self) -> Vec<Task<'a>> {
        let all = runner::tasks(self.inputs);
        self.manifest.shard.map(|shard| shard.tasks(all.len()).map(|number| all[number]).collect()).unwrap_or(all)
    }

    /// Whether any of its runs is of these inputs.
    pub fn has_runs_of(&self, inputs: &Inputs) -> bool {
        self.tasks().iter().any(|task| std::ptr::eq(task.inputs, inputs))
    }

    /// The name of the stage that is the plan of the alternative at this index.
    pub fn alternative_stage(index: usize) -> String {
        format!("alternative-{}", index + 1)
    }

    pub fn stored_stages(&self) -> usize {
        files_in(&self.folder, is_stage).len()
    }

    /// Gives what was stored under this name, or else does the `work` and stores that. `None` if it is cancelled.
    pub fn stage<T: Serialize + DeserializeOwned>(
        &self,
        name: &str,
        progress: &Progress,
        work: impl FnOnce() -> Result<Option<T>, InputError>,
    ) -> Result<Option<T>, InputError> {
        let unwritable = |error| {
            InputError::new(
                self.folder.display(),
                format!("cannot write into this folder: {error}"),
                "Make room there and repeat the command",
            )
        };
        self.announce().map_err(unwritable)?;
        let mut failure = None;
        let run = || work().map_err(|error| failure = Some(error)).ok().flatten();
        let value = self.load_or_run(&stage_file(&self.folder, name), progress, run, || true);
        let fault = self.fault.lock().unwrap_or_else(PoisonError::into_inner).take();
        failure.or(fault.map(unwritable)).map_or(Ok(value), Err)
    }

    /// The runs of the study or the shard that are stored, and all of them.
    pub fn stored(&self) -> [usize; 2] {
        let tasks = self.tasks();
        [tasks.iter().filter(|task| self.has_run(task)).count(), tasks.len()]
    }

    fn has_run(&self, task: &Task<'_>) -> bool {
        run_file(&self.folder, task.number).is_file()
    }

    /// The finished protocols of those runs that are not stored whole.
    pub fn stored_parts(&self) -> usize {
        let parts = |task: &Task<'_>| {
            let is_stored = |part: &usize| part_file(&self.folder, task.number, *part).is_file();
            (0..seed::parts(task.inputs)).filter(is_stored).count()
        };
        self.tasks().iter().filter(|task| !self.has_run(task)).map(parts).sum()
    }

    /// Runs what is not yet stored, and gives the results unless this is a shard or is cancelled. The first run that cannot be
    /// stored stops the others.
    pub fn run(&self, jobs: Option<usize>, progress: &Progress) -> io::Result<Option<Results>> {
        Ok(self.run_all(jobs, false, progress)?.map(|(results, _)| results))
    }

    /// As [`Self::run`] on all cores, with a recording. That is never stored, so the first seed is always run.
    pub fn run_recorded(&self, progress: &Progress) -> io::Result<Option<(Results, Playback)>> {
        Ok(self.run_all(None, true, progress)?.and_then(|(results, playback)| Some((results, playback?))))
    }

    fn run_all(
        &self,
        jobs: Option<usize>,
        is_recorded: bool,
        progress: &Progress,
    ) -> io::Result<Option<(Results, Option<Playback>)>> {
        self.announce().map_err(|error| self.unwritable(&error))?;
        let worker = |task: Task<'_>| {
            let done = if is_recorded && task.number == 0 {
                task.run(true, None, progress)
            } else {
                self.work(task, progress)
            };
            done.iter().filter(|_| is_recorded).for_each(|(outcome, _)| task.report(outcome, progress));
            done
        };
        let tasks = self.tasks();
        runner::begin(&tasks, progress);
        let results = on_threads(jobs, || match self.manifest.shard {
            Some(_) => runner::work_through(&tasks, &worker, drop).and(None),
            None => runner::gather(self.inputs, &worker),
        });
        let fault = self.fault.lock().unwrap_or_else(PoisonError::into_inner).take();
        fault.map_or(Ok(results), |error| Err(self.unwritable(&error)))
    }

    /// Of the stored runs that could not be read and were run again, and of those that an earlier release stored.
    pub fn warnings(&self) -> Vec<String> {
        let damaged = self.damaged.lock().unwrap_or_else(PoisonError::into_inner);
        let earlier = self.has_earlier_build.then(|| {
            format!(
                "The runs that were stored in {} are of an earlier build of Streetlink, which may have simulated otherwise. \
                 For figures of this build alone, run the study into another folder.",
                self.folder.display()
            )
        });
        let again = |file: &PathBuf| format!("{} was damaged or of another study, and was run again.", file.display());
        damaged.iter().map(again).chain(earlier).collect()
    }

    /// Call this once the results are stored. The runs of shards stay.
    pub fn clear(self) {
        if Manifest::all_in(&self.folder).is_ok_and(|all| all.iter().all(|(_, manifest)| manifest.shard.is_none())) {
            let runs = files_in(&self.folder, |name| is_run(name) || is_partial(name));
            runs.into_iter()
                .chain([self.folder.join(self.manifest.file_name())])
                .for_each(|file| _ = fs::remove_file(file));
            let _ = fs::remove_dir(&self.folder);
        }
    }

    /// The same for a plan, which leaves any runs as they are.
    pub fn clear_stages(self) {
        let is_of_the_plan = |name: &str| is_stage(name) && !name.starts_with("stage-alternative");
        files_in(&self.folder, is_of_the_plan).into_iter().for_each(|file| _ = fs::remove_file(file));
        if files_in(&self.folder, is_run).is_empty() {
            self.clear();
        }
    }

    fn announce(&self) -> io::Result<()> {
        fs::create_dir_all(&self.folder)?;
        self.outdated.iter().for_each(|file| _ = fs::remove_file(file));
        write_whole(&self.folder.join(self.manifest.file_name()), &serde_json::to_vec_pretty(&self.manifest)?)
    }

    fn unwritable(&self, error: &io::Error) -> io::Error {
        let ([stored, all], folder) = (self.stored(), self.folder.display());
        let remedy = "Make room there and repeat the command, which goes on from them";
        io::Error::other(format!("cannot write into {folder}: {error}. {stored} of {all} runs are stored. {remedy}."))
    }

    fn work(&self, task: Task<'_>, progress: &Progress) -> Option<(SeedOutcome, Option<Playback>)> {
        let run = || Some(task.run(false, Some(&Parts { journal: self, task: task.number, progress }), progress)?.0);
        let skip = || progress.skip(seed::work(task.inputs));
        let outcome: SeedOutcome = self.load_or_run(&run_file(&self.folder, task.number), progress, run, skip)?;
        (0..seed::parts(task.inputs)).for_each(|part| _ = fs::remove_file(part_file(&self.folder, task.number, part)));
        Some((outcome, None))
    }

    fn load_or_run<T: Serialize + DeserializeOwned>(
        &self,
        file: &Path,
        progress: &Progress,
        run: impl FnOnce() -> Option<T>,
        skip: impl FnOnce() -> bool,
    ) -> Option<T> {
        match read(file, &self.fingerprints) {
            Ok(value) => return skip().then_some(value),
            Err(error) if error.kind() == io::ErrorKind::NotFound => {}
            Err(_) => self.damaged.lock().unwrap_or_else(PoisonError::into_inner).push(file.to_owned()),
        }
        let value = run()?;
        // Another window that ran the same study may have cleared the folder.
        if let Err(error) = fs::create_dir_all(&self.folder).and_then(|()| write(file, &self.fingerprints[0], &value)) {
            self.fault.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(error);
            progress.cancel();
            return None;
        }
        Some(value)
    }
}

fn run_file(folder: &Path, task: usize) -> PathBuf {
    folder.join(format!("run-{}{RUN_ENDING}", task + 1))
}

fn part_file(folder: &Path, task: usize, part: usize) -> PathBuf {
    folder.join(format!("run-{}-part-{}{RUN_ENDING}", task + 1, part + 1))
}

fn stage_file(folder: &Path, name: &str) -> PathBuf {
    folder.join(format!("stage-{name}{RUN_ENDING}"))
}

fn is_stage(name: &str) -> bool {
    name.starts_with("stage-") && name.ends_with(RUN_ENDING)
}

fn is_run(name: &str) -> bool {
    let numbers = name.strip_prefix("run-").and_then(|rest| rest.strip_suffix(RUN_ENDING));
    is_stage(name)
        || numbers.is_some_and(|numbers| numbers.split("-part-").all(|number| number.parse::<usize>().is_ok()))
}

/// The checksum of gzip shows any damage.
fn read<T: DeserializeOwned>(file: &Path, fingerprints: &[String]) -> io::Result<T> {
    let mut json = Vec::new();
    GzDecoder::new(fs::File::open(file)?).read_to_end(&mut json)?;
    let (own, value): (String, T) = serde_json::from_slice(&json)?;
    if fingerprints.contains(&own) { Ok(value) } else { Err(io::Error::other("it is of another study")) }
}

fn write(file: &Path, fingerprint: &str, value: &impl Serialize) -> io::Result<()> {
    let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
    packer.write_all(&serde_json::to_vec(&(fingerprint, value))?)?;
    write_whole(file, &packer.finish()?)
}
