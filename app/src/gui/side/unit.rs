//! One roadside unit of the study.

use egui::{TextEdit, Ui};
use streetlink_study::{Section, Study};

use crate::gui::command::Command;
use crate::gui::{form, steps, theme};

pub(super) fn unit_ui(ui: &mut Ui, study: &mut Study, index: usize, commands: &mut Vec<Command>) {
    let usual_dbm = study.unit_power_dbm();
    let Some(unit) = study.roadside.units.get_mut(index) else { return };
    ui.heading(unit.title(index));
    theme::note_ui(ui, &format!("A roadside unit at {}. Drag it on the map to move it.", unit.at));
    theme::row_ui(ui, "Name", |ui| {
        ui.add_sized([1.5 * form::CONTROL_WIDTH, 20.0], TextEdit::singleline(&mut unit.name))
    });
    form::automatic_ui(ui, "The same power as the other units", &mut unit.tx_power_dbm, usual_dbm);
    ui.push_id(index, |ui| steps::fields_ui(ui, study, Section::Unit(index), |_| true));
    commands
        .extend(ui.button("Remove this unit").on_hover_text("Delete").clicked().then_some(Command::RemoveUnit(index)));
}
