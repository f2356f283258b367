//! Alternatives and services, and that their results are never lost.

use std::fs;

use streetlink_study::journal::Journal;
use streetlink_study::{Inputs, Progress, Study};

use super::*;

fn small_town() -> (TempDir, Window) {
    let folder = folder();
    let town = TOWN
        .replace("seeds: 2,", "seeds: 2, protocols: [Greedy()], sensitivity: (radio_db: 0.0, traffic_factor: 1.0),");
    fs::write(folder.path().join("town.ron"), town).unwrap();
    let window = Window::open(&folder, Some("town.ron"));
    (folder, window)
}

#[test]
fn units_and_rates_become_one_study_with_one_report_and_open_again_with_its_plan() {
    let (folder, mut window) = small_town();
    window.go("Services");
    window.click_each(&["Crossing warning", "Alternatives"]);
    window.fill("Numbers of new units", "0 1 3");
    window.fill("Equipment rates, %", "20 60");
    window.click_each(&["Set up 6 alternatives", "Give the prices of a unit"]);
    window.fill("Equipment", "5000");
    window.click("Run the alternatives");
    window.wait_for("too few to tell whether another choice does better");
    window.fill("Seeds", "5");
    window.click("Run");
    window.wait_for("We recommend building 3 roadside units, at a cost of 15,000");
    assert!(window.shows("1 unit, 60% equipped; 1; 5,000") && window.shows("Planned unit, in build order"));
    window.click_each(&["Show the difference from", "No new units, 20% equipped"]);
    assert!(window.shows("up 50 points or more"));
    window.click("Services");
    assert!(window.shows("The crossing warning passes at") && window.shows("Blind junction"));

    window.click_each(&["Plan", "Find the sites"]);
    window.wait_for("Build order");
    window.press(Modifiers::COMMAND, Key::N);
    assert!(window.shows("not saved"));
    window.click("Save");
    drop(window);
    // The folder may move.
    let moved = tempfile::tempdir().unwrap();
    ["town.ron", "town.results.json", "town.plan.json"]
        .into_iter()
        .for_each(|name| _ = fs::copy(folder.path().join(name), moved.path().join(name)).unwrap());
    let mut window = Window::start(&moved, Some("town.ron"));
    window.wait_for("We recommend building 3 roadside units");
    assert!(!window.shows("has changed") && !window.shows("not saved"));
    window.click("Plan");
    assert!(window.shows("Build order") && !window.shows("changed since"));
    window.go("Report");
    window.fill("Author", "Roads office");
    window.export(&moved.path().join("out"));
    window.wait_for("Open the report");
    let report = fs::read_to_string(moved.path().join("out/report.html")).unwrap();
    assert!(
        report.contains("Roads office")
            && report.contains("3 units, 60% equipped")
            && moved.path().join("out/report.pdf").exists()
    );
}

#[test]
fn alternative_is_edited_with_the_panels_of_the_study_and_keeps_its_seeds() {
    let (folder, mut window) = small_town();
    window.go("Alternatives");
    window.click("Add another kind…");
    window.fill("Its name", "Busy, with a unit");
    window.fill("Equipped, %", "90");
    window.go("Own units");
    window.click("Place units");
    window.click_map(0.0, 0.0);
    window.click("Done");
    window.fill("Seeds", "3");
    window.click("Keep the alternative");
    assert!(window.shows("the seeds of the study"));
    window.click("Close");
    window.press(Modifiers::COMMAND, Key::Z);
    window.press(Modifiers::COMMAND, Key::S);
    let study = Study::open(&folder.path().join("town.ron")).unwrap();
    let own = study.alternatives[0].applied(&study, "").unwrap();
    assert_eq!((study.equipped, study.roadside.units.len(), study.seeds), (0.6, 0, 2));
    assert_eq!((own.name.as_str(), own.equipped, own.roadside.units[0].planned), ("Busy, with a unit", 0.9, true));
}

#[test]
fn results_ask_to_be_saved_and_a_damaged_or_foreign_file_beside_the_study_is_named_and_kept() {
    let (folder, mut window) = small_town();
    let file = folder.path().join("town.results.json");
    window.run();
    window.press(Modifiers::COMMAND, Key::N);
    assert!(window.shows("has results that are not saved"));
    fs::write(&file, "my notes").unwrap();
    window.click("Save");
    assert!(window.shows("did not write this file") && fs::read_to_string(&file).unwrap() == "my notes");
    let mut again = Window::start(&folder, Some("town.ron"));
    again.wait_for("town.results.json");
    again.click("Close");
    again.wait_for("first look");
}

#[test]
fn results_of_another_map_are_put_away_until_the_study_returns_to_it() {
    let (_folder, mut window) = small_town();
    window.run();
    window.click("More about the map");
    window.fill("Columns", "5");
    window.wait_for("of another map");
    assert!(!window.shows("Delivered, %"));
    window.go("Report");
    assert!(window.control("Export report…").accesskit_node().is_disabled());
    window.go("Protocols");
    window.press(Modifiers::COMMAND, Key::Z);
    window.wait_for("Delivered, %");
}

#[test]
fn run_goes_on_from_what_a_window_that_crashed_had_finished() {
    let (folder, mut window) = small_town();
    let (inputs, root) = (
        Inputs::load(Study::open(&folder.path().join("town.ron")).unwrap(), "").unwrap(),
        folder.path().join("state/unfinished"),
    );
    let (results, _) = Journal::under(&root, &inputs).unwrap().run_recorded(&Progress::default()).unwrap().unwrap();
    window.run();
    assert!(window.shows("Went on from 1 run"));
    window.press(Modifiers::COMMAND, Key::S);
    assert_eq!(
        streetlink_study::store::read_results(&folder.path().join("town.results.json")).unwrap().protocols,
        results.protocols
    );
    drop(window);
    assert_eq!(root.read_dir().unwrap().count(), 0);
}
