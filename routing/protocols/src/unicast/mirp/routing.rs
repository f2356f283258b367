//! Where a packet goes: the choices of its source and of each master (§3.1.3, §3.1.4).

use smallvec::smallvec;
use streetlink_mapdata::{JunctionId, Point, StreetGraph, StreetId};

use super::roles::Role;
use super::table::{Entry, horizon};
use super::{Cargo, Flight, Mirp, Plan};
use crate::shared::route::{self, Leg, Spot};
use crate::{DropReason, Node, Packet};

/// A packet is sent another way at most this often.
const MOST_FAILED_STREETS: usize = 4;

impl Mirp {
    pub(super) fn start_packet(&mut self, node: &mut Node<'_, Self>, packet: Packet) {
        let mut flight = Flight {
            tag: packet.id.into(),
            cargo: Cargo::Data(packet, Plan::default()),
            hops: 0,
            legs: [].into(),
            at_m: 0.0,
            next_junction: None,
            last_junction: None,
            is_from_master: false,
        };
        let legs = match &self.role {
            Role::Master(_) => return self.direct(node, flight),
            Role::Slave(slave) => onward(node, slave.junction, packet.target, &[]),
            Role::Street => street_route(node, packet.target, None, &[]),
        };
        follow(node, &mut flight, legs.unwrap_or_default());
        node.explain("Street", "The source offers it along its street, toward the destination.");
        // A slave hands the packet to its master, who knows more.
        if let Role::Slave(slave) = &self.role
            && (slave.has_heard_master || !node.params.passes_empty_junctions())
        {
            flight.next_junction = Some(slave.junction);
            node.explain("To the master", "The source is at a junction, whose master knows the streets.");
        }
        if node.map.has_streets() { self.offer(node, flight, 0) } else { node.drop_packet(packet, DropReason::NoRoute) }
    }

    /// A master takes a packet over.
    pub(super) fn direct(&mut self, node: &mut Node<'_, Self>, mut flight: Flight) {
        let (Role::Master(master), Cargo::Data(packet, _)) = (&mut self.role, &flight.cargo) else { return };
        let (graph, junction, packet) = (&node.map.graph, master.junction, *packet);
        let arrival = flight.legs.iter().position(|leg| leg.end(graph) == Some(junction));
        let came_by = arrival.map(|index| flight.legs[index]);
        if let Some((leg, neighbour)) =
            came_by.zip(flight.last_junction).filter(|(leg, neighbour)| leg.start(graph) == Some(*neighbour))
        {
            master.table.learn(
                Entry { junction: neighbour, path: smallvec![leg.street], time: node.now },
                horizon(node.now, node.params),
            );
        }
        let remaining = flight.legs[arrival.map_or(0, |index| index + 1)..].to_vec();
        // The first master does not send a packet back the way that its source chose.
        let barred = came_by.filter(|_| flight.last_junction.is_none()).map(|leg| leg.street);
        if self.choose(node, &mut flight, remaining, barred).is_some() {
            self.offer(node, flight, 0);
        } else {
            self.acknowledge(node, flight.tag);
            node.drop_packet(packet, DropReason::NoRoute);
        }
    }

    /// The master's choice: the path to the junction in its table that is nearest to the target, if that is nearer than
    /// any chosen before, or else the `remaining` route.
    fn choose(
        &self,
        node: &Node<'_, Self>,
        flight: &mut Flight,
        remaining: Vec<Leg>,
        barred: Option<StreetId>,
    ) -> Option<()> {
        let (Role::Master(master), Cargo::Data(packet, plan)) = (&self.role, &mut flight.cargo) else { return None };
        let (graph, junction, target) = (&node.map.graph, master.junction, packet.target);
        let remaining_m = |junction| graph.junction(junction).position.distance(target);
        let is_usable = |entry: &&Entry| {
            Some(entry.path[0]) != barred && entry.path.iter().all(|street| !plan.failed.contains(street))
        };
        let best = master
            .table
            .valid(horizon(node.now, node.params))
            .filter(is_usable)
            .min_by(|one, other| remaining_m(one.junction).total_cmp(&remaining_m(other.junction)));
        let to_beat_m = plan.goal_m.unwrap_or(f64::INFINITY).min(remaining_m(junction));

        let last_leg = last_leg(node, junction, target, &plan.failed);
        let legs = match best.filter(|entry| remaining_m(entry.junction) < to_beat_m) {
            _ if last_leg.is_some() => {
                node.explain("Master", "The destination is at this junction or on one of its streets.");
                last_leg?
            }
            Some(entry) => {
                node.explain("Master", "Toward the junction in its table that is nearest to the destination.");
                plan.goal_m = Some(remaining_m(entry.junction));
                let mut legs = legs_of(graph, junction, &entry.path);
                route::extend(&mut legs, onward(node, entry.junction, target, &plan.failed).unwrap_or_default());
                legs
            }
            None if !remaining.is_empty() => {
                node.explain("Master", "Its table has no nearer junction, so the packet keeps its route.");
                remaining.clone()
            }
            None => {
                node.explain("Master", "Its table has no nearer junction, so it takes the shortest way on the map.");
                onward(node, junction, target, &plan.failed)?
            }
        };
        if legs != remaining {
            plan.revision = plan.revision.saturating_add(1);
        }
        follow(node, flight, legs);
        (flight.last_junction, flight.is_from_master) = (Some(junction), true);
        Some(())
    }

    /// Nobody has taken the packet on. A source tries its street's other end. The rest are extensions: a master gives the
    /// street up and chooses again, and with `pass_empty_junctions` any other node looks for a way by the map.
    pub(super) fn other_way(&mut self, node: &Node<'_, Self>, flight: &Flight) -> Option<Flight> {
        let (mut flight, graph) = (flight.clone(), &node.map.graph);
        let (Cargo::Data(packet, plan), Some(&leg)) = (&mut flight.cargo, flight.legs.first()) else { return None };
        let target = packet.target;
        // A member of the junction at the end of its leg has failed on the next one.
        let has_arrived = self.role.junction().is_some() && leg.end(graph) == self.role.junction();
        let failed = if has_arrived { *flight.legs.get(1)? } else { leg };
        if plan.failed.len() >= MOST_FAILED_STREETS || plan.failed.contains(&failed.street) {
            return None;
        }
        plan.failed.push(failed.street);
        plan.revision = plan.revision.saturating_add(1);
        let legs = match &mut self.role {
            Role::Master(master) if node.params.masters_reroute() => {
                master.table.break_link(failed.street);
                plan.goal_m = None;
                return self.choose(node, &mut flight, Vec::new(), None).map(|()| flight);
            }
            Role::Street if flight.hops == 0 || node.params.passes_empty_junctions() => {
                street_route(node, target, Some(failed), &plan.failed)?
            }
            Role::Slave(slave) if node.params.passes_empty_junctions() => {
                onward(node, slave.junction, target, &plan.failed)?
            }
            Role::Street | Role::Slave(_) | Role::Master(_) => return None,
        };
        follow(node, &mut flight, legs);
        Some(flight)
    }
}

fn follow(node: &Node<'_, Mirp>, flight: &mut Flight, legs: Vec<Leg>) {
    let graph = &node.map.graph;
    flight.at_m = legs.first().map_or(0.0, |leg| leg.project(graph, node.position).0);
    flight.next_junction = legs.first().and_then(|leg| leg.end(graph));
    flight.legs = legs.into();
}

fn legs_of(graph: &StreetGraph, from: JunctionId, path: &[StreetId]) -> Vec<Leg> {
    let leg = |at: &mut JunctionId, &street: &StreetId| {
        Some(Leg::leaving(graph, std::mem::replace(at, graph.street(street).far_end(*at)), street))
    };
    path.iter().scan(from, leg).collect()
}

fn target_spot(node: &Node<'_, Mirp>, target: Point) -> Option<Spot> {
    Spot::near(&node.map.graph, target, node.params.junction_radius_m)
}

/// The way to a target that is at a junction, on one of its streets or at the other end of one.
fn last_leg(node: &Node<'_, Mirp>, from: JunctionId, target: Point, failed: &[StreetId]) -> Option<Vec<Leg>> {
    let (from, to) = (Spot::Junction(from), target_spot(node, target)?);
    let direct =
        from.legs(&node.map.graph, to).into_iter().filter(|(leg, end)| *end == to && !failed.contains(&leg.street));
    let shortest = direct.map(|(leg, _)| leg).min_by(|one, other| one.length_m().total_cmp(&other.length_m()));
    if from == to { Some(Vec::new()) } else { Some(vec![shortest?]) }
}

/// The way on from a junction beyond which no link states are known.
fn onward(node: &Node<'_, Mirp>, from: JunctionId, target: Point, failed: &[StreetId]) -> Option<Vec<Leg>> {
    if !node.params.passes_empty_junctions() {
        return last_leg(node, from, target, failed);
    }
    let graph = &node.map.graph;
    // The target's own street may have failed from one end and still work from the other.
    let is_open = |leg: Leg| !failed.contains(&leg.street) || !leg.is_whole(graph) && leg.start(graph) != Some(from);
    route::cheapest(graph, Spot::Junction(from), target_spot(node, target)?, 1.0, |leg| {
        is_open(leg).then(|| leg.length_m())
    })
}

/// From a street node to the end of its street that is nearer to the target, or away from a `failed` leg, and on.
fn street_route(
    node: &Node<'_, Mirp>,
    target: Point,
    failed: Option<Leg>,
    all_failed: &[StreetId],
) -> Option<Vec<Leg>> {
    let graph = &node.map.graph;
    let street = failed.map(|leg| leg.street).or_else(|| graph.nearest_street(node.position))?;
    let (own, to) =
        (Spot::Street(street, graph.street(street).line.project(node.position).0), target_spot(node, target)?);
    let is_open = |leg: &Leg| failed.is_none_or(|failed| (failed.to_m > failed.from_m) != (leg.to_m > leg.from_m));
    let remaining_m =
        |end: Spot| if let Spot::Junction(end) = end { graph.junction(end).position.distance(target) } else { 0.0 };
    let ways = own.legs(graph, to).into_iter().filter(|(leg, _)| is_open(leg));
    let (first, end) = ways.min_by(|one, other| remaining_m(one.1).total_cmp(&remaining_m(other.1)))?;
    let mut legs = vec![first];
    if let Spot::Junction(end) = end {
        route::extend(&mut legs, onward(node, end, target, all_failed).unwrap_or_default());
    }
    Some(legs)
}
