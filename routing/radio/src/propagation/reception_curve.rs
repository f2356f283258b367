//! The share of messages that arrive on a quiet channel, against their mean power.

use statrs::distribution::{ContinuousCDF, Gamma, Normal};

use crate::{Fading, RadioSettings, linear};

const STEP_DB: f64 = 0.25;
/// The table reaches so many steps to either side of the sensitivity.
const REACH: i32 = 240;

/// It allows for the sensitivity, the error model, fading and shadowing.
#[derive(Clone, Debug)]
pub struct ReceptionCurve {
    settings: RadioSettings,
    bytes: u32,
    /// Empty if the power does not vary.
    ratios: Vec<f64>,
}

impl ReceptionCurve {
    /// The size of the message for which distances and reception ratios are given: an ordinary awareness message.
    pub const BYTES: u32 = 300;

    /// With shadowing of this deviation, whatever the settings say.
    pub fn new(settings: &RadioSettings, bytes: u32, deviation_db: f64) -> Self {
        // The sensitivity lies in the middle of a step, of which half is above it.
        let steady = |step: i32| match step {
            ..0 => 0.0,
            _ => {
                settings.decoded_at(settings.sensitivity_dbm + f64::from(step) * STEP_DB, bytes)
                    * if step == 0 { 0.5 } else { 1.0 }
            }
        };
        let mut curve = Self { settings: *settings, bytes, ratios: (-REACH..=REACH).map(steady).collect() };
        let fading = if let Fading::Nakagami { m } = settings.fading { Gamma::new(m, m).ok() } else { None };
        let shadowing = Normal::new(0.0, deviation_db).ok();
        fading.iter().for_each(|gain| curve.spread(|gain_db| gain.cdf(linear(gain_db))));
        shadowing.iter().for_each(|gain| curve.spread(|gain_db| gain.cdf(gain_db)));
        curve.ratios.truncate(if fading.is_none() && shadowing.is_none() { 0 } else { usize::MAX });
        curve
    }

    /// Averages over a random gain with this distribution.
    fn spread(&mut self, chance_below: impl Fn(f64) -> f64) {
        let edges: Vec<f64> =
            (-REACH..=REACH + 1).map(|step| chance_below((f64::from(step) - 0.5) * STEP_DB)).collect();
        let weights =
            edges.array_windows().map(|[low, high]| high - low).zip(-REACH..).filter(|(weight, _)| *weight > 1e-9);
        let mut spread = vec![0.0; self.ratios.len()];
        for (weight, shift) in weights {
            for (sum, step) in spread.iter_mut().zip(shift..) {
                *sum += weight * self.ratios[step.clamp(0, 2 * REACH) as usize];
            }
        }
        self.ratios = spread;
    }

    #[inline]
    pub fn at(&self, mean_dbm: f64) -> f64 {
        let margin_db = mean_dbm - self.settings.sensitivity_dbm;
        if self.ratios.is_empty() {
            return if margin_db >= 0.0 { self.settings.decoded_at(mean_dbm, self.bytes) } else { 0.0 };
        }
        let at = (margin_db / STEP_DB + f64::from(REACH)).clamp(0.0, f64::from(2 * REACH) - 1e-9);
        let (step, share) = (at as usize, at - f64::from(at as i32));
        self.ratios[step] + (self.ratios[step + 1] - self.ratios[step]) * share
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Access;

    #[test]
    fn curve_equals_the_closed_forms_for_shadowing_and_for_rayleigh_fading() {
        let ideal = RadioSettings { access: Access::Ideal, ..RadioSettings::default() };
        let shadowed = ReceptionCurve::new(&ideal, 300, 4.0);
        let faded = ReceptionCurve::new(&RadioSettings { fading: Fading::Nakagami { m: 1.0 }, ..ideal }, 300, 0.0);
        for margin_db in [-9.0, -2.1, 0.0, 5.1, 20.0] {
            assert!((shadowed.at(margin_db - 82.0) - Normal::standard().cdf(margin_db / 4.0)).abs() < 1e-3);
            assert!((faded.at(margin_db - 82.0) - (-linear(-margin_db)).exp()).abs() < 1e-3);
        }
        assert_eq!([-82.001, -82.0].map(|power_dbm| ReceptionCurve::new(&ideal, 300, 0.0).at(power_dbm)), [0.0, 1.0]);
    }
}
