//! The event loop's part in carrying: it gives a packet that a protocol drops to the node's [`Carrier`], and each of that one's
//! offers back to the protocol.
//!
//! To the protocol, an offer is a new packet, with an id of its own and no hops. So no duplicate cache refuses it, and the hop limit
//! holds for each offer. The books see the packet that it stands for.

use std::time::Duration;

use streetlink_mapdata::{NodeId, Point};
use streetlink_protocols::{Carrier, DropReason, Load, Packet, PacketId, Protocol, wire};
use streetlink_radio::{Nanos, Reception};

use super::aliases::Aliases;
use super::returning::WaysBack;
use super::services::is_parcel;
use super::{Engine, NodeTimer};
use crate::ledger::FIRST_REPLY;
use crate::scenario::nanos;

/// The ids of offers lie between those of the packets and those of the replies.
const FIRST_OFFER: u32 = FIRST_REPLY / 2;
/// A packet that may be carried has in its header its deadline, the number of its offer and its least distance to the target.
const HEADER_BYTES: u32 = wire::TIMESTAMP + 2 + 2;

/// How long, and how many, packets may be carried.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Carrying {
    /// From sending. With 0, nothing is carried and no packet is too late.
    pub deadline_s: f64,
    /// For each node, of payload.
    pub buffer_kb: f64,
}

impl Default for Carrying {
    /// The buffer is the default of ETSI GeoNetworking for unicast (`itsGnUcForwardingPacketBufferSize`).
    fn default() -> Self {
        Self { deadline_s: 0.0, buffer_kb: 256.0 }
    }
}

pub(super) struct Carriers {
    buffer_bytes: u64,
    /// By node, each with the time of the timer that is running for it.
    pub(super) of_node: Vec<Option<Box<(Carrier, Nanos)>>>,
    /// The packet that each offer stands for, and the hops that it had made before.
    offers: Aliases<(PacketId, u32)>,
    pub(super) ways_back: WaysBack,
}

impl<P: Protocol> Engine<'_, P> {
    #[inline(never)]
    pub(super) fn with_carrying(mut self, Carrying { deadline_s, buffer_kb }: Carrying) -> Self {
        self.ledger.deadline = (deadline_s > 0.0).then(|| nanos(deadline_s));
        let carriers = (P::USES_POSITIONS && deadline_s > 0.0).then(|| Carriers {
            buffer_bytes: (1000.0 * buffer_kb) as u64,
            of_node: self.scenario.nodes.iter().map(|_| None).collect(),
            offers: Aliases::new(FIRST_OFFER),
            ways_back: WaysBack::default(),
        });
        self.loop_guard.is_impatient = carriers.is_some();
        Self { carriers, ..self }
    }

    pub(super) fn carrying_bytes(&self) -> u32 {
        if self.carriers.is_some() { HEADER_BYTES } else { 0 }
    }

    #[inline]
    fn offer(&self, id: PacketId) -> Option<(PacketId, u32)> {
        self.carriers.as_ref()?.offers.get(id).copied()
    }

    /// A copy as the books know it.
    #[inline]
    pub(super) fn booked(&self, packet: &Packet) -> Packet {
        let packet = self.whole_of(packet.id).map_or(*packet, |whole| Packet {
            id: whole.id,
            destination: whole.destination,
            ..*packet
        });
        self.offer(packet.id).map_or(packet, |(id, hops)| Packet { id, hops: hops + packet.hops, ..packet })
    }

    /// The packet or the offer that a leg is of.
    #[inline]
    fn whole_of(&self, id: PacketId) -> Option<&Packet> {
        Some(&self.backhaul.as_ref()?.legs.get(id)?.packet)
    }

    #[inline]
    pub(super) fn booked_id(&self, id: PacketId) -> PacketId {
        let id = self.whole_of(id).map_or(id, |whole| whole.id);
        self.offer(id).map_or(id, |(id, _)| id)
    }

    pub(super) fn is_late(&mut self, id: PacketId) -> bool {
        self.ledger.deadline_of(id).is_some_and(|deadline| self.now > deadline)
    }

    /// Has a node carry a copy that it cannot pass on. `None` if nothing is carried in this run.
    #[inline(never)]
    pub(super) fn carry(&mut self, node: NodeId, copy: &Packet) -> Option<()> {
        let packet = self.booked(copy);
        let (deadline, carriers) = (self.ledger.deadline_of(packet.id)?, self.carriers.as_mut()?);
        if self.now > deadline {
            self.give_up(node, &packet, DropReason::OutOfTime);
            return Some(());
        }
        let (carrier, _) = &mut **carriers.of_node[node.index()].get_or_insert_default();
        let [now, deadline] = [self.now, deadline].map(Duration::from_nanos);
        let evicted = carrier.take(now, Load { packet, offer: copy.id, deadline }, carriers.buffer_bytes);
        self.ledger.carried(self.medium.positions(), node, &packet);
        if let Some(recorder) = &mut self.recorder {
            recorder.journey_recorder.carried((self.now, self.medium.positions()), node, &packet);
        }
        evicted.iter().for_each(|packet| self.give_up(node, packet, DropReason::BufferFull));
        self.set_carrier_timer(node)
    }

    /// Tells the carriers among the receivers of a frame who sent it, and which packet it held.
    #[inline(never)]
    pub(super) fn tell_carriers(
        &mut self,
        (from, to): (NodeId, Option<NodeId>),
        copy: Option<&Packet>,
        reception: &Reception,
    ) {
        let (now, packet) = (Duration::from_nanos(self.now), copy.map(|copy| (self.booked_id(copy.id), copy.id)));
        if let Some((carriers, copy)) = self.carriers.as_mut().zip(copy.filter(|copy| !is_parcel(copy.id))) {
            let remaining_m = self.motions[from.index()][0].distance(copy.target);
            let receivers = reception.decoded().filter(|&node| to.is_none_or(|to| to == node));
            carriers.ways_back.note(self.now, copy.id, (from, remaining_m), receivers);
        }
        for node in reception.decoded() {
            let Some(slot) = self.carriers.as_mut().map(|carriers| &mut carriers.of_node[node.index()]) else { return };
            slot.take_if(|own| own.0.is_idle(now));
            if let Some(own) = slot {
                own.0.hear(now, from);
                if let Some((packet, _)) = packet.filter(|&(packet, offer)| own.0.release(packet, offer)) {
                    self.ledger.stood_down(node, packet);
                }
                self.set_carrier_timer(node);
            }
        }
    }

    fn set_carrier_timer(&mut self, node: NodeId) -> Option<()> {
        let (carrier, alarm) = &mut **self.carriers.as_mut()?.of_node[node.index()].as_mut()?;
        let due = carrier.next_offer().map(|due| self.now.max(due.as_nanos() as Nanos));
        if let Some(due) = due.filter(|due| *alarm == 0 || due < alarm) {
            *alarm = due;
            self.timers.set(due, (node, self.now, NodeTimer::Carrier));
        }
        Some(())
    }

    #[inline(never)]
    pub(super) fn ring_carrier(&mut self, node: NodeId) -> Option<()> {
        let (carrier, alarm) = &mut **self.carriers.as_mut()?.of_node[node.index()].as_mut()?;
        (*alarm == self.now).then(|| *alarm = 0)?;
        match carrier.offer(Duration::from_nanos(self.now)) {
            Some(packet) if self.is_late(packet.id) => self.give_up(node, &packet, DropReason::OutOfTime),
            Some(packet) => {
                let id = self.carriers.as_mut()?.offers.add(self.now, (packet.id, packet.hops));
                let destination = self.nearest_end(self.motions[node.index()][0], packet.destination);
                self.find_and_route(node, Packet { id, destination, hops: 0, ..packet });
            }
            None => {}
        }
        self.set_carrier_timer(node)
    }

    /// For a packet to the roadside units, the one that is now nearest.
    pub(super) fn nearest_end(&self, from: Point, destination: NodeId) -> NodeId {
        let units = (self.first_unit.index()..self.motions.len()).filter(|_| destination >= self.first_unit);
        units
            .min_by_key(|&unit| self.motions[unit][0].distance_squared(from).to_bits())
            .map_or(destination, NodeId::new)
    }

    /// Books what the vehicles that are about to leave are carrying, while they still have a place.
    #[inline(never)]
    pub(super) fn lose_carried(&mut self) {
        for index in 0..self.mobility.gone.len() {
            let node = self.mobility.gone[index];
            let carrier = self.carriers.as_mut().and_then(|carriers| carriers.of_node[node.index()].take());
            for packet in carrier.into_iter().flat_map(|own| own.0.into_packets()) {
                self.give_up(node, &packet, DropReason::TripEnded);
            }
        }
    }
}
