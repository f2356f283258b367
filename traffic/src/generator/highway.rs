//! A straight highway with cars and trucks that follow, overtake and keep right (IDM with MOBIL lane changes).
//!
//! Each direction is simulated as a ring: a vehicle that leaves at one end comes back as a new one at the other.

use rand::RngExt;
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus;
use serde::{Deserialize, Serialize};
use streetlink_mapdata::{Place, Point, RoadClass, RoadTraits, StreetMap, Way};

use super::STEP_S;
use super::idm::{self, Obstacle, VEHICLE_LENGTH_M};
use super::track_writer::TrackWriter;
use crate::Track;

/// Long enough for fast cars to catch up with slow ones and form platoons.
const SETTLING_S: f64 = 600.0;
/// The road is cut into streets this long, so that link states show where its gaps are.
const SECTION_M: f64 = 500.0;
const LANE_WIDTH_M: f64 = 3.75;
const MEDIAN_M: f64 = 4.0;
const TRUCK_LENGTH_M: f64 = 16.0;
const TRUCK_SPREAD_KMH: f64 = 4.0;
/// MOBIL: the weight of the follower's loss, the least gain worth a change, the pull to the right, and the hardest
/// braking that a change may force on anyone.
const POLITENESS: f64 = 0.2;
const THRESHOLD_MPS2: f64 = 0.1;
const KEEP_RIGHT_MPS2: f64 = 0.2;
const SAFE_BRAKING_MPS2: f64 = 2.0;
/// A lane change takes this long, and no other starts meanwhile.
const CHANGE_S: f64 = 3.0;
/// Above this speed nobody passes on the right.
const QUEUE_MPS: f64 = 60.0 / 3.6;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Highway {
    pub length_km: f64,
    /// In each direction.
    pub lanes: u32,
    pub oncoming: bool,
    pub vehicles_per_lane_km: f64,
    /// The share of the vehicles that are trucks.
    pub trucks: f64,
    /// The mean and the standard deviation of the speed that car drivers want.
    pub speed_kmh: f64,
    pub speed_spread_kmh: f64,
    pub truck_speed_kmh: f64,
    pub lane_changes: bool,
}

impl Default for Highway {
    fn default() -> Self {
        Self {
            length_km: 10.0,
            lanes: 2,
            oncoming: true,
            vehicles_per_lane_km: 6.0,
            trucks: 0.15,
            speed_kmh: 130.0,
            speed_spread_kmh: 18.0,
            truck_speed_kmh: 88.0,
            lane_changes: true,
        }
    }
}

impl Highway {
    /// In vehicles for each kilometre of lane: a row of trucks that just fits.
    pub const DENSEST: f64 = 50.0;

    /// A road that runs east from the origin.
    pub fn map(&self) -> StreetMap {
        let sections = (1000.0 * self.length_km / SECTION_M).round().max(1.0);
        let traits = RoadTraits {
            class: RoadClass::Motorway,
            speed_limit_mps: self.speed_kmh / 3.6,
            lanes_forward: self.lanes as u8,
            lanes_backward: if self.oncoming { self.lanes as u8 } else { 0 },
            own_street: true,
            ..RoadTraits::default()
        };
        let point = |section: u32| Point::X * 1000.0 * self.length_km * f64::from(section) / sections;
        let ways: Vec<Way> = (0..sections as u32)
            .map(|section| Way::through(&[point(section), point(section + 1)], traits.clone()))
            .collect();
        StreetMap::new(&ways, &[], Vec::new())
    }

    /// How far the edges of its lanes lie to the right of its middle, from the inside out. The oncoming ones mirror them.
    pub fn lane_edges_m(&self) -> Vec<f64> {
        (0..=self.lanes).map(|edge| MEDIAN_M / 2.0 + f64::from(edge) * LANE_WIDTH_M).collect()
    }

    pub fn usual_vehicles(&self) -> usize {
        ((self.lane_km() * self.vehicles_per_lane_km).round() as usize).clamp(1, self.most_vehicles())
    }

    pub fn most_vehicles(&self) -> usize {
        (self.length_km * Self::DENSEST) as usize * self.lanes as usize * self.directions()
    }

    /// How many times [`Self::generate`] calls `keep_going`.
    pub fn seconds_simulated(duration_s: f64) -> u64 {
        (SETTLING_S + duration_s.ceil()) as u64 + 1
    }

    /// Keeps `vehicles` on the road from time 0 to `duration_s`. `None` if `keep_going` says no.
    pub fn generate(
        &self,
        vehicles: usize,
        duration_s: f64,
        mut rng: Xoshiro256PlusPlus,
        keep_going: &dyn Fn() -> bool,
    ) -> Option<Vec<Track>> {
        let share = |direction| (vehicles + self.directions() - 1 - direction) / self.directions();
        let mut rings: Vec<Ring> =
            (0..self.directions()).map(|direction| Ring::new(self, share(direction), &mut rng)).collect();
        let mut writer = TrackWriter::default();
        for time_s in super::steps(SETTLING_S, duration_s) {
            if time_s.fract() == 0.0 && !keep_going() {
                return None;
            }
            rings.iter_mut().for_each(|ring| ring.step(self));
            if time_s >= 0.0 {
                let all = rings
                    .iter()
                    .zip([false, true])
                    .flat_map(|(ring, is_oncoming)| ring.cars.iter().map(move |car| (car, is_oncoming)));
                let sightings: Vec<_> =
                    all.map(|(car, is_oncoming)| Some((car.laps, self.place_of(car, is_oncoming)))).collect();
                writer.record(time_s, sightings.into_iter());
            }
        }
        Some(writer.finish())
    }

    fn place_of(&self, car: &Car, is_oncoming: bool) -> Place {
        let right_m = MEDIAN_M / 2.0 + (f64::from(self.lanes) - car.drawn_lane - 0.5) * LANE_WIDTH_M;
        Place::surface(if is_oncoming {
            Point::new(1000.0 * self.length_km - car.front_m, right_m)
        } else {
            Point::new(car.front_m, -right_m)
        })
    }

    fn directions(&self) -> usize {
        1 + usize::from(self.oncoming)
    }

    fn lane_km(&self) -> f64 {
        self.length_km * f64::from(self.lanes) * self.directions() as f64
    }
}

#[derive(Clone, Copy)]
struct Car {
    front_m: f64,
    length_m: f64,
    speed_mps: f64,
    desired_mps: f64,
    /// 0 is the right-hand one.
    lane: u32,
    /// Follows `lane` at the speed of a lane change.
    drawn_lane: f64,
    laps: usize,
}

/// One direction.
struct Ring {
    length_m: f64,
    cars: Vec<Car>,
    /// The indices of the cars, in the order of their positions.
    order: Vec<usize>,
}

impl Ring {
    fn new(highway: &Highway, count: usize, rng: &mut Xoshiro256PlusPlus) -> Self {
        let (length_m, lanes) = (1000.0 * highway.length_km, highway.lanes as usize);
        let spacing_m = length_m / count.div_ceil(lanes).max(1) as f64;
        let car = |index: usize| {
            let is_truck = rng.random::<f64>() < highway.trucks;
            let (mean_kmh, spread_kmh) = if is_truck {
                (highway.truck_speed_kmh, TRUCK_SPREAD_KMH)
            } else {
                (highway.speed_kmh, highway.speed_spread_kmh)
            };
            let desired_kmh = mean_kmh + spread_kmh * rng.sample::<f64, _>(StandardNormal).clamp(-2.5, 2.5);
            let lane = (index % lanes) as u32;
            Car {
                front_m: (index / lanes) as f64 * spacing_m
                    + rng.random::<f64>() * (spacing_m - TRUCK_LENGTH_M).max(0.0),
                length_m: if is_truck { TRUCK_LENGTH_M } else { VEHICLE_LENGTH_M },
                speed_mps: 0.0,
                desired_mps: desired_kmh.max(mean_kmh / 2.0) / 3.6,
                lane,
                drawn_lane: lane.into(),
                laps: 0,
            }
        };
        Self { length_m, cars: (0..count).map(car).collect(), order: (0..count).collect() }
    }

    fn step(&mut self, highway: &Highway) {
        self.order.sort_by(|&one, &other| self.cars[one].front_m.total_cmp(&self.cars[other].front_m));
        for rank in (0..self.cars.len()).filter(|_| highway.lane_changes) {
            self.cars[self.order[rank]].lane = self.best_lane(rank, highway.lanes);
        }
        let moves: Vec<(f64, f64)> = (0..self.cars.len())
            .map(|rank| {
                let car = self.cars[self.order[rank]];
                let speed_mps =
                    (car.speed_mps + self.acceleration_mps2(rank, car.lane, highway.lanes) * STEP_S).max(0.0);
                (
                    speed_mps,
                    (car.speed_mps.midpoint(speed_mps) * STEP_S).min(self.leader(rank, car.lane).gap_m.max(0.0)),
                )
            })
            .collect();
        for (&index, (speed_mps, moved_m)) in self.order.iter().zip(moves) {
            let car = &mut self.cars[index];
            car.laps += usize::from(car.front_m + moved_m >= self.length_m);
            (car.speed_mps, car.front_m) = (speed_mps, (car.front_m + moved_m) % self.length_m);
            car.drawn_lane += (f64::from(car.lane) - car.drawn_lane).clamp(-STEP_S / CHANGE_S, STEP_S / CHANGE_S);
        }
    }

    /// The nearest car in a lane, `ahead` or behind, and the gap between the two.
    fn nearest(&self, rank: usize, lane: u32, ahead: bool) -> Option<(&Car, f64)> {
        let (count, own) = (self.cars.len(), &self.cars[self.order[rank]]);
        let others =
            (1..count).map(|step| &self.cars[self.order[(rank + if ahead { step } else { count - step }) % count]]);
        let apart =
            |other: &Car| (if ahead { 1.0 } else { -1.0 } * (other.front_m - own.front_m)).rem_euclid(self.length_m);
        let other = others.take_while(|other| apart(other) < 500.0).find(|other| other.lane == lane)?;
        Some((other, apart(other) - if ahead { other.length_m } else { own.length_m }))
    }

    fn leader(&self, rank: usize, lane: u32) -> Obstacle {
        self.nearest(rank, lane, true)
            .map_or(Obstacle::NONE, |(other, gap_m)| Obstacle { gap_m, speed_mps: other.speed_mps })
    }

    /// What a car's acceleration would be in a lane.
    fn acceleration_mps2(&self, rank: usize, lane: u32, lanes: u32) -> f64 {
        let car = &self.cars[self.order[rank]];
        let behind = |ahead| idm::acceleration_mps2(car.speed_mps, car.desired_mps, ahead);
        let left = (lane + 1 < lanes)
            .then(|| self.leader(rank, lane + 1))
            .filter(|left| left.gap_m > 0.0 && (QUEUE_MPS..car.speed_mps).contains(&left.speed_mps));
        behind(self.leader(rank, lane)).min(left.map_or(f64::INFINITY, |left| behind(left).max(-SAFE_BRAKING_MPS2)))
    }

    fn best_lane(&self, rank: usize, lanes: u32) -> u32 {
        let car = &self.cars[self.order[rank]];
        if (f64::from(car.lane) - car.drawn_lane).abs() > 1e-6 {
            return car.lane;
        }
        // The acceleration of the car behind in a lane, with this one in front of it and without.
        let follower = |lane: u32| {
            let ahead = self.leader(rank, lane);
            self.nearest(rank, lane, false).map_or([0.0; 2], |(other, gap_m)| {
                [
                    Obstacle { gap_m, speed_mps: car.speed_mps },
                    Obstacle { gap_m: gap_m + car.length_m + ahead.gap_m, ..ahead },
                ]
                .map(|ahead| idm::acceleration_mps2(other.speed_mps, other.desired_mps, ahead))
            })
        };
        let gain = |lane: u32| {
            let ([forced, free], own) = (follower(lane), self.acceleration_mps2(rank, lane, lanes));
            // Under European rules only the follower in the faster lane counts: it is made room for, or not cut off.
            let [held_up, released] = follower(car.lane);
            let courtesy = if lane < car.lane {
                POLITENESS * (released - held_up) + KEEP_RIGHT_MPS2
            } else {
                POLITENESS * (forced - free) - KEEP_RIGHT_MPS2
            };
            let gain = own - self.acceleration_mps2(rank, car.lane, lanes) + courtesy;
            (forced.min(own) > -SAFE_BRAKING_MPS2 && gain > THRESHOLD_MPS2).then_some((lane, gain))
        };
        // Trucks keep to the two right-hand lanes.
        let usable = if car.length_m == TRUCK_LENGTH_M { lanes.min(2.max(car.lane)) } else { lanes };
        let beside = [car.lane.checked_sub(1), Some(car.lane + 1)].into_iter().flatten().filter(|&lane| lane < usable);
        beside.filter_map(gain).max_by(|one, other| one.1.total_cmp(&other.1)).map_or(car.lane, |(lane, _)| lane)
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;

    fn settled(highway: &Highway, count: usize) -> Ring {
        let mut ring = Ring::new(highway, count, &mut Xoshiro256PlusPlus::seed_from_u64(10));
        for _ in 0..2000 {
            ring.step(highway);
            ring.order.sort_by(|&one, &other| ring.cars[one].front_m.total_cmp(&ring.cars[other].front_m));
            assert!((0..count).all(|rank| ring.leader(rank, ring.cars[ring.order[rank]].lane).gap_m >= 0.0));
        }
        ring
    }

    fn mean_kmh<'a>(cars: impl Iterator<Item = &'a Car> + Clone) -> f64 {
        3.6 * cars.clone().map(|car| car.speed_mps).sum::<f64>() / cars.count() as f64
    }

    #[test]
    fn cars_overtake_on_the_left_and_without_lane_changes_queue_behind_trucks() {
        let free = settled(&Highway::default(), 120);
        let [right, left] = [0, 1].map(|lane| mean_kmh(free.cars.iter().filter(|car| car.lane == lane)));
        assert!(left > right + 10.0, "{left} {right}");
        let trucks = || free.cars.iter().filter(|car| car.length_m == TRUCK_LENGTH_M);
        assert!(4 * trucks().filter(|truck| truck.lane == 0).count() > 3 * trucks().count());
        let stuck = settled(&Highway { lane_changes: false, ..Highway::default() }, 120);
        assert!(mean_kmh(stuck.cars.iter()) < 95.0 && mean_kmh(free.cars.iter()) > 105.0);
    }

    #[test]
    fn densest_traffic_crawls_without_overlapping() {
        let highway = Highway { length_km: 2.0, lanes: 3, ..Highway::default() };
        assert!((5.0..50.0).contains(&mean_kmh(settled(&highway, 300).cars.iter())));
    }

    #[test]
    fn density_holds_and_each_direction_keeps_to_its_right() {
        let highway = Highway { length_km: 3.0, ..Highway::default() };
        let tracks =
            highway.generate(highway.usual_vehicles(), 60.0, Xoshiro256PlusPlus::seed_from_u64(11), &|| true).unwrap();
        for time_s in (0..80).map(|step| 0.7 * f64::from(step)) {
            let motions: Vec<_> = tracks.iter().filter_map(|track| track.at(time_s)).collect();
            assert_eq!(motions.len(), 72);
            assert!(motions.iter().all(|motion| motion.velocity.x * motion.place.position.y <= 0.0 && motion.velocity.length() < 50.0));
        }
    }
}
