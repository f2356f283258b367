//! Asks for a path, and puts the file to its use.

use std::path::{Path, PathBuf};

use egui::Context;
use streetlink_mapdata::InputError;
use streetlink_study::store::read_results;
use streetlink_study::{MapSource, Role, Study};

use super::prompt::Departure;
use super::{BUSY, Workbench};
use crate::gui::command::Command;
use crate::gui::dialogs::{PathDialog, Purpose};
use crate::gui::document::Document;
use crate::gui::import::Import;
use crate::gui::jobs::job::{Job, JobKind, Product};
use crate::gui::jobs::{exporting, restoring};
use crate::gui::question::Tab;
use crate::gui::reference::Reference;
use crate::gui::scene::Calibrated;
use crate::gui::wording;

impl Workbench {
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

    /// Whether it is neither the study's own map, nor a file that the study misses.
    fn is_another_map(&self, file: &Path) -> bool {
        let study = &self.document.study;
        study.map != MapSource::File(file.to_owned())
            && study.missing_files().iter().all(|(_, missing)| missing.file_name() != file.file_name())
    }

    pub(super) fn open(&mut self, context: &Context, files: Vec<PathBuf>, meant: Option<Role>) {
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
            self.leave(context, Departure::To(document.into(), Tab::default()));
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
        } else if files
            .iter()
            .any(|(role, file)| matches!(role, Role::Map | Role::Scenario) && self.is_another_map(file))
        {
            let study = files.iter().try_fold(Study::new(), |study, (role, file)| study.with_file(file, *role))?;
            self.leave(context, Departure::ToMap(study.into()));
        } else if self.scenes.is_at_long_work() && !files.is_empty() {
            self.error = Some(BUSY.to_owned());
            return Ok(());
        } else if let [(_, file)] = &files[..]
            && let Some((_, missing)) =
                self.document.study.missing_files().iter().find(|(_, missing)| missing.file_name() == file.file_name())
        {
            self.relink(missing, file);
        } else if !files.is_empty() {
            self.fresh_map.take_if(|_| self.import.is_none());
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
