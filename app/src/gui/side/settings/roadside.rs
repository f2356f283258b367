//! The settings of the roadside units.

use egui::{Button, Ui};
use streetlink_report::format::counted;
use streetlink_study::{Section, Study};

use crate::gui::command::Command;
use crate::gui::dialogs::Purpose;
use crate::gui::focus::Tool;
use crate::gui::form::fields_ui;
use crate::gui::theme::more_ui;
use crate::gui::{form, theme};

pub(crate) fn roadside_ui(ui: &mut Ui, study: &mut Study, commands: &mut Vec<Command>) {
    let count = study.roadside.units.len() as u64;
    if count > 0 {
        theme::note_ui(ui, &format!("{}. Drag one to move it, or click it.", counted(count, "unit")));
    }
    ui.horizontal(|ui| {
        commands.extend(
            ui.button("Place units")
                .on_hover_text("Click on the map where units stand.")
                .clicked()
                .then_some(Command::Take(Tool::Unit)),
        );
        theme::menu_ui(ui, "All units", false, |ui| {
            commands.extend(ui.button("Import units…").clicked().then_some(Command::Ask(Purpose::Units)));
            commands.extend(
                ui.add_enabled(count > 0, Button::new("Export units…"))
                    .clicked()
                    .then_some(Command::Ask(Purpose::ExportUnits)),
            );
            if ui.add_enabled(count > 0, Button::new("Remove all units")).clicked() {
                study.roadside.units.clear();
            }
        });
    });
    more_ui(ui, "More about the units", |ui| {
        let keys_ui =
            |ui: &mut Ui, study: &mut Study, key: &str| fields_ui(ui, study, Section::Roadside, |own| own == key);
        let radio = study.radio;
        keys_ui(ui, study, "height_m");
        let wire = ui.checkbox(&mut study.roadside.backhaul, "They are wired to each other");
        wire.on_hover_text("A backhaul joins the partitions round the units, and carries packets between them.");
        form::automatic_ui(ui, "The same power as the vehicles", &mut study.roadside.tx_power_dbm, radio.tx_power_dbm);
        keys_ui(ui, study, "tx_power_dbm");
        form::automatic_ui(ui, "The same antenna gain", &mut study.roadside.antenna_gain_dbi, radio.antenna_gain_dbi);
        keys_ui(ui, study, "antenna_gain_dbi");
        form::automatic_ui(ui, "The same cable loss", &mut study.roadside.cable_loss_db, radio.cable_loss_db);
        keys_ui(ui, study, "cable_loss_db");
        let mut broadcasts = study.roadside.broadcast.is_some();
        if ui
            .checkbox(&mut broadcasts, "They broadcast")
            .on_hover_text("Periodic messages to all vehicles, such as the phases of traffic lights.")
            .changed()
        {
            study.roadside.broadcast = broadcasts.then(Default::default);
        }
        fields_ui(ui, study, Section::Broadcast, |_| true);
    });
}
