//! What a link loses before any obstacle of the map: path loss, blocking by vehicles and shadowing.
//!
//! The last two are drawn from the seed and from the squares of ground that the link's ends stand in. So a link has the same
//! loss both ways, for packets and for the ground truth, and keeps it until an end enters another square.

use std::sync::LazyLock;

use streetlink_mapdata::{Point, StreetMap};

use super::blocking;
use super::loss_curve::LossCurve;
use super::shadowing::{QUANTILES, mix, normal};
use crate::spatial::approximations::log10;
use crate::{Antenna, Propagation, RadioSettings, Shadowing, VehicleBlocking};

static NORMALS: LazyLock<[f32; QUANTILES]> =
    LazyLock::new(|| std::array::from_fn(|index| normal(index, QUANTILES) as f32));

#[derive(Clone, Debug)]
pub(crate) struct OpenLoss {
    pub(crate) curve: LossCurve,
    lines: [[f32; 2]; 2],
    pub(crate) blocking: VehicleBlocking,
    /// Of shadowing, with and without line of sight.
    pub(crate) deviations_db: [f32; 2],
    squares_per_m: f64,
    /// 1 if a link's length counts the difference of its antennas' heights, and else 0.
    slant: f32,
    seed: u64,
    normals: &'static [f32; QUANTILES],
}

/// An antenna, as the losses need it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct AntennaTerms {
    pub(crate) height_m: f32,
    pub(crate) gain_db: f32,
    pub(crate) height_gain_db: f32,
    pub(crate) shelter: [f32; 2],
}

/// The far ends of `N` links.
#[derive(Clone, Copy)]
pub(crate) struct Ends<const N: usize> {
    keys: [u32; N],
    pub(crate) gains_db: [f32; N],
    heights_m: [f32; N],
    height_gains_db: [f32; N],
    shelters: [[f32; N]; 2],
}

/// The open loss of `N` links.
pub(crate) struct Drawn<const N: usize> {
    pub(crate) path_db: [f32; N],
    pub(crate) blocking_db: [f32; N],
    /// The gain by shadowing, in deviations.
    pub(crate) shadows: [f32; N],
}

impl<const N: usize> Ends<N> {
    /// Each with the key of its square.
    #[inline(always)]
    pub(crate) fn new(ends: [(u32, AntennaTerms); N]) -> Self {
        Self {
            keys: ends.map(|(key, _)| key),
            gains_db: ends.map(|(_, antenna)| antenna.gain_db),
            heights_m: ends.map(|(_, antenna)| antenna.height_m),
            height_gains_db: ends.map(|(_, antenna)| antenna.height_gain_db),
            shelters: [0, 1].map(|blocker| ends.map(|(_, antenna)| antenna.shelter[blocker])),
        }
    }
}

impl OpenLoss {
    pub(crate) fn new(settings: &RadioSettings, map: &StreetMap) -> Self {
        let (curve, shadowing) = (LossCurve::new(settings), settings.shadowing_model());
        // Over squares of twice this side, the correlation falls off with the same integral as an exponential one.
        let decorrelation_m = shadowing.map_or(Shadowing::TOWN_DECORRELATION_M, |model| model.decorrelation_m);
        Self {
            curve,
            lines: [curve.near, curve.far].map(|line| line.map(|term| term as f32)),
            blocking: VehicleBlocking::on(settings, map),
            deviations_db: shadowing.map_or([0.0; 2], |model| [model.los_db as f32, model.nlos_db as f32]),
            squares_per_m: 0.5 / decorrelation_m,
            slant: f32::from(settings.propagation == Propagation::Street),
            seed: 0,
            normals: &NORMALS,
        }
    }

    pub(crate) fn with_seed(self, seed: u32) -> Self {
        Self { seed: mix(seed.into()), ..self }
    }

    pub(crate) fn terms(&self, Antenna { height_m, gain_db }: Antenna) -> AntennaTerms {
        AntennaTerms {
            height_m: height_m as f32,
            gain_db: gain_db as f32,
            height_gain_db: self.curve.height_gain_db(height_m) as f32,
            shelter: blocking::shelter(height_m),
        }
    }

    /// The length of a link whose ends are so far apart on the map.
    pub(crate) fn length_m(&self, distance_m: f64, [one_m, other_m]: [f64; 2]) -> f64 {
        distance_m.hypot(f64::from(self.slant) * (one_m - other_m))
    }

    /// The most that shadowing adds to a link.
    pub(crate) fn headroom_db(&self) -> f64 {
        (self.deviations_db[0].max(self.deviations_db[1]) * self.normals[QUANTILES - 1]).into()
    }

    /// Names the square of a point.
    #[inline(always)]
    pub(crate) fn key(&self, point: Point) -> u32 {
        // The offset keeps the squares about zero as large as the others, and their edges off the streets of built maps.
        let [east, north] = (point * self.squares_per_m + (1e9 + 0.437)).to_array().map(|at| at as i64 as u64);
        mix(self.seed ^ east << 32 ^ north) as u32
    }

    #[inline(always)]
    pub(crate) fn path_db(&self, log_distance: f32, height_gains_db: f32) -> f32 {
        let [near, far] = self.lines;
        let [near_db, far_db] = [near[0] + near[1] * log_distance, far[0] - height_gains_db + far[1] * log_distance];
        if near_db > far_db { near_db } else { far_db }
    }

    /// Each loop is over the links alone, so that eight of them become vector instructions.
    #[inline(always)]
    pub(crate) fn draw<const N: usize>(
        &self,
        own: (u32, AntennaTerms),
        ends: &Ends<N>,
        mut squared_m2: [f32; N],
    ) -> Drawn<N> {
        let (key, antenna) = own;
        let mut drawn = Drawn { path_db: [0.0; N], blocking_db: [0.0; N], shadows: [0.0; N] };
        let (mut logs, mut bits, mut normals, mut chances) = ([0.0; N], [0; N], [0.0; N], [0.0; N]);
        for lane in 0..N {
            squared_m2[lane] += self.slant * (antenna.height_m - ends.heights_m[lane]).powi(2);
            logs[lane] = 0.5 * log10(if squared_m2[lane] > 1.0 { squared_m2[lane] } else { 1.0 });
            drawn.path_db[lane] = self.path_db(logs[lane], antenna.height_gain_db + ends.height_gains_db[lane]);
            bits[lane] = scramble(key.wrapping_add(ends.keys[lane]));
        }
        for lane in 0..N {
            drawn.shadows[lane] = self.normals[bits[lane] as usize % QUANTILES];
            normals[lane] = self.normals[bits[lane] as usize / QUANTILES % QUANTILES];
        }
        match self.blocking {
            VehicleBlocking::Town => {
                for lane in 0..N {
                    chances[lane] = VehicleBlocking::Town.chance(squared_m2[lane].sqrt());
                }
            }
            VehicleBlocking::Highway => {
                for lane in 0..N {
                    chances[lane] = VehicleBlocking::Highway.chance(squared_m2[lane].sqrt());
                }
            }
            VehicleBlocking::Usual | VehicleBlocking::Off => return drawn,
        }
        for lane in 0..N {
            let uniform = ((bits[lane] >> 20).cast_signed() as f32 + 0.5) / 4096.0;
            let shelters = [antenna.shelter[0] + ends.shelters[0][lane], antenna.shelter[1] + ends.shelters[1][lane]];
            drawn.blocking_db[lane] = blocking::drawn_db(chances[lane], shelters, logs[lane], uniform, normals[lane]);
        }
        drawn
    }

    /// The least that a drawn link loses, whatever obstructs it.
    #[inline(always)]
    pub(crate) fn least_db<const N: usize>(&self, drawn: &Drawn<N>, lane: usize) -> f32 {
        let [in_sight_db, blocked_db] =
            [self.deviations_db[0] * drawn.shadows[lane], self.deviations_db[1] * drawn.shadows[lane]];
        drawn.path_db[lane] + drawn.blocking_db[lane] - if in_sight_db > blocked_db { in_sight_db } else { blocked_db }
    }
}

/// The last step of MurmurHash3.
#[inline(always)]
fn scramble(value: u32) -> u32 {
    let value = (value ^ value >> 16).wrapping_mul(0x85eb_ca6b);
    let value = (value ^ value >> 13).wrapping_mul(0xc2b2_ae35);
    value ^ value >> 16
}

#[cfg(test)]
mod tests {
    use statrs::distribution::{ContinuousCDF, Normal};

    use super::*;
    use crate::propagation::fading::tests::distance;

    /// Links of 100 m between many pairs of squares.
    fn draws(blocking: VehicleBlocking, heights_m: [f64; 2]) -> Vec<Drawn<1>> {
        let settings = RadioSettings { vehicle_blocking: blocking, ..RadioSettings::standard() };
        let open = OpenLoss::new(&settings, &StreetMap::default()).with_seed(7);
        let end = |at: Point, height_m| (open.key(at), open.terms(Antenna { height_m, gain_db: 0.0 }));
        let draw = |step: i32| {
            let to = 20.0 * Point::new((step % 200 - 100).into(), (step / 200).into());
            open.draw(end(Point::ONE, heights_m[0]), &Ends::new([end(to, heights_m[1])]), [1e4])
        };
        (0..40_000).map(draw).collect()
    }

    #[test]
    fn shadowing_is_normal_and_differs_between_squares_and_seeds() {
        let shadows: Vec<f64> =
            draws(VehicleBlocking::Off, [1.5; 2]).iter().map(|drawn| drawn.shadows[0].into()).collect();
        assert!((shadows.array_windows().map(|[one, next]| one * next).sum::<f64>() / 40_000.0).abs() < 0.02);
        assert!(distance(shadows, |value| Normal::standard().cdf(value)) < 0.01);
        let open = OpenLoss::new(&RadioSettings::standard(), &StreetMap::default());
        assert_eq!(open.key(Point::ZERO), open.key(Point::splat(9.0)));
        assert_ne!(open.key(Point::ZERO), open.with_seed(1).key(Point::ZERO));
    }

    /// The means are TR 37.885's chance of a vehicle at 100 m, times the mean of its normal distribution cut off at zero.
    #[test]
    fn blocking_has_the_published_chance_and_loss_for_cars_and_masts() {
        let (town, highway) = (1.0 - 1.05 * (-1.14_f64).exp(), 1.0 - (0.021013 - 0.2 + 1.0193));
        for (blocking, heights_m, mean_db) in [
            (VehicleBlocking::Town, [1.5, 1.5], town * 9.04),
            (VehicleBlocking::Highway, [1.5, 1.5], highway * 9.04),
            (VehicleBlocking::Town, [6.0, 1.5], town * 5.2),
            (VehicleBlocking::Town, [2.0, 2.0], town * 0.2 * 9.04),
            (VehicleBlocking::Town, [6.0, 6.0], 0.0),
        ] {
            let drawn_db =
                draws(blocking, heights_m).iter().map(|drawn| f64::from(drawn.blocking_db[0])).sum::<f64>() / 40_000.0;
            let [one, other] = heights_m.map(blocking::shelter);
            let outcomes = blocking.outcomes(100.0, [one[0] + other[0], one[1] + other[1]]);
            let worked_db: f64 = outcomes.iter().map(|(chance, loss_db)| chance * loss_db).sum();
            assert!(
                (drawn_db - mean_db).abs() < 0.08 && (worked_db - mean_db).abs() < 0.04,
                "{drawn_db} {worked_db} {mean_db}"
            );
        }
    }
}
