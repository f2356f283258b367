//! The first rows of a table, which its layout is judged from.

use super::cells::{self, Kind};
use super::rows::Rows;
use super::titles::{self, Role};
use crate::{InputError, Remedy};

const MAX_ROWS: usize = 20_000;
const MAX_BYTES: usize = 4 << 20;
/// Later columns are not looked at.
const MAX_COLUMNS: usize = 200;
/// A column's kind is judged from about so many of the rows.
const JUDGED_ROWS: usize = 200;

pub struct Sample {
    pub name: String,
    /// One for each column, and empty where it has none.
    pub titles: Vec<String>,
    /// All as wide as the titles.
    pub rows: Vec<Vec<String>>,
    /// The commonest of each column that is not empty.
    pub kinds: Vec<Kind>,
}

impl Sample {
    pub fn of(rows: &mut Rows) -> Result<Self, InputError> {
        // An empty step of FCD has only its time.
        Self::of_rows_with(2, rows)
    }

    /// Of the rows that have at least so many cells filled.
    pub fn of_rows_with(least_cells: usize, rows: &mut Rows) -> Result<Self, InputError> {
        let (mut kept, mut bytes): (Vec<Vec<String>>, _) = (Vec::new(), 0);
        while kept.len() < MAX_ROWS && bytes < MAX_BYTES && rows.advance()? {
            if rows.cells().filter(|cell| !cell.is_empty()).count() >= least_cells {
                bytes += rows.cells().map(|cell| cell.len() + 1).sum::<usize>();
                kept.push(rows.cells().take(MAX_COLUMNS).map(str::to_owned).collect());
            }
        }
        let mut titles = rows.titles.clone();
        let width = kept.iter().map(Vec::len).fold(titles.len(), usize::max).min(MAX_COLUMNS);
        kept.iter_mut().chain([&mut titles]).for_each(|row| row.resize(width, String::new()));
        let mut sample = Self { name: rows.name.clone(), titles, rows: kept, kinds: Vec::new() };
        sample.kinds = (0..width).map(|column| sample.commonest_kind(column)).collect();
        Ok(sample)
    }

    fn commonest_kind(&self, column: usize) -> Kind {
        let kinds: Vec<Kind> = self.cells(column).map(Kind::of).collect();
        let count = |kind: &Kind| kinds.iter().filter(|other| *other == kind).count();
        kinds.iter().copied().max_by_key(count).unwrap_or(Kind::Empty)
    }

    /// Some cells from all over the sample, none of them empty.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = &str> {
        let filled = || self.rows.iter().map(move |row| row[column].as_str()).filter(|cell| !cells::is_empty(cell));
        filled().step_by(filled().count().div_ceil(JUDGED_ROWS).max(1))
    }

    pub fn numbers(&self, column: usize) -> Vec<f64> {
        self.cells(column).filter_map(|cell| cells::decimal(cell).or_else(|| cells::coordinate(cell))).collect()
    }

    /// Whether there is such a column, and it holds these words and nothing else.
    pub fn holds_only(&self, column: usize, words: &[&str]) -> bool {
        self.kinds.get(column) == Some(&Kind::Text)
            && self.cells(column).all(|cell| words.iter().any(|word| cell.eq_ignore_ascii_case(word)))
    }

    pub fn distinct(&self, column: usize) -> usize {
        self.rows.iter().map(|row| &row[column]).collect::<rustc_hash::FxHashSet<_>>().len()
    }

    pub fn of_kind(&self, kind: Kind) -> impl Iterator<Item = usize> {
        (0..self.kinds.len()).filter(move |&column| self.kinds[column] == kind)
    }

    /// The columns whose titles have this role, the likeliest first.
    pub fn titled(&self, wanted: Role) -> Vec<usize> {
        let rank = |column: usize| {
            titles::role(&self.titles[column]).filter(|(role, _)| *role == wanted).map(|(_, rank)| (rank, column))
        };
        let mut ranked: Vec<(usize, usize)> = (0..self.titles.len()).filter_map(rank).collect();
        ranked.sort_unstable();
        ranked.into_iter().map(|(_, column)| column).collect()
    }

    /// What `columns` calls it: its title if that is its alone, or else its number.
    pub fn label(&self, column: usize) -> String {
        let title = &self.titles[column];
        let is_unique = self.titles.iter().filter(|other| other.eq_ignore_ascii_case(title)).count() == 1;
        let is_usable = is_unique && !title.is_empty() && title.parse::<usize>().is_err() && title != "none";
        if is_usable { title.clone() } else { (column + 1).to_string() }
    }

    /// The column that a study names.
    pub fn named(&self, word: Option<&str>) -> Result<Option<usize>, InputError> {
        let Some(word) = word else { return Ok(None) };
        let by_number = word
            .parse::<usize>()
            .ok()
            .filter(|number| (1..=self.titles.len()).contains(number))
            .map(|number| number - 1);
        let by_words =
            || self.titles.iter().position(|title| !title.is_empty() && titles::words(title) == titles::words(word));
        let column = by_number
            .or_else(|| self.titles.iter().position(|title| title.eq_ignore_ascii_case(word)))
            .or_else(by_words);
        column.map(Some).ok_or_else(|| {
            let problem = format!("the table has no column `{}`", InputError::excerpt(word));
            InputError::new(&self.name, problem, format!("Name one; the columns are {}", self.column_list()))
        })
    }

    /// An error whose remedy lists the columns.
    pub fn fault(&self, problem: &str, remedy: Remedy) -> InputError {
        InputError::new(&self.name, problem, remedy.with(self.column_list()))
    }

    /// Each with an example of its cells.
    fn column_list(&self) -> String {
        let describe = |column: usize| {
            let example =
                self.cells(column).next().map(|cell| format!(" ({})", cell.chars().take(24).collect::<String>()));
            format!("{}{}", InputError::excerpt(&self.label(column)), example.unwrap_or_default())
        };
        let columns: Vec<String> = (0..self.titles.len().min(16)).map(describe).collect();
        columns.join(", ")
    }
}
