//! How sure the answers are: the assumption that moves them most, and what to measure to settle it.

use egui::Ui;
use streetlink_report::{limits, sensitivity};
use streetlink_study::{Section, Traffic};

use super::page::Page;
use super::table::table_ui;
use crate::gui::command::Command;
use crate::gui::dialogs::Purpose;
use crate::gui::question::Tab;
use crate::gui::{form, theme, wording};

/// `alternative` is the row of the decision that the map shows.
pub(super) fn assumptions_ui(ui: &mut Ui, page: &mut Page<'_>, alternative: usize) {
    let run = page.scenes.run.as_deref();
    let results = run.map(|run| run.results_of(alternative));
    let plan = page.scenes.planned.as_ref().map(|planned| &planned.proposal).filter(|own| own.belongs_to(page.study));
    // The alternatives have plans of their own.
    let plan = plan.map(|proposal| proposal.plan()).filter(|_| run.is_none_or(|run| run.decision.is_none()));
    let mut of_run = results.map(sensitivity::run_answer).unwrap_or_default();
    let row = run.and_then(|run| run.decision.as_ref()?.rows.get(alternative));
    row.zip(of_run.first_mut()).into_iter().for_each(|(row, first)| first.insert_str(0, &format!("“{}”: ", row.name)));
    let answer = [plan.map(sensitivity::plan_answer).unwrap_or_default(), of_run].concat();
    let words = [
        "The radio and the traffic are assumptions. Each run and plan is repeated with both better and worse, to show which matters.",
        "Change the margins",
    ];
    page.answer_ui(ui, &answer, words, |ui, page| {
        let is_margin = |key: &str| ["radio_db", "traffic_factor", "each_protocol"].contains(&key);
        form::fields_ui(ui, page.study, Section::Runs, is_margin);
        page.run_ui(ui, "Run at these margins", true);
    });
    if let Some(order) = results.and_then(sensitivity::order) {
        ui.label(order);
    } else if results.is_some_and(|own| own.protocols.len() > 1 && !own.sensitivity.is_empty()) {
        theme::note_ui(ui, "To see whether the protocols keep their order, tick “Run each protocol at these margins”.");
    }
    page.commands.extend(ui.link("Fit the radio to a drive test").clicked().then_some(Command::Show(Tab::Calibration)));
    if page.study.map.is_real() && matches!(page.study.traffic, Traffic::Generated { .. }) {
        page.commands.extend(ui.link("Fit the traffic to counts…").clicked().then_some(Command::Ask(Purpose::Counts)));
    }
    let tables = [plan.and_then(sensitivity::plan_table), results.and_then(sensitivity::run_table)];
    tables.iter().flatten().for_each(|table| table_ui(ui, table));
    if !answer.is_empty() {
        theme::note_ui(ui, sensitivity::NOTE);
    }
    wording::warnings_ui(ui, &run.unwrap_or(page.shown).results.warnings);
    if let Some(run) = run {
        theme::more_ui(ui, "All that the results assume", |ui| {
            limits::assumptions(&run.results).iter().for_each(|assumption| theme::note_ui(ui, assumption));
        });
    }
}
