//! A sweep, as sentences, tables and curves.

use streetlink_study::Swept;
use streetlink_study::results::{Answer, SweepPoint, SweepResult, SweepSeries};

use crate::curves::{self, Chart, Curve};
use crate::format::{self, caption, count, counted, distance, list, number, percent};
use crate::tables::{self, Table};

/// As the title of an axis.
pub fn quantity(over: &Swept) -> String {
    match over {
        Swept::Equipped => "Equipment rate, %".to_owned(),
        Swept::TxPowerDbm => "Transmit power, dBm".to_owned(),
        Swept::Units => "Roadside units".to_owned(),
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

/// A need is rounded up, so that it is enough.
fn need_text(sweep: &SweepResult, value: f64) -> String {
    let steps = match sweep.over {
        Swept::Equipped => 100.0,
        Swept::TxPowerDbm => 10.0,
        _ => 1.0,
    };
    value_text(sweep, (value * steps - 1e-6).ceil() / steps)
}

fn needed(sweep: &SweepResult, amount: &str) -> String {
    match sweep.over {
        Swept::Equipped => format!("an equipment rate of {amount}"),
        Swept::TxPowerDbm => format!("a transmit power of {amount}"),
        Swept::Units => format!("a unit count of {amount}"),
        _ => format!("a vehicle count of {amount}"),
    }
}

/// `42%`, or `20% or less`
fn amount(sweep: &SweepResult, series: &SweepSeries, answer: &Answer) -> String {
    let first = series.points.first().map_or(0.0, |point| point.value);
    match answer.need {
        None => format::MISSING.to_owned(),
        Some(need) if need == first && need != 0.0 => format!("{} or less", value_text(sweep, first)),
        Some(need) => need_text(sweep, need),
    }
}

/// The span that the intervals of the points leave for a need.
fn span(sweep: &SweepResult, series: &SweepSeries, answer: &Answer) -> Option<String> {
    let low = answer.need_low.filter(|_| answer.need.is_some() && answer.need_low != answer.need_high)?;
    let is_open = low == series.points.first()?.value && low != 0.0;
    Some(
        match (Some(need_text(sweep, low)).filter(|_| !is_open), answer.need_high.map(|high| need_text(sweep, high))) {
            (Some(low), Some(high)) => format!("{low} to {high}"),
            (Some(low), None) => format!("{low} or more"),
            (None, Some(high)) => format!("{high} or less"),
            (None, None) => "any value tried".to_owned(),
        },
    )
}

fn within(sweep: &SweepResult) -> String {
    sweep.within_m.map(|metres| format!(" within {}", distance(metres).replace(' ', "\u{a0}"))).unwrap_or_default()
}

fn goal(sweep: &SweepResult) -> String {
    format!("{}% delivery{}", number(100.0 * sweep.target, 2), within(sweep))
}

fn best_delivery(series: &SweepSeries, protocol: usize) -> Option<(f64, f64)> {
    let point = series.points.get(series.answers.get(protocol)?.best?)?;
    Some((point.value, point.delivery_ratio.get(protocol)?.mean?))
}

/// The most important first.
pub fn findings(sweep: &SweepResult) -> Vec<String> {
    let Some(series) = sweep.series.first() else { return Vec::new() };
    if let Swept::Protocol(_) = sweep.over {
        return (0..sweep.protocols.len()).filter_map(|protocol| best_value(sweep, series, protocol)).collect();
    }
    let merit = |&protocol: &usize| {
        (
            series.answers[protocol].need.unwrap_or(f64::MAX),
            -best_delivery(series, protocol).map_or(0.0, |(_, share)| share),
        )
    };
    let leader = (0..series.answers.len().min(sweep.protocols.len()))
        .min_by(|one, other| merit(one).partial_cmp(&merit(other)).unwrap_or(std::cmp::Ordering::Equal));
    match leader {
        Some(leader) => {
            [need(sweep, series, leader), bound(sweep, series), unit_effect(sweep)].into_iter().flatten().collect()
        }
        None => Vec::from_iter(streets(sweep, series)),
    }
}

fn need(sweep: &SweepResult, series: &SweepSeries, protocol: usize) -> Option<String> {
    let (name, answer, (at, most)) =
        (&sweep.protocols[protocol], &series.answers[protocol], best_delivery(series, protocol)?);
    let units = counted(series.units as u64, "roadside unit");
    if answer.need.is_none() {
        let with = if sweep.series.len() > 1 { format!(" with the {units}") } else { String::new() };
        return Some(format!(
            "No protocol reaches {} in the sweep{with}. The highest mean is {}, with {name} at {}.",
            goal(sweep),
            percent(most),
            needed(sweep, &value_text(sweep, at))
        ));
    }
    let own = amount(sweep, series, answer);
    let needs = match sweep.series.get(1).and_then(|bare| Some((bare, bare.answers.get(protocol)?))) {
        Some((bare, answer)) if answer.need.is_none() => {
            let last = value_text(sweep, bare.points.last()?.value);
            format!("the {units}, as {last} is not enough without them, and {}", needed(sweep, &own))
        }
        Some((bare, answer)) => {
            format!("{} without units, and {own} with the {units}", needed(sweep, &amount(sweep, bare, answer)))
        }
        None => needed(sweep, &own),
    };
    let fall =
        answer.falls_at.map(|value| format!(" At {} delivery is under the target again.", value_text(sweep, value)));
    Some(format!(
        "With {name}, {} needs {needs}.{}{}",
        goal(sweep),
        doubt(sweep, series, answer),
        fall.unwrap_or_default()
    ))
}

/// A sentence to follow a need, with the space before it.
fn doubt(sweep: &SweepResult, series: &SweepSeries, answer: &Answer) -> String {
    match span(sweep, series, answer) {
        _ if answer.need_low.is_none() => " One seed gives no interval for that.".to_owned(),
        Some(span) => format!(" The 95% intervals put that last figure at {span}."),
        None => String::new(),
    }
}

fn bound(sweep: &SweepResult, series: &SweepSeries) -> Option<String> {
    let paths = format!("a path exists for {}% of the packets{}", number(100.0 * sweep.target, 2), within(sweep));
    let with = if sweep.series.len() > 1 { "With the units, and whatever" } else { "Whatever" };
    series.reachable.best?;
    Some(match series.reachable.need {
        Some(_) => {
            let need = needed(sweep, &amount(sweep, series, &series.reachable));
            format!("{with} the protocol, {paths} at {need}.{}", doubt(sweep, series, &series.reachable))
        }
        None => format!("{with} the protocol, there is no value in the sweep at which {paths}."),
    })
}

fn unit_effect(sweep: &SweepResult) -> Option<String> {
    let text = |change: &streetlink_study::Change| {
        format!("{} ({:+.1} points)", change.label, 100.0 * change.gain.mean.unwrap_or_default())
    };
    let significant = list(sweep.unit_gains.iter().filter(|change| change.significant).map(text));
    sweep.unit_gains.first()?;
    Some(if significant.is_empty() {
        "Over the whole sweep, the units are not shown to change the delivery of any protocol.".to_owned()
    } else {
        format!("Over the whole sweep, the units change delivery significantly for {significant}.")
    })
}

fn best_value(sweep: &SweepResult, series: &SweepSeries, protocol: usize) -> Option<String> {
    let (name, key, answer) = (&sweep.protocols[protocol], sweep.over.key(), series.answers.get(protocol)?);
    let (at, most) = best_delivery(series, protocol)?;
    let text = |point: &SweepPoint| {
        Some(format!("{} ({})", value_text(sweep, point.value), percent(point.delivery_ratio.get(protocol)?.mean?)))
    };
    let beaten = list(answer.beats.iter().filter_map(|&index| text(series.points.get(index)?)));
    let least = series.points.iter().filter_map(|point| point.delivery_ratio.get(protocol)?.mean).fold(most, f64::min);
    let (setting, at, within) = (caption(key).split(',').next()?.to_lowercase(), value_text(sweep, at), within(sweep));
    let span = match [least, most].map(percent) {
        [least, most] if least == most => format!("stays at {most}"),
        [least, most] => format!("lies between {least} and {most}"),
    };
    let span = format!("Over the values of {setting}, {name}'s delivery{within} {span}.");
    Some(if beaten.is_empty() {
        format!("{span} No value is shown to be the best.")
    } else {
        format!("{span} It is highest at {at}, and significantly lower at {beaten}.")
    })
}

fn streets(sweep: &SweepResult, series: &SweepSeries) -> Option<String> {
    let text = |point: &SweepPoint| {
        Some(format!("{} at {}", percent(point.reliability.mean?), needed(sweep, &value_text(sweep, point.value))))
    };
    Some(format!(
        "The share of the streets that is up goes from {} to {}.",
        text(series.points.first()?)?,
        text(series.points.last()?)?
    ))
}

fn title(sweep: &SweepResult, series: &SweepSeries) -> String {
    match series.units {
        _ if sweep.series.len() == 1 => String::new(),
        0 => ", without units".to_owned(),
        units => format!(", with {}", counted(units as u64, "unit")),
    }
}

/// What each protocol needs for the target.
pub fn needs(sweep: &SweepResult) -> Option<Table> {
    let mut table = Table::headed(&[&format!("For {}", goal(sweep))]);
    table
        .columns
        .extend(sweep.series.iter().rev().map(|series| format!("Needs{}", title(sweep, series).replace(',', ""))));
    let labels = sweep.protocols.iter().map(String::as_str).chain(sweep.protocols.first().map(|_| "Any path"));
    for (index, label) in labels.enumerate().filter(|_| !matches!(sweep.over, Swept::Protocol(_))) {
        let cell = |series: &SweepSeries| {
            let answer = series.answers.get(index).unwrap_or(&series.reachable);
            let span = span(sweep, series, answer).map(|span| format!(" ({span})")).unwrap_or_default();
            let last = series.points.last().map(|point| value_text(sweep, point.value)).unwrap_or_default();
            if answer.need.is_some() { amount(sweep, series, answer) + &span } else { format!("not reached by {last}") }
        };
        table.add(label, "", sweep.series.iter().rev().map(cell));
    }
    table.unless_empty()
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
            let cells =
                shares.map(|share| format::estimate(*share, 100.0, 1)).chain(has_packets.then(|| count(point.sent)));
            table.add(value_text(sweep, point.value), "", cells);
        }
        table.unless_empty()
    };
    let gains = tables::changes(["Mean of the sweep", "Without units, %", "With them, %"], &sweep.unit_gains);
    let costs = sweep
        .series
        .first()
        .filter(|_| matches!(sweep.over, Swept::Protocol(_)))
        .and_then(|series| costs(sweep, series));
    sweep.series.iter().rev().filter_map(of_series).chain(gains).chain(costs).collect()
}

/// What a protocol's parameter trades delivery against.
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
                Some(sweep.target),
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
    sweep.series.iter().rev().filter_map(chart).collect()
}
