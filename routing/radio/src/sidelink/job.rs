//! A message from its arrival at the MAC until it has been sent, or has been acknowledged.

use streetlink_mapdata::NodeId;

use super::air::Trace;
use super::grid::{Format, Slot};
use super::reservation::Resources;
use super::selection::Request;
use crate::{Category, Frame, Nanos};

/// Rises with each job of a run.
pub(super) type JobId = u64;

pub(super) enum Content<P> {
    Frame(Frame<P>),
    /// Sidelink has no acknowledgement of its own, so the addressee of a frame sends one as a message.
    Ack {
        to: NodeId,
        of: JobId,
    },
}

pub(super) enum Stage {
    /// It waits for a free process, or for room under the occupancy limit.
    Queued,
    Booked(Booking),
    /// The acknowledgement must have come by this time.
    AwaitingAck(Nanos),
}

pub(super) struct Booking {
    pub(super) resources: Resources,
    /// What its control information reserves.
    pub(super) period: Slot,
    /// In NR, how the resources were selected, until they have been evaluated again.
    pub(super) unchecked: Option<Request>,
}

pub(super) struct Job<P> {
    pub(super) id: JobId,
    pub(super) content: Content<P>,
    pub(super) category: Category,
    pub(super) format: Format,
    pub(super) stage: Stage,
    pub(super) traces: Vec<Trace>,
    /// Of this try. With any, the nodes that have all of them, in rising order.
    pub(super) segments_sent: u32,
    pub(super) have_all_segments: Vec<NodeId>,
    pub(super) tries: u8,
    /// Whether its addressee has the frame already, and whether the sender knows that.
    pub(super) addressee_has_it: bool,
    pub(super) is_acknowledged: bool,
}

impl<P> Job<P> {
    pub(super) fn new(id: JobId, content: Content<P>, category: Category, format: Format) -> Self {
        let (traces, segments_sent, have_all_segments, tries, addressee_has_it, is_acknowledged) = Default::default();
        let stage = Stage::Queued;
        Self {
            id,
            content,
            category,
            format,
            stage,
            traces,
            segments_sent,
            have_all_segments,
            tries,
            addressee_has_it,
            is_acknowledged,
        }
    }

    pub(super) fn booking(&self) -> Option<&Booking> {
        if let Stage::Booked(booking) = &self.stage { Some(booking) } else { None }
    }

    pub(super) fn booked_slots(&self) -> impl Iterator<Item = Slot> {
        self.booking().into_iter().flat_map(|booking| slots_of(booking.resources))
    }

    pub(super) fn frame(&self) -> Option<&Frame<P>> {
        if let Content::Frame(frame) = &self.content { Some(frame) } else { None }
    }

    pub(super) fn into_frame(self) -> Option<Frame<P>> {
        if let Content::Frame(frame) = self.content { Some(frame) } else { None }
    }
}

pub(super) fn slots_of((first, second): Resources) -> impl Iterator<Item = Slot> {
    [Some(first), second].into_iter().flatten().map(|resource| resource.slot)
}
