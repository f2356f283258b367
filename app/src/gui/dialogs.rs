//! Asking for a path, and the frame of every other question.

use std::path::{Path, PathBuf};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use egui::{Context, Id, Key, Modal, ModalResponse, TextEdit, Ui};

use super::theme;

/// Nobody cancels a dialog this fast: the system has none to show.
const NO_DIALOG: Duration = Duration::from_millis(400);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Map,
    Trace,
    TraceFolder,
    Network,
    Activity,
    Buildings,
    Flows,
    Study,
    Relink,
    SaveAs,
    Export,
    Units,
    Costs,
    Candidates,
    Counts,
    Boundary,
    ExportUnits,
    Picture,
    Terrain,
    Reference,
    /// These four are of a drive test.
    Logs,
    Senders,
    Track,
    CalibrationReport,
}

impl Purpose {
    fn title(self) -> &'static str {
        match self {
            Self::Map => "Open a map (OpenStreetMap or a SUMO network)",
            Self::Trace => "Open a trace (SUMO, ns-2, a GPS table or GPX)",
            Self::TraceFolder => "Open a folder with a GPS file for each vehicle",
            Self::Network => "Open the SUMO network that the trace was made on",
            Self::Activity => "Open an ns-2 activity file",
            Self::Buildings => "Open the SUMO polygon file with the buildings",
            Self::Flows => "Open a table of flows",
            Self::Study => "Open a study, results, a map or a trace",
            Self::Relink => "Find the file that has moved",
            Self::SaveAs => "Save the study as",
            Self::Export => "Choose a folder for the report, its tables and its layers",
            Self::Units => "Open roadside units (a table or a GIS file of points)",
            Self::Costs => "Open the costs of sites (a table or a GIS file of points)",
            Self::Candidates => "Open candidate sites (a table or a GIS file of points)",
            Self::Counts => "Open traffic counts (a table, a GIS file or SUMO's edgeData)",
            Self::Boundary => "Open the polygons of the study area (a GIS file)",
            Self::ExportUnits => "Export the roadside units as .csv, .geojson or .gpkg",
            Self::Picture => "Export the map view as .png or .svg",
            Self::Terrain => "Open terrain (SRTM .hgt, zipped or not, or GeoTIFF)",
            Self::Reference => "Open a GIS layer to draw on the map",
            Self::Logs => "Open the logs of a drive test",
            Self::Senders => "Open the units of the drive test (a table or a GIS file of points)",
            Self::Track => "Open the vehicle's own track (GPX or a GPS table)",
            Self::CalibrationReport => "Export the calibration as .html or .pdf",
        }
    }

    /// Of a file that is to be written, the usual one first.
    pub(super) fn endings(self) -> &'static [&'static str] {
        match self {
            Self::SaveAs => &["ron"],
            Self::ExportUnits => &["csv", "geojson", "gpkg"],
            Self::Picture => &["png", "svg"],
            Self::CalibrationReport => &["html", "pdf"],
            _ => &[],
        }
    }
}

pub(super) enum Answer {
    Pending,
    Cancelled,
    /// One, unless the purpose takes several.
    Chosen(Vec<PathBuf>),
}

/// The system's file dialog, or a field to type the path into where the system has none.
pub(super) struct PathDialog {
    pub(super) purpose: Purpose,
    /// Gives the paths, and how long the dialog was open.
    system: Option<JoinHandle<(Vec<PathBuf>, Duration)>>,
    typed: String,
    /// Whether the field has yet to take the focus.
    is_new: bool,
}

impl PathDialog {
    /// `near` is a file to start beside, and for saving the name to offer.
    pub(super) fn open(purpose: Purpose, near: &Path) -> Self {
        let mut dialog = rfd::AsyncFileDialog::new().set_title(purpose.title());
        if let Some(folder) = near.parent().filter(|folder| folder.is_dir()) {
            dialog = dialog.set_directory(folder);
        }
        let name = near.file_name().unwrap_or_default().to_string_lossy();
        let system = (!cfg!(test)).then(|| match purpose {
            Purpose::Export | Purpose::TraceFolder => wait_for(dialog.pick_folder()),
            Purpose::Relink if near.extension().is_none() => wait_for(dialog.pick_folder()),
            Purpose::Terrain | Purpose::Logs => {
                let files = async move { dialog.pick_files().await.unwrap_or_default() };
                wait_for(files)
            }
            _ if !purpose.endings().is_empty() => {
                let with_filter =
                    |dialog: rfd::AsyncFileDialog, ending: &&str| dialog.add_filter(ending.to_uppercase(), &[ending]);
                wait_for(purpose.endings().iter().fold(dialog, with_filter).set_file_name(name).save_file())
            }
            _ => wait_for(dialog.pick_file()),
        });
        Self { purpose, system, typed: String::new(), is_new: true }
    }

    pub(super) fn answer_ui(&mut self, context: &Context) -> Answer {
        match self.system.take_if(|thread| thread.is_finished()).map(JoinHandle::join) {
            // The system's dialog has asked about replacing the name that was typed, but not that name with an ending.
            Some(Ok((ref paths, _)))
                if let [path] = &paths[..]
                    && self.completed(path) != *path
                    && self.completed(path).exists() =>
            {
                self.typed = self.completed(path).display().to_string();
            }
            Some(Ok((paths, _))) if !paths.is_empty() => {
                return Answer::Chosen(paths.iter().map(|path| self.completed(path)).collect());
            }
            Some(Ok((_, open_for))) if open_for > NO_DIALOG => return Answer::Cancelled,
            _ if self.system.is_some() => {
                context.request_repaint_after(Duration::from_millis(100));
                return Answer::Pending;
            }
            _ => {}
        }
        let modal = modal_ui(context, self.purpose.title(), |ui, title| {
            let is_new = std::mem::take(&mut self.is_new);
            let field =
                ui.add(TextEdit::singleline(&mut self.typed).hint_text("Type the path").desired_width(f32::INFINITY));
            let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            if is_new {
                field.request_focus();
            }
            field.labelled_by(title);
            let typed = self.typed.trim().trim_matches('"');
            let in_home = typed.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
            let path = self.completed(&in_home.unwrap_or(typed.into()));
            let replaces = !self.purpose.endings().is_empty() && !typed.is_empty() && path.exists();
            if replaces {
                theme::warning_ui(ui, &format!("{} exists already.", path.display()));
            } else {
                theme::note_ui(ui, "With xdg-desktop-portal or zenity installed, a file dialog opens instead.");
            }
            let confirm = theme::main_button(if replaces { "Replace" } else { "OK" });
            match ui
                .horizontal(|ui| (ui.add_enabled(!typed.is_empty(), confirm).clicked(), ui.button("Cancel").clicked()))
                .inner
            {
                (_, true) => Answer::Cancelled,
                (is_confirmed, _) if is_confirmed || is_entered && !replaces && !typed.is_empty() => {
                    Answer::Chosen(vec![path])
                }
                _ => Answer::Pending,
            }
        });
        if modal.should_close() { Answer::Cancelled } else { modal.inner }
    }

    fn completed(&self, path: &Path) -> PathBuf {
        let endings = self.purpose.endings();
        let has_one = path.extension().is_some_and(|own| endings.iter().any(|ending| own.eq_ignore_ascii_case(ending)));
        endings.first().filter(|_| !has_one).map_or(path.to_owned(), |usual| path.with_added_extension(usual))
    }
}

fn wait_for(
    dialog: impl Future<Output: IntoIterator<Item = rfd::FileHandle>> + Send + 'static,
) -> JoinHandle<(Vec<PathBuf>, Duration)> {
    let opened = Instant::now();
    let paths = || pollster::block_on(dialog).into_iter().map(|file| file.path().to_owned()).collect();
    std::thread::spawn(move || (paths(), opened.elapsed()))
}

/// `content_ui` is given the id of the title, to label a field with.
pub(super) fn modal_ui<T>(
    context: &Context,
    title: &str,
    content_ui: impl FnOnce(&mut Ui, Id) -> T,
) -> ModalResponse<T> {
    Modal::new(Id::unique(title)).frame(theme::card(context).inner_margin(18)).show(context, |ui| {
        ui.set_width(500.0);
        ui.spacing_mut().item_spacing.y = 9.0;
        let title = theme::title_ui(ui, title);
        content_ui(ui, title.id)
    })
}

/// Gives the answer whose button is pressed. The first is the main one, and closing the dialog gives the last.
pub(super) fn question_ui<T: Copy>(
    context: &Context,
    title: &str,
    body_ui: impl FnOnce(&mut Ui),
    answers: &[(&str, T)],
) -> Option<T> {
    let modal = modal_ui(context, title, |ui, _| {
        body_ui(ui);
        let buttons_ui = |ui: &mut Ui| {
            let mut pressed = None;
            for (index, &(label, answer)) in answers.iter().enumerate() {
                let button = if index == 0 { theme::main_button(label) } else { egui::Button::new(label) };
                pressed = pressed.or(ui.add(button).clicked().then_some(answer));
            }
            pressed
        };
        ui.horizontal(buttons_ui).inner
    });
    modal.inner.or(answers.last().filter(|_| modal.should_close()).map(|(_, answer)| *answer))
}
