//! The settings of the hazard warning.

use egui::Ui;
use streetlink_study::{Section, Study};

use super::entries;
use crate::gui::command::Command;
use crate::gui::focus::Tool;
use crate::gui::form::fields_ui;
use crate::gui::theme;
use crate::gui::theme::more_ui;

pub(crate) fn hazard_ui(ui: &mut Ui, study: &mut Study, commands: &mut Vec<Command>) {
    let Some(hazard) = &mut study.hazard else {
        let draw = ui
            .button("Draw an area to warn")
            .on_hover_text("See how soon a warning reaches the vehicles there, and at what cost.");
        return commands.extend(draw.clicked().then_some(Command::Take(Tool::HazardArea)));
    };
    let labels: Vec<String> = hazard.schemes.iter().map(|scheme| hazard.label_of(scheme)).collect();
    entries::list_ui(ui, &mut hazard.schemes, &labels, "Add a scheme");
    if hazard.at.is_none() {
        theme::note_ui(ui, "The hazard is in the middle of the area.");
    }
    ui.horizontal_wrapped(|ui| {
        for (label, tool) in [("Redraw", Tool::HazardArea), ("Move the hazard", Tool::Hazard)] {
            commands.extend(ui.button(label).clicked().then_some(Command::Take(tool)));
        }
        let remove = ui.button("Remove");
        remove.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, "Remove the hazard"));
        study.hazard.take_if(|_| remove.clicked());
    });
    more_ui(ui, "More about the warnings", |ui| fields_ui(ui, study, Section::Hazard, |_| true));
}
