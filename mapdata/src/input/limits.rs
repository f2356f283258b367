//! The most that an input file may ask of a reader. Each lies far above real use; `docs/inputs.md` lists them.

use std::io;

/// Of a file on disk, and of what it unpacks to.
pub(crate) const MAX_FILE_BYTES: u64 = 128 << 30;
/// Of a file that is read whole, which only studies and flows are.
pub(crate) const MAX_TEXT_BYTES: u64 = 64 << 20;
/// Of one XML element, row or line.
pub(crate) const MAX_RECORD_BYTES: u64 = 16 << 20;
/// Archives within archives. A browser sometimes packs a packed file again.
pub(crate) const MAX_PACKINGS: usize = 2;
/// Unpacked over packed size. Real maps and traces reach 5 to 50, and gzip of one repeated byte 1,000.
pub(crate) const MAX_EXPANSION: u64 = 500;
/// Up to this unpacked size, any expansion is harmless.
pub(crate) const FREE_EXPANSION_BYTES: u64 = 16 << 20;
/// The files in a zip.
pub(crate) const MAX_ARCHIVE_FILES: usize = 10_000;
/// Of a GIS file or a workbook that is held in memory, and of all that is unpacked from one.
pub(crate) const MAX_HELD_BYTES: u64 = 512 << 20;
/// The points and the text of all layers of a GIS file, as they are held.
pub(crate) const MAX_LAYER_BYTES: usize = 1 << 30;
/// The columns of a layer or a sheet.
pub(crate) const MAX_COLUMNS: usize = 1000;
/// XML elements within each other. Real files reach 8.
pub(crate) const MAX_DEPTH: usize = 64;
/// The OSM nodes that are held at once, at about 60 bytes each with their ways.
pub(crate) const MAX_NODES: usize = 30_000_000;
/// Farther east or west of the centre, the projection stretches lengths by more than 0.05%.
pub(crate) const MAX_REACH_M: f64 = 200_000.0;

/// A limit that a stream has passed, on its way through a parser as an I/O error.
#[derive(Debug, thiserror::Error)]
#[error("{problem}")]
pub(crate) struct Exceeded {
    pub(crate) problem: String,
    pub(crate) remedy: &'static str,
}

impl Exceeded {
    pub(crate) fn error(problem: String, remedy: &'static str) -> io::Error {
        io::Error::other(Self { problem, remedy })
    }
}
