//! Keeps the map up with the study: a first look follows every edit, and the last full run stays until the next.

use std::sync::Arc;
use std::time::Duration;

use streetlink_mapdata::InputError;
use streetlink_planner::Proposal;
use streetlink_study::Study;

use super::job::{Files, Job, JobKind, Product};
use crate::gui::basemap::LoadedMap;
use crate::gui::ids::fresh_id;
use crate::gui::scene::{Calibrated, Origin, Planned, Scene};

/// An outdated look may go on this long, so that a slider that is being dragged still gets some of them finished.
const GRACE: Duration = Duration::from_millis(250);

#[derive(Default)]
pub(crate) struct Scenes {
    /// What the map shows: the run if it still fits the study's streets, traffic and radio, and else a look.
    pub(crate) shown: Option<Arc<Scene>>,
    pub(crate) run: Option<Arc<Scene>>,
    look: Option<Arc<Scene>>,
    pub(crate) looking: Option<Job>,
    pub(crate) planned: Option<Arc<Planned>>,
    pub(crate) calibrated: Option<Box<Calibrated>>,
    pub(crate) exporting: Option<Job>,
    /// The run, the trial or the plan that the user asked for.
    pub(crate) requested: Option<Job>,
    /// The look that is not tried again: it failed, or without an error it was cancelled.
    given_up: Option<(Study, Option<InputError>)>,
}

pub(crate) enum JobEvent {
    Ran,
    Planned,
    Calibrated,
    Exported(Files),
    /// The trial of this study has worked.
    Fits(Study),
    Failed(JobKind, Study, InputError),
}

impl Scenes {
    pub(crate) fn loaded_map(&self) -> Option<LoadedMap> {
        self.shown.as_ref().map(|scene| scene.loaded.clone())
    }

    /// Files may have changed since they were last read, so only the `loaded` map is kept.
    pub(crate) fn start(&mut self, kind: JobKind, study: Study, loaded: Option<LoadedMap>) {
        (self.requested, self.given_up) = (Some(Job::start(kind, study, loaded, None)), None);
    }

    pub(crate) fn has_results(&self) -> bool {
        self.run.is_some() || self.planned.is_some()
    }

    pub(crate) fn is_busy(&self) -> bool {
        self.looking.is_some() || self.requested.is_some() || self.exporting.is_some()
    }

    /// Whether a trial would end work that the user is waiting for.
    pub(crate) fn is_at_long_work(&self) -> bool {
        self.requested
            .as_ref()
            .is_some_and(|job| matches!(job.kind, JobKind::Run | JobKind::Plan | JobKind::Check | JobKind::Calibrate))
    }

    pub(crate) fn cancel(&mut self) {
        if self.requested.take().is_none() {
            self.given_up = self.looking.take().map(|job| (job.study.clone(), None));
        }
    }

    /// Why the map cannot show the study.
    pub(crate) fn fault(&self) -> Option<&InputError> {
        self.given_up.as_ref()?.1.as_ref()
    }

    pub(crate) fn is_behind(&self, study: &Study) -> bool {
        self.shown.as_ref().is_none_or(|scene| scene.study.first_look() != study.first_look())
    }

    pub(crate) fn keep_up(&mut self, study: &Study) -> Option<JobEvent> {
        if let Some((job, outcome)) = take_finished(&mut self.looking) {
            match outcome {
                Ok(Product::Scene(scene)) => self.show_look(scene),
                Ok(_) => {}
                Err(error) => self.given_up = Some((job.study.clone(), Some(error))),
            }
        }
        let event =
            take_finished(&mut self.requested).or_else(|| take_finished(&mut self.exporting)).map(|(job, outcome)| {
                match outcome {
                    Ok(Product::Scene(scene)) if job.kind == JobKind::Run => {
                        self.run = Some(scene.into());
                        JobEvent::Ran
                    }
                    Ok(Product::Scene(scene)) if job.kind == JobKind::Restore => {
                        let are_inputs_intact = !matches!(scene.origin, Origin::Detached(_));
                        let proposal = Proposal::stored_in(&scene.results, &scene.study, are_inputs_intact);
                        self.planned = proposal.map(|proposal| Arc::new(Planned { id: fresh_id(), proposal }));
                        self.run = Some(scene.into());
                        if self.planned.is_some() { JobEvent::Planned } else { JobEvent::Ran }
                    }
                    Ok(Product::Plan(planned)) => {
                        self.planned = Some(planned.into());
                        JobEvent::Planned
                    }
                    Ok(Product::Calibration(calibrated)) => {
                        self.calibrated = Some(calibrated);
                        JobEvent::Calibrated
                    }
                    Ok(Product::Files(files)) => JobEvent::Exported(files),
                    Ok(Product::Scene(scene)) => {
                        self.show_look(scene);
                        JobEvent::Fits(job.study.clone())
                    }
                    Err(error) => JobEvent::Failed(job.kind, job.study.clone(), error),
                }
            });
        self.follow(if let Some(JobEvent::Fits(study)) = &event { study } else { study }.first_look());
        event
    }

    fn show_look(&mut self, scene: Box<Scene>) {
        self.look = Some(scene.into());
        self.shown = self.look.clone();
    }

    fn follow(&mut self, wanted: Study) {
        self.given_up.take_if(|(study, _)| *study != wanted);
        let is_trying = self.requested.as_ref().is_some_and(|job| matches!(job.kind, JobKind::Try | JobKind::Restore));
        let fits =
            |scene: &&Arc<Scene>| !matches!(scene.origin, Origin::Detached(_)) && scene.study.first_look() == wanted;
        let may_go_on = |job: &Job| job.study == wanted || job.started.elapsed() < GRACE;
        match [&self.run, &self.look].into_iter().flatten().find(fits) {
            Some(scene) => (self.shown, self.looking) = (Some(scene.clone()), None),
            None if is_trying || self.given_up.is_some() => self.looking = None,
            None if self.looking.as_ref().is_some_and(may_go_on) => {}
            None => self.looking = Some(Job::start(JobKind::Look, wanted, self.loaded_map(), self.look.clone())),
        }
    }
}

fn take_finished(slot: &mut Option<Job>) -> Option<(Job, Result<Product, InputError>)> {
    let outcome = slot.as_mut()?.take_outcome()?;
    slot.take().zip(outcome.transpose())
}
