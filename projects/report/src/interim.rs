//! The table of a study that is still running.

use streetlink_study::Estimate;
use streetlink_study::results::Interim;

use crate::format::{self, MISSING};
use crate::tables::Table;

type Column = (&'static str, fn(&Interim) -> Estimate);

/// With a row for each figure of the one run, or for each of several runs. `None` until a seed has finished.
pub fn table(runs: &[Interim]) -> Option<Table> {
    let seeds = |run: &Interim| format!("{} of {}", run.seeds[0], run.seeds[1]);
    if let [run] = runs {
        let mut table = Table::headed(&[&format!("After {} seeds", seeds(run)), "So far, %"]);
        let own = [("Streets connected".to_owned(), run.reliability), ("Coverage".to_owned(), run.coverage)];
        let delivered = run.delivery_ratios.iter().map(|(label, share)| (format!("Delivered by {label}"), *share));
        for (label, share) in own.into_iter().chain(delivered).filter(|(_, share)| share.mean.is_some()) {
            table.add(label, "", [format::share(share)]);
        }
        return table.unless_empty();
    }
    let best = |run: &Interim| {
        let shares = run.delivery_ratios.iter().map(|(_, share)| *share);
        shares.reduce(|best, other| if other.mean > best.mean { other } else { best }).unwrap_or_default()
    };
    let all: [Column; 3] = [
        ("Streets connected, %", |run| run.reliability),
        ("Coverage, %", |run| run.coverage),
        ("Best delivery, %", best),
    ];
    let columns: Vec<_> = all.into_iter().filter(|(_, of)| runs.iter().any(|run| of(run).mean.is_some())).collect();
    let mut table = Table::headed(&["So far", "Seeds"]);
    table.columns.extend(columns.iter().map(|(title, _)| (*title).to_owned()));
    for run in runs {
        let text = |share: Estimate| share.mean.map_or(MISSING.to_owned(), |mean| format::number(100.0 * mean, 0));
        table.add(&run.name, "", [seeds(run)].into_iter().chain(columns.iter().map(|(_, of)| text(of(run)))));
    }
    table.unless_empty()
}
