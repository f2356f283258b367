//! Running a study, and having its results explained.

use super::*;

#[test]
fn open_run_explain_replay_export_save_and_reopen() {
    let folder = folder();
    let mut window = Window::open(&folder, None);
    assert!(window.shows("Helsinki centre") && window.shows("Not connected (down)") && window.shows("Void now"));
    window.click_each(&["File", "Open…"]);
    window.type_path(&folder.path().join("town.ron"));
    window.wait_for("70 vehicles");
    window.go("Protocols");
    window.click("Remove RIVER");
    window.run();
    assert!(window.shows("; CBF; GPCR; MIRP (extended)") && !window.shows("RIVER"));

    window.click("Link states");
    window.click_map(0.0, 0.0);
    assert!(window.shows("of the time, over 2 seeds") && window.shows("Timeline of the street"));
    window.click("Junction ");
    assert!(window.shows("Streets up now") && window.shows("; 200 m; ") && window.shows("master"));

    window.click_each(&["Packets", "Fate", "Delivered"]);
    assert!(window.shows("; Delivered: ") && !window.shows("; Lost: "));
    window.0.get_all_by_label_contains("; Delivered: ").next().unwrap().click();
    window.wait_for("Replay");
    assert!(window.shows("Hop 1: Contention") && window.shows("has it after") && window.shows("From S to D"));
    window.click("Side by side");
    assert!(
        window.0.get_all_by_label("The map").count() == 2 && window.0.get_all_by_label_contains("Hop 1: ").count() >= 2
    );
    window.click("Side by side");

    window.export(&folder.path().join("out"));
    window.wait_for("Open the report");
    assert!(std::fs::read_to_string(folder.path().join("out/report.html")).unwrap().contains("Town"));

    window.click_each(&["File", "Save as…"]);
    window.type_path(&folder.path().join("three"));
    let mut reopened = Window::open(&folder, None);
    reopened.click_each(&["File", "Open recent", "three.ron"]);
    reopened.wait_for("Delivered, %");
    reopened.click("Change the protocols");
    assert!(reopened.shows("Remove MIRP") && !reopened.shows("Remove RIVER") && !reopened.shows("not saved"));
}

#[test]
fn every_layer_has_its_legend_in_both_themes() {
    let folder = folder();
    let mut window = Window::open(&folder, Some("town.ron"));
    assert!(!window.shows("Losses"));
    window.go("Protocols");
    assert!(window.control("Losses").accesskit_node().is_disabled());
    window.run();
    for theme in ["Dark theme", "Light theme"] {
        window.click_each(&["View", theme]);
        assert_eq!(window.0.ctx.theme() == egui::Theme::Dark, theme == "Dark theme");
        for (layer, legend) in [
            ("Reliability", "90–100%"),
            ("Partitions", "Largest"),
            ("Losses", "over 2 seeds"),
            ("Channel load", "10–30%"),
            ("Beliefs", "Belief wrong"),
            ("Link states", "Connected (up)"),
        ] {
            window.go(if ["Reliability", "Partitions"].contains(&layer) { "Streets" } else { "Protocols" });
            window.click(layer);
            assert!(window.shows(legend), "{layer}");
        }
    }
    window.click_each(&["Overlays", "Radio links", "Masters and coordinators", "Voids"]);
    assert!(
        window.0.query_by_label("Radio link").is_some()
            && window.shows("MIRP master")
            && window.shows("GPCR coordinator")
    );
    assert!(!window.shows("Void now"));
}

#[test]
fn loss_mark_replays_a_packet_that_was_lost() {
    let folder = folder();
    let mut window = Window::open(&folder, Some("town.ron"));
    window.run();
    window.click("Losses");
    // The marks are painted, so only the cursor tells of them. Packets are lost on streets, and one crosses the middle.
    let right = (-50..=50).map(|step| step as f32 / 100.0).find(|&right| {
        window.0.hover_at(window.on_map(right, 0.0));
        window.0.run_steps(2);
        window.0.output().platform_output.cursor_icon == egui::CursorIcon::PointingHand
    });
    assert!(!window.shows("From S to D"));
    window.click_map(right.unwrap(), 0.0);
    assert!(window.shows("From S to D"));
    assert!(streetlink_sim::LossCause::LIST.iter().any(|cause| window.shows(cause.meaning())));
}

#[test]
fn two_points_give_the_link_budget_with_its_walls() {
    let folder = folder();
    let mut window = Window::open(&folder, Some("town.ron"));
    window.click("Link budget");
    window.click_map(-0.1, 0.0);
    window.click_map(0.1, 0.0);
    assert!(window.shows("Linked, with") && window.shows("In line of sight") && window.shows("Side view"));
    // From one street to the next, through a block.
    window.click("Link budget");
    window.click_map(0.0, 0.0);
    window.click_map(0.0, 0.92 * 200.0 / 640.0);
    assert!(window.shows("no usable signal") && window.shows("2 walls and 180.0 m inside"));
}

#[test]
fn run_can_be_cancelled_and_leaves_the_window_as_it_was() {
    let folder = folder();
    let mut window = Window::open(&folder, None);
    window.fill("Seeds", "1000");
    window.click("Run");
    window.click("Reliability");
    assert!(window.shows("90–100%") && window.shows("Running"));
    window.click("Cancel");
    assert!(!window.shows("Running") && window.shows("first look"));
}

#[test]
fn help_finds_a_word_by_the_fields_term_for_it() {
    let folder = folder();
    let mut window = Window::open(&folder, Some("town.ron"));
    window.press(Modifiers::NONE, Key::F1);
    assert!(window.shows("penetration rate") && window.shows("packet delivery ratio"));
    window.control("Search the words").type_text("pdr");
    window.0.run_steps(3);
    assert!(window.shows("delivered, delivery") && !window.shows("penetration rate"));
    window.press(Modifiers::NONE, Key::Escape);
    assert!(!window.shows("packet delivery ratio"));
}

#[test]
fn deadline_and_published_form_are_set_run_and_replayed() {
    let folder = folder();
    std::fs::write(folder.path().join("sparse.ron"), TOWN.replace("0.6", "0.25")).unwrap();
    let mut window = Window::open(&folder, Some("sparse.ron"));
    window.go("Protocols");
    window.fill("Deadline, s", "20");
    window.click_each(&["Remove RIVER", "Add a protocol", "MIRP as published"]);
    window.run();
    assert!(window.shows("; MIRP (extended, carrying); MIRP (as published, carrying)"));
    assert!(window.shows("Delivery against the time allowed") && window.shows("goes beyond its paper"));
    window.click_each(&["Packets", "Fate", "Delivered"]);
    window
        .0
        .get_all_by_label_contains("; Delivered: ")
        .find(|row| row.accesskit_node().label().unwrap().ends_with(" s"))
        .unwrap()
        .click();
    window.wait_for("Replay");
    assert!(window.shows("carries it for") && window.shows("joined them within 20 s"));
}

#[test]
fn profile_is_chosen_changed_and_run_and_its_messages_are_shown() {
    let folder = folder();
    let mut window = Window::open(&folder, Some("town.ron"));
    window.click_each(&["Profile", "US LTE-V2X", "More about the radio"]);
    assert_eq!(
        ["Profile", "Access", "Sensitivity, dBm"].map(|label| window.value(label)),
        ["US LTE-V2X", "LTE-V2X", "-93.4"]
    );
    window.click_each(&["MCS", "11"]);
    assert_eq!(window.value("Profile"), "None");
    window.run();
    window.click("Radios");
    assert!(
        window.shows("Half duplex, %")
            && window.shows("of the messages from vehicles arrive")
            && !window.shows("too short")
    );
    assert!(window.shows("Messages from here that are lost within 100 m"));
}
