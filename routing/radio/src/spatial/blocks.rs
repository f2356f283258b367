//! The nodes in blocks of eight that lie close together, under a tree of boxes with eight children each.
//!
//! A node's *slot* is eight times its block plus its lane. Slots change only when the nodes are sorted anew.

use fearless_simd::f32x8;
use fearless_simd::prelude::*;
use streetlink_mapdata::{Bounds, NodeId, Point};

use crate::Positions;
use crate::spatial::lanes::{LANES, Lanes, Mask, bits, load, set_in};

/// The nodes are sorted anew after this many moves, or when one has come.
const MOVES_PER_SORT: u32 = 10;
const NO_SLOT: u32 = u32::MAX;
/// Covers the rounding of a box to single precision, relative to its distance from the middle of the tree.
const ROUNDING: f64 = 1e-6;

#[derive(Clone)]
pub(crate) struct Block {
    /// From `origin`, so that single precision is enough anywhere. Not a number for a node that is absent.
    east_m: Lanes<f32>,
    north_m: Lanes<f32>,
    origin: Point,
    /// Lanes beyond the last node repeat it.
    pub(crate) nodes: Lanes<NodeId>,
    pub(crate) in_tunnel: Mask,
}

/// Eight boxes, from the middle of the tree.
#[derive(Clone)]
struct Boxes {
    min: [Lanes<f32>; 2],
    max: [Lanes<f32>; 2],
}

const NO_BOXES: Boxes = Boxes { min: [[f32::INFINITY; LANES]; 2], max: [[f32::NEG_INFINITY; LANES]; 2] };

pub(crate) struct Blocks {
    pub(crate) all: Vec<Block>,
    /// By slot, and its inverse by node.
    order: Vec<NodeId>,
    slots: Vec<u32>,
    /// The boxes of the blocks, then those of each eight of them, and so on.
    levels: Vec<Vec<Boxes>>,
    middle: Point,
    moves_since_sort: u32,
}

impl Block {
    /// How far east and north of `point` each node is.
    #[inline(always)]
    pub(crate) fn offsets_from<S: Simd>(&self, simd: S, point: Point) -> [f32x8<S>; 2] {
        let shift = self.origin - point;
        [load(simd, &self.east_m) + shift.x as f32, load(simd, &self.north_m) + shift.y as f32]
    }
}

impl Blocks {
    pub(crate) fn new(node_count: usize) -> Self {
        Self {
            all: Vec::new(),
            order: Vec::new(),
            slots: vec![NO_SLOT; node_count],
            levels: Vec::new(),
            middle: Point::ZERO,
            moves_since_sort: 0,
        }
    }

    /// The block and the lane of a node.
    #[inline]
    pub(crate) fn slot(&self, node: NodeId) -> Option<(usize, usize)> {
        Some(self.slots[node.index()])
            .filter(|&slot| slot != NO_SLOT)
            .map(|slot| (slot as usize / LANES, slot as usize % LANES))
    }

    /// The node in each slot.
    pub(crate) fn order(&self) -> &[NodeId] {
        &self.order
    }

    /// Counts a move of the nodes.
    pub(crate) fn is_due_for_sorting(&mut self, positions: &Positions) -> bool {
        self.moves_since_sort += 1;
        self.moves_since_sort > MOVES_PER_SORT || positions.nodes().any(|node| self.slot(node).is_none())
    }

    /// Gives slots to the nodes that are present, and after them to the `absent` ones.
    pub(crate) fn sort(&mut self, positions: &Positions, absent: impl Iterator<Item = NodeId>) {
        self.moves_since_sort = 0;
        self.order.iter().for_each(|node| self.slots[node.index()] = NO_SLOT);
        self.middle =
            Bounds::of(positions.present().map(|(_, place)| place.position)).map_or(Point::ZERO, Bounds::centre);
        let relative = |position: Point| (position - self.middle).as_vec2().to_array();
        let mut nodes: Vec<([f32; 2], NodeId)> =
            positions.present().map(|(node, place)| (relative(place.position), node)).collect();
        split(&mut nodes);
        self.order = nodes.into_iter().map(|(_, node)| node).chain(absent).collect();
        self.order.iter().zip(0..).for_each(|(node, slot)| self.slots[node.index()] = slot);
    }

    /// Brings the blocks and their boxes up to date.
    pub(crate) fn follow(&mut self, positions: &Positions) {
        self.all.clear();
        let mut boxes = vec![NO_BOXES; self.order.len().div_ceil(LANES * LANES)];
        for (index, nodes) in self.order.chunks(LANES).enumerate() {
            let places: Lanes<_> = std::array::from_fn(|lane| positions.place(*nodes.get(lane)?));
            let bounds = Bounds::of(places.iter().flatten().map(|place| place.position));
            let origin = bounds.map_or(Point::ZERO, |bounds| bounds.min.floor());
            let [east_m, north_m] = [0, 1].map(|axis| {
                places.map(|place| place.map_or(f32::NAN, |place| (place.position[axis] - origin[axis]) as f32))
            });
            let in_tunnel = (0..LANES)
                .map(|lane| Mask::from(places[lane].is_some_and(|place| place.tunnel.is_some())) << lane)
                .sum();
            self.all.push(Block {
                east_m,
                north_m,
                origin,
                nodes: std::array::from_fn(|lane| nodes[lane.min(nodes.len() - 1)]),
                in_tunnel,
            });
            let Some(Bounds { min, max }) = bounds else { continue };
            let (min, max, boxes) = (min - self.middle, max - self.middle, &mut boxes[index / LANES]);
            let margin_m = 0.01 + ROUNDING * min.abs().max(max.abs()).max_element();
            for axis in 0..2 {
                boxes.min[axis][index % LANES] = (min[axis] - margin_m) as f32;
                boxes.max[axis][index % LANES] = (max[axis] + margin_m) as f32;
            }
        }
        self.levels.clear();
        while boxes.len() > 3 {
            let mut parents = vec![NO_BOXES; boxes.len().div_ceil(LANES)];
            for (index, children) in boxes.iter().enumerate() {
                for axis in 0..2 {
                    parents[index / LANES].min[axis][index % LANES] =
                        children.min[axis].into_iter().fold(f32::INFINITY, f32::min);
                    parents[index / LANES].max[axis][index % LANES] =
                        children.max[axis].into_iter().fold(f32::NEG_INFINITY, f32::max);
                }
            }
            self.levels.push(std::mem::replace(&mut boxes, parents));
        }
        self.levels.push(boxes);
    }

    /// Puts the blocks that may have a node within `radius_m` of `centre` into `found`, in rising order.
    #[inline(always)]
    pub(crate) fn near<S: Simd>(&self, simd: S, centre: Point, radius_m: f64, [found, scratch]: &mut [Vec<u32>; 2]) {
        let (at, reach_m2) =
            ((centre - self.middle).as_vec2(), (radius_m * radius_m * (1.0 + ROUNDING)).min(1e30) as f32);
        found.clear();
        found.extend(0..self.levels.last().map_or(0, Vec::len) as u32);
        for level in self.levels.iter().rev() {
            std::mem::swap(found, scratch);
            found.clear();
            for &index in scratch.iter() {
                let Boxes { min, max } = &level[index as usize];
                let east = (load(simd, &min[0]) - at.x).max(-load(simd, &max[0]) + at.x).max(0.0);
                let north = (load(simd, &min[1]) - at.y).max(-load(simd, &max[1]) + at.y).max(0.0);
                let first = index * LANES as u32;
                match bits((east * east + north * north).simd_le(reach_m2)) {
                    Mask::MAX => found.extend(first..first + LANES as u32),
                    near => set_in(near).for_each(|lane| found.push(first + lane as u32)),
                }
            }
        }
    }
}

/// Halves the nodes across their longer side again and again, each time at a power of two.
fn split(nodes: &mut [([f32; 2], NodeId)]) {
    if nodes.len() <= LANES {
        return;
    }
    let [width, height] = [0, 1].map(|axis| {
        let (low, high) = nodes.iter().fold((f32::MAX, f32::MIN), |(low, high), (at, _)| {
            (if at[axis] < low { at[axis] } else { low }, if at[axis] > high { at[axis] } else { high })
        });
        high - low
    });
    let (axis, half) = (usize::from(height > width), nodes.len().next_power_of_two() / 2);
    nodes.select_nth_unstable_by(half, |one, other| one.0[axis].total_cmp(&other.0[axis]));
    let (low, high) = nodes.split_at_mut(half);
    split(low);
    split(high);
}
