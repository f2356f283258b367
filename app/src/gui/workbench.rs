//! The state of the window, and what each command does to it.

use std::path::{Path, PathBuf};
use std::time::Duration;

use egui::{CentralPanel, Context, Frame, Panel, Ui};
use streetlink_study::Study;
use streetlink_study::store::OutFolder;

use super::dialogs::{self, Answer, PathDialog, Purpose};
use super::job::{Job, Scene, Task};
use super::map::MapView;
use super::timeline::Timeline;
use super::{results_panel, study_panel, theme};

/// What a panel asks for.
pub(super) enum Command {
    Ask(Purpose),
    /// Show another map or other traffic.
    Look(Box<Study>),
    Run,
    Cancel,
}

pub(super) struct Workbench {
    /// As it is being edited. The scene has the study that its results belong to.
    study: Study,
    scene: Option<Scene>,
    job: Option<Job>,
    dialog: Option<PathDialog>,
    error: Option<String>,
    /// The report of the results that are shown, once it is exported.
    report: Option<PathBuf>,
    view: MapView,
    timeline: Timeline,
}

impl Workbench {
    pub(super) fn new(context: &Context, file: Option<PathBuf>) -> Self {
        theme::install(context);
        let study = if file.is_some() { Study::default() } else { Study::sample().unwrap_or_default() };
        let job = Some(Job::start(file.map_or(Task::Look, Task::Open), study.clone(), None));
        Self {
            study,
            scene: None,
            job,
            dialog: None,
            error: None,
            report: None,
            view: MapView::default(),
            timeline: Timeline::default(),
        }
    }

    pub(super) fn window_ui(&mut self, ui: &mut Ui) {
        self.poll_job();
        if let Some(file) = ui.input(|input| input.raw.dropped_files.first().map(|file| file.path().to_owned())) {
            self.start(Task::Open(file), self.study.clone());
        }

        let mut commands = Vec::new();
        Panel::left("study").frame(theme::panel()).resizable(false).exact_size(290.0).show(ui, |ui| {
            study_panel::study_ui(ui, &mut self.study, self.scene.as_ref(), self.job.as_ref(), &mut commands);
        });
        if let Some(scene) = &self.scene {
            Panel::right("results")
                .frame(theme::panel())
                .default_size((0.33 * ui.ctx().content_rect().width()).clamp(470.0, 600.0))
                .size_range(340.0..=700.0)
                .show(ui, |ui| {
                    results_panel::results_ui(
                        ui,
                        scene,
                        self.study != scene.study,
                        self.report.as_deref(),
                        &mut commands,
                    );
                });
            Panel::bottom("time")
                .frame(theme::panel())
                .resizable(false)
                .show(ui, |ui| self.timeline.timeline_ui(ui, &scene.finished.playback));
        }
        CentralPanel::default().frame(Frame::new().fill(super::map::GROUND)).show(ui, |ui| match &self.scene {
            Some(scene) => self.view.map_ui(ui, scene, self.timeline.time_s),
            None => {
                _ = ui.centered_and_justified(|ui| {
                    ui.heading(if self.job.is_some() { "Loading…" } else { "Open a map, or press Run." })
                })
            }
        });
        commands.into_iter().for_each(|command| self.obey(command));
        self.dialogs_ui(ui.ctx());
        if self.job.is_some() {
            ui.ctx().request_repaint_after(Duration::from_millis(50));
        }
    }

    fn obey(&mut self, command: Command) {
        match command {
            Command::Ask(purpose) => _ = self.dialog.get_or_insert_with(|| PathDialog::open(purpose)),
            Command::Look(study) => self.start(Task::Look, *study),
            Command::Run => self.start(Task::Run, self.study.clone()),
            Command::Cancel => self.job = None,
        }
    }

    fn start(&mut self, task: Task, study: Study) {
        self.job = Some(Job::start(task, study, self.scene.as_ref()));
    }

    /// A job that fails or is cancelled leaves the study and the scene as they were.
    fn poll_job(&mut self) {
        let Some(outcome) = self.job.as_mut().and_then(Job::take_outcome) else { return };
        self.job = None;
        match outcome {
            Ok(Some(scene)) => {
                if self.scene.as_ref().is_none_or(|old| old.study.map != scene.study.map || !scene.map.has_streets()) {
                    self.view.fit_next_frame();
                }
                (self.study, self.report) = (scene.study.clone(), None);
                self.scene = Some(scene);
            }
            Ok(None) => {}
            Err(error) => self.error = Some(error.to_string()),
        }
    }

    fn dialogs_ui(&mut self, context: &Context) {
        if let Some(mut dialog) = self.dialog.take() {
            match dialog.answer_ui(context) {
                Answer::Pending => self.dialog = Some(dialog),
                Answer::Cancelled => {}
                Answer::Chosen(folder) if dialog.purpose == Purpose::Export => {
                    self.error = self.export(&folder).err().map(|error| error.to_string());
                }
                Answer::Chosen(file) => self.start(Task::Open(file), self.study.clone()),
            }
        }
        self.error.take_if(|message| dialogs::error_ui(context, message));
    }

    fn export(&mut self, folder: &Path) -> anyhow::Result<()> {
        if let Some(scene) = &self.scene {
            let report = streetlink_report::export(&scene.finished.results, &OutFolder::prepare(folder)?)?;
            self.report = Some(std::path::absolute(report)?);
        }
        Ok(())
    }
}
