//! The job that opens stored results and plans.

use std::path::PathBuf;

use streetlink_mapdata::InputError;
use streetlink_planner::Proposal;
use streetlink_study::results::InputFile;
use streetlink_study::{Inputs, MapSource, Playback, Progress, Results, SavedPlan, Study, Work, playback_of};

use super::job::{self, Job, JobKind, JobResult, Product, Restored};
use crate::gui::basemap::LoadedMap;
use crate::gui::ids::fresh_id;
use crate::gui::scene::{Origin, Planned, Scene};

pub(crate) fn work(study: Study, work: Work) -> Job {
    Job::spawn(JobKind::Restore, study, move |progress| restore(work, Vec::new(), progress))
}

/// What was saved with the study in this file.
pub(crate) fn saved_work(study: Study, file: PathBuf) -> Job {
    Job::spawn(JobKind::Restore, study.clone(), move |progress| {
        let (work, errors) = Work::open(&file, &study);
        restore(work, errors, progress)
    })
}

fn restore(work: Work, errors: Vec<InputError>, progress: &Progress) -> JobResult {
    let run = work.run.map(|(study, results)| scene(study, results, progress)).transpose()?.flatten();
    let loaded = run.as_ref().map(|run| run.loaded.clone());
    let planned = match (work.plan, &run) {
        (Some((study, saved)), _) => Some(saved_plan(study, saved, loaded)),
        (None, Some(run)) => {
            let proposal = Proposal::stored_in(&run.results, &run.study, !matches!(run.origin, Origin::Detached(_)));
            proposal.map(|proposal| planned(proposal, run.results.setup.inputs.clone()))
        }
        (None, None) => None,
    };
    Ok(Some(Product::Restored(Restored { run, planned, errors }.into())))
}

fn planned(proposal: Proposal, inputs: Vec<InputFile>) -> Planned {
    Planned { id: fresh_id(), proposal, inputs, backups: Vec::new() }
}

fn saved_plan(study: Study, saved: SavedPlan, loaded: Option<LoadedMap>) -> Planned {
    let are_same = |(_, inputs): (LoadedMap, Inputs)| {
        inputs.checksums().iter().all(|file| saved.inputs.iter().any(|own| own.sha256 == file.sha256))
    };
    let (are_intact, inputs) = (job::load(&study.first_look(), loaded, None).is_ok_and(are_same), saved.inputs.clone());
    planned(Proposal::restored(study, saved, are_intact), inputs)
}

/// Results whose inputs are missing or have changed still open, but say why they are not on the map. `None` if cancelled.
fn scene(study: Study, results: Results, progress: &Progress) -> Result<Option<Scene>, InputError> {
    let fitting = match study.missing_files().first() {
        Some((role, file)) => Err(format!("their {role} is not at {}", file.display())),
        None => job::load(&study.first_look(), None, None)
            .map_err(|error| format!("their inputs do not load ({})", error.problem))
            .and_then(|(loaded, inputs)| results.misfit(&inputs).map_or(Ok((loaded, inputs)), Err)),
    };
    let (loaded, playback, vehicles, origin) = match fitting {
        Ok((loaded, inputs)) => {
            let Some(playback) = playback_of(&results, &inputs, progress) else { return Ok(None) };
            (loaded, playback, job::generated_vehicles(&inputs), Origin::Stored)
        }
        Err(why) => {
            let plane = LoadedMap::of(&Study { map: MapSource::Plane, ..Study::default() }, None)?;
            (
                plane,
                Playback::empty(),
                None,
                Origin::Detached(format!("These stored results are not shown on the map, because {why}.")),
            )
        }
    };
    Ok(Some(Scene::new(study, loaded, (results, playback), vehicles, origin)))
}
