//! Plans the units of a study's alternatives, before they are run.

use streetlink_mapdata::InputError;
use streetlink_study::journal::Journal;
use streetlink_study::{Goal, Inputs, Margins, Progress, Study};

use crate::stages::stage;

/// Gives each alternative that has a plan its units. With the `journal` of a shard, only those that the shard runs. `None` if cancelled.
///
/// The run that follows is the last part of the `progress`.
pub fn plan_alternatives(
    inputs: &Inputs,
    origin: &str,
    jobs: Option<usize>,
    progress: &Progress,
    journal: Option<&Journal<'_>>,
) -> Result<Option<()>, InputError> {
    let mut open = inputs.unplanned_alternatives();
    open.retain(|(_, own)| journal.is_none_or(|journal| journal.has_runs_of(own)));
    // A plan takes about half as long as all the runs of its alternative.
    let (parts, mut last) = (open.len() * 3, None);
    for (done, &(index, own)) in open.iter().enumerate() {
        progress.begin_parts(done..done + 1, parts);
        // Its run gives the coverage in each case. Only the number of units for a target needs more.
        let has_target = matches!(own.study.plan.goal, Goal::Target(_));
        let study = Study {
            sensitivity: if has_target { own.study.sensitivity.clone() } else { Margins::NONE },
            ..own.study.clone()
        };
        let work = || crate::plan_sharing(&own.vary(study, origin)?, origin, (jobs, progress), None, &mut last);
        let Some(plan) = stage(journal, &Journal::alternative_stage(index), progress, work).transpose() else {
            return Ok(None);
        };
        inputs.build_alternative(index, plan, origin)?;
    }
    progress.begin_parts(open.len()..parts.max(1), parts.max(1));
    Ok(Some(()))
}
