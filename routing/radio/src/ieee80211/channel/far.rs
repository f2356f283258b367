//! The far field: whether weak signals from elsewhere spoil a frame. Rays are cast only while that is open.

use std::collections::VecDeque;

use fearless_simd::f32x8;
use fearless_simd::prelude::*;
use streetlink_mapdata::Place;

use crate::propagation::footprints::{BlockPowers, Footprints, Sender};
use crate::spatial::blocks::Blocks;
use crate::spatial::lanes::{LANES, Lanes, Mask, bits, load};
use crate::{Links, Nanos, Positions};

/// The receivers of one block that would decode a frame if it were not for the far field.
pub(super) struct Marginal {
    block: u32,
    /// Where they stand in the reception.
    pub(super) part: usize,
    undecided: Mask,
    pub(super) spoilt: Mask,
    /// How much more interference each can bear.
    room_mw: Lanes<f32>,
    /// The most that the senders not yet looked at can add.
    bound_mw: Lanes<f32>,
}

impl Marginal {
    #[inline]
    pub(super) fn new(block: u32, part: usize, undecided: Mask, room_mw: Lanes<f32>) -> Self {
        Self { block, part, undecided, spoilt: 0, room_mw, bound_mw: [0.0; LANES] }
    }
}

/// A recent transmission.
struct Logged {
    sender: Sender,
    start: Nanos,
    end: Nanos,
}

#[derive(Default)]
pub(super) struct FarSignals {
    log: VecDeque<Logged>,
    longest_ns: Nanos,
    /// Those that overlap the frame that is ending and are near enough, with their distances from its sender.
    senders: Vec<(f32, Sender)>,
    footprint: Vec<BlockPowers>,
}

impl FarSignals {
    #[inline]
    pub(super) fn remember(&mut self, sender: Sender, now: Nanos, airtime_ns: Nanos) {
        self.longest_ns = self.longest_ns.max(airtime_ns);
        while self.log.pop_front_if(|logged| logged.end + self.longest_ns < now).is_some() {}
        self.log.push_back(Logged { sender, start: now, end: now + airtime_ns });
    }

    /// Finds the signals that overlap a frame from `own`, whose receivers lie within `radius_m`. Gives the most that they
    /// can add at any of those.
    #[inline(always)]
    pub(super) fn gather<S: Simd>(
        &mut self,
        simd: S,
        own: Place,
        [start, now]: [Nanos; 2],
        radius_m: f64,
        links: &Links,
        footprints: &Footprints<'_>,
    ) -> f32 {
        let farthest_m = footprints.widest.cut_off.reach_m + radius_m;
        self.senders.clear();
        for logged in &self.log {
            let squared_m2 = logged.sender.place.position.distance_squared(own.position);
            if (logged.start < now) & (logged.end > start) & (squared_m2 <= farthest_m * farthest_m)
                && logged.sender.place != own
            {
                self.senders.push((squared_m2.sqrt() as f32, logged.sender));
            }
        }
        let mut bound_mw = f32x8::splat(simd, 0.0);
        for senders in self.senders.chunks(LANES) {
            let distances_m: Lanes<f32> = std::array::from_fn(|lane| senders.get(lane).map_or(1e15, |sender| sender.0));
            let nearest_m = (load(simd, &distances_m) - radius_m as f32).max(0.0);
            bound_mw += most_mw(simd, nearest_m * nearest_m, links, footprints);
        }
        bound_mw.reduce_sum()
    }

    /// Marks the marginal receivers whose far field is more than they can bear.
    #[inline(always)]
    pub(super) fn judge<S: Simd>(
        &mut self,
        simd: S,
        marginal: &mut [Marginal],
        links: &Links,
        footprints: &mut Footprints<'_>,
        blocks: &Blocks,
        positions: &Positions,
    ) {
        let mut any_undecided = 0;
        for nodes in marginal.iter_mut() {
            let mut bound_mw = f32x8::splat(simd, 0.0);
            for (_, sender) in &self.senders {
                let [east, north] = blocks.all[nodes.block as usize].offsets_from(simd, sender.place.position);
                bound_mw += most_mw(simd, east * east + north * north, links, footprints);
            }
            nodes.bound_mw = bound_mw.to_array();
            nodes.undecided &= bits(bound_mw.simd_gt(load(simd, &nodes.room_mw)));
            any_undecided |= nodes.undecided;
        }
        while any_undecided != 0
            && let Some(nearest) = (0..self.senders.len()).min_by_key(|&index| self.senders[index].0.to_bits())
        {
            let (_, sender) = self.senders.swap_remove(nearest);
            self.footprint.clear();
            let undecided = marginal.iter().filter(|nodes| nodes.undecided != 0);
            self.footprint.extend(undecided.map(|nodes| BlockPowers {
                powers_mw: [0.0; LANES],
                block: nodes.block,
                linked: nodes.undecided,
            }));
            let floor = footprints.horizon_at(sender.gain).cut_off;
            footprints.fill(simd, sender, floor, blocks, positions, &mut self.footprint);
            any_undecided = 0;
            for (nodes, powers) in marginal.iter_mut().filter(|nodes| nodes.undecided != 0).zip(&self.footprint) {
                let [east, north] = blocks.all[nodes.block as usize].offsets_from(simd, sender.place.position);
                let bound_mw =
                    load(simd, &nodes.bound_mw) - most_mw(simd, east * east + north * north, links, footprints);
                // A stronger signal was in the near field, and has been counted there.
                let power_mw = load(simd, &powers.powers_mw);
                let far_mw =
                    power_mw.simd_lt(footprints.horizon.near.power_mw as f32).select(power_mw, f32x8::splat(simd, 0.0));
                let room_mw = load(simd, &nodes.room_mw) - far_mw;
                nodes.spoilt |= nodes.undecided & bits(room_mw.simd_lt(0.0));
                nodes.undecided &= !nodes.spoilt & bits(bound_mw.simd_gt(room_mw));
                (nodes.room_mw, nodes.bound_mw) = (room_mw.to_array(), bound_mw.to_array());
                any_undecided |= nodes.undecided;
            }
        }
    }
}

/// The most that one sender's far field can be at these distances.
#[inline(always)]
fn most_mw<S: Simd>(simd: S, squared_m2: f32x8<S>, links: &Links, footprints: &Footprints<'_>) -> f32x8<S> {
    (links.strongest.powers_mw(simd, squared_m2) * footprints.headroom()).min(footprints.horizon.near.power_mw as f32)
}
