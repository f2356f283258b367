//! The packet-level simulation of a vehicular ad hoc network (VANET): the event loop, the flows that load it,
//! the books of every packet, and the ground truth.
//!
//! | Term | Meaning |
//! |---|---|
//! | node | An equipped vehicle, or a roadside unit (RSU). |
//! | tick | 100 ms. Nodes move at the start of each tick and stand still within it. |
//! | scenario | The nodes, radio and time span of one seed. Every protocol meets the same one. |
//! | books | The account of a run: each packet is *booked* once, as delivered or as lost with a cause and a place. |
//! | partition | A set of nodes that are joined by links, directly or through each other. |
//! | reachable | A packet whose source and destination are in one partition when it is sent, or that a chain of contacts joins within its deadline. Any unit stands for another. |
//! | offer | One try of a protocol to pass on a packet that has been carried. |
//! | backhaul | The wire between the roadside units. A packet that takes it goes in two *legs* by radio: to a unit, and on from another. |
//! | audience | The equipped vehicles that are in a warning's area when it is sent, apart from its sender. |

mod awareness;
mod beliefs;
mod books;
mod contacts;
mod coverage;
mod engine;
mod fate;
mod flows;
mod frame_kind;
mod hazard;
mod inboxes;
mod ledger;
mod loops;
mod partitions;
mod placed;
mod reachability;
mod recording;
mod roadside;
mod scenario;
mod silent;
mod suppression;
mod timers;
mod truth;

pub use awareness::{
    Awareness, AwarenessTally, BIN_M, FINE_BIN_M, Histogram, Measuring, MessageTally, ReceptionCell, UnitHearing,
};
pub use beliefs::{BeliefSnapshot, BeliefTally};
pub use books::{Books, HopTally, LocationTally};
pub use contacts::reach_within;
pub use coverage::covered_vehicles;
pub use engine::{
    Carrying, Services, run_awareness, run_awareness_measuring, run_geocast, run_protocol, run_protocol_carrying,
    run_protocol_with, run_unit_hearing,
};
pub use fate::{Fate, LossCause, PacketRecord};
pub use flows::{Flow, PlannedPacket, RandomFlows, Schedule};
pub use hazard::{Alerts, Miss, Receipt, Spread, WarningTally};
pub use placed::{Ends, PlacedFlows, Site};
pub use recording::{Event, Journey, LOAD_CELL_M, LoadCell, Recording, Roles, Step};
pub use roadside::{Reaches, RoadsideFlows};
pub use scenario::{Scenario, Stream, equip, equip_each};
pub use suppression::count_next_hops;
pub use truth::{Member, Snapshot, StreetTally, Truth};

/// Called once per tick, or by the ground truth once per second. Returning false cancels the work, which then gives `None`.
pub type KeepGoing<'a> = &'a (dyn Fn() -> bool + Sync);
