//! The folder that results are stored in.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use serde::Deserialize;
use streetlink_mapdata::{InputError, Source};

use crate::Results;

/// The version of the results format that this build writes, and the newest that it reads.
pub(crate) const VERSION: u32 = 1;

pub const RESULTS_FILE: &str = "results.json";
pub const REPORT_FILE: &str = "report.html";
/// Every file that Streetlink writes has this word near its start.
pub const MARK: &str = "streetlink_results";

/// A folder that exists, can be written to, and has no file of someone else's in the way.
pub struct OutFolder(PathBuf);

impl OutFolder {
    /// Call this before a run, so that a folder that cannot take the results costs no waiting.
    pub fn prepare(path: &Path) -> Result<Self, InputError> {
        if path.is_file() {
            return Err(InputError::new(path.display(), "this is a file", "Name a folder for the results"));
        }
        let folder = Self(path.to_owned());
        let probe = partial_path(&path.join(RESULTS_FILE));
        fs::create_dir_all(path).and_then(|()| File::create(&probe)).and_then(|_| fs::remove_file(&probe)).map_err(
            |error| {
                InputError::new(
                    path.display(),
                    format!("cannot write into this folder: {error}"),
                    "Choose another folder",
                )
            },
        )?;
        match [RESULTS_FILE, REPORT_FILE]
            .map(|name| path.join(name))
            .iter()
            .find(|file| file.exists() && !is_ours(file))
        {
            Some(file) => Err(InputError::new(
                file.display(),
                "Streetlink did not write this file, and will not replace it",
                "Move it, or choose another folder",
            )),
            None => Ok(folder),
        }
    }

    pub fn write_results(&self, results: &Results) -> io::Result<PathBuf> {
        self.write(RESULTS_FILE, &serde_json::to_vec(results)?)
    }

    /// Replaces a file whole or not at all.
    pub fn write(&self, name: &str, content: &[u8]) -> io::Result<PathBuf> {
        let path = self.0.join(name);
        match write_whole(&path, content) {
            Ok(()) => Ok(path),
            Err(error) => Err(io::Error::new(error.kind(), format!("cannot write {}: {error}", path.display()))),
        }
    }
}

/// Replaces a file whole or not at all, whenever the program or the machine stops.
pub fn write_whole(path: &Path, content: &[u8]) -> io::Result<()> {
    let partial = partial_path(path);
    let write = |mut file: File| {
        file.write_all(content)?;
        // Not every file system has permissions to keep.
        let _ = path.metadata().and_then(|old| file.set_permissions(old.permissions()));
        file.sync_all()
    };
    File::create(&partial).and_then(write).and_then(|()| fs::rename(&partial, path)).inspect_err(|_| {
        let _ = fs::remove_file(&partial);
    })
}

fn partial_path(path: &Path) -> PathBuf {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    path.with_file_name(format!(".{name}.{}.partial", std::process::id()))
}

/// Whether Streetlink wrote this file.
fn is_ours(file: &Path) -> bool {
    let mut head = Vec::new();
    File::open(file).and_then(|file| file.take(512).read_to_end(&mut head)).is_ok()
        && String::from_utf8_lossy(&head).contains(MARK)
}

/// Reads stored results from their file or their folder.
pub fn read_results(path: &Path) -> Result<Results, InputError> {
    #[derive(Deserialize)]
    struct Versioned {
        streetlink_results: u32,
    }

    let source = Source::open(&if path.is_dir() { path.join(RESULTS_FILE) } else { path.to_owned() })?;
    let (name, mut bytes) = (source.name.clone(), Vec::new());
    source.into_bytes().read_to_end(&mut bytes).map_err(|error| InputError::unreadable(&name, &error))?;
    let unreadable = |error| {
        InputError::new(&name, format!("these are not whole Streetlink results ({error})"), "Run the study again")
    };
    let version = serde_json::from_slice::<Versioned>(&bytes).map_err(unreadable)?.streetlink_results;
    if version > VERSION {
        let problem = format!("the results have version {version}, and this Streetlink reads version {VERSION}");
        return Err(InputError::new(&name, problem, "Install a newer Streetlink"));
    }
    serde_json::from_slice(&bytes).map_err(unreadable)
}
