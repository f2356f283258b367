//! The steps of the map and of its traffic.

use egui::{Label, Ui};
use streetlink_mapdata::Grid;
use streetlink_report::format::{count, counted};
use streetlink_report::imports;
use streetlink_resources::SAMPLE_MAPS;
use streetlink_study::{MapSource, Section, Study, Traffic};
use streetlink_traffic::{Highway, RandomWaypoint};

use super::{fields_ui, more_ui};
use crate::gui::command::Command;
use crate::gui::dialogs::Purpose;
use crate::gui::focus::Tool;
use crate::gui::scene::Scene;
use crate::gui::{form, theme};

/// `scene` has the study's map.
pub(super) fn map_ui(ui: &mut Ui, study: &mut Study, scene: Option<&Scene>, commands: &mut Vec<Command>) {
    let title = ui.add(Label::new(study.map.title() + if study.area.is_some() { ", a part" } else { "" }).truncate());
    if let Some(setup) = scene.map(|scene| &scene.results.setup).filter(|setup| setup.map.streets > 0) {
        title.on_hover_ui(|ui| {
            theme::facts_ui(ui, &imports::map(&setup.map));
            setup.map_notes.iter().for_each(|note| theme::note_ui(ui, note));
        });
        let buildings = counted(setup.map.buildings as u64, "building");
        theme::note_ui(ui, &format!("{} km of streets, {buildings}", count(setup.map.street_km.round() as u64)));
    }
    ui.horizontal(|ui| {
        commands.extend(ui.button("Open map…").clicked().then_some(Command::Ask(Purpose::Map)));
        theme::menu_ui(ui, "Built in", false, |ui| built_in_ui(ui, study, commands));
        if study.map.is_real() {
            theme::menu_ui(ui, "Area", false, |ui| {
                let is_on_earth = scene.is_some_and(|scene| scene.map().projection.is_some());
                let draw = ui.add_enabled(is_on_earth, egui::Button::new("Draw it on the map"));
                commands.extend(draw.clicked().then_some(Command::Take(Tool::Area)));
                commands.extend(ui.button("Type its edges…").clicked().then_some(Command::TypeArea));
                let whole = ui.add_enabled(study.area.is_some(), egui::Button::new("Use the whole map"));
                commands.extend(whole.clicked().then(|| Command::Try(study.clone().with_area(None).into())));
            });
        }
    });
    if study.buildings.is_some() || scene.is_some_and(|scene| scene.map().frame.is_some()) {
        let words = ("Buildings", "A SUMO polygon file. By default, the one beside the network.");
        commands.extend(form::file_ui(ui, words, &mut study.buildings).then_some(Command::Ask(Purpose::Buildings)));
    }
    if study.map.is_real() || !study.terrain.is_empty() {
        let words =
            ("Terrain", "SRTM .hgt or GeoTIFF, in as many tiles as the map needs. Without it, the ground is flat.");
        commands.extend(
            form::files_ui(ui, words, "Flat. Add…", &mut study.terrain).then_some(Command::Ask(Purpose::Terrain)),
        );
    }
    if matches!(study.map, MapSource::Grid(_) | MapSource::Highway(_)) {
        more_ui(ui, "More about the map", |ui| fields_ui(ui, study, Section::Map, |_| true));
    }
}

fn built_in_ui(ui: &mut Ui, study: &Study, commands: &mut Vec<Command>) {
    let samples = SAMPLE_MAPS.iter().map(|sample| (sample.title, MapSource::Sample(sample.name.to_owned())));
    let made = [
        ("Grid of streets", MapSource::Grid(Grid::default())),
        ("Highway", MapSource::Highway(Highway::default())),
        ("Open plane", MapSource::Plane),
    ];
    for (title, map) in samples.chain(made) {
        if ui.button(title).clicked() {
            let moved = study.clone().with_map(map);
            let traffic = own_traffic(&moved);
            commands.push(Command::Try(moved.with_traffic(traffic).into()));
        }
    }
}

/// The traffic that Streetlink can make for the study's map.
fn own_traffic(study: &Study) -> Traffic {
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
        if let Traffic::Generated { vehicles, .. } = traffic {
            form::automatic_ui(ui, "As many vehicles as suit the map", vehicles, generated.unwrap_or(300));
        }
    };
    trace.iter().for_each(|name| _ = ui.add(Label::new(name).truncate()));
    // The number that suits the map is shown as if it had been typed, and enters the study only once it is changed.
    let mut shown = study.clone();
    if let Traffic::Generated { vehicles, .. } = &mut shown.traffic {
        *vehicles = vehicles.or(generated);
    }
    let before = shown.traffic.clone();
    fields_ui(ui, &mut shown, Section::Traffic, is_main);
    study.equipped = shown.equipped;
    if shown.traffic != before {
        study.traffic = shown.traffic;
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
    } else {
        more_ui(ui, "More about the traffic", |ui| {
            suit_ui(ui, &mut study.traffic);
            fields_ui(ui, study, Section::Traffic, |key| !is_main(key));
        });
    }
}
