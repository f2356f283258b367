//! What runs on a node above its routing protocol: the application that sends and answers, and the location service.

use std::collections::hash_map::Entry;
use std::time::Duration;

use rand_xoshiro::Xoshiro256PlusPlus;
use rustc_hash::FxHashMap;
use streetlink_mapdata::{NodeId, Point};
use streetlink_protocols::location::{self, Errand, Fix, Locator, Parcel, Service, Setup};
use streetlink_protocols::{Action, Heard, Message, Node, Packet, PacketId, Protocol, wire};
use streetlink_radio::{Frame, Nanos, Reception};

use super::aliases::Aliases;
use super::{Engine, NodeTimer, Payload, view};
use crate::frame_kind::FrameKind;
use crate::ledger::FIRST_REPLY;
use crate::reachability::Reachability;
use crate::scenario::TICK;
use crate::{LocationTally, PlannedPacket, Stream};

const FIRST_PARCEL: u32 = 2 * FIRST_REPLY;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Services {
    /// For the protocols that use positions.
    pub location: Service,
    /// Whether a destination answers each packet with one of the same size.
    pub replies: bool,
}

/// What one part of a node passes to another, once the call that gave rise to it is over.
pub(super) enum Handoff {
    Route(Packet),
    /// A leg of a packet that may take the backhaul.
    Leg(Packet),
    Parcel(PacketId),
    Delivered(PacketId),
}

pub(super) struct Locating {
    setup: Setup,
    pub(super) locators: Vec<Option<Box<Locator>>>,
    rng: Xoshiro256PlusPlus,
    pub(super) parcels: Aliases<Parcel>,
    /// What each packet's header says of its source.
    sources: FxHashMap<PacketId, Fix>,
    pub(super) tally: LocationTally,
}

pub(super) fn is_parcel(id: PacketId) -> bool {
    id.0 >= FIRST_PARCEL
}

impl Locating {
    pub(super) fn remove(&mut self, node: NodeId) {
        self.locators[node.index()] = None;
    }
}

impl<P: Protocol> Engine<'_, P> {
    #[inline(never)]
    pub(super) fn with_services(self, Services { location, replies }: Services) -> Self {
        let scenario = self.scenario;
        let locating = (P::USES_POSITIONS && location != Service::Omniscient).then(|| Locating {
            setup: Setup::new(location, scenario.links.map(), scenario.bounds(), scenario.links.range_m()),
            locators: scenario.nodes.iter().map(|_| None).collect(),
            rng: Stream::Location.rng(scenario.seed),
            parcels: Aliases::new(FIRST_PARCEL),
            sources: FxHashMap::default(),
            tally: LocationTally::default(),
        });
        Self { locating, replies: replies.then(|| Reachability::new(scenario)), ..self }
    }

    fn position(&self, node: NodeId) -> Option<Point> {
        self.medium.positions().place(node).map(|place| place.position)
    }

    /// Has the application send a packet, or the reply to a request.
    pub(super) fn originate(&mut self, planned: &PlannedPacket, request: Option<PacketId>) {
        let PlannedPacket { source, destination, bytes, .. } = *planned;
        let (origin, target) = (self.position(source).unwrap_or_default(), self.position(destination));
        let id = self.ledger.open(*planned, origin, request);
        self.recorder.iter_mut().for_each(|recorder| recorder.journey_recorder.open(id.0, origin, target));
        let Some(target) = target.or(self.warning_tracker.as_ref().map(|_| origin)) else { return };
        let packet = Packet::new(id, destination, Point::ZERO, bytes + self.carrying_bytes());
        match self.locating.as_mut().filter(|_| destination < self.first_unit) {
            Some(locating) => {
                locating.tally.asked_reachable += u64::from(planned.reachable && request.is_none());
                self.find_and_route(source, packet);
            }
            None => self.route(source, Packet { target, ..packet }),
        }
    }

    /// Gives a packet the present position of its destination, and then to the protocol.
    pub(super) fn find_and_route(&mut self, node: NodeId, packet: Packet) {
        // Everyone knows where the roadside units stand.
        if self.locating.is_some() && packet.destination < self.first_unit {
            self.locate(node, |locator, node| locator.originate(node, packet));
        } else {
            self.route(node, Packet { target: self.position(packet.destination).unwrap_or(packet.target), ..packet });
        }
    }

    fn route(&mut self, source: NodeId, mut packet: Packet) {
        let id = self.booked_id(packet.id);
        if let Some(locating) = self.locating.as_mut().filter(|_| !is_parcel(id))
            && let Entry::Vacant(unsent) = locating.sources.entry(id)
        {
            let time = Duration::from_nanos(self.now - self.now % TICK);
            unsent.insert(Fix { node: source, position: self.motions[source.index()][0], time });
            packet.bytes += wire::POSITION + wire::TIMESTAMP;
        }
        if self.backhaul.is_some()
            && packet.destination < self.first_unit
            && !is_parcel(id)
            && self.warning_tracker.is_none()
        {
            return self.choose_way(source, packet);
        }
        self.call(source, |protocol, node| protocol.originate(node, packet));
    }

    /// Whether a packet has set off from its source, and so has a target, however old.
    fn has_set_off(&self, packet: &Packet) -> bool {
        self.locating.as_ref().is_some_and(|locating| locating.sources.contains_key(&self.booked_id(packet.id)))
    }

    #[inline(never)]
    pub(super) fn hand_off(&mut self) {
        while let Some((id, handoff)) = self.handoffs.pop_front() {
            match handoff {
                Handoff::Route(packet) => self.route(id, packet),
                Handoff::Leg(packet) => self.call(id, |protocol, node| protocol.originate(node, packet)),
                Handoff::Parcel(packet) => {
                    if let Some(parcel) =
                        self.locating.as_ref().and_then(|locating| locating.parcels.get(packet)).cloned()
                    {
                        self.locate(id, |locator, node| locator.take_parcel(node, parcel));
                    }
                }
                Handoff::Delivered(packet) => {
                    if let Some(&fix) = self.locating.as_ref().and_then(|locating| locating.sources.get(&packet)) {
                        self.locate(id, |locator, node| locator.learn(node, fix));
                    }
                    self.reply(id, packet);
                }
            }
        }
    }

    fn reply(&mut self, source: NodeId, request: PacketId) -> Option<()> {
        let reachability = self.replies.as_mut().filter(|_| request.0 < FIRST_REPLY)?;
        let PlannedPacket { source: destination, bytes, .. } = self.ledger.planned(request)?;
        let reachable = reachability.connects(source, destination, self.now);
        let distance_m = self.position(source).zip(self.position(destination)).map(|(from, to)| from.distance(to));
        self.originate(
            &PlannedPacket { time: self.now, source, destination, bytes, distance_m, reachable },
            Some(request),
        );
        Some(())
    }

    /// Calls a node's locator, if there is a service and the node exists, and carries out what it asks for.
    pub(super) fn locate(&mut self, id: NodeId, call: impl FnOnce(&mut Locator, &mut Node<'_, Locator>)) {
        let Some(locating) = self.locating.as_mut().filter(|_| self.is_resident[id.index()]) else { return };
        let mut actions = Vec::new();
        let context = (&locating.setup, &mut locating.rng, &mut actions, &self.decision);
        call(
            locating.locators[id.index()].get_or_insert_default(),
            &mut view(self.scenario, (id, self.now, self.motions[id.index()]), context),
        );
        actions.into_iter().for_each(|action| self.act_for_locator(id, action));
    }

    fn act_for_locator(&mut self, node: NodeId, action: Action<location::Message, location::Timer>) {
        match action {
            Action::Send { to, message } => {
                let frame = Frame { to, bytes: message.bytes(), payload: Payload::Location(Box::new(message)) };
                _ = self.medium.send(node, frame, self.now);
            }
            Action::Withdraw(tag) => {
                self.medium.withdraw(
                    node,
                    &|frame| matches!(&frame.payload, Payload::Location(message) if message.tag() == Some(tag)),
                    self.now,
                );
            }
            Action::SetTimer(delay, timer) => {
                self.timers
                    .set(self.now + delay.as_nanos() as Nanos, (node, self.now, NodeTimer::Location(Box::new(timer))));
            }
            Action::Hold(packet) => self.hold(node, &packet),
            // The lookup for an offer has failed, so it heads for where the destination was last known to be.
            Action::Drop(packet, _) if self.has_set_off(&packet) => {
                self.handoffs.push_back((node, Handoff::Route(packet)))
            }
            Action::Drop(packet, reason) => self.drop_packet(node, &packet, reason),
            Action::Errand(errand) => _ = self.run_errand(node, *errand),
            _ => {}
        }
    }

    fn run_errand(&mut self, node: NodeId, errand: Errand) -> Option<()> {
        let booked = if let Errand::Route(packet) = &errand { Some(self.booked_id(packet.id)) } else { None };
        let (locating, positions) = (self.locating.as_mut()?, self.medium.positions());
        match errand {
            Errand::Route(packet) => {
                let id = booked?;
                if self.ledger.located(id) && id.0 < FIRST_REPLY {
                    locating.tally.located_reachable += u64::from(self.ledger.planned(id)?.reachable);
                    locating.tally.errors_m.extend(
                        positions.place(packet.destination).map(|place| place.position.distance(packet.target)),
                    );
                }
                self.handoffs.push_back((node, Handoff::Route(packet)));
            }
            Errand::Post { destination, target, square_m, parcel } => {
                let (bytes, is_expendable) = (parcel.bytes(), parcel.is_expendable());
                let packet = Packet {
                    square_m,
                    is_expendable,
                    ..Packet::new(locating.parcels.add(self.now, parcel), destination, target, bytes)
                };
                self.handoffs.push_back((node, Handoff::Route(packet)));
            }
            Errand::LookupStarted => locating.tally.lookups += 1,
            Errand::LookupAnswered { started } => {
                locating.tally.delays_ms.push((self.now - started.as_nanos() as Nanos) as f64 / 1e6)
            }
        }
        Some(())
    }

    #[inline(never)]
    pub(super) fn on_location_aired(&mut self, from: NodeId, message: &location::Message, reception: &Reception) {
        if self.is_resident[from.index()] && self.is_charged(message.is_on_demand()) {
            self.ledger.charge(
                FrameKind::Location(message.kind()),
                message.bytes() + self.medium.framing_bytes(),
                None,
            );
        }
        for id in reception.decoded() {
            if let Some(position) = message.beacon() {
                self.enter(id, |protocol, node| protocol.take_beacon(node, from, position));
            }
            self.locate(id, |locator, node| locator.receive(node, Heard { from, to: None, message }));
        }
    }

    /// Lets those that take a packet on learn the position that it carries.
    pub(super) fn learn_in_passing(
        &mut self,
        packet: PacketId,
        to: Option<NodeId>,
        reception: &Reception,
    ) -> Option<()> {
        let locating = self.locating.as_ref().filter(|locating| locating.setup.learns_in_passing())?;
        let fix = locating.sources.get(&packet).copied().or_else(|| locating.parcels.get(packet)?.fix())?;
        for id in reception.decoded().filter(|&id| to.is_none_or(|to| to == id)) {
            self.locate(id, |locator, node| locator.learn_in_passing(node, fix));
        }
        Some(())
    }
}
