//! The planner: what is asked of it, and its plan.

use egui::{Button, Ui};
use streetlink_planner::{PlanStatus, Proposal};
use streetlink_report::format::counted;
use streetlink_report::{costs, plans, sensitivity};
use streetlink_study::{Goal, Section, Study};

use super::table::table_ui;
use super::{costs::costs_ui, plots};
use crate::gui::command::Command;
use crate::gui::dialogs::Purpose;
use crate::gui::jobs::job::JobKind;
use crate::gui::jobs::scenes::Scenes;
use crate::gui::{form, steps, theme, wording};

pub(super) fn plan_ui(ui: &mut Ui, study: &mut Study, scenes: &Scenes, commands: &mut Vec<Command>) {
    ui.scope(|ui| settings_ui(ui, study, commands));
    let status = scenes.planned.as_ref().map(|planned| planned.proposal.status(study));
    if let Some(job) = scenes.requested.as_ref().filter(|job| matches!(job.kind, JobKind::Plan | JobKind::Check)) {
        commands.extend(steps::progress_ui(ui, job).then_some(Command::Cancel));
    } else {
        let has_sites = scenes.planned.as_ref().is_some_and(|planned| !planned.proposal.plan().sites.is_empty());
        let (is_free, is_current) =
            (scenes.requested.is_none(), has_sites && matches!(status, Some(PlanStatus::Proposed | PlanStatus::Built)));
        ui.horizontal(|ui| {
            let plan = ui.add_enabled(is_free && !form::has_fault(ui), theme::main_button("Find the sites"));
            let check = ui.add_enabled(is_free && is_current, Button::new("Check with packets"));
            let check = check.on_hover_text("Runs the protocols before and after the plan is built.");
            let build =
                ui.add_enabled(is_current && status == Some(PlanStatus::Proposed), Button::new("Add to the study"));
            let build = build.on_hover_text("Makes them units of the study, which you can move, run and sweep.");
            let pressed = [(plan, Command::Plan), (check, Command::CheckPlan), (build, Command::BuildPlan)];
            commands.extend(pressed.into_iter().filter(|(button, _)| button.clicked()).map(|(_, command)| command));
        });
    }
    ui.separator();
    match &scenes.planned {
        Some(planned) => outcome_ui(ui, &planned.proposal, study),
        None => theme::note_ui(
            ui,
            "The planner finds the sites from which roadside units cover equipped vehicles for most of the time. The \
             units that the study has already stay where they are.",
        ),
    }
}

pub(super) fn settings_ui(ui: &mut Ui, study: &mut Study, commands: &mut Vec<Command>) {
    ui.spacing_mut().item_spacing.y = 4.0;
    ui.spacing_mut().slider_width = 84.0;
    let goals = [
        (Goal::Units(10), "A number of units", "The most coverage from so many."),
        (Goal::Target(0.9), "A coverage", "That coverage at the least cost."),
        (
            Goal::Budget(study.cost_of(&[study.installation_cost(false); 10]).map_or(10.0, |cost| cost.total)),
            "A budget",
            "The most coverage for that money.",
        ),
    ];
    form::variant_ui(ui, "Plan for", &mut study.plan.goal, &goals);
    steps::fields_ui(ui, study, Section::Plan, |key| !key.ends_with("cost") && key != "spacing_m");
    let mut listed = Vec::from_iter(
        (!study.plan.candidates.is_empty()).then(|| counted(study.plan.candidates.len() as u64, "listed site").into()),
    );
    let words = (
        "Choose among",
        "A list of candidate sites, such as your poles, takes the place of the junctions and the points along the streets.",
    );
    commands.extend(
        form::files_ui(ui, words, "Streets. Open a list…", &mut listed).then_some(Command::Ask(Purpose::Candidates)),
    );
    if listed.is_empty() {
        study.plan.candidates.clear();
    }
    steps::more_ui(ui, "Costs and spacing", |ui| {
        costs_ui(ui, study, commands);
        if listed.is_empty() {
            form::automatic_ui(ui, "The usual spacing of sites along a street", &mut study.plan.spacing_m, 150.0);
            steps::fields_ui(ui, study, Section::Plan, |key| key == "spacing_m");
        }
    });
}

fn outcome_ui(ui: &mut Ui, proposal: &Proposal, study: &Study) {
    let plan = proposal.plan();
    match proposal.status(study) {
        PlanStatus::Detached => theme::warning_ui(ui, "This plan was made on inputs that are missing or have changed."),
        PlanStatus::Built => theme::note_ui(ui, "These units are now part of the study."),
        PlanStatus::Proposed if proposal.settings() == &study.plan => {}
        _ => theme::warning_ui(ui, "The study has changed since this plan was made. Find the sites again."),
    }
    if plan.check.is_some() && !proposal.is_checked_as(study) {
        theme::warning_ui(ui, "The protocols or the packets have changed since the plan was checked.");
    }
    let mut findings = plans::findings(plan).into_iter();
    findings.next().iter().for_each(|headline| theme::headline_ui(ui, headline));
    findings.for_each(|finding| _ = ui.label(finding));
    wording::warnings_ui(ui, &plan.warnings);
    sensitivity::plan_table(plan).iter().for_each(|table| table_ui(ui, table));
    plans::check(plan).iter().for_each(|table| table_ui(ui, table));
    plan.whole_cost().as_ref().and_then(costs::table).iter().for_each(|table| table_ui(ui, table));
    plans::chart(plan).iter().for_each(|chart| plots::chart_ui(ui, "Coverage against units", chart));
    plans::cost_chart(plan).iter().for_each(|chart| plots::chart_ui(ui, "Coverage against cost", chart));
    [plans::baselines(plan), plans::sites(plan)].iter().flatten().for_each(|table| table_ui(ui, table));
    theme::note_ui(ui, &format!("{} {}", plans::definition(plan), plans::NOTE));
}
