//! What a sweep answers: the value that a target needs, or the best one, and how sure that is.

use streetlink_study::Swept;
use streetlink_study::results::{Answer, SweepPoint, SweepResult, SweepSeries};

use super::{title, value_text, within};
use crate::format::{self, caption, counted, list, number, percent};
use crate::tables::Table;
use crate::verdict::Verdict;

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

/// Where no mean reaches the target, the least value at which an interval does.
fn possible_from(answer: &Answer) -> Option<f64> {
    answer.need_low.filter(|_| answer.need.is_none())
}

/// A sentence to follow a missed target, with the space before it.
fn too_few_runs(sweep: &SweepResult, possible_from: Option<f64>, what: &str) -> String {
    let sentence = |value| {
        let from = needed(sweep, &need_text(sweep, value));
        format!(" The runs are too few to tell whether {what}, from {from} upward. Run more seeds.")
    };
    possible_from.map(sentence).unwrap_or_default()
}

fn goal(sweep: &SweepResult) -> String {
    format!("{}% delivery{}", number(100.0 * sweep.target, 2), within(sweep))
}

fn best_delivery(series: &SweepSeries, protocol: usize) -> Option<(f64, f64)> {
    let point = series.points.get(series.answers.get(protocol)?.best?)?;
    Some((point.value, point.delivery_ratio.get(protocol)?.mean?))
}

/// The most important first. The points of a sweep have no cautious and favourable cases, and the first says so.
pub fn findings(sweep: &SweepResult) -> Vec<String> {
    let mut findings = answers(sweep);
    findings
        .iter_mut()
        .take(1)
        .for_each(|first| *first += " That holds only if the radio and the traffic are as assumed.");
    findings
}

fn answers(sweep: &SweepResult) -> Vec<String> {
    let Some(series) = sweep.series.first() else { return Vec::new() };
    if let Swept::Protocol(_) | Swept::Profile = sweep.over {
        let of_protocols = (0..sweep.protocols.len()).filter_map(|protocol| best_value(sweep, series, protocol));
        return super::awareness::findings(sweep).into_iter().flatten().chain(of_protocols).collect();
    }
    let merit = |&protocol: &usize| {
        (
            series.answers[protocol].need.filter(|_| !sweep.is_target_default).unwrap_or(f64::MAX),
            -best_delivery(series, protocol).map_or(0.0, |(_, share)| share),
        )
    };
    let leader = (0..series.answers.len().min(sweep.protocols.len()))
        .min_by(|one, other| merit(one).partial_cmp(&merit(other)).unwrap_or(std::cmp::Ordering::Equal));
    match leader {
        Some(leader) if sweep.is_target_default => {
            [course(sweep, series, leader), unit_effect(sweep)].into_iter().flatten().collect()
        }
        Some(leader) => {
            [need(sweep, series, leader), bound(sweep, series), unit_effect(sweep)].into_iter().flatten().collect()
        }
        None => Vec::from_iter(streets(sweep, series)),
    }
}

/// What a sweep says without a target.
fn course(sweep: &SweepResult, series: &SweepSeries, protocol: usize) -> Option<String> {
    let [first, last] = [series.points.first()?, series.points.last()?];
    let [from, to] = [first, last].map(|point| point.delivery_ratio.get(protocol)?.mean.map(percent));
    let (name, start, end) =
        (&sweep.protocols[protocol], needed(sweep, &value_text(sweep, first.value)), value_text(sweep, last.value));
    Some(format!(
        "With {name}, which gets the highest, delivery{} goes from {} at {start} to {} at {end}.",
        within(sweep),
        from?,
        to?
    ))
}

fn need(sweep: &SweepResult, series: &SweepSeries, protocol: usize) -> Option<String> {
    let (name, answer, (at, most)) =
        (&sweep.protocols[protocol], &series.answers[protocol], best_delivery(series, protocol)?);
    let units = counted(series.units as u64, "roadside unit");
    if answer.need.is_none() {
        let with = if sweep.series.len() > 1 { format!(" with the {units}") } else { String::new() };
        return Some(format!(
            "No protocol reaches {} in the sweep{with}. The highest mean is {}, with {name} at {}.{}",
            goal(sweep),
            percent(most),
            needed(sweep, &value_text(sweep, at)),
            too_few_runs(sweep, series.answers.iter().filter_map(possible_from).reduce(f64::min), "one does")
        ));
    }
    let own = amount(sweep, series, answer);
    let bare = sweep.series.get(1).and_then(|bare| Some((bare, bare.answers.get(protocol)?)));
    let needs = match bare {
        Some((bare, answer)) if answer.need.is_none() => {
            let last = value_text(sweep, bare.points.last()?.value);
            let enough = if possible_from(answer).is_some() { "shown to be enough" } else { "enough" };
            format!("the {units}, as {last} is not {enough} without them, and {}", needed(sweep, &own))
        }
        Some((bare, answer)) => {
            format!("{} without units, and {own} with the {units}", needed(sweep, &amount(sweep, bare, answer)))
        }
        None => needed(sweep, &own),
    };
    let fall =
        answer.falls_at.map(|value| format!(" At {} delivery is under the target again.", value_text(sweep, value)));
    Some(format!(
        "With {name}, {} needs {needs}.{}{}{}",
        goal(sweep),
        interval_sentence(sweep, series, answer),
        fall.unwrap_or_default(),
        too_few_runs(sweep, bare.and_then(|(_, answer)| possible_from(answer)), "the target can be met without units")
    ))
}

/// A sentence to follow a need, with the space before it.
fn interval_sentence(sweep: &SweepResult, series: &SweepSeries, answer: &Answer) -> String {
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
            format!("{with} the protocol, {paths} at {need}.{}", interval_sentence(sweep, series, &series.reachable))
        }
        None => {
            let too_few_runs = too_few_runs(sweep, possible_from(&series.reachable), "there is one");
            format!("{with} the protocol, there is no value in the sweep at which {paths}.{too_few_runs}")
        }
    })
}

fn unit_effect(sweep: &SweepResult) -> Option<String> {
    let text = |change: &streetlink_study::Change| {
        let small = if Verdict::of_change(change) == Verdict::Small { ", which is small" } else { "" };
        format!("{} ({:+.1} points{small})", change.label, 100.0 * change.gain.mean.unwrap_or_default())
    };
    let significant = list(sweep.unit_gains.iter().filter(|change| change.significant).map(text));
    sweep.unit_gains.first()?;
    Some(if sweep.unit_gains.iter().all(|change| Verdict::of_change(change) == Verdict::Level) {
        "Over the whole sweep, the units change no protocol's delivery by two points.".to_owned()
    } else if significant.is_empty() {
        "The runs are too few to tell whether, over the whole sweep, the units change any protocol's delivery."
            .to_owned()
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
    let values = if sweep.over == Swept::Profile { "profiles".to_owned() } else { format!("values of {setting}") };
    let span = format!("Over the {values}, {name}'s delivery{within} {span}.");
    Some(if beaten.is_empty() {
        let value = if sweep.over == Swept::Profile { "profile" } else { "value" };
        format!("{span} The runs are too few to tell which {value} is the best.")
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

/// What each protocol needs for the target.
pub fn needs(sweep: &SweepResult) -> Option<Table> {
    (!sweep.is_target_default).then_some(())?;
    let mut table = Table::headed(&[&format!("For {}", goal(sweep))]);
    table
        .columns
        .extend(sweep.series.iter().rev().map(|series| format!("Needs{}", title(sweep, series).replace(',', ""))));
    let labels = sweep.protocols.iter().map(String::as_str).chain(sweep.protocols.first().map(|_| "Any path"));
    for (index, label) in labels.enumerate().filter(|_| !matches!(sweep.over, Swept::Protocol(_) | Swept::Profile)) {
        let cell = |series: &SweepSeries| {
            let answer = series.answers.get(index).unwrap_or(&series.reachable);
            let span = span(sweep, series, answer).map(|span| format!(" ({span})")).unwrap_or_default();
            let last = series.points.last().map(|point| value_text(sweep, point.value)).unwrap_or_default();
            match possible_from(answer) {
                Some(value) => format!("uncertain ({} or more)", need_text(sweep, value)),
                None if answer.need.is_some() => amount(sweep, series, answer) + &span,
                None => format!("not reached by {last}"),
            }
        };
        table.add(label, "", sweep.series.iter().rev().map(cell));
    }
    table.unless_empty()
}

#[cfg(test)]
mod tests {
    use streetlink_study::Estimate;

    use super::*;

    /// Of two protocols and of any path, each with the needs by the upper ends of the intervals and by the means.
    fn series(units: usize, needs: [[Option<f64>; 2]; 3]) -> SweepSeries {
        let share = Estimate::of([Some(0.7), Some(0.9)]);
        let point = |value| SweepPoint {
            awareness: None,
            sensitivity_dbm: None,
            value,
            sent: 100,
            reachable_ratio: share,
            delivery_ratio: vec![share; 2],
            delay_ms: Vec::new(),
            bytes_per_packet: Vec::new(),
            reliability: share,
        };
        let [one, other, reachable] = needs.map(|[need_low, need]| Answer {
            need,
            need_low,
            need_high: None,
            falls_at: None,
            best: Some(1),
            beats: Vec::new(),
        });
        SweepSeries { units, points: vec![point(0.5), point(1.0)], answers: vec![one, other], reachable }
    }

    fn text(series: Vec<SweepSeries>) -> String {
        let sweep = SweepResult {
            is_target_default: false,
            reception_gains: Vec::new(),
            over: Swept::Equipped,
            options: Vec::new(),
            target: 0.9,
            within_m: None,
            protocols: vec!["CBF".to_owned(), "GPCR".to_owned()],
            series,
            unit_gains: Vec::new(),
        };
        format!("{} {:?}", findings(&sweep).join(" "), needs(&sweep))
    }

    #[test]
    fn missed_target_is_certain_only_if_the_intervals_miss_it_too() {
        let never = [None, None];
        let certain = text(vec![series(0, [never; 3])]);
        assert!(
            certain.contains("not reached by 100%") && !certain.contains("too few") && !certain.contains("uncertain")
        );
        let open = text(vec![series(0, [never, [Some(0.851), None], [Some(0.7), None]])]);
        assert!(open.contains("too few to tell whether one does, from an equipment rate of 86%"), "{open}");
        assert!(open.contains("too few to tell whether there is one, from an equipment rate of 70%"));
        assert!(open.contains("not reached by 100%") && open.contains("uncertain (86% or more)"));
    }

    #[test]
    fn units_are_called_necessary_only_if_the_intervals_miss_the_target_without_them() {
        let with = || series(3, [[Some(0.6), Some(0.7)]; 3]);
        let certain = text(vec![with(), series(0, [[None, None]; 3])]);
        assert!(certain.contains("100% is not enough without them") && !certain.contains("too few"));
        let open = text(vec![with(), series(0, [[Some(0.9), None]; 3])]);
        assert!(open.contains("100% is not shown to be enough without them"), "{open}");
        assert!(open.contains("can be met without units, from an equipment rate of 90%"));
    }
}
