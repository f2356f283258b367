//! The panel on the right: the comparison, the planner, the alternatives, the services, the packets, and whatever was clicked.

mod alternatives;
mod calibration;
mod compare;
mod costs;
mod details;
mod journey;
mod link;
mod lists;
mod packets;
mod plan;
mod plots;
mod services;
mod table;
mod unit;

use std::path::Path;

use egui::{ScrollArea, Ui};
use streetlink_study::Study;

use self::alternatives::Combinations;
use self::calibration::DriveTestForm;
use self::lists::Lists;
use self::packets::PacketFilter;
use super::command::Command;
use super::focus::{Focus, Selection, Tab};
use super::jobs::scenes::Scenes;
use super::scene::Origin;
use super::theme;

const TABS: [(Tab, &str); 7] = [
    (Tab::Compare, "Compare"),
    (Tab::Plan, "Plan"),
    (Tab::Alternatives, "Alternatives"),
    (Tab::Services, "Services"),
    (Tab::Packets, "Packets"),
    (Tab::Lists, "Lists"),
    (Tab::Details, "Details"),
];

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
        ui.horizontal_wrapped(|ui| {
            (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (0.0, 5.5);
            for (tab, label) in TABS {
                ui.selectable_value(&mut focus.tab, tab, label);
            }
            if focus.tab == Tab::Calibration || scenes.calibrated.is_some() {
                ui.selectable_value(&mut focus.tab, Tab::Calibration, "Radio");
            }
        });
        ui.separator();
        if scenes.has_results_of_another_map() {
            theme::note_ui(
                ui,
                "The last results are of another map, and are put away. They come back if you return to it.",
            );
        }
        let figures = |study: &Study| Study { name: String::new(), ..study.without_plan() };
        let is_stale = scenes.run.as_ref().is_some_and(|run| figures(&run.study) != figures(study));
        let is_of_the_run = match focus.tab {
            Tab::Compare => true,
            Tab::Alternatives => is_planned.is_none() && scenes.run.as_ref().is_some_and(|run| run.decision.is_some()),
            Tab::Services => {
                scenes.run.as_ref().is_some_and(|run| !run.results_of(focus.alternative).services.is_empty())
            }
            Tab::Packets | Tab::Lists | Tab::Details => shown.is_full_run(),
            Tab::Plan | Tab::Calibration => false,
        };
        if is_stale && is_of_the_run {
            theme::warning_ui(
                ui,
                "The study has changed since these results were made. Press Run to bring them up to date.",
            );
        }
        if let Some(Origin::Detached(why)) = scenes.run.as_ref().map(|run| &run.origin)
            && focus.tab != Tab::Plan
        {
            theme::warning_ui(ui, why);
        }
        report.into_iter().for_each(|report| report_ui(ui, report));
        match focus.tab {
            Tab::Plan => {
                _ = ScrollArea::vertical()
                    .id_salt("plan")
                    .auto_shrink(false)
                    .show(ui, |ui| plan::plan_ui(ui, study, scenes, commands))
            }
            Tab::Alternatives => {
                let scroll = ScrollArea::vertical()
                    .id_salt(("alternatives", scenes.run.as_ref().map(|run| run.id)))
                    .auto_shrink(false);
                scroll.show(ui, |ui| match is_planned {
                    Some(is_planned) => alternatives::edited_ui(ui, study, is_planned, commands),
                    None => self.combinations.alternatives_ui(ui, study, scenes.run.as_deref(), commands),
                });
            }
            Tab::Lists => self.lists.lists_ui(ui, study, shown, scenes.shown_plan(study, focus.alternative), focus),
            Tab::Services => {
                let scroll = ScrollArea::vertical().id_salt("services").auto_shrink(false);
                scroll.show(ui, |ui| services::services_ui(ui, study, scenes.run.as_deref(), focus));
            }
            Tab::Calibration => {
                let scroll = ScrollArea::vertical().id_salt("calibration").auto_shrink(false);
                scroll.show(ui, |ui| self.drive_test.calibration_ui(ui, study, scenes, commands));
            }
            Tab::Compare => {
                let run = scenes.run.as_deref();
                let scroll = ScrollArea::vertical().id_salt(run.map(|run| run.id)).auto_shrink(false);
                scroll.show(ui, |ui| compare::compare_ui(ui, run.unwrap_or(shown)));
            }
            Tab::Packets if let Some(text) = shown.unrecorded() => theme::headline_ui(ui, text),
            Tab::Packets if shown.playback.protocols.is_empty() => {
                theme::headline_ui(ui, "Run the study to replay its packets hop by hop.");
            }
            Tab::Packets if matches!(focus.selection, Some(Selection::Packet(_))) => {
                journey::journey_ui(ui, shown, focus, self.filter)
            }
            Tab::Packets => packets::packets_ui(ui, shown, focus, &mut self.filter),
            Tab::Details if let Some(Selection::Unit(index)) = focus.selection => {
                unit::unit_ui(ui, study, shown, index, commands)
            }
            Tab::Details => {
                _ = ScrollArea::vertical().auto_shrink(false).show(ui, |ui| details::details_ui(ui, shown, focus))
            }
        }
    }
}

fn report_ui(ui: &mut Ui, report: &Path) {
    ui.horizontal(|ui| {
        url::Url::from_file_path(report).into_iter().for_each(|url| _ = ui.hyperlink_to("Open the report", url));
        ui.add(egui::Label::new(egui::RichText::new(report.to_string_lossy()).small().weak()).truncate());
    });
}
