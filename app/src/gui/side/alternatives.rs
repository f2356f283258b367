//! The alternatives of a study: setting them up, and the recommendation among them.

use egui::{Button, TextEdit, Ui};
use streetlink_report::format::counted;
use streetlink_study::{MOST_ALTERNATIVES, MOST_UNITS, Profile, Study};

use super::page::Page;
use super::table::table_ui;
use super::{plan, plots, settings};
use crate::gui::command::Command;
use crate::gui::{form, theme, wording};

/// What is typed for the study to have each combination of.
#[derive(Default)]
pub(super) struct Combinations {
    units: Vec<f64>,
    rates: Vec<f64>,
    profiles: Vec<Profile>,
}

impl Combinations {
    pub(super) fn alternatives_ui(&mut self, ui: &mut Ui, page: &mut Page<'_>) {
        let run = page.scenes.run.as_deref().and_then(|run| Some((run, run.decision.as_ref()?)));
        let words = [
            "Alternatives run side by side, on the same map and seeds. The new units of each are planned first.",
            "Change the alternatives",
        ];
        let answer = run.map_or(&[][..], |(_, decision)| &decision.recommendation);
        page.answer_ui(ui, answer, words, |ui, page| self.settings_ui(ui, page));
        let Some((run, decision)) = run else { return };
        wording::warnings_ui(ui, &run.results.warnings);
        decision.tables.iter().for_each(|table| table_ui(ui, table));
        theme::more_ui(ui, "With the 95% intervals", |ui| table_ui(ui, &decision.intervals));
        decision.chart.iter().for_each(|chart| plots::chart_ui(ui, &chart.title, chart));
        decision.notes.iter().for_each(|note| theme::note_ui(ui, note));
    }

    fn settings_ui(&mut self, ui: &mut Ui, page: &mut Page<'_>) {
        self.combinations_ui(ui, page.study);
        ui.separator();
        list_ui(ui, page.study, page.commands);
        ui.separator();
        settings::costs_ui(ui, page.study, page.commands);
        if !page.study.alternatives.is_empty() {
            page.run_ui(ui, "Run the alternatives", true);
            page.quicker_ui(ui);
        }
    }

    fn combinations_ui(&mut self, ui: &mut Ui, study: &mut Study) {
        form::numbers_ui(
            ui,
            ("Numbers of new units", "Each is planned for the most coverage."),
            &mut self.units,
            "such as 0 10 20",
            1.0,
        );
        form::numbers_ui(
            ui,
            ("Equipment rates, %", "Such as today's and that of a later year."),
            &mut self.rates,
            "such as 5 30",
            100.0,
        );
        let chosen = if self.profiles.is_empty() {
            "The study's own".to_owned()
        } else {
            self.profiles.iter().map(|own| own.title()).collect::<Vec<_>>().join(", ")
        };
        form::combo_ui(ui, "Radios", &chosen, |ui| {
            for profile in Profile::NAMES.iter().filter_map(|name| Profile::named(name)) {
                let mut is_chosen = self.profiles.contains(&profile);
                if ui.checkbox(&mut is_chosen, profile.title()).changed() {
                    self.profiles.retain(|own| *own != profile);
                    self.profiles.extend(is_chosen.then_some(profile));
                }
            }
        });
        let lengths = [self.units.len(), self.rates.len(), self.profiles.len()];
        let count = if lengths == [0; 3] { 0 } else { lengths.iter().map(|&length| length.max(1)).product() };
        let repeats = |values: &[f64]| (1..values.len()).any(|index| values[..index].contains(&values[index]));
        let fault = [
            (
                self.units.iter().any(|&units| units.fract() != 0.0 || !(0.0..=MOST_UNITS.into()).contains(&units)),
                format!("Enter whole numbers of units, from 0 to {MOST_UNITS}."),
            ),
            (self.rates.iter().any(|rate| !(0.0..=1.0).contains(rate)), "Enter rates from 0 to 100.".to_owned()),
            (repeats(&self.units) || repeats(&self.rates), "Enter each number once.".to_owned()),
            (
                count > MOST_ALTERNATIVES,
                format!("That makes {count} alternatives. Keep them within {MOST_ALTERNATIVES}."),
            ),
        ];
        let fault = fault.into_iter().find_map(|(holds, fault)| holds.then_some(fault));
        fault.iter().for_each(|fault| theme::error_ui(ui, fault));
        let label = if count == 0 {
            "Set up the alternatives".to_owned()
        } else {
            format!("Set up {}", counted(count as u64, "alternative"))
        };
        let button = ui.add_enabled(count > 0 && fault.is_none(), Button::new(label));
        if button
            .on_hover_text("One for each combination, in place of the last ones. Those that you made or edited stay.")
            .clicked()
        {
            let (mut own, mut combined) = (study.alternatives.clone(), study.clone());
            combined.compare(
                &self.units.iter().map(|&units| units as u32).collect::<Vec<_>>(),
                &self.rates,
                &self.profiles,
            );
            own.retain(|alternative| !alternative.is_combination());
            combined.alternatives.retain(|new| own.iter().all(|old| old.name != new.name));
            // Alternatives follow their study, so it takes the first rate and radio only if that changes none of the user's.
            *study = if own.is_empty() {
                combined
            } else {
                Study { alternatives: [own, combined.alternatives].concat(), ..study.clone() }
            };
        }
    }
}

fn list_ui(ui: &mut Ui, study: &mut Study, commands: &mut Vec<Command>) {
    let (all, mut removed) = (&mut study.alternatives, None);
    for (index, alternative) in all.iter().enumerate() {
        theme::row_ui(ui, &alternative.name, |ui| {
            removed = form::remove_ui(ui, &format!("Remove {}", alternative.name)).then_some(index).or(removed);
            let edit = ui.small_button("Edit");
            commands.extend(edit.clicked().then_some(Command::EditAlternative(index)));
            edit
        });
    }
    removed.into_iter().for_each(|index| _ = all.remove(index));
    let add = ui.add_enabled(all.len() < MOST_ALTERNATIVES, Button::new("Add another kind…"));
    if add
        .on_hover_text("One that differs in anything else: traffic, units that you place, masts, a wire or prices.")
        .clicked()
    {
        commands.push(Command::EditAlternative(all.len()));
    }
}

/// The `study` is that of the alternative.
pub(super) fn edited_ui(ui: &mut Ui, study: &mut Study, is_planned: &mut bool, commands: &mut Vec<Command>) {
    theme::row_ui(ui, "Its name", |ui| {
        ui.add_sized([1.5 * form::CONTROL_WIDTH, 20.0], TextEdit::singleline(&mut study.name))
    });
    theme::note_ui(
        ui,
        "What you change on the left, on the map and on the other pages holds for this alternative alone. In all else it follows the study.",
    );
    ui.checkbox(is_planned, "Plan new units for it")
        .on_hover_text("They are planned when it runs, and join the units that it has.");
    if *is_planned {
        plan::settings_ui(ui, study, commands);
    } else {
        theme::more_ui(ui, "Costs", |ui| settings::costs_ui(ui, study, commands));
    }
}
