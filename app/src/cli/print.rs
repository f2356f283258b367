//! Output on the terminal. Results go to stdout, and warnings to stderr.

use std::io::{self, Write};

use comfy_table::{CellAlignment, presets};
use streetlink_report::tables::Table;

pub(super) fn line(text: impl std::fmt::Display) -> io::Result<()> {
    writeln!(io::stdout(), "{text}")
}

pub(super) fn json(value: &impl serde::Serialize) -> io::Result<()> {
    line(serde_json::to_string_pretty(value)?)
}

pub(super) fn warnings<'a>(warnings: impl IntoIterator<Item = &'a String>) {
    for warning in warnings {
        eprintln!("warning: {warning}");
    }
}

/// Labels and their values, one pair on a line.
pub(super) fn facts(title: &str, facts: &[(&str, String)]) -> io::Result<()> {
    line(listed(title, facts))
}

/// As [`facts`], for what is no result.
pub(super) fn aside(title: &str, facts: &[(&str, String)]) {
    eprintln!("{}", listed(title, facts));
}

fn listed(title: &str, facts: &[(&str, String)]) -> String {
    facts.iter().fold(title.to_owned(), |text, (label, value)| format!("{text}\n  {label:<16}{value}"))
}

/// Tables with the same columns, one under the other and aligned.
pub(super) fn tables(tables: &[Table]) -> io::Result<()> {
    let mut layout = comfy_table::Table::new();
    layout.load_style(presets::NOTHING);
    for table in tables {
        layout.add_row([""]).add_row(&table.columns);
        for row in &table.rows {
            layout.add_row([format!("  {}", row.label)].iter().chain(&row.cells));
        }
    }
    for (index, column) in layout.column_iter_mut().enumerate() {
        column.set_padding((if index == 0 { 0 } else { 3 }, 0));
        column.set_cell_alignment(if index == 0 { CellAlignment::Left } else { CellAlignment::Right });
    }
    if tables.is_empty() { Ok(()) } else { line(layout.trim_fmt()) }
}
