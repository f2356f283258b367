//! The mean power between two places on a map: the path loss and the obstruction together.

use std::sync::Arc;

use fearless_simd::Level;
use serde::Serialize;
use streetlink_mapdata::{Obstruction, Place, StreetMap};

use super::obstruction::{Floor, ObstacleView, ObstructionModel, Standpoint};
use super::path_loss::PathLoss;
use super::shadowing::Headroom;
use super::sight::RecentWalls;
use crate::{RadioSettings, decibels, linear};

/// A radio on a map. One is shared by all the runs of a study.
#[derive(Debug)]
pub struct Links {
    map: Arc<StreetMap>,
    settings: RadioSettings,
    pub(crate) path_loss: PathLoss,
    pub(crate) obstruction: ObstructionModel,
    sensitivity: Floor,
    /// The vector instructions in use.
    pub(crate) level: Level,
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

/// What `link` says of two points.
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
        Self {
            obstruction: ObstructionModel::new(map.clone(), &settings),
            map,
            settings,
            path_loss: PathLoss::new(&settings),
            sensitivity: Floor::new(&settings, linear(settings.sensitivity_dbm), Headroom::NONE),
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
        Reach(Floor::new(&self.settings, linear(self.settings.sensitivity_dbm - gain_db), Headroom::NONE))
    }

    /// Whether obstacles stop most signals long before distance does.
    pub fn is_obstructed(&self) -> bool {
        self.obstruction.is_dense()
    }

    /// Prepares for many links from one place.
    #[inline]
    pub fn seen_from(&self, place: Place) -> Viewpoint<'_> {
        self.seen_from_standpoint(self.standpoint(place))
    }

    #[inline]
    pub fn standpoint(&self, place: Place) -> Standpoint {
        self.obstruction.standpoint(place)
    }

    #[inline]
    pub fn seen_from_standpoint(&self, standpoint: Standpoint) -> Viewpoint<'_> {
        Viewpoint {
            sensitivity: &self.sensitivity,
            obstacles: self.obstruction.seen_from(standpoint),
            recent: RecentWalls::default(),
        }
    }

    pub fn budget(&self, from: Place, to: Place) -> LinkBudget {
        let Obstruction { walls, inside_m } = self.map.walls.between(from.position, to.position);
        let los_dbm = decibels(self.path_loss.power_mw(from.position.distance_squared(to.position)));
        let viewpoint = self.seen_from(from);
        let obstacle_loss_db = viewpoint.obstacles.loss_db(to, &Floor::NONE).unwrap_or(f64::INFINITY);
        LinkBudget {
            distance_m: from.position.distance(to.position),
            walls,
            inside_m,
            path_loss_db: self.settings.tx_power_dbm - los_dbm,
            obstacle_loss_db,
            rx_dbm: los_dbm - obstacle_loss_db,
            linked: viewpoint.is_linked(to),
        }
    }
}

/// The links from one place.
pub struct Viewpoint<'a> {
    sensitivity: &'a Floor,
    obstacles: ObstacleView<'a>,
    recent: RecentWalls,
}

impl Viewpoint<'_> {
    /// Whether the mean power at `to` reaches the sensitivity.
    #[inline]
    pub fn is_linked(&self, to: Place) -> bool {
        self.exceeds(self.sensitivity, to)
    }

    /// As [`Self::is_linked`], for a sender of another power.
    #[inline]
    pub fn reaches(&self, to: Place, reach: &Reach) -> bool {
        self.exceeds(&reach.0, to)
    }

    #[inline]
    fn exceeds(&self, floor: &Floor, to: Place) -> bool {
        self.obstacles.place().position.distance_squared(to.position) <= floor.reach_m * floor.reach_m
            && self.obstacles.lets_through(to, floor, &self.recent)
    }
}

#[cfg(test)]
mod tests {
    use streetlink_mapdata::{Building, Point, RoadTraits, TunnelId, Way};

    use super::*;
    use crate::{Obstacles, Propagation};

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
