//! The first rows of a table, for a preview.

use streetlink_mapdata::table::{RowContent, Rows, Sample};
use streetlink_mapdata::{FileKind, Source};

use crate::trace::{Word, folder};

/// The start of a table, to show beside the choice of its columns.
#[derive(Clone, Debug, PartialEq)]
pub struct TableHead {
    /// As `columns` takes them.
    pub labels: Vec<Word>,
    pub rows: Vec<Vec<String>>,
}

impl TableHead {
    /// Of a file, or of the largest file in a folder. `None` for anything but a table.
    pub fn open(path: &std::path::Path, rows: usize) -> Option<Self> {
        let file = if path.is_dir() { folder::files_in(path).ok()?.into_iter().next()? } else { path.to_owned() };
        let source = Source::open(&file).ok().filter(|source| source.kind == FileKind::OtherText)?;
        let mut sample =
            Sample::of(&mut Rows::open(source, RowContent::Fix).ok()?).ok().filter(|sample| !sample.rows.is_empty())?;
        sample.rows.truncate(rows);
        Some(Self {
            labels: (0..sample.titles.len()).map(|column| Word(sample.label(column))).collect(),
            rows: sample.rows,
        })
    }
}
