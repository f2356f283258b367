//! How quickly the window answers: the redraw after an edit, and the CPU time of a frame while the map is dragged.
//!
//! `cargo bench --bench window -- [MAP VEHICLES]` drags a city of your own instead of the sample, before and after a
//! run. A frame is all that the UI thread does up to the triangles for the graphics card, at 1920 by 1080.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use egui::accesskit::Role;
use egui::{Key, Modifiers, Vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};
use streetlink_app::gui::Workbench;

const FRAMES: u16 = 240;

struct Window(Harness<'static, Option<Workbench>>);

impl Window {
    fn open(file: Option<PathBuf>) -> Self {
        let ui = move |ui: &mut egui::Ui, workbench: &mut Option<Workbench>| {
            workbench.get_or_insert_with(|| Workbench::new(ui, file.clone())).window_ui(ui);
        };
        let mut window =
            Self(Harness::builder().with_size([1920.0, 1080.0]).with_step_dt(1.0 / 60.0).build_ui_state(ui, None));
        window.wait_for("first look");
        window
    }

    /// In milliseconds.
    fn frame(&mut self) -> f64 {
        let start = Instant::now();
        self.0.step();
        std::hint::black_box(self.0.ctx.tessellate(self.0.output().shapes.clone(), 1.0));
        1e3 * start.elapsed().as_secs_f64()
    }

    /// Gives the milliseconds that it took, at the pace at which the window looks for finished work.
    fn wait_for(&mut self, text: &str) -> f64 {
        let start = Instant::now();
        while self.0.query_all_by_label_contains(text).next().is_none() {
            std::thread::sleep(Duration::from_millis(20));
            self.frame();
        }
        1e3 * start.elapsed().as_secs_f64()
    }

    fn click(&mut self, label: &str) {
        let controls = self.0.get_all_by_label(label).filter(|node| node.accesskit_node().role() != Role::Label);
        controls.take(1).for_each(|control| control.click());
        self.0.run_steps(3);
    }

    fn time_edit(&mut self, label: &str, text: &str, outcome: &str) {
        self.click(label);
        self.0.key_press_modifiers(Modifiers::COMMAND, Key::A);
        self.0.event(egui::Event::Text(text.to_owned()));
        println!("{label} to {text}: redrawn after {:.0} ms", self.wait_for(outcome));
    }

    /// Drags the map round a circle while the time plays.
    fn time_panning(&mut self, case: &str) {
        let centre = self.0.get_all_by_label("The map").next().map(|map| map.rect().center()).unwrap_or_default();
        let at = |frame: u16| {
            centre + 250.0 * (Vec2::angled(std::f32::consts::TAU * f32::from(frame) / f32::from(FRAMES)) - Vec2::X)
        };
        self.0.hover_at(centre);
        self.0.drag_at(centre);
        self.0.run_steps(2);
        let mut frames: Vec<f64> = (1..=FRAMES)
            .map(|frame| {
                self.0.hover_at(at(frame));
                self.frame()
            })
            .collect();
        self.0.run_steps(30);
        self.0.drop_at(centre);
        self.0.run_steps(30);
        frames.sort_by(f64::total_cmp);
        let [median, high, worst] = [0.5, 0.95, 1.0].map(|share| frames[(share * f64::from(FRAMES - 1)) as usize]);
        println!("{case:44} {median:7.1} {high:7.1} {worst:7.1}");
    }

    fn time_layers(&mut self, layers: &[&str], note: &str) {
        for layer in layers {
            self.click(layer);
            self.click("Fit");
            for zoom in ["whole map", "4 times as near", "16 times as near"] {
                self.time_panning(&format!("{layer}{note}, {zoom}"));
                ["+", "+"].into_iter().for_each(|label| self.click(label));
            }
        }
    }
}

fn main() -> anyhow::Result<()> {
    let mut window = Window::open(None);
    window.click("Reliability");
    window.time_edit("Equipped, %", "30", "30% equipped");
    window.time_edit("Equipped, %", "100", "100% equipped");
    window.time_edit("Transmit power, dBm", "30", "half at 383");

    let (folder, words) = (tempfile::tempdir()?, std::env::args().skip(1).filter(|word| word != "--bench"));
    if let [map, vehicles] = &words.collect::<Vec<_>>()[..] {
        let (file, map) = (folder.path().join("city.ron"), std::path::absolute(map)?);
        let settings = "duration_s: 20.0, seeds: 1, protocols: [Gpcr(), Mirp()]";
        std::fs::write(
            &file,
            format!("Study(version: 1, map: File({map:?}), traffic: Generated(vehicles: {vehicles}), {settings})"),
        )?;
        window = Window::open(Some(file));
    }
    println!("\n{:44} {:>7} {:>7} {:>7}", "ms a frame", "median", "95%", "worst");
    window.time_layers(&["Link states", "Reliability", "Partitions"], "");
    ["Which protocol, which radio?", "Run"].into_iter().for_each(|label| window.click(label));
    window.wait_for("Delivered, %");
    window.time_layers(&["Losses", "Channel load", "Beliefs"], "");
    ["Overlays", "Radio links", "Masters and coordinators", "Overlays"]
        .into_iter()
        .for_each(|label| window.click(label));
    window.time_layers(&["Link states"], ", all overlays");
    Ok(())
}
