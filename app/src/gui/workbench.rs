//! The state of the window, and what each command does to it.

use std::path::{Path, PathBuf};
use std::time::Duration;

use egui::{CentralPanel, Context, Frame, Panel, Ui};
use streetlink_mapdata::Area;
use streetlink_study::Study;
use streetlink_study::store::OutFolder;

use super::area_dialog::AreaDialog;
use super::dialogs::{self, Answer, PathDialog, Purpose};
use super::import::{Import, Wish};
use super::job::{Job, Scene, Task};
use super::map::MapView;
use super::timeline::Timeline;
use super::{results_panel, study_panel, theme};

/// What a panel asks for.
pub(super) enum Command {
    Ask(Purpose),
    /// Show another map or other traffic.
    Look(Box<Study>),
    ChooseArea,
    /// Of the present trace.
    Preview,
    Run,
    Cancel,
}

pub(super) struct Workbench {
    /// As it is being edited. The scene has the study that its results belong to.
    study: Study,
    scene: Option<Scene>,
    job: Option<Job>,
    dialog: Option<PathDialog>,
    area_dialog: Option<AreaDialog>,
    import: Option<Import>,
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
        let mut workbench = Self {
            study,
            scene: None,
            job: None,
            dialog: None,
            area_dialog: None,
            import: None,
            error: None,
            report: None,
            view: MapView::default(),
            timeline: Timeline::default(),
        };
        match file {
            Some(file) => workbench.open(&file),
            None => workbench.start(Task::Look, workbench.study.clone()),
        }
        workbench
    }

    pub(super) fn window_ui(&mut self, ui: &mut Ui) {
        self.poll_job();
        if let Some(file) = ui.input(|input| input.raw.dropped_files.first().map(|file| file.path().to_owned())) {
            self.open(&file);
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
            Command::ChooseArea => {
                let extent = self.scene.as_ref().and_then(|scene| scene.finished.results.setup.map.extent);
                self.area_dialog = Some(AreaDialog::new(self.study.clone(), extent, None));
            }
            Command::Preview => self.preview(self.study.clone()),
            Command::Run => self.start(Task::Run, self.study.clone()),
            Command::Cancel => self.job = None,
        }
    }

    fn start(&mut self, task: Task, study: Study) {
        self.job = Some(Job::start(task, study, self.scene.as_ref().map(Scene::loaded_map)));
    }

    fn preview(&mut self, study: Study) {
        self.import = Some(Import::new(study, self.scene.as_ref().map(Scene::loaded_map)));
    }

    /// A trace goes through the preview. A map that is opened during a preview goes under its trace.
    fn open(&mut self, file: &Path) {
        let base = self.import.as_ref().map_or(&self.study, Import::study);
        match base.clone().with_file(file) {
            Err(error) => self.error = Some(error.to_string()),
            Ok(study) if study.trace_file().is_some_and(|trace| trace.file == file) => self.preview(study),
            Ok(study) => match &mut self.import {
                Some(import) if study.map == streetlink_study::MapSource::File(file.to_owned()) => {
                    import.move_to(study.map)
                }
                // The file may have changed since it was last opened, so no map is kept.
                _ => (self.import, self.job) = (None, Some(Job::start(Task::Look, study, None))),
            },
        }
    }

    /// A job that fails or is cancelled leaves the study and the scene as they were.
    fn poll_job(&mut self) {
        let Some(outcome) = self.job.as_mut().and_then(Job::take_outcome) else { return };
        let tried = self.job.take().map(|job| job.study.clone());
        match outcome {
            Ok(Some(scene)) => {
                if self
                    .scene
                    .as_ref()
                    .is_none_or(|old| !std::sync::Arc::ptr_eq(&old.map, &scene.map) || !scene.map.has_streets())
                {
                    self.view.fit_next_frame();
                }
                (self.study, self.report) = (scene.study.clone(), None);
                self.scene = Some(scene);
            }
            Ok(None) => {}
            // Without an area, a region that is too large could never be opened here.
            Err(error) if error.remedy == Area::REMEDY => {
                self.area_dialog = tried
                    .map(|study| AreaDialog::new(study, None, Some(format!("{}: {}.", error.file, error.problem))));
            }
            Err(error)
                if tried.as_ref().is_some_and(|study| study.map == self.study.map && study.area != self.study.area) =>
            {
                self.area_dialog = tried.map(|study| AreaDialog::new(study, None, Some(error.to_string())));
            }
            Err(error) => self.error = Some(error.to_string()),
        }
    }

    fn dialogs_ui(&mut self, context: &Context) {
        match self.import.as_mut().and_then(|import| import.import_ui(context)) {
            Some(Wish::Ask(purpose)) => self.obey(Command::Ask(purpose)),
            Some(Wish::ChooseArea) => {
                self.area_dialog =
                    self.import.as_ref().map(|import| AreaDialog::new(import.study().clone(), import.extent(), None));
            }
            Some(Wish::Use) => {
                self.job = self
                    .import
                    .take()
                    .map(|import| Job::start(Task::Look, import.study().clone(), import.loaded_map()));
            }
            Some(Wish::Cancel) => {
                self.import = None;
                if self.scene.is_none() {
                    self.start(Task::Look, Study::sample().unwrap_or_default());
                }
            }
            None => {}
        }
        if let Some(answer) = self.area_dialog.as_mut().and_then(|dialog| dialog.answer_ui(context)) {
            self.area_dialog = None;
            match (answer, &mut self.import) {
                (Some(study), Some(import)) => import.study_mut().area = study.area,
                (Some(study), None) => self.start(Task::Look, study),
                (None, _) => {}
            }
        }
        if let Some(mut dialog) = self.dialog.take() {
            match dialog.answer_ui(context) {
                Answer::Pending => self.dialog = Some(dialog),
                Answer::Cancelled => {}
                Answer::Chosen(folder) if dialog.purpose == Purpose::Export => {
                    self.error = self.export(&folder).err().map(|error| error.to_string());
                }
                Answer::Chosen(file) if dialog.purpose == Purpose::Network => {
                    self.import.iter_mut().for_each(|import| import.set_network(file.clone()));
                }
                Answer::Chosen(file) => self.open(&file),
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
