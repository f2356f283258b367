//! The window, driven through its accessibility tree.

mod alternatives;
mod deciding;
mod files;
mod finding;
mod looking;
mod questions;
mod restoring;
mod setting_up;
mod tiles;

use std::path::{Path, PathBuf};
use std::time::Duration;

use egui::accesskit::Role;
use egui::{Key, Modifiers, Pos2, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};
use tempfile::TempDir;

use super::question::Question;
use super::{Home, Workbench};

/// Small enough to run in a moment. The middle of its map is the middle of a street.
const TOWN: &str = "Study(version: 1, name: \"Town\", map: Grid(columns: 4, rows: 3, block_m: 200.0), equipped: 0.6,
    traffic: Generated(vehicles: 70), duration_s: 15.0, seeds: 2, flows: Random(pairs: 12, packets: 2))";

/// In frames, with a short sleep after each. It only ends a test that would wait for ever.
const PATIENCE: usize = 4000;

struct Window(Harness<'static, Option<Workbench>>);

/// With the town as `town.ron`.
fn folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("town.ron"), TOWN).unwrap();
    folder
}

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

impl Window {
    /// Its home is in `folder`, and so is the file. Without one it opens on the start screen.
    fn start(folder: &TempDir, file: Option<&str>) -> Self {
        let (root, file) = (folder.path().to_owned(), file.map(|name| folder.path().join(name)));
        let ui = move |ui: &mut egui::Ui, workbench: &mut Option<Workbench>| {
            let home = || Home::at(&root.join("state"), &root.join("cache"));
            workbench.get_or_insert_with(|| Workbench::started(ui, file.clone(), home())).window_ui(ui);
        };
        Self(Harness::builder().with_size([1280.0, 720.0]).build_ui_state(ui, None))
    }

    fn open(folder: &TempDir, file: Option<&str>) -> Self {
        let mut window = Self::start(folder, file);
        window.wait_for("first look");
        if window.shows("Try a sample") {
            window.click("Close");
        }
        window
    }

    fn labels(&self) -> Vec<String> {
        let text = |node: egui_kittest::Node<'_>| node.accesskit_node().label().or(node.value());
        self.0.query_all_by_label_contains("").filter_map(text).collect()
    }

    fn shows(&self, text: &str) -> bool {
        self.0.query_all_by_label_contains(text).next().is_some()
    }

    fn wait_until(&mut self, what: &str, holds: impl Fn(&Self) -> bool) {
        for _ in 0..PATIENCE {
            self.0.step();
            if holds(self) {
                return self.0.run_steps(3);
            }
            std::thread::sleep(Duration::from_millis(20));
        }
        panic!("the window never came to `{what}`: {:?}", self.labels());
    }

    fn wait_for(&mut self, text: &str) {
        self.wait_until(text, |window| window.shows(text));
    }

    /// The topmost control whose label starts so.
    fn control<'a>(&'a self, label: &'a str) -> egui_kittest::Node<'a> {
        let nodes =
            || self.0.query_all_by_label_contains(label).filter(|node| node.accesskit_node().role() != Role::Label);
        let is = |node: &egui_kittest::Node<'_>, fits: fn(&str, &str) -> bool| {
            node.accesskit_node().label().is_some_and(|own| fits(&own, label))
        };
        let exact = nodes().rfind(|node| is(node, |own, label| own == label));
        exact
            .or_else(|| nodes().find(|node| is(node, |own, label| own.starts_with(label))))
            .unwrap_or_else(|| panic!("no `{label}` in {:?}", self.labels()))
    }

    fn click(&mut self, label: &str) {
        self.control(label).scroll_to_me();
        self.0.run_steps(3);
        self.control(label).click();
        self.0.run_steps(3);
    }

    fn click_each(&mut self, labels: &[&str]) {
        labels.iter().for_each(|label| self.click(label));
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.0.key_press_modifiers(modifiers, key);
        self.0.run_steps(3);
    }

    fn fill(&mut self, label: &str, text: &str) {
        self.click(label);
        self.press(Modifiers::COMMAND, Key::A);
        self.control(label).type_text(text);
        self.0.run_steps(3);
        self.press(Modifiers::NONE, Key::Enter);
    }

    fn value(&self, label: &str) -> String {
        self.control(label).value().unwrap()
    }

    /// Into the dialog that is open.
    fn type_path(&mut self, path: &Path) {
        self.0.event(egui::Event::Text(path.to_str().unwrap().to_owned()));
        self.0.run_steps(3);
        self.press(Modifiers::NONE, Key::Enter);
    }

    fn drop_files(&mut self, files: &[PathBuf]) {
        self.0.input_mut().dropped_files =
            files.iter().map(|file| std::sync::Arc::new(Dropped(file.clone())) as _).collect();
        self.0.run_steps(3);
    }

    /// As shares of the map's width, from its middle.
    fn on_map(&self, right: f32, down: f32) -> Pos2 {
        let map = self.0.get_all_by_label("The map").next().unwrap().rect();
        map.center() + vec2(right, down) * map.width()
    }

    fn drag(&mut self, from: Pos2, to: Pos2) {
        self.0.hover_at(from);
        self.0.drag_at(from);
        self.0.hover_at(from.lerp(to, 0.5));
        self.0.hover_at(to);
        self.0.drop_at(to);
        self.0.run_steps(3);
    }

    fn click_map(&mut self, right: f32, down: f32) {
        let pos = self.on_map(right, down);
        self.0.hover_at(pos);
        for pressed in [true, false] {
            self.0.event(egui::Event::PointerButton {
                pos,
                button: egui::PointerButton::Primary,
                pressed,
                modifiers: Modifiers::NONE,
            });
        }
        self.0.run_steps(4);
    }

    /// To the page with this label, by way of its question.
    fn go(&mut self, page: &str) {
        let has_it = |question: &Question| question.tabs().iter().any(|(_, label)| *label == page);
        self.click_each(&[Question::ALL.into_iter().find(has_it).unwrap().title(), page]);
    }

    /// Ends on the comparison of the protocols.
    fn run(&mut self) {
        self.go("Protocols");
        self.click("Run");
        self.wait_until("results", |window| window.shows("Delivered, %") && !window.shows("has changed"));
    }

    fn export(&mut self, folder: &Path) {
        self.go("Report");
        self.click("Export report…");
        self.type_path(folder);
    }
}
