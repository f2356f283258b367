//! The alternatives of a run as the window shows them, which is worked out once and not in each frame.

use streetlink_report::alternatives;
use streetlink_report::curves::Chart;
use streetlink_report::tables::Table;
use streetlink_study::results::{Measure, Row};
use streetlink_study::{Results, SafetyService};

pub(super) struct Decision {
    pub(super) recommendation: [String; 3],
    pub(super) tables: Vec<Table>,
    /// The first of them again, with the 95% intervals.
    pub(super) intervals: Table,
    pub(super) chart: Option<Chart>,
    pub(super) notes: Vec<String>,
    pub(super) rows: Vec<DecisionRow>,
    /// Whether the shares of the streets are their coverage, and not the time that they are up.
    pub(super) is_of_coverage: bool,
    /// The row that the map shows first.
    pub(super) recommended: usize,
}

pub(super) struct DecisionRow {
    pub(super) name: String,
    /// Among the alternatives of the results. `None` is the study itself.
    index: Option<usize>,
    pub(super) street_shares: Vec<Option<f32>>,
}

impl Decision {
    /// `None` without alternatives.
    pub(super) fn of(results: &Results) -> Option<Self> {
        let comparison = results.comparison()?;
        let row = |row: &Row<'_>| DecisionRow {
            name: alternatives::name(row).to_owned(),
            index: results.alternatives.iter().position(|own| std::ptr::eq(own, row.results)),
            street_shares: alternatives::street_shares(&comparison, row)
                .into_iter()
                .map(|share| Some(share? as f32))
                .collect(),
        };
        let meanings = comparison
            .measures()
            .into_iter()
            .map(|own| format!("{}: {}.", alternatives::title(own), alternatives::meaning(own, results)));
        let parts = parts_of(alternatives::table(&comparison, false));
        Some(Self {
            recommendation: alternatives::recommendation(&comparison),
            tables: parts.into_iter().chain(alternatives::steps(&comparison)).collect(),
            intervals: parts_of(alternatives::table(&comparison, true)).swap_remove(0),
            chart: alternatives::chart(&comparison),
            notes: alternatives::sites_note(&comparison)
                .into_iter()
                .chain(meanings)
                .chain([alternatives::RULE.to_owned()])
                .collect(),
            rows: comparison.rows.iter().map(row).collect(),
            is_of_coverage: comparison.measure == Measure::Coverage,
            recommended: alternatives::telling_pair(&comparison)[1],
        })
    }
}

/// The panel is too narrow for the table of a page, so the services get one of their own.
fn parts_of(mut table: Table) -> Vec<Table> {
    let first =
        table.columns.iter().position(|title| SafetyService::ALL.iter().any(|service| service.title() == title));
    let Some(first) = first else { return vec![table] };
    let mut services = table.clone();
    services.columns.splice(..first, ["Places that pass".to_owned()]);
    services.rows.iter_mut().for_each(|row| _ = row.cells.drain(..first - 1));
    table.columns.truncate(first);
    table.rows.iter_mut().for_each(|row| row.cells.truncate(first - 1));
    vec![table, services]
}

impl DecisionRow {
    /// Of the results that the decision is of.
    pub(super) fn results<'a>(&self, whole: &'a Results) -> &'a Results {
        self.index.and_then(|index| whole.alternatives.get(index)).unwrap_or(whole)
    }
}
