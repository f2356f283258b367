//! The ground as signals meet it: the terrain with the roads laid smoothly on it, the decks of bridges, and woods.
//!
//! It is worked out tile by tile, where it is first asked for.

use std::sync::Arc;

use super::road_levels::RoadLevels;
use super::tile::{CELLS, Tile};
use crate::{Bounds, LazyGrid, Point, StreetMap, Terrain};

const CELL_M: f64 = 5.0;
/// Woods and roads count this far beyond the streets. Farther out there is only the terrain.
const MARGIN_M: f64 = 1000.0;
/// The ground under a line is looked at this often, unless that would take more than so many looks.
const SAMPLE_M: f64 = 10.0;
const MOST_SAMPLES: f64 = 400.0;

#[derive(Debug)]
pub struct Landscape {
    map: Arc<StreetMap>,
    levels: RoadLevels,
    /// `None` for a flat map with neither woods nor raised bridges.
    tiles: Option<LazyGrid<Option<Box<Tile>>>>,
}

/// The ground at one point under a line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GroundSample {
    /// From 0 at the start of the line to 1 at its end.
    pub share: f64,
    /// The length of the line that it stands for.
    pub length_m: f64,
    pub ground_m: f64,
    pub is_wooded: bool,
}

impl Landscape {
    pub fn new(map: Arc<StreetMap>) -> Self {
        let levels = RoadLevels::new(&map);
        let bounds = map.terrain.as_ref().map(Terrain::bounds).or_else(|| Some(map.bounds()?.padded(MARGIN_M)));
        let is_needed = map.terrain.is_some() || !map.woods.is_empty() || levels.has_lifts();
        let tiles = bounds.filter(|_| is_needed).map(|bounds| LazyGrid::new(bounds, CELL_M * CELLS as f64));
        Self { map, levels, tiles }
    }

    pub fn map(&self) -> &Arc<StreetMap> {
        &self.map
    }

    #[inline(always)]
    fn tile(&self, point: Point) -> Option<(&Tile, Point)> {
        let (tile, at) = self.tiles.as_ref()?.get(point, |square| Tile::new(square, &self.map, &self.levels))?;
        Some((tile.as_deref()?, at))
    }

    #[inline(always)]
    fn ground_at(&self, point: Point) -> (f64, bool) {
        match self.tile(point) {
            Some((tile, at)) => (tile.ground_m(at), tile.is_wooded(at)),
            None => (self.map.terrain.as_ref().map_or(0.0, |terrain| terrain.height_m(point)), false),
        }
    }

    /// The elevation of the ground, which is zero on a map without terrain.
    #[inline]
    pub fn ground_m(&self, point: Point) -> f64 {
        self.ground_at(point).0
    }

    /// The elevation at which a vehicle or a mast stands: that of the nearest road's deck if that is a bridge.
    #[inline]
    pub fn surface_m(&self, point: Point) -> f64 {
        match self.tile(point) {
            Some((tile, at)) => tile.deck_m(at).unwrap_or(f64::MIN).max(tile.ground_m(at)),
            None => self.ground_m(point),
        }
    }

    /// Whether the ground under a line is certainly flat and bare. It is quicker than its samples.
    #[inline]
    pub fn is_bare_between(&self, from: Point, to: Point) -> bool {
        let Some(tiles) = self.tiles.as_ref().filter(|_| !self.map.woods.is_empty()) else {
            return self.map.terrain.is_none();
        };
        let (bounds, make) =
            (Bounds { min: from.min(to), max: from.max(to) }, |square| Tile::new(square, &self.map, &self.levels));
        self.map.terrain.is_none()
            && tiles.all_in(bounds, 16, make, |tile| tile.as_ref().is_none_or(|own| !own.has_trees()))
    }

    /// Evenly spaced, without the two ends.
    #[inline]
    pub fn samples(&self, from: Point, to: Point) -> impl Iterator<Item = GroundSample> {
        let distance_m = from.distance(to);
        let count = (distance_m / SAMPLE_M).min(MOST_SAMPLES) as i32 + 1;
        let step = 1.0 / f64::from(count);
        (0..count).map(move |index| {
            let share = (f64::from(index) + 0.5) * step;
            let (ground_m, is_wooded) = self.ground_at(from + (to - from) * share);
            GroundSample { share, length_m: distance_m * step, ground_m, is_wooded }
        })
    }
}
