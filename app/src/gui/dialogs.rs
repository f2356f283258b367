//! Asking for a path, and showing an error.

use std::path::PathBuf;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use egui::{Context, Id, Key, Modal, TextEdit};

use super::theme;

/// Nobody cancels a dialog this fast: the system has none to show.
const NO_DIALOG: Duration = Duration::from_millis(400);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Map,
    Trace,
    TraceFolder,
    Network,
    Study,
    Export,
}

impl Purpose {
    fn title(self) -> &'static str {
        match self {
            Self::Map => "Open a map (OpenStreetMap or a SUMO network)",
            Self::Trace => "Open a trace (SUMO, ns-2, a GPS table or GPX)",
            Self::TraceFolder => "Open a folder with a GPS file for each vehicle",
            Self::Network => "Open the SUMO network that the trace was made on",
            Self::Study => "Open a study (.ron)",
            Self::Export => "Choose a folder for the report",
        }
    }
}

pub(super) enum Answer {
    Pending,
    Cancelled,
    Chosen(PathBuf),
}

/// The system's file dialog, or a field to type the path into where the system has none.
pub(super) struct PathDialog {
    pub(super) purpose: Purpose,
    /// Gives the path, and how long the dialog was open.
    system: Option<JoinHandle<(Option<PathBuf>, Duration)>>,
    typed: String,
}

impl PathDialog {
    pub(super) fn open(purpose: Purpose) -> Self {
        let dialog = rfd::AsyncFileDialog::new().set_title(purpose.title());
        let system = (!cfg!(test)).then(|| match purpose {
            Purpose::Export | Purpose::TraceFolder => wait_for(dialog.pick_folder()),
            Purpose::Map | Purpose::Trace | Purpose::Network | Purpose::Study => wait_for(dialog.pick_file()),
        });
        Self { purpose, system, typed: String::new() }
    }

    pub(super) fn answer_ui(&mut self, context: &Context) -> Answer {
        match self.system.take_if(|thread| thread.is_finished()).map(JoinHandle::join) {
            Some(Ok((Some(path), _))) => return Answer::Chosen(path),
            Some(Ok((None, open_for))) if open_for > NO_DIALOG => return Answer::Cancelled,
            _ if self.system.is_some() => {
                context.request_repaint_after(Duration::from_millis(100));
                return Answer::Pending;
            }
            _ => {}
        }
        let modal = Modal::new(Id::unique("path")).frame(theme::card().inner_margin(18)).show(context, |ui| {
            ui.set_width(480.0);
            let title = theme::title_ui(ui, self.purpose.title());
            theme::note_ui(
                ui,
                "This system has no file dialog (xdg-desktop-portal or zenity provides one). Type the path:",
            );
            ui.add(TextEdit::singleline(&mut self.typed).desired_width(f32::INFINITY))
                .labelled_by(title.id)
                .request_focus();
            let path = self.typed.trim();
            let buttons = ui.horizontal(|ui| (ui.button("OK").clicked(), ui.button("Cancel").clicked()));
            match buttons.inner {
                (_, true) => Answer::Cancelled,
                (ok, _) if (ok || ui.input(|input| input.key_pressed(Key::Enter))) && !path.is_empty() => {
                    Answer::Chosen(path.into())
                }
                _ => Answer::Pending,
            }
        });
        if modal.should_close() { Answer::Cancelled } else { modal.inner }
    }
}

fn wait_for(
    dialog: impl Future<Output = Option<rfd::FileHandle>> + Send + 'static,
) -> JoinHandle<(Option<PathBuf>, Duration)> {
    let opened = Instant::now();
    std::thread::spawn(move || (pollster::block_on(dialog).map(|file| file.path().to_owned()), opened.elapsed()))
}

/// Says whether the user has dismissed it.
pub(super) fn error_ui(context: &Context, message: &str) -> bool {
    let modal = Modal::new(Id::unique("error")).frame(theme::card().inner_margin(18)).show(context, |ui| {
        ui.set_width(480.0);
        theme::title_ui(ui, "That did not work");
        ui.add(egui::Label::new(message).selectable(true));
        ui.add_space(4.0);
        ui.button("Close").clicked()
    });
    modal.inner || modal.should_close()
}
