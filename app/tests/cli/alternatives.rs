//! Alternatives, their costs, and the report for a council.

use super::*;

const TOWN: &str = r#"version: 2, map: Grid(columns: 4, rows: 3, block_m: 250.0, signals: true), traffic: Generated(vehicles: 60), duration_s: 6.0, seeds: 3,
    flows: Random(pairs: 10, packets: 2), protocols: [Greedy()], services: [SignalInformation(), CrossingWarning()],
    costs: (currency: "CHF", equipment: 4000, installation: 6000, backhaul: 2500, upkeep_per_year: 400, life_years: 5)"#;
const COMPARED: &str = "run study.ron --compare units=0,2 --compare equipped=20%,60%";

fn town(keys: &str) -> TempDir {
    folder_with(&[("study.ron", format!("Study({TOWN}, {keys})").as_bytes())])
}

fn text(folder: &TempDir, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

fn assert_same_figures(alternative: &Value, alone: &Value) {
    for field in
        ["protocols", "connectivity", "coverage", "cost", "services", "approaches", "blind_crossings", "sensitivity"]
    {
        assert_eq!(alternative[field], alone[field], "{field} of {}", alternative["name"]);
    }
}

#[test]
fn each_alternative_equals_its_study_run_alone() {
    let kinds = [
        "equipped: 0.3",
        "radio: (tx_power_dbm: 10.0)",
        "profile: NrV2x",
        "roadside: (backhaul: true, units: [(at: Xy(0, 0), planned: true), (at: Xy(750, 500))])",
    ];
    let all = kinds.iter().zip(1..).map(|(keys, number)| format!("(name: \"{number}\", {keys}),"));
    let results = json(town(&format!("alternatives: [{}]", all.collect::<String>())).path(), "run study.ron");
    assert_same_figures(&results, &json(town("").path(), "run study.ron"));
    for (index, keys) in kinds.into_iter().enumerate() {
        assert_same_figures(&results["alternatives"][index], &json(town(keys).path(), "run study.ron"));
        assert_ne!(results["alternatives"][index]["protocols"], results["protocols"]);
    }
    // Only the planned unit costs anything, and it is wired.
    assert_eq!(results["alternatives"][3]["cost"]["total"], 4000.0 + 6000.0 + 2500.0 + 5.0 * 400.0);
}

#[test]
fn planned_alternative_equals_a_plan_and_then_a_run_whose_units_stay_planned() {
    let folder = town("");
    let results = json(folder.path(), COMPARED);
    let (alternative, plan) =
        (&results["alternatives"][3], json(folder.path(), "plan study.ron --units 2 --equipped 0.6 --out plan"));
    assert_eq!(
        (&alternative["name"], &alternative["plan"]["sites"]),
        (&"2 units, 60% equipped".into(), &plan["sites"])
    );
    assert!(streetlink(folder.path(), "report plan --format csv").status.success());
    let alone = json(folder.path(), "run study.ron --equipped 0.6 --roadside plan/sites.csv");
    assert_same_figures(alternative, &alone);
    assert_eq!((&alone["cost"]["total"], &plan["cost"]), (&24_000.0.into(), &24_000.0.into()));
    // The run samples the same traffic at other instants.
    assert!((alone["coverage"]["mean"].as_f64().unwrap() - plan["coverage"].as_f64().unwrap()).abs() < 0.02);
    let second = streetlink(folder.path(), "plan study.ron --units 1 --equipped 0.6 --roadside plan/sites.csv").stdout;
    let second = String::from_utf8_lossy(&second);
    assert!(second.contains("2 units planned before") && !second.contains("existing"), "{second}");
}

#[test]
fn alternatives_in_shards_equal_the_unsplit_study() {
    let folder = town("sensitivity: (radio_db: 0.0, traffic_factor: 1.0)");
    let whole = json(folder.path(), &format!("{COMPARED} --out whole"));
    (1..=2).for_each(|shard| _ = json(folder.path(), &format!("{COMPARED} --shard {shard}/2 --out part-{shard}")));
    let again = streetlink(folder.path(), &format!("{COMPARED} --shard 2/2 --out part-2")).stderr;
    assert!(String::from_utf8_lossy(&again).contains("already stored"));
    assert_eq!(json(folder.path(), "merge part-2 part-1 --out merged"), whole);
    assert!(text(&folder, "merged/report.html") == text(&folder, "whole/report.html"));
}

#[test]
fn first_page_recommends_with_a_cost_and_uses_no_word_of_the_trade() {
    let folder = town(r#"report: (author: "Roads office", date: "3 May 2027")"#);
    json(folder.path(), &format!("{COMPARED} --out out"));
    assert!(streetlink(folder.path(), "report out").status.success());
    let html = text(&folder, "out/report.html");
    let page = &html[html.find("<h1").unwrap()..html.find("For the engineer").unwrap()];
    let words: String = page.split('<').filter_map(|part| Some(part.split_once('>')?.1)).collect::<Vec<_>>().join(" ");
    for wanted in [
        "Roads office · 3 May 2027",
        "The question",
        "We recommend building 2 roadside units, at a cost of 24,000\u{a0}CHF over 5 years",
        "it could be",
        "Coverage: ",
    ] {
        assert!(words.contains(wanted), "{wanted}: {words}");
    }
    assert!(
        ["hop", "seed", "dB", "packet", "protocol", "void", "target", "existing"]
            .iter()
            .all(|word| !words.contains(word)),
        "{words}"
    );
    assert!(!html.contains("target") && html.contains("download=\"study.ron\""));
    assert_eq!(
        [text(&folder, "out/alternatives.csv").lines().count(), text(&folder, "out/schedule.csv").lines().count()],
        [5, 3]
    );
}

#[test]
fn report_has_street_names_and_neither_a_private_path_nor_a_target_that_nobody_set() {
    let folder = folder_with(&[("private-folder/city.osm.pbf", SAMPLE_MAPS[0].pbf)]);
    let map = folder.path().join("private-folder/city.osm.pbf");
    let command = format!(
        "run --map {} --vehicles 30 --duration 3 --seeds 2 --protocols greedy --sweep equipped=0.5,1",
        map.display()
    );
    json(folder.path(), &format!("{command} --out out"));
    let html = text(&folder, "out/report.html");
    assert!(
        html.contains(">Mannerheimintie</text>")
            && !html.contains("private-folder")
            && !html.replace("target%3A", "").to_lowercase().contains("target")
    );
    json(folder.path(), &format!("{command} --delivery 0.9 --out aimed"));
    assert!(text(&folder, "aimed/report.html").contains("Target"));
}

#[test]
fn highway_has_named_sites_along_it_and_the_planner_stops_once_it_is_covered() {
    let folder = folder_with(&[(
        "road.ron",
        b"Study(version: 1, map: Highway(length_km: 2.0), seeds: 2, duration_s: 10.0, plan: (max_hops: 1))",
    )]);
    let plan = json(folder.path(), "plan road.ron --units 12");
    let names: std::collections::BTreeSet<&str> =
        plan["sites"].as_array().unwrap().iter().map(|site| site["name"].as_str().unwrap()).collect();
    // A unit reaches 289 m each way, so 2 km need four at the least.
    assert!(
        plan["candidates"].as_u64() > Some(10)
            && (4..=6).contains(&names.len())
            && plan["coverage"].as_f64() > Some(0.995),
        "{plan}"
    );
    assert!(
        names.len() == plan["sites"].as_array().unwrap().len()
            && plan["warnings"].to_string().contains("adds anything measurable")
    );
}

#[test]
fn recommendation_compares_only_what_can_be_chosen_and_costs_that_are_alike() {
    let said = |keys: &str| {
        let folder = town(&format!("sensitivity: (radio_db: 0.0, traffic_factor: 1.0), {keys}"));
        String::from_utf8_lossy(&streetlink(folder.path(), "run study.ron --seeds 5").stdout).replace('\u{a0}', " ")
    };
    let [one, three] = [1, 3].map(|units| format!("(name: \"With {units}\", plan: (goal: Units({units}))"));
    for (keys, words) in [
        (
            format!("alternatives: [(name: \"Later\", equipped: 0.5), {one})]"),
            ["We recommend “With 1”", "with “As it stands”"],
        ),
        (format!("alternatives: [{one}), {three}, equipped: 0.5)]"), ["We recommend “With 1”", "leaves out “With 3”"]),
        (
            format!("alternatives: [{one}, costs: (currency: \"SEK\", equipment: 90000)), {three})]"),
            ["We recommend “With 3”", "ranked by their new units"],
        ),
        (
            format!("plan: (goal: Budget(20000.0)), alternatives: [{one}), {three})]"),
            ["We recommend “With 1”", "the budget is 20,000 CHF"],
        ),
        (
            "alternatives: [(name: \"Hopeful\", radio: (obstacles: Off))]".to_owned(),
            ["nobody chooses", "we recommend none"],
        ),
    ] {
        let said = said(&keys);
        assert!(words.iter().all(|words| said.contains(words)), "{keys}: {said}");
    }
}

#[test]
fn first_page_of_a_plan_counts_the_units_that_were_planned_before() {
    let folder = town("roadside: (units: [(at: Xy(0, 0), planned: true)])");
    let plan = json(folder.path(), "plan study.ron --budget 24000 --out out");
    assert!(plan["cost"] == 24_000.0 && plan["warnings"].to_string().contains("come on top"));
    assert!(
        text(&folder, "out/report.html")
            .contains("3 roadside units, with the 1 planned before, at the sites on the map, at a cost of 36,000")
    );
}
