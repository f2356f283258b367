//! What is handed in: the report's first page, and the files that go with it.

use std::path::Path;

use egui::{Label, RichText, TextEdit, Ui};
use streetlink_report::format::list;

use super::page::Page;
use crate::gui::command::Command;
use crate::gui::dialogs::Purpose;
use crate::gui::{form, theme};

/// `exported` is the report of the last results.
pub(super) fn report_ui(ui: &mut Ui, page: &mut Page<'_>, exported: Option<&Path>) {
    let results = page.scenes.run.as_ref().map(|run| &run.results);
    let parts = [
        (results.is_some_and(|own| !own.alternatives.is_empty()), "the alternatives"),
        (page.scenes.planned.is_some(), "the plan"),
        (results.is_some_and(|own| !own.services.is_empty()), "the services"),
        (results.is_some_and(|own| own.sweep.is_some()), "the sweep"),
        (results.is_some_and(|own| own.hazard.is_some()), "the hazard warning"),
        (true, "the streets"),
        (results.is_some_and(|own| !own.protocols.is_empty()), "the protocols"),
    ];
    let parts = list(parts.into_iter().filter_map(|(is_there, part)| is_there.then_some(part)));
    let headline = match page.scenes.has_results() {
        true => format!("A report with one page for a council, and chapters for the engineer on {parts}."),
        false => "There is nothing to hand in yet. Run the study, or plan some units.".to_owned(),
    };
    theme::headline_ui(ui, &headline);
    ui.scope(|ui| {
        form::compact(ui);
        let (title, study) = (page.study.title(), &mut *page.study);
        let lines = [
            ("Title", &mut study.name, title.as_str()),
            ("Author", &mut study.report.author, ""),
            ("Date", &mut study.report.date, "The day of the export"),
            ("Question", &mut study.report.question, "One that suits the study"),
        ];
        for (label, text, hint) in lines {
            let width = ui.available_width() - 80.0;
            theme::row_ui(ui, label, |ui| ui.add_sized([width, 20.0], TextEdit::singleline(text).hint_text(hint)));
        }
    });
    ui.horizontal_wrapped(|ui| {
        let export = ui.add_enabled(page.scenes.has_results(), theme::main_button("Export report…"));
        let pressed = [
            (export, Command::Ask(Purpose::Export)),
            (ui.button("Export the map view…"), Command::Ask(Purpose::Picture)),
            (ui.button("Save the study"), Command::Save),
        ];
        page.commands.extend(pressed.into_iter().filter(|(button, _)| button.clicked()).map(|(_, command)| command));
    });
    if let Some(report) = exported {
        ui.horizontal(|ui| {
            url::Url::from_file_path(report).into_iter().for_each(|url| _ = ui.hyperlink_to("Open the report", url));
            ui.add(Label::new(RichText::new(report.to_string_lossy()).small().weak()).truncate());
        });
    }
    ui.separator();
    theme::facts_ui(
        ui,
        &[
            ("to read", "The report, as PDF and as HTML.".to_owned()),
            ("to price", "A schedule of the sites, and every other table, as CSV.".to_owned()),
            ("for a GIS", "The streets, the voids and the units, as GeoJSON and as a GeoPackage.".to_owned()),
            ("to rerun", "The study and its results, with the checksum of each input.".to_owned()),
        ],
    );
}
