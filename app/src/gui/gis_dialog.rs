//! Asks for what a GIS file leaves open, and then has it read again.

use std::path::PathBuf;

use egui::{Context, Ui};
use streetlink_mapdata::{InputError, Remedy};
use streetlink_study::{Study, Traffic};
use streetlink_traffic::{CountedTraffic, Word};

use super::dialogs::{self, Purpose};
use super::{form, theme, wording};

pub(super) struct GisDialog {
    pub(super) study: Study,
    /// The list of sites that could not be read. Without one, it was a file of the study itself.
    pub(super) sites: Option<(Purpose, PathBuf)>,
    /// `None` if it was opened from the menu.
    pub(super) fault: Option<InputError>,
}

impl GisDialog {
    /// Whether it has a field that would mend a fault.
    pub(super) fn mends(fault: &InputError) -> bool {
        [Remedy::GiveCrs, Remedy::ChooseLayer, Remedy::NameCountColumn].into_iter().any(|remedy| fault.asks_for(remedy))
    }

    /// `None` while it is open, and then whether its choices are taken.
    pub(super) fn answer_ui(&mut self, context: &Context) -> Option<bool> {
        let modal = dialogs::modal_ui(context, "Reading GIS files", |ui, _| {
            self.fault.iter().for_each(|fault| wording::error_ui(ui, fault));
            theme::note_ui(ui, "These hold only for the files that leave them open.");
            form::text_ui(ui, ("Coordinate system", "Its EPSG code."), "Such as EPSG:25832", &mut self.study.gis.crs);
            form::text_ui(ui, ("Layer", "Or the sheet of a workbook."), "Automatic", &mut self.study.gis.layer);
            if let (Traffic::Counted(counted), None) = (&mut self.study.traffic, &self.sites) {
                column_ui(ui, counted);
            }
            let buttons =
                ui.horizontal(|ui| [ui.add(theme::main_button("OK")).clicked(), ui.button("Cancel").clicked()]).inner;
            buttons.contains(&true).then_some(buttons[0])
        });
        if modal.should_close() { Some(false) } else { modal.inner }
    }
}

pub(super) fn column_ui(ui: &mut Ui, counted: &mut CountedTraffic) {
    let mut title = counted.column.take().map(|word| word.0);
    form::text_ui(ui, ("Column of counts", "Its title."), "Automatic", &mut title);
    counted.column = title.map(Word);
}
