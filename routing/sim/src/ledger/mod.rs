//! Keeps the books during a run, so that every packet is delivered once or lost once, with one cause and one position.

mod trail;

use streetlink_mapdata::{NodeId, Place, Point};
use streetlink_protocols::{DropReason, Packet, PacketId};
use streetlink_radio::{Nanos, Positions, Reception};

use self::trail::{Stage, Trail};
use crate::frame_kind::FrameKind;
use crate::scenario::{SECOND, tick_start_s};
use crate::{Books, Fate, LossCause, PacketRecord, PlannedPacket, Reaches, Scenario};

/// The ids of replies start here, and those of a location service's parcels at twice this. Parcels are not in the books.
pub(crate) const FIRST_REPLY: u32 = 1 << 30;
/// No protocol waits longer for a route or an answer.
const LONGEST_WAIT: Nanos = 30 * SECOND;

struct Entry {
    planned: PlannedPacket,
    trail: Trail,
    delivery: Option<Fate>,
    duplicates: u32,
    bytes_on_air: u64,
    /// Whether the position of its target came from a location service.
    is_located: bool,
    /// For a flood, the cause of loss that any of its copies has met. `Channel` overrides `HopLimit`.
    hindrance: Option<LossCause>,
}

/// A frame that carries a packet or arranges a hop for it.
#[derive(Clone, Copy)]
pub(crate) struct Transmission {
    pub(crate) sender: NodeId,
    /// `None` for a broadcast.
    pub(crate) to: Option<NodeId>,
    /// The copy in the message.
    pub(crate) packet: Packet,
    pub(crate) has_payload: bool,
}

/// Follows the packets of a run. It sees the ground truth, so it can tell causes apart that a node cannot.
pub(crate) struct Ledger<'a> {
    scenario: &'a Scenario<'a>,
    /// The start of the present tick.
    pub(crate) tick: Nanos,
    /// A packet that takes longer is lost.
    pub(crate) deadline: Option<Nanos>,
    /// With each unit's antenna, and a vehicle's power.
    reaches: Reaches,
    follows_floods: bool,
    /// The packets, and the replies.
    entries: [Vec<Entry>; 2],
    /// The request of each reply.
    requests: Vec<usize>,
    /// Bytes and frames on air, by kind of message.
    charged: Vec<(&'static str, [u64; 2])>,
    books: Books,
}

impl<'a> Ledger<'a> {
    pub(crate) fn new(scenario: &'a Scenario<'a>, follows_floods: bool) -> Self {
        let reaches = Reaches::new(scenario.links, scenario.first_unit(), &vec![0.0; scenario.unit_gains_db.len()]);
        let (entries, requests, charged, books) = Default::default();
        Self { scenario, tick: 0, deadline: None, reaches, follows_floods, entries, requests, charged, books }
    }

    /// Gives the packet its id. A reply comes with the id of its request.
    pub(crate) fn open(&mut self, planned: PlannedPacket, position: Point, request: Option<PacketId>) -> PacketId {
        let destination_left = planned.distance_m.is_none();
        let trail = Trail {
            hops: 0,
            holder: planned.source,
            stage: if destination_left { Stage::Lost(LossCause::DestinationLeft) } else { Stage::Waiting },
            node: planned.source,
            position,
            time: self.tick,
            miss: None,
            destination_left,
        };
        self.requests.extend(request.map(|request| request.0 as usize));
        let entries = &mut self.entries[usize::from(request.is_some())];
        entries.push(Entry {
            planned,
            trail,
            delivery: None,
            duplicates: 0,
            bytes_on_air: 0,
            is_located: false,
            hindrance: None,
        });
        PacketId(FIRST_REPLY * u32::from(request.is_some()) + entries.len() as u32 - 1)
    }

    fn entry(&mut self, id: PacketId) -> Option<&mut Entry> {
        self.entries.get_mut((id.0 / FIRST_REPLY) as usize)?.get_mut((id.0 % FIRST_REPLY) as usize)
    }

    pub(crate) fn planned(&mut self, id: PacketId) -> Option<PlannedPacket> {
        Some(self.entry(id)?.planned)
    }

    /// Says whether it is for the first time.
    pub(crate) fn located(&mut self, id: PacketId) -> bool {
        self.entry(id).is_some_and(|entry| !std::mem::replace(&mut entry.is_located, true))
    }

    /// A copy waits for a route or a location.
    pub(crate) fn held(&mut self, positions: &Positions, node: NodeId, packet: &Packet) {
        self.keep(positions, node, packet, Stage::Waiting);
    }

    pub(crate) fn carried(&mut self, positions: &Positions, node: NodeId, packet: &Packet) {
        self.keep(positions, node, packet, Stage::Carried);
    }

    /// A copy that a node keeps takes the place of one that nobody holds or that is farther from the destination, however
    /// many hops that has made.
    fn keep(&mut self, positions: &Positions, node: NodeId, packet: &Packet, stage: Stage) {
        let is_replaced = |trail: &Trail| {
            let is_ahead = |own: Place| packet.progress_m(trail.position, own.position) > 0.0;
            trail.is_lost() || trail.stage == Stage::Relieved || positions.place(node).is_some_and(is_ahead)
        };
        if let Some(Entry { trail, .. }) = self.entry(packet.id).filter(|entry| is_replaced(&entry.trail)) {
            (trail.hops, trail.holder) = (packet.hops, node);
        }
        self.advance(positions, node, packet, stage);
    }

    /// `packet` is the copy in a message, which the queue has taken or refused.
    pub(crate) fn queued(&mut self, positions: &Positions, node: NodeId, packet: &Packet, was_refused: bool) {
        let stage = if was_refused { Stage::Lost(LossCause::Queue) } else { Stage::Queued };
        self.advance(positions, node, &packet.unhopped(), stage);
    }

    /// A node has left a packet to another. That may have taken its copy out of the queue.
    pub(crate) fn stood_down(&mut self, node: NodeId, id: PacketId) {
        let is_its_own = |trail: &&mut Trail| [trail.node, trail.holder].contains(&node) && !trail.is_lost();
        if let Some(trail) = self.entry(id).map(|entry| &mut entry.trail).filter(is_its_own) {
            trail.stage = Stage::Relieved;
        }
    }

    pub(crate) fn aired(&mut self, positions: &Positions, frame: Transmission, reception: &Reception) {
        let Transmission { sender, to, packet, has_payload } = frame;
        let follows_floods = self.follows_floods;
        let Some(entry) = self.entry(packet.id) else { return };
        if follows_floods && reception.missed().next().is_some() {
            entry.hindrance = Some(LossCause::Channel);
        }
        let has_heard = |wanted: NodeId| reception.decoded_ever().any(|node| node == wanted);
        let stage = match to {
            // It was relieved while its frame was on the air.
            None if entry.trail.stage == Stage::Relieved => Stage::Relieved,
            None => Stage::Offered,
            // A retry does not reach its addressee twice.
            Some(to) if entry.trail.stage == Stage::HandedTo(to) || has_heard(to) => Stage::HandedTo(to),
            Some(to) => Stage::SentTo(to),
        };
        let Some(trail) = self.advance(positions, sender, &packet.unhopped(), stage) else { return };
        let is_answer = !has_payload && sender != trail.holder;
        let has_progress =
            |node| positions.place(node).is_some_and(|place| packet.progress_m(trail.position, place.position) > 0.0);
        let mattered =
            |node: NodeId| is_answer && node == trail.holder || to.map_or_else(|| has_progress(node), |to| node == to);
        if reception.missed().any(mattered) {
            trail.miss = Some(LossCause::Channel);
        } else if is_answer && !has_heard(trail.holder) && !reception.is_repeated() {
            // The two are linked no longer.
            trail.miss = trail.miss.or(Some(LossCause::StaleNeighbour));
        }
    }

    pub(crate) fn dropped(&mut self, positions: &Positions, node: NodeId, packet: &Packet, reason: DropReason) {
        let was_stale =
            matches!(reason, DropReason::NoCloserNeighbour) && self.has_link_with_progress(positions, node, packet);
        let Some(entry) = self.entry(packet.id) else { return };
        entry.hindrance = entry.hindrance.or((reason == DropReason::HopLimit).then_some(LossCause::HopLimit));
        let (is_located, stage) = (entry.is_located, entry.trail.stage);
        let Some(trail) = self.advance(positions, node, packet, stage) else { return };
        let cause = trail.cause_of_drop(reason, was_stale);
        if let DropReason::RepairFailed(stuck) = reason {
            trail.position = stuck;
        }
        // It has come nearer to where the destination was said to be than the destination itself is.
        let is_outdated = |place: Place| packet.progress_m(place.position, trail.position) > 0.0;
        let is_misled = is_located
            && (cause == LossCause::LocalMaximum || matches!(reason, DropReason::RepairFailed(_)))
            && positions.place(packet.destination).is_some_and(is_outdated);
        trail.stage = Stage::Lost(if is_misled { LossCause::NoRoute } else { cause });
    }

    /// When a packet's time is up, if there is a deadline.
    pub(crate) fn deadline_of(&mut self, id: PacketId) -> Option<Nanos> {
        Some(self.deadline? + self.entry(id)?.planned.time)
    }

    /// Says whether it is the first copy.
    pub(crate) fn delivered(&mut self, packet: &Packet, now: Nanos) -> bool {
        let Some(entry) = self.entry(packet.id) else { return false };
        let is_first = entry.delivery.is_none();
        entry.duplicates += u32::from(!is_first);
        entry.delivery.get_or_insert(Fate::Delivered { delay_ns: now - entry.planned.time, hops: packet.hops });
        is_first
    }

    pub(crate) fn charge(&mut self, kind: FrameKind, bytes: u32, packet: Option<&Packet>) {
        debug_assert_eq!(FrameKind::named(kind.name()), kind, "a message has the name of another kind");
        if let Some(entry) = packet.and_then(|packet| self.entry(packet.id)) {
            entry.bytes_on_air += u64::from(bytes);
        }
        let kind = kind.name();
        // By address, which is far quicker than by text. Two addresses of one text are joined at the end.
        match self.charged.iter_mut().find(|(other, _)| std::ptr::eq(*other, kind)) {
            Some((_, [total, frames])) => (*total, *frames) = (*total + u64::from(bytes), *frames + 1),
            None => self.charged.push((kind, [bytes.into(), 1])),
        }
    }

    /// A node has chosen a neighbour that it `expects` at a position.
    pub(crate) fn chose(&mut self, positions: &Positions, node: NodeId, neighbour: NodeId, expects: Point) {
        let (tally, ends) = (&mut self.books.next_hops, positions.place(node).zip(positions.place(neighbour)));
        tally.chosen += 1;
        let is_linked = |(own, other)| {
            self.reaches.are_linked((&self.scenario.links.seen_from(own), Some(node)), (other, neighbour))
        };
        tally.out_of_reach += u64::from(!ends.is_some_and(is_linked));
        if let Some((_, other)) = ends {
            (tally.measured, tally.error_m) = (tally.measured + 1, tally.error_m + other.position.distance(expects));
        }
    }

    pub(crate) fn judged_junction(&mut self, position: Point, belief: bool) {
        let truth = self.scenario.links.map().graph.is_at_crossing(position);
        self.books.junction_judgements[usize::from(truth)][usize::from(belief)] += 1;
    }

    /// Whether every packet has been delivered or given up. With a deadline, some other copy may be carried until that.
    pub(crate) fn is_settled(&self) -> bool {
        let is_over = |entry: &Entry| match self.deadline {
            Some(deadline) => entry.planned.time + deadline + SECOND < self.tick,
            None => entry.trail.is_lost(),
        };
        self.entries.iter().flatten().rev().all(|entry| entry.delivery.is_some() || is_over(entry))
    }

    pub(crate) fn replies(&mut self) -> impl Iterator<Item = &mut PlannedPacket> {
        self.entries[1].iter_mut().map(|entry| &mut entry.planned)
    }

    pub(crate) fn close(mut self) -> Books {
        for (kind, [bytes, frames]) in self.charged {
            *self.books.bytes_on_air.entry(kind).or_default() += bytes;
            *self.books.frames_on_air.entry(kind).or_default() += frames;
        }
        let record = |Entry { planned, trail, delivery, duplicates, bytes_on_air, hindrance, .. }| {
            let due = self.deadline.map_or(Nanos::MAX, |deadline| planned.time + deadline);
            let until = self.tick.min(trail.time + LONGEST_WAIT).min(due).max(trail.time);
            let [from_s, to_s] = [trail.time, until].map(tick_start_s);
            let has_left = |node: NodeId| !self.scenario.nodes[node.index()].exists_throughout(from_s, to_s);
            let cause = if !planned.reachable && planned.distance_m.is_some() {
                LossCause::NoPath
            } else if trail.destination_left {
                LossCause::DestinationLeft
            } else if self.follows_floods && matches!(trail.stage, Stage::Offered | Stage::Relieved) {
                hindrance.unwrap_or_else(|| trail.cause(|_| false, false))
            } else {
                trail.cause(has_left, due < self.tick)
            };
            PacketRecord {
                planned,
                fate: delivery.unwrap_or(Fate::Lost { cause, position: trail.position }),
                duplicates,
                bytes_on_air,
            }
        };
        let [packets, replies] = self.entries.map(|entries| entries.into_iter().map(record));
        Books { packets: packets.collect(), replies: self.requests.into_iter().zip(replies).collect(), ..self.books }
    }

    /// Moves the trail to a copy that `node` holds, unless another copy has come farther.
    fn advance(&mut self, positions: &Positions, node: NodeId, held: &Packet, stage: Stage) -> Option<&mut Trail> {
        let position = positions.place(node)?.position;
        let (follows_floods, is_carried, time) = (self.follows_floods, self.deadline.is_some(), self.tick);
        let is_ahead = |trail: &&mut Trail| {
            if follows_floods {
                trail.holder == node || held.progress_m(trail.position, position) > 0.0
            } else {
                // Where two carried copies meet, the one that goes on may have the fewer hops.
                trail.hops <= held.hops || is_carried && (trail.node == node || trail.stage == Stage::Relieved)
            }
        };
        let trail = Some(&mut self.entry(held.id)?.trail).filter(is_ahead)?;
        if trail.hops != held.hops || follows_floods {
            (trail.hops, trail.holder, trail.miss) = (held.hops, node, None);
        }
        let destination_left = positions.place(held.destination).is_none();
        *trail = Trail { stage, node, position, time, destination_left, ..*trail };
        Some(trail)
    }

    fn has_link_with_progress(&self, positions: &Positions, node: NodeId, packet: &Packet) -> bool {
        positions.place(node).is_some_and(|own| {
            let viewpoint = self.scenario.links.seen_from(own);
            self.reaches.near(positions, (own.position, Some(node))).any(|other| {
                let with_progress =
                    positions.place(other).filter(|to| packet.progress_m(own.position, to.position) > 0.0);
                with_progress.is_some_and(|to| self.reaches.are_linked((&viewpoint, Some(node)), (to, other)))
            })
        })
    }
}
