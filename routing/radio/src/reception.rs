//! Who got a frame, and the count of that by distance.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8, mask32x8};
use streetlink_mapdata::{NodeId, Point};

use crate::spatial::blocks::Blocks;
use crate::spatial::lanes::{LANES, Lanes, Mask, set_in};

#[derive(Debug, Default)]
pub struct Reception {
    /// In the order of the blocks.
    pub(crate) parts: Vec<Part>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Part {
    pub(crate) nodes: Lanes<NodeId>,
    pub(crate) block: u32,
    pub(crate) decoded: Mask,
    pub(crate) linked: Mask,
    pub(crate) locked: Mask,
}

impl Reception {
    #[inline]
    pub fn decoded(&self) -> impl Iterator<Item = NodeId> {
        self.parts.iter().flat_map(|part| set_in(part.decoded).map(|lane| part.nodes[lane]))
    }

    /// Nodes that are linked to the sender but lost the frame, to interference, fading or their own transmission.
    pub fn missed(&self) -> impl Iterator<Item = NodeId> {
        self.parts.iter().flat_map(|part| set_in(part.linked & !part.decoded).map(|lane| part.nodes[lane]))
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
}

/// How many nodes stood at each distance from the senders of frames, and how many of them got the frame.
#[derive(Clone, Debug)]
pub struct DistanceTally {
    bin_m: f64,
    bins: usize,
    /// By twice the bin, plus one if decoded. Each lane counts by itself, so that neighbours need not wait for each
    /// other. After the last bin come the nodes beyond it.
    counts: Box<[Lanes<u64>; 256]>,
    found: [Vec<u32>; 2],
}

impl DistanceTally {
    pub const MAX_BINS: usize = 127;

    pub fn new(bin_m: f64, bins: usize) -> Self {
        Self { bin_m, bins: bins.min(Self::MAX_BINS), counts: Box::new([[0; LANES]; 256]), found: Default::default() }
    }

    /// For each bin, the nodes that were offered a frame and those that received it.
    pub fn bins(&self) -> impl Iterator<Item = [u64; 2]> {
        let sum = |index: usize| self.counts[index].iter().sum::<u64>();
        (0..self.bins).map(move |bin| [sum(2 * bin) + sum(2 * bin + 1), sum(2 * bin + 1)])
    }

    #[inline(always)]
    pub(crate) fn count<S: Simd>(
        &mut self,
        simd: S,
        from: Point,
        own_lane: usize,
        blocks: &Blocks,
        reception: &Reception,
    ) {
        blocks.near(simd, from, self.bins as f64 * self.bin_m, &mut self.found);
        let (mut parts, beyond) = (&reception.parts[..], f32x8::splat(simd, self.bins as f32));
        for &block in &self.found[0] {
            while parts.first().is_some_and(|part| part.block < block) {
                parts = &parts[1..];
            }
            let decoded = parts.first().filter(|part| part.block == block).map_or(0, |part| part.decoded);
            let [east, north] = blocks.all[block as usize].offsets_from(simd, from);
            let bins = (east * east + north * north).sqrt() * (1.0 / self.bin_m) as f32;
            let bins: i32x8<S> = bins.simd_lt(beyond).select(bins, beyond).to_int();
            let indices = bins + bins - mask32x8::from_bitmask(simd, decoded.into()).to_vector();
            for (lane, index) in indices.to_array().into_iter().enumerate() {
                self.counts[usize::from(index as u8)][lane] += 1;
            }
        }
        // The sender itself was among them.
        self.counts[0][own_lane] -= 1;
    }
}
