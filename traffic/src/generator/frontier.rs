//! The frontier of a search for routes: a bucket queue (Dial 1969), which is quicker than a heap where costs only rise.

/// A bucket holds 16 ms of cost, so that few hold two edges. The last one takes all that is dearer.
const BUCKET_SHIFT: u32 = 4;
const BUCKETS: usize = 1 << 15;
const END: u32 = u32::MAX;

pub(super) struct Frontier {
    /// The cost in milliseconds with the edge in its low half, and the next entry of the same bucket. Each bucket's are in rising order.
    entries: Vec<(u64, u32)>,
    /// The first entry of each bucket that has its bit in `filled`.
    heads: Box<[u32; BUCKETS]>,
    filled: Box<[u64; BUCKETS / 64]>,
    /// No word of `filled` before this one has a bit.
    word: usize,
}

impl Frontier {
    pub(super) fn new() -> Self {
        Self { entries: Vec::new(), heads: Box::new([END; BUCKETS]), filled: Box::new([0; BUCKETS / 64]), word: 0 }
    }

    pub(super) fn clear(&mut self) {
        self.entries.clear();
        self.filled[std::mem::take(&mut self.word)..].fill(0);
    }

    /// The cost must not be under that of the last edge that was taken.
    #[inline]
    pub(super) fn push(&mut self, cost_ms: u32, edge: u32) {
        let (key, new) = (u64::from(cost_ms) << 32 | u64::from(edge), self.entries.len() as u32);
        let bucket = ((cost_ms >> BUCKET_SHIFT) as usize).min(BUCKETS - 1);
        let (mut before, mut next) = (END, END);
        if self.filled[bucket / 64] >> (bucket % 64) & 1 == 1 {
            next = self.heads[bucket];
            while let Some(&(_, after)) = self.entries.get(next as usize).filter(|(other, _)| *other < key) {
                (before, next) = (next, after);
            }
        }
        self.filled[bucket / 64] |= 1 << (bucket % 64);
        match self.entries.get_mut(before as usize) {
            Some((_, after)) => *after = new,
            None => self.heads[bucket] = new,
        }
        self.entries.push((key, next));
    }

    /// The least cost, with its edge. Of equal costs, the edge with the lowest number comes first.
    #[inline]
    pub(super) fn pop(&mut self) -> Option<(u32, u32)> {
        while *self.filled.get(self.word)? == 0 {
            self.word += 1;
        }
        let bit = self.filled[self.word].trailing_zeros() as usize;
        let head = &mut self.heads[64 * self.word + bit];
        let (key, next) = self.entries[*head as usize];
        *head = next;
        self.filled[self.word] ^= u64::from(next == END) << bit;
        Some(((key >> 32) as u32, key as u32))
    }
}

#[cfg(test)]
mod tests {
    use std::cmp::Reverse;
    use std::collections::BinaryHeap;

    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn edges_come_in_the_order_of_a_heap_also_with_ties_and_beyond_the_last_bucket() {
        let (mut rng, mut frontier) = (rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1), Frontier::new());
        for most_step_ms in [3, 20_000, 400_000, u32::MAX] {
            let (mut heap, mut cost_ms) = (BinaryHeap::new(), 0_u32);
            frontier.clear();
            for _ in 0..1000 {
                for _ in 0..rng.random_range(1..3) {
                    let entry = (cost_ms.saturating_add(rng.random_range(0..most_step_ms)), rng.random_range(0..50));
                    heap.push(Reverse(entry));
                    frontier.push(entry.0, entry.1);
                }
                let Reverse(least) = heap.pop().unwrap();
                assert_eq!(frontier.pop(), Some(least));
                cost_ms = least.0;
            }
        }
    }
}
