//! The comparison of the protocols, and of the schemes that spread a hazard warning.

use egui::{CollapsingHeader, Ui};
use streetlink_report::{curves, findings, hazards, sensitivity, services, tables};
use streetlink_study::Results;

use super::page::Page;
use super::table::table_ui;
use super::{plots, settings};
use crate::gui::command::Command;
use crate::gui::{theme, wording};

pub(super) fn protocols_ui(ui: &mut Ui, page: &mut Page<'_>) {
    let run = page.scenes.run.as_deref().filter(|run| !run.results.protocols.is_empty());
    let results = run.map(|run| &run.results);
    let answer = Vec::from_iter(results.and_then(findings::comparison));
    let words = [
        "Each protocol carries the same packets through the same traffic, and each lost packet gets a cause and a place.",
        "Change the protocols and the packets",
    ];
    page.answer_ui(ui, &answer, words, |ui, page| {
        ui.push_id("protocols", |ui| settings::protocols_ui(ui, page.study));
        ui.separator();
        ui.push_id("packets", |ui| settings::packets_ui(ui, page.study, page.commands));
        page.run_ui(ui, "Compare the protocols", !page.study.protocols.is_empty());
    });
    let Some(results) = results else { return };
    if page.shown.is_full_run() && page.shown.unrecorded().is_none() {
        page.commands.extend(ui.link("Explain a lost packet").clicked().then_some(Command::ExplainLoss));
    }
    wording::warnings_ui(ui, &results.warnings);
    figures_ui(ui, results);
}

fn figures_ui(ui: &mut Ui, results: &Results) {
    findings::reachability(results).iter().for_each(|finding| _ = ui.label(finding));
    tables::comparison(results).iter().for_each(|table| table_ui(ui, table));
    sensitivity::order(results)
        .into_iter()
        .chain(services::findings(results))
        .for_each(|finding| _ = ui.label(finding));
    theme::note_ui(ui, &format!("{} · {}", results.name, findings::setup(results)));
    theme::note_ui(ui, &findings::interval_note(results));
    findings::extensions(results).iter().for_each(|note| theme::note_ui(ui, note));
    tables::differences(results).iter().for_each(|table| table_ui(ui, table));
    if let Some(fates) = curves::fates(results) {
        theme::heading_ui(ui, "What becomes of the packets");
        plots::fates_ui(ui, results, &fates);
        tables::losses(results).iter().for_each(|table| table_ui(ui, table));
    }
    services::tables(results).iter().for_each(|table| table_ui(ui, table));
    let charts = [
        ("Delivery against the time allowed", curves::delivery_by_time_allowed(results)),
        ("Delivery against distance", curves::delivery_by_distance(results)),
        ("Delivery against time", curves::delivery_by_time(results)),
        ("Delivered packets that arrive within a delay", curves::delays(results)),
    ];
    for (title, chart) in charts {
        chart.iter().for_each(|chart| plots::chart_ui(ui, title, chart));
    }
    ui.add_space(6.0);
    CollapsingHeader::new("More tables").show_unindented(ui, |ui| {
        let more = tables::by_time_allowed(results).into_iter().chain(tables::inside_protocols(results));
        more.chain(tables::by_distance(results)).for_each(|table| table_ui(ui, &table));
    });
}

pub(super) fn hazard_ui(ui: &mut Ui, page: &mut Page<'_>) {
    let results = page.scenes.run.as_deref().map(|run| &run.results);
    let answer = Vec::from_iter(results.and_then(hazards::finding));
    let words =
        ["See how soon a hazard warning reaches the vehicles in an area, and whom it misses.", "Change the warning"];
    page.answer_ui(ui, &answer, words, |ui, page| {
        settings::hazard_ui(ui, page.study, page.commands);
        if page.study.hazard.is_some() {
            page.run_ui(ui, "Spread the warning", true);
        }
    });
    if let Some((results, hazard)) = results.and_then(|results| Some((results, results.hazard.as_ref()?))) {
        wording::warnings_ui(ui, &results.warnings);
        hazards::chart(hazard).iter().for_each(|chart| plots::chart_ui(ui, &chart.title, chart));
        hazards::tables(hazard).iter().for_each(|table| table_ui(ui, table));
        theme::note_ui(ui, &hazards::note(hazard));
    }
}
