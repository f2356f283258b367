//! A plan of roadside units, as sentences, tables and a curve.

use streetlink_study::results::Plan;
use streetlink_study::{Change, Estimate, Goal};

use crate::curves::{Chart, Curve, point};
use crate::format::{self, counted, list, number, percent};
use crate::tables::{self, Table};
use crate::verdict::{self, Verdict};
use crate::{costs, sensitivity};

/// Between two baselines in the chart, as a share of its width.
const BASELINE_STEP: f64 = 0.03;

fn share(estimate: Estimate) -> String {
    estimate.mean.map_or(format::MISSING.to_owned(), percent)
}

/// What coverage means in this plan.
pub fn definition(plan: &Plan) -> String {
    let path = match plan.max_hops {
        1 => "in direct radio contact with a unit".to_owned(),
        hops => format!("within {hops} hops of a unit, through other equipped vehicles"),
    };
    format!("Coverage is the share of the time that an equipped vehicle is {path}. {}", plan.method)
}

/// The most important first.
pub fn findings(plan: &Plan) -> Vec<String> {
    let (units, coverage) = (counted(plan.sites.len() as u64, "new roadside unit"), percent(plan.coverage));
    let cost = plan.whole_cost().map(|cost| format!(", at a cost of {}", costs::whole(&cost))).unwrap_or_default();
    let hops = counted(plan.max_hops.into(), "hop");
    let kinds = [
        (plan.existing_units.saturating_sub(plan.planned_before), "existing unit", ""),
        (plan.planned_before, "unit", " planned before"),
    ];
    let existing = list(
        kinds
            .into_iter()
            .filter(|(units, ..)| *units > 0)
            .map(|(units, noun, more)| counted(units as u64, noun) + more),
    );
    // A plan for a target is in doubt about its units, and any other about its coverage.
    let (units, sure) = match plan.target_reached {
        Some(true) if !plan.sites.is_empty() => (units + &sensitivity::of_units(plan), String::new()),
        _ => (units, sensitivity::of_coverage(plan)),
    };
    let mut findings = vec![match (plan.sites.len(), plan.existing_units) {
        (0, 0) => "The plan has no roadside unit.".to_owned(),
        (0, _) => format!("No unit is added: with the {existing}, coverage within {hops} is {coverage}{sure}."),
        (_, 0) => {
            format!("With {units}, equipped vehicles are within {hops} of a unit {coverage} of the time{sure}{cost}.")
        }
        _ => format!(
            "With {units}, equipped vehicles are within {hops} of a unit {coverage} of the time{sure}{cost}, up from {} with the {existing}.",
            percent(plan.existing_coverage)
        ),
    }];
    if let (Goal::Target(target), Some(false)) = (plan.goal, plan.target_reached) {
        let (target, most, junctions) = (
            number(100.0 * target, 2),
            number((1e3 * plan.most_coverage).floor() / 10.0, 1),
            counted(plan.candidates as u64, "candidate site"),
        );
        let sure = sensitivity::of_missed_target(plan);
        findings.insert(0, format!("A coverage of {target}% cannot be planned for{sure}: a unit at every one of the {junctions} would give {most}%."));
    }
    if let (Goal::Target(target), Some(true)) = (plan.goal, plan.target_reached) {
        findings[0] += &format!(" That meets the target of {}%.", number(100.0 * target, 2));
    }
    if !plan.sites.is_empty() {
        findings.push(against_baselines(plan));
    }
    if let Some(check) = &plan.check {
        findings.extend(
            delivery("to the units", &check.to_roadside)
                .into_iter()
                .chain(delivery("between vehicles", &check.between_vehicles)),
        );
    }
    findings
}

/// The changes that are significant gains, significant losses, within two points of none, and open.
fn by_verdict(changes: &[Change], text: impl Fn(&Change) -> String) -> [String; 4] {
    let group = |change: &Change| match Verdict::of_change(change) {
        Verdict::Significant | Verdict::Small => usize::from(!change.is_a_gain()),
        Verdict::Level => 2,
        Verdict::Borderline | Verdict::Untold => 3,
    };
    let sized = |change: &Change| match Verdict::of_change(change) {
        Verdict::Small => format!("{}, a small difference)", text(change).trim_end_matches(')')),
        _ => text(change),
    };
    [0, 1, 2, 3].map(|wanted| list(changes.iter().filter(|change| group(change) == wanted).map(sized)))
}

/// One sentence on the `subject` for the first three groups, and one for the open changes.
fn sentences(subject: &str, [starts @ .., open_start]: [&str; 4], [told @ .., open]: [String; 4]) -> String {
    let clauses = starts.iter().zip(told).filter(|(_, group)| !group.is_empty());
    let told = clauses.map(|(start, group)| format!("{start} {group}")).collect::<Vec<_>>().join("; it ");
    let told = (!told.is_empty()).then(|| format!("{subject} {told}."));
    let open = (!open.is_empty()).then(|| format!("The runs are too few to tell whether {open_start} {open}."));
    told.into_iter().chain(open).collect::<Vec<_>>().join(" ")
}

fn against_baselines(plan: &Plan) -> String {
    let rules = by_verdict(&plan.gains, |gain| format!("{} ({})", gain.label.to_lowercase(), share(gain.before)));
    let starts = [
        "is significantly more than as many units give",
        "is significantly less than as many units give",
        "is within two points of what as many units give",
        "it differs from that of as many units",
    ];
    sentences("That coverage", starts, rules)
}

/// Whether no packet had a path or arrived before.
fn is_from_nothing(changes: &[Change]) -> bool {
    changes.iter().all(|change| change.before.mean == Some(0.0))
}

fn delivery(packets: &str, changes: &[Change]) -> Option<String> {
    let protocols = changes.get(1..).filter(|protocols| protocols.iter().any(|change| change.after.mean.is_some()))?;
    if is_from_nothing(changes) {
        let shares = list(protocols.iter().map(|change| format!("{} with {}", share(change.after), change.label)));
        return Some(format!(
            "In a packet-level run of the plan, the share of the packets {packets} that arrive is {shares}."
        ));
    }
    let subjects = by_verdict(protocols, |change| {
        format!("{} ({} to {})", change.label, share(change.before), share(change.after))
    });
    let open = format!("the plan changes the delivery of packets {packets} for");
    let starts = [
        "raises delivery significantly for",
        "lowers delivery significantly for",
        "changes delivery by under two points for",
        &open,
    ];
    Some(sentences(&format!("For packets {packets}, the plan"), starts, subjects))
}

pub fn sites(plan: &Plan) -> Option<Table> {
    let has_lights = plan.sites.iter().any(|site| site.signalised);
    let cost_title = plan.whole_cost().map(|cost| costs::titled("Cost", &cost));
    let optional = [has_lights.then_some("Lights"), cost_title.as_deref()];
    let mut table = Table::headed(
        &[Some("Build order")]
            .into_iter()
            .chain(optional)
            .flatten()
            .chain(["Adds, points", "Coverage, %"])
            .collect::<Vec<_>>(),
    );
    let mut before = plan.existing_coverage;
    for (site, order) in plan.sites.iter().zip(1..) {
        let optional = [
            has_lights.then(|| if site.signalised { "yes" } else { "no" }.to_owned()),
            plan.cost.map(|_| number(site.cost, 2)),
        ];
        let gain = format!("{:.1}", 100.0 * (site.coverage - std::mem::replace(&mut before, site.coverage)));
        table.add(
            format!("{order}. {}", site.name),
            "",
            optional.into_iter().flatten().chain([gain, format::share(site.estimate())]),
        );
    }
    table.unless_empty()
}

/// How to read the tables.
pub const NOTE: &str = concat!(
    "The sites are chosen to work together, so a plan made for fewer units can beat the first few of these. ",
    verdict::note!()
);

pub fn baselines(plan: &Plan) -> Option<Table> {
    let mut table = Table::headed(&["Rule of thumb", "Coverage, %", "The plan's lead, points", "Significant"]);
    for gain in plan.gains.iter().filter(|_| !plan.sites.is_empty()) {
        let figures = [format::share(gain.before), format::points(gain.gain)];
        table.add(&gain.label, "", figures.into_iter().chain([Verdict::of_change(gain).words().to_owned()]));
    }
    table.unless_empty()
}

pub fn check(plan: &Plan) -> Vec<Table> {
    let parts = plan
        .check
        .iter()
        .flat_map(|check| [("To the units", &check.to_roadside), ("Between vehicles", &check.between_vehicles)]);
    let table = |(title, changes): (&str, &Vec<Change>)| {
        if !is_from_nothing(changes) {
            return tables::changes([title, "Before, %", "After, %"], changes);
        }
        let mut table = Table::headed(&[title, "With the plan, %"]);
        changes.iter().for_each(|change| table.add(&change.label, "", [format::share(change.after)]));
        table.unless_empty()
    };
    parts.filter_map(table).collect()
}

/// Coverage against the number of new units, with the baselines side by side after its end, where none hides another.
pub fn chart(plan: &Plan) -> Option<Chart> {
    let count = Some(plan.sites.len() as f64).filter(|count| *count > 0.0)?;
    let estimates = [Estimate { mean: Some(plan.existing_coverage), ci95: None }]
        .into_iter()
        .chain(plan.sites.iter().map(|site| site.estimate()));
    let points = estimates.zip(0..).filter_map(|(estimate, units)| point(f64::from(units), estimate)).collect();
    let baseline = |(gain, series): (&Change, usize)| Curve {
        label: format!("{}, as many", gain.label),
        series: Some(series),
        points: Vec::from_iter(point(count * (1.0 + BASELINE_STEP * series as f64), gain.before)),
    };
    let curves = [Curve { label: "The plan".to_owned(), series: Some(0), points }]
        .into_iter()
        .chain(plan.gains.iter().zip(1..).map(baseline));
    let target = if let Goal::Target(target) = plan.goal { Some(target) } else { None };
    let span = [0.0, count * (1.0 + BASELINE_STEP * plan.gains.len() as f64)];
    Some(Chart { target, span, ..Chart::new("Coverage", "New units", [0.0, count], 1.0, curves.collect()) })
}

/// The same against what the units cost, if they have prices.
pub fn cost_chart(plan: &Plan) -> Option<Chart> {
    let (whole, mut spent) = (plan.whole_cost().filter(|cost| cost.total > 0.0)?, 0.0);
    let sites = plan.sites.iter().filter_map(|site| {
        spent += site.cost;
        point(spent, site.estimate())
    });
    let points = point(0.0, Estimate::of([Some(plan.existing_coverage)])).into_iter().chain(sites).collect();
    let curves = vec![Curve { label: "The plan, in its build order".to_owned(), series: Some(0), points }];
    Some(Chart::new("Coverage", &costs::titled("Cost", &whole), [0.0, whole.total], 1.0, curves))
}
