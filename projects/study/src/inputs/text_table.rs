//! A small table with a header, as spreadsheets save it.

use csv::StringRecord;
use streetlink_mapdata::InputError;

pub(crate) struct TextTable {
    /// In lower case, with `_` for a space.
    pub(crate) titles: Vec<String>,
    pub(crate) header_line: usize,
    /// Those that are not empty, each with its line.
    pub(crate) rows: Vec<(usize, StringRecord)>,
}

impl TextTable {
    /// `name` is that of the file, and `header_remedy` says how it should start.
    pub(crate) fn parse(
        name: &str,
        text: &str,
        is_header: fn(&str) -> bool,
        header_remedy: &str,
    ) -> Result<Self, InputError> {
        // Spreadsheets put titles above the header.
        let skipped = text.lines().position(is_header);
        let skipped =
            skipped.ok_or_else(|| InputError::new(name, "the table has no header", header_remedy).at_line(1))?;
        let table = text.splitn(skipped + 1, '\n').last().unwrap_or_default();
        let separator =
            table.bytes().take_while(|&byte| byte != b'\n').find(|byte| b",;\t|".contains(byte)).unwrap_or(b',');
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(separator)
            .flexible(true)
            .trim(csv::Trim::All)
            .from_reader(table.as_bytes());

        let damaged = |error| InputError::damaged(name, error);
        let titles: Vec<String> = reader.headers().map_err(damaged)?.iter().map(title).collect();
        let mut rows = Vec::new();
        for record in reader.records() {
            let record = record.map_err(damaged)?;
            // A record's position is where the last one ended, before any blank lines.
            let blank_lines = |byte: u64| {
                let ends = table.bytes().skip(byte as usize).take_while(|byte| b"\r\n".contains(byte));
                ends.filter(|&byte| byte == b'\n').count()
            };
            let line = skipped
                + record.position().map_or(0, |position| position.line() as usize + blank_lines(position.byte()));
            if record.iter().skip(titles.len()).any(|cell| !cell.is_empty()) {
                let remedy = "Write decimals with a point, as 0.25, and put a text that has a comma in \"quotes\"";
                return Err(InputError::new(name, "the row has more cells than the header", remedy).at_line(line));
            }
            rows.extend(record.iter().any(|cell| !cell.is_empty()).then_some((line, record)));
        }
        Ok(Self { titles, header_line: skipped + 1, rows })
    }

    pub(crate) fn column(&self, titles: &[&str]) -> Option<usize> {
        titles.iter().find_map(|wanted| self.titles.iter().position(|title| title == wanted))
    }
}

pub(crate) fn title(cell: &str) -> String {
    cell.trim().trim_matches('"').to_lowercase().replace(' ', "_")
}
