//! How sure the main figures are: what they come to if the radio or the traffic is not as assumed.

use streetlink_study::results::{Assumption, Measure, Plan, PlanCase, RunCase, Sensitivity};
use streetlink_study::{Estimate, Results};

use crate::format::{self, MISSING, count, list, number, percent};
use crate::tables::Table;

const AS_ASSUMED: &str = "As assumed";
const HEADING: &str = "How sure";
const TOO_MANY: &str = "more than there are sites";

/// What sets the cautious and the favourable case apart.
fn labels<T>(margin: &Sensitivity<T>) -> [String; 2] {
    let by = number(margin.by, if margin.assumption == Assumption::Traffic { 2 } else { 1 });
    match margin.assumption {
        Assumption::Radio => ["worse", "better"].map(|way| format!("Radio {by} dB {way}")),
        Assumption::Traffic if margin.by == 2.0 => ["Half", "Double"].map(|way| format!("{way} the traffic")),
        Assumption::Traffic => ["lighter", "heavier"].map(|way| format!("Traffic {by} times {way}")),
    }
}

/// Every case with its label.
fn cases<T>(margins: &[Sensitivity<T>]) -> impl Iterator<Item = (String, &T)> {
    margins.iter().flat_map(|margin| labels(margin).into_iter().zip(margin.ends()))
}

fn condition<T>(margin: &Sensitivity<T>) -> String {
    let by = number(margin.by, if margin.assumption == Assumption::Traffic { 2 } else { 1 });
    match margin.assumption {
        Assumption::Radio if margin.calibrated => format!("if the radio is off by the {by} dB of its calibration"),
        Assumption::Radio => format!("if the radio is {by} dB better or worse than assumed"),
        Assumption::Traffic if margin.calibrated => {
            format!("if the traffic is off by the factor of {by} that its counts leave open")
        }
        Assumption::Traffic if margin.by == 2.0 => "with half or double the traffic".to_owned(),
        Assumption::Traffic => format!("with {by} times less or more traffic"),
    }
}

/// The lowest figure and the highest. By chance both cases may lie on one side of the `assumed` figure, so that counts too.
fn span<T>(margin: &Sensitivity<T>, assumed: f64, figure: impl Fn(&T) -> Option<f64>) -> Option<[f64; 2]> {
    let (one, other) = (figure(&margin.cautious)?, figure(&margin.favourable)?);
    Some([one.min(other).min(assumed), one.max(other).max(assumed)])
}

/// ` (7 to 19 if the radio is 5 dB better or worse than assumed; a drive test would narrow this)`, or nothing.
fn bracket<T>(
    margins: &[Sensitivity<T>],
    assumed: f64,
    figure: impl Fn(&T) -> Option<f64>,
    text: fn(f64) -> String,
) -> String {
    let clause = |margin: &Sensitivity<T>| {
        let [low, high] = span(margin, assumed, &figure)?.map(text);
        let is_nearly_all = low == "99%" && high != low;
        let is_worth_a_test =
            low != high && !is_nearly_all && margin.assumption == Assumption::Radio && !margin.calibrated;
        let span = match (low == high, is_nearly_all) {
            (true, _) => format!("still {low}"),
            (_, true) => format!("at least {low}"),
            _ => format!("{low} to {high}"),
        };
        Some(format!(
            "{span} {}{}",
            condition(margin),
            if is_worth_a_test { "; a drive test would narrow this" } else { "" }
        ))
    };
    let clauses: Vec<String> = margins.iter().filter_map(clause).collect();
    if clauses.is_empty() { String::new() } else { format!(" ({})", clauses.join("; ")) }
}

/// To follow a share of a run.
pub(crate) fn of_share(results: &Results, assumed: f64, share: impl Fn(&RunCase) -> Option<Estimate>) -> String {
    bracket(&results.sensitivity, assumed, |case| share(case)?.mean, percent)
}

/// To follow a plan's coverage.
pub(crate) fn of_coverage(plan: &Plan) -> String {
    bracket(&plan.sensitivity, plan.coverage, |case| Some(case.coverage), percent)
}

/// Infinite where no plan reaches the target.
pub(crate) fn units_needed(case: &PlanCase) -> Option<f64> {
    Some(if case.target_reached? { case.units? as f64 } else { f64::INFINITY })
}

pub(crate) fn units_text(units: f64) -> String {
    if units.is_finite() { count(units as u64) } else { TOO_MANY.to_owned() }
}

/// To follow the number of units that a target takes.
pub(crate) fn of_units(plan: &Plan) -> String {
    bracket(&plan.sensitivity, plan.sites.len() as f64, units_needed, units_text)
}

/// To follow a target that is out of reach: the cases in which it is not.
pub(crate) fn of_missed_target(plan: &Plan) -> String {
    let reached = cases(&plan.sensitivity).filter_map(|(label, case)| {
        let units = units_needed(case).filter(|units| units.is_finite())?;
        Some(format!("{} with {}", format::counted(units as u64, "unit"), in_a_sentence(&label)))
    });
    match list(reached) {
        _ if plan.sensitivity.is_empty() => String::new(),
        reached if reached.is_empty() => " (nor can it with more favourable assumptions)".to_owned(),
        reached => format!(" (it would take {reached})"),
    }
}

fn in_a_sentence(label: &str) -> String {
    let article = if label.starts_with(['R', 'T']) { "the " } else { "" };
    format!("{article}{}{}", label[..1].to_lowercase(), &label[1..])
}

/// Its name, its value as assumed, and its value in a case.
type Figure = (&'static str, Option<Estimate>, fn(&RunCase) -> Option<Estimate>);

/// Which assumption moves the main figure of a run most, and what to measure to settle it.
pub fn run_answer(results: &Results) -> Vec<String> {
    let reachable = results.protocols.first().map(|result| result.figures.reachable_ratio);
    let figures: [Figure; 4] = [
        ("The coverage", results.coverage.as_ref().map(|own| own.ratio), |case| case.coverage),
        ("The share of reachable packets", reachable, |case| Some(case.reachable_ratio)),
        ("The reliability of the streets", Some(results.connectivity.reliability), |case| Some(case.reliability)),
        ("The share of the largest partition", Some(results.connectivity.largest_partition_ratio), |case| {
            Some(case.largest_partition_ratio)
        }),
    ];
    let of_figure = |(name, assumed, figure): Figure| {
        let mut sentences = answer(name, &results.sensitivity, assumed?.mean?, |case| figure(case)?.mean)?;
        sentences.push(match assumed?.ci95 {
            Some(ci95) => {
                format!(
                    "By chance alone it may be off by {} percentage points. More seeds would narrow that.",
                    number(100.0 * ci95, 1)
                )
            }
            None => "One seed does not show how much is chance.".to_owned(),
        });
        Some(sentences)
    };
    figures.into_iter().find_map(of_figure).unwrap_or_default()
}

/// The same for the coverage of a plan.
pub fn plan_answer(plan: &Plan) -> Vec<String> {
    answer("The plan's coverage", &plan.sensitivity, plan.coverage, |case| Some(case.coverage)).unwrap_or_default()
}

/// A sentence for each assumption, the one with the widest span first. `None` if no case has the figure.
fn answer<T>(
    name: &str,
    margins: &[Sensitivity<T>],
    assumed: f64,
    figure: impl Fn(&T) -> Option<f64>,
) -> Option<Vec<String>> {
    let mut spans: Vec<_> =
        margins.iter().filter_map(|margin| Some((margin, span(margin, assumed, &figure)?))).collect();
    spans.sort_by(|(_, one), (_, other)| (other[1] - other[0]).total_cmp(&(one[1] - one[0])));
    let sentence = |(index, &(margin, [low, high])): (usize, &(&Sensitivity<T>, [f64; 2]))| {
        let (what, remedy) = match margin.assumption {
            Assumption::Radio => ("the radio", " A drive test would narrow that."),
            Assumption::Traffic => ("the amount of traffic", " Traffic counts would narrow that."),
        };
        let (matters, condition) = (high - low >= Measure::LEAST_GAIN, condition(margin));
        let remedy = if matters && !margin.calibrated { remedy } else { "" };
        let (own, range) = (percent(assumed), format!("{} to {}", percent(low), percent(high)));
        match (index, matters) {
            (0, true) if spans.len() == 1 => format!("{name} is {own}, and {range} {condition}.{remedy}"),
            (0, true) => format!("{name} is {own}. It depends most on {what}: {range} {condition}.{remedy}"),
            (0, false) => format!("{name} is {own}, and moves by under two points {condition}."),
            (_, true) => format!("It is {range} {condition}.{remedy}"),
            (_, false) => format!("It moves by under two points {condition}."),
        }
    };
    (!spans.is_empty()).then(|| spans.iter().enumerate().map(sentence).collect())
}

/// Whether the protocols keep their order, if they were run in each case.
pub fn order(results: &Results) -> Option<String> {
    let all: Vec<_> = cases(&results.sensitivity).filter(|(_, case)| case.order_holds.is_some()).collect();
    let name = |protocol: usize| results.protocols.get(protocol).map_or("", |result| &result.label);
    let changes = all.iter().filter(|(_, case)| !case.reversals.is_empty()).map(|(label, case)| {
        let pairs = case.reversals.iter().map(|&[ahead, behind]| format!("{} passes {}", name(ahead), name(behind)));
        format!("with {}, {}", in_a_sentence(label), list(pairs))
    });
    match changes.collect::<Vec<_>>().join("; ") {
        _ if all.is_empty() => None,
        changes if changes.is_empty() && results.differences.iter().all(|pair| !pair.significant) => Some(
            "No two protocols are shown to differ, so there is no order for the other cases to confirm.".to_owned(),
        ),
        changes if changes.is_empty() => Some(format!(
            "The order of the protocols holds: none of the {} other cases reverses a significant difference.",
            all.len()
        )),
        changes => Some(format!("The order of the protocols depends on the assumptions: {changes}.")),
    }
}

/// A row for each case of a run.
pub fn run_table(results: &Results) -> Option<Table> {
    let first = &results.sensitivity.first()?.cautious;
    let assumed = RunCase {
        reachable_ratio: results.protocols.first().map(|result| result.figures.reachable_ratio).unwrap_or_default(),
        reliability: results.connectivity.reliability,
        largest_partition_ratio: results.connectivity.largest_partition_ratio,
        coverage: results.coverage.as_ref().map(|coverage| coverage.ratio),
        delivery_ratio: results.protocols.iter().map(|result| result.figures.delivery_ratio).collect(),
        ..first.clone()
    };
    let figures = |case: &RunCase| {
        let truth =
            [case.coverage.unwrap_or_default(), case.reachable_ratio, case.reliability, case.largest_partition_ratio];
        truth.into_iter().chain(case.delivery_ratio.clone()).collect::<Vec<_>>()
    };
    let labels = results.protocols.iter().map(|result| result.label.as_str());
    let titles = ["Coverage", "Reachable", "Streets up", "In the largest partition"].into_iter().chain(labels);
    let has = |column: usize| {
        cases(&results.sensitivity).any(|(_, case)| figures(case).get(column).is_some_and(|own| own.mean.is_some()))
    };
    let (shown, titles): (Vec<usize>, Vec<String>) = titles
        .enumerate()
        .filter(|(column, _)| has(*column))
        .map(|(column, title)| (column, format!("{title}, %")))
        .unzip();
    let mut table = Table { columns: [vec![HEADING.to_owned()], titles].concat(), rows: Vec::new() };
    for (label, case) in [(AS_ASSUMED.to_owned(), &assumed)].into_iter().chain(cases(&results.sensitivity)) {
        let figures = figures(case);
        let cell = |&column: &usize| format::share(figures.get(column).copied().unwrap_or_default());
        table.add(label, "", shown.iter().map(cell));
    }
    table.unless_empty()
}

/// A row for each case of a plan.
pub fn plan_table(plan: &Plan) -> Option<Table> {
    let has_target = plan.sensitivity.first()?.cautious.target_reached.is_some();
    let titles = [HEADING, "These sites cover, %", "A new plan needs, units"];
    let mut table = Table::headed(&titles[..2 + usize::from(has_target)]);
    let assumed =
        PlanCase { coverage: plan.coverage, units: Some(plan.sites.len()), target_reached: plan.target_reached };
    for (label, case) in [(AS_ASSUMED.to_owned(), &assumed)].into_iter().chain(cases(&plan.sensitivity)) {
        let units = units_needed(case).map_or(MISSING.to_owned(), |units| match units.is_finite() {
            true => units_text(units),
            false => "out of reach".to_owned(),
        });
        table.add(label, "", [format!("{:.1}", 100.0 * case.coverage)].into_iter().chain(has_target.then_some(units)));
    }
    Some(table)
}

/// How to read either table.
pub const NOTE: &str = "The 95% intervals cover only chance. Each row here changes one assumption and keeps the seeds. \
                        Both may be off at once, which moves the figures further. A row with a plan of its own \
                        can need a unit more or less by chance.";

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn widest_margin_comes_first_and_only_an_open_one_that_matters_asks_for_a_measurement() {
        let told = |radio: [f64; 2], traffic: [f64; 2], calibrated| {
            let margin = |assumption, by, [cautious, favourable]: [f64; 2]| Sensitivity {
                assumption,
                by,
                calibrated,
                cautious,
                favourable,
            };
            let margins = [margin(Assumption::Radio, 5.0, radio), margin(Assumption::Traffic, 2.0, traffic)];
            answer("It", &margins, 0.5, |share| Some(*share)).unwrap()
        };
        let open = told([0.495, 0.51], [0.2, 0.7], false);
        assert!(open[0].contains("most on the amount of traffic: 20% to 70%") && open[0].contains("Traffic counts"));
        assert!(open[1].contains("under two points") && !open[1].contains("drive test"));
        let measured = told([0.3, 0.45], [0.45, 0.55], true).join(" ");
        assert!(measured.contains("most on the radio: 30% to 50%") && !measured.contains("would narrow"));
    }
}
