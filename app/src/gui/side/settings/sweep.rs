//! The choice of a sweep, and of the radios to compare.

use egui::Ui;
use streetlink_protocols::{Parameters, ProtocolSpec};
use streetlink_report::sweeps;
use streetlink_study::{Profile, Section, Study, Sweep, Swept};

use crate::gui::form::fields_ui;
use crate::gui::scene::Scene;
use crate::gui::{form, theme};

const USUAL_DISTANCE_M: f64 = 1000.0;

fn title(over: &Swept) -> String {
    let protocol = if let Swept::Protocol(path) = over {
        path.split_once('.').and_then(|(name, _)| ProtocolSpec::named(name))
    } else {
        None
    };
    protocol.map(|protocol| format!("{}: ", protocol.title())).unwrap_or_default()
        + &sweeps::quantity(over).replace(", %", "")
}

pub(crate) fn sweep_ui(ui: &mut Ui, study: &mut Study, scene: Option<&Scene>) {
    let before = study.sweep.as_ref().map(|sweep| sweep.over.clone());
    let mut chosen = before.clone();
    form::combo_ui(ui, "Sweep over", &before.as_ref().map_or("None".to_owned(), title), |ui| {
        choices_ui(ui, study, &mut chosen)
    });
    if chosen != before {
        let kept = study.sweep.take().unwrap_or(Sweep { within_m: Some(USUAL_DISTANCE_M), ..Sweep::default() });
        study.sweep = chosen.map(|over| Sweep { over, values: Vec::new(), ..kept });
    }
    let mut settled = study.clone();
    if let Some(vehicles) = settled.traffic.generated_vehicles() {
        *vehicles = vehicles.or(scene.and_then(|scene| scene.vehicles));
    }
    let Some(sweep) = &mut study.sweep else { return };
    match sweep.over.options(&settled) {
        [] => {
            let (usual, scale) =
                (Sweep { values: Vec::new(), ..sweep.clone() }.values_for(&settled), sweeps::scale(&sweep.over));
            let label =
                (if scale == 100.0 { "Values, %" } else { "Values" }, "The study is run again for each of them.");
            ui.push_id(sweep.over.key(), |ui| {
                form::numbers_ui(ui, label, &mut sweep.values, &form::numbers_text(&usual, scale), scale)
            });
        }
        _ if sweep.over == Swept::Profile => return theme::note_ui(ui, "They are chosen and compared under “Radios”."),
        options => theme::note_ui(ui, &format!("Over {}.", options.join(", "))),
    }
    if sweep.can_leave_units_out(&settled) {
        ui.checkbox(&mut sweep.without_units, "Also without the units");
    }
    form::automatic_ui(ui, "Count packets over any distance", &mut sweep.within_m, USUAL_DISTANCE_M);
    let mut has_target = sweep.chosen_target().is_some();
    if ui.checkbox(&mut has_target, "Say what a delivery needs").changed() {
        (sweep.has_target, sweep.target) = (has_target, Sweep::default().target);
    }
    fields_ui(ui, study, Section::Sweep, |key| key != "target" || has_target);
}

/// The radios that are compared, which are the values of a sweep over the profile.
pub(crate) fn radios_ui(ui: &mut Ui, study: &mut Study) {
    let own = study.sweep.clone().filter(|sweep| sweep.over == Swept::Profile);
    // One radio makes no sweep yet, so its tick is kept beside the study.
    let id = egui::Id::unique("ticked radio");
    let waiting = ui.data(|data| data.get_temp::<Vec<f64>>(id));
    let mut values = own.as_ref().map(|sweep| sweep.values_for(study)).or(waiting).unwrap_or_default();
    for (profile, value) in Profile::ALL.into_iter().zip((0..).map(f64::from)) {
        let mut is_chosen = values.contains(&value);
        if ui.checkbox(&mut is_chosen, profile.title()).on_hover_text(profile.help()).changed() {
            values.retain(|other| *other != value);
            values.extend(is_chosen.then_some(value));
            values.sort_by(f64::total_cmp);
            let sweep = Sweep { over: Swept::Profile, values: values.clone(), ..own.clone().unwrap_or_default() };
            study.sweep.take_if(|sweep| sweep.over == Swept::Profile);
            study.sweep = Some(sweep).filter(|_| values.len() > 1).or(study.sweep.take());
            ui.data_mut(|data| data.insert_temp(id, if values.len() == 1 { values.clone() } else { Vec::new() }));
        }
    }
    if let Some(other) = study.sweep.as_ref().filter(|sweep| sweep.over != Swept::Profile) {
        let text = format!("A study has one sweep, so this takes the place of that over “{}”.", title(&other.over));
        theme::note_ui(ui, &text);
    }
}

fn choices_ui(ui: &mut Ui, study: &Study, chosen: &mut Option<Swept>) {
    ui.selectable_value(chosen, None, "None");
    for over in [Swept::Equipped, Swept::Vehicles, Swept::TxPowerDbm, Swept::Units, Swept::named("location")] {
        ui.add_enabled_ui(over.suits(study), |ui| ui.selectable_value(chosen, Some(over.clone()), title(&over)));
    }
    let mut protocols = study.protocols.clone();
    protocols.dedup_by_key(|protocol| protocol.name());
    for mut protocol in protocols {
        ui.separator();
        let name = protocol.name();
        for field in protocol.fields() {
            let over = Swept::Protocol(format!("{name}.{}", field.key));
            ui.selectable_value(chosen, Some(over.clone()), title(&over)).on_hover_text(field.help);
        }
    }
}
