//! Runs one seed: its traffic and ground truth, and then its protocols in parallel.

use rayon::prelude::*;
use streetlink_mapdata::NodeId;
use streetlink_sim::{
    Alerts, Awareness, Books, Flow, KeepGoing, Reaches, Scenario, Schedule, Services, Truth, equip, run_awareness,
    run_geocast, run_protocol_with,
};
use streetlink_traffic::Track;

use crate::results::playback;
use crate::summary::{HazardOutcome, SeedOutcome, TrafficTally};
use crate::{Flows, Inputs, Playback, Progress, ProtocolPlayback, Study};

/// For the progress bar: the cost of a tick of radio, and of a second of ground truth and of traffic.
const TICK_WORK: u64 = 8;
const TRUTH_WORK: u64 = 80;
const TRAFFIC_WORK: u64 = 10;

/// Keeps each protocol of a seed as it finishes, so that an interruption costs only the others.
pub(crate) trait Checkpoints: Sync {
    /// Gives the protocol's stored books and calls `skip`, or else runs it and stores them. `None` if cancelled.
    fn load_or_run(&self, protocol: usize, run: &dyn Fn() -> Option<Books>, skip: &dyn Fn() -> bool) -> Option<Books>;
}

/// Of one seed.
pub(crate) fn work(inputs: &Inputs) -> u64 {
    let study = &inputs.study;
    let schemes = study.hazard.as_ref().map_or(0, |hazard| hazard.schemes.len());
    let radio_runs = (study.protocols.len() + schemes) as u64 + u64::from(study.awareness != Awareness::Off);
    let ticks = radio_runs * ticks(study);
    let generated_s = inputs.traffic_steps();
    let traffic_work = if inputs.fleet.only_seed.get().is_some() { 0 } else { TRAFFIC_WORK * generated_s };
    TICK_WORK * ticks + TRUTH_WORK * study.duration_s.ceil() as u64 + traffic_work
}

fn ticks(study: &Study) -> u64 {
    (10.0 * (study.warmup_s + study.duration_s + 1.0)) as u64
}

/// `None` if cancelled.
pub(crate) fn run(
    inputs: &Inputs,
    seed: u32,
    is_recorded: bool,
    checkpoints: Option<&dyn Checkpoints>,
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
    let recorded_s = if is_recorded { playback::recorded_seconds(fleet.vehicles.most_at_once()) } else { 0 };
    let survey = || Truth::survey(&scenario, recorded_s, &|| progress.advance(TRUTH_WORK));
    let (truth, schedule) = rayon::join(survey, || Schedule::new(&scenario, &flows));
    let truth = truth?;
    let services = Services { location: study.location, replies: study.replies };
    let run_one = |(index, protocol)| {
        let run = || run_protocol_with(&scenario, &schedule.packets, &truth, (protocol, services), keep_going);
        let skip = || progress.skip(TICK_WORK * ticks(study));
        checkpoints.map_or_else(run, |checkpoints| checkpoints.load_or_run(index, &run, &skip))
    };
    let (protocols, awareness) = rayon::join(
        || study.protocols.par_iter().enumerate().with_max_len(1).map(run_one).collect::<Option<Vec<_>>>(),
        || {
            if study.awareness == Awareness::Off {
                Some(None)
            } else {
                run_awareness(&scenario, is_recorded, keep_going).map(Some)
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
        hazard: warn(inputs, &scenario, &unequipped, is_recorded, keep_going)?,
    };
    let playback = is_recorded.then(|| {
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
    is_recorded: bool,
    keep_going: KeepGoing<'_>,
) -> Option<HazardOutcome> {
    let Some((hazard, (zone, at))) = inputs.study.hazard.as_ref().zip(inputs.hazard.clone()) else {
        return Some(HazardOutcome::default());
    };
    let alerts = Alerts::new(scenario, zone, (at, hazard.sender_within_m), hazard.warnings, hazard.bytes);
    let run_one = |&scheme| run_geocast(scenario, &alerts, scheme, is_recorded, keep_going);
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
