//! What is kept of one run so that it can be replayed. Recording changes nothing in the run.

mod journeys;
mod load;

use fixedbitset::FixedBitSet;
use streetlink_mapdata::NodeId;
use streetlink_protocols::{BackboneRole, Mastership};

pub(crate) use self::journeys::JourneyRecorder;
pub use self::journeys::{Event, Journey, Step};
pub(crate) use self::load::LoadMeter;
pub use self::load::{LOAD_CELL_M, LoadCell};
use crate::PacketRecord;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Recording {
    /// Of the same packets for every protocol, in the order of sending.
    pub journeys: Vec<Journey>,
    /// One for each recorded second.
    pub roles: Vec<Roles>,
    /// Over the whole measured time.
    pub load: Vec<LoadCell>,
}

/// The nodes that have a part to play, at one second.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Roles {
    /// Those that said in their last beacon that they are at a junction.
    pub coordinators: Vec<NodeId>,
    pub masters: Vec<(NodeId, Mastership)>,
    /// Of every node, in the order of their ids, if the protocol builds a backbone.
    pub standings: Vec<(NodeId, BackboneRole)>,
}

pub(crate) struct Recorder {
    pub(crate) journey_recorder: JourneyRecorder,
    pub(crate) meter: LoadMeter,
    pub(crate) coordinators: FixedBitSet,
    pub(crate) roles: Vec<Roles>,
    /// How many seconds of roles are wanted.
    pub(crate) seconds: usize,
}

impl Recorder {
    pub(crate) fn finish(self, packets: &[PacketRecord]) -> Recording {
        Recording { journeys: self.journey_recorder.close(packets), roles: self.roles, load: self.meter.cells() }
    }
}
