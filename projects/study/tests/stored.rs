//! Files that version 1 wrote must open whole in every later version. Never rewrite those in `version-1`.

#![cfg(test)]

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;
use streetlink_study::journal::{Journal, RUNS_FOLDER, merge};
use streetlink_study::store::{OutFolder, RESULTS_FILE, read_results};
use streetlink_study::{Inputs, Results, Study};

fn version_1() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/version-1")
}

fn json_in(folder: &Path) -> Value {
    serde_json::from_slice(&fs::read(folder.join(RESULTS_FILE)).unwrap()).unwrap()
}

fn samples() -> [PathBuf; 4] {
    ["", "plan", "sweep", "shards"].map(|name| version_1().join(name))
}

#[test]
fn results_of_version_1_lose_nothing_when_read_and_stored_again() {
    for sample in samples() {
        let (folder, content) =
            (tempfile::tempdir().unwrap(), serde_json::to_vec(&read_results(&sample).unwrap()).unwrap());
        OutFolder::prepare(folder.path()).unwrap().replace(&[(RESULTS_FILE, Some(content))]).unwrap();
        assert_eq!(json_in(folder.path()), json_in(&sample));
    }
}

#[test]
fn study_of_version_1_still_means_what_it_meant_when_it_ran() {
    for sample in samples() {
        let spelt_out = Study::parse(&read_results(&sample).unwrap().setup.study, "results").unwrap();
        assert_eq!(Study::open(&sample.join("study.ron")).unwrap(), spelt_out);
    }
}

#[test]
fn shards_of_version_1_merge_to_the_results_that_their_study_had() {
    let folder = version_1().join("shards");
    let (merged, whole) = (merge(std::slice::from_ref(&folder), None).unwrap(), read_results(&folder).unwrap());
    assert_eq!((&merged.awareness, &merged.hazard), (&whole.awareness, &whole.hazard));
    let [merged, whole] = [merged, whole].map(|results| serde_json::to_value(results).unwrap());
    for part in ["records", "protocols"] {
        assert_holds_all_of(&merged[part], &whole[part]);
    }
}

/// A later version may add fields, and causes of loss at the end of their list, which no packet of these runs has. It may
/// also mark a protocol as extended.
fn assert_holds_all_of(new: &Value, old: &Value) {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => {
            old.iter().for_each(|(key, old)| assert_holds_all_of(&new[key], old))
        }
        (Value::Array(new), Value::Array(old)) => {
            assert!(new[old.len()..].iter().all(|added| *added == 0));
            new.iter().zip(old).for_each(|(new, old)| assert_holds_all_of(new, old));
        }
        (Value::String(new), Value::String(old)) => assert_eq!(new.trim_end_matches(" (extended)"), old),
        _ => assert_eq!(new, old),
    }
}

/// `unfinished` holds the first of the two shards of `shards`, as the release of commit e0a2893 stored it.
#[test]
fn study_that_an_earlier_release_left_unfinished_is_finished_and_merged_with_a_warning() {
    let [stored, folder] = [(); 2].map(|()| tempfile::tempdir().unwrap());
    let (stored, runs) = (stored.path().to_owned(), stored.path().join(RUNS_FOLDER));
    fs::create_dir(&runs).unwrap();
    for file in version_1().join("unfinished").join(RUNS_FOLDER).read_dir().unwrap().map(Result::unwrap) {
        fs::copy(file.path(), runs.join(file.file_name())).unwrap();
    }
    let inputs = Inputs::load(Study::open(&version_1().join("shards/study.ron")).unwrap(), "test").unwrap();
    let whole = read_results(&version_1().join("shards")).unwrap();
    let resumed = Journal::open(&stored, &inputs, None).unwrap();
    assert!(resumed.stored() == [1, 2] && resumed.warnings().concat().contains("an earlier build"));

    // Running the old shard again must not pass its runs off as this build's.
    for (folder, shard) in [(stored.as_path(), "1/2"), (folder.path(), "2/2")] {
        Journal::open(folder, &inputs, shard.parse().ok()).unwrap().run(None, &Default::default()).unwrap();
    }
    let merged = merge(&[stored, folder.path().to_owned()], None).unwrap();
    assert!(merged.warnings.concat().contains("Shard 1/2 was run by an earlier build"));
    let first_seed =
        |results: &Results| results.records.runs.iter().filter(|run| run.seed == 1).cloned().collect::<Vec<_>>();
    assert_eq!(first_seed(&merged).len(), 2);
    let [merged, whole] = [&merged, &whole].map(|results| serde_json::to_value(first_seed(results)).unwrap());
    assert_holds_all_of(&merged, &whole);
}

#[test]
fn results_that_are_newer_or_cut_short_are_refused_as_such() {
    let (folder, text) = (tempfile::tempdir().unwrap(), fs::read_to_string(version_1().join(RESULTS_FILE)).unwrap());
    for (content, remedy) in [(text.replacen(":1,", ":2,", 1), "newer"), (text[..999].to_owned(), "again")] {
        fs::write(folder.path().join(RESULTS_FILE), content).unwrap();
        assert!(read_results(folder.path()).unwrap_err().remedy.contains(remedy));
    }
}
