//! What a study found. These types are the JSON of `run --json` and of stored results.

mod awareness;
mod comparison;
mod corridor;
mod hazard;
pub(crate) mod interim;
mod plan;
pub(crate) mod playback;
mod records;
mod safety;
mod sensitivity;
pub(crate) mod statistics;
mod sweep;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use streetlink_mapdata::{Building, LonLat, MapSummary, Point, RoadClass, Scenery, Terrain};
use streetlink_radio::Links;
pub use streetlink_radio::{ReceptionDistances, VehicleBlocking};
pub use streetlink_sim::{LOAD_CELL_M, LossCause, Miss, ReceptionCell};
use streetlink_traffic::TraceSummary;
pub use streetlink_traffic::{CountFit, FittedCount};

pub use self::awareness::{AwarenessResult, Durations, MessageBin, MessageLosses, Messages, ReceptionBin};
pub use self::comparison::{Comparison, Measure, Row};
pub use self::corridor::{Corridor, Diagram};
pub use self::hazard::{HazardResult, SchemeResult, WarnedBy};
pub use self::interim::Interim;
pub use self::plan::{Baselines, Coverage, Plan, PlanCheck, PlannedSite};
pub use self::records::{PacketFate, Records, Run, SentPacket};
pub use self::safety::{ApproachResult, BlindCrossing, Hindrance, ServiceResult};
pub use self::sensitivity::{Assumption, PlanCase, RunCase, Sensitivity};
pub use self::sweep::{Answer, ReceptionGain, SweepPoint, SweepResult, SweepSeries};
use crate::{Cost, Estimate, PlacedUnit, PlanSettings, Study};

/// The version of the results format that this build writes, and the newest that it reads.
pub(crate) const VERSION: u32 = 1;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Results {
    /// The version of this format. It comes first, which is how a stored file is recognised.
    pub streetlink_results: u32,
    pub streetlink_version: String,
    pub name: String,
    pub warnings: Vec<String>,
    pub setup: Setup,
    pub protocols: Vec<ProtocolResult>,
    /// Of the delivery ratio, for each pair of protocols.
    pub differences: Vec<Difference>,
    /// `None` if awareness broadcasts are off.
    pub awareness: Option<AwarenessResult>,
    pub connectivity: Connectivity,
    /// `None` unless the traffic is fitted to counts.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub counts: Option<CountFit>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sensitivity: Vec<Sensitivity<RunCase>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub hazard: Option<HazardResult>,
    /// `None` on a plane, and in the output of `--json`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub layers: Option<Layers>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sweep: Option<SweepResult>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub plan: Option<Plan>,
    /// `None` without roadside units.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub coverage: Option<Coverage>,
    /// Of the study's planned units. `None` if nothing has a price.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cost: Option<Cost>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub services: Vec<ServiceResult>,
    /// Of the signalised junctions that have a unit.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub approaches: Vec<ApproachResult>,
    /// The busiest first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub blind_crossings: Vec<BlindCrossing>,
    /// Their layers have the figures of the streets, and leave the lines and the buildings to these results.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub alternatives: Vec<Self>,
    /// Empty in the output of `--json`.
    #[serde(default, skip_serializing_if = "Records::is_empty")]
    pub records: Records,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Setup {
    /// The study as it ran, in RON, with every default spelt out.
    pub study: String,
    pub map_name: String,
    pub map: MapSummary,
    /// Whether the map is from OpenStreetMap, and so needs its credit.
    pub map_is_real: bool,
    /// As the study file names it.
    pub access: String,
    /// What the map's reader had to leave out.
    pub map_notes: Vec<String>,
    /// `None` for generated traffic.
    pub trace_name: Option<String>,
    /// What was read from it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub trace: Option<TraceSummary>,
    /// The mean number on the road, with a radio or without.
    pub vehicles: f64,
    pub equipped_vehicles: f64,
    pub mean_speed_kmh: Option<f64>,
    pub equipped: f64,
    /// The rates of the vehicle types that have their own.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub equipped_types: BTreeMap<String, f64>,
    /// The nominal range, by which protocols scale their timers.
    pub range_m: f64,
    /// `None` in results of Streetlink 0.1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub radio: Option<RadioSetup>,
    pub duration_s: f64,
    /// How long a packet may be carried. With it, a packet is reachable if a chain of contacts exists within that time.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub deadline_s: Option<f64>,
    pub seeds: u32,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub units: Vec<PlacedUnit>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub inputs: Vec<InputFile>,
}

/// What the radio's settings come to on the study's map.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RadioSetup {
    pub between_vehicles: ReceptionDistances,
    /// From a unit with the study's own power and height.
    pub from_unit: ReceptionDistances,
    pub vehicle_blocking: VehicleBlocking,
    /// The side of a cell of the terrain. `None` if the ground is taken as flat.
    pub terrain_cell_m: Option<f64>,
    /// The buildings with walls whose heights the map does not give.
    pub guessed_heights: usize,
    pub woods: usize,
}

impl RadioSetup {
    /// `links` has the study's radio.
    pub fn of(study: &Study, links: &Links) -> Self {
        let map = links.map();
        Self {
            between_vehicles: links.reception_distances(study.radio.antenna(), 0.0),
            from_unit: links
                .reception_distances(study.unit_antenna(None), study.unit_power_dbm() - study.radio.tx_power_dbm),
            vehicle_blocking: links.vehicle_blocking(),
            terrain_cell_m: map.terrain.as_ref().map(Terrain::cell_m),
            guessed_heights: map
                .buildings
                .iter()
                .filter_map(Building::height)
                .filter(|height| height.is_guessed)
                .count(),
            woods: map.woods.len(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct InputFile {
    /// What it is to the study.
    pub role: String,
    pub name: String,
    pub bytes: u64,
    pub sha256: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ProtocolResult {
    pub name: String,
    /// Its title, with whether it goes beyond its paper or carries packets, and with what sets it apart if the study lists the
    /// protocol more than once.
    pub label: String,
    /// What it does that its paper does not have, apart from carrying. Each is a clause.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub extensions: Vec<String>,
    #[serde(flatten)]
    pub figures: Figures,
    /// `None` for a seed that sent nothing.
    pub delivery_by_seed: Vec<Option<f64>>,
    /// By kind of message, over all seeds.
    pub bytes_on_air: BTreeMap<String, u64>,
    /// All bytes on air, beacons included, for each packet sent.
    pub bytes_per_packet: Estimate,
    /// The same for each packet delivered. `None` in results of Streetlink 0.1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bytes_per_delivered: Option<Estimate>,
    pub by_distance: Vec<DistanceBin>,
    /// Empty without a deadline.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub by_time_allowed: Vec<TimeAllowed>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub by_time: Vec<TimeBin>,
    /// From the 0th to the 100th, of the delivered packets of all seeds together.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub delay_percentiles_ms: Vec<f64>,
    /// `None` unless the protocol's nodes judge whether they are at a junction.
    pub junction_detection: Option<JunctionDetection>,
    /// `None` unless its nodes hold beliefs about streets.
    pub beliefs: Option<Beliefs>,
    /// `None` unless it has junction masters.
    pub masters: Option<Masters>,
    /// Frames for each node and second that carry neither a payload nor an acknowledgement of the MAC.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[doc(alias = "routing overhead")]
    pub control_rate_hz: Option<Estimate>,
    /// `None` unless it chooses next hops from a table of neighbours.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub next_hops: Option<NextHops>,
    /// `None` unless it asks a location service that uses the channel.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub location: Option<LocationResult>,
    /// `None` unless packets are answered.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub replies: Option<Replies>,
}

/// The neighbours that were chosen as next hops, held against the truth.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct NextHops {
    /// How far each was from where it was taken to be.
    pub error_m: Estimate,
    pub out_of_reach: Estimate,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LocationResult {
    /// Its title.
    pub service: String,
    /// Over all seeds. The packets that wait for one destination share a lookup, and its repeats are part of it.
    pub lookups: u64,
    pub success_ratio: Estimate,
    /// The share of the reachable packets that got a position, by a lookup or from the cache.
    pub located_of_reachable: Estimate,
    /// Of the lookups that were answered.
    pub delay_ms: Estimate,
    pub delay_p50_ms: Estimate,
    /// How far the destination was from that position when the packet set off.
    pub error_m: Estimate,
    pub error_p95_m: Estimate,
    /// The service's bytes on air, for each packet sent.
    pub bytes_per_packet: Estimate,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Replies {
    /// The share of all requests whose reply came back.
    pub round_trip_ratio: Estimate,
    pub round_trip_p50_ms: Estimate,
    pub round_trip_p95_ms: Estimate,
    /// In the bins of [`ProtocolResult::by_distance`], the share of the round trips that were made, of those for which a path
    /// existed both ways.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub round_trips_by_distance: Vec<Estimate>,
    /// Of the replies alone, of which there is one for each delivered request.
    #[serde(flatten)]
    pub figures: Figures,
}

/// What became of a set of packets. Counts are over all seeds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Figures {
    pub sent: u64,
    pub delivered: u64,
    pub losses: BTreeMap<LossCause, u64>,
    /// The packet delivery ratio (PDR): delivered over sent.
    #[doc(alias = "PDR")]
    pub delivery_ratio: Estimate,
    pub reachable_ratio: Estimate,
    /// The share of the reachable packets that were delivered.
    pub delivered_of_reachable: Estimate,
    /// Hops and delays are of delivered packets.
    pub hops: Estimate,
    pub delay_ms: Estimate,
    pub delay_p50_ms: Estimate,
    pub delay_p95_ms: Estimate,
    /// Copies that reached the destination after the first.
    pub duplicates: u64,
    /// For each packet sent, the bytes of the frames that carried it or arranged its hops.
    pub own_bytes_per_packet: Estimate,
}

/// The packets whose ends were this far apart, in a straight line, when they were sent.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DistanceBin {
    pub from_m: f64,
    pub to_m: f64,
    #[serde(flatten)]
    pub figures: Figures,
}

/// The packets that were sent in this part of the measured time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TimeBin {
    pub from_s: f64,
    pub to_s: f64,
    pub sent: u64,
    pub delivery_ratio: Estimate,
    pub reachable_ratio: Estimate,
}

/// The shares of all packets that arrived within a time from their sending, and that could have.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TimeAllowed {
    pub allowed_s: f64,
    pub delivery_ratio: Estimate,
    pub reachable_ratio: Estimate,
}

/// What nodes believe of streets, held against the link states once a second.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Beliefs {
    /// The share of all beliefs that are right.
    pub right: Estimate,
    pub right_when_up: Estimate,
    pub right_when_down: Estimate,
    /// The share of the streets of which some node believes anything.
    pub streets_known: Estimate,
}

/// Shares are of the time of all crossings.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Masters {
    pub none: Estimate,
    /// A part of `none`: no equipped vehicle is there at all.
    pub empty: Estimate,
    pub several: Estimate,
    /// New masters for each crossing and minute.
    pub churn_per_min: Estimate,
    /// The share of them that succeed a leaving master, as opposed to claiming a silent junction.
    pub handovers: Estimate,
}

/// The shares of all judgements that agree with the map, miss a junction, and see one where there is none.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct JunctionDetection {
    pub correct: f64,
    /// Half the width of its 95% interval over the seeds.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub correct_ci95: Option<f64>,
    pub missed: f64,
    /// False detections: a node took itself to be at a junction, and was not.
    pub imagined: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Difference {
    /// Indices into [`Results::protocols`]; `higher` has the higher mean.
    pub higher: usize,
    pub lower: usize,
    pub delivery_ratio: Estimate,
    pub p_value: Option<f64>,
    pub significant: bool,
}

/// The ground truth, whatever the protocol.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Connectivity {
    /// The share of the time that a street is up, weighted by length.
    pub reliability: Estimate,
    /// The share of the streets' length that is void.
    pub void_ratio: Estimate,
    pub partitions: Estimate,
    /// The share of the nodes that are in the largest partition.
    pub largest_partition_ratio: Estimate,
}

/// All that is needed to draw the results without the map. Positions are in metres east and north of `origin`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Layers {
    pub origin: Option<LonLat>,
    /// In the order of the map's streets.
    pub streets: Vec<StreetResult>,
    /// The outlines and holes of each building that blocks radio.
    pub buildings: Vec<Vec<Vec<Point>>>,
    /// `None` for a map with no place on Earth, and in results of Streetlink 0.1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub scenery: Option<Scenery>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StreetResult {
    pub name: Option<String>,
    pub class: RoadClass,
    pub length_m: f64,
    pub points: Vec<Point>,
    pub reliability: f64,
    /// `None` if it was never down.
    pub mean_outage_s: Option<f64>,
    pub longest_outage_s: u64,
    /// The share of the time that each of its evenly spaced samples is void.
    pub void_ratios: Vec<f64>,
}

impl Results {
    /// Without what only a map or an export needs, as `--json` prints them.
    pub fn brief(&self) -> Self {
        Self {
            layers: None,
            records: Records::default(),
            awareness: self.awareness.clone().map(AwarenessResult::without_cells),
            coverage: self.coverage.clone().map(|coverage| Coverage { by_street: Vec::new(), ..coverage }),
            plan: self.plan.clone().map(|plan| Plan { street_coverage: Vec::new(), ..plan }),
            alternatives: self.alternatives.iter().map(Self::brief).collect(),
            ..self.clone()
        }
    }

    /// As they stand among the alternatives of other results.
    pub(crate) fn into_alternative(mut self) -> Self {
        if let Some(layers) = &mut self.layers {
            (layers.buildings, layers.scenery) = Default::default();
            layers.streets.iter_mut().for_each(|street| (street.name, street.points) = Default::default());
        }
        (self.records.packets, self.alternatives) = Default::default();
        self
    }

    /// The study that they are of. `None` if it is of a newer Streetlink.
    pub fn own_study(&self) -> Option<Study> {
        Study::parse(&self.setup.study, "").ok()
    }

    /// Those of one protocol, by seed, without the sweep's.
    pub fn runs_of(&self, protocol: usize) -> &[Run] {
        self.records.runs.chunks((self.setup.seeds as usize).max(1)).nth(protocol).unwrap_or_default()
    }

    /// The share of a protocol's packets that arrived although no path existed when they were sent.
    pub fn delivered_late(&self, protocol: usize) -> Option<f64> {
        let late = |run: &Run| {
            let late = run.sent.saturating_sub(run.reachable + run.losses.get(LossCause::NoPath as usize)?);
            crate::results::statistics::ratio(late as f64, run.sent as f64)
        };
        Estimate::of(self.runs_of(protocol).iter().map(late)).mean
    }

    /// With a plan that was made by these settings, for this study or for the one before it took the plan's units on.
    pub fn with_plan(mut self, plan: Plan, settings: &PlanSettings) -> Self {
        if let Ok(study) = Study::parse(&self.setup.study, "") {
            self.setup.study = Study { plan: settings.clone(), ..study }.to_ron();
        }
        Self { plan: Some(plan), ..self }
    }

    /// With the title and the first page of a later state of their study, on which no figure depends.
    pub fn titled_as(mut self, later: &Study) -> Self {
        if let Some(own) = self.own_study() {
            self.name = if later.name.trim().is_empty() { self.name } else { later.title() };
            self.setup.study = Study { name: later.name.clone(), report: later.report.clone(), ..own }.to_ron();
        }
        self
    }

    /// Whether it has a plan whose units were not there when it ran.
    pub fn has_unbuilt_plan(&self) -> bool {
        self.plan.is_some() && self.other_units().count() == self.setup.units.len()
    }

    /// The units of the study that are no part of its plan.
    pub fn other_units(&self) -> impl Iterator<Item = &PlacedUnit> {
        self.setup
            .units
            .iter()
            .filter(|unit| self.plan.iter().flat_map(|plan| &plan.sites).all(|site| site.at() != unit.at))
    }

    /// Those of them that are built already.
    pub fn existing_units(&self) -> impl Iterator<Item = &PlacedUnit> {
        self.other_units().filter(|unit| !unit.planned)
    }

    /// Whether the paired test shows that protocol `one` delivers more than protocol `other`.
    pub fn delivers_more(&self, one: usize, other: usize) -> bool {
        self.differences.iter().any(|pair| (pair.higher, pair.lower) == (one, other) && pair.significant)
    }
}
