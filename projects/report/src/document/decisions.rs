//! The chapters on the alternatives, on the sites and their cost, and on the safety services.

use streetlink_mapdata::Point;
use streetlink_study::Results;
use streetlink_study::results::{Comparison, Row};

use super::{Block, chart, note};
use crate::costs::{self, Schedule};
use crate::svg::{Font, Svg, WIDTH};
use crate::tidy::Axes;
use crate::{alternatives, findings, map, safety};

/// The rows of a list of failures. The CSV files have them all.
const LISTED: usize = 20;
const GAP: f64 = 20.0;
const SMALL_MAP: Point = Point::new((WIDTH - GAP) / 2.0, 480.0);

/// The results that are recommended, with a sentence that says so if they are an alternative's.
fn recommended(results: &Results) -> (&Results, String) {
    match alternatives::to_build(results) {
        ("", own) => (own, String::new()),
        (name, own) => (own, format!("This chapter is of “{name}”. The exported layers have every alternative. ")),
    }
}

pub(super) fn alternatives(results: &Results) -> Option<Vec<Block>> {
    let comparison = results.comparison()?;
    let mut protocols: Vec<&str> = comparison
        .rows
        .iter()
        .filter_map(|row| Some(&*row.results.protocols[row.results.best_protocol()?].label))
        .collect();
    protocols.sort_unstable();
    protocols.dedup();
    let delivered = if protocols.is_empty() {
        String::new()
    } else {
        format!(" Delivered is that of the best protocol in each row ({}).", protocols.join(" or "))
    };
    let mut blocks = vec![
        Block::Note(format!(
            "All run on the same seeds. {} The range is the least and the most with a cautious and a favourable radio or traffic, one at a time.{delivered}",
            findings::intervals(results)
        )),
        Block::Table(alternatives::table(&comparison, true)),
    ];
    blocks.extend(
        alternatives::steps(&comparison).into_iter().flat_map(|steps| [Block::Table(steps), note(alternatives::RULE)]),
    );
    blocks.extend(alternatives::chart(&comparison).map(chart));
    blocks.extend(comparison.rows.chunks(2).filter_map(|rows| side_by_side(results, &comparison, rows)));
    let pair = alternatives::telling_pair(&comparison).map(|index| &comparison.rows[index]);
    let [from, to] = pair.map(|row| alternatives::street_shares(&comparison, row));
    if let Some(map) = map::difference(results, pair[1].results, alternatives::street_title(&comparison), [&from, &to])
    {
        let [from, to] = pair.map(alternatives::name);
        blocks.extend([
            Block::Note(format!("What changes from “{from}” to “{to}”:")),
            Block::Figure("Map of the difference".to_owned(), map),
        ]);
    }
    Some(blocks)
}

fn side_by_side(results: &Results, comparison: &Comparison<'_>, rows: &[Row<'_>]) -> Option<Block> {
    let (mut svg, font) = (Svg::new(WIDTH, 0.0), Font::new(15.5).bold());
    for (row, left) in rows.iter().zip([0.0, SMALL_MAP.x + GAP]) {
        let shares = alternatives::street_shares(comparison, row);
        let map = map::shares(results, row.results, (alternatives::street_title(comparison), &shares), SMALL_MAP)?;
        svg.text([left, 16.0], &font.wrap(alternatives::name(row), SMALL_MAP.x)[0], font);
        svg.place(&map, [left, 22.0], 1.0);
        svg.height = svg.height.max(22.0 + map.height);
    }
    Some(Block::Figure(
        format!("Maps of {}", rows.iter().map(alternatives::name).collect::<Vec<_>>().join(" and ")),
        svg,
    ))
}

pub(super) fn schedule(results: &Results) -> Option<Vec<Block>> {
    let (own, of) = recommended(results);
    let schedule = Schedule::of(own)?;
    let prices = if schedule.cost().is_some() { "" } else { "No prices were given. " };
    let mut blocks = vec![Block::Note(format!(
        "{of}{prices}The export has this schedule as schedule.csv, with a column for each price, for a supplier to fill in."
    ))];
    blocks.extend(schedule.cost().as_ref().and_then(costs::table).map(Block::Table));
    blocks.push(Block::Table(schedule.table(&Axes::of(results))));
    blocks.push(note("A site is the middle of a junction or a point on a street's centre line, unless it is from your own list. Choose the nearest mast that sees the same streets."));
    Some(blocks)
}

fn service(results: &Results, is_signal: bool) -> Option<(&Results, Vec<Block>)> {
    let (own, of) = recommended(results);
    let service = own.services.iter().find(|service| service.service().is_signal() == is_signal)?;
    Some((own, vec![Block::Note(of + &safety::criterion(service)), Block::Text(safety::finding(own, service))]))
}

pub(super) fn signals(results: &Results) -> Option<Vec<Block>> {
    let (own, mut blocks) = service(results, true)?;
    blocks.extend(safety::approaches(own, LISTED).map(Block::Table));
    blocks.extend(Some(safety::signal_notes(own).join(" ")).filter(|notes| !notes.is_empty()).map(Block::Note));
    blocks.extend(
        map::approaches(results, own, LISTED).map(|map| Block::Figure("Map of the approaches".to_owned(), map)),
    );
    Some(blocks)
}

pub(super) fn crossings(results: &Results) -> Option<Vec<Block>> {
    let (own, mut blocks) = service(results, false)?;
    blocks.extend(safety::crossings(own, LISTED).map(Block::Table));
    blocks.extend(
        map::crossings(results, own, LISTED).map(|map| Block::Figure("Map of the blind junctions".to_owned(), map)),
    );
    Some(blocks)
}

/// Says that the chapters after it are not of the alternatives.
pub(super) fn divider(results: &Results) -> Option<Vec<Block>> {
    results.alternatives.first()?;
    let text = format!(
        "The rest of this report is of the study itself, from which the alternatives start: {}.",
        findings::setup(results)
    );
    let findings = if results.plan.is_some() || results.sweep.is_some() {
        findings::for_the_engineer(results)
    } else {
        findings::of_the_run(results)
    };
    Some([Block::Note(text)].into_iter().chain(super::findings_block(findings)).collect())
}
