//! Running a study: each seed by itself, all seeds in parallel, and the progress of that.

mod nodes;
pub(crate) mod progress;
pub(crate) mod runner;
pub(crate) mod seed;
