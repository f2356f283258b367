//! Mean received power against distance, in line of sight (LOS) and, for the 3GPP models, without (NLOS).

use std::f64::consts::PI;

use fearless_simd::f32x8;
use fearless_simd::prelude::*;

use super::loss_curve::{Line, LossCurve};
use crate::settings::LIGHT_MPS;
use crate::spatial::lanes::Power;
use crate::{Antenna, Propagation, RadioSettings, decibels, linear};

/// Powers are in milliwatts. Distances under 1 m count as 1 m.
#[derive(Clone, Copy, Debug)]
pub(crate) enum PathLoss {
    /// Falls with the fourth power of distance, as in ns-2, to meet the sensitivity at the range.
    Disk {
        range_m: f64,
        edge_mw: f64,
    },
    /// The lesser of free space and the ground reflection, which are equal at the crossover distance.
    TwoRay {
        free_space_mw: f64,
        ground_mw: f64,
    },
    PowerLaw {
        at_1m_mw: f64,
        exponent: f64,
        fast: Power,
    },
    /// The lesser of two powers of the distance. Each line gives dBm.
    TwoSlopes {
        lines: [Line; 2],
        fast: [Power; 2],
    },
}

impl RadioSettings {
    /// The nominal range: the distance between two vehicles in the open at which the mean power falls to the sensitivity,
    /// if no other vehicle stands between them. Protocols scale their timers by it.
    pub fn range_m(&self) -> f64 {
        PathLoss::new(self).distance_at(linear(self.sensitivity_dbm))
    }

    /// The transmit power with all that a link between two vehicles gains or loses at any distance.
    fn effective_dbm(&self) -> f64 {
        self.tx_power_dbm + 2.0 * self.antenna().gain_db - self.extra_loss_db
    }
}

impl PathLoss {
    /// Between two vehicles.
    pub(crate) fn new(settings: &RadioSettings) -> Self {
        let tx_mw = linear(settings.effective_dbm());
        let at_1m_mw = tx_mw * (LIGHT_MPS / (4.0 * PI * settings.carrier_ghz() * 1e9)).powi(2);
        let by_curve = || Self::between(settings, [settings.antenna(); 2]);
        match settings.propagation {
            _ if settings.extra_loss_db_per_decade != 0.0 => by_curve(),
            Propagation::Street | Propagation::DualSlope { .. } | Propagation::WinnerB1 { .. } => by_curve(),
            Propagation::Disk { range_m } => Self::Disk {
                range_m: range_m * linear(-settings.extra_loss_db / 4.0),
                edge_mw: linear(settings.sensitivity_dbm),
            },
            Propagation::FreeSpace => Self::TwoRay { free_space_mw: at_1m_mw, ground_mw: f64::INFINITY },
            Propagation::TwoRay => {
                Self::TwoRay { free_space_mw: at_1m_mw, ground_mw: tx_mw * settings.antenna_height_m.powi(4) }
            }
            Propagation::LogDistance { exponent } => Self::power_law(at_1m_mw, exponent),
            Propagation::Urban3gpp => Self::of_3gpp(settings, [38.77, 16.7, 18.2]),
            Propagation::Highway3gpp => Self::of_3gpp(settings, [32.4, 20.0, 20.0]),
        }
    }

    pub(crate) fn between(settings: &RadioSettings, antennas: [Antenna; 2]) -> Self {
        let sent_dbm = settings.tx_power_dbm + antennas[0].gain_db + antennas[1].gain_db;
        let lines = LossCurve::new(settings).lines(antennas.map(|antenna| antenna.height_m));
        let lines = lines.map(|[at_1m_db, slope_db]| [sent_dbm - at_1m_db, -slope_db.max(1e-6)]);
        Self::TwoSlopes {
            lines,
            fast: lines.map(|[at_1m_dbm, slope_db]| Power::new(linear(at_1m_dbm), slope_db / 20.0)),
        }
    }

    /// Of a link that buildings block (NLOS), in the models that have a formula for it instead of a loss for each wall.
    pub(crate) fn nlos(settings: &RadioSettings) -> Option<Self> {
        // A calibration's extra loss for each tenfold of the distance holds behind buildings too.
        let steeper_db = settings.extra_loss_db_per_decade;
        let terms = [36.85 - 2.0 * steeper_db, 30.0 + steeper_db, 18.9];
        settings.propagation.has_nlos_formula().then(|| Self::of_3gpp(settings, terms))
    }

    /// A loss of a + b log d + c log f, with d in metres and f in GHz (3GPP TR 37.885, table 6.2.1-1).
    fn of_3gpp(settings: &RadioSettings, [fixed_db, by_distance_db, by_frequency_db]: [f64; 3]) -> Self {
        let at_1m_dbm = settings.effective_dbm() - fixed_db - by_frequency_db * settings.carrier_ghz().log10();
        Self::power_law(linear(at_1m_dbm), by_distance_db / 10.0)
    }

    fn power_law(at_1m_mw: f64, exponent: f64) -> Self {
        Self::PowerLaw { at_1m_mw, exponent, fast: Power::new(at_1m_mw, exponent / -2.0) }
    }

    #[inline]
    pub(crate) fn power_mw(self, squared_m2: f64) -> f64 {
        let squared_m2 = squared_m2.max(1.0);
        match self {
            // The cap of 80 dB over the edge keeps sums of powers exact enough to subtract from.
            Self::Disk { range_m, edge_mw } => edge_mw * (range_m * range_m / squared_m2).powi(2).min(1e8),
            Self::TwoRay { free_space_mw, ground_mw } => free_space_mw.min(ground_mw / squared_m2) / squared_m2,
            Self::PowerLaw { at_1m_mw, exponent, .. } => at_1m_mw * squared_m2.powf(-exponent / 2.0),
            Self::TwoSlopes { lines, .. } => {
                let [near_dbm, far_dbm] =
                    lines.map(|[at_1m_dbm, slope_db]| at_1m_dbm + slope_db * squared_m2.log10() / 2.0);
                linear(near_dbm.min(far_dbm))
            }
        }
    }

    /// [`Self::power_mw`] for eight distances.
    #[inline(always)]
    pub(crate) fn powers_mw<S: Simd>(&self, simd: S, squared_m2: f32x8<S>) -> f32x8<S> {
        let squared_m2 = squared_m2.max(1.0);
        match *self {
            Self::Disk { range_m, edge_mw } => {
                let ratio = f32x8::splat(simd, (range_m * range_m) as f32) / squared_m2;
                (ratio * ratio).min(1e8) * edge_mw as f32
            }
            Self::TwoRay { free_space_mw, ground_mw } => {
                (f32x8::splat(simd, ground_mw as f32) / squared_m2).min(free_space_mw as f32) / squared_m2
            }
            Self::PowerLaw { ref fast, .. } => fast.of(simd, squared_m2),
            Self::TwoSlopes { fast: [ref near, ref far], .. } => {
                near.of(simd, squared_m2).min(far.of(simd, squared_m2))
            }
        }
    }

    /// The distance at which the power has fallen to `power_mw`.
    pub(crate) fn distance_at(self, power_mw: f64) -> f64 {
        match self {
            Self::Disk { range_m, edge_mw } => range_m * (edge_mw / power_mw).powf(0.25),
            Self::TwoRay { free_space_mw, ground_mw } => {
                (free_space_mw / power_mw).sqrt().min((ground_mw / power_mw).powf(0.25))
            }
            Self::PowerLaw { at_1m_mw, exponent, .. } => (at_1m_mw / power_mw).powf(1.0 / exponent),
            Self::TwoSlopes { lines, .. } => {
                let [near, far] = lines.map(|[at_1m_dbm, slope_db]| (decibels(power_mw) - at_1m_dbm) / slope_db);
                10_f64.powf(near.min(far).min(7.0))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MODELS: [Propagation; 4] = [
        Propagation::Disk { range_m: 250.0 },
        Propagation::FreeSpace,
        Propagation::TwoRay,
        Propagation::LogDistance { exponent: 2.2 },
    ];

    fn model(propagation: Propagation) -> PathLoss {
        PathLoss::new(&RadioSettings { propagation, ..RadioSettings::default() })
    }

    #[test]
    fn losses_equal_the_textbook_formulas() {
        let [disk, free_space, two_ray, log_distance] = MODELS;
        for (propagation, distance_m, loss_db) in [
            (free_space, 100.0, 87.86),
            (log_distance, 1.0, 47.86),
            (log_distance, 100.0, 47.86 + 44.0),
            (two_ray, 100.0, 87.86),
            (two_ray, 1000.0, 120.0 - 40.0 * 1.5f64.log10()),
            (disk, 250.0, 102.0),
        ] {
            let power_dbm = decibels(model(propagation).power_mw(distance_m * distance_m));
            assert!((20.0 - power_dbm - loss_db).abs() < 0.01, "{propagation:?} at {distance_m} m");
        }
    }

    #[test]
    fn losses_of_3gpp_equal_its_worked_figures() {
        let radio = |propagation| RadioSettings { propagation, frequency_ghz: Some(5.0), ..RadioSettings::default() };
        let (urban, highway) = (radio(Propagation::Urban3gpp), radio(Propagation::Highway3gpp));
        let models = [PathLoss::new(&urban), PathLoss::nlos(&urban).unwrap(), PathLoss::new(&highway)];
        let losses_db = models.map(|model| ((20.0 - decibels(model.power_mw(1e4))) * 100.0).round() / 100.0);
        assert_eq!(losses_db, [84.89, 110.06, 86.38]);
    }

    #[test]
    fn batch_is_within_a_ten_thousandth_of_a_decibel_and_distance_inverts_power() {
        for model in MODELS
            .into_iter()
            .chain([Propagation::Street, Propagation::Urban3gpp, Propagation::LogDistance { exponent: 3.0 }])
            .map(model)
        {
            let distances_m: Vec<f64> = (0..203).map(|step| 3.0 * 1.04f64.powi(step)).collect();
            for distance_m in distances_m {
                let squared_m2 = distance_m.powi(2) as f32;
                let value = fearless_simd::dispatch!(fearless_simd::Level::new(), simd => {
                    model.powers_mw(simd, f32x8::splat(simd, squared_m2)).to_array()[0]
                });
                let exact_mw = model.power_mw(distance_m * distance_m);
                assert!(decibels(f64::from(value) / exact_mw).abs() < 1e-4);
                assert!((model.distance_at(exact_mw) / distance_m - 1.0).abs() < 1e-9);
            }
        }
    }
}
