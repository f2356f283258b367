//! Lists of things that have parameters of their own: protocols, warning schemes and the location service.

use egui::{Align, Label, Layout, Popup, PopupCloseBehavior, RectAlign, ScrollArea, Ui};
use streetlink_protocols::geocast::Scheme;
use streetlink_protocols::location::Service;
use streetlink_protocols::{Parameters, ProtocolSpec};

use crate::gui::{form, theme};

pub(super) trait Entry: Parameters + PartialEq + Sized {
    /// Each with its default parameters.
    fn kinds() -> Vec<Self>;

    /// Further entries of the menu, each with its text.
    fn variants() -> Vec<(String, Self)> {
        Vec::new()
    }

    /// Its title and its summary.
    fn words(&self) -> [&'static str; 2];
}

macro_rules! entries {
    ($($kind:ty),*) => {$(
        impl Entry for $kind {
            fn kinds() -> Vec<Self> {
                Self::all().into_iter().collect()
            }

            fn words(&self) -> [&'static str; 2] {
                [self.title(), self.summary()]
            }
        }
    )*};
}

entries!(Scheme, Service);

impl Entry for ProtocolSpec {
    fn kinds() -> Vec<Self> {
        Self::all()
    }

    fn variants() -> Vec<(String, Self)> {
        Self::published_forms().map(|spec| (format!("{} as published", spec.title()), spec)).into()
    }

    fn words(&self) -> [&'static str; 2] {
        [self.title(), self.summary()]
    }
}

/// A row for each entry, and under them the menu with the title `adding`.
pub(super) fn list_ui<T: Entry>(ui: &mut Ui, entries: &mut Vec<T>, labels: &[String], adding: &str) {
    let mut rows = labels.iter().enumerate();
    entries.retain_mut(|entry| {
        let Some((index, label)) = rows.next() else { return true };
        let row_ui =
            |ui: &mut Ui| ui.with_layout(Layout::right_to_left(Align::Center), |ui| entry_ui(ui, entry, label)).inner;
        !ui.push_id(index, |ui| ui.horizontal(row_ui).inner).inner
    });
    theme::menu_ui(ui, adding, false, |ui| {
        for mut kind in T::kinds() {
            let [title, summary] = kind.words();
            let is_listed = entries.iter().any(|other| other.words()[0] == title);
            let again = if is_listed { " again, to vary its settings" } else { "" };
            if (!is_listed || !kind.fields().is_empty())
                && ui.button(format!("{title}{again}")).on_hover_text(summary).clicked()
            {
                entries.push(kind);
            }
        }
        for (text, variant) in T::variants() {
            if !entries.contains(&variant)
                && ui.button(text).on_hover_text("Without Streetlink's extensions.").clicked()
            {
                entries.push(variant);
            }
        }
    });
}

/// From right to left. Says whether the entry is to go.
fn entry_ui(ui: &mut Ui, entry: &mut impl Entry, label: &str) -> bool {
    let is_removed = form::remove_ui(ui, &format!("Remove {label}"));
    settings_button_ui(ui, entry, label);
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
        ui.add(Label::new(label).truncate()).on_hover_text(entry.words()[1])
    });
    is_removed
}

/// None for an entry that has no parameters.
pub(super) fn settings_button_ui(ui: &mut Ui, entry: &mut impl Entry, label: &str) {
    if entry.fields().is_empty() {
        return;
    }
    let button = ui.small_button("Settings");
    button.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, format!("Settings of {label}")));
    let height = ui.content_rect().height() - 110.0;
    Popup::from_toggle_button_response(&button)
        .close_behavior(PopupCloseBehavior::IgnoreClicks)
        .frame(theme::card(ui).inner_margin(12).shadow(ui.visuals().popup_shadow))
        .anchor(egui::pos2(ui.clip_rect().left() - 20.0, 80.0))
        .align(RectAlign::BOTTOM_END)
        .show(|ui| settings_ui(ui, entry, height));
}

fn settings_ui<T: Entry>(ui: &mut Ui, entry: &mut T, height: f32) {
    let [title, summary] = entry.words();
    ui.set_width(380.0);
    ui.horizontal(|ui| {
        theme::title_ui(ui, title);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if ui.add(theme::main_button("Done")).clicked() {
                ui.close();
            }
            let default = T::kinds().into_iter().find(|default| default.words()[0] == title && default != entry);
            if ui.add_enabled(default.is_some(), egui::Button::new("Use the defaults")).clicked() {
                default.into_iter().for_each(|default| *entry = default);
            }
        });
    });
    theme::note_ui(ui, summary);
    ScrollArea::vertical().max_height(height - 80.0).min_scrolled_height(height - 80.0).show(ui, |ui| {
        for field in entry.fields() {
            ui.separator();
            let help = field.help;
            form::field_ui(ui, field);
            theme::note_ui(ui, help);
        }
    });
}
