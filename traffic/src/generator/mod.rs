//! A microscopic traffic generator for any imported map.
//!
//! An *edge* is one direction of a road, as in SUMO. Vehicles follow each other along its lanes, and each drives one trip, a list
//! of edges. When a trip ends, another vehicle sets off elsewhere, which keeps their number steady.

mod demand;
mod driving;
mod edges;
mod highway;
mod idm;
mod signals;
#[cfg(test)]
mod tests;
mod track_writer;
mod trips;

use rand_xoshiro::Xoshiro256PlusPlus;
use streetlink_mapdata::StreetMap;

use self::demand::Demand;
use self::driving::Traffic;
use self::edges::Edges;
pub use self::highway::Highway;
use self::track_writer::TrackWriter;
use crate::Track;

const STEP_S: f64 = 0.5;
/// Traffic runs this long before time 0, so that queues and platoons have formed.
const SETTLING_S: f64 = 120.0;
const REGROUPING_S: f64 = 10.0;
/// More vehicles than one for this length of lane make a car park, not traffic.
const LEAST_LANE_PER_VEHICLE_M: f64 = 20.0;

/// The part of the generator that depends on the map alone, shared by all seeds.
pub struct Generator {
    edges: Edges,
    /// `None` unless it is fitted to counts.
    demand: Option<Demand>,
    /// Whether a vehicle sets off on a new trip where its last one ends, instead of parking.
    pub roaming: bool,
}

pub struct Generated {
    pub tracks: Vec<Track>,
    /// Trips that were ended to clear a jam.
    pub abandoned_trips: usize,
}

impl Generator {
    pub fn new(map: &StreetMap) -> Self {
        Self { edges: Edges::new(map), demand: None, roaming: false }
    }

    /// The number of vehicles that makes ordinary daytime traffic on this map.
    pub fn usual_vehicles(&self) -> usize {
        let vehicles: f64 = self.edges.all.iter().map(edges::Edge::usual_vehicles).sum();
        (vehicles.round() as usize).max(2).min(self.most_vehicles())
    }

    pub fn most_vehicles(&self) -> usize {
        let lane_m: f64 = self.edges.all.iter().map(|edge| edge.line.length_m() * f64::from(edge.lanes)).sum();
        (lane_m / LEAST_LANE_PER_VEHICLE_M) as usize
    }

    /// Keeps `vehicles` on the road from time 0 to `duration_s`. Calls `keep_going` once per simulated second, and
    /// gives up with `None` if it says no.
    pub fn generate(
        &self,
        vehicles: usize,
        duration_s: f64,
        rng: Xoshiro256PlusPlus,
        keep_going: &dyn Fn() -> bool,
    ) -> Option<Generated> {
        let mut traffic = match &self.demand {
            Some(demand) => Traffic::on_routes(&self.edges, demand, vehicles.min(self.most_vehicles()), rng),
            None => Traffic::new(&self.edges, vehicles.min(self.most_vehicles()), rng),
        };
        traffic.roaming = self.roaming && self.demand.is_none();
        let mut writer = TrackWriter::default();
        for time_s in steps(SETTLING_S, duration_s) {
            if time_s.fract() == 0.0 && !keep_going() {
                return None;
            }
            if time_s % REGROUPING_S == 0.0 {
                writer.regroup(&traffic.regroup());
            }
            traffic.step(time_s);
            if time_s >= 0.0 {
                writer.record(
                    time_s,
                    traffic
                        .slots
                        .iter()
                        .map(|slot| slot.as_ref().map(|vehicle| (vehicle.serial, traffic.place_of(vehicle)))),
                );
            }
        }
        Some(Generated { tracks: writer.finish(), abandoned_trips: traffic.abandoned_trips })
    }

    /// How many times [`Self::generate`] calls `keep_going`.
    pub fn seconds_simulated(duration_s: f64) -> u64 {
        (SETTLING_S + duration_s.ceil()) as u64 + 1
    }
}

/// The time of every step, from the start of the settling time to the end.
fn steps(settling_s: f64, duration_s: f64) -> impl Iterator<Item = f64> {
    (-(settling_s / STEP_S) as i64..=(duration_s.ceil() / STEP_S) as i64).map(|step| step as f64 * STEP_S)
}
