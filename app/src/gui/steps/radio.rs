//! The step of the radio.

use egui::Ui;
use streetlink_radio::{Access, Fading, Obstacles, Propagation, RadioSettings};
use streetlink_report::format::distance;
use streetlink_study::{Section, Study};

use super::{fields_ui, more_ui};
use crate::gui::scene::Scene;
use crate::gui::{form, theme};

const CORRIDORS: Obstacles = Obstacles::Corridors { width_m: 30.0 };
const ACCESSES: [(Access, &str, &str); 3] = [
    (Access::Ieee80211p, "802.11p", "The standard for vehicles, also called DSRC and ITS-G5."),
    (Access::Ieee80211b, "802.11b", "The radio of the protocols' papers."),
    (Access::Ideal, "Ideal", "Frames never wait for each other or collide."),
];
const PROPAGATIONS: [(Propagation, &str, &str); 6] = [
    (Propagation::LogDistance { exponent: 2.2 }, "Log-distance", "A power of the distance, and a loss for each wall."),
    (Propagation::FreeSpace, "Free space", "The square of the distance, and a loss for each wall."),
    (Propagation::TwoRay, "Two-ray ground", "Free space, until the reflection from the road cancels it."),
    (Propagation::Urban3gpp, "3GPP urban", "TR 37.885: signals bend round corners, whatever the number of walls."),
    (Propagation::Highway3gpp, "3GPP highway", "TR 37.885, for open roads."),
    (Propagation::Disk { range_m: 250.0 }, "Disk", "All or nothing within a range, and nothing through a wall."),
];
const FADINGS: [(Fading, &str, &str); 2] = [
    (Fading::Off, "Off", "Every frame arrives with the mean power."),
    (Fading::Nakagami { m: 3.0 }, "Nakagami", "The power of each frame varies by chance."),
];
const OBSTACLES: [(Obstacles, &str, &str); 3] = [
    (Obstacles::Buildings, "Buildings", "Those of the map."),
    (CORRIDORS, "All but the streets", "Stands in for the buildings that a map lacks."),
    (Obstacles::Off, "None", "Signals pass through everything."),
];

pub(super) fn radio_ui(ui: &mut Ui, study: &mut Study, scene: Option<&Scene>) {
    let presets = study.radio.device_presets();
    let chosen = presets.iter().find(|preset| preset.settings == study.radio).map_or("Your own", |preset| preset.name);
    form::combo_ui(ui, "Preset", chosen, |ui| {
        for preset in presets {
            let label = format!("{}, {}", preset.name, distance(preset.settings.range_m()));
            ui.selectable_value(&mut study.radio, preset.settings, label).on_hover_text(preset.help);
        }
    });
    let is_disk = matches!(study.radio.propagation, Propagation::Disk { .. });
    let main_key = if is_disk { "range_m" } else { "tx_power_dbm" };
    fields_ui(ui, study, Section::Radio, |key| key == main_key);
    theme::note_ui(ui, &format!("Reaches {} in the open.", distance(study.radio.range_m())));
    let mut has_corridors = matches!(study.radio.obstacles, Obstacles::Corridors { .. });
    if scene.is_some_and(|scene| study.map.is_real() && scene.map().buildings_warning().is_some()) {
        let checkbox = ui.checkbox(&mut has_corridors, "Block links that leave the streets");
        if checkbox.on_hover_text("Stands in for the buildings that this map lacks.").changed() {
            study.radio.obstacles = if has_corridors { CORRIDORS } else { Obstacles::Buildings };
        }
    }
    more_ui(ui, "More about the radio", |ui| details_ui(ui, study, main_key));
}

fn details_ui(ui: &mut Ui, study: &mut Study, main_key: &str) {
    let keys_ui = |ui: &mut Ui, study: &mut Study, keys: &[&str]| {
        fields_ui(ui, study, Section::Radio, |key| key != main_key && keys.contains(&key));
    };
    access_ui(ui, &mut study.radio);
    keys_ui(ui, study, &["sensitivity_dbm", "noise_dbm", "queue_frames"]);
    form::variant_ui(ui, "Propagation", &mut study.radio.propagation, &PROPAGATIONS);
    keys_ui(ui, study, &["exponent", "range_m"]);
    form::variant_ui(ui, "Fading", &mut study.radio.fading, &FADINGS);
    keys_ui(ui, study, &["m"]);
    form::variant_ui(ui, "Obstacles", &mut study.radio.obstacles, &OBSTACLES);
    keys_ui(ui, study, &["width_m"]);
    let counts_walls = matches!(
        study.radio.propagation,
        Propagation::LogDistance { .. } | Propagation::FreeSpace | Propagation::TwoRay
    );
    if counts_walls && study.radio.obstacles == Obstacles::Buildings {
        keys_ui(ui, study, &["wall_loss_db", "inside_loss_db_per_m"]);
    }
    let (usual_ghz, usual_dbm) = (study.radio.carrier_ghz(), study.radio.busy_dbm());
    form::automatic_ui(ui, "The usual frequency", &mut study.radio.frequency_ghz, usual_ghz);
    keys_ui(ui, study, &["frequency_ghz"]);
    form::automatic_ui(ui, "Busy from 3 dB under sensitivity", &mut study.radio.carrier_sense_dbm, usual_dbm);
    keys_ui(ui, study, &["carrier_sense_dbm"]);
}

fn access_ui(ui: &mut Ui, radio: &mut RadioSettings) {
    form::variant_ui(ui, "Access", &mut radio.access, &ACCESSES);
    let rates_mbps = radio.access.rates_mbps();
    radio.rate_mbps.take_if(|rate_mbps| !rates_mbps.contains(rate_mbps));
    let rate_mbps = radio.data_rate_mbps();
    form::combo_ui(ui, "Data rate", &format!("{rate_mbps} Mbit/s"), |ui| {
        for &other in rates_mbps {
            if ui.selectable_label(other == rate_mbps, format!("{other} Mbit/s")).clicked() && other != rate_mbps {
                radio.rate_mbps = Some(other);
            }
        }
    });
}
