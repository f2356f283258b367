//! The tables of a study's results, as text for any medium to lay out.

use serde::Serialize;
use streetlink_study::results::{LossCause, ProtocolResult};
use streetlink_study::{Estimate, Results};

use crate::format::{self, MISSING};

#[derive(Clone, Debug, Serialize)]
pub struct Table {
    /// The first is the heading of the rows' labels.
    pub columns: Vec<String>,
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Row {
    pub label: String,
    /// What the row means, or nothing.
    pub help: &'static str,
    pub cells: Vec<String>,
}

impl Table {
    fn by_protocol(heading: &str, results: &Results) -> Self {
        let labels = results.protocols.iter().map(|protocol| protocol.label.clone());
        Self { columns: [heading.to_owned()].into_iter().chain(labels).collect(), rows: Vec::new() }
    }

    fn headed(columns: &[&str]) -> Self {
        Self { columns: columns.iter().map(|column| (*column).to_owned()).collect(), rows: Vec::new() }
    }

    fn add(&mut self, label: impl Into<String>, help: &'static str, cells: impl IntoIterator<Item = String>) {
        self.rows.push(Row { label: label.into(), help, cells: cells.into_iter().collect() });
    }

    fn unless_empty(self) -> Option<Self> {
        (self.columns.len() > 1 && !self.rows.is_empty()).then_some(self)
    }
}

pub fn comparison(results: &Results) -> Option<Table> {
    type Figure = fn(&ProtocolResult) -> Estimate;
    let figures: [(&str, Figure, f64, usize, &str); 7] = [
        ("Delivered, %", |result| result.delivery_ratio, 100.0, 1, "Of all packets sent."),
        (
            "Reachable, %",
            |result| result.reachable_ratio,
            100.0,
            1,
            "Packets for which a chain of equipped vehicles existed when they were sent.",
        ),
        (
            "Delivered of reachable, %",
            |result| result.delivered_of_reachable,
            100.0,
            1,
            "How well the protocol uses the paths that exist.",
        ),
        ("Hops", |result| result.hops, 1.0, 1, "The mean over delivered packets."),
        ("Median delay, ms", |result| result.delay_p50_ms, 1.0, 1, "Half of the delivered packets arrive sooner."),
        (
            "95th percentile delay, ms",
            |result| result.delay_p95_ms,
            1.0,
            0,
            "All but one in twenty delivered packets arrive sooner.",
        ),
        (
            "On air per packet, kB",
            |result| result.bytes_per_packet,
            0.001,
            1,
            "Everything that the protocol transmits, beacons and retries included, per packet sent.",
        ),
    ];
    let mut table = Table::by_protocol("", results);
    for (label, figure, scale, decimals, help) in figures {
        table.add(
            label,
            help,
            results.protocols.iter().map(|result| format::estimate(figure(result), scale, decimals)),
        );
    }
    table.add("Packets sent", "Over all seeds.", results.protocols.iter().map(|result| format::count(result.sent)));
    table.unless_empty()
}

/// The causes that took at least one packet.
pub(crate) fn causes(results: &Results) -> impl Iterator<Item = LossCause> {
    LossCause::ALL.into_iter().filter(|cause| results.protocols.iter().any(|result| lost(result, *cause) > 0))
}

pub(crate) fn lost(result: &ProtocolResult, cause: LossCause) -> u64 {
    result.losses.get(&cause).copied().unwrap_or(0)
}

pub fn losses(results: &Results) -> Option<Table> {
    let mut table = Table::by_protocol("Packets lost", results);
    for cause in causes(results) {
        table.add(
            cause.title(),
            cause.meaning(),
            results.protocols.iter().map(|result| format::count(lost(result, cause))),
        );
    }
    table.unless_empty()
}

pub fn differences(results: &Results) -> Option<Table> {
    let mut table = Table::headed(&["Difference in delivery", "Percentage points", "Significant"]);
    for pair in results.differences.iter().filter(|pair| pair.p_value.is_some()) {
        let (higher, lower) = (results.protocols.get(pair.higher)?, results.protocols.get(pair.lower)?);
        let cells =
            [format::estimate(pair.delivery_ratio, 100.0, 1), if pair.significant { "yes" } else { "no" }.to_owned()];
        table.add(format!("{} over {}", higher.label, lower.label), "", cells);
    }
    table.unless_empty()
}

pub fn connectivity(results: &Results) -> Table {
    let truth = &results.connectivity;
    let mut table = Table::headed(&["Ground truth", ""]);
    for (label, estimate, scale, help) in [
        ("Streets up, %", truth.reliability, 100.0, "By length: one group of linked vehicles covers the whole street."),
        ("Streets void, %", truth.void_ratio, 100.0, "By length: out of reach of every equipped vehicle."),
        (
            "Partitions",
            truth.partitions,
            1.0,
            "Groups of vehicles that cannot reach each other; a lone vehicle is one.",
        ),
        ("In the largest partition, %", truth.largest_partition_ratio, 100.0, "Of the equipped vehicles."),
    ] {
        if estimate.mean.is_some() {
            table.add(label, help, [format::estimate(estimate, scale, 1)]);
        }
    }
    table
}

pub fn awareness(results: &Results) -> Option<Table> {
    let mut table = Table::headed(&["Awareness messages at", "Received, %"]);
    for bin in &results.awareness.as_ref()?.reception_by_distance {
        let ratio = bin.ratio.map_or(MISSING.to_owned(), |ratio| format!("{:.1}", 100.0 * ratio));
        table.add(format!("{}–{} m", bin.from_m, bin.to_m), "", [ratio]);
    }
    table.unless_empty()
}
