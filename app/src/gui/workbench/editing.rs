//! Editing one alternative. It stands in for the study meanwhile, so that every panel and tool works on it.

use egui::{RichText, Ui};
use streetlink_study::{Alternative, Study};

use super::Workbench;
use crate::gui::command::Command;
use crate::gui::document::Document;
use crate::gui::question::Tab;
use crate::gui::scene::THE_STUDY;
use crate::gui::{theme, wording};

const SHARED: &str =
    "Every alternative has the map, the area and the seeds of the study. Undo that change, or cancel the editing.";

pub(super) struct Editing {
    /// The study whose alternative it is.
    pub(super) whole: Document,
    index: usize,
    pub(super) is_planned: bool,
}

impl Workbench {
    /// The document that is saved, also while one of its alternatives is edited.
    pub(super) fn whole(&self) -> &Document {
        self.editing.as_ref().map_or(&self.document, |editing| &editing.whole)
    }

    /// An index beyond the last is a new one.
    pub(super) fn edit_alternative(&mut self, index: usize) {
        let all = &self.document.study.alternatives;
        let name = (1..)
            .map(|number| format!("Alternative {number}"))
            .find(|name| all.iter().all(|other| other.name != *name));
        let alternative =
            all.get(index).cloned().unwrap_or(Alternative { name: name.unwrap_or_default(), ..Alternative::default() });
        let is_planned = alternative.plan.is_some();
        match alternative.applied(&self.document.study, THE_STUDY) {
            Ok(study) => {
                let whole = std::mem::replace(&mut self.document, Document::new(study, None));
                (self.editing, self.shows_study, self.focus.selection) =
                    (Some(Editing { whole, index, is_planned }), true, None);
            }
            Err(error) => self.error = Some(wording::error(&error)),
        }
    }

    /// Says whether the whole study is back. It is not if the changes are to be kept and cannot be.
    pub(super) fn finish_alternative(&mut self, is_kept: bool) -> bool {
        let Some(mut editing) = self.editing.take() else { return true };
        let (base, changed) = (&mut editing.whole.study, &self.document.study);
        if is_kept
            && !(base.has_streets_of(changed) && (base.seeds, &base.buildings) == (changed.seeds, &changed.buildings))
        {
            (self.editing, self.error) = (Some(editing), Some(SHARED.to_owned()));
            return false;
        }
        let is_taken = |(other, index): (&Alternative, usize)| index != editing.index && other.name == changed.name;
        let is_misnamed = base.alternatives.get(editing.index).is_some_and(|old| {
            let is_changed = old.plan.is_some() != editing.is_planned
                || old.applied(base, THE_STUDY).is_ok_and(|own| own != *changed);
            old.is_combination() && old.name == changed.name && is_changed
        });
        if is_kept && (is_misnamed || changed.name.trim().is_empty() || base.alternatives.iter().zip(0..).any(is_taken))
        {
            (self.editing, self.error) =
                (Some(editing), Some("Give the alternative a name of its own, which says what it is now.".to_owned()));
            self.focus.open(Tab::Alternatives);
            return false;
        }
        let is_untouched = |old: &&Alternative| {
            old.plan.is_some() == editing.is_planned && old.applied(base, THE_STUDY).is_ok_and(|own| own == *changed)
        };
        let alternative = base.alternatives.get(editing.index).filter(is_untouched).cloned();
        let alternative = alternative.unwrap_or_else(|| Alternative::between(base, changed, editing.is_planned));
        let is_same = |own: Study| own.without_plan() == changed.without_plan();
        let is_whole = !is_kept || alternative.applied(base, THE_STUDY).is_ok_and(is_same);
        match base.alternatives.get_mut(editing.index) {
            _ if !is_kept => {}
            Some(own) => *own = alternative,
            None => base.alternatives.push(alternative),
        }
        (self.document, self.focus.selection) = (editing.whole, None);
        if !is_whole {
            self.error = Some("The alternative is kept without some of the changes: it cannot take away what the study has, such as its hazard warning or its prices.".to_owned());
        }
        true
    }
}

pub(super) fn banner_ui(ui: &mut Ui, name: &str, commands: &mut Vec<Command>) {
    ui.horizontal(|ui| {
        commands.extend(
            ui.add(theme::main_button("Keep the alternative")).clicked().then_some(Command::FinishAlternative(true)),
        );
        commands.extend(ui.button("Cancel the editing").clicked().then_some(Command::FinishAlternative(false)));
        let text =
            format!("You are editing the alternative “{name}”. Change anything but the map, the area and the seeds.");
        ui.add(egui::Label::new(RichText::new(text).strong()).truncate());
    });
}
