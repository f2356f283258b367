//! The inputs of a study's alternatives. One with a plan gets its units from the planner, which lies above this crate.

use std::sync::OnceLock;

use streetlink_mapdata::InputError;

use crate::results::Plan;
use crate::{Inputs, Study};

pub(crate) struct AlternativeInputs {
    asked: Inputs,
    pub(crate) is_planned: bool,
    built: OnceLock<(Inputs, Plan)>,
}

impl AlternativeInputs {
    /// With the units of its plan, once that is made.
    pub(crate) fn inputs(&self) -> &Inputs {
        self.built.get().map_or(&self.asked, |(inputs, _)| inputs)
    }

    pub(crate) fn plan(&self) -> Option<&Plan> {
        self.built.get().map(|(_, plan)| plan)
    }
}

impl Inputs {
    pub(super) fn load_alternatives(&self, origin: &str) -> Result<Vec<AlternativeInputs>, InputError> {
        let (base, mut loaded) = (self.asked(), Vec::<AlternativeInputs>::new());
        for alternative in &base.alternatives {
            let study = alternative.applied(&base, origin)?;
            // A trace is read, and counts are fitted, only once.
            let kin = loaded
                .iter()
                .map(|other| &other.asked)
                .find(|other| other.asked().traffic == study.traffic && other.study.terrain == study.terrain);
            let asked = match kin.or(Some(self).filter(|_| study.terrain == base.terrain)) {
                Some(kin) => kin.vary(study, origin),
                None => Self::load(study, origin),
            };
            let asked = asked.map_err(|error| in_alternative(&alternative.name, error))?;
            loaded.push(AlternativeInputs { asked, is_planned: alternative.plan.is_some(), built: OnceLock::new() });
        }
        Ok(loaded)
    }

    /// The alternatives whose units are still to be planned, each with its index.
    pub fn unplanned_alternatives(&self) -> Vec<(usize, &Self)> {
        let open = self.alternatives.iter().enumerate().filter(|(_, own)| own.is_planned && own.plan().is_none());
        open.map(|(index, own)| (index, &own.asked)).collect()
    }

    /// From now on, that alternative runs with the units of the plan. The error is also the planner's own, if it has failed.
    pub fn build_alternative(
        &self,
        index: usize,
        plan: Result<Plan, InputError>,
        origin: &str,
    ) -> Result<(), InputError> {
        let Some(own) = self.alternatives.get(index) else { return Ok(()) };
        let build = |plan: Plan| {
            let mut study: Study = own.asked.asked();
            study.add_units(plan.units());
            Ok((own.asked.vary(study, origin)?, plan))
        };
        let _ = own.built.set(plan.and_then(build).map_err(|error| in_alternative(&own.asked.study.name, error))?);
        Ok(())
    }
}

fn in_alternative(name: &str, error: InputError) -> InputError {
    InputError {
        problem: format!("in the alternative “{}”, {}", InputError::excerpt(name), error.problem), ..error
    }
}
