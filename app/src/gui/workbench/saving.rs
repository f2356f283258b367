//! Saves a study with its results, and leaves it for another.

use std::path::Path;

use egui::{Context, ViewportCommand};
use streetlink_study::Work;

use super::Workbench;
use super::prompt::{Departure, Prompt};
use crate::gui::document::Document;
use crate::gui::focus::Focus;
use crate::gui::import::Import;
use crate::gui::jobs::restoring;
use crate::gui::jobs::scenes::Scenes;
use crate::gui::question::Tab;
use crate::gui::wording;

impl Workbench {
    pub(super) fn is_unsaved(&self) -> bool {
        self.document.is_unsaved() || self.whole().is_unsaved() || self.scenes.has_unsaved_results()
    }

    pub(super) fn leave(&mut self, context: &Context, departure: Departure) {
        if self.is_unsaved() || self.scenes.is_at_long_work() {
            self.prompt = Some(Prompt::Leave(departure))
        } else {
            self.depart(context, departure)
        }
    }

    /// Puts another document in the place of the present one, without any of its results.
    pub(super) fn take_document(&mut self, document: Document) {
        self.recovery.clear();
        (self.document, self.editing, self.fresh_map) = (document, None, None);
        (self.import, self.report, self.notice, self.shows_study) = (None, None, None, true);
        self.side = Default::default();
    }

    pub(super) fn depart(&mut self, context: &Context, departure: Departure) {
        match departure {
            Departure::ToMap(study) => {
                (self.fresh_map, self.scenes.requested) = (Some(study.map.clone()), None);
                if study.trace_file().is_some() {
                    self.import = Some(Import::new(*study, None));
                } else {
                    self.scenes.try_out(*study, None);
                }
            }
            Departure::To(document, tab) => {
                self.prompt = (!document.study.missing_files().is_empty()).then_some(Prompt::Relink);
                self.take_document(*document);
                (self.scenes, self.focus) = (Scenes::default(), Focus::default());
                self.focus.open(tab);
                let file = self.document.path.clone().filter(|file| Work::lies_beside(file));
                self.scenes.requested = file.map(|file| restoring::saved_work(self.document.study.clone(), file));
            }
            Departure::ToResults(document, results) => {
                self.depart(context, Departure::To(document, Tab::default()));
                let study = self.document.study.clone();
                self.scenes.requested =
                    Some(restoring::work(study.clone(), Work { run: Some((study, *results)), plan: None }));
            }
            Departure::Quit => {
                self.recovery.clear();
                self.is_closing = true;
                context.send_viewport_cmd(ViewportCommand::Close);
            }
        }
    }

    pub(super) fn save(&mut self, context: &Context, path: &Path) {
        let departure = self.after_saving.take();
        let outcome = self.document.study.save(path).and_then(|backup| {
            (self.document.path, self.document.saved) =
                (std::path::absolute(path).ok(), Some(self.document.study.clone()));
            self.home.remember(path);
            self.scenes.work().save(path).map(|()| backup)
        });
        match outcome {
            Ok(backup) => {
                self.scenes.is_unsaved = false;
                let with = if self.scenes.has_results() { " with its results" } else { "" };
                let kept = backup.map(|file| format!(". The version with your comments is kept as {}", file.display()));
                self.notify(format!("Saved {}{with}{}", path.display(), kept.unwrap_or_default()));
                let _ = self.home.store();
                departure.into_iter().for_each(|departure| self.depart(context, departure));
            }
            Err(error) => self.error = Some(wording::error(&error)),
        }
    }
}
