//! The channel busy ratio (CBR) by place, found by sampling every radio a hundred times a second.

use rustc_hash::FxHashMap;
use streetlink_mapdata::Point;
use streetlink_radio::Nanos;

use crate::scenario::TICK;

/// The side of the squares that the load is averaged over.
pub const LOAD_CELL_M: f64 = 50.0;
const SAMPLES_PER_TICK: u64 = 10;
const SPACING_NS: Nanos = TICK / SAMPLES_PER_TICK;
/// Each tick shifts its samples by the golden section of their spacing, so that they never lock on to periodic traffic.
const DRIFT_NS: Nanos = 6_180_340;

#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(alias = "CBR")]
pub struct LoadCell {
    /// The mean position of the nodes in it.
    pub centre: Point,
    /// The share of the time that a node in the cell sends, receives or senses the channel busy.
    pub busy_ratio: f64,
    /// The time that nodes spent in it, summed over them.
    pub node_s: f64,
}

#[derive(Default)]
struct BusySamples {
    busy: f64,
    all: u64,
    position_sum: Point,
}

#[derive(Default)]
pub(crate) struct LoadMeter {
    cells: FxHashMap<[i32; 2], BusySamples>,
    /// The times of the samples that this tick still has, the next one last.
    due: Vec<Nanos>,
}

impl LoadMeter {
    pub(crate) fn open_tick(&mut self, tick: Nanos, nodes: impl Iterator<Item = Point>) {
        let first = tick + tick / TICK * DRIFT_NS % SPACING_NS;
        self.due.extend((0..SAMPLES_PER_TICK).rev().map(|sample| first + sample * SPACING_NS));
        for position in nodes {
            let cell = self.cell(position);
            cell.all += SAMPLES_PER_TICK;
            cell.position_sum += position * SAMPLES_PER_TICK as f64;
        }
    }

    /// Takes the next sample if it comes before `time`.
    #[inline]
    pub(crate) fn is_due(&mut self, time: Nanos) -> bool {
        self.due.pop_if(|due| *due < time).is_some()
    }

    /// Each node comes with the share of its channel that is busy.
    pub(crate) fn sample(&mut self, busy_nodes: impl Iterator<Item = (Point, f32)>) {
        busy_nodes.for_each(|(position, share)| self.cell(position).busy += f64::from(share));
    }

    pub(crate) fn cells(self) -> Vec<LoadCell> {
        let mut cells: Vec<_> = self.cells.into_iter().collect();
        cells.sort_unstable_by_key(|(index, _)| *index);
        let cell = |(_, BusySamples { busy, all, position_sum })| LoadCell {
            centre: position_sum / all as f64,
            busy_ratio: busy / all as f64,
            node_s: (all * SPACING_NS) as f64 / 1e9,
        };
        cells.into_iter().map(cell).collect()
    }

    fn cell(&mut self, position: Point) -> &mut BusySamples {
        self.cells.entry((position / LOAD_CELL_M).floor().to_array().map(|index| index as i32)).or_default()
    }
}
