//! Chooses among covers: lazy greedy selection, then swaps, then kicks out of the local optimum.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::covers::{Covers, bits_of};

const MOST_KICKS: u32 = 150;
/// No kick or further saving is begun after so many steps, a few seconds' worth. Counting steps keeps plans reproducible.
pub(crate) const MOST_WORK: u64 = 600_000_000;
/// Sums of costs may differ by this share and still be equal.
const ROUNDING: f64 = 1e-9;

pub(crate) struct Selection<'a> {
    covers: &'a Covers,
    costs: &'a [f64],
    least_cost: f64,
    /// Called with the steps that were done since its last call. False cancels.
    keep_going: &'a dyn Fn(u64) -> bool,
    /// For each word of vehicles, the candidates that cover some of them, each with its bits.
    holders: Vec<Vec<(u32, u64)>>,
    /// By vehicle: the chosen sites that cover it.
    counts: Vec<u32>,
    /// By candidate: the vehicles that it would add.
    gains: Vec<u32>,
    chosen: Vec<usize>,
    covered: u64,
    work: u64,
    rng: Xoshiro256PlusPlus,
}

impl<'a> Selection<'a> {
    pub(crate) fn new(covers: &'a Covers, costs: &'a [f64], keep_going: &'a dyn Fn(u64) -> bool) -> Self {
        let mut holders = vec![Vec::new(); covers.words.len()];
        for (set, candidate) in covers.sets.iter().zip(0..) {
            set.iter().for_each(|&(word, bits)| holders[word as usize].push((candidate, bits)));
        }
        Self {
            covers,
            costs,
            least_cost: costs.iter().copied().fold(f64::INFINITY, f64::min),
            keep_going,
            counts: vec![0; 64 * holders.len()],
            holders,
            gains: covers.sets.iter().map(|set| set.iter().map(|(_, bits)| bits.count_ones()).sum()).collect(),
            chosen: Vec::new(),
            covered: 0,
            work: 0,
            rng: Xoshiro256PlusPlus::seed_from_u64(1),
        }
    }

    /// The sites that cover most within a budget, in the order in which to build them. `None` if cancelled.
    pub(crate) fn most_for(&mut self, budget: f64) -> Option<Vec<usize>> {
        self.improve(budget, u64::MAX)?;
        Some(self.in_build_order())
    }

    /// As [`Self::most_for`], of the cheapest sites that cover `need` vehicles.
    pub(crate) fn least_for(&mut self, need: u64) -> Option<Vec<usize>> {
        self.fill(f64::INFINITY, need, |_| true);
        let mut best = self.chosen.clone();
        self.swap(self.cost())?;
        while self.covered >= need {
            while let Some(spare) = self.least_useful(self.covered - need) {
                self.toggle(spare);
            }
            best = self.chosen.clone();
            if best.is_empty() || self.work > MOST_WORK {
                break;
            }
            let budget = self.cost() * (1.0 - 10.0 * ROUNDING);
            self.shed(budget, None);
            self.improve(budget, need)?;
        }
        self.restore(&best);
        Some(self.in_build_order())
    }

    /// Every further site that adds anything, the best first.
    pub(crate) fn spares(&mut self) -> Vec<usize> {
        let count = self.chosen.len();
        self.fill(f64::INFINITY, u64::MAX, |_| true);
        self.chosen[count..].to_vec()
    }

    fn cost(&self) -> f64 {
        self.chosen.iter().map(|&site| self.costs[site]).sum()
    }

    fn room(&self, budget: f64) -> f64 {
        budget * (1.0 + ROUNDING) - self.cost()
    }

    /// Adds a site, or takes it away if it is chosen.
    fn toggle(&mut self, site: usize) {
        let place = self.chosen.iter().position(|&other| other == site);
        match place {
            Some(place) => _ = self.chosen.remove(place),
            None => self.chosen.push(site),
        }
        let step: i32 = if place.is_some() { -1 } else { 1 };
        for &(word, bits) in &self.covers.sets[site] {
            let mut changed = 0u64;
            for bit in bits_of(bits) {
                let count = &mut self.counts[64 * word as usize + bit];
                let before = std::mem::replace(count, count.wrapping_add_signed(step));
                changed |= u64::from(before.min(*count) == 0) << bit;
            }
            self.covered = self.covered.wrapping_add_signed(i64::from(step) * i64::from(changed.count_ones()));
            let holders = if changed == 0 { &[][..] } else { &self.holders[word as usize] };
            for &(other, bits) in holders {
                let gain = &mut self.gains[other as usize];
                *gain = gain.wrapping_add_signed(-step * (bits & changed).count_ones() as i32);
            }
            self.work += holders.len() as u64 + u64::from(bits.count_ones());
        }
    }

    fn restore(&mut self, sites: &[usize]) {
        let surplus = self.chosen.iter().filter(|site| !sites.contains(site));
        let differing: Vec<usize> =
            surplus.chain(sites.iter().filter(|site| !self.chosen.contains(site))).copied().collect();
        differing.into_iter().for_each(|site| self.toggle(site));
    }

    /// Lazy greedy selection by gain for cost. Gains only fall, so a site whose old figure still holds is the best.
    fn fill(&mut self, budget: f64, need: u64, is_allowed: impl Fn(usize) -> bool) {
        let mut room = self.room(budget);
        let worth = |gains: &[u32], site: usize| ((f64::from(gains[site]) / self.costs[site]).to_bits(), Reverse(site));
        let sites = (0..self.gains.len()).take_while(|_| room >= self.least_cost).filter(|&site| is_allowed(site));
        let mut queue: BinaryHeap<_> = sites.map(|site| worth(&self.gains, site)).collect();
        self.work += 4 * queue.len() as u64;
        while let Some(entry @ (_, Reverse(site))) =
            queue.pop().filter(|_| self.covered < need && room >= self.least_cost)
        {
            if self.gains[site] == 0 || self.costs[site] > room {
                continue;
            }
            match worth(&self.gains, site) {
                now if now == entry => {
                    self.toggle(site);
                    room -= self.costs[site];
                }
                now => queue.push(now),
            }
        }
    }

    /// Replaces one site at a time, by a better one or by several cheaper ones, until none can be.
    fn swap(&mut self, budget: f64) -> Option<()> {
        loop {
            let before = self.covered;
            for site in self.chosen.clone() {
                let work = self.work;
                self.replace(site, budget);
                (self.keep_going)(self.work - work).then_some(())?;
            }
            if self.covered == before {
                return Some(());
            }
        }
    }

    fn replace(&mut self, site: usize, budget: f64) {
        let (kept, before) = (self.chosen.clone(), self.covered);
        self.toggle(site);
        let room = self.room(budget);
        let merit = |&other: &usize| (self.gains[other], Reverse(self.costs[other].to_bits()), other == site);
        let best = (0..self.gains.len()).filter(|&other| self.costs[other] <= room).max_by_key(merit).unwrap_or(site);
        self.work += self.gains.len() as u64;
        if best == site && room >= 2.0 * self.least_cost {
            self.fill(budget, u64::MAX, |other| other != site);
        } else if self.gains[best] > 0 {
            self.toggle(best);
            self.fill(budget, u64::MAX, |_| true);
        }
        if best == site && self.covered <= before && !(self.covered == before && self.chosen.len() < kept.len()) {
            self.restore(&kept);
        }
    }

    /// Of the chosen sites that alone cover at most `most` vehicles, the one that covers fewest for its cost.
    fn least_useful(&self, most: u64) -> Option<usize> {
        self.losses()
            .filter(|&(_, loss)| loss <= most)
            .min_by_key(|&(site, loss)| (loss as f64 / self.costs[site]).to_bits())
            .map(|(site, _)| site)
    }

    fn losses(&self) -> impl Iterator<Item = (usize, u64)> {
        let alone = |&(word, bits): &(u32, u64)| {
            bits_of(bits).filter(|bit| self.counts[64 * word as usize + bit] == 1).count() as u64
        };
        self.chosen.iter().map(move |&site| (site, self.covers.sets[site].iter().map(alone).sum()))
    }

    /// Takes the least useful sites away until the rest are within the budget.
    fn shed(&mut self, budget: f64, kept: Option<usize>) {
        let worth =
            |costs: &[f64], &(site, loss): &(usize, u64)| (Some(site) == kept, (loss as f64 / costs[site]).to_bits());
        while self.room(budget) < 0.0
            && let Some((site, _)) = self.losses().min_by_key(|loss| worth(self.costs, loss))
        {
            self.toggle(site);
        }
    }

    /// Stops early once `enough` is covered.
    fn improve(&mut self, budget: f64, enough: u64) -> Option<()> {
        self.fill(budget, u64::MAX, |_| true);
        self.swap(budget)?;
        for _ in 0..MOST_KICKS {
            if self.covered >= enough || self.work > MOST_WORK {
                break;
            }
            let (best, covered) = (self.chosen.clone(), self.covered);
            best.sample(&mut self.rng, 2).copied().collect::<Vec<_>>().into_iter().for_each(|site| self.toggle(site));
            let is_new = |site: &usize| self.gains[*site] > 0 && self.costs[*site] <= budget && !best.contains(site);
            let forced = (0..self.gains.len()).filter(is_new).collect::<Vec<_>>().choose(&mut self.rng).copied();
            forced.into_iter().for_each(|site| self.toggle(site));
            self.shed(budget, forced);
            self.fill(budget, u64::MAX, |site| !best.contains(&site));
            self.fill(budget, u64::MAX, |_| true);
            self.swap(budget)?;
            if self.covered <= covered {
                self.restore(&best);
            }
        }
        Some(())
    }

    /// Each site adds the most, for its cost, to those before it.
    fn in_build_order(&mut self) -> Vec<usize> {
        let sites = self.chosen.clone();
        self.restore(&[]);
        self.fill(f64::INFINITY, u64::MAX, |site| sites.contains(&site));
        self.chosen.clone()
    }
}
