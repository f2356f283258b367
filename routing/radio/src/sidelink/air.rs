//! What the transmissions of one slot do at every receiver.
//!
//! All of them start and end together. So one pass sums their powers in each subchannel, and a second judges each against the rest.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x8};
use rand::Rng;
use rand_xoshiro::Xoshiro256PlusPlus;
use streetlink_mapdata::{NodeId, Place};

use super::errors::{NeededSinrs, QUANTILES};
use super::grid::{Grid, Slot, Spectra};
use super::sensing::{Announcement, BlockSignal, Sensing};
use crate::propagation::fading::Fades;
use crate::propagation::footprints::{BlockPowers, FieldLimits, Footprints};
use crate::reception::Part;
use crate::spatial::blocks::Blocks;
use crate::spatial::lanes::{LANES, Lanes, Mask, bits, load, only, set_in};
use crate::{Category, Links, MediumSetup, Nanos, Positions, ReceptionCurve, linear};

/// A subchannel is busy above this power (ETSI TS 103 574).
const BUSY_DBM: f64 = -94.0;
/// Control information is decoded at 0 dB, as in WiLabV2Xsim. LTE sends it 3 dB stronger than its data.
const CONTROL_SINRS: [f32; 2] = [0.5, 1.0];
/// Signals are followed down to this far under the noise of an ordinary message, in the open and among buildings.
const CUT_OFF_UNDER_NOISE_DB: [f64; 2] = [7.0, 3.0];

/// What one node has of a message's first transmission.
#[derive(Clone, Copy)]
pub(super) struct Trace {
    node: NodeId,
    sinr: f32,
    snr: f32,
    /// Whether it decoded it, lost it to a collision, or was sending.
    flags: [bool; 3],
}

/// The same of a block.
#[derive(Clone, Copy, Default)]
struct Traces {
    sinrs: Lanes<f32>,
    snrs: Lanes<f32>,
    masks: [Mask; 3],
}

pub(super) struct Transmission {
    pub(super) sender: NodeId,
    pub(super) announcement: Announcement,
    pub(super) category: Category,
    pub(super) mcs: u32,
    /// On entry, what is left of the first transmission. On return, what is left of this one if another follows.
    pub(super) traces: Vec<Trace>,
    pub(super) is_last: bool,
    /// These two are filled in.
    pub(super) footprint: Vec<BlockPowers>,
    pub(super) parts: Vec<Part>,
}

/// What a block of receivers is doing.
#[derive(Clone, Copy, Default)]
struct Receivers {
    sending: Mask,
    is_reached: bool,
    earlier: Traces,
    /// The subchannels that each has found busy since the nodes last moved, summed over the slots.
    busy: Lanes<f32>,
}

pub(super) struct Air<'a> {
    pub(super) links: &'a Links,
    grid: Grid,
    pub(super) spectra: Spectra,
    pub(super) positions: Positions,
    pub(super) blocks: Blocks,
    pub(super) footprints: Footprints<'a>,
    pub(super) sensing: Sensing,
    /// By block, and by block and subchannel.
    receivers: Vec<Receivers>,
    totals_mw: Vec<Lanes<f32>>,
    /// The blocks that this slot's signals reach.
    reached: Vec<u32>,
    needed: NeededSinrs,
    sensitivity_mw: f32,
    /// The signals that make a subchannel busy, together with its noise.
    busy_mw: f32,
    fades: Option<Fades>,
    rng: Xoshiro256PlusPlus,
    measured: Range<Nanos>,
    /// In the measured time, summed over the nodes and the slots.
    busy_subchannels: u64,
}

impl<'a> Air<'a> {
    /// If it `is_exact`, it follows even signals that are far too weak to matter.
    pub(super) fn new(setup: &MediumSetup<'a>, grid: Grid, is_exact: bool) -> Self {
        let (links, settings, mut rng) = (setup.links, setup.links.settings(), setup.channel_rng.clone());
        let under_db = if is_exact { 30.0 } else { CUT_OFF_UNDER_NOISE_DB[usize::from(links.is_obstructed())] };
        let noise_mw = grid.noise_mw * f64::from(grid.format(ReceptionCurve::BYTES).subchannels);
        let sensitivity_mw = linear(settings.sensitivity_dbm);
        let cut_off_mw = (noise_mw / linear(under_db)).min(sensitivity_mw / Fades::strongest(settings.fading));
        let mut footprints =
            Footprints::new(links, setup.node_count, FieldLimits { near_mw: cut_off_mw, cut_off_mw }, &mut rng);
        footprints.set_gains(setup.last_gains_db);
        Self {
            links,
            grid,
            spectra: Spectra::new(&grid),
            positions: Positions::new(links.range_m()),
            blocks: Blocks::new(setup.node_count),
            footprints,
            sensing: Sensing::new(setup.node_count, grid.sensing_window()),
            receivers: Vec::new(),
            totals_mw: Vec::new(),
            reached: Vec::new(),
            needed: NeededSinrs::new(&grid, &settings.error_table),
            sensitivity_mw: sensitivity_mw as f32,
            busy_mw: (linear(BUSY_DBM) - grid.noise_mw).max(1e-15) as f32,
            fades: Fades::new(settings.fading, &mut rng),
            rng,
            measured: setup.measured.clone(),
            busy_subchannels: 0,
        }
    }

    pub(super) fn move_nodes(&mut self, now: Slot, places: impl Iterator<Item = (NodeId, Place)>) {
        self.positions.update(places);
        if self.blocks.is_due_for_sorting(&self.positions) {
            self.blocks.sort(&self.positions, std::iter::empty());
        }
        self.blocks.follow(&self.positions);
        self.footprints.forget(&self.blocks);
        self.sensing.turn_page(now, &self.blocks);
        self.receivers.clear();
        self.receivers.resize(self.blocks.all.len(), Receivers::default());
        self.totals_mw.resize(self.blocks.all.len() * usize::from(self.grid.subchannels), [0.0; LANES]);
    }

    /// For each node, the time since the last move for which its channel was busy. A slot counts with the share of its
    /// subchannels that were.
    pub(super) fn busy_ns(&self) -> impl Iterator<Item = (NodeId, f32)> {
        let each_ns = self.grid.slot_ns() as f32 / f32::from(self.grid.subchannels);
        let counts = self.receivers.iter().flat_map(|block| block.busy);
        self.blocks.order().iter().zip(counts).map(move |(node, count)| (*node, count * each_ns))
    }

    pub(super) fn busy_s(&self) -> f64 {
        self.busy_subchannels as f64 / f64::from(self.grid.subchannels) * self.grid.slot_ns() as f64 / 1e9
    }

    /// Works out who receives the transmissions of one slot, and has every node sense them.
    pub(super) fn carry(&mut self, transmissions: &mut [Transmission]) {
        dispatch!(self.links.level, simd => {
            for transmission in transmissions.iter_mut() {
                self.add(simd, transmission);
            }
            for transmission in transmissions.iter_mut() {
                self.judge(simd, transmission);
            }
            self.clear(simd, transmissions);
        });
    }

    #[inline(always)]
    fn add<S: Simd>(&mut self, simd: S, transmission: &mut Transmission) {
        let (sender, footprint) = (transmission.sender, &mut transmission.footprint);
        self.footprints.of(simd, sender, &self.blocks, &self.positions, footprint);
        if let Some(fades) = &mut self.fades {
            fades.apply(simd, footprint, &mut self.rng);
        }
        if let Some((block, lane)) = self.blocks.slot(sender) {
            self.receivers[block].sending |= 1 << lane;
        }
        let shares = self.spectra.of(transmission.announcement.resource.span);
        for powers in footprint.iter() {
            if !std::mem::replace(&mut self.receivers[powers.block as usize].is_reached, true) {
                self.reached.push(powers.block);
            }
            for (total_mw, &share) in self.totals_mw[powers.block as usize * shares.len()..].iter_mut().zip(shares) {
                (load(simd, total_mw) + load(simd, &powers.powers_mw) * share).store_array(total_mw);
            }
        }
    }

    /// Puts what is left of a first transmission into the blocks, and those blocks into the footprint.
    fn recall(&mut self, transmission: &mut Transmission) {
        let mut last_block = usize::MAX;
        for trace in transmission.traces.drain(..) {
            let Some((block, lane)) = self.blocks.slot(trace.node) else { continue };
            let earlier = &mut self.receivers[block].earlier;
            (earlier.sinrs[lane], earlier.snrs[lane]) = (trace.sinr, trace.snr);
            earlier.masks.iter_mut().zip(trace.flags).for_each(|(mask, flag)| *mask |= Mask::from(flag) << lane);
            if std::mem::replace(&mut last_block, block) != block
                && let Err(index) = transmission.footprint.binary_search_by_key(&(block as u32), |powers| powers.block)
            {
                transmission
                    .footprint
                    .insert(index, BlockPowers { powers_mw: [0.0; LANES], block: block as u32, linked: 0 });
            }
        }
    }

    /// A receiver adds the SINRs of a message's transmissions, as WiLabV2Xsim does.
    #[inline(always)]
    fn judge<S: Simd>(&mut self, simd: S, transmission: &mut Transmission) {
        self.recall(transmission);
        let (span, width) = (transmission.announcement.resource.span, usize::from(self.grid.subchannels));
        let number = self.sensing.announce(transmission.sender, transmission.announcement, transmission.category);
        let (noise_mw, scale) =
            (self.grid.noise_mw as f32 * f32::from(span.count), self.needed.scale(transmission.mcs));
        let control_sinr = CONTROL_SINRS[usize::from(self.grid.is_nr)];
        transmission.parts.clear();
        for powers in &transmission.footprint {
            let (receivers, nodes) =
                (&mut self.receivers[powers.block as usize], &self.blocks.all[powers.block as usize].nodes);
            let (power_mw, earlier) = (load(simd, &powers.powers_mw), std::mem::take(&mut receivers.earlier));
            let mut total_mw = f32x8::splat(simd, 0.0);
            for in_subchannel_mw in &self.totals_mw[powers.block as usize * width..][span.range()] {
                total_mw += load(simd, in_subchannel_mw);
            }
            let listening = !receivers.sending;
            let sinr = only(simd, listening, power_mw / ((total_mw - power_mw).max(0.0) + noise_mw));
            let (audible, understood) = (bits(power_mw.simd_gt(0.0)), bits(sinr.simd_ge(control_sinr)));
            if self.grid.settings.sensing {
                let powers_mw = only(simd, listening, power_mw).to_array();
                self.sensing.hear(powers.block, BlockSignal { powers_mw, number, understood });
            }

            let [had, mut collided, mut deaf] = earlier.masks;
            let (strong, snr) = (bits(power_mw.simd_ge(self.sensitivity_mw)) & !had, power_mw / noise_mw);
            let mut decoded = 0;
            if strong != 0 {
                let (random, mut needed) = ([self.rng.next_u64(), self.rng.next_u64()], [0.0; LANES]);
                for (lane, needed) in needed.iter_mut().enumerate() {
                    *needed = self.needed.quantiles[(random[lane / 4] >> (16 * (lane % 4))) as usize % QUANTILES];
                }
                let needed = load(simd, &needed) * scale;
                decoded = strong & listening & bits((sinr + load(simd, &earlier.sinrs)).simd_ge(needed));
                let if_quiet = strong & bits((snr + load(simd, &earlier.snrs)).simd_ge(needed));
                collided = (collided | if_quiet & listening) & !decoded;
                deaf = (deaf | if_quiet & !listening) & !decoded & !collided;
            }
            if decoded | had | collided | deaf | powers.linked != 0 {
                let (block, linked) = (powers.block, powers.linked & !had);
                transmission.parts.push(Part {
                    nodes: *nodes,
                    block,
                    decoded,
                    linked,
                    locked: decoded,
                    earlier: had,
                    collided,
                    deaf,
                });
            }
            let (sinrs, snrs) = (sinr.to_array(), snr.to_array());
            for lane in set_in(if transmission.is_last { 0 } else { audible }) {
                let flags = [decoded, collided, deaf].map(|mask| mask >> lane & 1 == 1);
                transmission.traces.push(Trace { node: nodes[lane], sinr: sinrs[lane], snr: snrs[lane], flags });
            }
        }
    }

    /// Counts the busy subchannels, and leaves the air empty.
    #[inline(always)]
    fn clear<S: Simd>(&mut self, simd: S, transmissions: &[Transmission]) {
        let (width, busy_mw) = (usize::from(self.grid.subchannels), self.busy_mw);
        let mut count = 0;
        for block in self.reached.drain(..) {
            let receivers = &mut self.receivers[block as usize];
            for total_mw in &mut self.totals_mw[block as usize * width..][..width] {
                let busy = bits(load(simd, &std::mem::take(total_mw)).simd_gt(busy_mw));
                (load(simd, &receivers.busy) + only(simd, busy, f32x8::splat(simd, 1.0)))
                    .store_array(&mut receivers.busy);
                count += u64::from(busy.count_ones());
            }
            receivers.is_reached = false;
        }
        for (block, _) in transmissions.iter().filter_map(|transmission| self.blocks.slot(transmission.sender)) {
            self.receivers[block].sending = 0;
        }
        if transmissions
            .first()
            .is_some_and(|first| self.measured.contains(&self.grid.start_of(first.announcement.resource.slot)))
        {
            self.busy_subchannels += count;
        }
    }
}
