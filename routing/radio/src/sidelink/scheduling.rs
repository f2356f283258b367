//! How a node finds resources for its messages: from its reservation, or by a selection of their own.

use streetlink_mapdata::NodeId;

use super::grid::Slot;
use super::job::{Booking, Content, Job, JobId, Stage, slots_of};
use super::reservation::{Reservation, Resources, draw_counter};
use super::selection::Request;
use super::{Event, SidelinkMedium, occupancy};
use crate::{Category, Nanos};

/// The frames that a node can have under way at once. The figure is from memory of TS 36.321.
const PROCESSES: usize = 8;
/// A frame that finds no room is tried again after this long.
const RETRY_NS: Nanos = 10_000_000;
/// A reservation must be free for so many times its counter (TS 36.213 §14.1.1.4B).
const TURNS_PER_COUNT: u32 = 10;

impl<P: Clone> SidelinkMedium<'_, P> {
    /// How many transmissions of so many subchannels the occupancy limit leaves a message, up to the usual number.
    pub(super) fn copies_allowed(&self, node: NodeId, category: Category, subchannels: u8) -> u32 {
        let (station, usual) = (&self.stations[node.index()], self.grid.settings.transmissions.clamp(1, 2));
        let limit = occupancy::limit(self.air.links.settings().congestion_control, category, station.busy_ratio);
        if limit.is_infinite() {
            return usual;
        }
        let (now, second) = (self.grid.slot_at(self.now), self.grid.slots(1000));
        let sent =
            self.air.sensing.sent(node).filter(|sent| sent.category >= category && sent.resource.slot + second > now);
        let booked = station.jobs.iter().filter(|job| job.category >= category).map(|job| {
            job.booked_slots().filter(|&slot| slot >= now).count() as f32 * f32::from(job.format.subchannels)
        });
        let used: f32 = sent.map(|sent| f32::from(sent.resource.span.count)).chain(booked).sum();
        let room = limit * second as f32 * f32::from(self.grid.subchannels) - used;
        usual.min((room / f32::from(subchannels)) as u32)
    }

    /// Leaves the candidates for one of a node's jobs in the selector.
    fn sense(&mut self, node: NodeId, id: JobId, request: &Request) {
        let (station, sensing) = (&self.stations[node.index()], &self.air.sensing);
        let turn = station.reservation.filter(|_| request.period == 0).map(|own| own.next_turn(request.now));
        let others = station.jobs.iter().filter(|job| job.id != id).flat_map(|job| job.booked_slots());
        let mut booked = others.chain(turn.into_iter().flat_map(slots_of));
        let mut sent = sensing.sent(node).map(|sent| sent.resource.slot);
        self.selector.sense(
            (&self.grid, &self.air.spectra),
            request,
            (|slots| sensing.signals(node, slots), sensing.longest_period()),
            [&mut sent, &mut booked],
            &mut self.rng,
        );
    }

    fn request(&self, reach: Slot, subchannels: u8, period: Slot, turns: u32) -> Request {
        let now = self.grid.slot_at(self.now);
        Request { now, window: now + self.grid.lead()..=now + reach, subchannels, period, turns }
    }

    fn book(&mut self, node: NodeId, id: JobId, booking: Booking) -> Option<()> {
        let (first, second) = booking.resources;
        let check = first.slot.saturating_sub(self.grid.lead());
        if booking.unchecked.as_ref().is_some_and(|request| request.now < check) {
            self.schedule(self.grid.start_of(check), Event::Reevaluate(node, id));
        }
        for slot in slots_of((first, second)) {
            self.slots.entry(slot).or_default().push((node, id));
        }
        self.job_mut(node, id)?.stage = Stage::Booked(booking);
        Some(())
    }

    /// Selects resources that reserve nothing, within `reach` slots.
    fn book_one_off(&mut self, node: NodeId, id: JobId, reach: Slot, copies: u32) -> Option<()> {
        let subchannels = self.job_mut(node, id)?.format.subchannels;
        let request = self.request(reach, subchannels, 0, 1);
        self.sense(node, id, &request);
        let resources = self.selector.draw(&self.grid, copies, &mut self.rng)?;
        self.book(node, id, Booking { resources, period: 0, unchecked: self.grid.is_nr.then_some(request) })
    }

    /// Gives a periodic message the next turn of the node's reservation, or of a new one.
    pub(super) fn book_periodic(&mut self, node: NodeId, id: JobId, period: Slot, copies: u32) -> Option<()> {
        let (now, reach) = (self.grid.slot_at(self.now), period.min(self.grid.slots(100)));
        let (subchannels, grid) = (self.job_mut(node, id)?.format.subchannels, self.grid);
        let station = &mut self.stations[node.index()];
        station.reservation.take_if(|own| !own.serves(&grid, now, period, subchannels));
        let (reservation, resources, unchecked) = match &mut station.reservation {
            Some(own) => {
                let resources = own.next_turn(now);
                let is_own = |slot: Slot| slots_of(resources).any(|own| own == slot);
                let is_taken = station.jobs.iter().any(|job| job.booked_slots().any(is_own));
                if is_taken || grid.settings.one_shots && own.takes_one_shot(&mut self.rng) {
                    return self.book_one_off(node, id, reach, copies);
                }
                (*own, resources, None)
            }
            None => {
                let counter = draw_counter(&grid, period, &mut self.rng);
                let request = self.request(reach, subchannels, period, TURNS_PER_COUNT * counter);
                self.sense(node, id, &request);
                let resources = self.selector.draw(&grid, grid.settings.transmissions, &mut self.rng)?;
                (Reservation::new(resources, period, counter, &mut self.rng), resources, grid.is_nr.then_some(request))
            }
        };
        let kept = reservation.used(&grid, resources, &mut self.rng);
        self.stations[node.index()].reservation = kept;
        let resources = (resources.0, resources.1.filter(|_| copies > 1));
        self.book(node, id, Booking { resources, period: kept.map_or(0, |own| own.period), unchecked })
    }

    /// NR's re-evaluation: just before resources are first announced, the node senses again, and replaces them unless they are
    /// still among the candidates.
    pub(super) fn reevaluate(&mut self, node: NodeId, id: JobId) -> Option<()> {
        let (now, lead) = (self.grid.slot_at(self.now), self.grid.lead());
        let Stage::Booked(booking) = &mut self.job_mut(node, id)?.stage else { return None };
        let (old, period): (Resources, Slot) = (booking.resources, booking.period);
        let first = booking.unchecked.take_if(|_| old.0.slot == now + lead)?;
        let request = Request { now, window: now + lead..=*first.window.end(), ..first };
        self.sense(node, id, &request);
        if self.selector.has(old.0) && old.1.is_none_or(|second| self.selector.has(second)) {
            return Some(());
        }
        let resources = self.selector.draw(&self.grid, 1 + u32::from(old.1.is_some()), &mut self.rng)?;
        if let Some(own) = self.stations[node.index()].reservation.as_mut().filter(|own| own.resources.0 == old.0) {
            own.resources = resources;
        }
        self.book(node, id, Booking { resources, period, unchecked: Some(request) })
    }

    /// Books as many of a node's queued jobs as there is room for, the most urgent first. An acknowledgement needs no room.
    ///
    /// Frames for an addressee go one at a time. A node that sent several would be deaf to their acknowledgements, take good links
    /// for broken, and so multiply its packets.
    pub(super) fn book_queued(&mut self, node: NodeId) {
        loop {
            let jobs = &self.stations[node.index()].jobs;
            let is_unicast = |job: &Job<P>| job.frame().is_some_and(|frame| frame.to.is_some());
            let is_waiting = jobs.iter().any(|job| is_unicast(job) && !matches!(job.stage, Stage::Queued));
            let queued =
                jobs.iter().filter(|job| matches!(job.stage, Stage::Queued) && !(is_waiting && is_unicast(job)));
            let Some(job) = queued.min_by_key(|job| (job.frame().is_some(), job.category, job.id)) else { return };
            let under_way =
                jobs.iter().filter(|job| job.frame().is_some() && !matches!(job.stage, Stage::Queued)).count();
            let copies = match job.content {
                Content::Ack { .. } => self.grid.settings.transmissions,
                // One of them will end, and call this again.
                Content::Frame(_) if under_way >= PROCESSES => return,
                Content::Frame(_) => self.copies_allowed(node, job.category, job.format.subchannels),
            };
            if copies == 0 || self.book_one_off(node, job.id, self.grid.one_off_window(), copies).is_none() {
                if !std::mem::replace(&mut self.stations[node.index()].will_retry, true) {
                    self.schedule(self.now + RETRY_NS, Event::Retry(node));
                }
                return;
            }
        }
    }
}
