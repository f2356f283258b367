//! Walls filed for rays: eight are tested at once.

use fearless_simd::f32x8;
use fearless_simd::prelude::*;

use crate::spatial::lanes::{LANES, Lanes, bits, load};

/// Walls are filed in rows this high, and along a row in cells this long.
const ROW_M: f32 = 40.0;
const CELL_M: f32 = 16.0;
/// Cells grow to keep a wide map within this many.
const MAX_CELLS: f32 = 8e6;
/// How far to each side a ray looks.
const STRIP_M: f32 = 14.0;

/// The starts and ends of eight walls: along the rows, across them, along, across.
#[derive(Clone, Debug, Default)]
#[repr(align(64))]
struct Pack([Lanes<f32>; 4]);

/// Walls cell by cell, so that those under a stretch of one row lie together.
#[derive(Debug)]
pub(super) struct Rows {
    /// Cells and rows to the metre.
    scale: [f32; 2],
    columns: usize,
    rows: usize,
    /// Where each cell's walls start, counted through the packs.
    starts: Vec<u32>,
    packs: Vec<Pack>,
}

/// What a ray has met.
pub(super) enum Cast {
    /// The ends of one that it crosses.
    Wall([f32; 4]),
    /// Nothing, with this much room on its left and on its right.
    Strip([f32; 2]),
}

impl Rows {
    pub(super) fn new(walls: &[[[f32; 2]; 2]], size: [f32; 2]) -> Self {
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
    pub(super) fn cast<S: Simd>(&self, simd: S, from: [f32; 2], aim: [f32; 2], length_m: f32) -> Cast {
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
                        return Cast::Wall([pack[0][lane], pack[1][lane], pack[2][lane], pack[3][lane]]);
                    }
                }
                left_m = is_left.select(least.min(left_m), left_m);
                right_m = is_right.select(most.max(right_m), right_m);
            }
        }
        let (left_m, right_m) = (left_m.reduce_min(), -right_m.reduce_max());
        // A strip that leaves out the origin proves nothing.
        Cast::Strip(if left_m > 0.0 && right_m > 0.0 { [left_m, right_m] } else { [0.0; 2] })
    }
}
