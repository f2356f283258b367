//! The tables of a study's results, as text for any medium to lay out.

use std::collections::BTreeSet;

use streetlink_study::results::{DistanceBin, Figures, LossCause, ProtocolResult};
use streetlink_study::{Change, Estimate, Results};

use crate::format::{self, MISSING};
use crate::verdict::Verdict;

#[derive(Clone, Debug)]
pub struct Table {
    /// The first is the heading of the rows' labels.
    pub columns: Vec<String>,
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug)]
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

    /// With a column for each protocol that has the figures.
    pub(crate) fn of_some<const ROWS: usize>(
        heading: &str,
        results: &Results,
        rows: [(&str, &'static str); ROWS],
        column: impl Fn(&ProtocolResult) -> Option<[String; ROWS]>,
    ) -> Option<Self> {
        let (labels, columns): (Vec<&str>, Vec<_>) =
            results.protocols.iter().filter_map(|result| Some((result.label.as_str(), column(result)?))).unzip();
        let mut table = Self::headed(&[&[heading], &labels[..]].concat());
        for (index, (label, help)) in rows.into_iter().enumerate() {
            table.add(label, help, columns.iter().map(|column| column[index].clone()));
        }
        table.unless_empty()
    }

    pub(crate) fn headed(columns: &[&str]) -> Self {
        Self { columns: columns.iter().map(|column| (*column).to_owned()).collect(), rows: Vec::new() }
    }

    pub(crate) fn add(
        &mut self,
        label: impl Into<String>,
        help: &'static str,
        cells: impl IntoIterator<Item = String>,
    ) {
        self.rows.push(Row { label: label.into(), help, cells: cells.into_iter().collect() });
    }

    pub(crate) fn unless_empty(self) -> Option<Self> {
        (self.columns.len() > 1 && !self.rows.is_empty()).then_some(self)
    }
}

/// A figure that exists for all packets and for each distance: its label, what it means, and its text.
type Line = (&'static str, &'static str, fn(&Figures) -> String);

const LINES: [Line; 8] = [
    ("Delivered, %", "Of all packets sent: the packet delivery ratio (PDR).", |of| format::share(of.delivery_ratio)),
    (
        "Reachable, %",
        "Packets for which a chain of equipped vehicles existed when they were sent, or within the deadline if there is one.",
        |of| format::share(of.reachable_ratio),
    ),
    ("Delivered of reachable, %", "How well the protocol uses the paths that exist.", |of| {
        format::share(of.delivered_of_reachable)
    }),
    ("Hops", "The mean over delivered packets.", |of| format::estimate(of.hops, 1.0, 1)),
    ("Median delay, ms", "Half of the delivered packets arrive sooner.", |of| {
        format::estimate(of.delay_p50_ms, 1.0, usize::from(of.delay_p50_ms.mean < Some(1000.0)))
    }),
    ("95th percentile delay, ms", "All but one in twenty delivered packets arrive sooner.", |of| {
        format::estimate(of.delay_p95_ms, 1.0, 0)
    }),
    ("Packets sent", "Over all seeds.", |of| format::count(of.sent)),
    ("Duplicates", "Extra copies that reached the destination, over all seeds.", |of| format::count(of.duplicates)),
];

pub fn comparison(results: &Results) -> Option<Table> {
    let mut table = Table::by_protocol("", results);
    for (label, help, text) in LINES {
        table.add(label, help, results.protocols.iter().map(|result| text(&result.figures)));
    }
    let help = "Everything that the protocol transmits, beacons and retries included, per packet sent.";
    table.add(
        "On air per packet, kB",
        help,
        results.protocols.iter().map(|result| format::estimate(result.bytes_per_packet, 0.001, 1)),
    );
    let per_delivered: Option<Vec<Estimate>> =
        results.protocols.iter().map(|result| result.bytes_per_delivered).collect();
    if let Some(bytes) = per_delivered {
        let help = "The same per packet delivered, which does not favour a protocol that gives up early.";
        table.add("On air per delivered, kB", help, bytes.into_iter().map(|bytes| format::estimate(bytes, 0.001, 1)));
    }
    table.unless_empty()
}

/// A bin with under 1% of the packets holds a few flows, and says more about those than about its distance.
pub(crate) fn is_telling(bin: &DistanceBin, all: &ProtocolResult) -> bool {
    100 * bin.figures.sent > all.figures.sent
}

/// One table for each figure, with a row for each distance. The first is of delivery.
pub fn by_distance(results: &Results) -> Vec<Table> {
    let table = |heading: &str, text: &dyn Fn(&Figures) -> String| {
        let mut table = Table::by_protocol(heading, results);
        let first = results.protocols.first()?;
        for (index, bin) in first.by_distance.iter().enumerate().filter(|(_, bin)| is_telling(bin, first)) {
            let cells = results.protocols.iter().filter_map(|result| result.by_distance.get(index));
            table.add(format!("{}–{} m", bin.from_m, bin.to_m), "", cells.map(|bin| text(&bin.figures)));
        }
        table.unless_empty()
    };
    let figures = LINES.iter().map(|(label, _, text)| table(&format!("By distance: {}", label.to_lowercase()), text));
    let bytes = table("By distance: on air per packet, without control traffic, kB", &|of| {
        format::estimate(of.own_bytes_per_packet, 0.001, 1)
    });
    let losses = causes(results).map(|cause| {
        table(&format!("By distance: lost, {}", cause.title().to_lowercase()), &|of| format::count(lost(of, cause)))
    });
    figures.chain([bytes]).chain(losses).flatten().collect()
}

/// For a study with a deadline.
pub fn by_time_allowed(results: &Results) -> Option<Table> {
    let mut table = Table::by_protocol("Delivered within, %", results);
    table.columns.push("Reachable".to_owned());
    for (index, point) in results.protocols.first()?.by_time_allowed.iter().enumerate() {
        let delivered =
            results.protocols.iter().filter_map(|result| Some(result.by_time_allowed.get(index)?.delivery_ratio));
        table.add(format!("{} s", point.allowed_s), "", delivered.chain([point.reachable_ratio]).map(format::share));
    }
    table.unless_empty()
}

pub fn inside_protocols(results: &Results) -> Vec<Table> {
    let more = [next_hops(results), control_frames(results), bytes_on_air(results)];
    beliefs(results).into_iter().chain(more.into_iter().flatten()).collect()
}

pub fn next_hops(results: &Results) -> Option<Table> {
    let rows = [
        ("Position error, m", "How far the chosen neighbour is from where it is taken to be."),
        ("Out of reach, %", "Each of these costs all the MAC's tries."),
    ];
    Table::of_some("Next hops", results, rows, |result| {
        result.next_hops.map(|of| [format::estimate(of.error_m, 1.0, 1), format::share(of.out_of_reach)])
    })
}

pub fn control_frames(results: &Results) -> Option<Table> {
    let rows = [("Per vehicle and second", "All frames but those with a payload and the MAC's acknowledgements.")];
    Table::of_some("Control frames", results, rows, |result| Some([format::estimate(result.control_rate_hz?, 1.0, 2)]))
}

pub fn bytes_on_air(results: &Results) -> Option<Table> {
    let mut table = Table::by_protocol("On air in each seed, kB", results);
    let kinds: BTreeSet<&String> = results.protocols.iter().flat_map(|result| result.bytes_on_air.keys()).collect();
    for kind in kinds {
        let kilobytes =
            |bytes: &u64| format::count((*bytes as f64 / 1000.0 / f64::from(results.setup.seeds)).ceil() as u64);
        table.add(
            format::caption(kind),
            "",
            results.protocols.iter().map(|result| result.bytes_on_air.get(kind).map_or(MISSING.to_owned(), kilobytes)),
        );
    }
    table.unless_empty()
}

/// What nodes believe of streets, of junctions and of who is master.
pub fn beliefs(results: &Results) -> Vec<Table> {
    let percent = format::share;
    let point = |share: f64| format!("{:.1}", 100.0 * share);
    let streets = [
        ("Right, %", "Of all that nodes believe of streets, checked once a second against the link states."),
        ("Right when “up”, %", ""),
        ("Right when “down”, %", "A street with vehicles along it but none at its far junction answers no probe."),
        ("Streets known, %", "Those of which some node believes anything."),
    ];
    let masters = [
        ("No master, % of the time", "Over all crossings."),
        ("No vehicle, % of the time", "The part of the row above in which no equipped vehicle is there."),
        ("Several masters, % of the time", ""),
        ("New masters a minute", "At each crossing."),
        ("Of those, by handover, %", "The rest start with an empty table."),
    ];
    let junctions = [
        ("Right, %", "Against the map, at each beacon."),
        ("Missed junctions, %", ""),
        ("False junction detections, %", ""),
    ];
    let tables = [
        Table::of_some("Beliefs about streets", results, streets, |result| {
            result.beliefs.map(|of| [of.right, of.right_when_up, of.right_when_down, of.streets_known].map(percent))
        }),
        Table::of_some("Junction masters", results, masters, |result| {
            let of = result.masters?;
            Some([
                percent(of.none),
                percent(of.empty),
                percent(of.several),
                format::estimate(of.churn_per_min, 1.0, 1),
                percent(of.handovers),
            ])
        }),
        Table::of_some("Junction detection", results, junctions, |result| {
            result.junction_detection.map(|of| [of.correct, of.missed, of.imagined].map(point))
        }),
    ];
    tables.into_iter().flatten().collect()
}

/// The causes that took at least one packet.
pub(crate) fn causes(results: &Results) -> impl Iterator<Item = LossCause> {
    LossCause::LIST
        .iter()
        .copied()
        .filter(|cause| results.protocols.iter().any(|result| lost(&result.figures, *cause) > 0))
}

pub(crate) fn lost(figures: &Figures, cause: LossCause) -> u64 {
    figures.losses.get(&cause).copied().unwrap_or(0)
}

pub fn losses(results: &Results) -> Option<Table> {
    let mut table = Table::by_protocol("Packets lost", results);
    for cause in causes(results) {
        table.add(
            cause.title(),
            cause.meaning(),
            results.protocols.iter().map(|result| format::count(lost(&result.figures, cause))),
        );
    }
    table.unless_empty()
}

pub fn differences(results: &Results) -> Option<Table> {
    let mut table = Table::headed(&["Difference in delivery", "Percentage points", "Significant"]);
    for pair in results.differences.iter().filter(|pair| pair.p_value.is_some()) {
        let (higher, lower) = (results.protocols.get(pair.higher)?, results.protocols.get(pair.lower)?);
        let verdict = Verdict::of(pair.delivery_ratio, pair.significant);
        let cells = [format::points(pair.delivery_ratio), verdict.words().to_owned()];
        table.add(format!("{} over {}", higher.label, lower.label), "", cells);
    }
    table.unless_empty()
}

/// Ratios before and after. `titles` head the labels and those two columns.
pub(crate) fn changes(titles: [&str; 3], changes: &[Change]) -> Option<Table> {
    let mut table = Table::headed(&[&titles[..], &["Gain, points", "Significant"]].concat());
    for change in changes {
        let figures = [format::share(change.before), format::share(change.after), format::points(change.gain)];
        table.add(&change.label, "", figures.into_iter().chain([Verdict::of_change(change).words().to_owned()]));
    }
    table.unless_empty()
}

pub fn connectivity(results: &Results) -> Table {
    let truth = &results.connectivity;
    let mut table = Table::headed(&["Ground truth", ""]);
    let [share, number]: [fn(Estimate) -> String; 2] = [format::share, |count| format::estimate(count, 1.0, 1)];
    for (label, estimate, text, help) in [
        ("Streets up, %", truth.reliability, share, "By length: one group of linked vehicles covers the whole street."),
        ("Streets void, %", truth.void_ratio, share, "By length: out of reach of every equipped vehicle."),
        (
            "Partitions",
            truth.partitions,
            number,
            "Groups of vehicles that cannot reach each other; a lone vehicle is one.",
        ),
        ("In the largest partition, %", truth.largest_partition_ratio, share, "Of the equipped vehicles."),
    ] {
        if estimate.mean.is_some() {
            table.add(label, help, [text(estimate)]);
        }
    }
    table
}

/// In bins of 50 m.
pub fn awareness(results: &Results) -> Option<Table> {
    let mut table = Table::headed(&["Awareness messages at", "Received, %"]);
    for bin in &results.awareness.as_ref()?.reception_by_distance {
        let ratio = bin.ratio.map_or(MISSING.to_owned(), |ratio| format!("{:.1}", 100.0 * ratio));
        table.add(format!("{}–{} m", bin.from_m, bin.to_m), "", [ratio]);
    }
    table.unless_empty()
}
