//! Puts vehicles on the road.

use rand::RngExt;

use super::{Traffic, Vehicle};
use crate::generator::demand::{Demand, Route};
use crate::generator::edges::Edge;
use crate::generator::idm::{COMFORTABLE_BRAKING_MPS2, STANDSTILL_GAP_M, VEHICLE_LENGTH_M};

/// Drivers aim for the speed limit times a factor from this range.
const EAGERNESS: std::ops::Range<f64> = 0.85..1.1;
/// Origins tried for one new vehicle in one step.
const DEPARTURE_TRIES: usize = 20;
/// Beyond so many trips that wait for a gap, and one for every ten vehicles, the oldest is given up.
const MOST_WAITING: usize = 100;

/// Where and how a vehicle joins the traffic.
struct Start {
    route: Vec<u32>,
    fitted: Option<usize>,
    leg: usize,
    lane: u8,
    offset_m: f64,
    speed_mps: f64,
}

impl Traffic<'_> {
    /// Starts a trip from the kerb, or at speed where a road enters the map.
    pub(super) fn depart(&mut self, slot: usize) {
        if let Some(demand) = self.demand {
            return self.depart_on(demand, slot);
        }
        for _ in 0..DEPARTURE_TRIES {
            let origin = self.trips.draw_origin(&mut self.rng);
            let edge = self.edges.get(origin);
            let (offset_m, lane) = if edge.is_entry {
                (0.0, self.rng.random_range(0..edge.lanes))
            } else {
                (self.rng.random::<f64>() * edge.line.length_m(), 0)
            };
            if let Some(rank) = self.find_gap(edge, lane, offset_m) {
                let route = self.trips.draw_route(origin, &mut self.rng);
                let speed_mps =
                    if edge.is_entry || edge.speed_limit_mps > 20.0 { 0.6 * edge.speed_limit_mps } else { 0.0 };
                return self.insert(slot, rank, Start { route, fitted: None, leg: 0, lane, offset_m, speed_mps });
            }
        }
    }

    /// A trip that finds no gap waits for one. Drawing another in its place would starve the busiest entries.
    fn depart_on(&mut self, demand: &Demand, slot: usize) {
        let waiting = self.waiting.len().min(DEPARTURE_TRIES);
        for turn in 0..waiting + 2 {
            let earlier = if turn < waiting { self.waiting.pop_front() } else { None };
            let fitted = earlier.unwrap_or_else(|| demand.draw(false, &mut self.rng));
            let Route { edges: route, from_m: offset_m, .. } = &demand.routes[fitted];
            let (edge, is_entering) = (self.edges.get(route[0]), *offset_m == 0.0);
            let lane = if is_entering { self.rng.random_range(0..edge.lanes) } else { 0 };
            if let Some(rank) = self.find_gap(edge, lane, *offset_m) {
                let speed_mps =
                    if is_entering || edge.speed_limit_mps > 20.0 { 0.6 * edge.speed_limit_mps } else { 0.0 };
                return self.insert(
                    slot,
                    rank,
                    Start { route: route.clone(), fitted: Some(fitted), leg: 0, lane, offset_m: *offset_m, speed_mps },
                );
            }
            self.waiting.push_back(fitted);
            self.waiting.drain(..self.waiting.len().saturating_sub(MOST_WAITING + self.slots.len() / 10));
        }
    }

    /// Adds a trip to the route of a vehicle that is near its end.
    pub(super) fn roam(&mut self, slot: usize) {
        let Some(vehicle) = self.slots[slot].as_mut().filter(|vehicle| vehicle.route.len() - vehicle.leg <= 2) else {
            return;
        };
        vehicle.route.drain(..std::mem::take(&mut vehicle.leg));
        let trip = self.trips.draw_route(vehicle.route[vehicle.route.len() - 1], &mut self.rng);
        vehicle.route.extend(&trip[1..]);
        vehicle.arrival_m = self.edges.get(trip[trip.len() - 1]).line.length_m();
    }

    /// Puts one of the first vehicles somewhere along its trip, as if traffic had been running for long.
    pub(super) fn start_under_way(&mut self, slot: usize, origin: u32) {
        let route = self.trips.draw_route(origin, &mut self.rng);
        self.start_along(slot, route, None);
    }

    pub(super) fn start_along(&mut self, slot: usize, route: Vec<u32>, fitted: Option<usize>) {
        let edges = self.edges;
        let time_s = |&edge: &u32| edges.get(edge).line.length_m() / edges.get(edge).speed_limit_mps;
        for _ in 0..DEPARTURE_TRIES {
            let mut left_s = self.rng.random::<f64>() * route.iter().map(time_s).sum::<f64>();
            let leg = route.iter().position(|edge| {
                left_s -= time_s(edge);
                left_s <= 0.0
            });
            let leg = leg.unwrap_or(0);
            let edge = edges.get(route[leg]);
            let (lane, offset_m) =
                (self.rng.random_range(0..edge.lanes), self.rng.random::<f64>() * edge.line.length_m());
            if let Some(rank) = self.find_gap(edge, lane, offset_m) {
                return self.insert(slot, rank, Start { route, fitted, leg, lane, offset_m, speed_mps: 0.0 });
            }
        }
    }

    /// The rank in the lane of a vehicle that joins it at `offset_m`, if it would make nobody brake hard.
    fn find_gap(&self, edge: &Edge, lane: u8, offset_m: f64) -> Option<usize> {
        let mut rank = 0;
        for &other in &self.lanes[edge.first_lane + usize::from(lane)] {
            let other = self.slots[other as usize].as_ref()?;
            let is_ahead = other.offset_m > offset_m;
            let braking_m = if is_ahead {
                edge.speed_limit_mps
            } else {
                other.speed_mps * other.speed_mps / COMFORTABLE_BRAKING_MPS2 / 2.0
            };
            if (other.offset_m - offset_m).abs() < VEHICLE_LENGTH_M + STANDSTILL_GAP_M + braking_m {
                return None;
            }
            rank += usize::from(is_ahead);
        }
        Some(rank)
    }

    fn insert(&mut self, slot: usize, rank: usize, Start { route, fitted, leg, lane, offset_m, speed_mps }: Start) {
        let (edge, last) = (self.edges.get(route[leg]), self.edges.get(route[route.len() - 1]));
        let share = if last.turns.is_empty() || leg + 1 == route.len() { 1.0 } else { self.rng.random() };
        self.lanes[edge.first_lane + usize::from(lane)].insert(rank, slot as u32);
        self.slots[slot] = Some(Vehicle {
            serial: self.departures,
            edge: route[leg],
            route,
            fitted: fitted.map(|route| route as u32),
            leg,
            lane,
            offset_m,
            arrival_m: self
                .demand
                .zip(fitted)
                .map_or(share * last.line.length_m(), |(demand, route)| demand.routes[route].to_m),
            side_m: edge.lane_offset_m(lane),
            speed_mps,
            eagerness: self.rng.random_range(EAGERNESS) * self.demand.map_or(1.0, |demand| demand.pace),
            stood_s: 0.0,
        });
        self.departures += 1;
    }
}
