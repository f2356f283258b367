//! Sidelink, awareness messages and profiles.

use streetlink_study::{Profile, Study};

use super::radio::text;
use super::*;

const TOWN: &str = "Study(version: 2, map: Grid(columns: 4, rows: 3, block_m: 300.0), traffic: Generated(vehicles: 40), warmup_s: 4.0,
    duration_s: 6.0, seeds: 2, flows: Random(pairs: 10, packets: 2), protocols: [Cbf()], sensitivity: (radio_db: 0, traffic_factor: 1),
    roadside: (broadcast: (), units: [(at: Xy(300, 300))]))";

fn study(keys: &str) -> Study {
    Study::parse(&format!("Study(version: 2, {keys})"), "study").unwrap()
}

#[test]
fn each_point_of_a_sweep_over_profiles_equals_that_profile_run_alone_and_is_reported() {
    let folder = folder_with(&[("town.ron", TOWN.as_bytes())]);
    let swept = json(folder.path(), "run town.ron --sweep profile --out swept");
    let points = swept["sweep"]["series"][0]["points"].as_array().unwrap();
    for (point, name) in points.iter().zip(Profile::NAMES) {
        let alone = json(folder.path(), &format!("run town.ron --profile {name} --out alone"));
        assert_eq!(point["awareness"], alone["awareness"], "{name}");
        assert_eq!(point["delivery_ratio"][0], alone["protocols"][0]["delivery_ratio"], "{name}");
        for messages in [&alone["awareness"]["vehicles"], &alone["awareness"]["units"]] {
            let losses: f64 =
                messages["losses"].as_object().unwrap().values().map(|share| share["mean"].as_f64().unwrap()).sum();
            assert!((losses + messages["reception"]["mean"].as_f64().unwrap() - 1.0).abs() < 1e-9, "{name}");
        }
    }
    // Each radio's own sensitivity is in the ground truth, and in the planner's covers.
    assert!(points[0]["reliability"]["mean"].as_f64() < points[1]["reliability"]["mean"].as_f64());
    let [wifi, sidelink] = ["europe-its-g5", "europe-lte-v2x"].map(|name| {
        json(folder.path(), &format!("plan town.ron --profile {name} --units 1 --max-hops 1"))["coverage"].as_f64()
    });
    assert!(wifi.is_some() && wifi < sidelink, "{wifi:?}, {sidelink:?}");
    assert_eq!((points.len(), swept["sweep"]["reception_gains"].as_array().unwrap().len()), (4, 6));

    text(folder.path(), "report alone");
    let read = |file: &str| fs::read_to_string(folder.path().join(file)).unwrap();
    assert!(read("swept/report.html").contains("of its awareness messages"));
    assert!(
        read("alone/report.html").contains("Map of where awareness messages are lost")
            && read("alone/report.html").contains("NR-V2X")
    );
    assert!(
        read("alone/messages.csv").contains("\nunit,25.0,50.0,") && !folder.path().join("alone/warnings.csv").exists()
    );
}

#[test]
fn profile_and_access_decide_only_the_keys_that_a_file_leaves_out() {
    for (profile, key) in Profile::ALL.into_iter().zip(["EuropeItsG5", "EuropeLteV2x", "UsLteV2x", "NrV2x"]) {
        let named = study(&format!("profile: {key}"));
        assert_eq!((&named, named.matching_profile()), (&Study::new().with_profile(profile), Some(profile)));
        assert_eq!(
            (Study::parse(&named.to_ron(), "").unwrap(), named.without_profile()),
            (named.clone(), Study::new())
        );
    }
    let own = study(
        "profile: UsLteV2x, awareness: Cam, radio: (tx_power_dbm: 20), protocols: [Cbf(max_delay_ms: 45), Mirp()]",
    );
    assert_eq!((own.radio.tx_power_dbm, own.radio.sensitivity_dbm, own.matching_profile()), (20.0, -93.4, None));
    let spelt_out =
        "protocols: [Cbf(max_delay_ms: 45, answer_margin_ms: 21), Mirp(max_delay_ms: 100, answer_margin_ms: 21)]";
    assert_eq!(own.protocols, study(spelt_out).protocols);
    let pool = study("profile: UsLteV2x, radio: (access: LteV2x(mcs: 11))").radio.access.sidelink().unwrap();
    assert_eq!((pool.mcs, pool.bandwidth_mhz, pool.transmissions, pool.one_shots), (11, 20.0, 2, true));
    let changed = study("radio: (tx_power_dbm: 15, sensitivity_dbm: -85), awareness: Periodic()");
    let [wifi, lte] = [Profile::EuropeItsG5, Profile::UsLteV2x].map(|profile| changed.with_profile(profile));
    assert_eq!([wifi.radio.sensitivity_dbm, lte.radio.sensitivity_dbm, lte.radio.tx_power_dbm], [-85.0, -93.4, 15.0]);
    assert_eq!((lte.awareness, lte.matching_profile()), (changed.awareness, Some(Profile::UsLteV2x)));
    assert!(study("").radio.edca && !Study::parse("Study(version: 1)", "").unwrap().radio.edca);
}

#[test]
fn timers_follow_the_access_from_the_command_line_and_a_short_one_gets_a_warning() {
    let folder = folder_with(&[("town.ron", TOWN.as_bytes())]);
    let run = |options: &str| json(folder.path(), &format!("run town.ron --seeds 1 --duration 1 {options}"));
    for options in
        ["--profile nr-v2x --protocols mirp", "--protocols mirp --set radio.access=LteV2x() --set radio.mcs=11"]
    {
        let results = run(options);
        let study = results["setup"]["study"].as_str().unwrap();
        assert!(study.contains("max_delay_ms: 100.0") && study.contains("sensitivity_dbm: -93.4"), "{study}");
        assert!(!results["warnings"].to_string().contains("too short"));
    }
    let warnings = run("--profile us-lte-v2x --set cbf.max_delay_ms=10")["warnings"].to_string();
    assert!(
        warnings.contains("`cbf.max_delay_ms` is too short at 10") && warnings.contains("Set it to 100"),
        "{warnings}"
    );
}

#[test]
fn impossible_settings_are_refused_with_the_nearest_that_works() {
    for (keys, key, nearest) in [
        ("radio: (access: LteV2x(mcs: #))", "20", "11"),
        ("radio: (access: LteV2x(bandwidth_mhz: #))", "40", "20"),
        ("radio: (access: LteV2x(spacing_khz: #))", "30", "15"),
        ("radio: (access: NrV2x(keep_probability: #))", "0.75", "0.8"),
        ("radio: (access: LteV2x(least_subchannels: #))", "6", "5"),
        ("radio: (access: NrV2x(spacing_khz: 30, subchannel_rb: #))", "25", "24"),
        ("radio: (access: LteV2x()), awareness: Periodic(bytes: #)", "1500", "1048"),
        ("radio: (access: LteV2x()), awareness: Periodic(rate_hz: #)", "80", "50"),
        ("radio: (access: LteV2x()), roadside: (broadcast: (bytes: #))", "2000", "1048"),
    ] {
        let error = Study::parse(&format!("Study(version: 2,\n{})", keys.replace('#', key)), "study").unwrap_err();
        assert!(
            error.remedy.starts_with(&format!("The nearest valid value is {nearest}"))
                && error.to_string().contains("line 2"),
            "{error}"
        );
        study(&keys.replace('#', nearest));
    }
    let narrow = Study::parse("Study(version: 2, radio: (access: NrV2x(spacing_khz: 60)), awareness: Cam)", "study")
        .unwrap_err();
    assert!(
        narrow.problem.contains("fits no slot") && narrow.remedy.starts_with("It would fit with `spacing_khz: 15`"),
        "{narrow}"
    );
}
