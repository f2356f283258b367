//! From the flows of the routes to the number of vehicles on the road, which is flow times travel time (Little's law).

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::Demand;
use super::matching::Matched;
use crate::generator::driving::Traffic;
use crate::generator::{Generator, REGROUPING_S, SETTLING_S, STEP_S, steps};

/// Queues may keep up to so many times the vehicles on the road that free flow would.
const MOST_DELAY: f64 = 3.0;
const TRIAL_S: f64 = 300.0;
/// Fewer counts with travel times say too little of the delay on the other roads.
const LEAST_TIMED: usize = 10;
/// Drivers may want these shares of their usual speed, so that their trips take as long as was measured.
const PACES: [f64; 2] = [0.2, 1.2];

/// How many times as long as at the speed limits the counted vehicles took.
#[derive(Clone, Copy)]
pub(super) struct Delay {
    pub(super) factor: f64,
    /// The standard error of that ratio, as a share of it.
    pub(super) error: f64,
}

impl Delay {
    pub(super) fn of(counts: &[Matched]) -> Option<Self> {
        let times: Vec<[f64; 2]> =
            counts.iter().filter_map(|count| count.times_s).filter(|[time_s, _]| *time_s > 0.0).collect();
        let [taken_s, free_s] = [0, 1].map(|part| times.iter().map(|times_s| times_s[part]).sum::<f64>());
        let factor = taken_s / free_s;
        let squares: f64 = times.iter().map(|[taken_s, free_s]| (taken_s - factor * free_s).powi(2)).sum();
        (times.len() >= LEAST_TIMED && factor.is_finite()).then(|| Self { factor, error: squares.sqrt() / taken_s })
    }
}

impl Generator {
    /// Sets the pace at which so many vehicles drive so many metres in a second.
    pub(super) fn set_pace(&self, demand: &mut Demand, vehicles: usize, wanted_mps: f64) {
        for _ in 0..5 {
            let lack = wanted_mps / self.trial_mps(demand, vehicles).max(1e-9);
            if (lack - 1.0).abs() < 0.02 {
                break;
            }
            // The time that is spent at junctions does not change with the pace.
            demand.pace = (demand.pace * lack.powf(1.5)).clamp(PACES[0], PACES[1]);
        }
    }

    /// The metres that all of them drive in a second.
    fn trial_mps(&self, demand: &Demand, vehicles: usize) -> f64 {
        vehicles as f64 * self.drive(demand, vehicles, (TRIAL_S * 1000.0 / vehicles as f64).clamp(TRIAL_S, 1800.0)).1
    }

    /// The number that drives so many metres in a second, or that comes nearest to it before the roads jam.
    pub(super) fn vehicles_for(&self, demand: &Demand, wanted_mps: f64) -> usize {
        let most = (MOST_DELAY * demand.free_vehicles()).min(self.most_vehicles() as f64);
        let (mut vehicles, mut best) = ((1.3 * demand.free_vehicles()).min(most), (0.0, 0.0));
        for _ in 0..5 {
            let count = (vehicles.round() as usize).max(1);
            let driven_mps = self.trial_mps(demand, count);
            // More vehicles that add less than a third of their share only stand in queues.
            if vehicles > best.0
                && driven_mps - best.1 < (vehicles / best.0.max(1.0) - 1.0) * best.1 / 3.0
                && vehicles > 1.05 * best.0
            {
                return best.0.round() as usize;
            }
            best = (vehicles, driven_mps);
            vehicles = (count as f64 * wanted_mps / driven_mps.max(1e-9)).min(most);
            if (vehicles / best.0 - 1.0).abs() < 0.02 {
                break;
            }
        }
        vehicles.round() as usize
    }

    /// The trips that end on each route in this time, and the mean speed.
    pub(super) fn drive(&self, demand: &Demand, vehicles: usize, duration_s: f64) -> (Vec<u32>, f64) {
        let (mut traffic, mut driven_m) =
            (Traffic::on_routes(&self.edges, demand, vehicles, Xoshiro256PlusPlus::seed_from_u64(2)), 0.0);
        for time_s in steps(SETTLING_S, duration_s) {
            if time_s % REGROUPING_S == 0.0 {
                traffic.regroup();
            }
            traffic.step(time_s);
            if time_s == 0.0 {
                traffic.arrivals.fill(0);
            } else if time_s > 0.0 {
                driven_m += STEP_S * traffic.slots.iter().flatten().map(|vehicle| vehicle.speed_mps).sum::<f64>();
            }
        }
        (traffic.arrivals, driven_m / duration_s.ceil() / vehicles as f64)
    }
}
