//! Studies: the file that describes one, the runner that spreads its seeds over cores, and its results.
//!
//! A [`Study`] is loaded into [`Inputs`], which [`run`] turns into [`Results`]. Every figure that the terminal, the
//! window or a report shows is computed here.

mod atomic_write;
mod deprecated;
mod inputs;
pub mod reproduce;
pub mod results;
mod run;
mod safety;
mod spec;
mod storage;
mod summary;

#[expect(deprecated)]
pub use deprecated::{look_back, watch};
pub use inputs::Inputs;
pub use inputs::cases::Case;
pub use inputs::sites_file::{Listed, read_costs, read_units};
pub use results::Results;
pub use results::playback::{Playback, ProtocolPlayback, Vehicle};
pub use results::statistics::{Change, Estimate};
pub use run::progress::Progress;
pub use run::runner::{look, on_threads, run, run_recorded};
pub use spec::alternative::{Alternative, MOST_ALTERNATIVES};
pub use spec::costs::{Cost, Costs};
pub use spec::fields::Section;
pub use spec::hazard::{Hazard, HazardArea};
pub use spec::limits::HEIGHTS_M;
pub use spec::margins::Margins;
pub use spec::parse::nearest;
pub use spec::patch::Patch;
pub use spec::profile::Profile;
pub use spec::roadside::{CandidateSite, Goal, MOST_UNITS, PlacedUnit, PlanSettings, Roadside, SiteCost, Unit};
pub use spec::safety::SafetyService;
pub use spec::study::{Flows, MapSource, Study, TitlePage};
pub use spec::sweep::{Sweep, Swept};
pub use spec::traffic::Traffic;
pub use storage::opening::Role;
pub use storage::restoring::playback_of;
pub use storage::work::{SavedPlan, Work};
pub use storage::{journal, slurm, store};
pub use streetlink_sim::Awareness;
