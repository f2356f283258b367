//! Who got a frame, why the others did not, and the count of that by distance.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x8, i32x8, mask32x8};
use streetlink_mapdata::{NodeId, Point};

use crate::spatial::blocks::Blocks;
use crate::spatial::lanes::{LANES, Lanes, Mask, bits, set_in};
use crate::{Links, Nanos, Positions};

/// The default is that of a frame that was never sent.
#[derive(Debug, Default)]
pub struct Reception {
    /// In the order of the blocks.
    pub(crate) parts: Vec<Part>,
    pub(crate) was_aired: bool,
    pub(crate) is_repeated: bool,
    pub(crate) earlier_ns: Nanos,
    /// Whether half duplex must be told from collisions.
    pub(crate) is_explained: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Part {
    pub(crate) nodes: Lanes<NodeId>,
    pub(crate) block: u32,
    pub(crate) decoded: Mask,
    pub(crate) linked: Mask,
    pub(crate) locked: Mask,
    /// These decoded it before its blind retransmission, and are neither `decoded` nor `linked` now.
    pub(crate) earlier: Mask,
    /// These would have decoded it on a quiet channel, and these had they not been sending.
    pub(crate) collided: Mask,
    pub(crate) deaf: Mask,
}

/// What became of a frame at one node. A frame that was too weak counts as that, whatever else befell it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hearing {
    TooWeak,
    Received,
    Collision,
    HalfDuplex,
    /// Its sender's congestion control or full queue dropped it.
    HeldBack,
}

/// A node that was near the sender of a frame.
#[derive(Clone, Copy, Debug)]
pub struct NearNode {
    pub node: NodeId,
    pub hearing: Hearing,
    /// How long before the end of the frame's last transmission it had the frame.
    pub earlier_ns: Nanos,
}

impl Hearing {
    /// In the order of their numbers.
    pub const ALL: [Self; 5] = [Self::TooWeak, Self::Received, Self::Collision, Self::HalfDuplex, Self::HeldBack];
}

impl Part {
    /// With no node that has decoded or lost the frame yet.
    #[inline(always)]
    pub(crate) fn new(nodes: Lanes<NodeId>, block: u32, linked: Mask) -> Self {
        Self { nodes, block, decoded: 0, linked, locked: 0, earlier: 0, collided: 0, deaf: 0 }
    }
}

impl Reception {
    /// One in which the medium gives every loss its exact cause, which takes a little longer.
    pub fn explained() -> Self {
        Self { is_explained: true, ..Self::default() }
    }

    #[inline]
    pub fn decoded(&self) -> impl Iterator<Item = NodeId> {
        self.parts.iter().flat_map(|part| set_in(part.decoded).map(|lane| part.nodes[lane]))
    }

    /// With those that decoded it before its blind retransmission.
    pub fn decoded_ever(&self) -> impl Iterator<Item = NodeId> {
        self.parts.iter().flat_map(|part| set_in(part.decoded | part.earlier).map(|lane| part.nodes[lane]))
    }

    /// Nodes that are linked to the sender but lost the frame, to interference, fading or their own transmission. There are
    /// none while a blind retransmission is still to come.
    pub fn missed(&self) -> impl Iterator<Item = NodeId> {
        self.parts
            .iter()
            .take_while(|_| !self.is_repeated)
            .flat_map(|part| set_in(part.linked & !part.decoded).map(|lane| part.nodes[lane]))
    }

    /// Whether a blind retransmission of the frame is still to come.
    pub fn is_repeated(&self) -> bool {
        self.is_repeated
    }

    /// Whether this was the blind retransmission of a frame.
    pub fn is_repeat(&self) -> bool {
        self.earlier_ns > 0
    }

    /// Whether the node in a slot decoded it.
    pub(crate) fn has(&self, (block, lane): (usize, usize)) -> bool {
        self.parts.iter().any(|part| part.block as usize == block && part.decoded >> lane & 1 == 1)
    }

    /// Leaves out the node in a slot, as if the frame had not been for it.
    pub(crate) fn hide(&mut self, (block, lane): (usize, usize)) {
        for part in self.parts.iter_mut().filter(|part| part.block as usize == block) {
            (part.decoded, part.linked) = (part.decoded & !(1 << lane), part.linked & !(1 << lane));
        }
    }

    /// The frame is lost at all other nodes.
    pub(crate) fn keep_only(&mut self, is_kept: impl Fn(NodeId) -> bool) {
        for part in &mut self.parts {
            let kept: Mask = (0..LANES).map(|lane| Mask::from(is_kept(part.nodes[lane])) << lane).sum();
            (part.decoded, part.earlier) = (part.decoded & kept, part.earlier & kept);
        }
    }
}

/// The counts of one bin take so many rows of the table, one for each [`Hearing`] and some spare.
const ROWS_PER_BIN: usize = 8;
const ROWS: usize = 256 * ROWS_PER_BIN;

/// How many nodes stood at each distance from the senders of frames, and what became of the frame at them.
#[derive(Clone, Debug)]
pub struct DistanceTally {
    bin_m: f64,
    bins: usize,
    /// Each lane counts by itself, so that neighbours need not wait for each other. After the last bin come the nodes beyond it.
    counts: Box<[Lanes<u64>; ROWS]>,
    found: [Vec<u32>; 2],
    near_m: f64,
    near: Vec<NearNode>,
}

impl DistanceTally {
    pub const MAX_BINS: usize = ROWS / ROWS_PER_BIN - 1;

    pub fn new(bin_m: f64, bins: usize) -> Self {
        let (found, near_m, near) = Default::default();
        Self { bin_m, bins: bins.min(Self::MAX_BINS), counts: Box::new([[0; LANES]; ROWS]), found, near_m, near }
    }

    /// It also lists the nodes within this distance of each sender.
    pub fn listing_within(self, near_m: f64) -> Self {
        Self { near_m, ..self }
    }

    /// Of the frame that was counted last.
    pub fn near(&self) -> &[NearNode] {
        &self.near
    }

    /// For each bin, the nodes that were offered a frame and those that received it.
    pub fn bins(&self) -> impl Iterator<Item = [u64; 2]> {
        self.hearings().map(|counts| [counts.iter().sum(), counts[Hearing::Received as usize]])
    }

    /// For each bin, the counts in the order of [`Hearing::ALL`].
    pub fn hearings(&self) -> impl Iterator<Item = [u64; 5]> {
        self.counts.chunks(ROWS_PER_BIN).take(self.bins).map(|rows| std::array::from_fn(|row| rows[row].iter().sum()))
    }

    pub(crate) fn count(
        &mut self,
        links: &Links,
        sender: NodeId,
        (blocks, positions): (&Blocks, &Positions),
        reception: &Reception,
    ) {
        self.near.clear();
        if let Some((place, own)) = positions.place(sender).zip(blocks.slot(sender)) {
            dispatch!(links.level, simd => self.count_from(simd, place.position, own, blocks, reception));
        }
    }

    #[inline(always)]
    fn count_from<S: Simd>(
        &mut self,
        simd: S,
        from: Point,
        own: (usize, usize),
        blocks: &Blocks,
        reception: &Reception,
    ) {
        blocks.near(simd, from, (self.bins as f64 * self.bin_m).max(self.near_m), &mut self.found);
        let (mut parts, beyond) = (&reception.parts[..], f32x8::splat(simd, self.bins as f32));
        let unheard = if reception.was_aired { Hearing::TooWeak } else { Hearing::HeldBack } as usize;
        for &block in &self.found[0] {
            while parts.first().is_some_and(|part| part.block < block) {
                parts = &parts[1..];
            }
            let [east, north] = blocks.all[block as usize].offsets_from(simd, from);
            let distances_m = (east * east + north * north).sqrt();
            let bins = distances_m * (1.0 / self.bin_m) as f32;
            let bins: i32x8<S> = bins.simd_lt(beyond).select(bins, beyond).to_int();
            let (mut rows, mut earlier) = ((bins << ROWS_PER_BIN.ilog2()) + unheard as i32, 0);
            if let Some(part) = parts.first().filter(|part| part.block == block) {
                // The two bits of each node's number of `Hearing`. A lane that is set holds -1.
                let low = mask32x8::from_bitmask(simd, (part.decoded | part.earlier | part.deaf).into()).to_vector();
                let high = mask32x8::from_bitmask(simd, (part.collided | part.deaf).into()).to_vector();
                (rows, earlier) = (rows - low - high - high, part.earlier);
            }
            let rows = rows.to_array();
            for (lane, row) in rows.into_iter().enumerate() {
                self.counts[row as usize % ROWS][lane] += 1;
            }
            let others = if block as usize == own.0 { !(1 << own.1) } else { Mask::MAX };
            self.near.extend(set_in(others & bits(distances_m.simd_lt(self.near_m as f32))).map(|lane| NearNode {
                node: blocks.all[block as usize].nodes[lane],
                hearing: Hearing::ALL[(rows[lane] as usize % ROWS_PER_BIN).min(Hearing::ALL.len() - 1)],
                earlier_ns: reception.earlier_ns * Nanos::from(earlier >> lane & 1),
            }));
        }
        // The sender itself was among them.
        self.counts[unheard][own.1] -= 1;
    }
}
