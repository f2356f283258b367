//! The recommendation among the alternatives, in words that need no glossary.

use streetlink_study::Goal;
use streetlink_study::results::{Comparison, Measure, Row};

use super::{choice_words, cost_of, mean, name, telling_pair};
use crate::format::{self, counted, list, number, percent};
use crate::{costs, sensitivity};

/// A clause that gives a `share` of a measure.
pub(crate) fn clause(measure: Measure, share: &str) -> String {
    match measure {
        Measure::Coverage => format!("an equipped vehicle can reach a unit {share} of the time"),
        Measure::Delivery => format!("{share} of the messages arrive"),
        Measure::Reception => format!("nearby vehicles receive {share} of the safety messages"),
        Measure::Reliability => format!("messages can be passed along {share} of the streets"),
    }
}

/// `62%`, or `62% to 80%`
fn span(values: impl Iterator<Item = f64> + Clone, text: impl Fn(f64) -> String) -> Option<String> {
    let [low, high] = [values.clone().reduce(f64::min)?, values.reduce(f64::max)?].map(text);
    Some(if low == high { low } else { format!("{low} to {high}") })
}

/// The figures of some rows. If `is_explained`, they make a clause and each has its conditions.
fn shares(measure: Measure, rows: &[&Row<'_>], is_explained: bool) -> String {
    let figures = rows.iter().filter_map(|row| Some((*row, mean(measure, row)?)));
    let rates: Vec<String> = rows.iter().map(|row| format::equipped(row.results)).collect();
    let differ_in_rate = (1..rates.len()).all(|index| !rates[..index].contains(&rates[index]));
    let first = |figure: String| if is_explained { clause(measure, &figure) } else { figure };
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
            + if is_explained { ", depending on the row of the table" } else { "" }
    } else {
        let mut figures: Vec<String> = figures.enumerate().map(told).collect();
        figures.dedup();
        list(figures)
    }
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

fn without_recommendation(comparison: &Comparison<'_>) -> [String; 3] {
    let (measure, rows) = (comparison.measure, comparison.rows.iter().collect::<Vec<_>>());
    let first = match rows.iter().all(|row| row.choice == rows[0].choice) {
        true => {
            "The alternatives differ only in what nobody chooses, such as the traffic or the simulation's assumptions, so we recommend none."
        }
        false => {
            "No two choices were studied with the same traffic, equipment and assumptions, so we recommend none over another."
        }
    };
    let best = rows[telling_pair(comparison)[1]];
    let sure = range_sentence(measure.range(best.results).as_slice(), best.results.sensitivity.len() > 1);
    [
        first.to_owned(),
        format!("Across them, {}.", shares(measure, &rows, true)),
        sure.replace(" it could be", &format!(" that of “{}” could be", name(best))),
    ]
}

/// Whether its plan has fewer units than were asked for.
fn is_short(row: &Row<'_>) -> bool {
    let plan = row.results.plan.as_ref();
    plan.is_some_and(|plan| matches!(plan.goal, Goal::Units(units) if plan.sites.len() < units as usize))
}

/// What to do, what that costs, and why it is no other choice.
fn advice(comparison: &Comparison<'_>, row: &Row<'_>) -> String {
    let (choice, units, (words, is_plain)) =
        (row.choice, row.results.new_units() as u64, choice_words(comparison, row.choice));
    let cost = cost_of(row).map_or(", whose cost is open because no prices were given".to_owned(), |cost| {
        format!(", at a cost of {}", costs::whole(cost))
    });
    let building = format!("building {}{cost}", counted(units, "roadside unit"));
    let what = match (units == 0, is_plain) {
        (true, true) => "building no new roadside units".to_owned(),
        (true, false) => format!("{words}, which needs no new roadside units"),
        (false, true) => building,
        (false, false) => format!("{words}: {building}"),
    };
    let (choices, is_priced) = (comparison.choices(), comparison.common_cost().is_some());
    let has_dearer = choices
        .iter()
        .filter_map(|&other| comparison.main_row(other))
        .any(|other| comparison.price(other) > comparison.price(row));
    let why = match (
        comparison.target.map(|target| number(100.0 * target, 2)).zip(comparison.reaches_target(choice)),
        comparison.budget,
    ) {
        (Some((target, true)), _) if is_priced => format!(": the cheapest way to the target of {target}% coverage"),
        (Some((target, true)), _) => {
            format!(": the way to the target of {target}% coverage that takes the fewest units")
        }
        (Some((target, false)), _) => format!(", though no alternative reaches the target of {target}% coverage"),
        (_, Some(budget)) if choices.iter().any(|&other| !comparison.is_affordable(other)) => {
            format!(
                "; the budget is {}",
                costs::money(budget, comparison.common_cost().map_or("", |cost| &cost.currency))
            )
        }
        _ if is_open(comparison, choice) => {
            return format!(
                "The simulations are too few to tell whether another choice does better, and so far support {what}."
            );
        }
        _ if has_dearer => {
            format!("; {} no measurable gain", if is_priced { "spending more brings" } else { "more units bring" })
        }
        _ if is_short(row) => format!("; that is the row “{}”, in which further sites would add nothing", name(row)),
        _ if units > 0 => {
            "; it is the largest choice that was compared, and measurably better than the next".to_owned()
        }
        _ => String::new(),
    };
    format!("We recommend {what}{why}.")
}

/// Three sentences: what to do and what it costs, what it gives, and how sure that is.
pub fn recommendation(comparison: &Comparison<'_>) -> [String; 3] {
    let Some(main) = comparison.recommended.and_then(|choice| comparison.main_row(choice)) else {
        return without_recommendation(comparison);
    };
    let rival = comparison.cheaper(main.choice).unwrap_or_else(|| comparison.choices()[1]);
    // A target is of the coverage. Otherwise the figures are those that set the two apart.
    let measure = comparison.target.map_or(comparison.measure_between([rival, main.choice]), |_| comparison.measure);
    let mut pairs: Vec<_> =
        comparison.rows_of(main.choice).filter_map(|row| Some((row, comparison.beside(row, rival)?))).collect();
    pairs.sort_by_key(|(row, _)| row.conditions != main.conditions);
    let (rows, rivals): (Vec<_>, Vec<_>) = pairs.into_iter().unzip();
    let rival_cost = cost_of(rivals[0])
        .filter(|_| comparison.common_cost().is_some())
        .map(|cost| format!(" for {}", costs::money(cost.total, &cost.currency)));
    let against = format!(
        "with {}{}, it would be {}",
        choice_words(comparison, rival).0,
        rival_cost.unwrap_or_default(),
        shares(measure, &rivals, false)
    );
    let ranges: Vec<[f64; 2]> = rows.iter().filter_map(|row| measure.range(row.results)).collect();
    let mut sure = range_sentence(&ranges, main.results.sensitivity.len() > 1);
    if let Some(range) = Measure::Coverage.range(main.results).filter(|_| ranges.is_empty()) {
        let of_coverage = range_sentence(&[range], main.results.sensitivity.len() > 1);
        let of_coverage = of_coverage.replace(" it could be", " the coverage could be");
        sure = format!(
            "{}; what that does to the figures above has not been worked out.",
            of_coverage.trim_end_matches('.')
        );
    }
    let cases = main.results.plan.iter().flat_map(|plan| &plan.sensitivity).flat_map(|margin| margin.ends());
    if let Some(needed) = span(cases.filter_map(sensitivity::units_needed), sensitivity::units_text) {
        sure = format!("{}, and keeping to the target would take {needed} units.", sure.trim_end_matches('.'));
    }
    [advice(comparison, main), format!("Then {}; {against}.", shares(measure, &rows, true)), sure]
}

/// What the table cannot show: plans that stop short, costs and rows that are not compared, and sites that differ with the conditions.
pub fn sites_note(comparison: &Comparison<'_>) -> Option<String> {
    let short = comparison.rows.iter().any(is_short).then(|| "Where an alternative has fewer new units than were asked for, more would add nothing measurable to the coverage.".to_owned());
    let is_mixed = comparison.common_cost().is_none() && comparison.rows.iter().any(|row| cost_of(row).is_some());
    let mixed = is_mixed.then(|| "The costs differ in their currency or their years, or some are missing, so the alternatives are ranked by their new units.".to_owned());
    let apart = comparison
        .rows
        .iter()
        .filter(|row| comparison.recommended.is_some() && comparison.main_row(row.choice).is_none());
    let apart = Some(list(apart.map(|row| format!("“{}”", name(row))))).filter(|names| !names.is_empty());
    let apart = apart
        .map(|names| format!("The recommendation leaves out {names}, whose traffic, equipment or assumptions differ."));
    Some([short, mixed, apart].into_iter().flatten().chain(other_sites(comparison)).collect::<Vec<_>>().join(" "))
        .filter(|note| !note.is_empty())
}

/// If the recommended choice has other sites under other conditions, of which only one set can be built.
fn other_sites(comparison: &Comparison<'_>) -> Option<String> {
    let (main, rows): (_, Vec<&Row<'_>>) =
        (comparison.main_row(comparison.recommended?)?, comparison.rows_of(comparison.recommended?).collect());
    let first = main.results.plan.as_ref()?;
    let is_in_all = |site: &&streetlink_study::results::PlannedSite| {
        rows.iter().all(|row| row.results.setup.units.iter().any(|unit| unit.at == site.at()))
    };
    let shared = first.sites.iter().filter(is_in_all).count();
    (shared < first.sites.len()).then(|| {
        format!(
            "Each row has the sites that are best for it, and those to build are the ones of “{}”. The other recommended rows share {shared} of them, so this set may give less there than the table says.",
            name(main)
        )
    })
}
