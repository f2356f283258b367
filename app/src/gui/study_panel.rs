//! The study as steps, with the Run button under them.

use egui::{
    Align, Button, Color32, DragValue, Frame, Layout, Margin, Panel, ProgressBar, RichText, ScrollArea, Slider, Ui,
};
use streetlink_protocols::{Field, Parameters, ProtocolSpec, Value};
use streetlink_radio::Obstacles;
use streetlink_report::format::{caption, count, counted, distance};
use streetlink_report::imports;
use streetlink_resources::SAMPLE_MAPS;
use streetlink_study::{MapSource, Study, Traffic};

use super::dialogs::Purpose;
use super::job::{Job, Scene, Task};
use super::theme::{self, row_ui, step_ui};
use super::workbench::Command;

pub(super) fn study_ui(
    ui: &mut Ui,
    study: &mut Study,
    scene: Option<&Scene>,
    job: Option<&Job>,
    commands: &mut Vec<Command>,
) {
    let frame = Frame::new().inner_margin(Margin { top: 10, ..Margin::ZERO });
    Panel::bottom("run").frame(frame).resizable(false).show(ui, |ui| run_ui(ui, job, commands));
    ui.horizontal(|ui| {
        ui.heading("Study");
        let open = ui.with_layout(Layout::right_to_left(Align::Center), |ui| ui.button("Open study…"));
        commands.extend(open.inner.clicked().then_some(Command::Ask(Purpose::Study)));
    });
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        if job.is_some() {
            ui.disable();
        }
        step_ui(ui, "1  Map");
        map_ui(ui, study, scene, commands);
        step_ui(ui, "2  Traffic");
        traffic_ui(ui, study, commands);
        step_ui(ui, "3  Radio");
        radio_ui(ui, study, scene);
        step_ui(ui, "4  Protocols");
        protocols_ui(ui, study);
        step_ui(ui, "5  Runs");
        study_field_ui(ui, study, "duration_s", "Duration, s");
        study_field_ui(ui, study, "seeds", "Seeds");
    });
}

fn map_ui(ui: &mut Ui, study: &Study, scene: Option<&Scene>, commands: &mut Vec<Command>) {
    let title =
        ui.add(egui::Label::new(study.map.title() + if study.area.is_some() { ", a part" } else { "" }).truncate());
    if let Some(setup) = scene.map(|scene| &scene.finished.results.setup).filter(|setup| setup.map.streets > 0) {
        title.on_hover_ui(|ui| {
            theme::facts_ui(ui, &imports::map(&setup.map));
            setup.map_notes.iter().for_each(|note| theme::note_ui(ui, note));
        });
    }
    if let Some(map) = scene.map(|scene| &scene.finished.results.setup.map).filter(|map| map.streets > 0) {
        theme::note_ui(
            ui,
            &format!(
                "{} km of streets, {}",
                count(map.street_km.round() as u64),
                counted(map.buildings as u64, "building")
            ),
        );
    }
    ui.horizontal(|ui| {
        if ui.button("Open map…").clicked() {
            commands.push(Command::Ask(Purpose::Map));
        }
        if study.map.is_real() && ui.button("Area…").on_hover_text("Cut a part out of the map.").clicked() {
            commands.push(Command::ChooseArea);
        }
        ui.menu_button("Samples", |ui| {
            if let Some(Ok(highway)) = ui.button("Highway study").clicked().then(|| Study::bundled("highway")).flatten()
            {
                commands.push(Command::Look(highway.into()));
            }
            for sample in &SAMPLE_MAPS {
                if ui.button(sample.title).clicked() {
                    commands
                        .push(Command::Look(study.clone().with_map(MapSource::Sample(sample.name.to_owned())).into()));
                }
            }
        });
    });
}

fn traffic_ui(ui: &mut Ui, study: &mut Study, commands: &mut Vec<Command>) {
    let trace = study.trace_name();
    match &trace {
        Some(name) => _ = ui.add(egui::Label::new(name).truncate()),
        None => study_field_ui(ui, study, "vehicles", "Generated vehicles"),
    }
    let (equipped, _) = row_ui(ui, "Equipped", |ui| {
        ui.spacing_mut().interact_size.x = 60.0;
        let percent = DragValue::new(&mut study.equipped).range(0.0..=1.0).speed(0.005);
        let parse = |text: &str| Some(text.trim().trim_end_matches('%').trim().parse::<f64>().ok()? / 100.0);
        let number = ui.add(percent.custom_formatter(|share, _| format!("{:.0}%", 100.0 * share)).custom_parser(parse));
        let slider = ui.add(Slider::new(&mut study.equipped, 0.0..=1.0).show_value(false));
        slider.widget_info(|| egui::WidgetInfo::slider(true, study.equipped, "Share equipped"));
        number
    });
    equipped.on_hover_text("The share of vehicles that have a radio.");
    ui.horizontal_wrapped(|ui| {
        if ui.button("Open trace…").clicked() {
            commands.push(Command::Ask(Purpose::Trace));
        }
        if ui.button("Open folder…").on_hover_text("With a GPS file for each vehicle.").clicked() {
            commands.push(Command::Ask(Purpose::TraceFolder));
        }
        if trace.is_some() && ui.button("Preview…").on_hover_text("What is read from the trace, and how.").clicked() {
            commands.push(Command::Preview);
        }
        if trace.is_some() && study.map != MapSource::Plane && ui.button("Generate instead").clicked() {
            commands.push(Command::Look(study.clone().with_traffic(Traffic::generated(None)).into()));
        }
    });
}

fn radio_ui(ui: &mut Ui, study: &mut Study, scene: Option<&Scene>) {
    study_field_ui(ui, study, "tx_power_dbm", "Transmit power, dBm");
    theme::note_ui(ui, &format!("Reaches {} in the open.", distance(study.radio.range_m())));
    let mut has_corridors = matches!(study.radio.obstacles, Obstacles::Corridors { .. });
    if has_corridors || scene.is_some_and(|scene| study.map.is_real() && !scene.map.is_built_up()) {
        let checkbox = ui.checkbox(&mut has_corridors, "Block links that leave the streets");
        if checkbox.on_hover_text("Stands in for the buildings that this map lacks.").changed() {
            study.radio.obstacles =
                if has_corridors { Obstacles::Corridors { width_m: 30.0 } } else { Obstacles::Buildings };
        }
    }
}

fn protocols_ui(ui: &mut Ui, study: &mut Study) {
    for default in ProtocolSpec::all() {
        let is_same = |spec: &ProtocolSpec| spec.name() == default.name();
        let mut is_on = study.protocols.iter().any(is_same);
        ui.horizontal(|ui| {
            if ui.checkbox(&mut is_on, default.title()).on_hover_text(default.summary()).changed() {
                study.protocols.retain(|spec| !is_same(spec));
                study.protocols.extend(is_on.then(|| default.clone()));
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                for spec in study.protocols.iter_mut().filter(|spec| is_same(spec)) {
                    let button = ui.small_button("Settings");
                    let popup = egui::Popup::from_toggle_button_response(&button)
                        .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
                    popup
                        .frame(theme::card().inner_margin(12))
                        .align(egui::RectAlign::RIGHT_END)
                        .gap(20.0)
                        .show(|ui| ScrollArea::vertical().max_height(520.0).show(ui, |ui| settings_ui(ui, spec)));
                }
            });
        });
    }
}

fn settings_ui(ui: &mut Ui, spec: &mut ProtocolSpec) {
    ui.set_width(360.0);
    theme::title_ui(ui, spec.title());
    theme::note_ui(ui, spec.summary());
    for field in spec.fields() {
        ui.separator();
        let help = field.help;
        field_ui(ui, &caption(field.key), field);
        theme::note_ui(ui, help);
    }
}

fn study_field_ui(ui: &mut Ui, study: &mut Study, key: &str, label: &str) {
    if let Some(field) = study.fields().into_iter().find(|field| field.key == key) {
        field_ui(ui, label, field);
    }
}

fn field_ui(ui: &mut Ui, label: &str, field: Field<'_>) {
    let number_ui = |ui: &mut Ui, number: DragValue<'_>| {
        let control_ui = |ui: &mut Ui| {
            ui.spacing_mut().interact_size.x = 60.0;
            ui.add(number)
        };
        row_ui(ui, label, control_ui).0
    };
    let label = match field.value {
        Value::Number(value, range) => {
            let step = if value.abs() < 5.0 { 0.01 } else { 0.2 };
            let shortest = |value: f64, _| ((value * 1e4).round() / 1e4).to_string();
            number_ui(ui, DragValue::new(value).range(range).speed(step).custom_formatter(shortest))
        }
        Value::Count(value, range) => number_ui(ui, DragValue::new(value).range(range)),
        Value::Switch(value) => ui.checkbox(value, label),
        Value::Choice(choice) => {
            let label = ui.label(label);
            ui.horizontal_wrapped(|ui| {
                for (index, option) in choice.options().iter().enumerate() {
                    let words: String = option
                        .chars()
                        .enumerate()
                        .flat_map(|(at, letter)| {
                            (at > 0 && letter.is_uppercase()).then_some(' ').into_iter().chain([letter])
                        })
                        .collect();
                    if ui.radio(index == choice.selected(), words).clicked() {
                        choice.select(index);
                    }
                }
            });
            label
        }
    };
    label.on_hover_text(field.help);
}

fn run_ui(ui: &mut Ui, job: Option<&Job>, commands: &mut Vec<Command>) {
    const HEIGHT: f32 = 36.0;
    let Some(job) = job else {
        let run = Button::new(RichText::new("Run").size(17.0).color(Color32::WHITE)).fill(theme::ACCENT);
        return commands.extend(ui.add_sized([ui.available_width(), HEIGHT], run).clicked().then_some(Command::Run));
    };
    ui.horizontal(|ui| {
        let share = job.progress.share() as f32;
        let mut text = format!("{} {:.0}%", if job.task == Task::Run { "Running" } else { "Loading" }, 100.0 * share);
        let elapsed_s = job.started.elapsed().as_secs_f32();
        if elapsed_s > 3.0 && share > 0.02 {
            let left_s = elapsed_s * (1.0 - share) / share;
            text += &if left_s < 90.0 {
                format!(", {left_s:.0} s left")
            } else {
                format!(", {:.0} min left", left_s / 60.0)
            };
        }
        ui.add(
            ProgressBar::new(share)
                .text(text)
                .desired_width(ui.available_width() - 78.0)
                .desired_height(HEIGHT)
                .corner_radius(3),
        );
        commands.extend(ui.add_sized([70.0, HEIGHT], Button::new("Cancel")).clicked().then_some(Command::Cancel));
    });
}
