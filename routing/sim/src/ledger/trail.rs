//! The copy with which a packet is lost, if it is, and the cause of that.
//!
//! Every cause rests on something that was seen to happen. Where no node has given the copy up, its last stage says what it was
//! left waiting for.

use streetlink_mapdata::{NodeId, Point};
use streetlink_protocols::DropReason;
use streetlink_radio::Nanos;

use crate::LossCause;

/// The copy of a packet that has come the most hops, or of a flood the nearest to the destination.
#[derive(Clone, Copy)]
pub(super) struct Trail {
    pub(super) hops: u32,
    /// The first node to hold it with so many hops.
    pub(super) holder: NodeId,
    pub(super) stage: Stage,
    /// The node that it was last seen with, and where and when.
    pub(super) node: NodeId,
    pub(super) position: Point,
    pub(super) time: Nanos,
    /// Why a frame of this hop did not reach a node that mattered, or an answer the holder.
    pub(super) miss: Option<LossCause>,
    pub(super) destination_left: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stage {
    /// It waits for a route or a location.
    Waiting,
    Carried,
    Queued,
    /// It has been broadcast.
    Offered,
    /// It has been sent to this node, which has not got it.
    SentTo(NodeId),
    /// This node has got it.
    HandedTo(NodeId),
    /// Its node has heard of another copy, and has left the packet to that.
    Relieved,
    Lost(LossCause),
}

impl Trail {
    pub(super) fn is_lost(&self) -> bool {
        matches!(self.stage, Stage::Lost(_))
    }

    /// For a copy that its node gives up. `was_stale` says that a linked node with progress was missing from the table.
    pub(super) fn cause_of_drop(&self, reason: DropReason, was_stale: bool) -> LossCause {
        match (reason, self.miss) {
            (DropReason::HopLimit, _) => LossCause::HopLimit,
            (DropReason::Loop | DropReason::RepairFailed(_), _) => LossCause::Loop,
            (DropReason::NoRoute | DropReason::NoLocation, _) => LossCause::NoRoute,
            (DropReason::BufferFull, _) => LossCause::Queue,
            (DropReason::OutOfTime, _) => LossCause::OutOfTime,
            (DropReason::TripEnded, _) => LossCause::VehicleLeft,
            (_, Some(miss)) => miss,
            (DropReason::LinkFailed, None) => LossCause::StaleNeighbour,
            (DropReason::NoCloserNeighbour, None) if was_stale => LossCause::StaleNeighbour,
            (DropReason::NoCloserNeighbour | DropReason::NoAnswer | DropReason::RouteBroken, None) => {
                LossCause::LocalMaximum
            }
        }
    }

    /// Once the run is over. `has_left` says whether a node went away between the last that was seen of the copy and then, and
    /// `is_overdue` whether the packet's deadline has passed.
    pub(super) fn cause(&self, has_left: impl Fn(NodeId) -> bool, is_overdue: bool) -> LossCause {
        match (self.stage, self.miss) {
            (Stage::Lost(cause), _) => cause,
            (Stage::Relieved, _) => LossCause::Suppressed,
            (Stage::HandedTo(taker), _) if has_left(taker) => LossCause::VehicleLeft,
            // Its taker has neither passed it on nor given it up.
            (Stage::HandedTo(_), _) => LossCause::Suppressed,
            (Stage::Offered | Stage::SentTo(_), Some(miss)) => miss,
            _ if has_left(self.node) => LossCause::VehicleLeft,
            (Stage::SentTo(_), None) => LossCause::StaleNeighbour,
            // Every linked node with progress has heard it, and none has taken it on.
            (Stage::Offered, None) => LossCause::LocalMaximum,
            (Stage::Carried, _) => LossCause::OutOfTime,
            (Stage::Waiting | Stage::Queued, _) if is_overdue => LossCause::OutOfTime,
            (Stage::Waiting, _) => LossCause::NoRoute,
            (Stage::Queued, _) => LossCause::Queue,
        }
    }
}
