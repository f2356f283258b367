//! The settings of what is sent: the flows, and the awareness messages beside them.

use egui::Ui;
use streetlink_sim::{Awareness, PlacedFlows, RandomFlows, RoadsideFlows};
use streetlink_study::{Flows, Section, Study};

use crate::gui::command::Command;
use crate::gui::dialogs::Purpose;
use crate::gui::focus::Tool;
use crate::gui::form::fields_ui;
use crate::gui::theme::more_ui;
use crate::gui::{form, theme};

const AWARENESS: [(Awareness, &str, &str); 4] = [
    (Awareness::Off, "Off", "The channel carries only the protocol's own messages."),
    (Awareness::PERIODIC, "Periodic", "Safety broadcasts of one size and rate from every equipped vehicle."),
    (
        Awareness::Cam,
        "CAM (ETSI)",
        "Cooperative awareness messages, which a vehicle sends as it moves, turns or changes speed.",
    ),
    (Awareness::Bsm, "BSM (SAE)", "Basic safety messages, ten times a second."),
];

pub(crate) fn packets_ui(ui: &mut Ui, study: &mut Study, commands: &mut Vec<Command>) {
    let mut kinds = vec![
        (Flows::Random(RandomFlows::default()), "Random vehicles", "Flows between pairs of vehicles all over the map."),
        (
            Flows::Between(PlacedFlows::default()),
            "Places on the map",
            "Click where the packets start, and where they go.",
        ),
        (
            Flows::ToRoadside(RoadsideFlows::default()),
            "Vehicles and units",
            "From random vehicles to any roadside unit.",
        ),
        (Flows::Off, "Nobody", "Only the ground truth and the awareness messages."),
    ];
    if study.trace_file().is_some() || matches!(study.flows, Flows::File(_)) {
        kinds.insert(
            2,
            (Flows::File(Default::default()), "Vehicles in a file…", "A table that names the trace's vehicles."),
        );
    }
    let mut chosen = study.flows.clone();
    form::variant_ui(ui, "Packets between", &mut chosen, &kinds);
    match chosen {
        _ if chosen == study.flows => {}
        Flows::File(_) => commands.push(Command::Ask(Purpose::Flows)),
        _ => {
            commands.push(Command::Take(if matches!(chosen, Flows::Between(_)) { Tool::Flow } else { Tool::Explain }));
            study.flows = chosen;
        }
    }
    match &mut study.flows {
        Flows::Between(placed) => places_ui(ui, placed, commands),
        Flows::File(file) => {
            let mut kept = Some(file.clone());
            let is_asked = form::file_ui(ui, ("Flows", "The table of flows."), &mut kept);
            commands.extend(is_asked.then_some(Command::Ask(Purpose::Flows)));
            study.flows = kept.map_or(Study::default().flows, Flows::File);
        }
        Flows::Off | Flows::Random(_) | Flows::ToRoadside(_) => {}
    }
    if study.flows != Flows::Off {
        ui.checkbox(&mut study.replies, "Answer each packet")
            .on_hover_text("The destination replies, and the round trips are measured.");
        fields_ui(ui, study, Section::Carrying, |key| key == "deadline_s");
    }
    more_ui(ui, "More about the packets", |ui| {
        fields_ui(ui, study, Section::Flows, |_| true);
        let is_carrying = study.deadline_s > 0.0;
        fields_ui(ui, study, Section::Carrying, |key| is_carrying && key != "deadline_s");
        fields_ui(ui, study, Section::Runs, |key| key == "hop_limit");
    });
}

pub(crate) fn awareness_ui(ui: &mut Ui, study: &mut Study) {
    form::variant_ui(ui, "Awareness messages", &mut study.awareness, &AWARENESS);
    ui.push_id("awareness", |ui| fields_ui(ui, study, Section::Awareness, |_| true));
    if study.awareness != Awareness::Off || study.roadside.broadcast.is_some() || study.sweep.is_some() {
        ui.push_id("measuring", |ui| fields_ui(ui, study, Section::Measuring, |_| true));
    }
}

fn places_ui(ui: &mut Ui, placed: &mut PlacedFlows, commands: &mut Vec<Command>) {
    let mut number = 0;
    placed.places.retain(|_| {
        number += 1;
        let row_ui = |ui: &mut Ui| {
            ui.label(format!("From {number}A to {number}B"));
            let right = egui::Layout::right_to_left(egui::Align::Center);
            ui.with_layout(right, |ui| form::remove_ui(ui, &format!("Remove flow {number}"))).inner
        };
        !ui.horizontal(row_ui).inner
    });
    if placed.places.is_empty() {
        theme::note_ui(ui, "A flow runs between the equipped vehicles that are nearest to two places.");
    }
    commands.extend(ui.button("Add a flow").clicked().then_some(Command::Take(Tool::Flow)));
}
