//! Keeps the books during a run, so that every packet is delivered once or lost once, with one cause and one position.

use streetlink_mapdata::{NodeId, Place, Point};
use streetlink_protocols::{DropReason, Message, Packet, PacketId};
use streetlink_radio::{Links, Nanos, Positions, Reception};

use crate::frame_kind::FrameKind;
use crate::{Books, Fate, LossCause, PacketRecord, PlannedPacket, Reaches, Scenario};

/// The ids of replies start here, and those of a location service's parcels at twice this. Parcels are not in the books.
pub(crate) const FIRST_REPLY: u32 = 1 << 30;

/// The copy of a packet that has come the most hops, or of a flood the nearest to the destination. If the packet
/// is lost, it is lost with this copy.
#[derive(Clone, Copy)]
struct Trail {
    hops: u32,
    holder: NodeId,
    /// What to book if nothing more is heard of it.
    cause: LossCause,
    position: Point,
    is_dropped: bool,
    /// Whether a frame of this hop was missed by a linked node that mattered, or an answer by the holder.
    was_missed: bool,
    destination_left: bool,
}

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

/// Follows the packets of a run. It sees the ground truth, so it can tell causes apart that a node cannot.
pub(crate) struct Ledger<'a> {
    links: &'a Links,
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
    pub(crate) fn new(scenario: &Scenario<'a>, follows_floods: bool) -> Self {
        let reaches = Reaches::new(scenario.links, scenario.first_unit(), &vec![0.0; scenario.unit_gains_db.len()]);
        let (entries, requests, charged, books) = Default::default();
        Self { links: scenario.links, reaches, follows_floods, entries, requests, charged, books }
    }

    /// Gives the packet its id. A reply comes with the id of its request.
    pub(crate) fn open(&mut self, planned: PlannedPacket, position: Point, request: Option<PacketId>) -> PacketId {
        let destination_left = planned.distance_m.is_none();
        let trail = Trail {
            hops: 0,
            holder: planned.source,
            cause: LossCause::NoRoute,
            position,
            is_dropped: destination_left,
            was_missed: false,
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

    pub(crate) fn located(&mut self, id: PacketId) {
        self.entry(id).into_iter().for_each(|entry| entry.is_located = true);
    }

    /// A copy that waits for a route takes the place of one that has been given up or is farther from the destination,
    /// however many hops that has made.
    pub(crate) fn held(&mut self, positions: &Positions, node: NodeId, packet: &Packet) {
        let is_ahead = |trail: &Trail| {
            positions.place(node).is_some_and(|own| packet.progress_m(trail.position, own.position) > 0.0)
        };
        if let Some(Entry { trail, .. }) =
            self.entry(packet.id).filter(|entry| entry.trail.is_dropped || is_ahead(&entry.trail))
        {
            (trail.hops, trail.holder) = (packet.hops, node);
        }
        self.advance(positions, node, packet, LossCause::NoRoute, false);
    }

    /// `packet` is the copy in a message, which the queue has taken or refused.
    pub(crate) fn queued(&mut self, positions: &Positions, node: NodeId, packet: &Packet, was_refused: bool) {
        self.advance(positions, node, &packet.unhopped(), LossCause::Queue, was_refused);
    }

    /// A flood's copy has left the queue unsent, since others have sent theirs.
    pub(crate) fn suppressed(&mut self, positions: &Positions, node: NodeId, packet: &Packet) {
        self.advance(positions, node, &packet.unhopped(), LossCause::Channel, false);
    }

    pub(crate) fn aired(
        &mut self,
        positions: &Positions,
        sender: NodeId,
        to: Option<NodeId>,
        message: &impl Message,
        reception: &Reception,
    ) {
        let Some(packet) = message.packet() else { return };
        if self.follows_floods && reception.missed().next().is_some() {
            self.entry(packet.id).into_iter().for_each(|entry| entry.hindrance = Some(LossCause::Channel));
        }
        let is_answer = !message.carries_payload();
        let Some(trail) = self.advance(positions, sender, &packet.unhopped(), LossCause::Channel, false) else {
            return;
        };
        let has_progress =
            |node| positions.place(node).is_some_and(|place| packet.progress_m(trail.position, place.position) > 0.0);
        let mattered = |node: NodeId| to.map_or_else(|| has_progress(node), |to| node == to);
        let is_unheard_answer =
            is_answer && sender != trail.holder && reception.decoded().all(|node| node != trail.holder);
        trail.was_missed |= is_unheard_answer || reception.missed().any(mattered);
    }

    pub(crate) fn dropped(&mut self, positions: &Positions, node: NodeId, packet: &Packet, reason: DropReason) {
        let was_stale =
            matches!(reason, DropReason::NoCloserNeighbour) && self.has_link_with_progress(positions, node, packet);
        let Some(entry) = self.entry(packet.id) else { return };
        entry.hindrance = entry.hindrance.or((reason == DropReason::HopLimit).then_some(LossCause::HopLimit));
        let is_located = entry.is_located;
        let Some(trail) = self.advance(positions, node, packet, LossCause::NoRoute, true) else { return };
        trail.cause = match reason {
            DropReason::HopLimit => LossCause::HopLimit,
            DropReason::NoRoute | DropReason::NoLocation => LossCause::NoRoute,
            DropReason::BufferFull => LossCause::Queue,
            _ if trail.was_missed => LossCause::Channel,
            DropReason::LinkFailed => LossCause::StaleNeighbour,
            DropReason::NoCloserNeighbour if was_stale => LossCause::StaleNeighbour,
            DropReason::NoCloserNeighbour
            | DropReason::NoAnswer
            | DropReason::RouteBroken
            | DropReason::RepairFailed(_) => LossCause::LocalMaximum,
        };
        if let DropReason::RepairFailed(stuck) = reason {
            trail.position = stuck;
        }
        // It has come nearer to where the destination was said to be than the destination itself is.
        let is_outdated = |place: Place| packet.progress_m(place.position, trail.position) > 0.0;
        if is_located
            && trail.cause == LossCause::LocalMaximum
            && positions.place(packet.destination).is_some_and(is_outdated)
        {
            trail.cause = LossCause::NoRoute;
        }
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
        let is_linked =
            |(own, other)| self.reaches.are_linked((&self.links.seen_from(own), Some(node)), (other, neighbour));
        tally.out_of_reach += u64::from(!ends.is_some_and(is_linked));
        if let Some((_, other)) = ends {
            (tally.measured, tally.error_m) = (tally.measured + 1, tally.error_m + other.position.distance(expects));
        }
    }

    pub(crate) fn judged_junction(&mut self, position: Point, belief: bool) {
        let truth = self.links.map().graph.is_at_crossing(position);
        self.books.junction_judgements[usize::from(truth)][usize::from(belief)] += 1;
    }

    /// Whether every packet has been delivered or given up.
    pub(crate) fn is_settled(&self) -> bool {
        self.entries.iter().flatten().rev().all(|entry| entry.delivery.is_some() || entry.trail.is_dropped)
    }

    pub(crate) fn close(mut self) -> Books {
        for (kind, [bytes, frames]) in self.charged {
            *self.books.bytes_on_air.entry(kind).or_default() += bytes;
            *self.books.frames_on_air.entry(kind).or_default() += frames;
        }
        let record = |Entry { planned, trail, delivery, duplicates, bytes_on_air, hindrance, .. }| {
            let cause = if !planned.reachable && planned.distance_m.is_some() {
                LossCause::NoPath
            } else if trail.destination_left {
                LossCause::DestinationLeft
            } else if self.follows_floods && trail.cause == LossCause::Channel {
                hindrance.unwrap_or(LossCause::LocalMaximum)
            } else {
                trail.cause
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
    fn advance(
        &mut self,
        positions: &Positions,
        node: NodeId,
        held: &Packet,
        cause: LossCause,
        is_dropped: bool,
    ) -> Option<&mut Trail> {
        let position = positions.place(node)?.position;
        let follows_floods = self.follows_floods;
        let is_ahead = |trail: &&mut Trail| {
            if follows_floods {
                trail.holder == node || held.progress_m(trail.position, position) > 0.0
            } else {
                trail.hops <= held.hops
            }
        };
        let trail = Some(&mut self.entry(held.id)?.trail).filter(is_ahead)?;
        if trail.hops < held.hops || follows_floods {
            (trail.hops, trail.holder, trail.was_missed) = (held.hops, node, false);
        }
        *trail = Trail {
            cause,
            position,
            is_dropped,
            destination_left: positions.place(held.destination).is_none(),
            ..*trail
        };
        Some(trail)
    }

    fn has_link_with_progress(&self, positions: &Positions, node: NodeId, packet: &Packet) -> bool {
        positions.place(node).is_some_and(|own| {
            let viewpoint = self.links.seen_from(own);
            self.reaches.near(positions, (own.position, Some(node))).any(|other| {
                let with_progress =
                    positions.place(other).filter(|to| packet.progress_m(own.position, to.position) > 0.0);
                with_progress.is_some_and(|to| self.reaches.are_linked((&viewpoint, Some(node)), (to, other)))
            })
        })
    }
}
