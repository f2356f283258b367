//! Editing a study.

use streetlink_study::{Flows, Study};

use super::*;

#[test]
fn map_follows_an_edit_and_results_are_stale_until_it_is_undone() {
    let folder = folder();
    let mut window = Window::open(&folder, Some("town.ron"));
    window.run();
    window.go("Streets");
    window.click("Reliability");
    assert!(window.shows("Time up, 2 seeds"));
    window.fill("Equipped, %", "25");
    window.wait_for("Time up, 1 seed");
    assert!(window.shows("25% equipped") && window.shows("first look"));
    window.go("Protocols");
    assert!(window.shows("has changed") && window.shows("60% equipped") && window.shows("not saved"));
    window.press(Modifiers::COMMAND, Key::Z);
    assert!(window.shows("over 2 seeds") && !window.shows("has changed"));
    window.press(Modifiers::COMMAND, Key::S);
    assert!(!window.shows("not saved"));
    window.click_each(&["Edit", "Redo"]);
    assert_eq!(window.value("Equipped, %"), "25");
}

#[test]
fn invalid_value_is_explained_where_it_is_typed_and_stays_out_of_the_study() {
    let folder = folder();
    let mut window = Window::open(&folder, Some("town.ron"));
    window.fill("Seeds", "5000");
    assert!(
        window.shows("from 1 to 1000")
            && !window.shows("not saved")
            && window.control("Run").accesskit_node().is_disabled()
    );
    window.press(Modifiers::NONE, Key::F5);
    assert!(window.shows("marked in red"));
    window.click("Close");
    window.fill("Seeds", "3");
    assert!(!window.shows("from 1 to 1000") && !window.control("Run").accesskit_node().is_disabled());
    window.fill("Vehicles", "90,000");
    window.wait_for("do not fit on the streets");
    assert!(window.shows("earlier state of the study"));
}

#[test]
fn presets_parameters_and_clicked_flows_reach_the_saved_study() {
    let folder = folder();
    let mut window = Window::open(&folder, Some("town.ron"));
    window.click_each(&["Preset", "Cohda MK5"]);
    window.wait_for("90% arrive at");
    window.go("Protocols");
    window.click_each(&["Add a protocol", "AODV", "Settings of GPCR"]);
    window.fill("Street angle", "45");
    window.click_each(&["Done", "Packets between", "Places on the map"]);
    window.click_map(-0.3, 0.0);
    window.click_map(0.3, 0.0);
    assert!(window.shows("From 1A to 1B"));
    window.run();
    window.press(Modifiers::COMMAND, Key::S);
    let saved = Study::open(&folder.path().join("town.ron")).unwrap();
    assert!(
        saved.radio.tx_power_dbm == 22.0
            && saved.protocols.len() == 5
            && saved.to_ron().contains("street_angle_deg: 45.0")
    );
    assert!(matches!(saved.flows, Flows::Between(placed) if placed.places.len() == 1));
}

#[test]
fn area_is_drawn_or_typed_and_can_be_given_up() {
    let folder = folder();
    let mut window = Window::open(&folder, None);
    window.click_each(&["Area", "Draw it on the map"]);
    window.drag(window.on_map(-0.3, 0.1), window.on_map(0.3, 0.5));
    window.wait_for("Helsinki centre, a part");
    assert!(!window.shows("21 km of streets"));
    window.click_each(&["Area", "Type its edges…"]);
    window.fill("Cut an area", "10,10,10.1,10.1");
    window.wait_for("sample map helsinki");
    window.click("Use the whole map");
    window.wait_for("21 km of streets");
}

#[test]
fn drawn_hazard_location_service_and_backbone_go_from_the_study_to_the_map() {
    let folder = folder();
    let mut window = Window::open(&folder, Some("town.ron"));
    window.go("Protocols");
    window.click_each(&["Add a protocol", "VSR", "Location service", "RLS", "Answer each packet"]);
    window.click_each(&["Hazard", "Draw an area to warn"]);
    for (right, down) in [(-0.3, -0.2), (0.3, -0.2), (0.3, 0.2), (-0.3, 0.2), (-0.3, -0.2)] {
        window.click_map(right, down);
    }
    window.click("Remove Contention");
    window.run();
    assert!(window.shows("RLS finds the destination") && window.shows("Round trips made"));
    window.click("Hazard");
    assert!(
        window.shows("a hazard warning reaches") && window.shows("by ETSI timers") && !window.shows("by Contention")
    );
    assert!(window.shows("warned after") && window.shows("1 of 20"));
    window.click_each(&["Later", "Side by side"]);
    assert!(window.shows("2 of 20") && window.shows("Scheme of map 2"));
    window.click_each(&["Side by side", "Backbone"]);
    assert!(window.shows("Clusterhead") && !window.shows("builds no backbone"));
    window.click_each(&["Change the warning", "Remove the hazard"]);
    assert!(window.shows("Draw an area to warn") && window.shows("has changed"));
}
