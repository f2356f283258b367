//! Published experiments, repeated. Each claim comes with our figures and the test that decides whether they agree.

mod cbf;
mod cities;
mod duplicates;
mod highway;
mod planes;

use std::fmt;

use serde::Serialize;

use crate::{Estimate, Inputs, Margins, Progress, Results, Study};

#[derive(Clone, Copy)]
pub struct Experiment {
    pub name: &'static str,
    source: &'static str,
    claims: fn(&ExperimentRunner<'_>) -> Option<Vec<Claim>>,
}

pub const EXPERIMENTS: [Experiment; 11] = [
    Experiment { name: "cbf-duplicates", source: "Füßler et al. 2003, §4.1", claims: duplicates::claims },
    Experiment { name: "cbf-mobility", source: "Füßler et al. 2003, §5", claims: cbf::mobility },
    Experiment { name: "highway-fading", source: "Füßler 2007, §4.3.3", claims: highway::fading },
    Experiment { name: "gpcr-city", source: "Füßler 2007, §4.4.4", claims: cities::gpcr },
    Experiment { name: "river-grid", source: "Bernsen 2011, §3.5", claims: cities::river },
    Experiment { name: "mirp-city", source: "the MIRP thesis, §6", claims: cities::mirp },
    Experiment { name: "highway-partitions", source: "Füßler 2007, §4.3.1", claims: highway::partitions },
    Experiment { name: "highway-anticipation", source: "Füßler 2007, §4.3.3", claims: highway::anticipation },
    Experiment { name: "highway-dsr", source: "Füßler 2007, §4.3.2", claims: highway::dsr },
    Experiment { name: "cbdv-voids", source: "Füßler 2007, §3.4.4", claims: planes::cbdv },
    Experiment { name: "vsr-aodv", source: "Martin 2005, §6", claims: planes::vsr },
];

#[derive(Serialize)]
pub struct Reproduction {
    pub name: &'static str,
    pub source: &'static str,
    pub claims: Vec<Claim>,
}

#[derive(Serialize)]
pub struct Claim {
    pub published: &'static str,
    pub ours: Vec<Figure>,
    /// What our figures must show to agree.
    pub test: &'static str,
    pub agrees: bool,
}

#[derive(Clone, Serialize)]
pub struct Figure {
    pub label: String,
    #[serde(flatten)]
    pub value: Estimate,
}

impl Experiment {
    /// `None` if cancelled.
    pub fn run(&self, progress: &Progress) -> Option<Reproduction> {
        Some(Reproduction {
            name: self.name,
            source: self.source,
            claims: (self.claims)(&ExperimentRunner { name: self.name, progress })?,
        })
    }
}

/// Runs variants of an experiment's bundled study.
struct ExperimentRunner<'a> {
    name: &'static str,
    progress: &'a Progress,
}

impl ExperimentRunner<'_> {
    fn run(&self, change: impl FnOnce(&mut Study)) -> Option<Results> {
        let mut study = Study { sensitivity: Margins::NONE, ..Study::bundled(self.name)?.ok()? };
        change(&mut study);
        crate::run(&Inputs::load(study, self.name).ok()?, None, self.progress)
    }
}

impl Figure {
    fn new(label: impl Into<String>, value: Estimate) -> Self {
        Self { label: label.into(), value }
    }

    /// A figure that does not exist is not a number, and so passes no test.
    fn mean(&self) -> f64 {
        self.value.mean.unwrap_or(f64::NAN)
    }

    fn low(&self) -> f64 {
        self.mean() - self.value.ci95.unwrap_or(0.0)
    }

    fn high(&self) -> f64 {
        self.mean() + self.value.ci95.unwrap_or(0.0)
    }

    /// Whether its interval reaches into a range.
    fn meets(&self, low: f64, high: f64) -> bool {
        self.high() >= low && self.low() <= high
    }
}

impl fmt::Display for Figure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let decimals = if self.mean().abs() >= 100.0 {
            0
        } else if self.mean().abs() >= 2.0 {
            2
        } else {
            3
        };
        match self.value.ci95 {
            Some(ci95) => write!(formatter, "{}: {:.decimals$} ± {ci95:.decimals$}", self.label, self.mean()),
            None => write!(formatter, "{}: {}", self.label, self.mean()),
        }
    }
}

impl Claim {
    fn new(
        published: &'static str,
        ours: impl Into<Vec<Figure>>,
        test: &'static str,
        passes: impl FnOnce(&[Figure]) -> bool,
    ) -> Self {
        let ours = ours.into();
        Self { published, agrees: passes(&ours), ours, test }
    }
}

/// Within one seed, protocol `one`'s delivery ratio less that of protocol `other`.
fn gap(results: &Results, seed: usize, one: usize, other: usize) -> Option<f64> {
    Some(results.protocols[one].delivery_by_seed[seed]? - results.protocols[other].delivery_by_seed[seed]?)
}

/// A figure of each seed, averaged over the studies.
fn mean_over(studies: &[Results], figure: impl Fn(&Results, usize) -> Option<f64>) -> Estimate {
    let mean =
        |seed| Some(studies.iter().map(|results| figure(results, seed)).sum::<Option<f64>>()? / studies.len() as f64);
    Estimate::of((0..studies[0].setup.seeds as usize).map(mean))
}

fn lead(studies: &[Results], one: usize, other: usize) -> Estimate {
    mean_over(studies, |results, seed| gap(results, seed, one, other))
}
