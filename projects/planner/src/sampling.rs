//! The traffic that sites are chosen on, and the traffic that is held out to judge them.

use rayon::prelude::*;
use streetlink_mapdata::{InputError, Place, StreetMap};
use streetlink_radio::Links;
use streetlink_study::results::Coverage;
use streetlink_study::{Estimate, Inputs, Progress, Study};

use crate::candidates::Candidate;
use crate::covers::{CoverageModel, Covers};

/// No study has so many seeds, so these are none of its own.
const FIRST_TRAINING_SEED: u32 = 1_000_001;
/// Seeds differ more than the instants of one, so a small town gets more of them.
const TRAINING_VEHICLES: usize = 30_000;
/// In a seed that is held out, and in one of the others.
const MOST_INSTANTS: [usize; 2] = [Coverage::MOST_INSTANTS, 15];
/// As much of a trace is read as gives so many vehicle-seconds, up to an hour.
const TRACE_VEHICLE_SECONDS: f64 = 1e7;
/// In a shorter trace, the two halves have many of their vehicles in common.
const SHORT_TRACE_S: f64 = 600.0;
/// For the progress bar: the cost of an instant, in seconds of generated traffic.
const INSTANT_WORK: u64 = 20;

pub(crate) struct Samples {
    pub(crate) training: Covers,
    /// For each of the study's seeds.
    held_out: Vec<Covers>,
    pub(crate) method: String,
}

/// What is to be sampled: several radios can share the traffic.
pub(crate) struct Request<'a> {
    pub(crate) radios: &'a [&'a Links],
    /// On the road at once.
    pub(crate) vehicles: usize,
    pub(crate) candidates: &'a [Candidate],
    /// False if the sites are chosen already.
    pub(crate) needs_training: bool,
}

impl Samples {
    /// One for each radio. `None` if cancelled.
    pub(crate) fn take(
        inputs: &Inputs,
        request: &Request<'_>,
        origin: &str,
        warnings: &mut Vec<String>,
        progress: &Progress,
    ) -> Result<Option<Vec<Self>>, InputError> {
        let (study, at_once) = (&inputs.study, request.vehicles.max(1));
        let trace_s = inputs.trace().map(|trace| {
            let most_s = (TRACE_VEHICLE_SECONDS / at_once as f64).min(3600.0).max(2.0 * study.duration_s).min(86_400.0);
            (trace.duration_s - study.warmup_s).floor().clamp(study.duration_s, most_s)
        });
        let longer =
            trace_s.map(|duration_s| inputs.vary(Study { duration_s, ..study.for_planning() }, origin)).transpose()?;
        let source = longer.as_ref().unwrap_or(inputs);
        let (start_s, length_s) = (study.warmup_s, source.study.duration_s);
        let trained = if request.needs_training { (TRAINING_VEHICLES / at_once).clamp(4, 40) as u32 } else { 0 };
        let counts = [study.seeds.clamp(2, 30), trained];
        // Each seed of a trace takes its own part of its half, so that the interval shows how the traffic varies.
        let span_s = |half: usize, index: u32| match trace_s {
            Some(_) => [index, index + 1]
                .map(|edge| (half as f64 + f64::from(edge) / f64::from(counts[half])) * length_s / 2.0),
            None => [0.0, length_s],
        };
        let instants = MOST_INSTANTS.map(|most| Study::sampled_instants(at_once, most));
        let work =
            |half: usize| u64::from(counts[half]) * (source.traffic_steps() + INSTANT_WORK * u64::from(instants[half]));
        progress.begin(work(0) + work(1));
        let models: Vec<CoverageModel> =
            request.radios.iter().map(|links| coverage_model(inputs, links, request.candidates)).collect();
        let survey = |&(half, index): &(usize, u32)| {
            let seed = [1, FIRST_TRAINING_SEED][half] + index;
            let (tracks, equipped) = source.traffic_of(request.vehicles, seed, &|| progress.advance(1))?;
            let ([from_s, to_s], mut speeds_mps) = (span_s(half, index), 0.0);
            let mut covers: Vec<Covers> = models.iter().map(|_| Covers::default()).collect();
            for instant in 0..instants[half] {
                progress.advance(INSTANT_WORK).then_some(())?;
                let time_s =
                    start_s + from_s + (to_s - from_s) * (f64::from(instant) + 0.5) / f64::from(instants[half]);
                let nodes = tracks.iter().zip(&equipped).filter(|(_, is_equipped)| **is_equipped);
                let motions = nodes
                    .filter_map(|(track, _)| track.at(time_s))
                    .inspect(|motion| speeds_mps += motion.velocity.length());
                let places: Vec<Place> = motions.map(|motion| motion.place).collect();
                covers
                    .iter_mut()
                    .zip(&models)
                    .for_each(|(covers, model)| covers.add_instant(model, seed, places.clone()));
            }
            Some((covers, speeds_mps))
        };
        let parts: Vec<(usize, u32)> =
            (0..2).flat_map(|half| (0..counts[half]).map(move |index| (half, index))).collect();
        let Some((mut by_part, speeds_mps)) =
            parts.par_iter().with_max_len(1).map(survey).collect::<Option<(Vec<Vec<Covers>>, Vec<f64>)>>()
        else {
            return Ok(None);
        };
        let vehicles = |parts: &[Vec<Covers>]| {
            parts.iter().flat_map(|covers| covers.first()).map(|covers| covers.vehicles).sum::<u64>()
        };
        warnings.extend(study.jam_warning(3.6 * speeds_mps.iter().sum::<f64>() / vehicles(&by_part) as f64));
        warnings.extend(Estimate::width_warning(counts[0]));
        let (held_out, training) = by_part.split_at(counts[0] as usize);
        if request.needs_training && vehicles(training) == 0 || vehicles(held_out) == 0 {
            let problem = if trace_s.is_some() {
                "no equipped vehicle is on the road in one half of the trace"
            } else {
                "no equipped vehicle is on the road"
            };
            return Err(InputError::new(
                origin,
                format!("{problem}, so there is nothing to cover"),
                "Equip more vehicles, or give more traffic",
            ));
        }
        if trace_s.is_some() && length_s < SHORT_TRACE_S {
            warnings.push(format!(
                "The plan rests on only {length_s} s of the trace, whose two halves share most of their vehicles. On another \
                 day its coverage will probably be lower. Give a trace of at least ten minutes."
            ));
        }
        let method = match (trace_s, counts) {
            (Some(_), _) => format!(
                "The sites were chosen on the second half of {length_s} s of the trace, and coverage is measured on the first half."
            ),
            (None, [judged, trained]) => format!(
                "The sites were chosen on {trained} seeds of traffic, and coverage is measured on {judged} others."
            ),
        };
        let of_next_radio = |_| {
            let (mut held_out, mut training) =
                (by_part.iter_mut().map(|covers| covers.remove(0)).collect::<Vec<_>>(), Covers::default());
            held_out.drain(counts[0] as usize..).for_each(|covers| training.append(covers));
            Self { training, held_out, method: method.clone() }
        };
        Ok(Some((0..models.len()).map(of_next_radio).collect()))
    }

    /// The held-out coverage with no site, and after each.
    pub(crate) fn curve(&self, sites: &[usize]) -> Vec<Estimate> {
        let counts: Vec<Vec<u64>> = self.held_out.iter().map(|covers| covers.build(sites).0).collect();
        let estimate = |step: usize| self.shares(counts.iter().map(|counts| counts[step] as f64)).0;
        (0..=sites.len()).map(estimate).collect()
    }

    /// The held-out coverage in each seed, as the mean over some choices of sites.
    pub(crate) fn by_seed(&self, choices: &[Vec<usize>]) -> Vec<Option<f64>> {
        let mean = |covers: &Covers| {
            choices.iter().map(|sites| covers.covered(sites) as f64).sum::<f64>() / choices.len() as f64
        };
        self.shares(self.held_out.iter().map(mean)).1
    }

    fn shares(&self, covered: impl Iterator<Item = f64>) -> (Estimate, Vec<Option<f64>>) {
        Estimate::of_shares(
            &covered.zip(&self.held_out).map(|(covered, covers)| [covered, covers.vehicles as f64]).collect::<Vec<_>>(),
        )
    }

    pub(crate) fn by_street(&self, map: &StreetMap, sites: &[usize]) -> Vec<Option<f32>> {
        let mut counts = vec![[0; 2]; map.graph.streets.len()];
        for covers in &self.held_out {
            for ((positions, _), served) in covers.words.iter().zip(covers.build(sites).1) {
                for (bit, street) in
                    positions.iter().enumerate().filter_map(|(bit, &at)| Some((bit, map.graph.nearest_street(at)?)))
                {
                    counts[street.index()][(served >> bit & 1) as usize] += 1;
                }
            }
        }
        counts.into_iter().map(Coverage::of_street).collect()
    }
}

/// With the radio of `links`.
pub(crate) fn coverage_model(inputs: &Inputs, links: &Links, candidates: &[Candidate]) -> CoverageModel {
    let study = &inputs.study;
    let links = links.retuned(*links.settings(), &[links.unit_antennas(), &[study.unit_antenna(None)]].concat());
    // A vehicle has to be heard too, so a unit gains nothing by more power than it has.
    let reach = |unit: usize, power_dbm: f64| links.unit_reach(unit, (power_dbm - study.radio.tx_power_dbm).min(0.0));
    let of_new_unit = reach(inputs.units.len(), study.unit_power_dbm());
    CoverageModel {
        max_hops: study.plan.max_hops,
        existing: inputs
            .units
            .iter()
            .enumerate()
            .map(|(index, unit)| (unit.position, reach(index, unit.tx_power_dbm)))
            .collect(),
        candidates: candidates.iter().map(|site| (site.position, of_new_unit)).collect(),
        links,
    }
}
