//! The figures of what nodes believe, and of who is master.

use streetlink_sim::{BeliefTally, Books};

use crate::Estimate;
use crate::results::statistics::ratio;
use crate::results::{Beliefs, Masters};

/// `figure` gives a part and a whole for each seed.
fn share(seeds: &[&Books], figure: fn(&BeliefTally) -> (u64, u64)) -> Estimate {
    Estimate::of(
        seeds
            .iter()
            .map(|seed| seed.beliefs.as_ref().map(figure).and_then(|(part, whole)| ratio(part as f64, whole as f64))),
    )
}

pub(super) fn beliefs(seeds: &[&Books]) -> Option<Beliefs> {
    seeds.first()?.beliefs.as_ref()?;
    Some(Beliefs {
        right: share(seeds, |seed| (seed.right.iter().sum(), seed.held.iter().sum())),
        right_when_up: share(seeds, |seed| (seed.right[1], seed.held[1])),
        right_when_down: share(seeds, |seed| (seed.right[0], seed.held[0])),
        streets_known: share(seeds, |seed| (seed.known_street_s, seed.street_s)),
    })
}

pub(super) fn masters(seeds: &[&Books]) -> Option<Masters> {
    seeds.iter().filter_map(|seed| seed.beliefs.as_ref()).find(|seed| seed.empty_s < seed.crossing_s)?;
    Some(Masters {
        none: share(seeds, |seed| (seed.masterless_s, seed.crossing_s)),
        empty: share(seeds, |seed| (seed.empty_s, seed.crossing_s)),
        several: share(seeds, |seed| (seed.contested_s, seed.crossing_s)),
        churn_per_min: share(seeds, |seed| (60 * seed.new_masters, seed.crossing_s)),
        handovers: share(seeds, |seed| (seed.handovers, seed.new_masters)),
    })
}
