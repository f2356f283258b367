//! A sweep, as tables and curves.

mod answers;
mod awareness;

use streetlink_study::Swept;
use streetlink_study::results::{SweepPoint, SweepResult, SweepSeries};

pub use self::answers::{findings, needs};
pub use self::awareness::radios;
use crate::curves::{self, Chart, Curve};
use crate::format::{self, caption, count, counted, distance, number};
use crate::tables::{self, Table};

/// As the title of an axis.
pub fn quantity(over: &Swept) -> String {
    match over {
        Swept::Equipped => "Equipment rate, %".to_owned(),
        Swept::TxPowerDbm => "Transmit power, dBm".to_owned(),
        Swept::Units => "Roadside units".to_owned(),
        Swept::Profile => "Profile".to_owned(),
        Swept::Protocol(path) if path == "location" => "Location service".to_owned(),
        Swept::Vehicles | Swept::Protocol(_) => caption(over.key()),
    }
}

/// What is shown is this many times the value.
pub fn scale(over: &Swept) -> f64 {
    if *over == Swept::Equipped { 100.0 } else { 1.0 }
}

/// `40%`, `23 dBm`, `Area`
fn value_text(sweep: &SweepResult, value: f64) -> String {
    match (&sweep.over, quantity(&sweep.over).split_once(", ")) {
        _ if !sweep.options.is_empty() => sweep.options.get(value as usize).cloned().unwrap_or_default(),
        (Swept::Equipped, _) => format!("{}%", number(100.0 * value, 2)),
        (_, Some((_, unit))) => format!("{}\u{a0}{unit}", number(value, 6)),
        (_, None) => number(value, 6),
    }
}

fn within(sweep: &SweepResult) -> String {
    sweep.within_m.map(|metres| format!(" within {}", distance(metres).replace(' ', "\u{a0}"))).unwrap_or_default()
}

fn title(sweep: &SweepResult, series: &SweepSeries) -> String {
    match series.units {
        _ if sweep.series.len() == 1 => String::new(),
        0 => ", without units".to_owned(),
        units => format!(", with {}", counted(units as u64, "unit")),
    }
}

/// The figures of every point, and what the units add.
pub fn tables(sweep: &SweepResult) -> Vec<Table> {
    let of_series = |series: &SweepSeries| {
        let has_streets = series.points.iter().any(|point| point.reliability.mean.is_some())
            && !matches!(sweep.over, Swept::Protocol(_));
        let has_packets = !sweep.protocols.is_empty();
        let mut table = Table::headed(&[&(quantity(&sweep.over).replace(", %", "") + &title(sweep, series))]);
        let shares = sweep
            .protocols
            .iter()
            .map(String::as_str)
            .chain(has_packets.then_some("Reachable"))
            .chain(has_streets.then_some("Streets up"));
        table
            .columns
            .extend(shares.map(|label| format!("{label}, %")).chain(has_packets.then(|| "Packets".to_owned())));
        for point in &series.points {
            let shares = point
                .delivery_ratio
                .iter()
                .chain(has_packets.then_some(&point.reachable_ratio))
                .chain(has_streets.then_some(&point.reliability));
            let cells = shares.map(|share| format::share(*share)).chain(has_packets.then(|| count(point.sent)));
            table.add(value_text(sweep, point.value), "", cells);
        }
        table.unless_empty()
    };
    let gains = tables::changes(["Mean of the sweep", "Without units, %", "With them, %"], &sweep.unit_gains);
    let costs = sweep
        .series
        .first()
        .filter(|_| matches!(sweep.over, Swept::Protocol(_) | Swept::Profile))
        .and_then(|series| costs(sweep, series));
    awareness::tables(sweep).chain(sweep.series.iter().rev().filter_map(of_series)).chain(gains).chain(costs).collect()
}

/// What a profile or a protocol's parameter trades delivery against.
fn costs(sweep: &SweepResult, series: &SweepSeries) -> Option<Table> {
    let mut table = Table::headed(&[&(quantity(&sweep.over) + &title(sweep, series))]);
    table.columns.extend(
        sweep
            .protocols
            .iter()
            .flat_map(|label| [format!("{label} delay, ms"), format!("{label} on air per packet, kB")]),
    );
    for point in &series.points {
        let pairs = point.delay_ms.iter().zip(&point.bytes_per_packet);
        table.add(
            value_text(sweep, point.value),
            "",
            pairs.flat_map(|(delay, bytes)| [format::estimate(*delay, 1.0, 1), format::estimate(*bytes, 0.001, 1)]),
        );
    }
    table.unless_empty()
}

pub fn charts(sweep: &SweepResult) -> Vec<Chart> {
    let (scale, labels) = (scale(&sweep.over), sweep.protocols.iter().map(String::as_str).collect::<Vec<_>>());
    let chart = |series: &SweepSeries| {
        let span = [series.points.first()?, series.points.last()?].map(|point| scale * point.value);
        let bins = |protocol: usize| {
            let bin = |point: &SweepPoint| {
                Some((scale * point.value, [point.reachable_ratio, *point.delivery_ratio.get(protocol)?]))
            };
            series.points.iter().filter_map(bin).collect()
        };
        let (what, curves, target) = if labels.is_empty() {
            let points = series
                .points
                .iter()
                .filter_map(|point| curves::point(scale * point.value, point.reliability))
                .collect();
            ("Streets".to_owned(), vec![Curve { label: "Up".to_owned(), series: Some(0), points }], None)
        } else {
            (
                format!("Delivered{}", within(sweep)),
                curves::deliveries(&labels, span[1] - span[0], bins),
                Some(sweep.target).filter(|_| sweep.over != Swept::Profile && !sweep.is_target_default),
            )
        };
        let least_step = f64::from(matches!(sweep.over, Swept::Units | Swept::Vehicles));
        let mut chart = Chart {
            target,
            ..Chart::new(&(what + &title(sweep, series)), &quantity(&sweep.over), span, least_step, curves)
        };
        if !sweep.options.is_empty() {
            chart.ticks = series.points.iter().map(|point| (point.value, value_text(sweep, point.value))).collect();
        }
        (span[1] > span[0]).then_some(chart)
    };
    let mut charts: Vec<Chart> = sweep.series.iter().rev().filter_map(chart).collect();
    charts.extend(awareness::chart(sweep));
    if sweep.over == Swept::Profile {
        charts.reverse();
    }
    charts
}
