//! The window: the questions at the top, the place, the traffic and the radio on the left, the map in the middle, and the answer on the right.

mod area_dialog;
mod basemap;
mod command;
mod decision;
mod dialogs;
mod document;
mod focus;
mod form;
mod gis_dialog;
mod glossary;
mod help;
mod home;
mod ids;
mod import;
mod jobs;
mod map;
mod marker;
mod menu;
mod progress;
mod question;
mod recovery;
mod reference;
mod scene;
mod search;
mod setup;
mod side;
mod start;
mod target;
mod terms;
#[cfg(test)]
mod tests;
mod theme;
mod tile_settings;
mod timeline;
mod wording;
mod workbench;

use std::path::PathBuf;

use self::home::Home;
pub use self::workbench::Workbench;

/// Runs until the window is closed. The error says why there can be no window.
pub(crate) fn open(file: Option<PathBuf>) -> Result<(), String> {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    if cfg!(all(unix, not(target_os = "macos")))
        && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set)
    {
        return Err("there is no display".to_owned());
    }
    let viewport = egui::ViewportBuilder::default()
        .with_inner_size([1440.0, 900.0])
        .with_min_inner_size([1080.0, 620.0])
        .with_icon(eframe::icon_data::from_png_bytes(streetlink_resources::ICON_PNG).unwrap_or_default())
        .with_app_id("streetlink");
    let options = eframe::NativeOptions { viewport, ..Default::default() };
    let outcome = eframe::run_native(
        "Streetlink",
        options,
        Box::new(|creation| Ok(Box::new(Workbench::started(&creation.egui_ctx, file, Home::of_the_user())))),
    );
    outcome.map_err(|error| match error {
        eframe::Error::WinitEventLoop(_) | eframe::Error::Winit(_) => "the display does not answer".to_owned(),
        other => format!("the display offers no usable OpenGL ({other})"),
    })
}

impl eframe::App for Workbench {
    fn ui(&mut self, ui: &mut egui::Ui, _frame: &mut eframe::Frame) {
        self.window_ui(ui);
    }
}
