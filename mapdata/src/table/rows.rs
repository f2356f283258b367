//! Finds the separator, the header and the first row of a table, and then gives its rows one by one.

use crate::{InputError, Source, TextReader};
use csv::{ReaderBuilder, StringRecord, Terminator};

use super::cells::{Kind, bare, is_wkt};
use super::repeats::Repeat;
use super::titles::{self, Role};

/// A table starts within so many lines.
const HEAD_LINES: usize = 60;
/// The likelier first: a comma or a blank also stands within numbers and times.
const SEPARATORS: [u8; 5] = *b"\t;|, ";
/// A remark in a cell may have line breaks, but not this many.
const MAX_LINES_OF_A_ROW: u64 = 20;

/// What a row of data holds at least.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RowContent {
    /// A time and a position.
    Fix,
    Place,
}

pub struct Rows {
    pub name: String,
    /// Empty if there is no header.
    pub titles: Vec<String>,
    /// Lines above the table that look like data.
    pub passed_over: usize,
    /// Whether any of the first lines is a header or has a time and a position.
    pub is_table: bool,
    content: RowContent,
    /// Of a table whose lines repeat their last columns for each fix. Each repeat is given as a row.
    repeat: Option<Repeat>,
    /// The cells that the present repeat lies after the first.
    shift: usize,
    separator: u8,
    lines_above: usize,
    reader: csv::Reader<std::io::Chain<std::io::Cursor<String>, TextReader>>,
    record: StringRecord,
}

/// How the first lines look under one separator.
struct Split {
    separator: u8,
    header: Option<usize>,
    /// Whether the header has titles that are known.
    is_titled: bool,
    first_row: usize,
    data_rows: Vec<usize>,
    width: usize,
    repeat: Option<Repeat>,
}

impl Rows {
    pub fn open(source: Source, content: RowContent) -> Result<Self, InputError> {
        let name = source.name.clone();
        let (mut text, mut lines) = (source.into_text(), Vec::new());
        while lines.len() < HEAD_LINES {
            let mut line = String::new();
            if !text
                .read_record(&mut line)
                .map_err(|error| InputError::unreadable(&name, &error).at_line(lines.len() + 1))?
            {
                break;
            }
            lines.push(line);
        }
        let present = SEPARATORS.into_iter().filter(|&mark| lines.iter().any(|line| line.contains(char::from(mark))));
        let mut splits: Vec<Split> = present.map(|separator| Split::new(&lines, separator, content)).collect();
        let most = splits.iter().map(|split| split.data_rows.len()).max().unwrap_or(0);
        // Prose has a line with three numbers here and there.
        let is_mostly_data = |split: &Split| {
            4 * split.data_rows.len() >= lines[split.first_row..].iter().filter(|line| !line.trim().is_empty()).count()
        };
        let fitting = splits
            .iter()
            .position(|split| 2 * split.data_rows.len() > most && is_mostly_data(split))
            .or_else(|| splits.iter().position(|split| split.is_titled));
        let split = match fitting.or((!splits.is_empty()).then_some(0)) {
            Some(index) => splits.swap_remove(index),
            None => Split::new(&lines, b',', content),
        };

        let mut titles = split
            .header
            .map_or(Vec::new(), |header| cells(lines[header].trim_start_matches(['#', '%']), split.separator));
        // R writes no title for its row names.
        let is_numbered = |row: &usize| {
            cells(&lines[*row], split.separator).first().and_then(|cell| cell.parse().ok())
                == Some(row + 1 - split.first_row)
        };
        if titles.len() + 1 == split.width && split.data_rows.len() > 1 && split.data_rows.iter().all(is_numbered) {
            titles.insert(0, String::new());
        }
        split.repeat.into_iter().for_each(|repeat| repeat.keep_first(&mut titles));
        let mut builder = ReaderBuilder::new();
        builder
            .delimiter(split.separator)
            .terminator(Terminator::Any(b'\n'))
            .has_headers(false)
            .flexible(true)
            .buffer_capacity(1 << 16);
        Ok(Self {
            name,
            titles,
            passed_over: split.data_rows.iter().filter(|&&row| row < split.first_row).count(),
            is_table: fitting.is_some(),
            content,
            repeat: split.repeat,
            shift: 0,
            separator: split.separator,
            lines_above: split.first_row,
            reader: builder
                .from_reader(std::io::Read::chain(std::io::Cursor::new(lines[split.first_row..].concat()), text)),
            record: StringRecord::new(),
        })
    }

    /// Moves on to the next row, and says whether there is one.
    #[inline]
    pub fn advance(&mut self) -> Result<bool, InputError> {
        if let Some(Repeat { start, period }) = self.repeat {
            self.shift += period;
            if self.record.len() > start + self.shift + 1 {
                return Ok(true);
            }
            self.shift = 0;
        }
        self.reader.get_mut().get_mut().1.start_record();
        let before = self.reader.position().line();
        let has_row = self.reader.read_record(&mut self.record).map_err(|error| match error.kind() {
            csv::ErrorKind::Io(error) => InputError::unreadable(&self.name, error),
            _ => InputError::damaged(&self.name, error),
        });
        let line = self.lines_above + before as usize;
        let has_row = has_row.map_err(|error| error.at_line(line))?;
        if self.reader.position().line() > before + 1 && self.is_unclosed() {
            let remedy = "Close it, or remove it";
            return Err(
                InputError::new(&self.name, "a quote opens here and swallows the rows below", remedy).at_line(line)
            );
        }
        if self.separator == b' ' {
            self.record =
                self.record.iter().flat_map(|cell| cell.split('\t')).filter(|cell| !cell.is_empty()).collect();
        }
        Ok(has_row)
    }

    fn is_unclosed(&self) -> bool {
        self.record.iter().any(|cell| {
            let mut inner_lines = cell.lines().skip(1);
            inner_lines.clone().count() as u64 > MAX_LINES_OF_A_ROW
                || inner_lines.any(|line| is_data(&cells(line, self.separator), self.content))
        })
    }

    /// Empty where the row is too short.
    #[inline]
    pub fn cell(&self, column: usize) -> &str {
        let column =
            if self.repeat.is_some_and(|repeat| column >= repeat.start) { column + self.shift } else { column };
        bare(self.record.get(column).unwrap_or_default())
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.repeat.map_or(self.record.len(), |_| self.titles.len())).map(|column| self.cell(column))
    }

    /// Where the present row ends.
    pub fn line(&self) -> usize {
        self.lines_above + self.reader.position().line() as usize - 1
    }
}

impl Split {
    fn new(lines: &[String], separator: u8, content: RowContent) -> Self {
        let rows: Vec<Vec<String>> = lines.iter().map(|line| cells(line, separator)).collect();
        let data_rows: Vec<usize> = (0..rows.len()).filter(|&row| is_data(&rows[row], content)).collect();
        let header = data_rows.first().and_then(|first| first.checked_sub(1)).filter(|_| content == RowContent::Fix);
        let data: Vec<&[String]> = data_rows.iter().map(|&row| &rows[row][..]).collect();
        if let Some(repeat) = header.and_then(|header| Repeat::find(&rows[header], &data)) {
            return Self {
                separator,
                header,
                is_titled: true,
                first_row: data_rows[0],
                data_rows,
                width: 0,
                repeat: Some(repeat),
            };
        }
        let widths = || data_rows.iter().map(|&row| rows[row].len());
        let width = widths().max_by_key(|&width| widths().filter(|&other| other == width).count()).unwrap_or(0);
        let first_data = data_rows.iter().copied().find(|&row| rows[row].len() == width);

        let above = 0..first_data.unwrap_or(rows.len());
        let known = |row: &usize| {
            let roles: Vec<Role> = rows[*row].iter().filter_map(|title| Some(titles::role(title)?.0)).collect();
            let has_place = roles.iter().any(|role| !matches!(role, Role::Time | Role::Vehicle | Role::Id));
            // Decimal commas make each row of places wider than its header, which must still be found to say so.
            let is_just_above = content == RowContent::Place && Some(row + 1) == first_data;
            if has_place && (rows[*row].len() + 1 >= width || is_just_above) { roles.len() } else { 0 }
        };
        let titled = above.clone().filter(|row| known(row) >= 2).max_by_key(known);
        let is_words = |row: &usize| {
            let mut kinds = rows[*row].iter().map(|cell| Kind::of(cell));
            rows[*row].len() + 1 >= width
                && kinds.clone().filter(|&kind| kind == Kind::Text).count() >= 2
                && kinds.all(|kind| matches!(kind, Kind::Text | Kind::Empty))
        };
        let header = titled.or_else(|| {
            if first_data.is_some() { above.rev().find(is_words) } else { above.into_iter().find(is_words) }
        });
        // Without a header, the first rows may be as wide as the rest and only lack a position.
        let has_time = |row: &usize| {
            rows[*row].len() == width
                && rows[*row].iter().filter(|cell| !matches!(Kind::of(cell), Kind::Text | Kind::Empty)).count() >= 2
        };
        let first_row =
            header.map(|header| header + 1).or_else(|| (0..rows.len()).find(has_time)).or(first_data).unwrap_or(0);
        Self { separator, header, is_titled: titled.is_some(), first_row, data_rows, width, repeat: None }
    }
}

fn is_data(row: &[String], content: RowContent) -> bool {
    let worth = |cell: &String| match Kind::of(cell) {
        Kind::Point | Kind::List => [2, 2],
        Kind::Text if is_wkt(cell) => [2, 2],
        Kind::Number => [1, 1],
        Kind::Stamp | Kind::Clock => [0, 1],
        Kind::Date | Kind::Empty | Kind::Text => [0, 0],
    };
    let [place, all] =
        row.iter().take(200).map(worth).fold([0, 0], |sum, worth| [sum[0] + worth[0], sum[1] + worth[1]]);
    place >= 2 && (all >= 3 || content == RowContent::Place)
}

fn cells(line: &str, separator: u8) -> Vec<String> {
    let line = line.trim_end_matches('\n');
    let is_kept = |cell: &&str| separator != b' ' || !cell.is_empty();
    if !line.contains('"') {
        return line.split(char::from(separator)).filter(is_kept).map(|cell| bare(cell).to_owned()).collect();
    }
    let mut reader = ReaderBuilder::new().delimiter(separator).has_headers(false).from_reader(line.as_bytes());
    let record = reader.records().next().and_then(Result::ok).unwrap_or_default();
    record.iter().filter(is_kept).map(|cell| bare(cell).to_owned()).collect()
}
