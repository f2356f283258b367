//! The wire between the roadside units, which lies above the routing protocol as a gateway does.
//!
//! A packet heads for the nearest unit if that and the way from the unit nearest to its destination are shorter than the direct way.
//! If the way that it has chosen fails, it tries the other once, from where it is stuck. To the protocol each leg is a new packet, so
//! no duplicate cache refuses it. A warning that reaches any unit is sent again by all those in its area.

use std::cell::Cell;

use rustc_hash::FxHashSet;
use streetlink_mapdata::{NodeId, Point};
use streetlink_protocols::geocast::Zone;
use streetlink_protocols::{Packet, PacketId, Protocol};
use streetlink_radio::{Nanos, Reception};

use super::aliases::Aliases;
use super::{Engine, NodeTimer};
use crate::ledger::FIRST_REPLY;
use crate::scenario::SECOND;

/// The ids of legs lie between those of the packets and those of the offers.
const FIRST_LEG: u32 = FIRST_REPLY / 4;
/// From one unit to another. This is an assumption, for a city's own network.
const WIRE_NS: Nanos = SECOND / 100;

pub(super) struct Leg {
    /// As it would go without a wire.
    pub(super) packet: Packet,
    /// Whether the other way is still open, and whether no copy has taken the wire yet.
    may_turn: Cell<bool>,
    may_wire: Cell<bool>,
}

pub(super) struct Backhaul {
    pub(super) legs: Aliases<Leg>,
    /// In a run of warnings: the units in their area, and the warnings that have taken the wire.
    warners: Vec<NodeId>,
    warnings: FxHashSet<PacketId>,
}

impl Backhaul {
    pub(super) fn new() -> Self {
        Self { legs: Aliases::new(FIRST_LEG), warners: Vec::new(), warnings: FxHashSet::default() }
    }
}

impl<P: Protocol> Engine<'_, P> {
    pub(super) fn wired_into(mut self, zone: &Zone) -> Self {
        let is_inside = |unit: &usize| {
            self.scenario.nodes[*unit].at(0.0).is_some_and(|at| zone.distance_m(at.place.position) == 0.0)
        };
        let warners: Vec<NodeId> =
            (self.first_unit.index()..self.motions.len()).filter(is_inside).map(NodeId::new).collect();
        self.backhaul.iter_mut().for_each(|backhaul| backhaul.warners.clone_from(&warners));
        self
    }

    fn nearest_unit(&self, to: Point) -> (NodeId, Point) {
        let unit = self.nearest_end(to, self.first_unit);
        (unit, self.motions[unit.index()][0])
    }

    /// Gives the protocol the first leg of a packet to a vehicle.
    #[inline(never)]
    pub(super) fn choose_way(&mut self, node: NodeId, packet: Packet) {
        let own = self.motions[node.index()][0];
        let [(entry, entry_at), (exit, exit_at)] = [own, packet.target].map(|at| self.nearest_unit(at));
        let is_shorter = own.distance(entry_at) + exit_at.distance(packet.target) < own.distance(packet.target);
        self.start_leg(node, packet, is_shorter && entry != exit, true);
    }

    fn start_leg(&mut self, node: NodeId, packet: Packet, is_to_a_unit: bool, may_turn: bool) -> Option<()> {
        if is_to_a_unit && node >= self.first_unit {
            self.wire(node, packet, self.nearest_unit(packet.target).0);
            return Some(());
        }
        let (destination, target) = if is_to_a_unit {
            self.nearest_unit(self.motions[node.index()][0])
        } else {
            (packet.destination, packet.target)
        };
        let leg = Leg { packet, may_turn: may_turn.into(), may_wire: is_to_a_unit.into() };
        let id = self.backhaul.as_mut()?.legs.add(self.now, leg);
        self.handoffs.push_back((node, super::Handoff::Leg(Packet { id, destination, target, ..packet })));
        Some(())
    }

    /// `None` unless the copy is a leg that has come to a unit.
    #[inline(never)]
    pub(super) fn end_leg(&mut self, unit: NodeId, copy: &Packet) -> Option<()> {
        let leg = self.backhaul.as_ref()?.legs.get(copy.id).filter(|_| copy.destination >= self.first_unit)?;
        leg.may_turn.set(false);
        let packet = Packet { hops: copy.hops, ..leg.packet };
        if leg.may_wire.take() {
            self.wire(unit, packet, self.nearest_unit(packet.target).0);
        }
        Some(())
    }

    /// Has a leg that is stuck try the other way. `None` if there is none.
    #[inline(never)]
    pub(super) fn turn(&mut self, node: NodeId, copy: &Packet) -> Option<()> {
        let leg = self.backhaul.as_ref()?.legs.get(copy.id)?;
        let (packet, is_to_a_unit) = (Packet { hops: copy.hops, ..leg.packet }, copy.destination < self.first_unit);
        let [entry, exit] = [self.motions[node.index()][0], packet.target].map(|at| self.nearest_unit(at).0);
        ((!is_to_a_unit || entry != exit) && copy.hops < self.scenario.hop_limit && leg.may_turn.take())
            .then_some(())?;
        self.ledger.held(self.medium.positions(), node, &self.booked(copy));
        self.start_leg(node, packet, is_to_a_unit, false)
    }

    fn wire(&mut self, entry: NodeId, packet: Packet, exit: NodeId) {
        let (booked, is_wired) = (self.booked(&packet), entry != exit);
        if let Some(recorder) = self.recorder.as_mut().filter(|_| is_wired) {
            recorder.journey_recorder.wired((self.now, self.medium.positions()), [entry, exit], &booked);
        }
        let [packet, booked] = [packet, booked].map(|copy| if is_wired { copy.hopped() } else { copy });
        self.ledger.held(self.medium.positions(), exit, &booked);
        self.timers.set(self.now + WIRE_NS * Nanos::from(is_wired), (exit, self.now, NodeTimer::Wire(packet.into())));
    }

    /// A packet has come over the wire.
    #[inline(never)]
    pub(super) fn ring_wire(&mut self, exit: NodeId, packet: Packet) {
        if self.warning_tracker.is_some() {
            self.call(exit, |protocol, node| protocol.originate(node, packet));
        } else {
            self.start_leg(exit, packet, false, false);
        }
    }

    #[inline(never)]
    pub(super) fn wire_warning(&mut self, warning: Packet, reception: &Reception) -> Option<()> {
        let entry = reception.decoded().find(|&node| node >= self.first_unit)?;
        let backhaul = self.backhaul.as_mut()?;
        backhaul.warnings.insert(warning.id).then_some(())?;
        let exits: Vec<NodeId> = backhaul.warners.iter().copied().filter(|&unit| unit != entry).collect();
        for (exit, turn) in exits.into_iter().zip(0..) {
            // A millisecond apart, because units that sent at one instant would drown each other.
            let due = self.now + WIRE_NS + turn % 10 * SECOND / 1000;
            self.timers.set(due, (exit, self.now, NodeTimer::Wire(warning.hopped().into())));
        }
        Some(())
    }
}
