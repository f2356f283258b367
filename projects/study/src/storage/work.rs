//! The last run and the last plan of a study, which are saved beside its file.
//!
//! `town.ron` has `town.results.json`, which are stored results like any other, and `town.plan.json`. Each also holds the study as
//! it was asked for, since that may have been edited afterwards.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use streetlink_mapdata::InputError;

use super::store::{parse_versioned, read_results, write_whole};
use crate::results::{InputFile, Plan};
use crate::{Results, Study};

const PLAN_VERSION: u32 = 1;
const KINDS: [&str; 2] = ["results", "plan"];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Work {
    pub run: Option<(Study, Results)>,
    pub plan: Option<(Study, SavedPlan)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SavedPlan {
    pub plan: Plan,
    /// Of its check, if it has had one.
    pub results: Option<Results>,
    /// The files that it was made on.
    pub inputs: Vec<InputFile>,
}

#[derive(Serialize)]
struct RunFile<'a> {
    #[serde(flatten)]
    results: &'a Results,
    asked: String,
}

#[derive(Deserialize)]
struct Asked {
    asked: Option<String>,
}

#[derive(Serialize, Deserialize)]
struct PlanFile<P> {
    streetlink_plan: u32,
    asked: String,
    saved: P,
}

fn beside(study_file: &Path, kind: &str) -> PathBuf {
    study_file.with_extension(format!("{kind}.json"))
}

impl Work {
    pub fn lies_beside(study_file: &Path) -> bool {
        KINDS.iter().any(|kind| beside(study_file, kind).is_file())
    }

    /// Replaces only the files of the parts that it has, and only if they are Streetlink's.
    pub fn save(&self, study_file: &Path) -> Result<(), InputError> {
        let run =
            self.run.as_ref().map(|(study, results)| serde_json::to_vec(&RunFile { results, asked: study.to_ron() }));
        let plan = self.plan.as_ref().map(|(study, saved)| {
            serde_json::to_vec(&PlanFile { streetlink_plan: PLAN_VERSION, asked: study.to_ron(), saved })
        });
        for (kind, json) in KINDS.into_iter().zip([run, plan]).filter_map(|(kind, json)| Some((kind, json?))) {
            let (file, mut head) = (beside(study_file, kind), Vec::new());
            let refusal =
                |problem: String| InputError::new(file.display(), problem, "Save the study under another name");
            let is_read =
                File::open(&file).and_then(|file| file.take(512).read_to_end(&mut head)).is_ok_and(|bytes| bytes > 0);
            if is_read && !String::from_utf8_lossy(&head).contains(&format!("streetlink_{kind}")) {
                return Err(refusal(format!("Streetlink did not write this file, so it cannot save the {kind} in it")));
            }
            json.map_err(std::io::Error::other)
                .and_then(|json| write_whole(&file, &json))
                .map_err(|error| refusal(format!("cannot save the {kind} here: {error}")))?;
        }
        Ok(())
    }

    /// That beside the file of this `study`. A part that cannot be read is left out, and gives one of the errors.
    pub fn open(study_file: &Path, study: &Study) -> (Self, Vec<InputError>) {
        let [run, plan] = KINDS.map(|kind| Some(beside(study_file, kind)).filter(|file| file.is_file()));
        let mut errors = Vec::new();
        let mut work = Self {
            run: run.and_then(|file| read_run(&file).map_err(|error| errors.push(error)).ok()),
            plan: plan.and_then(|file| read_plan(&file).map_err(|error| errors.push(error)).ok()),
        };
        work.studies_mut().for_each(|own| own.follow_files_of(study));
        (work, errors)
    }

    /// That of the run, and that of the plan.
    pub fn studies_mut(&mut self) -> impl Iterator<Item = &mut Study> {
        self.run.iter_mut().map(|(study, _)| study).chain(self.plan.iter_mut().map(|(study, _)| study))
    }
}

fn read(file: &Path) -> Result<Vec<u8>, InputError> {
    fs::read(file).map_err(|error| InputError::unreadable(file.display(), &error))
}

fn read_run(file: &Path) -> Result<(Study, Results), InputError> {
    let results = read_results(file)?;
    let asked = serde_json::from_slice::<Asked>(&read(file)?).ok().and_then(|own| own.asked);
    let study = asked.map_or_else(|| results.study(file), |text| Study::parse(&text, &file.display().to_string()))?;
    Ok((study, results))
}

fn read_plan(file: &Path) -> Result<(Study, SavedPlan), InputError> {
    let name = file.display().to_string();
    let unreadable = |error| {
        InputError::new(&name, format!("this is not a whole Streetlink plan ({error})"), "Find the sites again")
    };
    let stored: PlanFile<SavedPlan> = parse_versioned(&read(file)?, &name, ("plan", PLAN_VERSION), unreadable)?;
    Ok((Study::parse(&stored.asked, &name)?, stored.saved))
}
