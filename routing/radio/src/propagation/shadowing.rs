//! Shadowing, or slow fading, as version 1 has it: a random gain that only packets meet, and that a link keeps while its ends
//! stay where they are. `open_loss` has the shadowing that the ground truth shares.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;
use statrs::distribution::{ContinuousCDF, Normal};
use streetlink_mapdata::Point;

use crate::linear;
use crate::settings::ShadowingModel;

pub(super) const QUANTILES: usize = 1 << 10;

/// The standard normal distribution at one of so many evenly spaced chances.
pub(super) fn normal(index: usize, of: usize) -> f64 {
    Normal::standard().inverse_cdf((index as f64 + 0.5) / of as f64)
}

/// The most that shadowing multiplies a power by, with and without line of sight.
#[derive(Clone, Copy)]
pub(crate) struct Headroom {
    pub(crate) los: f64,
    pub(crate) nlos: f64,
}

impl Headroom {
    pub(crate) const NONE: Self = Self { los: 1.0, nlos: 1.0 };
}

/// Log-normal shadowing. A link has one value both ways, until either end moves into another square of the ground.
#[derive(Clone)]
pub(crate) struct PacketShadowing {
    /// The gains at evenly spaced chances, with and without line of sight.
    gains: [Vec<f32>; 2],
    squares_per_m: f64,
    seed: u64,
}

impl PacketShadowing {
    pub(crate) fn new(
        ShadowingModel { los_db, nlos_db, decorrelation_m }: ShadowingModel,
        rng: &mut Xoshiro256PlusPlus,
    ) -> Self {
        let gains = [los_db, nlos_db].map(|deviation_db| {
            (0..QUANTILES).map(|index| linear(deviation_db * normal(index, QUANTILES)) as f32).collect()
        });
        Self { gains, squares_per_m: 1.0 / decorrelation_m, seed: rng.random() }
    }

    pub(crate) fn headroom(&self) -> Headroom {
        let [los, nlos] = self.gains.each_ref().map(|gains| gains[QUANTILES - 1].into());
        Headroom { los, nlos }
    }

    /// Names the square of a point. That of a link is the sum of those of its ends.
    #[inline]
    pub(crate) fn key(&self, point: Point) -> u64 {
        // The offset keeps the squares about zero as large as the others.
        let [east, north] = (point * self.squares_per_m + 1e12).to_array().map(|at| at as i64 as u64);
        mix(self.seed ^ east << 32 ^ north & 0xffff_ffff)
    }

    #[inline]
    pub(crate) fn gain(&self, keys: [u64; 2], is_nlos: bool) -> f32 {
        self.gains[usize::from(is_nlos)][mix(keys[0].wrapping_add(keys[1])) as usize % QUANTILES]
    }
}

/// The last step of SplitMix64.
#[inline]
pub(super) fn mix(value: u64) -> u64 {
    let value = (value ^ value >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ value >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ value >> 31
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;
    use crate::propagation::fading::tests::distance;

    #[test]
    fn shadowing_is_log_normal_the_same_both_ways_and_steady_within_a_square() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(2);
        let shadowing =
            PacketShadowing::new(ShadowingModel { los_db: 3.0, nlos_db: 4.0, decorrelation_m: 10.0 }, &mut rng);
        let gain = |from: Point, to: Point, is_nlos| shadowing.gain([from, to].map(|end| shadowing.key(end)), is_nlos);
        for (is_nlos, deviation_db) in [(false, 3.0), (true, 4.0)] {
            let along =
                (0..40_000).map(|step| Point::new(10.0 * f64::from(step % 200 - 100), 10.0 * f64::from(step / 200)));
            let gains_db = along.map(|to| crate::decibels(gain(Point::ONE, to, is_nlos).into())).collect();
            assert!(distance(gains_db, |db| Normal::new(0.0, deviation_db).unwrap().cdf(db)) < 0.01);
        }
        assert_eq!(gain(Point::ONE, Point::splat(-51.0), false), gain(Point::splat(-59.0), Point::splat(9.0), false));
    }
}
