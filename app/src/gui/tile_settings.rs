//! The tile server that the user has chosen, and the dialog that chooses it.

use egui::{Context, TextEdit, Ui};
use serde::{Deserialize, Serialize};
use streetlink_resources::OSM_CREDIT;

use super::{dialogs, theme};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct TileSettings {
    pub(super) is_on: bool,
    pub(super) address: String,
    pub(super) credit: String,
}

impl Default for TileSettings {
    fn default() -> Self {
        Self {
            is_on: false,
            address: "https://tile.openstreetmap.org/{z}/{x}/{y}.png".to_owned(),
            credit: OSM_CREDIT.to_owned(),
        }
    }
}

impl TileSettings {
    /// `None` unless the address is that of tiles.
    pub(super) fn host(&self) -> Option<&str> {
        let address = self.address.trim();
        let (host, _) = address.strip_prefix("https://").or(address.strip_prefix("http://"))?.split_once('/')?;
        (!host.is_empty() && !host.contains('{') && ["{z}", "{x}", "{y}"].iter().all(|part| address.contains(part)))
            .then_some(host)
    }

    /// `None` while the dialog is open, and then whether the settings are to be used.
    pub(super) fn answer_ui(&mut self, context: &Context) -> Option<bool> {
        let modal = dialogs::modal_ui(context, "Map tiles", |ui, _| {
            ui.checkbox(&mut self.is_on, "Show tiles under the map");
            theme::note_ui(
                ui,
                "The server learns which places you look at. Tiles are kept on this computer for as long as it allows, and reports never use them.",
            );
            for (label, text) in [("Address", &mut self.address), ("Credit", &mut self.credit)] {
                let label = ui.label(label);
                ui.add(TextEdit::singleline(text).desired_width(f32::INFINITY)).labelled_by(label.id);
            }
            let is_valid = self.host().is_some();
            if !is_valid {
                theme::error_ui(ui, "Give an address such as https://tiles.example.org/{z}/{x}/{y}.png");
            }
            let buttons_ui = |ui: &mut Ui| {
                [ui.add_enabled(is_valid, theme::main_button("OK")).clicked(), ui.button("Cancel").clicked()]
            };
            let [is_confirmed, is_cancelled] = ui.horizontal(buttons_ui).inner;
            (is_confirmed || is_cancelled).then_some(is_confirmed)
        });
        modal.inner.or(modal.should_close().then_some(false))
    }
}
