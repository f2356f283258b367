//! From the shards of a study to its results.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use streetlink_mapdata::InputError;

use super::manifest::BUILD;
use super::{Journal, Manifest, RUNS_FOLDER, Shard, read, run_file, stage_file};
use crate::run::runner;
use crate::{Inputs, Results, Study};

/// A shard, and the folder of results that it lies in.
struct Found<'a> {
    folder: &'a Path,
    shard: Shard,
    manifest: Manifest,
}

/// Gives the results that the unsplit study has. It needs the study's files, and looks for those that have moved in
/// `moved_to`. Nothing is written.
pub fn merge(folders: &[PathBuf], moved_to: Option<&Path>) -> Result<Results, InputError> {
    let found = find(folders)?;
    let leader = leader(&found)?;
    let files = run_files(&found, leader)?;
    let inputs = load(leader, moved_to)?;
    let fingerprints: Vec<String> = found.iter().map(|one| one.manifest.fingerprint()).collect();
    for (index, _) in inputs.unplanned_alternatives() {
        let file = |one: &Found<'_>| stage_file(&one.folder.join(RUNS_FOLDER), &Journal::alternative_stage(index));
        let lacking = || {
            InputError::new(
                "merge",
                "no shard has stored its plan",
                "Copy the shards' folders whole, or repeat their commands",
            )
        };
        let plan = found.iter().find_map(|one| read(&file(one), &fingerprints).ok()).ok_or_else(lacking);
        inputs.build_alternative(index, plan, "merge")?;
    }
    let fault = OnceLock::new();
    let gathered = runner::gather(&inputs, &|task| {
        let (file, shard) = files.get(task.number)?;
        let damaged = |error| {
            let remedy = format!("Copy it again, or repeat the command of shard {shard}");
            fault.get_or_init(|| InputError::new(file.display(), format!("this run cannot be used ({error})"), remedy));
        };
        Some((read(file, &fingerprints).map_err(damaged).ok()?, None))
    });
    let (mut results, _) = gathered.ok_or_else(|| fault.into_inner().unwrap_or_else(|| other_runs(leader)))?;
    results.warnings.extend(build_warning(&found, leader));
    Ok(Results { streetlink_version: leader.manifest.streetlink_version.clone(), ..results })
}

/// Only a shard of an earlier release can be of another build than the leader. Any other has been refused.
fn build_warning(found: &[Found<'_>], leader: &Found<'_>) -> Option<String> {
    let build = leader.manifest.build.as_deref()?;
    if let Some(Found { shard, .. }) = found.iter().find(|one| one.manifest.build != leader.manifest.build) {
        Some(format!(
            "Shard {shard} was run by an earlier build of Streetlink than others, which may have simulated otherwise."
        ))
    } else {
        (build != BUILD).then(|| {
            format!(
                "The shards were run by build {build} of Streetlink and merged by build {BUILD}. If the two read the map \
                 differently, figures lie on the wrong streets; merging with the first rules that out."
            )
        })
    }
}

fn find(folders: &[PathBuf]) -> Result<Vec<Found<'_>>, InputError> {
    let (mut found, mut empty) = (Vec::new(), Vec::new());
    for folder in folders {
        let manifests = Manifest::all_in(&folder.join(RUNS_FOLDER))?.into_iter();
        let before = found.len();
        found.extend(manifests.filter_map(|(_, manifest)| Some(Found { folder, shard: manifest.shard?, manifest })));
        if found.len() == before {
            let problem = if folder.is_dir() { "this folder holds no shard" } else { "there is no such folder" };
            empty.push((folder.display(), problem));
        }
    }
    let Some(((first, problem), others)) = empty.split_first() else { return Ok(found) };
    let mut problems = vec![(*problem).to_owned()];
    problems.extend(others.iter().map(|(folder, problem)| format!("{folder}: {problem}")));
    if !found.is_empty() {
        problems.extend(leader(&found).and_then(|leader| run_files(&found, leader)).err().map(|error| error.problem));
    }
    Err(InputError::new(first, problems.join("; "), "Name the folders of `run --shard I/N --out DIR`"))
}

/// The first of the kind that most shards are of, if no shard is of another.
fn leader<'a>(found: &'a [Found<'a>]) -> Result<&'a Found<'a>, InputError> {
    let mut kinds: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (index, one) in found.iter().enumerate() {
        kinds.entry((one.manifest.fingerprint(), &one.manifest.build, one.shard.count)).or_default().push(index);
    }
    // A leader of an earlier release would let shards of any two later builds pass.
    let most = kinds.values().max_by_key(|kind| {
        let manifest = &found[kind[0]].manifest;
        (!manifest.is_of_earlier_release(), manifest.build.is_some(), kind.len(), std::cmp::Reverse(kind[0]))
    });
    let most = most.ok_or_else(|| InputError::new("merge", "no folder is given", "Name the shards' folders"))?;
    let leader = &found[most[0]];
    let foreign = |one: &Found<'_>| {
        let split = (one.shard.count != leader.shard.count).then(|| format!("for a split in {}", one.shard.count));
        let difference = one.manifest.difference(&leader.manifest).or(split)?;
        Some(format!("shard {} in {} was made {difference}", one.shard, one.folder.display()))
    };
    let foreigners: Vec<String> = found.iter().filter_map(foreign).collect();
    if foreigners.is_empty() {
        return Ok(leader);
    }
    let problem =
        format!("not all belong with shard {} in {}: {}", leader.shard, leader.folder.display(), foreigners.join("; "));
    Err(InputError::new("merge", problem, "Leave the foreign shards out, or run them again as the others were run"))
}

/// For each task, its file and its shard.
fn run_files(found: &[Found<'_>], leader: &Found<'_>) -> Result<Vec<(PathBuf, Shard)>, InputError> {
    let (count, runs) = (leader.shard.count, leader.manifest.runs);
    let (mut files, mut missing, mut faults) = (BTreeMap::new(), Vec::new(), Vec::new());
    for shard in (1..=count).map(|number| Shard { number, count }) {
        let copies: Vec<&Found<'_>> = found.iter().filter(|one| one.shard == shard).collect();
        let (tasks, before) = (shard.tasks(runs), files.len());
        let file =
            |task| copies.iter().map(|one| run_file(&one.folder.join(RUNS_FOLDER), task)).find(|file| file.is_file());
        files.extend(tasks.clone().filter_map(|task| Some((task, (file(task)?, shard)))));
        match (copies.first(), files.len() - before) {
            (None, _) => missing.push(shard.to_string()),
            (Some(one), stored) if stored < tasks.len() => faults.push(format!(
                "shard {shard} in {} has only {stored} of its {} runs",
                one.folder.display(),
                tasks.len()
            )),
            _ => {}
        }
    }
    match &missing[..] {
        [] => {}
        [one] => faults.insert(0, format!("shard {one} is missing")),
        several => faults.insert(0, format!("shards {} are missing", several.join(", "))),
    }
    if faults.is_empty() {
        return Ok(files.into_values().collect());
    }
    let remedy =
        "Name every shard's folder, and repeat the command of any that did not finish; it goes on from its stored runs";
    Err(InputError::new("merge", faults.join("; "), remedy))
}

fn load(leader: &Found<'_>, moved_to: Option<&Path>) -> Result<Inputs, InputError> {
    const REMEDY: &str = "Put the files that the shards were run with into a folder, and name it with --inputs";
    let (manifest, origin) = (&leader.manifest, leader.folder.display().to_string());
    let mut study = Study::parse(&manifest.study, &origin)?;
    if let Some(folder) = moved_to {
        let there = |file: &Path| Some(folder.join(file.file_name()?)).filter(|file| file.exists());
        study.files_mut().for_each(|(_, file)| *file = there(file).unwrap_or(file.clone()));
    }
    study.find_files(&[Path::new(&manifest.folder)]);
    if let Some((role, file)) = study.missing_files().first() {
        return Err(InputError::new(
            file.display(),
            format!("merging needs the study's {role}, which is not here"),
            REMEDY,
        ));
    }
    let inputs = Inputs::load(study, &origin)?;
    let now = Manifest::of(&inputs, None);
    match manifest.other_inputs(&now) {
        Some(difference) => Err(InputError::new(origin, format!("the shards were made {difference}"), REMEDY)),
        None if now.runs != manifest.runs => Err(other_runs(leader)),
        None => Ok(inputs),
    }
}

fn other_runs(leader: &Found<'_>) -> InputError {
    let remedy = format!("Merge them with Streetlink {}", leader.manifest.streetlink_version);
    InputError::new(leader.folder.display(), "the shards hold other runs than their study has", remedy)
}
