//! The rules of thumb that a plan has to beat. Each picks among the same candidates, and minds the existing units.

use std::cmp::Reverse;

use rand::SeedableRng;
use rand::seq::index;
use rand_xoshiro::Xoshiro256PlusPlus;
use rstar::RTree;
use rstar::primitives::GeomWithData;
use streetlink_mapdata::{Place, Point};
use streetlink_study::Inputs;

use crate::candidates::{self, Candidate};
use crate::covers::Covers;

/// A vehicle this near to a junction is part of its traffic.
const AT_THE_JUNCTION_M: f64 = 50.0;
const RANDOM_DRAWS: usize = 30;
const EVENING_ROUNDS: usize = 30;

/// Each rule's label and its choices of sites, over which its coverage is averaged.
pub(crate) fn all(
    inputs: &Inputs,
    candidates: &[Candidate],
    training: &Covers,
    count: usize,
) -> [(&'static str, Vec<Vec<usize>>); 3] {
    let existing: Vec<Point> = inputs.units.iter().map(|unit| unit.position).collect();
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    [
        ("At the busiest junctions", vec![busiest(inputs, candidates, training, existing.clone(), count)]),
        ("Evenly spaced", vec![even(candidates, &existing, count)]),
        ("At random", (0..RANDOM_DRAWS).map(|_| index::sample(&mut rng, candidates.len(), count).into_vec()).collect()),
    ]
}

/// As an engineer would, it passes over a junction that is in direct contact with a unit, while there are others.
fn busiest(
    inputs: &Inputs,
    candidates: &[Candidate],
    training: &Covers,
    mut placed: Vec<Point>,
    count: usize,
) -> Vec<usize> {
    let (index, mut traffic) = (candidates::index(candidates), vec![0u64; candidates.len()]);
    for position in training.words.iter().flat_map(|(positions, _)| positions) {
        index
            .locate_within_distance(position.to_array(), AT_THE_JUNCTION_M.powi(2))
            .for_each(|near| traffic[near.data] += 1);
    }
    let mut order: Vec<usize> = (0..candidates.len()).collect();
    order.sort_by_key(|&site| Reverse(traffic[site]));
    let (mut chosen, mut passed) = (Vec::new(), Vec::new());
    let links = inputs.links.retuned(inputs.study.radio, &[inputs.study.unit_antenna(None)]);
    let reach = links.unit_reach(0, 0.0);
    for site in order {
        let viewpoint = links.seen_from(Place::surface(candidates[site].position));
        if chosen.len() == count || placed.iter().any(|&unit| viewpoint.reaches(Place::surface(unit), &reach)) {
            passed.push(site);
        } else {
            placed.push(candidates[site].position);
            chosen.push(site);
        }
    }
    chosen.into_iter().chain(passed).take(count).collect()
}

/// The middles of equal districts, by Lloyd's algorithm over the junctions. The existing units keep theirs.
fn even(candidates: &[Candidate], existing: &[Point], count: usize) -> Vec<usize> {
    let points: Vec<Point> = candidates.iter().map(|site| site.position).collect();
    let mut centres = [existing, &halved(&mut points.clone(), count)].concat();
    for _ in 0..EVENING_ROUNDS {
        let index = RTree::bulk_load(
            centres.iter().zip(0..).map(|(at, index)| GeomWithData::new(at.to_array(), index)).collect(),
        );
        let mut sums = vec![(Point::ZERO, 0.0); centres.len()];
        for (point, nearest) in
            points.iter().filter_map(|point| Some((point, index.nearest_neighbor(point.to_array())?)))
        {
            let (sum, members): &mut (Point, f64) = &mut sums[nearest.data as usize];
            (*sum, *members) = (*sum + point, *members + 1.0);
        }
        for (centre, (sum, members)) in
            centres.iter_mut().zip(sums).skip(existing.len()).filter(|(_, (_, members))| *members > 0.0)
        {
            *centre = sum / members;
        }
    }
    let (index, mut chosen) = (candidates::index(candidates), Vec::new());
    for centre in &centres[existing.len()..] {
        let free =
            index.nearest_neighbor_iter(centre.to_array()).map(|near| near.data).find(|site| !chosen.contains(site));
        chosen.extend(free);
    }
    chosen
}

/// The middles of `count` parts with equally many points, cut across the longer side each time.
fn halved(points: &mut [Point], count: usize) -> Vec<Point> {
    if count <= 1 {
        return vec![points.iter().sum::<Point>() / points.len() as f64; count];
    }
    let size = points.iter().fold(Point::MIN, |most, at| most.max(*at))
        - points.iter().fold(Point::MAX, |least, at| least.min(*at));
    let axis = usize::from(size.y > size.x);
    points.sort_by(|one, other| one[axis].total_cmp(&other[axis]));
    let (low, high) = points.split_at_mut(points.len() * (count / 2) / count);
    [halved(low, count / 2), halved(high, count - count / 2)].concat()
}
