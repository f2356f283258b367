//! Messages that a node only takes note of, put off until its protocol is next called.
//!
//! In a city, a beacon reaches a hundred nodes whose tables lie all over the memory. Fetching each table once for all
//! the beacons of a second, instead of once for each, changes no result and saves most of the time.

use streetlink_mapdata::NodeId;
use streetlink_radio::Nanos;

const CAPACITY: usize = 128;
/// All inboxes are emptied when the log has this many messages for each node that exists, and a thousand more.
const LOGGED_PER_NODE: usize = 4;

pub(crate) struct Logged<M> {
    pub(crate) time: Nanos,
    pub(crate) from: NodeId,
    pub(crate) message: M,
}

pub(crate) struct Inboxes<M> {
    log: Vec<Logged<M>>,
    /// By node, the places in the log of its messages, and how many they are.
    places: Vec<[u32; CAPACITY]>,
    counts: Vec<u8>,
}

impl<M> Inboxes<M> {
    pub(crate) fn new(node_count: usize) -> Self {
        Self { log: Vec::new(), places: Vec::new(), counts: vec![0; node_count] }
    }

    /// The message that the next calls of [`Self::put`] mean.
    pub(crate) fn log(&mut self, logged: Logged<M>) {
        self.places.resize(self.counts.len(), [0; CAPACITY]);
        self.log.push(logged);
    }

    /// Says whether the inbox is now full, and must be emptied.
    #[inline]
    pub(crate) fn put(&mut self, node: NodeId) -> bool {
        let count = &mut self.counts[node.index()];
        self.places[node.index()][usize::from(*count) % CAPACITY] = self.log.len() as u32 - 1;
        *count += 1;
        usize::from(*count) == CAPACITY
    }

    /// Empties a node's inbox, the oldest message first.
    #[inline]
    pub(crate) fn take(&mut self, node: NodeId) -> impl Iterator<Item = &Logged<M>> {
        let count = usize::from(std::mem::take(&mut self.counts[node.index()]));
        let places = self.places.get(node.index()).map_or(&[][..], |places| &places[..count]);
        // Reading them all first lets the processor fetch them from memory side by side.
        std::hint::black_box(places.iter().fold(0, |any, &place| any ^ self.log[place as usize].time));
        places.iter().map(|&place| &self.log[place as usize])
    }

    pub(crate) fn is_long(&self, existing_nodes: usize) -> bool {
        self.log.len() > LOGGED_PER_NODE * existing_nodes + 1000
    }

    /// Only when every inbox is empty.
    pub(crate) fn clear_log(&mut self) {
        self.log.clear();
    }
}
