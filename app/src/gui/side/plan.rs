//! The planner: what is asked of it, and its plan.

use egui::{Button, Ui};
use streetlink_planner::{PlanStatus, Proposal};
use streetlink_report::format::counted;
use streetlink_report::{costs, plans};
use streetlink_study::results::Plan;
use streetlink_study::{Goal, Section, Study};

use super::page::Page;
use super::plots;
use super::settings::costs_ui;
use super::table::table_ui;
use crate::gui::command::Command;
use crate::gui::dialogs::Purpose;
use crate::gui::jobs::job::JobKind;
use crate::gui::{form, progress, theme, wording};

pub(super) fn plan_ui(ui: &mut Ui, page: &mut Page<'_>) {
    let proposal = page.scenes.planned.as_ref().map(|planned| &planned.proposal);
    proposal.into_iter().for_each(|proposal| status_ui(ui, proposal, page.study));
    let mut findings = proposal.map(|proposal| plans::findings(proposal.plan())).unwrap_or_default();
    let rest = findings.split_off(findings.len().min(1));
    let words = [
        "The planner finds the sites from which roadside units cover equipped vehicles for most of the time. Units that \
         the study has already stay where they are.",
        "Change the goal, the sites or the costs",
    ];
    page.answer_ui(ui, &findings, words, |ui, page| settings_ui(ui, page.study, page.commands));
    buttons_ui(ui, page);
    rest.iter().for_each(|finding| _ = ui.label(finding));
    proposal.into_iter().for_each(|proposal| figures_ui(ui, proposal.plan()));
}

fn buttons_ui(ui: &mut Ui, Page { study, scenes, commands, .. }: &mut Page<'_>) {
    let status = scenes.planned.as_ref().map(|planned| planned.proposal.status(study));
    if let Some(job) = scenes.requested.as_ref().filter(|job| matches!(job.kind, JobKind::Plan | JobKind::Check)) {
        commands.extend(progress::progress_ui(ui, job).then_some(Command::Cancel));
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
}

pub(super) fn settings_ui(ui: &mut Ui, study: &mut Study, commands: &mut Vec<Command>) {
    form::compact(ui);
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
    form::fields_ui(ui, study, Section::Plan, |key| !key.ends_with("cost") && key != "spacing_m");
    let mut listed = Vec::from_iter(
        (!study.plan.candidates.is_empty()).then(|| counted(study.plan.candidates.len() as u64, "listed site").into()),
    );
    let words = (
        "Choose among",
        "A list of candidate sites, such as your poles, takes the place of the junctions and the points along the streets.",
    );
    commands.extend(
        form::files_ui(ui, words, "All streets, or a list…", &mut listed).then_some(Command::Ask(Purpose::Candidates)),
    );
    if listed.is_empty() {
        study.plan.candidates.clear();
    }
    theme::more_ui(ui, "Costs and spacing", |ui| {
        costs_ui(ui, study, commands);
        if listed.is_empty() {
            form::automatic_ui(ui, "The usual spacing of sites along a street", &mut study.plan.spacing_m, 150.0);
            form::fields_ui(ui, study, Section::Plan, |key| key == "spacing_m");
        }
    });
}

fn status_ui(ui: &mut Ui, proposal: &Proposal, study: &Study) {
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
}

fn figures_ui(ui: &mut Ui, plan: &Plan) {
    wording::warnings_ui(ui, &plan.warnings);
    plans::check(plan).iter().for_each(|table| table_ui(ui, table));
    plan.whole_cost().as_ref().and_then(costs::table).iter().for_each(|table| table_ui(ui, table));
    plans::chart(plan).iter().for_each(|chart| plots::chart_ui(ui, "Coverage against units", chart));
    plans::cost_chart(plan).iter().for_each(|chart| plots::chart_ui(ui, "Coverage against cost", chart));
    [plans::baselines(plan), plans::sites(plan)].iter().flatten().for_each(|table| table_ui(ui, table));
    theme::note_ui(ui, &format!("{} {}", plans::definition(plan), plans::NOTE));
}
