//! Writes a file under another name and then renames it, so that nobody ever finds half of it.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Replaces a file whole or not at all, whenever the program or the machine stops.
pub fn write_whole(path: &Path, content: &[u8]) -> io::Result<()> {
    let partial = partial_path(path);
    write_partial(path, content)
        .and_then(|()| fs::rename(&partial, path))
        .inspect_err(|_| _ = fs::remove_file(&partial))
}

pub(crate) fn write_partial(path: &Path, content: &[u8]) -> io::Result<()> {
    let mut file = File::create(partial_path(path))?;
    file.write_all(content)?;
    // Not every file system has permissions to keep.
    let _ = path.metadata().and_then(|old| file.set_permissions(old.permissions()));
    file.sync_all()
}

pub(crate) fn partial_path(path: &Path) -> PathBuf {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    path.with_file_name(format!(".{name}.{}.partial", std::process::id()))
}

pub(crate) fn is_partial(name: &str) -> bool {
    let process = name.strip_suffix(".partial").and_then(|rest| rest.rsplit('.').next());
    name.starts_with('.') && process.is_some_and(|process| process.parse::<u32>().is_ok())
}
