//! Each question, answered from the start screen as someone would who has not read the manual.

use std::fs;

use streetlink_study::Study;

use super::*;

/// A fresh study of Kotka, with little traffic and short runs.
fn own_town(folder: &TempDir) -> Window {
    let map = folder.path().join("kotka.osm.pbf");
    fs::write(&map, streetlink_resources::SAMPLE_MAPS[1].pbf).unwrap();
    let mut window = Window::start(folder, None);
    window.wait_for("download.geofabrik.de");
    window.click("Open a map…");
    window.type_path(&map);
    window.wait_for("45 km of streets");
    [("Vehicles", "40"), ("Duration, s", "10"), ("Seeds", "2")]
        .into_iter()
        .for_each(|(key, text)| window.fill(key, text));
    window.wait_for("40 vehicles");
    window
}

#[test]
fn protocols_are_compared_and_one_click_explains_a_lost_packet() {
    let folder = folder();
    let mut window = own_town(&folder);
    window.click_each(&["Which protocol, which radio?", "Remove MIRP", "Remove RIVER", "Compare the protocols"]);
    window.wait_for("Explain a lost packet");
    assert!(window.shows("; CBF; GPCR; PBR-DV") && window.shows("Protocol of map 1"));
    window.click("Explain a lost packet");
    assert!(window.shows("From S to D"));
    assert!(streetlink_sim::LossCause::LIST.iter().any(|cause| window.shows(cause.meaning())));
    window.click("How sure is that?");
    assert!(!window.shows("From S to D") && window.shows("It depends most on") && window.shows("Radio 5 dB worse; "));
}

#[test]
fn two_radios_are_ticked_and_compared() {
    let folder = folder();
    let mut window = own_town(&folder);
    window.go("Radios");
    window.click_each(&["Make it quicker", "Europe ITS-G5"]);
    assert!(window.control("Compare the radios").accesskit_node().is_disabled() && !window.shows("a sweep takes"));
    window.click_each(&["NR-V2X", "Compare the radios"]);
    window.wait_for("Change the radios");
    assert!(
        window.shows("Radio; Europe ITS-G5; NR-V2X")
            && window.shows("Delivered by PBR-DV, %; ")
            && !window.shows("CBF")
    );
}

#[test]
fn units_are_planned_on_terrain_and_three_alternatives_are_compared_and_exported() {
    let folder = folder();
    // An SRTM tile of ridges, 30 m high and about 370 m apart.
    let heights = (0..1201 * 1201).flat_map(|cell: u32| (30 * i16::from((cell % 1201) % 8 < 2)).to_be_bytes());
    fs::write(folder.path().join("N60E026.hgt"), heights.collect::<Vec<u8>>()).unwrap();
    let mut window = own_town(&folder);
    window.click("Terrain");
    window.type_path(&folder.path().join("N60E026.hgt"));
    window.wait_until("terrain", |window| window.shows("Remove N60E026.hgt") && !window.shows("flat ground"));
    window.click("What should we build?");
    window.fill("New units", "2");
    window.click("Find the sites");
    window.wait_for("With 2 new roadside units");
    window.click("Alternatives");
    window.fill("Numbers of new units", "0 2 4");
    window.click_each(&["Set up 3 alternatives", "Make it quicker", "Run the alternatives"]);
    window.wait_for("Change the alternatives");
    window.export(&folder.path().join("out"));
    window.wait_for("Open the report");
    let report = fs::read_to_string(folder.path().join("out/report.html")).unwrap();
    assert!(["N60E026.hgt", "No new units", "4 units"].iter().all(|text| report.contains(text)));
}

#[test]
fn figures_appear_as_seeds_finish_and_another_map_starts_afresh_after_asking() {
    let folder = folder();
    let mut window = Window::open(&folder, Some("town.ron"));
    window.fill("Seeds", "1000");
    window.press(Modifiers::COMMAND, Key::S);
    window.click("Run");
    window.wait_for("Delivered by GPCR; ");
    window.wait_for(" left");
    window.click_each(&["Built in", "Highway"]);
    assert!(window.shows("is under way"));
    window.click("Stay");
    assert!(window.shows("of 1000 seeds"));
    window.click_each(&["Built in", "Highway", "Stop it and leave"]);
    window.wait_for("Highway of 10 km");
    assert!(window.value("Seeds") == "5" && !window.shows("Running") && !window.shows("town.ron"));
    assert_eq!(Study::open(&folder.path().join("town.ron")).unwrap().seeds, 1000);
}

#[test]
fn each_sample_starts_on_its_question_and_its_common_settings_fit_a_small_screen() {
    let folder = folder();
    let mut window = Window::start(&folder, None);
    window.wait_for("Try a sample");
    window.click("Five protocols");
    window.wait_for("Compare the protocols");
    let run = window.control("Run").rect();
    assert!(window.control("More about the runs").rect().bottom() < run.top() && run.bottom() < 720.0);
    for (page, last) in [
        ("Protocols", "Compare the protocols"),
        ("Radios", "Compare the radios"),
        ("Plan", "Find the sites"),
        ("Alternatives", "Give the prices of a unit"),
        ("Services", "Check the services"),
        ("Assumptions", "Fit the traffic to counts…"),
        ("Report", "Export report…"),
    ] {
        window.go(page);
        let rect = window.control(last).rect();
        assert!(rect.bottom() < 720.0 && rect.right() < 1280.0, "{page}");
    }
}

#[test]
fn term_in_any_text_is_explained_under_the_pointer() {
    let folder = folder();
    let mut window = Window::open(&folder, Some("town.ron"));
    let sentence = window.0.get_by_label_contains("This is a first look").rect();
    for (right, is_explained) in [(8.0, false), (75.0, true)] {
        window.0.hover_at(sentence.left_top() + vec2(right, 8.0));
        window.0.run_steps(8);
        assert_eq!(window.shows("works out after each change"), is_explained);
    }
}
