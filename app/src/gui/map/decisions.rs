//! The layers that a decision rests on: coverage, the alternatives and their differences, and the safety services.

use egui::{Align2, ComboBox, Painter, Pos2, Stroke, Ui, vec2};
use streetlink_report::format::{distance, percent};
use streetlink_report::palette::{Band, CHANGE_BANDS, RELIABILITY_BANDS, Rgb, band_of, change_band};
use streetlink_report::safety::{self, FAILS, PASSES};
use streetlink_study::Results;

use super::camera::Camera;
use super::pen::Pen;
use super::{captions, replay};
use crate::gui::decision::Decision;
use crate::gui::focus::Focus;
use crate::gui::marker::{Figure, Marker};
use crate::gui::scene::{LISTED_FAILURES, Scene};
use crate::gui::theme::{self, Colours};

/// How near the pointer must be to a failure for its caption, in screen points.
const REACH: f32 = 11.0;

/// A share of each street. It is `None` where no equipped vehicle was seen.
#[derive(Clone, Copy)]
pub(super) struct StreetShares<'a> {
    /// No other shares of the scene have the same.
    pub(super) key: (u64, Option<usize>, Option<usize>),
    /// Otherwise they are of the time that it is up.
    pub(super) is_coverage: bool,
    own: &'a [Option<f32>],
    /// With it, the difference is shown.
    pub(super) baseline: Option<&'a [Option<f32>]>,
}

impl<'a> StreetShares<'a> {
    pub(super) fn of_coverage(id: u64, own: &'a [Option<f32>]) -> Self {
        Self { key: (id, None, None), is_coverage: true, own, baseline: None }
    }

    pub(super) fn of_alternative(scene: &'a Scene, focus: &Focus) -> Option<Self> {
        let decision = scene.decision.as_ref()?;
        let shares = |row: usize| Some(&decision.rows.get(row)?.street_shares[..]);
        let key = (scene.id, Some(focus.alternative), focus.baseline);
        Some(Self {
            key,
            is_coverage: decision.is_of_coverage,
            own: shares(focus.alternative)?,
            baseline: focus.baseline.and_then(shares),
        })
    }

    /// Its own share, and that of the baseline if there is one.
    fn of(&self, street: usize) -> Option<(f64, Option<f64>)> {
        let share = |all: &[Option<f32>]| all.get(street).copied().flatten().map(f64::from);
        Some((share(self.own)?, self.baseline.map_or(Some(None), |all| share(all).map(Some))?))
    }

    pub(super) fn band(&self, street: usize) -> Option<&'static Band> {
        let (own, baseline) = self.of(street)?;
        Some(baseline.map_or(&RELIABILITY_BANDS[band_of(own)], |before| &CHANGE_BANDS[change_band(own - before)]))
    }

    pub(super) fn caption(&self, street: usize) -> String {
        let Some((own, baseline)) = self.of(street) else { return "no equipped vehicle was seen on it".to_owned() };
        let (own, before) =
            (percent(own), baseline.map(|before| format!(", against {}", percent(before))).unwrap_or_default());
        if self.is_coverage {
            format!("{own} of its vehicles are covered{before}")
        } else {
            format!("up {own} of the time{before}")
        }
    }
}

/// Chooses the alternative of the map, and with `has_baseline` the one that it is held against.
pub(super) fn choice_ui(ui: &mut Ui, decision: &Decision, focus: &mut Focus, has_baseline: bool) {
    let name = |row: usize| decision.rows.get(row).map_or("", |row| &row.name);
    let labelled = |response: egui::Response, label| {
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::ComboBox, true, label))
    };
    let own =
        ComboBox::from_id_salt("alternative").selected_text(name(focus.alternative)).height(400.0).show_ui(ui, |ui| {
            (0..decision.rows.len()).for_each(|row| _ = ui.selectable_value(&mut focus.alternative, row, name(row)));
        });
    labelled(own.response, "Alternative of the map");
    focus.baseline.take_if(|row| *row == focus.alternative);
    if has_baseline {
        let chosen =
            focus.baseline.map_or("Show the difference from…".to_owned(), |row| format!("against {}", name(row)));
        let other = ComboBox::from_id_salt("baseline").selected_text(chosen).height(400.0).show_ui(ui, |ui| {
            ui.selectable_value(&mut focus.baseline, None, "No other");
            for row in (0..decision.rows.len()).filter(|&row| row != focus.alternative) {
                ui.selectable_value(&mut focus.baseline, Some(row), name(row));
            }
        });
        labelled(other.response, "Show the difference from");
    }
}

fn verdict_colour(passes: bool) -> Rgb {
    if passes { PASSES } else { FAILS }
}

pub(super) fn approach_stroke(passes: bool, colours: &Colours) -> Stroke {
    Stroke::new(5.0, colours.of_data(verdict_colour(passes)))
}

pub(super) fn crossing_marker(is_served: bool, colours: &Colours) -> Marker {
    let figure = if is_served { Figure::Square } else { Figure::Circle };
    Marker { figure, radius: 4.5, fill: colours.of_data(verdict_colour(is_served)), outline: colours.paper }
}

/// The failures that are listed have their numbers.
pub(super) fn paint_services((painter, camera): (&Painter, &Camera), results: &Results, pointer: Option<Pos2>) {
    let (colours, mut pen, visible) =
        (theme::colours(painter.ctx()), Pen::new(painter.ctx(), *camera), camera.visible_with_margin());
    for approach in &results.approaches {
        pen.line(&approach.line, approach_stroke(approach.passes, colours), !approach.passes);
    }
    let stamps = [false, true].map(|is_served| {
        pen.cut_stamp(crossing_marker(is_served, colours).scaled(camera.line_scale().max(0.5)).at(Pos2::ZERO))
    });
    for crossing in results.blind_crossings.iter().filter(|own| visible.contains(own.position)) {
        pen.stamp(&stamps[usize::from(crossing.relayed_by.is_some())], crossing.position);
    }
    painter.add(pen.finish());

    let (mut caption, fill) = (None, theme::colour(FAILS));
    let is_near = |at: Pos2| pointer.is_some_and(|pointer| pointer.distance(at) <= REACH);
    for (index, crossing) in safety::blind_crossings(results).into_iter().enumerate().rev() {
        let at = camera.screen_from_map(crossing.position);
        (index < LISTED_FAILURES).then(|| replay::paint_disc(painter, at, &(index + 1).to_string(), fill));
        if is_near(at) {
            let relay =
                if crossing.relay_helps { "A relaying unit would help." } else { "A relaying unit would not help." };
            caption = Some(format!(
                "{}\n{} of the messages are heard. Cause: {}. {relay}",
                crossing.name,
                percent(crossing.reception),
                crossing.blocked_by.title().to_lowercase()
            ));
        }
    }
    for (index, approach) in safety::failing_approaches(results).into_iter().enumerate().rev() {
        let Some(at) = approach.line.last().map(|&at| camera.screen_from_map(at)) else { continue };
        (index < LISTED_FAILURES).then(|| replay::paint_disc(painter, at, &safety::approach_number(index), fill));
        if is_near(at) {
            let [reached, needed] = [approach.reached_m, approach.needed_m].map(distance);
            caption = Some(format!(
                "{}\nHeard for {reached} of {needed}. Mast that cures it: {}.",
                safety::approach_title(approach),
                safety::cure(approach)
            ));
        }
    }
    if let Some((text, pointer)) = caption.zip(pointer) {
        captions::paint(painter, pointer + vec2(14.0, 16.0), Align2::LEFT_TOP, &text);
    }
}
