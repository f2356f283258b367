//! Files that version 1 wrote must open whole in every later version. Never rewrite those in `version-1`.

#![cfg(test)]

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;
use streetlink_study::Study;
use streetlink_study::journal::merge;
use streetlink_study::store::{OutFolder, RESULTS_FILE, read_results};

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
    assert_eq!((merged.records, merged.awareness, merged.hazard), (whole.records, whole.awareness, whole.hazard));
    assert_eq!(merged.protocols, whole.protocols);
}

#[test]
fn results_that_are_newer_or_cut_short_are_refused_as_such() {
    let (folder, text) = (tempfile::tempdir().unwrap(), fs::read_to_string(version_1().join(RESULTS_FILE)).unwrap());
    for (content, remedy) in [(text.replacen(":1,", ":2,", 1), "newer"), (text[..999].to_owned(), "again")] {
        fs::write(folder.path().join(RESULTS_FILE), content).unwrap();
        assert!(read_results(folder.path()).unwrap_err().remedy.contains(remedy));
    }
}
