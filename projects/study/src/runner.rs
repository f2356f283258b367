//! Runs the seeds of a study, and the protocols within each seed, in parallel.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use rayon::prelude::*;
use streetlink_mapdata::NodeId;
use streetlink_sim::{
    Awareness, BeliefSnapshot, Flow, KeepGoing, Scenario, Schedule, Snapshot, Truth, equip, run_awareness, run_protocol,
};
use streetlink_traffic::Track;

use crate::summary::{SeedOutcome, Summary, TrafficTally};
use crate::{Flows, Inputs, Results};

/// At most this many seconds of link states are kept for playing back.
const PLAYBACK_S: usize = 600;
/// Seeds are run in batches of this many for each thread, which bounds memory however many there are.
const SEEDS_PER_THREAD: usize = 4;
/// For the progress bar: a simulated second of radio costs about this many of traffic.
const RADIO_WORK: u64 = 8;

/// Lets another thread watch a run and cancel it.
#[derive(Debug, Default)]
pub struct Progress {
    done: AtomicU64,
    total: AtomicU64,
    cancelled: AtomicBool,
}

impl Progress {
    /// From 0 to 1.
    pub fn share(&self) -> f64 {
        (self.done.load(Ordering::Relaxed) as f64 / self.total.load(Ordering::Relaxed).max(1) as f64).min(1.0)
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    fn advance(&self, work: u64) -> bool {
        self.done.fetch_add(work, Ordering::Relaxed);
        !self.cancelled.load(Ordering::Relaxed)
    }
}

pub struct Finished {
    pub results: Results,
    pub playback: Playback,
}

/// The first seed, for watching.
pub struct Playback {
    pub tracks: Arc<Vec<Track>>,
    /// By track.
    pub equipped: Vec<bool>,
    /// The time in the tracks at which the measured time, and so the first snapshot, starts.
    pub start_s: f64,
    /// One for each second.
    pub snapshots: Vec<Snapshot>,
    /// For each protocol whose nodes hold beliefs, those of each second.
    pub beliefs: Vec<Option<Vec<BeliefSnapshot>>>,
}

/// Runs a study on `jobs` threads, or on all cores. The results do not depend on that number. `None` if cancelled.
pub fn run(inputs: &Inputs, jobs: Option<usize>, progress: &Progress) -> Option<Finished> {
    progress.done.store(0, Ordering::Relaxed);
    progress.total.store(u64::from(inputs.study.seeds) * work_per_seed(inputs), Ordering::Relaxed);
    match rayon::ThreadPoolBuilder::new().num_threads(jobs.unwrap_or(0)).build() {
        Ok(pool) => pool.install(|| run_seeds(inputs, progress)),
        Err(_) => run_seeds(inputs, progress),
    }
}

fn run_seeds(inputs: &Inputs, progress: &Progress) -> Option<Finished> {
    let (mut summary, mut playback) = (Summary::new(inputs), None);
    let seeds: Vec<u32> = (1..=inputs.study.seeds).collect();
    for batch in seeds.chunks(SEEDS_PER_THREAD * rayon::current_num_threads()) {
        let outcomes: Option<Vec<_>> =
            batch.par_iter().with_max_len(1).map(|&seed| run_seed(inputs, seed, progress)).collect();
        for (outcome, recording) in outcomes? {
            summary.add(outcome);
            playback = playback.or(recording);
        }
    }
    Some(Finished { results: summary.finish(), playback: playback? })
}

fn traffic_s(inputs: &Inputs) -> f64 {
    inputs.study.warmup_s + inputs.study.duration_s + Scenario::DRAIN_S
}

fn work_per_seed(inputs: &Inputs) -> u64 {
    let study = &inputs.study;
    let radio_runs = study.protocols.len() as u64 + u64::from(study.awareness != Awareness::Off);
    let radio_s = radio_runs * (study.warmup_s + study.duration_s).ceil() as u64 + study.duration_s.ceil() as u64;
    RADIO_WORK * radio_s + inputs.vehicles.seconds_simulated(traffic_s(inputs))
}

fn run_seed(inputs: &Inputs, seed: u32, progress: &Progress) -> Option<(SeedOutcome, Option<Playback>)> {
    let study = &inputs.study;
    let (tracks, abandoned_trips) = inputs.vehicles.tracks(traffic_s(inputs), seed, &|| progress.advance(1))?;
    let mut equipped = equip(tracks.len(), study.equipped, seed);
    let mut is_listed = vec![false; tracks.len()];
    for end in inputs.listed_flows.iter().flat_map(|flow| [flow.source, flow.destination]) {
        (equipped[end.index()], is_listed[end.index()]) = (true, true);
    }
    let takes_part =
        |&index: &usize| is_listed[index] || equipped[index] && tracks[index].exists_within(0.0, traffic_s(inputs));
    let node_tracks: Vec<usize> = (0..tracks.len()).filter(takes_part).collect();
    let scenario = Scenario {
        links: &inputs.links,
        nodes: node_tracks.iter().map(|&index| &tracks[index]).collect(),
        warmup_s: study.warmup_s,
        duration_s: study.duration_s,
        hop_limit: study.hop_limit,
        awareness: study.awareness,
        seed,
    };

    let flows = if study.protocols.is_empty() { Vec::new() } else { flows(inputs, &scenario, &node_tracks) };
    let keep_going: KeepGoing<'_> = &|| progress.advance(RADIO_WORK);
    let survey = || Truth::survey(&scenario, if seed == 1 { PLAYBACK_S } else { 0 }, keep_going);
    let (truth, schedule) = rayon::join(survey, || Schedule::new(&scenario, &flows));
    let truth = truth?;
    let run_one = |protocol| run_protocol(&scenario, &schedule.packets, &truth, protocol, keep_going);
    let (protocols, awareness) = rayon::join(
        || study.protocols.par_iter().with_max_len(1).map(run_one).collect::<Option<Vec<_>>>(),
        || if study.awareness == Awareness::Off { Some(None) } else { run_awareness(&scenario, keep_going).map(Some) },
    );
    let mut protocols = protocols?;
    let beliefs =
        protocols.iter_mut().map(|books| Some(std::mem::take(&mut books.beliefs.as_mut()?.snapshots))).collect();

    let mut outcome = SeedOutcome {
        traffic: TrafficTally::of(&tracks, study, abandoned_trips),
        flows: flows.len(),
        too_late: schedule.too_late,
        source_absent: schedule.source_absent,
        protocols,
        truth,
        awareness: awareness?,
    };
    let snapshots = std::mem::take(&mut outcome.truth.snapshots);
    Some((outcome, (seed == 1).then_some(Playback { tracks, equipped, start_s: study.warmup_s, snapshots, beliefs })))
}

/// `node_tracks` holds the index of each node's track, in rising order.
fn flows(inputs: &Inputs, scenario: &Scenario<'_>, node_tracks: &[usize]) -> Vec<Flow> {
    let node = |track: NodeId| NodeId::new(node_tracks.partition_point(|&index| index < track.index()));
    match &inputs.study.flows {
        Flows::Random(random) => random.draw(scenario),
        Flows::Off | Flows::File(_) => inputs
            .listed_flows
            .iter()
            .map(|flow| Flow { source: node(flow.source), destination: node(flow.destination), ..*flow })
            .collect(),
    }
}
