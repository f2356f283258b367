//! The step of the protocols, each with its parameters.

use egui::{Align, Label, Layout, Popup, PopupCloseBehavior, RectAlign, ScrollArea, Ui};
use streetlink_protocols::{Parameters, ProtocolSpec};
use streetlink_study::Study;

use crate::gui::{form, theme};

pub(super) fn protocols_ui(ui: &mut Ui, study: &mut Study) {
    let labels: Vec<String> = study.protocols.iter().map(|spec| study.label_of(spec)).collect();
    let mut rows = labels.iter().enumerate();
    study.protocols.retain_mut(|spec| {
        let Some((index, label)) = rows.next() else { return true };
        let row_ui =
            |ui: &mut Ui| ui.with_layout(Layout::right_to_left(Align::Center), |ui| protocol_ui(ui, spec, label)).inner;
        !ui.push_id(index, |ui| ui.horizontal(row_ui).inner).inner
    });
    theme::menu_ui(ui, "Add a protocol", false, |ui| {
        for spec in ProtocolSpec::all() {
            let is_listed = study.protocols.iter().any(|other| other.name() == spec.name());
            let again = if is_listed { " again, to vary its settings" } else { "" };
            if ui.button(format!("{}{again}", spec.title())).on_hover_text(spec.summary()).clicked() {
                study.protocols.push(spec);
            }
        }
    });
}

/// From right to left. Says whether the protocol is to go.
fn protocol_ui(ui: &mut Ui, spec: &mut ProtocolSpec, label: &str) -> bool {
    let is_removed = form::remove_ui(ui, &format!("Remove {label}"));
    let button = ui.small_button("Settings");
    button.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, format!("Settings of {label}")));
    let height = ui.content_rect().height() - 110.0;
    Popup::from_toggle_button_response(&button)
        .close_behavior(PopupCloseBehavior::IgnoreClicks)
        .frame(theme::card(ui).inner_margin(12).shadow(ui.visuals().popup_shadow))
        .anchor(egui::pos2(ui.max_rect().right() + 28.0, 70.0))
        .align(RectAlign::BOTTOM_START)
        .show(|ui| settings_ui(ui, spec, height));
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
        ui.add(Label::new(label).truncate()).on_hover_text(spec.summary())
    });
    is_removed
}

fn settings_ui(ui: &mut Ui, spec: &mut ProtocolSpec, height: f32) {
    ui.set_width(380.0);
    ui.horizontal(|ui| {
        theme::title_ui(ui, spec.title());
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if ui.add(theme::main_button("Done")).clicked() {
                ui.close();
            }
            let default = ProtocolSpec::named(spec.name()).filter(|default| default != spec);
            if ui.add_enabled(default.is_some(), egui::Button::new("Use the defaults")).clicked() {
                default.into_iter().for_each(|default| *spec = default);
            }
        });
    });
    theme::note_ui(ui, spec.summary());
    ScrollArea::vertical().max_height(height - 80.0).min_scrolled_height(height - 80.0).show(ui, |ui| {
        for field in spec.fields() {
            ui.separator();
            let help = field.help;
            form::field_ui(ui, field);
            theme::note_ui(ui, help);
        }
    });
}
