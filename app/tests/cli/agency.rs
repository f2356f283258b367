//! An agency's own files: counts, poles, districts and fleets, from the command line to every export.

use std::fs;

use streetlink_mapdata::gis::{GisOptions, Layer, LayerContext, Wanted};

use crate::{folder_with, json, streetlink};

/// A street of 1.1 km along the equator, and one that crosses it in the middle.
const MAP: &str =
    "<osm><node id='1' lon='0' lat='0'/><node id='2' lon='0.005' lat='0'/><node id='3' lon='0.01' lat='0'/>
    <node id='4' lon='0.005' lat='-0.005'/><node id='5' lon='0.005' lat='0.005'/>
    <way id='1'><nd ref='1'/><nd ref='2'/><nd ref='3'/><tag k='highway' v='primary'/></way>
    <way id='2'><nd ref='4'/><nd ref='2'/><nd ref='5'/><tag k='highway' v='primary'/></way></osm>";
const SHORT: &str = "--seeds 2 --duration 4 --protocols cbf";

#[test]
fn names_from_counts_and_poles_stay_text_in_every_export() {
    let name = "=cmd|'<script>&";
    let folder = folder_with(&[
        ("map.osm", MAP.as_bytes()),
        (
            "counts.csv",
            format!("id,lon,lat,aadt\n{name},0.002,0,5000\nb,0.008,0,5000\nc,0.005,0.003,2000\n{name}2,5,5,10\n")
                .as_bytes(),
        ),
        // Web Mercator has 111,319.49 m to the degree here.
        ("poles.csv", format!("name,x,y\n{name},556.6,0\n").as_bytes()),
    ]);
    let results = json(
        folder.path(),
        &format!(
            "run --map map.osm --counts counts.csv --hour 8 --roadside poles.csv --crs EPSG:3857 {SHORT} --out out"
        ),
    );
    let counts = &results["counts"];
    assert_eq!(
        [&counts["counts"][0]["counted_vph"], &counts["hour_share"], &counts["geh_under_5"]],
        [395.0, 0.079, 1.0]
    );
    assert_eq!(results["sensitivity"][1]["by"], counts["margin"]);
    assert!((results["setup"]["units"][0]["at"]["LonLat"][0].as_f64().unwrap() - 0.005).abs() < 1e-6);

    assert!(streetlink(folder.path(), "report out --format html,pdf,csv,geojson,gpkg").status.success());
    let text = |file: &str| fs::read_to_string(folder.path().join("out").join(file)).unwrap();
    assert!(text("report.html").contains("&lt;script&gt;") && !text("report.html").contains("<script"));
    assert!(text("count-fit.csv").contains(&format!(",'{name},")) && !text("count-fit.csv").contains(",=cmd"));
    assert!(text("count-fit.geojson").contains(&format!("\"{name}\"")));
    for layer in ["count_fit", "sites"] {
        let context = LayerContext {
            options: GisOptions { crs: None, layer: Some(layer.to_owned()) },
            is_on_earth: true,
            ..Default::default()
        };
        let read = Layer::open(
            &folder.path().join("out/layers.gpkg"),
            &Wanted { noun: "point", takes: |_| true, suits: |_| true },
            &context,
        )
        .unwrap();
        assert!(read.features[0].cells.iter().any(|cell| cell == name), "{read:?}");
    }
}

#[test]
fn district_cuts_the_streets_at_its_edge() {
    let district = r#"{"type":"Polygon","coordinates":[[[0.003,0],[0.005,-0.002],[0.007,0],[0.005,0.002],[0.003,0]]]}"#;
    let folder = folder_with(&[("map.osm", MAP.as_bytes()), ("district.geojson", district.as_bytes())]);
    let street_km = json(folder.path(), "inspect map.osm --area district.geojson")["street_km"].as_f64().unwrap();
    // Each of the four ends may stay up to 5 m beyond the edge.
    assert!((0.0..=0.02).contains(&(street_km - 4.0 * (111.319 + 110.574) / 1e3)), "{street_km}");
}

/// Two buses stand 300 m apart, with a car between them. Only through it do they reach each other.
#[test]
fn buses_alone_can_be_equipped_and_a_trace_without_a_map_runs_on_the_plane() {
    let row = |second: u32| {
        let fixes = [("a", "bus", 0.0), ("b", "car", 0.00135), ("c", "bus", 0.0027)];
        fixes
            .map(|(id, kind, lat)| format!("{id},{kind},{},{:.5},-70.00000\n", 1_773_000_000 + second, lat - 33.0))
            .concat()
    };
    let trace = format!("vehicle,type,time,lat,lon\n{}", (0..30).map(row).collect::<String>());
    let study = "Study(version: 2, traffic: Trace(file: \"fleet.csv\"), radio: (access: Ideal, propagation: Disk(range_m: 200.0)))";
    let folder = folder_with(&[("fleet.csv", trace.as_bytes()), ("study.ron", study.as_bytes())]);
    let reachable = |options: &str| {
        json(folder.path(), &format!("run study.ron {SHORT} {options}"))["protocols"][0]["reachable_ratio"]["mean"]
            .clone()
    };
    assert_eq!([reachable(""), reachable("--equipped 0 --equipped-type bus=1")], [1.0, 0.0]);
    let misspelt = streetlink(folder.path(), "run study.ron --equipped-type buss=1");
    assert!(String::from_utf8_lossy(&misspelt.stderr).contains("Its types are bus, car"));
}

#[test]
fn parquet_is_named_for_what_it_is() {
    let folder = folder_with(&[("fcd.parquet", b"PAR1\x15\x04\x15\x00\x00\x00PAR1")]);
    assert!(String::from_utf8_lossy(&streetlink(folder.path(), "inspect fcd.parquet").stderr).contains("Parquet"));
}
