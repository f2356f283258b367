//! Runs the seeds of a study, and the protocols within each seed, in parallel.

use rayon::prelude::*;
use streetlink_mapdata::NodeId;
use streetlink_sim::{
    Alerts, Awareness, Books, Flow, KeepGoing, Reaches, Scenario, Schedule, Services, Truth, equip, run_awareness,
    run_geocast, run_protocol_with,
};
use streetlink_traffic::Track;

use crate::summary::{HazardOutcome, SeedOutcome, Summary, TrafficTally, sweep};
use crate::{Flows, Inputs, Playback, Progress, ProtocolPlayback, Results, checksums, playback};

/// Seeds are run in batches of this many for each thread, which bounds memory however many there are.
const SEEDS_PER_THREAD: usize = 4;
/// For the progress bar: the cost of a tick of radio, and of a second of ground truth and of traffic.
const TICK_WORK: u64 = 8;
const TRUTH_WORK: u64 = 80;
const TRAFFIC_WORK: u64 = 10;

/// Runs a study on `jobs` threads, or on all cores. The results do not depend on that number. `None` if cancelled.
pub fn run(inputs: &Inputs, jobs: Option<usize>, progress: &Progress) -> Option<Results> {
    Some(on_threads(jobs, || run_study(inputs, false, progress))?.0)
}

/// As [`run`] on all cores, with the same results and a recording.
pub fn watch(inputs: &Inputs, progress: &Progress) -> Option<(Results, Playback)> {
    let (results, playback) = on_threads(None, || run_study(inputs, true, progress))?;
    Some((results, playback?))
}

/// As [`watch`], for a [first look](crate::Study::first_look): without the sweep and the checksums of the inputs.
pub fn look(inputs: &Inputs, progress: &Progress) -> Option<(Results, Playback)> {
    progress.begin(work(inputs));
    let (summary, playback) = on_threads(None, || run_seeds(inputs, true, progress))?;
    Some((summary.finish(), playback?))
}

/// A pool of its own, so that a short study does not queue behind a long one.
pub fn on_threads<T: Send>(jobs: Option<usize>, work: impl FnOnce() -> T + Send) -> T {
    match rayon::ThreadPoolBuilder::new().num_threads(jobs.unwrap_or(0)).build() {
        Ok(pool) => pool.install(work),
        Err(_) => work(),
    }
}

fn run_study(inputs: &Inputs, is_watched: bool, progress: &Progress) -> Option<(Results, Option<Playback>)> {
    let own = crate::Study { sweep: None, hazard: None, ..inputs.study.clone() };
    let others = inputs.series.iter().flatten().map(|(_, point)| point).filter(|point| point.study != own);
    progress.begin(others.chain([inputs]).map(work).sum());
    let files = checksums::of(inputs);
    let (summary, playback) = run_seeds(inputs, is_watched, progress)?;
    let mut results = summary.finish();
    results.setup.inputs = files;
    if let Some(asked) = &inputs.study.sweep {
        let run_point = |(value, point): &(f64, Inputs)| {
            let other = if point.study == own { None } else { Some(run_seeds(point, false, progress)?.0) };
            Some(other.as_ref().unwrap_or(&summary).sweep_point(asked, *value))
        };
        let series = inputs.series.iter().map(|points| points.iter().map(run_point).collect::<Option<_>>());
        sweep::add(&mut results, inputs, asked, series.collect::<Option<_>>()?);
    }
    Some((results, playback))
}

fn run_seeds<'a>(inputs: &'a Inputs, is_watched: bool, progress: &Progress) -> Option<(Summary<'a>, Option<Playback>)> {
    let (mut summary, mut playback) = (Summary::new(inputs), None);
    let seeds: Vec<u32> = (1..=inputs.study.seeds).collect();
    for batch in seeds.chunks(SEEDS_PER_THREAD * rayon::current_num_threads()) {
        let run_one = |&seed: &u32| run_seed(inputs, seed, is_watched && seed == 1, progress);
        for (outcome, recording) in batch.par_iter().with_max_len(1).map(run_one).collect::<Option<Vec<_>>>()? {
            summary.add(outcome);
            playback = playback.or(recording);
        }
    }
    for (index, protocol) in playback.iter_mut().flat_map(|playback| &mut playback.protocols).enumerate() {
        protocol.losses = summary.losses(index);
    }
    Some((summary, playback))
}

fn work(inputs: &Inputs) -> u64 {
    let study = &inputs.study;
    let schemes = study.hazard.as_ref().map_or(0, |hazard| hazard.schemes.len());
    let radio_runs = (study.protocols.len() + schemes) as u64 + u64::from(study.awareness != Awareness::Off);
    let ticks = radio_runs * (10.0 * (study.warmup_s + study.duration_s + 1.0)) as u64;
    let generated_s = inputs.traffic_steps();
    let traffic_work = if inputs.fleet.only_seed.get().is_some() { 0 } else { TRAFFIC_WORK * generated_s };
    u64::from(study.seeds) * (TICK_WORK * ticks + TRUTH_WORK * study.duration_s.ceil() as u64 + traffic_work)
}

fn run_seed(
    inputs: &Inputs,
    seed: u32,
    is_watched: bool,
    progress: &Progress,
) -> Option<(SeedOutcome, Option<Playback>)> {
    let (study, fleet) = (&inputs.study, &inputs.fleet);
    let generate = || fleet.vehicles.tracks(inputs.traffic_s(), seed, &|| progress.advance(TRAFFIC_WORK));
    let (tracks, abandoned_trips) = fleet.only_seed.get().filter(|_| seed == 1).cloned().or_else(generate)?;
    if study.seeds == 1 {
        fleet.only_seed.get_or_init(|| (tracks.clone(), abandoned_trips));
    }
    let mut equipped = equip(tracks.len(), study.equipped, seed);
    let mut is_listed = vec![false; tracks.len()];
    for end in inputs.listed_flows.iter().flat_map(|flow| [flow.source, flow.destination]) {
        (equipped[end.index()], is_listed[end.index()]) = (true, true);
    }
    let takes_part =
        |&index: &usize| is_listed[index] || equipped[index] && tracks[index].exists_within(0.0, inputs.traffic_s());
    let node_tracks: Vec<usize> = (0..tracks.len()).filter(takes_part).collect();
    let units: Vec<Track> = inputs.units.iter().map(|unit| Track::parked(&unit.name, unit.position)).collect();
    let scenario = Scenario {
        links: &inputs.links,
        nodes: node_tracks.iter().map(|&index| &tracks[index]).chain(&units).collect(),
        unit_gains_db: &inputs.unit_gains_db(),
        warmup_s: study.warmup_s,
        duration_s: study.duration_s,
        hop_limit: study.hop_limit,
        awareness: study.awareness,
        seed,
    };

    let flows = if study.protocols.is_empty() { Vec::new() } else { flows(inputs, &scenario, &node_tracks) };
    let keep_going: KeepGoing<'_> = &|| progress.advance(TICK_WORK);
    let recorded_s = if is_watched { playback::recorded_seconds(fleet.vehicles.most_at_once()) } else { 0 };
    let survey = || Truth::survey(&scenario, recorded_s, &|| progress.advance(TRUTH_WORK));
    let (truth, schedule) = rayon::join(survey, || Schedule::new(&scenario, &flows));
    let truth = truth?;
    let services = Services { location: study.location, replies: study.replies };
    let run_one = |protocol| run_protocol_with(&scenario, &schedule.packets, &truth, (protocol, services), keep_going);
    let (protocols, awareness) = rayon::join(
        || study.protocols.par_iter().with_max_len(1).map(run_one).collect::<Option<Vec<_>>>(),
        || {
            if study.awareness == Awareness::Off {
                Some(None)
            } else {
                run_awareness(&scenario, is_watched, keep_going).map(Some)
            }
        },
    );
    let unequipped: Vec<&Track> =
        tracks.iter().zip(&equipped).filter(|(_, is)| !**is).map(|(track, _)| track).collect();
    let ends = flows.iter().flat_map(|flow| [flow.source, flow.destination]);
    let mut outcome = SeedOutcome {
        traffic: TrafficTally::of(&tracks, study, abandoned_trips),
        flows: flows.len(),
        names: ends.map(|node| (node, scenario.nodes[node.index()].name.clone())).collect(),
        too_late: schedule.too_late,
        source_absent: schedule.source_absent,
        protocols: protocols?,
        truth,
        awareness: awareness?,
        hazard: warn(inputs, &scenario, &unequipped, is_watched, keep_going)?,
    };
    let playback = is_watched.then(|| {
        let snapshots = std::mem::take(&mut outcome.truth.snapshots);
        Playback {
            links: inputs.links.clone(),
            vehicles: playback::vehicles(&tracks, &node_tracks, study.warmup_s, snapshots.len()),
            units,
            first_unit: NodeId::new(node_tracks.len()),
            reaches: Reaches::new(&inputs.links, NodeId::new(node_tracks.len()), &inputs.unit_gains_db()),
            start_s: study.warmup_s,
            snapshots,
            protocols: outcome.protocols.iter_mut().map(take_recording).collect(),
            spreads: outcome.hazard.schemes.iter_mut().map(|tally| std::mem::take(&mut tally.spreads)).collect(),
            awareness_load: outcome.awareness.as_mut().map(|tally| std::mem::take(&mut tally.load)).unwrap_or_default(),
        }
    });
    Some((outcome, playback))
}

/// Spreads the warnings of the study's hazard, if it has one, by each of its schemes.
fn warn(
    inputs: &Inputs,
    scenario: &Scenario<'_>,
    unequipped: &[&Track],
    is_watched: bool,
    keep_going: KeepGoing<'_>,
) -> Option<HazardOutcome> {
    let Some((hazard, (zone, at))) = inputs.study.hazard.as_ref().zip(inputs.hazard.clone()) else {
        return Some(HazardOutcome::default());
    };
    let alerts = Alerts::new(scenario, zone, (at, hazard.sender_within_m), hazard.warnings, hazard.bytes);
    let run_one = |&scheme| run_geocast(scenario, &alerts, scheme, is_watched, keep_going);
    let ([audience, reachable], schemes) =
        (alerts.audience(), hazard.schemes.par_iter().with_max_len(1).map(run_one).collect::<Option<_>>()?);
    Some(HazardOutcome {
        sent: alerts.sent(),
        audience,
        reachable,
        unequipped: alerts.count_inside(unequipped),
        schemes,
    })
}

fn take_recording(books: &mut Books) -> ProtocolPlayback {
    ProtocolPlayback {
        recording: books.recording.take().unwrap_or_default(),
        beliefs: books.beliefs.as_mut().map(|tally| std::mem::take(&mut tally.snapshots)).unwrap_or_default(),
        losses: Vec::new(),
    }
}

/// `node_tracks` holds the index of each node's track, in rising order.
fn flows(inputs: &Inputs, scenario: &Scenario<'_>, node_tracks: &[usize]) -> Vec<Flow> {
    let node = |track: NodeId| NodeId::new(node_tracks.partition_point(|&index| index < track.index()));
    match &inputs.study.flows {
        Flows::Random(random) => random.draw(scenario),
        Flows::Between(placed) => placed.draw(scenario),
        Flows::ToRoadside(flows) => flows.draw(scenario),
        Flows::Off | Flows::File(_) => inputs
            .listed_flows
            .iter()
            .map(|flow| Flow { source: node(flow.source), destination: node(flow.destination), ..*flow })
            .collect(),
    }
}
