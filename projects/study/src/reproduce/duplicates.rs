//! CBF's claims on duplicates: how many next hops each suppression scheme gives.

use rayon::prelude::*;
use streetlink_protocols::cbf::Suppression;
use streetlink_sim::count_next_hops;

use super::{Claim, ExperimentRunner, Figure};
use crate::Estimate;

/// Batches stand in for seeds.
const BATCHES: u64 = 10;
const TRIALS: usize = 10_000;
const NEIGHBOURS: [usize; 12] = [1, 2, 3, 4, 5, 6, 8, 9, 10, 16, 32, 64];

pub(super) fn claims(_: &ExperimentRunner<'_>) -> Option<Vec<Claim>> {
    let basic = NEIGHBOURS.map(|neighbours| (neighbours, trials(Suppression::Basic, neighbours)));
    let share = |label: &str, neighbours: usize, counts: fn(usize) -> bool| {
        let (_, batches) = basic.iter().find(|(other, _)| *other == neighbours)?;
        let shares =
            batches.iter().map(|batch| Some(batch.iter().filter(|&&hops| counts(hops)).count() as f64 / TRIALS as f64));
        Some(Figure::new(format!("{label} with {neighbours} neighbours"), Estimate::of(shares)))
    };
    let most = |label: &str, batches: &mut dyn Iterator<Item = Vec<usize>>| {
        Figure::new(label, Estimate { mean: batches.flatten().max().map(|most| most as f64), ci95: None })
    };
    let exactly_one: Option<Vec<Figure>> =
        (2..=6).map(|neighbours| share("one next hop", neighbours, |hops| hops == 1)).collect();
    let several: Option<Vec<Figure>> =
        [8, 10, 16].into_iter().map(|neighbours| share("two or more", neighbours, |hops| hops > 1)).collect();
    let strict =
        [("most with area suppression", Suppression::Area), ("most with active selection", Suppression::Active)].map(
            |(label, scheme)| {
                most(label, &mut [4, 16, 64].into_iter().flat_map(|neighbours| trials(scheme, neighbours)))
            },
        );
    Some(vec![
        Claim::new(
            "Basic suppression gives at most 3 next hops",
            [most("most with 1 to 64 neighbours", &mut basic.iter().flat_map(|(_, batches)| batches.clone()))],
            "no trial has more",
            |ours| ours[0].mean() <= 3.0,
        ),
        Claim::new(
            "Exactly one next hop is likeliest near 4 neighbours",
            exactly_one?,
            "the peak is at 3, 4 or 5",
            |ours| ours[1..4].iter().any(|peak| peak.mean() > ours[0].mean().max(ours[4].mean())),
        ),
        Claim::new(
            "Beyond 9 neighbours, over half of the packets are duplicated",
            several?,
            "under half at 8, and over half from 10",
            |ours| ours[0].high() < 0.5 && ours[1..].iter().all(|share| share.low() > 0.5),
        ),
        Claim::new(
            "Area suppression and active selection never give more than one",
            strict,
            "no trial has more",
            |ours| ours.iter().all(|most| most.mean() <= 1.0),
        ),
    ])
}

/// The number of next hops in each trial of each batch.
fn trials(suppression: Suppression, neighbours: usize) -> Vec<Vec<usize>> {
    let batch = |batch: u64| count_next_hops(suppression, neighbours, TRIALS, 1000 * batch + neighbours as u64);
    (0..BATCHES).into_par_iter().map(batch).collect()
}
