//! The calibration: the files of a drive test, and the radio that is fitted to them.

use std::path::PathBuf;

use egui::{Button, CollapsingHeader, Ui};
use streetlink_calibration::DriveTest;
use streetlink_protocols::Field;
use streetlink_report::calibrations;
use streetlink_report::format::counted;
use streetlink_study::{Study, Unit};

use super::plots;
use super::table::table_ui;
use crate::gui::command::Command;
use crate::gui::dialogs::Purpose;
use crate::gui::jobs::job::JobKind;
use crate::gui::jobs::scenes::Scenes;
use crate::gui::scene::Calibrated;
use crate::gui::{form, progress, theme, wording};

#[derive(Default)]
pub(crate) struct DriveTestForm {
    logs: Vec<PathBuf>,
    /// Without a file, the senders are the study's units.
    units_file: Vec<PathBuf>,
    units: Vec<Unit>,
    pub(crate) trace: Option<PathBuf>,
    rate_hz: Option<f64>,
}

impl DriveTestForm {
    pub(crate) fn add_logs(&mut self, log: PathBuf) {
        self.logs.retain(|other| *other != log);
        self.logs.push(log);
    }

    pub(crate) fn set_units(&mut self, units: Vec<Unit>, file: PathBuf) {
        (self.units, self.units_file) = (units, vec![file]);
    }

    pub(crate) fn of(&self, study: &Study) -> DriveTest {
        let units = if self.units_file.is_empty() { &study.roadside.units } else { &self.units };
        DriveTest { logs: self.logs.clone(), units: units.clone(), trace: self.trace.clone(), rate_hz: self.rate_hz }
    }

    pub(super) fn calibration_ui(
        &mut self,
        ui: &mut Ui,
        study: &mut Study,
        scenes: &Scenes,
        commands: &mut Vec<Command>,
    ) {
        let calibrated = scenes.calibrated.as_deref();
        let answer = calibrated.and_then(|own| calibrations::findings(&own.calibration).into_iter().next());
        let purpose = "A drive test turns the radio from an assumption into a measurement.";
        theme::headline_ui(ui, answer.as_deref().unwrap_or(purpose));
        ui.scope(|ui| self.files_ui(ui, study, commands));
        let test = self.of(study);
        let is_taken = calibrated.is_some_and(|own| own.calibration.radio == study.radio);
        if let Some(job) = scenes.requested.as_ref().filter(|job| job.kind == JobKind::Calibrate) {
            commands.extend(progress::progress_ui(ui, job).then_some(Command::Cancel));
        } else {
            ui.horizontal(|ui| {
                let is_ready = scenes.requested.is_none() && !test.logs.is_empty() && !test.units.is_empty();
                let fit = ui.add_enabled(is_ready, theme::main_button("Fit the radio"));
                let fit = fit.on_disabled_hover_text("It needs logs, and the units that sent the messages.");
                commands.extend(fit.clicked().then_some(Command::Calibrate));
                let take = ui.add_enabled(calibrated.is_some() && !is_taken, Button::new("Use it in the study"));
                if take.on_hover_text("The study takes the fitted radio, and its error as the margin.").clicked() {
                    calibrated.iter().for_each(|own| own.calibration.apply_to(study));
                }
                let export = ui.add_enabled(calibrated.is_some(), Button::new("Export the fit…"));
                commands.extend(export.clicked().then_some(Command::Ask(Purpose::CalibrationReport)));
            });
        }
        ui.separator();
        match calibrated {
            None => theme::note_ui(
                ui,
                "Drive past some roadside units until contact is lost, and log each message that arrives: its time and \
                 position, and if you can its unit, power and counter. The fit starts from the study's radio and the heights \
                 of its units, and uses its map if the drives lie on it.",
            ),
            Some(own) => {
                if is_taken {
                    theme::note_ui(ui, "The study now has this radio.");
                } else if own.test != test || own.study.first_look() != study.first_look() {
                    theme::warning_ui(ui, "The study or the files have changed since this fit was made. Fit again.");
                }
                outcome_ui(ui, own);
            }
        }
    }

    fn files_ui(&mut self, ui: &mut Ui, study: &Study, commands: &mut Vec<Command>) {
        ui.spacing_mut().item_spacing.y = 4.0;
        let logs = ("Logs of a drive test", "Tables with a row for each message that was received.");
        let units = ("Its units", "Those that sent the messages, with their names, and their heights if they differ.");
        let own_units = match study.roadside.units.len() {
            0 => "Choose…".to_owned(),
            count => format!("The study's {}", counted(count as u64, "unit")),
        };
        let track = ("Its track, if you have it", "The vehicle's own GPS track shows where nothing was heard.");
        let asked = [
            (form::files_ui(ui, logs, "Add…", &mut self.logs), Purpose::Logs),
            (form::files_ui(ui, units, &own_units, &mut self.units_file), Purpose::Senders),
            (form::file_ui(ui, track, &mut self.trace), Purpose::Track),
        ];
        commands.extend(asked.into_iter().filter(|(is_asked, _)| *is_asked).map(|(_, purpose)| Command::Ask(purpose)));
        form::automatic_ui(ui, "Read the rate of messages from the logs", &mut self.rate_hz, 10.0);
        if let Some(rate_hz) = &mut self.rate_hz {
            form::field_ui(
                ui,
                Field::number("rate_hz", rate_hz, DriveTest::RATES_HZ, "Messages a second from each unit."),
            );
        }
    }
}

fn outcome_ui(ui: &mut Ui, Calibrated { calibration, .. }: &Calibrated) {
    let findings = calibrations::findings(calibration).into_iter().skip(1);
    theme::note_ui(ui, &calibrations::setup(calibration));
    findings.for_each(|finding| _ = ui.label(finding));
    wording::warnings_ui(ui, &calibration.warnings);
    plots::chart_ui(ui, "Reception against distance", &calibrations::chart(calibration));
    [calibrations::settings(calibration), calibrations::groups(calibration)]
        .iter()
        .for_each(|table| table_ui(ui, table));
    theme::heading_ui(ui, "Assumptions");
    calibration.assumptions.iter().for_each(|assumption| theme::note_ui(ui, assumption));
    CollapsingHeader::new("Every distance")
        .show_unindented(ui, |ui| table_ui(ui, &calibrations::by_distance(calibration)));
}
