//! The state of the eight receivers of a block, and what the start and the end of a signal do to it.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, f64x4, mask32x8, u32x8};

use crate::spatial::lanes::{LANES, Lanes, Mask, bits, load};

/// A receiver's `activity` is one of these two, or else the serial number of the frame that the receiver is locked on to.
pub(super) const LISTENING: u32 = 0;
pub(super) const SENDING: u32 = u32::MAX;

#[derive(Clone, Default)]
#[repr(C, align(64))]
pub(super) struct Receivers {
    /// In double precision, because a signal that is taken away must leave nothing behind.
    total_mw: [[f64; LANES / 2]; 2],
    pub(super) signal_mw: Lanes<f32>,
    /// The largest total since it locked on.
    pub(super) peak_mw: Lanes<f32>,
    pub(super) activity: Lanes<u32>,
    pub(super) busy: Mask,
    /// The nodes whose stations are contending, and so must hear of every change of `busy`.
    pub(super) contending: Mask,
    /// No backoff slot counts before this time, in nanoseconds.
    quiet_until: [[f64; LANES / 2]; 2],
}

#[derive(Clone, Copy)]
pub(super) struct Thresholds {
    pub(super) sensitivity_mw: f32,
    pub(super) busy_mw: f32,
    pub(super) noise_mw: f32,
    /// The share of all power, noise included, that a signal needs for a receiver to lock on to it.
    pub(super) lock_share: f32,
}

impl Receivers {
    /// Adds the signal of frame `serial`. A lock on a frame from `first_fresh` on can still be broken. Gives the nodes
    /// that turn busy.
    #[inline(always)]
    pub(super) fn add<S: Simd>(
        &mut self,
        simd: S,
        power_mw: f32x8<S>,
        serial: u32,
        first_fresh: u32,
        limits: Thresholds,
    ) -> Mask {
        let total_mw = self.change_total(simd, power_mw);
        let needed_mw = (total_mw + limits.noise_mw) * limits.lock_share;
        let (signal_mw, activity) = (load(simd, &self.signal_mw), u32x8::load_array_ref(simd, &self.activity));
        let is_fresh = (activity - first_fresh).simd_lt(serial.wrapping_sub(first_fresh));
        let is_free = activity.simd_eq(LISTENING) | is_fresh & signal_mw.simd_lt(needed_mw);
        let locks = is_free & power_mw.simd_ge(needed_mw.max(limits.sensitivity_mw));
        let activity =
            is_free.select(locks.select(u32x8::splat(simd, serial), u32x8::splat(simd, LISTENING)), activity);
        activity.store_array(&mut self.activity);
        // The zero keeps the compiler from a masked store, which takes 40 cycles on many processors.
        locks.select(power_mw, signal_mw + 0.0).store_array(&mut self.signal_mw);
        locks.select(total_mw, total_mw.max(load(simd, &self.peak_mw))).store_array(&mut self.peak_mw);
        let turned = bits(total_mw.simd_ge(limits.busy_mw) | locks) & !self.busy;
        self.busy |= turned;
        turned
    }

    /// Takes a signal away, and ends the activity `ending`. Gives the nodes that had it, and those that turn idle.
    #[inline(always)]
    pub(super) fn remove<S: Simd>(
        &mut self,
        simd: S,
        power_mw: f32x8<S>,
        ending: mask32x8<S>,
        limits: Thresholds,
    ) -> [Mask; 2] {
        let total_mw = self.change_total(simd, -power_mw);
        let activity = ending.select(u32x8::splat(simd, LISTENING), u32x8::load_array_ref(simd, &self.activity));
        activity.store_array(&mut self.activity);
        let turned = bits(total_mw.simd_lt(limits.busy_mw) & activity.simd_eq(LISTENING)) & self.busy;
        self.busy &= !turned;
        [bits(ending), turned]
    }

    #[inline(always)]
    fn change_total<S: Simd>(&mut self, simd: S, change_mw: f32x8<S>) -> f32x8<S> {
        let (low, high) = simd.widen_f32x8(change_mw);
        let (low, high) = (
            low + f64x4::load_array_ref(simd, &self.total_mw[0]),
            high + f64x4::load_array_ref(simd, &self.total_mw[1]),
        );
        self.total_mw = [low.to_array(), high.to_array()];
        simd.narrow_f64x4(low, high)
    }

    /// Keeps some nodes quiet for `wait_ns` from `now`, or longer if they are already.
    #[inline(always)]
    pub(super) fn defer<S: Simd>(&mut self, simd: S, now: f64, wait_ns: f32x8<S>) {
        let (low, high) = simd.widen_f32x8(wait_ns);
        for (until, wait_ns) in self.quiet_until.iter_mut().zip([low, high]) {
            f64x4::load_array_ref(simd, until).max(wait_ns + now).store_array(until);
        }
    }

    #[inline]
    pub(super) fn total_mw(&self, lane: usize) -> f32 {
        self.total_mw.as_flattened()[lane] as f32
    }

    #[inline]
    pub(super) fn quiet_until(&self, lane: usize) -> u64 {
        self.quiet_until.as_flattened()[lane] as i64 as u64
    }

    /// For a node that changes its slot.
    pub(super) fn take_over(&mut self, lane: usize, old: &Self, old_lane: usize) {
        self.total_mw.as_flattened_mut()[lane] = old.total_mw.as_flattened()[old_lane];
        self.quiet_until.as_flattened_mut()[lane] = old.quiet_until.as_flattened()[old_lane];
        (self.signal_mw[lane], self.peak_mw[lane]) = (old.signal_mw[old_lane], old.peak_mw[old_lane]);
        self.activity[lane] = old.activity[old_lane];
        self.busy |= (old.busy >> old_lane & 1) << lane;
        self.contending |= (old.contending >> old_lane & 1) << lane;
    }
}
