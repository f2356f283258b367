//! Buildings, and how much of a straight line they obstruct.

use std::ops::ControlFlow;

use geo::orient::Direction;
use geo::{Contains, LineString, MultiPolygon, Orient, Polygon};
use smallvec::SmallVec;

use crate::segment_grid::SegmentGrid;
use crate::{Bounds, Point};

const CELL_M: f64 = 20.0;

#[derive(Clone, Debug)]
pub struct Building {
    /// Outlines run anticlockwise and holes clockwise, so the inside is on the left of every wall.
    shape: MultiPolygon,
    /// Whether it has walls at street level. False for roofs, carports, skyways and underground structures.
    pub blocks_radio: bool,
    height: BuildingHeight,
}

/// Where a building's walls start and end, in metres above the ground.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BuildingHeight {
    /// Zero, unless it is a skyway or stands on stilts.
    pub base_m: f64,
    pub top_m: f64,
    /// Whether the map gives neither its height nor its floors.
    pub is_guessed: bool,
}

impl BuildingHeight {
    /// OpenStreetMap's rule of thumb for the height of a floor.
    pub const FLOOR_M: f64 = 3.0;
    /// Of a building of which nothing is known: three floors.
    pub const GUESS: Self = Self { base_m: 0.0, top_m: 3.0 * Self::FLOOR_M, is_guessed: true };
}

/// What a reader knows of a building besides its outline.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct BuildingTraits {
    pub(crate) has_walls: bool,
    pub(crate) height: BuildingHeight,
}

impl Building {
    pub fn new(shape: MultiPolygon, blocks_radio: bool) -> Self {
        Self { shape: shape.orient(Direction::Default), blocks_radio, height: BuildingHeight::GUESS }
    }

    pub(crate) fn with_traits(self, traits: BuildingTraits) -> Self {
        if traits.has_walls { self.with_height(traits.height) } else { Self { blocks_radio: false, ..self } }
    }

    /// One whose walls start above the ground leaves the street under it open.
    pub fn with_height(self, height: BuildingHeight) -> Self {
        Self { height, blocks_radio: self.blocks_radio && height.base_m <= 0.0, ..self }
    }

    /// `None` if it has no walls at any height.
    pub fn height(&self) -> Option<BuildingHeight> {
        (self.blocks_radio || self.height.base_m > 0.0).then_some(self.height)
    }

    /// A solid building without holes.
    pub fn solid(outline: &[Point]) -> Self {
        Self::new(Polygon::new(outline.iter().map(Point::to_array).collect(), Vec::new()).into(), true)
    }

    pub fn contains(&self, point: Point) -> bool {
        self.shape.contains(&geo::Coord::from(point.to_array()))
    }

    /// Every outline and hole, each ending on its first point.
    pub fn rings(&self) -> impl Iterator<Item = Vec<Point>> {
        let points = |ring: &LineString| ring.coords().map(|corner| Point::new(corner.x, corner.y)).collect();
        self.shape.iter().flat_map(|polygon| [polygon.exterior()].into_iter().chain(polygon.interiors())).map(points)
    }

    /// Triangles that cover the footprint.
    pub fn triangles(&self) -> Vec<[Point; 3]> {
        let triangles = self.shape.iter().flat_map(geo::TriangulateEarcut::earcut_triangles);
        triangles.map(|triangle| triangle.to_array().map(|corner| Point::new(corner.x, corner.y))).collect()
    }
}

/// What lies between two points.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Obstruction {
    /// Outlines crossed. Two houses that touch have a wall each.
    pub walls: u32,
    /// Metres inside at least one building.
    pub inside_m: f64,
}

/// One straight piece of an outline. The default has no length, and stands between nothing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wall([Point; 2]);

impl Wall {
    #[inline]
    pub fn stands_between(&self, from: Point, to: Point) -> bool {
        crossing(from, to, &self.0).is_some()
    }
}

/// The walls of all buildings that block radio, indexed for rays.
#[derive(Debug, Default)]
pub struct Walls {
    grid: SegmentGrid,
    /// How many buildings cover the centre of each cell.
    centre_depths: Vec<u8>,
}

impl Walls {
    pub fn new(buildings: &[Building]) -> Self {
        let blocking = || buildings.iter().filter(|building| building.blocks_radio);
        let mut walls = Vec::new();
        for ring in blocking().flat_map(Building::rings) {
            walls.extend(ring.windows(2).map(|pair| [pair[0], pair[1]]));
        }
        let grid = SegmentGrid::new(&walls, CELL_M, 1e-3);
        let mut centre_depths = vec![0u8; grid.cell_count()];
        for polygon in blocking().flat_map(|building| &building.shape) {
            let bounds = Bounds::of(polygon.exterior().coords().map(|corner| Point::new(corner.x, corner.y)));
            for cell in bounds.into_iter().flat_map(|bounds| grid.cells_in(bounds)) {
                let covers = polygon.contains(&geo::Coord::from(grid.centre(cell).to_array()));
                centre_depths[cell] = centre_depths[cell].saturating_add(covers.into());
            }
        }
        Self { grid, centre_depths }
    }

    pub fn is_empty(&self) -> bool {
        self.grid.is_empty()
    }

    /// Whether a wall stands within about `distance_m` of `point`.
    pub fn any_near(&self, point: Point, distance_m: f64) -> bool {
        let around = Bounds { min: point, max: point }.padded(distance_m);
        self.grid.cells_in(around).any(|cell| !self.grid.segments_in(cell).is_empty())
    }

    /// How many buildings cover `point`.
    pub fn depth_at(&self, point: Point) -> i32 {
        let Some(cell) = self.grid.cell_at(point) else { return 0 };
        let centre = self.grid.centre(cell);
        let crossings = self.grid.segments_in(cell).iter().filter_map(|wall| crossing(centre, point, wall));
        i32::from(self.centre_depths[cell]) + crossings.map(|(_, step)| step).sum::<i32>()
    }

    pub fn between(&self, from: Point, to: Point) -> Obstruction {
        self.trace(from, self.depth_at(from), to, |_| false).unwrap_or_default()
    }

    /// Where the line crosses walls, in order from `from`.
    pub fn crossings(&self, from: Point, to: Point) -> Vec<Point> {
        let mut shares = Vec::new();
        let _ = self.grid.walk(from, to, |walls, part| {
            shares.extend(
                walls.iter().filter_map(|wall| Some(crossing(from, to, wall)?.0)).filter(|share| part.contains(share)),
            );
            ControlFlow::Continue(())
        });
        shares.sort_by(f64::total_cmp);
        shares.into_iter().map(|share| from.lerp(to, share)).collect()
    }

    /// A wall that the line crosses, and one of the first. This is quicker than measuring the obstruction.
    #[inline]
    pub fn any_between(&self, from: Point, to: Point) -> Option<Wall> {
        let mut found = None;
        let _ = self.grid.walk(from, to, |walls, _| {
            found = walls.iter().map(|&ends| Wall(ends)).find(|wall| wall.stands_between(from, to));
            if found.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        found
    }

    /// Follows the line from `from`, whose [`Self::depth_at`] is `depth`. Gives up with `None` as soon as
    /// `is_hopeless` holds for the obstruction so far, which in a city is usually at the first building.
    #[inline]
    pub fn trace(
        &self,
        from: Point,
        mut depth: i32,
        to: Point,
        is_hopeless: impl Fn(Obstruction) -> bool,
    ) -> Option<Obstruction> {
        let length_m = from.distance(to);
        let mut found = Obstruction::default();
        let mut crossings: SmallVec<[(f64, i32); 16]> = SmallVec::new();
        let walk = self.grid.walk(from, to, |walls, part| {
            if walls.is_empty() && depth <= 0 {
                return ControlFlow::Continue(());
            }
            crossings.clear();
            for wall in walls {
                if let Some(crossing) = crossing(from, to, wall).filter(|(share, _)| part.contains(share)) {
                    crossings.push(crossing);
                }
            }
            if crossings.len() > 1 {
                crossings.sort_unstable_by(|first, second| first.0.total_cmp(&second.0));
            }
            found.walls += crossings.len() as u32;
            let mut reached = part.start;
            for &(share, step) in crossings.iter().chain(&[(part.end.min(1.0), 0)]) {
                if depth > 0 {
                    found.inside_m += (share - reached) * length_m;
                }
                (reached, depth) = (share, depth + step);
            }
            if is_hopeless(found) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        walk.is_continue().then_some(found)
    }
}

/// Where the line crosses a wall (0 at `from`, 1 at `to`), with +1 for going in and -1 for coming out.
/// A point exactly on a line counts as right of it, so a ray through a corner crosses one of its walls, not both.
#[inline]
pub(crate) fn crossing(from: Point, to: Point, &[start, end]: &[Point; 2]) -> Option<(f64, i32)> {
    let along = to - from;
    let straddles = (along.perp_dot(start - from) > 0.0) != (along.perp_dot(end - from) > 0.0);
    let (before, after) = ((end - start).perp_dot(from - start), (end - start).perp_dot(to - start));
    // `&` keeps this to one branch, which is nearly always not taken.
    (straddles & ((before > 0.0) != (after > 0.0)))
        .then(|| (before / (before - after), if after > 0.0 { 1 } else { -1 }))
}

#[cfg(test)]
mod tests {
    use geo::{BooleanOps, Euclidean, Intersects, Length, Line, LinesIter, MultiLineString, Rect};
    use rand::{RngExt, SeedableRng};

    use super::*;

    fn block(west: f64, south: f64, east: f64, north: f64) -> Polygon {
        Rect::new((west, south), (east, north)).to_polygon()
    }

    #[test]
    fn courtyard_is_outside_and_a_roof_does_not_block() {
        let house = Polygon::new(
            block(0.0, 0.0, 100.0, 100.0).exterior().clone(),
            vec![block(20.0, 20.0, 80.0, 80.0).exterior().clone()],
        );
        let roof = block(110.0, 0.0, 150.0, 100.0);
        let walls = Walls::new(&[Building::new(house.into(), true), Building::new(roof.into(), false)]);
        let found = walls.between(Point::new(-500.0, 50.0), Point::new(500.0, 50.0));
        assert_eq!((found.walls, found.inside_m.round()), (4, 40.0));
        assert_eq!(walls.between(Point::new(30.0, 30.0), Point::new(70.0, 60.0)), Obstruction::default());
    }

    #[test]
    fn no_wall_is_near_a_point_beyond_the_buildings_on_any_side() {
        let walls = Walls::new(&[Building::new(block(0.0, 0.0, 30.0, 40.0).into(), true)]);
        for direction in [Point::X, Point::Y, Point::NEG_X, Point::NEG_Y, Point::NEG_ONE] {
            assert!(walls.any_near(direction * 20.0, 40.0) && !walls.any_near(direction * 500.0, 40.0));
        }
    }

    #[test]
    fn line_through_two_corners_crosses_two_walls() {
        let walls = Walls::new(&[Building::new(block(0.0, 0.0, 30.0, 40.0).into(), true)]);
        let found = walls.between(Point::new(-30.0, -40.0), Point::new(60.0, 80.0));
        assert_eq!((found.walls, found.inside_m.round()), (2, 50.0));
    }

    #[test]
    fn rays_agree_with_polygon_clipping_among_overlapping_buildings() {
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
        let mut point = |size: f64| Point::new(rng.random_range(-size..size), rng.random_range(-size..size));
        let buildings: Vec<Building> = (0..60)
            .map(|_| (point(250.0), point(40.0)))
            .map(|(at, arm)| Building::solid(&[at + arm, at + arm.perp() * 0.6, at - arm, at - arm.perp()]))
            .collect();
        let union = geo::unary_union(buildings.iter().map(|building| &building.shape));
        let walls = Walls::new(&buildings);
        for ray in 0..500 {
            let (from, mut to) = (point(350.0), point(350.0));
            match ray % 10 {
                0 => to.x = from.x,
                1 => to.y = from.y,
                2 => to = from + point(3.0),
                _ => {}
            }
            let line = Line::new(from.to_array(), to.to_array());
            let inside_m = Euclidean.length(&union.clip(&MultiLineString::new(vec![line.into()]), false));
            let crossed =
                buildings.iter().flat_map(|building| building.shape.lines_iter()).filter(|wall| wall.intersects(&line));
            let found = walls.between(from, to);
            assert_eq!(found.walls as usize, crossed.count());
            assert_eq!(walls.any_between(from, to).is_some(), found.walls > 0);
            assert!((found.inside_m - inside_m).abs() < 0.01, "{found:?} against {inside_m}");
        }
    }
}
