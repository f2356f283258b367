//! Saves a study with its results, and leaves it for another.

use std::path::Path;

use egui::{Context, ViewportCommand};
use streetlink_study::Work;

use super::Workbench;
use super::prompt::{Departure, Prompt};
use crate::gui::focus::Focus;
use crate::gui::jobs::restoring;
use crate::gui::jobs::scenes::Scenes;
use crate::gui::wording;

impl Workbench {
    pub(super) fn is_unsaved(&self) -> bool {
        self.document.is_unsaved() || self.whole().is_unsaved() || self.scenes.has_unsaved_results()
    }

    pub(super) fn leave(&mut self, context: &Context, departure: Departure) {
        if self.is_unsaved() { self.prompt = Some(Prompt::Unsaved(departure)) } else { self.depart(context, departure) }
    }

    pub(super) fn depart(&mut self, context: &Context, departure: Departure) {
        self.recovery.clear();
        match departure {
            Departure::To(document) => {
                self.prompt = (!document.study.missing_files().is_empty()).then_some(Prompt::Relink);
                (self.document, self.editing, self.scenes, self.focus) =
                    (*document, None, Scenes::default(), Focus::default());
                (self.import, self.report, self.notice, self.shows_study) = (None, None, None, true);
                self.side.drive_test = Default::default();
                let file = self.document.path.clone().filter(|file| Work::lies_beside(file));
                self.scenes.requested = file.map(|file| restoring::saved_work(self.document.study.clone(), file));
            }
            Departure::ToResults(document, results) => {
                self.depart(context, Departure::To(document));
                let study = self.document.study.clone();
                self.scenes.requested =
                    Some(restoring::work(study.clone(), Work { run: Some((study, *results)), plan: None }));
            }
            Departure::Quit => {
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
