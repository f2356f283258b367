//! Playing and scrubbing the measured time of the first seed.

use std::time::Duration;

use egui::{Button, Slider, Ui};
use streetlink_study::Playback;

const FRAME: Duration = Duration::from_millis(33);

pub(super) struct Timeline {
    /// From the start of the measured time.
    pub(super) time_s: f64,
    is_playing: bool,
    /// The window's clock at the last frame.
    clock_s: Option<f64>,
}

impl Default for Timeline {
    fn default() -> Self {
        Self { time_s: 0.0, is_playing: true, clock_s: None }
    }
}

impl Timeline {
    pub(super) fn timeline_ui(&mut self, ui: &mut Ui, playback: &Playback) {
        let length_s = playback.snapshots.len().max(1) as f64;
        let clock_s = ui.input(|input| input.time);
        let elapsed_s = clock_s - self.clock_s.replace(clock_s).unwrap_or(clock_s);
        if self.is_playing {
            self.time_s = (self.time_s + elapsed_s) % length_s;
            ui.ctx().request_repaint_after(FRAME);
        }
        ui.horizontal(|ui| {
            if ui.add_sized([62.0, 24.0], Button::new(if self.is_playing { "Pause" } else { "Play" })).clicked() {
                self.is_playing = !self.is_playing;
            }
            ui.spacing_mut().slider_width = (ui.available_width() - 90.0).max(40.0);
            let slider = ui.add(Slider::new(&mut self.time_s, 0.0..=length_s).show_value(false).smart_aim(false));
            slider.widget_info(|| egui::WidgetInfo::slider(true, self.time_s, "Time"));
            self.is_playing &= !slider.dragged();
            ui.label(format!("{:.0} of {length_s} s", self.time_s.floor()));
        });
    }
}
