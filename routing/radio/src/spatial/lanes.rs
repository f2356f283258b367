//! Eight values at a time, in whatever vector instructions the machine has.
//!
//! Nothing here fuses a multiplication with an addition, so every instruction set gives the same bits. A function that
//! takes an `S: Simd` must be inlined into its `dispatch!` to be compiled for that instruction set, and closures are not.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, mask32x8, u32x8};

pub(crate) const LANES: usize = 8;
pub(crate) type Lanes<T> = [T; LANES];
/// A bit for each lane.
pub(crate) type Mask = u8;

#[inline(always)]
pub(crate) fn load<S: Simd>(simd: S, values: &Lanes<f32>) -> f32x8<S> {
    f32x8::load_array_ref(simd, values)
}

#[inline(always)]
pub(crate) fn bits<S: Simd>(mask: mask32x8<S>) -> Mask {
    mask.to_bitmask() as Mask
}

/// `values` in the lanes of `mask`, and zero in the others.
#[inline(always)]
pub(crate) fn only<S: Simd>(simd: S, mask: Mask, values: f32x8<S>) -> f32x8<S> {
    mask32x8::from_bitmask(simd, mask.into()).select(values, f32x8::splat(simd, 0.0))
}

/// The lanes whose bits are set.
#[inline(always)]
pub(crate) fn set_in(mut mask: Mask) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (mask != 0).then(|| mask.trailing_zeros() as usize % LANES)?;
        mask &= mask - 1;
        Some(lane)
    })
}

/// `factor · base^exponent` for a base of 1 or more and a negative exponent, without a logarithm.
///
/// A base is a number from 1 to 2 times a power of two. A polynomial gives the power of the first, and each bit of the
/// second's exponent one factor. Neither waits for the other, which matters more than the count of steps.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Power {
    /// In the distance of the first number from 1.5.
    coefficients: [f32; 8],
    factors: [f32; 6],
    /// A larger base counts as this one, whose result is as good as zero and not yet slow to compute with.
    largest_base: f32,
}

impl Power {
    pub(crate) fn new(factor: f64, exponent: f64) -> Self {
        // Newton's interpolation at Chebyshev's points, multiplied out.
        let points: [f64; 8] =
            std::array::from_fn(|index| 0.5 * ((index as f64 + 0.5) * std::f64::consts::PI / 8.0).cos());
        let mut differences = points.map(|point| factor * (1.5 + point).powf(exponent));
        for (order, index) in (1..8).flat_map(|order| (order..8).rev().map(move |index| (order, index))) {
            differences[index] =
                (differences[index] - differences[index - 1]) / (points[index] - points[index - order]);
        }
        let coefficients = (0..8).rev().fold([0.0; 8], |sum: [f64; 8], index| {
            std::array::from_fn(
                |power| if power == 0 { differences[index] } else { sum[power - 1] } - points[index] * sum[power],
            )
        });
        Self {
            coefficients: coefficients.map(|coefficient| coefficient as f32),
            factors: std::array::from_fn(|bit| (exponent * f64::from(1 << bit)).exp2() as f32),
            largest_base: 1e-24_f64.powf(1.0 / exponent).min(1e18) as f32,
        }
    }

    #[inline(always)]
    pub(crate) fn of<S: Simd>(&self, simd: S, base: f32x8<S>) -> f32x8<S> {
        let bits: u32x8<S> = base.min(self.largest_base).to_bits() - 1_f32.to_bits();
        let x = f32x8::from_bits((bits & 0x007f_ffff) | 1_f32.to_bits()) - 1.5;
        let ([c0, c1, c2, c3, c4, c5, c6, c7], square) = (self.coefficients, x * x);
        let polynomial =
            (x * c1 + c0) + square * (x * c3 + c2) + square * square * ((x * c5 + c4) + square * (x * c7 + c6));
        let mut factors = [f32x8::splat(simd, 1.0); 6];
        for (bit, factor) in factors.iter_mut().enumerate() {
            *factor = (bits << (8 - bit as u32))
                .cast_signed()
                .simd_lt(0)
                .select(f32x8::splat(simd, self.factors[bit]), *factor);
        }
        polynomial * ((factors[0] * factors[1]) * (factors[2] * factors[3]) * (factors[4] * factors[5]))
    }
}
