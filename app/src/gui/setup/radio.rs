//! The settings of the radio.

use egui::Ui;
use streetlink_protocols::Value;
use streetlink_radio::{
    Access, CongestionControl, ErrorTable, Fading, Obstacles, Propagation, Shadowing, Sidelink, VehicleBlocking,
};
use streetlink_report::findings;
use streetlink_report::format::caption;
use streetlink_study::{Profile, Roadside, Section, Study};

use crate::gui::form::fields_ui;
use crate::gui::scene::Scene;
use crate::gui::theme::more_ui;
use crate::gui::{form, theme};

const CORRIDORS: Obstacles = Obstacles::Corridors { width_m: 30.0 };
const ACCESSES: [(Access, &str, &str); 5] = [
    (Access::Ieee80211p, "802.11p", "Wi-Fi for vehicles, also called DSRC and ITS-G5."),
    (Access::LteV2x(Sidelink::USUAL), "LTE-V2X", "Cellular sidelink (C-V2X), in mode 4."),
    (Access::NrV2x(Sidelink::USUAL), "NR-V2X", "The sidelink of 5G, in mode 2."),
    (Access::Ieee80211b, "802.11b", "The radio of the protocols' papers."),
    (Access::Ideal, "Ideal", "Frames never wait for each other or collide."),
];
const CONTROLS: [(CongestionControl, &str, &str); 4] = [
    (CongestionControl::Off, "Off", "Every message is sent, however busy the channel."),
    (
        CongestionControl::Reactive,
        "ETSI reactive",
        "A table gives the gap between frames. On sidelink, ETSI's occupancy limits.",
    ),
    (
        CongestionControl::Adaptive,
        "ETSI adaptive",
        "The duty cycle follows the load. On sidelink, ETSI's occupancy limits.",
    ),
    (CongestionControl::Sae, "SAE", "Awareness messages slow down among many vehicles."),
];
const PROPAGATIONS: [(Propagation, &str, &str); 9] = [
    (
        Propagation::Street,
        "Street",
        "The strongest way along the straight line or round a corner, with heights and woods.",
    ),
    (Propagation::LogDistance { exponent: 2.2 }, "Log-distance", "A power of the distance, and a loss for each wall."),
    (Propagation::FreeSpace, "Free space", "The square of the distance, and a loss for each wall."),
    (Propagation::TwoRay, "Two-ray ground", "Free space, until the reflection from the road cancels it."),
    (
        Propagation::DualSlope { exponent: 2.0, break_m: 100.0, far_exponent: 4.0 },
        "Dual slope",
        "Log-distance, and steeper beyond a break.",
    ),
    (Propagation::WinnerB1 { road_height_m: 1.0 }, "WINNER+ B1", "Its line of sight, and a loss for each wall."),
    (Propagation::Urban3gpp, "3GPP urban", "TR 37.885: signals bend round corners, whatever the number of walls."),
    (Propagation::Highway3gpp, "3GPP highway", "TR 37.885, for open roads."),
    (Propagation::Disk { range_m: 250.0 }, "Disk", "All or nothing within a range, and nothing through a wall."),
];
const SHADOWINGS: [(Shadowing, &str, &str); 4] = [
    (Shadowing::Usual, "The model's own", "Street and the 3GPP models have some, and the others none."),
    (
        Shadowing::LogNormal { deviation_db: 4.0, decorrelation_m: Shadowing::TOWN_DECORRELATION_M },
        "Log-normal",
        "A link gains or loses by its exact place.",
    ),
    (
        Shadowing::PacketsOnly,
        "As in version 1",
        "The model's own, but the ground truth leaves out that of the 3GPP models.",
    ),
    (Shadowing::Off, "Off", "Every link has its mean loss."),
];
const BLOCKINGS: [(VehicleBlocking, &str, &str); 4] = [
    (
        VehicleBlocking::Usual,
        "As suits the map",
        "Under Street, that of a town or a highway. Under the other models, none.",
    ),
    (VehicleBlocking::Town, "As in a town", "How often a vehicle stands between the antennas in dense town traffic."),
    (VehicleBlocking::Highway, "As on a highway", "The same on a highway."),
    (VehicleBlocking::Off, "Never", "For an empty road."),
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
    let profile = study.matching_profile();
    form::combo_ui(ui, "Profile", profile.map_or("None", Profile::title), |ui| {
        if ui
            .selectable_label(profile.is_none(), "None")
            .on_hover_text("802.11p, with no awareness messages.")
            .clicked()
            && profile.is_some()
        {
            *study = study.without_profile();
        }
        for other in Profile::ALL {
            if ui.selectable_label(profile == Some(other), other.title()).on_hover_text(other.help()).clicked() {
                *study = study.with_profile(other);
            }
        }
    });
    let (presets, before) = (study.radio.device_presets(), study.radio);
    let own = match profile {
        _ if !study.sensitivity.calibrated_on.is_empty() => "Calibrated",
        Some(_) => "The profile's",
        None => "Your own",
    };
    let chosen = presets.iter().find(|preset| preset.settings == study.radio).map_or(own, |preset| preset.name);
    form::combo_ui(ui, "Preset", chosen, |ui| {
        for preset in presets {
            ui.selectable_value(&mut study.radio, preset.settings, preset.name).on_hover_text(preset.help);
        }
    });
    // The units of version 1 have a car's antenna, which would waste what the street model knows of heights.
    if study.radio.propagation == Propagation::Street
        && before.propagation != Propagation::Street
        && study.roadside.height_m == before.antenna_height_m
    {
        study.roadside.height_m = Roadside::USUAL_HEIGHT_M;
    }
    let is_disk = matches!(study.radio.propagation, Propagation::Disk { .. });
    let main_key = if is_disk { "range_m" } else { "tx_power_dbm" };
    fields_ui(ui, study, Section::Radio, |key| key == main_key);
    if let Some(radio) = scene.and_then(|scene| scene.results.setup.radio.as_ref()) {
        theme::note_ui(
            ui,
            &format!("{}.", caption(&findings::distances(radio.between_vehicles).replace("of messages ", ""))),
        );
    }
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
    access_ui(ui, study);
    keys_ui(
        ui,
        study,
        &["sensitivity_dbm", "antenna_height_m", "antenna_gain_dbi", "cable_loss_db", "noise_dbm", "queue_frames"],
    );
    form::variant_ui(ui, "Propagation", &mut study.radio.propagation, &PROPAGATIONS);
    keys_ui(ui, study, &["exponent", "break_m", "far_exponent", "road_height_m", "range_m"]);
    if !matches!(study.radio.propagation, Propagation::Disk { .. }) {
        keys_ui(ui, study, &["extra_loss_db", "extra_loss_db_per_decade"]);
        form::variant_ui(ui, "Shadowing", &mut study.radio.shadowing, &SHADOWINGS);
        keys_ui(ui, study, &["deviation_db", "decorrelation_m"]);
        form::variant_ui(ui, "Vehicles block", &mut study.radio.vehicle_blocking, &BLOCKINGS);
    }
    form::variant_ui(ui, "Fading", &mut study.radio.fading, &FADINGS);
    keys_ui(ui, study, &["m"]);
    form::variant_ui(ui, "Obstacles", &mut study.radio.obstacles, &OBSTACLES);
    keys_ui(ui, study, &["width_m"]);
    let propagation = study.radio.propagation;
    let counts_walls = !propagation.has_nlos_formula() && !matches!(propagation, Propagation::Disk { .. });
    if counts_walls && study.radio.obstacles == Obstacles::Buildings {
        keys_ui(ui, study, &["wall_loss_db", "inside_loss_db_per_m"]);
    }
    let (usual_ghz, usual_dbm) = (study.radio.carrier_ghz(), study.radio.busy_dbm());
    form::automatic_ui(ui, "The usual frequency", &mut study.radio.frequency_ghz, usual_ghz);
    keys_ui(ui, study, &["frequency_ghz"]);
    if study.radio.access.sidelink().is_none() {
        form::automatic_ui(ui, "Busy from 3 dB under sensitivity", &mut study.radio.carrier_sense_dbm, usual_dbm);
        keys_ui(ui, study, &["carrier_sense_dbm"]);
    }
    error_table_ui(ui, &mut study.radio.error_table);
}

/// Numbers that make no table yet are kept beside the study.
fn error_table_ui(ui: &mut Ui, table: &mut ErrorTable) {
    let help = "A signal-to-noise ratio in dB and the share of frames lost there, and so on in pairs. With 2 1 8 0, all are \
                lost at 2 dB and none at 8 dB. Left empty, the built-in error model applies.";
    let id = ui.make_persistent_id("error table");
    let own = || table.points().iter().flat_map(|&(sinr_db, loss)| [sinr_db, loss]).collect();
    let mut numbers: Vec<f64> = ui.data_mut(|data| data.remove_temp(id)).unwrap_or_else(own);
    form::numbers_ui(ui, ("Error table", help), &mut numbers, "", 1.0);
    let (pairs, odd) = numbers.as_chunks();
    match ErrorTable::try_from(pairs.iter().map(|&[sinr_db, loss]| (sinr_db, loss)).collect::<Vec<_>>()) {
        Ok(new) if odd.is_empty() => *table = new,
        _ => {
            form::fault_ui(ui, "Enter pairs of rising decibels and falling shares from 1 to 0.");
            ui.data_mut(|data| data.insert_temp(id, numbers));
        }
    }
}

fn access_ui(ui: &mut Ui, study: &mut Study) {
    let radio = &mut study.radio;
    form::variant_ui(ui, "Access", &mut radio.access, &ACCESSES);
    let rates_mbps = radio.access.rates_mbps();
    radio.rate_mbps.take_if(|rate_mbps| !rates_mbps.contains(rate_mbps));
    if !rates_mbps.is_empty() {
        radio.rate_mbps =
            choice_ui(ui, ("Data rate", " Mbit/s"), radio.data_rate_mbps(), rates_mbps).or(radio.rate_mbps);
    }
    if radio.access == Access::Ieee80211p {
        ui.checkbox(&mut radio.edca, "Priorities (EDCA)")
            .on_hover_text("Each kind of message has a queue and waits of its own, as in real devices.");
    }
    if !matches!(radio.access, Access::Ieee80211b | Access::Ideal) {
        form::variant_ui(ui, "Congestion control", &mut radio.congestion_control, &CONTROLS);
    }
    let settings = study.clone();
    for field in study.fields_of(Section::Sidelink) {
        let label = caption(field.key);
        match (settings.radio_choices(field.key), field.value) {
            (Some(choices), _) if choices.len() == 1 => {}
            (Some(choices), Value::Number(value, _)) => {
                *value = choice_ui(ui, (&label, ""), *value, &choices).unwrap_or(*value)
            }
            (Some(choices), Value::Count(value, _)) => {
                *value = choice_ui(ui, (&label, ""), (*value).into(), &choices).map_or(*value, |new| new as u32)
            }
            (_, value) => form::field_ui(ui, streetlink_protocols::Field { value, ..field }),
        }
    }
}

/// Gives the number that is chosen in place of the `present` one.
fn choice_ui(ui: &mut Ui, (label, unit): (&str, &str), present: f64, choices: &[f64]) -> Option<f64> {
    let mut chosen = present;
    form::combo_ui(ui, label, &format!("{present}{unit}"), |ui| {
        for &choice in choices {
            ui.selectable_value(&mut chosen, choice, format!("{choice}{unit}"));
        }
    });
    (chosen != present).then_some(chosen)
}
