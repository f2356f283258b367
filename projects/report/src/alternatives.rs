//! The alternatives side by side, and the recommendation among them in words that need no glossary.

use serde_json::json;
use streetlink_study::results::{Comparison, Measure, Row};
use streetlink_study::{Flows, Goal, Results, SafetyService};

use crate::curves::{Chart, Curve, point};
use crate::format::{self, MISSING, count, counted, list, number, percent};
use crate::tables::Table;
use crate::tidy::{Sheet, rounded};
use crate::{costs, findings, safety, sensitivity};

pub const RULE: &str = "The choices are taken from the cheapest up, under each of the conditions of traffic and equipment. A dearer one is recommended only \
                        if it gains at least two points, significantly, under some conditions and loses under none. Coverage decides first, then delivery, \
                        then awareness messages. Whether a gain is worth its cost is not for a simulation to say.";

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
            let ways = match results.own_study().map_or(2, |study| study.plan.max_hops) {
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

/// A clause that gives a `share` of a measure.
pub(crate) fn clause(measure: Measure, share: &str) -> String {
    match measure {
        Measure::Coverage => format!("an equipped vehicle can reach a unit {share} of the time"),
        Measure::Delivery => format!("{share} of the messages arrive"),
        Measure::Reception => format!("nearby vehicles receive {share} of the safety messages"),
        Measure::Reliability => format!("messages can be passed along {share} of the streets"),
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

/// `62%`, or `62% to 80%`
fn span(values: impl Iterator<Item = f64> + Clone, text: impl Fn(f64) -> String) -> Option<String> {
    let [low, high] = [values.clone().reduce(f64::min)?, values.reduce(f64::max)?].map(text);
    Some(if low == high { low } else { format!("{low} to {high}") })
}

/// The figures of some rows. If `is_explained`, they make a clause and each has its conditions.
fn shares(comparison: &Comparison<'_>, rows: &[&Row<'_>], is_explained: bool) -> String {
    let figures = rows.iter().filter_map(|row| Some((*row, mean(comparison.measure, row)?)));
    let rates: Vec<String> = rows.iter().map(|row| findings::equipped(row.results)).collect();
    let differ_in_rate = (1..rates.len()).all(|index| !rates[..index].contains(&rates[index]));
    let first = |figure: String| if is_explained { clause(comparison.measure, &figure) } else { figure };
    let told = |(index, (row, share)): (usize, (&Row<'_>, f64))| {
        let figure = if index == 0 { first(percent(share)) } else { percent(share) };
        match (is_explained, differ_in_rate, index) {
            (false, ..) => figure,
            (_, true, 0) => format!("{figure} if {} of the vehicles are equipped", rates[index]),
            (_, true, _) => format!("{figure} if {} are", rates[index]),
            (_, false, _) => format!("{figure} in “{}”", name(row)),
        }
    };
    if rows.len() > 3 {
        first(span(figures.map(|(_, share)| share), percent).unwrap_or_default())
            + if is_explained { ", depending on the traffic and on how many are equipped" } else { "" }
    } else {
        let mut figures: Vec<String> = figures.enumerate().map(told).collect();
        figures.dedup();
        list(figures)
    }
}

/// `312,000 EUR over 10 years`, as a span if the rows differ.
fn cost_of(rows: &[&Row<'_>]) -> Option<String> {
    let all: Vec<_> =
        rows.iter().map(|row| row.results.cost.as_ref().filter(|cost| cost.units > 0)).collect::<Option<_>>()?;
    let [least, most] =
        [1.0, -1.0].map(|sign| all.iter().min_by(|one, other| (sign * one.total).total_cmp(&(sign * other.total))));
    let (least, most) = (least?, most?);
    Some(if least.total == most.total {
        costs::whole(most)
    } else {
        format!("{} to {}", costs::money(least.total, ""), costs::whole(most))
    })
}

/// The sentence that says how far off some figures may be.
pub(crate) fn range_sentence(ranges: &[[f64; 2]], has_traffic: bool) -> String {
    let traffic = if has_traffic { ", or the traffic is lighter or heavier" } else { "" };
    let spans: Vec<String> = ranges.iter().filter_map(|range| span(range.iter().copied(), percent)).collect();
    let figures = match spans.len() {
        0 => return "How much that would change if radio signals carry worse or better than we assume has not been worked out.".to_owned(),
        1 => format!("it could be {}", spans[0]),
        2 => format!("it could be {} in the first case, and {} in the second", spans[0], spans[1]),
        _ => format!("it could be {}", span(ranges.iter().flatten().copied(), percent).unwrap_or_default()),
    };
    format!("If radio signals carry worse or better than we assume{traffic}, {figures}.")
}

/// Whether a dearer choice leads by enough to matter, which chance may explain.
fn is_open(comparison: &Comparison<'_>, choice: usize) -> bool {
    let mut dearer = comparison.choices().into_iter().skip_while(|&own| own != choice).skip(1);
    dearer.any(|other| {
        let mut gains = comparison
            .rows_of(choice)
            .filter_map(|row| comparison.measure.gain(row.results, comparison.beside(row, other)?.results));
        gains.any(|(gain, matters)| gain >= Measure::LEAST_GAIN && !matters)
    })
}

/// Three sentences: what to do and what it costs, what it gives, and how sure that is.
pub fn recommendation(comparison: &Comparison<'_>) -> [String; 3] {
    let measure = comparison.measure;
    let rows: Vec<&Row<'_>> =
        comparison.recommended.map_or(comparison.rows.iter().collect(), |choice| comparison.rows_of(choice).collect());
    let ranges: Vec<[f64; 2]> = rows.iter().filter_map(|row| measure.range(row.results)).collect();
    let mut sure = range_sentence(&ranges, rows[0].results.sensitivity.len() > 1);
    let gives = shares(comparison, &rows, true);
    let Some(choice) = comparison.recommended else {
        let first = match comparison.rows.iter().all(|row| row.choice == comparison.rows[0].choice) {
            true => {
                "The alternatives differ only in the traffic and in how many vehicles are equipped, so there is nothing to choose between."
            }
            false => {
                "No two choices were studied with the same traffic and as many vehicles equipped, so we recommend none over another."
            }
        };
        return [first.to_owned(), format!("Across them, {gives}."), sure];
    };
    let ((words, is_plain), choices) = (choice_words(comparison, choice), comparison.choices());
    let units =
        span(rows.iter().map(|row| row.results.new_units() as f64), |units| count(units as u64)).unwrap_or_default();
    let building = format!("building {units} roadside unit{}", if units == "1" { "" } else { "s" });
    let cost = cost_of(&rows).map_or(", whose cost is open because no prices were given".to_owned(), |cost| {
        format!(", at a cost of {cost}")
    });
    let what = match (units == "0", is_plain) {
        (true, true) => "building no new roadside units".to_owned(),
        (true, false) => format!("{words}, which needs no new roadside units"),
        (false, true) => building + &cost,
        (false, false) => format!("{words}: {building}{cost}"),
    };
    let why = match comparison.target.zip(comparison.reaches_target(choice)) {
        Some((target, true)) => format!(": the cheapest way to the target of {}% coverage", number(100.0 * target, 2)),
        Some((target, false)) => {
            format!(", though no alternative reaches the target of {}% coverage", number(100.0 * target, 2))
        }
        None if is_open(comparison, choice) => {
            "; the simulations are too few to tell whether another choice does better".to_owned()
        }
        None if choices.last() != Some(&choice) && comparison.rows.iter().any(|row| row.results.new_units() > 0) => {
            "; spending more brings no measurable gain".to_owned()
        }
        None if units != "0" => "; it is the dearest choice that was studied, and still a measurable gain".to_owned(),
        None => String::new(),
    };
    // The next cheaper choice, or else the best of the others.
    let place = choices.iter().position(|&own| own == choice).unwrap_or(0);
    let rival = choices[if place > 0 { place - 1 } else { 1 }];
    let rivals: Vec<&Row<'_>> = rows.iter().filter_map(|row| comparison.beside(row, rival)).collect();
    let rival_cost = cost_of(&rivals)
        .map(|cost| format!(" for {}", cost.split(" over ").next().unwrap_or_default()))
        .unwrap_or_default();
    let against = format!(
        "with {}{rival_cost}, it would be {}",
        choice_words(comparison, rival).0,
        shares(comparison, &rivals, false)
    );
    let plans = rows
        .iter()
        .filter_map(|row| row.results.plan.as_ref())
        .flat_map(|plan| &plan.sensitivity)
        .flat_map(|margin| margin.ends());
    if let Some(needed) = span(plans.filter_map(sensitivity::units_needed), sensitivity::units_text) {
        sure = format!("{}, and keeping to the target would take {needed} units.", sure.trim_end_matches('.'));
    }
    [format!("We recommend {what}{why}."), format!("Then {gives}; {against}."), sure]
}

/// One row for each. For a council it has whole percentages, and for an engineer the intervals too.
pub fn table(comparison: &Comparison<'_>, has_intervals: bool) -> Table {
    let all = || comparison.rows.iter().map(|row| row.results);
    let mut columns: Vec<Column> = Vec::new();
    if all().any(|results| results.new_units() > 0) {
        columns.push(("New units".to_owned(), Box::new(|results| Some(count(results.new_units() as u64)))));
    }
    if let Some(cost) = all().find_map(|results| results.cost.as_ref().filter(|cost| cost.units > 0)) {
        let is_one_currency =
            all().filter_map(|results| results.cost.as_ref()).all(|own| own.currency == cost.currency);
        let money = move |results: &Results| {
            results.cost.as_ref().map(|own| costs::money(own.total, if is_one_currency { "" } else { &own.currency }))
        };
        columns.push((if is_one_currency { costs::titled("Cost", cost) } else { "Cost".to_owned() }, Box::new(money)));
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
    let (measure, choices) = (comparison.measure, comparison.choices());
    let cost = comparison.rows.iter().find_map(|row| row.results.cost.as_ref().filter(|cost| cost.units > 0));
    let (gain_title, cost_title) =
        (format!("{}, points more", title(measure)), cost.map(|cost| costs::titled("For each point", cost)));
    let mut table = Table::headed(
        &["Step", &gain_title, "Measurable"].into_iter().chain(cost_title.as_deref()).collect::<Vec<_>>(),
    );
    for row in &comparison.rows {
        let cheaper = choices
            .array_windows()
            .find(|[_, own]| *own == row.choice)
            .and_then(|[cheaper, _]| comparison.beside(row, *cheaper));
        let Some((cheaper, (gain, matters))) =
            cheaper.and_then(|cheaper| Some((cheaper, measure.gain(cheaper.results, row.results)?)))
        else {
            continue;
        };
        let total = |row: &Row<'_>| row.results.cost.as_ref().map_or(0.0, |cost| cost.total);
        let price = cost.map(|_| {
            if matters && gain > 0.0 {
                costs::money(((total(row) - total(cheaper)) / (100.0 * gain)).round(), "")
            } else {
                MISSING.to_owned()
            }
        });
        let verdict = if matters {
            "yes"
        } else if gain.abs() >= Measure::LEAST_GAIN {
            "too few runs"
        } else {
            "no"
        };
        let label = format!("{}, over {}", name(row), choice_words(comparison, cheaper.choice).0);
        table.add(label, "", [format!("{:.1}", 100.0 * gain), verdict.to_owned()].into_iter().chain(price));
    }
    table.unless_empty()
}

/// The deciding measure against the cost, or against the number of new units, with a curve for each of the conditions.
pub fn chart(comparison: &Comparison<'_>) -> Option<Chart> {
    let cost = comparison.rows.iter().find_map(|row| row.results.cost.as_ref().filter(|cost| cost.units > 0));
    let spent = |row: &Row<'_>| {
        row.results.cost.as_ref().filter(|_| cost.is_some()).map_or(row.results.new_units() as f64, |cost| cost.total)
    };
    let most = comparison.rows.iter().map(spent).reduce(f64::max).filter(|most| *most > 0.0)?;
    let choices = Some(comparison.choices()).filter(|choices| choices.len() > 1)?;
    let curve = |(series, first): (usize, &Row<'_>)| {
        let rows = choices.iter().filter_map(|&choice| comparison.beside(first, choice));
        let label = format!(
            "{} of {} equipped",
            findings::equipped(first.results),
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

/// Says where the planner placed fewer units than were asked for, and whether the recommended sites differ with the conditions.
pub fn sites_note(comparison: &Comparison<'_>) -> Option<String> {
    let is_short = |row: &Row<'_>| {
        row.results
            .plan
            .as_ref()
            .is_some_and(|plan| matches!(plan.goal, Goal::Units(units) if plan.sites.len() < units as usize))
    };
    let short = comparison.rows.iter().any(is_short).then(|| "Where an alternative has fewer new units than were asked for, more would add nothing measurable to the coverage.".to_owned());
    Some(short.into_iter().chain(other_sites(comparison)).collect::<Vec<_>>().join(" ")).filter(|note| !note.is_empty())
}

/// If the recommended choice has other sites under other conditions, of which only one set can be built.
fn other_sites(comparison: &Comparison<'_>) -> Option<String> {
    let rows: Vec<&Row<'_>> = comparison.rows_of(comparison.recommended?).collect();
    let first = rows[0].results.plan.as_ref()?;
    let is_in_all = |site: &&streetlink_study::results::PlannedSite| {
        rows.iter().all(|row| row.results.setup.units.iter().any(|unit| unit.at == site.at()))
    };
    let shared = first.sites.iter().filter(is_in_all).count();
    (shared < first.sites.len()).then(|| {
        format!(
            "Each row has the sites that are best for it, and those to build are the ones of “{}”. The other recommended rows share {shared} of them, so this set may give less there than the table says.",
            name(rows[0])
        )
    })
}

/// The two rows whose difference says most: the recommended choice and the cheapest, or else the last and the first.
pub fn telling_pair(comparison: &Comparison<'_>) -> [usize; 2] {
    let (rows, choices) = (&comparison.rows, comparison.choices());
    let of_choice = || {
        let to = rows.iter().position(|row| Some(row.choice) == comparison.recommended)?;
        let other = choices.iter().find(|&&choice| choice != rows[to].choice)?;
        Some([rows.iter().position(|row| (row.choice, row.conditions) == (*other, rows[to].conditions))?, to])
    };
    of_choice().unwrap_or([0, rows.len() - 1])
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
