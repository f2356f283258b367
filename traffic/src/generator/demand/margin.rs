//! The factor by which the number of vehicles may be off in spite of the counts.

use super::amount::Delay;
use crate::CountFit;

/// It may be off by these factors from day to day, by the share of an hour in a daily count, by queues that no count shows, and
/// without any count.
const USUAL_ERROR: f64 = 1.2;
const DAILY_ERROR: f64 = 1.2;
const QUEUE_ERROR: f64 = 1.3;
const GUESS_ERROR: f64 = 2.0;

/// The errors are taken as independent, so their logarithms add in squares. Those of the roads between the counts and of a measured
/// delay are twice their standard errors. Trips that pass no count are as much a guess as without any.
pub(super) fn of(fit: &CountFit, places: usize, delay: Option<Delay>) -> f64 {
    let (mut squares, mut weights) = (0.0, 0.0);
    for count in &fit.counts {
        let Some(left_out_vph) = count.left_out_vph else { return GUESS_ERROR };
        let weight = count.counted_vph + left_out_vph;
        squares += weight * ((left_out_vph + 10.0) / (count.counted_vph + 10.0)).ln().powi(2);
        weights += weight;
    }
    // What the counts leave open stays near the guess, so the two combine as independent estimates do.
    let between = (places as f64 * weights / squares / 4.0 + GUESS_ERROR.ln().powi(-2)).sqrt().recip();
    let errors = [
        USUAL_ERROR.ln(),
        if fit.hour_share.is_some() { DAILY_ERROR.ln() } else { 0.0 },
        delay.map_or(QUEUE_ERROR.ln(), |delay| 2.0 * delay.error),
        between,
        (1.0 - fit.observed_ratio) * GUESS_ERROR.ln(),
    ];
    let factor = errors.iter().map(|error| error * error).sum::<f64>().sqrt().exp();
    ((20.0 * factor).ceil() / 20.0).min(GUESS_ERROR)
}
