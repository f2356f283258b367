//! The settings of the traffic.

use egui::{Label, Ui};
use streetlink_report::format::{counted, percent};
use streetlink_study::results::CountFit;
use streetlink_study::{MapSource, Section, Study, Traffic};
use streetlink_traffic::{CountPeriod, CountedTraffic, RandomWaypoint, TraceSummary};

use crate::gui::command::Command;
use crate::gui::dialogs::Purpose;
use crate::gui::form::fields_ui;
use crate::gui::scene::Scene;
use crate::gui::theme::more_ui;
use crate::gui::{form, gis_dialog, theme};

/// Of a trace with more, only the commonest have a field.
const MOST_TYPES: usize = 12;

/// The traffic that Streetlink can make for the study's map.
pub(crate) fn own_traffic(study: &Study) -> Traffic {
    if study.map == MapSource::Plane {
        Traffic::RandomWaypoint(RandomWaypoint::default())
    } else {
        Traffic::generated(None)
    }
}

pub(super) fn traffic_ui(ui: &mut Ui, study: &mut Study, scene: Option<&Scene>, commands: &mut Vec<Command>) {
    let (trace, generated) = (study.trace_name(), scene.and_then(|scene| scene.vehicles));
    let is_main = |key: &str| ["vehicles", "equipped"].contains(&key);
    let suit_ui = |ui: &mut Ui, traffic: &mut Traffic| {
        let label = if let Traffic::Counted(_) = traffic {
            "As many vehicles as the counts give"
        } else {
            "As many vehicles as suit the map"
        };
        if let Some(vehicles) = traffic.generated_vehicles() {
            form::automatic_ui(ui, label, vehicles, generated.unwrap_or(300));
        }
    };
    trace.iter().for_each(|name| _ = ui.add(Label::new(name).truncate()));
    // The number that suits the map is shown as if it had been typed, and enters the study only once it is changed.
    let mut shown = study.clone();
    if let Some(vehicles) = shown.traffic.generated_vehicles() {
        *vehicles = vehicles.or(generated);
    }
    let before = shown.traffic.clone();
    fields_ui(ui, &mut shown, Section::Traffic, is_main);
    study.equipped = shown.equipped;
    if shown.traffic != before {
        study.traffic = shown.traffic;
    }
    if study.equipped == 1.0 && study.equipped_types.is_empty() && study.map.is_real() {
        theme::note_ui(ui, "With all equipped, this is the best case.");
    }
    let fit = scene.and_then(|scene| scene.results.counts.as_ref());
    if matches!(study.traffic, Traffic::Generated { .. } | Traffic::Counted(_))
        && !matches!(study.map, MapSource::Highway(_))
    {
        counts_ui(ui, study, fit, commands);
    }
    ui.horizontal(|ui| {
        commands.extend(ui.button("Open trace…").clicked().then_some(Command::Ask(Purpose::Trace)));
        let folder = ui.button("Open folder…").on_hover_text("With a GPS file for each vehicle.");
        commands.extend(folder.clicked().then_some(Command::Ask(Purpose::TraceFolder)));
    });
    if trace.is_some() {
        ui.horizontal(|ui| {
            let preview = ui.button("Preview…").on_hover_text("What is read from the trace, and how.");
            commands.extend(preview.clicked().then_some(Command::Preview));
            let generate = ui.button("Generate instead");
            commands.extend(
                generate.clicked().then(|| Command::Try(study.clone().with_traffic(own_traffic(study)).into())),
            );
        });
        let summary = scene.and_then(|scene| scene.results.setup.trace.as_ref());
        if summary.is_some_and(|summary| summary.vehicle_types.len() > 1) || !study.equipped_types.is_empty() {
            more_ui(ui, "Equipped by vehicle type", |ui| types_ui(ui, study, summary));
        }
    } else {
        more_ui(ui, "More about the traffic", |ui| {
            suit_ui(ui, &mut study.traffic);
            if let Traffic::Counted(counted) = &mut study.traffic {
                reading_ui(ui, counted, fit);
            }
            fields_ui(ui, study, Section::Traffic, |key| !is_main(key) && key != "hour");
        });
    }
}

fn counts_ui(ui: &mut Ui, study: &mut Study, fit: Option<&CountFit>, commands: &mut Vec<Command>) {
    let mut file = if let Traffic::Counted(own) = &study.traffic { Some(own.counts.clone()) } else { None };
    let words =
        ("Counts", "Daily or hourly traffic counts, to which the number of vehicles and their routes are fitted.");
    commands.extend(form::file_ui(ui, words, &mut file).then_some(Command::Ask(Purpose::Counts)));
    let Traffic::Counted(own) = &mut study.traffic else { return };
    let span = |hour: u32| format!("{hour}:00–{}:00", hour + 1);
    if own.hour.is_some() || fit.is_none_or(|fit| fit.hour.is_some()) {
        let busiest =
            fit.and_then(|fit| fit.hour).map_or("The busiest".to_owned(), |hour| format!("Busiest: {}", span(hour)));
        form::optional_ui(ui, "Hour", &mut own.hour, &busiest, (0..24).map(|hour| (hour, span(hour))).collect());
    }
    if let Some(fit) = fit {
        theme::note_ui(
            ui,
            &format!(
                "GEH is under 5 at {} of {}.",
                percent(fit.geh_under_5),
                counted(fit.counts.len() as u64, "count")
            ),
        );
    }
    if file.is_none() {
        study.traffic = Traffic::generated(None);
    }
}

fn reading_ui(ui: &mut Ui, counted: &mut CountedTraffic, fit: Option<&CountFit>) {
    gis_dialog::column_ui(ui, counted);
    let periods =
        [(CountPeriod::Hour, "An hour"), (CountPeriod::Day, "A day")].map(|(period, label)| (period, label.to_owned()));
    form::optional_ui(ui, "Counted for", &mut counted.period, "Automatic", periods.into());
    if let Some(share) = counted.hour_share.or(fit.and_then(|fit| fit.hour_share)) {
        form::automatic_ui(ui, "The hour's usual share of the day", &mut counted.hour_share, share);
    }
}

/// A type has the study's rate until its own is changed.
fn types_ui(ui: &mut Ui, study: &mut Study, summary: Option<&TraceSummary>) {
    let mut kinds: Vec<(&String, &usize)> = summary.iter().flat_map(|summary| &summary.vehicle_types).collect();
    kinds.sort_by_key(|(_, vehicles)| std::cmp::Reverse(**vehicles));
    let mut names: Vec<String> = kinds.into_iter().take(MOST_TYPES).map(|(name, _)| name.clone()).collect();
    names.extend(study.equipped_types.keys().filter(|name| !names.contains(name)).cloned().collect::<Vec<_>>());
    for name in names {
        let before = study.equipped_of(&name);
        let mut rate = before;
        form::rate_ui(ui, &name, &mut rate);
        study.equipped_types.extend((rate != before).then_some((name, rate)));
    }
    if !study.equipped_types.is_empty() && ui.button("One rate for all").clicked() {
        study.equipped_types.clear();
    }
}
