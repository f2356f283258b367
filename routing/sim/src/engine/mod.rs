//! The event loop: it moves the nodes, runs the medium, calls the protocols and tells the ledger what happened.
//!
//! It is compiled once for each protocol. Its large steps are never inlined, because one huge function takes longer to
//! build and runs no faster.

mod actions;
mod aliases;
mod backhaul;
mod broadcasting;
mod carrying;
mod recording;
mod returning;
mod runs;
mod services;
#[cfg(test)]
mod tests;

use std::cell::Cell;
use std::collections::VecDeque;
use std::ops::Range;
use std::time::Duration;

use fixedbitset::FixedBitSet;
use rand_xoshiro::Xoshiro256PlusPlus;
use streetlink_mapdata::{NodeId, Point};
use streetlink_protocols::location::{self, Locator, Parcel};
use streetlink_protocols::{Action, Decision, Heard, Listener, Message, Node, Packet, Protocol};
use streetlink_radio::{Frame, MediumAccess, MediumSetup, Nanos, OfferedLoad, Outcome, Reception};

use self::backhaul::Backhaul;
use self::broadcasting::Stamp;
use self::carrying::Carriers;
pub use self::carrying::Carrying;
pub use self::runs::{
    run_awareness, run_awareness_measuring, run_geocast, run_protocol, run_protocol_carrying, run_protocol_with,
    run_unit_hearing,
};
pub use self::services::Services;
use self::services::{Handoff, Locating, is_parcel};
use crate::awareness::{AwarenessMeter, Broadcasters};
use crate::beliefs::Auditor;
use crate::frame_kind::FrameKind;
use crate::hazard::WarningTracker;
use crate::inboxes::{Inboxes, Logged};
use crate::ledger::{Ledger, Transmission};
use crate::loops::LoopGuard;
use crate::reachability::Reachability;
use crate::recording::Recorder;
use crate::scenario::{Mobility, SECOND, TICK, nanos};
use crate::timers::Timers;
use crate::{KeepGoing, PlannedPacket, Scenario, Stream};

/// A run whose packets are all settled ends after this long without a frame that is measured.
const QUIET_NS: Nanos = SECOND / 2;

#[derive(Clone)]
enum Payload<M> {
    Routing(M),
    Location(Box<location::Message>),
    /// A packet on its way back to a carrier.
    Return(Box<Packet>),
    Awareness(Stamp),
}

enum NodeTimer<T> {
    Protocol(T),
    Location(Box<location::Timer>),
    Awareness,
    Carrier,
    /// A packet comes over the backhaul.
    Wire(Box<Packet>),
}

/// A node that exists. One that comes back after an absence starts afresh.
struct Resident<P> {
    protocol: P,
    since: Nanos,
}

struct Engine<'a, P: Protocol + 'a> {
    scenario: &'a Scenario<'a>,
    params: &'a P::Params,
    measured: Range<Nanos>,
    first_unit: NodeId,
    now: Nanos,
    medium: Box<dyn MediumAccess<Payload<P::Message>> + 'a>,
    mobility: Mobility<'a>,
    residents: Vec<Option<Resident<P>>>,
    /// The position and the velocity of each resident, apart from its protocol so that they stay in the cache.
    motions: Vec<[Point; 2]>,
    is_resident: FixedBitSet,
    inboxes: Inboxes<P::Message>,
    /// False puts nothing off and does nothing ahead, which is slower and gives the same results.
    reorders_work: bool,
    /// Each with its node and the time at which it was set.
    timers: Timers<(NodeId, Nanos, NodeTimer<P::Timer>)>,
    actions: Vec<Action<P::Message, P::Timer>>,
    /// Messages taken back from the queue of the node that is being called.
    reclaimed: VecDeque<(NodeId, P::Message)>,
    protocol_rng: Xoshiro256PlusPlus,
    broadcasters: Broadcasters<'a>,
    ledger: Ledger<'a>,
    /// In a run that measures the awareness messages.
    meter: Option<AwarenessMeter>,
    /// The measured time that nodes have existed, summed over them.
    node_s: f64,
    auditor: Option<Auditor<'a>>,
    recorder: Option<Recorder>,
    decision: Cell<Option<Decision>>,
    last_measured_frame: Nanos,
    loop_guard: LoopGuard,
    locating: Option<Locating>,
    /// If the protocol carries packets.
    carriers: Option<Carriers>,
    /// If the units are wired to each other.
    backhaul: Option<Backhaul>,
    /// If packets are answered, what says whether a reply is reachable.
    replies: Option<Reachability<'a>>,
    handoffs: VecDeque<(NodeId, Handoff)>,
    /// In a run of warnings to an area.
    warning_tracker: Option<WarningTracker<'a>>,
}

/// A protocol's parameters and its source of chance, and where its actions and its reasons go.
type CallContext<'a, P> = (
    &'a <P as Protocol>::Params,
    &'a mut Xoshiro256PlusPlus,
    &'a mut Vec<Action<<P as Protocol>::Message, <P as Protocol>::Timer>>,
    &'a Cell<Option<Decision>>,
);

/// What a protocol is shown of a node at one instant.
#[inline]
fn view<'a, P: Protocol>(
    scenario: &'a Scenario<'_>,
    (id, now, [position, velocity]): (NodeId, Nanos, [Point; 2]),
    (params, rng, actions, decision): CallContext<'a, P>,
) -> Node<'a, P> {
    decision.set(None);
    Node {
        id,
        now: Duration::from_nanos(now),
        position,
        velocity,
        map: scenario.links.map(),
        range_m: scenario.links.range_m(),
        hop_limit: scenario.hop_limit,
        first_unit: scenario.first_unit(),
        params,
        rng,
        actions,
        decision,
    }
}

impl<'a, P: Protocol + 'a> Engine<'a, P> {
    #[inline(never)]
    fn new(scenario: &'a Scenario<'a>, params: &'a P::Params) -> Self {
        let rng = |stream: Stream| stream.rng(scenario.seed);
        let count = scenario.nodes.len();
        let medium = MediumSetup {
            links: scenario.links,
            node_count: count,
            last_gains_db: scenario.unit_gains_db,
            measured: scenario.measured(),
            load: if scenario.has_broadcasts() { OfferedLoad::Heavy } else { OfferedLoad::Light },
            channel_rng: rng(Stream::Fading),
            access_rng: rng(Stream::Backoff),
        };
        Self {
            scenario,
            params,
            measured: scenario.measured(),
            first_unit: scenario.first_unit(),
            now: 0,
            medium: medium.open(),
            mobility: Mobility::new(scenario),
            residents: (0..count).map(|_| None).collect(),
            motions: vec![[Point::ZERO; 2]; count],
            is_resident: FixedBitSet::with_capacity(count),
            inboxes: Inboxes::new(count),
            reorders_work: true,
            timers: Timers::new(),
            actions: Vec::new(),
            reclaimed: VecDeque::new(),
            protocol_rng: rng(Stream::Protocol),
            broadcasters: Broadcasters::new(scenario),
            ledger: Ledger::new(scenario, P::FLOODS),
            meter: None,
            node_s: 0.0,
            auditor: None,
            recorder: None,
            decision: Cell::default(),
            last_measured_frame: 0,
            loop_guard: LoopGuard::default(),
            locating: None,
            carriers: None,
            backhaul: (scenario.links.has_backhaul() && scenario.unit_gains_db.len() > 1).then(Backhaul::new),
            replies: None,
            handoffs: VecDeque::new(),
            warning_tracker: None,
        }
    }

    fn run(mut self, packets: &[PlannedPacket], keep_going: KeepGoing<'_>) -> Option<Self> {
        let mut packets = packets.iter().peekable();
        let mut reception = if self.meter.is_some() { Reception::explained() } else { Reception::default() };
        // A reply has a deadline of its own.
        let carried_ns = self.ledger.deadline.unwrap_or(0) * (1 + u64::from(self.replies.is_some()));
        for tick in (0..self.measured.end + carried_ns + nanos(Scenario::DRAIN_S)).step_by(TICK as usize) {
            let is_quiet =
                self.meter.as_ref().map_or(tick >= self.last_measured_frame + QUIET_NS, AwarenessMeter::is_settled);
            if tick >= self.measured.end && is_quiet && self.ledger.is_settled() {
                break;
            }
            if !keep_going() {
                return None;
            }
            (self.now, self.ledger.tick) = (tick, tick);
            self.timers.turn_to(tick);
            self.move_nodes();
            self.audit_beliefs();
            self.record_tick();
            if self.reorders_work {
                self.look_ahead();
            }
            loop {
                let next_packet = packets.peek().map(|packet| packet.time);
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
                } else if let Some(planned) = packets.next() {
                    self.originate(planned, None);
                }
                if !self.handoffs.is_empty() {
                    self.hand_off();
                }
            }
        }
        Some(self)
    }

    #[inline(never)]
    fn move_nodes(&mut self) {
        let (now, mut arrivals) = (self.now, Vec::new());
        if self.inboxes.is_long(self.mobility.present.len()) {
            (0..self.mobility.present.len()).for_each(|index| self.catch_up(self.mobility.present[index].0));
            self.inboxes.clear_log();
        }
        self.mobility.advance(now);
        if self.carriers.is_some() {
            self.lose_carried();
        }
        self.medium.close_interval(now);
        self.medium.move_nodes(&mut self.mobility.present.iter().map(|(node, motion)| (*node, motion.place)));
        for &node in &self.mobility.gone {
            self.residents[node.index()] = None;
            self.is_resident.remove(node.index());
            self.inboxes.take(node).for_each(drop);
            self.locating.iter_mut().for_each(|locating| locating.remove(node));
        }
        for &(node, motion) in &self.mobility.present {
            self.motions[node.index()] = [motion.place.position, motion.velocity];
            if !self.is_resident.put(node.index()) {
                self.residents[node.index()] = Some(Resident { protocol: P::default(), since: now });
                arrivals.push(node);
            }
        }
        let measured_ns = (now + TICK).min(self.measured.end).saturating_sub(now.max(self.measured.start));
        self.node_s += self.mobility.present.len() as f64 * measured_ns as f64 / 1e9;
        let (present, gone) = (self.mobility.present.iter(), &self.mobility.gone);
        self.broadcasters.follow(present.clone().map(|(node, _)| *node), gone, now);
        if let Some(meter) = &mut self.meter {
            meter.follow(
                present.map(|(node, motion)| (*node, motion.place.position, self.medium.busy_ratio(*node))),
                gone,
                measured_ns as f64 / 1e9,
            );
        }
        for node in arrivals {
            self.call(node, P::start);
            self.locate(node, Locator::start);
            self.start_awareness(node);
        }
    }

    /// Does the work that this tick's senders need in the order of their places, which spares the cache.
    #[inline(never)]
    fn look_ahead(&mut self) {
        let sends = |(node, _, node_timer): &(NodeId, Nanos, NodeTimer<P::Timer>)| match node_timer {
            NodeTimer::Protocol(timer) => P::mostly_sends(*timer).then_some(*node),
            NodeTimer::Location(_) | NodeTimer::Carrier | NodeTimer::Wire(_) => None,
            NodeTimer::Awareness => self.broadcasters.mostly_sends(*node).then_some(*node),
        };
        let mut senders: Vec<NodeId> = self.timers.due().filter_map(sends).collect();
        let (residents, inboxes) = (&mut self.residents, &mut self.inboxes);
        self.medium.expect(&mut senders, &mut |senders| {
            senders.iter().for_each(|&node| Self::read_inbox(&mut residents[node.index()], inboxes, node))
        });
    }

    /// At the same ticks as the ground truth is surveyed.
    #[inline(never)]
    fn audit_beliefs(&mut self) {
        let is_due = |auditor: &mut Auditor<'_>| {
            auditor.next_second().is_some_and(|second| self.measured.start + second * SECOND < self.now + TICK)
        };
        let Some(mut auditor) = self.auditor.take_if(is_due) else { return };
        for index in 0..self.mobility.present.len() {
            let node = self.mobility.present[index].0;
            self.enter(node, |protocol, node| protocol.report_beliefs(node, &mut |belief| auditor.hear(belief)));
        }
        auditor.close_second();
        self.auditor = Some(auditor);
    }

    #[inline(never)]
    fn ring_timer(&mut self) {
        let Some((node, set_at, node_timer)) = self.timers.pop() else { return };
        if self.residents[node.index()].as_ref().is_none_or(|resident| resident.since > set_at) {
            return;
        }
        match node_timer {
            NodeTimer::Protocol(timer) => self.call(node, |protocol, node| protocol.timer(node, timer)),
            NodeTimer::Location(timer) => self.locate(node, |locator, node| locator.timer(node, *timer)),
            NodeTimer::Awareness => _ = self.ring_awareness(node),
            NodeTimer::Carrier => _ = self.ring_carrier(node),
            NodeTimer::Wire(packet) => self.ring_wire(node, *packet),
        }
    }

    #[inline(never)]
    fn step_medium(&mut self, reception: &mut Reception) {
        match self.medium.step(reception) {
            Some(Outcome::Aired { sender, frame: Frame { to, payload: Payload::Routing(message), .. } }) => {
                self.on_aired(sender, to, &message, reception);
            }
            Some(Outcome::Aired { sender, frame: Frame { bytes, payload: Payload::Awareness(stamp), .. } }) => {
                self.on_awareness_aired((sender, bytes), stamp, reception);
            }
            Some(Outcome::Aired { sender, frame: Frame { payload: Payload::Location(message), .. } }) => {
                self.on_location_aired(sender, &message, reception);
            }
            Some(Outcome::Aired { sender, frame: Frame { to: Some(to), payload: Payload::Return(copy), .. } }) => {
                self.on_return_aired((sender, to), &copy, reception);
            }
            Some(Outcome::LinkFailed { sender, frame: Frame { payload: Payload::Return(copy), .. } })
                if self.is_resident[sender.index()] =>
            {
                self.carry(sender, &copy.unhopped());
            }
            Some(Outcome::AckAired { bytes }) if self.now >= self.measured.start => {
                self.ledger.charge(FrameKind::MacAck, bytes, None)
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
        self.book_frame(from, to, message, reception);
        // Before the receivers deal with the frame, which may leave one of them carrying its packet.
        if self.carriers.is_some() {
            self.tell_carriers((from, to), message.packet().filter(|_| message.carries_payload()), reception);
        }
        if to.is_none() && !reception.is_repeated() {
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
        if P::link_margin_db(self.params) > 0.0 {
            self.tell_signals(from, reception);
        }
    }

    #[inline(never)]
    fn tell_signals(&mut self, from: NodeId, reception: &Reception) {
        let strong_dbm = self.scenario.links.settings().sensitivity_dbm + P::link_margin_db(self.params);
        for id in reception.decoded() {
            let is_weak = self.medium.signal_dbm(id).is_some_and(|signal_dbm| signal_dbm < strong_dbm);
            self.enter(id, |protocol, _| protocol.take_signal(from, is_weak));
        }
    }

    #[inline(never)]
    fn book_frame(&mut self, from: NodeId, to: Option<NodeId>, message: &P::Message, reception: &Reception) {
        let (bytes, has_payload) = (message.bytes() + self.medium.framing_bytes(), message.carries_payload());
        let packet = message.packet().map(|packet| self.booked(packet));
        let parcel = self.locating.as_ref().zip(packet).and_then(|(locating, packet)| locating.parcels.get(packet.id));
        let kind = match packet.map(|packet| packet.id) {
            // All that is sent for a parcel is the location service's, even what only arranges its next hop.
            Some(id) if is_parcel(id) => FrameKind::Location(parcel.map_or("location query", Parcel::kind)),
            Some(id) if has_payload => FrameKind::of_payload(id),
            _ => FrameKind::Control(message.kind()),
        };
        let mut is_charged = self.is_charged(parcel.map_or_else(|| message.is_on_demand(), Parcel::is_on_demand));
        if let Some(packet) = packet {
            if !is_parcel(packet.id) {
                is_charged = true;
                self.book_transmission(Transmission { sender: from, to, packet, has_payload }, reception);
                let moment = (self.now, self.medium.positions());
                self.warning_tracker
                    .iter_mut()
                    .for_each(|warning_tracker| warning_tracker.aired(moment, from, (packet.id, bytes), reception));
                if self.warning_tracker.is_some() {
                    self.wire_warning(packet, reception);
                }
            }
            if has_payload {
                self.learn_in_passing(packet.id, to, reception);
            }
        }
        if self.is_resident[from.index()] && is_charged {
            self.ledger.charge(kind, bytes, packet.as_ref());
        }
    }

    fn book_transmission(&mut self, frame: Transmission, reception: &Reception) {
        let moment = (self.now, self.medium.positions());
        self.last_measured_frame = self.now;
        self.ledger.aired(moment.1, frame, reception);
        // A blind retransmission is no step of a journey unless it reaches somebody new.
        if let Some(recorder) =
            self.recorder.as_mut().filter(|_| !reception.is_repeat() || reception.decoded().next().is_some())
        {
            recorder.journey_recorder.aired(moment, frame, reception);
        }
    }

    /// Whether a frame that is for no single packet counts in the bytes on air. Carried packets go on causing searches long after the
    /// measured time.
    fn is_charged(&self, is_on_demand: bool) -> bool {
        self.measured.contains(&self.now) || is_on_demand && self.carriers.is_some() && self.now >= self.measured.start
    }

    #[inline]
    fn catch_up(&mut self, id: NodeId) {
        Self::read_inbox(&mut self.residents[id.index()], &mut self.inboxes, id);
    }

    #[inline]
    fn read_inbox(resident: &mut Option<Resident<P>>, inboxes: &mut Inboxes<P::Message>, id: NodeId) {
        if let Some(resident) = resident {
            for Logged { time, from, message } in inboxes.take(id) {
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
        let context = (self.params, &mut self.protocol_rng, &mut self.actions, &self.decision);
        call(&mut resident.protocol, &mut view(self.scenario, (id, self.now, self.motions[id.index()]), context));
    }
}
