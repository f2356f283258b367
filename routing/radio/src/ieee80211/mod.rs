//! The shared medium: every node's queue, and the exchange of frames and acknowledgements.

pub(crate) mod channel;
mod dcf;
pub(crate) mod phy;

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::ops::Range;

use rand_xoshiro::Xoshiro256PlusPlus;
use streetlink_mapdata::{NodeId, Place};

use crate::ieee80211::channel::{Channel, Ending, TransmissionId};
use crate::ieee80211::dcf::{MAX_TRIES, Phase, Station, Timing};
use crate::ieee80211::phy::{ACK_BYTES, Decoder, ack_rate_mbps, lowest_rate_mbps};
use crate::{
    Access, DistanceTally, FarField, Links, MAC_FRAMING_BYTES, Nanos, Positions, RadioSettings, Reception, airtime_ns,
};

#[derive(Clone, Debug, PartialEq)]
pub struct Frame<P> {
    /// `None` is a broadcast.
    pub to: Option<NodeId>,
    /// Without the MAC's framing.
    pub bytes: u32,
    pub payload: P,
}

#[derive(Debug, PartialEq)]
pub enum Outcome<P> {
    /// A frame has been on the air, and the [`Reception`] says who got it. A retry does not reach its addressee twice.
    Aired { sender: NodeId, frame: Frame<P> },
    /// An acknowledgement of this many bytes has been on the air.
    AckAired { bytes: u32 },
    /// The last try of a unicast frame went unacknowledged.
    LinkFailed { sender: NodeId, frame: Frame<P> },
}

/// Events at the same instant run in this order, so that a frame that ends never overlaps one that starts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    FrameEnds(NodeId, TransmissionId),
    AckEnds { to: NodeId, transmission: TransmissionId },
    AckTimesOut(NodeId),
    AckStarts { from: NodeId, to: NodeId },
    BackoffEnds(NodeId),
}

/// Carries frames with payloads of type `P`. Its owner asks for [`Self::next_event`] and then calls [`Self::step`].
pub struct Medium<'a, P> {
    settings: RadioSettings,
    timing: Timing,
    channel: Channel<'a>,
    stations: Vec<Station>,
    queues: Vec<VecDeque<Frame<P>>>,
    events: BinaryHeap<Reverse<(Nanos, Event)>>,
    data_decoder: Decoder,
    ack_decoder: Decoder,
    ack_ns: Nanos,
    eifs_ns: Nanos,
    rng: Xoshiro256PlusPlus,
}

impl<'a, P: Clone> Medium<'a, P> {
    /// `measured` is the time in which [`Self::busy_s`] is counted.
    pub fn new(
        links: &'a Links,
        node_count: usize,
        far_field: FarField,
        measured: Range<Nanos>,
        fading_rng: Xoshiro256PlusPlus,
        backoff_rng: Xoshiro256PlusPlus,
    ) -> Self {
        let settings = *links.settings();
        let timing = Timing::of(settings.access);
        Self {
            settings,
            timing,
            eifs_ns: timing.sifs_ns
                + airtime_ns(ACK_BYTES, lowest_rate_mbps(settings.data_rate_mbps()))
                + timing.difs_ns,
            channel: Channel::new(links, node_count, far_field, measured, fading_rng),
            stations: vec![Station::default(); node_count],
            queues: vec![VecDeque::new(); node_count],
            events: BinaryHeap::new(),
            data_decoder: Decoder::new(settings.data_rate_mbps()),
            ack_decoder: Decoder::new(ack_rate_mbps(settings.data_rate_mbps())),
            ack_ns: airtime_ns(ACK_BYTES, ack_rate_mbps(settings.data_rate_mbps())),
            rng: backoff_rng,
        }
    }

    /// Has the last nodes send this much more than the settings say.
    pub fn with_gains(mut self, last_nodes_db: &[f64]) -> Self {
        self.channel.footprints.set_gains(last_nodes_db);
        self
    }

    /// Takes the place of every node that exists. An absent node's frames reach nobody.
    pub fn move_nodes(&mut self, places: impl Iterator<Item = (NodeId, Place)>) {
        if self.channel.move_nodes(places) {
            for slot in 0..self.channel.blocks.order().len() {
                let node = self.channel.blocks.order()[slot];
                self.channel.watch(node, self.stations[node.index()].is_contending());
            }
        }
    }

    /// For speed alone: these nodes will probably send before the next move. Leaves them sorted by place.
    pub fn expect(&mut self, senders: &mut [NodeId]) {
        self.channel.expect(senders);
    }

    pub fn positions(&self) -> &Positions {
        &self.channel.positions
    }

    /// The time that nodes have spent sending, receiving or sensing the channel busy, summed over them.
    pub fn busy_s(&self) -> f64 {
        self.channel.busy_s()
    }

    /// Those that send, receive or sense the channel busy now.
    pub fn busy_nodes(&self) -> impl Iterator<Item = NodeId> {
        self.channel.busy_nodes()
    }

    /// Adds the frame that the last step aired to a tally. With an empty `reception`, adds one that was never sent.
    pub fn count(&self, sender: NodeId, reception: &Reception, tally: &mut DistanceTally) {
        self.channel.count(sender, reception, tally);
    }

    /// Queues a frame, or gives it back if the queue is full.
    pub fn send(&mut self, node: NodeId, frame: Frame<P>, now: Nanos) -> Result<(), Frame<P>> {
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

    /// Takes the first frame that matches out of a queue, unless it is on the air or awaits its acknowledgement.
    pub fn withdraw(&mut self, node: NodeId, matches: impl Fn(&Frame<P>) -> bool) -> Option<Frame<P>> {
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

    pub fn next_event(&self) -> Option<Nanos> {
        self.events.peek().map(|Reverse((time, _))| *time)
    }

    /// Runs the next event. Most have no outcome that the owner needs to know of.
    pub fn step(&mut self, reception: &mut Reception) -> Option<Outcome<P>> {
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
                let waits_ns = [self.timing.difs_ns, self.eifs_ns, 0];
                self.channel.end(
                    transmission,
                    now,
                    &Ending { decoder: &self.ack_decoder, bytes: ACK_BYTES, waits_ns },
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
            self.channel.watch(node, station.is_contending());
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
        // EIFS: a garbled frame may be followed by an acknowledgement that its receiver cannot foresee.
        let waits_ns = [self.timing.difs_ns, self.eifs_ns, to.map_or(0, |_| ack_over - now + self.timing.difs_ns)];
        self.channel.end(
            id,
            now,
            &Ending { decoder: &self.data_decoder, bytes: bytes + MAC_FRAMING_BYTES, waits_ns },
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
        self.channel.watch(node, station.is_contending());
        if let Some(at) = station.resume(now, &self.timing) {
            self.schedule(at, Event::BackoffEnds(node));
        }
    }

    fn schedule(&mut self, time: Nanos, event: Event) {
        self.events.push(Reverse((time, event)));
    }
}
