//! Signal information: whether a unit at traffic lights is heard on each approach.
//!
//! The radio model gives the reception on a quiet channel every few metres. A packet-level run of each seed gives the share of the
//! broadcasts that would have arrived and are lost to the channel's load. That share depends mostly on how strong a signal is, so it is
//! pooled by unit and by band of power.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use streetlink_mapdata::{Approach, JunctionId, Place, Point, StreetMap, compass};
use streetlink_radio::{Antenna, Hearing};
use streetlink_sim::{Awareness, KeepGoing, Scenario, run_unit_hearing};

use super::{ASSUMED, Cases, Link, Receptions, SafetyOutcome};
use crate::results::statistics::ratio;
use crate::results::{ApproachResult, Hindrance};
use crate::{Inputs, Results, SafetyService};

/// A unit belongs to the nearest traffic lights within this distance.
const UNIT_REACH_M: f64 = 50.0;
/// From the middle of the crossing road, as in the generated traffic.
const STOP_LINE_M: f64 = 5.0;
const STEP_M: f64 = 2.0;
/// A vehicle this near to an approach's centre line is on it.
const ON_THE_ROAD_M: f64 = 8.0;
const BAND_DB: f64 = 6.0;
const BANDS: usize = 7;
/// The loss of a wider pool weighs as much as so many broadcasts of a narrower one.
const POOL_WEIGHT: f64 = 50.0;
/// Few masts in a street are higher.
const HIGHEST_MAST_M: u32 = 15;

/// One approach, as one unit reaches it.
pub(crate) struct Probe {
    unit: usize,
    /// The junction, and the number of the approach there.
    of: (JunctionId, usize),
    approach: Approach,
    needed_m: f64,
    is_short: bool,
    /// From the stop line back, each with its distance from there.
    samples: Vec<(f64, Place, Link)>,
}

/// What became of the broadcasts at one sample of one probe, in the order of [`Hearing::ALL`].
#[derive(Serialize, Deserialize)]
pub(super) struct Heard(usize, usize, [u64; 5]);

fn lights_near(map: &StreetMap, at: Point) -> Option<JunctionId> {
    map.graph.junctions_round(at, UNIT_REACH_M).find(|&junction| map.graph.junction(junction).signalised)
}

impl Inputs {
    /// None unless the study asks for signal information.
    pub(crate) fn probes(&self) -> &[Probe] {
        self.probes.get_or_init(|| {
            let Some([lead_s, _]) = self.service(true).map(SafetyService::criteria) else { return Vec::new() };
            let (map, mut probes) = (self.links.map(), Vec::new());
            let mut receptions = Receptions::new(self, self.study.roadside.broadcast.unwrap_or_default().bytes);
            for (unit, junction) in self
                .units
                .iter()
                .enumerate()
                .filter_map(|(index, unit)| Some((index, lights_near(map, unit.position)?)))
            {
                let ((antenna, more_db), from) = (self.sender(unit), Place::surface(self.units[unit].position));
                for (number, approach) in
                    map.approaches(junction, |limit_mps| STOP_LINE_M + lead_s * limit_mps).into_iter().enumerate()
                {
                    let wanted_m = lead_s * approach.speed_limit_mps;
                    let needed_m = wanted_m.min(approach.length_m() - STOP_LINE_M).max(0.0);
                    let sample = |step: u32| {
                        let before_m = (STEP_M * f64::from(step)).min(needed_m);
                        let place = approach.place(STOP_LINE_M + before_m);
                        (before_m, place, receptions.link([from, place], antenna, more_db))
                    };
                    let samples = (0..=(needed_m / STEP_M).ceil() as u32).map(sample).collect();
                    probes.push(Probe {
                        unit,
                        of: (junction, number),
                        approach,
                        needed_m,
                        is_short: needed_m < wanted_m,
                        samples,
                    });
                }
            }
            probes
        })
    }
}

/// The units broadcast in this run even if they do not in the study's others. `None` if cancelled.
pub(super) fn listen(inputs: &Inputs, scenario: &Scenario<'_>, keep_going: KeepGoing<'_>) -> Option<Vec<Heard>> {
    let probes = inputs.probes();
    let Some(longest_m) = probes.iter().map(|probe| probe.needed_m).reduce(f64::max) else { return Some(Vec::new()) };
    let links = scenario.links.clone().with_unit_broadcast(Some(inputs.study.roadside.broadcast.unwrap_or_default()));
    let hearings =
        run_unit_hearing(&Scenario { links: &links, ..scenario.clone() }, longest_m + 2.0 * UNIT_REACH_M, keep_going)?;
    let mut counts: BTreeMap<[usize; 2], [u64; 5]> = BTreeMap::new();
    for hearing in hearings {
        let own = probes
            .iter()
            .enumerate()
            .skip(probes.partition_point(|probe| probe.unit < hearing.unit))
            .take_while(|(_, probe)| probe.unit == hearing.unit);
        let samples = own.flat_map(|(index, probe)| {
            probe.samples.iter().zip(0..).map(move |((_, place, _), sample)| (place.position, [index, sample]))
        });
        let near = samples
            .map(|(at, key)| (at.distance(hearing.centre), key))
            .filter(|(apart_m, _)| *apart_m <= ON_THE_ROAD_M);
        if let Some((_, key)) = near.min_by(|one, other| one.0.total_cmp(&other.0)) {
            counts.entry(key).or_default().iter_mut().zip(hearing.counts).for_each(|(sum, count)| *sum += count);
        }
    }
    Some(counts.into_iter().map(|([probe, sample], counts)| Heard(probe, sample, counts)).collect())
}

/// By unit and band of power: the broadcasts that were lost to the load, and all that were strong enough.
struct Load(Vec<[[f64; 2]; BANDS]>);

fn band_of(link: &Link) -> usize {
    ((link.margin_db / BAND_DB).max(0.0) as usize).min(BANDS - 1)
}

impl Load {
    /// The share that gets through, by unit and band.
    fn shares(&self) -> Vec<[f64; BANDS]> {
        let sum = |pools: &mut dyn Iterator<Item = &[f64; 2]>| {
            pools.fold([0.0; 2], |sum, pool| [sum[0] + pool[0], sum[1] + pool[1]])
        };
        let leaning = |[lost, all]: [f64; 2], wider: f64| (lost + POOL_WEIGHT * wider) / (all + POOL_WEIGHT);
        let overall = leaning(sum(&mut self.0.iter().flatten()), 0.0);
        let by_band: [f64; BANDS] =
            std::array::from_fn(|band| leaning(sum(&mut self.0.iter().map(|unit| &unit[band])), overall));
        self.0.iter().map(|unit| std::array::from_fn(|band| 1.0 - leaning(unit[band], by_band[band]))).collect()
    }
}

/// Gives the number of approaches at all the map's traffic lights, and whether each that has a unit passes.
pub(super) fn add(
    results: &mut Results,
    inputs: &Inputs,
    service: SafetyService,
    seeds: &[&SafetyOutcome],
) -> (usize, Vec<Cases<bool>>) {
    let (probes, map, [_, least]) = (inputs.probes(), inputs.links.map(), service.criteria());
    let heard = || {
        seeds.iter().flat_map(|seed| &seed.heard).filter_map(|Heard(probe, sample, counts)| {
            Some((*probe, &probes.get(*probe)?.samples.get(*sample)?.2, counts))
        })
    };
    let mut load = Load(vec![[[0.0; 2]; BANDS]; inputs.units.len()]);
    for (probe, link, counts) in heard() {
        let strong = (counts.iter().sum::<u64>() - counts[Hearing::TooWeak as usize]) as f64;
        let [lost, all] = &mut load.0[probes[probe].unit][band_of(link)];
        (*lost, *all) = (*lost + strong - counts[Hearing::Received as usize] as f64, *all + strong);
    }
    let shares = load.shares();
    let loaded = |unit: usize, link: &Link, case: usize| link.reception[case] * shares[unit][band_of(link)];
    let mut tallies = vec![[0.0; 3]; probes.len()];
    for (probe, link, counts) in heard() {
        let ([offered, received, expected], more) = (&mut tallies[probe], counts.iter().sum::<u64>() as f64);
        (*offered, *received) = (*offered + more, *received + counts[Hearing::Received as usize] as f64);
        *expected += more * loaded(probes[probe].unit, link, ASSUMED);
    }
    let first_failure =
        |probe: &Probe, case: usize| probe.samples.iter().position(|(.., link)| loaded(probe.unit, link, case) < least);
    let mut by_approach: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    probes.iter().enumerate().for_each(|(index, probe)| by_approach.entry(probe.of).or_default().push(index));

    let (mut receptions, mut verdicts) =
        (Receptions::new(inputs, inputs.study.roadside.broadcast.unwrap_or_default().bytes), Vec::new());
    for indices in by_approach.values() {
        verdicts.push([0, 1, 2].map(|case| indices.iter().any(|&index| first_failure(&probes[index], case).is_none())));
        let reach = |&&index: &&usize| first_failure(&probes[index], ASSUMED).unwrap_or(usize::MAX);
        let index = *indices.iter().rev().max_by_key(reach).unwrap_or(&indices[0]);
        let (probe, [offered, received, expected]) = (&probes[index], tallies[index]);
        let (failure, unit, (antenna, more_db)) =
            (first_failure(probe, ASSUMED), &inputs.units[probe.unit], inputs.sender(probe.unit));
        let mut cures = |height_m: &f64| {
            let mut link = |to: Place| {
                receptions.link(
                    [Place::surface(unit.position), to],
                    Antenna { height_m: *height_m, ..antenna },
                    more_db,
                )
            };
            probe.samples.iter().rev().all(|&(_, place, _)| loaded(probe.unit, &link(place), ASSUMED) >= least)
        };
        let decimetres = |metres: f64| (10.0 * metres).round() / 10.0;
        let ends = probe.samples.iter().step_by(5).chain(probe.samples.last());
        results.approaches.push(ApproachResult {
            unit: unit.name.clone(),
            junction: map.name_of(map.graph.junction(probe.of.0).position),
            street: probe.approach.name.as_deref().unwrap_or("Unnamed road").to_owned(),
            from: compass(-probe.approach.heading).to_owned(),
            needed_m: decimetres(probe.needed_m),
            is_short: probe.is_short,
            reached_m: decimetres(failure.map_or(probe.needed_m, |sample| probe.samples[sample.saturating_sub(1)].0)),
            passes: failure.is_none(),
            reception: probe.samples.iter().map(|(.., link)| loaded(probe.unit, link, ASSUMED)).fold(1.0, f64::min),
            // The load is to blame only if the whole approach would pass without it.
            blocked_by: failure.map(|_| {
                let weak = probe.samples.iter().find(|(.., link)| link.reception[ASSUMED] < least);
                weak.map_or(Hindrance::ChannelLoad, |(.., link)| link.hindrance)
            }),
            cure_height_m: failure
                .and_then(|_| (antenna.height_m as u32 + 1..=HIGHEST_MAST_M).map(f64::from).find(&mut cures)),
            offered: offered as u64,
            simulated: ratio(received, offered),
            expected: ratio(expected, offered),
            line: ends.map(|(_, place, _)| place.position.map(decimetres)).collect(),
        });
    }
    let lights = || {
        (0..map.graph.junctions.len()).map(JunctionId::new).filter(|&junction| map.graph.junction(junction).signalised)
    };
    let warning = if lights().next().is_none() {
        Some("The map has no traffic lights, so signal information is not checked.")
    } else if probes.is_empty() {
        (inputs.study.alternatives.is_empty() && !inputs.units.is_empty())
            .then_some("No roadside unit stands at traffic lights, so signal information is not checked.")
    } else {
        (inputs.study.awareness == Awareness::Off).then_some(
            "The vehicles send no awareness messages, so signal information is checked on a channel that is almost empty. Choose a profile to load it.",
        )
    };
    results.warnings.extend(warning.map(str::to_owned));
    (lights().map(|junction| map.approaches(junction, |_| 0.0).len()).sum(), verdicts)
}
