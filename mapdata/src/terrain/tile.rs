//! One square of the landscape, as small grids of its ground, its bridge decks and its trees.

use super::road_levels::{RoadLevels, steps};
use crate::geometry::nearest_on_segment;
use crate::{Bounds, Point, RoadId, StreetMap, Wood};

/// Along a side. The posts on an edge belong to both tiles.
pub(super) const CELLS: usize = 32;
const POSTS: usize = CELLS + 1;
/// The ground has a road's own height this near to its centre line, and the terrain's beyond the second distance.
const ROADBED_M: [f64; 2] = [14.0, 30.0];
const LANE_M: f64 = 3.5;
/// Beside the lanes, this much is free of trees, or belongs to the deck of a bridge.
const VERGE_M: f64 = 5.0;

/// Each grid is row by row from the south-west, and is empty where the tile has nothing of the kind.
#[derive(Debug)]
pub(super) struct Tile {
    ground_m: Vec<f32>,
    /// Not a number where the nearest road is no bridge.
    decks_m: Vec<f32>,
    /// A bit for each post of a row.
    trees: Vec<u64>,
}

/// What the roads nearby say of one post.
#[derive(Clone, Copy)]
struct Post {
    /// Of the roads on the ground: the weighted sum of their heights, the sum of the weights, and the least distance.
    sum_m: f64,
    weight: f64,
    nearest_m: f64,
    /// The distance of the nearest road that the post is on, and its height if it is a bridge.
    on_road: Option<(f64, Option<f64>)>,
}

impl Tile {
    /// `None` for flat ground with nothing on it.
    pub(super) fn new(square: Bounds, map: &StreetMap, levels: &RoadLevels) -> Option<Box<Self>> {
        let step_m = square.size().x / CELLS as f64;
        let position = |post: usize| square.min + step_m * Point::new((post % POSTS) as f64, (post / POSTS) as f64);
        let near = map.network.segments_near(square.centre(), 0.71 * square.size().x + ROADBED_M[1]);
        let mut roads: Vec<RoadId> =
            near.map(|(road, _)| road).filter(|&road| !map.network.road(road).traits.underground).collect();
        roads.sort_unstable();
        roads.dedup();
        let has_bridge = roads.iter().any(|&road| map.network.road(road).traits.bridge_layer > 0);
        let mut trees = trees(square, &map.woods);
        if map.terrain.is_none() && !has_bridge && trees.is_empty() {
            return None;
        }

        let mut posts = vec![Post { sum_m: 0.0, weight: 0.0, nearest_m: f64::INFINITY, on_road: None }; POSTS * POSTS];
        for id in roads {
            let road = map.network.road(id);
            let half_width_m =
                LANE_M * f64::from(road.traits.lanes_forward + road.traits.lanes_backward) / 2.0 + VERGE_M;
            let (count, is_bridge) = (steps(road.line.length_m()), road.traits.bridge_layer > 0);
            let reach_m = if map.terrain.is_some() { ROADBED_M[1].max(half_width_m) } else { half_width_m };
            for step in 0..count {
                let shares = [step, step + 1].map(|step| step as f64 / count as f64);
                let [start, end] = shares.map(|share| road.line.at(share * road.line.length_m()).0);
                let around = Bounds { min: start.min(end), max: start.max(end) }.padded(reach_m);
                let [columns, rows] = [0, 1].map(|axis| {
                    let [low, high] = [around.min, around.max].map(|corner| (corner[axis] - square.min[axis]) / step_m);
                    low.ceil() as usize..((high + 1.0) as usize).min(POSTS)
                });
                let [start_m, end_m] = shares.map(|share| levels.at(id, share));
                for index in rows.flat_map(|row| columns.clone().map(move |column| row * POSTS + column)) {
                    let nearest = nearest_on_segment(position(index), [start, end]);
                    let (distance_m, post) = (nearest.distance(position(index)), &mut posts[index]);
                    let height_m =
                        start_m + (end_m - start_m) * nearest.distance(start) / end.distance(start).max(1e-9);
                    if distance_m <= half_width_m && post.on_road.is_none_or(|(other_m, _)| distance_m < other_m) {
                        post.on_road = Some((distance_m, is_bridge.then_some(height_m)));
                    }
                    if !is_bridge && distance_m < ROADBED_M[1] {
                        let weight = (1.0 + distance_m).powi(-6);
                        (post.sum_m, post.weight) = (post.sum_m + weight * height_m, post.weight + weight);
                        post.nearest_m = post.nearest_m.min(distance_m);
                    }
                }
            }
        }

        let ground_m = map.terrain.as_ref().map(|terrain| {
            let terrain_m = terrain.within(square);
            let height_m = |(index, post): (usize, &Post)| {
                let share = ((ROADBED_M[1] - post.nearest_m) / (ROADBED_M[1] - ROADBED_M[0])).clamp(0.0, 1.0);
                let road_m = if share > 0.0 { post.sum_m / post.weight } else { 0.0 };
                (share * road_m + (1.0 - share) * terrain_m(position(index))) as f32
            };
            posts.iter().enumerate().map(height_m).collect()
        });
        let deck_m = |post: &Post| post.on_road.and_then(|(_, deck_m)| deck_m).map_or(f32::NAN, |deck_m| deck_m as f32);
        for (row, posts) in trees.iter_mut().zip(posts.chunks(POSTS)) {
            *row &=
                posts.iter().zip(0..).map(|(post, column)| u64::from(post.on_road.is_none()) << column).sum::<u64>();
        }
        let decks_m = posts.iter().take_while(|_| has_bridge).map(deck_m).collect();
        Some(Box::new(Self { ground_m: ground_m.unwrap_or_default(), decks_m, trees }))
    }

    /// `at` runs from 0 up to 1 across the tile.
    #[inline]
    pub(super) fn ground_m(&self, at: Point) -> f64 {
        let at = at * CELLS as f64;
        let [column, row] = [at.x as i32, at.y as i32].map(|cell| cell.min(CELLS as i32 - 1));
        let index = row as usize * POSTS + column as usize;
        let Some(posts) = self.ground_m.get(index..index + POSTS + 2) else { return 0.0 };
        let [east, north] = [at.x - f64::from(column), at.y - f64::from(row)].map(|share| share as f32);
        let [near_m, far_m] = [0, POSTS].map(|west| posts[west] + (posts[west + 1] - posts[west]) * east);
        (near_m + (far_m - near_m) * north).into()
    }

    #[inline]
    pub(super) fn deck_m(&self, at: Point) -> Option<f64> {
        let [column, row] = nearest_post(at);
        self.decks_m.get(row * POSTS + column).filter(|deck_m| !deck_m.is_nan()).map(|&deck_m| deck_m.into())
    }

    #[inline]
    pub(super) fn is_wooded(&self, at: Point) -> bool {
        let [column, row] = nearest_post(at);
        self.trees.get(row).is_some_and(|row| row >> column & 1 == 1)
    }

    #[inline]
    pub(super) fn has_trees(&self) -> bool {
        !self.trees.is_empty()
    }
}

#[inline]
fn nearest_post(at: Point) -> [usize; 2] {
    (at * CELLS as f64 + 0.5).to_array().map(|post| post as i32 as usize)
}

/// A post is in a wood if an odd number of its edges lie west of it.
fn trees(square: Bounds, woods: &[Wood]) -> Vec<u64> {
    let (step_m, mut all) = (square.size().x / CELLS as f64, vec![0; POSTS]);
    for wood in woods.iter().filter(|wood| wood.bounds().intersects(square)) {
        let mut rows = [0_u64; POSTS];
        let is_level =
            |[start, end]: &[Point; 2]| start.y.max(end.y) >= square.min.y && start.y.min(end.y) <= square.max.y;
        for [start, end] in wood.edges().filter(is_level) {
            for (row, bits) in rows.iter_mut().enumerate() {
                let y = square.min.y + step_m * row as f64;
                if (start.y > y) != (end.y > y) {
                    let x = start.x + (end.x - start.x) * (y - start.y) / (end.y - start.y);
                    *bits ^= u64::MAX << (((x - square.min.x) / step_m).ceil() as usize).min(POSTS);
                }
            }
        }
        all.iter_mut().zip(rows).for_each(|(all, bits)| *all |= bits & ((1 << POSTS) - 1));
    }
    if all.iter().all(|&row| row == 0) { Vec::new() } else { all }
}
