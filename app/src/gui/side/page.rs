//! What every page has in common: its answer first, then its settings, and then the figures that bear the answer out.

use egui::{CollapsingHeader, Ui};
use streetlink_study::Study;

use crate::gui::command::Command;
use crate::gui::jobs::scenes::Scenes;
use crate::gui::scene::Scene;
use crate::gui::{form, theme};

/// It delivers the most in the towns that were tried, and is quick to simulate.
const QUICK_PROTOCOL: &str = "pbr-dv";
const QUICK_S: f64 = 10.0;

pub(super) struct Page<'a> {
    pub(super) study: &'a mut Study,
    pub(super) scenes: &'a Scenes,
    /// That of the map, or else the run.
    pub(super) shown: &'a Scene,
    pub(super) commands: &'a mut Vec<Command>,
}

impl Page<'_> {
    /// The first sentence of the `answer` is the headline. Until there is one, `purpose` stands in for it and the settings lie
    /// open. Afterwards they are folded under `title`.
    pub(super) fn answer_ui(
        &mut self,
        ui: &mut Ui,
        answer: &[String],
        [purpose, title]: [&str; 2],
        settings_ui: impl FnOnce(&mut Ui, &mut Self),
    ) {
        theme::headline_ui(ui, answer.first().map_or(purpose, String::as_str));
        answer.iter().skip(1).for_each(|sentence| _ = ui.label(sentence));
        let compact_ui = |ui: &mut Ui| {
            form::compact(ui);
            settings_ui(ui, self);
        };
        if answer.is_empty() {
            ui.scope(compact_ui);
        } else {
            CollapsingHeader::new(title).show_unindented(ui, compact_ui);
        }
    }

    /// For a page that runs the study several times over. It offers to keep one protocol and a short duration, which can be undone.
    pub(super) fn quicker_ui(&mut self, ui: &mut Ui) {
        let study = &mut *self.study;
        let kept = study.protocols.iter().find(|own| own.name() == QUICK_PROTOCOL).or(study.protocols.first()).cloned();
        let Some(kept) = kept.filter(|_| study.protocols.len() > 1 || study.duration_s > QUICK_S) else { return };
        let duration_s = study.duration_s.min(QUICK_S);
        let link = ui.link(format!("Make it quicker: only {}, for {duration_s} s", kept.title()));
        if link
            .on_hover_text("Otherwise every protocol runs in each case. The intervals get wider. Ctrl+Z undoes it.")
            .clicked()
        {
            (study.protocols, study.duration_s) = (vec![kept], duration_s);
        }
    }

    /// A button that runs the study, under a name that says what this page gets from that.
    pub(super) fn run_ui(&mut self, ui: &mut Ui, label: &str, is_ready: bool) {
        ui.add_space(4.0);
        let is_free = self.scenes.requested.is_none() && !form::has_fault(ui);
        let button = if is_ready && is_free { theme::main_button(label) } else { egui::Button::new(label) };
        let button = ui.add_enabled(is_ready && is_free, button);
        self.commands.extend(button.clicked().then_some(Command::Run));
    }
}
