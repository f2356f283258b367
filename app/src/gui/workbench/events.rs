//! What happens when a job ends.

use streetlink_mapdata::Remedy;
use streetlink_report::format::counted;

use super::Workbench;
use super::prompt::Prompt;
use crate::gui::area_dialog::AreaDialog;
use crate::gui::document::Document;
use crate::gui::focus::Selection;
use crate::gui::gis_dialog::GisDialog;
use crate::gui::jobs::job::{Files, JobKind};
use crate::gui::jobs::scenes::JobEvent;
use crate::gui::question::Tab;
use crate::gui::scene::Origin;
use crate::gui::wording;

impl Workbench {
    /// A run or a trial that fails leaves the study and the map as they were.
    pub(super) fn handle_event(&mut self, event: JobEvent) {
        let own = &self.document.study;
        match event {
            JobEvent::Ran => self.show_run(),
            JobEvent::Restored(errors) => {
                self.show_run();
                let run = self.scenes.run.as_ref();
                let own = [
                    run.and_then(|run| Tab::of(&run.study)),
                    self.scenes.planned.as_ref().map(|_| Tab::Plan),
                    run.filter(|run| !run.results.protocols.is_empty()).map(|_| Tab::Protocols),
                ];
                own.into_iter().flatten().take(1).for_each(|tab| self.focus.open(tab));
                let errors: Vec<String> = errors.iter().map(wording::error).collect();
                self.prompt = self
                    .prompt
                    .take()
                    .or((!errors.is_empty()).then_some(Prompt::Warned("Opened, without all its results", errors)));
            }
            JobEvent::Planned => {
                self.report = None;
                if matches!(self.focus.selection, Some(Selection::Packet(_))) {
                    self.view.fit_next_frame();
                }
                self.focus.open(Tab::Plan);
            }
            JobEvent::Added(notes) => {
                self.prompt =
                    self.prompt.take().or((!notes.is_empty()).then_some(Prompt::Warned("Added, with a note", notes)))
            }
            JobEvent::Calibrated => self.focus.open(Tab::Calibration),
            JobEvent::Exported(Files { notice, warnings, report }) => {
                self.scenes.is_unsaved &= report.is_none();
                report.iter().for_each(|_| self.focus.open(Tab::Report));
                self.report = report.or(self.report.take());
                self.notify(notice);
                self.prompt = self
                    .prompt
                    .take()
                    .or((!warnings.is_empty()).then_some(Prompt::Warned("Exported, with a warning", warnings)));
            }
            JobEvent::Fits(study) if self.fresh_map.as_ref() == Some(&study.map) => {
                self.take_document(Document::new(study, None));
                self.scenes.forget_results();
                self.focus.open(Tab::Streets);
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
        if let Origin::Run { resumed: resumed @ 1.., .. } = run.origin {
            self.notify(format!("Went on from {} that had finished before", counted(resumed as u64, "run")));
        }
    }
}
