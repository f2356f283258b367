//! The panel on the left: the place, the traffic and the radio, which every question shares, with the Run button under them.

mod place;
mod radio;
mod traffic;

use egui::{Frame, Margin, Panel, ScrollArea, Ui};
use streetlink_mapdata::Remedy;
use streetlink_study::{Section, Study};

pub(super) use self::traffic::own_traffic;
use super::command::Command;
use super::jobs::scenes::Scenes;
use super::progress::{self, progress_ui};
use super::scene::THE_STUDY;
use super::theme::{self, step_ui};
use super::{form, wording};

/// A look that is over sooner needs no progress bar.
const QUICK_LOOK_S: f32 = 0.7;

pub(super) fn setup_ui(ui: &mut Ui, study: &mut Study, scenes: &Scenes, commands: &mut Vec<Command>) {
    let frame = Frame::new().inner_margin(Margin { top: 8, ..Margin::ZERO });
    Panel::bottom("run").frame(frame).resizable(false).show(ui, |ui| run_ui(ui, study, scenes, commands));
    let before = study.clone();
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        form::compact(ui);
        if scenes.is_trying() {
            ui.disable();
        }
        let scene = scenes.shown.as_deref().filter(|scene| scene.study.has_streets_of(study));
        theme::title_ui(ui, "Place");
        ui.push_id("map", |ui| place::map_ui(ui, study, scene, commands));
        step_ui(ui, "Traffic");
        ui.push_id("traffic", |ui| traffic::traffic_ui(ui, study, scene, commands));
        step_ui(ui, "Radio");
        ui.push_id("radio", |ui| radio::radio_ui(ui, study, scene));
        step_ui(ui, "Runs");
        form::fields_ui(ui, study, Section::Runs, |key| ["duration_s", "seeds"].contains(&key));
        theme::more_ui(ui, "More about the runs", |ui| {
            form::fields_ui(ui, study, Section::Runs, |key| key == "warmup_s");
        });
    });
    study.follow(&before);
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
        let run = theme::main_button("Run").min_size([ui.available_width(), progress::HEIGHT].into());
        let run =
            ui.vertical_centered_justified(|ui| ui.add_enabled(invalid.is_none() && !form::has_fault(ui), run)).inner;
        let run = run
            .on_hover_text("Run every seed, with all that the study asks for (F5)")
            .on_disabled_hover_text("A value in the study is not valid.");
        commands.extend(run.clicked().then_some(Command::Run));
    }
}
