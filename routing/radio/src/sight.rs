//! Which of many nodes have a wall between them and one point, found with few rays.
//!
//! A ray goes to the farthest node that is still undecided. If a wall stops it, that wall settles every node behind
//! it. If none does, the ray has measured the free strip on both its sides, which settles every node in the strip.
//! Vehicles stand along streets, so one ray often decides dozens. The outcome is exact, but for single precision.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, mask32x8, u32x8};
use streetlink_mapdata::{Bounds, Point, StreetMap};

use crate::lanes::{LANES, Lanes, Mask, bits, load};

/// Walls are filed in rows this high, and along a row in cells this long.
const ROW_M: f32 = 24.0;
const CELL_M: f32 = 12.0;
/// Cells grow to keep a wide map within this many.
const MAX_CELLS: f32 = 8e6;
/// How far to each side a ray looks.
const STRIP_M: f32 = 7.0;

/// The starts and ends of eight walls: along the rows, across them, along, across.
#[derive(Clone, Debug, Default)]
#[repr(align(64))]
struct Pack([Lanes<f32>; 4]);

/// Walls cell by cell, so that those under a stretch of one row lie together.
#[derive(Debug)]
struct Rows {
    /// Cells and rows to the metre.
    scale: [f32; 2],
    columns: usize,
    rows: usize,
    /// Where each cell's walls start, counted through the packs.
    starts: Vec<u32>,
    packs: Vec<Pack>,
}

/// The walls of a map twice, in rows that run east and in rows that run north. A ray takes those that it runs along.
#[derive(Debug)]
pub(crate) struct Sight {
    origin: Point,
    rows: [Rows; 2],
}

/// The nodes of one block, as the origin of the rays sees them.
#[derive(Clone, Copy)]
pub(crate) struct Targets {
    pub(crate) east_m: Lanes<f32>,
    pub(crate) north_m: Lanes<f32>,
    /// Those that are still to be decided, and afterwards none.
    pub(crate) open: Mask,
    pub(crate) blocked: Mask,
}

/// What a ray has found, in its own terms: the origin at zero, and x and y as on the map.
enum Finding {
    Wall([f32; 4]),
    /// The free width on its left and on its right.
    Strip([f32; 2]),
}

impl Sight {
    pub(crate) fn new(map: &StreetMap) -> Self {
        let rings: Vec<Vec<Point>> = map
            .buildings
            .iter()
            .filter(|building| building.blocks_radio)
            .flat_map(|building| building.rings())
            .collect();
        let bounds =
            Bounds::of(rings.iter().flatten().copied()).unwrap_or(Bounds { min: Point::ZERO, max: Point::ZERO });
        let origin = bounds.min.floor();
        let wall = |ends: &[Point]| [ends[0] - origin, ends[1] - origin].map(|end| end.as_vec2().to_array());
        let mut walls: Vec<[[f32; 2]; 2]> = rings.iter().flat_map(|ring| ring.windows(2).map(wall)).collect();
        let size = (bounds.max - origin).as_vec2();
        let eastward = Rows::new(&walls, [size.x, size.y]);
        walls.iter_mut().flatten().for_each(|end| end.reverse());
        Self { origin, rows: [eastward, Rows::new(&walls, [size.y, size.x])] }
    }

    /// Decides the open nodes of all `targets`. `live` is scratch.
    #[inline(always)]
    pub(crate) fn decide<S: Simd>(&self, simd: S, from: Point, targets: &mut [Targets], live: &mut Vec<u32>) {
        let from = (from - self.origin).as_vec2().to_array();
        live.clear();
        live.extend((0..targets.len() as u32).filter(|&index| targets[index as usize].open != 0));
        // A strip of no width settles nothing, and the sweep that applies it finds the first target.
        let (mut finding, mut aim, mut length_m) = (Finding::Strip([0.0; 2]), [0.0; 2], 0.0);
        loop {
            let (mut farthest_m2, mut farthest) = (f32x8::splat(simd, -1.0), u32x8::splat(simd, 0));
            let mut kept = 0;
            for step in 0..live.len() {
                let (index, target) = (live[step], &mut targets[live[step] as usize]);
                let (east, north) = (load(simd, &target.east_m), load(simd, &target.north_m));
                match finding {
                    Finding::Wall([x, y, to_x, to_y]) => {
                        let straddles = (east * y - north * x).simd_gt(0.0) ^ (east * to_y - north * to_x).simd_gt(0.0);
                        let side = (north - y) * (to_x - x) - (east - x) * (to_y - y);
                        let is_behind = straddles & (side * (x * (to_y - y) - y * (to_x - x))).simd_lt(0.0);
                        target.blocked |= bits(is_behind) & target.open;
                        target.open &= !bits(is_behind);
                    }
                    Finding::Strip([left_m, right_m]) => {
                        let (along, aside) = (east * aim[0] + north * aim[1], north * aim[0] - east * aim[1]);
                        let is_inside = along.simd_ge(0.0)
                            & along.simd_le(length_m)
                            & aside.simd_lt(left_m)
                            & aside.simd_gt(-right_m);
                        target.open &= !bits(is_inside);
                    }
                }
                let squared_m2 = east * east + north * north;
                let is_farther = mask32x8::from_bitmask(simd, target.open.into()) & squared_m2.simd_gt(farthest_m2);
                farthest_m2 = is_farther.select(squared_m2, farthest_m2);
                farthest = is_farther.select(u32x8::splat(simd, index), farthest);
                live[kept] = index;
                kept += usize::from(target.open != 0);
            }
            live.truncate(kept);
            if kept == 0 {
                return;
            }

            let squared_m2 = farthest_m2.reduce_max();
            let lane = bits(farthest_m2.simd_eq(squared_m2)).trailing_zeros() as usize % LANES;
            let target = &mut targets[farthest.to_array()[lane] as usize];
            let to = [target.east_m[lane], target.north_m[lane]];
            length_m = squared_m2.sqrt();
            aim = if length_m > 0.0 { [to[0] / length_m, to[1] / length_m] } else { [1.0, 0.0] };
            let is_northward = aim[1].abs() > aim[0].abs();
            let [along, across] = if is_northward { [1, 0] } else { [0, 1] };
            finding =
                match self.rows[along].cast(simd, [from[along], from[across]], [aim[along], aim[across]], length_m) {
                    Finding::Wall([y, x, to_y, to_x]) if is_northward => Finding::Wall([x, y, to_x, to_y]),
                    Finding::Strip([right_m, left_m]) if is_northward => Finding::Strip([left_m, right_m]),
                    finding => finding,
                };
            target.open &= !(1 << lane);
            target.blocked |= Mask::from(matches!(finding, Finding::Wall(_))) << lane;
        }
    }
}

impl Rows {
    fn new(walls: &[[[f32; 2]; 2]], size: [f32; 2]) -> Self {
        let growth = (size[0] * size[1] / (ROW_M * CELL_M) / MAX_CELLS).sqrt().max(1.0);
        let scale = [CELL_M, ROW_M].map(|side_m| 1.0 / (side_m * growth));
        let [columns, rows] = [0, 1].map(|axis| (size[axis] * scale[axis]) as usize + 1);
        let cells_of = |[start, end]: &[[f32; 2]; 2]| {
            let [along, across] = [0, 1].map(|axis| {
                let [low, high] =
                    [start[axis].min(end[axis]), start[axis].max(end[axis])].map(|at| (at * scale[axis]) as usize);
                low..=high
            });
            across.flat_map(move |row| along.clone().map(move |column| row * columns + column))
        };
        let mut starts = vec![0_u32; columns * rows + 1];
        walls.iter().flat_map(cells_of).for_each(|cell| starts[cell] += 1);
        (1..starts.len()).for_each(|cell| starts[cell] += starts[cell - 1]);
        // What is left over in the last pack is walls of no length, far from everything.
        let mut packs = vec![Pack([[-1e9; LANES]; 4]); (starts[columns * rows] as usize).div_ceil(LANES)];
        for wall in walls {
            for cell in cells_of(wall) {
                starts[cell] -= 1;
                let Pack(pack) = &mut packs[starts[cell] as usize / LANES];
                pack.iter_mut()
                    .zip(wall.as_flattened())
                    .for_each(|(lanes, value)| lanes[starts[cell] as usize % LANES] = *value);
            }
        }
        Self { scale, columns, rows, starts, packs }
    }

    /// `aim` is of unit length, and runs more along the rows than across. Packs are taken whole: a wall too many
    /// changes no answer.
    #[inline(always)]
    fn cast<S: Simd>(&self, simd: S, from: [f32; 2], aim: [f32; 2], length_m: f32) -> Finding {
        let to = [from[0] + aim[0] * length_m, from[1] + aim[1] * length_m];
        let [low, high] = [from[1].min(to[1]) - STRIP_M, from[1].max(to[1]) + STRIP_M];
        let [first_row, last_row] =
            [((low * self.scale[1]) as i32).max(0), ((high * self.scale[1]) as i32).min(self.rows as i32 - 1)];
        let [west, east] = [from[0].min(to[0]) - STRIP_M, from[0].max(to[0]) + STRIP_M];
        // Where the ray is along the rows for each metre across, and how much wider the strip is than the ray there.
        let slope = aim[0] / aim[1].abs().max(1e-6).copysign(aim[1]);
        let (row_m, widening_m) = (1.0 / self.scale[1], STRIP_M / aim[1].abs().max(1e-6) + 0.01 * slope.abs());
        let (mut left_m, mut right_m) = (f32x8::splat(simd, STRIP_M), f32x8::splat(simd, -STRIP_M));
        for step in 0..=last_row - first_row {
            let row = if aim[1] >= 0.0 { first_row + step } else { last_row - step };
            let enters = from[0] + (row as f32 * row_m - from[1]) * slope;
            let leaves = enters + row_m * slope;
            let [start, end] =
                [(enters.min(leaves) - widening_m).max(west), (enters.max(leaves) + widening_m).min(east)];
            let [start, end] = [(start * self.scale[0]) as i32, (end * self.scale[0]) as i32 + 1];
            let cell = row as usize * self.columns;
            let start = self.starts[cell + start.clamp(0, self.columns as i32) as usize] as usize;
            let end = self.starts[cell + end.clamp(0, self.columns as i32) as usize] as usize;
            if start >= end {
                continue;
            }
            let packs = &self.packs[start / LANES..end.div_ceil(LANES)];
            for step in 0..packs.len() {
                let Pack(pack) = &packs[if aim[0] >= 0.0 { step } else { packs.len() - 1 - step }];
                let (x, y) = (load(simd, &pack[0]) - from[0], load(simd, &pack[1]) - from[1]);
                let (to_x, to_y) = (load(simd, &pack[2]) - from[0], load(simd, &pack[3]) - from[1]);
                let (along, aside) = (x * aim[0] + y * aim[1], y * aim[0] - x * aim[1]);
                let (to_along, to_aside) = (to_x * aim[0] + to_y * aim[1], to_y * aim[0] - to_x * aim[1]);
                let is_beside = along.max(to_along).simd_gt(0.0) & along.min(to_along).simd_lt(length_m);
                let (least, most) = (aside.min(to_aside), aside.max(to_aside));
                let (is_left, is_right) = (is_beside & most.simd_gt(0.0), is_beside & least.simd_le(0.0));
                if (is_left & is_right).any_true() {
                    let crossing_m = (along * to_aside - to_along * aside) / (to_aside - aside);
                    let is_hit = is_left & is_right & crossing_m.simd_gt(0.0) & crossing_m.simd_lt(length_m);
                    if is_hit.any_true() {
                        // The nearest casts the widest shadow.
                        let crossing_m = is_hit.select(crossing_m, f32x8::splat(simd, f32::MAX));
                        let lane = bits(crossing_m.simd_eq(crossing_m.reduce_min())).trailing_zeros() as usize % LANES;
                        return Finding::Wall([
                            pack[0][lane] - from[0],
                            pack[1][lane] - from[1],
                            pack[2][lane] - from[0],
                            pack[3][lane] - from[1],
                        ]);
                    }
                }
                left_m = is_left.select(least.min(left_m), left_m);
                right_m = is_right.select(most.max(right_m), right_m);
            }
        }
        let (left_m, right_m) = (left_m.reduce_min(), -right_m.reduce_max());
        // A strip that leaves out the origin proves nothing.
        Finding::Strip(if left_m > 0.0 && right_m > 0.0 { [left_m, right_m] } else { [0.0; 2] })
    }
}
