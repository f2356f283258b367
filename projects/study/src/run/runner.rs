//! Runs the seeds of a study, of its sweep and of its alternatives in parallel, and sums them up.

use std::iter::Peekable;
use std::slice::Chunks;

use rayon::prelude::*;

use super::seed::{self, Checkpoints};
use crate::summary::{SeedOutcome, Summary, alternatives, sweep};
use crate::{Inputs, Playback, Progress, Results, Study};

/// Seeds are run in batches of this many for each thread, which bounds memory however many there are.
const SEEDS_PER_THREAD: usize = 4;

/// One seed of a study, or of one point of its sweep.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    /// Its place among [`tasks`], from 0.
    pub(crate) number: usize,
    pub(crate) inputs: &'a Inputs,
    pub(crate) seed: u32,
    /// For a point of a sweep: the study that is swept, and the value.
    swept: Swept<'a>,
}

type Swept<'a> = Option<(&'a Study, f64)>;

/// Runs a task or fetches its outcome. `None` ends the study.
pub(crate) type Worker<'a> = &'a (dyn Fn(Task<'_>) -> Option<(SeedOutcome, Option<Playback>)> + Sync);

/// Runs a study on `jobs` threads, or on all cores. The results do not depend on that number. `None` if cancelled.
///
/// The units of its alternatives must have been planned, by `streetlink_planner::plan_alternatives`.
pub fn run(inputs: &Inputs, jobs: Option<usize>, progress: &Progress) -> Option<Results> {
    begin(&tasks(inputs), progress);
    Some(on_threads(jobs, || gather(inputs, &|task| task.run(false, None, progress)))?.0)
}

/// As [`run`] on all cores, with the same results and a recording.
pub fn run_recorded(inputs: &Inputs, progress: &Progress) -> Option<(Results, Playback)> {
    begin(&tasks(inputs), progress);
    let worker = |task: Task<'_>| task.run(true, None, progress).inspect(|(outcome, _)| task.report(outcome, progress));
    let (results, playback) = on_threads(None, || gather(inputs, &worker))?;
    Some((results, playback?))
}

/// As [`run_recorded`], for a [first look](crate::Study::first_look): without the sweep and the checksums of the inputs.
pub fn look(inputs: &Inputs, progress: &Progress) -> Option<(Results, Playback)> {
    let own = &tasks(inputs)[..inputs.study.seeds as usize];
    begin(own, progress);
    let (summary, playback) = on_threads(None, || sum(inputs, own, &|task| task.run(true, None, progress)))?;
    Some((summary.finish(), playback?))
}

/// A pool of its own, so that a short study does not queue behind a long one.
pub fn on_threads<T: Send>(jobs: Option<usize>, work: impl FnOnce() -> T + Send) -> T {
    match rayon::ThreadPoolBuilder::new().num_threads(jobs.unwrap_or(0)).build() {
        Ok(pool) => pool.install(work),
        Err(_) => work(),
    }
}

impl Task<'_> {
    /// Only the first is ever recorded.
    pub(crate) fn run(
        self,
        is_recorded: bool,
        checkpoints: Option<&dyn Checkpoints>,
        progress: &Progress,
    ) -> Option<(SeedOutcome, Option<Playback>)> {
        seed::run(self.inputs, self.seed, is_recorded && self.number == 0, checkpoints, progress)
    }

    /// Adds its outcome to the [figures so far](Progress::interim).
    pub(crate) fn report(self, outcome: &SeedOutcome, progress: &Progress) {
        let study = &self.inputs.study;
        let name = self.swept.and_then(|(whole, value)| {
            let is_without_units = study.roadside.units.is_empty() && !whole.roadside.units.is_empty();
            let value = whole.sweep.as_ref()?.over.value_name(whole, value);
            Some(value + if is_without_units { ", without units" } else { "" })
        });
        let run = self.number / study.seeds as usize;
        let own = if run == 0 { "As it stands".to_owned() } else { study.title() };
        progress.finish_seed(outcome.figures(self.inputs, run, name.unwrap_or(own)));
    }
}

/// The seeds of the study, and then those of each point of its sweep and of each alternative that is not the study itself. Stored runs
/// are known by their place here.
pub(crate) fn tasks(inputs: &Inputs) -> Vec<Task<'_>> {
    let seeds = runs(inputs).into_iter().flat_map(|run| (1..=run.0.study.seeds).map(move |seed| (run, seed)));
    seeds.enumerate().map(|(number, ((inputs, swept), seed))| Task { number, inputs, seed, swept }).collect()
}

fn runs(inputs: &Inputs) -> Vec<(&Inputs, Swept<'_>)> {
    let own = inputs.study.alone();
    let points = inputs.series.iter().flatten().filter(|(_, point)| point.study != own);
    let points = points.map(|(value, point)| (point, Some((&inputs.study, *value))));
    let bare = |study: &Study| Study { name: String::new(), alternatives: Vec::new(), ..study.clone() };
    let others = inputs
        .alternatives
        .iter()
        .filter(|other| other.is_planned || bare(&other.inputs().study) != bare(&inputs.study));
    [(inputs, None)].into_iter().chain(points).chain(others.flat_map(|other| runs(other.inputs()))).collect()
}

pub(crate) fn begin(tasks: &[Task<'_>], progress: &Progress) {
    progress.begin(tasks.iter().map(|task| seed::work(task.inputs)).sum());
}

pub(crate) fn gather(inputs: &Inputs, worker: Worker<'_>) -> Option<(Results, Option<Playback>)> {
    gather_from(inputs, &mut tasks(inputs).chunks(inputs.study.seeds as usize).peekable(), worker)
}

fn gather_from(
    inputs: &Inputs,
    points: &mut Peekable<Chunks<'_, Task<'_>>>,
    worker: Worker<'_>,
) -> Option<(Results, Option<Playback>)> {
    let files = inputs.checksums().to_vec();
    let (summary, playback) = sum(inputs, points.next()?, worker)?;
    let mut results = summary.finish();
    results.setup.inputs = files;
    if let Some(asked) = &inputs.study.sweep {
        let mut run_point = |(value, point): &(f64, Inputs)| {
            let other = match points.next_if(|tasks| std::ptr::eq(tasks[0].inputs, point)) {
                Some(tasks) => Some(sum(point, tasks, worker)?.0),
                None => None,
            };
            Some(other.as_ref().unwrap_or(&summary).sweep_point(asked, *value))
        };
        let series = inputs.series.iter().map(|points| points.iter().map(&mut run_point).collect::<Option<_>>());
        sweep::add(&mut results, inputs, asked, series.collect::<Option<_>>()?);
    }
    drop(summary);
    let mut others = Vec::new();
    for other in &inputs.alternatives {
        let is_run = points.peek().is_some_and(|tasks| std::ptr::eq(tasks[0].inputs, other.inputs()));
        let own = if is_run { gather_from(other.inputs(), points, worker)?.0 } else { results.clone() };
        others.push(alternatives::finish(own, other));
    }
    alternatives::add(&mut results, others);
    Some((results, playback))
}

/// Hands the outcomes to `take` in the order of the tasks.
pub(crate) fn work_through(
    tasks: &[Task<'_>],
    worker: Worker<'_>,
    mut take: impl FnMut((SeedOutcome, Option<Playback>)),
) -> Option<()> {
    for batch in tasks.chunks(SEEDS_PER_THREAD * rayon::current_num_threads()) {
        let outcomes: Option<Vec<_>> = batch.par_iter().with_max_len(1).map(|&task| worker(task)).collect();
        outcomes?.into_iter().for_each(&mut take);
    }
    Some(())
}

fn sum<'a>(inputs: &'a Inputs, seeds: &[Task<'_>], worker: Worker<'_>) -> Option<(Summary<'a>, Option<Playback>)> {
    let (mut summary, mut playback) = (Summary::new(inputs), None::<Playback>);
    work_through(seeds, worker, |(outcome, recording)| {
        summary.add(outcome);
        playback = playback.take().or(recording);
    })?;
    for (index, protocol) in playback.iter_mut().flat_map(|playback| &mut playback.protocols).enumerate() {
        protocol.losses = summary.losses(index);
    }
    Some((summary, playback))
}
