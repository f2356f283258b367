//! The manual's glossary, which the help and the tooltips show.

pub(super) const TEXT: &str = include_str!("../../../docs/glossary.md");

/// Streetlink's word, the field's, and their meaning.
pub(super) type Row = [&'static str; 3];

/// One table of the glossary.
pub(super) struct Topic {
    pub(super) title: &'static str,
    pub(super) rows: Vec<Row>,
}

/// With the rows that hold `search`, in any case of letters.
pub(super) fn topics(search: &str) -> Vec<Topic> {
    let search = search.trim().to_lowercase();
    let row =
        |line: &'static str| Row::try_from(line.trim_matches('|').split('|').map(str::trim).collect::<Vec<_>>()).ok();
    let topic = |section: &'static str| {
        // A table starts with its header and a rule.
        let rows = section.lines().filter(|line| line.starts_with('|')).skip(2).filter_map(row);
        let rows: Vec<Row> = rows.filter(|row| row.iter().any(|cell| cell.to_lowercase().contains(&search))).collect();
        Some(Topic { title: section.lines().next()?, rows }).filter(|topic| !topic.rows.is_empty())
    };
    TEXT.split("\n## ").skip(1).filter_map(topic).collect()
}
