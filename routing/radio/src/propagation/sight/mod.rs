//! Which of many nodes have a wall between them and one point, found with few rays.
//!
//! A ray goes to the farthest node that is still undecided. If a wall stops it, that wall settles every node behind
//! it. If none does, the ray has measured the free strip on both its sides, which settles every node in the strip.
//! Vehicles stand along streets, so one ray often decides dozens.
//! The outcome is exact, but for single precision.

mod recent;
mod rows;

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8, mask32x8, u32x8};
use streetlink_mapdata::{Bounds, Point, StreetMap};

pub(crate) use self::recent::RecentWalls;
use self::rows::{Cast, Rows};
use crate::spatial::lanes::{LANES, Lanes, Mask, bits, load};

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
    /// Those that are to be decided.
    pub(crate) open: Mask,
    pub(crate) blocked: Mask,
}

/// What a ray has found, in the coordinates of the [`Sight`].
#[derive(Clone, Copy)]
enum Finding {
    Wall([f32; 4]),
    Strip { aim: [f32; 2], length_m: f32, left_m: f32, right_m: f32 },
}

/// The nodes that are still undecided, packed anew after each ray. Each array has a vector to spare at its end.
#[derive(Clone, Default)]
pub(crate) struct Undecided {
    count: usize,
    east_m: Vec<f32>,
    north_m: Vec<f32>,
    /// Eight times the index of its target, plus its lane.
    ids: Vec<u32>,
    blocked: Vec<u32>,
    blocked_count: usize,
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

    /// Finds which of the open nodes of all `targets` are blocked.
    #[inline(always)]
    pub(crate) fn decide<S: Simd>(&self, simd: S, from: Point, targets: &mut [Targets], nodes: &mut Undecided) {
        let from = (from - self.origin).as_vec2().to_array();
        nodes.gather(simd, targets);
        // A strip of no length settles nothing, and the sweep that applies it finds the first node.
        let (mut finding, mut aimed_at) =
            (Finding::Strip { aim: [0.0; 2], length_m: 0.0, left_m: 0.0, right_m: 0.0 }, u32::MAX);
        while let Some((id, squared_m2)) =
            nodes.sweep(simd, finding.region(from), aimed_at, matches!(finding, Finding::Wall(_)))
        {
            let (target, lane, length_m) = (&targets[id as usize / LANES], id as usize % LANES, squared_m2.sqrt());
            let aim = if length_m > 0.0 {
                [target.east_m[lane] / length_m, target.north_m[lane] / length_m]
            } else {
                [1.0, 0.0]
            };
            (finding, aimed_at) = (self.cast(simd, from, aim, length_m), id);
        }
        for &id in &nodes.blocked[..nodes.blocked_count] {
            targets[id as usize / LANES].blocked |= 1 << (id as usize % LANES);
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
    /// What it settles: the space within four lines, each a x + b y + c > 0 as seen from `from`.
    #[inline(always)]
    fn region(&self, from: [f32; 2]) -> [[f32; 3]; 4] {
        match *self {
            Self::Wall([x, y, to_x, to_y]) => {
                let [x, y, to_x, to_y] = [x - from[0], y - from[1], to_x - from[0], to_y - from[1]];
                let area = x * to_y - y * to_x;
                let sign = 1_f32.copysign(area);
                let behind = [sign * (to_y - y), sign * (x - to_x), -area.abs()];
                [[-sign * y, sign * x, 0.0], [sign * to_y, -sign * to_x, 0.0], behind, behind]
            }
            Self::Strip { aim: [east, north], length_m, left_m, right_m } => {
                [[east, north, 0.0], [-east, -north, length_m], [north, -east, left_m], [-north, east, right_m]]
            }
        }
    }
}

impl Undecided {
    #[inline(always)]
    fn gather<S: Simd>(&mut self, simd: S, targets: &[Targets]) {
        let room = (LANES * (targets.len() + 1)).max(self.ids.len());
        self.east_m.resize(room, 0.0);
        self.north_m.resize(room, 0.0);
        self.ids.resize(room, 0);
        self.blocked.resize(room, 0);
        (self.count, self.blocked_count) = (0, 0);
        let mut ids = u32x8::load_array(simd, [0, 1, 2, 3, 4, 5, 6, 7]);
        for target in targets {
            let (open, at) = (mask32x8::from_bitmask(simd, target.open.into()), self.count..self.count + LANES);
            load(simd, &target.east_m).compress(open).store_slice(&mut self.east_m[at.clone()]);
            load(simd, &target.north_m).compress(open).store_slice(&mut self.north_m[at.clone()]);
            ids.compress(open).store_slice(&mut self.ids[at]);
            self.count += target.open.count_ones() as usize;
            ids += LANES as u32;
        }
    }

    /// Settles the nodes in a region and the one that was `aimed_at`. Gives the farthest of the rest, with its squared
    /// distance.
    #[inline(always)]
    fn sweep<S: Simd>(
        &mut self,
        simd: S,
        region: [[f32; 3]; 4],
        aimed_at: u32,
        are_blocked: bool,
    ) -> Option<(u32, f32)> {
        let (mut farthest_m2, mut farthest) = (f32x8::splat(simd, -1.0), u32x8::splat(simd, 0));
        let (mut kept, mut blocked) = (0, self.blocked_count);
        let room = self.ids.len();
        let (east_m, north_m, all_ids) = (&mut self.east_m[..room], &mut self.north_m[..room], &mut self.ids[..room]);
        for start in (0..self.count).step_by(LANES) {
            let (east, north) = (
                f32x8::from_slice(simd, &east_m[start..][..LANES]),
                f32x8::from_slice(simd, &north_m[start..][..LANES]),
            );
            let ids = u32x8::from_slice(simd, &all_ids[start..][..LANES]);
            let [a, b, c, d] = region;
            let least = (east * a[0] + north * a[1] + a[2]).min(east * b[0] + north * b[1] + b[2]);
            let least = least.min((east * c[0] + north * c[1] + c[2]).min(east * d[0] + north * d[1] + d[2]));
            let exists = i32x8::load_array(simd, [0, 1, 2, 3, 4, 5, 6, 7]).simd_lt((self.count - start) as i32);
            let is_settled = least.simd_gt(0.0) | ids.simd_eq(aimed_at);
            let (goes, stays) = (exists & is_settled, exists & !is_settled);
            if are_blocked {
                ids.compress(goes).store_slice(&mut self.blocked[blocked..][..LANES]);
                blocked += bits(goes).count_ones() as usize;
            }
            east.compress(stays).store_slice(&mut east_m[kept..][..LANES]);
            north.compress(stays).store_slice(&mut north_m[kept..][..LANES]);
            ids.compress(stays).store_slice(&mut all_ids[kept..][..LANES]);
            kept += bits(stays).count_ones() as usize;
            let squared_m2 = east * east + north * north;
            let is_farther = stays & squared_m2.simd_gt(farthest_m2);
            (farthest_m2, farthest) = (is_farther.select(squared_m2, farthest_m2), is_farther.select(ids, farthest));
        }
        (self.count, self.blocked_count) = (kept, blocked);
        let squared_m2 = farthest_m2.reduce_max();
        let lane = bits(farthest_m2.simd_eq(squared_m2)).trailing_zeros() as usize % LANES;
        (kept > 0).then(|| (farthest.to_array()[lane], squared_m2))
    }
}
