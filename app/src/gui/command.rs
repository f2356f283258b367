//! What a panel, a menu or a key asks for. The workbench carries it out after the frame is drawn.

use std::path::PathBuf;

use streetlink_report::svg::Svg;
use streetlink_study::Study;

use super::dialogs::Purpose;
use super::focus::Tool;

pub(super) enum Command {
    New,
    Sample(Box<Study>),
    Open(Vec<PathBuf>),
    Ask(Purpose),
    Save,
    Quit,
    Undo,
    Redo,
    /// A study with another map or other traffic, which is taken on only if it loads.
    Try(Box<Study>),
    Take(Tool),
    Find,
    TypeArea,
    TypeGisOptions,
    /// Of the present trace.
    Preview,
    Relink,
    Run,
    ShowPlanner,
    Plan,
    CheckPlan,
    /// The study takes the plan's units on.
    BuildPlan,
    /// The panels and the map take this alternative as their study, until that is finished.
    EditAlternative(usize),
    /// Whether its changes are kept.
    FinishAlternative(bool),
    ShowCalibration,
    Calibrate,
    RemoveUnit(usize),
    WritePicture(Svg, PathBuf),
    Cancel,
    Tiles,
    Help,
}
