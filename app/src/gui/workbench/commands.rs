//! What each command does.

use egui::Context;
use streetlink_study::Study;

use super::prompt::{Departure, Prompt};
use super::{BUSY, Workbench};
use crate::gui::area_dialog::AreaDialog;
use crate::gui::command::Command;
use crate::gui::dialogs::Purpose;
use crate::gui::document::Document;
use crate::gui::focus::Selection;
use crate::gui::gis_dialog::GisDialog;
use crate::gui::import::Import;
use crate::gui::jobs::{calibrating, exporting, planning, running};
use crate::gui::question::Tab;
use crate::gui::search::Search;
use crate::gui::{form, setup};

impl Workbench {
    pub(super) fn execute(&mut self, context: &Context, command: Command) {
        let is_of_the_whole = matches!(
            command,
            Command::Save
                | Command::Ask(Purpose::SaveAs | Purpose::Export)
                | Command::Run
                | Command::EditAlternative(_)
        );
        if is_of_the_whole && !form::has_fault(context) && !self.finish_alternative(true) {
            return;
        }
        let (study, state) = (&self.document.study, self.home.state.clone());
        match command {
            Command::New => self.execute(context, Command::Sample(Study::new().into(), Tab::default())),
            Command::Sample(study, tab) => self.leave(context, Departure::To(Document::new(*study, None).into(), tab)),
            Command::StartOn(map) => {
                let fresh = Study::new().with_map(map);
                let traffic = setup::own_traffic(&fresh);
                self.leave(context, Departure::ToMap(fresh.with_traffic(traffic).into()));
            }
            Command::Open(files) => self.open(context, files, None),
            Command::Save
            | Command::Ask(Purpose::SaveAs | Purpose::Export)
            | Command::Run
            | Command::Plan
            | Command::Calibrate
            | Command::EditAlternative(_)
            | Command::FinishAlternative(true)
                if form::has_fault(context) =>
            {
                self.error =
                    Some("A value in the study is not valid. Mend the field that is marked in red.".to_owned());
            }
            Command::Run if !self.focus.corners.is_empty() => {
                self.error = Some("The area to warn is not closed. Click its first corner, or cancel it.".to_owned());
            }
            Command::Ask(Purpose::Export) if !self.scenes.has_results() => {
                self.notify("Run the study first.".to_owned())
            }
            Command::Ask(purpose) => self.ask(purpose),
            Command::Save => match self.document.path.clone() {
                Some(path) => self.save(context, &path),
                None => self.ask(Purpose::SaveAs),
            },
            Command::Quit => self.leave(context, Departure::Quit),
            Command::Undo | Command::Redo => self.document.undo_or_redo(matches!(command, Command::Redo)),
            Command::Try(_) if self.scenes.is_at_long_work() => self.error = Some(BUSY.to_owned()),
            Command::Try(study) => self.scenes.try_out(*study, self.scenes.loaded_map()),
            Command::Take(tool) => self.focus.take_tool(tool),
            Command::Find => {
                let plan = self.scenes.shown_plan(study, self.focus.alternative).map(|(_, plan)| plan);
                self.prompt =
                    self.scenes.shown.as_ref().map(|scene| Prompt::Search(Search::new(study, scene, plan).into()));
            }
            Command::TypeArea => {
                let extent = self.scenes.shown.as_ref().and_then(|scene| scene.results.setup.map.extent);
                self.prompt = Some(Prompt::Area(AreaDialog::new(study.clone(), extent, None).into()));
            }
            Command::TypeGisOptions => {
                self.prompt = Some(Prompt::Gis(GisDialog { study: study.clone(), sites: None, fault: None }.into()))
            }
            Command::Preview => {
                (self.import, self.fresh_map) = (Some(Import::new(study.clone(), self.scenes.loaded_map())), None)
            }
            Command::Relink => {
                self.prompt = Some(Prompt::Relink);
                self.ask(Purpose::Relink);
            }
            Command::Run | Command::Plan | Command::CheckPlan | Command::Calibrate
                if self.scenes.requested.is_some() => {}
            Command::Show(tab) => self.focus.open(tab),
            Command::SweepEquipmentRate => {
                self.document.study.sweep.get_or_insert_default();
                self.focus.open(Tab::Sweep);
            }
            Command::ExplainLoss => {
                self.scenes.shown.iter().for_each(|own| self.side.explain_loss(own, &mut self.focus))
            }
            Command::Plan => {
                self.scenes.requested = Some(planning::plan(study.clone(), self.scenes.loaded_map(), state))
            }
            Command::CheckPlan => {
                self.scenes.requested = self
                    .scenes
                    .planned
                    .clone()
                    .map(|planned| planning::check(planned, study, self.scenes.loaded_map(), state));
            }
            Command::BuildPlan => self
                .document
                .study
                .add_units(self.scenes.planned.iter().flat_map(|planned| planned.proposal.plan().units())),
            Command::EditAlternative(index) => self.edit_alternative(index),
            Command::FinishAlternative(is_kept) => _ = self.finish_alternative(is_kept),
            Command::Calibrate => {
                let test = self.side.drive_test.of(study);
                self.scenes.requested = Some(calibrating::calibrate(test, study.clone(), self.scenes.loaded_map()));
            }
            Command::RemoveUnit(index) => {
                let units = &mut self.document.study.roadside.units;
                units.drain(index.min(units.len())..(index + 1).min(units.len()));
                self.focus.selection.take_if(|selection| matches!(selection, Selection::Unit(_)));
            }
            Command::WritePicture(picture, path) => {
                self.scenes.exporting = Some(exporting::picture(picture, study, path))
            }
            Command::Run => self.scenes.start(running::run(study.clone(), self.scenes.loaded_map(), state)),
            Command::Cancel => self.scenes.cancel(),
            Command::Tiles => self.prompt = Some(Prompt::Tiles(self.home.preferences.tiles.clone())),
            Command::StartScreen => self.prompt = Some(Prompt::Start),
            Command::Help => self.prompt = Some(Prompt::Help(Default::default())),
        }
    }
}
