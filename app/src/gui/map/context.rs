//! What the map needs of the rest of the window.

use std::sync::Arc;

use streetlink_study::Study;

use crate::gui::command::Command;
use crate::gui::home::Home;
use crate::gui::reference::Reference;
use crate::gui::scene::Planned;

pub(crate) struct MapContext<'a> {
    pub(crate) study: &'a mut Study,
    pub(crate) planned: Option<Arc<Planned>>,
    pub(crate) references: &'a mut Vec<Reference>,
    /// Why the map is not of the study as it stands.
    pub(crate) status: Option<&'static str>,
    pub(crate) home: &'a Home,
    pub(crate) commands: &'a mut Vec<Command>,
}
