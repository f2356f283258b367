//! Links, terrain, margins and calibration.

use std::fmt::Write;

use streetlink_study::Study;

use super::*;

const TOWN: &str = "Study(version: 2, map: Grid(columns: 4, rows: 3, block_m: 300.0), traffic: Generated(vehicles: 30),
    duration_s: 10.0, seeds: 2, flows: Random(pairs: 20, packets: 2), protocols: [Cbf(), Gpcr()])";
/// A road of 1.5 km to the east, at 48.5° north.
const ROAD: &str = r#"<osm><node id="1" lon="9.49" lat="48.5"/><node id="2" lon="9.51" lat="48.5"/>
    <way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="primary"/></way></osm>"#;

pub(super) fn text(folder: &Path, arguments: &str) -> String {
    let output = streetlink(folder, arguments);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn each_case_of_a_run_equals_that_study_run_alone_and_the_first_sentence_has_it() {
    let folder = folder_with(&[("town.ron", TOWN.as_bytes())]);
    let (truth, whole) = (json(folder.path(), "run town.ron"), json(folder.path(), "run town.ron --sensitivity"));
    for (margin, end, option) in [
        (0, "cautious", "--set radio.extra_loss_db=5"),
        (0, "favourable", "--set radio.extra_loss_db=-5"),
        (1, "cautious", "--vehicles 15"),
        (1, "favourable", "--vehicles 60"),
    ] {
        let (alone, case) =
            (json(folder.path(), &format!("run town.ron {option}")), &whole["sensitivity"][margin][end]);
        assert_eq!(
            truth["sensitivity"][margin][end]["reachable_ratio"], alone["protocols"][0]["reachable_ratio"],
            "{option}"
        );
        assert_eq!(case["delivery_ratio"][1], alone["protocols"][1]["delivery_ratio"], "{option}");
        assert!(case["order_holds"].is_boolean());
    }
    let run = text(folder.path(), "run town.ron --sensitivity");
    assert!(run.contains("The order of the protocols") || run.contains("there is no order"), "{run}");
    let plan = text(folder.path(), "plan town.ron --target 0.6 --max-hops 1 --out plan");
    let first = plan.lines().find(|line| line.starts_with("With ")).unwrap();
    assert!(
        first.contains("units (") && first.contains("5 dB better or worse") && first.contains("drive test"),
        "{first}"
    );
    let report = fs::read_to_string(folder.path().join("plan/report.html")).unwrap();
    assert!(report.contains(first) && report.contains("The ground is taken as flat"));
    let off = json(folder.path(), "run town.ron --set sensitivity.radio_db=0 --set sensitivity.traffic_factor=1");
    assert!(off["sensitivity"].is_null() && off["protocols"] == truth["protocols"]);
}

#[test]
fn ridge_across_a_road_cuts_the_link_and_the_report_names_the_terrain() {
    let height_m = |column: i32| 300 + (60 - 10 * (column - 600).abs()).max(0) as i16;
    let tile: Vec<u8> = (0..1201 * 1201).flat_map(|cell| height_m(cell % 1201).to_be_bytes()).collect();
    let folder = folder_with(&[("road.osm", ROAD.as_bytes()), ("N48E009.hgt", &tile)]);
    let link = "link road.osm --from 9.497,48.5 --to 9.503,48.5 --heights 6,1.5";
    let (flat, hilly) = (json(folder.path(), link), json(folder.path(), &format!("{link} --terrain N48E009.hgt")));
    assert_eq!([&flat["path"], &hilly["path"]], ["line_of_sight", "over_terrain"]);
    assert!(flat["reception_ratio"].as_f64() > Some(0.3) && hilly["reception_ratio"].as_f64() < Some(0.001));
    assert!(text(folder.path(), &format!("{link} --terrain N48E009.hgt --picture side.svg")).contains("= ground"));
    assert!(fs::read_to_string(folder.path().join("side.svg")).unwrap().contains("Over the terrain"));
    text(folder.path(), "run --map road.osm --terrain N48E009.hgt --vehicles 10 --duration 2 --seeds 1 --out out");
    let report = fs::read_to_string(folder.path().join("out/report.html")).unwrap();
    assert!(report.contains("N48E009.hgt") && !report.contains("taken as flat"));
}

#[test]
fn calibrated_study_has_the_reach_of_its_drive_and_says_so() {
    // Every message is heard within 200 m of the unit, at 10 m/s.
    let mut log = "time,lon,lat\n".to_owned();
    (-200..=200).for_each(|step| {
        writeln!(log, "{},{},48.5", f64::from(step + 200) / 10.0, 9.5 + f64::from(step) / 73_900.0).unwrap()
    });
    let units = "name,lon,lat\nMast,9.5,48.50005\n";
    let folder =
        folder_with(&[("road.osm", ROAD.as_bytes()), ("drive.csv", log.as_bytes()), ("units.csv", units.as_bytes())]);
    let fit =
        json(folder.path(), "calibrate drive.csv --roadside units.csv --map road.osm --out fit.ron --report fit.pdf");
    assert_eq!([3, 4].map(|bin| fit["by_distance"][bin]["measured"].as_f64().unwrap().round()), [1.0, 0.0]);
    assert_eq!(Study::open(&folder.path().join("fit.ron")).unwrap().sensitivity.calibrated_on, "1 drive past 1 unit");
    let run = "run fit.ron --vehicles 10 --duration 2 --seeds 1";
    assert!((json(folder.path(), run)["setup"]["radio"]["from_unit"]["half_m"].as_f64().unwrap() - 200.0).abs() < 15.0);
    assert!(text(folder.path(), run).contains("of its calibration") && folder.path().join("fit.pdf").exists());
    assert!(!text(folder.path(), &format!("{run} --set radio.extra_loss_db=0")).contains("calibration"));
    let astray = streetlink(folder.path(), "calibrate units.csv --roadside units.csv");
    assert!(astray.status.code() == Some(2) && String::from_utf8_lossy(&astray.stderr).contains("units.csv"));
}
