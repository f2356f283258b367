//! What each node remembers of the sensing window: the signals that it heard, and the slots in which it sent.
//!
//! What a transmission announces is kept once, in a log. A node keeps only its number and the power that it heard.

use std::collections::VecDeque;

use streetlink_mapdata::NodeId;

use super::grid::{Resource, Slot};
use crate::Category;

/// A transmission, with what its sidelink control information (SCI) says.
#[derive(Clone, Copy, Debug)]
pub(super) struct Announcement {
    pub(super) resource: Resource,
    /// That of the same message's other transmission, be it earlier or later.
    pub(super) other: Option<Resource>,
    /// After so many slots the sender will use both again. 0 reserves nothing.
    pub(super) period: Slot,
}

/// A transmission as one node heard it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Signal {
    pub(super) announcement: Announcement,
    pub(super) power_mw: f32,
    /// Whether the node decoded its control information.
    pub(super) is_understood: bool,
}

/// A node's own transmission.
#[derive(Clone, Copy)]
pub(super) struct Sent {
    pub(super) resource: Resource,
    pub(super) category: Category,
}

#[derive(Default)]
struct Memory {
    /// The number of each transmission and its power, which is negative unless it was understood.
    heard: VecDeque<(u32, f32)>,
    sent: VecDeque<Sent>,
}

pub(super) struct Sensing {
    log: VecDeque<Announcement>,
    /// That of the log's first entry. Numbers wrap round.
    first_number: u32,
    of_node: Vec<Memory>,
    /// The nodes that remember anything.
    remembering: Vec<NodeId>,
}

impl Sensing {
    pub(super) fn new(node_count: usize) -> Self {
        let of_node = (0..node_count).map(|_| Memory::default()).collect();
        Self { log: VecDeque::new(), first_number: 0, of_node, remembering: Vec::new() }
    }

    #[inline]
    fn memory(&mut self, node: NodeId) -> &mut Memory {
        let memory = &mut self.of_node[node.index()];
        if memory.heard.capacity() == 0 {
            memory.heard.reserve(1);
            self.remembering.push(node);
        }
        memory
    }

    /// Logs a transmission, and gives its number.
    pub(super) fn announce(&mut self, sender: NodeId, announcement: Announcement, category: Category) -> u32 {
        self.memory(sender).sent.push_back(Sent { resource: announcement.resource, category });
        self.log.push_back(announcement);
        self.first_number.wrapping_add(self.log.len() as u32 - 1)
    }

    #[inline]
    pub(super) fn hear(&mut self, node: NodeId, number: u32, power_mw: f32, is_understood: bool) {
        self.memory(node).heard.push_back((number, if is_understood { power_mw } else { -power_mw }));
    }

    /// It may include some from just before the window.
    pub(super) fn signals(&self, node: NodeId) -> impl Iterator<Item = Signal> {
        self.of_node[node.index()].heard.iter().filter_map(|&(number, power_mw)| {
            let announcement = *self.log.get(number.wrapping_sub(self.first_number) as usize)?;
            Some(Signal { announcement, power_mw: power_mw.abs(), is_understood: power_mw > 0.0 })
        })
    }

    pub(super) fn sent(&self, node: NodeId) -> impl Iterator<Item = Sent> {
        self.of_node[node.index()].sent.iter().copied()
    }

    /// A node with nothing left to remember gives its memory back.
    pub(super) fn forget_before(&mut self, slot: Slot) {
        let old = self.log.partition_point(|announcement| announcement.resource.slot < slot);
        self.log.drain(..old);
        self.first_number = self.first_number.wrapping_add(old as u32);
        self.remembering.retain(|node| {
            let memory = &mut self.of_node[node.index()];
            let is_old = |(number, _): &(u32, f32)| number.wrapping_sub(self.first_number) as usize >= self.log.len();
            memory.heard.drain(..memory.heard.partition_point(is_old));
            memory.sent.drain(..memory.sent.partition_point(|sent| sent.resource.slot < slot));
            if memory.heard.is_empty() && memory.sent.is_empty() {
                *memory = Memory::default();
            }
            memory.heard.capacity() > 0
        });
    }
}

#[cfg(test)]
mod tests {
    use super::super::grid::Span;
    use super::*;

    #[test]
    fn memory_follows_the_window_however_long_the_run_and_however_many_nodes_pass() {
        let mut sensing = Sensing { first_number: u32::MAX - 7000, ..Sensing::new(100) };
        for slot in 0..50_000 {
            let resource = Resource { slot, span: Span { first: 0, count: 1 } };
            let announcement = Announcement { resource, other: None, period: 0 };
            let number = sensing.announce(NodeId(0), announcement, Category::BestEffort);
            sensing.hear(NodeId(1 + slot / 5000), number, 1.0, true);
            if slot % 100 == 99 {
                sensing.forget_before((slot + 1).saturating_sub(1000));
                let room: usize = sensing.of_node.iter().map(|memory| memory.heard.capacity()).sum();
                assert!(sensing.log.len() <= 1000 && room <= 4100 && sensing.remembering.len() <= 3);
            }
        }
        let slots = sensing.signals(NodeId(10)).map(|signal| signal.announcement.resource.slot);
        assert!(slots.eq(49_000..50_000) && sensing.sent(NodeId(0)).count() == 1000);
    }
}
