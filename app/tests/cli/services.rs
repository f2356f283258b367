//! Location services, replies, hazards and parameters on the command line.

use super::*;

const STUDY: &str = r#"Study(version: 1, map: Plane, traffic: Trace(file: "row.tcl"), seeds: 2, duration_s: 10.0,
    radio: (propagation: Disk(range_m: 250.0)), flows: File("flows.csv"), protocols: [Greedy(), Dsr()])"#;
const FLOWS: &str = "source,destination,start_s,packets,interval_s,bytes\n0,2,0,3,1,100\n0,9,0,1,1,100\n";

fn row() -> TempDir {
    folder_with(&[("row.ron", STUDY.as_bytes()), ("row.tcl", ROW.as_bytes()), ("flows.csv", FLOWS.as_bytes())])
}

#[test]
fn lookups_and_round_trips_are_reported_for_the_protocols_that_have_them() {
    let results = json(row().path(), "run row.ron --location RLS --replies --set rls.flooding=exponential");
    let [greedy, dsr] = [0, 1].map(|index| &results["protocols"][index]);
    let means =
        ["success_ratio", "located_of_reachable", "error_m"].map(|key| greedy["location"][key]["mean"].as_f64());
    assert_eq!((means, &dsr["location"]), ([Some(0.5), Some(1.0), Some(0.0)], &Value::Null));
    for protocol in [greedy, dsr] {
        assert_eq!(
            (&protocol["replies"]["round_trip_ratio"]["mean"], &protocol["replies"]["sent"]),
            (&0.75.into(), &6.into())
        );
    }
    assert!(results["setup"]["study"].as_str().unwrap().contains("flooding: Exponential"));
}

#[test]
fn sweep_over_the_location_service_leaves_out_the_protocols_without_positions() {
    let sweep = json(row().path(), "run row.ron --sweep location")["sweep"].clone();
    assert_eq!((&sweep["protocols"], &sweep["options"][3]), (&vec!["Greedy"].into(), &"GLS".into()));
    let bytes = |point: usize| sweep["series"][0]["points"][point]["bytes_per_packet"][0]["mean"].as_f64().unwrap();
    assert!((1..4).all(|service| bytes(service) > bytes(0)));
}

#[test]
fn hazard_is_reported_stored_and_exported() {
    let folder = row();
    let results =
        json(folder.path(), "run row.ron --hazard -10,0,6000 --geocast etsi,hop-scoped --set hops=1 --out out");
    let (hazard, warned) = (&results["hazard"], |scheme: usize| &results["hazard"]["schemes"][scheme]["warned"]);
    assert_eq!((&hazard["audience"]["mean"], warned(0), warned(1)), (&3.0.into(), &80.into(), &40.into()));
    assert_eq!(
        hazard["schemes"][1]["misses"],
        serde_json::json!({"no_path": 40, "not_repeated": 40, "channel": 0, "left": 0})
    );
    assert!(streetlink(folder.path(), "report out --format html,csv").status.success());
    let read = |name: &str| fs::read_to_string(folder.path().join("out").join(name)).unwrap();
    assert!(
        read("report.html").contains("67% by ETSI timers")
            && read("warnings.csv").contains("ETSI timers,100.0,0.6667,")
    );
}

#[test]
fn hazard_with_no_sender_near_says_so_and_gives_no_share() {
    let results = json(row().path(), "run row.ron --hazard 2500,0,6000");
    assert!(results["warnings"].to_string().contains("40 of 40 hazard warnings are not sent"));
    assert_eq!(results["hazard"]["schemes"][0]["warned_ratio"]["mean"], Value::Null);
}

#[test]
fn bad_hazards_and_parameters_are_refused_with_a_remedy() {
    let bow = "Study(version: 1, map: Grid(),\nhazard: (area: Polygon([Xy(0,0), Xy(900,900), Xy(900,0), Xy(0,500)])))";
    let folder = folder_with(&[("bow.ron", bow.as_bytes()), ("bare.ron", b"Study(version: 1,\nhazard: ())")]);
    for (arguments, expected) in [
        ("bow.ron", "crosses itself"),
        ("bare.ron", "line 2"),
        ("--hazard 60.17,24.94,500", "Move the hazard onto the map"),
        ("--hazard 24.94,60.17,-5", "radius_m"),
        ("--geocast etsi", "Add --hazard"),
        ("--hazard 24.94,60.17,500 --geocast etsy", "Did you mean `etsi`?"),
        ("--set cbf.max_delay=20", "Did you mean `max_delay_ms`?"),
        ("--set cbf.max_delay_ms=nan", "from 0.1 to 200"),
        ("--set dsr.max_hops=9", "--protocols"),
    ] {
        let output = streetlink(folder.path(), &format!("run {arguments}"));
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(2) && message.contains(expected), "{arguments}: {message}");
    }
}

#[test]
fn packets_that_wait_until_a_path_forms_are_told_apart() {
    let trace = "$node_(0) set X_ 0\n$node_(0) set Y_ 0\n$node_(1) set X_ 600\n$node_(1) set Y_ 0\n\
                 $ns_ at 10.0 \"$node_(1) setdest 100 0 100\"\n";
    let study = r#"Study(version: 1, map: Plane, traffic: Trace(file: "near.tcl"), seeds: 1, flows: File("flows.csv"),
        protocols: [Aodv(), Greedy()])"#;
    let flows = "source,destination,start_s,packets,interval_s,bytes\n0,1,1,2,20,100\n";
    let folder = folder_with(&[
        ("study.ron", study.as_bytes()),
        ("near.tcl", trace.as_bytes()),
        ("flows.csv", flows.as_bytes()),
    ]);
    let text = String::from_utf8(streetlink(folder.path(), "run study.ron").stdout).unwrap();
    assert!(
        text.contains("existed for 50% of the packets (")
            && text.contains("Of all packets, another 50% under AODV arrived"),
        "{text}"
    );
}

#[test]
fn variant_beyond_its_paper_is_labelled_everywhere_and_the_published_form_is_one_name_away() {
    let folder = folder_with(&[]);
    let arguments =
        "run --protocols mirp,mirp-published,gpcr --set gpcr.link_margin_db=6 --seeds 2 --duration 5 --out out";
    let text = String::from_utf8(streetlink(folder.path(), arguments).stdout).unwrap();
    assert!(streetlink(folder.path(), "report out --format html,csv").status.success());
    let read = |name: &str| fs::read_to_string(folder.path().join("out").join(name)).unwrap();
    for text in [text, read("report.html")] {
        let marked = text.matches("MIRP (extended)").count() + text.matches("MIRP (as published)").count();
        assert!(marked > 4 && marked == text.matches("MIRP").count(), "{text}");
        assert!(
            text.contains("GPCR (extended) goes beyond its paper: it prefers") && text.contains("On air per delivered")
        );
        assert!(text.contains("too few to tell") && !text.contains("does not differ"));
    }
    assert!(read("runs.csv").contains("MIRP (as published)"));
}

#[test]
fn deadline_lets_a_vehicle_carry_and_gives_delivery_against_the_time_allowed() {
    // Node 1 drives from beside node 0 to beside node 9, and is in its range after 19 s.
    let ferry = "$node_(0) set X_ 0\n$node_(0) set Y_ 0\n$node_(1) set X_ 100\n$node_(1) set Y_ 0\n\
                 $node_(9) set X_ 730\n$node_(9) set Y_ 0\n$ns_ at 10 \"$node_(1) setdest 700 0 20\"\n";
    let flows = "source,destination,start_s,packets,interval_s,bytes\n0,9,0,1,1,100\n";
    let folder =
        folder_with(&[("row.ron", STUDY.as_bytes()), ("row.tcl", ferry.as_bytes()), ("flows.csv", flows.as_bytes())]);
    assert_eq!(json(folder.path(), "run row.ron")["protocols"][0]["losses"]["no_path"], 2);
    let results = json(folder.path(), "run row.ron --deadline 60 --out out");
    let [greedy, dsr] = [0, 1].map(|index| &results["protocols"][index]);
    assert_eq!([&greedy["label"], &dsr["label"]], ["Greedy (carrying)", "DSR"]);
    let at = |allowed_s: f64| {
        let point =
            greedy["by_time_allowed"].as_array().unwrap().iter().find(|point| point["allowed_s"] == allowed_s).unwrap();
        ["reachable_ratio", "delivery_ratio"].map(|key| point[key]["mean"].as_f64().unwrap())
    };
    assert_eq!([at(10.0), at(30.0), at(60.0)], [[0.0; 2], [1.0; 2], [1.0; 2]]);
    assert!(fs::read_to_string(folder.path().join("out/report.html")).unwrap().contains("Time allowed, s"));
    let refused = streetlink(folder.path(), "run row.ron --deadline -1").stderr;
    assert!(String::from_utf8_lossy(&refused).contains("`deadline_s` is -1, but must be from 0 to 3600"));
}

#[test]
fn with_a_tenth_equipped_the_sample_carries_most_of_what_is_reachable_to_the_units() {
    let results = json(
        folder_with(&[]).path(),
        "run carrying --seeds 2 --set sensitivity.radio_db=0 --set sensitivity.traffic_factor=1",
    );
    for protocol in results["protocols"].as_array().unwrap() {
        assert!(protocol["delivered_of_reachable"]["mean"].as_f64().unwrap() >= 0.8, "{}", protocol["label"]);
        let reachable = |point: usize| protocol["by_time_allowed"][point]["reachable_ratio"]["mean"].as_f64().unwrap();
        assert!(reachable(0) + 0.1 < protocol["reachable_ratio"]["mean"].as_f64().unwrap());
    }
}
