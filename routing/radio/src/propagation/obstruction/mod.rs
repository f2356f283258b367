//! What lies between two antennas: nothing, which is line of sight (LOS), or buildings, hills and woods, which is not (NLOS).
//!
//! This is the one place that decides it, for packets, the ground truth, the planner and `link`. Under `Street`, a signal takes
//! the stronger of the `direct` way and the way round one of the `corners`. The other models count `walls`. Under any of them
//! the `ground` may be in the way.

pub(crate) mod corners;
mod diffraction;
pub(crate) mod direct;
pub(crate) mod fan;
pub(crate) mod ground;
mod turning;
pub(crate) mod walls;

use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

use streetlink_mapdata::{Landscape, Place, Point, Skyline, StreetMap};

use self::corners::Corners;
use self::direct::{DirectWay, Penetration};
use self::fan::{Fan, Footing};
use self::ground::{GroundLoss, Ray};
use self::turning::Turning;
use self::walls::WallModel;
use super::open_loss::{AntennaTerms, OpenLoss};
use crate::{Obstacles, Propagation, RadioSettings};

/// The obstacles of a map, and what they cost a signal.
#[derive(Clone, Debug)]
pub(crate) struct ObstructionModel {
    map: Arc<StreetMap>,
    pub(crate) walls: WallModel,
    obstacles: Obstacles,
    is_street: bool,
    wavelength_m: f64,
    penetration: Penetration,
    turning: Turning,
    geometry: Arc<Geometry>,
}

/// What depends only on the map, the kind of obstacles and the wavelength. Each part is made when it is first needed.
#[derive(Debug, Default)]
struct Geometry {
    landscape: OnceLock<Arc<Landscape>>,
    skyline: OnceLock<Skyline>,
    corners: OnceLock<Option<Corners>>,
}

/// The two ends of a link, in an order that does not depend on which of them sends. So it is the same both ways to the bit.
#[derive(Clone, Copy)]
pub(crate) struct Link<'a> {
    places: [Place; 2],
    antennas: [&'a AntennaTerms; 2],
    pub(crate) is_reversed: bool,
    /// If it is one of many from its sender: those, and the footing of its receiver.
    fan: Option<(&'a Fan<'a>, &'a Footing<'a>)>,
}

impl<'a> Link<'a> {
    #[inline]
    pub(crate) fn new(from: (Place, &'a AntennaTerms), to: (Place, &'a AntennaTerms)) -> Self {
        let is_reversed = (to.0.position.x, to.0.position.y) < (from.0.position.x, from.0.position.y);
        let [first, second] = if is_reversed { [to, from] } else { [from, to] };
        Self { places: [first.0, second.0], antennas: [first.1, second.1], is_reversed, fan: None }
    }

    #[inline]
    pub(crate) fn in_fan(self, fan: &'a Fan<'a>, receiver: &'a Footing<'a>) -> Self {
        Self { fan: Some((fan, receiver)), ..self }
    }

    #[inline]
    fn footings(&self) -> Option<[&'a Footing<'a>; 2]> {
        self.fan
            .map(|(fan, receiver)| if self.is_reversed { [receiver, &fan.footing] } else { [&fan.footing, receiver] })
    }

    #[inline]
    fn positions(&self) -> [Point; 2] {
        self.places.map(|place| place.position)
    }

    #[inline]
    fn is_underground(&self) -> bool {
        self.places.iter().any(|place| place.tunnel.is_some())
    }
}

impl ObstructionModel {
    /// It shares what it can with an `earlier` one of the same map.
    pub(crate) fn new(map: Arc<StreetMap>, settings: &RadioSettings, earlier: Option<&Self>) -> Self {
        let (obstacles, wavelength_m) = (settings.obstacles, settings.wavelength_m());
        let alike = earlier.filter(|earlier| (earlier.obstacles, earlier.wavelength_m) == (obstacles, wavelength_m));
        Self {
            walls: WallModel::new(map.clone(), settings, alike.map(|alike| &alike.walls)),
            map,
            obstacles,
            is_street: settings.propagation == Propagation::Street,
            wavelength_m,
            penetration: Penetration {
                wall_db: settings.wall_loss_db as f32,
                inside_db_per_m: settings.inside_loss_db_per_m as f32,
            },
            turning: Turning::new(settings),
            geometry: alike.map_or_else(Arc::default, |alike| alike.geometry.clone()),
        }
    }

    #[inline]
    pub(crate) fn landscape(&self) -> &Arc<Landscape> {
        self.geometry.landscape.get_or_init(|| Arc::new(Landscape::new(self.map.clone())))
    }

    #[inline]
    pub(crate) fn skyline(&self) -> &Skyline {
        self.geometry.skyline.get_or_init(|| Skyline::new(self.landscape()))
    }

    #[inline]
    pub(crate) fn corners(&self) -> Option<&Corners> {
        let make = || {
            let width_m = if let Obstacles::Corridors { width_m } = self.obstacles { Some(width_m) } else { None };
            Corners::new(self.landscape().clone(), self.walls.corridors().cloned().zip(width_m), self.wavelength_m)
        };
        (self.is_street && self.walls.has_obstacles()).then(|| self.geometry.corners.get_or_init(make).as_ref())?
    }

    /// Whether nothing on the surface can come between two antennas.
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        !self.walls.has_obstacles()
            && self.map.terrain.is_none()
            && self.map.woods.is_empty()
            && self.map.buildings.is_empty()
    }

    /// Whether the heights of buildings, and woods, count.
    #[inline]
    pub(crate) fn sees_heights(&self) -> bool {
        self.is_street && self.obstacles == Obstacles::Buildings
    }

    pub(crate) fn fan(&self) -> Fan<'_> {
        Fan::new(self.corners().map_or(0, |corners| corners.all.len()))
    }

    #[inline]
    pub(crate) fn footing(&self, place: Place) -> Footing<'_> {
        let has_rays = self.sees_heights() || self.map.terrain.is_some();
        Footing {
            surface_m: if has_rays { self.landscape().surface_m(place.position) } else { 0.0 },
            outlook: self.corners().filter(|_| place.tunnel.is_none()).and_then(|own| own.outlook(place.position)),
        }
    }

    #[inline]
    pub(crate) fn ray(&self, link: &Link<'_>) -> Ray {
        let (ends, heights_m) = (link.positions(), link.antennas.map(|antenna| antenna.height_m.into()));
        match link.footings() {
            Some([one, other]) => Ray::above([one.surface_m, other.surface_m], ends, heights_m, self.wavelength_m),
            None => Ray::new(self.landscape(), ends, heights_m, self.wavelength_m),
        }
    }

    /// The way along the straight line. `None` if it is shut, and perhaps if it loses more than `margin_db`.
    #[inline]
    pub(crate) fn direct(&self, link: &Link<'_>, margin_db: f32) -> Option<DirectWay> {
        let [from, to] = link.places;
        if link.is_underground() {
            return (from.tunnel == to.tunnel).then_some(DirectWay::CLEAR);
        } else if self.sees_heights() {
            return DirectWay::follow(&self.ray(link), (self.landscape(), self.skyline()), self.penetration, margin_db);
        }
        let walls_db =
            if self.walls.has_obstacles() { self.walls.loss_within(from, to, margin_db.into())? } else { 0.0 };
        let ground = self.map.terrain.as_ref().map(|_| GroundLoss::along(&self.ray(link), self.landscape(), false));
        Some(DirectWay::past(ground.unwrap_or(GroundLoss::NONE), walls_db as f32))
    }

    /// The corner of the strongest way round one, and the whole loss of that way, if that is less than `most_db`. The
    /// first that is within `enough_db` will do.
    #[inline]
    pub(crate) fn round_corner(
        &self,
        link: &Link<'_>,
        open: &OpenLoss,
        [enough_db, mut most_db]: [f32; 2],
    ) -> Option<(Point, f32)> {
        let (corners, ends) = (self.corners().filter(|_| !link.is_underground())?, link.positions());
        let outlooks = match link.footings() {
            Some([one, other]) => [one.outlook?, other.outlook?],
            None => [corners.outlook(ends[0])?, corners.outlook(ends[1])?],
        };
        let (mut turns, mut best) = (None, None);
        let visit = |corner, added_db: f32| {
            let log_widths_m = outlooks[0].log_width_m + outlooks[1].log_width_m;
            let turns = turns.get_or_insert_with(|| self.turning.between(open, ends, link.antennas, log_widths_m));
            if let Some(loss_db) =
                turns.loss_db(corner, most_db - added_db).filter(|loss_db| loss_db + added_db < most_db)
            {
                (best, most_db) = (Some(corner), loss_db + added_db);
            }
            if best.is_some() && most_db <= enough_db { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let _ = match link.fan {
            _ if !outlooks[0].may_share(outlooks[1]) => return None,
            Some((fan, receiver)) => corners.common_with((&fan.legs_db, link.is_reversed), receiver.outlook?, visit),
            None => corners.common(outlooks, visit),
        };
        best.filter(|_| ends.iter().all(|&end| corners.is_open_at(end))).map(|corner| (corner, most_db))
    }

    /// What the stronger way loses beyond `open_db`, the path loss with that to vehicles, and whether buildings
    /// block the line. `None` if that is more than `margin_db`. It need not be the least if it is within `enough_db`.
    ///
    /// The model of corners was fitted in traffic, so vehicles add nothing to it. But no way round one is stronger than an open
    /// line would be with its vehicles.
    #[inline]
    pub(crate) fn loss_db(
        &self,
        link: &Link<'_>,
        open: &OpenLoss,
        open_db: f32,
        [margin_db, enough_db]: [f32; 2],
    ) -> Option<(f32, bool)> {
        let direct = self.direct(link, margin_db).map(|way| (way.total_db(), way.is_blocked));
        let direct = direct.filter(|(loss_db, _)| *loss_db <= margin_db);
        if direct.is_some_and(|(loss_db, _)| loss_db <= enough_db) {
            return direct;
        }
        let most_db = open_db + direct.map_or(margin_db, |(loss_db, _)| loss_db);
        self.round_corner(link, open, [open_db + enough_db, most_db])
            .map(|(_, loss_db)| ((loss_db - open_db).max(0.0), true))
            .or(direct)
    }
}
