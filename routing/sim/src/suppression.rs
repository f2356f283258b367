//! A Monte Carlo simulation of one hop of CBF, over the real protocol but with no radio and no suppression delay.

use std::time::Duration;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use streetlink_mapdata::{NodeId, Point, StreetMap};
use streetlink_protocols::cbf::{Cbf, Message, Params, Suppression, Timer};
use streetlink_protocols::{Action, Heard, Message as _, Node, Packet, PacketId, Protocol};

/// For each trial, how many of the `neighbours`, which stand at random within a forwarder's range, pass its packet on.
pub fn count_next_hops(suppression: Suppression, neighbours: usize, trials: usize, seed: u64) -> Vec<usize> {
    let (params, map) = (Params { suppression, ..Params::default() }, StreetMap::default());
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let trial = |_| {
        let (target, positions) = place(neighbours, &mut rng);
        next_hops(&params, &map, target, &positions, &mut rng)
    };
    (0..trials).map(trial).collect()
}

/// A destination 1 to 20 from the origin, and neighbours within the range of 1.
fn place(neighbours: usize, rng: &mut Xoshiro256PlusPlus) -> (Point, Vec<Point>) {
    let mut draw = |low: f64, high: f64, lengths: std::ops::Range<f64>| loop {
        let point = Point::new(rng.random_range(low..high), rng.random_range(low..high));
        if lengths.contains(&point.length()) {
            return point;
        }
    };
    (draw(0.0, 20.0, 1.0..20.0), (0..neighbours).map(|_| draw(-1.0, 1.0, 0.0..1.0)).collect())
}

/// One hop, in which node 0 forwards from the origin.
fn next_hops(
    params: &Params,
    map: &StreetMap,
    target: Point,
    neighbours: &[Point],
    rng: &mut Xoshiro256PlusPlus,
) -> usize {
    let packet = Packet::new(PacketId(0), Packet::NOBODY, target, 0);
    let nodes = [Point::ZERO].iter().chain(neighbours).map(|&at| (at, Cbf::default())).collect();
    let mut trial = Trial { params, map, rng, nodes, now: Duration::ZERO, timers: Vec::new(), next_hops: 0 };
    trial.call(0, |cbf, node| cbf.originate(node, packet));
    while let Some(first) = (0..trial.timers.len()).min_by_key(|&index| trial.timers[index].0) {
        let (time, index, timer) = trial.timers.swap_remove(first);
        trial.now = time;
        trial.call(index, |cbf, node| cbf.timer(node, timer));
    }
    trial.next_hops
}

struct Trial<'a> {
    params: &'a Params,
    map: &'a StreetMap,
    rng: &'a mut Xoshiro256PlusPlus,
    nodes: Vec<(Point, Cbf)>,
    now: Duration,
    timers: Vec<(Duration, usize, Timer)>,
    next_hops: usize,
}

impl Trial<'_> {
    fn call(&mut self, index: usize, call: impl FnOnce(&mut Cbf, &mut Node<'_, Cbf>)) {
        let (mut actions, (position, cbf)) = (Vec::new(), &mut self.nodes[index]);
        let mut node = Node {
            first_unit: NodeId(u32::MAX),
            id: NodeId::new(index),
            now: self.now,
            position: *position,
            velocity: Point::ZERO,
            map: self.map,
            range_m: 1.0,
            hop_limit: 2,
            params: self.params,
            rng: self.rng,
            actions: &mut actions,
            decision: &Default::default(),
        };
        call(cbf, &mut node);
        for action in actions {
            match action {
                Action::Send { to, message } => self.transmit(index, to, &message),
                // The contention for the second hop is no part of the trial.
                Action::SetTimer(delay, timer) if index == 0 || matches!(timer, Timer::Contention(_, 1)) => {
                    self.timers.push((self.now + delay, index, timer))
                }
                _ => {}
            }
        }
    }

    /// At once, to every node in range.
    fn transmit(&mut self, sender: usize, to: Option<NodeId>, message: &Message) {
        self.next_hops += usize::from(message.packet().is_some_and(|packet| packet.hops == 2));
        self.call(sender, |cbf, node| cbf.broadcast_done(node, message));
        for receiver in (0..self.nodes.len()).filter(|&receiver| receiver != sender) {
            if self.nodes[receiver].0.distance(self.nodes[sender].0) <= 1.0 {
                self.call(receiver, |cbf, node| cbf.receive(node, Heard { from: NodeId::new(sender), to, message }));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_scheme_gives_exactly_the_next_hops_that_geometry_predicts() {
        let (map, mut rng) = (StreetMap::default(), Xoshiro256PlusPlus::seed_from_u64(12));
        for trial in 0..3000 {
            let (target, mut neighbours) = place(1 + trial % 30, &mut rng);
            neighbours.sort_by(|one, other| one.distance(target).total_cmp(&other.distance(target)));
            // In the order of their progress, those forward who are out of range of all who have.
            let mut winners: Vec<Point> = Vec::new();
            for &at in neighbours.iter().filter(|at| at.distance(target) < target.length()) {
                winners.extend(winners.iter().all(|winner| winner.distance(at) > 1.0).then_some(at));
            }
            let found = [Suppression::Basic, Suppression::Area, Suppression::Active].map(|suppression| {
                next_hops(&Params { suppression, ..Params::default() }, &map, target, &neighbours, &mut rng)
            });
            assert_eq!(found, [winners.len(), winners.len().min(1), winners.len().min(1)]);
        }
    }
}
