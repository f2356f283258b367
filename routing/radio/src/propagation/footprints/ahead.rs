//! Works out the footprints of a tick's senders ahead of time, on every thread that is free.
//!
//! A footprint depends only on where the nodes are, so no result depends on which thread has worked it out, or whether any has.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use fearless_simd::dispatch;
use streetlink_mapdata::NodeId;

use super::{CACHED_BLOCKS, Footprints};
use crate::Positions;
use crate::spatial::blocks::Blocks;

/// A thread takes so many senders at a time.
const BATCH: usize = 8;
/// With fewer senders than this for each thread, waking one costs more than it saves.
const LEAST_SENDERS_PER_THREAD: usize = 24;

impl Footprints<'_> {
    /// For nodes that are going to send. Neighbours' rays meet the same walls, so that is quicker in the order of their places. This
    /// thread first calls `meanwhile` with the senders, and then joins in.
    pub(crate) fn prepare(
        &mut self,
        senders: &mut [NodeId],
        blocks: &Blocks,
        positions: &Positions,
        meanwhile: &mut dyn FnMut(&[NodeId]),
    ) {
        if !self.links.is_obstructed() {
            return meanwhile(senders);
        }
        senders.sort_by_cached_key(|&node| blocks.slot(node));
        let (senders, taken) = (&*senders, AtomicUsize::new(0));
        let threads = (senders.len() / LEAST_SENDERS_PER_THREAD).max(1);
        let threads = if threads > 1 { threads.min(rayon::current_num_threads()) } else { 1 };
        let work = |own: &mut Self| {
            let mut footprint = Vec::new();
            while own.cache.len() <= CACHED_BLOCKS / 2 / threads
                && let Some(batch) = senders.chunks(BATCH).nth(taken.fetch_add(1, Relaxed))
            {
                for &sender in batch {
                    dispatch!(own.links.level, simd => own.of(simd, sender, blocks, positions, &mut footprint));
                }
            }
        };
        if threads == 1 {
            meanwhile(senders);
            return work(self);
        }
        let mut helpers = std::mem::take(&mut self.helpers);
        helpers.resize_with(helpers.len().max(threads - 1), || self.clone());
        rayon::in_place_scope(|scope| {
            for helper in &mut helpers[..threads - 1] {
                (helper.horizon, helper.widest) = (self.horizon, self.widest);
                scope.spawn(|_| {
                    helper.forget(blocks);
                    work(helper);
                });
            }
            meanwhile(senders);
            work(self);
        });
        helpers[..threads - 1].iter().for_each(|helper| self.take_over(helper, senders));
        self.helpers = helpers;
    }

    fn take_over(&mut self, helper: &Self, senders: &[NodeId]) {
        let offset = self.cache.len() as u32;
        self.cache.extend_from_slice(&helper.cache);
        for sender in senders.iter().take_while(|_| !helper.cache.is_empty()) {
            let (generation, start, end) = helper.stored[sender.index()];
            if generation == helper.generation {
                self.stored[sender.index()] = (self.generation, offset + start, offset + end);
            }
        }
    }
}
