//! CBF's claims on duplicates: how many next hops each suppression scheme gives.

use rayon::prelude::*;
use streetlink_protocols::cbf::Suppression;
use streetlink_sim::count_next_hops;

use super::claim::Test;
use super::series::Series;
use super::{Claim, ExperimentRunner, Figure};

/// Batches stand in for seeds.
const BATCHES: u64 = 10;
const TRIALS: usize = 10_000;
const NEIGHBOURS: [usize; 12] = [1, 2, 3, 4, 5, 6, 8, 9, 10, 16, 32, 64];

pub(super) fn claims(_: &ExperimentRunner<'_>) -> Option<Vec<Claim>> {
    let basic = NEIGHBOURS.map(|neighbours| (neighbours, trials(Suppression::Basic, neighbours)));
    let share = |neighbours: usize, counts: fn(usize) -> bool| -> Series {
        let batches = basic.iter().filter(|(other, _)| *other == neighbours).flat_map(|(_, batches)| batches);
        batches.map(|batch| Some(batch.iter().filter(|&&hops| counts(hops)).count() as f64 / TRIALS as f64)).collect()
    };
    let most = |label: &str, batches: &mut dyn Iterator<Item = Vec<usize>>| {
        Figure::exact(label, batches.flatten().max().map_or(f64::NAN, |most| most as f64))
    };
    let one = |neighbours| share(neighbours, |hops| hops == 1);
    let peak = [1, 2, 6, 8, 16].map(|neighbours| {
        Figure::new(
            format!("one next hop with 4 neighbours less with {neighbours}"),
            one(4).minus(&one(neighbours)).estimate(),
        )
    });
    let several = |neighbours: usize| {
        Figure::share(
            format!("two or more with {neighbours} neighbours"),
            share(neighbours, |hops| hops > 1).estimate(),
        )
    };
    let strict =
        [("most with area suppression", Suppression::Area), ("most with active selection", Suppression::Active)].map(
            |(label, scheme)| {
                most(label, &mut [4, 16, 64].into_iter().flat_map(|neighbours| trials(scheme, neighbours)))
            },
        );
    let exactly = |count: f64| Test::Within([count; 2], [count; 2]);
    Some(vec![
        Claim::new(
            "Basic suppression gives at most 3 next hops",
            exactly(3.0),
            [most("most with 1 to 64 neighbours", &mut basic.iter().flat_map(|(_, batches)| batches.clone()))],
        ),
        Claim::new("Exactly one next hop is likeliest near 4 neighbours", Test::Positive, peak),
        Claim::new(
            "Beyond 9 neighbours, over half of the packets are duplicated",
            Test::Within([0.5, 1.0], [0.45, 1.0]),
            [10, 16, 32, 64].map(several),
        )
        .beside([8, 9].map(several)),
        Claim::new("Area suppression and active selection never give more than one", exactly(1.0), strict),
    ])
}

/// The number of next hops in each trial of each batch.
fn trials(suppression: Suppression, neighbours: usize) -> Vec<Vec<usize>> {
    let batch = |batch: u64| count_next_hops(suppression, neighbours, TRIALS, 1000 * batch + neighbours as u64);
    (0..BATCHES).into_par_iter().map(batch).collect()
}
