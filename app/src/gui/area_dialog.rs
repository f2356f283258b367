//! Asks for the part of a map to study.

use egui::{Context, TextEdit};
use streetlink_mapdata::Area;
use streetlink_report::format::caption;
use streetlink_study::Study;

use super::{dialogs, theme};

pub(super) struct AreaDialog {
    study: Study,
    typed: String,
    /// Why an area is needed, if it is.
    reason: Option<String>,
}

impl AreaDialog {
    /// `extent` is offered if the study has no area yet.
    pub(super) fn new(study: Study, extent: Option<Area>, reason: Option<String>) -> Self {
        Self { typed: study.area.or(extent).map(|area| area.to_string()).unwrap_or_default(), study, reason }
    }

    /// `None` while it is open, and then the study with its new area unless it was cancelled.
    pub(super) fn answer_ui(&mut self, context: &Context) -> Option<Option<Study>> {
        let modal = dialogs::modal_ui(context, "Cut an area out of the map", |ui, title| {
            self.reason.iter().for_each(|reason| theme::warning_ui(ui, reason));
            theme::note_ui(ui, "West, south, east and north, in degrees. A trace is cut to it too.");
            let field = TextEdit::singleline(&mut self.typed).hint_text("24.93,60.16,24.96,60.18");
            ui.add(field.desired_width(f32::INFINITY)).labelled_by(title).request_focus();
            let area = self.typed.parse::<Area>();
            if let Some(fault) = area.as_ref().err().filter(|_| !self.typed.trim().is_empty()) {
                theme::note_ui(ui, &caption(fault));
            }
            let with = |area| Some(Some(self.study.clone().with_area(area)));
            let buttons = ui.horizontal(|ui| {
                let is_cut = ui.add_enabled(area.is_ok(), theme::main_button("Cut")).clicked()
                    || area.is_ok() && ui.input(|input| input.key_pressed(egui::Key::Enter));
                let is_whole = self.study.area.is_some() && ui.button("Use the whole map").clicked();
                match (ui.button("Cancel").clicked(), is_cut, is_whole) {
                    (true, ..) => Some(None),
                    (_, true, _) => with(area.ok()),
                    (.., true) => with(None),
                    _ => None,
                }
            });
            buttons.inner
        });
        if modal.should_close() { Some(None) } else { modal.inner }
    }
}
