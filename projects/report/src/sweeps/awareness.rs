//! The awareness messages of a sweep, and what a sweep over profiles says of the radios.

use streetlink_study::results::{AwarenessResult, Messages, ReceptionGain, SweepPoint, SweepResult, SweepSeries};
use streetlink_study::{Change, Swept};

use super::value_text;
use crate::awareness;
use crate::curves::Chart;
use crate::format::{self, distance, list, number, percent};
use crate::tables::{self, Table};
use crate::verdict::Verdict;

/// For each point that has awareness messages: its value, its channel and those.
fn columns<'a>(sweep: &SweepResult, series: &'a SweepSeries) -> Vec<(String, &'a AwarenessResult, &'a Messages)> {
    let measured = series.points.iter().filter_map(|point| Some((point.value, point.awareness.as_ref()?)));
    measured
        .filter_map(|(value, channel)| Some((value_text(sweep, value), channel, awareness::kinds(channel).next()?.1)))
        .collect()
}

/// A sweep over a protocol's parameter has the same messages at every point.
fn telling_columns(sweep: &SweepResult) -> Vec<(String, &AwarenessResult, &Messages)> {
    let series = sweep.series.first().filter(|_| !matches!(sweep.over, Swept::Protocol(_)));
    series.map(|series| columns(sweep, series)).unwrap_or_default()
}

pub(super) fn tables(sweep: &SweepResult) -> impl Iterator<Item = Table> {
    // More columns would not fit a page.
    let figures: Vec<Table> = telling_columns(sweep).chunks(5).filter_map(awareness::figures_of).collect();
    let changes: Vec<Change> = sweep.reception_gains.iter().map(|gain| gain.change.clone()).collect();
    figures.into_iter().chain(tables::changes(["Messages received", "Lower, %", "Higher, %"], &changes))
}

/// The main figures of a sweep over profiles, with a column for each.
pub fn radios(sweep: &SweepResult) -> Option<Table> {
    let points = &sweep.series.first().filter(|_| sweep.over == Swept::Profile)?.points;
    let mut table = Table::headed(&["Radio"]);
    table.columns.extend(points.iter().map(|point| value_text(sweep, point.value)));
    let of_messages = |text: fn(&Messages) -> String| {
        let cell = move |point: &SweepPoint| Some(text(awareness::kinds(point.awareness.as_ref()?).next()?.1));
        points.iter().map(move |point| cell(point).unwrap_or_else(|| format::MISSING.to_owned()))
    };
    let help = "Of the awareness messages of vehicles near by.";
    table.add("Received, %", help, of_messages(|own| format::share(own.reception)));
    table.add("Median latency, ms", help, of_messages(|own| format::estimate(own.latency_ms.p50, 1.0, 1)));
    for (index, label) in sweep.protocols.iter().enumerate() {
        let share = |point: &SweepPoint| format::share(point.delivery_ratio.get(index).copied().unwrap_or_default());
        table.add(format!("Delivered by {label}, %"), "", points.iter().map(share));
    }
    Some(table)
}

pub(super) fn chart(sweep: &SweepResult) -> Option<Chart> {
    let columns = Some(telling_columns(sweep)).filter(|columns| columns.len() <= 8)?;
    let span_m = columns
        .iter()
        .map(|(.., messages)| awareness::span_m(messages))
        .reduce(f64::max)
        .filter(|span_m| *span_m > 0.0)?;
    let curves = columns.iter().enumerate().map(|(series, (label, _, messages))| {
        let mut curve = awareness::curve(messages, (label, series), span_m, None);
        // A small shift shows the curves that lie on each other.
        let shift_m = 0.006 * span_m * (series as f64 - (columns.len() - 1) as f64 / 2.0);
        curve.points.iter_mut().for_each(|point| point.x += shift_m);
        curve
    });
    Some(Chart::new("Awareness messages received", awareness::DISTANCE, [0.0, span_m], 0.0, curves.collect()))
}

/// For a sweep over profiles. It names a winner only where the paired difference is significant.
pub(super) fn findings(sweep: &SweepResult) -> Option<Vec<String>> {
    let columns = Some(telling_columns(sweep)).filter(|_| !sweep.reception_gains.is_empty())?;
    let share = |index: usize| columns.get(index).and_then(|(.., messages)| messages.reception.mean);
    let best =
        (0..columns.len()).max_by(|&one, &other| share(one).unwrap_or(0.0).total_cmp(&share(other).unwrap_or(0.0)))?;
    // Whole numbers would hide a difference between two shares that are nearly all.
    let percent = |own: f64| {
        if share(best) >= Some(0.985) { format!("{}%", number((1000.0 * own).floor() / 10.0, 1)) } else { percent(own) }
    };
    let others = |start: &str, verdicts: &[Verdict]| {
        let is_wanted = |gain: &&ReceptionGain| {
            [gain.lower, gain.higher].contains(&best) && verdicts.contains(&Verdict::of_change(&gain.change))
        };
        let text = |other: usize| Some(format!("{} at {}", columns.get(other)?.0, percent(share(other)?)));
        let others = list(
            sweep.reception_gains.iter().filter(is_wanted).filter_map(|gain| text(gain.lower + gain.higher - best)),
        );
        if others.is_empty() { others } else { format!(" {start} {others}.") }
    };
    let (name, _, messages) = &columns[best];
    let reception = format!(
        "Under {name}, vehicles within {} of a sender receive {} of its awareness messages.{}{}{}{}",
        distance(messages.within_m),
        percent(share(best)?),
        others("That is significantly more than under", &[Verdict::Significant]),
        others("Its lead is significant but small, under two points, over", &[Verdict::Small]),
        others("It is within two points of", &[Verdict::Level]),
        others("The runs are too few to tell whether it differs from", &[Verdict::Borderline, Verdict::Untold]),
    );
    let latency = |(name, _, messages): &(String, _, &Messages)| {
        Some(format!("{}\u{a0}ms under {name}", number(messages.latency_ms.p50.mean?, 1)))
    };
    let latencies = format!("The median latency is {}.", list(columns.iter().filter_map(latency)));
    let sensitivities_dbm =
        || sweep.series.iter().flat_map(|series| &series.points).filter_map(|point| point.sensitivity_dbm);
    let [keenest, dullest] = [sensitivities_dbm().reduce(f64::min)?, sensitivities_dbm().reduce(f64::max)?];
    let hearing = (keenest < dullest).then(|| {
        format!(
            "Much of a lead rests on each radio's sensitivity, taken here as between {} and {}\u{a0}dBm. That of the cellular radios is from one \
             second-hand data sheet, so check the figures of your own devices.",
            number(keenest, 1),
            number(dullest, 1)
        )
    });
    Some([reception, latencies].into_iter().chain(hearing).collect())
}
