//! Carrying, or store-carry-forward (Bernsen 2011, §2.4): a node keeps the packets that its protocol cannot pass on, and
//! offers them again.
//!
//! A [`Carrier`] runs on a node beside any protocol that uses positions. Like a protocol, it knows only what its node hears.

use std::collections::VecDeque;
use std::time::Duration;

use streetlink_mapdata::NodeId;

use crate::shared::memory::Expiring;
use crate::{Packet, PacketId};

/// A packet is offered again after this long at the latest. Without beacons that is the only way to meet a new neighbour, and
/// with them the old neighbours, and theirs, have moved.
const LONGEST_PAUSE: Duration = Duration::from_secs(1);
/// A new neighbour cuts the pause down to this.
const SHORTEST_PAUSE: Duration = Duration::from_millis(200);
/// Between the offers of two packets, so that a full buffer does not overrun the MAC's queue.
const SPACING: Duration = Duration::from_millis(2);
/// A node that has been silent for this long is a new neighbour. It is the usual expiry of a table of neighbours.
const NEIGHBOUR_LIFETIME: Duration = Duration::from_millis(3500);

/// A packet in a carrier's buffer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Load {
    pub packet: Packet,
    /// The id under which the protocol had it when it got stuck.
    pub offer: PacketId,
    pub deadline: Duration,
}

#[derive(Default)]
#[doc(alias = "DTN", alias = "SCF", alias = "store-carry-forward")]
pub struct Carrier {
    /// Each with the time at which it was taken. That is their order, and the order of their next offers.
    loads: VecDeque<(Load, Duration)>,
    bytes: u64,
    neighbours: Expiring<NodeId, ()>,
    /// When it last met a new neighbour.
    met: Duration,
    /// No offer is made before this.
    quiet_until: Duration,
}

impl Carrier {
    /// Takes a packet on, unless it has a copy. If that overfills the buffer, it gives back those with the least time left.
    pub fn take(&mut self, now: Duration, load: Load, buffer_bytes: u64) -> Vec<Packet> {
        match self.loads.iter_mut().find(|(own, _)| own.packet.id == load.packet.id) {
            Some((own, _)) => own.offer = load.offer,
            None => {
                self.bytes += u64::from(load.packet.bytes);
                self.loads.push_back((load, now));
            }
        }
        let evict = || {
            let indices = (0..self.loads.len()).take_while(|_| self.bytes > buffer_bytes);
            let oldest = indices.min_by_key(|&index| self.loads[index].0.deadline)?;
            self.remove(oldest)
        };
        std::iter::from_fn(evict).collect()
    }

    /// The node has heard a frame.
    pub fn hear(&mut self, now: Duration, from: NodeId) {
        if self.neighbours.get(&from, now).is_none() {
            self.met = now;
        }
        self.neighbours.set(from, (), now, now + NEIGHBOUR_LIFETIME);
    }

    /// The node has heard another `offer` of a packet than the one that left it here, and leaves the packet to that. Says whether it
    /// had a copy. Otherwise each duplicate that a contention makes would be carried, and make more.
    pub fn release(&mut self, packet: PacketId, offer: PacketId) -> bool {
        let index = self.loads.iter().position(|(load, _)| load.packet.id == packet && load.offer != offer);
        index.and_then(|index| self.remove(index)).is_some()
    }

    /// When [`Self::offer`] next has a packet. `None` while it carries nothing.
    pub fn next_offer(&self) -> Option<Duration> {
        let &(_, taken) = self.loads.front()?;
        let due = if self.met > taken { self.met.max(taken + SHORTEST_PAUSE) } else { Duration::MAX };
        Some(due.min(taken + LONGEST_PAUSE).max(self.quiet_until))
    }

    /// Takes out the packet that is due, for the protocol to try again.
    pub fn offer(&mut self, now: Duration) -> Option<Packet> {
        self.next_offer().filter(|due| *due <= now)?;
        self.quiet_until = now + SPACING;
        self.remove(0)
    }

    /// What is lost with the node.
    pub fn into_packets(self) -> impl Iterator<Item = Packet> {
        self.loads.into_iter().map(|(load, _)| load.packet)
    }

    /// Whether it has nothing to offer, and has had nothing for so long that it need no longer listen.
    pub fn is_idle(&self, now: Duration) -> bool {
        self.loads.is_empty() && self.quiet_until + NEIGHBOUR_LIFETIME < now
    }

    fn remove(&mut self, index: usize) -> Option<Packet> {
        let packet = self.loads.remove(index)?.0.packet;
        self.bytes -= u64::from(packet.bytes);
        Some(packet)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::api::test_bench::PACKET;

    fn ms(millis: u64) -> Duration {
        Duration::from_millis(millis)
    }

    fn load(id: u32, deadline_s: u64) -> Load {
        Load {
            packet: Packet { id: PacketId(id), ..PACKET },
            offer: PacketId(id),
            deadline: Duration::from_secs(deadline_s),
        }
    }

    #[test]
    fn packet_is_offered_after_a_second_or_once_a_new_neighbour_is_heard() {
        let mut carrier = Carrier::default();
        carrier.hear(ms(900), NodeId(1));
        carrier.take(ms(1000), load(1, 60), 1000);
        carrier.hear(ms(1300), NodeId(1));
        assert_eq!((carrier.next_offer(), carrier.offer(ms(1999))), (Some(ms(2000)), None));
        carrier.hear(ms(1400), NodeId(2));
        assert_eq!((carrier.offer(ms(1400)), carrier.next_offer()), (Some(PACKET), None));
    }

    #[test]
    fn stream_of_new_neighbours_brings_no_more_than_five_offers_a_second() {
        let mut carrier = Carrier::default();
        carrier.take(ms(0), load(1, 60), 1000);
        let offer_and_fail = |&millis: &u32| {
            let now = ms(millis.into());
            carrier.hear(now, NodeId(millis));
            carrier.offer(now).is_some_and(|_| carrier.take(now, load(1, 60), 1000).is_empty())
        };
        assert_eq!((1..=1000).filter(offer_and_fail).count(), 5);
    }

    #[test]
    fn copy_is_left_to_a_later_offer_but_not_to_a_straggler_of_its_own() {
        let mut carrier = Carrier::default();
        carrier.take(ms(0), load(1, 60), 1000);
        let releases =
            [(1, 1), (2, 7), (1, 7)].map(|(packet, offer)| carrier.release(PacketId(packet), PacketId(offer)));
        assert_eq!((releases, carrier.next_offer()), ([false, false, true], None));
    }

    #[test]
    fn full_buffer_gives_up_the_packet_with_the_least_time_left_and_keeps_one_copy_of_each() {
        let mut carrier = Carrier::default();
        let loads = [load(1, 50), load(2, 40), load(1, 50), load(3, 60)];
        let evicted = loads.map(|load| carrier.take(ms(0), load, 250));
        assert_eq!(evicted, [vec![], vec![], vec![], vec![loads[1].packet]]);
        assert_eq!(carrier.into_packets().map(|packet| packet.id.0).collect::<Vec<_>>(), [1, 3]);
    }
}
