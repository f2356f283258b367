//! From the outcomes of the seeds to the results of the study.

pub(crate) mod alternatives;
mod awareness;
mod beliefs;
mod coverage;
mod figures;
mod hazard;
mod layers;
mod protocols;
mod records;
mod sensitivity;
mod services;
mod spread;
pub(crate) mod sweep;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use streetlink_mapdata::{NodeId, Point, Remedy};
use streetlink_sim::{AwarenessTally, Books, LossCause, Truth};
use streetlink_traffic::Track;

pub(crate) use self::coverage::CoverageTally;
pub(crate) use self::hazard::HazardOutcome;
pub(crate) use self::sensitivity::CaseOutcome;
use crate::results::interim::SeedFigures;
use crate::results::statistics::ratio;
use crate::results::{Connectivity, RadioSetup, Records, Setup, VERSION};
use crate::safety::{self, SafetyOutcome};
use crate::{Estimate, Flows, Inputs, Results, Study};

#[derive(Serialize, Deserialize)]
pub(crate) struct SeedOutcome {
    pub(crate) traffic: TrafficTally,
    pub(crate) flows: usize,
    /// Of the ends of the flows.
    pub(crate) names: BTreeMap<NodeId, String>,
    pub(crate) too_late: u64,
    pub(crate) source_absent: u64,
    /// With a deadline, how long each packet would have to wait for a chain of contacts.
    #[serde(default)]
    pub(crate) waits_s: Vec<Option<f64>>,
    pub(crate) protocols: Vec<Books>,
    pub(crate) truth: Truth,
    pub(crate) awareness: Option<AwarenessTally>,
    pub(crate) hazard: HazardOutcome,
    /// The cautious and then the favourable one of each margin.
    #[serde(default)]
    pub(crate) cases: Vec<CaseOutcome>,
    #[serde(default)]
    pub(crate) coverage: Option<CoverageTally>,
    #[serde(default)]
    pub(crate) safety: SafetyOutcome,
}

impl SeedOutcome {
    pub(crate) fn figures(&self, inputs: &Inputs, run: usize, name: String) -> SeedFigures {
        let study = &inputs.study;
        let labels = study.protocols.iter().map(|protocol| study.label_of(protocol));
        SeedFigures {
            run,
            name,
            seeds: study.seeds,
            reliability: layers::up_and_void_ratios(inputs.links.map(), &self.truth)[0],
            covered: self.coverage.as_ref().map(|coverage| coverage.vehicles),
            delivery_ratios: labels.zip(self.protocols.iter().map(protocols::delivery_ratio)).collect(),
        }
    }
}

/// The vehicles of one seed, counted once in each measured second.
#[derive(Serialize, Deserialize)]
pub(crate) struct TrafficTally {
    vehicle_s: f64,
    vehicle_m: f64,
    abandoned_trips: usize,
}

impl TrafficTally {
    pub(crate) fn of(tracks: &[Track], study: &Study, abandoned_trips: usize) -> Self {
        let mut tally = Self { vehicle_s: 0.0, vehicle_m: 0.0, abandoned_trips };
        for track in
            tracks.iter().filter(|track| track.exists_within(study.warmup_s, study.warmup_s + study.duration_s))
        {
            let mut cursor = track.cursor();
            let mut second = 0.0;
            while second < study.duration_s {
                let motion = match cursor.at(study.warmup_s + second) {
                    Ok(motion) => motion,
                    Err(returns_s) => {
                        second = (returns_s - study.warmup_s).floor().max(second + 1.0);
                        continue;
                    }
                };
                second += 1.0;
                tally.vehicle_s += 1.0;
                tally.vehicle_m += motion.velocity.length();
            }
        }
        tally
    }
}

pub(crate) struct Summary<'a> {
    inputs: &'a Inputs,
    /// Without their tallies by street, which `truth` sums.
    seeds: Vec<SeedOutcome>,
    up_and_void_ratios: Vec<[Option<f64>; 2]>,
    truth: Truth,
}

impl<'a> Summary<'a> {
    pub(crate) fn new(inputs: &'a Inputs) -> Self {
        Self { inputs, seeds: Vec::new(), up_and_void_ratios: Vec::new(), truth: Truth::default() }
    }

    pub(crate) fn add(&mut self, mut seed: SeedOutcome) {
        self.up_and_void_ratios.push(layers::up_and_void_ratios(self.inputs.links.map(), &seed.truth));
        self.truth.add(&seed.truth);
        (seed.truth.streets, seed.truth.void_s, seed.truth.up) = Default::default();
        self.seeds.push(seed);
    }

    /// Where a protocol lost its packets.
    pub(crate) fn losses(&self, protocol: usize) -> Vec<(LossCause, Point)> {
        spread::losses(&self.books(protocol))
    }

    fn books(&self, protocol: usize) -> Vec<&Books> {
        self.seeds.iter().map(|seed| &seed.protocols[protocol]).collect()
    }

    pub(crate) fn finish(&self) -> Results {
        let (study, map) = (&self.inputs.study, self.inputs.links.map());
        let tallies: Vec<Vec<&Books>> = (0..study.protocols.len()).map(|index| self.books(index)).collect();
        let setup = self.setup();
        let mut warnings = self.warnings(&setup);
        let records = Records { runs: self.runs(), packets: self.packets(&mut warnings) };
        let hazard = self.hazard(&mut warnings);
        let waits_s: Vec<&[Option<f64>]> = self.seeds.iter().map(|seed| &seed.waits_s[..]).collect();
        let protocols = protocols::results(study, &tallies, &waits_s);
        let differences =
            protocols::differences(&protocols.iter().map(|result| result.delivery_by_seed.clone()).collect::<Vec<_>>());
        let cases: Vec<&[CaseOutcome]> = self.seeds.iter().map(|seed| &seed.cases[..]).collect();
        let coverages: Option<Vec<&CoverageTally>> = self.seeds.iter().map(|seed| seed.coverage.as_ref()).collect();
        let installations: Vec<f64> = self.inputs.units.iter().filter_map(|unit| unit.cost).collect();
        let mut results = Results {
            streetlink_results: VERSION,
            streetlink_version: env!("CARGO_PKG_VERSION").to_owned(),
            name: study.title(),
            warnings,
            setup,
            protocols,
            sensitivity: sensitivity::of(&self.inputs.cases(), &cases, &differences),
            differences,
            awareness: self.awareness(),
            connectivity: self.connectivity(),
            counts: self.inputs.count_fit().cloned(),
            layers: map.has_streets().then(|| layers::layers(map, &self.truth)),
            hazard,
            sweep: None,
            plan: None,
            coverage: coverages.map(|seeds| coverage::of(&seeds, map, study.plan.max_hops)),
            cost: study.cost_of(&installations),
            services: Vec::new(),
            approaches: Vec::new(),
            blind_crossings: Vec::new(),
            alternatives: Vec::new(),
            records,
        };
        safety::add(&mut results, self.inputs, &self.seeds.iter().map(|seed| &seed.safety).collect::<Vec<_>>());
        results
    }

    fn connectivity(&self) -> Connectivity {
        let over_truths =
            |figure: fn(&Truth) -> Option<f64>| Estimate::of(self.seeds.iter().map(|seed| figure(&seed.truth)));
        Connectivity {
            reliability: Estimate::of(self.up_and_void_ratios.iter().map(|[up, _]| *up)),
            void_ratio: Estimate::of(self.up_and_void_ratios.iter().map(|[_, void]| *void)),
            partitions: over_truths(|truth| ratio(truth.partitions as f64, truth.seconds as f64)),
            largest_partition_ratio: over_truths(|truth| {
                ratio(truth.nodes_in_largest_partition as f64, truth.nodes as f64)
            }),
        }
    }

    fn total(&self, figure: impl Fn(&SeedOutcome) -> f64) -> f64 {
        self.seeds.iter().map(figure).sum()
    }

    fn setup(&self) -> Setup {
        let (study, map) = (&self.inputs.study, self.inputs.links.map());
        let (vehicle_s, seconds) = (self.total(|seed| seed.traffic.vehicle_s), self.truth.seconds.max(1) as f64);
        Setup {
            study: study.to_ron(),
            map_name: study.map.title(),
            map: map.summary(),
            map_is_real: map.is_from_osm,
            access: study.radio.access.name().to_owned(),
            map_notes: map.notes.clone(),
            trace_name: study.trace_name(),
            trace: self.inputs.trace().cloned(),
            vehicles: vehicle_s / seconds,
            equipped_vehicles: self.truth.nodes as f64 / seconds,
            mean_speed_kmh: ratio(3.6 * self.total(|seed| seed.traffic.vehicle_m), vehicle_s),
            equipped: study.equipped,
            equipped_types: study.equipped_types.clone(),
            range_m: self.inputs.links.range_m(),
            radio: Some(RadioSetup::of(study, &self.inputs.links)),
            duration_s: study.duration_s,
            deadline_s: study.deadline(),
            seeds: study.seeds,
            units: self.inputs.units.clone(),
            inputs: Vec::new(),
        }
    }

    fn warnings(&self, setup: &Setup) -> Vec<String> {
        let study = &self.inputs.study;
        let mut warnings = self.inputs.warnings.clone();
        warnings.extend(self.inputs.case_warning().into_iter().chain(self.awareness_warning()));
        if study.seeds == 1 && !study.protocols.is_empty() {
            warnings.push(
                "One seed gives no intervals, and cannot show that one protocol is better than another.".to_owned(),
            );
        }
        warnings.extend(Estimate::width_warning(study.seeds).filter(|_| !study.protocols.is_empty()));
        if self.truth.nodes == 0 {
            warnings.push("No equipped vehicle is on the road in the measured time.".to_owned());
        }
        if let Flows::Random(random) = study.flows {
            let (drawn, wanted) =
                (self.total(|seed| seed.flows as f64), f64::from(random.pairs) * f64::from(study.seeds));
            if drawn < wanted && !study.protocols.is_empty() {
                warnings.push(format!(
                    "Only {drawn} of {wanted} flows found two equipped vehicles {} to {} m apart that stay for the whole \
                     flow. {}.",
                    random.min_distance_m, random.max_distance_m, Remedy::LoosenRandomFlows
                ));
            }
        }
        if let Flows::Between(placed) = &study.flows {
            let wanted = (placed.packets(study.duration_s) * u64::from(study.seeds)) as f64;
            let unsent = wanted - self.total(|seed| seed.flows as f64);
            if unsent > 0.0 && !study.protocols.is_empty() {
                warnings.push(format!(
                    "{unsent} of {wanted} packets ({:.0}%) are not sent, because one of their places has no equipped vehicle \
                     within {} m. Only the rest count, so the figures make the way between the places look better than it is.",
                    100.0 * unsent / wanted,
                    placed.radius_m
                ));
            }
        }
        for (count, why) in [
            (self.total(|seed| seed.too_late as f64), "they fall after the measured time"),
            (self.total(|seed| seed.source_absent as f64), "their source is not on the road at the time"),
        ] {
            if count > 0.0 {
                warnings.push(format!("{count} packets, over all seeds, are not sent because {why}."));
            }
        }
        if let Some(jam) = setup.mean_speed_kmh.and_then(|speed_kmh| study.jam_warning(speed_kmh)) {
            warnings.push(format!(
                "{jam} {} trips were ended to clear gridlock.",
                self.total(|seed| seed.traffic.abandoned_trips as f64)
            ));
        }
        warnings
    }
}
