//! Lists a folder of GPS files.

use std::path::{Path, PathBuf};

use streetlink_mapdata::InputError;

use super::raw_trace::{MAX_VEHICLES, too_many_vehicles};

/// Folders within folders that are searched for GPS files.
const MAX_SUBFOLDERS: usize = 3;

/// The files of a folder and its subfolders, the largest first: that one shows best what they all are.
pub(super) fn files_in(folder: &Path) -> Result<Vec<PathBuf>, InputError> {
    let (mut files, mut folders) = (Vec::new(), vec![(folder.to_owned(), 0)]);
    while let Some((inner, depth)) = folders.pop() {
        let cannot_list = |error| {
            InputError::new(inner.display(), format!("cannot list the folder: {error}"), "Check its permissions")
        };
        for entry in inner.read_dir().map_err(cannot_list)? {
            let entry = entry.map_err(cannot_list)?;
            if entry.file_name().to_string_lossy().starts_with('.') {
            } else if depth < MAX_SUBFOLDERS && entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                folders.push((entry.path(), depth + 1));
            } else {
                let size = entry.path().metadata().ok().filter(|found| found.is_file()).map(|found| found.len());
                files.push((std::cmp::Reverse(size), entry.path()));
            }
            if files.len() > MAX_VEHICLES {
                return Err(InputError { file: folder.display().to_string(), ..too_many_vehicles() });
            }
        }
    }
    files.sort();
    Ok(files.into_iter().map(|(_, path)| path).collect())
}
