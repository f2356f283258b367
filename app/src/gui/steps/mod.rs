//! The study as steps, with the Run button under them.

mod entries;
mod hazard;
mod packets;
mod place;
mod protocols;
mod radio;
mod roadside;
mod sweep;
mod traffic;

use egui::{Button, CollapsingHeader, Frame, Margin, Panel, ProgressBar, ScrollArea, TextEdit, Ui};
use streetlink_mapdata::Remedy;
use streetlink_study::{Section, Study};

use super::command::Command;
use super::jobs::job::{Job, JobKind};
use super::jobs::scenes::Scenes;
use super::scene::THE_STUDY;
use super::theme::{self, row_ui, step_ui};
use super::{form, wording};

const RUN_HEIGHT: f32 = 34.0;
/// A look that is over sooner needs no progress bar.
const QUICK_LOOK_S: f32 = 0.7;

pub(super) fn study_ui(ui: &mut Ui, study: &mut Study, scenes: &Scenes, commands: &mut Vec<Command>) {
    let frame = Frame::new().inner_margin(Margin { top: 8, ..Margin::ZERO });
    Panel::bottom("run").frame(frame).resizable(false).show(ui, |ui| run_ui(ui, study, scenes, commands));
    let before = study.clone();
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 4.0;
        ui.spacing_mut().slider_width = 84.0;
        if scenes.requested.as_ref().is_some_and(|job| job.kind == JobKind::Try) {
            ui.disable();
        }
        let scene = scenes.shown.as_deref().filter(|scene| scene.study.has_streets_of(study));
        theme::title_ui(ui, "1  Map");
        ui.push_id("map", |ui| place::map_ui(ui, study, scene, commands));
        step_ui(ui, "2  Traffic");
        ui.push_id("traffic", |ui| traffic::traffic_ui(ui, study, scene, commands));
        step_ui(ui, "3  Radio");
        ui.push_id("radio", |ui| radio::radio_ui(ui, study, scene, commands));
        step_ui(ui, "4  Packets");
        ui.push_id("packets", |ui| packets::packets_ui(ui, study, commands));
        step_ui(ui, "5  Protocols");
        ui.push_id("protocols", |ui| protocols::protocols_ui(ui, study));
        step_ui(ui, "6  Roadside units");
        ui.push_id("roadside", |ui| roadside::roadside_ui(ui, study, commands));
        step_ui(ui, "7  Hazard warning");
        ui.push_id("hazard", |ui| hazard::hazard_ui(ui, study, commands));
        step_ui(ui, "8  Runs");
        let is_main = |key: &str| ["duration_s", "seeds"].contains(&key);
        fields_ui(ui, study, Section::Runs, is_main);
        ui.push_id("sweep", |ui| sweep::sweep_ui(ui, study, scene));
        more_ui(ui, "More about the runs", |ui| {
            fields_ui(ui, study, Section::Runs, |key| !is_main(key));
        });
        more_ui(ui, "The report's first page", |ui| {
            let (title, page) = (study.title(), &mut study.report);
            let lines = [
                ("Title", &mut study.name, title.as_str()),
                ("Author", &mut page.author, ""),
                ("Date", &mut page.date, "The day of the export"),
                ("Question", &mut page.question, "One that suits the study"),
            ];
            for (label, text, hint) in lines {
                row_ui(ui, label, |ui| {
                    ui.add_sized([form::CONTROL_WIDTH, 20.0], TextEdit::singleline(text).hint_text(hint))
                });
            }
        });
    });
    study.follow(&before);
}

pub(super) fn fields_ui(ui: &mut Ui, study: &mut Study, section: Section, is_wanted: impl Fn(&str) -> bool) {
    study
        .fields_of(section)
        .into_iter()
        .filter(|field| is_wanted(field.key))
        .for_each(|field| form::field_ui(ui, field));
}

/// For the settings that most studies leave alone.
pub(super) fn more_ui(ui: &mut Ui, title: &str, content_ui: impl FnOnce(&mut Ui)) {
    let title = egui::RichText::new(title).small().color(theme::colours(ui).muted);
    CollapsingHeader::new(title).show_unindented(ui, content_ui);
}

fn run_ui(ui: &mut Ui, study: &Study, scenes: &Scenes, commands: &mut Vec<Command>) {
    let invalid = study.check(THE_STUDY).err();
    if let Some(fault) = scenes.fault().or(invalid.as_ref()).filter(|_| !form::has_fault(ui)) {
        wording::error_ui(ui, fault);
        if !study.missing_files().is_empty() {
            commands.extend(ui.button("Find the file…").clicked().then_some(Command::Relink));
        } else if fault.asks_for(Remedy::CutArea) {
            commands.extend(ui.button("Choose an area…").clicked().then_some(Command::TypeArea));
        }
    }
    let slow_look = scenes.looking.as_ref().filter(|job| job.started.elapsed().as_secs_f32() > QUICK_LOOK_S);
    if let Some(job) = scenes.requested.as_ref().or(slow_look) {
        commands.extend(progress_ui(ui, job).then_some(Command::Cancel));
    }
    if scenes.requested.is_none() {
        let run = theme::main_button("Run").min_size([ui.available_width(), RUN_HEIGHT].into());
        let run =
            ui.vertical_centered_justified(|ui| ui.add_enabled(invalid.is_none() && !form::has_fault(ui), run)).inner;
        let run = run
            .on_hover_text("Compare the protocols (F5)")
            .on_disabled_hover_text("A value in the study is not valid.");
        commands.extend(run.clicked().then_some(Command::Run));
    }
}

/// Says whether Cancel is pressed.
pub(super) fn progress_ui(ui: &mut Ui, job: &Job) -> bool {
    let share = job.progress.share() as f32;
    let doing = match job.kind {
        JobKind::Run => "Running",
        JobKind::Plan => "Planning",
        JobKind::Check => "Checking",
        JobKind::Calibrate => "Fitting",
        JobKind::Look | JobKind::Try | JobKind::Restore | JobKind::Export => "Loading",
    };
    let mut text = format!("{doing} {:.0}%", 100.0 * share);
    let elapsed_s = job.started.elapsed().as_secs_f32();
    if elapsed_s > 3.0 && share > 0.02 {
        let left_s = elapsed_s * (1.0 - share) / share;
        text +=
            &if left_s < 90.0 { format!(", {left_s:.0} s left") } else { format!(", {:.0} min left", left_s / 60.0) };
    }
    let row_ui = |ui: &mut Ui| {
        ui.visuals_mut().extreme_bg_color = theme::colours(ui).tint;
        ui.add(
            ProgressBar::new(share)
                .text(text)
                .desired_width(ui.available_width() - 78.0)
                .desired_height(RUN_HEIGHT)
                .corner_radius(3),
        );
        ui.add_sized([70.0, RUN_HEIGHT], Button::new("Cancel")).clicked()
    };
    ui.horizontal(row_ui).inner
}
