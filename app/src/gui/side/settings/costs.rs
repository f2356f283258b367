//! The prices of a study, which the planner and the alternatives share.

use egui::Ui;
use streetlink_report::format::counted;
use streetlink_study::{Costs, Section, Study};

use crate::gui::command::Command;
use crate::gui::dialogs::Purpose;
use crate::gui::{form, theme};

pub(crate) fn costs_ui(ui: &mut Ui, study: &mut Study, commands: &mut Vec<Command>) {
    let mut is_priced = study.costs.is_some();
    if ui
        .checkbox(&mut is_priced, "Give the prices of a unit")
        .on_hover_text("Streetlink knows no prices of its own.")
        .changed()
    {
        let installation = if study.plan.cost == 1.0 { 0.0 } else { std::mem::replace(&mut study.plan.cost, 1.0) };
        study.costs = is_priced.then(|| Costs { currency: "EUR".to_owned(), installation, ..Costs::default() });
    }
    let is_wired = study.roadside.backhaul;
    if let Some(costs) = &mut study.costs {
        let mut currency = Some(costs.currency.clone());
        form::text_ui(ui, ("Currency", "It only names the sums. Nothing is converted."), "", &mut currency);
        currency.into_iter().for_each(|own| costs.currency = own);
        form::fields_ui(ui, study, Section::Costs, |key| key != "backhaul" || is_wired);
    } else if study.plan.cost != 1.0 {
        form::fields_ui(ui, study, Section::Plan, |key| key == "cost");
    }
    if !is_priced && study.plan.signalised_cost.is_none() && study.plan.site_costs.is_empty() {
        return;
    }
    let usual = study.installation_cost(false);
    form::automatic_ui(ui, "The same installation at traffic lights", &mut study.plan.signalised_cost, usual);
    form::fields_ui(ui, study, Section::Plan, |key| key == "signalised_cost");
    ui.horizontal(|ui| {
        let button = ui
            .button("Costs of single sites…")
            .on_hover_text("A list of sites, each with the cost of its installation.");
        commands.extend(button.clicked().then_some(Command::Ask(Purpose::Costs)));
        if !study.plan.site_costs.is_empty() {
            ui.label(counted(study.plan.site_costs.len() as u64, "site"));
            if form::remove_ui(ui, "Remove the costs of single sites") {
                study.plan.site_costs.clear();
            }
        }
    });
    theme::note_ui(ui, "Costs steer a plan for a coverage or a budget. For a number of units they are only summed.");
}
