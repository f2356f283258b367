//! Opening, saving and finding files, and what happens when that goes wrong.

use std::fs;

use streetlink_resources::SAMPLE_MAPS;

use super::*;

#[test]
fn bad_map_gets_a_message_and_leaves_the_study_and_a_good_one_replaces_it() {
    let folder = folder();
    let (mut window, file) = (Window::open(&folder, None), folder.path().join("town.osm.pbf"));
    fs::write(&file, &SAMPLE_MAPS[1].pbf[..5000]).unwrap();
    window.click("Open map…");
    window.type_path(&file);
    window.wait_for("cut short");
    window.click("Close");
    assert!(window.shows("Helsinki centre") && !window.shows("not saved"));

    fs::write(&file, SAMPLE_MAPS[1].pbf).unwrap();
    window.drop_files(&[file]);
    window.wait_for("45 km of streets");
    assert!(!window.shows("Helsinki centre") && !window.shows("not saved"));
}

#[test]
fn bad_study_and_places_that_take_no_file_get_a_message_each() {
    let folder = folder();
    let mut window = Window::open(&folder, Some("town.ron"));
    fs::write(folder.path().join("bad.ron"), "Study(version: 1,\n seds: 3)").unwrap();
    window.drop_files(&[folder.path().join("bad.ron")]);
    assert!(window.shows("bad.ron, line 2") && window.shows("Did you mean `seeds`"));
    window.click_each(&["Close", "File", "Save as…"]);
    window.type_path(&folder.path().join("nowhere/a.ron"));
    assert!(window.shows("cannot save the study here"));
    window.click_each(&["Close", "File", "Save as…"]);
    window.type_path(&folder.path().join("bad"));
    assert!(window.shows("bad.ron exists already"));
    window.click("Cancel");
    window.run();
    window.export(&folder.path().join("town.ron"));
    assert!(window.shows("this is a file") && fs::read_to_string(folder.path().join("town.ron")).unwrap() == TOWN);
}

#[test]
fn unsaved_work_is_not_left_without_asking() {
    let folder = folder();
    let mut window = Window::open(&folder, Some("town.ron"));
    window.fill("Seeds", "7");
    window.click_each(&["File", "Quit", "Cancel"]);
    assert_eq!(window.value("Seeds"), "7");
    window.click_each(&["File", "New study", "Save"]);
    assert_eq!(window.value("Seeds"), "5");
    assert_eq!(streetlink_study::Study::open(&folder.path().join("town.ron")).unwrap().seeds, 7);
    window.fill("Seeds", "9");
    window.click_each(&["File", "Open sample", "Highway in light traffic", "Discard changes"]);
    window.wait_for("Highway of 10 km");
    drop(window);
    assert!(!Window::open(&folder, None).shows("Recover"));
}

#[test]
fn work_of_a_dead_window_is_recovered_but_not_that_of_a_living_one() {
    let folder = folder();
    let mut first = Window::open(&folder, Some("town.ron"));
    first.fill("Seeds", "7");
    assert!(!Window::open(&folder, Some("town.ron")).shows("Recover"));
    drop(first);
    // One that has recovered it and then dies too leaves it for the next.
    for is_saved in [false, true] {
        let mut window = Window::open(&folder, None);
        window.click("Recover");
        assert!(window.value("Seeds") == "7" && window.shows("town.ron, not saved"));
        is_saved.then(|| window.press(Modifiers::COMMAND, Key::S));
    }
    assert_eq!(Window::open(&folder, Some("town.ron")).value("Seeds"), "7");
    assert_eq!(fs::read_dir(folder.path().join("state/recovery")).unwrap().count(), 0);
}

#[test]
fn moved_map_is_relinked() {
    let folder = folder();
    fs::write(
        folder.path().join("moved.ron"),
        "Study(version: 1, map: File(\"kotka.pbf\"), equipped: 0.3, duration_s: 5.0)",
    )
    .unwrap();
    fs::write(folder.path().join("elsewhere.pbf"), SAMPLE_MAPS[1].pbf).unwrap();
    let mut window = Window::start(&folder, Some("moved.ron"));
    window.wait_for("map is no longer at");
    window.click("Later");
    window.wait_for("Find the file…");
    window.click("Find the file…");
    window.type_path(&folder.path().join("elsewhere.pbf"));
    window.wait_for("45 km of streets");
    assert!(window.value("Equipped, %") == "30" && !window.shows("no longer at"));
}

/// Generated traffic of the sample map as a GPS table, whose titles have the axes the wrong way round.
fn mislabelled_table() -> String {
    let study = streetlink_study::Study { seeds: 1, duration_s: 20.0, protocols: Vec::new(), ..Default::default() };
    let inputs = streetlink_study::Inputs::load(study, "").unwrap();
    let plane = inputs.links.map().projection.clone().unwrap();
    let (_, playback) = streetlink_study::run_recorded(&inputs, &Default::default()).unwrap();
    let mut text = "bus,t,lat,lon\n".to_owned();
    for (index, vehicle) in playback.vehicles.iter().enumerate().take(40) {
        for (second, motion) in (0..25).filter_map(|second| Some((second, vehicle.track.at(10.0 + f64::from(second))?)))
        {
            let at = plane.geo_from_local(motion.place.position).unwrap();
            text += &format!("{index},{second},{},{}\n", at.lon, at.lat);
        }
    }
    text
}

#[test]
fn preview_shows_the_rows_and_lets_a_trace_in_only_once_it_fits() {
    let folder = folder();
    let (mut window, [trace, flows]) =
        (Window::open(&folder, None), ["fleet.csv", "flows.csv"].map(|name| folder.path().join(name)));
    fs::write(&trace, mislabelled_table()).unwrap();
    fs::write(&flows, "source,destination,start_s,packets,interval_s,bytes\n1,2,0,3,1,100").unwrap();
    window.drop_files(std::slice::from_ref(&flows));
    assert!(window.shows("Open that trace first"));
    window.click("Close");
    window.drop_files(&[flows, trace]);
    window.wait_for("axes look swapped");
    assert!(window.shows("Longitude or x") && window.shows("24.9"));
    window.click("Use this trace");
    assert!(window.shows("Import fleet.csv"));

    window.click_each(&["Axes", "Longitude or x first"]);
    window.wait_for("100% of them");
    window.click("Use this trace");
    window.wait_for("from fleet.csv");
    window.go("Protocols");
    assert!(!window.shows("Import fleet.csv") && window.shows("Remove flows.csv"));
}

#[test]
fn escape_leaves_what_is_open_in_the_preview_and_then_the_preview() {
    let folder = folder();
    let (mut window, trace) = (Window::open(&folder, None), folder.path().join("fleet.csv"));
    fs::write(&trace, mislabelled_table()).unwrap();
    window.drop_files(&[trace]);
    window.wait_for("axes look swapped");
    for (opener, inside) in [("Axes", "Latitude or y first"), ("Area…", "West")] {
        window.click(opener);
        assert!(window.shows(inside));
        window.press(Modifiers::NONE, Key::Escape);
        assert!(window.shows("Import fleet.csv") && !window.shows(inside));
    }
    window.0.get_all_by_role(Role::TextInput).last().unwrap().focus();
    window.0.run_steps(3);
    window.press(Modifiers::NONE, Key::Escape);
    assert!(window.shows("Import fleet.csv"));
    window.press(Modifiers::NONE, Key::Escape);
    assert!(!window.shows("fleet.csv") && window.shows("Helsinki centre"));
}

#[test]
fn counts_in_a_national_grid_ask_for_its_code_and_then_set_the_traffic() {
    let (folder, name) = (folder(), "counts.csv");
    fs::write(folder.path().join(name), "id,x,y,aadt\nKaivokatu,25496800,6673035,9000\n").unwrap();
    let mut window = Window::open(&folder, None);
    window.drop_files(&[folder.path().join(name)]);
    window.wait_for("EPSG:3879");
    window.fill("Coordinate system", "EPSG:3879");
    window.click("OK");
    window.wait_for("of 1 count.");
    assert!(window.shows("16:00–17:00") || window.value("Hour").contains("16:00–17:00"));
}
