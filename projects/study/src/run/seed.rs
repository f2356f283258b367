//! Runs one seed: its traffic, and then its ground truth, its protocols and its cases of sensitivity in parallel.

use std::sync::Arc;

use rayon::prelude::*;
use streetlink_mapdata::NodeId;
use streetlink_protocols::ProtocolSpec;
use streetlink_sim::{
    Alerts, Awareness, Books, Flow, KeepGoing, PlannedPacket, Reaches, Scenario, Schedule, Services, Truth,
    reach_within, run_awareness_measuring, run_geocast, run_protocol_carrying,
};
use streetlink_traffic::Track;

use super::nodes::Nodes;
use crate::inputs::kept_traffic::Tracks;
use crate::results::{Sensitivity, playback};
use crate::safety::SafetyOutcome;
use crate::summary::{CaseOutcome, CoverageTally, HazardOutcome, SeedOutcome, TrafficTally};
use crate::{Case, Inputs, Playback, Progress, ProtocolPlayback, Study};

/// For the progress bar: the cost of a tick of radio, and of the search for chains of contacts, and of a second of ground
/// truth and of traffic.
const TICK_WORK: u64 = 8;
const CONTACT_WORK: u64 = 4;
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
    let radio_runs = (study.protocols.len() + schemes) as u64
        + u64::from(!inputs.probes().is_empty())
        + u64::from(
            study.awareness != Awareness::Off || study.roadside.broadcast.is_some() && !inputs.units.is_empty(),
        );
    let generating = TRAFFIC_WORK * inputs.traffic_steps();
    let surveying = TRUTH_WORK * study.duration_s.ceil() as u64;
    let following =
        study.deadline().map_or(0, |deadline_s| CONTACT_WORK * (10.0 * (study.duration_s + deadline_s)) as u64);
    let case_work = |case: &Case| {
        let protocols = if study.sensitivity.each_protocol { study.protocols.len() as u64 } else { 0 };
        let is_other_traffic = case.vehicles != inputs.most_vehicles_at_once();
        TICK_WORK * protocols * ticks(study)
            + u64::from(is_other_traffic) * generating
            + u64::from(!study.sends_packets()) * surveying
            + following
    };
    let cases: u64 = inputs.cases().iter().flat_map(Sensitivity::ends).map(case_work).sum();
    TICK_WORK * radio_runs * ticks(study) + surveying + following + generating + cases
}

/// How many protocol runs a seed stores apart: the study's own, and then those of each case.
pub(crate) fn parts(inputs: &Inputs) -> usize {
    let cases = if inputs.study.sensitivity.each_protocol { 2 * inputs.cases().len() } else { 0 };
    inputs.study.protocols.len() * (1 + cases)
}

fn ticks(study: &Study) -> u64 {
    (10.0 * (study.warmup_s + study.duration_s + study.carried_s() + 1.0)) as u64
}

/// `None` if cancelled.
pub(crate) fn run(
    inputs: &Inputs,
    seed: u32,
    is_recorded: bool,
    checkpoints: Option<&dyn Checkpoints>,
    progress: &Progress,
) -> Option<(SeedOutcome, Option<Playback>)> {
    let (runs, cases) = (Runs { inputs, seed, checkpoints, progress }, inputs.cases());
    let cases: Vec<&Case> = cases.iter().flat_map(Sensitivity::ends).collect();
    // Without tracks, it runs the cases that have traffic of their own, which need not wait for the seed's.
    let run_cases = |tracks: Option<&Arc<Vec<Track>>>| {
        let is_due = |(_, case): &(_, &&Case)| (case.vehicles == inputs.most_vehicles_at_once()) == tracks.is_some();
        let due: Vec<_> = cases.iter().enumerate().filter(is_due).collect();
        let run = |(index, case): (usize, &&Case)| Some((index, runs.case(index, case, tracks)?));
        due.into_par_iter().with_max_len(1).map(run).collect::<Option<Vec<_>>>()
    };
    let run_own = || {
        let tracks = inputs.tracks(inputs.most_vehicles_at_once(), seed, &|| progress.advance(TRAFFIC_WORK))?;
        let (own, cases) = rayon::join(|| run_as_assumed(runs, &tracks, is_recorded), || run_cases(Some(&tracks.0)));
        own.zip(cases)
    };
    let (own, others) = rayon::join(run_own, || run_cases(None));
    let ((mut outcome, playback), mut cases) = own?;
    cases.extend(others?);
    cases.sort_by_key(|(index, _)| *index);
    outcome.cases = cases.into_iter().map(|(_, case)| case).collect();
    Some((outcome, playback))
}

/// All but the cases.
fn run_as_assumed(
    runs: Runs<'_>,
    (tracks, abandoned_trips): &Tracks,
    is_recorded: bool,
) -> Option<(SeedOutcome, Option<Playback>)> {
    let (Runs { inputs, seed, progress, .. }, study) = (runs, &runs.inputs.study);
    let nodes = Nodes::new(inputs, &inputs.links, tracks.clone(), seed);
    let (scenario, Nodes { equipped, node_tracks, .. }) = (nodes.scenario(), &nodes);

    let flows = if study.protocols.is_empty() { Vec::new() } else { nodes.flows(&scenario) };
    let keep_going: KeepGoing<'_> = &|| progress.advance(TICK_WORK);
    let recorded_s = if is_recorded { playback::recorded_seconds(inputs.most_vehicles_at_once()) } else { 0 };
    let survey = || Truth::survey(&scenario, recorded_s, &|| progress.advance(TRUTH_WORK));
    let run_protocols = || {
        if is_recorded || study.protocols.iter().any(ProtocolSpec::has_beliefs) {
            let (schedule, truth) = rayon::join(|| runs.schedule(&scenario, &flows), survey);
            let (schedule, truth) = schedule.zip(truth)?;
            return Some((runs.protocols(0, &scenario, &schedule.0.packets, &truth)?, schedule, truth));
        }
        // Nothing else asks for the ground truth, which is then surveyed beside the protocols.
        let run = || {
            let schedule = runs.schedule(&scenario, &flows)?;
            Some((runs.protocols(0, &scenario, &schedule.0.packets, &Truth::default())?, schedule))
        };
        let (run, truth) = rayon::join(run, survey);
        run.zip(truth).map(|((books, schedule), truth)| (books, schedule, truth))
    };
    let measure_awareness = || match scenario.has_broadcasts() {
        true => run_awareness_measuring(&scenario, study.measuring, is_recorded, keep_going).map(Some),
        false => Some(None),
    };
    let (protocols, awareness) = rayon::join(run_protocols, measure_awareness);
    let (protocols, (schedule, waits_s), truth) = protocols?;
    let unequipped: Vec<&Track> = tracks.iter().zip(equipped).filter(|(_, is)| !**is).map(|(track, _)| track).collect();
    let ends = flows.iter().flat_map(|flow| [flow.source, flow.destination]);
    let mut outcome = SeedOutcome {
        traffic: TrafficTally::of(tracks, study, *abandoned_trips),
        flows: flows.len(),
        names: ends.map(|node| (node, scenario.nodes[node.index()].name.clone())).collect(),
        too_late: schedule.too_late,
        source_absent: schedule.source_absent,
        waits_s,
        protocols,
        truth,
        awareness: awareness?,
        hazard: warn(inputs, &scenario, &unequipped, is_recorded, keep_going)?,
        cases: Vec::new(),
        coverage: CoverageTally::of(&scenario, study, inputs.most_vehicles_at_once(), true),
        safety: SafetyOutcome::of(inputs, &scenario, tracks, keep_going)?,
    };
    let playback = is_recorded.then(|| {
        let snapshots = std::mem::take(&mut outcome.truth.snapshots);
        Playback {
            links: nodes.links.clone(),
            vehicles: playback::vehicles(
                tracks,
                node_tracks,
                study.warmup_s,
                snapshots.len() as f64 + study.deadline().unwrap_or(0.0),
            ),
            units: nodes.units.clone(),
            first_unit: NodeId::new(node_tracks.len()),
            reaches: Reaches::new(&nodes.links, NodeId::new(node_tracks.len()), &nodes.unit_gains_db),
            start_s: study.warmup_s,
            snapshots,
            protocols: outcome.protocols.iter_mut().map(take_recording).collect(),
            spreads: outcome.hazard.schemes.iter_mut().map(|tally| std::mem::take(&mut tally.spreads)).collect(),
            awareness_load: outcome.awareness.as_mut().map(|tally| std::mem::take(&mut tally.load)).unwrap_or_default(),
        }
    });
    Some((outcome, playback))
}

/// What all the runs of one seed share.
#[derive(Clone, Copy)]
struct Runs<'a> {
    inputs: &'a Inputs,
    seed: u32,
    checkpoints: Option<&'a dyn Checkpoints>,
    progress: &'a Progress,
}

impl Runs<'_> {
    /// The packets, and with a deadline, how long each would have to wait for a chain of contacts.
    fn schedule(&self, scenario: &Scenario<'_>, flows: &[Flow]) -> Option<(Schedule, Vec<Option<f64>>)> {
        let mut schedule = Schedule::new(scenario, flows);
        let keep_going = || self.progress.advance(CONTACT_WORK);
        let waits_s = match self.inputs.study.deadline() {
            Some(deadline_s) => reach_within(scenario, &mut schedule.packets, deadline_s, &keep_going)?,
            None => Vec::new(),
        };
        Some((schedule, waits_s))
    }

    /// Their books are stored as the parts from `first_part` on.
    fn protocols(
        &self,
        first_part: usize,
        scenario: &Scenario<'_>,
        packets: &[PlannedPacket],
        truth: &Truth,
    ) -> Option<Vec<Books>> {
        let (study, progress) = (&self.inputs.study, self.progress);
        let services = Services { location: study.location, replies: study.replies };
        let run_one = |(index, protocol)| {
            let run = || {
                run_protocol_carrying(scenario, packets, truth, (protocol, services, study.carrying()), &|| {
                    progress.advance(TICK_WORK)
                })
            };
            let skip = || progress.skip(TICK_WORK * ticks(study));
            self.checkpoints.map_or_else(run, |checkpoints| checkpoints.load_or_run(first_part + index, &run, &skip))
        };
        study.protocols.par_iter().enumerate().with_max_len(1).map(run_one).collect()
    }

    /// The case with this index. It takes the seed's own `tracks`, or else has other traffic.
    fn case(&self, index: usize, case: &Case, tracks: Option<&Arc<Vec<Track>>>) -> Option<CaseOutcome> {
        let (Self { inputs, seed, progress, .. }, study) = (*self, &self.inputs.study);
        let generate = || Some(inputs.tracks(case.vehicles, seed, &|| progress.advance(TRAFFIC_WORK))?.0);
        let tracks = tracks.cloned().or_else(generate)?;
        let nodes = Nodes::new(inputs, &case.links, tracks, seed);
        let scenario = nodes.scenario();
        let packets = self.schedule(&scenario, &nodes.flows(&scenario))?.0.packets;
        let truth = match study.sends_packets() {
            true => None,
            false => Some(Truth::survey(&scenario, 0, &|| progress.advance(TRUTH_WORK))?),
        };
        let books = match study.sensitivity.each_protocol {
            true => self.protocols((index + 1) * study.protocols.len(), &scenario, &packets, &Truth::default())?,
            false => Vec::new(),
        };
        let mut outcome = CaseOutcome::new(inputs.links.map(), &packets, truth.as_ref(), &books);
        outcome.coverage = CoverageTally::of(&scenario, study, case.vehicles, false);
        Some(outcome)
    }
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
