//! Where packets wait while a route or a location is searched for.

use crate::{Action, DropReason, Field, Node, Packet, PacketId, Protocol};

pub(crate) const DEFAULT_PACKETS: u32 = 64;

pub(crate) fn field(packets: &mut u32) -> Field<'_> {
    Field::count("buffer_packets", packets, 1..=10_000, "The packets that can wait for a search at one vehicle.")
}

/// One search, with the packets that wait for it and what else the protocol keeps of each.
pub(crate) struct Search<S, X> {
    pub(crate) state: S,
    pub(crate) waiting: Vec<(Packet, X)>,
}

pub(crate) struct SendBuffer<S, X = ()> {
    searches: Vec<Search<S, X>>,
}

impl<S, X> Default for SendBuffer<S, X> {
    fn default() -> Self {
        Self { searches: Vec::new() }
    }
}

impl<S, X> Search<S, X> {
    /// The one that began it.
    pub(crate) fn packet(&self) -> &Packet {
        &self.waiting[0].0
    }

    pub(crate) fn give_up<P: Protocol>(self, node: &mut Node<'_, P>, reason: DropReason) {
        self.waiting.into_iter().for_each(|(packet, _)| node.drop_packet(packet, reason));
    }
}

impl<S, X> SendBuffer<S, X> {
    /// Adds a packet to the search for its destination. If there is none, it gives a new one in this `state`, for the
    /// caller to start. A full buffer drops the packet.
    pub(crate) fn hold<P: Protocol>(
        &mut self,
        node: &mut Node<'_, P>,
        (packet, extra): (Packet, X),
        capacity: u32,
        state: S,
    ) -> Option<&mut Search<S, X>> {
        if self.searches.iter().map(|search| search.waiting.len()).sum::<usize>() >= capacity as usize {
            node.drop_packet(packet, DropReason::BufferFull);
            return None;
        }
        node.actions.push(Action::Hold(packet));
        if let Some(search) = self.find(|search| search.packet().goal() == packet.goal()) {
            search.waiting.push((packet, extra));
            return None;
        }
        Some(self.searches.push_mut(Search { state, waiting: vec![(packet, extra)] }))
    }

    pub(crate) fn find(&mut self, mut is_it: impl FnMut(&Search<S, X>) -> bool) -> Option<&mut Search<S, X>> {
        self.searches.iter_mut().find(|search| is_it(search))
    }

    /// Takes a packet out. A search ends with its last one.
    pub(crate) fn remove(&mut self, packet: PacketId) {
        self.searches.retain_mut(|search| {
            search.waiting.retain(|(other, _)| other.id != packet);
            !search.waiting.is_empty()
        });
    }

    /// Ends a search.
    pub(crate) fn take(&mut self, is_it: impl FnMut(&Search<S, X>) -> bool) -> Option<Search<S, X>> {
        let index = self.searches.iter().position(is_it)?;
        Some(self.searches.remove(index))
    }
}
