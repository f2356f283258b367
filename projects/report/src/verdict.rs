//! What a paired difference between two shares shows, in the words that all tables and sentences use.

use streetlink_study::{Change, Estimate};

/// A difference of fewer percentage points seldom matters to a decision.
const SMALL: f64 = 0.02;

/// Explains the words of a [`Verdict`]. It is a macro so that constants can hold it.
macro_rules! note {
    () => {
        "A small difference is under two points. A borderline one would be significant alone, but is not among so many comparisons."
    };
}
pub(crate) use note;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Significant,
    /// It is significant, and under two points.
    Small,
    /// Its own interval misses 0, but it fails the test that allows for the number of comparisons.
    Borderline,
    /// Its whole interval lies within two points of 0.
    Level,
    /// Its interval leaves open both that there is none and that there is one that matters.
    Untold,
}

impl Verdict {
    pub(crate) fn of(difference: Estimate, is_significant: bool) -> Self {
        let Some((size, ci95)) = difference.mean.map(f64::abs).zip(difference.ci95) else { return Self::Untold };
        match is_significant {
            true if size < SMALL => Self::Small,
            true => Self::Significant,
            false if size > ci95 => Self::Borderline,
            false if size + ci95 < SMALL => Self::Level,
            false => Self::Untold,
        }
    }

    pub(crate) fn of_change(change: &Change) -> Self {
        Self::of(change.gain, change.significant)
    }

    /// For a column that asks whether it is significant.
    pub(crate) fn words(self) -> &'static str {
        match self {
            Self::Significant => "yes",
            Self::Small => "yes, but small",
            Self::Borderline => "borderline",
            Self::Level => "no: within two points",
            Self::Untold => "too few runs to tell",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_narrow_interval_shows_that_there_is_no_difference() {
        let words =
            |mean, ci95, is_significant| Verdict::of(Estimate { mean: Some(mean), ci95 }, is_significant).words();
        assert_eq!([words(0.05, Some(0.01), true), words(-0.015, Some(0.01), true)], ["yes", "yes, but small"]);
        assert_eq!(
            [words(0.05, Some(0.04), false), words(0.002, Some(0.01), false)],
            ["borderline", "no: within two points"]
        );
        assert_eq!([words(0.002, Some(0.3), false), words(0.0, None, false)], ["too few runs to tell"; 2]);
    }
}
