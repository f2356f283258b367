//! The jobs that make a plan of roadside units, and check one.

use std::path::PathBuf;
use std::sync::Arc;

use streetlink_planner::Proposal;
use streetlink_study::Study;

use super::job::{self, Job, JobKind, Product};
use super::resuming::{self, Backup};
use crate::gui::basemap::LoadedMap;
use crate::gui::ids::fresh_id;
use crate::gui::scene::{Planned, THE_STUDY};

pub(crate) fn plan(study: Study, loaded: Option<LoadedMap>, state: Option<PathBuf>) -> Job {
    Job::spawn(JobKind::Plan, study.clone(), move |progress| {
        // The planner warns of a flows file.
        let asked = Study { flows: study.first_look().flows, ..study.for_planning() };
        let (_, inputs) = job::load(&asked, loaded, None)?;
        let journal = resuming::journal(state.as_deref(), &inputs);
        let Some(plan) = streetlink_planner::plan_resuming(&inputs, THE_STUDY, None, progress, journal.as_ref())?
        else {
            return Ok(None);
        };
        let backups = Vec::from_iter(journal.as_ref().map(Backup::of).map(Arc::new));
        let planned = Planned {
            id: fresh_id(),
            proposal: Proposal::new(study, plan),
            inputs: inputs.checksums().to_vec(),
            backups,
        };
        Ok(Some(Product::Plan(planned.into())))
    })
}

/// With the protocols and the packets of the study as it is `now`.
pub(crate) fn check(planned: Arc<Planned>, now: &Study, loaded: Option<LoadedMap>, state: Option<PathBuf>) -> Job {
    let study = Study { alternatives: Vec::new(), ..planned.proposal.study_to_check(now) };
    Job::spawn(JobKind::Check, study.clone(), move |progress| {
        let ((_, inputs), mut plan) = (job::load(&study, loaded, None)?, planned.proposal.plan().clone());
        let journal = resuming::journal(state.as_deref(), &inputs);
        let Some(results) =
            streetlink_planner::check_resuming(&inputs, &mut plan, THE_STUDY, None, progress, journal.as_ref())?
        else {
            return Ok(None);
        };
        let backups = planned.backups.iter().cloned().chain(journal.as_ref().map(Backup::of).map(Arc::new)).collect();
        let checked = Planned {
            id: planned.id,
            proposal: Proposal::checked(study, plan, results),
            inputs: planned.inputs.clone(),
            backups,
        };
        Ok(Some(Product::Plan(checked.into())))
    })
}
