//! The binary, run as a script would run it.

#![cfg(test)]

mod agency;
mod alternatives;
mod deciding;
mod profiles;
mod radio;
mod services;
mod shipping;
mod splitting;

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use serde_json::Value;
use streetlink_resources::SAMPLE_MAPS;
use tempfile::TempDir;

/// Three parked nodes in a row, each in range of the next, and one far away.
const ROW: &str = "$node_(0) set X_ 0\n$node_(0) set Y_ 0\n$node_(1) set X_ 200\n$node_(1) set Y_ 0\n\
                   $node_(2) set X_ 400\n$node_(2) set Y_ 0\n$node_(9) set X_ 5000\n$node_(9) set Y_ 0\n";

fn folder_with(files: &[(&str, &[u8])]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
    folder
}

fn streetlink(folder: &Path, arguments: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_streetlink"));
    command.env("PATH", "").env("SUMO_HOME", folder);
    command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET");
    command.current_dir(folder).args(arguments.split_whitespace()).output().unwrap()
}

fn json(folder: &Path, arguments: &str) -> Value {
    let output = streetlink(folder, &format!("{arguments} --json"));
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

/// A valid PBF file that has a header block and nothing else.
fn map_without_streets() -> &'static [u8] {
    let pbf = SAMPLE_MAPS[1].pbf;
    &pbf[..pbf.windows(7).position(|bytes| bytes == b"OSMData").unwrap() - 6]
}

#[test]
fn sample_balances_its_books_and_gives_the_same_results_with_one_and_two_jobs() {
    let folder = folder_with(&[]);
    let results = json(folder.path(), "run --seeds 3 --duration 6 --jobs 1 --out one");
    assert_eq!(results, json(folder.path(), "run --seeds 3 --duration 6 --jobs 2 --out two"));
    for file in ["results.json", "report.html"] {
        assert!(
            fs::read(folder.path().join("one").join(file)).unwrap()
                == fs::read(folder.path().join("two").join(file)).unwrap()
        );
    }
    for protocol in results["protocols"].as_array().unwrap() {
        let lost: u64 = protocol["losses"].as_object().unwrap().values().map(|count| count.as_u64().unwrap()).sum();
        assert_eq!((protocol["sent"].as_u64().unwrap(), protocol["delivered"].as_u64().unwrap() + lost), (3000, 3000));
        for figure in ["delivery_ratio", "reachable_ratio", "hops", "delay_ms"] {
            assert!(protocol[figure]["mean"].as_f64().unwrap() > 0.0 && protocol[figure]["ci95"].is_f64());
        }
    }
}

#[test]
fn study_finds_its_files_beside_it_and_a_ratio_of_nothing_is_null() {
    let study = r#"Study(version: 1, name: "<script>", map: Plane, traffic: Trace(file: "row.tcl"), equipped: 0.0, seeds: 1,
        flows: File("flows.csv"), protocols: [Greedy()], awareness: Periodic(rate_hz: 1.0))"#;
    let flows = "source,destination,start_s,packets,interval_s,bytes\n0,9,1,4,1,100\n1,2,59,3,1,100\n";
    let folder = folder_with(&[
        ("in/study.ron", study.as_bytes()),
        ("in/row.tcl", ROW.as_bytes()),
        ("in/flows.csv", flows.as_bytes()),
    ]);
    let results = json(folder.path(), "run in/study.ron --out out");
    let greedy = &results["protocols"][0];
    assert_eq!([&greedy["sent"], &greedy["delivered"], &greedy["losses"]["no_path"]], [5, 1, 4]);
    assert!(
        greedy["delivery_ratio"]["ci95"].is_null()
            && results["awareness"]["reception_by_distance"][0]["ratio"].is_null()
    );
    let warnings = results["warnings"].to_string();
    assert!(warnings.contains("One seed") && warnings.contains("2 packets"));
    let report = fs::read_to_string(folder.path().join("out/report.html")).unwrap();
    assert!(
        report.contains("&lt;script&gt;")
            && !["<script", "http:", "https:", "NaN"].iter().any(|text| report.contains(text))
    );
}

#[test]
fn bad_input_gives_one_message_that_names_it_and_exit_code_2() {
    let kotka = SAMPLE_MAPS[1].pbf;
    let folder = folder_with(&[
        ("empty.osm.pbf", b""),
        ("cut.osm.pbf", &kotka[..kotka.len() / 2]),
        ("bare.osm.pbf", map_without_streets()),
        ("page.osm.pbf", b"<!DOCTYPE html><html>Not found</html>"),
        ("kotka.osm.pbf", kotka),
        ("row.tcl", ROW.as_bytes()),
        ("cut.xml", b"<fcd-export>\n<timestep time=\"0\">\n<vehicle id=\"a\" x=\"1"),
        ("typo.ron", b"Study(\n  version: 1,\n  duraton_s: 5,\n)"),
        ("mine/report.html", b"my own work"),
    ]);
    for (arguments, message) in [
        ("run --map gone.osm.pbf", "gone.osm.pbf: there is no such file"),
        ("run --map empty.osm.pbf", "empty.osm.pbf: the file is empty"),
        ("inspect cut.osm.pbf", "cut.osm.pbf: the file is cut short"),
        ("run --map bare.osm.pbf", "bare.osm.pbf: the map has no streets"),
        ("run --map page.osm.pbf", "HTML of an unknown kind, not a map"),
        ("run --map row.tcl", "row.tcl: this is an ns-2 mobility trace"),
        ("run kotka.osm.pbf", "Give it with --map"),
        ("run --trace kotka.osm.pbf", "not a trace"),
        ("run --trace cut.xml", "cut.xml, line 3: the file is cut short"),
        ("run --map kotka.osm.pbf --trace row.tcl", "x/y coordinates"),
        ("run --map kotka.osm.pbf --area 60.52,26.93,60.54,26.96", "axes look swapped"),
        ("run --from 16:30", "how to read a trace, and there is none"),
        ("run --trace row.tcl --max-gap -5", "`max_gap_s` is -5"),
        ("inspect mine", "no rows with a time and a position"),
        ("run typo.ron", "typo.ron, line 3: there is no key `duraton_s` here. Did you mean `duration_s`?"),
        ("run --protocols cbf,gpcrr", "`gpcr`"),
        ("reproduce river-grids", "`river-grid`"),
        ("run --equipped -0.5", "from 0 to 1"),
        ("run --vehicles 90000", "do not fit"),
        ("run --out mine", "will not replace it"),
        ("link kotka.osm.pbf --from -60.5,26.9 --to 26.95,60.53", "outside the map"),
    ] {
        let output = streetlink(folder.path(), arguments);
        let stderr = String::from_utf8_lossy(&output.stderr);
        assert!(stderr.contains(message) && stderr.lines().count() == 1, "{arguments}: {stderr}");
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0), "{arguments}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn without_a_display_it_names_the_command_that_needs_none() {
    let output = streetlink(folder_with(&[]).path(), "");
    assert!(output.status.code() == Some(1) && String::from_utf8_lossy(&output.stderr).contains("run --out out"));
}

#[test]
fn built_worlds_run_and_report_what_their_protocols_believe() {
    let grid = "Study(version: 1, map: Grid(columns: 3, rows: 3, block_m: 200), traffic: Generated(vehicles: 60), seeds: 2, duration_s: 5)";
    let plane = "Study(version: 1, map: Plane, traffic: RandomWaypoint(vehicles: 50), radio: (access: Ieee80211b), seeds: 1, duration_s: 5)";
    let folder = folder_with(&[("grid.ron", grid.as_bytes()), ("plane.ron", plane.as_bytes())]);
    let results = json(folder.path(), "run grid.ron --out out");
    let [cbf, _, mirp, river] = std::array::from_fn(|index| &results["protocols"][index]);
    assert!(cbf["beliefs"].is_null() && river["masters"].is_null() && river["beliefs"]["right"]["mean"].is_f64());
    assert!(mirp["masters"]["churn_per_min"]["mean"].is_f64() && mirp["bytes_on_air"]["link_state_request"].is_u64());
    let by_distance: u64 =
        mirp["by_distance"].as_array().unwrap().iter().map(|bin| bin["delivered"].as_u64().unwrap()).sum();
    assert_eq!(mirp["delivered"], by_distance);
    assert!(!fs::read_to_string(folder.path().join("out/report.html")).unwrap().contains("OpenStreetMap"));

    assert!(json(folder.path(), "run plane.ron")["warnings"].to_string().contains("MIRP routes along streets"));
    assert_eq!(json(folder.path(), "run highway --seeds 1 --duration 2 --protocols cbf")["setup"]["vehicles"], 240.0);
}

#[test]
fn reproduce_sets_a_figure_with_its_interval_against_each_claim() {
    let output = json(folder_with(&[]).path(), "reproduce highway-partitions");
    let claims = output["experiments"][0]["claims"].as_array().unwrap();
    assert!(
        claims.len() == 3
            && claims.iter().all(|claim| claim["agrees"].is_boolean() && claim["ours"][0]["ci95"].is_f64())
    );
}

/// A street of 1 km with no projection.
const SCENARIO: [(&str, &[u8]); 2] = [
    ("a.sumocfg", b"<configuration><input><net-file value='a.net.xml'/></input></configuration>"),
    ("a.net.xml", b"<net><edge id='e' from='a' to='b'><lane speed='14' shape='0,0 1000,0'/></edge></net>"),
];

#[test]
fn scenario_without_sumo_says_how_to_install_it() {
    let output = streetlink(folder_with(&SCENARIO).path(), "run --trace a.sumocfg");
    assert!(output.status.code() == Some(2) && String::from_utf8_lossy(&output.stderr).contains("apt install sumo"));
}

#[cfg(unix)]
#[test]
fn sumo_is_stopped_when_it_has_given_enough_and_its_errors_are_passed_on() {
    let with_sumo = |script: &str| {
        let folder = folder_with(&[SCENARIO[0], SCENARIO[1], ("script", format!("#!/bin/sh\n{script}").as_bytes())]);
        // Another process writes the program: a file that this one holds open while a test forks cannot be run.
        let install = "mkdir bin && cp script bin/sumo && chmod +x bin/sumo";
        assert!(Command::new("sh").args(["-c", install]).current_dir(&folder).status().unwrap().success());
        folder
    };
    let endless = with_sumo(
        "echo '<fcd-export>'; t=0; while echo \"<timestep time='$t'><vehicle id='a' x='$t' y='0'/>\
         <vehicle id='b' x='300' y='0'/></timestep>\"; do t=$((t+1)); done",
    );
    let trace = &json(endless.path(), "run --trace a.sumocfg --seeds 1 --duration 20 --from 100")["setup"]["trace"];
    assert_eq!(
        (&trace["vehicles"], &trace["start"], &trace["on_street_ratio"]),
        (&2.into(), &"100".into(), &1.0.into())
    );

    let failing = with_sumo("echo '<fcd-export></fcd-export>'; echo 'Error: The edge is not known.' >&2; exit 1");
    let output = streetlink(failing.path(), "inspect a.sumocfg");
    assert!(String::from_utf8_lossy(&output.stderr).contains("SUMO stopped: The edge is not known."));
}
