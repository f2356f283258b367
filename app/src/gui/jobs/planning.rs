//! The last plan of roadside units, and the jobs that make and check one.

use std::sync::Arc;

use streetlink_study::results::Plan;
use streetlink_study::{Results, Study};

use super::job::{self, Job, LoadedMap, Origin, Product, Scene, THE_STUDY, Task};

pub(super) struct Planned {
    pub(super) id: u64,
    /// As it was when the plan was made, or last checked.
    pub(super) study: Study,
    pub(super) plan: Plan,
    /// Of that study, if the plan has been checked.
    pub(super) results: Option<Results>,
    /// It is of stored results whose inputs are missing or have changed, so it fits no study and no map.
    pub(super) is_detached: bool,
}

/// How a plan stands to a study.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Standing {
    Proposed,
    /// The study has taken its units on.
    Built,
    Stale,
}

impl Planned {
    pub(super) fn stored_in(scene: &Scene) -> Option<Self> {
        let plan = scene.results.plan.clone()?;
        let mut study = scene.study.clone();
        study.roadside.units.retain(|unit| plan.sites.iter().all(|site| site.at() != unit.at));
        Some(Self {
            id: job::fresh_id(),
            study,
            plan,
            results: None,
            is_detached: matches!(scene.origin, Origin::Detached(_)),
        })
    }

    /// Whatever the study now asks of the planner.
    pub(super) fn standing(&self, study: &Study) -> Standing {
        if self.is_detached {
            return Standing::Stale;
        }
        let setting = |study: &Study| Study { name: String::new(), ..study.for_planning().without_plan() };
        let (mut own, other) = (setting(&self.study), setting(study));
        if own == other {
            return Standing::Proposed;
        }
        own.add_units(self.plan.units());
        if own == other { Standing::Built } else { Standing::Stale }
    }

    /// Whether its check, if it has one, was made with the study's protocols and packets.
    pub(super) fn is_checked_as(&self, study: &Study) -> bool {
        self.study.has_packets_of(study)
    }
}

pub(super) fn plan(study: Study, loaded: Option<LoadedMap>) -> Job {
    Job::spawn(Task::Plan, study.clone(), move |progress| {
        // The planner warns of a flows file.
        let asked = Study { flows: study.first_look().flows, ..study.for_planning() };
        let (_, inputs) = job::load(&asked, loaded, None)?;
        let plan = streetlink_planner::plan(&inputs, THE_STUDY, None, progress)?;
        Ok(plan.map(|plan| {
            Product::Plan(Planned { id: job::fresh_id(), study, plan, results: None, is_detached: false }.into())
        }))
    })
}

/// With the protocols and the packets of the study as it is `now`.
pub(super) fn check(planned: Arc<Planned>, now: &Study, loaded: Option<LoadedMap>) -> Job {
    let study = Study {
        roadside: planned.study.roadside.clone(),
        plan: planned.study.plan.clone(),
        sweep: None,
        ..now.clone()
    };
    Job::spawn(Task::Check, study.clone(), move |progress| {
        let ((_, inputs), mut plan) = (job::load(&study, loaded, None)?, planned.plan.clone());
        let results = streetlink_planner::check(&inputs, &mut plan, THE_STUDY, None, progress)?;
        Ok(results
            .is_some()
            .then(|| Product::Plan(Planned { id: planned.id, study, plan, results, is_detached: false }.into())))
    })
}
