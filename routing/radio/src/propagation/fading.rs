//! Fast fading: a random Nakagami gain for each frame at each receiver.

use fearless_simd::prelude::*;
use rand::Rng;
use rand_distr::{Distribution, Gamma};
use rand_xoshiro::Xoshiro256PlusPlus;
use statrs::distribution::ContinuousCDF;

use super::footprints::BlockPowers;
use crate::Fading;
use crate::spatial::lanes::{LANES, Lanes, load};

/// The chance of the strongest fade that the near field makes room for.
const NEGLECTED_FADES: f64 = 1e-4;
const POOL: usize = 1 << 13;

/// Nakagami gains, read at random from a pool of true draws that is renewed bit by bit. Each is exactly
/// gamma-distributed, and costs a load instead of a draw.
pub(crate) struct Fades {
    gamma: Gamma<f32>,
    pool: Box<[f32; POOL + LANES]>,
    renewed: usize,
    /// Unused random bits. The highest bit that is set marks how many are left.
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

    /// Fades one frame at all its receivers.
    #[inline(always)]
    pub(crate) fn apply<S: Simd>(&mut self, simd: S, footprint: &mut [BlockPowers], rng: &mut Xoshiro256PlusPlus) {
        self.renew(rng);
        for powers in footprint {
            (load(simd, &powers.powers_mw) * load(simd, &self.draw(rng))).store_array(&mut powers.powers_mw);
        }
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

#[cfg(test)]
pub(super) mod tests {
    use rand::SeedableRng;

    use super::*;

    /// Kolmogorov's distance between the values and a distribution.
    pub(crate) fn distance(mut values: Vec<f64>, chance_below: impl Fn(f64) -> f64) -> f64 {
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
}
