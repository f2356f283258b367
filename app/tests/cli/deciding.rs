//! `plan`, sweeps and `report`.

use super::*;

const STREETS: [&str; 4] = ["<script>alert(1)</script>", "=1+1", "Rue \"d'Or\", 2", "Улица 銀座"];
const STUDY: &str = r#"Study(version: 1, name: "<script>=1+1 \"Ω\"", map: File("town.osm"), traffic: Generated(vehicles: 24),
    duration_s: 10.0, seeds: 3, flows: Random(pairs: 10, packets: 2), protocols: [Cbf(), Gpsr()])"#;

/// Two streets cross two others, 900 m apart, south of the equator and west of Greenwich.
fn town() -> TempDir {
    let node = |index: u32| {
        format!(
            r#"<node id="{}" lon="{}" lat="{}"/>"#,
            index + 1,
            -43.2 + 0.009 * f64::from(index % 4),
            -22.9 + 0.008 * f64::from(index / 4)
        )
    };
    let way = |(nodes, name): ([u32; 4], &str)| {
        let (refs, name) =
            (nodes.map(|id| format!(r#"<nd ref="{id}"/>"#)).concat(), name.replace('<', "&lt;").replace('"', "&quot;"));
        format!(r#"<way id="{}">{refs}<tag k="highway" v="primary"/><tag k="name" v="{name}"/></way>"#, nodes[0])
    };
    let ways = [[5, 6, 7, 8], [9, 10, 11, 12], [2, 6, 10, 14], [3, 7, 11, 15]].into_iter().zip(STREETS).map(way);
    let map = format!("<osm>{}</osm>", (0..16).map(node).chain(ways).collect::<String>());
    folder_with(&[("town.osm", map.as_bytes()), ("study.ron", STUDY.as_bytes())])
}

fn succeeds(folder: &TempDir, arguments: &str) {
    let output = streetlink(folder.path(), arguments);
    assert!(output.status.success(), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
}

fn text(folder: &TempDir, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

fn rows(folder: &TempDir, name: &str) -> Vec<std::collections::HashMap<String, String>> {
    csv::Reader::from_path(folder.path().join(name)).unwrap().deserialize().map(Result::unwrap).collect()
}

#[test]
fn plan_is_reported_in_every_format_with_its_names_as_text() {
    let folder = town();
    let plan = json(folder.path(), "plan study.ron --units 3 --check --out out");
    let sites = plan["sites"].as_array().unwrap();
    assert!(sites.len() == 3 && sites[2]["coverage"] == plan["coverage"] && plan["baselines"]["random"].is_f64());
    succeeds(&folder, "report out");

    let html = text(&folder, "out/report.html");
    assert!(!html.contains("<script") && html.contains("&lt;script&gt;alert(1)") && html.contains("Улица 銀座"));
    assert!(fs::read(folder.path().join("out/report.pdf")).unwrap().starts_with(b"%PDF"));
    let streets: Value = serde_json::from_str(&text(&folder, "out/streets.geojson")).unwrap();
    for name in STREETS {
        assert!(streets["features"].as_array().unwrap().iter().any(|street| street["properties"]["name"] == name));
        assert!(rows(&folder, "out/streets.csv").iter().any(|row| row["name"] == name.replace("=1", "'=1")));
    }
    let points: Value = serde_json::from_str(&text(&folder, "out/sites.geojson")).unwrap();
    for (point, site) in points["features"].as_array().unwrap().iter().zip(sites) {
        let [lon, lat] = [0, 1].map(|axis| point["geometry"]["coordinates"][axis].as_f64().unwrap());
        assert!(
            site["lon"] == lon
                && site["lat"] == lat
                && [-43.191, -43.182].contains(&lon)
                && [-22.892, -22.884].contains(&lat)
        );
    }
    for file in ["sites.csv", "sites.geojson"] {
        let again = json(folder.path(), &format!("plan study.ron --units 1 --roadside out/{file}"));
        assert_eq!(again["existing_coverage"], plan["coverage"]);
    }
}

#[test]
fn tables_add_up_to_the_results_and_have_the_same_bytes_each_time() {
    let folder = town();
    let results = json(folder.path(), "run study.ron --jobs 1 --out one");
    ["run study.ron --jobs 2 --out two", "report one", "report two"]
        .into_iter()
        .for_each(|command| succeeds(&folder, command));
    for name in ["runs.csv", "packets.csv", "streets.csv", "sites.csv", "losses.geojson"] {
        let [one, two] = ["one", "two"].map(|out| fs::read(folder.path().join(out).join(name)).unwrap());
        assert!(one == two, "{name}");
    }
    let (runs, packets) = (rows(&folder, "one/runs.csv"), rows(&folder, "one/packets.csv"));
    for protocol in results["protocols"].as_array().unwrap() {
        let own = || runs.iter().filter(|run| protocol["label"] == run["protocol"]);
        let arrived =
            packets.iter().filter(|packet| protocol["label"] == packet["protocol"] && packet["fate"] == "delivered");
        assert_eq!(protocol["delivered"], arrived.count());
        assert_eq!(
            protocol["losses"]["no_path"],
            own().map(|run| run["lost_no_path"].parse::<u64>().unwrap()).sum::<u64>()
        );
    }
    let study = results["setup"]["study"].as_str().unwrap();
    fs::write(folder.path().join("again.ron"), study).unwrap();
    assert_eq!(json(folder.path(), "run again.ron"), results);
}

#[test]
fn vehicle_ids_stay_text_in_the_table_of_packets() {
    let step = |time: u32| {
        format!(
            r#"<timestep time="{time}"><vehicle id="=1+1" x="500" y="900"/><vehicle id="バス,&quot;2" x="750" y="900"/></timestep>"#
        )
    };
    let trace = format!("<fcd-export>{}</fcd-export>", (0..30).map(step).collect::<String>());
    let folder = folder_with(&[("two.xml", trace.as_bytes())]);
    ["run --trace two.xml --protocols cbf --seeds 1 --duration 10 --out out", "report out"]
        .into_iter()
        .for_each(|command| succeeds(&folder, command));
    let sources: std::collections::BTreeSet<String> =
        rows(&folder, "out/packets.csv").into_iter().map(|row| row["source"].clone()).collect();
    assert_eq!(Vec::from_iter(sources), ["'=1+1", "バス,\"2"]);
    assert!(!folder.path().join("out/streets.geojson").exists());
}

#[test]
fn plan_says_when_a_flows_file_equips_vehicles_that_it_does_not_count() {
    let study = r#"Study(version: 1, map: Grid(columns: 3, rows: 3, block_m: 200.0), traffic: Trace(file: "row.xml"),
        duration_s: 10.0, seeds: 2, flows: File("flows.csv"), protocols: [Greedy()])"#;
    let vehicles: String = (0..20).map(|id| format!(r#"<vehicle id="{id}" x="{}" y="200"/>"#, 20 * id)).collect();
    let steps: String = (0..40).map(|time| format!(r#"<timestep time="{time}">{vehicles}</timestep>"#)).collect();
    let folder = folder_with(&[
        ("study.ron", study.as_bytes()),
        ("row.xml", format!("<fcd-export>{steps}</fcd-export>").as_bytes()),
        ("flows.csv", b"source,destination,start_s,packets,interval_s,bytes\n0,19,1,1,1,100\n"),
    ]);
    let is_warned = |equipped: f64| {
        let plan = json(folder.path(), &format!("plan study.ron --units 1 --equipped {equipped}"));
        plan["warnings"].to_string().contains("the flows file names")
    };
    assert!(is_warned(0.5) && !is_warned(1.0));
}

#[test]
fn failed_export_touches_no_file_and_new_results_leave_none_stale() {
    let folder = town();
    ["run study.ron --out out", "report out --format csv"].into_iter().for_each(|command| succeeds(&folder, command));
    let before = text(&folder, "out/runs.csv");
    succeeds(&folder, "run study.ron --seeds 2 --out out");
    assert_eq!([before.lines().count(), rows(&folder, "out/runs.csv").len()], [7, 4]);

    fs::write(folder.path().join("out/sites.csv"), "my own sites").unwrap();
    fs::remove_file(folder.path().join("out/runs.csv")).unwrap();
    let refused = streetlink(folder.path(), "report out");
    assert!(refused.status.code() == Some(2) && String::from_utf8_lossy(&refused.stderr).contains("sites.csv"));
    assert!(text(&folder, "out/sites.csv") == "my own sites" && !folder.path().join("out/runs.csv").exists());
}

#[test]
fn each_point_of_a_sweep_equals_that_study_run_alone() {
    let folder = town();
    fs::write(folder.path().join("units.csv"), "lon,lat\n-43.191,-22.892\n-43.182,-22.884\n").unwrap();
    let swept = json(folder.path(), "run study.ron --roadside units.csv --sweep vehicles=60,30");
    for (series, units) in [(0, "--roadside units.csv"), (1, "")] {
        let alone = json(folder.path(), &format!("run study.ron {units} --vehicles 60"));
        assert_eq!(
            swept["sweep"]["series"][series]["points"][1]["delivery_ratio"][1],
            alone["protocols"][1]["delivery_ratio"]
        );
    }
    fs::write(folder.path().join("active.ron"), STUDY.replace("Cbf(), Gpsr()", "Cbf(suppression: Active)")).unwrap();
    let (swept, alone) =
        (json(folder.path(), "run study.ron --sweep suppression"), json(folder.path(), "run active.ron"));
    let active = swept["sweep"]["options"].as_array().unwrap().iter().position(|option| option == "Active").unwrap();
    assert_eq!(
        swept["sweep"]["series"][0]["points"][active]["delivery_ratio"][0],
        alone["protocols"][0]["delivery_ratio"]
    );
}

#[test]
fn plans_sweeps_and_reports_that_cannot_be_made_say_why() {
    let folder = town();
    fs::write(folder.path().join("swapped.csv"), "lon,lat\n-22.892,-43.191\n").unwrap();
    for (arguments, message) in [
        ("plan study.ron --units 0", "from 1"),
        ("plan study.ron --target 90", "write 0.9"),
        ("plan study.ron --signalised", "no junction with traffic lights"),
        ("plan study.ron --equipped 0", "nothing to cover"),
        ("plan cbf-mobility", "no junction"),
        ("run study.ron --roadside swapped.csv", "seem to be swapped"),
        ("run study.ron --sweep equipped=20,40", "write 0.2"),
        ("run study.ron --sweep equiped", "`equipped`"),
        ("run study.ron --sweep vehicles=10,20.5", "whole numbers"),
        ("run study.ron --sweep units", "there are none"),
        ("run cbf-mobility --sweep tx_power_dbm", "disk"),
        ("report nowhere", "no such file"),
    ] {
        let output = streetlink(folder.path(), arguments);
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(2) && said.contains(message), "{arguments}: {said}");
    }
}
