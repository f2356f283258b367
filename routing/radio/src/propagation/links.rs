//! The mean power between two places on a map: path loss, buildings and tunnels together.

use std::cell::{Cell, LazyCell, OnceCell};
use std::sync::Arc;

use fearless_simd::Level;
use serde::Serialize;
use streetlink_mapdata::{Corridors, Obstruction, Place, Point, StreetMap, Wall};

use crate::propagation::path_loss::PathLoss;
use crate::propagation::sight::Sight;
use crate::{Obstacles, Propagation, RadioSettings, decibels, linear};

const SECTORS: usize = 32;

/// A radio on a map. One is shared by all the runs of a study.
#[derive(Debug)]
pub struct Links {
    map: Arc<StreetMap>,
    settings: RadioSettings,
    pub(crate) path_loss: PathLoss,
    /// In place of a loss for each wall.
    behind_buildings: Option<PathLoss>,
    pub(crate) shadows: Shadows,
    sensitivity: Floor,
    /// The vector instructions in use.
    pub(crate) level: Level,
}

/// A power under which a signal is of no interest.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Floor {
    pub(crate) power_mw: f64,
    /// The distance at which the power in the open falls to it.
    pub(crate) reach_m: f64,
    /// The squared distances beyond which one wall, and two, are enough to bring a signal under it.
    pub(crate) behind_walls_m2: [f64; 2],
    /// The least mean power behind buildings that shadowing may still lift over it.
    least_behind_mw: f64,
}

impl Floor {
    const NONE: Self =
        Self { power_mw: 0.0, reach_m: f64::MAX, behind_walls_m2: [f64::MAX; 2], least_behind_mw: f64::MIN_POSITIVE };

    /// `headroom` is the most that shadowing adds in line of sight, and behind buildings.
    pub(crate) fn new(settings: &RadioSettings, power_mw: f64, headroom: [f64; 2]) -> Self {
        let (path_loss, least_behind_mw) = (PathLoss::new(settings), power_mw / headroom[1]);
        let behind_walls_m2 = [1.0, 2.0].map(|walls| match PathLoss::behind_buildings(settings) {
            Some(behind) => behind.distance_at(least_behind_mw).powi(2),
            None => path_loss.distance_at(power_mw * linear(walls * wall_loss_db(settings))).powi(2),
        });
        Self { power_mw, reach_m: path_loss.distance_at(power_mw / headroom[0]), behind_walls_m2, least_behind_mw }
    }
}

/// How far a radio with a power of its own is heard.
#[derive(Clone, Copy, Debug)]
pub struct Reach(Floor);

impl Reach {
    pub fn range_m(&self) -> f64 {
        self.0.reach_m
    }

    /// A link works both ways, so it goes as far as the weaker of its ends.
    #[inline]
    pub fn weaker<'a>(&'a self, other: &'a Self) -> &'a Self {
        if other.0.power_mw > self.0.power_mw { other } else { self }
    }
}

/// No wall lets anything through in the world of the disk model.
fn wall_loss_db(settings: &RadioSettings) -> f64 {
    if matches!(settings.propagation, Propagation::Disk { .. }) { f64::MAX } else { settings.wall_loss_db }
}

#[derive(Debug)]
pub(crate) enum Shadows {
    None,
    Walls { wall_db: f64, inside_db_per_m: f64, sight: Box<Sight> },
    Corridors(Corridors),
}

/// What `link` says of two points.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct LinkBudget {
    pub distance_m: f64,
    pub walls: u32,
    pub inside_m: f64,
    pub path_loss_db: f64,
    /// Infinite, and `rx_dbm` with it, where the model lets nothing through.
    pub obstacle_loss_db: f64,
    pub rx_dbm: f64,
    pub linked: bool,
}

impl Links {
    pub fn new(map: Arc<StreetMap>, settings: RadioSettings) -> Self {
        let shadows = match settings.obstacles {
            Obstacles::Buildings if !map.walls.is_empty() => Shadows::Walls {
                wall_db: wall_loss_db(&settings),
                inside_db_per_m: settings.inside_loss_db_per_m,
                sight: Sight::new(&map).into(),
            },
            Obstacles::Corridors { width_m } if map.has_streets() => {
                Shadows::Corridors(Corridors::new(&map.network, width_m))
            }
            _ => Shadows::None,
        };
        Self {
            map,
            settings,
            path_loss: PathLoss::new(&settings),
            behind_buildings: PathLoss::behind_buildings(&settings),
            shadows,
            sensitivity: Floor::new(&settings, linear(settings.sensitivity_dbm), [1.0; 2]),
            level: Level::new(),
        }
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

    pub fn range_m(&self) -> f64 {
        self.sensitivity.reach_m
    }

    /// Of a radio that sends this much more than the settings say.
    pub fn reach(&self, gain_db: f64) -> Reach {
        Reach(Floor::new(&self.settings, linear(self.settings.sensitivity_dbm - gain_db), [1.0; 2]))
    }

    /// Whether obstacles stop most signals long before distance does.
    pub fn is_shadowed(&self) -> bool {
        match self.shadows {
            Shadows::None => false,
            Shadows::Walls { .. } => self.map.is_built_up(),
            Shadows::Corridors(_) => true,
        }
    }

    /// Prepares for many links from one place.
    #[inline]
    pub fn seen_from(&self, place: Place) -> Viewpoint<'_> {
        self.seen_from_standpoint(self.standpoint(place))
    }

    #[inline]
    pub fn standpoint(&self, place: Place) -> Standpoint {
        Standpoint { place, depth: self.depth_at(place) }
    }

    #[inline]
    pub fn seen_from_standpoint(&self, Standpoint { place, depth }: Standpoint) -> Viewpoint<'_> {
        Viewpoint { links: self, place, depth, blockers: OnceCell::new() }
    }

    /// How many of the buildings that count cover a place.
    #[inline]
    pub(crate) fn depth_at(&self, place: Place) -> i32 {
        if matches!(self.shadows, Shadows::Walls { .. }) { self.map.walls.depth_at(place.position) } else { 0 }
    }

    /// The loss to obstacles, or `None` if they bring the signal under the floor. `depth` is that at `from`.
    pub(crate) fn shadow_db(&self, from: Place, depth: i32, to: Place, floor: &Floor) -> Option<f64> {
        if from.tunnel.is_some() || to.tunnel.is_some() {
            return (from.tunnel == to.tunnel).then_some(0.0);
        }
        let (from, to) = (from.position, to.position);
        let open_dbm = LazyCell::new(|| decibels(self.path_loss.power_mw(from.distance_squared(to))));
        let is_clear = match (&self.shadows, self.behind_buildings) {
            (Shadows::None, _) => true,
            (Shadows::Corridors(corridors), _) => corridors.contain(from, to),
            (Shadows::Walls { .. }, Some(_)) => depth == 0 && self.map.walls.any_between(from, to).is_none(),
            (Shadows::Walls { wall_db, inside_db_per_m, .. }, None) => {
                let loss_db = |found: Obstruction| f64::from(found.walls) * wall_db + found.inside_m * inside_db_per_m;
                let margin_db = LazyCell::new(|| *open_dbm - decibels(floor.least_behind_mw));
                let is_hopeless = |found| loss_db(found) > 0.0 && loss_db(found) > *margin_db;
                return self.map.walls.trace(from, depth, to, is_hopeless).map(loss_db);
            }
        };
        if is_clear {
            return Some(0.0);
        }
        let behind_mw = self.behind_buildings?.power_mw(from.distance_squared(to));
        (behind_mw >= floor.least_behind_mw).then(|| (*open_dbm - decibels(behind_mw)).max(0.0))
    }

    pub fn budget(&self, from: Place, to: Place) -> LinkBudget {
        let Obstruction { walls, inside_m } = self.map.walls.between(from.position, to.position);
        let open_dbm = decibels(self.path_loss.power_mw(from.position.distance_squared(to.position)));
        let viewpoint = self.seen_from(from);
        let obstacle_loss_db = self.shadow_db(from, viewpoint.depth, to, &Floor::NONE).unwrap_or(f64::INFINITY);
        LinkBudget {
            distance_m: from.position.distance(to.position),
            walls,
            inside_m,
            path_loss_db: self.settings.tx_power_dbm - open_dbm,
            obstacle_loss_db,
            rx_dbm: open_dbm - obstacle_loss_db,
            linked: viewpoint.is_linked(to),
        }
    }
}

/// A place, and how many buildings cover it.
#[derive(Clone, Copy, Debug)]
pub struct Standpoint {
    pub place: Place,
    depth: i32,
}

/// The links from one place.
pub struct Viewpoint<'a> {
    links: &'a Links,
    place: Place,
    depth: i32,
    /// The wall that last stopped a signal in each direction. Vehicles bunch, so it often stops the next one too.
    blockers: OnceCell<[Cell<Wall>; SECTORS]>,
}

impl Viewpoint<'_> {
    /// Whether the mean power at `to` reaches the sensitivity.
    #[inline]
    pub fn is_linked(&self, to: Place) -> bool {
        self.exceeds(&self.links.sensitivity, to)
    }

    /// As [`Self::is_linked`], for a sender of another power.
    #[inline]
    pub fn reaches(&self, to: Place, reach: &Reach) -> bool {
        self.exceeds(&reach.0, to)
    }

    #[inline]
    fn exceeds(&self, floor: &Floor, to: Place) -> bool {
        let squared_m2 = self.place.position.distance_squared(to.position);
        let is_among_walls =
            matches!(self.links.shadows, Shadows::Walls { .. }) && self.place.tunnel.or(to.tunnel).is_none();
        if squared_m2 > floor.reach_m * floor.reach_m {
            false
        } else if is_among_walls && self.depth == 0 && self.sees(to.position) {
            true
        } else if is_among_walls
            && self.depth == 0
            // A line from outside to outside crosses at least two walls.
            && (squared_m2 > floor.behind_walls_m2[0] || squared_m2 > floor.behind_walls_m2[1] && self.links.depth_at(to) <= 0)
        {
            false
        } else {
            self.links.shadow_db(self.place, self.depth, to, floor).is_some()
        }
    }

    #[inline]
    fn sees(&self, to: Point) -> bool {
        let from = self.place.position;
        let remember = |wall| self.blockers.get_or_init(Default::default)[sector(to - from)].set(wall);
        !self.blockers.get().is_some_and(|blockers| blockers[sector(to - from)].get().stands_between(from, to))
            && self.links.map.walls.any_between(from, to).map(remember).is_none()
    }
}

/// Numbers directions without trigonometry; the sectors need not be equally wide.
#[inline]
fn sector(direction: Point) -> usize {
    let across = (1.0 + direction.x / direction.abs().element_sum()) * (SECTORS / 4) as f64;
    (across as usize).min(SECTORS / 2 - 1) + if direction.y > 0.0 { SECTORS / 2 } else { 0 }
}

#[cfg(test)]
mod tests {
    use streetlink_mapdata::{Building, RoadTraits, TunnelId, Way};

    use super::*;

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
