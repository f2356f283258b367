//! The job that opens stored results.

use streetlink_study::{MapSource, Playback, Results, Study, playback_of};

use super::job::{self, Job, JobKind, Product};
use crate::gui::basemap::LoadedMap;
use crate::gui::ids::fresh_id;
use crate::gui::scene::{Origin, Scene};

/// Results whose inputs are missing or have changed still open, but say why they are not on the map.
pub(crate) fn results(study: Study, results: Results) -> Job {
    Job::spawn(JobKind::Restore, study.clone(), move |progress| {
        let fitting = match study.missing_files().first() {
            Some((role, file)) => Err(format!("their {role} is not at {}", file.display())),
            None => job::load(&study.first_look(), None, None)
                .map_err(|error| format!("their inputs do not load ({})", error.problem))
                .and_then(|(loaded, inputs)| results.misfit(&inputs).map_or(Ok((loaded, inputs)), Err)),
        };
        let (loaded, playback, origin) = match fitting {
            Ok((loaded, inputs)) => {
                let Some(playback) = playback_of(&results, &inputs, progress) else { return Ok(None) };
                (loaded, playback, Origin::Stored)
            }
            Err(why) => {
                let plane = LoadedMap::of(&Study { map: MapSource::Plane, ..Study::default() }, None)?;
                (
                    plane,
                    Playback::empty(),
                    Origin::Detached(format!("These stored results are not shown on the map, because {why}.")),
                )
            }
        };
        let vehicles = study
            .traffic
            .clone()
            .generated_vehicles()
            .and_then(Option::take)
            .or(results.counts.as_ref().map(|fit| fit.vehicles as u32));
        let scene = Scene { id: fresh_id(), study, loaded, results, playback, vehicles, origin };
        Ok(Some(Product::Scene(scene.into())))
    })
}
