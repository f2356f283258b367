//! The flows of the routes that meet the counts and stay nearest to the guess, by entropy (Van Zuylen and Willumsen 1980).
//!
//! Each count has a factor by which it scales all the routes that pass it. The factors are found one after another, in rounds. Each
//! is held back a little, so that counts that contradict each other settle on a compromise.

use super::matching::Matched;

const MOST_ROUNDS: usize = 100;
/// The rounds end when none moves a count's flow by more than this GEH.
const SETTLED_GEH: f64 = 0.05;
/// A count gives way by one vehicle and by this share of its flow, each time that its factor grows by e.
const GIVE: f64 = 0.01;
/// For the amount of traffic on the whole map, the guess from road classes weighs as much as the counts of so many places.
const GUESS_PLACES: f64 = 2.0;

pub(super) struct Problem<'a> {
    /// By route.
    pub(super) guessed_vph: Vec<f64>,
    /// The next three are by count.
    pub(super) passed: &'a [Vec<u32>],
    pub(super) counts: &'a [Matched],
    pub(super) places: &'a [usize],
}

impl Problem<'_> {
    /// The flow of each route, from the counts at the places that are used.
    pub(super) fn solve(&self, is_used: impl Fn(usize) -> bool) -> Vec<f64> {
        let used: Vec<usize> = (0..self.counts.len())
            .filter(|&count| is_used(self.places[count]) && !self.passed[count].is_empty())
            .collect();
        let places =
            used.iter().map(|&count| self.places[count]).collect::<std::collections::BTreeSet<_>>().len() as f64;
        let mut is_observed = vec![false; self.guessed_vph.len()];
        used.iter().flat_map(|&count| &self.passed[count]).for_each(|&route| is_observed[route as usize] = true);
        let observed = |flows_vph: &[f64]| {
            flows_vph
                .iter()
                .zip(&is_observed)
                .filter(|(_, is_observed)| **is_observed)
                .map(|(flow_vph, _)| flow_vph)
                .sum::<f64>()
        };

        let (mut flows_vph, mut logs, mut scale) = (self.guessed_vph.clone(), vec![0.0; self.counts.len()], 1.0);
        let mut wanted = (used.iter().map(|&count| self.counts[count].flow_vph).sum::<f64>() + 1.0)
            / (used.iter().map(|&count| self.at(count, &flows_vph)).sum::<f64>() + 1.0);
        for _ in 0..MOST_ROUNDS {
            // The routes that pass no count are scaled as those that do are on the whole.
            let change = wanted.powf(places / (places + GUESS_PLACES)) / scale;
            flows_vph.iter_mut().for_each(|flow_vph| *flow_vph *= change);
            scale *= change;
            let mut moved = 0.0_f64;
            for &count in &used {
                let (counted_vph, flow_vph) = (self.counts[count].flow_vph, self.at(count, &flows_vph));
                let step = step(counted_vph, flow_vph, logs[count]);
                let factor = step.exp();
                self.passed[count].iter().for_each(|&route| flows_vph[route as usize] *= factor);
                logs[count] += step;
                moved = moved.max(crate::geh(flow_vph, flow_vph * factor));
            }
            wanted = (observed(&flows_vph) + 1.0) / (observed(&self.guessed_vph) + 1.0);
            if moved < SETTLED_GEH {
                break;
            }
        }
        flows_vph
    }

    fn at(&self, count: usize, flows_vph: &[f64]) -> f64 {
        self.passed[count].iter().map(|&route| flows_vph[route as usize]).sum()
    }

    /// The flow at each count in a fit without its place, which is cross-validation. `None` if there is only one place.
    pub(super) fn left_out(&self, folds: usize) -> Option<Vec<f64>> {
        let folds = Some(folds.min(self.places.iter().max()? + 1)).filter(|&folds| folds > 1)?;
        let fits: Vec<Vec<f64>> = (0..folds).map(|fold| self.solve(|place| place % folds != fold)).collect();
        Some((0..self.counts.len()).map(|count| self.at(count, &fits[self.places[count] % folds])).collect())
    }
}

/// By how much the logarithm of a count's factor grows from `log`, by Newton's method.
fn step(counted_vph: f64, flow_vph: f64, log: f64) -> f64 {
    let give_vph = 1.0 + GIVE * counted_vph;
    (0..8).fold(0.0, |step: f64, _| {
        let scaled_vph = flow_vph * step.exp();
        step - ((scaled_vph + give_vph * (log + step) - counted_vph) / (scaled_vph + give_vph)).clamp(-1.0, 1.0)
    })
}
