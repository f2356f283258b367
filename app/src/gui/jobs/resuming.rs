//! Keeps the finished parts of a run or a plan on the disk, so that it goes on from them after a crash or Cancel.

use std::fs;
use std::path::{Path, PathBuf};

use streetlink_study::Inputs;
use streetlink_study::journal::Journal;

/// `None` if the window has no `state` folder that it can write into. The work is then done without one.
pub(super) fn journal<'a>(state: Option<&Path>, inputs: &'a Inputs) -> Option<Journal<'a>> {
    let journal = Journal::under(&state?.join("unfinished"), inputs).ok()?;
    fs::create_dir_all(journal.folder()).ok().map(|()| journal)
}

/// The journal of finished work. It stays while the window holds the results, which a crash would lose.
pub(crate) struct Backup(PathBuf);

impl Backup {
    pub(super) fn of(journal: &Journal<'_>) -> Self {
        Self(journal.folder().to_owned())
    }
}

impl Drop for Backup {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
        self.0.parent().into_iter().for_each(|own| _ = fs::remove_dir(own));
    }
}
