//! Playing and scrubbing the recorded time of the first seed.

use std::time::Duration;

use egui::{Align, Button, ComboBox, Layout, Slider, Ui};

use super::scene::Scene;

const FRAME: Duration = Duration::from_millis(33);
const SPEEDS: [f64; 6] = [0.25, 0.5, 1.0, 2.0, 5.0, 20.0];

pub(super) struct Timeline {
    /// From the start of the measured time.
    pub(super) time_s: f64,
    pub(super) is_playing: bool,
    speed: f64,
    /// The window's clock at the last frame.
    clock_s: Option<f64>,
}

impl Default for Timeline {
    fn default() -> Self {
        Self { time_s: 0.0, is_playing: true, speed: 1.0, clock_s: None }
    }
}

impl Timeline {
    pub(super) fn stop_at(&mut self, time_s: f64) {
        (self.time_s, self.is_playing) = (time_s.max(0.0), false);
    }

    /// `duration_s` is that of the study, of which the scene may hold only the start.
    pub(super) fn timeline_ui(&mut self, ui: &mut Ui, scene: &Scene, duration_s: f64) {
        let length_s = (scene.playback.snapshots.len().max(1) as f64).min(scene.results.setup.duration_s);
        let clock_s = ui.input(|input| input.time);
        let elapsed_s = clock_s - self.clock_s.replace(clock_s).unwrap_or(clock_s);
        if self.is_playing {
            self.time_s = (self.time_s + self.speed * elapsed_s.min(0.5)) % length_s;
            ui.request_repaint_after(FRAME);
        }
        self.time_s = self.time_s.min(length_s);
        ui.horizontal(|ui| {
            let play = ui.add_sized([62.0, 24.0], Button::new(if self.is_playing { "Pause" } else { "Play" }));
            self.is_playing ^= play.on_hover_text("Space").clicked();
            let speed = ComboBox::from_id_salt("speed").selected_text(format!("{}×", self.speed)).width(58.0).show_ui(
                ui,
                |ui| {
                    SPEEDS
                        .into_iter()
                        .for_each(|speed| _ = ui.selectable_value(&mut self.speed, speed, format!("{speed}×")));
                },
            );
            speed.response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::ComboBox, true, "Speed"));
            let is_short_look = !scene.is_full_run() && length_s == scene.study.duration_s && length_s < duration_s;
            let is_part = is_short_look || length_s < scene.results.setup.duration_s;
            let of = if is_part { format!("of the first {length_s} s") } else { format!("of {length_s} s") };
            ui.spacing_mut().slider_width = (ui.available_width() - 52.0 - 7.0 * of.len() as f32).max(40.0);
            let slider = ui.add(Slider::new(&mut self.time_s, 0.0..=length_s).show_value(false).smart_aim(false));
            slider.widget_info(|| egui::WidgetInfo::slider(true, self.time_s, "Time"));
            self.is_playing &= !slider.dragged();
            let time =
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| ui.label(format!("{:.1} {of}", self.time_s)));
            if is_part {
                time.inner.on_hover_text(
                    "Only the start of the first seed is kept for playing. A run's figures cover all of it.",
                );
            }
        });
    }
}
