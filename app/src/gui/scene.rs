//! What the window shows of a study: its map, its results and its plan.

use std::sync::Arc;

use streetlink_calibration::{Calibration, DriveTest};
use streetlink_mapdata::{Place, Point, StreetMap};
use streetlink_planner::Proposal;
use streetlink_radio::{Antenna, SignalPath};
use streetlink_study::results::InputFile;
use streetlink_study::{Inputs, MapSource, Playback, Results, Study};

use super::basemap::LoadedMap;
use super::decision::Decision;
use super::ids::fresh_id;
use super::jobs::resuming::Backup;

/// What messages call the study that is being edited.
pub(super) const THE_STUDY: &str = "The study";

/// Of the places at which a service fails, so many are listed and numbered on the map.
pub(super) const LISTED_FAILURES: usize = 30;

/// What the window shows: a study, its map and its results.
pub(super) struct Scene {
    /// No other scene has the same.
    pub(super) id: u64,
    pub(super) study: Study,
    pub(super) loaded: LoadedMap,
    pub(super) results: Results,
    pub(super) playback: Playback,
    /// The number of generated vehicles, also where the study leaves it to the map.
    pub(super) vehicles: Option<u32>,
    pub(super) origin: Origin,
    pub(super) decision: Option<Decision>,
}

pub(super) enum Origin {
    /// With its inputs, for the next look to start from.
    Look(Box<Inputs>),
    Run {
        /// The runs that an interrupted attempt had finished.
        resumed: usize,
        _backup: Option<Backup>,
    },
    /// Results from a file. They have no recording of their protocols.
    Stored,
    /// Stored results whose inputs are missing or have changed, with the sentence that says so. The scene has no map.
    Detached(String),
}

impl Scene {
    pub(super) fn new(
        study: Study,
        loaded: LoadedMap,
        (results, playback): (Results, Playback),
        vehicles: Option<u32>,
        origin: Origin,
    ) -> Self {
        Self { id: fresh_id(), decision: Decision::of(&results), study, loaded, results, playback, vehicles, origin }
    }

    /// Those of one row of its decision, or without alternatives its own.
    pub(super) fn results_of(&self, row: usize) -> &Results {
        self.decision.as_ref().and_then(|own| own.rows.get(row)).map_or(&self.results, |row| row.results(&self.results))
    }

    pub(super) fn map(&self) -> &Arc<StreetMap> {
        &self.loaded.map
    }

    /// Its ends, if the map is the built-in highway.
    pub(super) fn whole_highway(&self) -> Option<[Point; 2]> {
        self.loaded
            .basemap
            .bounds
            .filter(|_| matches!(self.study.map, MapSource::Highway(_)))
            .map(|own| [own.min, own.max])
    }

    pub(super) fn is_full_run(&self) -> bool {
        !matches!(self.origin, Origin::Look(_))
    }

    /// Between antennas of these heights. `None` is that of a vehicle.
    pub(super) fn signal_path(&self, ends: [Point; 2], heights_m: [Option<f64>; 2]) -> SignalPath {
        let (links, own) = (&self.playback.links, self.playback.links.settings().antenna());
        let antennas = heights_m.map(|height_m| Antenna { height_m: height_m.unwrap_or(own.height_m), ..own });
        links.path(ends.map(Place::surface), antennas)
    }

    /// The note to show in place of a replay, if the results were opened from a file.
    pub(super) fn unrecorded(&self) -> Option<&'static str> {
        matches!(self.origin, Origin::Stored).then_some("Stored results hold no recording. Press Run to make one.")
    }
}

/// The last plan of roadside units.
pub(super) struct Planned {
    /// It stays the same when the plan is checked.
    pub(super) id: u64,
    pub(super) proposal: Proposal,
    /// The files that it was made on.
    pub(super) inputs: Vec<InputFile>,
    pub(super) backups: Vec<Arc<Backup>>,
}

/// The last calibration, and what it was made from.
pub(super) struct Calibrated {
    pub(super) id: u64,
    pub(super) calibration: Calibration,
    pub(super) test: DriveTest,
    pub(super) study: Study,
    /// `None` if the drives were not on the study's map.
    pub(super) loaded: Option<LoadedMap>,
}
