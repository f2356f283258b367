//! The settings of the protocols, and of the location service that they ask.

use egui::{Align, Layout, Ui};
use streetlink_protocols::location::Service;
use streetlink_study::Study;

use super::entries;
use crate::gui::form;

pub(crate) fn protocols_ui(ui: &mut Ui, study: &mut Study) {
    let before = study.clone();
    let labels: Vec<String> = study.protocols.iter().map(|spec| study.label_of(spec)).collect();
    entries::list_ui(ui, &mut study.protocols, &labels, "Add a protocol");
    let services = Service::all().map(|service| (service, service.title(), service.summary()));
    form::variant_ui(ui, "Location service", &mut study.location, &services);
    if study.location != Service::Omniscient {
        let title = study.location.title();
        let button_ui = |ui: &mut Ui| entries::settings_button_ui(ui, &mut study.location, title);
        ui.horizontal(|ui| ui.with_layout(Layout::right_to_left(Align::Center), button_ui));
    }
    study.follow(&before);
}
