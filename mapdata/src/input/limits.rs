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
/// XML elements within each other. Real files reach 8.
pub(crate) const MAX_DEPTH: usize = 64;
/// The OSM nodes that are held at once, at about 60 bytes each with their ways.
pub(crate) const MAX_NODES: usize = 30_000_000;
/// Farther east or west of the centre, the projection stretches lengths by more than 0.05%.
pub(crate) const MAX_REACH_M: f64 = 200_000.0;
/// No coordinate or time is larger: UTM northings reach 1e7 and Unix times 2e9.
const LARGEST_NUMBER: f64 = 1e10;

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

/// A finite number from a table, with a point or a comma as its decimal mark, and any dash as its minus.
#[inline]
pub fn parse_decimal(cell: &str) -> Option<f64> {
    let plain = |text: &str| text.parse().ok().filter(|number: &f64| number.is_finite());
    plain(cell).or_else(|| plain(&cell.replacen(',', ".", 1).replacen(['−', '–'], "-", 1)))
}

/// A coordinate, a time or a speed. Never infinite, and never not a number.
#[inline]
pub fn parse_number(text: &str) -> Option<f64> {
    text.trim_ascii().parse().ok().filter(|value: &f64| value.abs() <= LARGEST_NUMBER)
}
