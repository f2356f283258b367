//! The jobs that write reports and pictures.

use std::path::PathBuf;

use streetlink_mapdata::InputError;
use streetlink_report::Format;
use streetlink_report::svg::Svg;
use streetlink_study::Study;
use streetlink_study::store::{OutFolder, REPORT_FILE};

use super::job::{self, Files, Job, JobKind, Product};
use super::scenes::Scenes;
use crate::gui::scene::THE_STUDY;

/// Of the last run and the last plan, as far as they belong together.
pub(crate) fn report(scenes: &Scenes, study: &Study, path: PathBuf) -> Job {
    let (run, planned, loaded, now) = (scenes.run.clone(), scenes.planned.clone(), scenes.loaded_map(), study.clone());
    Job::spawn(JobKind::Export, study.clone(), move |progress| {
        let folder = OutFolder::prepare(&path)?;
        let run = run.as_ref().map(|run| (&run.study, &run.results));
        let survey = |study: &Study| {
            streetlink_planner::ground_truth(&job::load(study, loaded, None)?.1, THE_STUDY, None, progress)
        };
        let results = match planned {
            Some(planned) => planned.proposal.results_to_report(run, &now, survey)?,
            None => run.map(|(_, results)| results.clone()),
        };
        let Some(results) = results.map(|results| results.titled_as(&now)) else { return Ok(None) };
        let is_possible = |format: &Format| *format != Format::Geojson || results.setup.map.extent.is_some();
        let formats: Vec<Format> = Format::LIST.iter().copied().filter(is_possible).collect();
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

pub(crate) fn picture(picture: Svg, study: &Study, path: PathBuf) -> Job {
    Job::spawn(JobKind::Export, study.clone(), move |_| {
        let warnings = Vec::from_iter(streetlink_report::export_picture(&picture, &path)?);
        Ok(Some(Product::Files(Files { notice: format!("Exported {}", path.display()), warnings, report: None })))
    })
}
