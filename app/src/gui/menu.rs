//! The menu bar, and the keys that stand for its items.

use egui::{Align, Button, Context, Key, KeyboardShortcut, Layout, MenuBar, Modifiers, RichText, Ui};
use streetlink_resources::ALL_STUDIES;
use streetlink_study::Study;

use super::command::Command;
use super::dialogs::Purpose;
use super::document::Document;
use super::home::Preferences;
use super::question::Tab;
use super::theme;

type Item = (&'static str, Modifiers, Key, fn() -> Command);

const WITH_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);
const NEW: Item = ("New study", Modifiers::COMMAND, Key::N, || Command::New);
const OPEN: Item = ("Open…", Modifiers::COMMAND, Key::O, || Command::Ask(Purpose::Study));
const SAVE: Item = ("Save", Modifiers::COMMAND, Key::S, || Command::Save);
const SAVE_AS: Item = ("Save as…", WITH_SHIFT, Key::S, || Command::Ask(Purpose::SaveAs));
const EXPORT: Item = ("Export report…", Modifiers::COMMAND, Key::E, || Command::Ask(Purpose::Export));
const QUIT: Item = ("Quit", Modifiers::COMMAND, Key::Q, || Command::Quit);
const UNDO: Item = ("Undo", Modifiers::COMMAND, Key::Z, || Command::Undo);
const REDO: Item = ("Redo", WITH_SHIFT, Key::Z, || Command::Redo);
const FIND: Item = ("Find on the map…", Modifiers::COMMAND, Key::F, || Command::Find);
const RUN: Item = ("Run the study", Modifiers::NONE, Key::F5, || Command::Run);
const HELP: Item = ("What the words mean", Modifiers::NONE, Key::F1, || Command::Help);

/// Call this before any text field is shown, so that undoing is of the study and not of that field.
pub(super) fn pressed(context: &Context) -> Option<Command> {
    // A shortcut also matches with Shift, so those that need it come first.
    let items =
        [SAVE_AS, REDO, ("", Modifiers::COMMAND, Key::Y, REDO.3), NEW, OPEN, SAVE, EXPORT, QUIT, UNDO, FIND, RUN, HELP];
    let is_pressed = |&(_, modifiers, key, _): &Item| context.input_mut(|input| input.consume_key(modifiers, key));
    items.into_iter().find(is_pressed).map(|(.., command)| command())
}

pub(super) struct Menu<'a> {
    pub(super) document: &'a Document,
    pub(super) preferences: &'a mut Preferences,
    pub(super) shows_study: &'a mut bool,
    pub(super) has_results: bool,
    /// What was last saved or exported, or else the name of the study.
    pub(super) notice: &'a str,
    pub(super) commands: &'a mut Vec<Command>,
}

impl Menu<'_> {
    pub(super) fn menu_ui(&mut self, ui: &mut Ui) {
        MenuBar::new().ui(ui, |ui| {
            ui.spacing_mut().button_padding.x = 7.0;
            ui.spacing_mut().item_spacing.x = 2.0;
            ui.menu_button("File", |ui| self.file_ui(ui));
            ui.menu_button("Edit", |ui| {
                self.item_ui(ui, UNDO, self.document.can_undo());
                self.item_ui(ui, REDO, self.document.can_redo());
                ui.separator();
                self.item_ui(ui, FIND, true);
                self.item_ui(ui, RUN, true);
            });
            ui.menu_button("View", |ui| self.view_ui(ui));
            ui.menu_button("Help", |ui| {
                self.item_ui(ui, HELP, true);
                self.commands.extend(ui.button("Start screen").clicked().then_some(Command::StartScreen));
            });
            ui.add_space(14.0);
            if !*self.shows_study && ui.link("Show the place, the traffic and the radio").clicked() {
                *self.shows_study = true;
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let text = RichText::new(self.notice).small().color(theme::colours(ui).muted);
                ui.add(egui::Label::new(text).truncate());
            });
        });
    }

    fn item_ui(&mut self, ui: &mut Ui, (label, modifiers, key, command): Item, is_enabled: bool) {
        let keys = ui.format_shortcut(&KeyboardShortcut::new(modifiers, key));
        self.commands
            .extend(ui.add_enabled(is_enabled, Button::new(label).shortcut_text(keys)).clicked().then(command));
    }

    fn file_ui(&mut self, ui: &mut Ui) {
        ui.set_min_width(220.0);
        self.item_ui(ui, NEW, true);
        self.item_ui(ui, OPEN, true);
        ui.add_enabled_ui(!self.preferences.recent.is_empty(), |ui| {
            ui.menu_button("Open recent", |ui| {
                for file in &self.preferences.recent {
                    let button = ui.button(file.file_name().unwrap_or_default().to_string_lossy());
                    let is_chosen = button.on_hover_text(file.to_string_lossy()).clicked();
                    self.commands.extend(is_chosen.then(|| Command::Open(vec![file.clone()])));
                }
            });
        });
        ui.menu_button("Open sample", |ui| {
            for study in ALL_STUDIES.iter().filter_map(|(name, _)| Study::bundled(name)?.ok()) {
                let tab = Tab::of(&study).unwrap_or_default();
                self.commands.extend(ui.button(study.title()).clicked().then(|| Command::Sample(study.into(), tab)));
            }
        });
        self.commands.extend(ui.button("Reading GIS files…").clicked().then_some(Command::TypeGisOptions));
        ui.separator();
        self.item_ui(ui, SAVE, true);
        self.item_ui(ui, SAVE_AS, true);
        self.item_ui(ui, EXPORT, self.has_results);
        self.commands.extend(ui.button("Export the map view…").clicked().then_some(Command::Ask(Purpose::Picture)));
        ui.separator();
        self.item_ui(ui, QUIT, true);
    }

    fn view_ui(&mut self, ui: &mut Ui) {
        ui.checkbox(self.shows_study, "Place, traffic and radio");
        ui.separator();
        for (is_dark, label) in
            [(None, "Theme of the system"), (Some(false), "Light theme"), (Some(true), "Dark theme")]
        {
            ui.radio_value(&mut self.preferences.is_dark, is_dark, label);
        }
        ui.separator();
        self.commands.extend(ui.button("Map tiles…").clicked().then_some(Command::Tiles));
    }
}
