//! Random gains: fast fading for each frame, and the shadowing of a link between two places.

use rand::{Rng, RngExt};
use rand_distr::{Distribution, Gamma};
use rand_xoshiro::Xoshiro256PlusPlus;
use statrs::distribution::{ContinuousCDF, Normal};
use streetlink_mapdata::Point;

use crate::lanes::{LANES, Lanes};
use crate::{Fading, linear};

/// The chance of the strongest fade that the near field makes room for.
const NEGLECTED_FADES: f64 = 1e-4;
const POOL: usize = 1 << 13;
const QUANTILES: usize = 1 << 10;

/// Nakagami gains, read at random from a pool of true draws that is renewed bit by bit. Each is exactly
/// gamma-distributed, and costs a load instead of a draw.
pub(crate) struct Fades {
    gamma: Gamma<f32>,
    pool: Box<[f32; POOL + LANES]>,
    renewed: usize,
    /// Random bits that are left over, under a leading one.
    spare: u64,
}

impl Fades {
    pub(crate) fn new(fading: Fading, rng: &mut Xoshiro256PlusPlus) -> Option<Self> {
        let Fading::Nakagami { m } = fading else { return None };
        let gamma = Gamma::new(m as f32, 1.0 / m as f32).ok()?;
        Some(Self { pool: Box::new(std::array::from_fn(|_| gamma.sample(rng))), gamma, renewed: 0, spare: 0 })
    }

    /// The gain that only one fade in ten thousand exceeds.
    pub(crate) fn strongest(fading: Fading) -> f64 {
        let Fading::Nakagami { m } = fading else { return 1.0 };
        statrs::distribution::Gamma::new(m, m).map_or(1.0, |gain| gain.inverse_cdf(1.0 - NEGLECTED_FADES))
    }

    /// Once for each frame.
    #[inline]
    pub(crate) fn renew(&mut self, rng: &mut Xoshiro256PlusPlus) {
        self.renewed = (self.renewed + 1) % self.pool.len();
        self.pool[self.renewed] = self.gamma.sample(rng);
    }

    #[inline(always)]
    pub(crate) fn draw(&mut self, rng: &mut Xoshiro256PlusPlus) -> Lanes<f32> {
        if self.spare < POOL as u64 {
            self.spare = rng.next_u64() | 1 << 63;
        }
        let start = self.spare as usize % POOL;
        self.spare /= POOL as u64;
        std::array::from_fn(|lane| self.pool[start + lane])
    }
}

/// Log-normal shadowing. A link has one value both ways, until either end moves into another square of the ground.
pub(crate) struct Shadowing {
    /// The gains at evenly spaced chances, in line of sight and behind buildings.
    gains: [Vec<f32>; 2],
    squares_per_m: f64,
    seed: u64,
}

impl Shadowing {
    pub(crate) fn new(deviations_db: [f64; 2], square_m: f64, rng: &mut Xoshiro256PlusPlus) -> Self {
        let normal = |index: usize| Normal::standard().inverse_cdf((index as f64 + 0.5) / QUANTILES as f64);
        let gains = deviations_db
            .map(|deviation_db| (0..QUANTILES).map(|index| linear(deviation_db * normal(index)) as f32).collect());
        Self { gains, squares_per_m: 1.0 / square_m, seed: rng.random() }
    }

    pub(crate) fn strongest(&self, is_blocked: bool) -> f64 {
        self.gains[usize::from(is_blocked)][QUANTILES - 1].into()
    }

    /// Names the square of a point. That of a link is the sum of those of its ends.
    #[inline]
    pub(crate) fn key(&self, point: Point) -> u64 {
        // The offset keeps the squares about zero as large as the others.
        let [east, north] = (point * self.squares_per_m + 1e12).to_array().map(|at| at as i64 as u64);
        mix(self.seed ^ east << 32 ^ north & 0xffff_ffff)
    }

    #[inline]
    pub(crate) fn gain(&self, keys: [u64; 2], is_blocked: bool) -> f32 {
        self.gains[usize::from(is_blocked)][mix(keys[0].wrapping_add(keys[1])) as usize % QUANTILES]
    }
}

/// The last step of SplitMix64.
#[inline]
fn mix(value: u64) -> u64 {
    let value = (value ^ value >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ value >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ value >> 31
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;

    /// Kolmogorov's distance between the values and a distribution.
    fn distance(mut values: Vec<f64>, chance_below: impl Fn(f64) -> f64) -> f64 {
        values.sort_by(f64::total_cmp);
        let gaps = values
            .iter()
            .enumerate()
            .map(|(rank, &value)| (chance_below(value) - rank as f64 / values.len() as f64).abs());
        gaps.fold(0.0, f64::max)
    }

    #[test]
    fn pooled_fades_are_gamma_distributed_and_unrelated_between_lanes_and_frames() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        for m in [0.5, 1.0, 3.0] {
            let mut fades = Fades::new(Fading::Nakagami { m }, &mut rng).unwrap();
            let frame = |_| {
                fades.renew(&mut rng);
                fades.draw(&mut rng).map(f64::from)
            };
            let gains: Vec<f64> = (0..40_000).flat_map(frame).collect();
            for apart in [1, LANES] {
                let covariance =
                    gains.iter().zip(&gains[apart..]).map(|(one, other)| (one - 1.0) * (other - 1.0)).sum::<f64>();
                assert!((m * covariance / gains.len() as f64).abs() < 0.02);
            }
            assert!(distance(gains, |gain| statrs::distribution::Gamma::new(m, m).unwrap().cdf(gain)) < 0.008);
        }
    }

    #[test]
    fn shadowing_is_log_normal_the_same_both_ways_and_steady_within_a_square() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(2);
        let shadowing = Shadowing::new([3.0, 4.0], 10.0, &mut rng);
        let gain =
            |from: Point, to: Point, is_blocked| shadowing.gain([from, to].map(|end| shadowing.key(end)), is_blocked);
        for (is_blocked, deviation_db) in [(false, 3.0), (true, 4.0)] {
            let along =
                (0..40_000).map(|step| Point::new(10.0 * f64::from(step % 200 - 100), 10.0 * f64::from(step / 200)));
            let gains_db = along.map(|to| crate::decibels(gain(Point::ONE, to, is_blocked).into())).collect();
            assert!(distance(gains_db, |db| Normal::new(0.0, deviation_db).unwrap().cdf(db)) < 0.01);
        }
        assert_eq!(gain(Point::ONE, Point::splat(-51.0), false), gain(Point::splat(-59.0), Point::splat(9.0), false));
    }
}
