//! The folder that results are stored in.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use serde::de::DeserializeOwned;
use serde_json::value::RawValue;
use sha2::{Digest, Sha256};
use streetlink_mapdata::{InputError, Source};

use crate::Results;
pub use crate::atomic_write::write_whole;
use crate::atomic_write::{is_partial, partial_path, write_partial};
use crate::results::VERSION;

pub const RESULTS_FILE: &str = "results.json";
/// The results that the present ones have replaced.
pub const PREVIOUS_FILE: &str = "results.previous.json";
pub const REPORT_FILE: &str = "report.html";
/// Holds the stored runs, within the folder of the results.
pub const RUNS_FOLDER: &str = "streetlink-runs";
/// Lists the checksums of the files that Streetlink has written into a folder.
const LIST_FILE: &str = ".streetlink-files";
/// The results and the HTML report have this word near their start, and are known by it wherever they are moved.
pub const MARK: &str = "streetlink_results";

/// A folder that exists, can be written to, and has no file of someone else's in the way.
pub struct OutFolder {
    path: PathBuf,
    previous: OnceLock<PathBuf>,
}

impl OutFolder {
    /// Call this before a run, so that a folder that cannot take the results costs no waiting.
    pub fn prepare(path: &Path) -> Result<Self, InputError> {
        if path.is_file() {
            return Err(InputError::new(path.display(), "this is a file", "Name a folder for the results"));
        }
        let folder = Self { path: path.to_owned(), previous: OnceLock::new() };
        // Shards on other machines may share the folder and the number of the process, and so remove the probe first.
        let probe = partial_path(&path.join(RESULTS_FILE));
        fs::create_dir_all(path).and_then(|()| File::create(&probe)).map(|_| _ = fs::remove_file(&probe)).map_err(
            |error| {
                InputError::new(
                    path.display(),
                    format!("cannot write into this folder: {error}"),
                    "Choose another folder",
                )
            },
        )?;
        [RESULTS_FILE, REPORT_FILE].iter().try_for_each(|name| folder.check_free(name))?;
        Ok(folder)
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Where [`Self::replace`] has put other results that were in the folder, if it met any.
    pub fn previous(&self) -> Option<&Path> {
        self.previous.get().map(PathBuf::as_path)
    }

    /// Whether it has this file as Streetlink wrote it.
    pub fn holds(&self, name: &str) -> bool {
        let (file, mut head) = (self.path.join(name), Vec::new());
        let is_marked = [RESULTS_FILE, PREVIOUS_FILE, REPORT_FILE].contains(&name)
            && File::open(&file).and_then(|file| file.take(512).read_to_end(&mut head)).is_ok()
            && String::from_utf8_lossy(&head).contains(MARK);
        is_marked || fs::read(&file).is_ok_and(|content| self.listed().contains(&entry(name, &content)))
    }

    fn listed(&self) -> Vec<String> {
        fs::read_to_string(self.path.join(LIST_FILE)).unwrap_or_default().lines().map(str::to_owned).collect()
    }

    fn check_free(&self, name: &str) -> Result<(), InputError> {
        let file = self.path.join(name);
        if file.symlink_metadata().is_ok() && !self.holds(name) {
            let problem = "Streetlink did not write this file as it is, and will not replace it";
            return Err(InputError::new(file.display(), problem, "Move it, or choose another folder"));
        }
        Ok(())
    }

    /// Writes the files that have a content, removes Streetlink's own of those that have none, and gives the paths of the
    /// first. No file is touched until all are written in full. One that is in the way gives an [`InputError`] inside.
    pub fn replace(&self, files: &[(&str, Option<Vec<u8>>)]) -> io::Result<Vec<PathBuf>> {
        let new: Vec<(&str, &[u8])> =
            files.iter().filter_map(|(name, content)| Some((*name, content.as_deref()?))).collect();
        new.iter().try_for_each(|(name, _)| self.check_free(name)).map_err(io::Error::other)?;
        // What a killed process has left of these files may be what fills the disk.
        let is_left = |file: &str| {
            let mut names = new.iter().map(|(name, _)| *name).chain([LIST_FILE]);
            is_partial(file) && names.any(|name| file.starts_with(&format!(".{name}.")))
        };
        files_in(&self.path, is_left).into_iter().for_each(|file| _ = fs::remove_file(file));
        // The list goes first and keeps the entries of the present files, so that it is right wherever the renaming stops.
        let mut entries = self.listed();
        entries.retain(|line| {
            let name = line.split_once("  ").map_or("", |(_, name)| name);
            fs::read(self.path.join(name)).is_ok_and(|content| entry(name, &content) == *line)
        });
        entries.extend(new.iter().map(|(name, content)| entry(name, content)));
        entries.sort();
        entries.dedup();
        let list = entries.join("\n") + "\n";
        let all: Vec<(PathBuf, &[u8])> = [(LIST_FILE, list.as_bytes())]
            .iter()
            .chain(&new)
            .map(|(name, content)| (self.path.join(name), *content))
            .collect();
        let named = |path: &Path, error: io::Error| {
            io::Error::new(error.kind(), format!("cannot write {}: {error}", path.display()))
        };
        let written =
            all.iter().try_for_each(|(path, content)| write_partial(path, content).map_err(|error| named(path, error)));
        let renamed = written.and_then(|()| self.keep_previous(&new)).and_then(|()| {
            all.iter()
                .try_for_each(|(path, _)| fs::rename(partial_path(path), path).map_err(|error| named(path, error)))
        });
        all.iter().for_each(|(path, _)| _ = fs::remove_file(partial_path(path)));
        renamed?;
        for (name, _) in files.iter().filter(|(name, content)| content.is_none() && self.holds(name)) {
            fs::remove_file(self.path.join(name))?;
        }
        Ok(all.into_iter().skip(1).map(|(path, _)| path).collect())
    }

    fn keep_previous(&self, new: &[(&str, &[u8])]) -> io::Result<()> {
        let results = new.iter().find(|(name, _)| *name == RESULTS_FILE);
        match results.and_then(|(_, content)| fs::read(self.path.join(RESULTS_FILE)).ok().filter(|old| old != content))
        {
            Some(old) if self.check_free(PREVIOUS_FILE).is_ok() => {
                let file = self.path.join(PREVIOUS_FILE);
                write_whole(&file, &old).map(|()| _ = self.previous.set(file))
            }
            _ => Ok(()),
        }
    }
}

/// In the order of their names. None if the folder cannot be read.
pub(crate) fn files_in(folder: &Path, is_wanted: impl Fn(&str) -> bool) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut files: Vec<PathBuf> =
        entries.filter(|entry| entry.file_name().to_str().is_some_and(&is_wanted)).map(|entry| entry.path()).collect();
    files.sort();
    files
}

/// As `sha256sum` writes it.
fn entry(name: &str, content: &[u8]) -> String {
    format!("{:x}  {name}", Sha256::digest(content))
}

/// Reads stored results from their file or their folder.
pub fn read_results(path: &Path) -> Result<Results, InputError> {
    if path.join(RUNS_FOLDER).is_dir() && !path.join(RESULTS_FILE).exists() {
        let remedy = "Repeat the command that made them, or if they are shards, use `streetlink merge`";
        return Err(InputError::new(path.display(), "it holds stored runs, but no results yet", remedy));
    }
    let source = Source::open(&if path.is_dir() { path.join(RESULTS_FILE) } else { path.to_owned() })?;
    let (name, mut bytes) = (source.name.clone(), Vec::new());
    source.into_bytes().read_to_end(&mut bytes).map_err(|error| InputError::unreadable(&name, &error))?;
    parse_versioned(&bytes, &name, ("results", VERSION), |error| {
        InputError::new(&name, format!("these are not whole Streetlink results ({error})"), "Run the study again")
    })
}

/// Parses JSON whose field `streetlink_KIND` is the version of its format. One that is too new is refused as that, whatever
/// else it holds.
pub(crate) fn parse_versioned<T: DeserializeOwned>(
    bytes: &[u8],
    origin: &str,
    (kind, newest): (&str, u32),
    unreadable: impl Fn(serde_json::Error) -> InputError,
) -> Result<T, InputError> {
    let fields: BTreeMap<String, &RawValue> = serde_json::from_slice(bytes).map_err(&unreadable)?;
    let version = fields.get(&format!("streetlink_{kind}")).and_then(|value| value.get().parse::<u32>().ok());
    if let Some(version) = version.filter(|&version| version > newest) {
        let problem = format!("the {kind} have version {version}, and this Streetlink reads version {newest}");
        return Err(InputError::new(origin, problem, "Install a newer Streetlink"));
    }
    serde_json::from_slice(bytes).map_err(unreadable)
}
