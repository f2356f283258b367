//! Mobility, which is where the vehicles are: tracks, the readers of trace files, and traffic generators.
//!
//! | Term | Meaning |
//! |---|---|
//! | count | The vehicles that pass one place in an hour, in one direction or in both. |
//! | fix | A vehicle's place at one time. Between two fixes it moves straight and evenly. |
//! | leg | A run of fixes. A vehicle exists only during its legs. |
//! | track | All the legs of one vehicle. |
//! | trace | Tracks read from a file. |

mod counts;
mod generator;
mod trace;
mod tracks;
mod waypoint;

pub use counts::{CountFit, CountPeriod, CountedTraffic, Counts, FittedCount, MissedCount, geh, has_counts};
pub use generator::{Generated, Generator, Highway};
pub use trace::{
    Axes, Columns, Coordinates, DateOrder, LengthUnit, Log, LogRow, Setdest, TableHead, TimeUnit, Trace, TraceFile,
    TraceSummary, Word,
};
pub use tracks::{Cursor, Fix, Motion, Track};
pub use waypoint::RandomWaypoint;
