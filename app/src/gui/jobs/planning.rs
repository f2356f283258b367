//! The jobs that make a plan of roadside units, and check one.

use std::sync::Arc;

use streetlink_planner::Proposal;
use streetlink_study::Study;

use super::job::{self, Job, JobKind, Product};
use crate::gui::basemap::LoadedMap;
use crate::gui::ids::fresh_id;
use crate::gui::scene::{Planned, THE_STUDY};

pub(crate) fn plan(study: Study, loaded: Option<LoadedMap>) -> Job {
    Job::spawn(JobKind::Plan, study.clone(), move |progress| {
        // The planner warns of a flows file.
        let asked = Study { flows: study.first_look().flows, ..study.for_planning() };
        let (_, inputs) = job::load(&asked, loaded, None)?;
        let plan = streetlink_planner::plan(&inputs, THE_STUDY, None, progress)?;
        Ok(plan.map(|plan| Product::Plan(Planned { id: fresh_id(), proposal: Proposal::new(study, plan) }.into())))
    })
}

/// With the protocols and the packets of the study as it is `now`.
pub(crate) fn check(planned: Arc<Planned>, now: &Study, loaded: Option<LoadedMap>) -> Job {
    let study = planned.proposal.study_to_check(now);
    Job::spawn(JobKind::Check, study.clone(), move |progress| {
        let ((_, inputs), mut plan) = (job::load(&study, loaded, None)?, planned.proposal.plan().clone());
        let results = streetlink_planner::check(&inputs, &mut plan, THE_STUDY, None, progress)?;
        let proposal = results.map(|results| Proposal::checked(study, plan, results));
        Ok(proposal.map(|proposal| Product::Plan(Planned { id: planned.id, proposal }.into())))
    })
}
