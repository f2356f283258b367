//! The report, as blocks for any medium to lay out: a first page for a council, chapters for the engineer, and an appendix.

mod chapters;
mod council;
mod decisions;

use streetlink_resources::OSM_CREDIT;
use streetlink_study::Results;

use crate::curves::Chart;
use crate::svg::Svg;
use crate::tables::Table;
use crate::{charts, findings, limits, tables};

pub(crate) const KICKER: &str = "Vehicle network (V2X) study";

pub(crate) struct Document {
    pub(crate) title: String,
    pub(crate) footer: String,
    pub(crate) blocks: Vec<Block>,
}

pub(crate) enum Block {
    Heading(&'static str),
    /// The first is the headline.
    Findings(Vec<String>),
    Warnings(Vec<String>),
    Note(String),
    Bullets(Vec<String>),
    Table(Table),
    /// With a description for those who cannot see it.
    Figure(String, Svg),
    /// A sentence or two in the size of the body.
    Text(String),
    /// The name and the text of a file that goes with the report.
    Attachment(&'static str, String),
    /// What follows starts a page.
    PageBreak,
    /// Tables for look-up, which a screen folds away and paper leaves out.
    Folded(&'static str, Vec<Table>),
}

type Section = fn(&Results) -> Option<Vec<Block>>;

impl Document {
    /// `room_left` gives the height that a title and some blocks leave free on a page, which the first map fills.
    pub(crate) fn of(results: &Results, room_left: fn(&str, &[&Block]) -> f64) -> Self {
        let is_new = |warning: &&String| results.warnings.iter().all(|other| !other.ends_with(warning.as_str()));
        let plan_warnings = results.plan.iter().flat_map(|plan| &plan.warnings).filter(is_new);
        let warnings: Vec<String> = results.warnings.iter().chain(plan_warnings).cloned().collect();
        let mut blocks = council::page(results, warnings.len(), room_left);
        blocks.push(Block::PageBreak);
        // With alternatives, the findings of the study itself come after theirs.
        if results.alternatives.is_empty() {
            blocks.extend([Block::Heading("For the engineer: the findings"), Block::Note(findings::setup(results))]);
            blocks.extend(findings_block(findings::for_the_engineer(results)));
        } else {
            blocks.push(Block::Heading("For the engineer: the alternatives"));
        }
        blocks.extend((!warnings.is_empty()).then_some(Block::Warnings(warnings)));
        // What the study asks for comes first, and then what every study has.
        blocks.extend(decisions::alternatives(results).into_iter().flatten());
        let sections: [(_, Section); 17] = [
            ("The plan of roadside units", chapters::plan),
            ("The sites and their cost", decisions::schedule),
            ("Signal information", decisions::signals),
            ("The crossing warning", decisions::crossings),
            ("The study as it stands", decisions::divider),
            ("The sweep", chapters::sweep),
            ("The hazard warning", chapters::hazard),
            ("Awareness messages", chapters::awareness_messages),
            (
                if results.layers.is_some() { "Where vehicles reach each other" } else { "Connectivity" },
                chapters::connectivity,
            ),
            ("The worst streets and voids", chapters::worst_places),
            ("The protocols compared", chapters::comparison),
            ("How sure the figures are", chapters::how_sure),
            ("The traffic against its counts", chapters::counted_traffic),
            ("Assumptions and limits", |results| {
                Some([limits::assumptions(results), limits::limits(results)].map(Block::Bullets).into())
            }),
            ("To run it again", chapters::rerunning),
            ("Appendix: why packets are lost", chapters::losses),
            ("Appendix: inside the protocols", |results| {
                tables::bytes_on_air(results)?;
                Some(tables::inside_protocols(results).into_iter().map(Block::Table).collect())
            }),
        ];
        for (heading, content) in
            sections.into_iter().filter_map(|(heading, section)| Some((heading, section(results)?)))
        {
            blocks.extend([Block::Heading(heading)].into_iter().chain(content));
        }
        let folders = results.own_study().map(|study| study.without_folders().1).unwrap_or_default();
        for block in &mut blocks {
            let texts = match block {
                Block::Findings(texts) | Block::Warnings(texts) | Block::Bullets(texts) => &mut texts[..],
                Block::Note(text) | Block::Text(text) => std::slice::from_mut(text),
                _ => continue,
            };
            texts.iter_mut().for_each(|text| *text = with_quotes(&without_folders(text, &folders)));
        }
        let footer = footer(&results.streetlink_version, results.setup.map_is_real);
        Self { title: results.name.clone(), footer, blocks }
    }
}

/// A report is handed on, so the files in its messages lose the folders of the machine that it was made on.
fn without_folders(text: &str, folders: &[String]) -> String {
    let shorten = |text: String, folder: &String| {
        [" ", "(", "`", "“"].iter().fold(text, |text, before| text.replace(&format!("{before}{folder}"), before))
    };
    folders.iter().fold(format!(" {text}"), shorten)[1..].to_owned()
}

/// Messages mark keys and options with pairs of backticks.
fn with_quotes(text: &str) -> String {
    let marks = [""].into_iter().chain(["“", "”"].into_iter().cycle());
    marks.zip(text.split('`')).flat_map(|(mark, part)| [mark, part]).collect()
}

pub(crate) fn footer(version: &str, has_real_map: bool) -> String {
    let credit = format!(" · Map data {OSM_CREDIT}, Open Database License");
    format!("Streetlink {version}{}", if has_real_map { &credit } else { "" })
}

fn findings_block(findings: Vec<String>) -> Option<Block> {
    Some(findings).filter(|findings| !findings.is_empty()).map(Block::Findings)
}

fn note(text: &str) -> Block {
    Block::Note(text.to_owned())
}

fn chart(chart: Chart) -> Block {
    Block::Figure(format!("{}, against: {}", chart.title, chart.quantity), charts::lines(&chart))
}
