//! The way round one corner: from each antenna along an open line to a crossing or a bend that both can see.
//!
//! The ground is cut into squares. When an antenna first stands in one, the corners that are seen from the road there are
//! listed, with the width of the street and with what the ground costs the way to each. That depends only on the map, so all
//! seeds and protocols share it. A link then only looks for a corner that is in both lists.

use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

use rstar::RTree;
use rstar::primitives::GeomWithData;
use streetlink_mapdata::geometry::nearest_on_segment;
use streetlink_mapdata::{Bounds, Corridors, Landscape, LazyGrid, Point, StreetMap};

use super::ground::{GroundLoss, Ray};
use crate::propagation::sight::RecentWalls;

const SQUARE_M: f64 = 10.0;
/// Squares are kept in patches with so many along a side.
const PATCH: usize = 8;
/// A square looks out from the nearest point of a road, if there is one this near to its middle.
const ROAD_REACH_M: f64 = 12.0;
/// No way goes farther to its corner, however strong the radio.
const LONGEST_LEG_M: f64 = 400.0;
/// A street has a bend where it leaves a straight line by this much.
const BEND_M: f64 = 2.0;
const LEAST_SPACING_M: f64 = 10.0;
/// A corner turns a signal only by the walls that stand this near to it.
const WALL_REACH_M: f64 = 40.0;
/// Mangel's model was fitted in streets of ordinary width, and is not used beyond these.
const WIDTHS_M: [f64; 2] = [10.0, 30.0];
/// What it adds in suburbs, which is taken to mean a corner that has walls on less than half of its horizon.
const SUBURB_DB: f32 = 2.94;
/// The ground's loss on a leg is that between two cars. A leg that loses more than the second is not listed.
const LEG_HEIGHT_M: f64 = 1.5;
const MOST_LEG_DB: f32 = 20.0;

#[derive(Debug)]
pub(crate) struct Corners {
    landscape: Arc<Landscape>,
    /// With their width. `None` if the map's walls are the obstacles.
    corridors: Option<(Arc<Corridors>, f64)>,
    wavelength_m: f64,
    /// Each with what its surroundings add to a loss.
    pub(crate) all: Vec<(Point, f32)>,
    index: RTree<GeomWithData<[f64; 2], u32>>,
    patches: LazyGrid<Box<Patch>>,
}

type Patch = (Bounds, [OnceLock<Outlook>; PATCH * PATCH]);

/// What is seen from one square.
#[derive(Debug)]
pub(crate) struct Outlook {
    /// The point that it is seen from.
    #[cfg(test)]
    pub(crate) eye: Point,
    pub(crate) log_width_m: f32,
    /// A bit for each corner, by its number. Two lists without a common bit have no common corner.
    signature: u128,
    /// In the order of their bits: each corner's number, and what the ground costs the way to it.
    legs: Box<[(u32, f32)]>,
}

impl Outlook {
    #[inline]
    pub(super) fn legs(&self) -> &[(u32, f32)] {
        &self.legs
    }

    #[inline]
    pub(super) fn may_share(&self, other: &Self) -> bool {
        self.signature & other.signature != 0
    }

    /// Those whose corners have this bit. Each lower bit of the signature has at least one before them.
    #[inline]
    fn legs_at(&self, bit: u32) -> impl Iterator<Item = &(u32, f32)> {
        let before = (self.signature & ((1 << bit) - 1)).count_ones() as usize;
        let from_there = self.legs[before..].iter().skip_while(move |(corner, _)| corner % 128 < bit);
        from_there.take_while(move |(corner, _)| corner % 128 == bit)
    }
}

impl Corners {
    /// `None` on a map without streets.
    pub(super) fn new(
        landscape: Arc<Landscape>,
        corridors: Option<(Arc<Corridors>, f64)>,
        wavelength_m: f64,
    ) -> Option<Self> {
        let map = landscape.map();
        let patches = LazyGrid::new(map.bounds()?.padded(LONGEST_LEG_M), SQUARE_M * PATCH as f64);
        let (mut all, mut index) = (Vec::new(), RTree::new());
        for at in crossings_and_bends(map) {
            let is_apart = || index.locate_within_distance(at.to_array(), LEAST_SPACING_M.powi(2)).next().is_none();
            let is_among_walls = || map.walls.any_near(at, WALL_REACH_M) && map.walls.depth_at(at) <= 0;
            if !((corridors.is_some() || is_among_walls()) && is_apart()) {
                continue;
            }
            let meets_wall = |step: &u8| {
                let direction = Point::from_angle((f64::from(*step) + 0.5) * std::f64::consts::TAU / 16.0);
                corridors.is_some() || map.walls.any_between(at, at + WALL_REACH_M * direction).is_some()
            };
            if let walled @ 1.. = (0..16).filter(meets_wall).count() {
                index.insert(GeomWithData::new(at.to_array(), all.len() as u32));
                all.push((at, if walled < 8 { SUBURB_DB } else { 0.0 }));
            }
        }
        let index = RTree::bulk_load(index.into_iter().collect());
        Some(Self { landscape, corridors, wavelength_m, all, index, patches })
    }

    #[inline]
    pub(crate) fn outlook(&self, point: Point) -> Option<&Outlook> {
        let new_patch = |bounds| Box::new((bounds, std::array::from_fn(|_| OnceLock::new())));
        let (patch, at) = self.patches.get(point, new_patch)?;
        let (bounds, patch) = &**patch;
        let [column, row] = (at * PATCH as f64).to_array().map(|square| (square as i32).min(PATCH as i32 - 1));
        Some(patch[row as usize * PATCH + column as usize].get_or_init(|| {
            self.survey(bounds.min + bounds.size() * (Point::new(column.into(), row.into()) + 0.5) / PATCH as f64)
        }))
    }

    #[cold]
    fn survey(&self, middle: Point) -> Outlook {
        let map = self.landscape.map();
        let on_surface = map
            .network
            .segments_near(middle, ROAD_REACH_M)
            .filter(|(road, _)| map.network.road(*road).tunnel.is_none());
        let nearest = on_surface.map(|(_, segment)| (nearest_on_segment(middle, segment), segment[1] - segment[0]));
        let nearest =
            nearest.min_by(|one, other| one.0.distance_squared(middle).total_cmp(&other.0.distance_squared(middle)));
        let (eye, along) = nearest.unwrap_or((middle, Point::X));

        let recent = RecentWalls::default();
        let leg = |corner: &GeomWithData<[f64; 2], u32>| {
            let at = Point::from(*corner.geom());
            let is_open = match &self.corridors {
                Some((corridors, _)) => corridors.contain(eye, at),
                None => !recent.any_between(&map.walls, eye, at),
            };
            let ray = is_open.then(|| Ray::new(&self.landscape, [eye, at], [LEG_HEIGHT_M; 2], self.wavelength_m))?;
            let loss_db = GroundLoss::along(&ray, &self.landscape, self.corridors.is_none()).total_db();
            (loss_db <= MOST_LEG_DB).then_some((corner.data, loss_db))
        };
        let mut legs: Vec<(u32, f32)> =
            self.index.locate_within_distance(eye.to_array(), LONGEST_LEG_M.powi(2)).filter_map(leg).collect();
        legs.sort_unstable_by_key(|(corner, _)| (corner % 128, *corner));
        let width_m = self.corridors.as_ref().map_or_else(|| width_m(map, eye, along), |(_, width_m)| *width_m);
        Outlook {
            #[cfg(test)]
            eye,
            log_width_m: width_m.clamp(WIDTHS_M[0], WIDTHS_M[1]).log10() as f32,
            signature: legs.iter().fold(0, |bits, (corner, _)| bits | 1 << (corner % 128)),
            legs: legs.into(),
        }
    }

    /// Each corner that both see, with what it and the ground of its legs add to a loss.
    #[inline]
    pub(super) fn common(
        &self,
        [one, other]: [&Outlook; 2],
        mut visit: impl FnMut(Point, f32) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let mut bits = one.signature & other.signature;
        while bits != 0 {
            let bit = bits.trailing_zeros();
            bits &= bits - 1;
            for &(corner, own_db) in one.legs_at(bit) {
                if let Some((_, other_db)) = other.legs_at(bit).find(|(number, _)| *number == corner) {
                    let (at, surroundings_db) = self.all[corner as usize];
                    visit(at, surroundings_db + own_db + other_db)?;
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// The same where `legs_db` has the legs of one end by corner, which is quicker. That is the second if `is_reversed`.
    #[inline]
    pub(super) fn common_with(
        &self,
        (legs_db, is_reversed): (&[f32], bool),
        other: &Outlook,
        mut visit: impl FnMut(Point, f32) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        for &(corner, other_db) in &other.legs {
            if let Some(&own_db) = legs_db.get(corner as usize).filter(|own_db| !own_db.is_nan()) {
                let (at, surroundings_db) = self.all[corner as usize];
                let [first_db, second_db] = if is_reversed { [other_db, own_db] } else { [own_db, other_db] };
                visit(at, surroundings_db + first_db + second_db)?;
            }
        }
        ControlFlow::Continue(())
    }

    /// An antenna indoors has no open way to any corner.
    pub(super) fn is_open_at(&self, point: Point) -> bool {
        self.corridors.is_some() || self.landscape.map().walls.depth_at(point) <= 0
    }
}

/// The crossings come first, so that a bend never takes the place of one.
fn crossings_and_bends(map: &StreetMap) -> impl Iterator<Item = Point> {
    let is_on_surface =
        |at: &Point| map.network.segments_near(*at, 0.5).any(|(road, _)| map.network.road(road).tunnel.is_none());
    let crossings = map.network.nodes.iter().filter(|node| node.roads.len() >= 3).map(|node| node.position);
    let bends = map.graph.streets.iter().flat_map(|street| {
        let inner = street.line.bends_m(BEND_M).into_iter().map(|offset_m| street.line.at(offset_m).0);
        let ends = street.ends.into_iter().map(|end| map.graph.junction(end)).filter(|end| end.streets.len() == 2);
        inner.chain(ends.map(|end| end.position))
    });
    crossings.chain(bends).filter(is_on_surface)
}

/// From wall to wall, in the narrowest of four directions.
fn width_m(map: &StreetMap, at: Point, along: Point) -> f64 {
    let free_m = |direction: Point| {
        let first = map.walls.crossings(at, at + WIDTHS_M[1] * direction).into_iter().next();
        first.map_or(WIDTHS_M[1], |wall| wall.distance(at))
    };
    let directions =
        [Point::Y, Point::ONE, Point::X, Point::new(1.0, -1.0)].map(|turn| turn.rotate(along).normalize_or(Point::X));
    directions.into_iter().map(|direction| free_m(direction) + free_m(-direction)).fold(f64::MAX, f64::min)
}
