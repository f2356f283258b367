//! Awareness messages and the roadside units' broadcasts, as sentences, tables and curves.

use streetlink_study::results::{AwarenessResult, Durations, MessageLosses, Messages, ReceptionCell};
use streetlink_study::{Estimate, Results};

use crate::curves::{self, Chart, Curve};
use crate::format::{self, distance, number, percent};
use crate::tables::Table;

/// A square of the map with fewer pairs of a message and a receiver says too little.
const LEAST_OFFERED: u64 = 20;

pub const NOTE: &str = "They are measured on a channel that carries nothing else, with the radio and the traffic as assumed. Vehicles behind \
    buildings count too. A pair that never hears each other has no gap.";

/// Each cause of loss: its name, what it means, and its share.
type Cause = (&'static str, &'static str, fn(&MessageLosses) -> Estimate);

const CAUSES: [Cause; 4] = [
    ("Too weak", "The signal would have been too weak on a quiet channel too.", |losses| losses.too_weak),
    ("Collision", "Other transmissions drowned it.", |losses| losses.collision),
    ("Half duplex", "The receiver was sending, and so could not listen.", |losses| losses.half_duplex),
    ("Held back", "Congestion control or a full queue dropped it at its sender.", |losses| losses.held_back),
];

/// Those that a result has, each with its title.
pub fn kinds(awareness: &AwarenessResult) -> impl Iterator<Item = (&'static str, &Messages)> {
    let kinds = [("From vehicles", &awareness.vehicles), ("From units", &awareness.units)];
    kinds.into_iter().filter_map(|(title, messages)| Some((title, messages.as_ref()?)))
}

/// For a map: the places of the senders, each with the share of its messages that is lost. They are those of the vehicles, if
/// any send.
pub fn failures(results: &Results) -> Option<(f64, impl Iterator<Item = (&ReceptionCell, f64)>)> {
    let (_, messages) = kinds(results.awareness.as_ref()?).next().filter(|(_, messages)| !messages.cells.is_empty())?;
    let telling = messages.cells.iter().filter(|cell| cell.offered >= LEAST_OFFERED);
    Some((messages.within_m, telling.map(|cell| (cell, 1.0 - cell.received as f64 / cell.offered as f64))))
}

/// What the main cause of loss is, as a sentence with the space before it.
fn main_loss(messages: &Messages) -> String {
    let clauses = [
        "is too weak, from distance or obstacles",
        "collides",
        "meets a receiver that is sending",
        "is held back by its sender",
    ];
    let shares =
        CAUSES.iter().zip(clauses).filter_map(|((.., share), clause)| Some((share(&messages.losses).mean?, clause)));
    let main = shares.max_by(|one, other| one.0.total_cmp(&other.0)).filter(|(share, _)| *share >= 0.005);
    main.map(|(share, clause)| format!(" The largest loss is the {} that {clause}.", percent(share)))
        .unwrap_or_default()
}

/// Those that results of Streetlink 0.1 do not have.
pub fn findings(results: &Results) -> Vec<String> {
    let finding = |(title, messages): (&str, &Messages)| {
        let gap = messages
            .gap_ms
            .p95
            .mean
            .map(|ms| format!(", and 95% of the gaps between them last at most {}\u{a0}ms", number(ms, 0)));
        Some(format!(
            "Within {}, {} of the messages {} arrive{}.{}",
            distance(messages.within_m),
            percent(messages.reception.mean?),
            title.to_lowercase(),
            gap.unwrap_or_default(),
            main_loss(messages)
        ))
    };
    results.awareness.iter().flat_map(kinds).filter_map(finding).collect()
}

/// With a column for each title, which has the channel and some of its messages.
pub(crate) fn figures_of(columns: &[(String, &AwarenessResult, &Messages)]) -> Option<Table> {
    let mut table = Table::headed(&[&format!("Messages within {}", distance(columns.first()?.2.within_m))]);
    table.columns.extend(columns.iter().map(|(title, ..)| title.clone()));
    let mut add = |label: &str, help, cell: &dyn Fn(&AwarenessResult, &Messages) -> String| {
        table.add(label, help, columns.iter().map(|(_, channel, messages)| cell(channel, messages)));
    };
    add("Received, %", "The packet reception ratio (PRR), over all equipped vehicles that near.", &|_, of| {
        format::share(of.reception)
    });
    for (name, help, share) in CAUSES {
        add(&format!("{name}, %"), help, &|_, of| format::share(share(&of.losses)));
    }
    let gap = "Between two messages of one sender that one receiver gets: the inter-packet gap (IPG).";
    add("Median gap, ms", gap, &|_, of| format::estimate(of.gap_ms.p50, 1.0, 0));
    add("99th percentile gap, ms", "", &|_, of| format::estimate(of.gap_ms.p99, 1.0, 0));
    let latency = "From generating a message to receiving it.";
    add("Median latency, ms", latency, &|_, of| format::estimate(of.latency_ms.p50, 1.0, 1));
    add("95th percentile latency, ms", "", &|_, of| format::estimate(of.latency_ms.p95, 1.0, 1));
    add("90% arrive out to, m", "In steps of 25 m, at any distance.", &|_, of| number(of.reach_m, 0));
    add("Messages a second", "How many one sender generates.", &|_, of| format::estimate(of.rate_hz, 1.0, 1));
    add("Mean size, bytes", "Without the link layer's headers.", &|_, of| format::estimate(of.bytes, 1.0, 0));
    let busy = "The channel busy ratio (CBR): under 802.11p a share of the time, and on sidelink of the subchannels.";
    add("Channel busy, %", busy, &|channel, _| {
        format::share(Estimate { mean: channel.busy_ratio, ci95: channel.busy_ratio_ci95 })
    });
    if columns.iter().any(|(_, channel, _)| channel.controlled_busy_ratio.is_some()) {
        let help = "The congestion control of 802.11p steers by this share of the time. The line above counts weaker signals too.";
        add("Busy at −85 dBm, %", help, &|channel, _| {
            format::share(channel.controlled_busy_ratio.unwrap_or_default())
        });
    }
    Some(table)
}

pub fn figures(results: &Results) -> Option<Table> {
    let awareness = results.awareness.as_ref()?;
    figures_of(&kinds(awareness).map(|(title, messages)| (title.to_owned(), awareness, messages)).collect::<Vec<_>>())
}

/// One for each kind of sender.
pub fn by_distance(results: &Results) -> Vec<Table> {
    let table = |(title, messages): (&str, &Messages)| {
        let mut table = Table::headed(&[&format!("{title}, at"), "Received, %"]);
        table.columns.extend(CAUSES.map(|(name, ..)| format!("{name}, %")));
        for bin in messages.by_distance.iter().filter(|bin| bin.offered > 0) {
            let shares = [bin.reception].into_iter().chain(CAUSES.map(|(.., share)| share(&bin.losses)));
            table.add(format!("{}–{} m", bin.from_m, bin.to_m), "", shares.map(format::share));
        }
        table.unless_empty()
    };
    results.awareness.iter().flat_map(kinds).filter_map(table).collect()
}

/// How far a chart needs to go: a little beyond the last bin in which one message in a hundred arrives.
pub(crate) fn span_m(messages: &Messages) -> f64 {
    let last = messages.by_distance.iter().rposition(|bin| bin.reception.mean > Some(0.01)).unwrap_or(0);
    messages.by_distance.get(last + 2).or(messages.by_distance.last()).map_or(0.0, |bin| bin.to_m)
}

/// The reception, or with a cause the share that it takes, out to `span_m`.
pub(crate) fn curve(messages: &Messages, (label, series): (&str, usize), span_m: f64, cause: Option<&Cause>) -> Curve {
    let bins = messages.by_distance.iter().filter(|bin| bin.to_m <= span_m);
    let points = bins.filter_map(|bin| {
        curves::point(bin.from_m.midpoint(bin.to_m), cause.map_or(bin.reception, |(.., share)| share(&bin.losses)))
    });
    Curve { label: label.to_owned(), series: Some(series), points: points.collect() }
}

pub(crate) const DISTANCE: &str = "Distance from the sender, m";

/// What becomes of the messages against distance, and their latencies and gaps. For results of Streetlink 0.1, only the reception.
pub fn charts(results: &Results) -> Vec<Chart> {
    let of_kind = |(title, messages): (&str, &Messages)| {
        let (span_m, title) = (span_m(messages), format!("Messages {}", title.to_lowercase()));
        let losses =
            CAUSES.iter().zip(1..).map(|(cause, series)| curve(messages, (cause.0, series), span_m, Some(cause)));
        let losses = losses.filter(|curve| curve.points.iter().any(|point| point.y > 0.0));
        let fates = [curve(messages, ("Received", 0), span_m, None)].into_iter().chain(losses).collect();
        let fates = messages
            .by_distance
            .iter()
            .any(|bin| bin.offered > 0)
            .then(|| Chart::new(&title, DISTANCE, [0.0, span_m], 0.0, fates));
        let times = [("Latency", &messages.latency_ms), ("Gap since the last", &messages.gap_ms)];
        let times = times.map(|(label, Durations { percentiles, .. })| (label, &percentiles[..]));
        fates.into_iter().chain(curves::distributions(
            &format!("{title}: latencies and gaps up to a time"),
            "Time, ms",
            times.into_iter(),
        ))
    };
    let charts: Vec<Chart> = results.awareness.iter().flat_map(kinds).flat_map(of_kind).collect();
    if charts.is_empty() { curves::reception_by_distance(results).into_iter().collect() } else { charts }
}
