//! Measures the awareness messages of a run: who gets them, how soon and how regularly, and from where they fail.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use streetlink_mapdata::{Bounds, NodeId, Point};
use streetlink_radio::{CongestionControl, DistanceTally, Hearing, Nanos};

use super::{AwarenessTally, BIN_M, FINE_BIN_M, Histogram, MessageTally, ReceptionCell, UnitHearing};
use crate::{Awareness, LOAD_CELL_M, LoadCell, Scenario};

/// A map that is narrower than this is a road, and has a margin only at its ends.
const ROAD_WIDTH_M: f64 = 100.0;
const HEARING_CELL_M: f64 = 2.0;
const GAP_STEP_NS: Nanos = 1_000_000;
const LATENCY_STEP_NS: Nanos = 100_000;
/// A longer duration counts as so many steps.
const MOST_STEPS: Nanos = 60_000;

/// Which awareness messages are measured.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Measuring {
    /// The distance within which a vehicle needs a message. Gaps, latencies and the map are of the receivers within it.
    pub within_m: f64,
    /// Senders that are nearer to the edge of the map do not count, because they have too few neighbours.
    pub margin_m: f64,
}

impl Default for Measuring {
    /// SAE J2945/1 counts the vehicles within 100 m as a vehicle's neighbours.
    fn default() -> Self {
        Self { within_m: 100.0, margin_m: 0.0 }
    }
}

type Square = [i32; 2];

/// A [`Histogram`] that is quick to add to.
#[derive(Default)]
struct Durations<const STEP_NS: Nanos> {
    counts: Vec<u64>,
}

impl<const STEP_NS: Nanos> Durations<STEP_NS> {
    #[inline]
    fn add(&mut self, duration: Nanos) {
        let step = ((duration + STEP_NS / 2) / STEP_NS).min(MOST_STEPS) as usize;
        self.counts.resize(self.counts.len().max(step + 1), 0);
        self.counts[step] += 1;
    }

    fn close(self) -> Histogram {
        let micros = (0..).map(|step| step * STEP_NS / 1000);
        Histogram(micros.zip(self.counts).filter(|(_, count)| *count > 0).collect())
    }
}

/// The messages of the vehicles, or those of the units.
struct Series {
    tally: MessageTally,
    distances: DistanceTally,
    gaps: Durations<GAP_STEP_NS>,
    latencies: Durations<LATENCY_STEP_NS>,
    /// Until the end, a centre is the sum of the senders' positions, once for each offer.
    cells: FxHashMap<[i32; 2], ReceptionCell>,
}

impl Series {
    fn close(self) -> MessageTally {
        let mut cells: Vec<_> = self.cells.into_iter().collect();
        cells.sort_unstable_by_key(|(index, _)| *index);
        let centred =
            |(_, cell): (_, ReceptionCell)| ReceptionCell { centre: cell.centre / cell.offered as f64, ..cell };
        MessageTally {
            by_distance: self.distances.hearings().collect(),
            gaps: self.gaps.close(),
            latencies: self.latencies.close(),
            cells: cells.into_iter().map(centred).collect(),
            ..self.tally
        }
    }
}

pub(crate) struct AwarenessMeter {
    /// `None` is everywhere.
    area: Option<Bounds>,
    first_unit: NodeId,
    /// Of the vehicles and of the units, if they send.
    series: [Option<Series>; 2],
    /// By sender: the nodes that have been near it since they last received it, and when that was.
    last_received: Vec<Vec<(NodeId, Nanos)>>,
    /// One sender's times by node, and otherwise 0.
    times: Vec<Nanos>,
    /// The messages that are to be measured, and have not been yet.
    under_way: u64,
    /// Under congestion control, what the nodes have measured for it and for how long, summed over them.
    controlled_s: Option<[f64; 2]>,
    /// If it measures only the units: the counts by sender, and by the square of the receiver.
    hearings: Option<FxHashMap<(NodeId, Square), [u64; 5]>>,
}

impl AwarenessMeter {
    pub(crate) fn new(scenario: &Scenario<'_>, Measuring { within_m, margin_m }: Measuring) -> Self {
        let area = (margin_m > 0.0).then(|| {
            let whole = scenario.bounds();
            let margins = whole.size().map(|side_m| if side_m < ROAD_WIDTH_M { -ROAD_WIDTH_M } else { margin_m });
            Bounds { min: whole.min + margins, max: whole.max - margins }
        });
        // Bins reach half as far again as the range, to show what fading carries beyond it, and at least to 500 m.
        let series = |range_m: f64| Series {
            tally: MessageTally::default(),
            distances: DistanceTally::new(FINE_BIN_M, 2 * ((1.5 * range_m / BIN_M).ceil() as usize).clamp(10, 100))
                .listing_within(within_m),
            gaps: Durations::default(),
            latencies: Durations::default(),
            cells: FxHashMap::default(),
        };
        let (links, radio, count) = (scenario.links, scenario.links.settings(), scenario.nodes.len());
        let unit_range_m = |(unit, gain_db): (usize, &f64)| {
            let antenna = links.unit_antennas().get(unit).copied().unwrap_or(links.settings().antenna());
            links.reception_distances(antenna, *gain_db).half_m
        };
        let of_units = links
            .unit_broadcast()
            .and_then(|_| scenario.unit_gains_db.iter().enumerate().map(unit_range_m).reduce(f64::max));
        Self {
            area,
            first_unit: scenario.first_unit(),
            series: [(scenario.awareness != Awareness::Off).then(|| series(links.range_m())), of_units.map(series)],
            last_received: vec![Vec::new(); count],
            times: vec![0; count],
            under_way: 0,
            hearings: None,
            controlled_s: (radio.control() != CongestionControl::Off && radio.access.sidelink().is_none())
                .then_some([0.0; 2]),
        }
    }

    /// One that only tells where each unit is heard.
    pub(crate) fn of_units(scenario: &Scenario<'_>, within_m: f64) -> Self {
        let mut meter = Self::new(scenario, Measuring { within_m, margin_m: 0.0 });
        (meter.series[0], meter.hearings) = (None, Some(FxHashMap::default()));
        meter
    }

    pub(crate) fn into_hearings(self) -> Vec<UnitHearing> {
        let mut cells: Vec<_> = self.hearings.into_iter().flatten().collect();
        cells.sort_unstable();
        let hearing = |((sender, cell), counts): ((NodeId, [i32; 2]), _)| UnitHearing {
            unit: sender.index() - self.first_unit.index(),
            centre: HEARING_CELL_M * Point::from(cell.map(f64::from)),
            counts,
        };
        cells.into_iter().map(hearing).collect()
    }

    /// Whether it needs the channel's load by place.
    pub(crate) fn is_limited(&self) -> bool {
        self.area.is_some()
    }

    /// Says whether a message that is generated here is to be measured.
    pub(crate) fn admit(&mut self, position: Point) -> bool {
        self.under_way += u64::from(self.covers(position));
        self.covers(position)
    }

    pub(crate) fn is_settled(&self) -> bool {
        self.under_way == 0
    }

    fn covers(&self, position: Point) -> bool {
        self.area.is_none_or(|area| area.contains(position))
    }

    fn series_of(&mut self, sender: NodeId) -> Option<&mut Series> {
        self.series[usize::from(sender >= self.first_unit)].as_mut()
    }

    /// The nodes are `present` for so much measured time, each with the load that it has measured, and others have `gone`.
    pub(crate) fn follow(
        &mut self,
        present: impl Iterator<Item = (NodeId, Point, f32)>,
        gone: &[NodeId],
        measured_s: f64,
    ) {
        gone.iter().for_each(|node| self.last_received[node.index()] = Vec::new());
        for (node, position, busy_ratio) in present {
            if !self.covers(position) {
                self.last_received[node.index()].clear();
                continue;
            }
            self.series_of(node).into_iter().for_each(|series| series.tally.sender_s += measured_s);
            if let Some([busy_s, node_s]) = &mut self.controlled_s {
                (*busy_s, *node_s) = (*busy_s + f64::from(busy_ratio) * measured_s, *node_s + measured_s);
            }
        }
    }

    /// Counts a message that has had its last transmission, or has been held back. `count` adds it to a tally by distance.
    pub(crate) fn measure(
        &mut self,
        (sender, motions): (NodeId, &[[Point; 2]]),
        [generated, now]: [Nanos; 2],
        bytes: u32,
        count: impl FnOnce(&mut DistanceTally),
    ) {
        self.under_way -= 1;
        let Some(series) = self.series[usize::from(sender >= self.first_unit)].as_mut() else { return };
        count(&mut series.distances);
        if let Some(hearings) = &mut self.hearings {
            for one in series.distances.near().iter().filter(|one| one.node < self.first_unit) {
                let cell = (motions[one.node.index()][0] / HEARING_CELL_M).round().to_array().map(|index| index as i32);
                hearings.entry((sender, cell)).or_default()[one.hearing as usize] += 1;
            }
            return;
        }
        let position = motions[sender.index()][0];
        (series.tally.messages, series.tally.bytes) =
            (series.tally.messages + 1, series.tally.bytes + u64::from(bytes));
        let (near, last_received) = (series.distances.near(), &mut self.last_received[sender.index()]);
        let (known, mut received) = (last_received.len(), 0);
        last_received.iter().for_each(|&(node, time)| self.times[node.index()] = time);
        for one in near {
            series.tally.near[one.hearing as usize] += 1;
            let mut time = self.times[one.node.index()];
            if one.hearing == Hearing::Received {
                let before = std::mem::replace(&mut time, now - one.earlier_ns);
                if before > 0 {
                    series.gaps.add(time.saturating_sub(before));
                }
                series.latencies.add(time - generated);
                received += 1;
            }
            last_received.push((one.node, time));
        }
        last_received.drain(..known).for_each(|(node, _)| self.times[node.index()] = 0);
        if !near.is_empty() {
            let cell =
                series.cells.entry((position / LOAD_CELL_M).floor().to_array().map(|index| index as i32)).or_default();
            cell.centre += position * near.len() as f64;
            (cell.offered, cell.received) = (cell.offered + near.len() as u64, cell.received + received);
        }
    }

    /// `busy_s` and `node_s` are of all nodes, and `load` is by place.
    pub(crate) fn close(self, [mut busy_s, mut node_s]: [f64; 2], load: Vec<LoadCell>) -> AwarenessTally {
        if self.is_limited() {
            let inner = || load.iter().filter(|cell| self.covers(cell.centre));
            (busy_s, node_s) =
                (inner().map(|cell| cell.busy_ratio * cell.node_s).sum(), inner().map(|cell| cell.node_s).sum());
        }
        let controlled_busy_ratio =
            self.controlled_s.filter(|[_, node_s]| *node_s > 0.0).map(|[busy_s, node_s]| busy_s / node_s);
        let [of_vehicles, of_units] = self.series.map(|series| series.map(Series::close));
        let (offered, received) =
            of_vehicles.as_ref().map(MessageTally::coarse_bins).unwrap_or_default().into_iter().unzip();
        AwarenessTally { offered, received, busy_s, node_s, load, controlled_busy_ratio, of_vehicles, of_units }
    }
}
