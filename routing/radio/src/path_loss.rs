//! Mean received power against distance, in the open.

use std::f64::consts::PI;

use wide::f32x8;

use crate::{Propagation, RadioSettings, linear};

const LIGHT_MPS: f64 = 299_792_458.0;
/// Of both antennas, for the two-ray model.
const ANTENNA_HEIGHT_M: f64 = 1.5;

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
    },
}

impl PathLoss {
    pub(crate) fn new(settings: &RadioSettings) -> Self {
        let tx_mw = linear(settings.tx_power_dbm);
        let at_1m_mw = tx_mw * (LIGHT_MPS / (4.0 * PI * settings.carrier_ghz() * 1e9)).powi(2);
        match settings.propagation {
            Propagation::Disk { range_m } => Self::Disk { range_m, edge_mw: linear(settings.sensitivity_dbm) },
            Propagation::FreeSpace => Self::TwoRay { free_space_mw: at_1m_mw, ground_mw: f64::INFINITY },
            Propagation::TwoRay => {
                Self::TwoRay { free_space_mw: at_1m_mw, ground_mw: tx_mw * ANTENNA_HEIGHT_M.powi(4) }
            }
            Propagation::LogDistance { exponent } => Self::PowerLaw { at_1m_mw, exponent },
        }
    }

    #[inline]
    pub(crate) fn power_mw(self, squared_m2: f64) -> f64 {
        let squared_m2 = squared_m2.max(1.0);
        match self {
            // The cap of 80 dB over the edge keeps sums of powers exact enough to subtract from.
            Self::Disk { range_m, edge_mw } => edge_mw * (range_m * range_m / squared_m2).powi(2).min(1e8),
            Self::TwoRay { free_space_mw, ground_mw } => free_space_mw.min(ground_mw / squared_m2) / squared_m2,
            Self::PowerLaw { at_1m_mw, exponent } => at_1m_mw * squared_m2.powf(-exponent / 2.0),
        }
    }

    /// Replaces each squared distance by the power there.
    pub(crate) fn powers_in_place(self, values: &mut [f32]) {
        let Self::PowerLaw { at_1m_mw, exponent } = self else {
            return values.iter_mut().for_each(|value| *value = self.power_mw(f64::from(*value)) as f32);
        };
        let power = |squared: [f32; 8]| {
            let logs = f32x8::from(squared).max(f32x8::ONE).ln();
            ((logs * (-exponent / 2.0) as f32).exp() * at_1m_mw as f32).to_array()
        };
        let (batches, rest) = values.as_chunks_mut::<8>();
        batches.iter_mut().for_each(|batch| *batch = power(*batch));
        let mut padded = [1.0; 8];
        padded[..rest.len()].copy_from_slice(rest);
        rest.copy_from_slice(&power(padded)[..rest.len()]);
    }

    /// The distance at which the power has fallen to `power_mw`.
    pub(crate) fn distance_at(self, power_mw: f64) -> f64 {
        match self {
            Self::Disk { range_m, edge_mw } => range_m * (edge_mw / power_mw).powf(0.25),
            Self::TwoRay { free_space_mw, ground_mw } => {
                (free_space_mw / power_mw).sqrt().min((ground_mw / power_mw).powf(0.25))
            }
            Self::PowerLaw { at_1m_mw, exponent } => (at_1m_mw / power_mw).powf(1.0 / exponent),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::decibels;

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
    fn batch_is_within_a_ten_thousandth_of_a_decibel_and_distance_inverts_power() {
        for model in MODELS.map(model) {
            let distances_m: Vec<f64> = (0..203).map(|step| 3.0 * 1.04f64.powi(step)).collect();
            let mut values: Vec<f32> = distances_m.iter().map(|distance_m| distance_m.powi(2) as f32).collect();
            model.powers_in_place(&mut values);
            for (distance_m, value) in distances_m.into_iter().zip(values) {
                let exact_mw = model.power_mw(distance_m * distance_m);
                assert!(decibels(f64::from(value) / exact_mw).abs() < 1e-4);
                assert!((model.distance_at(exact_mw) / distance_m - 1.0).abs() < 1e-9);
            }
        }
    }
}
