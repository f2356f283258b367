//! Studies: the file that describes one, the runner that spreads its seeds over cores, and its results.
//!
//! A [`Study`] is loaded into [`Inputs`], which [`run`] turns into [`Results`]. Every figure that the terminal, the
//! window or a report shows is computed here.

mod files;
mod flows_file;
mod inputs;
mod layers;
mod limits;
mod opening;
mod parse;
mod playback;
pub mod reproduce;
pub mod results;
mod runner;
mod statistics;
pub mod store;
mod study;
mod summary;
mod traced;
mod vehicles;

pub use inputs::Inputs;
pub use limits::Section;
pub use opening::Role;
pub use parse::nearest;
pub use playback::{Playback, ProtocolPlayback, Vehicle};
pub use results::Results;
pub use runner::{Progress, run, watch};
pub use statistics::Estimate;
pub use study::{Flows, MapSource, Study, Traffic};
