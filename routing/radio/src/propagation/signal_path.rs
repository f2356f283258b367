//! One link explained: the way that its signal takes, what each part of that costs on average, and how many messages arrive.

use serde::{Deserialize, Serialize};
use streetlink_mapdata::{Obstruction, Place, Point};

use super::obstruction::Link;
use super::obstruction::ground::GroundLoss;
use super::reception_curve::ReceptionCurve;
use crate::{Antenna, LinkBudget, Links};

/// A smaller loss to the ground, its woods or a roof leaves a link in line of sight.
const NOTABLE_DB: f64 = 3.0;

/// The way that a signal takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Way {
    LineOfSight,
    RoundCorner,
    ThroughBuildings,
    OverBuildings,
    OverTerrain,
    ThroughWoods,
    /// The model lets nothing through.
    Blocked,
}

/// Losses are means in decibels, and infinite where nothing gets through.
#[derive(Clone, Debug, Serialize)]
pub struct SignalPath {
    #[serde(flatten)]
    pub budget: LinkBudget,
    pub path: Way,
    /// Everything between the two antennas.
    pub loss_db: f64,
    /// These three are of the straight line, whichever way the signal takes.
    pub terrain_loss_db: f64,
    pub woods_loss_db: f64,
    pub buildings_loss_db: f64,
    pub woods_m: f64,
    /// What the way round the best corner adds to the path loss, if there is one.
    pub corner_loss_db: Option<f64>,
    /// What other vehicles add to the way that it takes.
    pub vehicles_loss_db: f64,
    /// The antennas' gains less their cables' losses, at both ends together.
    pub gain_db: f64,
    /// The deviation of shadowing about the mean.
    pub shadowing_db: f64,
    /// At both ends: the elevation of the ground, and that of the antenna.
    pub ground_m: [f64; 2],
    pub antenna_m: [f64; 2],
    #[serde(skip)]
    pub corner: Option<Point>,
    /// Where it bends over roofs or hills: the share of the way, and the elevation.
    #[serde(skip)]
    pub peak: Option<(f64, f64)>,
    /// Each power that it may have as vehicles come and go, before shadowing, with its chance.
    #[serde(skip)]
    pub powers_dbm: Vec<(f64, f64)>,
}

/// How far messages get on an open road, with other vehicles on it and on a quiet channel.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ReceptionDistances {
    /// Where 90% of them still arrive.
    pub most_m: f64,
    pub half_m: f64,
}

impl SignalPath {
    /// The share of messages that arrive, with a sender that has `more_db` more power than the settings say.
    pub fn reception_ratio(&self, curve: &ReceptionCurve, more_db: f64) -> f64 {
        self.powers_dbm.iter().map(|(chance, power_dbm)| chance * curve.at(power_dbm + more_db)).sum::<f64>().min(1.0)
    }
}

impl Links {
    pub fn path(&self, places: [Place; 2], antennas: [Antenna; 2]) -> SignalPath {
        let (settings, obstruction, open) = (self.settings(), &self.obstruction, &self.open);
        let (terms, [from, to]) = (antennas.map(|antenna| open.terms(antenna)), places.map(|place| place.position));
        let link = Link::new((places[0], &terms[0]), (places[1], &terms[1]));
        let (distance_m, ray) = (from.distance(to), obstruction.ray(&link));
        let heights_m = antennas.map(|antenna| antenna.height_m);
        let length_m = open.length_m(distance_m, heights_m);
        let path_loss_db = open.curve.loss_db(length_m, heights_m);
        let direct = obstruction.direct(&link, f32::INFINITY);
        let ground = direct.map_or_else(|| GroundLoss::along(&ray, obstruction.landscape(), false), |way| way.ground);
        let direct_db = direct.map_or(f64::INFINITY, |way| way.total_db().into());
        let is_obstructed = direct.is_none_or(|way| way.is_blocked) || direct_db > 0.0;
        let corner = is_obstructed.then(|| obstruction.round_corner(&link, open, [0.0, f32::INFINITY])).flatten();
        let corner_loss_db = corner.map(|(_, loss_db)| (f64::from(loss_db) - path_loss_db).max(0.0));

        let obstacles_db =
            |vehicles_db: f64| (direct_db + vehicles_db).min(corner_loss_db.unwrap_or(f64::INFINITY).max(vehicles_db));
        let vehicles = open
            .blocking
            .outcomes(length_m, [0, 1].map(|blocker| terms[0].shelter[blocker] + terms[1].shelter[blocker]));
        let vehicles: Vec<(f64, f64)> = vehicles.into_iter().filter(|(chance, _)| *chance > 0.0).collect();
        let mean_db = |loss_db: &dyn Fn(f64) -> f64| {
            vehicles.iter().map(|&(chance, vehicles_db)| chance * loss_db(vehicles_db)).sum::<f64>()
        };
        let obstacle_loss_db = mean_db(&obstacles_db);
        let turns = corner_loss_db
            .filter(|&corner_db| mean_db(&|vehicles_db| corner_db.max(vehicles_db) - vehicles_db) < direct_db);
        let [terrain_loss_db, woods_loss_db] = [ground.terrain_db, ground.woods_db].map(f64::from);
        let buildings_loss_db = direct.map_or(f64::INFINITY, |way| way.buildings_db.into());
        let most_db = terrain_loss_db.max(woods_loss_db).max(buildings_loss_db);
        let path = match direct {
            _ if turns.is_some() => Way::RoundCorner,
            _ if !obstacle_loss_db.is_finite() || obstacle_loss_db > 1e6 => Way::Blocked,
            Some(way) if !way.is_blocked && most_db < NOTABLE_DB => Way::LineOfSight,
            Some(way) if most_db == buildings_loss_db => {
                if way.goes_over || !way.is_blocked {
                    Way::OverBuildings
                } else {
                    Way::ThroughBuildings
                }
            }
            _ if most_db == terrain_loss_db => Way::OverTerrain,
            _ => Way::ThroughWoods,
        };

        let gain_db = antennas[0].gain_db + antennas[1].gain_db;
        let clear_dbm = settings.tx_power_dbm + gain_db - path_loss_db;
        let Obstruction { walls, inside_m } = self.map().walls.between(from, to);
        let (rx_dbm, in_order) =
            (clear_dbm - obstacle_loss_db, |share: f64| if link.is_reversed { 1.0 - share } else { share });
        let linked = rx_dbm >= settings.sensitivity_dbm;
        SignalPath {
            budget: LinkBudget { distance_m, walls, inside_m, path_loss_db, obstacle_loss_db, rx_dbm, linked },
            path,
            loss_db: path_loss_db + obstacle_loss_db,
            terrain_loss_db,
            woods_loss_db,
            buildings_loss_db,
            woods_m: ground.woods_m,
            corner_loss_db,
            vehicles_loss_db: if path == Way::Blocked { 0.0 } else { obstacle_loss_db - turns.unwrap_or(direct_db) },
            gain_db,
            shadowing_db: open.deviations_db[usize::from(direct.is_none_or(|way| way.is_blocked))].into(),
            ground_m: [from, to].map(|end| obstruction.landscape().ground_m(end)),
            antenna_m: [0.0, 1.0].map(|share| ray.elevation_m(in_order(share))),
            corner: corner.filter(|_| turns.is_some()).map(|(corner, _)| corner),
            peak: direct
                .and_then(|way| way.peak())
                .map(|(share, above_m)| (in_order(share), ray.elevation_m(share) + above_m)),
            powers_dbm: vehicles
                .iter()
                .map(|&(chance, vehicles_db)| (chance, clear_dbm - obstacles_db(vehicles_db)))
                .collect(),
        }
    }

    /// For messages of [`ReceptionCurve::BYTES`], with shadowing of this deviation.
    pub fn reception_curve(&self, shadowing_db: f64) -> ReceptionCurve {
        ReceptionCurve::new(self.settings(), ReceptionCurve::BYTES, shadowing_db)
    }

    /// The share of the messages of a sender with this antenna and `more_db` more power that reach a vehicle at each place.
    pub fn heard_at(
        &self,
        from: Point,
        antenna: Antenna,
        more_db: f64,
        places: impl Iterator<Item = Place>,
    ) -> Vec<f64> {
        let curves =
            self.open.deviations_db.map(|deviation_db| (deviation_db, self.reception_curve(deviation_db.into())));
        let antennas = [antenna, self.settings().antenna()];
        // No fade lifts a signal by as much as this.
        let reach_m = self.farthest_m(antennas, self.settings().sensitivity_dbm - more_db - 12.0);
        let ratio = |to: Place| {
            let path = self.path([Place::surface(from), to], antennas);
            path.reception_ratio(&curves[usize::from(f64::from(curves[0].0) != path.shadowing_db)].1, more_db)
        };
        places.map(|to| if from.distance(to.position) <= reach_m { ratio(to) } else { 0.0 }).collect()
    }

    /// From a sender with this antenna and `more_db` more power than the settings say, to a vehicle.
    pub fn reception_distances(&self, antenna: Antenna, more_db: f64) -> ReceptionDistances {
        let (open, own) = (&self.open, self.settings().antenna());
        let curve = self.reception_curve(open.deviations_db[0].into());
        let [one, other] = [antenna, own].map(|antenna| open.terms(antenna).shelter);
        let sent_dbm = self.settings().tx_power_dbm + more_db + antenna.gain_db + own.gain_db;
        let ratio = |distance_m: f64| {
            let distance_m = open.length_m(distance_m, [antenna.height_m, own.height_m]);
            let clear_dbm = sent_dbm - open.curve.loss_db(distance_m, [antenna.height_m, own.height_m]);
            let outcomes = open.blocking.outcomes(distance_m, [one[0] + other[0], one[1] + other[1]]);
            outcomes.iter().map(|(chance, vehicles_db)| chance * curve.at(clear_dbm - vehicles_db)).sum::<f64>()
        };
        let [most_m, half_m] = [0.9, 0.5].map(|wanted| {
            let halve = |[near_m, far_m]: [f64; 2], _| match (near_m * far_m).sqrt() {
                middle_m if ratio(middle_m) >= wanted => [middle_m, far_m],
                middle_m => [near_m, middle_m],
            };
            (0..24).fold([0.4, 1e6], halve)[0].round()
        });
        ReceptionDistances { most_m, half_m }
    }
}
