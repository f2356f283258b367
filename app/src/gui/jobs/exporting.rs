//! The jobs that write reports and pictures.

use std::path::PathBuf;

use streetlink_mapdata::InputError;
use streetlink_report::Format;
use streetlink_report::svg::Svg;
use streetlink_study::Study;
use streetlink_study::results::Plan;
use streetlink_study::store::{OutFolder, REPORT_FILE};

use super::job::{self, Files, Job, Product, THE_STUDY, Task};
use super::planning::Standing;
use super::scenes::Scenes;

/// Of the last run, with the plan if that belongs to it. A plan of the study as it stands goes before a run that is not.
pub(super) fn report(scenes: &Scenes, study: &Study, path: PathBuf) -> Job {
    let (planned, loaded) = (scenes.planned.clone(), scenes.loaded_map());
    let belongs = |study: &Study| planned.as_ref().is_some_and(|planned| planned.standing(study) != Standing::Stale);
    let run = scenes.run.clone().filter(|run| belongs(&run.study) || !belongs(study));
    Job::spawn(Task::Export, study.clone(), move |progress| {
        let folder = OutFolder::prepare(&path)?;
        let results = match (&run, planned) {
            (Some(run), Some(planned)) if planned.standing(&run.study) != Standing::Stale => {
                let check = planned.plan.check.clone().filter(|_| planned.is_checked_as(&run.study));
                Some(run.results.clone().with_plan(Plan { check, ..planned.plan.clone() }, &planned.study.plan))
            }
            (None, Some(planned)) => {
                let setting = || {
                    streetlink_planner::setting(&job::load(&planned.study, loaded, None)?.1, THE_STUDY, None, progress)
                };
                let results = planned.results.clone().map_or_else(setting, |results| Ok(Some(results)))?;
                results.map(|results| results.with_plan(planned.plan.clone(), &planned.study.plan))
            }
            _ => run.map(|run| run.results.clone()),
        };
        let Some(results) = results else { return Ok(None) };
        let is_possible = |format: &Format| *format != Format::Geojson || results.setup.map.extent.is_some();
        let formats: Vec<Format> = Format::ALL.into_iter().filter(is_possible).collect();
        let exported = streetlink_report::export(&results, &folder, &formats).map_err(|error| {
            error.downcast().unwrap_or_else(|error: std::io::Error| {
                InputError::new(path.display(), error.to_string(), "Choose another folder")
            })
        })?;
        let notice = format!("Exported {} files to {}", exported.files.len(), path.display());
        Ok(Some(Product::Files(Files {
            notice,
            warnings: exported.warnings,
            report: std::path::absolute(path.join(REPORT_FILE)).ok(),
        })))
    })
}

pub(super) fn picture(picture: Svg, study: &Study, path: PathBuf) -> Job {
    Job::spawn(Task::Export, study.clone(), move |_| {
        let warnings = Vec::from_iter(streetlink_report::export_picture(&picture, &path)?);
        Ok(Some(Product::Files(Files { notice: format!("Exported {}", path.display()), warnings, report: None })))
    })
}
