//! What the window keeps between its starts, apart from studies: preferences, recent files and cached tiles.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use streetlink_study::store::write_whole;

use super::tile_settings::TileSettings;

const MOST_RECENT: usize = 8;

/// The default has no folders, and keeps nothing.
#[derive(Default)]
pub(super) struct Home {
    pub(super) state: Option<PathBuf>,
    pub(super) cache: Option<PathBuf>,
    pub(super) preferences: Preferences,
    stored: Preferences,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Preferences {
    /// `None` follows the system.
    pub(super) is_dark: Option<bool>,
    /// The latest first.
    pub(super) recent: Vec<PathBuf>,
    pub(super) tiles: TileSettings,
}

impl Home {
    pub(super) fn of_the_user() -> Self {
        let folders = directories::ProjectDirs::from("", "", "Streetlink");
        folders.map(|folders| Self::at(folders.data_local_dir(), folders.cache_dir())).unwrap_or_default()
    }

    /// Preferences that cannot be read are no reason not to start.
    pub(super) fn at(state: &Path, cache: &Path) -> Self {
        let bytes = std::fs::read(preferences_file(state)).unwrap_or_default();
        let stored: Preferences = serde_json::from_slice(&bytes).unwrap_or_default();
        Self { state: Some(state.to_owned()), cache: Some(cache.to_owned()), preferences: stored.clone(), stored }
    }

    pub(super) fn remember(&mut self, file: &Path) {
        // JSON holds no path that is not Unicode.
        if let Some(file) = std::path::absolute(file).ok().filter(|file| file.exists() && file.to_str().is_some()) {
            let recent = &mut self.preferences.recent;
            recent.retain(|other| *other != file);
            recent.insert(0, file);
            recent.truncate(MOST_RECENT);
        }
    }

    /// Writes the preferences if they have changed.
    pub(super) fn store(&mut self) -> std::io::Result<()> {
        let Some(state) = self.state.as_ref().filter(|_| self.preferences != self.stored) else { return Ok(()) };
        self.stored = self.preferences.clone();
        std::fs::create_dir_all(state)?;
        write_whole(&preferences_file(state), &serde_json::to_vec_pretty(&self.stored)?)
    }
}

fn preferences_file(state: &Path) -> PathBuf {
    state.join("preferences.json")
}
