//! Roadside units, the planner, sweeps and what is handed in.

use std::fs;

use streetlink_study::Study;

use super::*;

fn saved(window: &mut Window, folder: &TempDir) -> Study {
    window.press(Modifiers::COMMAND, Key::S);
    Study::open(&folder.path().join("town.ron")).unwrap()
}

#[test]
fn units_are_placed_dragged_exported_deleted_and_imported() {
    let folder = folder();
    let mut window = Window::open(&folder, Some("town.ron"));
    window.go("Own units");
    window.click("Place units");
    window.click_map(0.0, 0.0);
    window.click_map(-0.2, 0.0);
    window.click("Done");
    window.wait_for("2 roadside units");
    let placed = saved(&mut window, &folder).roadside.units;

    let [from, to] = [0.0, 0.3].map(|right| window.on_map(right, 0.0));
    window.0.hover_at(from);
    window.0.run_steps(2);
    window.drag(from, to);
    let moved = saved(&mut window, &folder).roadside.units;
    assert!(moved[0].at != placed[0].at && moved[1] == placed[1]);
    window.click_map(-0.2, 0.0);
    window.fill("Name", "=Town hall");
    window.click("The same power as the other units");
    window.fill("Transmit power, dBm", "14");
    let named = saved(&mut window, &folder).roadside.units;
    assert_eq!((named[1].name.as_str(), named[1].tx_power_dbm), ("=Town hall", Some(14.0)));

    window.click_each(&["Own units", "All units", "Export units…"]);
    window.type_path(&folder.path().join("units"));
    window.press(Modifiers::NONE, Key::Delete);
    assert_eq!(saved(&mut window, &folder).roadside.units, named[..1]);
    window.drop_files(&[folder.path().join("units.csv")]);
    assert!(window.shows("Imported 1 new unit, and 1 that the study had already"));
    assert_eq!(saved(&mut window, &folder).roadside.units, named);
}

#[test]
fn plan_is_checked_built_swept_and_reported() {
    let folder = folder();
    let mut window = Window::open(&folder, Some("town.ron"));
    window.go("Protocols");
    window.click_each(&["Remove RIVER", "Remove MIRP"]);
    window.go("Plan");
    window.fill("New units", "3");
    window.click("Find the sites");
    window.wait_for("With 3 new roadside units");
    assert!(window.shows("Vehicles covered") && window.shows("At random; ") && window.shows("3. x "));
    window.click("Check with packets");
    window.wait_for("Between vehicles; Before");

    for name in ["view.svg", "view.png"] {
        window.click_each(&["File", "Export the map view…"]);
        window.type_path(&folder.path().join(name));
        window.wait_for(name);
    }
    let view = fs::read_to_string(folder.path().join("view.svg")).unwrap();
    assert!(["Town: coverage", "Vehicles covered", " m</text>"].iter().all(|text| view.contains(text)));
    let picture = image::open(folder.path().join("view.png")).unwrap().into_rgb8();
    assert!(picture.pixels().filter(|pixel| pixel.0 == [16, 78, 150]).count() > 1000);

    window.click("Add to the study");
    window.go("Sweep");
    window.click_each(&["Sweep over", "Equipment rate"]);
    window.fill("Values, %", "20, 1,5");
    assert!(window.shows("spaces between them"));
    window.fill("Values, %", "20 100");
    window.click("Say what a delivery needs");
    window.click("Run the sweep");
    window.wait_for("Needs without units; Needs with 3 units");
    window.export(&folder.path().join("out"));
    window.wait_for("Open the report");
    let report = fs::read_to_string(folder.path().join("out/report.html")).unwrap();
    assert!(
        ["With 3 new roadside units", "study with the planned units", "The sweep"]
            .iter()
            .all(|text| report.contains(text))
    );
    assert_eq!(fs::read_to_string(folder.path().join("out/sites.csv")).unwrap().lines().count(), 4);

    window.fill("Equipped, %", "30");
    window.go("Plan");
    assert!(window.shows("changed since this plan was made") && !window.shows("Vehicles covered"));
}

#[test]
fn chosen_unit_shows_where_it_is_heard_and_takes_a_height() {
    let folder = folder();
    let mut window = Window::open(&folder, Some("town.ron"));
    window.go("Own units");
    window.click("Place units");
    window.click_map(0.0, 0.0);
    window.click("Done");
    window.click_map(0.0, 0.0);
    assert!(window.shows("Its messages received") && window.shows("On an open road"));
    window.click("The same height as the other units");
    window.fill("Antenna height, m", "12");
    assert_eq!(saved(&mut window, &folder).roadside.units[0].height_m, Some(12.0));
    window.click("Reliability");
    assert!(!window.shows("Its messages received"));
}

#[test]
fn drive_test_is_fitted_and_taken_into_the_study_until_a_preset_replaces_it() {
    let folder = folder();
    let rows = (-150..=150)
        .map(|step| format!("{},{},48.5\n", f64::from(step + 150) / 10.0, 9.5 + f64::from(step) / 73_900.0));
    fs::write(folder.path().join("drive.csv"), format!("time,lon,lat\n{}", rows.collect::<String>())).unwrap();
    fs::write(folder.path().join("masts.csv"), "lon,lat\n9.5,48.50005\n").unwrap();
    let mut window = Window::open(&folder, Some("town.ron"));
    window.go("Drive test");
    window.click("Logs of a drive test");
    window.type_path(&folder.path().join("drive.csv"));
    window.click("Its units");
    window.type_path(&folder.path().join("masts.csv"));
    window.click("Fit the radio");
    window.wait_for("With the fitted radio");
    assert!(window.shows("Messages received:"));
    window.click("Use it in the study");
    let fitted = saved(&mut window, &folder);
    // The default of version 1 reaches 289 m, and loses 22 dB for each tenfold.
    assert!(
        (fitted.radio.extra_loss_db - 22.0 * (289.0_f64 / 150.0).log10()).abs() < 1.0
            && fitted.sensitivity.radio_db < 5.0
    );
    window.click_each(&["Preset", "ETSI minimum"]);
    assert_eq!(saved(&mut window, &folder).sensitivity, Default::default());
}
