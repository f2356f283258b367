//! Moves the vehicles one step at a time.

mod departures;

use std::collections::VecDeque;

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;
use smallvec::SmallVec;
use streetlink_mapdata::Place;

use super::STEP_S;
use super::demand::Demand;
use super::edges::{Edge, Edges};
use super::idm::{self, COMFORTABLE_BRAKING_MPS2, Obstacle, STANDSTILL_GAP_M, VEHICLE_LENGTH_M};
use super::signals::CYCLE_S;
use super::trips::Trips;

/// A driver gives way to one with priority who is this many seconds from the crossing.
const CRITICAL_GAP_S: f64 = 3.5;
/// After standing this long, a driver pushes in.
const PATIENCE_S: f64 = 15.0;
/// The first vehicle of a lane that has stood through two cycles is in gridlock: it parks, which frees the rest.
const GRIDLOCK_S: f64 = 2.0 * CYCLE_S;
const STANDING_MPS: f64 = 0.3;
const SIDEWAYS_MPS: f64 = 1.5;

pub(super) struct Vehicle {
    /// Counts up with every trip.
    pub(super) serial: usize,
    route: Vec<u32>,
    /// The number of that route, in traffic that is fitted to counts.
    fitted: Option<u32>,
    /// Its place in `route`.
    leg: usize,
    /// The edge there.
    edge: u32,
    lane: u8,
    /// Of its front, along the edge.
    offset_m: f64,
    /// Where on the last edge the trip ends.
    arrival_m: f64,
    /// Right of the centre line.
    side_m: f64,
    pub(super) speed_mps: f64,
    eagerness: f64,
    stood_s: f64,
}

pub(super) struct Traffic<'a> {
    edges: &'a Edges,
    trips: Trips,
    /// In place of the trips.
    demand: Option<&'a Demand>,
    /// Its routes whose vehicles have found no gap to set off in.
    waiting: VecDeque<usize>,
    /// The trips that have come to their end on each of its routes.
    pub(super) arrivals: Vec<u32>,
    rng: Xoshiro256PlusPlus,
    /// One slot for each vehicle wanted; empty while no origin has room.
    pub(super) slots: Vec<Option<Vehicle>>,
    /// The slots of the vehicles in each lane, the foremost first.
    lanes: Vec<SmallVec<[u32; 6]>>,
    signal_offsets_s: Vec<f64>,
    /// For each road node: when a vehicle last claimed it, and with what priority.
    claims: Vec<(f64, u8)>,
    departures: usize,
    pub(super) roaming: bool,
    pub(super) abandoned_trips: usize,
}

impl<'a> Traffic<'a> {
    fn empty(edges: &'a Edges, vehicles: usize, mut rng: Xoshiro256PlusPlus) -> Self {
        Self {
            edges,
            demand: None,
            waiting: VecDeque::new(),
            arrivals: Vec::new(),
            trips: Trips::new(edges),
            slots: (0..vehicles).map(|_| None).collect(),
            lanes: vec![SmallVec::new(); edges.lane_count],
            signal_offsets_s: (0..edges.junction_count).map(|_| rng.random_range(0.0..CYCLE_S)).collect(),
            claims: vec![(f64::NEG_INFINITY, 0); edges.node_count],
            rng,
            departures: 0,
            roaming: false,
            abandoned_trips: 0,
        }
    }

    pub(super) fn on_routes(edges: &'a Edges, demand: &'a Demand, vehicles: usize, rng: Xoshiro256PlusPlus) -> Self {
        let mut traffic =
            Self { demand: Some(demand), arrivals: vec![0; demand.routes.len()], ..Self::empty(edges, vehicles, rng) };
        for slot in 0..vehicles {
            let fitted = demand.draw(true, &mut traffic.rng);
            traffic.start_along(slot, demand.routes[fitted].edges.clone(), Some(fitted));
        }
        traffic
    }

    pub(super) fn new(edges: &'a Edges, vehicles: usize, rng: Xoshiro256PlusPlus) -> Self {
        let mut traffic = Self::empty(edges, vehicles, rng);
        let mut origins: Vec<u32> = (0..vehicles).map(|_| traffic.trips.draw_origin(&mut traffic.rng)).collect();
        origins.sort_unstable();
        origins.into_iter().enumerate().for_each(|(slot, origin)| traffic.start_under_way(slot, origin));
        traffic
    }

    pub(super) fn place_of(&self, vehicle: &Vehicle) -> Place {
        let edge = self.edges.get(vehicle.edge);
        let (position, direction) = edge.line.at(vehicle.offset_m);
        Place { position: position - direction.perp() * vehicle.side_m, tunnel: edge.tunnel }
    }

    pub(super) fn step(&mut self, time_s: f64) {
        for slot in 0..self.slots.len() {
            if self.roaming {
                self.roam(slot);
            }
            if let Some(vehicle) = &self.slots[slot] {
                let (speed_mps, room_m) = self.choose_speed(slot as u32, vehicle, time_s);
                self.advance(slot, speed_mps, room_m, time_s);
            }
            if self.slots[slot].is_none() {
                self.depart(slot);
            }
        }
        if time_s % 10.0 == 0.0 {
            self.report_queues();
        }
    }

    /// Sorts the slots by edge, so that a step goes through a large map in order. Gives the old slot of each.
    pub(super) fn regroup(&mut self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.slots.len()).collect();
        order.sort_by_cached_key(|&slot| self.slots[slot].as_ref().map(|vehicle| vehicle.edge));
        let mut new_slots = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&old, new)| new_slots[old] = new);
        self.lanes.iter_mut().flatten().for_each(|slot| *slot = new_slots[*slot as usize]);
        self.slots = order.iter().map(|&old| self.slots[old].take()).collect();
        order
    }

    /// The speed after this step, and the distance that the vehicle must not exceed.
    fn choose_speed(&self, slot: u32, vehicle: &Vehicle, time_s: f64) -> (f64, f64) {
        let speed_mps = vehicle.speed_mps;
        let mut edge = self.edges.get(vehicle.edge);
        let mut desired_mps = edge.speed_limit_mps * vehicle.eagerness;
        let queue = &self.lanes[edge.first_lane + usize::from(vehicle.lane)];
        let in_front = queue.iter().take_while(|&&other| other != slot).last();
        let mut leader = in_front.map(|&other| self.tail_of(other, -vehicle.offset_m));
        let mut stop_line = Obstacle::NONE;

        let horizon_m = 30.0 + speed_mps * speed_mps / COMFORTABLE_BRAKING_MPS2;
        let (mut start_m, mut lane) = (-vehicle.offset_m, vehicle.lane);
        for &next in &vehicle.route[vehicle.leg + 1..] {
            let line_m = start_m + edge.stop_line_m();
            if line_m > horizon_m {
                break;
            }
            // A driver who is too near to stop goes on, as at amber.
            let can_stop = speed_mps * speed_mps <= 4.0 * COMFORTABLE_BRAKING_MPS2 * line_m;
            if can_stop && self.must_wait(edge, vehicle, time_s) {
                stop_line.gap_m = line_m + STANDSTILL_GAP_M - 0.5;
                break;
            }
            start_m += edge.line.length_m();
            let onward = self.edges.get(next);
            let limit_mps = edge.turn_speed_mps(next).min(onward.speed_limit_mps * vehicle.eagerness);
            desired_mps = desired_mps.min((limit_mps * limit_mps + COMFORTABLE_BRAKING_MPS2 * start_m).sqrt());
            edge = onward;
            if leader.is_none() {
                lane = self.choose_lane(edge, lane);
                leader = self.last_in(edge, lane).map(|other| self.tail_of(other, start_m));
            }
        }

        let leader = leader.unwrap_or(Obstacle::NONE);
        let [following, stopping] =
            [leader, stop_line].map(|ahead| idm::acceleration_mps2(speed_mps, desired_mps, ahead));
        ((speed_mps + following.min(stopping) * STEP_S).max(0.0), leader.gap_m.max(0.0))
    }

    /// The tail of a vehicle on an edge that starts `start_m` ahead.
    fn tail_of(&self, slot: u32, start_m: f64) -> Obstacle {
        self.slots[slot as usize].as_ref().map_or(Obstacle::NONE, |other| Obstacle {
            gap_m: start_m + other.offset_m - VEHICLE_LENGTH_M,
            speed_mps: other.speed_mps,
        })
    }

    fn last_in(&self, edge: &Edge, lane: u8) -> Option<u32> {
        self.lanes[edge.first_lane + usize::from(lane)].last().copied()
    }

    /// The free length at the start of a lane.
    fn room_m(&self, edge: &Edge, lane: u8) -> f64 {
        self.last_in(edge, lane).map_or(f64::INFINITY, |other| self.tail_of(other, 0.0).gap_m)
    }

    /// Keeps to its lane, unless the next one has clearly more room.
    fn choose_lane(&self, edge: &Edge, lane: u8) -> u8 {
        if edge.lanes == 1 {
            return 0;
        }
        let kept = lane.min(edge.lanes - 1);
        let appeal_m = |other: u8| self.room_m(edge, other).min(60.0) + if other == kept { 15.0 } else { 0.0 };
        (kept.saturating_sub(1)..=(kept + 1).min(edge.lanes - 1))
            .map(|other| (other, appeal_m(other)))
            .max_by(|one, other| one.1.total_cmp(&other.1))
            .map_or(kept, |(best, _)| best)
    }

    /// Whether the light at the end of `edge` is red, or traffic with priority is about to cross there.
    fn must_wait(&self, edge: &Edge, vehicle: &Vehicle, time_s: f64) -> bool {
        if let Some(signal) = edge.signal {
            return !signal.is_green(time_s + self.signal_offsets_s[signal.junction.index()]);
        }
        let (claimed_s, priority) = self.claims[edge.ends[1].index()];
        let is_inside_junction = edge.junctions[0].is_some() && edge.junctions[0] == edge.junctions[1];
        time_s - claimed_s <= STEP_S && priority > edge.priority && !is_inside_junction && vehicle.stood_s < PATIENCE_S
    }

    fn advance(&mut self, slot: usize, speed_mps: f64, room_m: f64, time_s: f64) {
        let Some(mut vehicle) = self.slots[slot].take() else { return };
        let wanted_m = (vehicle.speed_mps + speed_mps) / 2.0 * STEP_S;
        vehicle.speed_mps = if wanted_m > room_m { speed_mps.min(room_m / STEP_S) } else { speed_mps };
        vehicle.offset_m += wanted_m.min(room_m);
        vehicle.stood_s = if vehicle.speed_mps < STANDING_MPS { vehicle.stood_s + STEP_S } else { 0.0 };

        let mut edge = self.edges.get(vehicle.edge);
        while let Some(&next) = vehicle.route.get(vehicle.leg + 1).filter(|_| vehicle.offset_m > edge.line.length_m()) {
            let onward = self.edges.get(next);
            let lane = self.choose_lane(onward, vehicle.lane);
            let room_m = self.room_m(onward, lane);
            if room_m < 0.0 {
                // Another vehicle has just merged in front.
                (vehicle.offset_m, vehicle.speed_mps) = (edge.line.length_m(), 0.0);
                break;
            }
            self.lanes[edge.first_lane + usize::from(vehicle.lane)].retain(|&mut other| other as usize != slot);
            self.lanes[onward.first_lane + usize::from(lane)].push(slot as u32);
            vehicle.offset_m = (vehicle.offset_m - edge.line.length_m()).min(room_m);
            (vehicle.leg, vehicle.edge, vehicle.lane, edge) = (vehicle.leg + 1, next, lane, onward);
        }
        let sideways_m = SIDEWAYS_MPS * STEP_S;
        vehicle.side_m += (edge.lane_offset_m(vehicle.lane) - vehicle.side_m).clamp(-sideways_m, sideways_m);

        let claim = &mut self.claims[edge.ends[1].index()];
        let is_about_to_cross = edge.line.length_m() - vehicle.offset_m < CRITICAL_GAP_S * vehicle.speed_mps;
        if is_about_to_cross && (time_s - claim.0 > STEP_S || edge.priority >= claim.1) {
            *claim = (time_s, edge.priority);
        }

        let queue = &mut self.lanes[edge.first_lane + usize::from(vehicle.lane)];
        let has_arrived = vehicle.leg + 1 == vehicle.route.len() && vehicle.offset_m >= vehicle.arrival_m;
        let is_gridlocked = vehicle.stood_s > GRIDLOCK_S && queue.first() == Some(&(slot as u32));
        if has_arrived || is_gridlocked {
            queue.retain(|&mut other| other as usize != slot);
            vehicle.fitted.filter(|_| has_arrived).into_iter().for_each(|route| self.arrivals[route as usize] += 1);
            self.abandoned_trips += usize::from(!has_arrived);
        } else {
            self.slots[slot] = Some(vehicle);
        }
    }

    fn report_queues(&mut self) {
        for (index, edge) in self.edges.all.iter().enumerate() {
            let vehicles = self.lanes[edge.first_lane..][..usize::from(edge.lanes)].iter().flatten();
            let standing =
                vehicles.filter_map(|&slot| self.slots[slot as usize].as_ref()).filter(|vehicle| vehicle.stood_s > 0.0);
            self.trips.observe_queue(index, standing.count() as f32 / f32::from(edge.lanes));
        }
    }
}

#[cfg(test)]
impl Traffic<'_> {
    /// The gaps between vehicles that follow each other in a lane.
    pub(super) fn gaps_m(&self) -> impl Iterator<Item = f64> {
        let pairs = self.lanes.iter().flat_map(|lane| lane.iter().zip(lane.iter().skip(1)));
        pairs.map(|(&leader, &follower)| {
            self.tail_of(leader, -self.slots[follower as usize].as_ref().unwrap().offset_m).gap_m
        })
    }
}
