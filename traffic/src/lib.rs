//! Mobility, which is where the vehicles are: tracks, the readers of trace files, and traffic generators.
//!
//! | Term | Meaning |
//! |---|---|
//! | fix | A vehicle's place at one time. Between two fixes it moves straight and evenly. |
//! | leg | A run of fixes. A vehicle exists only during its legs. |
//! | track | All the legs of one vehicle. |
//! | trace | Tracks read from a file. |

mod generator;
mod trace;
mod tracks;
mod waypoint;

pub use generator::{Generated, Generator, Highway};
pub use trace::{
    Axes, Columns, Coordinates, DateOrder, Log, LogRow, Setdest, TableHead, Trace, TraceFile, TraceSummary, Word,
};
pub use tracks::{Cursor, Fix, Motion, Track};
pub use waypoint::RandomWaypoint;
