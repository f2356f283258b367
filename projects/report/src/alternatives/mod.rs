//! The alternatives side by side, as tables, a chart and the shares for their maps.

mod advice;

use serde_json::json;
use streetlink_study::results::{Comparison, Measure, Row};
use streetlink_study::{Cost, Flows, Results, SafetyService};

pub(crate) use self::advice::{clause, range_sentence};
pub use self::advice::{recommendation, sites_note};
use crate::curves::{Chart, Curve, point};
use crate::format::{self, MISSING, count, counted, percent};
use crate::tables::Table;
use crate::tidy::{Sheet, rounded};
use crate::{costs, safety};

pub const RULE: &str = "The choices are taken from the cheapest up, under each of the conditions of traffic and equipment. A dearer one is recommended only \
                        if it gains at least two points, significantly, under some conditions and loses under none. The first measure that does so decides: \
                        coverage, then delivery, then awareness messages. Whether a gain is worth its cost is not for a simulation to say.";

/// Its title, and its cell for a row.
type Column = (String, Box<dyn Fn(&Results) -> Option<String>>);

pub fn name<'a>(row: &Row<'a>) -> &'a str {
    if row.is_base { "As it stands" } else { &row.results.name }
}

pub fn title(measure: Measure) -> &'static str {
    ["Coverage", "Delivered", "Heard nearby", "Streets connected"][measure as usize]
}

/// What a measure means, to follow its title and a colon.
pub fn meaning(measure: Measure, results: &Results) -> String {
    match measure {
        Measure::Coverage => {
            let mut hops = [results]
                .into_iter()
                .chain(&results.alternatives)
                .filter_map(|own| Some(own.coverage.as_ref()?.max_hops));
            let first = results.plan.as_ref().map(|plan| plan.max_hops).or(hops.next()).unwrap_or(2);
            let ways = match first {
                _ if hops.any(|other| other != first) => {
                    "directly or through as many other vehicles as that row allows".to_owned()
                }
                1 => "directly".to_owned(),
                2 => "directly or through one other vehicle".to_owned(),
                hops => format!("directly or through up to {} other vehicles", hops - 1),
            };
            format!("the share of the time in which an equipped vehicle can reach a roadside unit, {ways}")
        }
        Measure::Delivery => {
            let is_to_units = results.own_study().is_some_and(|study| matches!(study.flows, Flows::ToRoadside(_)));
            let to = if is_to_units { "a roadside unit" } else { "another" };
            format!(
                "the share of the test messages from one vehicle to {to} that arrive, with the best of the studied ways of passing them on"
            )
        }
        Measure::Reception => "the share of a vehicle's safety messages that the vehicles near it receive".to_owned(),
        Measure::Reliability => {
            "the share of the streets along which messages can be passed from end to end, at an average moment"
                .to_owned()
        }
    }
}

fn mean(measure: Measure, row: &Row<'_>) -> Option<f64> {
    measure.of(row.results)?.0.mean
}

/// What the names of a choice's rows have in common.
fn choice_name(comparison: &Comparison<'_>, choice: usize) -> String {
    let names: Vec<&str> = comparison.rows_of(choice).map(name).collect();
    let common = names[0].split(", ").filter(|part| {
        !part.ends_with("% equipped") && names.iter().all(|name| name.split(", ").any(|own| own == *part))
    });
    Some(common.collect::<Vec<_>>().join(", ")).filter(|name| !name.is_empty()).unwrap_or(names[0].to_owned())
}

/// `10 units` for a choice that is only a number of them, and else its name in quotes.
fn choice_words(comparison: &Comparison<'_>, choice: usize) -> (String, bool) {
    let name = choice_name(comparison, choice);
    let is_plain = name == "No new units"
        || name
            .split_once(' ')
            .is_some_and(|(units, noun)| units.parse::<u32>().is_ok() && noun.trim_end_matches('s') == "unit");
    (if is_plain { name.to_lowercase() } else { format!("“{name}”") }, is_plain)
}

fn cost_of<'a>(row: &Row<'a>) -> Option<&'a Cost> {
    row.results.cost.as_ref().filter(|cost| cost.units > 0)
}

/// One row for each. For a council it has whole percentages, and for an engineer the intervals too.
pub fn table(comparison: &Comparison<'_>, has_intervals: bool) -> Table {
    let all = || comparison.rows.iter().map(|row| row.results);
    let mut columns: Vec<Column> = Vec::new();
    let rates: Vec<String> = all().map(format::equipped).collect();
    if rates.iter().any(|rate| *rate != rates[0])
        && comparison
            .rows
            .iter()
            .zip(&rates)
            .any(|(row, rate)| !name(row).contains(&format!(" {rate} equipped")) && !name(row).starts_with(rate))
    {
        columns.push(("Equipped".to_owned(), Box::new(|results| Some(format::equipped(results)))));
    }
    if all().any(|results| results.new_units() > 0) {
        columns.push(("New units".to_owned(), Box::new(|results| Some(count(results.new_units() as u64)))));
    }
    if comparison.rows.iter().any(|row| cost_of(row).is_some()) {
        let common = comparison.common_cost();
        let is_common = common.is_some();
        let money = move |results: &Results| match &results.cost {
            _ if results.new_units() == 0 => Some("0".to_owned()),
            cost => cost.as_ref().map(|own| if is_common { costs::money(own.total, "") } else { costs::whole(own) }),
        };
        columns.push((common.map_or("Cost".to_owned(), |cost| costs::titled("Cost", cost)), Box::new(money)));
    }
    for measure in shown_measures(comparison) {
        let figure = move |results: &Results| {
            let estimate = measure.of(results)?.0;
            if has_intervals { Some(format::share(estimate)) } else { estimate.mean.map(percent) }
        };
        columns.push((format!("{}{}", title(measure), if has_intervals { ", %" } else { "" }), Box::new(figure)));
        if measure == comparison.measure && all().any(|results| measure.range(results).is_some()) {
            let range = move |results: &Results| {
                measure.range(results).map(|[low, high]| format!("{:.0}–{:.0}%", 100.0 * low, 100.0 * high))
            };
            columns.push(("Its range".to_owned(), Box::new(range)));
        }
    }
    for service in services(comparison) {
        let tally =
            move |results: &Results| results.services.iter().find(|own| own.name == service.name()).map(safety::tally);
        columns.push((service.title().to_owned(), Box::new(tally)));
    }
    let mut table = Table::headed(
        &["Alternative"].into_iter().chain(columns.iter().map(|(title, _)| title.as_str())).collect::<Vec<_>>(),
    );
    for row in &comparison.rows {
        let help = if comparison.recommended == Some(row.choice) { RECOMMENDED } else { "" };
        table.add(name(row), help, columns.iter().map(|(_, cell)| cell(row.results).unwrap_or(MISSING.to_owned())));
    }
    table
}

/// The help of the rows of the choice that is.
pub const RECOMMENDED: &str = "Recommended";

/// The streets that are connected are left out beside two others, unless they decide.
pub(crate) fn shown_measures(comparison: &Comparison<'_>) -> Vec<Measure> {
    let measures = comparison.measures();
    measures
        .iter()
        .copied()
        .filter(|&own| own != Measure::Reliability || own == comparison.measure || measures.len() < 3)
        .collect()
}

pub(crate) fn services(comparison: &Comparison<'_>) -> Vec<SafetyService> {
    let is_asked = |service: &SafetyService| {
        comparison.rows.iter().flat_map(|row| &row.results.services).any(|own| own.name == service.name())
    };
    SafetyService::ALL.into_iter().filter(is_asked).collect()
}

/// Each choice against the next cheaper one, under each of the conditions.
pub fn steps(comparison: &Comparison<'_>) -> Option<Table> {
    let cost = comparison.common_cost().map(|cost| costs::titled("For each point", cost));
    let mut table = Table::headed(
        &["Step", "Measure", "Points more", "Measurable"].into_iter().chain(cost.as_deref()).collect::<Vec<_>>(),
    );
    for (row, cheaper) in
        comparison.rows.iter().filter_map(|row| Some((row, comparison.beside(row, comparison.cheaper(row.choice)?)?)))
    {
        let measure = comparison.measure_between([cheaper.choice, row.choice]);
        let Some((gain, matters)) = measure.gain(cheaper.results, row.results) else { continue };
        let each = ((comparison.price(row) - comparison.price(cheaper)) / (100.0 * gain)).round();
        let price =
            cost.as_ref().map(|_| if matters && gain > 0.0 { costs::money(each, "") } else { MISSING.to_owned() });
        let verdict = if matters {
            "yes"
        } else if gain.abs() >= Measure::LEAST_GAIN {
            "too few runs"
        } else {
            "no"
        };
        let over = Some(choice_words(comparison, cheaper.choice))
            .filter(|(_, is_plain)| *is_plain)
            .map_or(format!("“{}”", name(cheaper)), |(words, _)| words);
        table.add(
            format!("{}, over {over}", name(row)),
            "",
            [title(measure).to_owned(), format!("{:.1}", 100.0 * gain), verdict.to_owned()].into_iter().chain(price),
        );
    }
    table.unless_empty()
}

/// The deciding measure against the cost, or against the number of new units, with a curve for each of the conditions.
pub fn chart(comparison: &Comparison<'_>) -> Option<Chart> {
    let (cost, spent) = (comparison.common_cost(), |row: &Row<'_>| comparison.price(row));
    let most = comparison.rows.iter().map(spent).reduce(f64::max).filter(|most| *most > 0.0)?;
    let choices = Some(comparison.choices()).filter(|choices| choices.len() > 1)?;
    let curve = |(series, first): (usize, &Row<'_>)| {
        let rows = choices.iter().filter_map(|&choice| comparison.beside(first, choice));
        let label = format!(
            "{} of {} equipped",
            format::equipped(first.results),
            counted(first.results.setup.vehicles.round() as u64, "vehicle")
        );
        Curve {
            label,
            series: Some(series),
            points: rows.filter_map(|row| point(spent(row), comparison.measure.of(row.results)?.0)).collect(),
        }
    };
    let quantity = cost.map_or("New units".to_owned(), |cost| costs::titled("Cost", cost));
    let chart = Chart::new(
        title(comparison.measure),
        &quantity,
        [0.0, most],
        1.0,
        comparison.rows_of(choices[0]).enumerate().map(curve).collect(),
    );
    Some(Chart { target: comparison.target.filter(|_| comparison.measure == Measure::Coverage), ..chart })
}

/// The two rows whose difference says most: the cheapest choice and the recommended one, or else the worst row and the best.
pub fn telling_pair(comparison: &Comparison<'_>) -> [usize; 2] {
    let rows = &comparison.rows;
    let index = |choice: usize| {
        rows.iter().position(|row| (row.choice, row.conditions) == (choice, comparison.main_conditions))
    };
    let of_choice = |choice: usize| {
        Some([index(comparison.choices().into_iter().find(|&other| other != choice)?)?, index(choice)?])
    };
    comparison.recommended.and_then(of_choice).unwrap_or_else(|| {
        let mut order: Vec<usize> = (0..rows.len()).collect();
        order.sort_by(|&one, &other| {
            mean(comparison.measure, &rows[one])
                .partial_cmp(&mean(comparison.measure, &rows[other]))
                .unwrap_or(std::cmp::Ordering::Equal)
        });
        [order[0], order[rows.len() - 1]]
    })
}

/// The study itself, which has no name here, and its alternatives.
pub(crate) fn each(results: &Results) -> impl Iterator<Item = (&str, &Results)> {
    [("", results)].into_iter().chain(results.alternatives.iter().map(|own| (own.name.as_str(), own)))
}

/// The one of those whose sites the report schedules.
pub(crate) fn to_build(results: &Results) -> (&str, &Results) {
    let row = results.comparison().map(|own| {
        let row = &own.rows[telling_pair(&own)[1]];
        (name(row), row.results)
    });
    row.unwrap_or(("", results))
}

/// What the maps of the alternatives show: the coverage if that decides, and else the time that a street is up.
pub fn street_shares(comparison: &Comparison<'_>, row: &Row<'_>) -> Vec<Option<f64>> {
    let streets = row.results.layers.iter().flat_map(|layers| &layers.streets);
    match (comparison.measure, &row.results.coverage) {
        (Measure::Coverage, Some(coverage)) => coverage.by_street.iter().map(|share| share.map(f64::from)).collect(),
        (Measure::Coverage, None) => streets.map(|_| Some(0.0)).collect(),
        _ => streets.map(|street| Some(street.reliability)).collect(),
    }
}

pub fn street_title(comparison: &Comparison<'_>) -> &'static str {
    if comparison.measure == Measure::Coverage { "Coverage" } else { "Time connected" }
}

pub(crate) fn sheet(results: &Results) -> Option<Sheet<'_>> {
    let comparison = results.comparison()?;
    let row = |row: &Row<'_>| {
        let (own, cost) = (row.results, row.results.cost.as_ref());
        let first = [
            json!(name(row)),
            json!(comparison.recommended == Some(row.choice)),
            json!(own.setup.equipped),
            json!(own.new_units()),
            json!(cost.map(|cost| cost.total)),
            json!(cost.map(|cost| &cost.currency)),
        ];
        let figures = Measure::ALL.into_iter().flat_map(|measure| {
            let (estimate, range) =
                (measure.of(own).map(|(estimate, _)| estimate).unwrap_or_default(), measure.range(own));
            [estimate.mean, estimate.ci95, range.map(|[low, _]| low), range.map(|[_, high]| high)]
                .map(|value| rounded(value, 4))
        });
        let service = |service: SafetyService| own.services.iter().find(|own| own.name == service.name());
        let tallies = SafetyService::ALL
            .map(service)
            .map(|own| [json!(own.map(|own| own.passed)), json!(own.map(|own| own.checked))]);
        first.into_iter().chain(figures).chain(tallies.into_iter().flatten()).collect()
    };
    let figures = ["coverage", "delivery", "reception", "reliability"]
        .map(|own| format!("{own} {own}_ci95 {own}_low {own}_high"))
        .join(" ");
    let titles = format!(
        "name recommended equipped new_units cost currency {figures} approaches_passed approaches junctions_passed junctions"
    );
    Some(Sheet::new(&titles, comparison.rows.iter().map(row).collect::<Vec<_>>().into_iter()))
}
