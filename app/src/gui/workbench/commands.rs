//! What each command does.

use std::path::{Path, PathBuf};

use egui::Context;
use streetlink_mapdata::{InputError, Remedy};
use streetlink_report::format::counted;
use streetlink_study::store::read_results;
use streetlink_study::{MapSource, Role, Study};

use super::Workbench;
use super::prompt::{Departure, Prompt};
use crate::gui::area_dialog::AreaDialog;
use crate::gui::command::Command;
use crate::gui::dialogs::{PathDialog, Purpose};
use crate::gui::document::Document;
use crate::gui::focus::{Selection, Tab};
use crate::gui::gis_dialog::GisDialog;
use crate::gui::import::Import;
use crate::gui::jobs::job::{Files, Job, JobKind, Product};
use crate::gui::jobs::scenes::JobEvent;
use crate::gui::jobs::{calibrating, exporting, planning, restoring, running};
use crate::gui::reference::Reference;
use crate::gui::scene::{Calibrated, Origin};
use crate::gui::search::Search;
use crate::gui::{form, wording};

const BUSY: &str = "A run or a plan is under way. Wait for it, or press Cancel first.";

impl Workbench {
    pub(super) fn execute(&mut self, context: &Context, command: Command) {
        let is_of_the_whole = matches!(
            command,
            Command::Save
                | Command::Ask(Purpose::SaveAs | Purpose::Export)
                | Command::Run
                | Command::EditAlternative(_)
        );
        if is_of_the_whole && !form::has_fault(context) && !self.finish_alternative(true) {
            return;
        }
        let (study, state) = (&self.document.study, self.home.state.clone());
        match command {
            Command::New => self.leave(context, Departure::To(Document::new(Study::new(), None).into())),
            Command::Sample(study) => self.leave(context, Departure::To(Document::new(*study, None).into())),
            Command::Open(files) => self.open(context, files, None),
            Command::Save
            | Command::Ask(Purpose::SaveAs | Purpose::Export)
            | Command::Run
            | Command::Plan
            | Command::Calibrate
            | Command::EditAlternative(_)
            | Command::FinishAlternative(true)
                if form::has_fault(context) =>
            {
                self.error =
                    Some("A value in the study is not valid. Mend the field that is marked in red.".to_owned());
            }
            Command::Run if !self.focus.corners.is_empty() => {
                self.error = Some("The area to warn is not closed. Click its first corner, or cancel it.".to_owned());
            }
            Command::Ask(Purpose::Export) if !self.scenes.has_results() => {
                self.notify("Run the study first.".to_owned())
            }
            Command::Ask(purpose) => self.ask(purpose),
            Command::Save => match self.document.path.clone() {
                Some(path) => self.save(context, &path),
                None => self.ask(Purpose::SaveAs),
            },
            Command::Quit => self.leave(context, Departure::Quit),
            Command::Undo | Command::Redo => self.document.undo_or_redo(matches!(command, Command::Redo)),
            Command::Try(_) if self.scenes.is_at_long_work() => self.error = Some(BUSY.to_owned()),
            Command::Try(study) => self.scenes.try_out(*study, self.scenes.loaded_map()),
            Command::Take(tool) => self.focus.take_tool(tool),
            Command::Find => {
                let plan = self.scenes.shown_plan(study, self.focus.alternative).map(|(_, plan)| plan);
                self.prompt =
                    self.scenes.shown.as_ref().map(|scene| Prompt::Search(Search::new(study, scene, plan).into()));
            }
            Command::TypeArea => {
                let extent = self.scenes.shown.as_ref().and_then(|scene| scene.results.setup.map.extent);
                self.prompt = Some(Prompt::Area(AreaDialog::new(study.clone(), extent, None).into()));
            }
            Command::TypeGisOptions => {
                self.prompt = Some(Prompt::Gis(GisDialog { study: study.clone(), sites: None, fault: None }.into()))
            }
            Command::Preview => self.import = Some(Import::new(study.clone(), self.scenes.loaded_map())),
            Command::Relink => {
                self.prompt = Some(Prompt::Relink);
                self.ask(Purpose::Relink);
            }
            Command::Run | Command::Plan | Command::CheckPlan | Command::Calibrate
                if self.scenes.requested.is_some() => {}
            Command::ShowPlanner => self.focus.tab = Tab::Plan,
            Command::Plan => {
                self.scenes.requested = Some(planning::plan(study.clone(), self.scenes.loaded_map(), state))
            }
            Command::CheckPlan => {
                self.scenes.requested = self
                    .scenes
                    .planned
                    .clone()
                    .map(|planned| planning::check(planned, study, self.scenes.loaded_map(), state));
            }
            Command::BuildPlan => self
                .document
                .study
                .add_units(self.scenes.planned.iter().flat_map(|planned| planned.proposal.plan().units())),
            Command::EditAlternative(index) => self.edit_alternative(index),
            Command::FinishAlternative(is_kept) => _ = self.finish_alternative(is_kept),
            Command::ShowCalibration => self.focus.tab = Tab::Calibration,
            Command::Calibrate => {
                let test = self.side.drive_test.of(study);
                self.scenes.requested = Some(calibrating::calibrate(test, study.clone(), self.scenes.loaded_map()));
            }
            Command::RemoveUnit(index) => {
                let units = &mut self.document.study.roadside.units;
                units.drain(index.min(units.len())..(index + 1).min(units.len()));
                self.focus.selection.take_if(|selection| matches!(selection, Selection::Unit(_)));
            }
            Command::WritePicture(picture, path) => {
                self.scenes.exporting = Some(exporting::picture(picture, study, path))
            }
            Command::Run => self.scenes.start(running::run(study.clone(), self.scenes.loaded_map(), state)),
            Command::Cancel => self.scenes.cancel(),
            Command::Tiles => self.prompt = Some(Prompt::Tiles(self.home.preferences.tiles.clone())),
            Command::Help => self.prompt = Some(Prompt::Help(Default::default())),
        }
    }

    /// A run or a trial that fails leaves the study and the map as they were.
    pub(super) fn handle_event(&mut self, event: JobEvent) {
        let own = &self.document.study;
        match event {
            JobEvent::Ran => self.show_run(),
            JobEvent::Restored(errors) => {
                self.show_run();
                if self.scenes.planned.is_some() && self.focus.tab == Tab::Compare {
                    self.focus.tab = Tab::Plan;
                }
                let errors: Vec<String> = errors.iter().map(wording::error).collect();
                self.prompt = self
                    .prompt
                    .take()
                    .or((!errors.is_empty()).then_some(Prompt::Warned("Opened, without all its results", errors)));
            }
            JobEvent::Planned => {
                (self.report, self.focus.tab) = (None, Tab::Plan);
                // A replay would hide the plan.
                if self.focus.selection.take_if(|selection| matches!(selection, Selection::Packet(_))).is_some() {
                    self.view.fit_next_frame();
                }
            }
            JobEvent::Added(notes) => {
                self.prompt =
                    self.prompt.take().or((!notes.is_empty()).then_some(Prompt::Warned("Added, with a note", notes)))
            }
            JobEvent::Calibrated => self.focus.tab = Tab::Calibration,
            JobEvent::Exported(Files { notice, warnings, report }) => {
                self.scenes.is_unsaved &= report.is_none();
                self.report = report.or(self.report.take());
                self.notify(notice);
                self.prompt = self
                    .prompt
                    .take()
                    .or((!warnings.is_empty()).then_some(Prompt::Warned("Exported, with a warning", warnings)));
            }
            JobEvent::Fits(study) => {
                let dropped =
                    own.alternatives.iter().filter(|old| study.alternatives.iter().all(|new| new.name != old.name));
                let notes: Vec<String> = dropped.map(|old| format!("The alternative “{}” was of places on the last map, and is left out. Undo brings both back.", old.name)).collect();
                self.prompt =
                    self.prompt.take().or((!notes.is_empty()).then_some(Prompt::Warned("Opened, with a note", notes)));
                self.document.study = study;
            }
            JobEvent::Failed(JobKind::Try, study, error) if GisDialog::mends(&error) => {
                self.prompt = Some(Prompt::Gis(GisDialog { study, sites: None, fault: Some(error) }.into()));
            }
            // Without an area, a region that is too large could never be opened here.
            JobEvent::Failed(JobKind::Try, tried, error)
                if error.asks_for(Remedy::CutArea)
                    || tried.map == own.map && tried.area != own.area && tried.boundary.is_none() =>
            {
                self.prompt = Some(Prompt::Area(AreaDialog::new(tried, None, Some(wording::error(&error))).into()));
            }
            JobEvent::Failed(_, _, error) => self.error = Some(wording::error(&error)),
        }
    }

    fn show_run(&mut self) {
        let Some(run) = self.scenes.run.clone() else { return };
        let focus = &mut self.focus;
        (self.report, focus.baseline, focus.alternative) =
            (None, None, run.decision.as_ref().map_or(0, |own| own.recommended));
        focus.tab = match focus.tab {
            Tab::Services if !run.results_of(focus.alternative).services.is_empty() && run.decision.is_none() => {
                Tab::Services
            }
            _ if run.decision.is_some() => Tab::Alternatives,
            _ => Tab::Compare,
        };
        if let Origin::Run { resumed: resumed @ 1.., .. } = run.origin {
            self.notify(format!("Went on from {} that had finished before", counted(resumed as u64, "run")));
        }
    }

    pub(super) fn ask(&mut self, purpose: Purpose) {
        let stem = self.document.study.title().replace(|letter: char| !letter.is_alphanumeric(), "-").to_lowercase();
        let ending = purpose.endings().first().unwrap_or(&"ron");
        let name = format!("{stem}.{ending}");
        let beside_recent = self.home.preferences.recent.first().map(|file| file.with_file_name(&name));
        let missing = self.document.study.missing_files().into_iter().next().filter(|_| purpose == Purpose::Relink);
        let near = missing
            .map(|(_, file)| file)
            .or(self.document.path.as_ref().map(|path| path.with_extension(ending)))
            .or(beside_recent)
            .unwrap_or(name.into());
        self.dialog.get_or_insert_with(|| PathDialog::open(purpose, &near));
    }

    pub(super) fn take_path(&mut self, context: &Context, purpose: Purpose, path: PathBuf) {
        match (purpose, &mut self.import) {
            (Purpose::SaveAs, _) => self.save(context, &path),
            (Purpose::Export, _) => {
                self.scenes.exporting = Some(exporting::report(&self.scenes, &self.document.study, path));
                self.notify("Exporting…".to_owned());
            }
            (Purpose::Reference, _) if self.scenes.exporting.is_some() => {
                self.error = Some("Wait for the export to end, and then add the layer.".to_owned())
            }
            (Purpose::Reference, _) => {
                let (study, Some(loaded)) = (self.document.study.clone(), self.scenes.loaded_map()) else { return };
                let (options, product) =
                    (study.gis.clone(), |(own, notes): (Reference, _)| Some(Product::Reference(own.into(), notes)));
                self.scenes.exporting = Some(Job::spawn(JobKind::Export, study, move |_| {
                    Reference::open(&path, &loaded, &options).map(product)
                }));
            }
            (Purpose::Picture, _) => self.view.picture_for = Some(path),
            (Purpose::ExportUnits, _) => {
                match streetlink_report::export_units(&self.document.study.roadside.units, &path) {
                    Ok(()) => self.notify(format!("Exported {}", path.display())),
                    Err(error) => self.error = Some(wording::error(&error)),
                }
            }
            (Purpose::Units | Purpose::Costs | Purpose::Candidates | Purpose::Senders, _) => {
                self.import_sites(purpose, path)
            }
            (Purpose::Logs, _) => self.side.drive_test.add_logs(path),
            (Purpose::Track, _) => self.side.drive_test.trace = Some(path),
            (Purpose::CalibrationReport, _) => {
                let export = |own: &Calibrated| streetlink_report::export_calibration(&own.calibration, &path);
                match self.scenes.calibrated.as_deref().map(export) {
                    Some(Err(error)) => self.error = Some(wording::error(&error)),
                    _ => self.notify(format!("Exported {}", path.display())),
                }
            }
            (Purpose::Relink, _) => {
                if let Some((_, missing)) = self.document.study.missing_files().first() {
                    self.relink(missing, &path);
                }
            }
            (Purpose::Network, Some(import)) => import.set_network(path),
            (Purpose::Flows | Purpose::Counts | Purpose::Boundary, _) => {
                match self.document.study.clone().with_file(&path, role_for(purpose)) {
                    Ok(study) => self.execute(context, Command::Try(study.into())),
                    Err(error) => self.error = Some(wording::error(&error)),
                }
            }
            _ => {
                let meant = [(Purpose::Map, Role::Map), (Purpose::Trace, Role::Trace)]
                    .into_iter()
                    .find(|(other, _)| *other == purpose);
                self.open(context, vec![path], meant.map(|(_, role)| role));
            }
        }
    }

    /// Stored results that lacked the file get it too.
    fn relink(&mut self, missing: &Path, found: &Path) {
        self.document.study.relink(missing, found);
        let mut work = self.scenes.work();
        if work.studies_mut().any(|study| !study.missing_files().is_empty()) {
            work.studies_mut().for_each(|study| study.relink(missing, found));
            self.scenes.requested.get_or_insert_with(|| restoring::work(self.document.study.clone(), work));
        }
    }

    fn open(&mut self, context: &Context, files: Vec<PathBuf>, meant: Option<Role>) {
        if let Err(error) = self.try_open(context, files, meant) {
            self.error = Some(wording::error(&error));
        }
    }

    /// A trace goes through the preview. Whatever else is opened during a preview goes with its trace. A list of
    /// points is one of roadside units, unless it is `meant` as something else.
    fn try_open(&mut self, context: &Context, files: Vec<PathBuf>, meant: Option<Role>) -> Result<(), InputError> {
        let role = |file: &Path| {
            Role::of(file).map(|role| meant.filter(|_| matches!(role, Role::Units | Role::Counts)).unwrap_or(role))
        };
        let mut files =
            files.into_iter().map(|file| Ok((role(&file)?, file))).collect::<Result<Vec<_>, InputError>>()?;
        files.sort();
        if let Some([(_, one), (_, other)]) =
            files.array_windows().find(|[one, other]| one.0 == other.0 && one.0 != Role::Terrain)
        {
            let problem = format!("it is of the same kind as {}, and a study has room for one", one.display());
            return Err(InputError::new(
                other.display(),
                problem,
                "Open one of them, or for a fleet of GPS files their folder",
            ));
        }
        let has = |roles: &[Role]| files.iter().any(|(role, _)| roles.contains(role));
        if let Some((Role::Results, file)) = files.first() {
            let results = read_results(file)?;
            self.leave(context, Departure::ToResults(Document::new(results.study(file)?, None).into(), results.into()));
        } else if let Some((Role::Study, file)) = files.first() {
            let path = file.is_file().then(|| std::path::absolute(file).ok()).flatten();
            let document = Document::new(Study::open(file)?.with_whole_paths(), path);
            self.leave(context, Departure::To(document.into()));
        } else if let [(Role::Units, file)] = &files[..] {
            self.import_sites(Purpose::Units, file.clone());
        } else if let Some(import) = self.import.as_mut().filter(|_| !has(&[Role::Trace, Role::Scenario])) {
            for (role, file) in &files {
                if *role == Role::Map {
                    import.move_to(MapSource::File(file.clone()))
                } else {
                    import.add(file, *role)?
                }
            }
        } else if self.scenes.is_at_long_work() && !files.is_empty() {
            self.error = Some(BUSY.to_owned());
            return Ok(());
        } else if let [(_, file)] = &files[..]
            && let Some((_, missing)) =
                self.document.study.missing_files().iter().find(|(_, missing)| missing.file_name() == file.file_name())
        {
            self.relink(missing, file);
        } else if !files.is_empty() {
            let base = self.import.as_ref().map_or(&self.document.study, Import::study).clone();
            let study = files.iter().try_fold(base, |study, (role, file)| study.with_file(file, *role))?;
            // The file may have changed since it was last opened.
            let loaded = self.scenes.loaded_map().filter(|_| !has(&[Role::Map, Role::Scenario, Role::Buildings]));
            if has(&[Role::Trace, Role::Scenario]) {
                self.import = Some(Import::new(study, loaded));
            } else {
                self.scenes.try_out(study, loaded);
            }
        }
        files.iter().for_each(|(_, file)| self.home.remember(file));
        Ok(())
    }
}

fn role_for(purpose: Purpose) -> Role {
    match purpose {
        Purpose::Counts => Role::Counts,
        Purpose::Boundary => Role::Boundary,
        _ => Role::Flows,
    }
}
