//! What is on the air, and what each receiver makes of it.
//!
//! A transmission is two passes over the blocks of its footprint: one adds its power at every receiver, and one takes
//! it away.

pub(crate) mod carrier_sense;
mod far;
mod load;
mod receivers;

use std::collections::VecDeque;
use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x8, mask32x8, u32x8};
use rand_xoshiro::Xoshiro256PlusPlus;
use streetlink_mapdata::{NodeId, Place};

use self::carrier_sense::FarFieldMonitor;
use self::far::{FarSignals, Marginal};
use self::load::LoadMeters;
use self::receivers::{LISTENING, Receivers, SENDING, Thresholds};
use crate::ieee80211::phy::{DETECTION_NS, Decoder, lock_sinr};
use crate::propagation::fading::Fades;
use crate::propagation::footprints::{BlockPowers, Footprints, power_at};
use crate::reception::{Part, Reception};
use crate::spatial::blocks::Blocks;
use crate::spatial::lanes::{LANES, Mask, bits, load, only, set_in};
use crate::{Access, CongestionControl, FarField, Links, Nanos, Positions, linear};

/// A wait that has been over since before the run began.
const NO_WAIT_NS: f32 = -1e18;

/// A slot in the table of transmissions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct TransmissionId(u32);

#[derive(Default)]
struct Transmission {
    /// `None` in a slot that is free.
    sender: Option<NodeId>,
    serial: u32,
    start: Nanos,
    footprint: Vec<BlockPowers>,
}

/// A frame as its end needs it.
pub(crate) struct Ending<'a> {
    pub(crate) decoder: &'a Decoder,
    pub(crate) bytes: u32,
    pub(crate) deferral: Deferral,
}

/// How long after the end of a frame a node waits before it counts backoff slots. The longest wait that applies holds.
#[derive(Clone, Copy)]
pub(crate) struct Deferral {
    /// The DCF interframe space (DIFS), for a node whose channel turns idle.
    pub(crate) difs_ns: Nanos,
    /// The extended interframe space (EIFS), for a node that could not decode the frame. It leaves room for an
    /// acknowledgement that the node cannot foresee.
    pub(crate) eifs_ns: Nanos,
    /// The network allocation vector (NAV) and the DIFS after it, for a node that decoded the frame. It is zero unless an
    /// acknowledgement follows.
    pub(crate) nav_ns: Nanos,
}

/// What a node's carrier sense says.
#[derive(Clone, Copy, Default)]
pub(crate) struct Sensed {
    pub(crate) is_busy: bool,
    /// When its backoff slots start to count, once the channel is idle.
    pub(crate) quiet_until: Nanos,
}

pub(crate) struct Channel<'a> {
    pub(crate) links: &'a Links,
    pub(crate) positions: Positions,
    pub(crate) blocks: Blocks,
    pub(crate) footprints: Footprints<'a>,
    /// By block.
    receivers: Vec<Receivers>,
    transmissions: Vec<Transmission>,
    free: Vec<TransmissionId>,
    serial: u32,
    /// The start and the serial number of each frame that may not have been noticed yet.
    fresh: VecDeque<(Nanos, u32)>,
    far: FarSignals,
    far_monitor: FarFieldMonitor,
    marginal: Vec<Marginal>,
    fades: Option<Fades>,
    rng: Xoshiro256PlusPlus,
    is_ideal: bool,
    limits: Thresholds,
    meter: BusyMeter,
    /// `None` without congestion control.
    load_meters: Option<LoadMeters>,
    /// The contending nodes whose channel turned busy in the last `begin`, or idle in the last `end`.
    pub(crate) turned: Vec<NodeId>,
}

/// Sums the time that nodes are busy, for the channel busy ratio (CBR).
struct BusyMeter {
    measured: Range<Nanos>,
    nodes: u64,
    since: Nanos,
    busy_ns: u128,
}

impl BusyMeter {
    #[inline(always)]
    fn advance(&mut self, now: Nanos) {
        self.busy_ns = self.busy_ns_until(now);
        self.since = now;
    }

    #[inline(always)]
    fn busy_ns_until(&self, time: Nanos) -> u128 {
        let measured_ns = time.min(self.measured.end).saturating_sub(self.since.max(self.measured.start));
        self.busy_ns + u128::from(self.nodes) * u128::from(measured_ns)
    }
}

impl<'a> Channel<'a> {
    pub(crate) fn new(
        links: &'a Links,
        node_count: usize,
        far_field: FarField,
        measured: Range<Nanos>,
        mut rng: Xoshiro256PlusPlus,
    ) -> Self {
        let settings = links.settings();
        let [sensitivity_mw, busy_mw, noise_mw] =
            [settings.sensitivity_dbm, settings.busy_dbm(), settings.noise_dbm].map(|dbm| linear(dbm) as f32);
        let lock_sinr = lock_sinr(&settings.error_table);
        Self {
            links,
            positions: Positions::new(links.range_m()),
            blocks: Blocks::new(node_count),
            footprints: Footprints::new(links, node_count, far_field.limits(settings), &mut rng),
            receivers: Vec::new(),
            transmissions: Vec::new(),
            free: Vec::new(),
            serial: LISTENING,
            fresh: VecDeque::new(),
            far: FarSignals::default(),
            far_monitor: FarFieldMonitor::default(),
            marginal: Vec::new(),
            fades: Fades::new(settings.fading, &mut rng),
            rng,
            is_ideal: settings.access == Access::Ideal,
            limits: Thresholds {
                sensitivity_mw,
                busy_mw,
                noise_mw,
                lock_share: (lock_sinr / (1.0 + lock_sinr)) as f32,
            },
            meter: BusyMeter { measured, nodes: 0, since: 0, busy_ns: 0 },
            load_meters: (settings.control() != CongestionControl::Off).then(LoadMeters::new),
            turned: Vec::new(),
        }
    }

    /// Says whether the nodes were sorted into new blocks. If so, the caller must mark the contending ones again.
    pub(crate) fn move_nodes(&mut self, places: impl Iterator<Item = (NodeId, Place)>) -> bool {
        self.positions.update(places);
        let must_sort = self.blocks.is_due_for_sorting(&self.positions);
        if must_sort {
            self.sort();
        }
        self.blocks.follow(&self.positions);
        if self.far_monitor.take_alarm() {
            self.footprints.widen();
        }
        self.footprints.forget(&self.blocks);
        must_sort
    }

    /// Takes each receiver's state, and each signal on the air, along to the node's new slot.
    fn sort(&mut self) {
        let (old_order, old) = (self.blocks.order().to_vec(), std::mem::take(&mut self.receivers));
        // A node that has gone while it was busy stays until it is idle, so that every start has its end.
        let is_kept = |(slot, node): &(usize, &NodeId)| {
            old[slot / LANES].busy >> (slot % LANES) & 1 == 1 && self.positions.place(**node).is_none()
        };
        self.blocks.sort(&self.positions, old_order.iter().enumerate().filter(is_kept).map(|(_, node)| *node));
        self.receivers.resize(self.blocks.order().len().div_ceil(LANES), Receivers::default());
        for (slot, &node) in old_order.iter().enumerate() {
            if let Some((block, lane)) = self.blocks.slot(node) {
                self.receivers[block].take_over(lane, &old[slot / LANES], slot % LANES);
            }
        }
        self.load_meters.iter_mut().for_each(|meters| meters.start_afresh(&self.receivers));
        for transmission in self.transmissions.iter_mut().filter(|transmission| transmission.sender.is_some()) {
            let mut signals = Vec::new();
            for powers in transmission.footprint.drain(..) {
                for (lane, &power_mw) in powers.powers_mw.iter().enumerate().filter(|(_, power_mw)| **power_mw > 0.0) {
                    let slot = self.blocks.slot(old_order[powers.block as usize * LANES + lane]);
                    signals.extend(slot.map(|slot| (slot, power_mw, powers.linked >> lane & 1)));
                }
            }
            signals.sort_unstable_by_key(|(slot, ..)| *slot);
            for signals in signals.chunk_by(|one, next| one.0.0 == next.0.0) {
                let mut powers = BlockPowers { powers_mw: [0.0; LANES], block: signals[0].0.0 as u32, linked: 0 };
                for &((_, lane), power_mw, linked) in signals {
                    (powers.powers_mw[lane], powers.linked) = (power_mw, powers.linked | linked << lane);
                }
                transmission.footprint.push(powers);
            }
        }
    }

    /// Tells of each node's busy ratio since the last call, if there is congestion control.
    pub(crate) fn close_interval(&mut self, now: Nanos, tell: impl FnMut(NodeId, f32)) {
        if let Some(meters) = &mut self.load_meters {
            meters.close(now, self.blocks.order(), tell);
        }
    }

    fn measure_load(&mut self, transmission: &Transmission, now: Nanos) {
        let Some(meters) = &mut self.load_meters else { return };
        let own = transmission.sender.and_then(|sender| self.blocks.slot(sender)).map(|(block, _)| block);
        for block in transmission.footprint.iter().map(|powers| powers.block as usize).chain(own) {
            meters.update(block, &self.receivers[block], now);
        }
    }

    pub(crate) fn busy_nodes(&self) -> impl Iterator<Item = NodeId> {
        let blocks = self.receivers.iter().zip(self.blocks.order().chunks(LANES)).filter(|(block, _)| block.busy != 0);
        blocks.flat_map(|(block, nodes)| {
            (0..nodes.len()).filter(|lane| block.busy >> lane & 1 == 1).map(|lane| nodes[lane])
        })
    }

    pub(crate) fn busy_s(&self) -> f64 {
        self.meter.busy_ns_until(Nanos::MAX) as f64 / 1e9
    }

    #[inline]
    pub(crate) fn is_sending(&self, node: NodeId) -> bool {
        self.blocks.slot(node).is_some_and(|(block, lane)| self.receivers[block].activity[lane] == SENDING)
    }

    #[inline]
    pub(crate) fn sense(&self, node: NodeId) -> Sensed {
        let sensed = |(block, lane): (usize, usize)| Sensed {
            is_busy: self.receivers[block].busy >> lane & 1 == 1,
            quiet_until: self.receivers[block].quiet_until(lane),
        };
        self.blocks.slot(node).map(sensed).unwrap_or_default()
    }

    /// Only a contending node is listed in `turned`.
    #[inline]
    pub(crate) fn set_contending(&mut self, node: NodeId, is_contending: bool) {
        if let Some((block, lane)) = self.blocks.slot(node) {
            let contending = &mut self.receivers[block].contending;
            *contending = *contending & !(1 << lane) | Mask::from(is_contending) << lane;
        }
    }

    /// The power at a node of the frame that has just ended, whose slot was the last to be freed.
    pub(crate) fn last_signal_mw(&self, node: NodeId) -> Option<f32> {
        power_at(&self.transmissions[self.free.last()?.0 as usize].footprint, self.blocks.slot(node)?)
    }

    /// The frame is sent with a share of the sender's power.
    pub(crate) fn begin(
        &mut self,
        (sender, power_share): (NodeId, f32),
        now: Nanos,
        airtime_ns: Nanos,
    ) -> TransmissionId {
        let id = self.free.pop().unwrap_or_else(|| {
            self.transmissions.push(Transmission::default());
            TransmissionId(self.transmissions.len() as u32 - 1)
        });
        self.serial = self.serial % (SENDING - 1) + 1;
        let mut footprint = std::mem::take(&mut self.transmissions[id.0 as usize].footprint);
        self.turned.clear();
        if self.footprints.horizon.has_far_field() && self.far_monitor.is_due() {
            let would_have_waited = dispatch!(self.links.level, simd => self.misses_far_field(simd, sender, now));
            self.far_monitor.count(would_have_waited == Some(true));
        }
        dispatch!(self.links.level, simd => self.add_signal(simd, (sender, power_share), now, &mut footprint));
        let transmission = Transmission { sender: Some(sender), serial: self.serial, start: now, footprint };
        self.measure_load(&transmission, now);
        self.transmissions[id.0 as usize] = transmission;
        if let Some(place) = self.positions.place(sender).filter(|_| self.footprints.horizon.has_far_field()) {
            self.far.remember(self.footprints.sender(sender, place).weakened(power_share), now, airtime_ns);
        }
        id
    }

    /// Whether a node's channel seems idle, but is busy with the far field.
    #[inline(always)]
    fn misses_far_field<S: Simd>(&mut self, simd: S, node: NodeId, now: Nanos) -> Option<bool> {
        let (place, (block, lane)) = self.positions.place(node).zip(self.blocks.slot(node))?;
        let room_mw = self.limits.busy_mw - self.receivers[block].total_mw(lane);
        if room_mw <= 0.0 || self.far.gather(simd, place, [now, now], 0.0, self.links, &self.footprints) < room_mw {
            return Some(false);
        }
        let mut own = [Marginal::new(block as u32, 0, 1 << lane, [room_mw; LANES])];
        self.far.judge(simd, &mut own, self.links, &mut self.footprints, &self.blocks, &self.positions);
        Some(own[0].spoilt != 0)
    }

    #[inline(always)]
    fn add_signal<S: Simd>(
        &mut self,
        simd: S,
        (sender, power_share): (NodeId, f32),
        now: Nanos,
        footprint: &mut Vec<BlockPowers>,
    ) {
        self.footprints.of(simd, sender, &self.blocks, &self.positions, footprint);
        for powers in footprint.iter_mut().take_while(|_| power_share != 1.0) {
            // What falls under the floor belongs to the far field.
            let powers_mw = load(simd, &powers.powers_mw) * power_share;
            only(simd, bits(powers_mw.simd_ge(self.footprints.horizon.near.power_mw as f32)), powers_mw)
                .store_array(&mut powers.powers_mw);
        }
        if let Some(fades) = &mut self.fades {
            fades.apply(simd, footprint, &mut self.rng);
        }
        let Some((block, lane)) = self.blocks.slot(sender).filter(|_| !self.is_ideal) else { return };
        while self.fresh.pop_front_if(|(start, serial)| now - *start > DETECTION_NS || *serial > self.serial).is_some()
        {
        }
        self.fresh.push_back((now, self.serial));
        let (serial, first_fresh, limits) = (self.serial, self.fresh[0].1, self.limits);

        self.meter.advance(now);
        let own = &mut self.receivers[block];
        let mut busy_nodes = u64::from(!own.busy >> lane & 1);
        (own.activity[lane], own.busy) = (SENDING, own.busy | 1 << lane);
        self.turned.extend((busy_nodes == 1).then_some(sender));
        for powers in footprint.iter() {
            let receivers = &mut self.receivers[powers.block as usize];
            let turned = receivers.add(simd, load(simd, &powers.powers_mw), serial, first_fresh, limits);
            busy_nodes += u64::from(turned.count_ones());
            for lane in set_in(turned & receivers.contending) {
                self.turned.push(self.blocks.all[powers.block as usize].nodes[lane]);
            }
        }
        self.meter.nodes += busy_nodes;
    }

    /// Ends a transmission, and says in `reception` who got it.
    pub(crate) fn end(&mut self, id: TransmissionId, now: Nanos, ending: &Ending<'_>, reception: &mut Reception) {
        reception.parts.clear();
        reception.was_aired = true;
        self.turned.clear();
        let transmission = std::mem::take(&mut self.transmissions[id.0 as usize]);
        if self.is_ideal {
            for powers in &transmission.footprint {
                let decoded = (0..LANES)
                    .map(|lane| Mask::from(powers.powers_mw[lane] >= self.limits.sensitivity_mw) << lane)
                    .sum();
                let nodes = self.blocks.all[powers.block as usize].nodes;
                reception.parts.push(Part {
                    decoded,
                    locked: decoded,
                    ..Part::new(nodes, powers.block, powers.linked)
                });
            }
        } else {
            dispatch!(self.links.level, simd => {
                self.remove_signal(simd, &transmission, now, ending, reception);
                self.decode(simd, &transmission, now, ending, reception);
            });
            reception.parts.iter_mut().for_each(|part| part.collided &= !part.decoded);
            self.measure_load(&transmission, now);
        }
        self.transmissions[id.0 as usize].footprint = transmission.footprint;
        self.free.push(id);
    }

    /// Takes the signal away, and lists the blocks with a node that was locked on to it or is linked to its sender.
    #[inline(always)]
    fn remove_signal<S: Simd>(
        &mut self,
        simd: S,
        transmission: &Transmission,
        now: Nanos,
        ending: &Ending<'_>,
        reception: &mut Reception,
    ) {
        self.meter.advance(now);
        let (mut idle_nodes, limits) = (0, self.limits);
        let (difs_ns, no_wait_ns) =
            (f32x8::splat(simd, ending.deferral.difs_ns as f32), f32x8::splat(simd, NO_WAIT_NS));
        let strong_mw = limits.sensitivity_mw.max(limits.noise_mw * ending.decoder.hopeless_sinr);
        // The sender goes last, as a block with no power.
        let own =
            transmission.sender.filter(|&sender| self.is_sending(sender)).and_then(|sender| self.blocks.slot(sender));
        let own_powers = own.map(|(block, _)| BlockPowers { powers_mw: [0.0; LANES], block: block as u32, linked: 0 });
        for (footprint, own_lane) in
            [(&transmission.footprint[..], None), (own_powers.as_slice(), own.map(|(_, lane)| lane))]
        {
            for powers in footprint {
                let receivers = &mut self.receivers[powers.block as usize];
                let ends = match own_lane {
                    None => u32x8::load_array_ref(simd, &receivers.activity).simd_eq(transmission.serial),
                    Some(lane) => mask32x8::from_bitmask(simd, 1 << lane),
                };
                let [locked, turned] = receivers.remove(simd, load(simd, &powers.powers_mw), ends, limits);
                if turned | locked | powers.linked == 0 {
                    continue;
                }
                idle_nodes += u64::from(turned.count_ones());
                receivers.defer(
                    simd,
                    now as f64,
                    mask32x8::from_bitmask(simd, turned.into()).select(difs_ns, no_wait_ns),
                );
                let nodes = &self.blocks.all[powers.block as usize].nodes;
                for lane in set_in(turned & receivers.contending) {
                    self.turned.push(nodes[lane]);
                }
                if own_lane.is_none() && locked | powers.linked != 0 {
                    // Until it is decoded, it counts as lost to a collision wherever it is strong enough.
                    let collided = bits(load(simd, &powers.powers_mw).simd_ge(strong_mw));
                    reception.parts.push(Part { locked, collided, ..Part::new(*nodes, powers.block, powers.linked) });
                }
            }
        }
        self.meter.nodes -= idle_nodes;
    }

    /// Judges the frame at each receiver that was locked on to it, by its worst SINR.
    #[inline(always)]
    fn decode<S: Simd>(
        &mut self,
        simd: S,
        transmission: &Transmission,
        now: Nanos,
        ending: &Ending<'_>,
        reception: &mut Reception,
    ) {
        let (horizon, decoder) = (self.footprints.horizon, ending.decoder);
        let mut far_bound_mw = 0.0;
        if let Some(own) =
            transmission.sender.filter(|_| horizon.has_far_field()).and_then(|sender| self.positions.place(sender))
        {
            let is_steady = self.fades.is_none() && self.links.is_plain() && self.footprints.headroom() == 1.0;
            // Its receivers may have moved since the frame began.
            let radius_m = 20.0 + if is_steady { self.links.range_m() } else { self.footprints.widest.near.reach_m };
            far_bound_mw =
                self.far.gather(simd, own, [transmission.start, now], radius_m, self.links, &self.footprints);
        }
        self.marginal.clear();
        for (index, part) in reception.parts.iter_mut().enumerate() {
            let receivers = &self.receivers[part.block as usize];
            let signal_mw = load(simd, &receivers.signal_mw);
            let near_mw = (load(simd, &receivers.peak_mw) - signal_mw).max(0.0) + self.limits.noise_mw;
            part.decoded = part.locked & bits(signal_mw.simd_ge((near_mw + far_bound_mw) * decoder.certain_sinr));
            let uncertain = part.locked & !part.decoded & bits(signal_mw.simd_gt(near_mw * decoder.hopeless_sinr));
            if uncertain == 0 {
                continue;
            }
            let bearable_mw = signal_mw / decoder.draw_needed_sinrs(simd, ending.bytes, &mut self.rng);
            part.collided &= !(uncertain & bits(bearable_mw.simd_lt(self.limits.noise_mw)));
            let room_mw = bearable_mw - near_mw;
            let survivors = uncertain & bits(room_mw.simd_ge(0.0));
            part.decoded |= survivors;
            let open = survivors & bits(room_mw.simd_lt(far_bound_mw));
            if open != 0 {
                self.marginal.push(Marginal::new(part.block, index, open, room_mw.to_array()));
            }
        }
        if !self.marginal.is_empty() {
            self.far.judge(simd, &mut self.marginal, self.links, &mut self.footprints, &self.blocks, &self.positions);
            self.marginal.iter().for_each(|nodes| reception.parts[nodes.part].decoded &= !nodes.spoilt);
        }

        let Deferral { difs_ns, eifs_ns, nav_ns } = ending.deferral;
        for part in reception.parts.iter().filter(|part| part.locked != part.decoded || nav_ns > difs_ns) {
            let is_garbled = mask32x8::from_bitmask(simd, (part.locked & !part.decoded).into());
            let wait_ns = is_garbled.select(f32x8::splat(simd, eifs_ns as f32), f32x8::splat(simd, NO_WAIT_NS));
            let wait_ns =
                mask32x8::from_bitmask(simd, part.decoded.into()).select(f32x8::splat(simd, nav_ns as f32), wait_ns);
            self.receivers[part.block as usize].defer(simd, now as f64, wait_ns);
        }
    }
}
