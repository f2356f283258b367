//! The settings of the map.

use egui::{Label, Ui};
use streetlink_mapdata::Grid;
use streetlink_report::format::{count, counted};
use streetlink_report::imports;
use streetlink_resources::SAMPLE_MAPS;
use streetlink_study::{MapSource, Section, Study};
use streetlink_traffic::Highway;

use crate::gui::command::Command;
use crate::gui::dialogs::Purpose;
use crate::gui::focus::Tool;
use crate::gui::form::fields_ui;
use crate::gui::scene::Scene;
use crate::gui::theme::more_ui;
use crate::gui::{form, theme};

/// `scene` has the study's map.
pub(super) fn map_ui(ui: &mut Ui, study: &mut Study, scene: Option<&Scene>, commands: &mut Vec<Command>) {
    let title = ui.add(Label::new(study.map.title() + if study.is_cut() { ", a part" } else { "" }).truncate());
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
        theme::menu_ui(ui, "Built in", false, |ui| built_in_ui(ui, commands));
        if study.map.is_real() {
            theme::menu_ui(ui, "Area", false, |ui| {
                let is_on_earth = scene.is_some_and(|scene| scene.map().projection.is_some());
                let draw = ui.add_enabled(is_on_earth, egui::Button::new("Draw it on the map"));
                commands.extend(draw.clicked().then_some(Command::Take(Tool::Area)));
                commands.extend(ui.button("Type its edges…").clicked().then_some(Command::TypeArea));
                let file = ui.button("From a GIS file…").on_hover_text("Polygons, such as those of districts.");
                commands.extend(file.clicked().then_some(Command::Ask(Purpose::Boundary)));
                let whole = ui.add_enabled(study.is_cut(), egui::Button::new("Use the whole map"));
                commands.extend(whole.clicked().then(|| Command::Try(study.clone().with_area(None).into())));
            });
        }
    });
    if study.boundary.is_some() {
        let words = ("District", "The name of one polygon in the file of the area.");
        form::text_ui(ui, words, "All polygons", &mut study.district);
    }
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

fn built_in_ui(ui: &mut Ui, commands: &mut Vec<Command>) {
    let samples = SAMPLE_MAPS.iter().map(|sample| (sample.title, MapSource::Sample(sample.name.to_owned())));
    let made = [
        ("Grid of streets", MapSource::Grid(Grid::default())),
        ("Highway", MapSource::Highway(Highway::default())),
        ("Open plane", MapSource::Plane),
    ];
    for (title, map) in samples.chain(made) {
        commands.extend(ui.button(title).clicked().then_some(Command::StartOn(map)));
    }
}
