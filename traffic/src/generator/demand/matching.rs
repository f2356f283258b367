//! Finds the edges that a count was taken on.

use std::collections::BTreeMap;

use streetlink_mapdata::gis::listed;
use streetlink_mapdata::table::titles::words;
use streetlink_mapdata::{Bounds, Point, Polyline, StreetMap};

use crate::counts::{Count, Direction};
use crate::generator::edges::{Edge, Edges};
use crate::{CountFit, geh};

/// A count lies this near to its road, and the other carriageway this near to that.
const REACH_M: f64 = 30.0;
const CARRIAGEWAY_M: f64 = 60.0;
/// A road counts as nearer by so much if it has the count's name, and as farther if its lanes cannot carry the count.
const NAME_M: f64 = 20.0;
const OVERLOAD_M: f64 = 20.0;
/// Likewise for each class by which it is more important, because counts are taken on main roads.
const CLASS_M: f64 = 1.5;
const LANE_VPH: f64 = 1800.0;
/// The cosines of the largest angles between a road and a line, and between a road and a point of the compass.
const PARALLEL: f64 = 0.85;
const TOWARDS: f64 = 0.35;
/// A line is tried at so many places, from its middle outwards.
const LINE_SPOTS: usize = 41;

pub(super) struct Matched {
    pub(super) name: String,
    pub(super) street: Option<String>,
    pub(super) position: Point,
    /// `None` for both directions together.
    pub(super) heading: Option<Point>,
    /// One or two edges, each with how far along it the count lies.
    pub(super) spots: Vec<(u32, f64)>,
    pub(super) flow_vph: f64,
    /// The seconds that its vehicles took, and those that they would have taken at the speed limit.
    pub(super) times_s: Option<[f64; 2]>,
}

pub(super) struct Matcher<'a> {
    edges: &'a Edges,
    map: &'a StreetMap,
    bounds: Option<Bounds>,
    by_road: Vec<Vec<u32>>,
}

/// The point of an edge that is nearest to a count.
#[derive(Clone, Copy)]
struct Spot {
    edge: u32,
    offset_m: f64,
    at: Point,
    ahead: Point,
}

impl<'a> Matcher<'a> {
    pub(super) fn new(edges: &'a Edges, map: &'a StreetMap) -> Self {
        let mut by_road = vec![Vec::new(); map.network.roads.len()];
        edges.all.iter().zip(0..).for_each(|(edge, index)| by_road[edge.road.index()].push(index));
        Self { edges, map, bounds: map.bounds(), by_road }
    }

    /// The error says whether the count lies on the map at all.
    pub(super) fn find(&self, count: &Count<f64>) -> Result<Matched, bool> {
        let places: Vec<(Point, Option<Point>)> = if count.place.len() > 1 {
            let line = Polyline::new(count.place.clone());
            let share = |step: usize| {
                0.5 + step.div_ceil(2) as f64 / LINE_SPOTS as f64 * if step.is_multiple_of(2) { 1.0 } else { -1.0 }
            };
            let along =
                (0..LINE_SPOTS).map(|step| line.at(share(step) * line.length_m())).map(|(at, ahead)| (at, Some(ahead)));
            // A short line may be drawn across the road.
            along.chain((line.length_m() < 2.0 * REACH_M).then(|| (line.at(line.length_m() / 2.0).0, None))).collect()
        } else {
            count.place.iter().map(|&at| (at, None)).collect()
        };
        let is_inside =
            |at: Point| self.bounds.is_some_and(|bounds| bounds.contains(at)) && self.is_within_boundary(at);
        let found = places.iter().find_map(|&(at, along)| self.best(count, at, along));
        let spot = found.ok_or_else(|| places.iter().any(|&(at, _)| is_inside(at)))?;
        let is_one_way = matches!(count.direction, Direction::Towards(_) | Direction::Along(_));
        let opposite = self.opposite(spot).filter(|_| !is_one_way);
        Ok(Matched {
            name: count.name.clone(),
            street: self.name_of(self.edges.get(spot.edge)).map(str::to_owned),
            position: spot.at,
            heading: opposite.is_none().then_some(spot.ahead),
            spots: [spot].iter().chain(&opposite).map(|spot| (spot.edge, spot.offset_m)).collect(),
            flow_vph: count.flow * if count.direction == Direction::Unknown && opposite.is_some() { 2.0 } else { 1.0 },
            times_s: count
                .travel
                .map(|[time_s, length_m]| [time_s, length_m / self.edges.get(spot.edge).speed_limit_mps]),
        })
    }

    fn is_within_boundary(&self, at: Point) -> bool {
        let geo = || self.map.projection.as_ref()?.geo_from_local(at);
        self.map.boundary.as_ref().is_none_or(|boundary| geo().is_some_and(|at| boundary.contains(at)))
    }

    fn name_of(&self, edge: &Edge) -> Option<&'a str> {
        self.map.network.road(edge.road).traits.name.as_deref()
    }

    fn near(&self, at: Point, reach_m: f64) -> impl Iterator<Item = Spot> {
        let mut roads: Vec<usize> = self.map.network.segments_near(at, reach_m).map(|(road, _)| road.index()).collect();
        roads.sort_unstable();
        roads.dedup();
        roads.into_iter().flat_map(|road| &self.by_road[road]).map(move |&edge| {
            let line = &self.edges.get(edge).line;
            let offset_m = line.project(at).0.clamp(0.01 * line.length_m(), 0.99 * line.length_m());
            let (at, ahead) = line.at(offset_m);
            Spot { edge, offset_m, at, ahead }
        })
    }

    /// `along` is the direction of the count's line there.
    fn best(&self, count: &Count<f64>, at: Point, along: Option<Point>) -> Option<Spot> {
        let is_parallel = |spot: &Spot| along.is_none_or(|along| spot.ahead.dot(along).abs() >= PARALLEL);
        let goes_its_way = |spot: &Spot| match (count.direction, along) {
            (Direction::Towards(way), _) => spot.ahead.dot(way) >= TOWARDS,
            (Direction::Along(is_forward), Some(along)) => (spot.ahead.dot(along) > 0.0) == is_forward,
            _ => true,
        };
        let distance_m = |spot: &Spot| {
            let edge = self.edges.get(spot.edge);
            let ways = if edge.two_way && count.direction == Direction::Both { 2.0 } else { 1.0 };
            let is_named = self.name_of(edge).is_some_and(|name| is_same_street(name, &count.street));
            let is_overloaded = count.flow > ways * f64::from(edge.lanes) * LANE_VPH;
            let class_m = CLASS_M * f64::from(edge.class as u8);
            let apart_m = spot.at.distance(at);
            if count.is_exact {
                apart_m
            } else {
                apart_m - class_m - NAME_M * f64::from(is_named) + OVERLOAD_M * f64::from(is_overloaded)
            }
        };
        let nearest = |spots: &mut dyn Iterator<Item = Spot>| {
            spots.min_by(|one, other| distance_m(one).total_cmp(&distance_m(other)))
        };
        let spot = nearest(&mut self.near(at, REACH_M).filter(is_parallel).filter(goes_its_way));
        spot.or_else(|| self.opposite(nearest(&mut self.near(at, REACH_M).filter(is_parallel))?).filter(goes_its_way))
    }

    /// On the same road, or on the other carriageway.
    fn opposite(&self, spot: Spot) -> Option<Spot> {
        let own = self.edges.get(spot.edge);
        let is_opposite = |other: &Spot| {
            let edge = self.edges.get(other.edge);
            let is_twin = !edge.two_way
                && edge.class == own.class
                && self.name_of(edge) == self.name_of(own)
                && other.ahead.dot(spot.ahead) <= -PARALLEL;
            other.edge != spot.edge && if own.two_way { edge.road == own.road } else { is_twin }
        };
        self.near(spot.at, CARRIAGEWAY_M)
            .filter(is_opposite)
            .min_by(|one, other| one.at.distance(spot.at).total_cmp(&other.at.distance(spot.at)))
    }
}

/// Whether the file's name for a street has the longest word of the map's, which is seldom `Street` or `North`.
fn is_same_street(on_the_map: &str, in_the_file: &str) -> bool {
    const COMMON: [&str; 14] = [
        "street",
        "avenue",
        "road",
        "boulevard",
        "drive",
        "straße",
        "north",
        "south",
        "east",
        "west",
        "northeast",
        "northwest",
        "southeast",
        "southwest",
    ];
    let longest = words(on_the_map).into_iter().filter(|word| !COMMON.contains(&word.as_str())).max_by_key(String::len);
    longest.is_some_and(|word| words(&in_the_file.to_lowercase()).contains(&word))
}

/// For each count, the number of its place from 0.
pub(super) fn places(counts: &[Matched], within_m: f64) -> Vec<usize> {
    let (mut cells, mut next) = (BTreeMap::<_, Vec<(Point, usize)>>::new(), 0);
    let place = |count: &Matched| {
        let [x, y] = (count.position / within_m).floor().to_array().map(|cell| cell as i64);
        let mut near = (x - 1..=x + 1)
            .flat_map(|x| (y - 1..=y + 1).map(move |y| [x, y]))
            .filter_map(|cell| cells.get(&cell))
            .flatten();
        let known = near.find(|(at, _)| at.distance(count.position) <= within_m).map(|(_, place)| *place);
        known.unwrap_or_else(|| {
            cells.entry([x, y]).or_default().push((count.position, next));
            next += 1;
            next - 1
        })
    };
    counts.iter().map(place).collect()
}

/// The warning for counts of the same edges that disagree.
pub(super) fn clashes(counts: &[Matched]) -> Option<String> {
    let mut by_edges: BTreeMap<Vec<u32>, &Matched> = BTreeMap::new();
    let mut pairs = Vec::new();
    for count in counts {
        let mut edges: Vec<u32> = count.spots.iter().map(|(edge, _)| *edge).collect();
        edges.sort_unstable();
        let first = *by_edges.entry(edges).or_insert(count);
        let is_same_place = first.position.distance(count.position) < 1.0 && first.name != count.name;
        pairs.extend(
            (is_same_place || geh(first.flow_vph, count.flow_vph) >= CountFit::GOOD_GEH)
                .then(|| format!("{} and {}", first.name, count.name)),
        );
    }
    (!pairs.is_empty()).then(|| format!("Some counts lie at one spot, or on one stretch of road and disagree. One of each pair may be in the wrong place: {}.", listed(&pairs, 3)))
}
