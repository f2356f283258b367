//! The state of the window, and its layout.

mod answers;
mod commands;
mod editing;
mod events;
mod opening;
mod prompt;
mod saving;
mod sites;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use egui::{Align2, CentralPanel, Context, FontId, Frame, Key, Margin, Panel, ThemePreference, Ui, ViewportCommand};
use streetlink_study::{MapSource, Study};

use self::editing::Editing;
use self::prompt::{Departure, Prompt};
use super::command::Command;
use super::dialogs::PathDialog;
use super::document::Document;
use super::focus::{Focus, Selection, Tool};
use super::home::Home;
use super::import::Import;
use super::jobs::scenes::Scenes;
use super::map::{DriveMaps, MapContext, MapView};
use super::menu::{self, Menu};
use super::question::Tab;
use super::recovery::Recovery;
use super::scene::Scene;
use super::side::SidePanel;
use super::{setup, terms, theme};

const BUSY: &str = "A run or a plan is under way. Wait for it, or press Cancel first.";

/// With less room than this for two maps, the study panel makes way.
const ROOM_FOR_TWO_MAPS: f32 = 1700.0;

/// The whole window.
pub struct Workbench {
    document: Document,
    editing: Option<Editing>,
    scenes: Scenes,
    /// The scene of the last frame.
    seen: Option<Arc<Scene>>,
    focus: Focus,
    view: MapView,
    drive_maps: DriveMaps,
    side: SidePanel,
    shows_study: bool,
    home: Home,
    recovery: Recovery,
    import: Option<Import>,
    prompt: Option<Prompt>,
    dialog: Option<PathDialog>,
    /// What happens once the study has been saved.
    after_saving: Option<Departure>,
    /// The map that is being loaded for a fresh study.
    fresh_map: Option<MapSource>,
    error: Option<String>,
    /// A line for the menu bar, which stands until the study changes.
    notice: Option<(String, Study)>,
    /// Of the last run, once it is exported.
    report: Option<PathBuf>,
    title: String,
    is_closing: bool,
}

impl Workbench {
    /// Opens a file, or else the sample. It keeps nothing on the disk that it is not asked to save.
    pub fn new(context: &Context, file: Option<PathBuf>) -> Self {
        Self::at_home(context, file, Home::default())
    }

    /// As the program starts: without a file, the start screen lies over the sample.
    pub(super) fn started(context: &Context, file: Option<PathBuf>, home: Home) -> Self {
        let start = file.is_none().then_some(Prompt::Start);
        let mut workbench = Self::at_home(context, file, home);
        workbench.prompt = workbench.prompt.take().or(start);
        workbench
    }

    fn at_home(context: &Context, file: Option<PathBuf>, home: Home) -> Self {
        theme::install(context);
        let study = if file.is_some() { Study::new() } else { Study::sample().unwrap_or_default() };
        let mut workbench = Self {
            document: Document::new(study, None),
            editing: None,
            scenes: Scenes::default(),
            seen: None,
            focus: Focus::default(),
            view: MapView::default(),
            drive_maps: DriveMaps::default(),
            side: SidePanel::default(),
            shows_study: true,
            recovery: Recovery::new(home.state.as_deref()),
            home,
            import: None,
            prompt: None,
            dialog: None,
            after_saving: None,
            fresh_map: None,
            error: None,
            notice: None,
            report: None,
            title: String::new(),
            is_closing: false,
        };
        workbench.execute(context, Command::Open(file.into_iter().collect()));
        if workbench.error.is_some() {
            workbench.document = Document::new(Study::sample().unwrap_or_default(), None);
        }
        if let Some((lock, document)) = workbench.recovery.orphan() {
            workbench.prompt = Some(Prompt::Recover(lock, document.into()));
        }
        workbench
    }

    pub fn window_ui(&mut self, ui: &mut Ui) {
        let mut commands = self.read_input(ui);
        self.keep_up();
        let was_split = self.focus.is_split;
        self.panels_ui(ui, &mut commands);
        if self.focus.is_split != was_split && ui.content_rect().width() < ROOM_FOR_TWO_MAPS {
            self.shows_study = was_split;
        }
        for command in commands {
            self.execute(ui, command);
        }
        self.prompts_ui(ui);
        drop_hint_ui(ui);
        terms::tooltip_ui(ui);
        self.finish_frame(ui);
    }

    fn read_input(&mut self, context: &Context) -> Vec<Command> {
        let dropped: Vec<PathBuf> =
            context.input(|input| input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect());
        // The start screen makes way for whatever else is asked for.
        let shortcut = matches!(self.prompt, Some(Prompt::Start)).then(|| menu::pressed(context)).flatten();
        self.prompt.take_if(|prompt| matches!(prompt, Prompt::Start) && (shortcut.is_some() || !dropped.is_empty()));
        let is_asking = self.prompt.is_some() || self.dialog.is_some() || self.error.is_some();
        let mut commands = Vec::from_iter((!dropped.is_empty() && !is_asking).then_some(Command::Open(dropped)));
        if context.input(|input| input.viewport().close_requested()) && !self.is_closing {
            context.send_viewport_cmd(ViewportCommand::CancelClose);
            commands.push(Command::Quit);
        }
        if !is_asking && self.import.is_none() {
            commands.extend(shortcut.or_else(|| menu::pressed(context)));
            let is_free = context.memory(|memory| memory.focused().is_none()) && !egui::Popup::is_any_open(context);
            let [space, escape, delete] = [Key::Space, Key::Escape, Key::Delete]
                .map(|key| is_free && context.input(|input| input.key_pressed(key)));
            self.focus.timeline.is_playing ^= space;
            self.focus.selection.take_if(|_| escape && self.focus.tool == Tool::Explain);
            if let Some(Selection::Unit(index)) = self.focus.selection.filter(|_| delete) {
                commands.push(Command::RemoveUnit(index));
            }
            if escape {
                self.focus.take_tool(Tool::Explain);
            }
        }
        commands
    }

    fn keep_up(&mut self) {
        if let Some(event) = self.scenes.keep_up(&self.document.study) {
            self.handle_event(event);
        }
        let seen = std::mem::replace(&mut self.seen, self.scenes.shown.clone());
        if let Some(scene) = self.seen.as_ref().filter(|scene| seen.as_ref().is_none_or(|seen| seen.id != scene.id)) {
            // A plane has no extent but that of its traffic.
            let is_same_map = seen.is_some_and(|seen| {
                Arc::ptr_eq(seen.map(), scene.map())
                    && (scene.map().has_streets() || seen.study.traffic == scene.study.traffic)
            });
            self.shows_study |= self.focus.is_split && !scene.is_full_run();
            self.focus.change_scene(scene, is_same_map);
            if !is_same_map {
                self.view.fit_next_frame();
            }
        }
    }

    fn panels_ui(&mut self, ui: &mut Ui, commands: &mut Vec<Command>) {
        let panel = theme::panel(ui);
        let standing = self.whole().name() + if self.is_unsaved() { ", not saved" } else { "" };
        Panel::top("menu").frame(panel.inner_margin(Margin::symmetric(8, 3))).resizable(false).show(ui, |ui| {
            let mut menu = Menu {
                document: &self.document,
                preferences: &mut self.home.preferences,
                shows_study: &mut self.shows_study,
                has_results: self.scenes.has_results(),
                notice: self.notice.as_ref().map_or(&standing, |(text, _)| text),
                commands,
            };
            menu.menu_ui(ui);
        });
        let bar = Panel::top("questions").frame(panel.inner_margin(Margin::symmetric(8, 4))).resizable(false);
        bar.show(ui, |ui| self.focus.question().bar_ui(ui).into_iter().for_each(|tab| self.focus.open(tab)));
        if self.editing.is_some() {
            let banner = Panel::top("editing").frame(panel.fill(theme::colours(ui).tint)).resizable(false);
            banner.show(ui, |ui| editing::banner_ui(ui, &self.document.study.name, commands));
        }
        let width = ui.content_rect().width();
        if self.shows_study {
            Panel::left("study").frame(panel).resizable(false).exact_size((0.18 * width).clamp(296.0, 340.0)).show(
                ui,
                |ui| {
                    setup::setup_ui(ui, &mut self.document.study, &self.scenes, commands);
                },
            );
        }
        let study = &mut self.document.study;
        if self.scenes.shown.is_some() || self.scenes.run.is_some() {
            let side = Panel::right("side")
                .frame(panel)
                .default_size((0.3 * width).clamp(440.0, 600.0))
                .size_range(420.0..=0.45 * width);
            side.show(ui, |ui| {
                let is_planned = self.editing.as_mut().map(|editing| &mut editing.is_planned);
                self.side.side_ui(
                    ui,
                    (study, is_planned, &self.scenes),
                    &mut self.focus,
                    self.report.as_deref(),
                    commands,
                )
            });
        }
        if let Some(calibrated) = self.scenes.calibrated.as_ref().filter(|_| self.focus.tab() == Tab::Calibration) {
            CentralPanel::default().frame(Frame::new()).show(ui, |ui| self.drive_maps.maps_ui(ui, calibrated));
            return;
        }
        let Some(scene) = self.scenes.shown.clone() else {
            let is_loading = self.scenes.looking.is_some() || self.scenes.requested.is_some();
            let ground = Frame::new().fill(theme::colours(ui).ground).inner_margin(20);
            let text =
                if is_loading { "Loading…" } else { "There is no map to show. Mend the study, or drop a map here." };
            CentralPanel::default().frame(ground).show(ui, |ui| ui.centered_and_justified(|ui| ui.heading(text)));
            return;
        };
        self.focus.advance_replay(&scene, ui.input(|input| input.stable_dt).min(0.25));
        Panel::bottom("time")
            .frame(panel)
            .resizable(false)
            .show(ui, |ui| self.focus.timeline.timeline_ui(ui, &scene, study.duration_s));
        let status = match (self.scenes.is_behind(study), self.scenes.looking.is_some()) {
            _ if self.scenes.is_trying() => Some("Loading…"),
            (true, true) => Some("Updating…"),
            (true, false) => Some("The map is of an earlier state of the study."),
            (false, _) => None,
        };
        let planned =
            self.scenes.planned.clone().filter(|planned| planned.proposal.belongs_to(study) && status.is_none());
        let context =
            MapContext { study, planned, references: &mut self.scenes.references, status, home: &self.home, commands };
        CentralPanel::default()
            .frame(Frame::new())
            .show(ui, |ui| self.view.map_ui(ui, &scene, &mut self.focus, context));
    }

    fn finish_frame(&mut self, context: &Context) {
        let is_editing = context.input(|input| input.pointer.any_down());
        if !is_editing && !context.text_edit_focused() {
            self.document.settle();
        }
        self.notice.take_if(|(_, study)| *study != self.document.study);
        let may_store = !is_editing && !self.is_closing && !matches!(self.prompt, Some(Prompt::Recover(..)));
        let whole = self.editing.as_ref().map_or(&self.document, |editing| &editing.whole);
        if may_store && let Err(error) = self.recovery.keep_up(whole).and(self.home.store()) {
            self.notify(format!("Unsaved work and preferences cannot be kept on this computer: {error}"));
        }
        context.set_theme(match self.home.preferences.is_dark {
            None => ThemePreference::System,
            Some(true) => ThemePreference::Dark,
            Some(false) => ThemePreference::Light,
        });
        let title = format!("{}{} - Streetlink", if self.is_unsaved() { "*" } else { "" }, self.whole().name());
        if title != self.title {
            self.title = title.clone();
            context.send_viewport_cmd(ViewportCommand::Title(title));
        }
        if self.focus.is_replaying {
            context.request_repaint();
        } else if self.scenes.is_busy() || self.view.picture_for.is_some() {
            context.request_repaint_after(Duration::from_millis(20));
        }
    }

    fn notify(&mut self, text: String) {
        self.notice = Some((text, self.document.study.clone()));
    }
}

fn drop_hint_ui(context: &Context) {
    if context.input(|input| !input.raw.hovered_files.is_empty()) {
        let painter = context.layer_painter(egui::LayerId::new(egui::Order::Tooltip, egui::Id::unique("drop")));
        let (window, colours) = (context.content_rect(), theme::colours(context));
        painter.rect_filled(window, 0.0, colours.paper.gamma_multiply(0.85));
        let text = "Drop a study, results, a map or a trace to open it";
        painter.text(window.center(), Align2::CENTER_CENTER, text, FontId::proportional(26.0), colours.accent);
    }
}
