//! The way back for a packet that is to be carried.
//!
//! A repair or a street route can lead a packet away from its target before it fails, and a vehicle there is a poor carrier. So the
//! header holds the least distance to the target that the packet has had, and each node remembers who brought it. A packet that gets stuck
//! farther away is handed back, hop by hop, to the node at which it was nearest.

use rustc_hash::FxHashMap;
use streetlink_mapdata::NodeId;
use streetlink_protocols::{Decision, Packet, PacketId, Protocol, wire};
use streetlink_radio::{Category, Frame, Handling, Nanos, Reception};

use super::{Engine, Payload};
use crate::frame_kind::FrameKind;
use crate::ledger::Transmission;
use crate::loops::{MEMORY, PROGRESS_M};

const RETURN: Decision = Decision {
    mode: "Return",
    reason: "It is stuck, and goes back to be carried by the vehicle at which it was nearest to the destination.",
};

/// What a node remembers of a packet that it has got.
struct Visit {
    from: NodeId,
    /// The least distance to the target of the nodes before.
    nearest_m: f64,
    time: Nanos,
}

#[derive(Default)]
pub(super) struct WaysBack {
    visits: FxHashMap<(PacketId, NodeId), Visit>,
    next_sweep: Nanos,
}

impl WaysBack {
    /// A frame with a packet has come from a node that is `remaining_m` from its target.
    pub(super) fn note(
        &mut self,
        time: Nanos,
        packet: PacketId,
        (from, remaining_m): (NodeId, f64),
        receivers: impl Iterator<Item = NodeId>,
    ) {
        if time >= self.next_sweep {
            self.next_sweep = time + MEMORY;
            self.visits.retain(|_, visit| visit.time + MEMORY > time);
        }
        let nearest_m = self.visits.get(&(packet, from)).map_or(remaining_m, |visit| visit.nearest_m.min(remaining_m));
        for node in receivers {
            // The first way stands until a better one comes, so the ways back form no circle.
            if self.visits.get(&(packet, node)).is_none_or(|visit| nearest_m < visit.nearest_m) {
                self.visits.insert((packet, node), Visit { from, nearest_m, time });
            }
        }
    }

    /// The neighbour to hand a packet back to, if it has been nearer to its target than `remaining_m`. Each is given once.
    fn take(&mut self, packet: PacketId, node: NodeId, remaining_m: f64) -> Option<NodeId> {
        self.visits
            .remove(&(packet, node))
            .filter(|visit| visit.nearest_m < remaining_m - PROGRESS_M)
            .map(|visit| visit.from)
    }
}

impl<P: Protocol> Engine<'_, P> {
    /// Hands a copy that is stuck back, or has its node carry it. `None` if nothing is carried in this run.
    #[inline(never)]
    pub(super) fn return_or_carry(&mut self, node: NodeId, copy: &Packet) -> Option<()> {
        let (packet, remaining_m) = (self.booked(copy), self.motions[node.index()][0].distance(copy.target));
        let Some(back) = self.carriers.as_mut()?.ways_back.take(copy.id, node, remaining_m) else {
            return self.carry(node, copy);
        };
        let frame =
            Frame { to: Some(back), bytes: return_bytes(copy), payload: Payload::Return(Box::new(copy.hopped())) };
        if self.is_late(packet.id)
            || self.medium.send_with(node, frame, Handling::once(Category::Background), self.now).is_err()
        {
            return self.carry(node, copy);
        }
        self.ledger.queued(self.medium.positions(), node, &packet.hopped(), false);
        self.recorder.iter_mut().for_each(|recorder| recorder.journey_recorder.queued(node, &packet, Some(RETURN)));
        Some(())
    }

    #[inline(never)]
    pub(super) fn on_return_aired(&mut self, (sender, to): (NodeId, NodeId), copy: &Packet, reception: &Reception) {
        let packet = self.booked(copy);
        self.book_transmission(Transmission { sender, to: Some(to), packet, has_payload: true }, reception);
        if self.is_resident[sender.index()] {
            self.ledger.charge(
                FrameKind::of_payload(packet.id),
                return_bytes(copy) + self.medium.framing_bytes(),
                Some(&packet),
            );
        }
        if self.is_resident[to.index()] && reception.decoded().any(|node| node == to) {
            self.return_or_carry(to, copy);
        }
    }
}

fn return_bytes(packet: &Packet) -> u32 {
    wire::DATA_HEADER + packet.bytes
}
