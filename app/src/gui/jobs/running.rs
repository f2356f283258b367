//! The job that runs a study, after it has planned the units of its alternatives.

use std::path::PathBuf;

use streetlink_mapdata::InputError;
use streetlink_study::Study;

use super::job::{self, Job, JobKind, Product};
use super::resuming::{self, Backup};
use crate::gui::basemap::LoadedMap;
use crate::gui::scene::{Origin, Scene, THE_STUDY};

pub(crate) fn run(study: Study, loaded: Option<LoadedMap>, state: Option<PathBuf>) -> Job {
    Job::spawn(JobKind::Run, study.clone(), move |progress| {
        let (loaded, inputs) = job::load(&study, loaded, None)?;
        let journal = resuming::journal(state.as_deref(), &inputs);
        if streetlink_planner::plan_alternatives(&inputs, THE_STUDY, None, progress, journal.as_ref())?.is_none() {
            return Ok(None);
        }
        // The first run is recorded, and so is never among those that are stored.
        let resumed = journal.as_ref().map_or(0, |journal| journal.stored()[0]);
        let finished = match &journal {
            Some(journal) => journal
                .run_recorded(progress)
                .map_err(|error| InputError::new(THE_STUDY, error.to_string(), "Then press Run again"))?,
            None => streetlink_study::run_recorded(&inputs, progress),
        };
        let origin = Origin::Run { resumed, _backup: finished.as_ref().and(journal.as_ref()).map(Backup::of) };
        let vehicles = job::generated_vehicles(&inputs);
        Ok(finished.map(|outcome| Product::Scene(Scene::new(study, loaded, outcome, vehicles, origin).into())))
    })
}
