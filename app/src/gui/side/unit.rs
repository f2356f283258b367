//! The study's own roadside units: all of them, and the one that was clicked.

use egui::{TextEdit, Ui};
use streetlink_report::findings;
use streetlink_study::{Section, Study};

use super::page::Page;
use super::settings;
use crate::gui::command::Command;
use crate::gui::scene::Scene;
use crate::gui::{form, theme, wording};

pub(super) fn unit_ui(ui: &mut Ui, study: &mut Study, scene: &Scene, index: usize, commands: &mut Vec<Command>) {
    let (usual_dbm, usual_m) = (study.unit_power_dbm(), study.roadside.height_m);
    let Some(unit) = study.roadside.units.get_mut(index) else { return };
    ui.heading(unit.title(index));
    theme::note_ui(ui, &format!("A roadside unit at {}. Drag it on the map to move it.", unit.at));
    theme::row_ui(ui, "Name", |ui| {
        ui.add_sized([1.5 * form::CONTROL_WIDTH, 20.0], TextEdit::singleline(&mut unit.name))
    });
    form::automatic_ui(ui, "The same power as the other units", &mut unit.tx_power_dbm, usual_dbm);
    form::automatic_ui(ui, "The same height as the other units", &mut unit.height_m, usual_m);
    ui.push_id(index, |ui| form::fields_ui(ui, study, Section::Unit(index), |_| true));
    if let Some(unit) = study.roadside.units.get(index) {
        let more_db = unit.tx_power_dbm.unwrap_or(usual_dbm) - scene.study.radio.tx_power_dbm;
        let distances = scene.playback.links.reception_distances(study.unit_antenna(unit.height_m), more_db);
        let distances = findings::distances(distances);
        theme::headline_ui(
            ui,
            &format!("On an open road, {distances}. The map shows where it is heard on these streets."),
        );
    }
    commands
        .extend(ui.button("Remove this unit").on_hover_text("Delete").clicked().then_some(Command::RemoveUnit(index)));
}

pub(super) fn units_ui(ui: &mut Ui, page: &mut Page<'_>) {
    let results = &page.shown.results;
    let purpose = "Place or import the roadside units that exist, or those that you have in mind.";
    theme::headline_ui(ui, findings::coverage(results).as_deref().unwrap_or(purpose));
    ui.scope(|ui| {
        form::compact(ui);
        settings::roadside_ui(ui, page.study, page.commands);
    });
    theme::note_ui(ui, &findings::setup(results));
    wording::warnings_ui(ui, results.warnings.iter().filter(|_| results.coverage.is_some()));
}
