//! A published claim, our figures for it, and the verdict.
//!
//! A claim *agrees* only if the whole 95% interval of each tested figure lies where the claim puts it. So a wider interval can only make
//! that harder, and figures that are all equal show no order. It is *near* if every mean lies within wider bounds, and else it
//! *differs*.

use std::fmt;

use serde::Serialize;

use crate::Estimate;

/// A published value agrees within this share of itself, and is near within the second.
const VALUE_TOLERANCES: [f64; 2] = [0.1, 0.25];
/// The same for a share of the packets, in percentage points over 100.
const SHARE_TOLERANCES: [f64; 2] = [0.02, 0.05];

/// The best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    Agrees,
    Near,
    Differs,
}

impl Verdict {
    pub fn word(self) -> &'static str {
        match self {
            Self::Agrees => "agrees",
            Self::Near => "near",
            Self::Differs => "differs",
        }
    }
}

#[derive(Serialize)]
pub struct Claim {
    pub published: &'static str,
    /// Those that are tested, and then any that help to read them.
    pub ours: Vec<Figure>,
    /// What the tested figures must show.
    pub test: &'static str,
    /// Only for [`Verdict::Agrees`].
    pub agrees: bool,
    pub verdict: Verdict,
    /// The tested figure that decides the verdict, as text.
    pub decisive: String,
}

#[derive(Clone, Serialize)]
pub struct Figure {
    pub label: String,
    #[serde(flatten)]
    pub value: Estimate,
    /// Whether it lies from 0 to 1 by its nature.
    #[serde(skip)]
    pub is_share: bool,
}

/// Where a claim puts a figure.
#[derive(Clone, Copy)]
pub(super) enum Test {
    /// A paired difference is above 0. It is near if only its mean is.
    Positive,
    /// Within a tenth of a value, or near within a quarter.
    About(f64),
    /// A share within two points of a value, or near within five.
    AboutShare(f64),
    /// A share of at least this. It is near if it loses at most twice as much as that allows.
    AtLeast(f64),
    /// It is near up to twice this.
    AtMost(f64),
    /// It agrees within the first span, and is near within the second.
    Within([f64; 2], [f64; 2]),
}

impl Test {
    /// The spans for agreeing and for being near.
    fn spans(self) -> [[f64; 2]; 2] {
        match self {
            Self::Positive => [[1e-12, f64::INFINITY]; 2],
            Self::About(value) => VALUE_TOLERANCES.map(|share| [value * (1.0 - share), value * (1.0 + share)]),
            Self::AboutShare(value) => SHARE_TOLERANCES.map(|points| [value - points, value + points]),
            Self::AtLeast(least) => [least, 2.0 * least - 1.0].map(|least| [least, f64::INFINITY]),
            Self::AtMost(most) => [most, 2.0 * most].map(|most| [f64::NEG_INFINITY, most]),
            Self::Within(agrees, near) => [agrees, near],
        }
    }

    fn words(self) -> String {
        let [agrees, near] = self.spans().map(|span| match span.map(|end| (1e4 * end).round() / 1e4) {
            _ if matches!(self, Self::Positive) => "above 0".to_owned(),
            [least, f64::INFINITY] => format!("at or above {least}"),
            [f64::NEG_INFINITY, most] => format!("at or below {most}"),
            [least, most] => format!("from {least} to {most}"),
        });
        format!("agrees if each interval lies {agrees}; near if each mean lies {near}")
    }

    /// With how far the figure's interval sticks out of the span for agreeing, by which figures of one verdict are ranked.
    fn judge(self, figure: &Figure) -> (Verdict, f64) {
        let ([agrees, near], [low, high]) = (self.spans(), figure.ends());
        let excess = (agrees[0] - low).max(high - agrees[1]);
        let verdict = match figure.value.mean {
            Some(_) if excess <= 0.0 => Verdict::Agrees,
            Some(mean) if (near[0]..=near[1]).contains(&mean) => Verdict::Near,
            _ => Verdict::Differs,
        };
        (verdict, excess)
    }
}

impl Figure {
    pub(super) fn new(label: impl Into<String>, value: Estimate) -> Self {
        Self { label: label.into(), value, is_share: false }
    }

    pub(super) fn share(label: impl Into<String>, value: Estimate) -> Self {
        Self { is_share: true, ..Self::new(label, value) }
    }

    /// One that is no mean, such as a greatest count.
    pub(super) fn exact(label: impl Into<String>, value: f64) -> Self {
        Self::new(label, Estimate { mean: Some(value), ci95: Some(0.0) })
    }

    /// Of its interval. One seed gives none, and so bounds nothing.
    fn ends(&self) -> [f64; 2] {
        let (mean, ci95) = (self.value.mean.unwrap_or(f64::NAN), self.value.ci95.unwrap_or(f64::INFINITY));
        [mean - ci95, mean + ci95].map(|end| if self.is_share { end.clamp(0.0, 1.0) } else { end })
    }
}

impl fmt::Display for Figure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(mean) = self.value.mean else { return write!(formatter, "{}: none", self.label) };
        let decimals = match mean.abs() {
            100.0.. => 0,
            2.0.. => 2,
            _ if self.is_share && mean > 0.99 => 4,
            _ => 3,
        };
        write!(formatter, "{}: ", self.label)?;
        match (self.value.ci95.filter(|ci95| *ci95 > 0.0), self.ends()) {
            (None, _) => write!(formatter, "{}", (1e4 * mean).round() / 1e4),
            (Some(ci95), ends) if ends == [mean - ci95, mean + ci95] => {
                write!(formatter, "{mean:.decimals$} ± {ci95:.decimals$}")
            }
            (Some(_), [low, high]) => write!(formatter, "{mean:.decimals$} ({low:.decimals$} to {high:.decimals$})"),
        }
    }
}

impl Claim {
    /// The worst of the figures decides.
    pub(super) fn new(published: &'static str, test: Test, tested: impl IntoIterator<Item = Figure>) -> Self {
        let ours: Vec<Figure> = tested.into_iter().collect();
        let judged = ours.iter().map(|figure| (test.judge(figure), figure));
        let worst = judged.max_by(|(one, _), (other, _)| one.0.cmp(&other.0).then(one.1.total_cmp(&other.1)));
        let (verdict, decisive) =
            worst.map_or((Verdict::Differs, String::new()), |((verdict, _), figure)| (verdict, figure.to_string()));
        // The released type holds the test as a static text. There are a few dozen claims.
        Self { published, ours, test: test.words().leak(), agrees: verdict == Verdict::Agrees, verdict, decisive }
    }

    /// Adds figures that are not tested.
    pub(super) fn beside(mut self, figures: impl IntoIterator<Item = Figure>) -> Self {
        let untested = |figure: Figure| Figure { label: format!("not tested: {}", figure.label), ..figure };
        self.ours.extend(figures.into_iter().map(untested));
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn verdict(test: Test, figures: &[(f64, f64)]) -> Verdict {
        let figure = |&(mean, ci95): &(f64, f64)| Figure::new("", Estimate { mean: Some(mean), ci95: Some(ci95) });
        Claim::new("", test, figures.iter().map(figure)).verdict
    }

    #[test]
    fn wider_interval_never_gives_a_better_verdict() {
        let tests = [Test::Positive, Test::About(0.5), Test::AboutShare(0.5), Test::AtLeast(0.8), Test::AtMost(0.3)];
        for (test, step) in tests.into_iter().flat_map(|test| (-5..105).map(move |step| (test, step))) {
            let verdicts = [0.0, 0.01, 0.03, 0.3, 3.0].map(|ci95| verdict(test, &[(0.01 * f64::from(step), ci95)]));
            assert!(verdicts.is_sorted() && verdicts[4] != Verdict::Agrees);
        }
    }

    #[test]
    fn equal_figures_show_no_order_and_missing_ones_show_nothing() {
        assert_eq!(verdict(Test::Positive, &[(0.0, 0.0)]), Verdict::Differs);
        assert_eq!(verdict(Test::AtMost(1.0), &[]), Verdict::Differs);
        assert_eq!(Claim::new("", Test::AtMost(1.0), [Figure::new("", Estimate::default())]).verdict, Verdict::Differs);
    }

    #[test]
    fn worst_figure_decides() {
        let at_least = |figures: &[(f64, f64)]| verdict(Test::AtLeast(0.99), figures);
        assert_eq!(at_least(&[(0.999, 0.001), (0.995, 0.004)]), Verdict::Agrees);
        assert_eq!(at_least(&[(0.999, 0.001), (0.985, 0.001)]), Verdict::Near);
        assert_eq!(at_least(&[(0.97, 0.05), (0.999, 0.001)]), Verdict::Differs);
    }

    #[test]
    fn interval_of_a_share_is_printed_within_0_and_1() {
        let figure = Figure::share("delivery", Estimate { mean: Some(0.98), ci95: Some(0.05) });
        assert_eq!(figure.to_string(), "delivery: 0.980 (0.930 to 1.000)");
    }
}
