//! The choices of how to read a trace. Each starts on "Automatic", and only those that the file's kind has are shown.

use egui::Ui;
use streetlink_mapdata::{FileKind, parse_number};
use streetlink_report::format::caption;
use streetlink_study::{MapSource, Study, Traffic};
use streetlink_traffic::{Axes, Coordinates, DateOrder, LengthUnit, Setdest, TableHead, TimeUnit, TraceFile, Word};

use super::{ImportAction, Look};
use crate::gui::dialogs::Purpose;
use crate::gui::form;
use crate::gui::theme::{self, step_ui};

pub(super) fn choices_ui(ui: &mut Ui, study: &mut Study, look: Option<&Look>, action: &mut Option<ImportAction>) {
    map_ui(ui, study, action);
    let (Some(look), Traffic::Trace(file)) = (look, &mut study.traffic) else { return };
    let summary = look.trace.as_ref().ok().map(|trace| &trace.summary);
    let is_gps = matches!(look.kind, None | Some(FileKind::OtherText | FileKind::Gpx));
    if look.kind != Some(FileKind::SumoConfig)
        && (file.net.is_some() || summary.is_none_or(|summary| !summary.geographic))
    {
        let help = "The network that the trace was made on. It places x and y on Earth.";
        let is_asked = form::file_ui(ui, ("SUMO network", help), &mut file.net);
        *action = is_asked.then_some(ImportAction::Ask(Purpose::Network)).or(action.take());
    }
    if look.kind == Some(FileKind::Ns2) {
        let is_asked = form::file_ui(ui, ("Activity file", "Says when each node exists."), &mut file.activity);
        *action = is_asked.then_some(ImportAction::Ask(Purpose::Activity)).or(action.take());
    }
    if let Some(head) = &look.head {
        step_ui(ui, "Columns");
        columns_ui(ui, file, head, summary.map(|summary| summary.columns.clone()).unwrap_or_default());
    }

    step_ui(ui, "Time window");
    let [start, end] = summary.map_or(["", ""], |summary| [&summary.start, &summary.end]);
    let help = "Seconds, a time such as 16:30:00, or a date and time such as 2026-03-14 16:30.";
    word_ui(ui, ("From", help), start, &mut file.from);
    word_ui(ui, ("To", help), end, &mut file.to);
    if let Some(start) = look.trace.as_ref().ok().and_then(|trace| trace.busiest_start.clone())
        && ui.button("Go to the busiest time").clicked()
    {
        file.from = Some(Word(start));
    }
    if look.kind == Some(FileKind::SumoConfig) {
        return;
    }

    step_ui(ui, "Meaning");
    choice_ui(
        ui,
        "Axes",
        &mut file.axes,
        [(Axes::LonLat, "Longitude or x first"), (Axes::LatLon, "Latitude or y first")],
    );
    if look.kind != Some(FileKind::Gpx) {
        choice_ui(
            ui,
            "Coordinates",
            &mut file.coordinates,
            [(Coordinates::Degrees, "Degrees"), (Coordinates::Metres, "Metres")],
        );
    }
    if look.kind == Some(FileKind::Ns2) {
        let meanings = [(Setdest::Destination, "Destination (ns-2)"), (Setdest::Position, "Position (SUMO)")];
        choice_ui(ui, "setdest", &mut file.setdest, meanings);
    }
    if look.head.is_some() {
        if file.length_unit.is_some() || summary.is_none_or(|summary| !summary.geographic) {
            choice_ui(
                ui,
                "Unit of length",
                &mut file.length_unit,
                LengthUnit::ALL.map(|unit| (unit, caption(unit.name()))),
            );
        }
        choice_ui(ui, "Unit of time", &mut file.time_unit, TimeUnit::ALL.map(|unit| (unit, caption(unit.name()))));
        number_ui(
            ui,
            ("Frame rate, Hz", "For times that count the frames of a video."),
            "For frame numbers",
            &mut file.frame_rate_hz,
        );
        choice_ui(
            ui,
            "Dates",
            &mut file.dates,
            [
                (DateOrder::DayFirst, "Day first"),
                (DateOrder::MonthFirst, "Month first"),
                (DateOrder::YearFirst, "Year first"),
            ],
        );
    }
    if is_gps {
        let help = "Of times that name none, such as Europe/Helsinki or +02:00.";
        form::text_ui(ui, ("Time zone", help), "As written", &mut file.time_zone);
    }
    if file.interval_s.is_some() || summary.is_some_and(|summary| summary.columns.position.is_some()) {
        let help = "Between the points of a trip that is one row.";
        number_ui(ui, ("Interval, s", help), "For lists of points", &mut file.interval_s);
    }
    let help = "A vehicle that is not heard of for longer is absent meanwhile.";
    number_ui(ui, ("Longest gap, s", help), "Automatic", &mut file.max_gap_s);
}

fn map_ui(ui: &mut Ui, study: &mut Study, action: &mut Option<ImportAction>) {
    theme::title_ui(ui, "Map");
    ui.add(egui::Label::new(study.map.title() + if study.is_cut() { ", a part" } else { "" }).truncate());
    ui.horizontal_wrapped(|ui| {
        if ui.button("Other map…").clicked() {
            *action = Some(ImportAction::Ask(Purpose::Map));
        }
        if study.map.is_real()
            && ui.button("Area…").on_hover_text("Cut an area out of the map and the trace.").clicked()
        {
            *action = Some(ImportAction::ChooseArea);
        }
        if study.map != MapSource::Plane
            && ui.button("No map").on_hover_text("An open plane, with no buildings.").clicked()
        {
            *study = study.clone().moved_to(MapSource::Plane);
        }
    });
    let network = study.trace_file().and_then(|file| file.net.clone()).map(MapSource::File);
    if let Some(network) = network.filter(|network| *network != study.map)
        && ui.button("Use the network as the map").clicked()
    {
        *study = study.clone().moved_to(network);
    }
}

pub(super) fn role_label(role: &str) -> &'static str {
    match role {
        "vehicle" => "Vehicle",
        "time" => "Time",
        "date" => "Date",
        "type" => "Vehicle type",
        "lon" => "Longitude or x",
        "lat" => "Latitude or y",
        _ => "Point or list",
    }
}

pub(super) fn column_label(Word(column): &Word) -> String {
    match column.as_str() {
        "none" => "One per file".to_owned(),
        _ if column.parse::<usize>().is_ok() => format!("Column {column}"),
        title => title.to_owned(),
    }
}

fn columns_ui(ui: &mut Ui, file: &mut TraceFile, head: &TableHead, mut found: streetlink_traffic::Columns) {
    let before = file.columns.clone();
    for ((role, named), (_, found)) in file.columns.all_roles().into_iter().zip(found.all_roles()) {
        let none = (role == "vehicle").then(|| Word::from("none"));
        let options = head.labels.iter().cloned().chain(none).map(|column| (column.clone(), column_label(&column)));
        let automatic =
            found.as_ref().map_or("Automatic".to_owned(), |column| format!("Found: {}", column_label(column)));
        form::optional_ui(ui, role_label(role), named, &automatic, options.collect());
    }
    // The latest choice of a position replaces those that contradict it.
    let columns = &mut file.columns;
    if columns.position != before.position {
        (columns.lon, columns.lat) = (None, None);
    } else if (&columns.lon, &columns.lat) != (&before.lon, &before.lat) {
        (columns.position, file.axes) = (None, None);
    }
}

fn choice_ui<T: Clone + PartialEq, const N: usize>(
    ui: &mut Ui,
    label: &str,
    value: &mut Option<T>,
    options: [(T, impl Into<String>); N],
) {
    form::optional_ui(ui, label, value, "Automatic", options.map(|(option, text)| (option, text.into())).into());
}

fn word_ui(ui: &mut Ui, words: (&str, &str), hint: &str, value: &mut Option<Word>) {
    let mut text = value.take().map(|word| word.0);
    form::text_ui(ui, words, hint, &mut text);
    *value = text.map(Word);
}

fn number_ui(ui: &mut Ui, words: (&str, &str), hint: &str, value: &mut Option<f64>) {
    let mut text = value.map(|number| number.to_string());
    form::text_ui(ui, words, hint, &mut text);
    // Zero is out of range, so the study's own check explains what is no number.
    *value = text.map(|text| parse_number(&text.replace(',', ".")).unwrap_or(0.0));
}
