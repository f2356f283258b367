//! The panel on the right, with the pages of the present question.

mod alternatives;
mod assumptions;
mod calibration;
mod details;
mod journey;
mod link;
mod lists;
mod packets;
mod page;
mod plan;
mod plots;
mod protocols;
mod report;
mod services;
mod settings;
mod streets;
mod sweeps;
mod table;
mod unit;

use std::path::Path;

use egui::{Align, Layout, ScrollArea, Ui};
use streetlink_report::interim;
use streetlink_study::Study;

use self::alternatives::Combinations;
use self::calibration::DriveTestForm;
use self::lists::Lists;
use self::packets::PacketFilter;
use self::page::Page;
use super::command::Command;
use super::focus::{Focus, Selection};
use super::jobs::job::JobKind;
use super::jobs::scenes::Scenes;
use super::question::Tab;
use super::scene::{Origin, Scene};
use super::theme;

#[derive(Default)]
pub(super) struct SidePanel {
    filter: PacketFilter,
    combinations: Combinations,
    lists: Lists,
    pub(super) drive_test: DriveTestForm,
}

impl SidePanel {
    /// `is_planned` is that of the alternative that is being edited, if the study is one.
    pub(super) fn side_ui(
        &mut self,
        ui: &mut Ui,
        (study, is_planned, scenes): (&mut Study, Option<&mut bool>, &Scenes),
        focus: &mut Focus,
        report: Option<&Path>,
        commands: &mut Vec<Command>,
    ) {
        let Some(shown) = scenes.shown.as_deref().or(scenes.run.as_deref()) else { return };
        let tab = tabs_ui(ui, focus);
        let mut page = Page { study, scenes, shown, commands };
        notes_ui(ui, &page, focus, is_planned.is_some());
        if scenes.is_trying() {
            ui.disable();
        }
        match tab {
            Tab::Lists => {
                let plan = scenes.shown_plan(page.study, focus.alternative);
                self.lists.lists_ui(ui, page.study, shown, plan, focus)
            }
            Tab::Packets if let Some(text) = shown.unrecorded() => theme::headline_ui(ui, text),
            Tab::Packets if shown.playback.protocols.is_empty() => {
                theme::headline_ui(ui, "Run the study to replay its packets hop by hop.");
                page.run_ui(ui, "Run the protocols", !page.study.protocols.is_empty());
            }
            Tab::Packets if matches!(focus.selection, Some(Selection::Packet(_))) => {
                journey::journey_ui(ui, shown, focus, self.filter)
            }
            Tab::Packets => packets::packets_ui(ui, shown, focus, &mut self.filter),
            Tab::Details if let Some(Selection::Unit(index)) = focus.selection => {
                unit::unit_ui(ui, page.study, shown, index, page.commands)
            }
            _ => {
                // New results start at the top, with their settings folded.
                let results =
                    (scenes.run.as_ref().map(|run| run.id), scenes.planned.as_ref().map(|planned| planned.id));
                let scroll = ScrollArea::vertical().id_salt((tab as u8, results)).auto_shrink(false);
                scroll.show(ui, |ui| {
                    interim_ui(ui, scenes, tab);
                    ui.push_id((tab as u8, results), |ui| self.page_ui(ui, &mut page, focus, is_planned, report))
                });
            }
        }
    }

    fn page_ui(
        &mut self,
        ui: &mut Ui,
        page: &mut Page<'_>,
        focus: &mut Focus,
        is_planned: Option<&mut bool>,
        report: Option<&Path>,
    ) {
        match focus.tab() {
            Tab::Streets => streets::streets_ui(ui, page),
            Tab::Sweep => sweeps::sweep_ui(ui, page),
            Tab::Protocols => protocols::protocols_ui(ui, page),
            Tab::Radios => sweeps::radios_ui(ui, page),
            Tab::Hazard => protocols::hazard_ui(ui, page),
            Tab::Plan => plan::plan_ui(ui, page),
            Tab::Alternatives => match is_planned {
                Some(is_planned) => alternatives::edited_ui(ui, page.study, is_planned, page.commands),
                None => self.combinations.alternatives_ui(ui, page),
            },
            Tab::Services => services::services_ui(ui, page, focus),
            Tab::Units => unit::units_ui(ui, page),
            Tab::Assumptions => assumptions::assumptions_ui(ui, page, focus.alternative),
            Tab::Calibration => self.drive_test.calibration_ui(ui, page.study, page.scenes, page.commands),
            Tab::Report => report::report_ui(ui, page, report),
            Tab::Packets | Tab::Lists | Tab::Details => details::details_ui(ui, page.shown, focus),
        }
    }

    /// Replays a packet that was lost though it was reachable, or else any that was lost. The map's protocol goes first.
    pub(super) fn explain_loss(&mut self, scene: &Scene, focus: &mut Focus) {
        let protocols = || [focus.protocols[0]].into_iter().chain(0..scene.playback.protocols.len());
        let first = |filter: PacketFilter, protocol: usize| {
            let journeys = &scene.playback.protocols.get(protocol)?.recording.journeys;
            Some((filter, protocol, *filter.apply(journeys).first()?))
        };
        let found = [PacketFilter::LostThoughReachable, PacketFilter::Lost]
            .into_iter()
            .find_map(|filter| protocols().find_map(|protocol| first(filter, protocol)));
        (self.filter, focus.selection) = (PacketFilter::Lost, None);
        focus.open(Tab::Packets);
        if let Some((filter, protocol, packet)) = found {
            (self.filter, focus.protocols[0]) = (filter, protocol);
            focus.select(Selection::Packet(packet), scene);
        }
    }
}

fn tabs_ui(ui: &mut Ui, focus: &mut Focus) -> Tab {
    let own = focus.question().tabs();
    let mut tab_ui = |ui: &mut Ui, &(tab, label): &(Tab, &str)| {
        if ui.selectable_label(focus.tab() == tab, label).clicked() {
            focus.open(tab);
        }
    };
    ui.horizontal(|ui| {
        (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (0.0, 6.0);
        own.iter().for_each(|tab| tab_ui(ui, tab));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            [(Tab::Details, "Details"), (Tab::Lists, "Lists")].iter().for_each(|tab| tab_ui(ui, tab));
        });
    });
    ui.separator();
    focus.tab()
}

/// Why the page's results are not those of the study as it stands.
fn notes_ui(ui: &mut Ui, page: &Page<'_>, focus: &Focus, is_editing: bool) {
    if page.scenes.has_results_of_another_map() {
        theme::note_ui(
            ui,
            "The last results are of another map, and are put away. They come back if you return to it.",
        );
    }
    let Some(run) = &page.scenes.run else { return };
    let is_of_the_run = match focus.tab() {
        Tab::Protocols => !run.results.protocols.is_empty(),
        Tab::Sweep => run.results.sweep.is_some(),
        Tab::Radios => run.results.sweep.is_some() || run.results.awareness.is_some(),
        Tab::Hazard => run.results.hazard.is_some(),
        Tab::Assumptions | Tab::Report => true,
        Tab::Alternatives => !is_editing && run.decision.is_some(),
        Tab::Services => !run.results_of(focus.alternative).services.is_empty(),
        Tab::Streets | Tab::Units | Tab::Packets | Tab::Lists | Tab::Details => page.shown.is_full_run(),
        Tab::Plan | Tab::Calibration => false,
    };
    let figures = |study: &Study| Study { name: String::new(), ..study.without_plan() };
    if is_of_the_run && figures(&run.study) != figures(page.study) {
        theme::warning_ui(
            ui,
            "The study has changed since these results were made. Press Run to bring them up to date.",
        );
    }
    if let Origin::Detached(why) = &run.origin
        && focus.tab() != Tab::Plan
    {
        theme::warning_ui(ui, why);
    }
}

/// The figures of a run that is under way.
fn interim_ui(ui: &mut Ui, scenes: &Scenes, tab: Tab) {
    let job = scenes.requested.as_ref().filter(|job| job.kind == JobKind::Run && tab != Tab::Details);
    // It keeps the place of what follows among the widgets, so that no field loses its state.
    ui.push_id("interim", |ui| {
        if let Some(table) = job.and_then(|job| interim::table(&job.progress.interim())) {
            table::table_ui(ui, &table);
            theme::note_ui(ui, "These figures change as more seeds finish.");
            ui.add_space(6.0);
        }
    });
}
