//! Studies that are interrupted, or split into shards.

use std::path::PathBuf;
use std::process::Stdio;

use super::*;

/// Has every kind of thing that a run stores. Its own study is one of the sweep's three points: nine runs.
const STUDY: &str =
    "Study(version: 1, map: Grid(columns: 3, rows: 3, block_m: 200.0), traffic: Generated(vehicles: 40),
    duration_s: 6.0, seeds: 3, flows: Random(pairs: 8, packets: 2), protocols: [Mirp(), Greedy()], location: Rls(),
    replies: true, awareness: Periodic(rate_hz: 1.0), hazard: (area: Circle(centre: Xy(200, 200), radius_m: 300.0)),
    sweep: (over: Equipped, values: [0.5, 0.8, 1.0]))";
const TRACED: &str =
    r#"Study(version: 1, map: Plane, traffic: Trace(file: "row.tcl"), seeds: 2, protocols: [Greedy()])"#;

fn town() -> TempDir {
    folder_with(&[("study.ron", STUDY.as_bytes())])
}

/// Gives what it says on stderr.
fn ends_with(code: i32, folder: &Path, arguments: &str) -> String {
    let output = streetlink(folder, arguments);
    let message = String::from_utf8_lossy(&output.stderr).into_owned();
    assert_eq!(output.status.code(), Some(code), "{arguments}: {message}");
    message
}

fn stored(folder: &Path, out: &str) -> [Vec<u8>; 2] {
    ["results.json", "report.html"].map(|name| fs::read(folder.join(out).join(name)).unwrap())
}

fn names(folder: PathBuf) -> Vec<String> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut names: Vec<String> = entries.map(|entry| entry.file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn merged_shards_equal_the_unsplit_study_however_it_is_split() {
    let folder = town();
    let (at, whole) = (folder.path(), json(folder.path(), "run study.ron --out whole"));
    (1..=2)
        .for_each(|shard| _ = json(at, &format!("run study.ron --shard {shard}/2 --jobs {shard} --out part-{shard}")));
    assert_eq!(json(at, "merge part-2 part-1 --out two"), whole);
    let runs = |shard| json(at, &format!("run study.ron --shard {shard}/10 --out parts"))["runs"].as_u64().unwrap();
    assert_eq!((1..=10).map(runs).collect::<Vec<_>>(), [1, 1, 1, 1, 1, 1, 1, 1, 1, 0]);
    assert_eq!(json(at, "merge parts --out ten"), whole);
    assert!(stored(at, "two") == stored(at, "whole") && stored(at, "ten") == stored(at, "whole"));
    assert_eq!(whole, json(at, "run study.ron"));
}

#[test]
fn missing_unfinished_damaged_and_foreign_shards_are_named() {
    let folder = town();
    let at = folder.path();
    for part in ["1/3 --out a", "2/3 --out b", "3/3 --out c", "3/3 --out longer --duration 7", "2/2 --out half"] {
        ends_with(0, at, &format!("run study.ron --shard {part}"));
    }
    let refusal = |folders: &str| ends_with(2, at, &format!("merge {folders} --out out"));
    assert!(refusal("b b").contains("shards 1/3, 3/3 are missing"));
    assert!(
        refusal("longer a b")
            .contains("shard 3/3 in longer was made with `duration_s: 7.0` instead of `duration_s: 6.0`")
    );
    assert!(refusal("a half c").contains("shard 2/2 in half was made for a split in 2"));
    assert!(refusal("a b c nowhere").contains("nowhere: there is no such folder"));
    assert!(refusal("x b y").contains("y: there is no such folder; shards 1/3, 3/3 are missing"));
    let run = at.join("b/streetlink-runs/run-5.json.gz");
    let mut bytes = fs::read(&run).unwrap();
    bytes[200] ^= 1;
    fs::write(&run, bytes).unwrap();
    assert!(refusal("a b c").contains("run-5.json.gz: this run cannot be used"));
    assert!(ends_with(0, at, "run study.ron --shard 2/3 --out b").contains("run-5.json.gz was damaged"));
    fs::remove_file(at.join("c/streetlink-runs/run-3.json.gz")).unwrap();
    assert!(refusal("a b c").contains("shard 3/3 in c has only 2 of its 3 runs"));
    assert!(!at.join("out").exists() && ends_with(2, at, "report a").contains("no results yet"));
    let manifest = at.join("a/streetlink-runs/shard-1-of-3.json");
    fs::write(&manifest, fs::read_to_string(&manifest).unwrap().replacen(": 1,", ": 2,", 1)).unwrap();
    assert!(refusal("a b c").contains("Install a newer Streetlink"));
    for shard in ["0/2 --out x", "3/2 --out x", "1/0 --out x", "one --out x", "1/2"] {
        ends_with(2, at, &format!("run study.ron --shard {shard}"));
    }
}

#[test]
fn runs_of_another_build_are_never_mixed_in_silently() {
    let folder = town();
    let at = folder.path();
    let run = |code, shard| ends_with(code, at, &format!("run study.ron --shard {shard}/2 --out part-{shard}"));
    let merge = |code| ends_with(code, at, "merge part-1 part-2 --out out");
    let set_build = |shard, build: Value| {
        let file = at.join(format!("part-{shard}/streetlink-runs/shard-{shard}-of-2.json"));
        let mut manifest: Value = serde_json::from_slice(&fs::read(&file).unwrap()).unwrap();
        manifest["build"] = build;
        fs::write(file, manifest.to_string()).unwrap();
    };
    assert!(!(run(0, 1) + &run(0, 2) + &merge(0)).contains("build of"));
    set_build(2, "other".into());
    assert!(
        run(2, 2).contains("made by build other") && merge(2).contains("shard 2/2 in part-2 was made by build other")
    );
    set_build(1, "other".into());
    assert!(merge(0).contains("run by build other"));
    set_build(1, Value::Null);
    assert!(merge(0).contains("Shard 1/2 was run by an earlier build") && run(0, 1).contains("an earlier build"));
}

#[test]
fn killed_run_goes_on_from_its_stored_runs_and_refuses_another_study() {
    let folder = town();
    let (at, runs) = (folder.path(), folder.path().join("out/streetlink-runs"));
    let mut command = Command::new(env!("CARGO_BIN_EXE_streetlink"));
    command.current_dir(at).args("run study.ron --seeds 12 --jobs 1 --out out".split(' ')).stdout(Stdio::null());
    let mut child = command.spawn().unwrap();
    while !runs.join("run-2.json.gz").exists() {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    fs::write(runs.join("notes.txt"), "mine").unwrap();
    let before = names(runs.clone());
    assert!(ends_with(2, at, "run study.ron --out out").contains("`seeds: 12` instead of `seeds: 3`"));
    assert_eq!(names(runs.clone()), before);

    assert!(ends_with(0, at, "run study.ron --seeds 12 --out out").contains("of 36 runs that are already stored"));
    ends_with(0, at, "run study.ron --seeds 12 --out whole");
    assert!(stored(at, "out") == stored(at, "whole"));
    assert_eq!(names(runs), ["notes.txt"]);
    assert_eq!(names(at.join("whole")), [".streetlink-files", "report.html", "results.json"]);
}

#[cfg(unix)]
#[test]
fn disk_that_takes_no_more_stops_the_study_and_loses_no_run() {
    let folder = town();
    let at = folder.path();
    ends_with(0, at, "run study.ron --out whole");
    // In blocks of 512 bytes: too few for the list of runs, and then enough for each run but not for the results.
    for (blocks, expected) in [(1, "0 of 9 runs are stored"), (40, "cannot write")] {
        let script = format!("trap '' XFSZ; ulimit -f {blocks}; exec \"$0\" run study.ron --out out");
        let mut shell = Command::new("sh");
        let output = shell.current_dir(at).args(["-c", &script, env!("CARGO_BIN_EXE_streetlink")]).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(1) && message.contains(expected), "{message}");
        assert_eq!(names(at.join("out")), ["streetlink-runs"]);
    }
    assert!(ends_with(0, at, "run study.ron --out out").contains("9 of 9 runs"));
    assert!(stored(at, "out") == stored(at, "whole"));
}

#[test]
fn changed_input_is_refused_and_a_moved_one_is_found() {
    let folder = folder_with(&[
        ("study.ron", TRACED.as_bytes()),
        ("row.tcl", ROW.as_bytes()),
        ("moved/row.tcl", ROW.as_bytes()),
    ]);
    let (at, whole) = (folder.path(), json(folder.path(), "run study.ron"));
    (1..=2).for_each(|shard| _ = json(at, &format!("run study.ron --shard {shard}/2 --out parts")));
    fs::create_dir(at.join("elsewhere")).unwrap();
    assert_eq!(json(&at.join("elsewhere"), "merge ../parts --out out")["protocols"], whole["protocols"]);

    fs::write(at.join("row.tcl"), ROW.replace("200", "201")).unwrap();
    for command in ["run study.ron --shard 1/2 --out parts", "merge parts --out out"] {
        assert!(ends_with(2, at, command).contains("other contents in the trace row.tcl"), "{command}");
    }
    assert_eq!(json(at, "merge parts --inputs moved --out out")["protocols"], whole["protocols"]);
    fs::remove_file(at.join("row.tcl")).unwrap();
    assert!(ends_with(2, at, "merge parts --out out").contains("--inputs"));
}

#[test]
fn results_of_another_study_replace_finished_ones_and_keep_them() {
    let folder = folder_with(&[("study.ron", TRACED.as_bytes()), ("row.tcl", ROW.as_bytes())]);
    let at = folder.path();
    ends_with(0, at, "run study.ron --out out");
    let [first, _] = stored(at, "out");
    assert!(!ends_with(0, at, "run study.ron --out out").contains("previous"));
    assert!(ends_with(0, at, "run study.ron --seeds 1 --out out").contains("results.previous.json"));
    assert!(fs::read(at.join("out/results.previous.json")).unwrap() == first && stored(at, "out")[0] != first);
    assert_eq!(fs::read_to_string(at.join("out/.streetlink-files")).unwrap().lines().count(), 4);
}

#[cfg(unix)]
#[test]
fn slurm_jobs_run_as_plain_scripts_give_the_unsplit_results() {
    let folder = town();
    let at = folder.path();
    assert_eq!(json(at, "slurm study.ron --shards 2 --time 1:00:00 --sbatch --qos=long --out jobs")["shards"], 2);
    let script = fs::read_to_string(at.join("jobs/shards.sbatch")).unwrap();
    assert!(
        ["--array=1-2", "--time=1:00:00", "--qos=long"]
            .iter()
            .all(|line| script.contains(&format!("#SBATCH {line}\n")))
    );
    for (script, task) in [("shards.sbatch", "2"), ("shards.sbatch", "1"), ("merge.sbatch", "")] {
        let mut shell = Command::new("sh");
        assert!(
            shell
                .current_dir(at.join("jobs"))
                .arg(script)
                .env("SLURM_ARRAY_TASK_ID", task)
                .output()
                .unwrap()
                .status
                .success()
        );
    }
    ends_with(0, at, "run study.ron --out whole");
    assert!(stored(at, "jobs") == stored(at, "whole"));
    assert!(ends_with(2, at, "slurm study.ron --seeds 4 --out jobs").contains("`seeds: 3` instead of `seeds: 4`"));
    assert_eq!(json(at, "slurm study.ron --out each")["shards"], 9);
}
