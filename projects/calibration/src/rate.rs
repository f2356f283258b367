//! How many messages a unit sends in a second.

use streetlink_mapdata::{InputError, Remedy};

use crate::DriveTest;
use crate::contact::Contact;
use crate::drives::Drive;
use crate::notes::Notes;
use crate::quantile::quantile;

/// Rows that are closer together are one message, as two antennas log it.
pub(crate) const SAME_MESSAGE_S: f64 = 0.008;
/// A rate within this share of a round one is that one.
const CLOCK_ERROR: f64 = 0.03;

#[derive(Clone, Copy)]
pub(crate) struct Rate {
    pub(crate) hz: f64,
    /// How it is known, to follow the number in a sentence.
    pub(crate) source: &'static str,
}

pub(crate) fn of(drives: &[Drive], test: &DriveTest, notes: &mut Notes) -> Result<Rate, InputError> {
    let runs: Vec<&[Contact]> = drives.iter().flat_map(|drive| drive.contacts.values()).map(Vec::as_slice).collect();
    let spaced = by_spacing(&runs).map(|hz| Rate { hz: rounded(hz), source: "by the spacing of the rows" });
    let counted = by_counters(&runs).map(|hz| Rate { hz: rounded(hz), source: "by the counters" });
    // A counter that only numbers the rows gives too low a rate.
    let counted = counted.filter(|counted| spaced.is_none_or(|spaced| counted.hz >= spaced.hz));
    if let Some((given_hz, own)) =
        test.rate_hz.zip(counted.or(spaced)).filter(|(hz, own)| (hz / own.hz - 1.0).abs() > 0.1)
    {
        let (own_hz, source) = (own.hz, own.source);
        notes
            .doubts
            .push(format!("The rate is given as {given_hz} messages a second, but {source} it is {own_hz:.1}."));
    }
    let rate = test.rate_hz.map(|hz| Rate { hz, source: "as given" }).or(counted).or(spaced);
    rate.filter(|rate| DriveTest::RATES_HZ.contains(&rate.hz)).ok_or_else(|| {
        let problem = format!(
            "no rate from {} to {} messages a second is known",
            DriveTest::RATES_HZ.start(),
            DriveTest::RATES_HZ.end()
        );
        InputError::new(&drives[0].name, problem, Remedy::GiveMessageRate)
    })
}

fn rounded(hz: f64) -> f64 {
    let round = [0.5, 1.0, 2.0, 4.0, 5.0, 10.0, 20.0, 25.0, 50.0, 100.0];
    round.into_iter().find(|round| (hz / round - 1.0).abs() < CLOCK_ERROR).unwrap_or(hz)
}

/// Whether the log's times are whole seconds, so that many messages share one.
pub(crate) fn is_coarse(contacts: &[Contact]) -> bool {
    contacts.iter().all(|contact| contact.time_s.fract() == 0.0)
}

/// Near a unit nearly all messages arrive, so the shortest usual step is that between two of them.
fn by_spacing(runs: &[&[Contact]]) -> Option<f64> {
    let (coarse, fine): (Vec<&[Contact]>, Vec<_>) = runs.iter().partition(|run| is_coarse(run));
    let steps = |runs: &[&[Contact]]| -> Vec<f64> {
        let steps_s = runs.iter().flat_map(|run| run.array_windows().map(|[one, next]| next.time_s - one.time_s));
        steps_s.filter(|&step_s| step_s > SAME_MESSAGE_S).collect()
    };
    if fine.is_empty() {
        let seconds = coarse.iter().flat_map(|run| run.chunk_by(|one, next| one.time_s == next.time_s));
        return Some(quantile(seconds.map(|rows| rows.len() as f64), 0.9)? / quantile(steps(&coarse), 0.2)?);
    }
    let steps_s = steps(&fine);
    // Jitter spreads the steps about the period, so their mean is taken round a guess that improves.
    let improve = |period_s: f64, _| {
        let near = || steps_s.iter().filter(|&&step_s| (step_s / period_s - 1.0).abs() < 0.5);
        near().sum::<f64>() / near().count() as f64
    };
    Some(1.0 / (0..4).fold(quantile(steps_s.iter().copied(), 0.25)?, improve))
}

/// Over spans of about two seconds, in most of which a counter does not wrap round.
fn by_counters(runs: &[&[Contact]]) -> Option<f64> {
    let rates_hz = runs.iter().flat_map(|run| {
        run.iter().filter_map(|first| {
            let start = &run[run.partition_point(|other| other.time_s < first.time_s)];
            let later = run.get(run.partition_point(|other| other.time_s < first.time_s + 2.0))?;
            let (steps, time_s) = (later.counter? - start.counter?, later.time_s - start.time_s);
            (steps > 0.0 && time_s < 12.0).then_some(steps / time_s)
        })
    });
    quantile(rates_hz, 0.5)
}
