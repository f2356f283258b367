//! Turns the sheets of an Excel workbook (xlsx) into text with tabs, so that every reader of tables takes them.

use std::io::{Read, Seek};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxError};

use super::InputError;
use super::archive::Archive;
use super::limits::{MAX_COLUMNS, MAX_HELD_BYTES};

/// Excel has no more.
const MAX_ROWS: u32 = 1 << 20;

/// The name and the text of each visible sheet that has cells. A row keeps its number as a line.
pub(crate) fn sheets<R: Read + Seek>(archive: Archive<R>) -> Result<Vec<(String, String)>, InputError> {
    let name = archive.name.clone();
    let reader = archive.into_checked()?;
    match InputError::catching(&name, || read(reader))? {
        Ok(Some(sheets)) if sheets.is_empty() => {
            Err(InputError::new(name, "the workbook has no cells", "Save it again"))
        }
        Ok(Some(sheets)) => Ok(sheets),
        Ok(None) => Err(InputError::new(
            name,
            format!("the workbook holds more than {} MB", MAX_HELD_BYTES >> 20),
            "Save its sheet as CSV",
        )),
        Err(error) => Err(InputError::damaged(name, InputError::excerpt(&error.to_string()))),
    }
}

/// `None` if they are too large.
fn read<R: Read + Seek>(reader: R) -> Result<Option<Vec<(String, String)>>, XlsxError> {
    let (mut workbook, mut sheets, mut bytes) = (Xlsx::new(reader)?, Vec::new(), 0);
    for sheet in workbook.sheets_metadata().to_vec() {
        if sheet.typ != SheetType::WorkSheet || sheet.visible != SheetVisible::Visible {
            continue;
        }
        let (mut cells, mut text, mut at) = (workbook.worksheet_cells_reader(&sheet.name)?, String::new(), (0, 0));
        while let Some(cell) = cells.next_cell()? {
            let (value, (row, column)) = (text_of(cell.get_value()), cell.get_position());
            if value.is_empty() || (row, column) < at || row >= MAX_ROWS || column as usize >= MAX_COLUMNS {
                continue;
            }
            text += &"\n".repeat((row - at.0) as usize);
            text += &"\t".repeat((column - if row == at.0 { at.1 } else { 0 }) as usize);
            text += &if value.contains('"') { format!("\"{}\"", value.replace('"', "\"\"")) } else { value };
            at = (row, column);
            if (bytes + text.len()) as u64 > MAX_HELD_BYTES {
                return Ok(None);
            }
        }
        bytes += text.len();
        sheets.extend((!text.is_empty()).then(|| (sheet.name, filled_out(&text))));
    }
    Ok(Some(sheets))
}

/// A sheet leaves out the empty cells at the end of a row, and a table's rows are told by their width.
fn filled_out(text: &str) -> String {
    let tabs = |line: &str| line.matches('\t').count();
    let most = text.lines().take(100).map(tabs).max().unwrap_or(0);
    let missing = |(line, index): (&str, usize)| if index < 100 { most.saturating_sub(tabs(line)) } else { 0 };
    text.lines().zip(0..).map(|line| format!("{}{}\n", line.0, "\t".repeat(missing(line)))).collect()
}

fn text_of(value: &DataRef<'_>) -> String {
    let in_one_line = |text: &str| text.replace(['\t', '\n', '\r'], " ");
    match value {
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::Bool(is_true) => is_true.to_string(),
        DataRef::SharedString(text) => in_one_line(text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => in_one_line(text),
        DataRef::DateTime(moment) if (0.0..1e6).contains(&moment.as_f64()) => {
            let (year, month, day, hour, minute, second, milli) = moment.to_ymd_hms_milli();
            let date = if moment.as_f64() < 1.0 { String::new() } else { format!("{year:04}-{month:02}-{day:02} ") };
            format!("{date}{hour:02}:{minute:02}:{second:02}.{milli:03}")
        }
        DataRef::DateTime(_) | DataRef::Error(_) => "#N/A".to_owned(),
        DataRef::Empty => String::new(),
    }
}
