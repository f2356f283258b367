//! IEEE 802.11 as an access technology: every node's queue, and the exchange of frames and acknowledgements.
//!
//! It serves 802.11p, which is the radio of DSRC and ITS-G5, and 802.11b. Ideal access is the same with no waits and no
//! collisions.

pub(crate) mod channel;
mod dcf;
pub(crate) mod phy;

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use rand_xoshiro::Xoshiro256PlusPlus;
use streetlink_mapdata::{NodeId, Place};

use self::channel::{Channel, Deferral, Ending, TransmissionId};
use self::dcf::{MAX_TRIES, Phase, Station, Timing};
use self::phy::{ACK_BYTES, Decoder, MAC_FRAMING_BYTES, ack_rate_mbps, airtime_ns, lowest_rate_mbps};
use crate::{
    Access, DistanceTally, FarField, Frame, MediumAccess, MediumSetup, Nanos, Outcome, Positions, RadioSettings,
    Reception,
};

/// Events at the same instant run in this order, so that a frame that ends never overlaps one that starts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    FrameEnds(NodeId, TransmissionId),
    AckEnds { to: NodeId, transmission: TransmissionId },
    AckTimesOut(NodeId),
    AckStarts { from: NodeId, to: NodeId },
    BackoffEnds(NodeId),
}

#[doc(alias = "DCF", alias = "DSRC", alias = "ITS-G5", alias = "WAVE")]
pub struct Ieee80211<'a, P> {
    settings: RadioSettings,
    timing: Timing,
    pub(crate) channel: Channel<'a>,
    stations: Vec<Station>,
    queues: Vec<VecDeque<Frame<P>>>,
    events: BinaryHeap<Reverse<(Nanos, Event)>>,
    data_decoder: Decoder,
    ack_decoder: Decoder,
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
        let mut channel = Channel::new(links, node_count, far_field, measured, channel_rng);
        channel.footprints.set_gains(last_gains_db);
        Self {
            settings,
            timing,
            eifs_ns: timing.sifs_ns
                + airtime_ns(ACK_BYTES, lowest_rate_mbps(settings.data_rate_mbps()))
                + timing.difs_ns,
            channel,
            stations: vec![Station::default(); node_count],
            queues: vec![VecDeque::new(); node_count],
            events: BinaryHeap::new(),
            data_decoder: Decoder::new(settings.data_rate_mbps(), &settings.error_table),
            ack_decoder: Decoder::new(ack_rate_mbps(settings.data_rate_mbps()), &settings.error_table),
            ack_ns: airtime_ns(ACK_BYTES, ack_rate_mbps(settings.data_rate_mbps())),
            rng: access_rng,
        }
    }

    fn start_frame(&mut self, node: NodeId, now: Nanos) {
        let station = &mut self.stations[node.index()];
        let Some(frame) = self.queues[node.index()].front().filter(|_| !self.channel.is_sending(node)) else {
            station.phase = Phase::Frozen;
            return;
        };
        station.on_sending();
        let airtime_ns = airtime_ns(frame.bytes + MAC_FRAMING_BYTES, self.settings.data_rate_mbps());
        let transmission = self.begin(node, now, airtime_ns);
        self.schedule(now + airtime_ns, Event::FrameEnds(node, transmission));
    }

    fn begin(&mut self, sender: NodeId, now: Nanos, airtime_ns: Nanos) -> TransmissionId {
        let transmission = self.channel.begin(sender, now, airtime_ns);
        for index in 0..self.channel.turned.len() {
            let node = self.channel.turned[index];
            let station = &mut self.stations[node.index()];
            station.sense(self.channel.sense(node));
            station.on_busy(now, &self.timing);
            self.channel.set_contending(node, station.is_contending());
        }
        transmission
    }

    fn end_frame(
        &mut self,
        sender: NodeId,
        id: TransmissionId,
        now: Nanos,
        reception: &mut Reception,
    ) -> Option<Outcome<P>> {
        let &Frame { to, bytes, .. } = self.queues[sender.index()].front()?;
        let is_ideal = self.settings.access == Access::Ideal;
        let ack_over = if is_ideal { now } else { now + self.timing.sifs_ns + self.ack_ns };
        let nav_ns = to.map_or(0, |_| ack_over - now + self.timing.difs_ns);
        let deferral = Deferral { difs_ns: self.timing.difs_ns, eifs_ns: self.eifs_ns, nav_ns };
        self.channel.end(
            id,
            now,
            &Ending { decoder: &self.data_decoder, bytes: bytes + MAC_FRAMING_BYTES, deferral },
            reception,
        );
        self.resume_idle(now);
        let Some(to) = to else {
            return self.end_try(sender, now, true).map(|frame| Outcome::Aired { sender, frame });
        };

        let frame = self.queues[sender.index()].front()?.clone();
        let addressee = self.channel.blocks.slot(to).filter(|&slot| reception.has(slot));
        let station = &mut self.stations[sender.index()];
        if let Some(slot) = addressee.filter(|_| std::mem::replace(&mut station.addressee_has_it, true)) {
            reception.hide(slot);
        }
        let deadline = ack_over + self.timing.slot_ns;
        station.phase = Phase::AwaitingAck(deadline);
        match addressee {
            Some(_) if is_ideal => _ = self.end_try(sender, now, true),
            Some(_) => self.schedule(now + self.timing.sifs_ns, Event::AckStarts { from: to, to: sender }),
            None => {}
        }
        self.schedule(deadline, Event::AckTimesOut(sender));
        Some(Outcome::Aired { sender, frame })
    }

    /// Tells the stations whose channel has just gone idle.
    fn resume_idle(&mut self, now: Nanos) {
        for index in 0..self.channel.turned.len() {
            self.resume(self.channel.turned[index], now);
        }
    }

    /// Gives back the frame if this try was its last.
    fn end_try(&mut self, node: NodeId, now: Nanos, was_last: bool) -> Option<Frame<P>> {
        let (station, queue) = (&mut self.stations[node.index()], &mut self.queues[node.index()]);
        let frame = queue.pop_front_if(|_| was_last);
        if was_last {
            station.on_frame_gone();
        }
        station.on_try_over(now, !queue.is_empty(), &self.timing, &mut self.rng);
        self.resume(node, now);
        frame
    }

    #[inline]
    fn resume(&mut self, node: NodeId, now: Nanos) {
        let station = &mut self.stations[node.index()];
        station.sense(self.channel.sense(node));
        self.channel.set_contending(node, station.is_contending());
        if let Some(at) = station.resume(now, &self.timing) {
            self.schedule(at, Event::BackoffEnds(node));
        }
    }

    fn schedule(&mut self, time: Nanos, event: Event) {
        self.events.push(Reverse((time, event)));
    }
}

impl<P: Clone> MediumAccess<P> for Ieee80211<'_, P> {
    fn move_nodes(&mut self, places: &mut dyn Iterator<Item = (NodeId, Place)>) {
        if self.channel.move_nodes(places) {
            for slot in 0..self.channel.blocks.order().len() {
                let node = self.channel.blocks.order()[slot];
                self.channel.set_contending(node, self.stations[node.index()].is_contending());
            }
        }
    }

    fn expect(&mut self, senders: &mut [NodeId]) {
        self.channel.expect(senders);
    }

    fn positions(&self) -> &Positions {
        &self.channel.positions
    }

    fn signal_dbm(&self, node: NodeId) -> Option<f64> {
        self.channel.last_signal_mw(node).map(|power_mw| 10.0 * f64::from(power_mw).log10())
    }

    fn framing_bytes(&self) -> u32 {
        MAC_FRAMING_BYTES
    }

    fn busy_s(&self) -> f64 {
        self.channel.busy_s()
    }

    fn busy_nodes(&self) -> Box<dyn Iterator<Item = NodeId> + '_> {
        Box::new(self.channel.busy_nodes())
    }

    fn count(&self, sender: NodeId, reception: &Reception, tally: &mut DistanceTally) {
        self.channel.count(sender, reception, tally);
    }

    fn send(&mut self, node: NodeId, frame: Frame<P>, now: Nanos) -> Result<(), Frame<P>> {
        let queue = &mut self.queues[node.index()];
        if queue.len() >= self.settings.queue_frames as usize {
            return Err(frame);
        }
        queue.push_back(frame);
        if self.stations[node.index()].phase == Phase::Empty {
            self.stations[node.index()].sense(self.channel.sense(node));
            self.stations[node.index()].on_first_frame(now, &self.timing, &mut self.rng);
            self.resume(node, now);
        }
        Ok(())
    }

    fn withdraw(&mut self, node: NodeId, matches: &dyn Fn(&Frame<P>) -> bool) -> Option<Frame<P>> {
        let (station, queue) = (&mut self.stations[node.index()], &mut self.queues[node.index()]);
        let in_flight = usize::from(matches!(station.phase, Phase::Sending | Phase::AwaitingAck(_)));
        let index = in_flight + queue.iter().skip(in_flight).position(matches)?;
        if index == 0 {
            station.on_frame_gone();
        }
        if queue.len() == 1 {
            station.phase = Phase::Empty;
        }
        queue.remove(index)
    }

    fn next_event(&self) -> Option<Nanos> {
        self.events.peek().map(|Reverse((time, _))| *time)
    }

    fn step(&mut self, reception: &mut Reception) -> Option<Outcome<P>> {
        let Reverse((now, event)) = self.events.pop()?;
        match event {
            Event::BackoffEnds(node) if self.stations[node.index()].phase == Phase::Due(now) => {
                self.start_frame(node, now)
            }
            Event::FrameEnds(sender, transmission) => return self.end_frame(sender, transmission, now, reception),
            Event::AckStarts { from, to } if !self.channel.is_sending(from) => {
                let transmission = self.begin(from, now, self.ack_ns);
                self.schedule(now + self.ack_ns, Event::AckEnds { to, transmission });
            }
            Event::AckEnds { to, transmission } => {
                let deferral = Deferral { difs_ns: self.timing.difs_ns, eifs_ns: self.eifs_ns, nav_ns: 0 };
                self.channel.end(
                    transmission,
                    now,
                    &Ending { decoder: &self.ack_decoder, bytes: ACK_BYTES, deferral },
                    reception,
                );
                self.resume_idle(now);
                if self.channel.blocks.slot(to).is_some_and(|slot| reception.has(slot)) {
                    self.end_try(to, now, true);
                }
                return Some(Outcome::AckAired { bytes: ACK_BYTES });
            }
            Event::AckTimesOut(sender) if self.stations[sender.index()].phase == Phase::AwaitingAck(now) => {
                let gives_up = self.stations[sender.index()].tries >= MAX_TRIES;
                return self.end_try(sender, now, gives_up).map(|frame| Outcome::LinkFailed { sender, frame });
            }
            // The station has moved on since this was scheduled.
            Event::BackoffEnds(_) | Event::AckStarts { .. } | Event::AckTimesOut(_) => {}
        }
        None
    }
}
