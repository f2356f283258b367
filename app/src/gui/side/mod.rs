//! The panel on the right: the comparison, the planner, the packets, and whatever was clicked.

mod calibration;
mod compare;
mod details;
mod journey;
mod link;
mod packets;
mod plan;
mod plots;
mod table;
mod unit;

use std::path::Path;

use egui::{Align, Button, Layout, ScrollArea, Ui};
use streetlink_study::Study;

use self::calibration::DriveTestForm;
use self::packets::PacketFilter;
use super::command::Command;
use super::dialogs::Purpose;
use super::focus::{Focus, Selection, Tab};
use super::jobs::scenes::Scenes;
use super::scene::Origin;
use super::theme;

#[derive(Default)]
pub(super) struct SidePanel {
    filter: PacketFilter,
    pub(super) drive_test: DriveTestForm,
}

impl SidePanel {
    pub(super) fn side_ui(
        &mut self,
        ui: &mut Ui,
        (study, scenes): (&mut Study, &Scenes),
        focus: &mut Focus,
        report: Option<&Path>,
        commands: &mut Vec<Command>,
    ) {
        let Some(shown) = scenes.shown.as_deref().or(scenes.run.as_deref()) else { return };
        ui.horizontal(|ui| {
            (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (2.0, 7.0);
            for (tab, label) in
                [(Tab::Compare, "Compare"), (Tab::Plan, "Plan"), (Tab::Packets, "Packets"), (Tab::Details, "Details")]
            {
                ui.selectable_value(&mut focus.tab, tab, label);
            }
            if focus.tab == Tab::Calibration || scenes.calibrated.is_some() {
                ui.selectable_value(&mut focus.tab, Tab::Calibration, "Radio");
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let export = ui.add_enabled(scenes.has_results(), Button::new("Export report…"));
                commands.extend(
                    export
                        .on_disabled_hover_text("Press Run first.")
                        .clicked()
                        .then_some(Command::Ask(Purpose::Export)),
                );
            });
        });
        ui.separator();
        let is_stale = scenes.run.as_ref().is_some_and(|run| run.study.without_plan() != study.without_plan());
        if is_stale
            && (focus.tab == Tab::Compare || shown.is_full_run() && !matches!(focus.tab, Tab::Plan | Tab::Calibration))
        {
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
