//! The pages of a sweep: that over the radios, with the awareness messages, and that over any other setting.

use egui::{CollapsingHeader, Ui};
use streetlink_report::{awareness, findings, sweeps, tables};
use streetlink_study::results::SweepResult;
use streetlink_study::{Results, Swept};

use super::page::Page;
use super::table::table_ui;
use super::{plots, settings};
use crate::gui::{theme, wording};

pub(super) fn sweep_ui(ui: &mut Ui, page: &mut Page<'_>) {
    let results = page.scenes.run.as_deref().map(|run| &run.results);
    let sweep = results.and_then(|results| results.sweep.as_ref()).filter(|sweep| sweep.over != Swept::Profile);
    let words = [
        "A sweep runs the study again for each value of one setting, to find the value that is needed.",
        "Change the sweep",
    ];
    page.answer_ui(ui, &sweep.map(sweeps::findings).unwrap_or_default(), words, |ui, page| {
        let scene = Some(page.shown).filter(|scene| scene.study.has_streets_of(page.study));
        settings::sweep_ui(ui, page.study, scene);
        page.run_ui(ui, "Run the sweep", page.study.sweep.is_some());
    });
    results.zip(sweep).into_iter().for_each(|(results, sweep)| figures_ui(ui, results, sweep));
}

pub(super) fn radios_ui(ui: &mut Ui, page: &mut Page<'_>) {
    let results = page.scenes.run.as_deref().map(|run| &run.results);
    let sweep = results.and_then(|results| results.sweep.as_ref()).filter(|sweep| sweep.over == Swept::Profile);
    let words =
        ["Tick two or more radios to compare. Each meets the same vehicles and the same packets.", "Change the radios"];
    let mut answer = sweep.map(sweeps::findings).unwrap_or_default();
    let rest = answer.split_off(answer.len().min(1));
    page.answer_ui(ui, &answer, words, |ui, page| {
        settings::radios_ui(ui, page.study);
        theme::more_ui(ui, "More about the messages", |ui| settings::awareness_ui(ui, page.study));
        let sweep = page.study.sweep.as_ref().filter(|sweep| sweep.over == Swept::Profile);
        page.run_ui(ui, "Compare the radios", sweep.is_some());
        page.quicker_ui(ui);
    });
    let Some(results) = results else { return };
    if let Some(sweep) = sweep {
        sweeps::radios(sweep).iter().for_each(|table| table_ui(ui, table));
        theme::note_ui(ui, "The map shows the study's own radio, which is set on the left.");
        rest.iter().for_each(|finding| _ = ui.label(finding));
        figures_ui(ui, results, sweep);
    }
    if results.awareness.is_some() {
        theme::heading_ui(ui, "Awareness messages with the study's own radio");
        findings::awareness(results).into_iter().chain(awareness::findings(results)).for_each(|own| _ = ui.label(own));
        wording::warnings_ui(ui, results.warnings.iter().filter(|_| sweep.is_none()));
        awareness::figures(results).iter().for_each(|table| table_ui(ui, table));
        theme::note_ui(ui, awareness::NOTE);
        awareness::charts(results).iter().for_each(|chart| plots::chart_ui(ui, &chart.title, chart));
        CollapsingHeader::new("By distance").show_unindented(ui, |ui| {
            let all = tables::awareness(results).into_iter().chain(awareness::by_distance(results));
            all.for_each(|table| table_ui(ui, &table));
        });
    }
}

fn figures_ui(ui: &mut Ui, results: &Results, sweep: &SweepResult) {
    wording::warnings_ui(ui, &results.warnings);
    let needs = sweeps::needs(sweep);
    needs.iter().for_each(|table| table_ui(ui, table));
    sweeps::charts(sweep).iter().for_each(|chart| plots::chart_ui(ui, &chart.title, chart));
    CollapsingHeader::new("Every point of the sweep")
        .default_open(needs.is_none() && sweep.over != Swept::Profile)
        .show_unindented(ui, |ui| sweeps::tables(sweep).iter().for_each(|table| table_ui(ui, table)));
}
