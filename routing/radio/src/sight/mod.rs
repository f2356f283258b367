//! Which of many nodes have a wall between them and one point, found with few rays.
//!
//! A ray goes to the farthest node that is still undecided. If a wall stops it, that wall settles every node behind
//! it. If none does, the ray has measured the free strip on both its sides, which settles every node in the strip.
//! Vehicles stand along streets, so one ray often decides dozens.
//! The outcome is exact, but for single precision.

mod rows;

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, mask32x8, u32x8};
use streetlink_mapdata::{Bounds, Point, StreetMap};

use self::rows::{Cast, Rows};
use crate::lanes::{LANES, Lanes, Mask, bits, load};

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

/// What a ray has found, in the coordinates of the [`Sight`].
#[derive(Clone, Copy)]
enum Finding {
    Wall([f32; 4]),
    Strip { aim: [f32; 2], length_m: f32, left_m: f32, right_m: f32 },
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

    /// Decides the open nodes of all `targets`. `live` is scratch, for those that have open nodes.
    #[inline(always)]
    pub(crate) fn decide<S: Simd>(&self, simd: S, from: Point, targets: &mut [Targets], live: &mut Vec<u32>) {
        live.clear();
        live.extend((0..targets.len() as u32).filter(|&index| targets[index as usize].open != 0));
        let from = (from - self.origin).as_vec2().to_array();
        while let Some((index, lane, length_m)) = farthest(simd, targets, live) {
            let target = &mut targets[index];
            let aim = if length_m > 0.0 {
                [target.east_m[lane] / length_m, target.north_m[lane] / length_m]
            } else {
                [1.0, 0.0]
            };
            let finding = self.cast(simd, from, aim, length_m);
            target.open &= !(1 << lane);
            target.blocked |= Mask::from(matches!(finding, Finding::Wall(_))) << lane;
            finding.settle(simd, from, targets, live);
        }
    }

    /// Compiled by itself, which leaves its loop all the registers.
    #[inline(never)]
    fn cast<S: Simd>(&self, simd: S, start: [f32; 2], aim: [f32; 2], length_m: f32) -> Finding {
        let is_northward = aim[1].abs() > aim[0].abs();
        let [along, across] = if is_northward { [1, 0] } else { [0, 1] };
        let cast = simd.vectorize(
            #[inline(always)]
            || self.rows[along].cast(simd, [start[along], start[across]], [aim[along], aim[across]], length_m),
        );
        match cast {
            Cast::Wall([y, x, to_y, to_x]) if is_northward => Finding::Wall([x, y, to_x, to_y]),
            Cast::Wall(wall) => Finding::Wall(wall),
            // Rows that run north are a mirror image.
            Cast::Strip(room_m) => Finding::Strip { aim, length_m, left_m: room_m[along], right_m: room_m[across] },
        }
    }
}

impl Finding {
    /// Settles the open nodes that it can, and drops the targets that have none left.
    #[inline(always)]
    fn settle<S: Simd>(&self, simd: S, from: [f32; 2], targets: &mut [Targets], live: &mut Vec<u32>) {
        // Either kind is the space within four lines, each a x + b y + c > 0 as seen from `from`.
        let (lines, blocks) = match *self {
            Self::Wall([x, y, to_x, to_y]) => {
                let [x, y, to_x, to_y] = [x - from[0], y - from[1], to_x - from[0], to_y - from[1]];
                let area = x * to_y - y * to_x;
                let sign = 1_f32.copysign(area);
                let behind = [sign * (to_y - y), sign * (x - to_x), -area.abs()];
                ([[-sign * y, sign * x, 0.0], [sign * to_y, -sign * to_x, 0.0], behind, behind], Mask::MAX)
            }
            Self::Strip { aim: [east, north], length_m, left_m, right_m } => {
                ([[east, north, 0.0], [-east, -north, length_m], [north, -east, left_m], [-north, east, right_m]], 0)
            }
        };
        let mut kept = 0;
        for step in 0..live.len() {
            let (index, target) = (live[step], &mut targets[live[step] as usize]);
            let (east, north) = (load(simd, &target.east_m), load(simd, &target.north_m));
            let mut least = f32x8::splat(simd, f32::MAX);
            for [by_east, by_north, fixed] in lines {
                least = least.min(east * by_east + north * by_north + fixed);
            }
            let settled = bits(least.simd_gt(0.0)) & target.open;
            (target.open, target.blocked) = (target.open & !settled, target.blocked | settled & blocks);
            live[kept] = index;
            kept += usize::from(target.open != 0);
        }
        live.truncate(kept);
    }
}

/// The target, the lane and the distance of the farthest open node.
#[inline(always)]
fn farthest<S: Simd>(simd: S, targets: &[Targets], live: &[u32]) -> Option<(usize, usize, f32)> {
    let (mut farthest_m2, mut indices) = (f32x8::splat(simd, -1.0), u32x8::splat(simd, 0));
    for &index in live {
        let target = &targets[index as usize];
        let (east, north) = (load(simd, &target.east_m), load(simd, &target.north_m));
        let squared_m2 = east * east + north * north;
        let is_farther = mask32x8::from_bitmask(simd, target.open.into()) & squared_m2.simd_gt(farthest_m2);
        farthest_m2 = is_farther.select(squared_m2, farthest_m2);
        indices = is_farther.select(u32x8::splat(simd, index), indices);
    }
    let squared_m2 = farthest_m2.reduce_max();
    let lane = bits(farthest_m2.simd_eq(squared_m2)).trailing_zeros() as usize % LANES;
    (squared_m2 >= 0.0).then(|| (indices.to_array()[lane] as usize, lane, squared_m2.sqrt()))
}
