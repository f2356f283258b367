//! What a panel, a menu or a key asks for. The workbench carries it out after the frame is drawn.

use std::path::PathBuf;

use streetlink_report::svg::Svg;
use streetlink_study::{MapSource, Study};

use super::dialogs::Purpose;
use super::focus::Tool;
use super::question::Tab;

pub(super) enum Command {
    New,
    /// A bundled study, and the page to start on.
    Sample(Box<Study>, Tab),
    Open(Vec<PathBuf>),
    Ask(Purpose),
    Save,
    Quit,
    Undo,
    Redo,
    /// A fresh study on a map that is built in.
    StartOn(MapSource),
    /// A study with another area or other traffic, which is taken on only if it loads.
    Try(Box<Study>),
    Take(Tool),
    Find,
    TypeArea,
    TypeGisOptions,
    /// Of the present trace.
    Preview,
    Relink,
    Run,
    Show(Tab),
    SweepEquipmentRate,
    ExplainLoss,
    Plan,
    CheckPlan,
    /// The study takes the plan's units on.
    BuildPlan,
    /// The panels and the map take this alternative as their study, until that is finished.
    EditAlternative(usize),
    /// Whether its changes are kept.
    FinishAlternative(bool),
    Calibrate,
    RemoveUnit(usize),
    WritePicture(Svg, PathBuf),
    Cancel,
    Tiles,
    Help,
    StartScreen,
}
