//! A copy of unsaved work, which outlives a crash.
//!
//! Each window holds a lock on a file beside its copy. The system frees that when the window dies, so a copy whose lock
//! is free has been left behind, and one that another window is using is never offered.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use serde::{Deserialize, Serialize};
use streetlink_study::Study;
use streetlink_study::store::write_whole;

use super::document::Document;

#[derive(Serialize, Deserialize)]
struct Copy {
    path: Option<PathBuf>,
    /// In RON.
    study: String,
}

/// The right to one copy's file.
pub(super) struct CopyLock {
    file: PathBuf,
    lock: File,
}

impl CopyLock {
    fn on(file: PathBuf) -> io::Result<Self> {
        let lock = File::create(file.with_extension("lock"))?;
        lock.try_lock()?;
        Ok(Self { file, lock })
    }

    pub(super) fn discard(self) {
        let _ = fs::remove_file(&self.file);
        drop(self.lock);
        let _ = fs::remove_file(self.file.with_extension("lock"));
    }
}

#[derive(Default)]
pub(super) struct Recovery {
    folder: Option<PathBuf>,
    lock: Option<CopyLock>,
    /// What the copy was last meant to hold.
    copied: Option<Study>,
}

impl Recovery {
    pub(super) fn new(state: Option<&Path>) -> Self {
        Self { folder: state.map(|state| state.join("recovery")), ..Self::default() }
    }

    /// The newest work that a dead window has left.
    pub(super) fn orphan(&self) -> Option<(CopyLock, Document)> {
        let entries = fs::read_dir(self.folder.as_ref()?).ok()?.filter_map(|entry| Some(entry.ok()?.path()));
        let mut files: Vec<PathBuf> =
            entries.filter(|file| file.extension().is_some_and(|end| end == "json")).collect();
        files.sort();
        files.into_iter().rev().find_map(|file| {
            let lock = CopyLock::on(file).ok()?;
            let copy: Copy = serde_json::from_slice(&fs::read(&lock.file).ok()?).ok()?;
            let mut document = Document::new(Study::parse(&copy.study, "").ok()?, copy.path);
            document.saved = None;
            Some((lock, document))
        })
    }

    /// From now on this window keeps the copy that it has recovered.
    pub(super) fn adopt(&mut self, lock: CopyLock) {
        self.clear();
        self.lock = Some(lock);
    }

    /// A study with a value out of range could not be read back, so the copy stays at the last that had none.
    pub(super) fn keep_up(&mut self, document: &Document) -> io::Result<()> {
        if !document.is_unsaved() {
            self.clear();
        } else if let Some(folder) = &self.folder
            && self.copied.as_ref() != Some(&document.study)
            && document.study.check("").is_ok()
        {
            self.copied = Some(document.study.clone());
            if self.lock.is_none() {
                fs::create_dir_all(folder)?;
                let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
                self.lock = Some(CopyLock::on(folder.join(format!("{now}-{}.json", std::process::id())))?);
            }
            let copy = Copy { path: document.path.clone(), study: document.study.clone().with_whole_paths().to_ron() };
            let bytes = serde_json::to_vec(&copy)?;
            self.lock.iter().try_for_each(|lock| write_whole(&lock.file, &bytes))?;
        }
        Ok(())
    }

    pub(super) fn clear(&mut self) {
        self.copied = None;
        self.lock.take().into_iter().for_each(CopyLock::discard);
    }
}
