//! The comparison: one sentence, then the tables and plots that bear it out.

use egui::{CollapsingHeader, Ui};
use streetlink_report::{awareness, counts, curves, findings, hazards, sensitivity, services, sweeps, tables};
use streetlink_study::results::SweepResult;

use super::plots;
use super::table::table_ui;
use crate::gui::scene::Scene;
use crate::gui::{theme, wording};

pub(super) fn compare_ui(ui: &mut Ui, scene: &Scene) {
    let results = &scene.results;
    let mut findings = findings::of_the_run(results).into_iter();
    results.sweep.iter().for_each(|sweep| sweep_ui(ui, sweep, &results.warnings));
    let first_look = || Some("This is a first look at one seed. Press Run to compare the protocols.".to_owned());
    let headline = if scene.is_full_run() { findings.next() } else { first_look() };
    headline.iter().for_each(|headline| theme::headline_ui(ui, headline));
    theme::note_ui(ui, &format!("{} · {}", results.name, findings::setup(results)));
    wording::warnings_ui(ui, results.warnings.iter().filter(|_| results.sweep.is_none()));
    if let Some(table) = tables::comparison(results) {
        table_ui(ui, &table);
        theme::note_ui(ui, &findings::interval_note(results));
        findings::extensions(results).iter().for_each(|note| theme::note_ui(ui, note));
    }
    findings.for_each(|finding| _ = ui.label(finding));
    sensitivity::run_table(results).iter().for_each(|table| table_ui(ui, table));
    tables::differences(results).iter().for_each(|table| table_ui(ui, table));
    if let Some(chart) = curves::delivery_by_time_allowed(results) {
        plots::chart_ui(ui, "Delivery against the time allowed", &chart);
    }

    if let Some(fit) = &results.counts {
        theme::heading_ui(ui, "The traffic against its counts");
        counts::findings(fit).iter().skip(1).for_each(|finding| _ = ui.label(finding));
        table_ui(ui, &counts::table(fit, 20));
        theme::note_ui(ui, counts::NOTE);
    }
    if let Some(table) = awareness::figures(results) {
        theme::heading_ui(ui, "Awareness messages");
        table_ui(ui, &table);
        theme::note_ui(ui, awareness::NOTE);
    }
    awareness::charts(results).iter().for_each(|chart| plots::chart_ui(ui, &chart.title, chart));
    if let Some(fates) = curves::fates(results) {
        theme::heading_ui(ui, "What becomes of the packets");
        plots::fates_ui(ui, results, &fates);
        tables::losses(results).iter().for_each(|table| table_ui(ui, table));
    }
    services::tables(results).iter().for_each(|table| table_ui(ui, table));
    if let Some(hazard) = &results.hazard {
        hazards::chart(hazard).iter().for_each(|chart| plots::chart_ui(ui, &chart.title, chart));
        hazards::tables(hazard).iter().for_each(|table| table_ui(ui, table));
        theme::note_ui(ui, &hazards::note(hazard));
    }
    let charts = [
        ("Delivery against distance", curves::delivery_by_distance(results)),
        ("Delivery against time", curves::delivery_by_time(results)),
        ("Delivered packets that arrive within a delay", curves::delays(results)),
    ];
    for (title, chart) in charts {
        chart.iter().for_each(|chart| plots::chart_ui(ui, title, chart));
    }
    ui.add_space(6.0);
    table_ui(ui, &tables::connectivity(results));
    if scene.is_full_run() {
        ui.add_space(6.0);
        CollapsingHeader::new("More tables").show_unindented(ui, |ui| {
            let more = tables::by_time_allowed(results)
                .into_iter()
                .chain(tables::inside_protocols(results))
                .chain(tables::awareness(results))
                .chain(awareness::by_distance(results));
            more.chain(tables::by_distance(results)).for_each(|table| table_ui(ui, &table));
        });
    } else {
        ui.add_space(6.0);
        theme::note_ui(
            ui,
            "The map follows every change to the study. Click a street or a junction to have it explained.",
        );
    }
}

fn sweep_ui(ui: &mut Ui, sweep: &SweepResult, warnings: &[String]) {
    let mut findings = sweeps::findings(sweep).into_iter();
    findings.next().iter().for_each(|headline| theme::headline_ui(ui, headline));
    wording::warnings_ui(ui, warnings);
    findings.for_each(|finding| _ = ui.label(finding));
    sweeps::needs(sweep).iter().for_each(|table| table_ui(ui, table));
    sweeps::charts(sweep).iter().for_each(|chart| plots::chart_ui(ui, &chart.title, chart));
    CollapsingHeader::new("Every point of the sweep")
        .default_open(sweeps::needs(sweep).is_none())
        .show_unindented(ui, |ui| sweeps::tables(sweep).iter().for_each(|table| table_ui(ui, table)));
    theme::heading_ui(ui, "The study as it stands");
}
