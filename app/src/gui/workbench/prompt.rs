//! The questions that can be open over the window.

use streetlink_study::Results;

use crate::gui::area_dialog::AreaDialog;
use crate::gui::document::Document;
use crate::gui::gis_dialog::GisDialog;
use crate::gui::help::Help;
use crate::gui::recovery::CopyLock;
use crate::gui::search::Search;
use crate::gui::tile_settings::TileSettings;

pub(super) enum Prompt {
    Unsaved(Departure),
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

/// A step that would lose unsaved work.
pub(super) enum Departure {
    To(Box<Document>),
    /// With their study.
    ToResults(Box<Document>, Box<Results>),
    Quit,
}
