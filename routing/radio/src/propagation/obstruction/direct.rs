//! The way along the straight line: through the buildings that it pierces, or over their roofs, whichever loses less.

use std::ops::ControlFlow;

use smallvec::SmallVec;
use streetlink_mapdata::{Landscape, Skyline, WallCrossing};

use super::diffraction::Edges;
use super::ground::{GroundLoss, Ray};

/// What a building costs a line that pierces it (Sommer et al. 2011).
#[derive(Clone, Copy, Debug)]
pub(super) struct Penetration {
    pub(super) wall_db: f32,
    pub(super) inside_db_per_m: f32,
}

#[derive(Clone, Copy)]
pub(crate) struct DirectWay {
    pub(crate) ground: GroundLoss,
    /// What buildings add to that.
    pub(crate) buildings_db: f32,
    /// Whether the line pierces any, and whether the signal then goes over them.
    pub(crate) is_blocked: bool,
    pub(crate) goes_over: bool,
    roofs: Edges,
}

impl DirectWay {
    pub(super) const CLEAR: Self = Self::past(GroundLoss::NONE, 0.0);

    /// For the models that know no heights of buildings.
    pub(super) const fn past(ground: GroundLoss, buildings_db: f32) -> Self {
        Self { ground, buildings_db, is_blocked: buildings_db > 0.0, goes_over: false, roofs: Edges::NONE }
    }

    /// Gives up with `None` as soon as the loss is certain to exceed `margin_db`, which in a city is mostly at the first house.
    #[inline]
    pub(super) fn follow(
        ray: &Ray,
        (landscape, skyline): (&Landscape, &Skyline),
        cost: Penetration,
        margin_db: f32,
    ) -> Option<Self> {
        let (mut roofs, mut walls) = (Edges::NONE, 0.0);
        let mut crossings: SmallVec<[WallCrossing; 16]> = SmallVec::new();
        let walk = skyline.walk(ray.ends[0], ray.ends[1], |wall| {
            let elevation_m = ray.elevation_m(wall.share);
            crossings.push(wall);
            if elevation_m >= wall.base_m {
                roofs.add(wall.share, wall.top_m - elevation_m);
                walls += f32::from(elevation_m < wall.top_m);
            }
            let is_hopeless = walls * cost.wall_db > margin_db && roofs.knife_edge_db(ray.fresnel_m2) > margin_db;
            if is_hopeless { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        walk.continue_value()?;
        let through_db = if walls > 0.0 {
            walls * cost.wall_db + inside_m(ray, &mut crossings) * cost.inside_db_per_m
        } else {
            f32::INFINITY
        };
        if walls > 0.0 && through_db.min(roofs.knife_edge_db(ray.fresnel_m2)) > margin_db {
            return None;
        }
        let ground = GroundLoss::along(ray, landscape, true);
        // Roofs cost only what they add to the hills that the signal has to climb anyway.
        let edge_db = |edges: Edges| if crossings.is_empty() { 0.0 } else { edges.knife_edge_db(ray.fresnel_m2) };
        let over_db = (edge_db(roofs.with(ground.edges)) - edge_db(ground.edges))
            .max(edge_db(roofs) - ground.terrain_db)
            .max(0.0);
        let goes_over = walls > 0.0 && over_db < through_db;
        Some(Self { ground, buildings_db: over_db.min(through_db), is_blocked: walls > 0.0, goes_over, roofs })
    }

    pub(crate) fn total_db(&self) -> f32 {
        self.ground.total_db() + self.buildings_db
    }

    /// Where the signal turns down again, as a share of the way and a height above the line. `None` if it goes straight.
    pub(crate) fn peak(&self) -> Option<(f64, f64)> {
        if self.goes_over { self.roofs.with(self.ground.edges) } else { self.ground.edges }.peak()
    }
}

/// The length of the line that lies between the walls of buildings, and between their undersides and their roofs.
fn inside_m(ray: &Ray, crossings: &mut [WallCrossing]) -> f32 {
    crossings.sort_unstable_by(|one, other| one.building.cmp(&other.building).then(one.share.total_cmp(&other.share)));
    let rise_m = Some(ray.elevations_m[1] - ray.elevations_m[0]).filter(|rise_m| rise_m.abs() > 1e-9).unwrap_or(1e-9);
    let mut inside = 0.0;
    for crossings in crossings.chunk_by(|one, next| one.building == next.building) {
        // The part of the line that is level with the building.
        let levels = [crossings[0].base_m, crossings[0].top_m]
            .map(|level_m| ((level_m - ray.elevations_m[0]) / rise_m).clamp(0.0, 1.0));
        let level_part = |share: f64| share.clamp(levels[0].min(levels[1]), levels[0].max(levels[1]));
        // An antenna may stand indoors, so the line may begin or end there.
        let mut entered = (!crossings[0].goes_in).then_some(0.0);
        for wall in crossings {
            inside += entered.take().map_or(0.0, |start| level_part(wall.share) - level_part(start));
            entered = wall.goes_in.then_some(wall.share);
        }
        inside += entered.map_or(0.0, |start| level_part(1.0) - level_part(start));
    }
    (inside * ray.length_m) as f32
}
