//! Finds the packets that circle, whatever their protocol.
//!
//! A packet *repeats* a hop if the same node sends it to the same neighbour again, after more hops, and it has come no nearer to
//! its target in between. That can still be a way out: RIVER backs out of dead ends, and the next beacon
//! may break a circle. So a packet is given up only when it keeps on repeating.

use rustc_hash::FxHashMap;
use streetlink_mapdata::{NodeId, Point};
use streetlink_protocols::{Packet, PacketId};
use streetlink_radio::Nanos;

use crate::scenario::SECOND;

/// How often a packet may repeat one hop.
const MOST_REPEATS: u32 = 2;
/// A packet that would be lost may circle for so many hops. It is the usual hop limit, so that under that limit each protocol
/// delivers all that it would without the guard.
const PATIENCE_HOPS: u32 = 64;
/// Less than this is a vehicle's own movement, and no progress.
pub(crate) const PROGRESS_M: f64 = 10.0;
/// A packet that has made no hop for this long is forgotten.
pub(crate) const MEMORY: Nanos = 5 * SECOND;

/// A packet's hops since it last made progress.
struct Tour {
    nearest_m: f64,
    /// The packet's hop count there.
    start: u32,
    /// By sender and addressee: the packet's hop count when it last took that hop, and its repeats.
    hops: FxHashMap<(NodeId, Option<NodeId>), (u32, u32)>,
    last: Nanos,
}

#[derive(Default)]
pub(crate) struct LoopGuard {
    tours: FxHashMap<PacketId, Tour>,
    next_sweep: Nanos,
    /// Whether a packet that is given up is carried, which is a cheaper way to wait than circling.
    pub(crate) is_impatient: bool,
}

impl LoopGuard {
    /// Notes a hop, and says whether the packet may take it. A broadcast always may: its protocol's duplicate cache ends
    /// its loops.
    pub(crate) fn allows(
        &mut self,
        now: Nanos,
        (from, at): (NodeId, Point),
        to: Option<NodeId>,
        packet: &Packet,
    ) -> bool {
        if now >= self.next_sweep {
            self.next_sweep = now + MEMORY;
            self.tours.retain(|_, tour| tour.last + MEMORY > now);
        }
        let remaining_m = at.distance(packet.target);
        let fresh = || Tour { nearest_m: remaining_m, start: packet.hops, hops: FxHashMap::default(), last: now };
        let tour = self.tours.entry(packet.id).or_insert_with(fresh);
        if remaining_m < tour.nearest_m - PROGRESS_M {
            *tour = fresh();
        }
        tour.last = now;
        let (hops, repeats) = tour.hops.entry((from, to)).or_insert((packet.hops, 0));
        if packet.hops > *hops {
            (*hops, *repeats) = (packet.hops, *repeats + 1);
        }
        to.is_none() || *repeats <= MOST_REPEATS || !self.is_impatient && packet.hops <= tour.start + PATIENCE_HOPS
    }

    /// Whether a packet has repeated a hop since it last made progress.
    pub(crate) fn has_circled(&self, packet: PacketId) -> bool {
        self.tours.get(&packet).is_some_and(|tour| tour.hops.values().any(|(_, repeats)| *repeats > 0))
    }
}
