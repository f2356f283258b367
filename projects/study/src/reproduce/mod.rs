//! Published experiments, repeated. Each claim comes with our figures and the test that gives its verdict.

mod cbf;
mod cities;
mod claim;
mod duplicates;
mod highway;
mod planes;
mod series;

use serde::Serialize;

pub use self::claim::{Claim, Figure, Verdict};
use crate::{Inputs, Margins, Progress, Results, Study};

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
    Experiment { name: "mirp-city", source: "Oberhoeffken 2003, §6", claims: cities::mirp },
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
