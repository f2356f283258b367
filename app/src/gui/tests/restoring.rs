//! Stored results in the window.

use streetlink_report::Format;
use streetlink_study::store::OutFolder;
use streetlink_study::{Inputs, MapSource, Progress, Results, Study};

use super::*;

fn store(folder: &TempDir, results: &Results) {
    streetlink_report::export(results, &OutFolder::prepare(&folder.path().join("out")).unwrap(), &[Format::Results])
        .unwrap();
}

#[test]
fn stored_results_show_their_own_figures_with_their_losses_and_their_plan() {
    let (folder, progress) = (folder(), Progress::default());
    let inputs = Inputs::load(Study::parse(TOWN, "").unwrap(), "").unwrap();
    let plan = streetlink_planner::plan(&inputs, "", None, &progress).unwrap().unwrap();
    let mut results = streetlink_study::run(&inputs, None, &progress).unwrap().with_plan(plan, &inputs.study.plan);
    // No run would give this.
    results.protocols[0].figures.duplicates = 7654;
    store(&folder, &results);
    let mut window = Window::start(&folder, Some("out"));
    window.wait_for("Coverage, %");
    window.go("Protocols");
    assert!(window.shows("7,654") && window.shows("Protocol of map 1") && !window.shows("has changed"));
    window.click("Packets");
    assert!(window.shows("Stored results hold no recording"));
    window.click("Run");
    window.wait_for("recorded packets");
    window.click("Protocols");
    assert!(!window.shows("7,654"));
}

#[test]
fn stored_results_open_without_their_map_and_say_if_it_has_changed() {
    let folder = folder();
    let file = folder.path().join("city.osm.pbf");
    std::fs::write(&file, streetlink_resources::SAMPLE_MAPS[1].pbf).unwrap();
    let study = Study { map: MapSource::File(file.clone()), seeds: 1, ..Study::parse(TOWN, "").unwrap() };
    store(&folder, &streetlink_study::run(&Inputs::load(study, "").unwrap(), None, &Progress::default()).unwrap());
    std::fs::write(&file, streetlink_resources::SAMPLE_MAPS[0].pbf).unwrap();
    for reason in ["the map city.osm.pbf has changed since", "their map is not at"] {
        let mut window = Window::start(&folder, Some("out/results.json"));
        window.wait_for(reason);
        assert!(window.shows("Delivered, %"));
        let _ = std::fs::remove_file(&file);
    }
    let (mut window, moved) = (Window::start(&folder, Some("out")), folder.path().join("moved.osm.pbf"));
    std::fs::write(&moved, streetlink_resources::SAMPLE_MAPS[1].pbf).unwrap();
    window.wait_for("their map is not at");
    window.click("Find it…");
    window.wait_for("Find the file that has moved");
    window.press(Modifiers::COMMAND, Key::A);
    window.type_path(&moved);
    window.wait_until("the map", |window| window.shows("Link states") && !window.shows("not shown on the map"));
    assert!(window.shows("Delivered, %") && !window.shows("has changed"));
}

#[test]
fn stored_plan_opens_without_its_map_and_opening_that_map_brings_it_back() {
    let (folder, progress) = (folder(), Progress::default());
    let [file, moved] = ["city.osm.pbf", "maps/city.osm.pbf"].map(|name| folder.path().join(name));
    std::fs::write(&file, streetlink_resources::SAMPLE_MAPS[1].pbf).unwrap();
    let study = Study { map: MapSource::File(file.clone()), ..Study::parse(TOWN, "").unwrap() };
    let inputs = Inputs::load(study, "").unwrap();
    let plan = streetlink_planner::plan(&inputs, "", None, &progress).unwrap().unwrap();
    store(&folder, &streetlink_study::run(&inputs, None, &progress).unwrap().with_plan(plan, &inputs.study.plan));
    std::fs::create_dir(moved.parent().unwrap()).unwrap();
    std::fs::rename(&file, &moved).unwrap();
    let mut window = Window::start(&folder, Some("out"));
    window.wait_for("inputs that are missing");
    window.click("Later");
    assert!(window.shows("Build order") && window.shows("Intervals from 2 seeds"));
    assert!(window.control("Add to the study").accesskit_node().is_disabled());
    window.drop_files(&[moved]);
    window.wait_until("the map", |window| window.shows("Reliability") && !window.shows("inputs that are missing"));
    assert!(window.shows("Build order") && !window.shows("has changed"));
}
