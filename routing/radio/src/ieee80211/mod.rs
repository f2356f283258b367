//! IEEE 802.11 as an access technology: every node's queues, and the exchange of frames and acknowledgements.
//!
//! It serves 802.11p, which is the radio of DSRC and ITS-G5, and 802.11b. Ideal access is the same with no waits and no
//! collisions.

pub(crate) mod channel;
mod dcf;
mod gate;
pub(crate) mod phy;

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use rand_xoshiro::Xoshiro256PlusPlus;
use streetlink_mapdata::{NodeId, Place};

use self::channel::{Channel, Deferral, Ending, TransmissionId};
use self::dcf::{MAX_TRIES, Phase, Station, Timing};
use self::gate::Gate;
use self::phy::{ACK_BYTES, Decoder, MAC_FRAMING_BYTES, QOS_BYTES, ack_rate_mbps, airtime_ns, lowest_rate_mbps};
use crate::congestion::Dcc;
use crate::spatial::lanes::set_in;
use crate::{
    Access, Category, CongestionControl, DistanceTally, FarField, Frame, Handling, MediumAccess, MediumSetup, Nanos,
    Outcome, Positions, RadioSettings, Reception,
};

/// A node's queue for one access category. Without EDCA it has only the first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Queue {
    node: NodeId,
    category: u8,
}

/// Events at the same instant run in this order, so that a frame that ends never overlaps one that starts, and a node's most urgent
/// queue wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    FrameEnds(Queue, TransmissionId),
    AckEnds { to: Queue, transmission: TransmissionId },
    AckTimesOut(Queue),
    AckStarts { from: NodeId, to: Queue },
    GateOpens(NodeId),
    BackoffEnds(Queue),
}

#[doc(alias = "DCF", alias = "EDCA", alias = "DSRC", alias = "ITS-G5", alias = "WAVE")]
pub struct Ieee80211<'a, P> {
    settings: RadioSettings,
    /// For each queue of a node.
    timings: Vec<Timing>,
    pub(crate) channel: Channel<'a>,
    /// These two are by [`Self::index`]. A frame is queued with its share of the node's power.
    stations: Vec<Station>,
    queues: Vec<VecDeque<(Frame<P>, f32)>>,
    /// These are by node. There are no gates without ETSI's congestion control.
    gates: Vec<Gate<P>>,
    busy_ratios: Vec<f32>,
    sent_until: Vec<Nanos>,
    events: BinaryHeap<Reverse<(Nanos, Event)>>,
    data_decoder: Decoder,
    ack_decoder: Decoder,
    framing_bytes: u32,
    ack_ns: Nanos,
    eifs_ns: Nanos,
    rng: Xoshiro256PlusPlus,
}

impl<'a, P: Clone> Ieee80211<'a, P> {
    /// [`MediumSetup::open`] chooses the `far_field` by the offered load.
    pub fn new(setup: MediumSetup<'a>, far_field: FarField) -> Self {
        let MediumSetup { links, node_count, last_gains_db, measured, channel_rng, access_rng, .. } = setup;
        let settings = *links.settings();
        let timing = Timing::of(settings.access);
        let of_categories = [Category::Voice, Category::Video, Category::BestEffort, Category::Background]
            .map(|category| Timing::of_category(category, settings.control() == CongestionControl::Sae));
        let timings = if settings.uses_edca() { of_categories.into() } else { vec![timing] };
        let mut channel = Channel::new(links, node_count, far_field, measured, channel_rng);
        channel.footprints.set_gains(last_gains_db);
        Self {
            settings,
            eifs_ns: timing.sifs_ns
                + airtime_ns(ACK_BYTES, lowest_rate_mbps(settings.data_rate_mbps()))
                + timing.difs_ns,
            channel,
            stations: vec![Station::default(); node_count * timings.len()],
            queues: vec![VecDeque::new(); node_count * timings.len()],
            timings,
            gates: Dcc::new(settings.control()).map(|dcc| vec![Gate::new(dcc); node_count]).unwrap_or_default(),
            busy_ratios: vec![0.0; node_count],
            sent_until: vec![0; node_count],
            events: BinaryHeap::new(),
            data_decoder: Decoder::new(settings.data_rate_mbps(), &settings.error_table),
            ack_decoder: Decoder::new(ack_rate_mbps(settings.data_rate_mbps()), &settings.error_table),
            framing_bytes: MAC_FRAMING_BYTES + if settings.uses_edca() { QOS_BYTES } else { 0 },
            ack_ns: airtime_ns(ACK_BYTES, ack_rate_mbps(settings.data_rate_mbps())),
            rng: access_rng,
        }
    }

    #[inline]
    fn index(&self, queue: Queue) -> usize {
        queue.node.index() * self.timings.len() + usize::from(queue.category)
    }

    #[inline]
    fn queues_of(&self, node: NodeId) -> impl Iterator<Item = Queue> + use<P> {
        (0..self.timings.len() as u8).map(move |category| Queue { node, category })
    }

    fn queue_for(&self, node: NodeId, category: Category) -> Queue {
        Queue { node, category: if self.timings.len() > 1 { category as u8 } else { 0 } }
    }

    fn airtime_ns(&self, bytes: u32) -> Nanos {
        airtime_ns(bytes + self.framing_bytes, self.settings.data_rate_mbps())
    }

    fn enqueue(&mut self, node: NodeId, frame: Frame<P>, handling: Handling, now: Nanos) {
        let queue = self.queue_for(node, handling.category);
        let (index, timing) = (self.index(queue), &self.timings[usize::from(queue.category)]);
        self.queues[index].push_back((frame, handling.power_share));
        if self.stations[index].phase == Phase::Empty {
            self.stations[index].sense(self.channel.sense(node), timing);
            self.stations[index].on_first_frame(now, timing, &mut self.rng);
            self.resume(node, now);
        }
    }

    /// Lets a frame through if the gate is open, and looks again when it next opens.
    fn try_gate(&mut self, node: NodeId, now: Nanos) {
        let (gate, framing_bytes, rate_mbps) =
            (&mut self.gates[node.index()], self.framing_bytes, self.settings.data_rate_mbps());
        let passed = gate.pass(now, |bytes| airtime_ns(bytes + framing_bytes, rate_mbps));
        if let Some((frame, handling)) = passed {
            let opens = gate.opens;
            self.schedule(opens, Event::GateOpens(node));
            self.enqueue(node, frame, handling, now);
        }
    }

    fn start_frame(&mut self, queue: Queue, now: Nanos) {
        let index = self.index(queue);
        let Some(&(Frame { bytes, .. }, power_share)) =
            self.queues[index].front().filter(|_| !self.channel.is_sending(queue.node))
        else {
            return self.stations[index].on_node_busy(&self.timings[usize::from(queue.category)], &mut self.rng);
        };
        self.stations[index].on_sending();
        let airtime_ns = self.airtime_ns(bytes);
        let transmission = self.begin((queue.node, power_share), now, airtime_ns);
        self.schedule(now + airtime_ns, Event::FrameEnds(queue, transmission));
    }

    fn begin(&mut self, sender: (NodeId, f32), now: Nanos, airtime_ns: Nanos) -> TransmissionId {
        self.sent_until[sender.0.index()] = now + airtime_ns;
        let (transmission, count) = (self.channel.begin(sender, now, airtime_ns), self.timings.len());
        for index in 0..self.channel.turned.len() {
            let (node, mut is_contending) = (self.channel.turned[index], false);
            for (station, timing) in self.stations[node.index() * count..].iter_mut().zip(&self.timings) {
                if station.is_contending() {
                    station.sense(self.channel.sense(node), timing);
                    station.on_busy(now, timing);
                    is_contending |= station.is_contending();
                }
            }
            self.channel.set_contending(node, is_contending);
        }
        transmission
    }

    fn end_frame(
        &mut self,
        queue: Queue,
        id: TransmissionId,
        now: Nanos,
        reception: &mut Reception,
    ) -> Option<Outcome<P>> {
        let (sender, index, timing) = (queue.node, self.index(queue), self.timings[0]);
        let &(Frame { to, bytes, .. }, _) = self.queues[index].front()?;
        let is_ideal = self.settings.access == Access::Ideal;
        let ack_over = if is_ideal { now } else { now + timing.sifs_ns + self.ack_ns };
        let nav_ns = to.map_or(0, |_| ack_over - now + timing.difs_ns);
        let deferral = Deferral { difs_ns: timing.difs_ns, eifs_ns: self.eifs_ns, nav_ns };
        self.channel.end(
            id,
            now,
            &Ending { decoder: &self.data_decoder, bytes: bytes + self.framing_bytes, deferral },
            reception,
        );
        if reception.is_explained {
            self.mark_deaf(now - self.airtime_ns(bytes), reception);
        }
        self.resume_idle(now);
        let Some(to) = to else {
            return self.end_try(queue, now, true).map(|frame| Outcome::Aired { sender, frame });
        };

        let frame = self.queues[index].front()?.0.clone();
        let addressee = self.channel.blocks.slot(to).filter(|&slot| reception.has(slot));
        let station = &mut self.stations[index];
        if let Some(slot) = addressee.filter(|_| std::mem::replace(&mut station.addressee_has_it, true)) {
            reception.hide(slot);
        }
        let deadline = ack_over + timing.slot_ns;
        station.phase = Phase::AwaitingAck(deadline);
        match addressee {
            Some(_) if is_ideal => _ = self.end_try(queue, now, true),
            Some(_) => self.schedule(now + timing.sifs_ns, Event::AckStarts { from: to, to: queue }),
            None => {}
        }
        self.schedule(deadline, Event::AckTimesOut(queue));
        Some(Outcome::Aired { sender, frame })
    }

    /// Marks the nodes that lost a frame because they sent after its `start`.
    fn mark_deaf(&self, start: Nanos, reception: &mut Reception) {
        for part in &mut reception.parts {
            for lane in set_in(part.collided) {
                part.deaf |= u8::from(self.sent_until[part.nodes[lane].index()] > start) << lane;
            }
            part.collided &= !part.deaf;
        }
    }

    /// Tells the stations whose channel has just gone idle.
    fn resume_idle(&mut self, now: Nanos) {
        for index in 0..self.channel.turned.len() {
            self.resume(self.channel.turned[index], now);
        }
    }

    /// Gives back the frame if this try was its last.
    fn end_try(&mut self, queue: Queue, now: Nanos, was_last: bool) -> Option<Frame<P>> {
        let index = self.index(queue);
        let (station, frames) = (&mut self.stations[index], &mut self.queues[index]);
        let frame = frames.pop_front_if(|_| was_last);
        if was_last {
            station.on_frame_gone();
        }
        station.on_try_over(now, !frames.is_empty(), &self.timings[usize::from(queue.category)], &mut self.rng);
        self.resume(queue.node, now);
        frame.map(|(frame, _)| frame)
    }

    #[inline]
    fn resume(&mut self, node: NodeId, now: Nanos) {
        let (sensed, mut is_contending) = (self.channel.sense(node), false);
        let stations = self.stations[node.index() * self.timings.len()..].iter_mut().zip(&self.timings).zip(0..);
        for ((station, timing), category) in stations.filter(|((station, _), _)| station.is_contending()) {
            station.sense(sensed, timing);
            is_contending = true;
            if let Some(at) = station.resume(now, timing) {
                self.events.push(Reverse((at, Event::BackoffEnds(Queue { node, category }))));
            }
        }
        self.channel.set_contending(node, is_contending);
    }

    fn schedule(&mut self, time: Nanos, event: Event) {
        self.events.push(Reverse((time, event)));
    }

    fn withdraw_from(&mut self, queue: Queue, matches: &dyn Fn(&Frame<P>) -> bool) -> Option<Frame<P>> {
        let index = self.index(queue);
        let (station, frames) = (&mut self.stations[index], &mut self.queues[index]);
        let in_flight = usize::from(matches!(station.phase, Phase::Sending | Phase::AwaitingAck(_)));
        let place = in_flight + frames.iter().skip(in_flight).position(|(frame, _)| matches(frame))?;
        if place == 0 {
            station.on_frame_gone();
        }
        if frames.len() == 1 {
            station.phase = Phase::Empty;
        }
        frames.remove(place).map(|(frame, _)| frame)
    }
}

impl<P: Clone> MediumAccess<P> for Ieee80211<'_, P> {
    fn close_interval(&mut self, now: Nanos) {
        self.channel.close_interval(now, |node, busy_ratio| {
            self.busy_ratios[node.index()] = busy_ratio;
            self.gates.get_mut(node.index()).into_iter().for_each(|gate| gate.dcc.measure(busy_ratio));
        });
    }

    fn move_nodes(&mut self, places: &mut dyn Iterator<Item = (NodeId, Place)>) {
        if self.channel.move_nodes(places) {
            for slot in 0..self.channel.blocks.order().len() {
                let node = self.channel.blocks.order()[slot];
                let is_contending = self.queues_of(node).any(|queue| self.stations[self.index(queue)].is_contending());
                self.channel.set_contending(node, is_contending);
            }
        }
    }

    fn expect(&mut self, senders: &mut [NodeId], meanwhile: &mut dyn FnMut(&[NodeId])) {
        self.channel.footprints.prepare(senders, &self.channel.blocks, &self.channel.positions, meanwhile);
    }

    fn positions(&self) -> &Positions {
        &self.channel.positions
    }

    fn signal_dbm(&self, node: NodeId) -> Option<f64> {
        self.channel.last_signal_mw(node).map(|power_mw| 10.0 * f64::from(power_mw).log10())
    }

    fn framing_bytes(&self) -> u32 {
        self.framing_bytes
    }

    fn busy_s(&self) -> f64 {
        self.channel.busy_s()
    }

    fn busy_shares(&self) -> Box<dyn Iterator<Item = (NodeId, f32)> + '_> {
        Box::new(self.channel.busy_nodes().map(|node| (node, 1.0)))
    }

    fn busy_ratio(&self, node: NodeId) -> f32 {
        self.busy_ratios[node.index()]
    }

    fn least_interval(&self, node: NodeId) -> Nanos {
        self.gates.get(node.index()).map_or(0, Gate::gap)
    }

    fn count(&self, sender: NodeId, reception: &Reception, tally: &mut DistanceTally) {
        tally.count(self.channel.links, sender, (&self.channel.blocks, &self.channel.positions), reception);
    }

    fn send_with(&mut self, node: NodeId, frame: Frame<P>, handling: Handling, now: Nanos) -> Result<(), Frame<P>> {
        let queued = self.queues[self.index(self.queue_for(node, handling.category))].len();
        // The most urgent messages pass the gate at once.
        let gate = self.gates.get_mut(node.index()).filter(|_| handling.category != Category::Voice);
        if queued + gate.as_ref().map_or(0, |gate| gate.waiting.len()) >= self.settings.queue_frames as usize {
            return Err(frame);
        } else if let Some(gate) = gate {
            gate.waiting.push_back((frame, handling));
            self.try_gate(node, now);
        } else {
            self.enqueue(node, frame, handling, now);
        }
        Ok(())
    }

    fn withdraw(&mut self, node: NodeId, matches: &dyn Fn(&Frame<P>) -> bool, _now: Nanos) -> Option<Frame<P>> {
        self.queues_of(node).find_map(|queue| self.withdraw_from(queue, matches)).or_else(|| {
            let waiting = &mut self.gates.get_mut(node.index())?.waiting;
            waiting.remove(waiting.iter().position(|(frame, _)| matches(frame))?).map(|(frame, _)| frame)
        })
    }

    fn next_event(&self) -> Option<Nanos> {
        self.events.peek().map(|Reverse((time, _))| *time)
    }

    fn step(&mut self, reception: &mut Reception) -> Option<Outcome<P>> {
        let Reverse((now, event)) = self.events.pop()?;
        match event {
            Event::BackoffEnds(queue) if self.stations[self.index(queue)].phase == Phase::Due(now) => {
                self.start_frame(queue, now)
            }
            Event::FrameEnds(queue, transmission) => return self.end_frame(queue, transmission, now, reception),
            Event::AckStarts { from, to } if !self.channel.is_sending(from) => {
                let transmission = self.begin((from, 1.0), now, self.ack_ns);
                self.schedule(now + self.ack_ns, Event::AckEnds { to, transmission });
            }
            Event::AckEnds { to, transmission } => {
                let deferral = Deferral { difs_ns: self.timings[0].difs_ns, eifs_ns: self.eifs_ns, nav_ns: 0 };
                self.channel.end(
                    transmission,
                    now,
                    &Ending { decoder: &self.ack_decoder, bytes: ACK_BYTES, deferral },
                    reception,
                );
                self.resume_idle(now);
                if self.channel.blocks.slot(to.node).is_some_and(|slot| reception.has(slot)) {
                    self.end_try(to, now, true);
                }
                return Some(Outcome::AckAired { bytes: ACK_BYTES });
            }
            Event::AckTimesOut(queue) if self.stations[self.index(queue)].phase == Phase::AwaitingAck(now) => {
                let gives_up = self.stations[self.index(queue)].tries >= MAX_TRIES;
                return self
                    .end_try(queue, now, gives_up)
                    .map(|frame| Outcome::LinkFailed { sender: queue.node, frame });
            }
            Event::GateOpens(node) => self.try_gate(node, now),
            // The station has moved on since this was scheduled.
            Event::BackoffEnds(_) | Event::AckStarts { .. } | Event::AckTimesOut(_) => {}
        }
        None
    }
}
