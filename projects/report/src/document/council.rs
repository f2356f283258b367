//! The first page, for those who decide: the question, the answer in three sentences, one map and one table. It explains each term it uses.

use streetlink_mapdata::{Point, Remedy};
use streetlink_study::results::{Assumption, Comparison, Measure, Plan};
use streetlink_study::{Goal, Results, SafetyService, Study};

use super::Block;
use crate::alternatives::{self, clause, range_sentence};
use crate::costs::{self, Schedule};
use crate::format::{self, count, counted, number, percent};
use crate::svg::WIDTH;
use crate::tables::Table;
use crate::{map, safety, sensitivity};

/// Of the map, in pixels. The rest of the page decides between them.
const MAP_HEIGHTS: [f64; 2] = [260.0, 860.0];
const LEGEND_HEIGHT: f64 = 76.0;

/// What the page is made of.
struct Answer {
    question: String,
    sentences: [String; 3],
    table: Option<Table>,
    measures: Vec<Measure>,
    services: Vec<SafetyService>,
    /// The title of the map's figure, and that figure by street.
    streets: (&'static str, Vec<Option<f64>>),
    caption: Option<String>,
}

pub(super) fn page(results: &Results, warnings: usize, room_left: fn(&str, &[&Block]) -> f64) -> Vec<Block> {
    let (study, comparison) = (results.own_study().unwrap_or_default(), results.comparison());
    let shown = comparison.as_ref().map_or(results, |own| own.rows[alternatives::telling_pair(own)[1]].results);
    let answer = match (&comparison, &results.plan) {
        (Some(comparison), _) => of_alternatives(comparison),
        (None, Some(plan)) => of_plan(results, plan),
        (None, None) => of_run(results),
    };
    let question = Some(study.report.question.trim()).filter(|own| !own.is_empty()).unwrap_or(&answer.question);
    let mut blocks = vec![
        Block::Note(byline(&study)),
        Block::Text(format!("The question: {question}")),
        Block::Findings(answer.sentences.to_vec()),
    ];
    let mut rest = Vec::from_iter(answer.table.clone().map(Block::Table));
    rest.push(Block::Note(terms(results, &answer)));
    let cautions = if warnings > 0 {
        format!(" The next page has {}.", counted(warnings as u64, "warning"))
    } else {
        String::new()
    };
    let caption = answer.caption.map(|text| text + " ").unwrap_or_default();
    let streets = match results.setup.map.street_km {
        _ if results.layers.is_none() => String::new(),
        km => format!(" of these {} km of streets", number(km, i32::from(km < 10.0))),
    };
    let lacks_buildings =
        results.warnings.iter().any(|warning| warning.contains(Remedy::BlockOffStreetLinks.wording()));
    let bare =
        if lacks_buildings { " The map shows few buildings: if there are more, the figures are too good." } else { "" };
    rest.push(Block::Note(format!(
        "{caption}All figures come from a computer simulation{streets}, and not from measurements.{bare}{cautions}"
    )));
    let free = room_left(&results.name, &blocks.iter().chain(&rest).collect::<Vec<_>>()) - LEGEND_HEIGHT;
    let map = map::shares(
        results,
        shown,
        (answer.streets.0, &answer.streets.1),
        Point::new(WIDTH, free.clamp(MAP_HEIGHTS[0], MAP_HEIGHTS[1])),
    );
    blocks.extend(map.map(|map| Block::Figure(format!("Map: {}", answer.streets.0), map)));
    blocks.extend(rest);
    blocks
}

fn byline(study: &Study) -> String {
    let date = Some(study.report.date.trim().to_owned()).filter(|date| !date.is_empty());
    let date = date.unwrap_or_else(|| jiff::ZonedDateTime::now().strftime("%-d %B %Y").to_string());
    [study.report.author.trim(), &date].iter().filter(|part| !part.is_empty()).copied().collect::<Vec<_>>().join(" · ")
}

fn terms(results: &Results, answer: &Answer) -> String {
    let has_units = answer.measures.contains(&Measure::Coverage) || !results.setup.units.is_empty();
    let mut terms = vec!["An equipped vehicle has a radio for messages to and from other vehicles.".to_owned()];
    terms.extend(has_units.then(|| "A roadside unit is such a radio on a mast.".to_owned()));
    terms.extend(
        answer
            .measures
            .iter()
            .map(|&measure| format!("{}: {}.", alternatives::title(measure), alternatives::meaning(measure, results))),
    );
    if answer.table.as_ref().is_some_and(|table| table.columns.iter().any(|title| title.contains("range"))) {
        terms.push("Range: from cautious to favourable assumptions.".to_owned());
    }
    terms.extend(answer.services.iter().map(|service| match service.is_signal() {
        true => {
            let all = [results].into_iter().chain(&results.alternatives).flat_map(|own| &own.services).find(|own| own.service().is_signal()).map_or(0, |own| own.all);
            format!("Signal information: of the roads into traffic lights that have a unit, those on which drivers learn in time when the light will change; {} lead into traffic lights in all.", counted(all as u64, "road"))
        }
        false => "Crossing warning: the junctions at which vehicles on crossing streets hear each other in time.".to_owned(),
    }));
    if answer.streets.0 != alternatives::title(Measure::Coverage) && results.layers.is_some() {
        terms.push("The map shows for how much of the time messages can be passed along each street.".to_owned());
    }
    terms.join(" ")
}

fn of_alternatives(comparison: &Comparison<'_>) -> Answer {
    let shown = &comparison.rows[alternatives::telling_pair(comparison)[1]];
    let question = match (comparison.recommended, comparison.rows.iter().any(|row| row.results.new_units() > 0)) {
        (Some(_), true) => "How many roadside units should we build, and where?",
        (Some(_), false) => "Which of these alternatives serves vehicles best?",
        (None, _) => "How well will vehicles reach each other in each of these alternatives?",
    };
    Answer {
        question: question.to_owned(),
        sentences: alternatives::recommendation(comparison),
        table: Some(alternatives::table(comparison, false)),
        measures: alternatives::shown_measures(comparison),
        services: alternatives::services(comparison),
        streets: (alternatives::street_title(comparison), alternatives::street_shares(comparison, shown)),
        caption: Some(
            [
                comparison.recommended.map(|_| "What we recommend is shaded.".to_owned()),
                Some(format!("The map is of “{}”.", alternatives::name(shown))),
                alternatives::sites_note(comparison),
            ]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join(" "),
        ),
    }
}

fn equipped(results: &Results) -> String {
    format!("if {} of the vehicles are equipped", format::equipped(results))
}

fn of_plan(results: &Results, plan: &Plan) -> Answer {
    // The plan's coverage needs the units that were planned before it too, so they count as new.
    let (earlier, cost) =
        (results.other_units().filter(|unit| unit.planned).count(), Schedule::of(results).and_then(|own| own.cost()));
    let earlier_cost = cost
        .as_ref()
        .map_or(0.0, |cost| cost.total - plan.sites.iter().fold(0.0, |sum, site| sum + site.cost))
        .max(0.0);
    let with = if earlier > 0 { format!(", with the {earlier} planned before,") } else { String::new() };
    let units = counted((earlier + plan.sites.len()) as u64, "roadside unit") + &with;
    let (question, target) = match plan.goal {
        Goal::Units(units) => (format!("Where should we build {}?", counted(units.into(), "roadside unit")), None),
        Goal::Target(target) => {
            (format!("What does a coverage of {}% take?", number(100.0 * target, 2)), Some(number(100.0 * target, 2)))
        }
        Goal::Budget(budget) => (
            format!(
                "Where does a budget of {} give the most?",
                costs::money(budget, cost.as_ref().map_or("", |cost| &cost.currency))
            ),
            None,
        ),
    };
    let price = cost.as_ref().map_or(", whose cost is open because no prices were given".to_owned(), |cost| {
        format!(", at a cost of {}", costs::whole(cost))
    });
    let missed = target
        .filter(|_| plan.target_reached == Some(false))
        .map(|target| format!(", though no plan reaches the target of {target}%"))
        .unwrap_or_default();
    let first = match earlier + plan.sites.len() {
        0 => format!("We recommend building no new roadside units{missed}."),
        _ => format!("We recommend building {units} at the sites on the map{price}{missed}."),
    };
    let before = if plan.existing_units > 0 && !plan.sites.is_empty() {
        format!(", against {} without the {} that this plan adds", percent(plan.existing_coverage), plan.sites.len())
    } else {
        String::new()
    };
    let ends = || plan.sensitivity.iter().flat_map(|margin| margin.ends());
    let range = ends()
        .next()
        .map(|_| [f64::min, f64::max].map(|pick| ends().map(|case| case.coverage).fold(plan.coverage, pick)));
    let mut sure = range_sentence(
        range.as_slice(),
        plan.sensitivity.iter().any(|margin| margin.assumption == Assumption::Traffic),
    );
    if let [Some(least), Some(most)] =
        [f64::min, f64::max].map(|pick| ends().filter_map(sensitivity::units_needed).reduce(pick))
    {
        let each = plan
            .cost
            .zip(cost.as_ref())
            .filter(|_| most.is_finite() && !plan.sites.is_empty())
            .map(|(total, cost)| (total / plan.sites.len() as f64, &cost.currency));
        let money = each
            .map(|(each, currency)| {
                format!(
                    ", or about {} to {}",
                    costs::money(earlier_cost + each * least, ""),
                    costs::money(earlier_cost + each * most, currency)
                )
            })
            .unwrap_or_default();
        let most = if most.is_finite() {
            format!("{} units", count(earlier as u64 + most as u64))
        } else {
            "more units than there are sites".to_owned()
        };
        if least.is_finite() {
            sure = format!(
                "{}, and keeping to the target would take from {} to {most}{money}.",
                sure.trim_end_matches('.'),
                count(earlier as u64 + least as u64)
            );
        }
    }
    let mut table = Table::headed(&[
        "Alternative",
        "New units",
        &cost.as_ref().map_or("Cost".to_owned(), |cost| costs::titled("Cost", cost)),
        "Coverage",
    ]);
    let count = plan.sites.len();
    for built in [0, count / 2, count]
        .into_iter()
        .enumerate()
        .filter(|&(step, built)| step == 0 || built > 0)
        .map(|(_, built)| built)
    {
        let label = if built == 0 {
            if earlier > 0 { "Those planned before" } else { "No new units" }.to_owned()
        } else if built < count {
            format!("With the first {}", if built == 1 { "site".to_owned() } else { format!("{built} sites") })
        } else {
            "The whole plan".to_owned()
        };
        let spent = cost.as_ref().map_or("–".to_owned(), |_| {
            costs::money(plan.sites[..built].iter().fold(earlier_cost, |sum, site| sum + site.cost), "")
        });
        let coverage = plan.sites[..built].last().map_or(plan.existing_coverage, |site| site.coverage);
        table.add(
            label,
            if built == count { alternatives::RECOMMENDED } else { "" },
            [(earlier + built).to_string(), spent, percent(coverage)],
        );
    }
    Answer {
        question,
        sentences: [
            first,
            format!("Then {} {}{before}.", clause(Measure::Coverage, &percent(plan.coverage)), equipped(results)),
            sure,
        ],
        table: Some(table),
        measures: vec![Measure::Coverage],
        services: Vec::new(),
        streets: ("Coverage", plan.street_coverage.iter().map(|share| share.map(f64::from)).collect()),
        caption: None,
    }
}

/// A study of one set-up has nothing to choose between, so its page says what that achieves.
fn of_run(results: &Results) -> Answer {
    let measures: Vec<Measure> = Measure::ALL
        .into_iter()
        .filter(|&own| own.of(results).is_some() && (own != Measure::Coverage || results.coverage.is_some()))
        .collect();
    let mean =
        |measure: Measure| measure.of(results).and_then(|(estimate, _)| estimate.mean).map(percent).unwrap_or_default();
    let reachable = results.protocols.first().map(|own| own.figures.reachable_ratio).filter(|own| own.mean.is_some());
    let (lead, range) = match (measures.first(), reachable) {
        (Some(Measure::Delivery), Some(share)) if Measure::Delivery.range(results).is_none() => (
            format!("{} of the messages have a way to their destination", percent(share.mean.unwrap_or_default())),
            results.range_of(share, |case| case.reachable_ratio.mean),
        ),
        (Some(&measure), _) => (clause(measure, &mean(measure)), measure.range(results)),
        (None, _) => ("nothing could be measured".to_owned(), None),
    };
    let schedule = Schedule::of(results);
    let last = match (schedule.as_ref().and_then(Schedule::cost), results.best_protocol()) {
        (Some(cost), _) => {
            format!("Building {} costs {}.", counted(cost.units as u64, "new roadside unit"), costs::whole(&cost))
        }
        (None, Some(best)) => {
            let is_best = (0..results.protocols.len()).all(|other| other == best || results.delivers_more(best, other));
            let (name, share) = (&results.protocols[best].label, mean(Measure::Delivery));
            match (results.protocols.len(), is_best) {
                (1, _) => {
                    format!("With the one way of passing messages on that was studied, called {name}, {share} arrive.")
                }
                (_, true) => format!(
                    "Of the ways of passing messages on that were studied, we recommend the one called {name}, with which {share} arrive."
                ),
                (_, false) => format!(
                    "With the best of the studied ways of passing messages on, {share} arrive, but the runs do not single one out."
                ),
            }
        }
        (None, None) => "The study has no alternatives, so it recommends nothing.".to_owned(),
    };
    let mut table = Table::headed(&["As the study stands", "Figure"]);
    measures.iter().for_each(|&measure| table.add(alternatives::title(measure), "", [mean(measure)]));
    results.services.iter().for_each(|own| table.add(own.service().title(), "", [safety::tally(own)]));
    let streets = match &results.coverage {
        Some(coverage) => ("Coverage", coverage.by_street.iter().map(|share| share.map(f64::from)).collect()),
        None => (
            "Time connected",
            results.layers.iter().flat_map(|layers| &layers.streets).map(|street| Some(street.reliability)).collect(),
        ),
    };
    let first = equipped(results);
    Answer {
        question: if results.coverage.is_some() {
            "What do these roadside units achieve?"
        } else {
            "Will equipped vehicles reach each other here?"
        }
        .to_owned(),
        sentences: [
            format!("I{}, {lead}.", &first[1..]),
            range_sentence(range.as_slice(), results.sensitivity.len() > 1),
            last,
        ],
        table: table.unless_empty(),
        measures,
        services: results.services.iter().map(|own| own.service()).collect(),
        streets,
        caption: None,
    }
}
