//! Intervals over seeds, and tests of the differences between protocols.

use serde::{Deserialize, Serialize};
use statrs::distribution::{ContinuousCDF, StudentsT};
use statrs::statistics::Statistics;

const SIGNIFICANCE: f64 = 0.05;

/// A figure that is measured once for each seed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Estimate {
    /// `None` if no seed has a value, as for the delay of a protocol that delivers nothing.
    pub mean: Option<f64>,
    /// Half the width of the 95% interval (Student's t). `None` unless two seeds have a value.
    pub ci95: Option<f64>,
}

impl Estimate {
    /// If so many seeds give intervals that say little.
    pub fn width_warning(seeds: u32) -> Option<String> {
        (2..=3).contains(&seeds).then(|| format!("Intervals from {seeds} seeds are very wide. Use 5 or more."))
    }

    pub fn of(seeds: impl IntoIterator<Item = Option<f64>>) -> Self {
        let values: Vec<f64> = seeds.into_iter().flatten().collect();
        let ci95 = spread(&values).map(|(error, student)| error * student.inverse_cdf(1.0 - SIGNIFICANCE / 2.0));
        Self { mean: mean(&values), ci95 }
    }

    /// Of a part and its whole in each seed, pooled. Also gives a value for each seed, whose mean and spread are those of that ratio.
    pub fn of_shares(seeds: &[[f64; 2]]) -> (Self, Vec<Option<f64>>) {
        let [parts, all] = [0, 1].map(|side| seeds.iter().map(|seed| seed[side]).sum::<f64>());
        let (pooled, usual) = (ratio(parts, all), all / seeds.len() as f64);
        let by_seed: Vec<_> =
            seeds.iter().map(|[part, whole]| Some(pooled? + (part - pooled? * whole) / usual)).collect();
        (Self { mean: pooled, ..Self::of(by_seed.clone()) }, by_seed)
    }
}

pub(crate) fn mean(values: &[f64]) -> Option<f64> {
    ratio(values.iter().sum(), values.len() as f64)
}

/// One figure in two set-ups that meet the same seeds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Change {
    pub label: String,
    pub before: Estimate,
    pub after: Estimate,
    /// After less before, seed by seed.
    pub gain: Estimate,
    pub significant: bool,
}

impl Change {
    /// Each with its label, and its values before and after by seed. They are tested together.
    pub fn test(figures: impl IntoIterator<Item = (String, [Vec<Option<f64>>; 2])>) -> Vec<Self> {
        let change = |(label, [before, after]): (String, [Vec<Option<f64>>; 2])| {
            let gains: Vec<f64> =
                before.iter().zip(&after).filter_map(|(before, after)| Some((*after)? - (*before)?)).collect();
            let [before, after, gain] = [before, after, gains.iter().copied().map(Some).collect()].map(Estimate::of);
            (Self { label, before, after, gain, significant: false }, p_value(&gains))
        };
        let (changes, p_values): (Vec<Self>, Vec<Option<f64>>) = figures.into_iter().map(change).unzip();
        changes
            .into_iter()
            .zip(significant(&p_values))
            .map(|(change, significant)| Self { significant, ..change })
            .collect()
    }

    pub fn is_a_gain(&self) -> bool {
        self.significant && self.gain.mean > Some(0.0)
    }
}

/// A ratio of nothing is `None`, never 0.
pub(crate) fn ratio(part: f64, whole: f64) -> Option<f64> {
    (whole > 0.0).then(|| part / whole)
}

/// The smallest of the sorted values that at least `share` of them do not exceed.
pub(crate) fn percentile(sorted: &[f64], share: f64) -> Option<f64> {
    sorted.get(((share * sorted.len() as f64).ceil() as usize).saturating_sub(1)).copied()
}

/// The standard error of the mean, and its distribution.
fn spread(values: &[f64]) -> Option<(f64, StudentsT)> {
    let student = StudentsT::new(0.0, 1.0, values.len() as f64 - 1.0).ok()?;
    Some((values.std_dev() / (values.len() as f64).sqrt(), student))
}

/// The two-sided p-value of the paired t-test on the differences within each seed.
pub(crate) fn p_value(differences: &[f64]) -> Option<f64> {
    let (error, student) = spread(differences)?;
    Some(2.0 * student.sf(differences.mean().abs() / error.max(1e-12)))
}

/// Which tests are significant, with at most a 5% chance of any false claim among them all (Holm's method).
pub(crate) fn significant(p_values: &[Option<f64>]) -> Vec<bool> {
    let mut order: Vec<(f64, usize)> =
        p_values.iter().zip(0..).filter_map(|(p_value, index)| Some(((*p_value)?, index))).collect();
    order.sort_by(|one, other| one.0.total_cmp(&other.0));
    let mut verdicts = vec![false; p_values.len()];
    for (rank, &(p_value, index)) in order.iter().enumerate() {
        if p_value > SIGNIFICANCE / (order.len() - rank) as f64 {
            break;
        }
        verdicts[index] = true;
    }
    verdicts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn interval_follows_the_table_of_students_t() {
        let estimate = Estimate::of([1.0, 2.0, 3.0, 4.0, 5.0].map(Some));
        assert_eq!(estimate.mean, Some(3.0));
        assert!((estimate.ci95.unwrap() - 2.7764 * 0.5f64.sqrt()).abs() < 1e-4);
    }

    #[test]
    fn one_seed_has_no_interval_and_none_has_no_mean() {
        assert_eq!(Estimate::of([Some(0.5), None]), Estimate { mean: Some(0.5), ci95: None });
        assert_eq!(Estimate::of([None]), Estimate::default());
        assert_eq!(p_value(&[0.5]), None);
    }

    #[test]
    fn paired_test_reproduces_students_sleep_data() {
        let p_value = p_value(&[1.2, 2.4, 1.3, 1.3, 0.0, 1.0, 1.8, 0.8, 4.6, 1.4]).unwrap();
        assert!((p_value - 0.002833).abs() < 1e-6);
        assert_eq!(super::p_value(&[0.0, 0.0, 0.0]), Some(1.0));
    }

    #[test]
    fn holm_stops_at_the_first_test_that_fails() {
        assert_eq!(significant(&[Some(0.04), Some(0.01), None, Some(0.03)]), [false, true, false, false]);
        assert_eq!(significant(&[Some(0.04), Some(0.01), Some(0.02)]), [true; 3]);
    }
}
