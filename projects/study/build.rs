//! Takes a digest of all the source that a simulated run depends on, so that runs of two builds are told apart even where
//! both have the same version number.

use std::path::Path;
use std::{fs, io};

use sha2::{Digest, Sha256};

/// From the root of the workspace.
const SOURCES: [&str; 7] = [
    "Cargo.lock",
    "mapdata/src",
    "traffic/src",
    "routing/protocols/src",
    "routing/radio/src",
    "routing/sim/src",
    "projects/study/src",
];

fn main() -> io::Result<()> {
    let mut hasher = Sha256::new();
    // A crate that is vendored into another project has none of its neighbours.
    for path in SOURCES.map(|source| Path::new("../..").join(source)).iter().filter(|path| path.exists()) {
        println!("cargo::rerun-if-changed={}", path.display());
        take(path, &mut hasher)?;
    }
    println!("cargo::rustc-env=STREETLINK_BUILD={:.12x}", hasher.finalize());
    Ok(())
}

/// Neither the order of a folder nor the line ends of a checkout count.
fn take(path: &Path, hasher: &mut Sha256) -> io::Result<()> {
    if path.is_dir() {
        let mut entries = path.read_dir()?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
        entries.sort();
        entries.iter().try_for_each(|entry| take(entry, hasher))?;
    } else if path.is_file() && path.extension().is_some_and(|ending| ending == "rs" || ending == "lock") {
        hasher.update(String::from_utf8_lossy(&fs::read(path)?).replace('\r', ""));
    }
    Ok(())
}
