//! The window's colours, type and spacing.

use egui::{
    Align, Color32, Context, FontId, Frame, Layout, Margin, Response, RichText, Stroke, TextStyle, Theme, Ui, vec2,
};
use streetlink_report::palette::Rgb;

/// Of the main button, which is the same in both themes.
const MAIN_FILL: Color32 = rgb(0x1a5fb0);

pub(super) struct Colours {
    pub(super) is_dark: bool,
    pub(super) paper: Color32,
    pub(super) ink: Color32,
    pub(super) muted: Color32,
    pub(super) rule: Color32,
    pub(super) accent: Color32,
    pub(super) tint: Color32,
    pub(super) alarm: Color32,
    error_tint: Color32,
    warning_tint: Color32,
    control: Color32,
    chosen: Color32,
    pub(super) ground: Color32,
    pub(super) building: Color32,
    pub(super) road: Color32,
    pub(super) void: Color32,
    /// Behind whatever was clicked on the map.
    pub(super) halo: Color32,
}

const LIGHT: Colours = Colours {
    is_dark: false,
    paper: Color32::WHITE,
    ink: rgb(0x181d24),
    muted: rgb(0x4e5661),
    rule: rgb(0xd6dae0),
    accent: rgb(0x104e96),
    tint: rgb(0xecf2fa),
    alarm: rgb(0xb42a10),
    error_tint: rgb(0xfde4e1),
    warning_tint: rgb(0xfdf3dc),
    control: rgb(0xe6eaef),
    chosen: rgb(0xc8dcf6),
    ground: rgb(0xf4f3ee),
    building: rgb(0xd8d4cc),
    road: rgb(0xb2b5bb),
    void: rgb(0xecbee0),
    halo: rgb(0x5fe0c0),
};

const DARK: Colours = Colours {
    is_dark: true,
    paper: rgb(0x1e2228),
    ink: rgb(0xe8ebef),
    muted: rgb(0xaab2bd),
    rule: rgb(0x3a414b),
    accent: rgb(0x8cbcf8),
    tint: rgb(0x283342),
    alarm: rgb(0xff9478),
    error_tint: rgb(0x512a26),
    warning_tint: rgb(0x463c20),
    control: rgb(0x363d47),
    chosen: rgb(0x294a75),
    ground: rgb(0x14171b),
    building: rgb(0x2c3138),
    road: rgb(0x59606a),
    void: rgb(0x6a3a62),
    halo: rgb(0x1f9c82),
};

const fn rgb(code: u32) -> Color32 {
    Color32::from_rgb((code >> 16) as u8, (code >> 8) as u8, code as u8)
}

pub(super) fn colours(context: &Context) -> &'static Colours {
    if context.theme() == Theme::Dark { &DARK } else { &LIGHT }
}

impl Colours {
    /// A colour of the report's palette, lightened where it would sink into a dark ground.
    pub(super) fn of_data(&self, rgb: Rgb) -> Color32 {
        match (self.is_dark, rgb) {
            (true, [16, 78, 150]) => colour([48, 128, 240]),
            (true, [86, 170, 226]) => colour([168, 218, 250]),
            (true, _) if colour(rgb).intensity() < 0.45 => colour(rgb).lerp_to_gamma(Color32::WHITE, 0.22),
            _ => colour(rgb),
        }
    }
}

pub(super) fn colour([red, green, blue]: Rgb) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

pub(super) fn install(context: &Context) {
    context.options_mut(|options| options.fallback_theme = Theme::Light);
    // The map leaves out what is not in view by itself, and a second look at each of its vertices would cost a tenth of a frame.
    context.tessellation_options_mut(|options| options.coarse_tessellation_culling = false);
    for (theme, colours) in [(Theme::Light, &LIGHT), (Theme::Dark, &DARK)] {
        context.style_mut_of(theme, |style| apply(style, colours));
    }
}

fn apply(style: &mut egui::Style, colours: &Colours) {
    for (text, size) in
        [(TextStyle::Body, 14.0), (TextStyle::Button, 14.0), (TextStyle::Small, 12.5), (TextStyle::Heading, 20.0)]
    {
        style.text_styles.insert(text, FontId::proportional(size));
    }
    style.spacing.item_spacing = vec2(8.0, 6.0);
    style.spacing.button_padding = vec2(9.0, 3.0);
    style.spacing.scroll =
        egui::style::ScrollStyle { bar_width: 6.0, bar_inner_margin: 6.0, ..egui::style::ScrollStyle::solid() };
    style.spacing.tooltip_width = 340.0;
    style.interaction.selectable_labels = false;
    let visuals = &mut style.visuals;
    (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) = (colours.paper, colours.paper, colours.paper);
    (visuals.text_edit_bg_color, visuals.faint_bg_color) = (Some(colours.tint), colours.tint);
    (visuals.weak_text_color, visuals.hyperlink_color) = (Some(colours.muted), colours.accent);
    visuals.slider_trailing_fill = true;
    (visuals.selection.bg_fill, visuals.selection.stroke.color) = (colours.chosen, colours.accent);
    visuals.window_stroke.color = colours.rule;
    let widgets = &mut visuals.widgets;
    (widgets.noninteractive.fg_stroke.color, widgets.noninteractive.bg_stroke.color) = (colours.ink, colours.rule);
    (widgets.inactive.fg_stroke.color, widgets.open.fg_stroke.color) = (colours.ink, colours.ink);
    (widgets.inactive.weak_bg_fill, widgets.inactive.bg_fill) = (colours.control, colours.rule);
}

pub(super) fn panel(context: &Context) -> Frame {
    Frame::new().fill(colours(context).paper).inner_margin(Margin::symmetric(12, 8))
}

/// For dialogs, and for controls that float on the map.
pub(super) fn card(context: &Context) -> Frame {
    let colours = colours(context);
    Frame::new().fill(colours.paper).stroke(Stroke::new(1.0, colours.rule)).corner_radius(5).inner_margin(8)
}

pub(super) fn title_ui(ui: &mut Ui, text: &str) -> egui::Response {
    ui.label(RichText::new(text).size(15.5).color(colours(ui).accent))
}

pub(super) fn heading_ui(ui: &mut Ui, title: &str) {
    ui.add_space(10.0);
    title_ui(ui, title);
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
    ui.label(RichText::new(text).small().color(colours(ui).muted));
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

fn callout_ui(ui: &mut Ui, fill: Color32, text: RichText) {
    Frame::new().fill(fill).corner_radius(4).inner_margin(9).show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.label(text);
    });
}

/// The one sentence that matters most.
pub(super) fn headline_ui(ui: &mut Ui, text: &str) {
    callout_ui(ui, colours(ui).tint, RichText::new(text).size(15.0));
}

/// A button that opens a menu, with an arrow that says so.
pub(super) fn menu_ui(ui: &mut Ui, title: &str, stays_open: bool, content_ui: impl FnOnce(&mut Ui)) {
    use egui::containers::menu::{MenuButton, MenuConfig};
    let closing =
        if stays_open { egui::PopupCloseBehavior::CloseOnClickOutside } else { egui::PopupCloseBehavior::CloseOnClick };
    let button = MenuButton::from_button(egui::Button::new(format!("{title}    ")));
    let (response, _) = button.config(MenuConfig::new().close_behavior(closing)).ui(ui, content_ui);
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, ui.is_enabled(), title));
    let tip = response.rect.right_center() + vec2(-12.0, 3.0);
    let arrow = vec![tip, tip + vec2(-4.0, -5.0), tip + vec2(4.0, -5.0)];
    ui.painter().add(egui::Shape::convex_polygon(arrow, colours(ui).ink, Stroke::NONE));
}

pub(super) fn error_ui(ui: &mut Ui, text: &str) {
    callout_ui(ui, colours(ui).error_tint, RichText::new(text).size(13.0));
}

pub(super) fn main_button(text: &str) -> egui::Button<'_> {
    egui::Button::new(RichText::new(text).color(Color32::WHITE)).fill(MAIN_FILL)
}

pub(super) fn warning_ui(ui: &mut Ui, text: &str) {
    callout_ui(ui, colours(ui).warning_tint, RichText::new(text).size(13.0));
}

/// For the settings and figures that most studies leave alone.
pub(super) fn more_ui(ui: &mut Ui, title: &str, content_ui: impl FnOnce(&mut Ui)) {
    let title = RichText::new(title).small().color(colours(ui).muted);
    egui::CollapsingHeader::new(title).show_unindented(ui, content_ui);
}
