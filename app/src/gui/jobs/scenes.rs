//! Keeps the map up with the study: a first look follows every edit, and the last full run stays until the next.

use std::sync::Arc;
use std::time::Duration;

use streetlink_mapdata::InputError;
use streetlink_study::results::Plan;
use streetlink_study::{Study, Work};

use super::job::{Files, Job, JobKind, Product};
use crate::gui::basemap::LoadedMap;
use crate::gui::reference::Reference;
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
    /// The run and the plan of another map, which come back if the study returns to it.
    aside: (Option<Arc<Scene>>, Option<Arc<Planned>>),
    /// Whether the last run or plan is neither saved nor exported.
    pub(crate) is_unsaved: bool,
    pub(crate) calibrated: Option<Box<Calibrated>>,
    pub(crate) references: Vec<Reference>,
    /// Or reading a reference layer, which also leaves a run alone.
    pub(crate) exporting: Option<Job>,
    /// The run, the trial or the plan that the user asked for.
    pub(crate) requested: Option<Job>,
    /// The look that is not tried again: it failed, or without an error it was cancelled.
    given_up: Option<(Study, Option<InputError>)>,
}

pub(crate) enum JobEvent {
    Ran,
    Planned,
    /// With the faults of the files that could not be read.
    Restored(Vec<InputError>),
    Calibrated,
    Exported(Files),
    /// A reference layer, with the notes of its reader.
    Added(Vec<String>),
    /// The trial of this study has worked.
    Fits(Study),
    Failed(JobKind, Study, InputError),
}

impl Scenes {
    pub(crate) fn loaded_map(&self) -> Option<LoadedMap> {
        self.shown.as_ref().map(|scene| scene.loaded.clone())
    }

    pub(crate) fn start(&mut self, job: Job) {
        (self.requested, self.given_up) = (Some(job), None);
    }

    /// Files may have changed since they were last read, so only the `loaded` map is kept.
    pub(crate) fn try_out(&mut self, study: Study, loaded: Option<LoadedMap>) {
        self.start(Job::look(JobKind::Try, study, loaded, None));
    }

    /// For a fresh study, whose first look stays.
    pub(crate) fn forget_results(&mut self) {
        *self = Self {
            shown: self.look.clone(),
            look: self.look.take(),
            exporting: self.exporting.take(),
            ..Self::default()
        };
    }

    pub(crate) fn has_results(&self) -> bool {
        self.run.is_some() || self.planned.is_some()
    }

    pub(crate) fn has_unsaved_results(&self) -> bool {
        self.is_unsaved && self.has_results()
    }

    pub(crate) fn has_results_of_another_map(&self) -> bool {
        !self.has_results() && (self.aside.0.is_some() || self.aside.1.is_some())
    }

    /// That of this row of the alternatives, or else the study's own, with a number that no other plan has.
    pub(crate) fn shown_plan(&self, study: &Study, alternative: usize) -> Option<(u64, &Plan)> {
        let scene = self.shown.as_ref().filter(|scene| scene.decision.is_some());
        let planned = self.planned.as_ref().filter(|planned| planned.proposal.belongs_to(study));
        scene
            .and_then(|scene| Some((scene.id, scene.results_of(alternative).plan.as_ref()?)))
            .or(planned.map(|planned| (planned.id, planned.proposal.plan())))
    }

    pub(crate) fn work(&self) -> Work {
        Work {
            run: self.run.as_ref().map(|run| (run.study.clone(), run.results.clone())),
            plan: self.planned.as_ref().map(|planned| planned.proposal.to_save(planned.inputs.clone())),
        }
    }

    pub(crate) fn is_busy(&self) -> bool {
        self.looking.is_some() || self.requested.is_some() || self.exporting.is_some()
    }

    /// Whether another study is being loaded, which will take the place of any edit.
    pub(crate) fn is_trying(&self) -> bool {
        self.requested.as_ref().is_some_and(|job| job.kind == JobKind::Try)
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
                        (self.run, self.is_unsaved) = (Some(scene.into()), true);
                        JobEvent::Ran
                    }
                    Ok(Product::Restored(restored)) => {
                        (self.run, self.planned) = (restored.run.map(Arc::new), restored.planned.map(Arc::new));
                        JobEvent::Restored(restored.errors)
                    }
                    Ok(Product::Plan(planned)) => {
                        (self.planned, self.is_unsaved) = (Some(planned.into()), true);
                        JobEvent::Planned
                    }
                    Ok(Product::Calibration(calibrated)) => {
                        self.calibrated = Some(calibrated);
                        JobEvent::Calibrated
                    }
                    Ok(Product::Files(files)) => JobEvent::Exported(files),
                    Ok(Product::Reference(reference, notes)) => {
                        self.references.push(*reference);
                        JobEvent::Added(notes)
                    }
                    Ok(Product::Scene(scene)) => {
                        self.drop_results_of_a_rewritten_map(&scene);
                        self.show_look(scene);
                        JobEvent::Fits(job.study.clone())
                    }
                    Err(error) => JobEvent::Failed(job.kind, job.study.clone(), error),
                }
            });
        let study = if let Some(JobEvent::Fits(study)) = &event { study } else { study };
        set_aside(&mut self.run, &mut self.aside.0, |run| run.study.has_streets_of(study));
        set_aside(&mut self.planned, &mut self.aside.1, |planned| planned.proposal.study().has_streets_of(study));
        self.follow(study.first_look());
        self.references.retain(|own| self.shown.as_ref().is_some_and(|scene| scene.loaded.basemap.id == own.basemap));
        event
    }

    /// A map file that is opened again may now hold other streets.
    fn drop_results_of_a_rewritten_map(&mut self, look: &Scene) {
        let lengths =
            |scene: &Scene| scene.map().graph.streets.iter().map(|street| street.line.length_m()).collect::<Vec<_>>();
        if self
            .shown
            .as_ref()
            .is_some_and(|shown| shown.study.has_streets_of(&look.study) && lengths(shown) != lengths(look))
        {
            (self.run, self.planned) = (None, None);
        }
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
            None => self.looking = Some(Job::look(JobKind::Look, wanted, self.loaded_map(), self.look.clone())),
        }
    }
}

fn set_aside<T>(held: &mut Option<T>, aside: &mut Option<T>, fits: impl Fn(&T) -> bool) {
    let back = aside.take_if(|own| fits(own));
    *aside = held.take_if(|own| !fits(own)).or(aside.take());
    *held = held.take().or(back);
}

fn take_finished(slot: &mut Option<Job>) -> Option<(Job, Result<Product, InputError>)> {
    let outcome = slot.as_mut()?.take_outcome()?;
    slot.take().zip(outcome.transpose())
}
