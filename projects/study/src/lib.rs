//! Studies: the file that describes one, the runner that spreads its seeds over cores, and its results.
//!
//! A [`Study`] is loaded into [`Inputs`], which [`run`] turns into [`Results`]. Every figure that the terminal, the
//! window or a report shows is computed here.

mod checksums;
mod fields;
mod files;
mod flows_file;
mod hazard;
mod inputs;
pub mod journal;
mod layers;
mod limits;
mod opening;
mod overrides;
mod parse;
mod playback;
mod progress;
pub mod reproduce;
mod restoring;
pub mod results;
mod roadside;
mod runner;
mod seed;
mod sites_file;
pub mod slurm;
mod statistics;
pub mod store;
mod study;
mod summary;
mod sweep;
mod text_table;
mod traced;
mod vehicles;

pub use fields::Section;
pub use hazard::{Hazard, HazardArea};
pub use inputs::Inputs;
pub use opening::Role;
pub use parse::nearest;
pub use playback::{Playback, ProtocolPlayback, Vehicle};
pub use progress::Progress;
pub use restoring::look_back;
pub use results::Results;
pub use roadside::{Goal, MOST_UNITS, PlacedUnit, PlanSettings, Roadside, SiteCost, Unit};
pub use runner::{look, on_threads, run, watch};
pub use sites_file::{read_costs, read_units};
pub use statistics::{Change, Estimate};
pub use study::{Flows, MapSource, Study, Traffic};
pub use sweep::{Sweep, Swept};
