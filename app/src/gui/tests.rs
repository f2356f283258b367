//! The window, driven through its accessibility tree.

use std::time::Duration;

use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::Workbench;

type Window = Harness<'static, Option<Workbench>>;

fn open_sample() -> Window {
    let ui = |ui: &mut egui::Ui, workbench: &mut Option<Workbench>| {
        workbench.get_or_insert_with(|| Workbench::new(ui.ctx(), None)).window_ui(ui);
    };
    let mut window = Harness::builder().with_size([1280.0, 720.0]).build_ui_state(ui, None);
    wait_for(&mut window, "first look");
    window
}

fn shows(window: &Window, text: &str) -> bool {
    window.query_all_by_label_contains(text).next().is_some()
}

fn wait_for(window: &mut Window, text: &str) {
    for _ in 0..6000 {
        window.step();
        if shows(window, text) {
            return window.run_steps(3);
        }
        std::thread::sleep(Duration::from_millis(50));
    }
    panic!("the window never showed `{text}`");
}

fn click(window: &mut Window, label: &str) {
    window.get_by_label(label).click();
    window.run_steps(3);
}

fn choose_path(window: &mut Window, button: &str, path: &std::path::Path) {
    click(window, button);
    window.get_by_role(egui::accesskit::Role::TextInput).type_text(path.to_str().unwrap());
    window.run_steps(3);
    click(window, "OK");
}

#[test]
fn sample_opens_with_legends_then_runs_and_exports() {
    let mut window = open_sample();
    assert!(shows(&window, "Street down") && shows(&window, "Void now"));
    click(&mut window, "Reliability");
    assert!(shows(&window, "90–100%"));

    click(&mut window, "GPCR");
    click(&mut window, "RIVER");
    assert!(shows(&window, "The study has changed"));
    click(&mut window, "Run");
    wait_for(&mut window, "Delivered, %");
    assert!(shows(&window, "; CBF; MIRP") && !shows(&window, "The study has changed"));
    click(&mut window, "MIRP beliefs");
    assert!(shows(&window, "Belief wrong"));

    let folder = tempfile::tempdir().unwrap();
    choose_path(&mut window, "Export report…", folder.path());
    assert!(std::fs::read_to_string(folder.path().join("report.html")).unwrap().contains("Helsinki centre"));
}

#[test]
fn bad_map_gets_a_message_and_leaves_the_study_and_a_good_one_replaces_it() {
    let mut window = open_sample();
    let folder = tempfile::tempdir().unwrap();
    let (file, kotka) = (folder.path().join("town.osm.pbf"), streetlink_resources::SAMPLE_MAPS[1].pbf);
    std::fs::write(&file, &kotka[..5000]).unwrap();
    choose_path(&mut window, "Open map…", &file);
    wait_for(&mut window, "cut short");
    click(&mut window, "Close");
    assert!(shows(&window, "Helsinki centre"));

    std::fs::write(&file, kotka).unwrap();
    choose_path(&mut window, "Open map…", &file);
    wait_for(&mut window, "45 km of streets");
    assert!(!shows(&window, "Helsinki centre"));
}

/// Generated traffic of the sample map as a GPS table, whose titles have the axes the wrong way round.
fn mislabelled_table() -> String {
    let study = streetlink_study::Study { seeds: 1, duration_s: 10.0, protocols: Vec::new(), ..Default::default() };
    let inputs = streetlink_study::Inputs::load(study, "").unwrap();
    let plane = inputs.links.map().projection.clone().unwrap();
    let tracks = streetlink_study::run(&inputs, None, &Default::default()).unwrap().playback.tracks;
    let mut text = "bus,t,lat,lon\n".to_owned();
    for (index, track) in tracks.iter().enumerate().take(40) {
        for (second, motion) in (0..25).filter_map(|second| Some((second, track.at(second.into())?))) {
            let at = plane.geo_from_local(motion.place.position).unwrap();
            text += &format!("{index},{second},{},{}\n", at.lon, at.lat);
        }
    }
    text
}

#[test]
fn preview_shows_the_rows_and_lets_a_trace_in_only_once_it_fits() {
    let mut window = open_sample();
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("fleet.csv");
    std::fs::write(&file, mislabelled_table()).unwrap();
    choose_path(&mut window, "Open trace…", &file);
    wait_for(&mut window, "axes look swapped");
    assert!(shows(&window, "Longitude or x") && shows(&window, "24.9"));
    click(&mut window, "Use this trace");
    assert!(shows(&window, "Import fleet.csv"));

    window.get_by_role_and_label(egui::accesskit::Role::ComboBox, "Axes").scroll_to_me();
    window.run_steps(30);
    window.get_by_role_and_label(egui::accesskit::Role::ComboBox, "Axes").click();
    window.run_steps(3);
    click(&mut window, "Longitude or x first");
    wait_for(&mut window, "100% of them");
    click(&mut window, "Use this trace");
    wait_for(&mut window, "from fleet.csv");
    assert!(!shows(&window, "Import fleet.csv"));
}

#[test]
fn area_cuts_the_map() {
    let mut window = open_sample();
    click(&mut window, "Area…");
    window.key_press_modifiers(egui::Modifiers::COMMAND, egui::Key::A);
    window.get_by_role(egui::accesskit::Role::TextInput).type_text("24.94,60.165,24.95,60.17");
    window.run_steps(3);
    click(&mut window, "Cut");
    wait_for(&mut window, "Helsinki centre, a part");
    assert!(!shows(&window, "21 km of streets"));
}
