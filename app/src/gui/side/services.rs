//! The safety services: their criteria, and the places at which they fail.

use egui::Ui;
use streetlink_report::safety;
use streetlink_study::{SafetyService, Section, Study};

use super::page::Page;
use super::table::table_ui;
use crate::gui::focus::Focus;
use crate::gui::scene::LISTED_FAILURES;
use crate::gui::{form, theme, wording};

pub(super) fn services_ui(ui: &mut Ui, page: &mut Page<'_>, focus: &mut Focus) {
    let run = page.scenes.run.as_deref().filter(|run| !run.results_of(focus.alternative).services.is_empty());
    let results = run.map(|run| run.results_of(focus.alternative));
    let answers = results.iter().flat_map(|results| results.services.iter().map(|own| safety::finding(results, own)));
    let words = [
        "Tick a safety service. Each place at which it fails is then listed with its cause, and marked on the map.",
        "Change the services",
    ];
    page.answer_ui(ui, &answers.collect::<Vec<_>>(), words, |ui, page| {
        SafetyService::ALL.into_iter().for_each(|service| criteria_ui(ui, page.study, service));
        page.run_ui(ui, "Check the services", !page.study.services.is_empty());
    });
    let Some((run, results)) = run.zip(results) else { return };
    if let Some((rows, shown)) =
        run.decision.as_ref().and_then(|own| Some((&own.rows, own.rows.get(focus.alternative)?)))
    {
        form::combo_ui(ui, "In the alternative", &shown.name, |ui| {
            rows.iter()
                .enumerate()
                .for_each(|(index, row)| _ = ui.selectable_value(&mut focus.alternative, index, &row.name));
        });
    }
    wording::warnings_ui(ui, &run.results.warnings);
    for service in &results.services {
        let is_signal = service.service().is_signal();
        theme::heading_ui(ui, service.service().title());
        theme::note_ui(ui, &safety::criterion(service));
        let list = if is_signal { safety::approaches } else { safety::crossings };
        list(results, LISTED_FAILURES).iter().for_each(|table| table_ui(ui, table));
        safety::signal_notes(results).iter().filter(|_| is_signal).for_each(|note| theme::note_ui(ui, note));
        ui.add_space(8.0);
    }
}

fn criteria_ui(ui: &mut Ui, study: &mut Study, service: SafetyService) {
    let index = study.services.iter().position(|own| own.name() == service.name());
    let is_changed = ui.checkbox(&mut index.is_some(), service.title()).on_hover_text(service.summary()).changed();
    match (index, is_changed) {
        (Some(index), true) => _ = study.services.remove(index),
        (None, true) => study.services.insert(if service.is_signal() { 0 } else { study.services.len() }, service),
        (Some(index), false) => {
            _ = ui.indent(service.name(), |ui| form::fields_ui(ui, study, Section::Service(index), |_| true))
        }
        (None, false) => {}
    }
}
