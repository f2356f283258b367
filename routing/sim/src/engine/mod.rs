//! The event loop: it moves the nodes, runs the medium, calls the protocols and tells the ledger what happened.

#[cfg(test)]
mod tests;
mod watching;

use std::cell::Cell;
use std::collections::VecDeque;
use std::ops::Range;
use std::time::Duration;

use fixedbitset::FixedBitSet;
use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;
use streetlink_mapdata::{NodeId, Point};
use streetlink_protocols::{
    Action, Decision, Heard, Listener, Message, Node, Packet, PacketId, Protocol, ProtocolSpec, ProtocolVisitor,
};
use streetlink_radio::{DistanceTally, FarField, Frame, MAC_FRAMING_BYTES, Medium, Nanos, Outcome, Reception};

use crate::beliefs::Auditor;
use crate::inboxes::{Inboxes, Logged};
use crate::ledger::Ledger;
use crate::recording::Recorder;
use crate::scenario::{Follower, SECOND, TICK, nanos};
use crate::silent::Silent;
use crate::timers::Timers;
use crate::{Awareness, AwarenessTally, Books, Event, KeepGoing, PlannedPacket, Scenario, Stream, Truth};

/// A run whose packets are all settled ends after this long without a frame that is measured.
const QUIET_NS: Nanos = SECOND / 2;
/// Awareness messages are spaced this much more or less than their period, so that nodes drift past each other.
const AWARENESS_JITTER: f64 = 0.05;

/// Runs one protocol through a scenario. `packets` are in order of time. `truth` only scores the nodes' beliefs,
/// and has the run recorded for as many seconds as it has snapshots.
pub fn run_protocol(
    scenario: &Scenario<'_>,
    packets: &[PlannedPacket],
    truth: &Truth,
    protocol: &ProtocolSpec,
    keep_going: KeepGoing<'_>,
) -> Option<Books> {
    struct Run<'a>(&'a Scenario<'a>, &'a [PlannedPacket], &'a Truth, KeepGoing<'a>);

    impl ProtocolVisitor for Run<'_> {
        type Output = Option<Books>;

        fn visit<P: Protocol>(self, params: &P::Params) -> Option<Books> {
            let Self(scenario, packets, truth, keep_going) = self;
            let auditor = P::HAS_BELIEFS.then(|| Auditor::new(&scenario.links.map().graph, truth));
            let engine = Engine::<P> { auditor, ..Engine::new(scenario, params) };
            let engine = engine.watched(packets, truth.snapshots.len()).run(packets, keep_going)?;
            let books = engine.ledger.close();
            let recording = engine.recorder.map(|recorder| recorder.finish(&books.packets));
            Some(Books { beliefs: engine.auditor.map(|auditor| auditor.tally), recording, ..books })
        }
    }

    protocol.accept(Run(scenario, packets, truth, keep_going))
}

/// Runs the awareness broadcasts of a scenario among its vehicles, on a channel that carries nothing else.
pub fn run_awareness(scenario: &Scenario<'_>, is_watched: bool, keep_going: KeepGoing<'_>) -> Option<AwarenessTally> {
    let (bins, scenario) = (AwarenessTally::bins(scenario.links.range_m()), &scenario.without_units());
    let engine = Engine::<Silent> { awareness: Some(bins), ..Engine::new(scenario, &Silent) };
    let engine = engine.watched(&[], is_watched.into()).run(&[], keep_going)?;
    let load = engine.recorder.map(|recorder| recorder.meter.cells()).unwrap_or_default();
    Some(AwarenessTally::new(&engine.awareness?, engine.medium.busy_s(), engine.node_s, load))
}

#[derive(Clone)]
enum Payload<M> {
    Routing(M),
    Awareness { is_measured: bool },
}

enum Alarm<T> {
    Protocol(T),
    Awareness,
}

/// A node that exists. One that comes back after an absence starts afresh.
struct Resident<P> {
    protocol: P,
    since: Nanos,
}

struct Engine<'a, P: Protocol> {
    scenario: &'a Scenario<'a>,
    params: &'a P::Params,
    measured: Range<Nanos>,
    first_unit: NodeId,
    now: Nanos,
    medium: Medium<'a, Payload<P::Message>>,
    follower: Follower<'a>,
    residents: Vec<Option<Resident<P>>>,
    /// The position and the velocity of each resident, apart from its protocol so that they stay in the cache.
    motions: Vec<[Point; 2]>,
    is_resident: FixedBitSet,
    inboxes: Inboxes<P::Message>,
    /// False puts nothing off and does nothing ahead, which is slower and gives the same results.
    reorders_work: bool,
    /// Each with its node and the time at which it was set.
    timers: Timers<(NodeId, Nanos, Alarm<P::Timer>)>,
    actions: Vec<Action<P::Message, P::Timer>>,
    /// Messages taken back from the queue of the node that is being called.
    reclaimed: VecDeque<(NodeId, P::Message)>,
    protocol_rng: Xoshiro256PlusPlus,
    awareness_rng: Xoshiro256PlusPlus,
    ledger: Ledger<'a>,
    awareness: Option<DistanceTally>,
    /// The measured time that nodes have existed, summed over them.
    node_s: f64,
    auditor: Option<Auditor<'a>>,
    recorder: Option<Recorder>,
    decision: Cell<Option<Decision>>,
    last_measured_frame: Nanos,
}

impl<'a, P: Protocol> Engine<'a, P> {
    fn new(scenario: &'a Scenario<'a>, params: &'a P::Params) -> Self {
        // Far signals sum to a busy channel only when many send at once and nothing stands in the way.
        let far_field = match scenario.awareness {
            Awareness::Off => FarField::Sparse,
            Awareness::Periodic { .. } if scenario.links.is_shadowed() => FarField::Interferes,
            Awareness::Periodic { .. } => FarField::Sensed,
        };
        let rng = |stream: Stream| stream.rng(scenario.seed);
        let count = scenario.nodes.len();
        Self {
            scenario,
            params,
            measured: scenario.measured(),
            first_unit: scenario.first_unit(),
            now: 0,
            medium: Medium::new(
                scenario.links,
                count,
                far_field,
                scenario.measured(),
                rng(Stream::Fading),
                rng(Stream::Backoff),
            )
            .with_gains(scenario.unit_gains_db),
            follower: Follower::new(scenario),
            residents: (0..count).map(|_| None).collect(),
            motions: vec![[Point::ZERO; 2]; count],
            is_resident: FixedBitSet::with_capacity(count),
            inboxes: Inboxes::new(count),
            reorders_work: true,
            timers: Timers::new(),
            actions: Vec::new(),
            reclaimed: VecDeque::new(),
            protocol_rng: rng(Stream::Protocol),
            awareness_rng: rng(Stream::Awareness),
            ledger: Ledger::new(scenario.links),
            awareness: None,
            node_s: 0.0,
            auditor: None,
            recorder: None,
            decision: Cell::default(),
            last_measured_frame: 0,
        }
    }

    fn run(mut self, packets: &[PlannedPacket], keep_going: KeepGoing<'_>) -> Option<Self> {
        let mut packets = packets.iter().zip(0..).peekable();
        let mut reception = Reception::default();
        for tick in (0..self.measured.end + nanos(Scenario::DRAIN_S)).step_by(TICK as usize) {
            let quiet_ns = if self.awareness.is_some() { TICK } else { QUIET_NS };
            if tick >= self.measured.end && tick >= self.last_measured_frame + quiet_ns && self.ledger.is_settled() {
                break;
            }
            if !keep_going() {
                return None;
            }
            self.now = tick;
            self.timers.turn_to(tick);
            self.move_nodes();
            self.audit_beliefs();
            self.record_tick();
            if self.reorders_work {
                self.look_ahead();
            }
            loop {
                let next_packet = packets.peek().map(|(packet, _)| packet.time);
                let [radio, timer, packet] = [self.medium.next_event(), self.timers.next_time(), next_packet]
                    .map(|time| time.unwrap_or(Nanos::MAX));
                self.now = radio.min(timer).min(packet);
                self.record_load_until(self.now);
                if self.now >= tick + TICK {
                    break;
                } else if self.now == radio {
                    self.step_medium(&mut reception);
                } else if self.now == timer {
                    self.ring_timer();
                } else if let Some((planned, id)) = packets.next() {
                    self.originate(PacketId(id), planned);
                }
            }
        }
        Some(self)
    }

    fn move_nodes(&mut self) {
        let (now, mut arrivals) = (self.now, Vec::new());
        if self.inboxes.is_long(self.follower.present.len()) {
            (0..self.follower.present.len()).for_each(|index| self.catch_up(self.follower.present[index].0));
            self.inboxes.clear_log();
        }
        self.medium.move_nodes(self.follower.places(now));
        for &node in &self.follower.gone {
            self.residents[node.index()] = None;
            self.is_resident.remove(node.index());
            self.inboxes.take(node).for_each(drop);
        }
        for &(node, motion) in &self.follower.present {
            self.motions[node.index()] = [motion.place.position, motion.velocity];
            if !self.is_resident.put(node.index()) {
                self.residents[node.index()] = Some(Resident { protocol: P::default(), since: now });
                arrivals.push(node);
            }
        }
        let measured_ns = (now + TICK).min(self.measured.end).saturating_sub(now.max(self.measured.start));
        self.node_s += self.follower.present.len() as f64 * measured_ns as f64 / 1e9;
        for node in arrivals {
            self.call(node, P::start);
            self.set_awareness_timer(node, 0.0..1.0);
        }
    }

    /// Does the work that this tick's senders need in the order of their places, which spares the cache.
    fn look_ahead(&mut self) {
        let sends = |(node, _, alarm): &(NodeId, Nanos, Alarm<P::Timer>)| match alarm {
            Alarm::Protocol(timer) => P::mostly_sends(*timer).then_some(*node),
            Alarm::Awareness => Some(*node),
        };
        let mut senders: Vec<NodeId> = self.timers.due().filter_map(sends).collect();
        self.medium.expect(&mut senders);
        senders.into_iter().for_each(|node| self.catch_up(node));
    }

    /// At the same ticks as the ground truth is surveyed.
    fn audit_beliefs(&mut self) {
        let is_due = |auditor: &mut Auditor<'_>| {
            auditor.next_second().is_some_and(|second| self.measured.start + second * SECOND < self.now + TICK)
        };
        let Some(mut auditor) = self.auditor.take_if(is_due) else { return };
        for index in 0..self.follower.present.len() {
            let node = self.follower.present[index].0;
            self.enter(node, |protocol, node| protocol.confide(node, &mut |belief| auditor.hear(belief)));
        }
        auditor.close_second();
        self.auditor = Some(auditor);
    }

    fn originate(&mut self, id: PacketId, planned: &PlannedPacket) {
        let position = |node| self.medium.positions().place(node).map(|place| place.position);
        let (origin, target) = (position(planned.source), position(planned.destination));
        self.ledger.open(*planned, origin.unwrap_or_default());
        self.recorder.iter_mut().for_each(|recorder| recorder.diary.open(id.0, origin.unwrap_or_default(), target));
        // The location service is omniscient, and asked once.
        if let Some(target) = target {
            let packet = Packet { id, destination: planned.destination, target, bytes: planned.bytes, hops: 0 };
            self.call(planned.source, |protocol, node| protocol.originate(node, packet));
        }
    }

    fn ring_timer(&mut self) {
        let Some((node, set_at, alarm)) = self.timers.pop() else { return };
        if self.residents[node.index()].as_ref().is_none_or(|resident| resident.since > set_at) {
            return;
        }
        match (alarm, self.scenario.awareness) {
            (Alarm::Protocol(timer), _) => self.call(node, |protocol, node| protocol.timer(node, timer)),
            (Alarm::Awareness, Awareness::Periodic { bytes, .. }) => {
                let is_measured = self.measured.contains(&self.now);
                let frame = Frame { to: None, bytes, payload: Payload::Awareness { is_measured } };
                if self.medium.send(node, frame, self.now).is_err() && is_measured {
                    self.count_awareness(node, &Reception::default());
                }
                self.set_awareness_timer(node, 1.0 - AWARENESS_JITTER..1.0 + AWARENESS_JITTER);
            }
            (Alarm::Awareness, Awareness::Off) => {}
        }
    }

    fn set_awareness_timer(&mut self, node: NodeId, periods: Range<f64>) {
        if let Awareness::Periodic { rate_hz, .. } = self.scenario.awareness
            && node < self.first_unit
        {
            let delay = nanos(self.awareness_rng.random_range(periods) / rate_hz);
            self.timers.set(self.now + delay, (node, self.now, Alarm::Awareness));
        }
    }

    fn count_awareness(&mut self, sender: NodeId, reception: &Reception) {
        if let Some(tally) = &mut self.awareness {
            self.medium.count(sender, reception, tally);
            self.last_measured_frame = self.now;
        }
    }

    fn step_medium(&mut self, reception: &mut Reception) {
        match self.medium.step(reception) {
            Some(Outcome::Aired { sender, frame: Frame { to, payload: Payload::Routing(message), .. } }) => {
                self.on_aired(sender, to, &message, reception);
            }
            Some(Outcome::Aired { sender, frame: Frame { payload: Payload::Awareness { is_measured: true }, .. } }) => {
                self.count_awareness(sender, reception);
            }
            Some(Outcome::AckAired { bytes }) if self.now >= self.measured.start => {
                self.ledger.charge("MAC ack", bytes, None)
            }
            Some(Outcome::LinkFailed {
                sender,
                frame: Frame { to: Some(to), payload: Payload::Routing(message), .. },
            }) => {
                self.call(sender, |protocol, node| protocol.link_failed(node, to, message));
            }
            _ => {}
        }
    }

    fn on_aired(&mut self, from: NodeId, to: Option<NodeId>, message: &P::Message, reception: &Reception) {
        if message.packet().is_some() {
            self.ledger.aired(self.medium.positions(), from, to, message, reception);
            self.last_measured_frame = self.now;
            if let Some(recorder) = &mut self.recorder {
                recorder.diary.aired((self.now, self.medium.positions()), from, to, message, reception);
            }
        }
        if self.is_resident[from.index()] && (message.packet().is_some() || self.measured.contains(&self.now)) {
            self.ledger.charge(message.kind(), message.bytes() + MAC_FRAMING_BYTES, message.packet());
        }
        if to.is_none() {
            self.call(from, |protocol, node| protocol.broadcast_done(node, message));
        }
        let (map, mut is_logged) = (self.scenario.links.map(), false);
        reception.decoded().for_each(|id| {
            let listener = Listener { id, position: &self.motions[id.index()][0], map, params: self.params };
            if !(self.reorders_work && P::only_takes_note(&listener, Heard { from, to, message })) {
                self.call(id, |protocol, node| protocol.receive(node, Heard { from, to, message }));
            } else if self.is_resident[id.index()] {
                if !std::mem::replace(&mut is_logged, true) {
                    self.inboxes.log(Logged { time: self.now, from, message: message.clone() });
                }
                if self.inboxes.put(id) {
                    self.catch_up(id);
                }
            }
        });
    }

    #[inline]
    fn catch_up(&mut self, id: NodeId) {
        if let Some(resident) = &mut self.residents[id.index()] {
            for Logged { time, from, message } in self.inboxes.take(id) {
                resident.protocol.take_note(Duration::from_nanos(*time), *from, message);
            }
        }
    }

    /// Calls a node's protocol, if the node exists, and carries out what it asks for.
    #[inline]
    fn call(&mut self, id: NodeId, call: impl FnOnce(&mut P, &mut Node<'_, P>)) {
        self.enter(id, call);
        if !self.actions.is_empty() {
            self.carry_out(id);
        }
    }

    #[inline]
    fn enter(&mut self, id: NodeId, call: impl FnOnce(&mut P, &mut Node<'_, P>)) {
        self.catch_up(id);
        let Some(resident) = &mut self.residents[id.index()] else { return };
        let [position, velocity] = self.motions[id.index()];
        let mut node = Node {
            id,
            now: Duration::from_nanos(self.now),
            position,
            velocity,
            map: self.scenario.links.map(),
            range_m: self.scenario.links.range_m(),
            hop_limit: self.scenario.hop_limit,
            first_unit: self.first_unit,
            params: self.params,
            rng: &mut self.protocol_rng,
            actions: &mut self.actions,
            decision: &self.decision,
        };
        self.decision.set(None);
        call(&mut resident.protocol, &mut node);
    }

    fn carry_out(&mut self, id: NodeId) {
        loop {
            let mut actions = std::mem::take(&mut self.actions);
            actions.drain(..).for_each(|action| self.act(id, action));
            self.actions = actions;
            let Some((neighbour, message)) = self.reclaimed.pop_front() else { return };
            self.enter(id, |protocol, node| protocol.link_failed(node, neighbour, message));
        }
    }

    fn act(&mut self, node: NodeId, action: Action<P::Message, P::Timer>) {
        match action {
            Action::Send { to, message } => {
                let packet = message.packet().copied();
                let frame = Frame { to, bytes: message.bytes(), payload: Payload::Routing(message) };
                let was_refused = self.medium.send(node, frame, self.now).is_err();
                if let Some(packet) = packet {
                    self.ledger.queued(self.medium.positions(), node, &packet, was_refused);
                    if was_refused {
                        self.record_step(node, &packet.unhopped(), Event::QueueFull);
                    } else if let Some(recorder) = &mut self.recorder {
                        recorder.diary.queued(node, &packet, self.decision.get());
                    }
                }
            }
            Action::Withdraw(tag) => {
                let is_about = |frame: &Frame<Payload<P::Message>>| matches!(&frame.payload, Payload::Routing(message) if message.tag() == Some(tag));
                while self.medium.withdraw(node, is_about).is_some() {}
            }
            Action::Reclaim(neighbour) => {
                while let Some(Frame { payload: Payload::Routing(message), .. }) =
                    self.medium.withdraw(node, |frame| frame.to == Some(neighbour))
                {
                    self.reclaimed.push_back((neighbour, message));
                }
            }
            Action::SetTimer(delay, timer) => {
                self.timers.set(self.now + delay.as_nanos() as Nanos, (node, self.now, Alarm::Protocol(timer)));
            }
            Action::Deliver(packet) if packet.ends_at(node, self.first_unit) => {
                self.ledger.delivered(&packet, self.now);
                self.record_step(node, &packet, Event::Delivered);
            }
            Action::Drop(packet, reason) => {
                self.ledger.dropped(self.medium.positions(), node, &packet, reason);
                self.record_step(node, &packet, Event::Dropped(reason));
            }
            Action::JudgeJunction(belief) => {
                self.recorder.iter_mut().for_each(|recorder| recorder.coordinators.set(node.index(), belief));
                if let Some(place) = self.medium.positions().place(node).filter(|_| self.measured.contains(&self.now)) {
                    self.ledger.judged_junction(place.position, belief);
                }
            }
            Action::BecomeMaster { junction, by_handover } if self.measured.contains(&self.now) => {
                self.auditor.iter_mut().for_each(|auditor| auditor.new_master(junction, by_handover));
            }
            Action::Deliver(_) | Action::BecomeMaster { .. } => {}
        }
    }
}
