//! The search, the lists that are linked with the map, the corridor view and the user's own layers.

use super::*;

fn sample() -> (TempDir, Window) {
    let folder = folder();
    std::fs::write(
        folder.path().join("city.ron"),
        "Study(version: 2, traffic: Generated(vehicles: 60), equipped: 0.3, duration_s: 8.0)",
    )
    .unwrap();
    let window = Window::open(&folder, Some("city.ron"));
    (folder, window)
}

fn find(window: &mut Window, text: &str) {
    window.press(Modifiers::COMMAND, Key::F);
    window.0.event(egui::Event::Text(text.to_owned()));
    window.0.run_steps(3);
}

#[test]
fn named_street_is_found_without_its_accents_and_says_why_it_is_unreliable() {
    let (_folder, mut window) = sample();
    find(&mut window, "toolonlahden");
    window.press(Modifiers::NONE, Key::Enter);
    assert!(window.shows("Töölönlahdenkatu") && window.shows("out of reach of every equipped vehicle. More equipped"));
    find(&mut window, "kaivokatu mannerheim");
    window.press(Modifiers::NONE, Key::Enter);
    assert!(window.shows("Mannerheimintie / Kaivokatu") && window.shows("Streets up now"));
    find(&mut window, "Atlantis");
    assert!(window.shows("Nothing on this map"));
    window.press(Modifiers::NONE, Key::Escape);
    assert!(!window.shows("Find on the map"));
}

#[test]
fn list_is_sorted_by_any_column_and_follows_the_map_as_the_map_follows_it() {
    let (_folder, mut window) = sample();
    window.click_each(&["Lists", "Sort by Street"]);
    let names: Vec<String> = window.labels().iter().filter(|label| label.matches("; ").count() == 3).cloned().collect();
    assert!(names.len() > 10 && names.is_sorted_by_key(|row| row.split(';').next()), "{names:?}");
    // The coordinates of a point on a street late in the alphabet bring it to the middle of the map.
    assert!(!window.shows("Unioninkatu; "));
    find(&mut window, "60.17148, 24.95071");
    window.press(Modifiers::NONE, Key::Enter);
    window.click_map(0.0, 0.05);
    assert_eq!(window.control("Unioninkatu; ").accesskit_node().toggled(), Some(egui::accesskit::Toggled::True));
    window.control("Unioninkatu; ").click();
    window.0.run_steps(3);
    window.click("Explain");
    assert!(window.shows("Unioninkatu") && window.shows("of the time, over 1 seed"), "{:?}", window.labels());
}

#[test]
fn corridor_opens_on_the_highway_and_follows_a_route_in_a_town() {
    let folder = folder();
    let road = "Study(version: 1, map: Highway(length_km: 2.0), equipped: 0.3, duration_s: 10.0, seeds: 1, protocols: [Greedy()], flows: Random(pairs: 3, packets: 1))";
    std::fs::write(folder.path().join("road.ron"), road).unwrap();
    let mut window = Window::open(&folder, Some("road.ron"));
    window.wait_for("Along these 2");
    window.click("Position against time");
    assert!(window.shows("Play") && !window.shows("The packet"));
    window.click("Corridor");
    assert!(!window.shows("Position against time"));

    let mut window = Window::open(&folder, Some("town.ron"));
    window.click("Corridor");
    [-0.15, 0.15].into_iter().for_each(|right| window.click_map(right, 0.0));
    window.wait_for("Along these 200");
}

#[test]
fn own_gis_layer_is_drawn_until_it_is_removed_and_one_of_another_place_is_refused() {
    let (folder, mut window) = sample();
    for (name, point) in [("schools.geojson", "[24.945,60.17]"), ("paris.geojson", "[2.35,48.85]")] {
        std::fs::write(folder.path().join(name), format!(r#"{{"type":"Point","coordinates":{point}}}"#)).unwrap();
        window.click_each(&["Overlays", "Add a GIS layer…"]);
        window.type_path(&folder.path().join(name));
        window.wait_until(name, |window| {
            window.labels().iter().any(|label| label == name || label.contains("That did not work"))
        });
    }
    assert!(window.shows("paris.geojson") && window.shows("That did not work"));
    window.click_each(&["Close", "Overlays", "Remove schools.geojson"]);
    assert!(!window.shows("schools.geojson"));
}
