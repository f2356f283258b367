//! What each node remembers of the sensing window: the signals that it heard, and the slots in which it sent.
//!
//! Signals are logged for a whole block of nodes at once. Blocks change when the nodes move, so the log has a page for each time
//! between two moves, and is forgotten page by page.

use std::collections::VecDeque;
use std::ops::Range;

use streetlink_mapdata::NodeId;

use super::grid::{Resource, Slot};
use crate::Category;
use crate::spatial::blocks::Blocks;
use crate::spatial::lanes::{LANES, Lanes, Mask};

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
pub(super) struct Signal<'a> {
    pub(super) announcement: &'a Announcement,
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

/// A transmission as one block heard it. A node that did not has no power.
#[derive(Clone, Copy)]
pub(super) struct BlockSignal {
    pub(super) powers_mw: Lanes<f32>,
    /// An index into the page's announcements.
    pub(super) number: u32,
    pub(super) understood: Mask,
}

#[derive(Default)]
struct Page {
    /// The nodes in rising order, each with its place among the blocks.
    places: Vec<(NodeId, u32)>,
    announcements: Vec<Announcement>,
    longest_period: Slot,
    blocks: Vec<Vec<BlockSignal>>,
}

pub(super) struct Sensing {
    window: Slot,
    earlier: VecDeque<Page>,
    present: Page,
    /// By node.
    sent: Vec<VecDeque<Sent>>,
}

impl Sensing {
    pub(super) fn new(node_count: usize, window: Slot) -> Self {
        Self { window, earlier: VecDeque::new(), present: Page::default(), sent: vec![VecDeque::new(); node_count] }
    }

    /// The nodes have moved, and are in these blocks from slot `now` on.
    pub(super) fn turn_page(&mut self, now: Slot, blocks: &Blocks) {
        self.earlier.push_back(std::mem::take(&mut self.present));
        let is_old =
            |page: &mut Page| page.announcements.last().is_none_or(|last| last.resource.slot + self.window < now);
        let empty = self.earlier.pop_back_if(|page| page.announcements.is_empty());
        // A page is used again, which spares its allocations.
        let mut page = std::iter::from_fn(|| self.earlier.pop_front_if(is_old)).last().or(empty).unwrap_or_default();
        page.announcements.clear();
        page.longest_period = 0;
        page.places.clear();
        page.places.extend(blocks.order().iter().copied().zip(0..));
        page.places.sort_unstable();
        page.blocks.resize(blocks.all.len(), Vec::new());
        page.blocks.iter_mut().for_each(Vec::clear);
        let gone = self
            .earlier
            .back()
            .into_iter()
            .flat_map(|last| &last.places)
            .filter(|(node, _)| blocks.slot(*node).is_none());
        gone.for_each(|(node, _)| self.sent[node.index()] = VecDeque::new());
        self.present = page;
    }

    /// Logs a transmission, and gives its number.
    pub(super) fn announce(&mut self, sender: NodeId, announcement: Announcement, category: Category) -> u32 {
        let (sent, resource) = (&mut self.sent[sender.index()], announcement.resource);
        while sent.pop_front_if(|old| old.resource.slot + self.window < resource.slot).is_some() {}
        sent.push_back(Sent { resource, category });
        self.present.longest_period = self.present.longest_period.max(announcement.period);
        self.present.announcements.push(announcement);
        self.present.announcements.len() as u32 - 1
    }

    #[inline(always)]
    pub(super) fn hear(&mut self, block: u32, signal: BlockSignal) {
        self.present.blocks[block as usize].push(signal);
    }

    /// Those in some slots, in their order.
    pub(super) fn signals(&self, node: NodeId, Range { start, end }: Range<Slot>) -> impl Iterator<Item = Signal<'_>> {
        self.pages().filter_map(move |page| Some((page, page.heard(node, start..end)?))).flat_map(
            |(page, (heard, lane))| {
                heard.iter().filter(move |signal| signal.powers_mw[lane] > 0.0).map(move |signal| Signal {
                    announcement: &page.announcements[signal.number as usize],
                    power_mw: signal.powers_mw[lane],
                    is_understood: signal.understood >> lane & 1 == 1,
                })
            },
        )
    }

    /// Of any reservation that any node remembers.
    pub(super) fn longest_period(&self) -> Slot {
        self.pages().map(|page| page.longest_period).max().unwrap_or(0)
    }

    fn pages(&self) -> impl Iterator<Item = &Page> {
        self.earlier.iter().chain([&self.present])
    }

    /// It may include some from before the window.
    pub(super) fn sent(&self, node: NodeId) -> impl Iterator<Item = Sent> {
        self.sent[node.index()].iter().copied()
    }
}

impl Page {
    /// What a node's block heard in some slots, and the node's lane.
    fn heard(&self, node: NodeId, slots: Range<Slot>) -> Option<(&[BlockSignal], usize)> {
        let [first, last] = [self.announcements.first()?, self.announcements.last()?].map(|one| one.resource.slot);
        (first < slots.end && slots.start <= last).then_some(())?;
        let place = self.places[self.places.binary_search_by_key(&node, |(node, _)| *node).ok()?].1 as usize;
        let heard = &self.blocks[place / LANES];
        let [start, end] = [slots.start, slots.end].map(|slot| {
            heard.partition_point(|signal| self.announcements[signal.number as usize].resource.slot < slot)
        });
        Some((heard.get(start..end)?, place % LANES))
    }
}

#[cfg(test)]
mod tests {
    use streetlink_mapdata::{Place, Point};

    use super::super::grid::Span;
    use super::*;
    use crate::Positions;

    /// Twenty nodes are there at once. Every 100 ms one leaves, a new one comes, and all change their places among the blocks.
    #[test]
    fn memory_follows_the_window_however_long_the_run_and_however_many_nodes_pass() {
        let (mut sensing, mut positions, mut blocks) =
            (Sensing::new(600, 1000), Positions::new(100.0), Blocks::new(600));
        for slot in 0..50_000 {
            let first = slot / 100;
            if slot % 100 == 0 {
                let place = |node: u32| Place::surface(Point::X * f64::from((node + first) * 7 % 20));
                positions.update((first..first + 20).map(|node| (NodeId(node), place(node))));
                blocks.sort(&positions, std::iter::empty());
                blocks.follow(&positions);
                sensing.turn_page(slot, &blocks);
                let signals: usize = sensing.earlier.iter().flat_map(|page| &page.blocks).map(Vec::len).sum();
                assert!(signals <= 1100 && sensing.sent.iter().map(VecDeque::len).sum::<usize>() <= 1100);
            }
            let resource = Resource { slot, span: Span { first: 0, count: 1 } };
            let number = sensing.announce(
                NodeId(first + slot % 5),
                Announcement { resource, other: None, period: 0 },
                Category::Video,
            );
            let (block, lane) = blocks.slot(NodeId(first / 15 * 15 + 14)).unwrap();
            let powers_mw = std::array::from_fn(|other| f32::from(other == lane));
            sensing.hear(block as u32, BlockSignal { powers_mw, number, understood: 0 });
        }
        let slots = |node| {
            sensing.signals(NodeId(node), 0..49_990).map(|signal| signal.announcement.resource.slot).collect::<Vec<_>>()
        };
        assert_eq!(
            [slots(494), slots(509), slots(510)],
            [Vec::from_iter(48_900..49_500), Vec::from_iter(49_500..49_990), Vec::new()]
        );
    }
}
