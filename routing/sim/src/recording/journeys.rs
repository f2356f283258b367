//! Some of a run's packets, step by step.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use streetlink_mapdata::{NodeId, Point};
use streetlink_protocols::{Decision, DropReason, Packet};
use streetlink_radio::{Nanos, Positions, Reception};

use crate::ledger::Transmission;
use crate::scenario::SECOND;
use crate::{Fate, PacketRecord, PlannedPacket};

/// These two bound a recording to about 50 MB, of which a usual one takes a twentieth.
const MOST_JOURNEYS: usize = 2000;
const MOST_STEPS: usize = 250;
/// Who heard a frame is forgotten once this many later ones have carried the packet.
const REMEMBERED_FRAMES: usize = 16;
/// A flood is kept whole for this long, since any of its copies may be the one that arrives.
const FLOOD_NS: Nanos = 2 * SECOND;

#[derive(Clone, Debug, PartialEq)]
pub struct Journey {
    /// Its place among all the packets of the run.
    pub number: u32,
    pub record: PacketRecord,
    pub origin: Point,
    /// Where the destination was at sending, if it existed.
    pub target: Option<Point>,
    /// In order of time, of every copy.
    pub steps: Vec<Step>,
    /// Whether it had more steps than are kept.
    pub is_cut: bool,
    /// Whether every node repeats it, so that the copy that matters is not the one with the most hops.
    pub is_flood: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Step {
    /// Since the packet was sent.
    pub after_ns: Nanos,
    pub node: NodeId,
    pub position: Point,
    /// Of the copy that the node holds.
    pub hops: u32,
    /// The step that brought that copy here. `None` at the source.
    pub cause: Option<usize>,
    pub event: Event,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event {
    /// A frame, with its repeats by the MAC.
    Sent {
        decision: Decision,
        /// False for a frame that only arranges the hop.
        has_payload: bool,
        /// `None` for a broadcast. The position is `None` if the addressee no longer exists.
        to: Option<(NodeId, Option<Point>)>,
        tries: u32,
        /// By the addressee, or for a broadcast by anyone.
        was_heard: bool,
    },
    /// It waits for a route or a location.
    Held(Decision),
    Delivered,
    Dropped(DropReason),
    QueueFull,
    /// It cannot go on, and its node carries it from here. The offers of it that lead nowhere are left out.
    Carried,
}

impl Journey {
    /// The steps that led to the first delivery, or else to the last step of the copy that came farthest.
    pub fn main_line(&self) -> Vec<usize> {
        let lost_at = if let Fate::Lost { position, .. } = self.record.fate { Some(position) } else { None };
        line_to_the_end(&self.steps, lost_at.filter(|_| self.is_flood))
    }

    /// The next step of the node that has begun to carry the packet at a step.
    pub fn after_carrying(&self, carried: usize) -> Option<usize> {
        let node = self.steps.get(carried)?.node;
        (carried + 1..self.steps.len()).find(|&index| self.steps[index].node == node)
    }

    /// For each node that went on with the copy in a frame, its first step with it.
    pub fn takers(&self, frame: usize) -> impl Iterator<Item = usize> {
        let follows = move |index: &usize| self.steps[*index].cause == Some(frame);
        let is_first = move |index: &usize| {
            (frame..*index).filter(follows).all(|earlier| self.steps[earlier].node != self.steps[*index].node)
        };
        (frame..self.steps.len()).filter(follows).filter(is_first)
    }
}

/// Without a delivery, it ends at the step that is nearest to `goal`, or without that at the one with the most hops.
fn line_to_the_end(steps: &[Step], goal: Option<Point>) -> Vec<usize> {
    let rank = |step: &Step| goal.map_or(f64::from(step.hops), |goal| -step.position.distance(goal));
    let delivery = steps.iter().position(|step| step.event == Event::Delivered);
    let end =
        delivery.or_else(|| (0..steps.len()).max_by(|&one, &other| rank(&steps[one]).total_cmp(&rank(&steps[other]))));
    let mut line: Vec<usize> = std::iter::successors(end, |&index| steps[index].cause).collect();
    line.reverse();
    line
}

#[derive(Default)]
struct JourneyLog {
    sent: Nanos,
    ends: (Point, Option<Point>),
    steps: Vec<Step>,
    is_cut: bool,
    /// What each node decided for the frame that it has in its queue.
    decisions: Vec<(NodeId, Decision)>,
    /// The latest frames with the payload: the step, and the nodes that got the copy.
    frames: VecDeque<(usize, Vec<NodeId>)>,
    /// In place of those while a flood is kept whole: the step that first brought it to each node.
    flood: Option<FxHashMap<NodeId, usize>>,
}

/// Follows every `stride`th packet of the recorded time.
pub(crate) struct JourneyRecorder {
    stride: usize,
    logs: Vec<JourneyLog>,
    is_flood: bool,
    /// The logs before this index have been through `trim_flood`.
    first_whole: usize,
}

impl JourneyRecorder {
    pub(crate) fn new(packets: &[PlannedPacket], until: Nanos, is_flood: bool) -> Self {
        let recorded = packets.partition_point(|packet| packet.time < until);
        // An odd stride does not skip every other flow where flows take turns.
        let stride = recorded.div_ceil(MOST_JOURNEYS) | 1;
        let log = |packet: &PlannedPacket| JourneyLog {
            sent: packet.time,
            flood: is_flood.then(Default::default),
            ..JourneyLog::default()
        };
        Self { stride, logs: packets[..recorded].iter().step_by(stride).map(log).collect(), is_flood, first_whole: 0 }
    }

    pub(crate) fn open(&mut self, number: u32, origin: Point, target: Option<Point>) {
        let Some(log) = self.log(number) else { return };
        log.ends = (origin, target);
        let now = log.sent;
        while let Some(log) = self.logs.get_mut(self.first_whole).filter(|log| log.sent + FLOOD_NS < now) {
            log.trim_flood();
            self.first_whole += 1;
        }
    }

    pub(crate) fn queued(&mut self, node: NodeId, packet: &Packet, decision: Option<Decision>) {
        if let Some(log) = self.log(packet.id.0) {
            log.decisions.retain(|(other, _)| *other != node);
            log.decisions.extend(decision.map(|decision| (node, decision)));
        }
    }

    /// A frame that no decision explains, such as a contender's answer, is no step.
    pub(crate) fn aired(
        &mut self,
        (now, positions): (Nanos, &Positions),
        Transmission { sender, to, packet, has_payload }: Transmission,
        reception: &Reception,
    ) -> Option<()> {
        let log = self.log(packet.id.0)?;
        let decided = log.decisions.iter().find(|(node, _)| *node == sender).map(|(_, decision)| *decision);
        let decision = decided.or(has_payload.then_some(Decision::UNEXPLAINED))?;
        let hearers: Vec<NodeId> = reception.decoded().filter(|node| to.is_none_or(|to| to == *node)).collect();
        let was_heard = !hearers.is_empty();

        let held = packet.unhopped();
        if log.flood.is_some() {
            log.decisions.retain(|(node, _)| *node != sender);
            let index = log.add(
                (now, positions),
                sender,
                &held,
                Event::Sent { decision, has_payload, to: None, tries: 1, was_heard },
            )?;
            let flood = log.flood.as_mut()?;
            hearers.into_iter().for_each(|node| _ = flood.entry(node).or_insert(index));
            return Some(());
        }
        let latest = log.steps.iter().rposition(|step| step.node == sender);
        let index = match latest.map(|index| (index, &mut log.steps[index])) {
            Some((
                index,
                Step { hops, event: Event::Sent { to: Some((addressee, _)), tries, was_heard: heard, .. }, .. },
            )) if to == Some(*addressee) && *hops == held.hops => {
                (*tries, *heard) = (*tries + 1, *heard || was_heard);
                index
            }
            _ => {
                let to = to.map(|to| (to, positions.place(to).map(|place| place.position)));
                log.add(
                    (now, positions),
                    sender,
                    &held,
                    Event::Sent { decision, has_payload, to, tries: 1, was_heard },
                )?
            }
        };
        if has_payload && was_heard {
            if log.frames.len() == REMEMBERED_FRAMES {
                log.frames.pop_front();
            }
            log.frames.push_back((index, hearers));
        }
        Some(())
    }

    /// A copy goes over the backhaul.
    pub(crate) fn wired(
        &mut self,
        moment: (Nanos, &Positions),
        [entry, exit]: [NodeId; 2],
        held: &Packet,
    ) -> Option<()> {
        let decision =
            Decision { mode: "Backhaul", reason: "It goes by wire to the unit that is nearest to the destination." };
        let (log, to) = (self.log(held.id.0)?, Some((exit, moment.1.place(exit).map(|place| place.position))));
        let index =
            log.add(moment, entry, held, Event::Sent { decision, has_payload: true, to, tries: 1, was_heard: true })?;
        match &mut log.flood {
            Some(flood) => _ = flood.insert(exit, index),
            None => {
                log.frames.drain(..log.frames.len().saturating_sub(REMEMBERED_FRAMES - 1));
                log.frames.push_back((index, vec![exit]));
            }
        }
        Some(())
    }

    /// `held` is the copy as the node holds it.
    pub(crate) fn note(&mut self, moment: (Nanos, &Positions), node: NodeId, held: &Packet, event: Event) {
        self.log(held.id.0).and_then(|log| log.add(moment, node, held, event));
    }

    /// A node that gets its own offer back goes on carrying, which is no new step.
    pub(crate) fn carried(&mut self, moment: (Nanos, &Positions), node: NodeId, held: &Packet) {
        let Some(log) = self.log(held.id.0) else { return };
        let earlier = log.steps.iter().rposition(|step| step.node == node && step.event == Event::Carried);
        if !earlier.is_some_and(|earlier| log.forget_offer(earlier, held.hops)) {
            log.add(moment, node, held, Event::Carried);
        }
    }

    pub(crate) fn close(self, packets: &[PacketRecord]) -> Vec<Journey> {
        let journey = |(mut log, number): (JourneyLog, usize)| {
            log.trim_flood();
            let JourneyLog { ends: (origin, target), mut steps, is_cut, .. } = log;
            steps.shrink_to_fit();
            Some(Journey {
                number: number as u32,
                record: *packets.get(number)?,
                origin,
                target,
                steps,
                is_cut,
                is_flood: self.is_flood,
            })
        };
        self.logs.into_iter().zip((0..).step_by(self.stride)).map_while(journey).collect()
    }

    fn log(&mut self, number: u32) -> Option<&mut JourneyLog> {
        let number = number as usize;
        self.logs.get_mut(number / self.stride).filter(|_| number.is_multiple_of(self.stride))
    }
}

impl JourneyLog {
    /// Cuts a flood down to its first steps and its main line.
    fn trim_flood(&mut self) {
        if self.flood.take().is_none() || self.steps.len() <= MOST_STEPS {
            return;
        }
        let line = line_to_the_end(&self.steps, self.ends.1);
        let kept: Vec<usize> = (0..MOST_STEPS).chain(line.into_iter().filter(|&index| index >= MOST_STEPS)).collect();
        self.keep(&kept);
        self.is_cut = true;
    }

    /// Drops all steps but some, whose indices are in rising order.
    fn keep(&mut self, kept: &[usize]) {
        let moved = |&index: &usize| Step {
            cause: self.steps[index].cause.and_then(|cause| kept.binary_search(&cause).ok()),
            ..self.steps[index]
        };
        self.steps = kept.iter().map(moved).collect();
        self.frames.retain_mut(|(index, _)| kept.binary_search(index).map(|moved| *index = moved).is_ok());
    }

    /// Drops the steps that have followed from a step of carrying, whose copy has now made `hops`. Says whether it could: it
    /// cannot if they have brought the packet anywhere.
    fn forget_offer(&mut self, carried: usize, hops: u32) -> bool {
        let Step { node, cause, .. } = self.steps[carried];
        let mut is_part = vec![false; self.steps.len()];
        for (index, step) in self.steps.iter().enumerate().skip(carried + 1) {
            is_part[index] = (step.node, step.cause) == (node, cause) || step.cause.is_some_and(|cause| is_part[cause]);
            if is_part[index] && matches!(step.event, Event::Carried | Event::Delivered) {
                return false;
            }
        }
        self.keep(&(0..self.steps.len()).filter(|&index| !is_part[index]).collect::<Vec<_>>());
        self.steps[carried].hops = hops;
        true
    }

    fn add(
        &mut self,
        (now, positions): (Nanos, &Positions),
        node: NodeId,
        held: &Packet,
        event: Event,
    ) -> Option<usize> {
        let (after_ns, position) = (now - self.sent, positions.place(node)?.position);
        if let Some(flood) = &self.flood {
            let cause = flood.get(&node).copied().filter(|_| held.hops > 0);
            self.steps.push(Step { after_ns, node, position, hops: held.hops, cause, event });
            return Some(self.steps.len() - 1);
        }
        let is_first_delivery = event == Event::Delivered && self.steps.iter().all(|step| step.event != event);
        if self.steps.len() >= MOST_STEPS && !is_first_delivery {
            self.is_cut = true;
            return None;
        }
        let brought = |(index, hearers): &&(usize, Vec<NodeId>)| {
            self.steps[*index].hops + 1 == held.hops && hearers.contains(&node)
        };
        let own = self
            .steps
            .iter()
            .rfind(|step| step.node == node && step.hops == held.hops && step.event != Event::Delivered);
        let cause = own.map_or_else(|| self.frames.iter().find(brought).map(|(index, _)| *index), |step| step.cause);
        self.steps.push(Step { after_ns, node, position, hops: held.hops, cause, event });
        Some(self.steps.len() - 1)
    }
}
