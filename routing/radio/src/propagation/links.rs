//! The power between two places on a map: the open loss and the obstruction together.

use std::sync::Arc;

use fearless_simd::Level;
use serde::Serialize;
use streetlink_mapdata::{Obstruction, Place, StreetMap};

use super::obstruction::walls::{Floor, ObstacleView, Standpoint};
use super::obstruction::{Link, ObstructionModel};
use super::open_loss::{AntennaTerms, Drawn, Ends, OpenLoss};
use super::path_loss::PathLoss;
use super::shadowing::Headroom;
use super::sight::RecentWalls;
use crate::{Antenna, Broadcast, Propagation, RadioSettings, Shadowing, VehicleBlocking, decibels, linear};

/// A radio on a map. Its copies share all that depends only on the map, so one serves all the runs of a study.
#[derive(Clone, Debug)]
pub struct Links {
    map: Arc<StreetMap>,
    settings: RadioSettings,
    /// Of the roadside units, which are the last nodes of a run.
    units: Arc<[Antenna]>,
    unit_broadcast: Option<Broadcast>,
    has_backhaul: bool,
    is_plain: bool,
    /// The mean power in the open between the two best antennas. Under a plain radio, all are alike.
    pub(crate) strongest: PathLoss,
    pub(crate) open: OpenLoss,
    pub(crate) obstruction: ObstructionModel,
    vehicle: Reach,
    range_m: f64,
    /// The vector instructions in use.
    pub(crate) level: Level,
}

/// A radio with a power and an antenna of its own, and how far it is heard.
#[derive(Clone, Copy, Debug)]
pub struct Reach {
    floor: Floor,
    antenna: AntennaTerms,
    /// From its transmit power to the sensitivity.
    budget_db: f32,
}

impl Reach {
    /// No vehicle that is farther away hears it, however lucky its shadowing.
    pub fn range_m(&self) -> f64 {
        self.floor.reach_m
    }

    /// A link works both ways, so it goes as far as the weaker of its ends.
    #[inline]
    pub fn weaker<'a>(&'a self, other: &'a Self) -> &'a Self {
        if other.floor.power_mw > self.floor.power_mw { other } else { self }
    }
}

/// The mean powers of a link.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct LinkBudget {
    pub distance_m: f64,
    pub walls: u32,
    pub inside_m: f64,
    pub path_loss_db: f64,
    /// Infinite, and `rx_dbm` with it, where the model lets nothing through.
    #[doc(alias = "NLOS")]
    pub obstacle_loss_db: f64,
    pub rx_dbm: f64,
    pub linked: bool,
}

impl Links {
    pub fn new(map: Arc<StreetMap>, settings: RadioSettings) -> Self {
        let obstruction = ObstructionModel::new(map.clone(), &settings, None);
        Self::assemble(map, settings, Arc::default(), obstruction)
    }

    /// Another radio on the same map, with these antennas for its roadside units.
    pub fn retuned(&self, settings: RadioSettings, units: &[Antenna]) -> Self {
        let obstruction = ObstructionModel::new(self.map.clone(), &settings, Some(&self.obstruction));
        Self { level: self.level, ..Self::assemble(self.map.clone(), settings, units.into(), obstruction) }
    }

    fn assemble(
        map: Arc<StreetMap>,
        settings: RadioSettings,
        units: Arc<[Antenna]>,
        obstruction: ObstructionModel,
    ) -> Self {
        let (open, own) = (OpenLoss::new(&settings, &map), settings.antenna());
        let is_alike = |unit: &Antenna| {
            unit.gain_db == own.gain_db
                && open.curve.height_gain_db(unit.height_m) == open.curve.height_gain_db(own.height_m)
        };
        let is_plain = settings.propagation != Propagation::Street
            && map.terrain.is_none()
            && open.blocking == VehicleBlocking::Off
            && (settings.shadowing == Shadowing::PacketsOnly || settings.shadowing_model().is_none())
            && units.iter().all(is_alike);
        let best = best_of(own, &units);
        let mut links = Self {
            strongest: if is_plain { PathLoss::new(&settings) } else { PathLoss::between(&settings, [best; 2]) },
            vehicle: Reach { floor: Floor::NONE, antenna: AntennaTerms::default(), budget_db: 0.0 },
            range_m: settings.range_m(),
            level: Level::new(),
            map,
            settings,
            units,
            unit_broadcast: None,
            has_backhaul: false,
            is_plain,
            open,
            obstruction,
        };
        links.vehicle = links.reach(0.0);
        links
    }

    /// With the shadowing and the blocking by vehicles of one seed.
    pub fn for_seed(&self, seed: u32) -> Self {
        Self { open: self.open.clone().with_seed(seed), ..self.clone() }
    }

    /// With roadside units that broadcast. [`Self::retuned`] does not keep that.
    pub fn with_unit_broadcast(self, unit_broadcast: Option<Broadcast>) -> Self {
        Self { unit_broadcast, ..self }
    }

    pub fn unit_broadcast(&self) -> Option<Broadcast> {
        self.unit_broadcast
    }

    /// With roadside units that are wired to each other. [`Self::retuned`] does not keep that either.
    pub fn with_backhaul(self, has_backhaul: bool) -> Self {
        Self { has_backhaul, ..self }
    }

    pub fn has_backhaul(&self) -> bool {
        self.has_backhaul
    }

    /// Uses only the instructions that every processor of this kind has, as on a machine without AVX2.
    pub fn with_baseline_instructions(self) -> Self {
        Self { level: Level::baseline(), ..self }
    }

    pub fn map(&self) -> &Arc<StreetMap> {
        &self.map
    }

    pub fn settings(&self) -> &RadioSettings {
        &self.settings
    }

    /// See [`RadioSettings::range_m`]. Shadowing takes some links farther, so search as far as a [`Reach`] says.
    pub fn range_m(&self) -> f64 {
        self.range_m
    }

    pub fn unit_antennas(&self) -> &[Antenna] {
        &self.units
    }

    /// What applies on this map, which is never `Usual`.
    pub fn vehicle_blocking(&self) -> VehicleBlocking {
        self.open.blocking
    }

    /// Whether every link's power in the open is one curve of its distance, and only walls on flat ground obstruct it.
    #[inline]
    pub(crate) fn is_plain(&self) -> bool {
        self.is_plain
    }

    /// As high and with as much gain as any.
    pub(crate) fn best_antenna(&self) -> Antenna {
        best_of(self.settings.antenna(), &self.units)
    }

    /// The distance beyond which no signal between two such antennas has this power.
    pub(crate) fn farthest_m(&self, [one, other]: [Antenna; 2], power_dbm: f64) -> f64 {
        let loss_db = self.settings.tx_power_dbm + one.gain_db + other.gain_db + self.open.headroom_db() - power_dbm;
        // The allowance is for single precision.
        self.open.curve.distance_at(loss_db + 0.001, [one.height_m, other.height_m])
    }

    /// Of a vehicle's radio that sends this much more than the settings say.
    pub fn reach(&self, gain_db: f64) -> Reach {
        self.reach_with(self.settings.antenna(), gain_db)
    }

    /// The same of one of the [units](Self::retuned). Beyond those, a unit has a vehicle's antenna.
    pub fn unit_reach(&self, unit: usize, gain_db: f64) -> Reach {
        self.reach_with(self.units.get(unit).copied().unwrap_or(self.settings.antenna()), gain_db)
    }

    fn reach_with(&self, antenna: Antenna, gain_db: f64) -> Reach {
        let least_dbm = self.settings.sensitivity_dbm - gain_db;
        let floor = match self.is_plain {
            true => Floor::new(&self.settings, linear(least_dbm), Headroom::NONE),
            false => Floor::reaching(linear(least_dbm), self.farthest_m([antenna, self.settings.antenna()], least_dbm)),
        };
        Reach { floor, antenna: self.open.terms(antenna), budget_db: (self.settings.tx_power_dbm - least_dbm) as f32 }
    }

    /// Whether some unit hears or is heard farther than a vehicle of the same power.
    pub fn has_better_antennas(&self) -> bool {
        !self.is_plain && self.best_antenna() != self.settings.antenna()
    }

    /// Whether obstacles stop most signals long before distance does.
    pub fn is_obstructed(&self) -> bool {
        self.obstruction.walls.is_dense()
    }

    /// Prepares for many links from one place.
    #[inline]
    pub fn seen_from(&self, place: Place) -> Viewpoint<'_> {
        self.seen_from_standpoint(self.standpoint(place))
    }

    #[inline]
    pub fn standpoint(&self, place: Place) -> Standpoint {
        if self.is_plain { self.obstruction.walls.standpoint(place) } else { Standpoint::unsurveyed(place) }
    }

    #[inline]
    pub fn seen_from_standpoint(&self, standpoint: Standpoint) -> Viewpoint<'_> {
        Viewpoint {
            links: self,
            key: if self.is_plain { 0 } else { self.open.key(standpoint.place.position) },
            obstacles: self.obstruction.walls.seen_from(standpoint),
            recent: RecentWalls::default(),
        }
    }

    /// Between two vehicles. [`Self::path`] says more, and for any antennas.
    pub fn budget(&self, from: Place, to: Place) -> LinkBudget {
        if !self.is_plain {
            return self.path([from, to], [self.settings.antenna(); 2]).budget;
        }
        let Obstruction { walls, inside_m } = self.map.walls.between(from.position, to.position);
        let los_dbm = decibels(self.strongest.power_mw(from.position.distance_squared(to.position)));
        let viewpoint = self.seen_from(from);
        let obstacle_loss_db = viewpoint.obstacles.loss_db(to, &Floor::NONE).unwrap_or(f64::INFINITY);
        LinkBudget {
            distance_m: from.position.distance(to.position),
            walls,
            inside_m,
            path_loss_db: self.settings.tx_power_dbm + 2.0 * self.settings.antenna().gain_db - los_dbm,
            obstacle_loss_db,
            rx_dbm: los_dbm - obstacle_loss_db,
            linked: viewpoint.is_linked(to),
        }
    }

    /// The whole loss of one of some drawn links, or `None` if that is more than `most_db`. Unless it is to be `exact`, it may
    /// be that of any way that is strong enough.
    #[inline]
    pub(crate) fn loss_db<const N: usize>(
        &self,
        link: &Link<'_>,
        (drawn, lane): (&Drawn<N>, usize),
        most_db: f32,
        is_exact: bool,
    ) -> Option<f32> {
        let (open_db, margin_db) =
            (drawn.path_db[lane] + drawn.blocking_db[lane], most_db - self.open.least_db(drawn, lane));
        let margins_db = [margin_db, if is_exact { 0.0 } else { margin_db }];
        let (obstacles_db, is_blocked) = self.obstruction.loss_db(link, &self.open, open_db, margins_db)?;
        let loss_db = open_db + obstacles_db - self.open.deviations_db[usize::from(is_blocked)] * drawn.shadows[lane];
        Some(loss_db).filter(|loss_db| *loss_db <= most_db)
    }
}

fn best_of(own: Antenna, units: &[Antenna]) -> Antenna {
    units.iter().fold(own, |best, unit| Antenna {
        height_m: best.height_m.max(unit.height_m),
        gain_db: best.gain_db.max(unit.gain_db),
    })
}

/// The links from one place.
pub struct Viewpoint<'a> {
    links: &'a Links,
    /// Of its square of shadowing.
    key: u32,
    obstacles: ObstacleView<'a>,
    recent: RecentWalls,
}

impl Viewpoint<'_> {
    /// Whether a vehicle here and one at `to` hear each other: the power reaches the sensitivity, without fast fading.
    #[inline]
    pub fn is_linked(&self, to: Place) -> bool {
        self.reaches(to, &self.links.vehicle)
    }

    /// Whether a vehicle at `to` hears such a radio here.
    #[inline]
    pub fn reaches(&self, to: Place, reach: &Reach) -> bool {
        self.carries(to, reach, [&reach.antenna, &self.links.vehicle.antenna])
    }

    /// Whether a radio here and another at `to` hear each other.
    #[inline]
    pub fn links(&self, to: Place, [own, other]: [&Reach; 2]) -> bool {
        self.carries(to, own.weaker(other), [&own.antenna, &other.antenna])
    }

    /// With the power of `sender`.
    #[inline]
    fn carries(&self, to: Place, sender: &Reach, [own, other]: [&AntennaTerms; 2]) -> bool {
        let (links, from, floor) = (self.links, self.obstacles.place(), &sender.floor);
        let squared_m2 = from.position.distance_squared(to.position);
        if links.is_plain {
            return squared_m2 <= floor.reach_m * floor.reach_m && self.obstacles.lets_through(to, floor, &self.recent);
        }
        let drawn =
            links.open.draw((self.key, *own), &Ends::new([(links.open.key(to.position), *other)]), [squared_m2 as f32]);
        let most_db = sender.budget_db + (own.gain_db + other.gain_db);
        links.open.least_db(&drawn, 0) <= most_db
            && links.loss_db(&Link::new((from, own), (to, other)), (&drawn, 0), most_db, false).is_some()
    }
}

#[cfg(test)]
mod tests {
    use streetlink_mapdata::{Building, Point, RoadTraits, TunnelId, Way};

    use super::*;
    use crate::Obstacles;

    /// A street round the corner of a house that stands from x = 10 to 20.
    fn links(settings: RadioSettings) -> Links {
        let house = Building::solid(&[(10.0, -5.0), (20.0, -5.0), (20.0, 5.0), (10.0, 5.0)].map(Point::from));
        let street = Way::through(&[(0.0, 0.0), (0.0, 50.0), (90.0, 50.0)].map(Point::from), RoadTraits::default());
        Links::new(Arc::new(StreetMap::new(&[street], &[], vec![house])), settings)
    }

    fn at(x: f64, y: f64) -> Place {
        Place::surface(Point::new(x, y))
    }

    #[test]
    fn house_costs_nine_decibels_a_wall_and_point_four_a_metre() {
        let links = links(RadioSettings::default());
        let budget = links.budget(at(0.0, 0.0), at(100.0, 0.0));
        assert!((budget.rx_dbm - (20.0 - 47.86 - 44.0 - 18.0 - 4.0)).abs() < 0.01);
        for x in (21..60).map(f64::from) {
            let budget = links.budget(at(0.0, 0.0), at(x, 0.0));
            assert_eq!((budget.linked, x < 28.9), (budget.rx_dbm >= -82.0, budget.linked));
        }
    }

    #[test]
    fn quick_test_of_a_link_agrees_with_its_full_budget_in_a_real_city() {
        let source =
            streetlink_mapdata::Source::from_reader("sample", streetlink_resources::SAMPLE_MAPS[0].pbf).unwrap();
        let links =
            Links::new(Arc::new(StreetMap::read(source, &Default::default()).unwrap()), RadioSettings::default());
        let places: Vec<Place> =
            links.map.graph.streets.iter().flat_map(|street| &street.samples).map(|sample| sample.place).collect();
        for &from in places.iter().step_by(9) {
            let viewpoint = links.seen_from(from);
            assert!(places.iter().all(|&to| viewpoint.is_linked(to) == (links.budget(from, to).rx_dbm >= -82.0)));
        }
    }

    #[test]
    fn link_behind_a_house_follows_the_second_formula_of_3gpp() {
        let links = links(RadioSettings {
            propagation: Propagation::Urban3gpp,
            frequency_ghz: Some(5.0),
            ..RadioSettings::default()
        });
        let [clear, behind, close_behind] =
            [at(0.0, 100.0), at(100.0, 0.0), at(40.0, 0.0)].map(|to| links.budget(at(0.0, 0.0), to));
        assert!((clear.rx_dbm - (20.0 - 84.89)).abs() < 0.01 && (behind.rx_dbm - (20.0 - 110.06)).abs() < 0.01);
        assert_eq!([clear, behind, close_behind].map(|budget| budget.linked), [true, false, true]);
    }

    #[test]
    fn disk_reaches_exactly_its_range_and_through_no_wall() {
        let links =
            links(RadioSettings { propagation: Propagation::Disk { range_m: 250.0 }, ..RadioSettings::default() });
        let linked =
            [at(0.0, 250.0), at(0.0, 250.001), at(21.0, 0.0)].map(|to| links.seen_from(at(0.0, 0.0)).is_linked(to));
        assert_eq!(linked, [true, false, false]);
    }

    #[test]
    fn tunnel_reaches_neither_the_surface_nor_another_tunnel_and_has_no_houses() {
        let links = links(RadioSettings::default());
        let below = |x, tunnel| Place { tunnel: Some(TunnelId(tunnel)), ..at(x, 0.0) };
        let linked =
            [below(100.0, 1), below(1.0, 2), at(1.0, 0.0)].map(|to| links.seen_from(below(0.0, 1)).is_linked(to));
        assert_eq!(linked, [true, false, false]);
    }

    #[test]
    fn corridors_block_a_line_across_the_corner() {
        let links =
            links(RadioSettings { obstacles: Obstacles::Corridors { width_m: 20.0 }, ..RadioSettings::default() });
        assert_eq!(
            [at(5.0, 50.0), at(80.0, 50.0)].map(|to| links.seen_from(at(0.0, 0.0)).is_linked(to)),
            [true, false]
        );
    }
}
