//! The job that fits the radio to a drive test.

use streetlink_calibration::DriveTest;
use streetlink_study::Study;

use super::job::{Job, JobKind, Product};
use crate::gui::basemap::LoadedMap;
use crate::gui::ids::fresh_id;
use crate::gui::scene::{Calibrated, THE_STUDY};

pub(crate) fn calibrate(test: DriveTest, study: Study, loaded: Option<LoadedMap>) -> Job {
    Job::spawn(JobKind::Calibrate, study.clone(), move |progress| {
        let Some(calibration) = streetlink_calibration::calibrate(&test, &study, THE_STUDY, progress)? else {
            return Ok(None);
        };
        let loaded = calibration.map.has_streets().then(|| LoadedMap::of(&study, loaded)).transpose()?;
        Ok(Some(Product::Calibration(Calibrated { id: fresh_id(), calibration, test, study, loaded }.into())))
    })
}
