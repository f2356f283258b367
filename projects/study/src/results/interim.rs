//! The main figures of a study that is still running, over the seeds that have finished.

use crate::Estimate;

/// Of the study itself, of one point of its sweep or of one alternative.
#[derive(Clone, Debug)]
pub struct Interim {
    pub name: String,
    /// Those that have finished, and all.
    pub seeds: [u32; 2],
    pub reliability: Estimate,
    pub coverage: Estimate,
    /// With the label of each protocol.
    pub delivery_ratios: Vec<(String, Estimate)>,
}

/// What one finished seed adds to an [`Interim`].
#[derive(Debug)]
pub(crate) struct SeedFigures {
    /// Seeds with the same number belong together.
    pub(crate) run: usize,
    pub(crate) name: String,
    pub(crate) seeds: u32,
    pub(crate) reliability: Option<f64>,
    /// The vehicles that are covered, and all.
    pub(crate) covered: Option<[f64; 2]>,
    pub(crate) delivery_ratios: Vec<(String, Option<f64>)>,
}

impl Interim {
    /// The `finished` seeds are sorted by their run.
    pub(crate) fn of(finished: &[SeedFigures]) -> Vec<Self> {
        let of_run = |seeds: &[SeedFigures]| {
            let delivery = |(index, (label, _)): (usize, &(String, _))| {
                (label.clone(), Estimate::of(seeds.iter().map(|seed| seed.delivery_ratios.get(index)?.1)))
            };
            Self {
                name: seeds[0].name.clone(),
                seeds: [seeds.len() as u32, seeds[0].seeds],
                reliability: Estimate::of(seeds.iter().map(|seed| seed.reliability)),
                coverage: Estimate::of_shares(&seeds.iter().filter_map(|seed| seed.covered).collect::<Vec<_>>()).0,
                delivery_ratios: seeds[0].delivery_ratios.iter().enumerate().map(delivery).collect(),
            }
        };
        finished.chunk_by(|one, other| one.run == other.run).map(of_run).collect()
    }
}
