//! The streets that are down most and the longest voids, by name.

use std::collections::BTreeMap;

use streetlink_mapdata::{Point, Polyline, RoadClass};
use streetlink_study::results::{Layers, StreetResult};

use crate::format::{distance, percent};
use crate::tables::Table;

const LISTED: usize = 10;
/// A stretch counts as a void if it is one for this share of the time.
const MOSTLY: f64 = 0.5;

/// All the streets of one name, or one that has none.
pub(crate) struct Spot {
    /// Its number or its letter on the map.
    pub(crate) mark: String,
    pub(crate) position: Point,
    pub(crate) streets: Vec<usize>,
}

pub(crate) struct VoidStretch {
    pub(crate) street: usize,
    pub(crate) points: Vec<Point>,
    pub(crate) length_m: f64,
    /// The mean share of the time that it is void.
    pub(crate) void_ratio: f64,
}

pub(crate) fn class_name(class: RoadClass) -> String {
    format!("{class:?}").to_lowercase().replace("living", "living ")
}

fn name(street: &StreetResult) -> String {
    street.name.clone().unwrap_or_else(|| "Unnamed street".to_owned())
}

fn middle(points: &[Point]) -> Point {
    let line = Polyline::new(points.to_vec());
    line.at(line.length_m() / 2.0).0
}

pub(crate) fn void_stretches(layers: &Layers) -> impl Iterator<Item = VoidStretch> {
    layers
        .streets
        .iter()
        .enumerate()
        .filter(|(_, street)| street.void_ratios.len() > 1 && street.points.len() > 1)
        .flat_map(|(index, street)| {
            let (line, step_m) =
                (Polyline::new(street.points.clone()), street.length_m / (street.void_ratios.len() - 1) as f64);
            let runs = street.void_ratios.chunk_by(|one, next| (*one >= MOSTLY) == (*next >= MOSTLY));
            let placed = runs.scan(0, |first, run| Some((std::mem::replace(first, *first + run.len()), run)));
            placed.filter(|(_, run)| run[0] >= MOSTLY).map(move |(first, run)| {
                let [from_m, to_m] = [first, first + run.len()]
                    .map(|sample| ((sample as f64 - 0.5) * step_m).clamp(0.0, street.length_m));
                let void_ratio = run.iter().sum::<f64>() / run.len() as f64;
                VoidStretch { street: index, points: line.between(from_m, to_m), length_m: to_m - from_m, void_ratio }
            })
        })
}

/// The heaviest groups of the items that lie on streets of one name, each with its heaviest item first.
fn ranked<T>(
    layers: &Layers,
    items: impl Iterator<Item = T>,
    street: impl Fn(&T) -> usize,
    weight: impl Fn(&T) -> f64,
) -> Vec<Vec<T>> {
    let mut groups: BTreeMap<Result<&str, usize>, Vec<T>> = BTreeMap::new();
    for item in items {
        groups.entry(layers.streets[street(&item)].name.as_deref().ok_or(street(&item))).or_default().push(item);
    }
    let total = |group: &Vec<T>| group.iter().map(&weight).sum::<f64>();
    let mut groups: Vec<Vec<T>> = groups.into_values().filter(|group| total(group) >= 1.0).collect();
    groups.sort_by(|one, other| total(other).total_cmp(&total(one)));
    groups.truncate(LISTED);
    groups.iter_mut().for_each(|group| group.sort_by(|one, other| weight(other).total_cmp(&weight(one))));
    groups
}

/// By the length that is down at an average moment.
pub(crate) fn streets(layers: &Layers) -> (Option<Table>, Vec<Spot>) {
    let down_m = |&index: &usize| layers.streets[index].length_m * (1.0 - layers.streets[index].reliability);
    let mut table = Table::headed(&["Street", "Class", "Length", "Down on average", "Time up", "Longest outage"]);
    let mut spots = Vec::new();
    let drawn = (0..layers.streets.len()).filter(|&index| layers.streets[index].points.len() > 1);
    for (group, number) in ranked(layers, drawn, |&index| index, down_m).into_iter().zip(1u32..) {
        let (weakest, parts) = (&layers.streets[group[0]], || group.iter().map(|&index| &layers.streets[index]));
        let (length_m, down_m): (f64, f64) =
            (parts().map(|street| street.length_m).sum(), group.iter().map(down_m).sum());
        let outage = format!("{} s", parts().map(|street| street.longest_outage_s).max().unwrap_or(0));
        let cells = [
            class_name(weakest.class),
            distance(length_m),
            distance(down_m),
            percent((1.0 - down_m / length_m).max(0.0)),
            outage,
        ];
        table.add(format!("{number}. {}", name(weakest)), "", cells);
        spots.push(Spot { mark: number.to_string(), position: middle(&weakest.points), streets: group });
    }
    (table.unless_empty(), spots)
}

/// By their length.
pub(crate) fn voids(layers: &Layers) -> (Option<Table>, Vec<Spot>) {
    let mut table = Table::headed(&["Void on", "Class", "In all", "Longest stretch", "Time void"]);
    let mut spots = Vec::new();
    let drawn = void_stretches(layers).filter(|stretch| stretch.points.len() > 1);
    for (group, letter) in
        ranked(layers, drawn, |stretch| stretch.street, |stretch| stretch.length_m).into_iter().zip('A'..)
    {
        let (longest, street) = (&group[0], &layers.streets[group[0].street]);
        let length_m: f64 = group.iter().map(|stretch| stretch.length_m).sum();
        let void_ratio = group.iter().map(|stretch| stretch.length_m * stretch.void_ratio).sum::<f64>() / length_m;
        let cells = [class_name(street.class), distance(length_m), distance(longest.length_m), percent(void_ratio)];
        table.add(format!("{letter}. {}", name(street)), "", cells);
        spots.push(Spot { mark: letter.to_string(), position: middle(&longest.points), streets: Vec::new() });
    }
    (table.unless_empty(), spots)
}
