//! Sensing-based resource selection: TS 36.213 §14.1.1.6 for LTE mode 4, and TS 38.214 §8.1.4 for NR mode 2.
//!
//! The candidates are all runs of the wanted number of subchannels in the selection window. A node drops those that a sender which
//! it could not hear might have reserved, and those that a strong sender has reserved. It raises the threshold for strong until a
//! fifth is left. LTE then keeps the fifth that has been quietest, and NR keeps all.

use std::ops::{Range, RangeInclusive};

use rand::Rng;
use rand::seq::IndexedRandom;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::grid::{Grid, Resource, Slot, Span, Spectra};
use super::sensing::{Announcement, Signal};
use crate::linear;

/// At least one in so many candidates is left.
const LEFT_ONE_IN: usize = 5;
const THRESHOLD_STEP_DB: f64 = 3.0;
/// A blind retransmission lies within so many slots of the first, in LTE and in NR.
const RETRANSMISSION_SLOTS: [Slot; 2] = [15, 31];

#[derive(Clone, Debug)]
pub(super) struct Request {
    pub(super) now: Slot,
    /// It is no longer than 100 ms, nor than the period.
    pub(super) window: RangeInclusive<Slot>,
    pub(super) subchannels: u8,
    /// Of the reservation that is to be made, or 0 for none.
    pub(super) period: Slot,
    /// How many of its turns must be free.
    pub(super) turns: u32,
}

impl Request {
    fn len(&self) -> usize {
        (self.window.end() + 1).saturating_sub(*self.window.start()) as usize
    }

    /// The offset in the window of the slot that has a turn at `slot`.
    #[inline]
    fn offset_with_turn_at(&self, slot: Slot) -> Option<usize> {
        let ahead = slot.checked_sub(*self.window.start())?;
        let turn = ahead.checked_div(self.period).unwrap_or(0);
        Some((ahead - turn * self.period) as usize).filter(|&offset| offset < self.len() && turn < self.turns)
    }

    /// The offset in the window of the slot that lies a whole number of `steps` after an earlier one.
    #[inline]
    fn offset_in_step_with(&self, earlier: Slot, step: Slot) -> Option<usize> {
        Some((step - 1 - (self.window.start() - earlier - 1) % step) as usize).filter(|&offset| offset < self.len())
    }
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum SlotState {
    Open,
    /// A sender that the node could not hear may have reserved it.
    Unmonitored,
    /// The node sends something else in it.
    Booked,
}

#[derive(Clone, Copy)]
struct Candidate {
    resource: Resource,
    state: SlotState,
    /// Of the strongest reservation that overlaps it.
    rsrp_mw: f32,
    /// The mean received signal strength (RSSI) on its subchannels in earlier periods.
    rssi_mw: f32,
}

/// Its tables are kept only to spare their allocation.
#[derive(Default)]
pub(super) struct Selector {
    /// By slot of the window, with the number of earlier periods that the node listened in.
    slots: Vec<(SlotState, u32)>,
    /// By slot of the window and subchannel.
    rsrp_mw: Vec<f32>,
    energy_mw: Vec<f32>,
    candidates: Vec<Candidate>,
    /// The RSSI of a candidate, 16 random bits, and its index.
    ranks: Vec<u64>,
}

impl Selector {
    /// Works out the candidates that are left. The node has `sent` in some slots, and has `booked` others. No signal
    /// reserves more than the `longest_period`.
    pub(super) fn sense<'a, I: Iterator<Item = Signal<'a>>>(
        &mut self,
        (grid, spectra): (&Grid, &Spectra),
        request: &Request,
        (signals_in, longest_period): (impl Fn(Range<Slot>) -> I, Slot),
        [sent, booked]: [&mut dyn Iterator<Item = Slot>; 2],
        rng: &mut Xoshiro256PlusPlus,
    ) {
        let (width, first_sensed) = (usize::from(grid.subchannels), request.now.saturating_sub(grid.sensing_window()));
        let is_sensed = |slot: Slot| grid.settings.sensing && (first_sensed..request.now).contains(&slot);
        let step = if (1..grid.slots(100)).contains(&request.period) { request.period } else { grid.slots(100) };
        let periods = |slot: Slot| ((slot - first_sensed) / step).saturating_sub((slot - request.now) / step);
        self.slots.clear();
        self.slots.extend(request.window.clone().map(|slot| (SlotState::Open, periods(slot))));
        for slot in sent.filter(|&slot| is_sensed(slot)) {
            // The pool permits the hundreds of milliseconds, and a shorter period if the node itself uses it.
            for period in (1..=10).map(|hundreds| grid.slots(100 * hundreds)).chain([step]) {
                for turn in reserved_turns(grid, request.now, slot, period) {
                    request
                        .offset_with_turn_at(turn)
                        .into_iter()
                        .for_each(|at| self.slots[at].0 = SlotState::Unmonitored);
                }
            }
            request
                .offset_in_step_with(slot, step)
                .into_iter()
                .for_each(|at| self.slots[at].1 = self.slots[at].1.saturating_sub(1));
        }
        for slot in booked.filter(|slot| request.window.contains(slot)) {
            self.slots[(slot - request.window.start()) as usize].0 = SlotState::Booked;
        }

        for table in [&mut self.rsrp_mw, &mut self.energy_mw] {
            table.clear();
            table.resize(request.len() * width, 0.0);
        }
        let sensed = |slots: Range<Slot>| signals_in(slots.start.max(first_sensed)..slots.end.min(request.now));
        if grid.settings.sensing {
            // Older reservations have run out before the window. A short one lasts for 100 ms.
            let reach =
                RETRANSMISSION_SLOTS[1] + if longest_period > 0 { longest_period.max(grid.slots(100)) } else { 0 };
            let recent = sensed(request.window.start().saturating_sub(reach)..request.now);
            recent.filter(|signal| signal.is_understood).for_each(|signal| self.mark_reserved(grid, request, &signal));
        }
        let is_ranked = grid.settings.sensing && !grid.is_nr;
        for back in (1..)
            .map(|periods| periods * step)
            .take_while(|back| is_ranked && first_sensed + back <= *request.window.end())
        {
            sensed(request.window.start().saturating_sub(back)..request.window.end() + 1 - back).for_each(|signal| {
                let Resource { slot, span } = signal.announcement.resource;
                let row = &mut self.energy_mw[(slot + back - request.window.start()) as usize * width..][..width];
                row.iter_mut()
                    .zip(spectra.of(span))
                    .for_each(|(energy_mw, share)| *energy_mw += signal.power_mw * share);
            });
        }
        self.list(grid, request);
        self.narrow(grid, rng);
    }

    fn mark_reserved(&mut self, grid: &Grid, request: &Request, signal: &Signal<'_>) {
        let Announcement { resource, other, period } = *signal.announcement;
        let (width, rsrp_mw) = (usize::from(grid.subchannels), grid.rsrp_mw(signal.power_mw, resource.span));
        for named in [Some(resource), other].into_iter().flatten() {
            let turns = reserved_turns(grid, request.now, resource.slot, period).map(|turn| turn - resource.slot);
            for offset in
                [0].into_iter().chain(turns).filter_map(|later| request.offset_with_turn_at(named.slot + later))
            {
                self.rsrp_mw[offset * width..][named.span.range()]
                    .iter_mut()
                    .for_each(|most| *most = most.max(rsrp_mw));
            }
        }
    }

    fn list(&mut self, grid: &Grid, request: &Request) {
        self.candidates.clear();
        for (offset, (slot, &(state, periods))) in request.window.clone().zip(&self.slots).enumerate() {
            let row = offset * usize::from(grid.subchannels);
            self.candidates.extend((0..=grid.subchannels - request.subchannels).map(|first| {
                let span = Span { first, count: request.subchannels };
                let rsrp_mw = self.rsrp_mw[row..][span.range()].iter().copied().fold(0.0, f32::max);
                let rssi_mw = self.energy_mw[row..][span.range()].iter().sum::<f32>() / periods.max(1) as f32;
                Candidate { resource: Resource { slot, span }, state, rsrp_mw, rssi_mw }
            }));
        }
    }

    fn narrow(&mut self, grid: &Grid, rng: &mut Xoshiro256PlusPlus) {
        let candidates = &mut self.candidates;
        let wanted = candidates.len().div_ceil(LEFT_ONE_IN);
        // NR takes the unmonitored slots back if they alone leave too few. LTE does not say, and would never end.
        let has_enough = candidates.iter().filter(|one| one.state == SlotState::Open).count() >= wanted;
        candidates.retain(|one| one.state <= if has_enough { SlotState::Open } else { SlotState::Unmonitored });
        let wanted = wanted.min(candidates.len());
        let mut threshold_mw = (linear(grid.settings.rsrp_threshold_dbm) as f32).max(f32::MIN_POSITIVE);
        while candidates.iter().filter(|one| one.rsrp_mw <= threshold_mw).count() < wanted {
            threshold_mw *= linear(THRESHOLD_STEP_DB) as f32;
        }
        candidates.retain(|one| one.rsrp_mw <= threshold_mw);
        if grid.is_nr || !grid.settings.sensing || wanted == candidates.len() {
            return;
        }
        // Chance decides among those that are equally quiet, as all unused ones are.
        self.ranks.clear();
        let rank = |(one, index): (&Candidate, u64)| {
            u64::from(one.rssi_mw.to_bits()) << 32 | rng.next_u64() >> 48 << 16 | index
        };
        self.ranks.extend(candidates.iter().zip(0..).map(rank));
        self.ranks.select_nth_unstable(wanted - 1);
        *candidates = self.ranks[..wanted].iter().map(|&rank| candidates[usize::from(rank as u16)]).collect();
    }

    /// Whether the last sensing has left it.
    pub(super) fn has(&self, resource: Resource) -> bool {
        self.candidates.iter().any(|one| one.resource == resource)
    }

    /// Draws a resource for each transmission, in the order of time. There is no second if none is left near the first.
    pub(super) fn draw(
        &self,
        grid: &Grid,
        copies: u32,
        rng: &mut Xoshiro256PlusPlus,
    ) -> Option<(Resource, Option<Resource>)> {
        let one = self.candidates.choose(rng)?.resource;
        let is_near = |other: &Resource| {
            (1..=RETRANSMISSION_SLOTS[usize::from(grid.is_nr)]).contains(&other.slot.abs_diff(one.slot))
        };
        let near: Vec<Resource> =
            self.candidates.iter().take_while(|_| copies > 1).map(|other| other.resource).filter(is_near).collect();
        Some(near.choose(rng).map_or((one, None), |&other| (one.min(other), Some(one.max(other)))))
    }
}

/// The slots that a transmission in `slot` reserves with this period: the next turn, and if the period is short and the
/// transmission was its latest, the turns of 100 ms.
#[inline]
fn reserved_turns(grid: &Grid, now: Slot, slot: Slot, period: Slot) -> impl Iterator<Item = Slot> + use<> {
    let count = match period {
        0 => 0,
        _ if now - slot <= period => (grid.slots(100) / period).max(1),
        _ => 1,
    };
    (1..count + 1).map(move |turn| slot + turn * period)
}

#[cfg(test)]
mod twin;
