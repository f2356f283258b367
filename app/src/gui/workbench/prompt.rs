//! The questions that can be open over the window.

use streetlink_study::{Results, Study};

use crate::gui::area_dialog::AreaDialog;
use crate::gui::document::Document;
use crate::gui::gis_dialog::GisDialog;
use crate::gui::help::Help;
use crate::gui::question::Tab;
use crate::gui::recovery::CopyLock;
use crate::gui::search::Search;
use crate::gui::tile_settings::TileSettings;

pub(super) enum Prompt {
    Start,
    /// Asks about unsaved work, and about a job that is under way.
    Leave(Departure),
    Recover(CopyLock, Box<Document>),
    Relink,
    Area(Box<AreaDialog>),
    /// As they are being typed.
    Tiles(TileSettings),
    Help(Help),
    Search(Box<Search>),
    Gis(Box<GisDialog>),
    /// What was done, and the warnings that came of it.
    Warned(&'static str, Vec<String>),
}

/// A step that would lose unsaved work, or end a job.
pub(super) enum Departure {
    /// With the page to start on.
    To(Box<Document>, Tab),
    /// A fresh study on another map. The present one stays until that has loaded.
    ToMap(Box<Study>),
    /// With their study.
    ToResults(Box<Document>, Box<Results>),
    Quit,
}
