//! The mean path loss in line of sight (LOS) of every model, in decibels and for any two antennas.

use std::f64::consts::PI;

use crate::{Propagation, RadioSettings};

/// The effective height of the road in ITU-R P.1411 §4.1.2, for light traffic. Other vehicles are counted separately.
const STREET_ROAD_M: f64 = 0.23;
/// An antenna counts with at least this height above the road's.
const LEAST_HEIGHT_M: f64 = 0.05;
/// The logarithm of the distance at which `extra_loss_db_per_decade` adds nothing.
const PIVOT_DECADES: f64 = 2.0;

/// A loss at 1 m, and what each tenfold of the distance adds.
pub(crate) type Line = [f64; 2];

/// The larger of two straight lines over the logarithm of the distance. High antennas lower the far one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LossCurve {
    pub(crate) near: Line,
    pub(crate) far: Line,
    /// What each tenfold of an antenna's height above `road_m` takes off the far line.
    height_db: f64,
    road_m: f64,
}

impl LossCurve {
    /// With the settings' extra loss.
    pub(crate) fn new(settings: &RadioSettings) -> Self {
        let (wavelength_m, log_ghz) = (settings.wavelength_m(), settings.carrier_ghz().log10());
        let free_space_db = 20.0 * (4.0 * PI / wavelength_m).log10();
        let straight = |line: Line| Self { near: line, far: line, height_db: 0.0, road_m: 0.0 };
        let mut curve = match settings.propagation {
            Propagation::Disk { range_m } => {
                let budget_db = settings.tx_power_dbm + 2.0 * settings.antenna().gain_db - settings.sensitivity_dbm;
                // As in ns-2 it falls with the fourth power, from a cap of 80 dB over the edge.
                Self { near: [budget_db - 80.0, 1e-6], ..straight([budget_db - 40.0 * range_m.log10(), 40.0]) }
            }
            Propagation::FreeSpace => straight([free_space_db, 20.0]),
            Propagation::TwoRay => Self { far: [0.0, 40.0], height_db: 20.0, ..straight([free_space_db, 20.0]) },
            Propagation::LogDistance { exponent } => straight([free_space_db, 10.0 * exponent]),
            Propagation::DualSlope { exponent, break_m, far_exponent } => Self {
                far: [free_space_db - 10.0 * (far_exponent - exponent) * break_m.log10(), 10.0 * far_exponent],
                ..straight([free_space_db, 10.0 * exponent])
            },
            // 3GPP TR 37.885, table 6.2.1-1.
            Propagation::Urban3gpp => straight([38.77 + 18.2 * log_ghz, 16.7]),
            Propagation::Highway3gpp => straight([32.4 + 20.0 * log_ghz, 20.0]),
            Propagation::WinnerB1 { road_height_m } => Self {
                near: [27.0 + 20.0 * log_ghz, 22.7],
                far: [7.56 + 2.7 * log_ghz, 40.0],
                height_db: 17.3,
                road_m: road_height_m,
            },
            // The median of ITU-R P.1411 §4.1.2, multiplied out. It breaks at 4 h1 h2 / λ.
            Propagation::Street => Self {
                near: [20.0 * (2.0 * PI / wavelength_m).log10() + 6.0, 20.0],
                far: [20.0 * (PI / 2.0).log10() + 6.0, 40.0],
                height_db: 20.0,
                road_m: STREET_ROAD_M,
            },
        };
        for [at_1m_db, per_decade_db] in [&mut curve.near, &mut curve.far] {
            *at_1m_db += settings.extra_loss_db - PIVOT_DECADES * settings.extra_loss_db_per_decade;
            *per_decade_db += settings.extra_loss_db_per_decade;
        }
        curve
    }

    /// What one antenna's height takes off the far line.
    pub(crate) fn height_gain_db(&self, height_m: f64) -> f64 {
        self.height_db * (height_m - self.road_m).max(LEAST_HEIGHT_M).log10()
    }

    pub(crate) fn lines(&self, heights_m: [f64; 2]) -> [Line; 2] {
        [self.near, [self.far[0] - self.height_gain_db(heights_m[0]) - self.height_gain_db(heights_m[1]), self.far[1]]]
    }

    /// Distances under 1 m count as 1 m.
    pub(crate) fn loss_db(&self, distance_m: f64, heights_m: [f64; 2]) -> f64 {
        let [near_db, far_db] =
            self.lines(heights_m).map(|[at_1m_db, slope_db]| at_1m_db + slope_db * distance_m.max(1.0).log10());
        near_db.max(far_db)
    }

    /// The distance at which the loss has grown to `loss_db`.
    pub(crate) fn distance_at(&self, loss_db: f64, heights_m: [f64; 2]) -> f64 {
        let rising = self.lines(heights_m).into_iter().filter(|[_, slope_db]| *slope_db > 0.0);
        10_f64.powf(rising.map(|[at_1m_db, slope_db]| (loss_db - at_1m_db) / slope_db).fold(7.0, f64::min))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::decibels;
    use crate::propagation::path_loss::PathLoss;

    fn loss_db(propagation: Propagation, distance_m: f64, heights_m: [f64; 2]) -> f64 {
        LossCurve::new(&RadioSettings { propagation, ..RadioSettings::default() }).loss_db(distance_m, heights_m)
    }

    #[test]
    fn curves_equal_the_published_formulas_on_both_sides_of_their_breaks() {
        let (wavelength_m, log_ghz) = (RadioSettings::default().wavelength_m(), 5.9_f64.log10());
        for (distance_m, heights_m) in
            [(20.0, [1.5, 1.5]), (300.0, [1.5, 1.5]), (300.0, [6.0, 1.5]), (900.0, [1.5, 6.0])]
        {
            let product_m2: f64 = (heights_m[0] - 0.23) * (heights_m[1] - 0.23);
            let ratio = distance_m / (4.0 * product_m2 / wavelength_m);
            let at_break_db = (20.0 * (wavelength_m.powi(2) / (8.0 * PI * product_m2)).log10()).abs();
            let itu_db = at_break_db + 6.0 + if ratio <= 1.0 { 20.0 } else { 40.0 } * ratio.log10();
            assert!((loss_db(Propagation::Street, distance_m, heights_m) - itu_db).abs() < 1e-9);
        }
        let winner = Propagation::WinnerB1 { road_height_m: 0.5 };
        assert!((loss_db(winner, 10.0, [1.5; 2]) - (22.7 + 27.0 + 20.0 * log_ghz)).abs() < 1e-9);
        assert!((loss_db(winner, 1000.0, [2.5; 2]) - (127.56 - 34.6 * 2_f64.log10() + 2.7 * log_ghz)).abs() < 1e-9);
        let dual = Propagation::DualSlope { exponent: 2.0, break_m: 100.0, far_exponent: 3.8 };
        assert_eq!([10.0, 1000.0].map(|distance_m| loss_db(dual, distance_m, [1.5; 2]).round()), [68.0, 126.0]);
    }

    #[test]
    fn curves_of_the_plain_models_equal_their_powers() {
        use Propagation::*;
        for propagation in
            [Disk { range_m: 250.0 }, FreeSpace, TwoRay, LogDistance { exponent: 2.7 }, Urban3gpp, Highway3gpp]
        {
            let settings = RadioSettings {
                propagation,
                extra_loss_db: 5.0,
                antenna_height_m: 2.0,
                antenna_gain_dbi: 1.0,
                ..Default::default()
            };
            for distance_m in [30.0, 400.0, 3000.0] {
                let power_dbm = decibels(PathLoss::new(&settings).power_mw(distance_m * distance_m));
                let loss_db = LossCurve::new(&settings).loss_db(distance_m, [2.0; 2]);
                assert!((22.0 - loss_db - power_dbm).abs() < 1e-6, "{propagation:?}");
                assert!((LossCurve::new(&settings).distance_at(loss_db, [2.0; 2]) / distance_m - 1.0).abs() < 1e-9);
            }
        }
    }
}
