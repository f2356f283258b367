//! Shows whatever is open over the window, and acts on its answer.

use egui::{Context, Label, Ui};

use super::Workbench;
use super::prompt::{Departure, Prompt};
use crate::gui::area_dialog::AreaDialog;
use crate::gui::command::Command;
use crate::gui::dialogs::{Answer, Purpose, question_ui};
use crate::gui::focus::Selection;
use crate::gui::import::ImportAction;
use crate::gui::question::Tab;
use crate::gui::{start, theme, wording};

impl Workbench {
    /// One at a time, apart from the preview, which the others open over.
    pub(super) fn prompts_ui(&mut self, context: &Context) {
        self.preview_ui(context);
        if let Some(message) = &self.error {
            let body_ui = |ui: &mut Ui| _ = ui.add(Label::new(message).selectable(true));
            if question_ui(context, "That did not work", body_ui, &[("Close", ())]).is_some() {
                (self.error, self.after_saving) = (None, None);
            }
        } else if let Some(mut dialog) = self.dialog.take() {
            match dialog.answer_ui(context) {
                Answer::Pending => self.dialog = Some(dialog),
                Answer::Cancelled => self.after_saving = None,
                Answer::Chosen(paths) if dialog.purpose == Purpose::Terrain => {
                    self.execute(context, Command::Open(paths))
                }
                Answer::Chosen(paths) => {
                    paths.into_iter().for_each(|path| self.take_path(context, dialog.purpose, path))
                }
            }
        } else if let Some(prompt) = self.prompt.take() {
            self.prompt = self.prompt_ui(context, prompt).or(self.prompt.take());
        }
    }

    /// Gives the prompt back while it is open.
    fn prompt_ui(&mut self, context: &Context, mut prompt: Prompt) -> Option<Prompt> {
        match prompt {
            Prompt::Start => {
                let Some(command) = start::start_ui(context, &self.home.preferences.recent) else {
                    return Some(prompt);
                };
                self.execute(context, command?);
            }
            Prompt::Leave(departure) => {
                let Some(answer) = self.leaving_ui(context, matches!(departure, Departure::ToMap(_))) else {
                    return Some(Prompt::Leave(departure));
                };
                if answer? {
                    self.after_saving = Some(departure);
                    self.execute(context, Command::Save);
                } else {
                    self.depart(context, departure);
                }
            }
            Prompt::Recover(lock, document) => {
                let text = format!("Streetlink stopped while {} had changes that were not saved.", document.name());
                let answers = [("Recover", Some(true)), ("Discard", Some(false)), ("Ask next time", None)];
                let Some(answer) = question_ui(context, "Recover unsaved work?", |ui| _ = ui.label(text), &answers)
                else {
                    return Some(Prompt::Recover(lock, document));
                };
                if answer? {
                    self.depart(context, Departure::To(document, Default::default()));
                    self.recovery.adopt(lock);
                } else {
                    lock.discard();
                }
            }
            Prompt::Relink => {
                let (role, file) = self.document.study.missing_files().into_iter().next()?;
                let body_ui = |ui: &mut Ui| {
                    ui.label(format!("The study's {role} is no longer at"));
                    ui.add(Label::new(file.to_string_lossy()).selectable(true));
                    theme::note_ui(ui, "Other files that have moved with it are found too.");
                };
                match question_ui(context, "A file has moved", body_ui, &[("Find it…", true), ("Later", false)]) {
                    Some(false) => return None,
                    Some(true) => self.ask(Purpose::Relink),
                    None => {}
                }
                return Some(prompt);
            }
            Prompt::Area(ref mut dialog) => match (dialog.answer_ui(context), &mut self.import) {
                (None, _) => return Some(prompt),
                (Some(Some(study)), Some(import)) => *import.study_mut() = import.study().clone().with_area(study.area),
                (Some(Some(study)), None) => self.execute(context, Command::Try(study.into())),
                (Some(None), _) => {}
            },
            Prompt::Gis(mut dialog) => match dialog.answer_ui(context) {
                None => return Some(Prompt::Gis(dialog)),
                Some(true) if let Some((purpose, file)) = dialog.sites.take() => {
                    self.document.study.gis = dialog.study.gis;
                    self.import_sites(purpose, file);
                }
                Some(true) => self.execute(context, Command::Try(dialog.study.into())),
                Some(false) => {}
            },
            Prompt::Tiles(ref mut settings) => match settings.answer_ui(context) {
                None => return Some(prompt),
                Some(true) => self.home.preferences.tiles = settings.clone(),
                Some(false) => {}
            },
            Prompt::Warned(title, ref warnings) => {
                let body_ui = |ui: &mut Ui| wording::warnings_ui(ui, warnings);
                return question_ui(context, title, body_ui, &[("Close", ())]).is_none().then_some(prompt);
            }
            Prompt::Search(ref mut search) => {
                let scene = self.scenes.shown.as_ref().filter(|scene| scene.loaded.basemap.id == search.basemap)?;
                let Some(found) = search.answer_ui(context, scene.map()) else { return Some(prompt) };
                let found = found?;
                found.show(&mut self.focus, scene);
                if !matches!(found.selection, Selection::Spot(_)) {
                    self.focus.open(Tab::Details);
                }
            }
            Prompt::Help(ref mut help) => return help.help_ui(context).then_some(prompt),
        }
        None
    }

    /// Gives whether to save before leaving, or `None` within that to stay.
    fn leaving_ui(&self, context: &Context, is_for_a_map: bool) -> Option<Option<bool>> {
        let what = if self.whole().is_unsaved() || self.document.is_unsaved() { "changes" } else { "results" };
        let sentences = [
            (is_for_a_map, "Another map starts a fresh study.".to_owned()),
            (self.is_unsaved(), format!("{} has {what} that are not saved.", self.whole().name())),
            (self.scenes.is_at_long_work(), "A run or a plan is under way, and would be stopped.".to_owned()),
        ];
        let body_ui =
            |ui: &mut Ui| sentences.iter().filter(|(holds, _)| *holds).for_each(|(_, text)| _ = ui.label(text));
        if self.is_unsaved() {
            let answers = [("Save", Some(true)), ("Discard changes", Some(false)), ("Cancel", None)];
            question_ui(context, "Save the study?", body_ui, &answers)
        } else {
            question_ui(context, "Leave this study?", body_ui, &[("Stop it and leave", Some(false)), ("Stay", None)])
        }
    }

    fn preview_ui(&mut self, context: &Context) {
        let Some(import) = &mut self.import else { return };
        match import.import_ui(context) {
            Some(ImportAction::Ask(purpose)) => self.ask(purpose),
            Some(ImportAction::ChooseArea) => {
                self.prompt = Some(Prompt::Area(AreaDialog::new(import.study().clone(), import.extent(), None).into()));
            }
            Some(ImportAction::Use) => {
                self.scenes.try_out(import.study().clone(), import.loaded_map());
                self.import = None;
            }
            Some(ImportAction::Cancel) => (self.import, self.fresh_map) = (None, None),
            None => {}
        }
    }
}
