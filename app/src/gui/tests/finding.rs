//! The search, and the lists that are linked with the map.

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
    window.click("Unioninkatu; ");
    window.click("Explain");
    assert!(window.shows("Unioninkatu") && window.shows("of the time, over 1 seed"));
}
