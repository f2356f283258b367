//! The start screen: what Streetlink is for, a sample for each question, and where to get a map.

use std::path::PathBuf;

use egui::{Context, Grid, RichText, Ui};
use streetlink_study::Study;

use super::command::Command;
use super::dialogs::{Purpose, modal_ui};
use super::question::Tab;
use super::theme;

const PURPOSE: &str =
    "Find out whether vehicles can reach each other by radio on your streets, and which roadside units to build.";

/// The page that each starts on, its name among the bundled studies, and its title.
const SAMPLES: [(Tab, &str, &str); 7] = [
    (Tab::Streets, "helsinki", "The centre of Helsinki"),
    (Tab::Streets, "highway", "A highway in light traffic"),
    (Tab::Protocols, "helsinki", "Five protocols"),
    (Tab::Radios, "radios", "802.11p, LTE-V2X or NR-V2X"),
    (Tab::Alternatives, "decision", "No units, 5 or 10, today and later"),
    (Tab::Assumptions, "helsinki", "A better or worse radio, more or less traffic"),
    (Tab::Report, "decision", "A report for a council"),
];

const EXTRACTS: [(&str, &str, &str); 3] = [
    ("extract.bbbike.org", "https://extract.bbbike.org", "any area that you draw"),
    ("download.geofabrik.de", "https://download.geofabrik.de", "whole regions, from which Streetlink cuts a town"),
    ("openstreetmap.org/export", "https://www.openstreetmap.org/export", "a few streets"),
];

/// Gives `Some` once it closes, with what was chosen.
pub(super) fn start_ui(context: &Context, recent: &[PathBuf]) -> Option<Option<Command>> {
    let modal = modal_ui(context, "Streetlink", |ui, _| {
        ui.set_width(660.0);
        ui.label(RichText::new(PURPOSE).size(17.0));
        theme::step_ui(ui, "Try a sample");
        let sample = Grid::new("samples").spacing([28.0, 9.0]).show(ui, samples_ui).inner;
        theme::step_ui(ui, "Study your own city");
        ui.label(
            "Download an OpenStreetMap extract of it, as .osm.pbf or .osm, and open it or drop it on this window.",
        );
        Grid::new("extracts").spacing([28.0, 3.0]).show(ui, |ui| {
            for (label, address, what) in EXTRACTS {
                ui.hyperlink_to(label, address);
                theme::note_ui(ui, &format!("For {what}"));
                ui.end_row();
            }
        });
        let own = ui.horizontal_wrapped(|ui| files_ui(ui, recent)).inner;
        sample.map(Some).or(own)
    });
    let should_close = modal.should_close();
    modal.inner.or(should_close.then_some(None))
}

fn samples_ui(ui: &mut Ui) -> Option<Command> {
    let mut chosen = None;
    for samples in SAMPLES.chunk_by(|one, other| one.0.question() == other.0.question()) {
        ui.label(samples[0].0.question().unwrap_or_default().title());
        ui.horizontal(|ui| {
            for &(tab, name, title) in samples {
                let study = ui.button(title).clicked().then(|| Study::bundled(name)?.ok()).flatten();
                chosen = study.map(|study| Command::Sample(study.into(), tab)).or(chosen.take());
            }
        });
        ui.end_row();
    }
    chosen
}

fn files_ui(ui: &mut Ui, recent: &[PathBuf]) -> Option<Option<Command>> {
    let mut buttons = vec![
        (ui.add(theme::main_button("Open a map…")), Some(Command::Ask(Purpose::Map))),
        (ui.button("Open a study…"), Some(Command::Ask(Purpose::Study))),
        (ui.button("Close"), None),
    ];
    for file in recent.iter().take(3) {
        let link = ui.link(file.file_name().unwrap_or_default().to_string_lossy());
        buttons.push((link.on_hover_text(file.to_string_lossy()), Some(Command::Open(vec![file.clone()]))));
    }
    buttons.into_iter().find(|(button, _)| button.clicked()).map(|(_, command)| command)
}
