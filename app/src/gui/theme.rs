//! The window's colours, type and spacing.

use egui::{
    Align, Color32, Context, FontId, Frame, Layout, Margin, Response, RichText, Stroke, TextStyle, Theme, Ui, vec2,
};
use streetlink_report::palette::Rgb;

use super::wording::for_window;

pub(super) const ACCENT: Color32 = Color32::from_rgb(16, 78, 150);
pub(super) const INK: Color32 = Color32::from_rgb(24, 29, 36);
pub(super) const MUTED: Color32 = Color32::from_rgb(78, 86, 97);
pub(super) const RULE: Color32 = Color32::from_rgb(214, 218, 224);
pub(super) const TINT: Color32 = Color32::from_rgb(236, 242, 250);
const ERROR_TINT: Color32 = Color32::from_rgb(253, 228, 225);
const WARNING_TINT: Color32 = Color32::from_rgb(253, 243, 220);

pub(super) fn colour([red, green, blue]: Rgb) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

pub(super) fn install(context: &Context) {
    context.set_theme(Theme::Light);
    context.style_mut_of(Theme::Light, |style| {
        for (text, size) in
            [(TextStyle::Body, 14.0), (TextStyle::Button, 14.0), (TextStyle::Small, 12.5), (TextStyle::Heading, 20.0)]
        {
            style.text_styles.insert(text, FontId::proportional(size));
        }
        style.spacing.item_spacing = vec2(8.0, 6.0);
        style.spacing.button_padding = vec2(9.0, 3.0);
        style.spacing.scroll = egui::style::ScrollStyle::thin();
        style.interaction.selectable_labels = false;
        let visuals = &mut style.visuals;
        visuals.panel_fill = Color32::WHITE;
        visuals.window_fill = Color32::WHITE;
        visuals.text_edit_bg_color = Some(TINT);
        visuals.slider_trailing_fill = true;
        visuals.selection.bg_fill = Color32::from_rgb(190, 213, 242);
        visuals.selection.stroke.color = ACCENT;
        visuals.widgets.noninteractive.fg_stroke.color = INK;
        visuals.widgets.noninteractive.bg_stroke.color = RULE;
        visuals.widgets.inactive.fg_stroke.color = INK;
        visuals.widgets.inactive.weak_bg_fill = Color32::from_rgb(233, 236, 240);
        visuals.widgets.inactive.bg_fill = Color32::from_rgb(222, 226, 232);
    });
}

pub(super) fn panel() -> Frame {
    Frame::new().fill(Color32::WHITE).inner_margin(Margin::symmetric(14, 10))
}

/// For controls and legends that float on the map.
pub(super) fn card() -> Frame {
    Frame::new().fill(Color32::WHITE).stroke(Stroke::new(1.0, RULE)).corner_radius(5).inner_margin(8)
}

pub(super) fn title_ui(ui: &mut Ui, text: &str) -> egui::Response {
    ui.label(RichText::new(text).size(15.5).color(ACCENT))
}

pub(super) fn step_ui(ui: &mut Ui, title: &str) {
    ui.separator();
    title_ui(ui, title);
}

/// A label on the left and a control on the right, and the response of each.
pub(super) fn row_ui(ui: &mut Ui, label: &str, control_ui: impl FnOnce(&mut Ui) -> Response) -> (Response, Response) {
    let row = ui.horizontal(|ui| {
        let label = ui.label(label);
        let control = ui.with_layout(Layout::right_to_left(Align::Center), control_ui).inner.labelled_by(label.id);
        (label, control)
    });
    row.inner
}

pub(super) fn note_ui(ui: &mut Ui, text: &str) {
    ui.label(RichText::new(text).small().color(MUTED));
}

/// Labels and their values, one pair on a row.
pub(super) fn facts_ui(ui: &mut Ui, facts: &[(&str, String)]) {
    for (label, value) in facts {
        ui.horizontal_top(|ui| {
            ui.allocate_ui(vec2(88.0, 0.0), |ui| {
                ui.set_width(88.0);
                note_ui(ui, &streetlink_report::format::caption(label));
            });
            ui.add(egui::Label::new(RichText::new(value).small()).wrap().selectable(true));
        });
    }
}

pub(super) fn callout_ui(ui: &mut Ui, fill: Color32, text: RichText) {
    Frame::new().fill(fill).corner_radius(4).inner_margin(9).show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.label(text);
    });
}

pub(super) fn error_ui(ui: &mut Ui, text: &str) {
    callout_ui(ui, ERROR_TINT, RichText::new(for_window(text)).size(13.0));
}

pub(super) fn main_button(text: &str) -> egui::Button<'_> {
    egui::Button::new(RichText::new(text).color(Color32::WHITE)).fill(ACCENT)
}

pub(super) fn warning_ui(ui: &mut Ui, text: &str) {
    callout_ui(ui, WARNING_TINT, RichText::new(for_window(text)).size(13.0));
}
