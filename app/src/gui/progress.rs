//! The progress of a job, with the time that is left.

use egui::{Button, ProgressBar, Ui};
use streetlink_report::format::time_left;

use super::jobs::job::{Job, JobKind};
use super::theme;

/// Whoever has to wait longer than this is told how to shorten it.
const LONG_S: f64 = 120.0;
/// Of the bar, and of the button whose place it takes.
pub(super) const HEIGHT: f32 = 34.0;

/// Says whether Cancel is pressed.
pub(super) fn progress_ui(ui: &mut Ui, job: &Job) -> bool {
    let share = job.progress.share() as f32;
    let doing = match job.kind {
        JobKind::Run => "Running",
        JobKind::Plan => "Planning",
        JobKind::Check => "Checking",
        JobKind::Calibrate => "Fitting",
        JobKind::Look | JobKind::Try | JobKind::Restore | JobKind::Export => "Loading",
    };
    let mut text = format!("{doing} {:.0}%", 100.0 * share);
    let elapsed_s = job.started.elapsed().as_secs_f32();
    if let Some(left_s) = job.progress.left_s(elapsed_s.into()) {
        if left_s > LONG_S {
            theme::note_ui(
                ui,
                "It is quicker on a part of the map, under “Area”, or with a shorter duration or fewer seeds.",
            );
        }
        text = format!("{text}, {}", time_left(left_s));
    }
    let row_ui = |ui: &mut Ui| {
        ui.visuals_mut().extreme_bg_color = theme::colours(ui).tint;
        ui.add(
            ProgressBar::new(share)
                .text(text)
                .desired_width(ui.available_width() - 78.0)
                .desired_height(HEIGHT)
                .corner_radius(3),
        );
        ui.add_sized([70.0, HEIGHT], Button::new("Cancel")).clicked()
    };
    ui.horizontal(row_ui).inner
}
