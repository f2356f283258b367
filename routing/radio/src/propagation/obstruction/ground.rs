//! What the ground and its woods cost a straight line.

use streetlink_mapdata::{Landscape, Point, Wood};

use super::diffraction::Edges;
use crate::spatial::approximations::exp2;

/// The loss in leaves that the GEMV² simulator uses at 5.9 GHz.
const WOOD_DB_PER_M: f32 = 0.57;
/// It levels off as in ITU-R P.833 §2.1. This is the highest limit that its table 1 gives, for mixed forest at 2.1 GHz.
const DEEP_WOOD_DB: f32 = 34.1;

/// A straight line between two antennas.
#[derive(Clone, Copy)]
pub(crate) struct Ray {
    pub(crate) ends: [Point; 2],
    /// Above the road.
    pub(crate) heights_m: [f64; 2],
    pub(crate) elevations_m: [f64; 2],
    pub(crate) length_m: f64,
    /// The wavelength times the length.
    pub(super) fresnel_m2: f64,
}

#[derive(Clone, Copy)]
pub(crate) struct GroundLoss {
    pub(super) edges: Edges,
    pub(crate) terrain_db: f32,
    pub(crate) woods_db: f32,
    pub(crate) woods_m: f64,
}

impl Ray {
    #[inline]
    pub(crate) fn new(landscape: &Landscape, ends: [Point; 2], heights_m: [f64; 2], wavelength_m: f64) -> Self {
        Self::above(ends.map(|end| landscape.surface_m(end)), ends, heights_m, wavelength_m)
    }

    #[inline]
    pub(super) fn above(surfaces_m: [f64; 2], ends: [Point; 2], heights_m: [f64; 2], wavelength_m: f64) -> Self {
        let elevations_m = [surfaces_m[0] + heights_m[0], surfaces_m[1] + heights_m[1]];
        let length_m = ends[0].distance(ends[1]);
        Self { ends, heights_m, elevations_m, length_m, fresnel_m2: wavelength_m * length_m.max(1.0) }
    }

    #[inline]
    pub(crate) fn elevation_m(&self, share: f64) -> f64 {
        self.elevations_m[0] + (self.elevations_m[1] - self.elevations_m[0]) * share
    }
}

impl GroundLoss {
    pub(crate) const NONE: Self = Self { edges: Edges::NONE, terrain_db: 0.0, woods_db: 0.0, woods_m: 0.0 };

    /// Path loss has the reflection from flat ground in it, so the terrain costs only what it adds to flat ground.
    #[inline]
    pub(crate) fn along(ray: &Ray, landscape: &Landscape, counts_woods: bool) -> Self {
        let (mut loss, has_terrain, [from, to]) = (Self::NONE, landscape.map().terrain.is_some(), ray.ends);
        if !has_terrain && (!counts_woods || landscape.is_bare_between(from, to)) {
            return loss;
        }
        for sample in landscape.samples(from, to) {
            let above_m = sample.ground_m - ray.elevation_m(sample.share);
            if has_terrain {
                loss.edges.add(sample.share, above_m);
            }
            // What passes over a hill is not in the trees of its slopes.
            if counts_woods && sample.is_wooded && (-Wood::HEIGHT_M..=0.0).contains(&above_m) {
                loss.woods_m += sample.length_m;
            }
        }
        let [own_db, flat_db] =
            [loss.edges, Edges::flat(ray.heights_m)].map(|edges| edges.bullington_db(ray.fresnel_m2, ray.length_m));
        loss.terrain_db = (own_db - flat_db).max(0.0);
        if loss.woods_m > 0.0 {
            let depth = loss.woods_m as f32 * WOOD_DB_PER_M / DEEP_WOOD_DB;
            loss.woods_db = DEEP_WOOD_DB * (1.0 - exp2(-depth * std::f32::consts::LOG2_E));
        }
        loss
    }

    pub(crate) fn total_db(&self) -> f32 {
        self.terrain_db + self.woods_db
    }
}
