//! Cellular V2X (C-V2X) as an access technology: the sidelink of LTE mode 4 and NR mode 2, on which nodes choose their own resources.
//!
//! | Term | Meaning |
//! |---|---|
//! | slot | The unit of time. In LTE it is a subframe of 1 ms. |
//! | subchannel | The unit of frequency. It has some resource blocks (RBs) of twelve subcarriers. |
//! | resource | Adjacent subchannels in one slot, which one transmission takes. |
//! | reservation | The resources that a node announces for the next turn of a periodic message. |
//! | one-off | A message that is sent without a reservation. |
//! | half duplex | A node hears nothing in a slot in which it sends. |
//!
//! Sidelink only broadcasts. So that protocols notice a failed hop, the addressee of a frame answers with a short one-off message.
//! Its sender tries again if none comes, and then reports the link as failed.

mod air;
mod capacity;
pub(crate) mod errors;
pub(crate) mod grid;
mod job;
mod occupancy;
mod reservation;
mod scheduling;
mod selection;
mod sensing;
mod settings;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, VecDeque};

use rand_xoshiro::Xoshiro256PlusPlus;
use streetlink_mapdata::{NodeId, Place};

use self::air::{Air, Transmission};
use self::grid::{Format, Grid, Slot};
use self::job::{Content, Job, JobId, Stage};
use self::reservation::{Reservation, period_for};
use self::selection::Selector;
use self::sensing::Announcement;
pub use self::settings::Sidelink;
use crate::propagation::footprints::{BlockPowers, power_at};
use crate::reception::Part;
use crate::{
    Category, DistanceTally, Frame, Handling, MediumAccess, MediumSetup, Nanos, Outcome, Positions, Reception, decibels,
};

/// A frame's sequence number and a type.
const ACK_BYTES: u32 = 4;
/// Of a frame for one addressee.
const MAX_TRIES: u8 = 3;
const REMEMBERED_FORMATS: usize = 2048;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    AckTimesOut(NodeId, JobId),
    Reevaluate(NodeId, JobId),
    Retry(NodeId),
}

struct Station<P> {
    /// In the order of their arrival.
    jobs: Vec<Job<P>>,
    reservation: Option<Reservation>,
    /// The channel busy ratio (CBR) of the last interval.
    busy_ratio: f32,
    will_retry: bool,
}

pub struct SidelinkMedium<'a, P> {
    grid: Grid,
    air: Air<'a>,
    stations: Vec<Station<P>>,
    /// The jobs that have booked each slot. Some may have moved on since.
    slots: BTreeMap<Slot, Vec<(NodeId, JobId)>>,
    events: BinaryHeap<Reverse<(Nanos, Event)>>,
    /// The transmissions of the slot that has just ended, which are told of one by one.
    ended: VecDeque<(JobId, Transmission)>,
    last_footprint: Vec<BlockPowers>,
    /// Lists that have served, which spares their allocation.
    spare: Vec<(Vec<BlockPowers>, Vec<Part>)>,
    /// By the size of a payload, once it has been needed.
    formats: Vec<Option<Format>>,
    selector: Selector,
    /// The latest time that it has been told of, and the start of the interval over which the load is measured.
    now: Nanos,
    interval_start: Nanos,
    next_job: JobId,
    rng: Xoshiro256PlusPlus,
}

impl<'a, P: Clone> SidelinkMedium<'a, P> {
    /// `None` unless the links' radio is sidelink. [`MediumSetup::open`] leaves out the weakest signals, and with `is_exact` it does not.
    pub fn new(setup: &MediumSetup<'a>, is_exact: bool) -> Option<Self> {
        let grid = Grid::of(setup.links.settings())?;
        let station = |_| Station { jobs: Vec::new(), reservation: None, busy_ratio: 0.0, will_retry: false };
        Some(Self {
            grid,
            air: Air::new(setup, grid, is_exact),
            stations: (0..setup.node_count).map(station).collect(),
            slots: BTreeMap::new(),
            events: BinaryHeap::new(),
            ended: VecDeque::new(),
            last_footprint: Vec::new(),
            spare: Vec::new(),
            formats: vec![None; REMEMBERED_FORMATS],
            selector: Selector::default(),
            now: 0,
            interval_start: 0,
            next_job: 0,
            rng: setup.access_rng.clone(),
        })
    }

    fn schedule(&mut self, time: Nanos, event: Event) {
        self.events.push(Reverse((time, event)));
    }

    fn format(&mut self, bytes: u32) -> Format {
        *self.formats.get_mut(bytes as usize).unwrap_or(&mut None).get_or_insert_with(|| self.grid.format(bytes))
    }

    fn job_mut(&mut self, node: NodeId, id: JobId) -> Option<&mut Job<P>> {
        self.stations[node.index()].jobs.iter_mut().find(|job| job.id == id)
    }

    fn add_job(&mut self, node: NodeId, content: Content<P>, category: Category, format: Format) -> JobId {
        self.next_job += 1;
        self.stations[node.index()].jobs.push(Job::new(self.next_job, content, category, format));
        self.next_job
    }

    /// Its place goes to the next in the queue.
    fn finish_job(&mut self, node: NodeId, id: JobId) -> Option<Job<P>> {
        let jobs = &mut self.stations[node.index()].jobs;
        let job = jobs.remove(jobs.iter().position(|job| job.id == id)?);
        self.book_queued(node);
        Some(job)
    }

    /// A device needs the lead time to prepare a transmission, and cannot take it back after that.
    fn is_committed(&self, job: &Job<P>) -> bool {
        job.booking().is_some_and(|booking| booking.resources.0.slot < self.grid.slot_at(self.now) + self.grid.lead())
    }

    fn next_slot_end(&self) -> Option<Nanos> {
        self.slots.first_key_value().map(|(slot, _)| self.grid.start_of(slot + 1))
    }

    fn end_slot(&mut self, slot: Slot, mut booked: Vec<(NodeId, JobId)>) {
        booked.sort_unstable();
        booked.dedup();
        let transmission = |(sender, id): (NodeId, JobId)| {
            let job = self.job_mut(sender, id)?;
            let (booking, (first, second)) = job.booking().map(|booking| (booking, booking.resources))?;
            let (resource, other) = if first.slot == slot { (first, second) } else { (second?, Some(first)) };
            let announcement = Announcement { resource, other, period: booking.period };
            let is_last = other.is_none_or(|other| other.slot < slot);
            let (category, mcs, traces) =
                (job.category, job.format.mcs, std::mem::take((resource.slot == slot).then_some(&mut job.traces)?));
            let (footprint, parts) = self.spare.pop().unwrap_or_default();
            Some((id, Transmission { sender, announcement, category, mcs, traces, is_last, footprint, parts }))
        };
        let (ids, mut transmissions): (Vec<JobId>, Vec<Transmission>) =
            booked.into_iter().filter_map(transmission).unzip();
        self.air.carry(&mut transmissions);
        self.ended.extend(ids.into_iter().zip(transmissions));
    }

    /// Tells of one transmission of the slot that has just ended, and takes its job on.
    fn conclude(&mut self, id: JobId, transmission: Transmission, reception: &mut Reception) -> Option<Outcome<P>> {
        let Transmission { sender, announcement, traces, is_last, footprint, parts, .. } = transmission;
        let earlier_slots = announcement.other.map_or(0, |other| announcement.resource.slot.saturating_sub(other.slot));
        self.spare.push((
            std::mem::replace(&mut self.last_footprint, footprint),
            std::mem::replace(&mut reception.parts, parts),
        ));
        reception.was_aired = true;
        (reception.is_repeated, reception.earlier_ns) = (!is_last, self.grid.start_of(earlier_slots));
        let job = self.stations[sender.index()].jobs.iter_mut().find(|job| job.id == id)?;
        job.traces = traces;
        if job.segments_sent > 0 {
            reception.keep_only(|node| job.have_all_segments.binary_search(&node).is_ok());
        }
        if job.segments_sent + 1 < job.format.segments {
            if is_last {
                job.have_all_segments = reception.decoded_ever().collect();
                job.have_all_segments.sort_unstable();
                (job.segments_sent, job.stage) = (job.segments_sent + 1, Stage::Queued);
                self.book_queued(sender);
            }
            return None;
        }
        let reached = |node: NodeId| self.air.blocks.slot(node).filter(|&slot| reception.has(slot));
        let frame = match job.content {
            Content::Frame(ref frame) => frame.clone(),
            Content::Ack { to, of } => {
                reached(to).and_then(|_| self.acknowledge(to, of));
                is_last.then(|| self.finish_job(sender, id));
                return Some(Outcome::AckAired { bytes: ACK_BYTES + Sidelink::FRAMING_BYTES });
            }
        };
        let (addressee, category) = (frame.to.and_then(|to| Some((to, reached(to)?))), job.category);
        if let Some((_, slot)) = addressee.filter(|_| std::mem::replace(&mut job.addressee_has_it, true)) {
            reception.hide(slot);
        }
        if is_last && (frame.to.is_none() || job.is_acknowledged) {
            self.finish_job(sender, id);
        } else if is_last {
            // An acknowledgement has been sent by the end of its window.
            let deadline = self.now + self.grid.start_of(self.grid.one_off_window() + 2);
            (job.stage, job.tries, job.segments_sent) = (Stage::AwaitingAck(deadline), job.tries + 1, 0);
            self.schedule(deadline, Event::AckTimesOut(sender, id));
        }
        if let Some((to, _)) = addressee {
            let format = self.format(ACK_BYTES);
            self.add_job(to, Content::Ack { to: sender, of: id }, category, format);
            self.book_queued(to);
        }
        Some(Outcome::Aired { sender, frame })
    }

    fn acknowledge(&mut self, node: NodeId, id: JobId) -> Option<Job<P>> {
        self.job_mut(node, id)?.is_acknowledged = true;
        let is_committed = self.stations[node.index()].jobs.iter().any(|job| job.id == id && self.is_committed(job));
        (!is_committed).then(|| self.finish_job(node, id))?
    }

    fn time_out(&mut self, sender: NodeId, id: JobId) -> Option<Outcome<P>> {
        let now = self.now;
        let job = self.job_mut(sender, id).filter(|job| matches!(job.stage, Stage::AwaitingAck(due) if due == now))?;
        if job.tries >= MAX_TRIES {
            return Some(Outcome::LinkFailed { sender, frame: self.finish_job(sender, id)?.into_frame()? });
        }
        job.stage = Stage::Queued;
        self.book_queued(sender);
        None
    }
}

impl<P: Clone> MediumAccess<P> for SidelinkMedium<'_, P> {
    fn close_interval(&mut self, now: Nanos) {
        let length_ns = (now - std::mem::replace(&mut self.interval_start, now)).max(1) as f32;
        for (node, busy_ns) in self.air.busy_ns() {
            self.stations[node.index()].busy_ratio = (busy_ns / length_ns).min(1.0);
        }
        self.now = self.now.max(now);
    }

    fn move_nodes(&mut self, places: &mut dyn Iterator<Item = (NodeId, Place)>) {
        self.air.move_nodes(self.grid.slot_at(self.now), places);
    }

    /// Those that have booked a slot are sure to send. The others may do so only after the next move.
    fn expect(&mut self, expected: &mut [NodeId], meanwhile: &mut dyn FnMut(&[NodeId])) {
        let soon = self.slots.range(..self.grid.slot_at(self.now) + self.grid.slots(100) - 1);
        let mut senders: Vec<NodeId> = soon.flat_map(|(_, booked)| booked).map(|(node, _)| *node).collect();
        self.air.footprints.prepare(&mut senders, &self.air.blocks, &self.air.positions, &mut |_| meanwhile(expected));
    }

    fn positions(&self) -> &Positions {
        &self.air.positions
    }

    fn send_with(&mut self, node: NodeId, frame: Frame<P>, handling: Handling, now: Nanos) -> Result<(), Frame<P>> {
        self.now = self.now.max(now);
        let format = self.format(frame.bytes);
        let period =
            handling.interval.and_then(|interval| period_for(&self.grid, interval)).filter(|_| format.segments == 1);
        // A periodic message is dropped if it would break the occupancy limit, and any other waits.
        let copies = handling.interval.map(|_| self.copies_allowed(node, handling.category, format.subchannels));
        if copies == Some(0)
            || self.stations[node.index()].jobs.len() >= self.air.links.settings().queue_frames as usize
        {
            return Err(frame);
        }
        let id = self.add_job(node, Content::Frame(frame), handling.category, format);
        if period.zip(copies).and_then(|(period, copies)| self.book_periodic(node, id, period, copies)).is_none() {
            self.book_queued(node);
        }
        Ok(())
    }

    fn withdraw(&mut self, node: NodeId, matches: &dyn Fn(&Frame<P>) -> bool, now: Nanos) -> Option<Frame<P>> {
        self.now = self.now.max(now);
        let is_free = |job: &&Job<P>| !self.is_committed(job) && !matches!(job.stage, Stage::AwaitingAck(_));
        let id =
            self.stations[node.index()].jobs.iter().filter(is_free).find(|job| job.frame().is_some_and(matches))?.id;
        self.finish_job(node, id)?.into_frame()
    }

    fn next_event(&self) -> Option<Nanos> {
        let times =
            [self.ended.front().map(|_| self.now), self.next_slot_end(), self.events.peek().map(|event| event.0.0)];
        times.into_iter().flatten().min()
    }

    fn step(&mut self, reception: &mut Reception) -> Option<Outcome<P>> {
        self.now = self.next_event()?;
        if let Some((id, transmission)) = self.ended.pop_front() {
            return self.conclude(id, transmission, reception);
        } else if self.next_slot_end() == Some(self.now) {
            let (slot, booked) = self.slots.pop_first()?;
            self.end_slot(slot, booked);
            return None;
        }
        match self.events.pop()?.0.1 {
            Event::AckTimesOut(sender, id) => return self.time_out(sender, id),
            Event::Reevaluate(node, id) => _ = self.reevaluate(node, id),
            Event::Retry(node) => {
                self.stations[node.index()].will_retry = false;
                self.book_queued(node);
            }
        }
        None
    }

    fn signal_dbm(&self, node: NodeId) -> Option<f64> {
        power_at(&self.last_footprint, self.air.blocks.slot(node)?).map(|power_mw| decibels(power_mw.into()))
    }

    fn framing_bytes(&self) -> u32 {
        Sidelink::FRAMING_BYTES
    }

    fn busy_s(&self) -> f64 {
        self.air.busy_s()
    }

    fn busy_shares(&self) -> Box<dyn Iterator<Item = (NodeId, f32)> + '_> {
        Box::new(self.air.positions.nodes().map(|node| (node, self.busy_ratio(node))))
    }

    fn busy_ratio(&self, node: NodeId) -> f32 {
        self.stations[node.index()].busy_ratio
    }

    fn count(&self, sender: NodeId, reception: &Reception, tally: &mut DistanceTally) {
        tally.count(self.air.links, sender, (&self.air.blocks, &self.air.positions), reception);
    }
}
