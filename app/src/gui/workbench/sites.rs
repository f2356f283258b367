//! Takes a list of sites into the study: as units, as costs, as candidates, or as the senders of a drive test.

use std::path::{Path, PathBuf};

use streetlink_mapdata::InputError;
use streetlink_mapdata::gis::LayerContext;
use streetlink_report::format::counted;
use streetlink_study::{Listed, Roadside, Study, Unit};

use super::Workbench;
use super::prompt::Prompt;
use crate::gui::dialogs::Purpose;
use crate::gui::gis_dialog::GisDialog;
use crate::gui::wording;

impl Workbench {
    pub(super) fn import_sites(&mut self, purpose: Purpose, file: PathBuf) {
        match self.read_sites(purpose, &file) {
            Ok(notes) if notes.is_empty() => {}
            Ok(notes) => self.prompt = Some(Prompt::Warned("Imported, with a note", notes)),
            Err(fault) if GisDialog::mends(&fault) => {
                let dialog =
                    GisDialog { study: self.document.study.clone(), sites: Some((purpose, file)), fault: Some(fault) };
                self.prompt = Some(Prompt::Gis(dialog.into()));
            }
            Err(fault) => self.error = Some(wording::error(&fault)),
        }
    }

    /// Gives the notes.
    fn read_sites(&mut self, purpose: Purpose, file: &Path) -> Result<Vec<String>, InputError> {
        fn put<T>(listed: Listed<T>, sites: &mut Vec<T>) -> Vec<String> {
            *sites = listed.sites;
            listed.notes
        }
        let study = &mut self.document.study;
        let scene = self.scenes.shown.as_ref().filter(|scene| scene.study.has_streets_of(study));
        let context = study.layer_context(scene.map(|scene| &**scene.map()));
        Ok(match purpose {
            Purpose::Costs => put(Listed::costs(file, &context)?, &mut study.plan.site_costs),
            Purpose::Candidates => put(Listed::candidates(file, &context)?, &mut study.plan.candidates),
            Purpose::Senders => {
                let listed = Listed::units(file, &LayerContext { is_on_earth: true, ..context })?;
                self.side.drive_test.set_units(listed.sites, file.to_owned());
                listed.notes
            }
            _ => {
                let listed = Listed::units(file, &context)?;
                self.add_units(listed.sites, file)?;
                listed.notes
            }
        })
    }

    /// Says how many were new, and takes none unless some lie on the map.
    fn add_units(&mut self, units: Vec<Unit>, file: &Path) -> Result<(), InputError> {
        let study = &mut self.document.study;
        let (before, mut notes) = (study.roadside.units.len(), Vec::new());
        if let Some(scene) = &self.scenes.shown {
            let alone = Study {
                roadside: Roadside { units: units.clone(), ..study.roadside },
                ..study.clone().with_area(None)
            };
            let astray =
                units.len() - alone.place_units(scene.map(), &file.display().to_string(), &mut Vec::new())?.len();
            notes.extend((astray > 0).then(|| format!(", {astray} off the map")));
        }
        study.add_units(units.clone());
        let new = study.roadside.units.len() - before;
        notes.extend((new < units.len()).then(|| format!(", and {} that the study had already", units.len() - new)));
        self.notify(format!("Imported {}{}", counted(new as u64, "new unit"), notes.concat()));
        Ok(())
    }
}
