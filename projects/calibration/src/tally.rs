//! Sums up what was measured and predicted, by distance and by place.

use std::collections::BTreeMap;

use streetlink_mapdata::Point;

use crate::outcome::{Bin, Spot};
use crate::stretches::Stretch;

const BIN_M: f64 = 50.0;
const SPOT_M: f64 = 20.0;

/// The shares of a stretch's messages that should arrive, before and after.
pub(crate) type Predicted = [f64; 2];

pub(crate) fn bins<'a>(stretches: impl Iterator<Item = (&'a Stretch, &'a Predicted)>) -> Vec<Bin> {
    let mut sums: BTreeMap<u32, [f64; 5]> = BTreeMap::new();
    for (stretch, [before, after]) in stretches {
        let (sent, sums) = (f64::from(stretch.sent), sums.entry((stretch.distance_m / BIN_M) as u32).or_default());
        let own = [sent, sent * f64::from(stretch.is_assumed), stretch.received.into(), sent * before, sent * after];
        sums.iter_mut().zip(own).for_each(|(sum, own)| *sum += own);
    }
    let bin = |(index, [sent, assumed, received, before, after]): (u32, [f64; 5])| Bin {
        from_m: f64::from(index) * BIN_M,
        to_m: f64::from(index + 1) * BIN_M,
        sent: sent as u64,
        assumed: assumed as u64,
        measured: received / sent,
        before: before / sent,
        after: after / sent,
    };
    sums.into_iter().map(bin).collect()
}

/// Before and after.
pub(crate) fn errors(bins: &[Bin]) -> [f64; 2] {
    let is_any_telling = bins.iter().any(Bin::is_telling);
    let telling = || bins.iter().filter(|bin| bin.is_telling() || !is_any_telling);
    let error = |predicted: fn(&Bin) -> f64| {
        (telling().map(|bin| (predicted(bin) - bin.measured).powi(2)).sum::<f64>() / telling().count().max(1) as f64)
            .sqrt()
    };
    [error(|bin| bin.before), error(|bin| bin.after)]
}

pub(crate) fn spots(stretches: &[Stretch], predicted: &[Predicted]) -> Vec<Spot> {
    let mut squares: BTreeMap<[i64; 2], Vec<(&Stretch, f64)>> = BTreeMap::new();
    for (stretch, [_, after]) in stretches.iter().zip(predicted) {
        squares
            .entry((stretch.position / SPOT_M).floor().to_array().map(|at| at as i64))
            .or_default()
            .push((stretch, *after));
    }
    let spot = |mut square: Vec<(&Stretch, f64)>| {
        let rank = |(stretch, _): &&(&Stretch, f64)| (stretch.is_assumed, stretch.distance_m as u32);
        let (first, _) = *square.iter().min_by_key(rank)?;
        square.retain(|(stretch, _)| (stretch.unit, stretch.is_assumed) == (first.unit, first.is_assumed));
        let mean = |value: fn(&(&Stretch, f64)) -> f64| square.iter().map(value).sum::<f64>() / square.len() as f64;
        Some(Spot {
            position: Point::new(mean(|(stretch, _)| stretch.position.x), mean(|(stretch, _)| stretch.position.y)),
            measured: mean(|(stretch, _)| f64::from(stretch.received) / f64::from(stretch.sent)),
            predicted: mean(|(_, after)| *after),
            is_assumed: first.is_assumed,
        })
    };
    squares.into_values().filter_map(spot).collect()
}
