//! Obstacles on a flat map without heights, as every model but `Street` sees them: walls, or the edges of street corridors.
//!
//! [`ObstacleView::loss_db`] is the model, and follows one line through every wall. Most links of a plain radio are settled
//! sooner, by a `Shortcut` that gives the same answer. The ground truth asks link by link and a transmission asks for eight at
//! a time, but both take the same shortcut and fall back on the same model.

use std::cell::LazyCell;
use std::sync::{Arc, OnceLock};

use fearless_simd::prelude::*;
use streetlink_mapdata::{Corridors, Obstruction, Place, StreetMap};

use crate::propagation::path_loss::PathLoss;
use crate::propagation::shadowing::Headroom;
use crate::propagation::sight::{RecentWalls, Sight, Targets, Undecided};
use crate::spatial::lanes::{Lanes, Mask, bits, load, only, set_in};
use crate::{Obstacles, Propagation, RadioSettings, decibels, linear};

const DB_IN_NEPERS: f32 = std::f32::consts::LN_10 / 10.0;

/// The obstacles of a map, and what they cost a signal.
#[derive(Clone, Debug)]
pub(crate) struct WallModel {
    map: Arc<StreetMap>,
    blockers: Blockers,
    los: PathLoss,
    /// Of the models that have a formula for blocked links instead of a loss for each wall.
    nlos: Option<PathLoss>,
}

#[derive(Clone, Debug)]
enum Blockers {
    None,
    Walls { wall_db: f64, inside_db_per_m: f64, sight: Arc<OnceLock<Sight>> },
    Corridors(Arc<Corridors>),
}

/// A power under which a signal is of no interest, and the distances at which it is reached.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Floor {
    pub(crate) power_mw: f64,
    /// The distance at which the power in line of sight falls to it.
    pub(crate) reach_m: f64,
    /// The squared distance beyond which every NLOS link is under it. Such a link crosses at least one wall.
    pub(crate) nlos_reach_m2: f64,
    /// The same between two antennas outdoors, whose line crosses at least two walls.
    outdoor_nlos_reach_m2: f64,
    /// The least mean power of an NLOS link that shadowing may still lift over it.
    least_nlos_mw: f64,
}

/// The place of an antenna, and how many buildings cover it.
#[derive(Clone, Copy, Debug)]
pub struct Standpoint {
    pub place: Place,
    depth: i32,
}

/// The obstacles as one antenna meets them.
pub(crate) struct ObstacleView<'a> {
    model: &'a WallModel,
    from: Standpoint,
    shortcut: Shortcut<'a>,
}

/// How to tell, without following its line, that a link from an antenna is in line of sight.
#[derive(Clone, Copy)]
enum Shortcut<'a> {
    /// There are no obstacles.
    AllInSight,
    /// The antenna is outdoors among buildings, so a link is in line of sight unless it crosses a wall.
    AnyWall(&'a OnceLock<Sight>),
    /// The antenna is indoors, in a tunnel or among street corridors, so every line is followed.
    None,
}

/// Which nodes of a block are in a building, as far as that has been looked up.
#[derive(Clone, Copy, Default)]
pub(crate) struct Indoors {
    known: Mask,
    inside: Mask,
}

impl Standpoint {
    /// For a radio that is not plain, which asks about buildings only when it must.
    #[inline]
    pub(crate) fn unsurveyed(place: Place) -> Self {
        Self { place, depth: 0 }
    }
}

impl Floor {
    /// Lets every signal count.
    pub(crate) const NONE: Self = Self {
        power_mw: 0.0,
        reach_m: f64::MAX,
        nlos_reach_m2: f64::MAX,
        outdoor_nlos_reach_m2: f64::MAX,
        least_nlos_mw: f64::MIN_POSITIVE,
    };

    /// For a radio that is not plain, and so needs no more than the distance beyond which no signal is above it.
    pub(crate) fn reaching(power_mw: f64, reach_m: f64) -> Self {
        Self { power_mw, reach_m, ..Self::NONE }
    }

    pub(crate) fn new(settings: &RadioSettings, power_mw: f64, headroom: Headroom) -> Self {
        let (los, least_nlos_mw) = (PathLoss::new(settings), power_mw / headroom.nlos);
        let [nlos_reach_m2, outdoor_nlos_reach_m2] = [1.0, 2.0].map(|walls| match PathLoss::nlos(settings) {
            Some(nlos) => nlos.distance_at(least_nlos_mw).powi(2),
            None => los.distance_at(power_mw * linear(walls * wall_loss_db(settings))).powi(2),
        });
        let reach_m = los.distance_at(power_mw / headroom.los);
        Self { power_mw, reach_m, nlos_reach_m2, outdoor_nlos_reach_m2, least_nlos_mw }
    }
}

/// No wall lets anything through in the world of the disk model.
fn wall_loss_db(settings: &RadioSettings) -> f64 {
    if matches!(settings.propagation, Propagation::Disk { .. }) { f64::MAX } else { settings.wall_loss_db }
}

impl WallModel {
    /// `earlier` is of the same map and the same kind of obstacles, and shares what depends only on those.
    pub(crate) fn new(map: Arc<StreetMap>, settings: &RadioSettings, earlier: Option<&Self>) -> Self {
        let blockers = match (settings.obstacles, earlier.map(|earlier| &earlier.blockers)) {
            (Obstacles::Buildings, earlier) if !map.walls.is_empty() => Blockers::Walls {
                wall_db: wall_loss_db(settings),
                inside_db_per_m: settings.inside_loss_db_per_m,
                sight: if let Some(Blockers::Walls { sight, .. }) = earlier { sight.clone() } else { Arc::default() },
            },
            (_, Some(corridors @ Blockers::Corridors(_))) => corridors.clone(),
            (Obstacles::Corridors { width_m }, _) if map.has_streets() => {
                Blockers::Corridors(Corridors::new(&map.network, width_m).into())
            }
            _ => Blockers::None,
        };
        Self { map, blockers, los: PathLoss::new(settings), nlos: PathLoss::nlos(settings) }
    }

    pub(super) fn corridors(&self) -> Option<&Arc<Corridors>> {
        if let Blockers::Corridors(corridors) = &self.blockers { Some(corridors) } else { None }
    }

    /// The loss to obstacles, or `None` if that exceeds `margin_db`.
    pub(super) fn loss_within(&self, from: Place, to: Place, margin_db: f64) -> Option<f64> {
        let los_mw = self.los.power_mw(from.position.distance_squared(to.position));
        let floor = Floor { least_nlos_mw: (los_mw / linear(margin_db)).max(f64::MIN_POSITIVE), ..Floor::NONE };
        self.seen_from(self.standpoint(from)).loss_db(to, &floor)
    }

    /// Whether anything above ground can block a link.
    pub(crate) fn has_obstacles(&self) -> bool {
        !matches!(self.blockers, Blockers::None)
    }

    /// Whether obstacles stop most signals long before distance does.
    pub(crate) fn is_dense(&self) -> bool {
        match self.blockers {
            Blockers::None => false,
            Blockers::Walls { .. } => self.map.is_built_up(),
            Blockers::Corridors(_) => true,
        }
    }

    #[inline]
    pub(crate) fn standpoint(&self, place: Place) -> Standpoint {
        let has_walls = matches!(self.blockers, Blockers::Walls { .. });
        Standpoint { place, depth: if has_walls { self.map.walls.depth_at(place.position) } else { 0 } }
    }

    #[inline]
    fn is_indoors(&self, place: Place) -> bool {
        self.standpoint(place).depth > 0
    }

    #[inline]
    pub(crate) fn seen_from(&self, from: Standpoint) -> ObstacleView<'_> {
        let shortcut = match &self.blockers {
            _ if from.place.tunnel.is_some() => Shortcut::None,
            Blockers::None => Shortcut::AllInSight,
            Blockers::Walls { sight, .. } if from.depth == 0 => Shortcut::AnyWall(sight),
            Blockers::Walls { .. } | Blockers::Corridors(_) => Shortcut::None,
        };
        ObstacleView { model: self, from, shortcut }
    }
}

impl ObstacleView<'_> {
    #[inline]
    pub(crate) fn place(&self) -> Place {
        self.from.place
    }

    /// The loss to obstacles, or `None` if they bring the signal under the floor.
    pub(crate) fn loss_db(&self, to: Place, floor: &Floor) -> Option<f64> {
        let (model, Standpoint { place: from, depth }) = (self.model, self.from);
        if from.tunnel.is_some() || to.tunnel.is_some() {
            return (from.tunnel == to.tunnel).then_some(0.0);
        }
        let (from, to) = (from.position, to.position);
        let los_dbm = LazyCell::new(|| decibels(model.los.power_mw(from.distance_squared(to))));
        let is_los = match (&model.blockers, model.nlos) {
            (Blockers::None, _) => true,
            (Blockers::Corridors(corridors), _) => corridors.contain(from, to),
            (Blockers::Walls { .. }, Some(_)) => depth == 0 && model.map.walls.any_between(from, to).is_none(),
            (Blockers::Walls { wall_db, inside_db_per_m, .. }, None) => {
                let loss_db = |found: Obstruction| f64::from(found.walls) * wall_db + found.inside_m * inside_db_per_m;
                let margin_db = LazyCell::new(|| *los_dbm - decibels(floor.least_nlos_mw));
                let is_hopeless = |found| loss_db(found) > 0.0 && loss_db(found) > *margin_db;
                return model.map.walls.trace(from, depth, to, is_hopeless).map(loss_db);
            }
        };
        if is_los {
            return Some(0.0);
        }
        let nlos_mw = model.nlos?.power_mw(from.distance_squared(to));
        (nlos_mw >= floor.least_nlos_mw).then(|| (*los_dbm - decibels(nlos_mw)).max(0.0))
    }

    /// Whether every antenna that it [can reach](Self::can_reach) is in line of sight.
    #[inline]
    pub(crate) fn sees_all(&self) -> bool {
        matches!(self.shortcut, Shortcut::AllInSight)
    }

    /// The antennas that the ground does not cut off from this one, given those that are in a tunnel.
    #[inline(always)]
    pub(crate) fn can_reach(&self, in_tunnel: Mask) -> Mask {
        if self.from.place.tunnel.is_some() { in_tunnel } else { !in_tunnel }
    }

    /// Of the antennas that are not known to be in line of sight, those whose line is worth following. The others are
    /// certainly under the floor. `within` gives those within a squared distance, and `indoors` picks those in a building.
    #[inline(always)]
    fn worth_following(
        &self,
        blocked: Mask,
        floor: &Floor,
        within: impl Fn(f64) -> Mask,
        indoors: impl FnOnce(Mask) -> Mask,
    ) -> Mask {
        let Shortcut::AnyWall(_) = self.shortcut else { return blocked };
        let near = blocked & within(floor.outdoor_nlos_reach_m2);
        near | indoors(blocked & !near & within(floor.nlos_reach_m2))
    }

    /// Whether the obstacles leave one link above the floor, given that its distance does.
    #[inline]
    pub(crate) fn lets_through(&self, to: Place, floor: &Floor, recent: &RecentWalls) -> bool {
        if self.can_reach(to.tunnel.is_some().into()) & 1 == 0 {
            return false;
        }
        let from = self.from.place.position;
        let is_in_sight = match self.shortcut {
            Shortcut::AllInSight => true,
            Shortcut::AnyWall(_) => !recent.any_between(&self.model.map.walls, from, to.position),
            Shortcut::None => false,
        };
        let within = |squared_m2| Mask::from(from.distance_squared(to.position) <= squared_m2);
        let indoors = |asked| Mask::from(asked != 0 && self.model.is_indoors(to));
        is_in_sight || self.worth_following(1, floor, within, indoors) != 0 && self.loss_db(to, floor).is_some()
    }

    /// Marks as blocked those of all `targets` that are not known to be in line of sight. [`Self::weaken`] settles them.
    #[inline(always)]
    pub(crate) fn mark_blocked<S: Simd>(&self, simd: S, targets: &mut [Targets], undecided: &mut Undecided) {
        match self.shortcut {
            Shortcut::AllInSight => {}
            Shortcut::AnyWall(sight) => sight.get_or_init(|| Sight::new(&self.model.map)).decide(
                simd,
                self.from.place.position,
                targets,
                undecided,
            ),
            Shortcut::None => targets.iter_mut().for_each(|target| target.blocked = target.open),
        }
    }

    /// Takes the loss to obstacles off the powers at one block's nodes, whose places `place_of` gives by lane. A power under
    /// the floor becomes zero. Gives the nodes whose link is NLOS.
    #[inline(always)]
    pub(crate) fn weaken<S: Simd>(
        &self,
        simd: S,
        (targets, indoors): (&Targets, &mut Indoors),
        place_of: impl Fn(usize) -> Option<Place>,
        floor: &Floor,
        powers_mw: &mut Lanes<f32>,
    ) -> Mask {
        if targets.blocked == 0 {
            return 0;
        }
        let (east, north, los_mw) = (load(simd, &targets.east_m), load(simd, &targets.north_m), *powers_mw);
        let squared_m2 = east * east + north * north;
        let followed = self.worth_following(
            targets.blocked,
            floor,
            #[inline(always)]
            |reach_m2| bits(squared_m2.simd_le(reach_m2 as f32)),
            #[inline(always)]
            |asked| indoors.among(asked, |lane| place_of(lane).is_some_and(|to| self.model.is_indoors(to))),
        );
        *powers_mw = only(simd, !targets.blocked, load(simd, &los_mw)).to_array();
        let mut nlos = 0;
        for lane in set_in(followed) {
            let loss_db = place_of(lane).and_then(|to| self.loss_db(to, floor));
            powers_mw[lane] = loss_db.map_or(0.0, |loss_db| los_mw[lane] * (loss_db as f32 * -DB_IN_NEPERS).exp());
            nlos |= Mask::from(loss_db > Some(0.0)) << lane;
        }
        nlos
    }
}

impl Indoors {
    #[inline(always)]
    fn among(&mut self, asked: Mask, look_up: impl Fn(usize) -> bool) -> Mask {
        for lane in set_in(asked & !self.known) {
            self.inside |= Mask::from(look_up(lane)) << lane;
        }
        self.known |= asked;
        asked & self.inside
    }
}
