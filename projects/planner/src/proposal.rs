//! A plan with the study that it was made for, which decides the studies and runs that it belongs to.

use streetlink_mapdata::InputError;
use streetlink_study::results::{InputFile, Plan};
use streetlink_study::{PlanSettings, Results, Roadside, SavedPlan, Study};

/// A plan of roadside units that is kept while its study is edited and run again.
#[derive(Clone, Debug)]
pub struct Proposal {
    /// As it was when the plan was made or last checked, without the plan's units.
    study: Study,
    plan: Plan,
    /// Of that study, if the plan has been checked.
    results: Option<Results>,
    are_inputs_intact: bool,
}

/// How a plan relates to a study.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PlanStatus {
    /// The study is the one that the plan was made for, and lacks its units.
    Proposed,
    /// The study has taken the plan's units on, and is otherwise the same.
    Built,
    /// Something that bears on the coverage or the cost has changed.
    Stale,
    /// The plan was stored, and its map or trace is missing or has changed, so it fits no study.
    Detached,
}

impl Proposal {
    pub fn new(study: Study, plan: Plan) -> Self {
        Self { study, plan, results: None, are_inputs_intact: true }
    }

    /// With the `results` that [`check`](crate::check) gave for it.
    pub fn checked(study: Study, plan: Plan, results: Results) -> Self {
        Self { results: Some(results), ..Self::new(study, plan) }
    }

    /// The plan of stored results, if they have one. Their `study` may have taken its units on.
    pub fn stored_in(results: &Results, study: &Study, are_inputs_intact: bool) -> Option<Self> {
        let (plan, mut study) = (results.plan.clone()?, study.clone());
        study.roadside.units.retain(|unit| plan.sites.iter().all(|site| site.at() != unit.at));
        Some(Self { are_inputs_intact, ..Self::new(study, plan) })
    }

    /// One that was saved with its `study`.
    pub fn restored(study: Study, saved: SavedPlan, are_inputs_intact: bool) -> Self {
        Self { study, plan: saved.plan, results: saved.results, are_inputs_intact }
    }

    /// With its study, and the files that it was made on.
    pub fn to_save(&self, inputs: Vec<InputFile>) -> (Study, SavedPlan) {
        (self.study.clone(), SavedPlan { plan: self.plan.clone(), results: self.results.clone(), inputs })
    }

    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// The one that it was made for.
    pub fn study(&self) -> &Study {
        &self.study
    }

    /// What the planner was asked for.
    pub fn settings(&self) -> &PlanSettings {
        &self.study.plan
    }

    /// The study's title, protocols and packets do not count, nor does what it now asks of the planner.
    pub fn status(&self, study: &Study) -> PlanStatus {
        if !self.are_inputs_intact {
            return PlanStatus::Detached;
        }
        let relevant = |study: &Study| {
            let mut study =
                Study { name: String::new(), plan: PlanSettings::default(), costs: None, ..study.for_planning() };
            study.roadside.units.iter_mut().for_each(|unit| (unit.planned, unit.cost) = (false, None));
            Study { roadside: Roadside { backhaul: false, ..study.roadside }, ..study }
        };
        let (mut own, other) = (relevant(&self.study), relevant(study));
        if self.study.prices() != study.prices() {
            return PlanStatus::Stale;
        }
        if own == other {
            return PlanStatus::Proposed;
        }
        own.add_units(self.plan.units());
        if relevant(&own) == other { PlanStatus::Built } else { PlanStatus::Stale }
    }

    /// Whether its coverage holds for a study, so that it may be shown beside that study's map and results.
    pub fn belongs_to(&self, study: &Study) -> bool {
        matches!(self.status(study), PlanStatus::Proposed | PlanStatus::Built)
    }

    /// Whether its check, if it has one, was made with the study's protocols and packets.
    pub fn is_checked_as(&self, study: &Study) -> bool {
        self.study.has_packets_of(study)
    }

    /// The study as it is `now`, with the units and the goal that it had before the plan.
    pub fn study_to_check(&self, now: &Study) -> Study {
        Study { roadside: self.study.roadside.clone(), plan: self.study.plan.clone(), sweep: None, ..now.clone() }
    }

    /// What a report holds, given the last `run` with its study, and the study as it is `now`.
    ///
    /// A run that the plan belongs to is reported with it. Of a run and a plan that do not belong together, the plan is
    /// reported if it belongs to the present study, and else the run. A plan without a run is set in the results of its
    /// check, or else in those that `survey` gives for its study. `None` if that is cancelled.
    pub fn results_to_report(
        &self,
        run: Option<(&Study, &Results)>,
        now: &Study,
        survey: impl FnOnce(&Study) -> Result<Option<Results>, InputError>,
    ) -> Result<Option<Results>, InputError> {
        match run {
            Some((study, results)) if self.belongs_to(study) => {
                let check = self.plan.check.clone().filter(|_| self.is_checked_as(study));
                Ok(Some(results.clone().with_plan(Plan { check, ..self.plan.clone() }, self.settings())))
            }
            Some((_, results)) if !self.belongs_to(now) => Ok(Some(results.clone())),
            _ => {
                let results = if self.results.is_some() { self.results.clone() } else { survey(&self.study)? };
                Ok(results.map(|results| results.with_plan(self.plan.clone(), self.settings())))
            }
        }
    }
}
